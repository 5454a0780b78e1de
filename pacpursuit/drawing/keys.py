"""The line of keys at the foot of a screen."""

from rich.text import Text

from pacpursuit.drawing.look import GREY, WHITE


def key_line(keys: str) -> Text:
    line = Text(no_wrap=True)
    for pair in filter(None, keys.split("  ")):
        key, _, meaning = pair.partition(":")
        line.append(f" {key} ", f"bold {WHITE}").append(f"{meaning} ", GREY)
    return line
