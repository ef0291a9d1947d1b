"""Issues in a shop problem."""

from graphlib import CycleError, TopologicalSorter

from core.model import limits
from core.model.calendar import weekly_pattern
from core.model.issues import Issue, suggest
from core.model.shop import MEASURES, ChangeoverTable, Job, Machine, Operation, ShopProblem
from core.model.validation.findings import Findings, Spot
from core.model.validation.progress import check_progress
from core.model.validation.workload import check_size, check_workload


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
        self.capacity = {resource.id: resource.capacity for resource in problem.resources}
        has_shifts = any(machine.calendar for machine in problem.machines)
        self.farthest = limits.MAX_CALENDAR_SECONDS // 2 if has_shifts else limits.MAX_SECONDS

    def check_all(self) -> None:
        problem = self.problem
        self._names()
        self._calendars()
        for index, machine in enumerate(problem.machines):
            self._machine(machine, Spot(f"Machine '{machine.id}'", ("machines", index)))
        for index, resource in enumerate(problem.resources):
            spot = Spot(f"Resource '{resource.id}'", ("resources", index))
            self.found.number(spot, "capacity", resource.capacity)
        for index, package in enumerate(problem.packages):
            self.found.number(Spot(f"Package '{package.id}'", ("packages", index)), "weight", package.weight)
        for index, product in enumerate(problem.products):
            self._routing(product.operations, Spot(f"Product '{product.id}'", ("products", index)))
        for index, job in enumerate(problem.jobs):
            self._job(job, Spot(f"Order '{job.id}'", ("jobs", index)))
        for index, table in enumerate(problem.changeovers):
            self._changeovers(table, Spot(f"Changeover table {index + 1}", ("changeovers", index)))
        self.found.moment(
            Spot("Rules", ("rules",)), "max_makespan", problem.rules.max_makespan, self.farthest
        )
        self._cycles()
        self._objective()
        if problem.progress is not None:
            check_progress(self.found, problem, problem.progress, self.farthest)

    def _names(self) -> None:
        for key in ("calendars", "machines", "resources", "products", "jobs", "packages"):
            noun = "Order" if key == "jobs" else key[:-1].title()
            items = getattr(self.problem, key)
            self.found.names(noun, (key,), (item.id for item in items))
            if not items and key in ("machines", "jobs"):
                self.found.add(
                    Spot(f"{noun}s", (key,)), f"There are no {noun.lower()}s.", "Add at least one."
                )

    def _calendars(self) -> None:
        start = self.problem.start
        if start is not None and not 1900 <= start.year <= limits.MAX_START_YEAR:
            remedy = f"Enter a year from 1900 to {limits.MAX_START_YEAR}."
            self.found.add(Spot("Start", ("start",)), f"The year {start.year} is out of range.", remedy)
        used = {machine.calendar for machine in self.problem.machines}
        for index, calendar in enumerate(self.problem.calendars):
            spot = Spot(f"Calendar '{calendar.id}'", ("calendars", index))
            if not weekly_pattern(calendar)[0]:
                self.found.add(
                    spot.at("shifts"), "It has no working time.", "Add a shift on at least one day."
                )
            if start is None and calendar.id in used:
                self.found.add(
                    Spot(spot.place, ("start",)), "Shifts need a start date.", "Set the plan's start."
                )

    def _machine(self, machine: Machine, spot: Spot) -> None:
        self.found.reference(spot.at("calendar"), "calendar", machine.calendar, self.problem.calendar_by_id)
        self.found.number(spot, "cost_rate", machine.cost_rate)
        for key in ("downtime", "overtime"):
            for index, (begin, end) in enumerate(getattr(machine, key)):
                here = spot.within(f"{key} {index + 1}", key, index)
                self.found.moment(here, "end", max(abs(begin), abs(end)), self.farthest)
                if end < begin:
                    self.found.add(here, "It ends before it begins.", "Swap or correct the two times.")

    def _routing(self, operations: tuple[Operation, ...], owner: Spot) -> None:
        ids = [operation.id for operation in operations]
        self.found.names("operation", (*owner.path, "operations"), ids, f"{owner.place}, ")
        for index, operation in enumerate(operations):
            spot = owner.within(f"operation '{operation.id}'", "operations", index)
            self.found.duration(spot, "wait_after", operation.wait_after)
            self._needs(operation, spot.at("needs"))
            self._options(operation, spot)
            for position, option in enumerate(operation.options):
                for skipped in option.skips:
                    here = spot.at("options", position, "skips")
                    self.found.reference(here, "later operation", skipped, ids[index + 1 :])

    def _needs(self, operation: Operation, spot: Spot) -> None:
        for resource, units in operation.needs.items():
            self.found.reference(spot, "resource", resource, self.capacity)
            self.found.number(spot, resource, units)

    def _options(self, operation: Operation, owner: Spot) -> None:
        if not operation.options:
            self.found.add(owner.at("options"), "It has no machine.", "Give it a machine and a duration.")
        seen = set()
        for index, option in enumerate(operation.options):
            spot = owner.within(f"machine '{option.machine}'", "options", index)
            self.found.reference(spot.at("machine"), "machine", option.machine, self.problem.machine_by_id)
            self.found.duration(spot, "duration", option.duration)
            self.found.duration(spot, "per_unit", option.per_unit)
            self.found.number(spot, "cost_rate", option.cost_rate)
            if option.duration == option.per_unit == 0:
                self.found.add(
                    spot.at("duration"), "It takes no time.", "Enter a duration or a time per unit."
                )
            if option.machine in seen:
                self.found.add(spot.at("machine"), "This machine is listed twice.", "Remove one of the two.")
            seen.add(option.machine)

    def _job(self, job: Job, spot: Spot) -> None:
        found = self.found
        self._routing(job.operations, spot)
        if not job.operations:
            found.reference(spot.at("product"), "product", job.product, self.problem.product_by_id)
        is_known = job.product is None or job.product in self.problem.product_by_id
        if is_known and not self.problem.operations_of(job):
            remedy = "Pick a product that has a routing, or give the order its own."
            found.add(spot.at("product"), "It has no operations.", remedy)
        found.number(spot, "quantity", job.quantity)
        found.number(spot, "weight", job.weight)
        for key in ("release", "due", "deadline"):
            found.moment(spot, key, getattr(job, key), self.farthest)
        if job.release < 0 and self.problem.start is None:  # With dates, it may well precede the start.
            found.add(spot.at("release"), "Its release is negative.", "Enter 0 or more.")
        for earlier in job.after:
            found.reference(spot.at("after"), "order", earlier, self.problem.job_by_id)
        if job.pins:
            self._pins(job, spot)

    def _pins(self, job: Job, owner: Spot) -> None:
        operations = {operation.id: operation for operation in self.problem.operations_of(job)}
        for name, pin in job.pins.items():
            spot = owner.within(f"pin on '{name}'", "pins", name)
            self.found.reference(spot, "operation", name, operations)
            self.found.moment(spot, "start", pin.start, self.farthest)
            allowed = [option.machine for option in operations[name].options] if name in operations else []
            if allowed and pin.machine is not None and pin.machine not in allowed:
                message = f"The operation cannot run on '{pin.machine}'."
                self.found.add(spot.at("machine"), message, f"Pin it to one of: {', '.join(allowed)}.")

    def _changeovers(self, table: ChangeoverTable, spot: Spot) -> None:
        size = len(table.families)
        for machine in table.machines or ():
            self.found.reference(spot.at("machines"), "machine", machine, self.problem.machine_by_id)
        self.found.names("family", (*spot.path, "families"), table.families, f"{spot.place}, ")
        if len(table.matrix) != size or any(len(row) != size for row in table.matrix):
            remedy = "Give one row and one column for each family."
            self.found.add(spot.at("matrix"), f"Its matrix is not {size} by {size}.", remedy)
            return
        if len(table.initial) not in (0, size):
            message = f"It has {len(table.initial)} initial times for {size} families."
            self.found.add(spot.at("initial"), message, "Give one for each family.")
        for family, row in zip(table.families, table.matrix, strict=True):
            self.found.duration(
                spot.within(f"from '{family}'"), "matrix", min(row) if min(row) < 0 else max(row)
            )
        for seconds in table.initial:
            self.found.duration(spot, "initial", seconds)

    def _cycles(self) -> None:
        try:
            TopologicalSorter({job.id: job.after for job in self.problem.jobs if job.after}).prepare()
        except CycleError as error:
            cycle = error.args[1]
            index = next(index for index, job in enumerate(self.problem.jobs) if job.id == cycle[0])
            self.found.add(
                Spot(f"Order '{cycle[0]}'", ("jobs", index, "after")),
                f"These orders wait for each other in a cycle: {' → '.join(cycle[:20])}.",
                "Remove one of them from 'after'.",
            )

    def _objective(self) -> None:
        if not self.problem.objective:
            self.found.add(Spot("Objective", ("objective",)), "There is no goal.", "Choose one.")
        for index, level in enumerate(self.problem.objective):
            spot = Spot(f"Objective, level {index + 1}", ("objective", index))
            if not level:
                self.found.add(spot, "It names no measure.", "Add one, or remove the level.")
            for measure, weight in level.items():
                if measure not in MEASURES:
                    self.found.add(
                        spot.at(measure), f"'{measure}' is no measure.", suggest(measure, MEASURES)
                    )
                self.found.number(spot, measure, weight)
