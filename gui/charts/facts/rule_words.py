"""What rates, parts, tools, lines and tanks mean for a bar or a machine. An empty value is left out."""

import math
from collections.abc import Callable

from core.language import format_number, joined, tr
from core.model import Step
from core.model.time import number_text
from gui.charts.plan_data import PlanData

Facts = list[tuple[str, str]]


def rate_facts(data: PlanData, bar: int, step: Step) -> Facts:
    """Why it takes longer than its quantity at the standard time would."""
    assert data.shop is not None
    machine, written = data.shop.machines[data.machine[bar]], step.as_written
    option, cycles = written.option_on(machine.id), ""
    if option is not None and option.per_cycle:
        count = math.ceil(round(step.starts_with / option.cycle_size, 6))
        size = number_text(option.cycle_size)
        # Translators: Beside the label "Cycles": how many there are, and the most pieces that one makes.
        cycles = tr("{cycles}, with up to {quantity} in each", cycles=format_number(count), quantity=size)
    # Translators: Beside the label "Yield": the quantity that goes in, and the good quantity that comes out.
    good_share = tr(
        "{percent} (input {taken}, good output {good})",
        percent=_percent(written.yield_),
        taken=number_text(step.starts_with),
        good=number_text(step.quantity),
    )
    return [
        (tr("Efficiency"), _percent(machine.efficiency) if machine.efficiency != 1 else ""),
        (tr("Yield"), good_share if step.loss else ""),
        (tr("Cycles"), cycles),
    ]


def part_facts(data: PlanData, bar: int, step: Step) -> Facts:
    if step.part is None:
        return []
    parts = [each for other in data.parts_beside(bar) if (each := data.steps[other])]
    # Translators: Beside the label "Part", for an operation that is split: 1 of 2 (quantity 30 of 50).
    text = tr(
        "{part} of {parts} (quantity {quantity} of {total})",
        part=step.part,
        parts=len(parts),
        quantity=number_text(step.quantity),
        total=number_text(sum(each.quantity for each in parts)),
    )
    return [(tr("Part"), text)]


def machine_rule_facts(data: PlanData, bar: int, step: Step) -> Facts:
    assert data.shop is not None
    rules, machine = data.rules, data.shop.machines[data.machine[bar]]
    tools = [
        tr("{tool}, brought from another machine", tool=name) if name == rules.moved_tool(bar) else name
        for name in rules.tools(bar)
    ]
    is_held = rules.held_until[bar] > data.end[bar]
    followers = joined(dict.fromkeys(visit.operation.title for visit in rules.held_for(bar)))
    if step.operation.holds_machine == "until_end":
        reason = tr("Until the end of {operations}", operations=followers)
    else:
        reason = tr("Until the start of {operations}", operations=followers)
    return [
        (tr("Tool"), "; ".join(tools)),
        # Translators: Before the name of the production line that an order may not leave.
        (tr("Stays on line"), (machine.line or machine.id) if step.operation.same_line else ""),
        # Translators: The work has ended, but the machine is not free: a tank is still full.
        (tr("Still occupied"), reason if is_held and followers else ""),
        machine_free_fact(data, bar),
    ]


def machine_free_fact(data: PlanData, bar: int) -> tuple[str, str]:
    until = data.rules.held_until[bar]
    # Translators: Before the moment from which it is free.
    return tr("Machine is free"), data.moment_text(until) if until > data.end[bar] else ""


def own_rule_facts(data: PlanData, machine: int, length: Callable[[float], str]) -> Facts:
    if data.shop is None:
        return []
    own = data.shop.machines[machine]
    facts = [
        (tr("Line"), own.line or ""),
        (tr("Efficiency"), _percent(own.efficiency) if own.efficiency != 1 else ""),
    ]
    if (cleaning := own.cleaning) is not None:
        operations, work = cleaning.after_operations, cleaning.after_work
        facts += [
            (tr("Cleaning time"), length(cleaning.time)),
            (tr("Most operations between cleanings"), format_number(operations) if operations else ""),
            (tr("Most work between cleanings"), length(work) if work else ""),
        ]
    return facts


def _percent(share: float) -> str:
    return f"{number_text(round(100 * share, 2))} %"
