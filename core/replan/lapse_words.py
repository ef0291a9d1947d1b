"""The remarks on rules that have lapsed."""

from core.language import marked, tr
from core.model import ShopProblem
from core.model.routing import step_name
from core.model.time import limit_text

SENTENCES = {
    # Translators: {step} is an order's operation, such as "Order 'A', operation '20'".
    "max_wait": marked("{step}: the next operation follows too late, so the longest wait no longer applies."),
    "pin": marked("{step}: it does not start at its pinned time, so the pin no longer applies."),
    "deadline": marked("Order '{order}' misses its deadline. It is now to be finished by {moment}."),
    "idle": marked("{step}: its machine may stand idle."),
    "hold": marked(
        "{step}: take it out of its machine. Otherwise the orders in the machines wait for each other."
    ),
    "line": marked("{step}: it changes to another line, since its order cannot be finished where it began."),
}


def lapse_lines(problem: ShopProblem) -> list[str]:
    return [
        tr(
            SENTENCES[lapse.rule],
            step=step_name(lapse.key),
            order=lapse.job,
            moment=limit_text(lapse.until or 0, problem.time_unit, problem.start),
        )
        for lapse in problem.lapsed.values()
    ]
