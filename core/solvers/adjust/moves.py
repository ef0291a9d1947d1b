"""Moving operations of a plan, so that what is in their way moves later. `repair` then makes the rest fit."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from core.evaluate import check, checked_result
from core.evaluate.settled import settled_under
from core.evaluate.visit import Floor
from core.language import joined, marked, tr
from core.model import Pin, Result, ShopProblem, ShopSchedule, StepKey
from core.model.routing import performed_leaders
from core.model.time import moment_text
from core.solvers.adjust.effects import count_moved
from core.solvers.adjust.outcome import Adjusted, Refused, Wish
from core.solvers.adjust.pins import with_pins
from core.solvers.adjust.queues import requeued
from core.solvers.adjust.retimer import Drop, Retimer
from core.solvers.flatten import flatten
from core.solvers.instance import Instance
from core.solvers.remaining.problem import Remaining

MOST_MACHINES_NAMED = 6
_SETTLED_REASONS = {
    "done": marked("It is already done."),
    "running": marked("It is already running."),
    "frozen": marked("It lies in the frozen part of the plan."),
}


class StartLimit(NamedTuple):
    """An operation cannot start before this moment."""

    moment: int
    refusal: str  # A marked text that says why, with the placeholders {moment} and perhaps {name}.
    name: str = ""


def _latest(limits: Iterable[StartLimit]) -> StartLimit:
    return max(limits, key=lambda limit: limit.moment)


def _moved_pins(pins: dict[StepKey, Pin], schedule: ShopSchedule) -> dict[StepKey, Pin]:
    """The pins, each at the machine and start that its operation has in the schedule."""
    return {
        placed.key: Pin(pin.machine and placed.machine, None if pin.start is None else placed.start)
        for placed in schedule
        if (pin := pins.get(placed.key))
    }


class Adjuster:
    """The changes that can be made to one checked plan. Each gives a checked plan or raises `Refused`."""

    def __init__(self, problem: ShopProblem, result: Result, earlier: "Adjuster | None" = None) -> None:
        """What an `earlier` one has prepared for the same problem is used again."""
        self.problem, self.result = problem, result
        self._instance: Instance | None = (
            earlier._instance if earlier and earlier.problem is problem else None
        )
        self._retimers: dict[tuple[StepKey, ...], Retimer] = {}
        self._last_move: tuple[tuple[object, ...], Adjusted] | None = None
        self._settled = settled_under(problem, result.operations)
        self._remaining = Remaining(problem, self._settled) if problem.progress else None
        self._placed = {placed.key: placed for placed in result.operations}
        self._floor = Floor(problem, max((placed.end for placed in result.operations), default=0))

    def require_movable(self, key: StepKey) -> None:
        if key in self._settled.state:
            raise Refused(tr(_SETTLED_REASONS[self._settled.state[key]]))
        if key not in self._placed or not self.allowed_machines(key):
            raise Refused(tr("It is no longer among the orders."))

    def allowed_machines(self, key: StepKey) -> list[str]:
        step = self.problem.step_by_key.get(key)
        return [option.machine for option in step.operation.options] if step else []

    def batch_of(self, key: StepKey) -> list[StepKey]:
        """The operation, and any that share its batch."""
        placed = self._placed[key]
        machine = self.problem.machine_by_id.get(placed.machine)
        if machine is None or machine.batch_capacity is None:
            return [key]
        place, known = (placed.machine, placed.start), self.problem.step_by_key
        others = (each for each in self.result.operations if (each.machine, each.start) == place)
        return [key, *(each.key for each in others if each.key != key and each.key in known)]

    def earliest_start(self, key: StepKey, brings_leaders: bool = False) -> StartLimit:
        """The soonest that the operation can start, whatever the machine, and what holds it until then.

        Its order's earlier operations stay where they are, unless it `brings_leaders` forward.
        """
        step, progress = self.problem.step_by_key[key], self.problem.progress
        limits = [
            StartLimit(0, marked("It cannot start before the plan begins ({moment}).")),
            StartLimit(step.job.release, marked("It cannot start before the order is released ({moment}).")),
            StartLimit(step.not_before, marked("It cannot start before its own earliest start ({moment}).")),
        ]
        if progress is not None:
            limits.append(StartLimit(progress.now, marked("It cannot start before the present ({moment}).")))
        for earlier in step.job.after:
            ends = (
                self._placed[each.key].end
                for each in self.problem.steps[earlier]
                if self._is_placed(each.key)
            )
            refusal = marked("It cannot start before order '{name}' is complete ({moment}).")
            limits += [StartLimit(end, refusal, earlier) for end in ends]
        if brings_leaders:
            ready = self._retimer(self.batch_of(key)).soonest_ready(self._open_key(key))
            refusal = marked("It cannot start before the order's earlier operations can be over ({moment}).")
            return _latest([*limits, StartLimit(ready, refusal)])
        steps = self.problem.steps[step.job.id]
        for at in performed_leaders(steps, lambda at: self._is_placed(steps[at].key))[steps.index(step)]:
            leader, operation = self._floor.visit(self._placed[steps[at].key], steps[at]), steps[at].operation
            refusal = marked("It cannot start before operation '{name}' lets it ({moment}).")
            limits.append(StartLimit(leader.handover + operation.wait_after, refusal, operation.id))
        return _latest(limits)

    def require_possible(self, key: StepKey, machine: str, start: int | None, alone: bool = False) -> None:
        """Raise `Refused` if the move is plainly impossible. It is quick enough to ask during a drag.

        With no `start`, any time will do.
        """
        self.require_movable(key)
        for each in self._moving(key, alone):
            self._require_possible(each, machine, start)

    def _require_possible(self, key: StepKey, machine: str, start: int | None) -> None:
        self.require_movable(key)
        allowed = self.allowed_machines(key)
        if machine not in allowed:
            if len(allowed) > MOST_MACHINES_NAMED:
                text = marked(
                    "Operation '{operation}' cannot run on '{machine}', only on {machines} and others."
                )
            else:
                text = marked("Operation '{operation}' cannot run on '{machine}', only on {machines}.")
            names = joined(f"'{name}'" for name in allowed[:MOST_MACHINES_NAMED])
            raise Refused(tr(text, operation=key[1], machine=machine, machines=names))
        line = self._settled.line_for(self.problem.step_by_key[key])
        if line not in (None, self.problem.machine_by_id[machine].line_key):
            raise Refused(
                tr(
                    "It must stay on the line where its order has begun, and '{machine}' is not on it.",
                    machine=machine,
                )
            )
        if start is None:
            return
        refusal = marked("It cannot start before the begun or frozen work on '{name}' ends ({moment}).")
        free = StartLimit(self._settled.free[machine], refusal, machine)
        limit = _latest([self.earliest_start(key, brings_leaders=True), free])
        if start < limit.moment:
            when = moment_text(limit.moment, self.problem.time_unit, self.problem.start)
            raise Refused(tr(limit.refusal, name=limit.name, moment=when))

    def move(self, key: StepKey, machine: str, start: int, alone: bool = False) -> Adjusted:
        """Start the operation there, or as soon after as it can. What is in its way moves later.

        Dropped on the first half of another operation it goes before that one, else after it. Its batch goes
        with it, unless it moves `alone`. Dropped on a batch that has room for it, it joins that.
        """
        return self.move_all([Wish(key, machine, start, alone)])

    def move_all(self, wishes: Sequence[Wish]) -> Adjusted:
        """As `move`, for several at once. The other operations of their orders follow them."""
        if self._last_move is None or self._last_move[0] != tuple(wishes):  # A drop repeats its preview.
            for wish in wishes:
                self.require_possible(
                    wish.key, wish.machine, None if wish.takes_turn else wish.start, wish.alone
                )
            each_alone = [
                wish._replace(key=key) for wish in wishes for key in self._moving(wish.key, wish.alone)
            ]
            problem = requeued(self.problem, self._placed, self._settled.placed, each_alone)
            is_same = problem is self.problem
            adjuster = self if is_same else Adjuster(problem, replace(self.result, bound=None))
            self._last_move = tuple(wishes), adjuster._pushed(wishes)
        return self._last_move[1]

    def _pushed(self, wishes: Sequence[Wish]) -> Adjusted:
        drops: dict[frozenset[StepKey], Drop] = {}  # A batch moves once, however many of it are named.
        for key, machine, start, alone, _ in wishes:
            together = self._moving(key, alone)
            drops[frozenset(together)] = Drop(list(map(self._open_key, together)), machine, start)
        keys = list(dict.fromkeys(each for wish in wishes for each in self._moving(wish.key, wish.alone)))
        return self._first_valid(self._retimer(keys).after_move(list(drops.values())), keys)

    def hand_over(self, key: StepKey, person: str) -> Adjusted:
        """Give the operation, with its batch, to another person or tool. It waits until they are on duty."""
        keys, placed = self.batch_of(key), self._placed[key]
        for each in keys:
            self.require_movable(each)
        drop = Drop(list(map(self._open_key, keys)), placed.machine, placed.start)
        return self._first_valid(self._retimer(keys).after_move([drop], person), keys)

    def close_gaps(self) -> Adjusted:
        """Start everything as early as it can, on the same machines and in the same order."""
        if self._remaining and self._remaining.is_empty:
            raise Refused(tr("All the work has begun, or is frozen."))
        return self._first_valid(self._retimer([]).without_gaps(), [])

    def prepare(self, key: StepKey) -> None:
        """Do now the work that every move of this operation shares, so that the drop itself is quick."""
        self._retimer(self.batch_of(key))

    def _is_placed(self, key: StepKey) -> bool:
        return key in self._placed and self._placed[key].machine in self.problem.machine_by_id

    def _moving(self, key: StepKey, alone: bool) -> list[StepKey]:
        return [key] if alone else self.batch_of(key)

    def _open_key(self, key: StepKey) -> StepKey:
        return self._remaining.key_of(key) if self._remaining else key

    def _pins(self, keys: list[StepKey]) -> dict[StepKey, Pin]:
        return {key: pin for key in keys if (pin := self.problem.step_by_key[key].pin)}

    def _retimer(self, moving: list[StepKey]) -> Retimer:
        """A retimer for the plan without the pins of the operations that are being moved."""
        freed = tuple(self._pins(moving))
        if freed not in self._retimers:
            rest, plan = self._remaining, self.result.operations
            problem, plan = (rest.problem, rest.part_of(plan)) if rest else (self.problem, plan)
            if freed:
                instance = flatten(with_pins(problem, dict.fromkeys(map(self._open_key, freed))))
            else:
                instance = self._instance = self._instance or flatten(problem)
            self._retimers[freed] = Retimer(instance, plan)
        return self._retimers[freed]

    def _first_valid(self, schedules: Iterable[ShopSchedule], keys: list[StepKey]) -> Adjusted:
        reasons, pins = [], self._pins(keys)
        for schedule in map(self._remaining.whole_plan, schedules) if self._remaining else schedules:
            problem = with_pins(self.problem, _moved_pins(pins, schedule)) if pins else self.problem
            result = checked_result(problem, schedule)
            reason = self._new_fault(problem, result)
            if reason is None:
                bound = self.result.bound if problem is self.problem else None
                if bound is not None and result.objective[0] < bound:  # The bound was wrong, so drop it.
                    bound = None
                others = count_moved(self.result.operations, schedule, keys)
                return Adjusted(problem, replace(result, bound=bound), others, tuple(keys))
            reasons.append(reason)
        raise Refused(" ".join([tr("That would break a rule."), reasons[0]]))

    def _new_fault(self, problem: ShopProblem, result: Result) -> str | None:
        """A rule that the result newly breaks, or None. A plan with faults may be mended step by step."""
        if not result.broken_rules or not self.result.broken_rules:
            return next(iter(result.broken_rules), None)
        known = {
            (v.rule, v.job, v.operation, v.lot)
            for v in check(self.problem, self.result.operations).violations
        }
        found = check(problem, result.operations).violations
        return next((str(v) for v in found if (v.rule, v.job, v.operation, v.lot) not in known), None)
