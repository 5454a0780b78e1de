"""A board's worth of coloured characters, and pixels packed four to a character."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style

from pacpursuit.render.look import BLACK, QUADRANTS, Glyph
from pacpursuit.support.compiled import Flags

Chars = NDArray[np.str_]
Colours = NDArray[np.uint32]  # 0xRRGGBB

_QUADRANTS = np.array(list(QUADRANTS))
_FILLER, _STOOD_FOR = "\U000f0000", [""]  # stand-ins count up from it, in a private plane
_STAND_IN = re.compile(f"[{_FILLER}-\U0010ffff]{_FILLER}*")


def quadrants(pixels: Flags) -> Chars:
    """Each two pixels by two as one character."""
    bits = pixels.view(np.uint8)
    upper, lower = bits[::2, ::2] + 2 * bits[::2, 1::2], bits[1::2, ::2] + 2 * bits[1::2, 1::2]
    return np.asarray(_QUADRANTS[upper + 4 * lower])


@cache
def packed(*colours: str) -> Colours:
    return np.array([int(colour[1:], 16) for colour in colours], np.uint32)


def spelt_out(words: str, room: int) -> str:
    """A character for each column: a letter with marks, or a wide one, gets stand-ins."""
    letters: list[str] = []
    for char in words:
        if letters and (cell_len(char) == 0 or unicodedata.category(char).startswith("M")):
            letters[-1] += char
        else:
            letters.append(char)
    spelt = ""
    for letter in letters:
        width = cell_len(letter)
        if len(spelt) + width > room:
            break
        if width and (len(letter) > 1 or width > 1 or letter >= _FILLER):
            if letter not in _STOOD_FOR:
                _STOOD_FOR.append(letter)
            letter = chr(ord(_FILLER) + _STOOD_FOR.index(letter)).ljust(width, _FILLER)
        spelt += letter * bool(width)
    return spelt or "?"


def _restored(run: re.Match[str]) -> str:
    """Blanks, if a sprite covers part of the letter."""
    letter = _STOOD_FOR[ord(run[0][0]) - ord(_FILLER)]
    return letter if cell_len(letter) == len(run[0]) else " " * len(run[0])


class Canvas:
    def __init__(self, chars: Chars, inks: Colours, fills: Colours) -> None:
        self.chars, self.inks, self.fills = chars, inks, fills

    def put(self, y: int, x: int, glyph: Glyph) -> None:
        """Off the canvas, nothing happens."""
        if 0 <= y < self.chars.shape[0] and 0 <= x < self.chars.shape[1]:
            self.chars[y, x], self.inks[y, x] = glyph[0], int(glyph[1][1:], 16)
            if glyph[2]:
                self.fills[y, x] = int(glyph[2][1:], 16)

    def write(self, y: int, x: int, glyphs: list[Glyph]) -> None:
        for at, glyph in enumerate(glyphs, x):
            self.put(y, at, glyph)

    def label(self, y: int, x: int, words: str, fill: str) -> None:
        """Centred on a place, and moved in from the edge if need be."""
        height, width = self.chars.shape
        left = max(0, min(x - len(words) // 2, width - len(words)))
        self.write(max(0, min(y, height - 1)), left, [(char, BLACK, fill) for char in words])

    def lines(self) -> list[list[Segment]]:
        texts = self.chars.view(f"U{self.chars.shape[1]}")[:, 0].tolist()
        colours = self.inks.astype(np.uint64) << np.uint64(24) | self.fills
        return [_segments(text, row.tobytes()) for text, row in zip(texts, colours, strict=True)]


@lru_cache(maxsize=512)  # most lines do not change from one tick to the next
def _segments(text: str, colours: bytes) -> list[Segment]:
    segments, start = [], 0
    for both, run in groupby(np.frombuffer(colours, np.uint64).tolist()):
        end = start + len(list(run))
        segments.append(Segment(_STAND_IN.sub(_restored, text[start:end]), _style(both)))
        start = end
    return segments


@cache
def _style(both: int) -> Style:
    return Style(color=f"#{both >> 24:06x}", bgcolor=f"#{both & 0xFFFFFF:06x}")
