"""The panel that describes the selected order and its route."""

from html import escape

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from core.model.routing import StepKey
from core.model.time import number_text
from gui.charts.drawing.ink import ink_of
from gui.charts.facts.describe import delivery_text, facts_html, order_facts
from gui.charts.facts.feeding import feeding
from gui.charts.lazy import LazyRefresh
from gui.charts.plan_data import PlanData, plan_data
from gui.charts.rows.bar_labels import lot_suffix
from gui.document import Document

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
            absent = f"'{escape(name)}' is not in the plan yet." if name else ""
            self.text.setHtml(self._quiet(absent or "Click a bar on the chart to see its details here."))
        self.text.verticalScrollBar().setValue(scrolled)

    def _describe(self, data: PlanData, order: int, operation: str | None) -> str:
        ink, route = ink_of(self), data.route(order)
        colour = ink.late if data.order_is_late[order] else ink.good
        self._steps = [data.key(bar) for bar in route[:MOST_STEPS_LISTED]]
        selected, steps = data.find(data.orders[order], operation, self._document.selected_lot), []
        for number, bar in enumerate(route[:MOST_STEPS_LISTED]):
            step = data.steps[bar] if lot_suffix(data, bar) else None
            if step is not None and (not number or data.lot_number(route[number - 1]) != step.lot_number):
                quantity = data.lot_quantity(bar)
                heading = f"<b>Lot {step.lot_number}</b>, quantity {number_text(quantity)}"
                steps.append(f"<p style='margin:10px 0 0'>{heading}</p>")
            steps.append(self._step(data, bar, number, bar == selected))
        if route[MOST_STEPS_LISTED:]:
            steps.append(self._quiet(f"and {len(route) - MOST_STEPS_LISTED:,} more"))
        if data.shop is not None:
            planned = {data.operations[bar] for bar in route}
            left_out = [o.id for o in data.shop.operations_of(data.shop.jobs[order]) if o.id not in planned]
            if left_out:
                steps.append(self._quiet(f"Not performed: {escape(', '.join(left_out))}"))
        return (
            f"<div><b style='font-size:large'>{escape(data.orders[order])}</b> &nbsp;"
            f"<b style='color:{colour.name()}'>{escape(delivery_text(data, order))}</b></div>"
            f"{facts_html(order_facts(data, order))}{self._feeders(data, order)}{''.join(steps)}"
        )

    def _feeders(self, data: PlanData, order: int) -> str:
        """The orders that feed it, down through all levels. A click selects one."""
        lines, feeds = [], feeding(data, order)
        for feed in feeds[:MOST_FEEDERS_LISTED]:
            link = self._link(escape(data.orders[feed.feeder]), len(self._steps))
            self._steps.append(data.key(feed.giving_bar))
            fed = "" if feed.fed == order else f"for {escape(data.orders[feed.fed])}"
            notes = ", ".join(filter(None, (link, escape(feed.material or ""), fed)))
            ready = f"Ready {data.clock_text(data.end[feed.giving_bar])}"
            lines.append(f"<div>{notes}</div>{self._quiet(ready)}")
        if feeds[MOST_FEEDERS_LISTED:]:
            lines.append(self._quiet(f"and {len(feeds) - MOST_FEEDERS_LISTED:,} more"))
        return f"<p style='margin:8px 0 0'><b>Fed by</b></p>{''.join(lines)}<hr>" if lines else ""

    def _link(self, html: str, number: int) -> str:
        return (
            f"<a href='#{number}' style='text-decoration:none; color:{ink_of(self).accent.name()}'>{html}</a>"
        )

    def _step(self, data: PlanData, bar: int, number: int, is_selected: bool) -> str:
        name = escape(f"{data.operation_titles[bar]} on {data.machines[data.machine[bar]]}")
        name = f"<b>{name}</b>" if is_selected else name
        length = data.column_text(data.work[data.order == data.order[bar]])
        together = len(data.batch(bar))
        step = data.steps[bar]
        notes = [
            f"part {step.part} with {number_text(step.quantity)}" if step and step.part else "",
            escape(length(data.work[bar])),
            *(
                f"with {escape(each)}"
                for each in dict.fromkeys([data.people[bar], *data.rules.tools(bar)])
                if each
            ),
            f"in a batch of {together:,}" if together > 1 else "",
            data.state[bar],
            "pinned" if data.is_pinned[bar] else "",
        ]
        line = ", ".join(filter(None, [self._link(name, number), *notes]))
        return f"<div style='margin-top:6px'>{line}</div>{self._quiet(data.period_text(bar))}"

    def _quiet(self, html: str) -> str:
        return f"<div style='color:{ink_of(self).quiet.name()}'>{html}</div>"

    def _select_step(self, link: QUrl) -> None:
        self._document.select(*self._steps[int(link.fragment())])
