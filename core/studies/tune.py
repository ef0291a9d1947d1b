"""Runs an L27 study of a method's parameters."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from core.language import marked
from core.model import InputError, Issue, Problem, validate
from core.solvers.method import Method
from core.solvers.registry import METHODS, find_method
from core.solvers.settings import ParameterValue, Stop
from core.studies.effort import Effort, require_count
from core.studies.generators.generator import Values
from core.studies.taguchi import LEVELS, MOST_FACTORS, ROWS
from core.studies.trials import Pool, Trial, sign_of
from core.studies.tuning import CHECK_SEEDS, Factor, Tuning

MOST_REPEATS = 100
NOTHING_TO_TUNE = marked(
    "No method with parameters fits this problem. The automatic method needs no tuning, "
    "and each of the papers' methods fits only its own template."
)

Levels = Mapping[str, Sequence[ParameterValue]]


class TuneTask(NamedTuple):
    problem: Problem
    method: str
    levels: Levels  # The parameters to study, with three values each.
    fixed: Values
    repeats: int = 3
    effort: Effort = Effort()


def usual_levels(method: Method) -> dict[str, Sequence[ParameterValue]]:
    fields = dataclasses.fields(method.parameters)
    return {field.name: field.metadata["levels"] for field in fields if field.metadata["levels"]}


def tunable_methods(problem: Problem) -> list[Method]:
    return [method for method in METHODS.values() if usual_levels(method) and not method.lacks(problem)]


def tune(task: TuneTask, stop: Stop | None = None) -> Iterator[Tuning]:
    """The study so far: before any run, and after each. Raises `InputError` before the first."""
    tuning = _begin(task)
    yield tuning

    def trial(parameters: Values, number: int) -> Trial:
        # The analysis of variance needs independent runs, so no two share a seed.
        return Trial(
            task.problem, task.effort.on_one_core(task.method, parameters, task.effort.seed + number)
        )

    runs = ROWS * task.repeats
    with Pool(task.effort.cores, stop) as pool:
        for number, outcome in pool.run([trial(tuning.settings_of(n % ROWS), n) for n in range(runs)]):
            tuning = dataclasses.replace(tuning, outcomes=tuning.outcomes | {number: outcome})
            yield tuning
        if tuning.recommended is None:
            return
        checks = [
            trial(each, runs + n) for n in range(CHECK_SEEDS) for each in (tuning.recommended, task.fixed)
        ]
        for number, outcome in pool.run(checks):
            tuning = dataclasses.replace(tuning, checks=tuning.checks | {number: outcome})
            yield tuning


def _begin(task: TuneTask) -> Tuning:
    method = find_method(task.method)
    task.effort.check()
    validate(task.problem)
    if not dataclasses.fields(method.parameters):
        suited = ", ".join(each.name for each in tunable_methods(task.problem))
        remedy = f"For this problem, choose from: {suited}." if suited else NOTHING_TO_TUNE
        raise InputError(Issue(f"Method '{method.name}'", "It has no parameters to tune.", remedy))
    method.require_fit(task.problem)
    require_count("repeats", task.repeats, 1, MOST_REPEATS)
    require_count("parameters to study", len(task.levels), 1, MOST_FACTORS)
    given = method.parameters_from(task.fixed)
    fixed = {name: getattr(given, name) for name in task.fixed if name not in task.levels}
    factors = tuple(_factor(method, name, values) for name, values in task.levels.items())
    return Tuning(method.name, factors, fixed, sign_of(task.problem), task.repeats)


def _factor(method: Method, name: str, values: Sequence[ParameterValue]) -> Factor:
    levels = sorted({getattr(method.parameters_from({name: value}), name) for value in values})
    if not len(levels) == len(values) == LEVELS:
        place = f"Method '{method.name}', parameter '{name}'"
        given = ", ".join(map(str, values))
        raise InputError(Issue(place, f"It cannot be studied at '{given}'.", "Enter three different values."))
    field = next(field for field in dataclasses.fields(method.parameters) if field.name == name)
    return Factor(name, field.metadata["label"], tuple(levels), getattr(method.parameters, name))
