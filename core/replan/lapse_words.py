"""The remarks on rules that have lapsed."""

from core.model import ShopProblem
from core.model.routing import step_name
from core.model.time import limit_text

SENTENCES = {
    "max_wait": "{step}: the next operation follows too late, so the longest wait no longer holds.",
    "pin": "{step}: it does not start at its pinned time, which no longer holds.",
    "deadline": "Order '{order}' misses its deadline. It is now to be finished by {until}.",
    "idle": "{step}: its machine may stand idle.",
    "hold": "{step}: take it out of its machine. Otherwise the orders in the machines wait for each other.",
    "line": "{step}: it changes to another line, since its order cannot be finished where it began.",
}


def lapse_lines(problem: ShopProblem) -> list[str]:
    return [
        SENTENCES[lapse.rule].format(
            step=step_name(lapse.key),
            order=lapse.job,
            until=limit_text(lapse.until or 0, problem.time_unit, problem.start),
        )
        for lapse in problem.lapsed.values()
    ]
