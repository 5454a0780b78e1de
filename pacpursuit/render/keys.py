"""Single lines of a screen: its keys, and a wait."""

from rich.text import Text

from pacpursuit.render.look import GREY, WHITE

BAR_WIDTH = 12


def key_line(keys: str) -> Text:
    line = Text(no_wrap=True)
    for pair in filter(None, keys.split("  ")):
        key, _, meaning = pair.partition(":")
        line.append(f" {key} ", f"bold {WHITE}").append(f"{meaning} ", GREY)
    return line


def progress_line(what: str, done: int, total: int) -> str:
    filled = BAR_WIDTH * done // max(1, total)
    return f"{'█' * filled}{'·' * (BAR_WIDTH - filled)} " * bool(total) + what
