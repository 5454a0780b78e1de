"""The command line. It imports nothing heavy, so that `--help` is instant."""

import argparse
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from pacpursuit.batch.paper.published import TABLES
from pacpursuit.cli.output import note
from pacpursuit.game.catalogue import (
    BENCHMARKS,
    DIFFICULTIES,
    LESSON_COUNT,
    MAZES,
    RULES,
)
from pacpursuit.game.roster import EVADERS, GHOSTS
from pacpursuit.support import limits
from pacpursuit.support.errors import InputError, quoted, unknown
from pacpursuit.support.numbers import effort_of, seconds, whole
from pacpursuit.support.version import VERSION

_LEGEND = ("X=wall,0=floor", "what a drawing's characters or numbers mean")
SETTING_FLAGS = {
    "rules": ("NAME", ", ".join(RULES)),
    "difficulty": ("NAME", ", ".join(DIFFICULTIES)),
    "levels": ("N", "levels to clear"),
    "pursuers": ("K", "how many ghosts"),
    "vision": ("STEPS", "how far a ghost sees"),
    "goal": ("CELL", "the evader's goal: a number, a node, r3c5, or none"),
    "drift": ("P", "the chance that the evader follows its aim"),
    "legend": _LEGEND,
    "prior_goals": ("7,70", "the goals that the ghosts expect"),
    "prior_drifts": ("0.25,0.75", "the drifts that the ghosts expect"),
    "hypotheses": (
        "FILE",
        "the ghosts' theories: a file, such as `fit` writes, or a list of kinds",
    ),
}
_LISTS = ("goal", "legend", "prior_goals", "prior_drifts", "hypotheses")
_TURNS = "move a tick for each key"
_FORMATS = ("table", "csv", "json", "markdown")
_SCENARIO = f"{', '.join([*MAZES, *BENCHMARKS])}, grid-N, random-SEED, or a maze or scenario file"


class _Last(argparse.Action):
    """Stores a value, as usual, but remembers a flag that is given twice."""

    def __call__(self, _: object, found: Any, value: object, flag: str | None = None) -> None:
        if flag:
            vars(found).setdefault("flags_given", []).append(flag)
        setattr(found, self.dest, value)


