"""Bars and orders in words, for tooltips and panels."""

from collections.abc import Mapping
from html import escape

import numpy as np

from core.io.plan_words import count_text
from core.model import Job, Pin, ShopProblem
from core.model.routing import Step, lot_count
from core.model.time import number_text
from core.replan.account.tally import tally_of
from gui.charts.facts.links import handover_of
from gui.charts.facts.own_columns import value_text
from gui.charts.facts.rule_words import Facts, machine_rule_facts, own_rule_facts, part_facts, rate_facts
from gui.charts.facts.shop_facts import operation_title
from gui.charts.plan_data import PlanData
from gui.charts.rows.bar_labels import (
    batch_family,
    batch_label,
    batch_load,
    batch_share,
    lot_suffix,
    step_suffix,
)
from gui.charts.rows.slots import Plot

LONGEST_VALUE = 120
MOST_EXTRAS = 6
MOST_LISTED = 12
_OF_A_BATCH = ("Machine", "Changeover", "Cleaning", "Starts", "Ends", "Work", "Machine is free", "State")


def delivery_text(data: PlanData, order: int) -> str:
    delay = data.delay[order]
    if np.isnan(delay):
        return ""
    if data.order_is_late[order]:
        return f"{data.span_text(delay)} late"
    return f"On time, {data.span_text(-delay)} to spare" if delay < 0 else "Just on time"


def order_facts(data: PlanData, order: int) -> Facts:
    due, completion = data.due[order], data.completion[order]
    dates = [
        ("Due", "" if np.isnan(due) else data.due_text(due)),
        ("Finishes", data.moment_text(completion) if completion else ""),
    ]
    if data.shop is None:
        made = sum(run.quantity for run in data.runs if run.product == data.orders[order])
        return _given([("Units made", f"{made:,}"), *dates])
    job = data.shop.jobs[order]
    family, product = data.families[order], data.shop.product_by_id.get(job.product or "")
    own = {**job.extra, **(product.attributes if product else {}), **job.attributes}
    return _given(
        [
            ("Product", job.product or ""),
            ("Quantity", number_text(job.quantity) if job.product or job.quantity != 1 else ""),
            ("Lots", _lots_text(data.shop, job)),
            ("Family", "" if family in (job.id, job.product) else family),
            ("Package", job.package or ""),
            ("Weight", "" if job.weight == 1 else number_text(job.weight)),
            ("Released", data.moment_text(job.release) if job.release > 0 else ""),
            ("Deadline", "" if job.deadline is None else data.due_text(job.deadline)),
            *dates,
            *((name, value_text(value)) for name, value in list(own.items())[:MOST_EXTRAS]),
        ]
    )


def bar_facts(data: PlanData, bar: int) -> Facts:
    pause = data.end[bar] - data.start[bar] - data.work[bar]
    facts = [
        ("Machine" if data.shop else "Line", data.machines[data.machine[bar]]),
        (
            "Cleaning" if data.rules.is_cleaning[bar] else "Changeover",
            data.span_text(data.changeover[bar]) if data.changeover[bar] else "",
        ),
        ("Starts", data.moment_text(data.start[bar])),
        ("Ends", data.moment_text(data.end[bar])),
        (
            "Work",
            data.span_text(data.work[bar]) + (f", paused {data.span_text(pause)}" if pause >= 1 else ""),
        ),
    ]
    if data.shop is None:
        run = data.runs[bar]
        return _given([*facts, ("Profit", number_text(run.profit)), ("Late units", f"{run.late_units:,}")])
    step, option = data.steps[bar], data.option(bar)
    facts += _step_facts(data, bar, step) if step else []
    facts += [
        ("Skips", ", ".join(option.skips) if option else ""),
        ("State", str(data.known_state[bar]).capitalize()),
    ]
    return _given(facts)


def _step_facts(data: PlanData, bar: int, step: Step) -> Facts:
    others, handover = len(data.batch(bar)) - 1, handover_of(data, bar)
    is_early = data.setup_start[bar] < data.setup_end[bar] < data.start[bar]
    return [
        ("Set up by", data.moment_text(data.setup_end[bar]) if is_early else ""),
        (
            "Lot",
            _lot_text(data, bar, step) if lot_suffix(data, bar) else "",
        ),
        *part_facts(data, bar, step),
        *rate_facts(data, bar, step),
        *machine_rule_facts(data, bar, step),
        *_tally_facts(data, step),
        ("With", "" if data.people[bar] in data.rules.tools(bar) else data.people[bar]),
        ("Sends ahead", data.moment_text(handover) if handover < data.end[bar] else ""),
        ("In a batch", f"with {count_text(others, 'other')}" if others else ""),
        ("Takes", _amounts_text(step.operation.consumes, step.quantity)),
        ("Makes", _amounts_text(step.operation.produces, step.quantity)),
        ("Pinned", _pin_text(step.pin) if step.pin else ""),
    ]


