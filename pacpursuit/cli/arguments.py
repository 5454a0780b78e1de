"""The command line. It imports nothing heavy, so that `--help` is instant."""

import argparse
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from pacpursuit.batch.paper.published import TABLES
from pacpursuit.cli.output import note
from pacpursuit.game.catalogue import (
    BENCHMARKS,
    DIFFICULTIES,
    EVADERS,
    GHOSTS,
    LESSON_COUNT,
    MAZES,
    RULES,
)
from pacpursuit.support import InputError, limits, quoted, unknown
from pacpursuit.support.numbers import effort_of, seconds, whole
from pacpursuit.support.version import VERSION

SETTING_FLAGS = {
    "rules": ("NAME", ", ".join(RULES)),
    "difficulty": ("NAME", ", ".join(DIFFICULTIES)),
    "levels": ("N", "levels to clear"),
    "pursuers": ("K", "how many ghosts"),
    "vision": ("STEPS", "how far a ghost sees"),
    "goal": ("CELL", "the evader's goal: a number, a node, r3c5, or none"),
    "drift": ("P", "the chance that the evader follows its aim"),
    "legend": ("X=wall,0=floor", "what a drawing's characters or numbers mean"),
    "prior_goals": ("7,70", "the goals that the ghosts expect"),
    "prior_drifts": ("0.25,0.75", "the drifts that the ghosts expect"),
    "hypotheses": ("FILE", "the ghosts' theories: a file, as `fit` writes, or a list of kinds"),
}
_LISTS = ("goal", "legend", "prior_goals", "prior_drifts", "hypotheses")
_ABOUT = """Pac-Man against ghosts that work out where you are and how you play.
With no command, it opens the menu."""
_TURNS = "--turns", "move a tick for each key"
_FORCE = "--force", "replace whatever file is there"
_SEED = "--seed", 0, limits.SEED, "with none, one is picked and shown"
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
        super().__init__(**options, allow_abbrev=False)
        self.register("action", None, _Last)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")

    def switch(self, flag: str, summary: str, **options: Any) -> None:
        self.add_argument(flag, action="store_true", help=summary, **options)

    def count(self, flag: str, least: int, most: int, summary: str) -> None:
        check = partial(whole, flag, least=least, most=most)
        self.add_argument(flag, type=check, metavar="N", help=summary)

    def path(self, flag: str, metavar: str, summary: str) -> None:
        self.add_argument(flag, type=Path, metavar=metavar, help=summary)

    def repeated(self, flag: str, metavar: str, summary: str) -> None:
        self.add_argument(flag, action="append", default=[], metavar=metavar, help=summary)

    def formats(self, names: Sequence[str] = ("table", "csv", "json", "markdown")) -> None:
        check = _one_of("format", names)
        self.add_argument("--format", type=check, default="table", help=", ".join(names))

    def settings(self, names: Iterable[str] = SETTING_FLAGS) -> None:
        for name in names:
            (metavar, summary), action = SETTING_FLAGS[name], _Joined if name in _LISTS else _Last
            self.add_argument(flag_named((name,)), action=action, metavar=metavar, help=summary)
        self.repeated("--set", "KEY=VALUE", "any scenario setting")

    def players(self, form: str, action: Any = _Last) -> None:
        bots = f"the same, for a bot: {', '.join(EVADERS)}"
        self.add_argument("--ghosts", action=action, help=f"{form}: {', '.join(GHOSTS)}")
        self.add_argument("--evader", action=action, help=bots)
        self.settings()
        self.count(*_SEED)

    def batch(self, games: str) -> None:
        self.count("--games", 1, limits.GAMES, f"for each row (default: {games})")
        self.count("--jobs", 1, limits.JOBS, "processes (default: all cores)")
        self.formats()
        self.path("--out", "FILE.csv", "write a line for each game")
        self.switch("--resume", "go on with the file of --out")
        self.path("--save-replays", "DIR", "keep every game as a replay")
        flag, usual = "--move-timeout", limits.MOVE_SECONDS
        summary = f"seconds for one move of a Python file (default: {usual}; 0 for no limit)"
        self.add_argument(flag, type=partial(seconds, flag), default=usual, help=summary)
        self.add_argument("--scheduler", metavar="ADDRESS", help="play on this Dask cluster")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="pacpursuit", description=_ABOUT)
    parser.add_argument("--version", action="version", version=f"pacpursuit {VERSION}")
    parser.set_defaults(function="menu:menu", ascii=False)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, summary: str, function: str = "") -> _Parser:
        added = commands.add_parser(name, help=summary, description=summary)
        added.set_defaults(function=function or f"{name}:{name}")
        return added

    learn = command("learn", "eight tiny lessons on how to fool the ghosts", "menu:learn")
    number = partial(whole, "LESSON", least=1, most=LESSON_COUNT)
    learn.add_argument("lesson", nargs="?", type=number, help="by default, the next one")
    learn.switch(*_TURNS)

    play = command("play", "you are the evader")
    watch = command("watch", "a bot is the evader", "play:play")
    hunting = "you are a ghost, against a bot that you cannot see; a number picks a hunt"
    for game in (play, watch, hunt := command("hunt", hunting, "play:play")):
        game.add_argument("scenario", nargs="?", help=_SCENARIO)
        game.players("a name with options, such as tts:d=0.5, or a Python file")
        game.switch(*_TURNS)
        game.set_defaults(no_memory=False, daily=False, guided=False, series=None)
    play.switch("--no-memory", "the ghosts meet you as a stranger")
    play.switch("--daily", "today's maze, the same for everyone")
    watch.switch("--guided", "stop at each clue, and explain it")
    watch.count("--series", 1, limits.SERIES, "watch N games, in which the ghosts learn the bot")

    forget = command("forget", "make the ghosts forget your games", "scores:forget")
    forget.add_argument("maze", nargs="?", help="by default, on every maze")

    replay = command("replay", "show a saved game, or browse them")
    replay.add_argument("file", nargs="?", help="a replay; leave it out to browse")
    replay.switch("--check", "verify it, without a screen")
    replay.path("--export", "FILE", "as a .gif, or a .csv table")
    replay.add_argument("--ticks", type=_span, metavar="A:B", help="export only ticks A to B")
    replay.switch(*_FORCE)
    for screen in (parser, learn, play, watch, hunt, replay):
        screen.switch("--ascii", "draw with ASCII only", default=argparse.SUPPRESS)

    sim = command("sim", "play games without a screen, and print a score table", "batches:sim")
    sim.add_argument("scenario", nargs="*", default=["classic"], help=_SCENARIO)
    sim.players("a list with commas of names, such as tts:d=0.5, or Python files", "append")
    sim.batch("100")
    sim.count("--series", 1, limits.SERIES, "play runs of N games, and learn from each in turn")
    sim.repeated("--sweep", "KEY=A,B", "play with each value of a setting or option; repeatable")
    sim.switch("--plot", "plot the learning curve, the sweep or the capture times")
    sim.switch("--bound", "add the cost that no team can beat")

    solve = command("solve", "find what the best pursuers cost, in a small world with no dots")
    solve.add_argument("scenario", help=_SCENARIO)
    solve.add_argument("--effort", type=effort_of, default=1.0, help="scales the work (default: 1)")
    solve.path("--export", "FILE", "only write a .pomdpx or .pomdp")
    solve.switch(*_FORCE)
    solve.settings()
    solve.formats()

    advise = command("advise", "say where to send each unit, from a log of a search so far")
    advise.add_argument("scenario", help=_SCENARIO)
    advise.path("log", "LOG", "a CSV file, with a row for each tick")
    advise.switch("--follow", "answer again whenever it grows")
    advise.add_argument("--ghosts", help="the team that advises (default: tts)")
    advise.count("--seed", 0, limits.SEED, "(default: 0)")
    advise.formats(("table", "json"))
    advise.settings()

    paper = command("paper", "run the paper's experiments, beside its figures", "batches:paper")
    table = _one_of("table", (*TABLES, "all"))
    paper.add_argument("table", nargs="?", default="all", type=table, help=", ".join(TABLES))
    paper.count(*_SEED)
    paper.batch("the paper's")

    fit = command("fit", "fit hypotheses to recorded games, for --hypotheses")
    fit.add_argument("scenario", help=_SCENARIO)
    fit.add_argument("tracks", nargs="+", type=Path, help="replays, CSV files, or their folders")
    fit.path("--out", "FILE.yaml", "write the hypotheses here")
    fit.count("--styles", 1, limits.STYLES, "how many (default: the best of 1 to 3)")
    fit.count("--tick-length", 1, limits.SEED, "of one move, in `tick`")
    fit.switch(*_FORCE)
    fit.settings()
    fit.formats()

    mazes = command("mazes", "list the built-in mazes, or check and preview files")
    mazes.add_argument("files", nargs="*", metavar="FILE")
    mazes.settings(["legend"])
    mazes.formats()

    scores = command("scores", "show the high scores, and your hunts")
    scores.switch("--hunts", "only the hunts, also as csv or json")
    scores.formats()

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
