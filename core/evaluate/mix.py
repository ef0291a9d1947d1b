"""Rules and figures of a product mix, unit by unit."""

from collections import Counter
from collections.abc import Iterator

from msgspec import Struct

from core.evaluate.report import Report, Violation, tidy
from core.language import marked, tr, tr_count
from core.model import Line, LineOption, MixProblem, MixProduct, MixSchedule
from core.model.time import number_text
from core.model.validation.mix import MAX_UNITS

BUDGETS = ("labour", "material", "capital")
TOLERANCE = 1e-9
_OVER_BUDGET = {
    "labour": marked("The plan uses {used} of a labour budget of {budget}."),
    "material": marked("The plan uses {used} of a material budget of {budget}."),
    "capital": marked("The plan uses {used} of a capital budget of {budget}."),
}


class TimedRun(Struct, frozen=True):
    """A run of one product on one line, with its hours, earnings and use of the budgets."""

    line: str
    product: str
    quantity: int
    setup_start: float
    start: float
    end: float
    late_units: int
    profit: float
    points: float
    labour: float
    material: float
    capital: float


def check_mix(problem: MixProblem, schedule: MixSchedule) -> Report:
    runs, faults = lay_out_mix(problem, schedule)
    made: Counter[str] = Counter()
    for run in runs:
        made[run.product] += run.quantity
    measures = {key: tidy(sum(getattr(run, key) for run in runs)) for key in ("profit", "points", *BUDGETS)}
    measures |= {
        "units": made.total(),
        "late_units": sum(run.late_units for run in runs),
        "variety": len(made),
        "makespan": tidy(max((run.end for run in runs), default=0)),
    }
    value = problem.profit_weight * measures["profit"] + (1 - problem.profit_weight) * measures["points"]
    return Report((*faults, *_broken_limits(problem, made, measures)), measures, (tidy(value),))


def lay_out_mix(problem: MixProblem, schedule: MixSchedule) -> tuple[list[TimedRun], list[Violation]]:
    """The runs with their times, and the faults of those that cannot be made."""
    lines = {line.id: line for line in problem.lines}
    makeable = {(o.line, product.id): (product, o) for product in problem.products for o in product.options}
    runs: list[TimedRun] = []
    faults = []
    last_on: dict[str, TimedRun] = {}
    for plan in schedule:
        for run in plan.runs:
            if (plan.line, run.product) not in makeable:
                sentence = marked("Line '{line}' cannot make product '{product}'.")
                faults.append(Violation("line", tr(sentence, line=plan.line, product=run.product)))
            elif not 0 <= run.quantity <= MAX_UNITS:
                message = tr_count(
                    "A run of '{product}' has {count} unit.",
                    "A run of '{product}' has {count} units.",
                    run.quantity,
                    product=run.product,
                )
                faults.append(Violation("quantity", message))
            elif run.quantity:
                product, option = makeable[plan.line, run.product]
                runs.append(
                    _timed(problem, lines[plan.line], product, option, run.quantity, last_on.get(plan.line))
                )
                last_on[plan.line] = runs[-1]
    return runs, faults


def _timed(
    problem: MixProblem,
    line: Line,
    product: MixProduct,
    option: LineOption,
    quantity: int,
    before: TimedRun | None,
) -> TimedRun:
    free = before.end if before else 0.0
    start = free + (line.changeover if before and before.product != product.id else 0)
    end = start + quantity * option.duration
    profit = points = 0.0
    late_units = 0
    for unit in range(1, quantity + 1):
        late = 0 if product.due is None else max(0, start + unit * option.duration - product.due) / 24
        profit += product.price * (1 - late * product.late_penalty) - option.cost
        if product.max_delay_days is not None and late > product.max_delay_days + TOLERANCE:
            profit -= product.price
        points += problem.on_time_points - late * problem.points_lost_per_day
        late_units += late > TOLERANCE
    hours = end - free
    profit -= hours * line.overhead_rate
    capital = quantity * option.cost + hours * line.overhead_rate
    material = quantity * product.material
    return TimedRun(
        line.id, product.id, quantity, free, start, end, late_units, profit, points, hours, material, capital
    )


def _broken_limits(problem: MixProblem, made: Counter[str], used: dict[str, float]) -> Iterator[Violation]:
    for name in BUDGETS:
        limit = getattr(problem.budget, name)
        if limit is not None and used[name] > limit + TOLERANCE * max(1, limit):
            yield Violation(
                name, tr(_OVER_BUDGET[name], used=number_text(used[name]), budget=number_text(limit))
            )
    if len(made) < problem.min_variety:
        message = tr_count(
            "The plan makes {count} product, but must make at least {least}.",
            "The plan makes {count} products, but must make at least {least}.",
            len(made),
            least=problem.min_variety,
        )
        yield Violation("min_variety", message)
    for product in problem.products:
        values = {"quantity": made[product.id], "product": product.id}
        if made[product.id] < product.min_quantity:
            sentence = marked("The plan makes {quantity} of '{product}'; the least is {least}.")
            yield Violation("min_quantity", tr(sentence, least=product.min_quantity, **values))
        if product.max_quantity is not None and made[product.id] > product.max_quantity:
            sentence = marked("The plan makes {quantity} of '{product}'; the most is {most}.")
            yield Violation("max_quantity", tr(sentence, most=product.max_quantity, **values))