def _lot_text(data: PlanData, bar: int, step: Step) -> str:
    quantity = data.lot_quantity(bar)
    return f"{step.lot_number}, with {number_text(quantity)} of {number_text(step.job.quantity)}"


def _tally_facts(data: PlanData, step: Step) -> Facts:
    """Only for work that is under way, or that has gone otherwise than planned."""
    if data.shop is None or data.shop.progress is None:
        return []
    tally = tally_of(data.shop, step.key)
    if not (tally.scrapped or (tally.made and tally.left)):
        return []
    return [
        ("Needed", number_text(tally.needed)),
        ("Assumed made" if tally.is_assumed else "Made", number_text(tally.made)),
        ("Scrapped", number_text(tally.scrapped) if tally.scrapped else ""),
        ("Left", number_text(tally.left)),
    ]


def step_title(step: Step) -> str:
    title = f"{step.job.id}{step_suffix(step)} · {operation_title(step.operation)}"
    return title if step.part is None else f"{title}, part {step.part}"


def bar_title(data: PlanData, bar: int) -> str:
    step = data.steps[bar]
    return step_title(step) if step else f"{data.orders[data.order[bar]]} · {data.operations[bar]}"


def bar_tooltip(data: PlanData, bar: int) -> str:
    return _tooltip(bar_title(data, bar), bar_facts(data, bar), *_order_part(data, data.order[bar]))


def batch_tooltip(data: PlanData, bars: list[int]) -> str:
    shared = [fact for fact in bar_facts(data, bars[0]) if fact[0] in _OF_A_BATCH]
    load = f"{number_text(batch_load(data, bars))}, {100 * batch_share(data, bars):.0f} % full"
    orders = [(bar_title(data, bar), delivery_text(data, data.order[bar])) for bar in bars[:MOST_LISTED]]
    if bars[MOST_LISTED:]:
        orders.append((f"and {len(bars) - MOST_LISTED:,} more", ""))
    facts = _given([("Family", batch_family(data, bars[0])), ("Load", load), *shared])
    return _tooltip(batch_label(data, bars).names[0], facts, orders)


def order_tooltip(data: PlanData, order: int) -> str:
    return _tooltip(data.orders[order], *_order_part(data, order))


def machine_tooltip(data: PlanData, machine: int, note: str) -> str:
    bars = data.on_machine[machine]
    facts = [
        ("Operations" if data.shop else "Runs", f"{len(bars):,}"),
        ("Work", data.span_text(data.by_machine(data.work)[machine])),
        ("Changeovers", data.span_text(data.by_machine(data.changeover)[machine])),
        *_given(own_rule_facts(data, machine)),
    ]
    return _tooltip(f"{data.machines[machine]}: {note}", facts)


def plot_tooltip(data: PlanData, name: str, plot: Plot, moment: float) -> str:
    if (place := plot.place_at(moment)) is None:
        return ""
    value, since = plot.values[place], plot.moments[place]
    if plot.available is not None:
        facts = [("Needed", number_text(value)), ("On duty", number_text(plot.available[place]))]
    else:
        lack = "To have bought" if since >= plot.can_buy_from else "Short"
        facts = [("In stock" if value >= 0 else lack, number_text(abs(value)))]
    return _tooltip(name, [*facts, ("Since", data.moment_text(since))])


def facts_html(*groups: Facts) -> str:
    """A two-column table, in which the planner's text stays text."""
    rows = (
        "".join(
            f"<tr><td>{_text(name)}&nbsp;&nbsp;</td><td>{_text(value)}</td></tr>" for name, value in facts
        )
        for facts in groups
        if facts
    )
    return f"<table>{'<tr><td colspan=2><hr></td></tr>'.join(rows)}</table>"


def _order_part(data: PlanData, order: int) -> list[Facts]:
    return [_given([*order_facts(data, order), ("Delivery", delivery_text(data, order))])]


def _tooltip(title: str, *groups: Facts) -> str:
    return f"<div style='white-space:pre'><b>{_text(title)}</b>{facts_html(*groups)}</div>"


def _text(text: str) -> str:
    return escape(text if len(text) <= LONGEST_VALUE else f"{text[:LONGEST_VALUE]}…")


def _given(facts: Facts) -> Facts:
    return [(name, value) for name, value in facts if value]


def _lots_text(shop: ShopProblem, job: Job) -> str:
    count = lot_count(shop, job)
    return f"{count:,}, with up to {number_text(shop.lot_size_of(job) or 0)} in each" if count > 1 else ""


def _amounts_text(amounts: Mapping[str, float], quantity: float) -> str:
    return ", ".join(f"{number_text(amount * quantity)} × {name}" for name, amount in amounts.items())


def _pin_text(pin: Pin) -> str:
    parts = {"machine": pin.machine, "start": pin.start}
    return " and ".join(name for name, kept in parts.items() if kept is not None).capitalize()
