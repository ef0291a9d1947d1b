"""Keeps a step open while any of its quantity is left, and stops a run that cannot go on."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby

from msgspec.structs import replace

from core.evaluate.running import finish_of, option_of, quantity_left
from core.language import tr
from core.model import Fact, ShopProblem, Step, StepKey
from core.model.quantities import needed_quantities, tidy_quantity, totals
from core.model.routing import steps_of
from core.model.staffing import needs_on, on_duty
from core.model.time import WEEK, number_text
from core.replan.account.ledger import Ledger, is_mere_note


def stop(ledger: Ledger, problem: ShopProblem, fact: Fact, at: int, most: float = math.inf) -> None:
    """Ends the run at that moment, with what it has made so far, up to `most`. The rest is open work."""
    step, machine = problem.step_by_key[fact.key], problem.machine_by_id[fact.machine]
    left = quantity_left(problem, fact, ledger.now, at)
    is_counted = fact.remaining_quantity is not None and (fact.reported_at is None or fact.reported_at >= at)
    made = step.quantity - left
    if not is_counted and (not left or not machine.does_one_thing):
        made = 0  # Its time tells nothing of how far it has come.
    elif not is_counted and option_of(step, fact.machine).goes_by_quantity and step.quantity % 1 == 0:
        made = math.floor(tidy_quantity(made))
    assumed = "all" if fact.assumed == "all" else "times" if is_counted else "end"
    ledger.set_aside(replace(fact, end=max(at, fact.start), assumed=assumed), min(made, most))


def stop_displaced_runs(ledger: Ledger, partly: Collection[StepKey] = ()) -> None:
    """Stops each running step on whose machine other work has begun since.

    A step that was reported as running after that goes on, unless it is only known to be `partly` done.
    """
    problem, on_machine = ledger.as_problem(), defaultdict(list)
    for fact in sorted(ledger.facts.values(), key=lambda fact: fact.start):
        if not problem.machine_by_id[fact.machine].unlimited:
            on_machine[fact.machine].append(fact)
    for name, facts in on_machine.items():
        is_batch = problem.machine_by_id[name].batch_capacity is not None
        for position, fact in ((at, fact) for at, fact in enumerate(facts) if fact.end is None):
            heard = fact.start if fact.key in partly else ledger.last_heard(fact.key) or fact.start
            later = (each for each in facts[position + 1 :] if not (is_batch and each.start == fact.start))
            other = next((each for each in later if each.end is None or each.end > heard), None)
            if other is not None and other.start < finish_of(problem, fact, ledger.now):
                stop(ledger, problem, fact, other.start)
                ledger.remarks[fact.key] = tr(
                    "Since then, {order} has begun on {machine}. The rest is planned again.",
                    order=other.job,
                    machine=name,
                )


def stop_runs_without_people(ledger: Ledger, partly: Collection[StepKey]) -> None:
    """Stops work that is only known to be `partly` done if other work is using its people or tools."""
    problem = ledger.as_problem()
    spare = {
        each.id: max(parts for _, parts in on_duty(problem, each, ledger.now + WEEK))
        for each in problem.resources
    }
    running = (fact for fact in ledger.facts.values() if fact.end is None and fact.assumed != "all")
    for fact in sorted(running, key=lambda fact: (fact.key in partly, -fact.start)):
        machine = problem.machine_by_id[fact.machine]
        needs = needs_on(problem.step_by_key[fact.key].operation, machine, fact.with_)[0]
        lacking = next((name for name, parts in needs.items() if parts > spare[name]), None)
        if lacking and fact.key in partly and machine.does_one_thing:
            stop(ledger, problem, fact, ledger.now)
            # Translators: {resource} is the name of a person or a tool.
            ledger.remarks[fact.key] = tr(
                "Other work is using {resource} now. The rest is planned again.", resource=lacking
            )
        else:
            spare |= {name: spare[name] - parts for name, parts in needs.items()}


def balanced(ledger: Ledger, shop: ShopProblem | None = None) -> ShopProblem:
    """Reopens each step that has made too few, or more than the steps before it have passed on.

    Gives the ledger's problem, or `shop`, with the corrected runs.
    """
    problem = ledger.as_problem(shop)
    scrapped = totals(problem.progress.runs if problem.progress else (), "scrapped")
    for order in dict.fromkeys(key[0] for key in (*ledger.facts, *ledger.parts)):
        steps = steps_of(problem, problem.job_by_id[order])
        _balance_order(ledger, problem, steps, needed_quantities(steps, scrapped), scrapped)
    return ledger.as_problem(shop)


def _balance_order(
    ledger: Ledger,
    problem: ShopProblem,
    steps: Sequence[Step],
    needed: Mapping[StepKey, float],
    scrapped: Mapping[StepKey, float],
) -> None:
    """Balances one order's steps. An operation's parts share the units that arrive, those with scrap last."""
    handed_on: dict[StepKey, tuple[float, float]] = {}  # The units so far, and when the last come.
    for _, same in groupby(steps, key=lambda step: (step.lot_number, step.operation.id)):
        parts = sorted(same, key=lambda step: scrapped[step.key] > 0)
        leaders = [steps[at] for at in parts[0].leaders]
        supply = min(_supplies(leaders, handed_on, needed), default=math.inf)
        complete_at = max((handed_on[leader.key][1] for leader in leaders), default=0)
        spare = sum(max(0, _made(ledger, step.key) - needed[step.key]) for step in parts if step.part)
        for step in parts:
            key, arrived = step.key, max(0, supply - scrapped[step.key])
            # On the floor, one part may have made what was meant for another.
            covered = min(spare, max(0, needed[key] - _made(ledger, key))) if _is_over(ledger, key) else 0
            spare -= covered
            _balance_step(ledger, problem, step, needed[key], arrived, complete_at, covered, scrapped[key])
            output = _output(ledger, problem, key)
            handed_on[key] = output or (arrived, complete_at)
            supply -= min(output[0], needed[key]) + scrapped[key] if output else 0


def _supplies(
    leaders: Sequence[Step], handed_on: Mapping[StepKey, tuple[float, float]], needed: Mapping[StepKey, float]
) -> Iterator[float]:
    """The units that each leading operation has passed on, in all parts. Infinite once it is done."""
    for _, same in groupby(leaders, key=lambda leader: leader.operation.id):
        parts = [(handed_on[part.key][0], needed[part.key]) for part in same]
        is_finished = all(units == math.inf for units, _ in parts)
        yield (
            math.inf if is_finished else sum(whole if units == math.inf else units for units, whole in parts)
        )


def _is_over(ledger: Ledger, key: StepKey) -> bool:
    return key in ledger.facts and ledger.facts[key].end is not None


def _made(ledger: Ledger, key: StepKey) -> float:
    """The good units that the step's ended runs have made."""
    last = ledger.facts[key].quantity if _is_over(ledger, key) else 0
    return tidy_quantity(ledger.made_before(key) + (last or 0))


