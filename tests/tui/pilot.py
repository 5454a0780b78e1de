"""Drives the app through Pilot, and reads its screen as text."""

import asyncio
import time

from pacpursuit import Scenario, load_scenario
from pacpursuit.game.choice import Choice
from pacpursuit.tui.app import PursuitApp
from pacpursuit.tui.match import Match
from tests.helpers import PATIENCE


class Driver:
    def __init__(self, pilot):
        self.pilot, self.app, self.press = pilot, pilot.app, pilot.press

    @property
    def text(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    @property
    def frame(self):
        scene = getattr(self.app.screen, "scene", None)
        return scene and scene.frame

    async def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline and not self.app.failure, (
                self.app.failure or self.text
            )
            await asyncio.sleep(0.02)

    async def sees(self, *words):
        await self.until(lambda: all(word in self.text for word in words))

    async def reaches(self, tick):
        await self.until(lambda: self.frame and self.frame.tick >= tick)


def drive(opening, script, size=(80, 24), **options):
    async def main():
        app = PursuitApp(opening, **options)
        async with app.run_test(size=size, notifications=True) as pilot:
            await script(Driver(pilot))
        return app

    return asyncio.run(main())


def match(scenario="classic", ghosts="random", evader=None, turns=False, seed=1):
    scenario = scenario if isinstance(scenario, Scenario) else load_scenario(scenario)
    return Match(scenario, Choice(ghosts), evader and Choice(evader), seed, turns)
