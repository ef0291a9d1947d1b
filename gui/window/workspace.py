"""The open project's widgets: pages in the middle, tabs below, the solver panel at the side."""

from typing import TypeVar

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from core.language import format_number, tr, tr_as
from core.model import Issue, Problem, ShopProblem
from gui.charts import ConvergenceView, PlanView
from gui.editors import EditorPages, IssuesPanel
from gui.project.left_out import LeftOutOrders
from gui.project.session import Session
from gui.replan.why_late import WhyLate
from gui.results import Headline, LoadMap
from gui.results.plan_table import PlanTable
from gui.solving.panel import SolverPanel
from gui.user_files import user_settings
from gui.window.banner import Banner, notice_for
from gui.window.navigation import Navigation, Page
from gui.window.panels import PANELS, Panel
from gui.window.shrinking_tabs import ShrinkingTabs

W = TypeVar("W", bound=QWidget)

LAYOUT_GROUP = "layout"
USUAL_SIZES = {"columns": (168, 922, 270), "rows": (490, 175), "side": (232, 438)}
LEAST_PAGE_HEIGHT = 200
FOLDING_PARTS = ("columns", "rows")


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        session.setParent(self)
        document = session.document
        self._declared = [p for p in PANELS if p.only_for in (None, type(document.problem))]
        self.panels = {panel.key: panel.make(document) for panel in self._declared}
        self.editors, self.solver = EditorPages(document), SolverPanel(document)
        self.navigation, self.banner, self.headline = Navigation(), Banner(self), Headline(document)
        self.pages = QStackedWidget()
        self.bottom, self.side = self._tabs("bottom"), self._tabs("side")
        self._splitters: dict[str, QSplitter] = {}
        self._data_page = self.editors.entries[0].key
        self._tab_beside_plan: int | None = None
        self._opened_pages: set[str] = set()
        self._shows_search_unasked = False
        self._has_shown_moves = False  # Since the tab Moved came to the front.
        self._unfolded_beside_plan: dict[str, bool] = {}  # Set aside while a data page is in view.
        self._arrange()
        self._connect()
        self._restore_layout()
        self._list_pages()
        self.show_first_tab()
        self.show_page(_first_page(document.problem))
        if document.issues:
            self.show_panel("issues")
        self._show_notice()
        self.setFocusProxy(self.pages.currentWidget() or self.pages)

    @property
    def plan_view(self) -> PlanView:
        return self.panel(PlanView)

    @property
    def is_page_wide(self) -> bool:
        return self._tab_beside_plan is not None

    def panel(self, kind: type[W]) -> W:
        return next(widget for widget in self.panels.values() if isinstance(widget, kind))

    def show_page(self, key: str) -> None:
        """A page of `PANELS`, or of the data editors."""
        if key not in self.panels:
            self.editors.show_page(key)
        self._turn_to(key)

    def show_data(self) -> None:
        """The editor that was used last."""
        self.show_page(self._data_page)
        self._focus_page()

    def go_to(self, issue: Issue) -> None:
        self.show_data()
        self.editors.go_to(issue)

    def show_panel(self, key: str) -> None:
        """Brings a tab to the front, even if its place has been folded away."""
        for tabs, part in ((self.bottom, "rows"), (self.side, "columns")):
            if tabs.indexOf(self.panels[key]) >= 0:
                tabs.setCurrentWidget(self.panels[key])
                self.set_unfolded(part, True)

    def show_first_tab(self) -> None:
        """The one that says most about a finished plan."""
        problem = self.session.document.problem
        if not isinstance(problem, ShopProblem):
            self._show_beside_plan("budget_use")
        elif problem.jobs and all(job.due is None for job in problem.jobs):
            self._show_beside_plan("load")
        else:
            self._show_beside_plan("late")

    def is_unfolded(self, part: str) -> bool:
        """`part` is "rows" for the tabs below, and "columns" for the side."""
        return not self._folding[part].isHidden()

    def set_unfolded(self, part: str, is_unfolded: bool) -> None:
        self._folding[part].setHidden(not is_unfolded)
        self._fit_tabs_below()  # They cannot shrink while they are hidden.

    def continue_from(self, earlier: "Workspace") -> None:
        """Shows the same page, order and settings as the workspace whose place this one takes."""
        self.solver.continue_from(earlier.solver)
        self._opened_pages |= earlier._opened_pages
        self.show_page(earlier.navigation.current_key)
        if not self.is_page_wide:
            self.bottom.setCurrentIndex(earlier.bottom.currentIndex())
        if selected := earlier.session.document.selected:
            self.session.document.select(*selected, earlier.session.document.selected_lot)

    def reset_layout(self) -> None:
        self._tabs_below.grow()
        for part, splitter in self._splitters.items():
            if part in FOLDING_PARTS:
                self._folding[part].show()
            splitter.setSizes(list(USUAL_SIZES[part]))

    def remember_layout(self) -> None:
        self._tabs_below.grow()
        settings = user_settings()
        settings.beginGroup(LAYOUT_GROUP)
        for part in FOLDING_PARTS:
            settings.setValue(part, self._splitters[part].saveState())
            settings.setValue(
                f"{part}_folded", not self._unfolded_beside_plan.get(part, self.is_unfolded(part))
            )
        settings.endGroup()
        self._fit_tabs_below()

    def _restore_layout(self) -> None:
        self.reset_layout()
        settings = user_settings()
        for part in FOLDING_PARTS:
            if isinstance(state := settings.value(f"{LAYOUT_GROUP}/{part}"), QByteArray):
                self._splitters[part].restoreState(state)
            self.set_unfolded(part, not settings.value(f"{LAYOUT_GROUP}/{part}_folded", False, type=bool))

    def _tabs(self, place: str) -> QTabWidget:
        tabs = QTabWidget(documentMode=True)
        for panel in self._declared:
            if panel.place == place:
                tabs.addTab(self.panels[panel.key], tr(panel.title))
        return tabs

    def _arrange(self) -> None:
        for panel in self._declared:
            if panel.place == "page":
                self.pages.addWidget(self.panels[panel.key])
        self.pages.addWidget(self.editors)
        self.pages.setMinimumHeight(LEAST_PAGE_HEIGHT)  # Or the tallest page would set the window's least.
        solver = QTabWidget(documentMode=True)
        solver.addTab(self.solver, tr_as("tab with the settings for planning", "Planning"))
        side = self._splitter("side", Qt.Orientation.Vertical, solver, self.side, stretching=self.side)
        self.side.setHidden(not self.side.count())
        middle = _column(self.headline, self.pages)
        rows = self._splitter("rows", Qt.Orientation.Vertical, middle, self.bottom, stretching=middle)
        self._tabs_below = ShrinkingTabs(rows, self.bottom)
        columns = self._splitter(
            "columns", Qt.Orientation.Horizontal, self.navigation, rows, side, stretching=rows
        )
        self._folding: dict[str, QWidget] = {"rows": self.bottom, "columns": side}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(columns)

    def _splitter(self, part: str, way: Qt.Orientation, *widgets: QWidget, stretching: QWidget) -> QSplitter:
        splitter = self._splitters[part] = QSplitter(way, childrenCollapsible=False)
        for position, widget in enumerate(widgets):
            splitter.addWidget(widget)
            splitter.setStretchFactor(position, widget is stretching)
        return splitter

    def _connect(self) -> None:
        issues = self.panel(IssuesPanel)
        issues.issue_chosen.connect(self.go_to)
        issues.count_changed.connect(self._list_pages)
        self.panel(LeftOutOrders).count_changed.connect(self._list_pages)
        issues.count_changed.connect(self._make_room_for_issues)
        self.editors.entries_changed.connect(self._list_pages)
        self.editors.page_shown.connect(self._follow_editors)
        self.navigation.page_chosen.connect(self.show_page)
        # On the press, since a new count may rebuild the list before the release.
        self.navigation.itemPressed.connect(self._focus_page)
        self.navigation.itemActivated.connect(self._focus_page)
        self.solver.fold.toggled.connect(self._fit_solver_panel)
        self.session.changed.connect(self._show_notice)
        self.session.document.solving_changed.connect(self._follow_solving)
        self.session.document.problem_changed.connect(self._follow_problem)
        self.session.document.scenarios_changed.connect(self._follow_problem)
        if "why_late" in self.panels:
            self.panel(WhyLate).chain_found.connect(self.plan_view.light)
        if "load_map" in self.panels:
            self.panel(LoadMap).period_chosen.connect(self._show_period)
        if isinstance(moved := self.panels.get("moved"), PlanTable):
            moved.table.filled.connect(self._leave_emptied_moves)
        self.bottom.currentChanged.connect(self._note_moves)
        self.bottom.currentChanged.connect(self._fit_tabs_below)
        self.session.document.solving_changed.connect(self._fit_tabs_below)
        for panel in self.panels.values():
            if isinstance(panel, PlanTable):
                panel.table.filled.connect(self._fit_tabs_below)
        self.session.runner.updated.connect(self.panel(ConvergenceView).add_update)

    def _note_moves(self) -> None:
        front = self.bottom.currentWidget()
        self._has_shown_moves = (
            front is self.panels.get("moved") and isinstance(front, PlanTable) and not front.is_empty
        )

    def _leave_emptied_moves(self) -> None:
        """Handing a plan out empties the list of moves. The late orders then say more than an empty tab."""
        had_moves = self._has_shown_moves
        self._note_moves()
        if had_moves and not self._has_shown_moves and not self.session.document.is_solving:
            self.show_first_tab()

    def _fit_tabs_below(self) -> None:
        """An empty list leaves its room to the page. During a solve lists come and go, so they only grow."""
        front = self.bottom.currentWidget()
        if not (isinstance(front, PlanTable) and front.is_empty):
            self._tabs_below.grow()
        elif not self.session.document.is_solving:
            self._tabs_below.shrink()

    def _show_beside_plan(self, key: str) -> None:
        index = self.bottom.indexOf(self.panels[key])
        if self._tab_beside_plan is None:
            self.bottom.setCurrentIndex(index)
        else:
            self._tab_beside_plan = index

    def _follow_solving(self) -> None:
        """The graph of the search is in front while a first plan is made, and no longer."""
        document = self.session.document
        in_front = self.bottom.currentIndex() if self._tab_beside_plan is None else self._tab_beside_plan
        if document.is_solving:
            self._shows_search_unasked = document.result is None
            if self._shows_search_unasked:
                self._show_beside_plan("convergence")
        elif self._shows_search_unasked and self.bottom.widget(in_front) is self.panels["convergence"]:
            self.show_first_tab()

    def _show_period(self, machine: str, begin: float, end: float) -> None:
        self.show_page("chart")
        self.plan_view.show_machine(machine, begin, end)

    def _turn_to(self, key: str) -> None:
        self.editors.finish_editing()
        is_about_plan = any(panel.key == key and not panel.is_wide for panel in self._declared)
        self._suit_tabs_to(is_wide=not is_about_plan)
        self.pages.setCurrentWidget(self.panels.get(key, self.editors))
        self.headline.setVisible(is_about_plan)
        self._opened_pages.add(key)
        self._follow_problem()
        self.navigation.mark(key)
        if key == "stock_plots":
            self.bottom.setCurrentWidget(self.panels["purchases"])

    def _focus_page(self) -> None:
        """So that typing or pasting right after a click on a page's name goes into its table."""
        if page := self.pages.currentWidget():
            page.setFocus()

    def _suit_tabs_to(self, is_wide: bool) -> None:
        """A table or a wide page gets the whole window, but for its issues."""
        if is_wide and self._tab_beside_plan is None:
            self._tab_beside_plan = self.bottom.currentIndex()
            self._unfolded_beside_plan = {part: self.is_unfolded(part) for part in FOLDING_PARTS}
            self.bottom.setCurrentWidget(self.panels["issues"])
            self.set_unfolded("columns", False)
            self._make_room_for_issues()
        elif not is_wide and self._tab_beside_plan is not None:
            self.bottom.setCurrentIndex(self._tab_beside_plan)
            self._tab_beside_plan = None
            while self._unfolded_beside_plan:
                self.set_unfolded(*self._unfolded_beside_plan.popitem())

    def _make_room_for_issues(self) -> None:
        if self._unfolded_beside_plan:
            self.set_unfolded("rows", self.panel(IssuesPanel).count > 0)

    def _follow_editors(self, key: str) -> None:
        self._data_page = key
        if self.pages.currentWidget() is self.editors:
            self.navigation.mark(key)

    def _list_pages(self) -> None:
        editors, issues = self.editors, self.panel(IssuesPanel)
        self._wanted = self._panels_wanted()
        plan = [Page(p.key, tr(p.title), p.icon) for p in self._wanted if p.place == "page"]
        for panel in self._declared:
            widget = self.panels[panel.key]
            if panel.place == "bottom" and panel.is_wanted:
                self.bottom.setTabVisible(self.bottom.indexOf(widget), panel in self._wanted)
            elif panel not in self._wanted and widget is self.pages.currentWidget():
                self.show_page("chart")
        left_out = self.panel(LeftOutOrders)
        self.bottom.setTabVisible(self.bottom.indexOf(left_out), left_out.count() > 0)
        self.bottom.setTabText(self.bottom.indexOf(left_out), _with_count(tr("Left out"), left_out.count()))
        data = [Page(e.key, tr(e.title), e.icon, editors.issue_count(e.key)) for e in editors.entries]
        self.navigation.set_pages({tr("Plan"): plan, tr("Data"): data})
        self.bottom.setTabText(self.bottom.indexOf(issues), _with_count(tr("Issues"), issues.count))

    def _panels_wanted(self) -> list[Panel]:
        """A page that has nothing to show yet is listed only once it has been opened."""
        project = self.session.document.project
        return [
            panel
            for panel in self._declared
            if panel.suits(project.problem)
            and (panel.has_content is None or panel.has_content(project) or panel.key in self._opened_pages)
        ]

    def _follow_problem(self) -> None:
        if self._wanted != self._panels_wanted():
            self._list_pages()

    def _fit_solver_panel(self, is_open: bool) -> None:
        sizes = list(USUAL_SIZES["side"])
        self._splitters["side"].setSizes(sizes[::-1] if is_open else sizes)

    def _show_notice(self) -> None:
        self.banner.show_notice(notice_for(self.session))


def _with_count(title: str, count: int) -> str:
    return f"{title} ({format_number(count)})" if count else title


def _first_page(problem: Problem) -> str:
    if isinstance(problem, ShopProblem) and not problem.jobs:
        return "orders" if problem.machines else "machines"
    return "chart"


def _column(*widgets: QWidget) -> QWidget:
    """The last widget takes the spare height."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, widget is widgets[-1])
    return holder
