"""The pages of editors, each made when it is first shown."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from core.editing.tables import hidden_tables, tables_of
from core.editing.tables.shapes import Form
from core.language import marked, tr
from core.model import Issue, MixProblem, ShopProblem
from gui.document import Document
from gui.editors.attribute_editor import AttributeEditor
from gui.editors.changeover_editor import ChangeoverEditor
from gui.editors.form_editor import FormEditor
from gui.editors.looks import fault_icon
from gui.editors.review import Review
from gui.editors.table_editor import TableEditor
from gui.editors.topic_list import TOPIC_LIST, TopicList

Editor = TableEditor | FormEditor | ChangeoverEditor | AttributeEditor | TopicList
_SPECIAL_EDITORS: dict[str, Callable[[Document], Editor]] = {
    "changeovers": ChangeoverEditor,
    "attribute_changeovers": AttributeEditor,
    TOPIC_LIST: TopicList,
}


class PageEntry(NamedTuple):
    key: str
    title: str  # Marked for translation.
    icon: str  # A Material Design name.
    tables: tuple[str, ...]  # Each gets a tab.


SHOP_PAGES = (
    PageEntry(
        "orders",
        marked("Orders"),
        "clipboard-list-outline",
        ("jobs", "own_routings", "earliest_starts", "splits"),
    ),
    PageEntry("routings", marked("Routings"), "routes", ("routings", "products")),
    PageEntry("machines", marked("Machines"), "robot-industrial", ("machines",)),
    PageEntry(
        "changeovers", marked("Changeovers"), "swap-horizontal", ("changeovers", "attribute_changeovers")
    ),
    PageEntry("shifts", marked("Shifts"), "calendar-clock", ("shifts", "holidays", "periods", "calendars")),
    PageEntry(
        "resources",
        marked("Resources"),
        "account-hard-hat",
        ("resources", "staffing", "absences", "staff_overtime"),
    ),
    PageEntry("materials", marked("Materials"), "cube-outline", ("materials", "receipts")),
    PageEntry("packages", marked("Packages"), "package-variant-closed", ("packages",)),
    PageEntry("pins", marked("Pins"), "pin-outline", ("pins", "locked_queues")),
    PageEntry("topics", marked("How we work"), "checkbox-multiple-marked-outline", (TOPIC_LIST,)),
    PageEntry("settings", marked("Settings"), "cog-outline", ("settings", "objective", "rules")),
)
MIX_PAGES = (
    PageEntry("products", marked("Products"), "cube-outline", ("products",)),
    PageEntry("lines", marked("Lines"), "robot-industrial", ("lines",)),
    PageEntry("line_times", marked("Times and costs"), "timer-outline", ("line_times",)),
    PageEntry("budgets", marked("Budgets and goal"), "flag-outline", ("budgets",)),
    PageEntry("settings", marked("Settings"), "cog-outline", ("settings",)),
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
        document.problem_changed.connect(self._follow_entries)
        self._review.changed.connect(self._show_issue_counts)

    def issue_count(self, key: str) -> int:
        return sum(
            self._issues_in(table) for entry in self.entries if entry.key == key for table in entry.tables
        )

    def show_page(self, key: str) -> None:
        self.finish_editing()
        entry = next(
            (entry for entry in self.entries if entry.key == key), self.entries[0]
        )  # An undo may hide it.
        key = entry.key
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
            editor = self.show_table(_tab_of(cell.table))
            if not isinstance(editor, TopicList):
                editor.go_to(cell)

    def finish_editing(self) -> None:
        """Enters what is half typed, as before saving or planning."""
        for editor in list(self.editors.values()):
            editor.finish_editing()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._pages:
            self.show_page(self.entries[0].key)

    def _entries_now(self) -> tuple[PageEntry, ...]:
        if isinstance(self._document.problem, MixProblem):
            return MIX_PAGES
        hidden = hidden_tables(self._document.project)
        entries = (e._replace(tables=tuple(key for key in e.tables if key not in hidden)) for e in SHOP_PAGES)
        return tuple(entry for entry in entries if entry.tables)

    def _add_page(self, entry: PageEntry) -> None:
        page = self._pages[entry.key] = QTabWidget(documentMode=True, tabBarAutoHide=True)
        self._set_tabs(page, entry)
        problem = self._document.problem
        if entry.key == "changeovers" and isinstance(problem, ShopProblem) and not problem.changeovers:
            page.setCurrentIndex(1 if problem.attribute_changeovers else 0)
        page.currentChanged.connect(self._focus_tab)
        self.addWidget(page)
        self._mark_tabs()

    def _set_tabs(self, page: QTabWidget, entry: PageEntry) -> None:
        """The editors that stay are left alone: one of them may be in the middle of an edit."""
        tables = tables_of(self._document.problem)
        for key, editor in list(self.editors.items()):
            if page.indexOf(editor) >= 0 and key not in entry.tables:
                page.removeTab(page.indexOf(editor))
                self.editors.pop(key).deleteLater()
        for number, key in enumerate(entry.tables):
            if key not in self.editors:
                self.editors[key] = self._editor_for(key)
                title = tables[key].shown_title if key in tables else tr("By family")
                page.insertTab(number, self.editors[key], title)

    def _editor_for(self, key: str) -> Editor:
        if key in _SPECIAL_EDITORS:
            return _SPECIAL_EDITORS[key](self._document)
        table = tables_of(self._document.problem)[key]
        return (FormEditor if isinstance(table, Form) else TableEditor)(self._document, table)

    def _focus_tab(self) -> None:
        page = self.currentWidget()
        if isinstance(page, QTabWidget):
            self.setFocusProxy(page.currentWidget())
            self.setFocus()

    def _follow_entries(self) -> None:
        """Topics bring pages and tabs. An import can turn a shop into a product mix, and an undo back."""
        old, self.entries = self.entries, self._entries_now()
        if old == self.entries:
            return
        kept = {} if MIX_PAGES in (old, self.entries) else {entry.key: entry for entry in self.entries}
        current = self.currentWidget()
        for key, page in list(self._pages.items()):
            if key in kept:
                self._set_tabs(page, kept[key])
            else:
                self.editors = {
                    name: editor for name, editor in self.editors.items() if page.indexOf(editor) < 0
                }
                self._pages.pop(key).hide()
                page.deleteLater()
        self.entries_changed.emit()
        if self.isVisible() and current not in self._pages.values():
            self.show_page(self.entries[0].key)

    def _issues_in(self, table: str) -> int:
        return sum(count for key, count in self._review.by_table.items() if _tab_of(key) == table)

    def _show_issue_counts(self) -> None:
        self._mark_tabs()
        self.entries_changed.emit()

    def _mark_tabs(self) -> None:
        for entry in self.entries:
            if entry.key not in self._pages:
                continue
            for number, table in enumerate(entry.tables):
                self._pages[entry.key].setTabIcon(number, fault_icon() if self._issues_in(table) else QIcon())


def _tab_of(table: str) -> str:
    """The matrices of one kind share an editor."""
    return table.partition("/")[0]
