"""Issues in a shop problem."""

from graphlib import CycleError, TopologicalSorter

from core.language import format_number, marked, tr
from core.model import limits
from core.model.calendar import weekly_pattern
from core.model.issues import Issue, suggest
from core.model.shop import MEASURES, Job, Machine, ShopProblem
from core.model.staffing import has_shifts
from core.model.validation.changeovers import check_changeovers
from core.model.validation.findings import REMOVE_ONE, Findings, wrong_value_text
from core.model.validation.places import Spot, field_name
from core.model.validation.progress import check_progress
from core.model.validation.rates import check_efficiency, check_splits
from core.model.validation.routings import check_named_operations, check_routing
from core.model.validation.sequences import check_sequences
from core.model.validation.succession import check_machine
from core.model.validation.supplies import check_materials, check_needs, check_resources
from core.model.validation.workload import check_size, check_workload

# The lists that may not be empty, each with the place, the message and the remedy.
_IF_NONE = {
    "machines": (marked("Machines"), marked("There are no machines."), marked("Add at least one machine.")),
    "jobs": (marked("Orders"), marked("There are no orders."), marked("Add at least one order.")),
}


def shop_issues(problem: ShopProblem) -> list[Issue]:
    found = Findings()
    check_size(found, problem)
    if not found.issues:
        _ShopValidator(problem, found).check_all()
    if not found.issues:
        check_workload(found, problem)
    return found.issues


