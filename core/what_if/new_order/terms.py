"""What the other orders may not lose to a new one."""

from core.language import marked
from core.model import ShopProblem, ShopSchedule
from core.replan.scenarios import completions_of

# Translators: in the status bar, while a new order is inserted into the plan.
FITTING = marked("Fitting the order in")


def allowed_completions(problem: ShopProblem, plan: ShopSchedule) -> dict[str, int]:
    """By order in the plan: its due date, or its planned completion if that is later or it has no date."""
    planned = completions_of(plan)
    return {job.id: max(planned[job.id], job.due or 0) for job in problem.jobs if job.id in planned}
