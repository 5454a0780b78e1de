"""Every number in the rules. The defaults are the grid's."""

from typing import Annotated, Literal

from pydantic import Field

from pacpursuit.support import limits
from pacpursuit.support.validation import Chance, Model

RulesName = Literal["grid", "paper", "arcade"]
Distance = Annotated[int, Field(ge=0, le=limits.RADIUS)]
Ticks = Annotated[int, Field(ge=0, le=limits.TICKS)]
Points = Annotated[int, Field(ge=0, le=1_000_000)]


class RuleNumbers(Model):
    """docs/scenarios.md explains each setting."""

    capture_range: Distance = 1
    swap_captures: bool = True
    vision: Distance = 2
    max_ticks: int = Field(default=1000, ge=1, le=limits.TICKS)
    tip_rate: float = Field(default=0.3, ge=0, le=100)
    tip_delay: Ticks = 0
    tip_truth: Chance = 1.0
    ghost_speed: Chance = 1.0
    frightened_speed: Chance = 0.5
    pellet_ticks: Ticks = 30
    release_ticks: Ticks = 0
    revive_ticks: Ticks = 0
    walk_home: bool = False
    dot_points: Points = 10
    pellet_points: Points = 50
    ghost_points: Points = 200
    most_ghost_points: Points = 200
    fruit_points: Points = 0
    fruit_ticks: Ticks = 0
    trick_points: Points = 0
    most_chain: int = Field(default=1, ge=1, le=99)
    habit_points: Points = 0
    decoys: int = Field(default=0, ge=0, le=99)
    extra_life: Points = 0
    lives: int = Field(default=1, ge=1, le=99)
    levels: int = Field(default=1, ge=1, le=limits.LEVELS)
    level_speed_gain: Chance = 0.0
    level_time_factor: Chance = 1.0
    scan_range: Distance | None = None
    dash_notice: Chance | None = None
    notice: Chance = 1.0


class Rules(RuleNumbers):
    name: RulesName = "grid"

    @property
    def has_actions(self) -> bool:
        """Whether ghosts may do more than step or stay."""
        return self.scan_range is not None or self.dash_notice is not None

    @property
    def has_rolls(self) -> bool:
        return self.notice < 1 or self.dash_notice not in (None, 1)
