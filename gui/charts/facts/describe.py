"""Bars and orders in words, for tooltips and panels."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape

import numpy as np

from core.language import format_number, joined, tr, tr_as, tr_count
from core.model import Job, Pin, ShopProblem
from core.model.routing import Step, lot_count
from core.model.time import number_text
from core.replan.account.tally import tally_of
from gui.charts.facts.links import handover_of
from gui.charts.facts.own_columns import value_text
from gui.charts.facts.rule_words import (
    Facts,
    machine_free_fact,
    machine_rule_facts,
    own_rule_facts,
    part_facts,
    rate_facts,
)
from gui.charts.facts.shop_facts import operation_title
from gui.charts.facts.state_words import state_text
from gui.charts.plan_data import PlanData
from gui.charts.rows.bar_labels import (
    batch_family,
    batch_label,
    batch_load,
    batch_share,
    fullness_text,
    lot_suffix,
    step_suffix,
)
from gui.charts.rows.slots import Plot
from gui.wording import more_text

LONGEST_VALUE = 120
MOST_EXTRAS = 6
MOST_LISTED = 12

LengthText = Callable[[float], str]


def length_text(data: PlanData, orders: Iterable[int], bars: Sequence[int] = ()) -> LengthText:
    """Writes all lengths of a tooltip or panel about these orders and bars, in one unit."""
    among = list(bars)
    pauses = data.end[among] - data.start[among] - data.work[among]
    return data.panel_text([*data.delay[list(orders)], *data.work[among], *data.changeover[among], *pauses])


def late_text(duration: str) -> str:
    # Translators: By how much an order is late, such as "5 h late".
    return tr("{duration} late", duration=duration)


def in_batch_text(count: int) -> str:
    # Translators: One of several facts about an operation, between commas.
    return tr_count("in a batch of {count} operation", "in a batch of {count} operations", count)


def with_text(person_or_tool: str) -> str:
    # Translators: One of several facts about an operation, between commas.
    return tr("with {person_or_tool}", person_or_tool=person_or_tool)


def delivery_text(data: PlanData, order: int, length: LengthText) -> str:
    delay = data.delay[order]
    if np.isnan(delay):
        return ""
    if data.order_is_late[order]:
        return late_text(length(delay))
    return tr("On time, {duration} early", duration=length(-delay)) if delay < 0 else tr("Just on time")


def order_facts(data: PlanData, order: int) -> Facts:
    due, completion = data.due[order], data.completion[order]
    dates = [
        (tr("Due"), "" if np.isnan(due) else data.due_text(due)),
        # Translators: Before the moment at which an order will be finished.
        (tr("Finishes"), data.moment_text(completion) if completion else ""),
    ]
    if data.shop is None:
        made = sum(run.quantity for run in data.runs if run.product == data.orders[order])
        return _given([(tr("Units made"), format_number(made)), *dates])
    job = data.shop.jobs[order]
    family, product = data.families[order], data.shop.product_by_id.get(job.product or "")
    own = {**job.extra, **(product.attributes if product else {}), **job.attributes}
    return _given(
        [
            (tr("Product"), job.product or ""),
            (tr("Quantity"), number_text(job.quantity) if job.product or job.quantity != 1 else ""),
            (tr("Lots"), _lots_text(data.shop, job)),
            (tr("Family"), "" if family in (job.id, job.product) else family),
            (tr("Package"), job.package or ""),
            # Translators: How important an order is. It is not a mass.
            (tr("Weight"), "" if job.weight == 1 else number_text(job.weight)),
            # Translators: Before the moment from which work on an order may start.
            (tr("Released"), data.moment_text(job.release) if job.release > 0 else ""),
            (tr("Deadline"), "" if job.deadline is None else data.due_text(job.deadline)),
            *dates,
            *((name, value_text(value)) for name, value in list(own.items())[:MOST_EXTRAS]),
        ]
    )


def bar_facts(data: PlanData, bar: int) -> Facts:
    facts = _timing_facts(data, bar, length_text(data, [data.order[bar]], [bar]))
    if data.shop is None:
        run = data.runs[bar]
        late_units = format_number(run.late_units)
        return _given([*facts, (tr("Profit"), number_text(run.profit)), (tr("Late units"), late_units)])
    step, option = data.steps[bar], data.option(bar)
    facts += _step_facts(data, bar, step) if step else []
    # Translators: Before the operations that are not needed when this machine is chosen.
    facts += [(tr("Skips"), joined(option.skips) if option else ""), _state_fact(data, bar)]
    return _given(facts)


def _timing_facts(data: PlanData, bar: int, length: LengthText) -> Facts:
    work, pause = length(data.work[bar]), data.end[bar] - data.start[bar] - data.work[bar]
    if pause >= 1:
        # Translators: Two lengths of time. The work stands still while the shop is closed.
        work = tr("{duration}, plus a pause of {pause}", duration=work, pause=length(pause))
    return [
        (tr("Machine") if data.shop else tr("Line"), data.machines[data.machine[bar]]),
        (
            tr("Cleaning") if data.rules.is_cleaning[bar] else tr("Changeover"),
            length(data.changeover[bar]) if data.changeover[bar] else "",
        ),
        # Translators: Before the moment at which an operation starts.
        (tr("Starts"), data.moment_text(data.start[bar])),
        # Translators: Before the moment at which an operation ends.
        (tr("Ends"), data.moment_text(data.end[bar])),
        # Translators: Before a length of time: how long the machine works, without changeovers.
        (tr("Work"), work),
    ]


def _state_fact(data: PlanData, bar: int) -> tuple[str, str]:
    return tr("State"), state_text(data.known_state[bar])


def _step_facts(data: PlanData, bar: int, step: Step) -> Facts:
    others, handover = len(data.batch(bar)) - 1, handover_of(data, bar)
    is_early = data.setup_start[bar] < data.setup_end[bar] < data.start[bar]
    together = tr_count("with {count} other operation", "with {count} other operations", others)
    person = "" if data.people[bar] in data.rules.tools(bar) else data.people[bar]
    return [
        (tr("Changeover ends"), data.moment_text(data.setup_end[bar]) if is_early else ""),
        (tr("Lot"), _lot_text(data, bar, step) if lot_suffix(data, bar) else ""),
        *part_facts(data, bar, step),
        *rate_facts(data, bar, step),
        *machine_rule_facts(data, bar, step),
        *_tally_facts(data, step),
        (tr_as("before the person or tool that does the work", "With"), person),
        # Translators: Before the moment at which the first pieces go on to the next operation.
        (tr("Sends ahead"), data.moment_text(handover) if handover < data.end[bar] else ""),
        (tr("In a batch"), together if others else ""),
        (
            tr_as("materials that an operation uses", "Takes"),
            _amounts_text(step.operation.consumes, step.quantity),
        ),
        (
            tr_as("materials that an operation produces", "Makes"),
            _amounts_text(step.operation.produces, step.quantity),
        ),
        (state_text("pinned"), _pin_text(step.pin) if step.pin else ""),
    ]


def _lot_text(data: PlanData, bar: int, step: Step) -> str:
    quantity, total = number_text(data.lot_quantity(bar)), number_text(step.job.quantity)
    # Translators: Beside the label "Lot": its number, and its share of the order's quantity.
    return tr("{lot} (quantity {quantity} of {total})", lot=step.lot_number, quantity=quantity, total=total)


def _tally_facts(data: PlanData, step: Step) -> Facts:
    """Only for work that is under way, or that has gone otherwise than planned."""
    if data.shop is None or data.shop.progress is None:
        return []
    tally = tally_of(data.shop, step.key)
    if not (tally.scrapped or (tally.made and tally.left)):
        return []
    made = tr_as("a quantity", "Assumed made") if tally.is_assumed else tr_as("a quantity", "Made")
    return [
        (tr_as("a quantity", "Needed"), number_text(tally.needed)),
        (made, number_text(tally.made)),
        (tr_as("a quantity", "Scrapped"), number_text(tally.scrapped) if tally.scrapped else ""),
        (tr_as("quantity still to make", "Left"), number_text(tally.left)),
    ]


def step_title(step: Step) -> str:
    title = f"{step.job.id}{step_suffix(step)} · {operation_title(step.operation)}"
    return title if step.part is None else joined([title, tr("part {part}", part=step.part)])


def bar_title(data: PlanData, bar: int) -> str:
    step = data.steps[bar]
    return step_title(step) if step else f"{data.orders[data.order[bar]]} · {data.operation_text(bar)}"


def bar_tooltip(data: PlanData, bar: int) -> str:
    order = data.order[bar]
    about_order = _order_part(data, order, length_text(data, [order], [bar]))
    return _tooltip(bar_title(data, bar), bar_facts(data, bar), about_order)


def batch_tooltip(data: PlanData, bars: list[int]) -> str:
    first, named = bars[0], bars[:MOST_LISTED]
    length = length_text(data, data.order[named], [first])
    load = joined([number_text(batch_load(data, bars)), fullness_text(batch_share(data, bars))])
    facts = [
        (tr("Family"), batch_family(data, first)),
        (tr_as("what a batch holds", "Load"), load),
        *_timing_facts(data, first, length),
        machine_free_fact(data, first),
        _state_fact(data, first),
    ]
    orders = [(bar_title(data, bar), delivery_text(data, data.order[bar], length)) for bar in named]
    if len(bars) > len(named):
        orders.append((more_text(len(bars) - len(named)), ""))
    return _tooltip(batch_label(data, bars).names[0], _given(facts), orders)


def order_tooltip(data: PlanData, order: int) -> str:
    return _tooltip(data.orders[order], _order_part(data, order, length_text(data, [order])))


def machine_tooltip(data: PlanData, machine: int, note: str) -> str:
    work, changeover = (data.by_machine(each)[machine] for each in (data.work, data.changeover))
    cleaning = data.shop.machines[machine].cleaning if data.shop else None
    length = data.panel_text(
        [work, changeover, *((cleaning.time, cleaning.after_work or 0) if cleaning else ())]
    )
    facts = [
        # Translators: In a product mix, a run is one product made on one line without a break.
        (tr("Operations") if data.shop else tr("Runs"), format_number(len(data.on_machine[machine]))),
        (tr("Work"), length(work)),
        (tr("Changeovers"), length(changeover)),
        *_given(own_rule_facts(data, machine, length)),
    ]
    return _tooltip(f"{data.machines[machine]}: {note}", facts)


def plot_tooltip(data: PlanData, name: str, plot: Plot, moment: float) -> str:
    if (place := plot.place_at(moment)) is None:
        return ""
    value, since = plot.values[place], plot.moments[place]
    if plot.available is not None:
        facts = [
            (tr_as("people or tools", "Needed"), number_text(value)),
            (tr("On duty"), number_text(plot.available[place])),
        ]
    else:
        lack = tr("To buy by then") if since >= plot.can_buy_from else tr("Shortage")
        facts = [(tr("In stock") if value >= 0 else lack, number_text(abs(value)))]
    return _tooltip(name, [*facts, (tr_as("before a moment", "Since"), data.moment_text(since))])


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


def _order_part(data: PlanData, order: int, length: LengthText) -> Facts:
    # Translators: Before "5 h late" or "Just on time".
    return _given([*order_facts(data, order), (tr("Delivery"), delivery_text(data, order, length))])


def _tooltip(title: str, *groups: Facts) -> str:
    return f"<div style='white-space:pre'><b>{_text(title)}</b>{facts_html(*groups)}</div>"


def _text(text: str) -> str:
    return escape(text if len(text) <= LONGEST_VALUE else f"{text[:LONGEST_VALUE]}…")


def _given(facts: Facts) -> Facts:
    return [(name, value) for name, value in facts if value]


def _lots_text(shop: ShopProblem, job: Job) -> str:
    if (count := lot_count(shop, job)) <= 1:
        return ""
    size = number_text(shop.lot_size_of(job) or 0)
    # Translators: Beside the label "Lots": how many there are, and the largest quantity of one.
    return tr("{lots}, with up to {quantity} in each", lots=format_number(count), quantity=size)


def _amounts_text(amounts: Mapping[str, float], quantity: float) -> str:
    return joined(f"{number_text(amount * quantity)} × {name}" for name, amount in amounts.items())


def _pin_text(pin: Pin) -> str:
    """What the pin keeps."""
    if pin.start is None:
        return "" if pin.machine is None else tr("Machine")
    return tr("Start time") if pin.machine is None else tr("Machine and start time")