class _ShopValidator:
    def __init__(self, problem: ShopProblem, found: Findings) -> None:
        self.problem = problem
        self.found = found
        self.farthest = limits.MAX_CALENDAR_SECONDS // 2 if has_shifts(problem) else limits.MAX_SECONDS

    def check_all(self) -> None:
        problem = self.problem
        self._names()
        self._calendars()
        self._variation(Spot.of(marked("Settings"), ()), problem.variation)
        for index, machine in enumerate(problem.machines):
            self._machine(machine, Spot.of_item("machines", index, machine.id))
        check_resources(self.found, problem, self.farthest)
        check_materials(self.found, problem, self.farthest)
        for index, package in enumerate(problem.packages):
            self.found.number(Spot.of_item("packages", index, package.id), "weight", package.weight)
        for index, product in enumerate(problem.products):
            spot = Spot.of_item("products", index, product.id)
            check_routing(self.found, problem, product.operations, spot)
            self.found.positive(spot, "lot_size", product.lot_size)
        for index, job in enumerate(problem.jobs):
            self._job(job, Spot.of_item("jobs", index, job.id))
        check_changeovers(self.found, problem, self.farthest)
        self.found.moment(
            Spot.of(marked("Rules"), ("rules",)), "max_makespan", problem.rules.max_makespan, self.farthest
        )
        self.found.number(
            Spot.of(marked("Rules"), ("rules",)), "margin_days", problem.rules.margin_days, 1000
        )
        check_sequences(self.found, problem)
        self._cycles()
        self._objective()
        if problem.progress is not None:
            check_progress(self.found, problem, problem.progress, self.farthest)

    def _names(self) -> None:
        for key in ("calendars", "machines", "resources", "materials", "products", "jobs", "packages"):
            self.found.names(key, (item.id for item in getattr(self.problem, key)))
            if key in _IF_NONE and not getattr(self.problem, key):
                label, message, remedy = _IF_NONE[key]
                self.found.add(Spot.of(label, (key,)), tr(message), tr(remedy))

    def _calendars(self) -> None:
        start = self.problem.start
        if start is not None and not 1900 <= start.year <= limits.MAX_START_YEAR:
            remedy = tr("Enter a year from 1900 to {year}.", year=limits.MAX_START_YEAR)
            self.found.add(
                Spot.of(marked("Start"), ("start",)),
                tr("The year {year} is out of range.", year=start.year),
                remedy,
            )
        used = {machine.calendar for machine in self.problem.machines}
        used |= {staffing.calendar for resource in self.problem.resources for staffing in resource.staffing}
        for index, calendar in enumerate(self.problem.calendars):
            spot = Spot.of_item("calendars", index, calendar.id)
            if not weekly_pattern(calendar)[0]:
                self.found.add(
                    spot.at("shifts"), tr("It has no working time."), tr("Add a shift on at least one day.")
                )
            if start is None and calendar.id in used:
                self.found.add(
                    Spot(spot.labels, ("start",)),
                    tr("Shifts need a start date."),
                    tr("Set the plan's start."),
                )

    def _variation(self, spot: Spot, share: float | None) -> None:
        if share is not None and not 0 <= share <= 1:
            remedy = tr("Enter 0 to 100 %. In a JSON file, 15 % is written as 0.15.")
            self.found.add(
                spot.at("variation"),
                tr("Times cannot vary by {percent} %.", percent=format_number(share * 100, "g")),
                remedy,
            )

    def _machine(self, machine: Machine, spot: Spot) -> None:
        self.found.reference(spot.at("calendar"), "calendar", machine.calendar, self.problem.calendar_by_id)
        self.found.number(spot, "cost_rate", machine.cost_rate)
        self._variation(spot, machine.variation)
        check_efficiency(self.found, machine, spot)
        check_machine(self.found, self.problem, machine, spot, self.farthest)
        for key in ("downtime", "overtime"):
            self.found.periods(spot, key, getattr(machine, key), self.farthest)
        check_needs(self.found, self.problem, machine.needs, machine.one_of, spot)
        check_needs(self.found, self.problem, machine.changeover_needs, (), spot, "changeover_needs")
        self.found.positive(spot, "batch_capacity", machine.batch_capacity)
        if machine.unlimited:
            self._outside_supplier(machine, spot)

    def _outside_supplier(self, machine: Machine, spot: Spot) -> None:
        messages = {}
        if machine.batch_capacity is not None:
            messages["batch_capacity"] = tr(
                "It does any number of operations at once, so it cannot have a batch capacity."
            )
        if machine.idle != "allowed":
            messages["idle"] = tr(
                "It does any number of operations at once, so it cannot have a rule against idling."
            )
        if machine.changeover_needs:
            messages["changeover_needs"] = tr(
                "It does any number of operations at once, so it has no changeovers and needs no setters."
            )
        for key, message in messages.items():
            self.found.add(spot.at(key), message, tr(REMOVE_ONE))

    def _job(self, job: Job, spot: Spot) -> None:
        found = self.found
        check_routing(found, self.problem, job.operations, spot)
        found.positive(spot, "lot_size", job.lot_size)
        if not job.operations:
            found.reference(spot.at("product"), "product", job.product, self.problem.product_by_id)
        is_known = job.product is None or job.product in self.problem.product_by_id
        if is_known and not self.problem.operations_of(job):
            remedy = tr("Pick a product that has a routing, or give the order its own routing.")
            found.add(spot.at("product"), tr("It has no operations."), remedy)
        found.number(spot, "quantity", job.quantity)
        found.number(spot, "weight", job.weight)
        for key in ("release", "due", "deadline"):
            found.moment(spot, key, getattr(job, key), self.farthest)
        if job.release < 0 and self.problem.start is None:  # With dates, it may well precede the start.
            found.add(
                spot.at("release"),
                wrong_value_text(field_name("release"), job.release),
                tr("Enter 0 or more."),
            )
        for earlier in job.after:
            found.reference(spot.at("after"), "order", earlier, self.problem.job_by_id)
        if job.splits:
            check_splits(found, self.problem, job, spot)
        if job.pins or job.lot_pins or job.not_before:
            check_named_operations(found, self.problem, job, spot, self.farthest)

    def _cycles(self) -> None:
        try:
            TopologicalSorter({job.id: job.after for job in self.problem.jobs if job.after}).prepare()
        except CycleError as error:
            cycle = error.args[1]
            index = next(index for index, job in enumerate(self.problem.jobs) if job.id == cycle[0])
            self.found.add(
                Spot.of_item("jobs", index, cycle[0]).at("after"),
                tr("These orders wait for each other in a cycle: {orders}.", orders=" → ".join(cycle[:20])),
                tr("Remove one of them from the column 'After'."),
            )

    def _objective(self) -> None:
        if not self.problem.objective:
            self.found.add(
                Spot.of(marked("Goal"), ("objective",)), tr("There is no goal."), tr("Choose a goal.")
            )
        for index, level in enumerate(self.problem.objective):
            spot = Spot.of(marked("Goal, level {number}"), ("objective", index), index + 1)
            if not level:
                self.found.add(spot, tr("It names no measure."), tr("Add a measure, or remove the level."))
            for measure, weight in level.items():
                if measure not in MEASURES:
                    self.found.add(
                        spot.at(measure),
                        tr("'{measure}' is not a measure.", measure=measure),
                        suggest(measure, MEASURES),
                    )
                self.found.goal_weight(spot, measure, weight)
