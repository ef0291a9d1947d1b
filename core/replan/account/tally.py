"""How many units of one step are needed, made, scrapped and left."""

from typing import NamedTuple

from core.evaluate.running import quantity_left
from core.language import tr
from core.model import Progress, ShopProblem, StepKey
from core.model.quantities import needed_quantities, tidy_quantity, totals
from core.model.routing import steps_of
from core.model.time import number_text


class Tally(NamedTuple):
    needed: float
    made: float
    scrapped: float
    is_assumed: bool  # Whether some of what is made is only reckoned from the time, or from the plan.

    @property
    def left(self) -> float:
        return max(0, tidy_quantity(self.needed - self.made))

    @property
    def text(self) -> str:
        amounts = {name: number_text(getattr(self, name)) for name in ("needed", "made", "scrapped", "left")}
        if self.is_assumed:
            # Translators: the quantities of one operation. The second is estimated, not reported.
            return tr(
                "Needed: {needed}. Assumed made: {made}. Scrapped: {scrapped}. Left: {left}.", **amounts
            )
        # Translators: the quantities of one operation.
        return tr("Needed: {needed}. Made: {made}. Scrapped: {scrapped}. Left: {left}.", **amounts)


def tally_of(problem: ShopProblem, key: StepKey) -> Tally:
    progress = (problem.progress or Progress(0)).of_orders({key[0]})
    scrapped, step, fact = (
        totals(progress.runs, "scrapped"),
        problem.step_by_key[key],
        problem.fact_by_key.get(key),
    )
    made = totals(progress.part_runs, "quantity")[key]
    is_assumed = any(run.is_assumed and run.quantity for run in progress.part_runs if run.key == key)
    if fact is not None and fact.end is not None:
        made, is_assumed = made + step.quantity, fact.is_assumed
    elif fact is not None:
        made += step.quantity - quantity_left(problem, fact, progress.now, progress.now)
        is_assumed = fact.remaining_quantity is None or fact.reported_at is not None
    needed = needed_quantities(steps_of(problem, step.job), scrapped)[key]
    return Tally(needed, tidy_quantity(made), scrapped[key], is_assumed)
