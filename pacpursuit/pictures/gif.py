"""Writes a replay as a GIF, a frame at a time, so that its length costs no memory."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from PIL import GifImagePlugin, Image, ImageColor

from pacpursuit.pictures.picture import INKS, picture
from pacpursuit.render.scene import Cast, Scene
from pacpursuit.storage.replays.replay import Replay
from pacpursuit.support import InputError, report

TICK_MS, SHORT_GAME_TICK_MS, PAUSE_MS = 120, 400, 1200
SHORT_GAME = 60  # ticks
CLEAR = 255  # the palette's entry for a pixel that has not changed
READING_TICKS = 200


def export_gif(replay: Replay, file: BinaryIO, span: range | None) -> range:
    """Returns the ticks that it shows."""
    ticks = _read(replay, span or range(replay.expected))
    _write(file, _frames(replay, ticks))
    return ticks


def _read(replay: Replay, span: range) -> range:
    while span.start < replay.expected and len(replay) < (end := min(span.stop, replay.expected)):
        report("Reading", len(replay), end)
        replay.read_to(min(len(replay) + READING_TICKS, end - 1))
    if span.start >= len(replay):
        raise InputError(f"--ticks: the replay ends at tick {replay.expected - 1}")
    return range(span.start, min(span.stop, len(replay)))


def _frames(replay: Replay, ticks: range) -> Iterator[tuple[Image.Image, int]]:
    """Each picture, and its milliseconds."""
    cast = Cast.of(replay)
    usual = TICK_MS if replay.expected > SHORT_GAME else SHORT_GAME_TICK_MS
    for done, tick in enumerate(ticks):
        report("Drawing", done, len(ticks))
        scene = Scene.of_replay(cast, replay, tick)
        lingers = tick == ticks[-1] or scene.frame.between_lives or "fooled" in scene.frame.events
        yield picture(scene), PAUSE_MS if lingers else usual


def _write(file: BinaryIO, frames: Iterator[tuple[Image.Image, int]]) -> None:
    """Pillow's own `save` would hold every frame. After the first, only changes are stored."""
    palette, before = _palette(), None
    for image, milliseconds in frames:
        indexed = image.quantize(palette=palette, dither=Image.Dither.NONE)
        pixels = np.array(indexed)
        if before is None:
            header, _ = GifImagePlugin.getheader(indexed, info={"loop": 0, "optimize": False})
            file.writelines(header)
        changes = Image.fromarray(np.where(pixels == before, CLEAR, pixels).astype(np.uint8))
        box = Image.fromarray(pixels != before).getbbox() or (0, 0, 1, 1)
        options = {"duration": milliseconds, "transparency": CLEAR, "disposal": 1}
        blocks = GifImagePlugin.getdata(changes.crop(box), box[:2], **options)
        file.writelines(blocks)
        blocks.clear()
        before = pixels
    file.write(b";")


def _palette() -> Image.Image:
    """Every ink, and steps from each to black for smooth edges."""
    colours = [ImageColor.getrgb(ink) for ink in INKS]
    shares = (1, 0.8, 0.6, 0.4, 0.2, 0)
    steps = [tuple(round(share * part) for part in ink) for share in shares for ink in colours]
    listed = list(dict.fromkeys(steps))
    palette = Image.new("P", (1, 1))
    # The spare entries repeat the first, so that no pixel is ever given the clear one.
    listed += listed[:1] * (CLEAR + 1 - len(listed))
    palette.putpalette([part for colour in listed for part in colour])
    return palette
