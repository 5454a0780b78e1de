"""Plays a real game, and saves a moment of it for the manual: python docs/make_screenshot.py"""

import asyncio
import html
import os
import re
import tempfile
from pathlib import Path

from pacpursuit import load_scenario, new_game
from pacpursuit.game.choice import Choice
from pacpursuit.tui.app import PursuitApp
from pacpursuit.tui.match import Match

SEED, EVADER = 5, "survivor:lag=2"


def telling_tick(scenario):
    """The tick of the first life on which the belief covers the most cells."""
    frames = new_game(scenario, evader=EVADER, seed=SEED)
    hunted = (f for f in frames if set(f.modes) == {"hunting"} and f.tick > 30 and f.lives == 3)
    return max(hunted, key=lambda frame: (frame.heat > 0.03 * frame.heat.max()).sum()).tick


async def screenshot():
    scenario = load_scenario("classic", levels=1)
    app = PursuitApp(Match(scenario, Choice("tts"), Choice(EVADER), SEED, turns=True))
    async with app.run_test(size=(80, 24)) as pilot:
        for tick in range(telling_tick(scenario) + 1):
            if tick:
                app.screen.action_step()
            while not (app.screen.scene and app.screen.scene.frame.tick == tick):
                await asyncio.sleep(0.01)
        await pilot.pause(0.5)
        app.screen.paused = False
        app.screen.show_status()
        await pilot.pause()
        return app.export_screenshot(title="pacpursuit watch")


def letter_by_letter(run):
    """Viewers differ on runs of blanks and on glyph widths, so each letter gets its own place."""
    style, x, y, width, text = run.groups()
    letters = html.unescape(text)
    step = float(width) / max(1, len(letters))
    return "".join(
        f'<text class="{style}" x="{float(x) + at * step:.1f}" y="{y}">{html.escape(letter)}</text>'
        for at, letter in enumerate(letters)
        if not letter.isspace()
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ |= {"PACPURSUIT_HOME": home, "COLORTERM": "truecolor"}
        svg = asyncio.run(screenshot())
    # The reader's own fonts, so that the picture fetches nothing.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    svg = svg.replace("Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,")
    run = r'<text class="(\S+-r\d+)" x="(\S+)" y="(\S+)" textLength="(\S+)"[^>]*>([^<]*)</text>'
    svg = re.sub(run, letter_by_letter, svg)
    Path(__file__).with_name("screenshot.svg").write_text(svg, encoding="utf-8")
