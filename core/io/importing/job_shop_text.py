"""The research formats for job shops (OR-Library, Taillard) and flexible job shops (.fjs)."""

import re
from collections.abc import Callable
from typing import NamedTuple

from core.language import format_number, tr, tr_as, tr_count
from core.model import InputError, Issue, Job, Machine, Operation, Option, ShopProblem
from core.model.limits import MAX_MACHINES
from core.model.time import SECONDS_PER, TimeUnit

_NUMBERS = re.compile(r"\s*(?:[-+]?[0-9]{1,15}(?:\.[0-9]*)?(?:\s+|$))+")
_Step = list[tuple[float, float]]  # The machine number and time of each option.


class _Line(NamedTuple):
    number: int
    values: list[float]


def is_job_shop_text(text: str) -> bool:
    """Whether, after a few lines of comment, there are only numbers, the first two of them counts."""
    rows = [
        row for row in text[:20_000].splitlines()[:200] if row.strip() and not row.lstrip().startswith("#")
    ]
    numeric = [bool(_NUMBERS.fullmatch(row)) for row in rows]
    if numeric.count(True) < 2 or numeric.index(True) > 8:
        return False
    first = numeric.index(True)
    if first and "\t" in rows[first] and len(rows[first - 1].split("\t")) == len(rows[first].split("\t")):
        return False  # A header above a table of numbers.
    return len(rows[first].split()) in (2, 3, 6) and numeric[first:].count(False) <= 3


def read_job_shop_text(text: str, name: str, is_flexible: bool, unit: TimeUnit) -> ShopProblem:
    """The numbers stay as they are, called `unit`s. `is_flexible` says which format to try first."""
    lines = [
        _Line(number, [float(word) for word in row.split()])
        for number, row in enumerate((row.partition("#")[0] for row in text.splitlines()), 1)
        if _NUMBERS.fullmatch(row)
    ]
    if not lines or len(lines[0].values) < 2:
        raise _fault(None, tr("It does not begin with the numbers of jobs and machines."))
    head, *body = lines
    job_count, machine_count = _count(head, head.values[0]), _count(head, head.values[1])
    if machine_count > MAX_MACHINES:
        raise _fault(
            head,
            tr(
                "It has {number} machines; the limit is {limit}.",
                number=format_number(machine_count),
                limit=format_number(MAX_MACHINES),
            ),
        )
    if len(head.values) == 6 or re.search(r"(?im)^\s*machines\s*$", text):
        return _problem(name, unit, _taillard(body, job_count), machine_count)
    is_flexible = is_flexible or len(head.values) == 3
    first, second = (_flexible, _classic) if is_flexible else (_classic, _flexible)
    try:
        return _problem(name, unit, first(body, job_count), machine_count)
    except InputError as error:
        return _other_format(lambda: _problem(name, unit, second(body, job_count), machine_count), error)


def _other_format(read: Callable[[], ShopProblem], first_error: InputError) -> ShopProblem:
    try:
        return read()
    except InputError:
        raise first_error from None


def _classic(lines: list[_Line], job_count: int) -> list[tuple[_Line, list[_Step]]]:
    _expect_lines(lines, job_count)
    routes = []
    for line in lines:
        values = line.values[:-2] if line.values[-2:] == [-1, -1] else line.values
        if len(values) % 2:
            raise _fault(line, tr("Its numbers are not pairs of a machine and a time."))
        routes.append((line, [[pair] for pair in zip(values[::2], values[1::2], strict=True)]))
    return routes


def _taillard(lines: list[_Line], job_count: int) -> list[tuple[_Line, list[_Step]]]:
    _expect_lines(lines, 2 * job_count)
    routes = []
    for times, machines in zip(lines[:job_count], lines[job_count:], strict=True):
        if len(times.values) != len(machines.values):
            raise _fault(
                machines, tr("It must have one machine for each time in line {number}.", number=times.number)
            )
        routes.append((machines, [[pair] for pair in zip(machines.values, times.values, strict=True)]))
    return routes


def _flexible(lines: list[_Line], job_count: int) -> list[tuple[_Line, list[_Step]]]:
    """A job may run over several lines, so the numbers are read as one stream."""
    stream = [(line, value) for line in reversed(lines) for value in reversed(line.values)]

    def take() -> tuple[_Line, float]:
        if not stream:
            raise _fault(
                lines[-1] if lines else None,
                tr_count(
                    "The file ends before its job does.",
                    "The file ends before its {count} jobs do.",
                    job_count,
                ),
            )
        return stream.pop()

    routes = []
    for _ in range(job_count):
        line, steps = take()
        route = [[(take()[1], take()[1]) for _ in range(_count(*take()))] for _ in range(_count(line, steps))]
        routes.append((line, route))
    if stream:
        raise _fault(
            stream[-1][0],
            tr_count(
                "There are numbers left after the only job.",
                "There are numbers left after the last of the {count} jobs.",
                job_count,
            ),
        )
    return routes


def _problem(
    name: str, unit: TimeUnit, routes: list[tuple[_Line, list[_Step]]], machine_count: int
) -> ShopProblem:
    first = 0 if any(machine == 0 for _, route in routes for step in route for machine, _ in step) else 1
    names = {float(number): f"M{number}" for number in range(first, first + machine_count)}
    jobs = []
    for index, (line, route) in enumerate(routes, 1):
        for machine, time in (pair for step in route for pair in step):
            if machine not in names:
                raise _fault(
                    line,
                    tr(
                        "Machine {machine} is not one of the {number} in the first line.",
                        machine=format_number(machine, "g"),
                        number=machine_count,
                    ),
                )
            if time < 0:
                raise _fault(line, tr("The time {time} is negative.", time=format_number(time, "g")))
        operations = tuple(
            Operation(str(position), tuple(Option(names[on], time * SECONDS_PER[unit]) for on, time in step))
            for position, step in enumerate(route, 1)
            if all(time for _, time in step)  # Some published instances hold steps that take no time.
        )
        jobs.append(Job(f"J{index}", operations))
    machines = tuple(Machine(machine) for machine in names.values())
    objective = ({"makespan": 1.0},)
    return ShopProblem(name=name, time_unit=unit, machines=machines, jobs=tuple(jobs), objective=objective)


def _count(line: _Line, value: float) -> int:
    if value < 1 or not value.is_integer():
        raise _fault(
            line, tr("{value} stands where a count of 1 or more belongs.", value=format_number(value, "g"))
        )
    return int(value)


def _expect_lines(lines: list[_Line], count: int) -> None:
    if len(lines) != count:
        raise _fault(
            None,
            tr_count(
                "Its first line calls for {count} more line of numbers, but it has {found}.",
                "Its first line calls for {count} more lines of numbers, but it has {found}.",
                count,
                found=len(lines),
            ),
        )


def _fault(line: _Line | None, message: str) -> InputError:
    place = tr_as("of a text file", "Line {number}", number=line.number) if line else tr("The file")
    return InputError(Issue(place, message, tr("Check it against the job-shop or .fjs format.")))
