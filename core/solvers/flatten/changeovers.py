"""Family tables and attribute rules, merged into one matrix for each set of machines that share them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.language import format_number, tr
from core.model import AttributeChangeover, InputError, Issue, Machine, ShopProblem, Step
from core.model.arrays import Flags, Ints
from core.model.limits import MAX_CHANGEOVER_CELLS
from core.model.routing import MachineState
from core.solvers.flatten.columns import ints
from core.solvers.instance import NONE

_FORBIDDEN = 1 << 60  # While matrices are merged. It outlasts any sum of real times.


class Changeovers(NamedTuple):
    """In seconds. See `Operations` and `Machines`."""

    family: Ints
    table: Ints
    changeover: Ints
    initial: Ints
    forbidden: Flags
    forbidden_first: Flags


class _Cover(NamedTuple):
    """The tables and rules that apply to a machine, by their positions."""

    tables: tuple[int, ...]
    rules: tuple[int, ...]
    is_longest: bool


def changeover_arrays(problem: ShopProblem, steps: Sequence[Step]) -> Changeovers:
    family, kinds = _kinds(problem, steps)
    merger = _Merger(problem, kinds)
    covers = [merger.cover(machine) for machine in problem.machines]
    distinct = {cover: index for index, cover in enumerate(dict.fromkeys(covers))}
    if len(distinct) * len(kinds) ** 2 > MAX_CHANGEOVER_CELLS:
        message = tr(
            "Together the changeover tables need more than the limit of {most} cells.",
            most=format_number(MAX_CHANGEOVER_CELLS),
        )
        raise InputError(
            Issue(tr("Changeovers"), message, tr("Group orders into fewer families and attribute values."))
        )
    changeover = np.zeros((len(distinct), len(kinds), len(kinds)), dtype=np.int64)
    for cover, index in distinct.items():
        changeover[index] = merger.matrix(cover, kinds)
    firsts = zip(covers, map(problem.first_states, problem.machines), strict=True)
    initial = ints(merger.matrix(cover, states).max(axis=0) for cover, states in firsts)
    forbidden, forbidden_first = changeover == _FORBIDDEN, initial == _FORBIDDEN
    changeover[forbidden] = initial[forbidden_first] = 0
    table = ints(distinct[cover] for cover in covers)
    return Changeovers(family, table, changeover, initial, forbidden, forbidden_first)


def _times(matrix: Sequence[Sequence[int | None]]) -> Ints:
    return ints(
        [_FORBIDDEN if time is None else time for time in row] if None in row else row for row in matrix
    )


def _kinds(problem: ShopProblem, steps: Sequence[Step]) -> tuple[Ints, list[MachineState]]:
    """Each step's kind, and the kinds. Steps that no table or rule tells apart are of one kind.

    The last kind is for the steps that no table or rule mentions.
    """
    listed = {family for table in problem.changeovers for family in table.families}
    names = list(dict.fromkeys(rule.attribute for rule in problem.attribute_changeovers))
    unread = ("", *(None for _ in names))
    states = {id(step.state): step.state for step in steps}  # Orders for one product share theirs.
    key_of = {
        number: (state.family if state.family in listed else "", *map(state.attributes.get, names))
        for number, state in states.items()
    }
    keys = [key_of[id(step.state)] for step in steps]
    numbers = {
        key: index for index, key in enumerate(dict.fromkeys([*(k for k in keys if k != unread), unread]))
    }
    kinds = [
        MachineState(
            str(family), "", {n: value for n, value in zip(names, values, strict=True) if value is not None}
        )
        for family, *values in numbers
    ]
    return ints(numbers[key] for key in keys), kinds


class _Merger:
    def __init__(self, problem: ShopProblem, kinds: list[MachineState]) -> None:
        self._tables, self._rules, self._kinds = problem.changeovers, problem.attribute_changeovers, kinds
        self._table_machines = [None if t.machines is None else set(t.machines) for t in self._tables]
        self._rule_machines = [None if r.machines is None else set(r.machines) for r in self._rules]
        # The first changeovers are one more row, which is that of the family None.
        self._matrices = [_times([*t.matrix, t.initial or [0] * len(t.families)]) for t in self._tables]
        self._positions = [{name: at for at, name in enumerate((*t.families, None))} for t in self._tables]
        self._columns = [ints(each.get(kind.family, NONE) for kind in kinds) for each in self._positions]

    def cover(self, machine: Machine) -> _Cover:
        def covering(machine_sets: list[set[str] | None]) -> tuple[int, ...]:
            found = (index for index, on in enumerate(machine_sets) if on is None or machine.id in on)
            return () if machine.unlimited else tuple(found)

        rules = covering(self._rule_machines)
        return _Cover(
            covering(self._table_machines), rules, bool(rules) and machine.changeover_parts == "longest"
        )

    def matrix(self, cover: _Cover, befores: Sequence[MachineState]) -> Ints:
        """The merged changeovers from each of these states to each kind, as [before, kind]."""
        merged = np.zeros((len(befores), len(self._kinds)), dtype=np.int64)
        for index in reversed(cover.tables):  # Laid down last to first, so that the first one wins.
            rows, columns = (
                ints(self._positions[index].get(b.family, NONE) for b in befores),
                self._columns[index],
            )
            known_rows, known_columns = np.flatnonzero(rows != NONE), np.flatnonzero(columns != NONE)
            part = self._matrices[index][np.ix_(rows[known_rows], columns[known_columns])]
            merged[np.ix_(known_rows, known_columns)] = part
        for index in cover.rules:
            part = _by_attribute(self._rules[index], befores, self._kinds)
            merged = np.maximum(merged, part) if cover.is_longest else np.minimum(merged + part, _FORBIDDEN)
        return merged


def _by_attribute(
    rule: AttributeChangeover, befores: Sequence[MachineState], afters: list[MachineState]
) -> Ints:
    olds, news = ([state.attributes.get(rule.attribute) for state in states] for states in (befores, afters))
    values = list(rule.values or dict.fromkeys(value for value in (*olds, *news) if value is not None))
    position = {value: at for at, value in enumerate(values)}
    # The last row and column are for a value that is absent or not listed.
    times = np.zeros((len(values) + 1, len(values) + 1), dtype=np.int64)
    if rule.values:
        times[:-1, :-1] = _times(rule.matrix)
    elif rule.time is not None:
        times[:-1, :-1] = rule.time * (1 - np.eye(len(values), dtype=np.int64))
    else:
        rise = np.array(values, dtype=float) - np.array(values, dtype=float)[:, None]
        times[:-1, :-1] = np.where(rise > 0, rule.up or 0, np.where(rise < 0, rule.down or 0, 0))
    rows, columns = (
        ints(NONE if v is None else position.get(v, NONE) for v in each) for each in (olds, news)
    )
    part = times[np.ix_(rows, columns)]
    is_unset = [old is None and state.operation is None for old, state in zip(olds, befores, strict=True)]
    part[is_unset] = np.where(columns == NONE, 0, rule.initial)
    return part
