"""Finds and changes every time in a problem by its field's tag, so that no list of fields can fall behind."""

from collections.abc import Callable
from functools import cache
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin, get_type_hints

from msgspec import Struct
from msgspec.structs import replace

from core.model.shop import Rules, ShopProblem
from core.model.time import DAY

S = TypeVar("S", bound=Struct)
Tags = tuple[str, ...]
Collect = Callable[[Any, list[int]], None]

MOMENTS: Tags = ("moment", "limit")
LENGTHS: Tags = ("duration",)


def times_in(data: Struct, tags: Tags) -> list[int]:
    found: list[int] = []
    if _has(type(data), tags):
        _collector(type(data), tags)(data, found)
    return found


def last_event(problem: ShopProblem) -> int:
    """The moment after which all weeks are alike. Deadlines do not count, since they only end plans."""
    jobs = tuple(job if job.deadline is None else replace(job, deadline=None) for job in problem.jobs)
    moments = [0, *times_in(replace(problem, jobs=jobs, rules=Rules()), MOMENTS)]
    moments += [material.lead_time or 0 for material in problem.materials]
    if problem.start is not None:
        first_day = problem.start.date()
        moments += [((day - first_day).days + 2) * DAY for each in problem.calendars for day in each.closed]
    return max(moments)


def shifted(data: S, seconds: int) -> S:
    """A copy in which every moment is that much later."""
    return _shifted(type(data), data, seconds)


@cache
def _parts(hint: Any) -> tuple[tuple[str, Any], ...]:
    """The hints within a hint, with their names where they are fields."""
    if isinstance(hint, type) and issubclass(hint, Struct):
        hints = get_type_hints(hint, include_extras=True)
        return tuple((name, hints[name]) for name in hint.__struct_fields__)
    is_container = get_origin(hint) in (tuple, dict, Union, UnionType)
    return tuple(("", each) for each in get_args(hint)) if is_container else ()


@cache
def _has(hint: Any, tags: Tags) -> bool:
    if get_origin(hint) is Annotated:
        return get_args(hint)[1] in tags
    return any(_has(part, tags) for _, part in _parts(hint))


@cache
def _tagged_parts(hint: Any, tags: Tags) -> list[tuple[str, Any]]:
    return [(name, part) for name, part in _parts(hint) if _has(part, tags)]


@cache
def _collector(hint: Any, tags: Tags) -> Collect:
    origin, parts = get_origin(hint), _tagged_parts(hint, tags)
    if origin is Annotated:
        return lambda value, found: found.append(value)
    inner = [(name, _collector(part, tags)) for name, part in parts]
    if origin in (Union, UnionType):
        return inner[0][1]
    if origin is tuple and get_origin(parts[0][1]) is Annotated:
        return lambda values, found: found.extend(values)  # Matrices have millions of these.

    if origin is tuple and get_origin(parts[0][1]) in (Union, UnionType):  # A matrix's row may have gaps.
        return lambda values, found: found.extend([each for each in values if each is not None])

    def collect_items(values: Any, found: list[int]) -> None:
        for item in values.values() if origin is dict else values:
            inner[0][1](item, found)

    def collect_fields(value: Any, found: list[int]) -> None:
        for name, collect in inner:
            if item := getattr(value, name):
                collect(item, found)

    return collect_fields if origin is None else collect_items


def _shifted(hint: Any, value: Any, seconds: int) -> Any:
    origin, parts = get_origin(hint), _tagged_parts(hint, MOMENTS)
    if value is None or not _has(hint, MOMENTS):
        return value
    if origin is Annotated:
        return value + seconds
    if origin is None:
        return replace(value, **{name: _shifted(of, getattr(value, name), seconds) for name, of in parts})
    inner = parts[0][1]
    if origin is dict:
        return {key: _shifted(inner, item, seconds) for key, item in value.items()}
    if origin is tuple:
        return tuple(_shifted(inner, item, seconds) for item in value)
    return _shifted(inner, value, seconds)
