"""One tick of the method as six steps, each with a picture, its numbers and a sentence or two."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from pacpursuit.belief.working import Working, working_of
from pacpursuit.explain.narration import blank_look, counted, percent, sensed
from pacpursuit.game.catalogue import WORDS
from pacpursuit.game.choice import Choice
from pacpursuit.ghosts.team import ThompsonOptions
from pacpursuit.render import look as art
from pacpursuit.render.layers import HEAT_STEPS
from pacpursuit.render.scene import Exhibit, Scene
from pacpursuit.support.compiled import Floats
from pacpursuit.world.state import FAR, INWARD

NAMES = ("Predict", "Observe", "Update", "Trim", "Draw", "Plan")

_HEAT = "Purple: where the evader may be."


class Row(NamedTuple):
    label: str
    figures: str
    colour: str = art.WHITE


class Strip(NamedTuple):
    """The odds of a draw, laid end to end."""

    odds: list[tuple[str, float]]
    drawn: int


class Step(NamedTuple):
    words: str
    heading: str  # over the rows' figures
    rows: list[Row]  # the most important first
    exhibit: Exhibit
    caption: str  # of the picture
    strip: Strip | None = None


def steps_of(scene: Scene) -> list[Step]:
    """In the order of NAMES."""
    assert scene.mind is not None
    walk = _Walk(scene, working_of(scene.mind))
    return [walk.predict(), walk.observe(), walk.update(), walk.cut(), walk.draw(), walk.plan()]


class _Walk:
    def __init__(self, scene: Scene, working: Working) -> None:
        assert scene.mind is not None
        self._scene, self._working, self._belief = scene, working, scene.mind.belief
        self._names = scene.cast.names.hypotheses
        self._chances = self._belief.posterior
        decision = scene.frame.decision
        self._drawn, kept = (decision.draw, decision.kept) if decision else (None, ())
        ranks = [(at not in kept, -chance.round(9)) for at, chance in enumerate(self._chances)]
        self._ranked = sorted(range(len(ranks)), key=ranks.__getitem__)
        self._kept = self._ranked[: len(kept)]
        self._first = scene.mind.earlier is None

    def predict(self) -> Step:
        working, words = self._working, WORDS["unmoved"] if self._first else WORDS["predicting"]
        rows = []
        for at in self._ranked:
            was, now = (np.count_nonzero(row[at]) for row in (working.earlier, working.predicted))
            rows.append(Row(self._names[at], f"{was:,} → {now:,}"))
        caption = "Purple: where they expect the evader now."
        return Step(words, "possible cells", rows, Exhibit(working.heat), caption)

    def observe(self) -> Step:
        frame, heat = self._scene.frame, self._working.heat
        struck = (heat > 0) & ~self._working.allowed
        news = sensed(self._scene)
        rows = [
            Row("possible cells", f"{np.count_nonzero(heat):,}"),
            Row(f"{art.STRUCK} ruled out", f"{np.count_nonzero(struck):,}"),
            Row("their chance was", percent(heat[struck].sum())),
        ]
        if frame.noise is not None and self._scene.mind and (last := self._scene.mind.earlier):
            rows.append(Row("noise's cell was", percent(last.heat[frame.noise]), art.CYAN))
        if blank := blank_look(self._scene):
            news.append(blank)
            in_view = self._scene.world.beyond_sight(frame.ghosts) <= 0
            rows.append(Row("in view, before", percent(heat[in_view].sum()), art.CYAN))
            rows.append(Row("and after", percent(self._belief.heat[in_view].sum()), art.CYAN))
        caption = f"An {art.STRUCK} marks a cell that has just been ruled out."
        return Step(" ".join(news), "", rows, Exhibit(heat, struck=struck), caption)

    def update(self) -> Step:
        before, fit, after = self._working.before, self._working.fit, self._working.after
        words = WORDS["updating"]
        if self._belief.restarted:
            words = "No theory could explain that, so they go back to their first guesses."
        rows = []
        for at in self._ranked:
            figures = f"{percent(before[at]):>4} × {_fit(fit[at])} → {percent(after[at]):>4}"
            rows.append(Row(self._names[at], figures))
        caption = "Purple: where the evader may be, given the news."
        return Step(words, "before × match → after", rows, Exhibit(self._belief.heat), caption)

    def cut(self) -> Step:
        if self._drawn is None:
            return self._no_draw()
        d = float(Choice(self._scene.cast.ghosts).options.get("d", ThompsonOptions().d))
        rows, total = [], 0.0
        for at in self._ranked:
            total += self._chances[at]
            figures = f"{percent(self._chances[at]):>4} {percent(total):>5}"
            rows.append(Row(self._names[at], figures, art.WHITE if at in self._kept else art.GREY))
        rows.insert(len(self._kept), Row(f"─ {d:.0%} is reached ".ljust(60, "─"), "", art.CYAN))
        count = len(self._ranked) - len(self._kept)
        words = f"They keep the likeliest theories, until those add up to {d:.0%} (the setting d). "
        words += f"That drops {count}." if count else "That keeps them all."
        kept, whole = self._heat_of(self._kept), self._belief.heat
        struck = (whole > HEAT_STEPS[0] * whole.max()) & (2 * kept < whole)
        caption = f"An {art.STRUCK} marks where only dropped theories pointed."
        return Step(words, "chance   sum", rows, Exhibit(kept, struck=struck), caption)

    def draw(self) -> Step:
        if (drawn := self._drawn) is None:
            return self._no_draw()
        total = self._chances[self._kept].sum() or 1.0
        rows, odds = [], []
        for at in self._kept:
            name, chance = self._names[at], float(self._chances[at] / total)
            mark, colour = (art.DRAWN, art.YELLOW) if at == drawn else ("", art.WHITE)
            figures = f"{percent(self._chances[at])} → {percent(chance):>4}"
            rows.append(Row(mark + name, figures, colour))
            odds.append((name, chance))
        exhibit = Exhibit(self._heat_of(self._kept) / total, bet=self._belief.location[drawn])
        caption = "Gold: where the theory that was drawn points."
        strip = Strip(odds, self._kept.index(drawn))
        return Step(self._why(drawn), "chance → odds", rows, exhibit, caption, strip)

    def plan(self) -> Step:
        scene, decision = self._scene, self._scene.frame.decision
        if decision is None:
            return self._no_draw()
        aims = zip(decision.moves, decision.targets, strict=False)
        routes = tuple(self._route(move, target) for move, target in aims)
        rows = [
            Row("", "" if target is None else counted(scene.world.distance(at, target), "step"))
            for at, target in zip(scene.frame.ghosts, decision.targets, strict=False)
        ]
        if self._drawn is None:
            words = "These ghosts bet on no one theory."
            return Step(words, "", rows, Exhibit(self._belief.heat, routes=routes), _HEAT)
        words = f"They plan as if '{self._names[self._drawn]}' were true"
        words += ", and still cover the others a little." if scene.cast.lasting_draw else "."
        own = self._belief.location[self._drawn]
        caption = f"Gold: their bet. {art.TARGET}: where each ghost is heading."
        return Step(words, "how far it will go", rows, Exhibit(own, own, routes=routes), caption)

    def _why(self, drawn: int) -> str:
        past, name = self._scene.past, self._names[drawn]
        if not self._scene.cast.lasting_draw:
            return f"These ghosts draw afresh on every tick, at these odds. They drew '{name}'."
        last = None if self._first or len(past) < 2 else past[-2].decision
        if last is None or last.draw is None:
            lot = "they draw one theory by lot, at these odds, and bet on it"
            return f"Thompson sampling: {lot}. They drew '{name}'."

        def moved(at: int) -> str:
            was, now = percent(past[-2].posterior[at]), percent(self._chances[at])
            return f"stayed at {now}" if was == now else f"went from {was} to {now}"

        if last.draw == drawn:
            return f"A draw lasts until the evidence turns. They keep '{name}': it {moved(drawn)}."
        if self._chances[last.draw] == 0:
            cause = "was ruled out"
        elif last.draw not in self._kept:
            cause = "was dropped as unlikely"
        else:
            cause = f"{moved(last.draw)}, and this one {moved(drawn)}"
        return f"They change to '{name}', because '{self._names[last.draw]}' {cause}."

    def _no_draw(self) -> Step:
        words = "These ghosts draw no theory, so they skip this step."
        if self._scene.frame.decision is None:
            words = "Nobody moves after this tick, so the ghosts have nothing to decide."
        return Step(words, "", [], Exhibit(self._belief.heat), _HEAT)

    def _heat_of(self, theories: Iterable[int]) -> Floats:
        rows = list(theories)
        return np.asarray(self._chances[rows] @ self._belief.location[rows])

    def _route(self, move: int, target: int | None) -> list[int]:
        """The coming move, and a shortest way on from there."""
        if target is None:
            return []
        world, route = self._scene.world, [move]
        steps = world.gaps((target,), INWARD * world.arena.ghost_way)
        while 0 < steps[route[-1]] < FAR:
            route.append(min(world.moves(route[-1]), key=steps.__getitem__))
        return route


def _fit(chance: float) -> str:
    return "<.01" if 0 < chance < 0.005 else f"{chance:.2f}"
