"""What a planner does to the selected cells. Each gesture is one undo step."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QInputDialog

from core.editing import edits
from core.editing.arranging import shown_or_hinted
from core.editing.paste import block_text, paste, read_block
from core.editing.sheet import Sheet
from core.editing.sheet_column import OWN_COLUMN
from core.editing.tables.lists import Orders
from core.editing.tables.routings import with_own_routings
from core.language import tr, tr_as, tr_count
from gui.editors.looks import keys_text
from gui.editors.sheet_view import SheetView
from gui.editors.snapshots import commit
from gui.icons import icon
from gui.messages import ask


class Gestures(QObject):
    remarked = Signal(str)
    filter_wanted = Signal(str)  # With no text, the filter box only gets the focus.

    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._view, self._model = view, view.sheet_model
        self.actions: dict[str, QAction] = {}
        self._add("cut", tr_as("to the clipboard", "Cut"), self.cut, "content-cut", "Ctrl+X", "Shift+Del")
        self._add("copy", tr("Copy"), self.copy, "content-copy", "Ctrl+C", "Ctrl+Ins")
        self._add("copy_with_headings", tr("Copy with headings"), self.copy_with_headings, "", "Ctrl+Shift+C")
        self._add("paste", tr("Paste"), self.paste, "content-paste", "Ctrl+V", "Shift+Ins")
        self._add("clear", tr_as("empty the cells", "Clear"), self.clear, "", "Del")
        self._separate()
        self._add("fill_down", tr("Fill down"), self.fill_down, "arrow-expand-down", "Ctrl+D")
        self._add("fill_right", tr("Fill right"), self.fill_right, "", "Ctrl+R")
        self._separate()
        insert_keys = "Ctrl++", "Ctrl+Shift++", "Ins"
        self._add("insert_rows", tr("Insert rows"), self.insert_rows, "table-row-plus-before", *insert_keys)
        self._add("delete_rows", tr("Delete rows"), self.delete_rows, "table-row-remove", "Ctrl+-")
        self._separate()
        self._add("filter", tr("Filter"), self.focus_filter, "filter-outline", "Ctrl+F")
        self._add("filter_by_value", tr("Show only this value"), self.filter_by_value, "")
        if self._model.table.has_own_columns:
            self._separate()
            self._add("add_column", tr("Add my own column…"), self.add_own_column, "table-column-plus-after")
            self._add("delete_column", tr("Delete my own column"), self.delete_own_column, "")
        if isinstance(self._model.table, Orders):
            self._add("own_routing", tr("Copy the product's routing to the order"), self.give_own_routing, "")

    def copy(self) -> None:
        self._copy(headed=False)

    def copy_with_headings(self) -> None:
        self._copy(headed=True)

    def cut(self) -> None:
        self.copy()
        self._clear(self.actions["cut"].text())

    def clear(self) -> None:
        self._clear(self.actions["clear"].text())

    def _clear(self, label: str) -> None:
        if all(len(columns) == self._model.columnCount() for _, columns in self._view.selected_blocks()):
            self.delete_rows()
        else:
            self._model.write(label, dict.fromkeys(self._view.selected_cells(), ""))

    def paste(self) -> None:
        block, model = read_block(QApplication.clipboard().text()), self._model
        if not block:
            self.remarked.emit(tr("There is no text to paste."))
            return
        if len(block) == len(block[0]) == 1:
            model.write(tr("Paste"), dict.fromkeys(self._view.selected_cells(), block[0][0]))
            return
        sheet, (lines, columns) = model.current_sheet(), self._view.selected_blocks()[-1]
        height = max(min(lines.stop, len(model.order)) - lines.start, 1)
        pasted = paste(sheet, block, model.order[lines.start :], columns, height)
        model.apply(tr("Paste"), pasted.change)
        rows = {pasted.change.places[row] for row in pasted.texts}
        keys = {key for typed in pasted.texts.values() for key in typed}
        if touched := [at for at, column in enumerate(model.sheet.columns) if column.key in keys]:
            span = range(touched[0], touched[-1] + 1)
            self._view.select([line for line, row in enumerate(model.order) if row in rows], span)
            self._view.fit_columns(span)
        done = tr_count("Pasted {count} row.", "Pasted {count} rows.", len(rows))
        self.remarked.emit(f"{done} {pasted.remark}".strip())

    def fill_down(self) -> None:
        """From the selection's top line, or from the line above if only one is selected."""
        model, texts = self._model, dict[tuple[int, int], str]()
        for lines, columns in self._view.selected_blocks():
            source = lines[0] - (len(lines) == 1)
            targets = [
                line for line in lines if line > source and (line < len(model.order) or len(lines) == 1)
            ]
            texts |= {
                (line, at): model.text_at(source, at) for line in targets for at in columns if source >= 0
            }
        model.write(tr("Fill down"), texts)

    def fill_right(self) -> None:
        model, texts = self._model, dict[tuple[int, int], str]()
        for lines, columns in self._view.selected_blocks():
            source = columns[0] - (len(columns) == 1)
            texts |= {
                (line, at): model.text_at(line, source) for line in lines for at in columns if source >= 0
            }
        model.write(tr("Fill right"), texts)

    def insert_rows(self) -> None:
        """As many as are selected, above them."""
        sheet, (lines, columns) = self._model.current_sheet(), self._view.selected_blocks()[-1]
        row = self._model.row_at(lines[0])
        change = edits.insert_rows(sheet, len(sheet.rows) if row is None else row, len(lines))
        self._model.apply(tr("Insert rows"), change, new_at=lines[0])
        self._view.go_to(lines[0], columns[0])

    def delete_rows(self) -> None:
        sheet, rows = self._model.current_sheet(), self._selected_rows()
        if not rows:
            return
        question, label, remark = _words_for_deleting(sheet, rows)
        effects = edits.dependents(sheet, rows)
        if effects and not ask(self._view, question, effects, tr("Delete")):
            return
        top, column = (
            min(lines[0] for lines, _ in self._view.selected_blocks()),
            self._view.currentIndex().column(),
        )
        self._model.apply(label, edits.delete_rows(self._model.current_sheet(), rows))
        self._view.go_to(top, column)
        self.remarked.emit(remark)

    def focus_filter(self) -> None:
        self.filter_wanted.emit("")

    def filter_by_value(self) -> None:
        index, sheet = self._view.currentIndex(), self._model.sheet
        if (row := self._model.row_at(index.row())) is not None:
            column = sheet.columns[index.column()]
            self.filter_wanted.emit(f"{column.shown_name} = {shown_or_hinted(sheet, row, column)}")

    def add_own_column(self) -> None:
        if not any(row is not None for row in self._model.sheet.rows):
            self.remarked.emit(tr("Add a row first."))
            return
        name, is_accepted = QInputDialog.getText(
            self._view, tr("Add my own column"), tr("Heading of the column:")
        )
        if is_accepted and name.strip():
            self._model.apply(
                tr("Add column"), edits.add_own_column(self._model.current_sheet(), name.strip())
            )
            at = list(self._model.sheet.column_by_key).index(OWN_COLUMN + name.strip())
            self._view.go_to(self._view.currentIndex().row(), at)

    def delete_own_column(self) -> None:
        sheet = self._model.current_sheet()
        key = sheet.columns[self._view.currentIndex().column()].key
        if key.startswith(OWN_COLUMN):
            self._model.apply(tr("Delete column"), edits.remove_own_column(sheet, key))
        else:
            self.remarked.emit(tr("Only a column of your own can be deleted."))

    def give_own_routing(self) -> None:
        sheet = self._model.current_sheet()
        orders = {job.id for row in self._selected_rows() if (job := sheet.rows[row]) is not None}
        problem = with_own_routings(sheet.snapshot.shop, orders)
        if problem != sheet.snapshot.problem:
            commit(self._model.document, tr("Copy routing"), sheet.snapshot.with_problem(problem))
            self.remarked.emit(tr("The routing is copied. Change it under Own routings."))

    def _selected_rows(self) -> set[int]:
        return {
            row
            for lines, _ in self._view.selected_blocks()
            for row in self._model.order[lines.start : lines.stop]
        }

    def _copy(self, headed: bool) -> None:
        cells, sheet = set(self._view.selected_cells()), self._model.sheet
        lines, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
        block = [[sheet.columns[at].heading(sheet.context.scale) for at in columns]] if headed else []
        block += [
            [self._model.text_at(line, at) if (line, at) in cells else "" for at in columns] for line in lines
        ]
        QApplication.clipboard().setText(block_text(block))

    def _add(self, key: str, text: str, run: Callable[[], None], icon_name: str, *shortcuts: str) -> None:
        action = self.actions[key] = QAction(text, self._view, shortcutVisibleInContextMenu=True)
        action.setShortcuts([QKeySequence(keys) for keys in shortcuts])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{text} ({keys_text(shortcuts[0])})" if shortcuts else text)
        if icon_name:
            action.setIcon(icon(icon_name))
        action.triggered.connect(self._view.finish_editing)
        action.triggered.connect(lambda: run())
        self._view.addAction(action)

    def _separate(self) -> None:
        separator = QAction(self._view)
        separator.setSeparator(True)
        self._view.addAction(separator)


def _words_for_deleting(sheet: Sheet, rows: set[int]) -> tuple[str, str, str]:
    """The question, the name of the undo step, and the remark afterwards."""
    count = len(rows)
    if count == 1 and sheet.table.naming == ("id",) and (name := sheet.text(min(rows), sheet.columns[0])):
        return (
            tr("Delete '{name}'?", name=name),
            tr("Delete '{name}'", name=name),
            tr("Deleted '{name}'.", name=name),
        )
    return (
        tr_count("Delete {count} row?", "Delete {count} rows?", count),
        tr_count("Delete {count} row", "Delete {count} rows", count),
        tr_count("Deleted {count} row.", "Deleted {count} rows.", count),
    )
