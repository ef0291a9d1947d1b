"""The strip of figures above the chart, each with its change from the plan before."""

from PySide6.QtCore import QEvent, QRectF, QSize
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from core.io.plan_words import gap_text
from core.io.risk_words import EXPECTED_LATE, expectation_sentence, expected_text, method_sentence
from core.language import tr, tr_count
from gui.charts.drawing.ink import Ink, Lettering, ink_of
from gui.charts.drawing.shapes import write
from gui.charts.lazy import LazyRefresh
from gui.document import Document
from gui.results.key_figures import LATE_ORDERS, Figure, KeyFigures
from gui.risk.watch import OutlookWatch
from gui.wording import size_text

PAD = 12


class Headline(QWidget):
    """Painted, so that figures which do not fit drop off its end and never widen the window."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.figures: list[Figure] = []
        self.verdict = ""
        self._document = document
        self._now: KeyFigures | None = None
        self._before: KeyFigures | None = None
        self._has_plan_of_this_solve = False
        self._cards: list[tuple[QRectF, Figure]] = []
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.result_changed.connect(self._take_plan)
        document.solving_changed.connect(self._solving_changed)
        self._watch = OutlookWatch.of(document)
        self._lazy = LazyRefresh(
            self,
            self._refresh,
            document.result_changed,
            document.problem_changed,
            document.solving_changed,
            self._watch.changed,
        )
        self._take_plan()

    def sizeHint(self) -> QSize:
        return QSize(600, round(2.4 * self.fontMetrics().height()) + 10)

    def _solving_changed(self) -> None:
        self._has_plan_of_this_solve = False

    def _take_plan(self) -> None:
        """A whole solve, or a move with its repair, counts as one change, from the plan before it."""
        problem, result, last = self._document.planned_problem, self._document.result, self._now
        if problem is None or result is None or not result.has_plan:
            self._now = self._before = None
            return
        self._now = KeyFigures(problem, result)
        is_same_plan = last is not None and last.result.schedule is result.schedule
        if not is_same_plan and not self._has_plan_of_this_solve and not self._document.is_amending:
            self._before = last
        self._has_plan_of_this_solve = self._document.is_solving

    def _refresh(self) -> None:
        now = self._now
        self.figures = self._figures(now) if now else []
        if now is not None and LATE_ORDERS in now.values:
            self.figures[1:1] = self._expected_late()
        if now is None:
            self.verdict = ""
        elif self._document.is_stale:
            # Translators: This stands under the heading "This plan".
            self.verdict = tr("out of date")
        elif count := len(now.result.broken_rules):
            # Translators: This stands under the heading "This plan".
            self.verdict = tr_count("breaks {count} rule", "breaks {count} rules", count)
        else:
            self.verdict = gap_text(now.result)
        self.setAccessibleName("; ".join(f"{f.name} {f.value} {f.change}".strip() for f in self.figures))
        self.update()

    def _figures(self, now: KeyFigures) -> list[Figure]:
        """After an event they are set against the best plan without it, since more search would gain too."""
        comparison = self._document.comparison
        if comparison is None:
            return now.figures(None if self._document.is_comparing else self._before)
        reference = comparison.reference
        figures = now.figures(reference and KeyFigures(*reference))
        # What a loss seems to gain in one figure has been paid for in another.
        is_loss = comparison.is_loss
        return [
            each._replace(change="", is_better=None) if is_loss and each.is_better else each
            for each in figures
        ]

    def _expected_late(self) -> list[Figure]:
        """It keeps its place while it is worked out, so that the other figures do not jump."""
        if (outlook := self._watch.outlook) is not None:
            note = f"{expectation_sentence(outlook)} {method_sentence(outlook)}"
            return [Figure(tr(EXPECTED_LATE), expected_text(outlook), "", None, note)]
        return [Figure(tr(EXPECTED_LATE), "…", "", None, "")] if self._watch.is_working else []

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = ink_of(self)
        large = Lettering(self.font(), round(1.25 * ink.normal.font.pixelSize()), bold=True)
        self._cards, x = [], 0.0
        with QPainter(self) as painter:
            if not self.figures:
                area = QRectF(self.rect()).adjusted(PAD, 0, 0, 0)
                write(painter, area, size_text(self._document.problem), large, ink.quiet)
            for figure in self._in_order(ink, large):
                card = QRectF(x, 4, _width(figure, ink, large), self.height() - 8)
                if x:
                    painter.fillRect(QRectF(x, card.top() + 3, 1, card.height() - 6), ink.line)
                self._paint_card(painter, card.adjusted(PAD, 0, 0, 0), figure, ink, large)
                self._cards.append((card, figure))
                x = card.right()

    def _in_order(self, ink: Ink, large: Lettering) -> list[Figure]:
        """The verdict outlasts all but the first two figures."""
        verdict = [Figure(tr("This plan"), "", self.verdict, None, "")] if self.verdict else []
        figures = list(self.figures)
        while len(figures) > 2 and sum(_width(f, ink, large) for f in figures + verdict) > self.width():
            figures.pop()
        return figures + verdict

    def _paint_card(
        self, painter: QPainter, card: QRectF, figure: Figure, ink: Ink, large: Lettering
    ) -> None:
        name = QRectF(card.left(), card.top(), card.width(), ink.small.height)
        value = card.adjusted(0, ink.small.height, 0, 0)
        write(painter, name, figure.name, ink.small, ink.quiet)
        if not figure.value:
            write(painter, value, figure.change, ink.normal, ink.text)
            return
        write(painter, value, figure.value, large, ink.quiet if self._document.is_stale else ink.text)
        colour = {True: ink.good, False: ink.late, None: ink.quiet}[figure.is_better]
        write(
            painter,
            name.adjusted(ink.small.width(figure.name) + 8, 0, 0, 0),
            figure.change,
            ink.small,
            colour,
        )

    def _change_sentence(self, change: str) -> str:
        if self._document.comparison is None:
            return tr("Difference from the previous plan: {difference}.", difference=change)
        return tr("Difference from the best plan found without this change: {difference}.", difference=change)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            figure = next((figure for card, figure in self._cards if card.contains(event.pos())), None)
            change = self._change_sentence(figure.change) if figure and figure.value and figure.change else ""
            QToolTip.showText(event.globalPos(), f"{figure.note} {change}".strip() if figure else "", self)
            return True
        return super().event(event)


def _width(figure: Figure, ink: Ink, large: Lettering) -> float:
    """In steps, so that the strip does not tremble while the figures change."""
    if figure.value:
        text = max(
            ink.small.width(figure.name) + 8 + ink.small.width(figure.change), large.width(figure.value)
        )
    else:
        text = max(ink.small.width(figure.name), ink.normal.width(figure.change))
    return (text + 2 * PAD + 11) // 12 * 12
