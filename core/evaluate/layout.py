"""A schedule laid against its problem: by order and by machine, with ready times and changeovers."""

from bisect import bisect_right
from functools import cached_property
from operator import attrgetter

from core.evaluate.holds import holding_links, release_by
from core.evaluate.report import Violation, step_violation
from core.evaluate.settled import settled_under
from core.evaluate.stock import Stocks
from core.evaluate.tools import follow_tools
from core.evaluate.visit import Floor, Visit
from core.language import marked
from core.model import Job, Placement, ShopProblem, ShopSchedule, StepKey
from core.model.routing import performed_leaders

_IN_TURN = attrgetter("placed.start", "placed.end", "ready")


class Layout:
    """`faults` holds what could not be laid out: unknown, repeated, missing and skipped operations."""

    def __init__(self, problem: ShopProblem, schedule: ShopSchedule) -> None:
        self.problem = problem
        self.settled = settled_under(problem, schedule)
        self.faults: list[Violation] = []
        self.until = max((max(placed.start, placed.end) for placed in schedule), default=0)
        self.floor = Floor(problem, self.until)
        self.working_time = {machine.id: self.floor.working_time(machine) for machine in problem.machines}
        self.by_machine: dict[str, list[Visit]] = {machine.id: [] for machine in problem.machines}

        unclaimed = self._index(schedule)
        routes = {job.id: self._route(job, unclaimed) for job in problem.jobs}
        for key in unclaimed:
            # Translators: "the problem" is all the data that is to be planned.
            self._fault("unknown", key, marked("{step} is not in the problem."))
        self.by_job = {job_id: list(route.values()) for job_id, route in routes.items()}
        self.visits = [visit for route in self.by_job.values() for visit in route]
        self.completion = {
            job_id: max([visit.placed.end for visit in route])
            for job_id, route in self.by_job.items()
            if route
        }
        for job in problem.jobs:
            self._link(job, routes[job.id])
        follow_tools(problem, self.visits)
        self._set_changeovers()

    def held_until(self, visit: Visit) -> int:
        """When it leaves its machine: at its end, or later for a tank. The next work there ends a hold."""
        release = max([visit.placed.end, *(release_by(visit.step, each.placed) for each in visit.held_for)])
        if release == visit.placed.end:
            return release
        others = self.by_machine[visit.machine.id]
        after = bisect_right(others, visit.placed.start, key=lambda each: each.placed.start)
        return max(
            visit.placed.end, min([release, *(each.placed.setup_start for each in others[after : after + 1])])
        )

    @cached_property
    def one_at_a_time(self) -> dict[str, list[Visit]]:
        """`by_machine`, without batch machines and outside work."""
        plain = (m.id for m in self.problem.machines if not m.unlimited and m.batch_capacity is None)
        return {machine: self.by_machine[machine] for machine in plain}

    @cached_property
    def stocks(self) -> Stocks:
        return Stocks(self.floor, self.visits, self.settled.passed)

    def _fault(self, rule: str, key: StepKey, sentence: str, /, **values: object) -> None:
        self.faults.append(step_violation(rule, key, sentence, **values))

    def _index(self, schedule: ShopSchedule) -> dict[StepKey, Placement]:
        index = {(placed.job, placed.operation, placed.lot): placed for placed in schedule}
        seen = set()
        for placed in schedule if len(index) < len(schedule) else ():
            if placed.key in seen:
                self._fault("repeated", placed.key, marked("{step} is in the plan twice."))
            seen.add(placed.key)
        return index

    def _route(self, job: Job, unclaimed: dict[StepKey, Placement]) -> dict[int, Visit]:
        """The order's visits, by the position of their steps. Takes their placements out of `unclaimed`."""
        route: dict[int, Visit] = {}
        skipped: set[StepKey] = set()
        settled, left_out = self.settled.placed, self.settled.left_out
        for position, step in enumerate(self.problem.steps[job.id]):
            key = step.key
            placed, is_settled = unclaimed.pop(key, None), bool(settled) and key in settled
            if left_out and key in left_out:
                if placed is not None:
                    self._fault(
                        "progress", key, marked("{step} is planned, but the order is already past it.")
                    )
                continue
            if placed is None:
                if key not in skipped or is_settled:
                    self._fault("missing", key, marked("{step} is missing from the plan."))
                elif step.pin:
                    self._fault("pin", key, marked("{step} is pinned, but the plan skips it."))
                continue
            if skipped and key in skipped and not is_settled:
                self._fault(
                    "skips", key, marked("{step} is planned, but an earlier operation's machine skips it.")
                )
            if placed.machine not in self.by_machine:
                sentence = marked("{step} is on '{machine}', but there is no such machine.")
                self._fault("machine", key, sentence, machine=placed.machine)
                continue
            visit = route[position] = self.floor.visit(placed, step, is_settled)
            if visit.option is not None and visit.option.skips:
                skipped.update((job.id, name, step.lot) for name in visit.option.skips)
            self.by_machine[placed.machine].append(visit)
        return route

    def _link(self, job: Job, route: dict[int, Visit]) -> None:
        steps, ready = self.problem.steps[job.id], max(0, job.release)
        passed_on = None if len(route) == len(steps) else performed_leaders(steps, route.__contains__)
        for earlier in job.after:
            # An order that has begun has not waited for one that is still open.
            has_begun = any(visit.is_settled for visit in route.values())
            if not has_begun or all(visit.is_settled for visit in self.by_job[earlier]):
                ready = max(ready, self.completion.get(earlier, 0))
        for position, visit in route.items():
            leaders = passed_on[position] if passed_on else visit.step.leaders
            visit.follow([route[at] for at in leaders], ready)
        if self.problem.has_holds:
            self._link_holds(job, {visit.step.key: visit for visit in route.values()})

    def _link_holds(self, job: Job, visits: dict[StepKey, Visit]) -> None:
        absent = {step.key for step in self.problem.steps[job.id]} - visits.keys()
        skipped = absent - {step.key for step in self.settled.passed} if absent else absent
        for holder, follower in holding_links(self.problem, job.id, skipped):
            held = visits.get(holder.key)
            if held and follower.key in visits and not held.machine.unlimited:
                held.held_for = (*held.held_for, visits[follower.key])

    def _set_changeovers(self) -> None:
        for machine in self.problem.machines:
            visits = self.by_machine[machine.id]
            visits.sort(key=_IN_TURN)
            self.floor.run_all(machine, visits, self.problem.first_states(machine))
            if machine.id not in self.settled.set_up and machine.cleaning is None:
                continue
            begun = [v for v in visits if self.settled.state.get(v.step.key, "frozen") != "frozen"]
            to_come = [v for v in visits if self.settled.state.get(v.step.key, "frozen") == "frozen"]
            if machine.id in self.settled.set_up:
                self.floor.run_all(machine, to_come, [self.settled.set_up[machine.id]])
            self.floor.clean_before(begun, machine.cleaning)
            self.floor.clean_before(to_come, self.settled.cleaning_of(machine, with_frozen=False))
