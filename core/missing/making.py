"""The orders that would make every short material, down through all levels. Nothing is changed in place."""

import math
from collections.abc import Collection, Sequence
from itertools import count, groupby

from msgspec import Struct
from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.evaluate.stock import made_by
from core.language import marked, tr
from core.missing.ledger import Ledger, Need
from core.missing.levels import Levels
from core.missing.recipes import Recipe, from_the_top, recipes_of, with_output
from core.model import InputError, Issue, Job, Project, ShopProblem, ShopSchedule, Step, validate
from core.model.amounts import in_parts, in_wholes
from core.model.limits import MAX_NUMBER, MAX_OPERATIONS
from core.model.time import DAY
from core.replan.stock_counts import stock_now, with_stock_now

MINUTE = 60
TOO_MUCH = marked("Making it would take more units or operations than a plan can hold.")
MEND_AMOUNTS = marked("Check the amounts that the routings consume and produce, and the lot size.")


class NewOrder(Struct, frozen=True):
    job: Job
    material: str
    short: float  # The order makes more if whole lots or units ask for that.
    made: float
    for_orders: tuple[str, ...]
    level: int  # 1 if only orders that were already there lack it.


class Making(Struct, frozen=True):
    """`problem` has the new orders, and the `linked` products produce the material of their name."""

    problem: ShopProblem
    orders: tuple[NewOrder, ...]
    linked: tuple[str, ...]
    still_short: dict[str, float]  # By material that has no routing or is left out, and cannot be bought.
    to_buy: dict[str, float]  # The same, if it can be bought.

    @property
    def is_empty(self) -> bool:
        return not (self.orders or self.linked)


def make_missing(
    problem: ShopProblem, plan: ShopSchedule = (), left_out: Collection[str] = (), taken: Collection[str] = ()
) -> Making:
    """`left_out` are materials that are not to be made. No new order gets one of the `taken` names."""
    validate(problem)
    making = _Maker(problem, plan, left_out, taken).run()
    validate(making.problem)
    return making


def make_missing_in(project: Project, left_out: Collection[str] = ()) -> Making:
    """For a shop. The names of the orders in its history are not used again."""
    assert isinstance(project.problem, ShopProblem)
    plan = project.result.operations if project.result else ()
    return make_missing(project.problem, plan, left_out, {each.job.id for each in project.history.orders})


def short_and_makeable(problem: ShopProblem) -> list[str]:
    """The materials that the orders already there lack, and that have a routing."""
    if not (recipes := recipes_of(problem)):
        return []
    ledger = Ledger(problem, ())
    return [material for material in recipes if ledger.missing(material)]


