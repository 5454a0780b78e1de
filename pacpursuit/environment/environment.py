"""A `ParallelEnv` over the one `DrivenGame`. docs/api.md describes its spaces."""

import operator
from collections import deque
from functools import cached_property
from importlib.util import find_spec
from typing import Any, ClassVar, NamedTuple

import numpy as np
from gymnasium import spaces
from pettingzoo import ParallelEnv

from pacpursuit.environment.views import Views, as_text
from pacpursuit.game.choice import Choice
from pacpursuit.game.frame import cost_of, price_paid
from pacpursuit.game.game import DrivenGame
from pacpursuit.game.scenario import Scenario
from pacpursuit.render.scene import MEMORY, Cast, Scene
from pacpursuit.support import InputError, quoted
from pacpursuit.support.numbers import seed_or_new

EVADER = "evader"

ByAgent = dict[str, Any]
Side = Choice | None  # None for the learners


class Options(NamedTuple):
    render_mode: str | None
    flat: bool
    decoys: bool


class PursuitEnv(ParallelEnv):  # type: ignore[misc]
    metadata: ClassVar = {"name": "pacpursuit_v0", "render_modes": ["ansi", "human", "rgb_array"]}

    def __init__(self, scenario: Scenario, ghosts: Side, evader: Side, options: Options) -> None:
        render_mode, flat, decoys = options
        if decoys and (evader or not scenario.rules.decoys):
            raise InputError("decoys: that needs an evader that learns, and a scenario with some")
        if ghosts and evader:
            raise InputError("both sides are named, so there is none to learn; leave one out")
        if render_mode not in (None, *self.metadata["render_modes"]):
            modes = "ansi, human, rgb_array or None"
            raise InputError(f"render_mode is {modes}, not {quoted(render_mode)}")
        if render_mode == "rgb_array" and find_spec("PIL") is None:
            raise InputError("rgb_array needs Pillow; install the extra: pip install '.[gif]'")
        # Spaces are fixed, so every level is played on the first maze.
        self.scenario = scenario.model_copy(update={"mazes": scenario.mazes[:1]})
        self.render_mode, self._players = render_mode, (ghosts or Choice("random"), evader)
        count = 0 if ghosts else len(scenario.mazes[0].homes)
        self._pursuers = [f"pursuer_{index}" for index in range(count)]
        self.possible_agents = self._pursuers + ([] if evader else [EVADER])
        self.agents: list[str] = []
        self._views = views = Views(self.scenario, decoys)
        # This refuses players that cannot play.
        self._game = DrivenGame(self.scenario, 0, *self._players)
        self._seed: int | None = None
        self._seeds: np.random.Generator | None = None  # until seeded, so that copies differ
        self._flat, self._past = flat, deque([self._game.undecided], MEMORY)
        self.state_space = spaces.Box(0, 1, (views.state_size,), np.float32)
        self._counts: dict[str, int] = {}  # of each agent's actions
        self.action_spaces: ByAgent = {}
        self.observation_spaces: ByAgent = {}
        for agent in self.possible_agents:
            count = len((views.evader_steps if agent == EVADER else views.ghost_steps)[0])
            seen = spaces.Box(0, 1, (views.size + 3 * (decoys and agent == EVADER),), np.float32)
            both = spaces.Dict(observation=seen, action_mask=spaces.Box(0, 1, (count,), np.int8))
            self._counts[agent], self.action_spaces[agent] = count, spaces.Discrete(count)
            self.observation_spaces[agent] = seen if flat else both

    @cached_property
    def np_random(self) -> np.random.Generator:
        """For wrappers, so that they move no game's seed."""
        return np.random.default_rng(self._seed).spawn(1)[0]

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: object = None) -> tuple[ByAgent, ByAgent]:
        """With a seed, this is the game of `new_game`, and later resets follow from it."""
        if seed is not None:
            self._seed, self._seeds = seed_or_new(seed), None
            self.__dict__.pop("np_random", None)
        elif self._seeds is None and self._seed is not None:
            self._seeds = np.random.default_rng(self._seed)
        if seed is None:
            seed = int((self._seeds or np.random.default_rng()).integers(2**48))
        self._game = DrivenGame(self.scenario, int(seed), *self._players, explains=False)
        self.agents = self.possible_agents[:]
        self._past.clear()
        return self._observe({})

    def step(self, actions: ByAgent) -> tuple[ByAgent, ByAgent, ByAgent, ByAgent, ByAgent]:
        if not self.agents and not actions:  # SuperSuit's black_death asks once more
            return {}, {}, {}, {}, {}
        if not self.agents:
            raise InputError("the game is over or has not begun; call reset()")
        game, views, agents = self._game, self._views, self.agents
        frame, move, action = game.undecided, None, 0
        orders: tuple[int, ...] | None = None
        if self._pursuers:
            orders = ()
            for ghost, agent in enumerate(self._pursuers):
                orders += (views.ghost_steps[frame.ghosts[ghost]][self._action(actions, agent)],)
        if agents[-1] == EVADER:
            move = views.evader_steps[frame.evader][action := self._action(actions, EVADER)]
        frame = game.advance(move, orders, action >= views.actions)
        price = price_paid(frame, game.world) if frame.events else 0.0
        if frame.events and frame.between_lives:  # that tick takes no moves
            frame = game.advance(move, orders)
        outcome = frame.outcome
        cost = cost_of(1, outcome, price)
        observations, infos = self._observe({"outcome": outcome, "score": frame.score})
        if outcome:
            self.agents = []
        if self.render_mode == "human":
            self.render()
        rewards = {agent: cost if agent == EVADER else -cost for agent in agents}
        ended = dict.fromkeys(agents, outcome not in (None, "timeout"))
        return observations, rewards, ended, dict.fromkeys(agents, outcome == "timeout"), infos

    def state(self) -> Any:
        return self._views.state(self._game)

    def render(self) -> Any:
        if self.render_mode == "rgb_array":
            from pacpursuit.pictures.picture import picture

            cast = Cast.of(self._game)
            cast = cast._replace(ghosts="learners") if self._pursuers else cast
            return np.array(picture(Scene(cast, self._past[-1], tuple(self._past))))
        text = as_text(self._game)
        if self.render_mode == "human":
            print(text)
        return text if self.render_mode == "ansi" else None

    def _observe(self, info: dict[str, Any]) -> tuple[ByAgent, ByAgent]:
        """Each agent's observation and info."""
        self._past.append(frame := self._game.undecided)
        seen = self._views.of_pursuers(frame) if self._pursuers else []
        if self.agents[-1] == EVADER:
            seen.append(self._views.of_evader(self._game))
        found: ByAgent = {}
        infos: ByAgent = {}
        for at, agent in enumerate(self.agents):
            found[agent], infos[agent] = seen[at], info.copy()
            if self._flat:
                found[agent] = seen[at]["observation"]
                infos[agent]["action_mask"] = seen[at]["action_mask"]
        return found, infos

    def _action(self, actions: ByAgent, agent: str) -> int:
        try:
            if 0 <= (action := operator.index(actions[agent])) < self._counts[agent]:
                return action
        except (KeyError, TypeError):
            pass
        raise InputError(f"{agent} needs an action from 0 to {self._counts[agent] - 1}")