class _Joined(argparse.Action):
    """A list with commas, which grows each time that its flag is given."""

    def __call__(self, _: object, found: Any, value: object, flag: str | None = None) -> None:
        earlier = getattr(found, self.dest)
        setattr(found, self.dest, value if earlier is None else f"{earlier},{value}")


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, _Last)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="pacpursuit",
        description="Pac-Man against ghosts that work out where you are and how you play. "
        "With no command, it opens the menu.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"pacpursuit {VERSION}")
    parser.set_defaults(function="menu:menu", ascii=False)
    _add_ascii(parser)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str, function: str = "") -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(function=function or f"{name}:{name}")
        return added

    learn = command("learn", "eight tiny lessons on how to fool the ghosts", "menu:learn")
    number = _count("LESSON", 1, LESSON_COUNT)
    learn.add_argument("lesson", nargs="?", type=number, help="by default, the next one")
    learn.add_argument("--turns", action="store_true", help=_TURNS)
    _add_ascii(learn)

    for name, summary in (
        ("play", "you are the evader"),
        ("watch", "a bot is the evader"),
        ("hunt", "you are a ghost, against a bot that you cannot see; a number picks a hunt"),
    ):
        game = command(name, summary, "play:play")
        game.add_argument("scenario", nargs="?", help=_SCENARIO)
        _add_game_flags(game, "a name with options, such as tts:d=0.5, or a Python file")
        game.add_argument("--turns", action="store_true", help=_TURNS)
        game.set_defaults(no_memory=False, daily=False, guided=False, series=None)
        _add_ascii(game)
    play, watch = commands.choices["play"], commands.choices["watch"]
    play.add_argument("--no-memory", action="store_true", help="the ghosts meet you as a stranger")
    play.add_argument("--daily", action="store_true", help="today's maze, the same for everyone")
    watch.add_argument("--guided", action="store_true", help="stop at each clue, and explain it")
    _add_series(watch, "watch N games, in which the ghosts learn the bot")

    forget = command("forget", "make the ghosts forget your games", "scores:forget")
    forget.add_argument("maze", nargs="?", help="by default, on every maze")

    replay = command("replay", "show a saved game, or browse them")
    replay.add_argument("file", nargs="?", help="a replay; leave it out to browse")
    replay.add_argument("--check", action="store_true", help="verify it, without a screen")
    replay.add_argument("--export", type=Path, metavar="FILE", help="as a .gif, or a .csv table")
    replay.add_argument("--ticks", type=_span, metavar="A:B", help="export only ticks A to B")
    _add_force(replay)
    _add_ascii(replay)

    sim = command("sim", "play games without a screen, and print a score table", "batches:sim")
    sim.add_argument("scenario", nargs="*", default=["classic"], help=_SCENARIO)
    _add_game_flags(
        sim, "a list with commas of names, such as tts:d=0.5, or Python files", "append"
    )
    _add_batch_flags(sim, "100")
    _add_series(sim, "play the games in runs of N, in which the ghosts learn from each")
    sim.add_argument(
        "--sweep",
        action="append",
        default=[],
        metavar="KEY=A,B",
        help="play with each value of a setting, or of a player's option; it may be repeated",
    )
    sim.add_argument(
        "--plot",
        action="store_true",
        help="plot the learning curve, the sweep or the capture times",
    )

    sim.add_argument("--bound", action="store_true", help="add the cost that no team can beat")

    solve = command("solve", "find what the best pursuers cost, in a small world with no dots")
    solve.add_argument("scenario", help=_SCENARIO)
    solve.add_argument("--effort", type=effort_of, default=1.0, help="scales the work (default: 1)")
    solve.add_argument("--export", type=Path, metavar="FILE", help="only write a .pomdpx or .pomdp")
    _add_force(solve)
    _add_settings(solve)
    _add_format(solve)

    advise = command("advise", "say where to send each unit, from a log of a search so far")
    advise.add_argument("scenario", help=_SCENARIO)
    advise.add_argument("log", type=Path, help="a CSV file, with a row for each tick")
    advise.add_argument("--follow", action="store_true", help="answer again whenever it grows")
    advise.add_argument("--ghosts", help="the team that advises (default: tts)")
    advise.add_argument("--seed", type=_count("--seed", 0, limits.SEED), help="(default: 0)")
    advise.add_argument("--format", type=_one_of("format", ("table", "json")), help="table, json")
    _add_settings(advise)

    paper = command("paper", "run the paper's experiments, beside its figures", "batches:paper")
    table = _one_of("table", (*TABLES, "all"))
    paper.add_argument("table", nargs="?", default="all", type=table, help=", ".join(TABLES))
    _add_seed(paper)
    _add_batch_flags(paper, "the paper's")

    fit = command("fit", "fit hypotheses to recorded games, for --hypotheses")
    fit.add_argument("scenario", help=_SCENARIO)
    fit.add_argument("tracks", nargs="+", type=Path, help="replays, CSV files, or their folders")
    fit.add_argument("--out", type=Path, metavar="FILE.yaml", help="write the hypotheses here")
    styles = _count("--styles", 1, limits.STYLES)
    fit.add_argument("--styles", type=styles, help="how many (default: the best of 1 to 3)")
    length = _count("--tick-length", 1, limits.SEED)
    fit.add_argument("--tick-length", type=length, metavar="N", help="of one move, in `tick`")
    _add_force(fit)
    _add_settings(fit)
    _add_format(fit)

    mazes = command("mazes", "list the built-in mazes, or check and preview files")
    mazes.add_argument("files", nargs="*", metavar="FILE")
    mazes.add_argument("--legend", action=_Joined, metavar=_LEGEND[0], help=_LEGEND[1])
    _add_set(mazes)
    _add_format(mazes)
    scores = command("scores", "show the high scores, and your hunts")
    scores.add_argument("--hunts", action="store_true", help="only the hunts, also as csv or json")
    _add_format(scores)

    if argv and not argv[0].startswith("-") and argv[0] not in commands.choices:
        raise InputError(unknown("command", argv[0], commands.choices))
    arguments, extra = parser.parse_known_args(argv)
    if flags := [word.partition("=")[0] for word in extra if word.startswith("-")]:
        known = commands.choices.get(arguments.command, parser)._option_string_actions
        raise InputError(unknown("flag", flags[0], known))
    if extra and arguments.command in ("sim", "mazes"):  # more of them, after a flag
        getattr(arguments, "scenario" if arguments.command == "sim" else "files").extend(extra)
    elif extra:
        parser.error(f"too many arguments: {' '.join(extra)}")
    for flag, count in Counter(vars(arguments).pop("flags_given", ())).items():
        if count > 1:
            note(f"{flag} is given {count} times, and only the last counts")
    return arguments


