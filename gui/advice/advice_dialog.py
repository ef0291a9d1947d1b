"""What can I do about the late orders? The remedies appear as they are found, and one click applies one."""

from functools import reduce
from html import escape

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QProgressBar,
    QPushButton,
    QTextBrowser,
    QVBoxLayout,
)

from core.advice.offers import USUAL_SECONDS, Offer, with_offer
from core.io import advice_words as words
from core.language import tr, tr_as
from core.model import ShopProblem
from core.model.remedy_terms import RemedyTerms
from core.replan.scenarios import with_scenario
from core.solvers.settings import Settings
from gui.advice.advice_search import AdviceSearch
from gui.advice.terms_form import ask_for_terms
from gui.replan.at_this_hour import shop_at_this_hour
from gui.replan.changing import present_plan
from gui.results.table import Column, ResultTable, name_column, number_column
from gui.window.project_window import ProjectWindow

SIZE = QSize(860, 560)
LONGER = 3  # Times as long, for each click on Search longer.
BAR_STEPS = 100


def advise_on_late_orders(window: ProjectWindow) -> None:
    if (problem := shop_at_this_hour(window)) is not None:
        dialog = AdviceDialog(window, problem)
        dialog.exec()
        dialog.deleteLater()


class AdviceDialog(QDialog):
    def __init__(self, window: ProjectWindow, problem: ShopProblem) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("What can I do about the late orders?"))
        self._window, self._problem = window, problem
        self._seconds = max(USUAL_SECONDS, window.workspace.solver.settings().time_limit)
        self._offers: tuple[Offer, ...] = ()
        self._is_picked = False
        self.search = AdviceSearch(self)
        self.summary = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.table, self.details = ResultTable(), QTextBrowser()
        self._bar = QProgressBar(maximum=BAR_STEPS, textVisible=False)
        self._cost_note = QLabel(tr(words.GUESSED_COSTS), wordWrap=True)
        self.stop, self.longer = QPushButton(tr_as("verb", "&Stop")), QPushButton(tr("Search &longer"))
        self.terms = QPushButton(tr("Allowed &remedies and costs…"))
        self.keep, self.apply = QPushButton(tr("&Keep each as a scenario")), QPushButton(tr("&Apply"))
        self._lay_out()
        self._connect()
        self._start()

    def done(self, outcome: int) -> None:
        self.search.stop()
        super().done(outcome)

    def _lay_out(self) -> None:
        self.table.setFrameShape(self.details.frameShape())
        self.table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        close = QPushButton(tr_as("verb", "Close"))
        close.clicked.connect(self.reject)
        top, foot = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.summary, 1)
        self._bar.setFixedWidth(140)
        for widget in (self._bar, self.stop, self.longer):
            top.addWidget(widget)
        foot.addWidget(self.terms)
        foot.addStretch()
        for button in (self.keep, self.apply, close):
            foot.addWidget(button)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.table, 2)
        column.addWidget(self.details, 3)
        column.addWidget(self._cost_note)
        column.addLayout(foot)
        self.apply.setDefault(True)
        self.table.setFocus()
        self.resize(SIZE.boundedTo(self.screen().availableSize() - QSize(24, 64)))

    def _connect(self) -> None:
        self.search.found.connect(self._show_advice)
        self.search.failed.connect(self.summary.setText)
        self.search.ticked.connect(lambda share: self._bar.setValue(min(BAR_STEPS, round(BAR_STEPS * share))))
        self.table.item_picked.connect(self._pick)
        self.stop.clicked.connect(self.search.stop)
        self.longer.clicked.connect(self._search_longer)
        self.terms.clicked.connect(self._change_terms)
        self.keep.clicked.connect(self._keep_each)
        self.apply.clicked.connect(self._apply)

    @property
    def _chosen(self) -> Offer | None:
        return self._offers[self.table.chosen or 0] if self._offers else None

    def _start(self) -> None:
        window, self._is_picked = self._window, False
        usual = window.workspace.solver.settings()
        settings = Settings(time_limit=self._seconds, seed=usual.seed, workers=usual.workers)
        self.search.start(self._problem, present_plan(window), window.document.project.remedies, settings)

    def _show_advice(self) -> None:
        advice, is_running, chosen = self.search.advice, self.search.is_running, self._chosen
        if is_running:
            waiting = tr("First checking what planning again achieves with no remedy…")
        else:
            waiting = tr("The search was stopped before it found anything.")
        self.summary.setText(" ".join(words.summary_lines(advice)) if advice else waiting)
        self._offers = offers = advice.choices if advice else ()
        self._fill_table()
        if offers:
            self.table.choose(_most_like(offers, chosen) if chosen and self._is_picked else 0)
        self._show_details()
        self._bar.setVisible(is_running)
        self.stop.setVisible(is_running)
        self.longer.setVisible(not is_running and (advice is None or bool(advice.late)))
        has_guesses = self._window.document.project.remedies == RemedyTerms()
        self._cost_note.setVisible(has_guesses and bool(advice and advice.offers))
        self.keep.setEnabled(bool(offers))
        self.apply.setEnabled(bool(offers))

    def _fill_table(self) -> None:
        offers = self._offers
        gains, costs = (np.array([getattr(each, key) for each in offers], float) for key in ("gain", "cost"))
        self.table.empty_text = tr("Looking for remedies…") if self.search.is_running else ""
        columns = [
            # Translators: a measure against lateness, such as overtime.
            name_column(tr("Remedy"), [words.title_of(offer) for offer in offers]),
            # Translators: how many late orders a remedy brings back on time.
            Column(tr("Orders saved"), lambda item: words.saves_text(offers[item]), lambda: gains, True),
            number_column(tr("Cost"), costs, words.cost_text),
            number_column(tr("Cost per order"), costs / gains, words.cost_text),
        ]
        self.table.fill(columns, range(len(offers)))
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def _pick(self) -> None:
        self._is_picked = True
        self._show_details()

    def _show_details(self) -> None:
        advice, offer = self.search.advice, self._chosen
        if advice is None or offer is None:
            self.details.clear()
            return
        outcome = "<br>".join(map(escape, words.outcome_lines(advice, offer)))
        steps = "".join(f"<li>{escape(line)}</li>" for line in words.step_lines(offer))
        scrolled = self.details.verticalScrollBar().value()
        self.details.setHtml(f"<b>{escape(words.title_of(offer))}</b><p>{outcome}</p><ul>{steps}</ul>")
        self.details.verticalScrollBar().setValue(scrolled)

    def _search_longer(self) -> None:
        self._seconds *= LONGER
        self._start()

    def _change_terms(self) -> None:
        document = self._window.document
        terms = ask_for_terms(self, self._problem, document.project.remedies)
        if terms is not None and terms != document.project.remedies:
            document.change(
                tr("Allowed remedies"), replace(document.project, remedies=terms), document.planned_problem
            )
            self._start()

    def _keep_each(self) -> None:
        if (advice := self.search.advice) is not None:
            document = self._window.document
            project = reduce(with_scenario, words.as_scenarios(advice), document.project)
            self.accept()
            document.change(tr("Keep scenarios"), project, document.planned_problem)
            self._window.workspace.show_page("scenarios")

    def _apply(self) -> None:
        if (offer := self._chosen) is not None:
            window = self._window
            self.accept()
            window.document.change(
                tr("Apply the advice"), with_offer(window.document.project, offer), offer.problem
            )
            window.workspace.show_page("chart")
            window.announce(tr("Applied: {remedy}", remedy=words.title_of(offer)))


def _most_like(offers: tuple[Offer, ...], chosen: Offer) -> int:
    """The planner's pick stays while the list changes, also if it is replaced by a cheaper version."""

    def likeness(at: int) -> tuple[bool, bool, int]:
        remedies = offers[at].remedies
        has_same_kinds = set(map(type, remedies)) == set(map(type, chosen.remedies))
        return remedies == chosen.remedies, has_same_kinds, -abs(offers[at].gain - chosen.gain)

    return max(range(len(offers)), key=likeness)
