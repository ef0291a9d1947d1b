"""The panel that splits the selected order's time into its causes."""

import re
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTextBrowser, QWidget

from core.io.lateness_words import one_unit, part_table, verdict
from core.language import tr, unit_text
from core.model import ShopProblem
from core.model.time import SECONDS_PER
from core.replan.why_late.explanation import Explanation, why_late
from gui.charts.drawing.ink import ink_of
from gui.charts.lazy import LazyRefresh
from gui.document import Document


class WhyLate(QTextBrowser):
    chain_found = Signal(object)  # The keys of the operations to light on the chart.

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self._document = document
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(8)
        changes = (document.result_changed, document.selection_changed, document.solving_changed)
        self._lazy = LazyRefresh(self, self._refresh, *changes)

    def setVisible(self, is_visible: bool) -> None:
        """The chain is lit only while its explanation can be read."""
        self._lazy.request() if is_visible else self.chain_found.emit(())
        super().setVisible(is_visible)

    def _refresh(self) -> None:
        document = self._document
        problem, result, order = document.planned_problem, document.result, (document.selected or (None,))[0]
        plan = result.operations if result and not document.is_solving else ()
        if (
            isinstance(problem, ShopProblem)
            and order in problem.job_by_id
            and any(p.job == order for p in plan)
        ):
            explanation = why_late(problem, plan, order)
            self.setHtml(self._describe(problem, explanation))
            self.chain_found.emit(explanation.main_chain)
        else:
            if document.is_solving:
                hint = tr("Once planning stops, click an order to see where its time goes.")
            else:
                hint = tr("Click an order to see where its time goes.")
            self.setHtml(self._quiet(escape(hint)))
            self.chain_found.emit(())

    def _describe(self, problem: ShopProblem, explanation: Explanation) -> str:
        length = one_unit(problem, explanation)
        rows = [
            f"<tr><td align='right' style='padding-right:8px'><b>{_unbroken(row.duration)}</b></td>"
            f"<td>{escape(row.cause)}{self._quiet('<br>'.join(map(_unbroken, row.details)))}</td></tr>"
            for row in part_table(problem, explanation, length)
        ]
        sentences = "".join(
            f"<p style='margin:4px 0'>{_unbroken(s)}</p>" for s in verdict(problem, explanation, length)
        )
        table = f"<table cellspacing='2'>{''.join(rows)}</table>"
        return f"<b>{escape(explanation.order)}</b>{sentences}{table}"

    def _quiet(self, html: str) -> str:
        return html and f"<div style='color:{ink_of(self).quiet.name()}'>{html}</div>"


def _unbroken(text: str) -> str:
    """As HTML, in which a number stays on one line with its unit."""
    units = "|".join(re.escape(unit_text(unit)) for unit in SECONDS_PER)
    return re.sub(rf"(?<=\d) (?=({units})(?!\w))", "\N{NO-BREAK SPACE}", escape(text, quote=False))
