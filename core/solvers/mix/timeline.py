"""Makes the quantity model exact for a small mix: each line takes one path through time, unit by unit."""

import heapq
from collections import defaultdict
from typing import NamedTuple

from core.solvers.mix.economics import Economics, Plan, Runs, merged
from core.solvers.mix.quantities import QuantityModel

MOST_ARCS = 12_000
READY = -1  # In place of the last option, on a line that has just begun or changed over.


class State(NamedTuple):
    hour: float
    last: int


class Arc(NamedTuple):
    """One unit of the option `to.last`, or a changeover if that is READY."""

    origin: State
    to: State


def line_arcs(economics: Economics) -> list[list[Arc]] | None:
    """The arcs of each line, or None if there are too many."""
    arcs: list[list[Arc]] = []
    for line in range(len(economics.on_line)):
        arcs.append(_arcs(economics, line, MOST_ARCS - sum(map(len, arcs))))
        if sum(map(len, arcs)) > MOST_ARCS:
            return None
    return arcs


class Timeline:
    def __init__(self, model: QuantityModel, arcs: list[list[Arc]]) -> None:
        self._model = model
        self._is_taken = [{arc: model.solver.BoolVar("") for arc in each} for each in arcs]
        for line in range(len(arcs)):
            self._one_path(line)
            self._totals(line)

    def plan(self) -> Plan:
        """The plan of the model's last solve."""
        return tuple(map(self._runs, range(len(self._is_taken))))

    def _runs(self, line: int) -> Runs:
        path = sorted(
            arc.to for arc, is_taken in self._is_taken[line].items() if is_taken.solution_value() > 0.5
        )
        return merged([(state.last, 1) for state in path if state.last != READY])

    def _one_path(self, line: int) -> None:
        flows = defaultdict(list)
        for arc, is_taken in self._is_taken[line].items():
            flows[arc.origin].append((-1, is_taken))
            flows[arc.to].append((1, is_taken))
        for state, terms in flows.items():
            self._model.require(-1 if state == State(0, READY) else 0, terms)

    def _totals(self, line: int) -> None:
        model, ways_to = self._model, defaultdict(list)
        for arc, is_taken in self._is_taken[line].items():
            ways_to[arc.to.last].append((arc.to.hour, is_taken))
        model.require(0, [(1, model.changes[line]), *((-1, each) for _, each in ways_to[READY])])
        for index in model.economics.on_line[line]:
            loss_at = model.economics.options[index].loss_at
            model.require(0, [(1, model.units[index]), *((-1, each) for _, each in ways_to[index])], most=0)
            model.require(
                0, [(1, model.loss[index]), *((-loss_at(hour), each) for hour, each in ways_to[index])]
            )


def _arcs(economics: Economics, line: int, most: int) -> list[Arc]:
    """The arcs of one line. It gives up once there are more than `most`."""
    indices, changeover = economics.on_line[line], economics.changeovers[line].hours
    until = _most_hours(economics, line) * (1 + 1e-9)
    arcs: list[Arc] = []
    waiting, seen = [State(0, READY)], set()
    while waiting and len(arcs) <= most:
        state = heapq.heappop(waiting)
        steps = [
            (economics.options[i].duration, i) for i in (indices if state.last == READY else [state.last])
        ]
        if state.last != READY:
            steps.append((changeover, READY))
        for hours, last in steps:
            to = State(float(f"{state.hour + hours:.13g}"), last)
            if to.hour <= until:
                arcs.append(Arc(state, to))
                if to not in seen:
                    seen.add(to)
                    heapq.heappush(waiting, to)
    return arcs


def _most_hours(economics: Economics, line: int) -> float:
    """The longest that the line can run, even with a changeover before every unit."""
    options = [economics.options[index] for index in economics.on_line[line]]
    changeover = economics.changeovers[line].hours
    limits = [sum(option.most * (option.duration + changeover) for option in options)]
    for kind, budget in enumerate(economics.budget):
        if options and all(option.use[kind] for option in options):
            limits.append(budget * max((o.duration + changeover) / o.use[kind] for o in options))
    return min(*limits, economics.budget.labour)
