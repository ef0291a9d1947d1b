"""A table that moves, selects and takes typing as a spreadsheet does."""

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QKeyCombination,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QMenu,
    QTableView,
    QToolButton,
    QWidget,
)

from core.language import tr
from gui.editors.cell_editor import TAB_KEYS, CellDelegate, CellEditor
from gui.editors.keys import ENTER_KEYS, as_typed, is_typing, modifiers_of
from gui.editors.looks import keys_text
from gui.editors.pickers import has_picker, picker_for
from gui.editors.sheet_model import Index, SheetModel
from gui.editors.snapshots import edit_label

Key, Modifier, Trigger = Qt.Key, Qt.KeyboardModifier, QAbstractItemView.EditTrigger
ARROWS = {Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}
NARROWEST, WIDEST, PICK_BUTTON_WIDTH = 64, 320, 18
NARROWEST_FOR_TEXT = 88
MOST_COLUMNS_FITTED = 60


class SheetView(QTableView):
    """Its `actions()` make up the context menu, and their shortcuts work while it has the focus."""

    current_moved = Signal()

    def __init__(self, model: SheetModel, parent: QWidget | None = None) -> None:
        super().__init__(parent, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setAccessibleName(model.table.shown_title)
        self.sheet_model = model
        self._tab_column: int | None = None  # Where a run of Tabs began: Enter goes back to it.
        self.pick_button = QToolButton(self.viewport(), arrowType=Qt.ArrowType.DownArrow)
        self.pick_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.pick_button.setToolTip(tr("Pick a value ({keys})", keys=keys_text("Alt+Down")))
        self.pick_button.clicked.connect(self.open_picker)
        self.setModel(model)
        delegate = CellDelegate(model, self)
        delegate.left.connect(self._leave_editor)
        self.setItemDelegate(delegate)
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setIconSize(QSize(14, 14))
        self._set_up_headers()
        model.columns_changed.connect(self.fit_columns)
        model.refreshed.connect(self._place_pick_button)
        self.go_to(0, 0)

    def go_to(self, line: int, column: int) -> None:
        model = self.sheet_model
        index = model.index(
            min(max(line, 0), model.rowCount() - 1), min(max(column, 0), model.columnCount() - 1)
        )
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def select(self, lines: list[int], columns: range) -> None:
        selection, index = QItemSelection(), self.sheet_model.index
        chosen = set(lines)
        firsts, lasts = (sorted(line for line in chosen if line + step not in chosen) for step in (-1, 1))
        for first, last in zip(firsts, lasts, strict=True):
            selection.select(index(first, columns[0]), index(last, columns[-1]))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def selected_blocks(self) -> list[tuple[range, range]]:
        """Lines and columns. Much quicker than `selectedIndexes` when thousands of rows are selected."""
        selection, current = self.selectionModel().selection(), self.currentIndex()
        areas = [selection.at(number) for number in range(selection.count())]
        blocks = [
            (range(a.top(), a.bottom() + 1), range(a.left(), a.right() + 1)) for a in areas if a.isValid()
        ]
        line, column = max(current.row(), 0), max(current.column(), 0)
        return blocks or [(range(line, line + 1), range(column, column + 1))]

    def selected_cells(self) -> list[tuple[int, int]]:
        """Leaves out the empty last line, unless nothing else is selected."""
        cells = [(line, at) for lines, columns in self.selected_blocks() for line in lines for at in columns]
        return [cell for cell in cells if cell[0] < len(self.sheet_model.order)] or cells

    def finish_editing(self) -> None:
        if editor := self._editor():
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def fit_columns(self, columns: range | None = None) -> None:
        """The columns named only grow, so that the table holds still while it is edited."""
        for at in (columns or range(self.sheet_model.columnCount()))[:MOST_COLUMNS_FITTED]:
            kind = self.sheet_model.sheet.columns[at].kind
            width = max(
                self.sizeHintForColumn(at) + PICK_BUTTON_WIDTH + 4,
                self.horizontalHeader().sectionSizeHint(at),
            )
            least = (
                self.columnWidth(at)
                if columns
                else NARROWEST
                if kind.shape == "number"
                else NARROWEST_FOR_TEXT
            )
            self.setColumnWidth(at, max(least, min(width, WIDEST)))

    def open_picker(self) -> None:
        self.finish_editing()
        if not self._has_picker():
            return
        index, sheet = self.currentIndex(), self.sheet_model.sheet
        column, text = sheet.columns[index.column()], self.sheet_model.text_at(index.row(), index.column())
        picker = picker_for(self, column, sheet.context, self._current_row(), text)
        picker.picked.connect(self._write_picked)
        cell = self.visualRect(index)
        picker.open_under(QRect(self.viewport().mapToGlobal(cell.topLeft()), cell.size()))

    def event(self, event: QEvent) -> bool:
        is_offered = event.type() == QEvent.Type.ShortcutOverride
        if is_offered and isinstance(event, QKeyEvent) and (is_typing(event) or self._actions_for(event)):
            event.accept()  # Ahead of the window's own shortcuts.
            return True
        if event.type() == QEvent.Type.PaletteChange and self.model() is not None:
            self.sheet_model.redraw()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, index = event.key(), self.currentIndex()
        if actions := self._actions_for(event):
            self.finish_editing()
            actions[0].trigger()
        elif key == Key.Key_Down and event.modifiers() & Modifier.AltModifier:
            self.open_picker()
        elif key in (*ENTER_KEYS, *TAB_KEYS):
            self._move_on(event)
        elif key in ARROWS and event.modifiers() & Modifier.ControlModifier:
            self._jump(*ARROWS[Key(key)], extend=bool(event.modifiers() & Modifier.ShiftModifier))
        elif key == Key.Key_Backspace and self.edit(index, Trigger.EditKeyPressed, event):
            if editor := self._editor():
                editor.clear()
        else:
            was_editing = self._editor() is not None
            super().keyPressEvent(as_typed(event))
            if not was_editing and (editor := self._editor()):
                editor.arrows_leave = key != Key.Key_F2
                editor.end(False)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self._tab_column = None
        self._place_pick_button()
        self.current_moved.emit()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        is_hidden = self.horizontalScrollBar().value() > self.columnWidth(0) / 2
        if is_hidden != self.sheet_model.names_rows:
            self.sheet_model.names_rows = is_hidden
            side = Qt.AlignmentFlag.AlignLeft if is_hidden else Qt.AlignmentFlag.AlignHCenter
            self.verticalHeader().setDefaultAlignment(side | Qt.AlignmentFlag.AlignVCenter)
            self.sheet_model.redraw_row_headings()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        cell, new, old = self.visualRect(self.currentIndex()), event.size(), event.oldSize()
        is_under_issues = new.height() < cell.bottom() <= old.height()
        is_pushed_out = (
            new.width() < cell.right() <= old.width()
        )  # By the rows' names, which appear at the left.
        if is_under_issues or (is_pushed_out and not self.horizontalScrollBar().isSliderDown()):
            self.scrollTo(self.currentIndex())
        self._place_pick_button()

    def _set_up_headers(self) -> None:
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.setDefaultSectionSize(self.fontMetrics().height() + 9)
        rows.setSectionResizeMode(rows.ResizeMode.Fixed)
        rows.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        rows.setMinimumWidth(34)
        rows.setHighlightSections(False)
        columns.setHighlightSections(False)
        columns.setResizeContentsPrecision(40)
        columns.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        columns.setSortIndicatorClearable(True)
        columns.sectionResized.connect(self._place_pick_button)
        self.setSortingEnabled(True)
        self.fit_columns()

    def _editor(self) -> CellEditor | None:
        editor = self.indexWidget(self.currentIndex())
        return editor if isinstance(editor, CellEditor) else None

    def _actions_for(self, event: QKeyEvent) -> list[QAction]:
        keys = QKeySequence(QKeyCombination(modifiers_of(event), Key(event.key())))
        return [action for action in self.actions() if keys in action.shortcuts()]

    def _leave_editor(self, event: QKeyEvent) -> None:
        index, editor = self.currentIndex(), self._editor()
        if editor and event.key() in ENTER_KEYS and event.modifiers() & Modifier.ControlModifier:
            text = editor.text()
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
            self.sheet_model.write(tr("Fill cells"), dict.fromkeys(self.selected_cells(), text))
        else:
            self.finish_editing()
            self._move_on(event)
        self.setFocus()  # Qt hands it back only in the active window.
        wanted = min(self.sizeHintForIndex(index).width() + PICK_BUTTON_WIDTH + 4, WIDEST)
        self.setColumnWidth(index.column(), max(wanted, self.columnWidth(index.column())))

    def _move_on(self, event: QKeyEvent) -> None:
        line, column = self.currentIndex().row(), self.currentIndex().column()
        step = -1 if event.modifiers() & Modifier.ShiftModifier or event.key() == Key.Key_Backtab else 1
        home = column if self._tab_column is None else self._tab_column
        if event.key() in ENTER_KEYS:
            self.go_to(line + step, home)
        elif event.key() in TAB_KEYS:
            count = self.sheet_model.columnCount()
            down, across = divmod(max(line * count + column + step, 0), count)
            self.go_to(down, across)
            self._tab_column = home if down == line else None
        else:
            self.go_to(line, column + ARROWS[Key(event.key())][1])

    def _jump(self, down: int, across: int, extend: bool) -> None:
        """To the edge of the data."""
        model, index = self.sheet_model, self.currentIndex()
        line = {-1: 0, 0: index.row(), 1: max(len(model.order) - 1, index.row())}[down]
        column = {-1: 0, 0: index.column(), 1: model.columnCount() - 1}[across]
        lines, columns = self.selected_blocks()[-1]
        self.go_to(line, column)
        if extend:
            first, last = min(lines[0], line), max(lines[-1], line)
            self.select(
                list(range(first, last + 1)), range(min(columns[0], column), max(columns[-1], column) + 1)
            )

    def _current_row(self) -> object:
        row = self.sheet_model.row_at(self.currentIndex().row())
        return None if row is None else self.sheet_model.sheet.rows[row]

    def _has_picker(self) -> bool:
        sheet, at = self.sheet_model.sheet, self.currentIndex().column()
        return 0 <= at < len(sheet.columns) and has_picker(
            sheet.columns[at], sheet.context, self._current_row()
        )

    def _place_pick_button(self) -> None:
        cell = self.visualRect(self.currentIndex())
        left = min(cell.right() + 1, self.viewport().width()) - PICK_BUTTON_WIDTH
        self.pick_button.setGeometry(left, cell.top(), PICK_BUTTON_WIDTH, cell.height())
        self.pick_button.setVisible(self._has_picker() and cell.left() < left)

    def _write_picked(self, text: str) -> None:
        """Into every selected cell of the current column."""
        at = self.currentIndex().column()
        cells = [cell for cell in self.selected_cells() if cell[1] == at]
        self.sheet_model.write(edit_label(self.sheet_model.table), dict.fromkeys(cells, text))
        self.fit_columns(range(at, at + 1))
