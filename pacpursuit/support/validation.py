"""Frozen, validated records, and errors in our own words."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from pacpursuit.support import InputError, plain, quoted, unknown

KeyPath = tuple[str | int, ...]
Locate = Callable[[KeyPath], str]

Reason = tuple[bool, str, str]  # whether it holds, the options that it makes idle, and its words

Chance = Annotated[float, Field(ge=0, le=1)]
Weight = Annotated[float, Field(ge=1e-12, le=1e12)]
Text = Annotated[str, Field(max_length=5000), AfterValidator(plain)]
Name = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(plain)]


_PROBLEMS = {  # in our words, by pydantic's names for them
    "value_error": "{error}",
    "string_too_short": "a name is empty; give it one",
    "missing": "is missing",
    **dict.fromkeys(("model_type", "dict_type"), "should hold `key: value` pairs"),
    **dict.fromkeys(("tuple_type", "list_type"), "should be a list"),
    "too_long": "has too many items; the limit is {max_length:,}",
    "too_short": "needs at least {min_length} item(s)",
}


class Model(BaseModel):
    """A record that refuses unknown keys and NaN."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


M = TypeVar("M", bound=Model)


def one_of(kind: str, names: Iterable[str]) -> BeforeValidator:
    """Takes one of these names, in any letter case."""

    def check(value: object) -> str:
        name = str(value).strip().lower() if isinstance(value, str) else "a list"
        if name not in names:
            raise ValueError(unknown(kind, name, names))
        return name

    return BeforeValidator(check)


def dotted(path: KeyPath) -> str:
    """`("hypotheses", 0, "drift")` as `hypotheses[0].drift`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{plain(step)[:40]}" for step in path)
    return "".join(steps).lstrip(".")


def within(place: str) -> Locate:
    """Name a key by its path inside one place, such as a line or a flag."""
    return lambda path: f"{place}: {dotted(path)}" if path else place


@contextmanager
def blaming(locate: Locate, *path: str | int) -> Iterator[None]:
    """Give a ValueError the file and place that it came from."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{locate(path)}: {error}") from None


def validate(model: type[M], data: object, locate: Locate) -> M:
    """Build a record, or raise an `InputError` that names the first thing wrong."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        problems = error.errors(include_url=False)
        # A misspelt key also shows up as a missing one; the misspelling is the cause.
        problem = min(problems, key=lambda found: found["type"] != "extra_forbidden")
        path = tuple(step for step in problem["loc"] if step != "[key]")
        raise InputError(f"{locate(path)}: {_explain(model, problem)}") from None


def _explain(model: type[Model], problem: Mapping[str, Any]) -> str:
    kind, path = problem["type"], problem["loc"]
    if kind == "extra_forbidden":
        return unknown("key", path[-1], _model_at(model, path[:-1]).model_fields)
    if kind in _PROBLEMS:
        return _PROBLEMS[kind].format_map(problem.get("ctx", {}))
    message = problem["msg"].removeprefix("Input ").split(", unable to parse")[0]
    return f"{message}, not {quoted(problem['input'])}"


def _model_at(model: type[Model], path: KeyPath) -> type[Model]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = _model_in(model.model_fields[step].annotation) or model
    return model


def _model_in(annotation: object) -> type[Model] | None:
    if inner := next(filter(None, map(_model_in, get_args(annotation))), None):
        return inner
    return annotation if isinstance(annotation, type) and issubclass(annotation, Model) else None


def idle_notes(prefix: str, given: Iterable[str], reasons: Iterable[Reason]) -> Iterator[str]:
    """A note for each given option that has no effect, with the first reason why."""
    holding = [(keys.split(), why) for holds, keys, why in reasons if holds]
    for key in given:
        if why := next((why for keys, why in holding if key in keys), None):
            yield f"{prefix}`{key}` has no effect {why}"