class _Maker:
    def __init__(
        self, problem: ShopProblem, plan: ShopSchedule, left_out: Collection[str], taken: Collection[str]
    ) -> None:
        self._given = self._problem = problem
        self._recipes = {name: each for name, each in recipes_of(problem).items() if name not in left_out}
        self._ledger, self._levels = Ledger(problem, plan), Levels()
        self._names = {*taken, *problem.job_by_id}
        self._orders: dict[str, NewOrder] = {}
        self._linked: list[str] = []
        self._operations = len(problem.step_by_key)

    def run(self) -> Making:
        materials, missing = from_the_top(self._recipes), self._ledger.missing
        while any(map(missing, materials)):  # Once, unless routings that form a circle hide the levels.
            for material in filter(missing, materials):
                self._cover(material)
        orders, problem = tuple(self._orders.values()), self._problem
        if self._linked and problem.progress is not None:  # Finished work adds no stock afterwards.
            stock = stock_now(self._given, Settled(self._given))
            problem = with_stock_now(problem, {name: stock[name] for name in self._linked})
        short = [each for each in problem.materials if missing(each.id)]
        return Making(
            replace(problem, jobs=(*problem.jobs, *(each.job for each in orders))),
            orders,
            tuple(self._linked),
            still_short={each.id: in_wholes(missing(each.id)) for each in short if each.lead_time is None},
            to_buy={each.id: in_wholes(missing(each.id)) for each in short if each.lead_time is not None},
        )

    def _cover(self, material: str) -> None:
        """With one order for each day on which it is needed. What is left over serves the next days."""
        if self._recipes[material].is_by_name and material not in self._linked:
            self._link(material)
        made_with = {each.material for each in self._orders.values()}
        level = self._levels.enter(material, (m for m in made_with if material in self._recipes[m].takes))
        spare = 0
        for _, same_day in groupby(self._ledger.uncovered(material), key=self._day_of):
            needs = list(same_day)
            if (short := sum(need.parts for need in needs) - spare) > 0:
                spare += self._add_order(material, short, needs, level)
            spare -= sum(need.parts for need in needs)

    def _link(self, material: str) -> None:
        """The open orders for the product then make the material too."""
        self._linked.append(material)
        self._problem = problem = with_output(self._problem, material)
        if jobs := [job for job in problem.jobs if job.product == material and not job.operations]:
            settled = Settled(problem)
            to_come = [step for job in jobs for step in settled.open_steps(job)]
            for step, placed in (pair for job in jobs for pair in settled.route(job)):
                to_come += [step] if placed.end + step.operation.wait_after > settled.now else []
            self._ledger.add_supply(material, _parts_made(to_come, material), settled.now)

    def _day_of(self, need: Need) -> int | None:
        start = self._problem.start
        since_midnight = start.hour * 3600 + start.minute * MINUTE if start else 0
        return None if need.at is None else (max(need.at, self._ledger.now) + since_midnight) // DAY

    def _add_order(self, material: str, short: int, needs: list[Need], level: int) -> int:
        """Gives the parts that it makes."""
        recipe = self._recipes[material]
        job, steps = self._sized(self._blank_order(material, recipe), material, short)
        if needs[0].at is not None:
            wait = max(step.operation.wait_after for step in steps if material in step.operation.produces)
            job = replace(job, due=max(self._ledger.now, (needs[0].at - wait) // MINUTE * MINUTE))
        self._operations += len(steps)
        self._names.add(job.id)
        self._ledger.add_order(job, steps, steps)
        made, takers = _parts_made(steps, material), tuple(dict.fromkeys(need.order for need in needs))
        self._orders[job.id] = NewOrder(job, material, in_wholes(short), in_wholes(made), takers, level)
        return made

    def _blank_order(self, material: str, recipe: Recipe) -> Job:
        names = (f"{material}-{number}" for number in count(1))
        job = Job(next(name for name in names if name not in self._names), release=self._ledger.now)
        if recipe.is_product:
            return replace(job, product=recipe.like)
        model = self._problem.job_by_id[recipe.like]
        return replace(
            job,
            operations=model.operations,
            family=self._problem.family_of(model),
            lot_size=model.lot_size,
            attributes=model.attributes,
            product=model.product,
        )

    def _sized(self, job: Job, material: str, short: int) -> tuple[Job, Sequence[Step]]:
        """Whole lots if it has a lot size. Else whole units, unless a part of a unit is what is short."""
        operations, lot = self._problem.operations_of(job), self._problem.lot_size_of(job)
        per_unit = sum(each.produces.get(material, 0) for each in operations)
        grain = lot or (0.001 if per_unit == 1 and short % in_parts(1) else 1)
        grains = max(1, math.ceil(in_wholes(short) / per_unit / grain * (1 - 1e-12)))
        while True:
            steps_wanted = len(operations) * (grains if lot else 1)
            if grains * grain > MAX_NUMBER or self._operations + steps_wanted > MAX_OPERATIONS:
                place = tr("Material '{material}'", material=material)
                raise InputError(Issue(place, tr(TOO_MUCH), tr(MEND_AMOUNTS)))
            job = replace(job, quantity=round(grains * grain, 9))
            steps = replace(self._problem, jobs=(job,), progress=None).steps[job.id]
            if (made := _parts_made(steps, material)) >= short:
                return job, steps
            grains += max(1, math.ceil(grains * (short - made) / short))  # Each lot's output is rounded.


def _parts_made(steps: Sequence[Step], material: str) -> int:
    return sum(parts for step in steps for name, parts in made_by(step) if name == material)
