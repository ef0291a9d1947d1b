"""The panel that describes the selected order and its route."""

from html import escape

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from core.language import joined, tr
from core.model.routing import StepKey
from core.model.time import number_text
from gui.charts.drawing.ink import ink_of
from gui.charts.facts.describe import (
    LengthText,
    delivery_text,
    facts_html,
    in_batch_text,
    length_text,
    order_facts,
    with_text,
)
from gui.charts.facts.feeding import feeding
from gui.charts.facts.state_words import state_text
from gui.charts.lazy import LazyRefresh
from gui.charts.plan_data import PlanData, plan_data
from gui.charts.rows.bar_labels import lot_suffix
from gui.document import Document
from gui.wording import more_text

MOST_STEPS_LISTED, MOST_FEEDERS_LISTED = 60, 12


class SelectedOrder(QWidget):
    """Add further widgets, such as buttons, to `column`."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._steps: list[StepKey] = []
        self._order: str | None = None
        self.text = QTextBrowser(openLinks=False)
        self.text.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.text.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text.document().setDocumentMargin(8)
        self.text.anchorClicked.connect(self._select_step)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addWidget(self.text, 1)
        self._lazy = LazyRefresh(self, self._refresh, document.result_changed, document.selection_changed)

    def _refresh(self) -> None:
        document = self._document
        data = plan_data(document.planned_problem, document.result)
        name, operation = document.selected or (None, None)
        scrolled = self.text.verticalScrollBar().value() if name == self._order else 0
        self._order = name
        if data is not None and name in data.order_index:
            self.text.setHtml(self._describe(data, data.order_index[name], operation))
        else:
            absent = tr("'{order}' is not in the plan yet.", order=name) if name else ""
            hint = absent or tr("Click a bar on the chart to see its details here.")
            self.text.setHtml(self._quiet(escape(hint)))
        self.text.verticalScrollBar().setValue(scrolled)

    def _describe(self, data: PlanData, order: int, operation: str | None) -> str:
        ink, route = ink_of(self), data.route(order)
        length = length_text(data, [order], route)
        colour = ink.late if data.order_is_late[order] else ink.good
        self._steps = [data.key(bar) for bar in route[:MOST_STEPS_LISTED]]
        selected, steps = data.find(data.orders[order], operation, self._document.selected_lot), []
        for number, bar in enumerate(route[:MOST_STEPS_LISTED]):
            step = data.steps[bar] if lot_suffix(data, bar) else None
            if step is not None and (not number or data.lot_number(route[number - 1]) != step.lot_number):
                lot = tr("Lot {lot}", lot=step.lot_number)
                quantity = tr("quantity {quantity}", quantity=number_text(data.lot_quantity(bar)))
                heading = joined([f"<b>{escape(lot)}</b>", escape(quantity)])
                steps.append(f"<p style='margin:10px 0 0'>{heading}</p>")
            steps.append(self._step(data, bar, number, bar == selected, length))
        if route[MOST_STEPS_LISTED:]:
            steps.append(self._quiet(more_text(len(route) - MOST_STEPS_LISTED)))
        if data.shop is not None:
            planned = {data.operations[bar] for bar in route}
            left_out = [o.id for o in data.shop.operations_of(data.shop.jobs[order]) if o.id not in planned]
            if left_out:
                steps.append(self._quiet(escape(tr("Skipped: {operations}", operations=joined(left_out)))))
        return (
            f"<div><b style='font-size:large'>{escape(data.orders[order])}</b> &nbsp;"
            f"<b style='color:{colour.name()}'>{escape(delivery_text(data, order, length))}</b></div>"
            f"{facts_html(order_facts(data, order))}{self._feeders(data, order)}{''.join(steps)}"
        )

    def _feeders(self, data: PlanData, order: int) -> str:
        """The orders that feed it, down through all levels. A click selects one."""
        lines, feeds = [], feeding(data, order)
        for feed in feeds[:MOST_FEEDERS_LISTED]:
            link = self._link(escape(data.orders[feed.feeder]), len(self._steps))
            self._steps.append(data.key(feed.giving_bar))
            # Translators: After the name of an order that makes something for the order named here.
            fed = "" if feed.fed == order else tr("for {order}", order=data.orders[feed.fed])
            notes = joined(filter(None, (link, escape(feed.material or ""), escape(fed))))
            ready = tr("Ready: {moment}", moment=data.clock_text(data.end[feed.giving_bar]))
            lines.append(f"<div>{notes}</div>{self._quiet(escape(ready))}")
        if feeds[MOST_FEEDERS_LISTED:]:
            lines.append(self._quiet(more_text(len(feeds) - MOST_FEEDERS_LISTED)))
        # Translators: Above a list of the orders that make parts or material for this order.
        heading = escape(tr("Fed by"))
        return f"<p style='margin:8px 0 0'><b>{heading}</b></p>{''.join(lines)}<hr>" if lines else ""

    def _link(self, html: str, number: int) -> str:
        return (
            f"<a href='#{number}' style='text-decoration:none; color:{ink_of(self).accent.name()}'>{html}</a>"
        )

    def _step(self, data: PlanData, bar: int, number: int, is_selected: bool, length: LengthText) -> str:
        machine = data.machines[data.machine[bar]]
        name = escape(tr("{operation} on {machine}", operation=data.operation_text(bar), machine=machine))
        name = f"<b>{name}</b>" if is_selected else name
        step, together, notes = data.steps[bar], len(data.batch(bar)), []
        if step and step.part:
            notes.append(
                tr("part {part} (quantity {quantity})", part=step.part, quantity=number_text(step.quantity))
            )
        notes += [
            length(data.work[bar]),
            *(with_text(each) for each in dict.fromkeys([data.people[bar], *data.rules.tools(bar)]) if each),
            in_batch_text(together) if together > 1 else "",
        ]
        line = joined([self._link(name, number), *map(escape, filter(None, notes))])
        states = (state_text(data.state[bar]), state_text("pinned") if data.is_pinned[bar] else "")
        when = " · ".join(filter(None, (data.period_text(bar), *states)))
        return f"<div style='margin-top:6px'>{line}</div>{self._quiet(escape(when))}"

    def _quiet(self, html: str) -> str:
        return f"<div style='color:{ink_of(self).quiet.name()}'>{html}</div>"

    def _select_step(self, link: QUrl) -> None:
        self._document.select(*self._steps[int(link.fragment())])
