"""What rates, parts, tools, lines and tanks mean for a bar or a machine. An empty value is left out."""

import math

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
        cycles = f"{count:,}, of up to {number_text(option.cycle_size)} each"
    taken, good = number_text(step.starts_with), number_text(step.quantity)
    return [
        ("Efficiency", _percent(machine.efficiency) if machine.efficiency != 1 else ""),
        (
            "Yield",
            f"{_percent(written.yield_)}: {taken} go in, and {good} come out good" if step.loss else "",
        ),
        ("Cycles", cycles),
    ]


def part_facts(data: PlanData, bar: int, step: Step) -> Facts:
    if step.part is None:
        return []
    parts = [each for other in data.parts_beside(bar) if (each := data.steps[other])]
    own, whole = number_text(step.quantity), number_text(sum(each.quantity for each in parts))
    return [("Part", f"{step.part} of {len(parts)}, with {own} of {whole}")]


def machine_rule_facts(data: PlanData, bar: int, step: Step) -> Facts:
    assert data.shop is not None
    rules, machine = data.rules, data.shop.machines[data.machine[bar]]
    tools = [
        f"{name}, brought from another machine" if name == rules.moved_tool(bar) else name
        for name in rules.tools(bar)
    ]
    is_held = rules.held_until[bar] > data.end[bar]
    followers = ", ".join(dict.fromkeys(visit.operation.title for visit in rules.held_for(bar)))
    reason = (
        "Until {followers} has ended"
        if step.operation.holds_machine == "until_end"
        else "Until {followers} starts"
    )
    return [
        ("Tool", "; ".join(tools)),
        ("Stays on line", (machine.line or machine.id) if step.operation.same_line else ""),
        ("Still occupied", reason.format(followers=followers) if is_held and followers else ""),
        ("Machine is free", data.moment_text(rules.held_until[bar]) if is_held else ""),
    ]


def own_rule_facts(data: PlanData, machine: int) -> Facts:
    if data.shop is None:
        return []
    own = data.shop.machines[machine]
    facts = [
        ("Line", own.line or ""),
        ("Efficiency", _percent(own.efficiency) if own.efficiency != 1 else ""),
    ]
    if (cleaning := own.cleaning) is not None:
        facts += [
            ("A cleaning takes", data.span_text(cleaning.time)),
            (
                "Most operations between",
                f"{cleaning.after_operations:,}" if cleaning.after_operations else "",
            ),
            ("Most work between", data.span_text(cleaning.after_work) if cleaning.after_work else ""),
        ]
    return facts


def _percent(share: float) -> str:
    return f"{number_text(round(100 * share, 2))} %"
