"""The pages of editors, each made when it is first shown."""

from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from core.editing.tables import tables_of
from core.editing.tables.shapes import Form
from core.model import Issue, MixProblem
from gui.document import Document
from gui.editors.changeover_editor import ChangeoverEditor
from gui.editors.form_editor import FormEditor
from gui.editors.looks import fault_icon
from gui.editors.review import Review
from gui.editors.table_editor import TableEditor

Editor = TableEditor | FormEditor | ChangeoverEditor


class PageEntry(NamedTuple):
    key: str
    title: str
    icon: str  # A Material Design name.
    tables: tuple[str, ...]  # Each gets a tab.


SHOP_PAGES = (
    PageEntry("orders", "Orders", "clipboard-list-outline", ("jobs", "own_routings")),
    PageEntry("routings", "Routings", "routes", ("routings", "products")),
    PageEntry("machines", "Machines", "robot-industrial", ("machines",)),
    PageEntry("changeovers", "Changeovers", "swap-horizontal", ("changeovers",)),
    PageEntry("shifts", "Shifts", "calendar-clock", ("shifts", "holidays", "calendars")),
    PageEntry("downtime", "Downtime", "wrench-outline", ("periods",)),
    PageEntry("resources", "Resources", "account-hard-hat", ("resources",)),
    PageEntry("packages", "Packages", "package-variant-closed", ("packages",)),
    PageEntry("pins", "Pins", "pin-outline", ("pins",)),
    PageEntry("goals", "Goals and rules", "flag-outline", ("objective", "rules")),
    PageEntry("settings", "Settings", "cog-outline", ("settings",)),
)
MIX_PAGES = (
    PageEntry("products", "Products", "cube-outline", ("products",)),
    PageEntry("lines", "Lines", "robot-industrial", ("lines",)),
    PageEntry("line_times", "Times and costs", "timer-outline", ("line_times",)),
    PageEntry("budgets", "Budgets and goal", "flag-outline", ("budgets",)),
    PageEntry("settings", "Settings", "cog-outline", ("settings",)),
)


class EditorPages(QStackedWidget):
    entries_changed = Signal()
    page_shown = Signal(str)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._review = document, Review.of(document)
        self.entries = self._entries_now()
        self.editors: dict[str, Editor] = {}  # By table.
        self._pages: dict[str, QTabWidget] = {}
        document.problem_changed.connect(self._follow_kind)
        self._review.changed.connect(self._show_issue_counts)

    def issue_count(self, key: str) -> int:
        return sum(
            self._issues_in(table) for entry in self.entries if entry.key == key for table in entry.tables
        )

    def show_page(self, key: str) -> None:
        self.finish_editing()
        entry = next(entry for entry in self.entries if entry.key == key)
        if key not in self._pages:
            self._add_page(entry)
        had_focus = self.isAncestorOf(self.window().focusWidget())
        self.setCurrentWidget(self._pages[key])
        self.setFocusProxy(self._pages[key].currentWidget())
        if had_focus:
            self.setFocus()
        self.page_shown.emit(key)

    def show_table(self, table: str) -> Editor:
        entry = next(entry for entry in self.entries if table in entry.tables)
        self.show_page(entry.key)
        self._pages[entry.key].setCurrentWidget(self.editors[table])
        return self.editors[table]

    def go_to(self, issue: Issue) -> None:
        if cell := self._review.cell_of(issue):
            self.show_table(_tab_of(cell.table)).go_to(cell)

    def finish_editing(self) -> None:
        """Enters what is half typed, as before saving or planning."""
        for editor in list(self.editors.values()):
            editor.finish_editing()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._pages:
            self.show_page(self.entries[0].key)

    def _entries_now(self) -> tuple[PageEntry, ...]:
        return MIX_PAGES if isinstance(self._document.problem, MixProblem) else SHOP_PAGES

    def _add_page(self, entry: PageEntry) -> None:
        page = self._pages[entry.key] = QTabWidget(documentMode=True, tabBarAutoHide=True)
        tables = tables_of(self._document.problem)
        for key in entry.tables:
            if key in tables:
                kind = FormEditor if isinstance(tables[key], Form) else TableEditor
                self.editors[key] = kind(self._document, tables[key])
            else:
                self.editors[key] = ChangeoverEditor(self._document)
            page.addTab(self.editors[key], tables[key].title if key in tables else entry.title)
        page.currentChanged.connect(self._focus_tab)
        self.addWidget(page)
        self._mark_tabs()

    def _focus_tab(self) -> None:
        page = self.currentWidget()
        if isinstance(page, QTabWidget):
            self.setFocusProxy(page.currentWidget())
            self.setFocus()

    def _follow_kind(self) -> None:
        """An import can turn a shop into a product mix, and an undo back."""
        if self.entries is self._entries_now():
            return
        pages, self._pages, self.editors = self._pages, {}, {}
        for page in pages.values():
            page.hide()
        for page in pages.values():
            page.deleteLater()
        self.entries = self._entries_now()
        self.entries_changed.emit()
        if self.isVisible():
            self.show_page(self.entries[0].key)

    def _issues_in(self, table: str) -> int:
        return sum(count for key, count in self._review.by_table.items() if _tab_of(key) == table)

    def _show_issue_counts(self) -> None:
        self._mark_tabs()
        self.entries_changed.emit()

    def _mark_tabs(self) -> None:
        for entry in self.entries:
            for number, table in enumerate(entry.tables if entry.key in self._pages else ()):
                self._pages[entry.key].setTabIcon(number, fault_icon() if self._issues_in(table) else QIcon())


def _tab_of(table: str) -> str:
    """All changeover matrices share one editor."""
    return table.partition("/")[0]
