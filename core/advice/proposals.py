"""The remedies other than overtime that are worth a trial, from what holds the late orders up."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from core.advice.hold_ups import HoldUp, HoldUps, Link
from core.advice.remedies import (
    HOUR,
    EarlierMaterial,
    ExtraPeople,
    LaterDate,
    Parts,
    Remedies,
    Split,
    postponed,
)
from core.advice.trials import Trial
from core.evaluate.stock import taken_by
from core.evaluate.visit import Visit
from core.model import Job, Machine, ShopProblem
from core.model.amounts import in_wholes
from core.model.calendar import working_stretches
from core.model.remedy_terms import RemedyTerms
from core.model.sequences import sequences
from core.model.time import DAY

KINDS = (EarlierMaterial, ExtraPeople, Split, Parts, LaterDate)
MOST_OF_A_KIND = 3
MOST_SPLITS = 2  # Into lots, and as many into parts.
NEARLY_ON_TIME = 4 * HOUR  # An order that is this late counts half as much as one that is just late.


class Proposal(NamedTuple):
    added: Remedies
    start: Trial  # Its plan gives the order of work to try, and need not keep the rules.


class Proposer:
    def __init__(self, problem: ShopProblem, trial: Trial, terms: RemedyTerms) -> None:
        """`problem` has no remedies."""
        self._problem, self._trial, self._terms = problem, trial, terms
        hold_ups = HoldUps(trial)
        self._layout, self._hold_ups = hold_ups.layout, hold_ups.orders
        self._now = self._layout.settled.now

    def of_kind(self, kind: type) -> list[Proposal]:
        if kind is LaterDate:
            return list(islice(self._later_dates(), MOST_OF_A_KIND))
        sets: dict[type, Callable[[], Iterator[Remedies]]] = {
            EarlierMaterial: self._materials,
            ExtraPeople: self._people,
            Split: self._splits,
            Parts: self._parts,
        }
        return [Proposal(added, self._trial) for added in dict.fromkeys(sets[kind]()) if added]

    def _links(self) -> Iterator[tuple[HoldUp, Link, float]]:
        for hold_up in self._hold_ups:
            for link in hold_up.chain:
                yield hold_up, link, NEARLY_ON_TIME / (NEARLY_ON_TIME + hold_up.seconds)

    def _awaited(self, *causes: str) -> dict[str, list[Link]]:
        """By material or resource, the one that holds up most first."""
        links: dict[str, list[Link]] = defaultdict(list)
        for _, link, _ in self._links():
            for name in dict.fromkeys(reason.name for reason in link.reasons if reason.cause in causes):
                links[name or ""].append(link)
        return dict(sorted(links.items(), key=lambda item: -len(item[1])))

    def _materials(self) -> Iterator[Remedies]:
        """Each alone, and then all together: an operation may lack several."""
        if self._terms.days_earlier <= 0:
            return
        visits = dict.fromkeys(link.visit for links in self._awaited("material").values() for link in links)
        found: dict[tuple[str, int], EarlierMaterial] = {}
        for visit in visits:
            for name, parts in taken_by(visit.step):
                material, start = self._problem.material_by_id[name], visit.placed.start
                bought = self._layout.stocks.can_buy_from(material)
                sources = [(each.at, each.quantity, False) for each in material.receipts]
                sources += [] if bought is None else [(bought, in_wholes(-parts), True)]
                if parts and (arrived := [each for each in sources if self._now < each[0] <= start]):
                    due, quantity, is_purchase = max(arrived)
                    if is_purchase and (name, due) in found:
                        quantity += found[name, due].quantity
                    at = max(self._now, due - self._terms.days_earlier * DAY)
                    found[name, due] = EarlierMaterial(name, due, at, quantity, is_purchase)
        yield from ((each,) for each in islice(found.values(), MOST_OF_A_KIND))
        yield tuple(found.values())

    def _people(self) -> Iterator[Remedies]:
        """A resource with no shifts that only operations need is taken to be a tool."""
        problem, count = self._problem, self._terms.extra_people
        at_machines = {name for m in problem.machines for name in (*m.needs, *m.changeover_needs)}
        awaited = (problem.resource_by_id[name] for name in self._awaited("resource", "setter", "off_duty"))
        people = (each for each in awaited if count > 0 and (each.staffing or each.id in at_machines))
        for resource in islice(people, 2):
            shifts = dict.fromkeys(crew.calendar for crew in resource.staffing) or {None: None}
            each_shift = [ExtraPeople(resource.id, shift, count, self._paid_time(shift)) for shift in shifts]
            yield from ((each,) for each in each_shift[:MOST_OF_A_KIND])
            yield tuple(each_shift)

    def _paid_time(self, shift: str | None) -> int:
        """With no shift of their own, they are there while the busiest machine works."""
        machines = self._problem.machines if shift is None else [Machine("", calendar=shift)]
        hours = (working_stretches(self._problem, machine, self._layout.until) for machine in machines)
        return max(sum(max(0, end - max(begin, self._now)) for begin, end in each) for each in hours)

    def _own_work(self) -> Iterator[tuple[Visit, float]]:
        """The late orders' operations that take longer with more units, each with how much that matters."""
        for hold_up, link, weight in self._links():
            visit = link.visit
            if visit.job.id == hold_up.order and visit.option and visit.option.goes_by_quantity:
                yield visit, weight * visit.seconds / hold_up.seconds

    def _splits(self) -> Iterator[Remedies]:
        worth: dict[str, float] = defaultdict(float)
        for visit, share in self._own_work():
            worth[visit.job.id] += share
        jobs = (self._layout.problem.job_by_id[name] for name in sorted(worth, key=lambda n: -worth[n]))
        for job in islice(filter(self._can_split, jobs), MOST_SPLITS):
            yield (Split(job.id, min(self._terms.most_lots, int(job.quantity))),)

    def _parts(self) -> Iterator[Remedies]:
        """Unlike lots, parts also serve an order that has begun."""
        visits = (visit for visit, _ in sorted(self._own_work(), key=lambda pair: -pair[1]))
        counted = ((visit, self._most_parts(visit)) for visit in visits)
        for visit, parts in islice((pair for pair in counted if pair[1] > 1), MOST_SPLITS):
            yield (Parts(visit.job.id, visit.operation.id, parts, visit.step.quantity),)

    def _most_parts(self, visit: Visit) -> int:
        """For an order of one operation, lots do the same."""
        step, problem = visit.step, self._layout.problem
        has_run = problem.progress is not None and any(run.key == step.key for run in problem.progress.runs)
        is_queued = any(step.key in keys for keys in sequences(problem).values())
        is_split = step.lot is not None or any(each.operation == step.key[1] for each in visit.job.splits)
        if (
            has_run
            or is_queued
            or is_split
            or visit.is_settled
            or step.pin
            or len(problem.steps[visit.job.id]) == 1
        ):
            return 1
        return min(self._terms.most_lots, len(step.operation.options), int(step.quantity))

    def _can_split(self, job: Job) -> bool:
        progress = self._problem.progress
        has_begun = progress is not None and any(run.job == job.id for run in progress.runs)
        is_fixed = (
            job.pins
            or job.splits
            or has_begun
            or any(visit.is_settled for visit in self._layout.by_job[job.id])
        )
        is_whole = self._layout.problem.lot_size_of(job) is None
        return is_whole and not is_fixed and min(job.quantity, self._terms.most_lots) >= 2

    def _later_dates(self) -> Iterator[Proposal]:
        """For the orders that are most in the way of others. Their work goes behind those."""
        if self._terms.days_later <= 0 or postponed(self._trial.remedies):
            return
        in_the_way: dict[str, Counter[str]] = defaultdict(Counter)
        needed = {each.order: each.seconds for each in self._hold_ups}
        for hold_up, link, _ in self._links():
            visit = link.visit
            if visit.job.id != hold_up.order and visit.job.due is not None and not visit.is_settled:
                in_the_way[visit.job.id][hold_up.order] += visit.seconds + visit.changeover

        def worth(order: str) -> float:
            return sum(min(1, seconds / needed[late]) ** 2 for late, seconds in in_the_way[order].items())

        for order in sorted(in_the_way, key=worth, reverse=True):
            due, ends = self._problem.job_by_id[order].due or 0, self._layout.completion
            later = LaterDate(order, due, due + self._terms.days_later * DAY)
            turn = min(max(ends[late] for late in in_the_way[order]), (ends[order] + later.due) // 2)
            plan = tuple(
                replace(placed, start=max(placed.start, turn)) if placed.job == order else placed
                for placed in self._trial.plan
            )
            yield Proposal((later,), self._trial.with_plan(plan, has_valid_order=False))
