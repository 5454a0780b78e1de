"""What the panel says of a live game, beside the ghosts' own thoughts."""

from rich.text import Text

from pacpursuit.explain.narration import counted, you_or_it
from pacpursuit.render import look as art
from pacpursuit.render.scene import Scene
from pacpursuit.tui.session import LevelTally, Session


def commentary(scene: Scene, session: Session, costs: list[float]) -> tuple[Text | None, str, str]:
    """A page in place of the panel, words in place of the ghosts' intentions, and a footer."""
    frame, you, series = scene.frame, you_or_it(scene), session.match.series
    ready, words, footer = "ready" in frame.events, "", ""
    fresh = "cleared" in frame.events or (ready and frame.level > 1 and session.level.ticks == 1)
    if session.undoing and not session.match.hunt:
        words = session.undoing[0] + " g replays it." * (you == "you" and ready)
    elif ready and scene.world.layout.expected:
        words = "They expect the arrows, and one lies in wait. Slip off them unseen."
    elif frame.tick == 0 and you == "you" and (difficulty := scene.cast.scenario.difficulty):
        words = f"Difficulty: {difficulty}."
        if session.memory:
            known = f" They know {counted(session.games_seen, 'game')} of yours."
            words += known if session.games_seen else " They will remember how you play."
    if frame.tick == 0 and scene.world.layout.expected and scene.cast.scenario.difficulty:
        footer = f"Difficulty: {scene.cast.scenario.difficulty}."
    elif series:
        latest = " ".join(f"{cost:g}" for cost in costs[-3:])
        footer = f"Game {session.games_seen + 1}/{series}" + f". Cost {latest}" * bool(costs)
    elif best := session.best:
        footer = f"Best score {max(best, frame.score):,}" + "  NEW!" * (frame.score > best)
    return _tally(session.last_level, frame.level - ready) if fresh else None, words, footer


def _tally(tally: LevelTally, level: int) -> Text:
    rows = {
        "Dots eaten": f"{tally.dots:,}",
        "Times fooled": f"{tally.tricks:,}",
        "Points for that": f"{tally.trick_points:,}",
        "Time unseen": f"{tally.hidden / max(1, tally.ticks):.0%}",
    }
    lines = ((f"{name:<16}{figure:>7}\n", art.WHITE) for name, figure in rows.items())
    return Text.assemble((f"\nLEVEL {level} CLEARED\n\n", f"bold {art.YELLOW}"), *lines)
