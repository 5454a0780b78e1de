"""A `ParallelEnv` over the one `Game`. docs/api.md describes its spaces."""

import operator
from typing import Any, ClassVar

import numpy as np
from gymnasium import spaces
from pettingzoo import ParallelEnv

from pacpursuit.game.choice import Choice
from pacpursuit.game.game import Game
from pacpursuit.game.scenario import Scenario
from pacpursuit.ghosts.particles import ESCAPE_COST
from pacpursuit.learning.views import Views, as_text
from pacpursuit.support.errors import InputError, quoted
from pacpursuit.support.numbers import seed_or_new

EVADER = "evader"

ByAgent = dict[str, Any]


class PursuitEnv(ParallelEnv):  # type: ignore[misc]
    metadata: ClassVar = {"name": "pacpursuit_v0", "render_modes": ["ansi", "human"]}

    def __init__(
        self,
        scenario: Scenario,
        ghosts: Choice | None,
        evader: Choice | None,
        render_mode: str | None,
    ) -> None:
        if ghosts and evader:
            raise InputError("both sides are named, so there is none to learn; leave one out")
        if render_mode not in (None, *self.metadata["render_modes"]):
            raise InputError(f"render_mode is ansi, human or None, not {quoted(render_mode)}")
        # Spaces are fixed, so every level is played on the first maze.
        self.scenario = scenario.model_copy(update={"mazes": scenario.mazes[:1]})
        self.render_mode, self._players = render_mode, (ghosts or Choice("random"), evader)
        count = 0 if ghosts else len(scenario.mazes[0].homes)
        self._pursuers = [f"pursuer_{index}" for index in range(count)]
        self.possible_agents = self._pursuers + ([] if evader else [EVADER])
        self.agents: list[str] = []
        self._views = views = Views(self.scenario)
        self._game = Game(self.scenario, 0, *self._players)  # refuses players that cannot play
        self._seeds = np.random.default_rng(seed_or_new(None))
        self.state_space = spaces.Box(0, 1, (views.state_size,), np.float32)
        self.action_spaces = {
            agent: spaces.Discrete(views.actions) for agent in self.possible_agents
        }
        self.observation_spaces = {
            agent: spaces.Dict(
                observation=spaces.Box(0, 1, (views.size,), np.float32),
                action_mask=spaces.Box(0, 1, (views.actions,), np.int8),
            )
            for agent in self.possible_agents
        }

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: object = None) -> tuple[ByAgent, ByAgent]:
        """With a seed, this is the game of `new_game`, and later resets follow from it."""
        if seed is not None:
            self._seeds = np.random.default_rng(seed_or_new(seed))
        chosen = int(self._seeds.integers(2**48) if seed is None else seed)
        self._game, self.agents = (
            Game(self.scenario, chosen, *self._players),
            self.possible_agents[:],
        )
        return self._observe(), {agent: {} for agent in self.agents}

    def step(self, actions: ByAgent) -> tuple[ByAgent, ByAgent, ByAgent, ByAgent, ByAgent]:
        if not self.agents:
            raise InputError("the game is over or has not begun; call reset()")
        game, views, agents = self._game, self._views, self.agents
        frame, orders, move = game.undecided, None, None
        if self._pursuers:
            pairs = zip(self._pursuers, frame.ghosts, strict=True)
            orders = tuple(
                [views.ghost_steps[cell][self._action(actions, one)] for one, cell in pairs]
            )
        if agents[-1] == EVADER:
            move = views.evader_steps[frame.evader][self._action(actions, EVADER)]
        frame = game.advance(move, orders)
        if frame.between_lives:  # that tick takes no moves
            frame = game.advance(move, orders)
        outcome = frame.outcome
        cost = 1.0 + ESCAPE_COST * (outcome in ("escaped", "cleared"))
        observations = self._observe()
        if outcome:
            self.agents = []
        if self.render_mode == "human":
            self.render()
        return (
            observations,
            {agent: cost if agent == EVADER else -cost for agent in agents},
            dict.fromkeys(agents, outcome not in (None, "timeout")),
            dict.fromkeys(agents, outcome == "timeout"),
            {agent: {"outcome": outcome, "score": frame.score} for agent in agents},
        )

    def state(self) -> Any:
        return self._views.state(self._game)

    def render(self) -> str | None:
        text = as_text(self._game)
        if self.render_mode == "human":
            print(text)
        return text if self.render_mode == "ansi" else None

    def _observe(self) -> ByAgent:
        found: ByAgent = dict(
            zip(self._pursuers, self._views.of_pursuers(self._game), strict=False)
        )
        if self.agents[-1] == EVADER:
            found[EVADER] = self._views.of_evader(self._game)
        return found

    def _action(self, actions: ByAgent, agent: str) -> int:
        try:
            if 0 <= (action := operator.index(actions[agent])) < self._views.actions:
                return action
        except (KeyError, TypeError):
            pass
        raise InputError(f"{agent} needs an action from 0 to {self._views.actions - 1}")