def _balance_step(
    ledger: Ledger,
    problem: ShopProblem,
    step: Step,
    needed: float,
    arrived: float,
    complete_at: float,
    covered: float,
    scrapped: float,
) -> None:
    """Stops, reopens or closes a step to fit its quantities. Other parts made `covered` units for it."""
    key, fact, before = step.key, ledger.facts.get(step.key), ledger.made_before(step.key)
    if fact is not None and fact.end is None:
        if complete_at > max(ledger.now, finish_of(problem, fact, ledger.now)):
            stop(ledger, problem, fact, ledger.now, arrived - before)
            ledger.remarks[key] = tr(
                "It cannot be finished until the operation before it is. The rest is planned again."
            )
    elif fact is not None:
        made = _made(ledger, key)
        if min(made, arrived) < tidy_quantity(needed - covered):
            ledger.set_aside(fact, min(made, arrived) - before)
            ledger.remarks[key] = _why_open(step, needed, made, arrived, scrapped)
    elif before > arrived:
        ledger.note_not_begun(key, is_assumed=True, quantity=arrived - before)
    elif before >= needed and (runs := [run for run in ledger.parts.get(key, ()) if not is_mere_note(run)]):
        last = max(runs, key=lambda run: (run.took_time, run.end or 0))
        ledger.parts[key].remove(last)
        ledger.facts[key] = replace(last, remaining_quantity=None, reported_at=None)
    if (fact := ledger.facts.get(key)) is not None:
        is_implicit = fact.end is None and fact.remaining_quantity is None
        if is_implicit or fact.quantity == tidy_quantity(needed - ledger.made_before(key)):
            ledger.facts[key] = replace(fact, quantity=None)


def _why_open(step: Step, needed: float, made: float, arrived: float, scrapped: float) -> str:
    amounts = {"left": number_text(needed - min(made, arrived)), "needed": number_text(needed)}
    if step.scrap_beyond_loss(scrapped):
        # Translators: "it" is an operation. All three placeholders are quantities.
        return tr(
            "It has scrapped {scrapped}, and {left} of {needed} are still to be made.",
            scrapped=number_text(scrapped),
            **amounts,
        )
    if needed > step.quantity:
        more = number_text(needed - step.quantity)
        return tr(
            "Scrap at a later operation calls for {more} more, so {left} of {needed} are still to be made.",
            more=more,
            **amounts,
        )
    if arrived < made:
        return tr(
            "The operation before it is not finished, so {left} of {needed} are still to be made.", **amounts
        )
    # Translators: "it" is an operation. Both placeholders are quantities.
    return tr("It has made too few, so {left} of {needed} are still to be made.", **amounts)


def _output(ledger: Ledger, problem: ShopProblem, key: StepKey) -> tuple[float, float] | None:
    """The units that the step has handed on, and when it will be finished. None if nothing is known of it."""
    fact, before = ledger.facts.get(key), ledger.made_before(key)
    if fact is None:
        return (before, math.inf) if ledger.parts.get(key) else None
    if fact.end is not None:
        return math.inf, 0
    made = problem.step_by_key[key].quantity - quantity_left(problem, fact, ledger.now, ledger.now)
    return tidy_quantity(before + made), finish_of(problem, fact, ledger.now)
