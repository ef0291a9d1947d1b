"""From the rows of a progress list to reports on the operations that they are about."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, cast

from core.cells.values.ids import Names, text_of
from core.cells.values.words import name_key
from core.io.progress.past_times import PastTimes
from core.io.progress.rows import ProgressRow
from core.io.progress.states import ListedState
from core.language import marked, tr
from core.model import InputError, Issue, Job, Operation, PastOrder, ShopProblem, ShopSchedule
from core.model.issues import suggest
from core.model.quantities import needed_quantities, totals
from core.model.routing import Step, StepKey, steps_of
from core.model.time import number_text
from core.replan.account.reports import FloorReport, State
from core.replan.progress import now_of

_HOW_FAR = ("not_done", "unticked", "unclear", "not_started", "stopped", "partly", "running", "done")
_UNDER_WAY = ("running", "partly", "stopped")

# What is said if a row names none, and if it names one that the project lacks.
_ORDER_FAULTS = marked("It names no order."), marked("'{name}' is not an order.")
_MACHINE_FAULTS = marked("It names no machine."), marked("'{name}' is not a machine.")


class Matched(NamedTuple):
    reports: list[FloorReport]
    faults: list[Issue]


def match_rows(
    rows: Iterable[ProgressRow], problem: ShopProblem, plan: ShopSchedule, retired: Collection[str] = ()
) -> Matched:
    """Rows about `retired` orders are old news. Of two sheets, the one that is further on counts."""
    matcher, gone = _Matcher(problem, plan), Names(retired)
    reports: dict[StepKey, FloorReport] = {}
    seen: set[tuple[str, StepKey]] = set()
    faults: list[Issue] = []
    for row in rows:
        if row.order and not matcher.orders.find(row.order) and gone.find(row.order):
            continue
        try:
            found = list(matcher.reports(row))
        except InputError as error:
            faults += error.issues if _state_of(row, None) in ("done", "not_started", *_UNDER_WAY) else ()
            found = matcher.doubts(row)
        if twice := next((each for each in found if each.has_begun and (row.sheet, each.key) in seen), None):
            message = tr(
                "'{order}' has operation '{operation}' reported twice.",
                order=row.order,
                operation=twice.key[1],
            )
            faults.append(Issue(row.place, message, tr("Keep one of the rows.")))
            continue
        seen.update((row.sheet, report.key) for report in found if report.has_begun)
        for report in found:
            other = reports.get(report.key, report)
            reports[report.key] = max(report, other, key=lambda each: _HOW_FAR.index(each.state))
    return Matched(list(reports.values()), faults)


def orders_named(rows: Iterable[ProgressRow], orders: Collection[str]) -> set[str]:
    names = Names(orders)
    return {found for row in rows if row.order and (found := names.find(row.order))}


def reopened_orders(rows: Iterable[ProgressRow], past: Mapping[str, PastOrder]) -> list[str]:
    """The retired orders of which a row says that work is left, or tells what was only assumed."""
    finished = Names(name for name, order in past.items() if order.completion is not None)
    named = ((finished.find(row.order), row) for row in rows if row.order)
    news = (name for name, row in named if name and (past[name].assumed == "all" or _says_unfinished(row)))
    return list(dict.fromkeys(news))


def _says_unfinished(row: ProgressRow) -> bool:
    is_only_made = row.made is not None and row.remaining is None and row.state is None
    is_open = _state_of(row, None) in (*_UNDER_WAY, "not_started", "unticked")
    return bool(row.remaining or row.rework) or (is_open and not is_only_made)


def _state_of(row: ProgressRow, quantity: float | None) -> State | None:
    if row.state in ("done", "running", "unclear"):
        return cast(State, row.state)
    left = row.remaining if row.made is None or quantity is None else _left(row, quantity)
    has_output = bool(row.made) or (left is not None and (quantity is None or left < quantity))
    has_times = not row.has_plans_times and row.state is None
    is_one_operation = bool(row.operation or row.machine)
    if (has_output and left is not None and left <= 0) or (has_times and row.end is not None):
        return "done"
    if row.state == "stopped" and is_one_operation:
        return "stopped"
    if (has_times and row.start is not None) or (row.state is None and row.expected is not None):
        return "running"
    if has_output or row.scrapped or row.rework:
        return "partly"
    if row.state == "not_started" or (row.state == "open" and is_one_operation):
        return "not_started"
    if row.state == "unticked" and is_one_operation:
        return "unticked"
    return "not_done" if row.state or row.made is not None or left is not None else None


def _left(row: ProgressRow, quantity: float) -> float | None:
    return quantity - row.made if row.remaining is None and row.made is not None else row.remaining


class _Matcher:
    def __init__(self, problem: ShopProblem, plan: ShopSchedule) -> None:
        self.orders = Names(problem.job_by_id)
        self._problem, self._now, self._facts = problem, now_of(problem), problem.fact_by_key
        self._planned = {placed.key: placed for placed in plan}
        self._machines, self._people = Names(problem.machine_by_id), Names(problem.resource_by_id)
        self._times = PastTimes(problem)
        self._scrapped = totals(problem.progress.runs if problem.progress else (), "scrapped")

    def reports(self, row: ProgressRow) -> Iterator[FloorReport]:
        if _state_of(row, None) is None:
            return
        job = self._problem.job_by_id[_known(row, _ORDER_FAULTS, row.order, self.orders)]
        if row.machine is not None and row.is_sure_of_machine:
            row = row._replace(machine=_known(row, _MACHINE_FAULTS, row.machine, self._machines))
        elif row.machine is not None:
            row = row._replace(machine=self._machines.find(row.machine), with_=row.with_ or row.machine)
        if (least := min(row.made or 0, row.scrapped or 0, row.rework or 0)) < 0:
            raise InputError(
                Issue(
                    row.place,
                    tr("The quantity {quantity} is below 0.", quantity=number_text(least)),
                    tr("Correct it."),
                )
            )
        if row.state == "done" and not (row.made or row.scrapped):  # Many systems count only at the end.
            row = row._replace(made=None)
        operations = self._operations(job, row)
        for operation in operations:
            lots = self._lots(job, operation, row)
            if (
                len(operations) > 1
            ):  # The figures are the whole order's, so only its last operation takes them.
                own = row._replace(start=None, state=cast(ListedState, _state_of(row, job.quantity)))
                bare = ProgressRow(row.place, row.order, state=own.state)
                yield from self._on_lots(lots, own if operation is operations[-1] else bare)
            else:
                yield from self._on_lots(lots, row)

    def doubts(self, row: ProgressRow) -> list[FloorReport]:
        """Whatever a faulty row was meant to say, its work must not pass as having gone to plan."""
        try:
            return list(self.reports(ProgressRow(row.place, row.order, row.operation, state="unclear")))
        except InputError:
            return []

    def _operations(self, job: Job, row: ProgressRow) -> list[Operation]:
        operations = list(self._problem.operations_of(job))
        if row.operation is not None:
            return [_operation_named(operations, row)]
        if row.machine is None and _state_of(row, job.quantity) not in _UNDER_WAY:
            in_plan = {step.operation.id for step in self._problem.steps[job.id] if step.key in self._planned}
            planned = [each for each in operations if each.id in in_plan] or operations[-1:]
            return planned[-1:] if _state_of(row, job.quantity) in ("not_done", "unclear") else planned
        fitting = [each for each in operations if row.machine is None or each.option_on(row.machine)]
        if len(fitting) != 1:
            if fitting:
                message = tr("'{order}' has several operations.", order=job.id)
            else:
                message = tr("'{order}' has no operation on '{machine}'.", order=job.id, machine=row.machine)
            raise InputError(Issue(row.place, message, tr("Say which, in a column named Operation.")))
        return fitting

    def _lots(self, job: Job, operation: Operation, row: ProgressRow) -> list[Step]:
        """In the order in which they are made."""
        lots = [step for step in self._problem.steps[job.id] if step.operation.id == operation.id]
        if row.lot is not None and lots[0].lot_number is not None:
            fault = marked("'{number}' is not a lot of '{order}'.")
            lots = _numbered(lots, [step.lot_number for step in lots], row.lot, row, fault)
        if row.part is not None and any(step.part for step in lots):
            fault = marked("'{number}' is not a part of this operation of '{order}'.")
            lots = _numbered(lots, [step.part or 1 for step in lots], row.part, row, fault)
        if len(lots) == 1:
            return lots
        known = (self._facts.get(step.key) or self._planned.get(step.key) for step in lots)
        placed = {each.key: each for each in known if each}
        here = [step for step in lots if step.key in placed and placed[step.key].machine == row.machine]
        return sorted(
            here or lots, key=lambda step: placed[step.key].start if step.key in placed else math.inf
        )

    def _on_lots(self, lots: list[Step], row: ProgressRow) -> Iterator[FloorReport]:
        """A quantity for several lots fills them one after the other. Scrap falls to the last one begun."""
        needed = needed_quantities(steps_of(self._problem, lots[0].job), self._scrapped)
        quantity = sum(needed[step.key] for step in lots)
        state, left = _state_of(row, quantity), _left(row, quantity)
        assert state is not None
        if len(lots) == 1:
            yield self._report(lots[0], row, state)
            return
        bare = row._replace(start=None, end=None, made=None, remaining=None, scrapped=None, rework=None)
        shares: list[tuple[Step, ProgressRow, State]] = []
        if left is not None and left > 0 and state in ("done", *_UNDER_WAY):
            made = quantity - left
            for step in lots:
                rest = needed[step.key] - made
                own = "done" if rest <= 1e-9 else state if made > 1e-9 else "not_started"
                shares.append((step, bare._replace(remaining=rest if rest > 1e-9 else None), own))
                made -= needed[step.key]
        elif state in _UNDER_WAY:
            unfinished = (s for s in lots if s.key not in self._facts or self._facts[s.key].end is None)
            shares = [(next(unfinished, lots[-1]), bare, state)]
        else:
            times = (
                (row.start if step is lots[0] else None, row.end if step is lots[-1] else None)
                for step in lots
            )
            shares = [
                (step, bare._replace(start=a, end=b), state) for step, (a, b) in zip(lots, times, strict=True)
            ]
        last = next((step for step, _, own in reversed(shares) if own != "not_started"), None)
        elsewhere = sum(self._scrapped[step.key] for step in lots if step is not last)
        spoiled = {"scrapped": row.scrapped and max(0, row.scrapped - elsewhere), "rework": row.rework}
        for step, share, own in shares:
            yield self._report(step, share._replace(**spoiled) if step is last else share, own)  # type: ignore[arg-type]

    def _report(self, step: Step, row: ProgressRow, state: State) -> FloorReport:
        known, is_counted = self._facts.get(step.key), row.made is not None or row.remaining is not None
        if state == "stopped" and known is None and not (row.made or row.remaining or row.start):
            state = "not_started"
        elif state == "partly" and not is_counted:  # Only scrap or rework is said of it.
            planned = self._planned.get(step.key)
            is_over = known.end is not None if known else planned is not None and planned.end <= self._now
            if row.state == "unticked" and (known is None or known.is_assumed):
                is_over = False  # The floor's empty box outweighs the plan.
            state = "done" if is_over or row.rework else "partly"
        if state not in ("done", *_UNDER_WAY):
            return FloorReport(step.key, state, place=row.place)
        planned = self._planned.get(step.key)
        machine = self._problem.machine_by_id.get(row.machine or (planned.machine if planned else ""))
        end = None  # For running work it is a forecast.
        if state == "done":
            end = self._times.end(row.end, machine, planned.end if planned else None)
        start = self._times.start(row.start, machine, planned.start if planned else None, end)
        if row.has_plans_times and max(start or 0, end or 0) > self._now:
            start = end = None
        person = self._people.find(row.with_ or "")
        can_choose = machine is not None and person in step.operation.choices_on(machine)
        return FloorReport(
            step.key, state, row.machine, start, end, row.remaining and max(0.0, row.remaining),
            person if can_choose else None, self._times.expected(row.expected), row.place, row.made,
            row.scrapped, row.rework or 0,
        )  # fmt: skip


def _numbered(
    steps: list[Step], numbers: Sequence[int | None], text: str, row: ProgressRow, fault: str
) -> list[Step]:
    """Those with the number that the row names, as "2" or "2/5"."""
    wanted = text.split("/")[0].strip()
    if named := [step for step, number in zip(steps, numbers, strict=True) if str(number) == wanted]:
        return named
    message = tr(fault, number=text, order=steps[0].job.id)
    raise InputError(
        Issue(row.place, message, tr("Enter a number from 1 to {most}.", most=len(set(numbers))))
    )


def _operation_named(operations: list[Operation], row: ProgressRow) -> Operation:
    """By its id, which an ERP pads with zeros, or else by its name."""
    name = row.operation or ""
    for spellings in (_exact_id, _loose_id, _names):
        key = name if spellings is _exact_id else name_key(name).lstrip("0")
        fitting = [each for each in operations if key in spellings(each)]
        on_machine = [each for each in fitting if row.machine and each.option_on(row.machine)]
        if len(fitting) == 1 or len(on_machine) == 1:
            return (on_machine or fitting)[0]
    remedy = suggest(name, [each.id for each in operations], tr("Check its name."))
    raise InputError(Issue(row.place, tr("'{name}' is not an operation of this order.", name=name), remedy))


def _exact_id(operation: Operation) -> list[str]:
    return [operation.id]


def _loose_id(operation: Operation) -> list[str]:
    return [name_key(operation.id).lstrip("0")]


def _names(operation: Operation) -> list[str]:
    names = (operation.name, operation.title, *map(text_of, operation.extra.values()))
    return [name_key(name).lstrip("0") for name in names if name]


def _known(row: ProgressRow, faults: tuple[str, str], name: str | None, names: Names) -> str:
    not_named, not_known = faults
    if name is None:
        raise InputError(Issue(row.place, tr(not_named), tr("Fill it in.")))
    if (found := names.find(name)) is None:
        raise InputError(
            Issue(row.place, tr(not_known, name=name), suggest(name, names.all(), tr("Check its name.")))
        )
    return found