def _add_game_flags(parser: argparse.ArgumentParser, form: str, action: Any = _Last) -> None:
    parser.add_argument("--ghosts", action=action, help=f"{form}: {', '.join(GHOSTS)}")
    parser.add_argument(
        "--evader", action=action, help=f"the same, for a bot: {', '.join(EVADERS)}"
    )
    _add_settings(parser)
    _add_seed(parser)


def _add_settings(parser: argparse.ArgumentParser) -> None:
    for name, (metavar, summary) in SETTING_FLAGS.items():
        action = _Joined if name in _LISTS else _Last
        flag = f"--{name.replace('_', '-')}"
        parser.add_argument(flag, action=action, metavar=metavar, help=summary)
    _add_set(parser)


def _add_series(parser: argparse.ArgumentParser, summary: str) -> None:
    count = _count("--series", 1, limits.SERIES)
    parser.add_argument("--series", type=count, metavar="N", help=summary)


def _add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="any scenario setting"
    )


def _add_batch_flags(parser: argparse.ArgumentParser, games: str) -> None:
    add = parser.add_argument
    add("--games", type=_count("--games", 1, limits.GAMES), help=f"for each row (default: {games})")
    add("--jobs", type=_count("--jobs", 1, limits.JOBS), help="processes (default: all cores)")
    _add_format(parser)
    add("--out", type=Path, metavar="FILE.csv", help="write a line for each game")
    add("--resume", action="store_true", help="go on with the file of --out")
    add("--save-replays", type=Path, metavar="DIR", help="keep every game as a replay")
    add(
        "--move-timeout",
        type=lambda text: seconds("--move-timeout", text),
        default=limits.MOVE_SECONDS,
        metavar="SECONDS",
        help=f"for one move of a Python file (default: {limits.MOVE_SECONDS}; 0 for no limit)",
    )
    add("--scheduler", metavar="ADDRESS", help="play on this Dask cluster")


def _add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace whatever file is there")


def _add_seed(parser: argparse.ArgumentParser) -> None:
    seed = _count("--seed", 0, limits.SEED)
    parser.add_argument("--seed", type=seed, help="with none, one is picked and shown")


def _add_format(parser: argparse.ArgumentParser) -> None:
    form = _one_of("format", _FORMATS)
    parser.add_argument("--format", type=form, default="table", help=", ".join(_FORMATS))


def _add_ascii(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--ascii", action="store_true", default=argparse.SUPPRESS, help="draw with ASCII only"
    )


def _count(flag: str, least: int, most: int) -> Callable[[str], int]:
    return lambda text: whole(flag, text, least, most)


def _span(text: str) -> range:
    """`A:B`, with both ends. One that is left out is the game's own."""
    first, colon, last = (part.strip() for part in text.partition(":"))
    if not colon:
        raise InputError(f"--ticks: write it as A:B, such as 40:120, not {quoted(text)}")
    start = whole("--ticks A", first or "0", 0, limits.TICKS)
    return range(start, whole("--ticks B", last or limits.SEED, start, limits.SEED) + 1)


def _one_of(kind: str, names: Sequence[str]) -> Callable[[str], str]:
    def check(text: str) -> str:
        if text.lower() not in names:
            raise InputError(unknown(kind, text, names))
        return text.lower()

    return check


def settings_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """The scenario settings that flags give."""
    settings = {name: getattr(arguments, name, None) for name in SETTING_FLAGS}
    settings = {name: value for name, value in settings.items() if value is not None}
    for pair in arguments.set:
        key, equals, value = pair.partition("=")
        key = key.strip().lower().replace("-", "_")
        if not equals or key in settings:
            raise InputError(f"--set {pair}: write each setting once, as KEY=VALUE")
        settings[key] = value
    return settings


def flag_named(path: tuple[str | int, ...]) -> str:
    """The flag that gave a setting, for an error."""
    key = str(path[0]) if path else ""
    return f"--{key.replace('_', '-')}" if key in SETTING_FLAGS else f"--set {key}"
