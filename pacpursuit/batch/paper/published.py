"""The experiments and figures of Li, Meyer, Laber and Brigantic (2018), as they print them."""

from typing import Any, NamedTuple

TABLES = ("summary", "vision", "pacman", "truncation")


class Experiment(NamedTuple):
    table: str
    label: str
    scenario: str
    settings: dict[str, Any]
    literal: str  # our version of the paper's method
    games: int
    c1: float | None = None
    t: float | None = None  # on the paper's scale, which we infer to be moves plus one
    t_se: float | None = None
    c2: float | None = None
    score: float | None = None
    score_se: float | None = None

    @property
    def setting(self) -> tuple[object, ...]:
        """What a team faces in it."""
        return self.table, self.scenario, self.settings


def _summary(
    label: str, size: int, prior: tuple[str, str], method: str | int, *figures: float
) -> Experiment:
    settings = {"prior_goals": prior[0], "prior_drifts": prior[1]}
    literal = method if isinstance(method, str) else f"tts-paper:lookahead={method}"
    games = 100 if size == 10 else 50
    return Experiment("summary", label, f"grid-{size}", settings, literal, games, *figures)


def _vision(vision: int, c1: float, t: float) -> Experiment:
    settings, literal = {"prior_drifts": "0.75", "vision": vision}, "tts-paper:lookahead=1"
    return Experiment("vision", f"v={vision}", "grid-10", settings, literal, 100, c1, t)


def _pacman(label: str, literal: str, t: float, t_se: float, *score: float) -> Experiment:
    figures = None, t, t_se, None, *score
    return Experiment("pacman", label, "classic", {"rules": "paper"}, literal, 50, *figures)


_KNOWN_10, _TWO_GOALS_10 = ("7", "0.75"), ("7,70", "0.25,0.75")
_KNOWN_20, _TWO_GOALS_20 = ("14", "0.75"), ("14,140", "0.25,0.75")
_FIGURE = {"left": {}, "right": {"prior_drifts": "0.75", "vision": 0}}
TRUNCATIONS = (0.0, 0.5, 0.7, 0.9, 1.0)  # the paper's text does not list the values that it drew

EXPERIMENTS = (
    _summary("A", 10, _TWO_GOALS_10, "chase", 0.72, 11.08, 0.17),
    _summary("B", 10, _KNOWN_10, "minimax-q", 0.43, 12.28, 0.26),
    _summary("1", 10, _KNOWN_10, 2, 1.0, 10.24, 0.11, 0.95),
    _summary("2", 10, _TWO_GOALS_10, 0, 0.81, 11.21, 0.19, 0.57),
    _summary("3", 10, _TWO_GOALS_10, 1, 0.89, 10.71, 0.17, 0.78),
    _summary("4", 10, _TWO_GOALS_10, 2, 0.95, 10.66, 0.14, 0.84),
    _summary("5", 10, ("8,80", "0.2,0.5"), 2, 0.89, 10.73, 0.17, 0.78),
    _summary("6", 20, _KNOWN_20, 2, 1.0, 21.60, 0.25, 0.88),
    _summary("7", 20, _TWO_GOALS_20, 0, 0.84, 24.30, 0.44, 0.46),
    _summary("8", 20, _TWO_GOALS_20, 1, 0.90, 23.22, 0.38, 0.52),
    _summary("9", 20, _TWO_GOALS_20, 2, 0.92, 23.21, 0.48, 0.58),
    _summary("10", 20, ("12,120", "0.5,0.9"), 2, 0.84, 24.23, 0.47, 0.50),
    _vision(1, 0.71, 11.76),
    _vision(2, 0.90, 10.84),
    _pacman("TTS", "tts-paper:lookahead=0", 127, 8, 874, 57),
    _pacman("benchmark", "chase", 131, 10, 900, 59),
    *(
        Experiment("truncation", side, "grid-10", settings, f"tts-paper:lookahead=0:d={d:g}", 500)
        for side, settings in _FIGURE.items()
        for d in TRUNCATIONS
    ),
)
