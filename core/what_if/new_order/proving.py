"""In a small shop, the solvers can prove how soon a new order fits, and with how few moves."""

from collections.abc import Callable

from msgspec.structs import replace

from core.language import tr
from core.model import Job, Result, ShopProblem, ShopSchedule
from core.replan.progress import CALM_LEVEL
from core.what_if.budget import Budget
from core.what_if.new_order.terms import FITTING, allowed_completions

SHARE = 0.25  # Of the budget, for each of at most two questions.


class Prover:
    """Its answers are proven, or None. `plans` has all that it has found, proven or not."""

    def __init__(self, problem: ShopProblem, plan: ShopSchedule, budget: Budget) -> None:
        # The other orders' dates are kept as they are planned, so no slack is bought with moves.
        steady = tuple(replace(machine, variation=None) for machine in problem.machines)
        self._problem = replace(problem, machines=steady, variation=0, previous=problem.previous or plan)
        self._plan, self._budget, self._order = plan, budget, problem.jobs[-1]
        self._allowed, self._times_vary = allowed_completions(problem, plan), problem.times_vary
        self.plans: list[ShopSchedule] = []

    def promised(self) -> Result | None:
        order = replace(self._order, weight=1, due=None)
        return self._proven(self._with_deadline, order, "weighted_flow_time")

    def rushed(self) -> Result | None:
        """Where times vary, an order that is planned for its due date is often late. So it goes sooner."""
        order = replace(self._order, weight=1)
        if self._times_vary or order.due is None:
            harmless = self.promised()
        else:
            harmless = self._proven(self._with_deadline, order, "weighted_tardiness")
        if harmless is None or not self._delay(harmless):
            return harmless
        hurried = self._proven(self._as_planned, self._order, "weighted_tardiness")
        return hurried and min(harmless, hurried, key=self._delay)

    def _with_deadline(self, job: Job) -> Job:
        limits = (limit for limit in (job.deadline, self._allowed.get(job.id)) if limit is not None)
        return replace(job, weight=0, deadline=min(limits, default=None))

    def _as_planned(self, job: Job) -> Job:
        """Only lateness that the order adds counts, so no work is moved for any other gain."""
        return job if job.due is None else replace(job, due=self._allowed.get(job.id, job.due))

    def _delay(self, result: Result) -> int:
        completion = max(placed.end for placed in result.operations if placed.job == self._order.id)
        return 0 if self._order.due is None else max(0, completion - self._order.due)

    def _proven(self, restated: Callable[[Job], Job], order: Job, measure: str) -> Result | None:
        jobs = (*map(restated, self._problem.jobs[:-1]), order)
        question = replace(self._problem, jobs=jobs, objective=({measure: 1.0}, CALM_LEVEL))
        found = self._budget.search(question, SHARE, self._plan, tr(FITTING))
        if not found.has_plan:
            return None
        self.plans.append(found.operations)
        return found if found.bound is not None and found.bound >= found.objective[0] else None
