"""A table's rows under its headers, with lists that stay in view and say what each column holds."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QTableView, QTableWidget, QVBoxLayout

from core.language import tr, tr_as
from gui.importing.cell_models import Cells
from gui.importing.widgets import tint

MEANING_ROW, FORM_ROW = range(2)
Pickers = tuple[QComboBox | None, QComboBox | None]  # For one column, in the two rows.

_WIDEST_COLUMN = 240  # For values and headers. A list may need more.
_ROWS_MEASURED = 30
_COLUMNS_MEASURED = 200


class TableView(QFrame):
    header_clicked = Signal(str)
    menu_wanted = Signal(QPoint)  # On the screen.

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.cells = Cells()
        self.top, self.body = QTableWidget(2, 0), QTableView()
        # Translators: Short labels of two rows of lists: what each column holds, and its unit or form.
        labels = [tr_as("what a column holds", "Holds"), tr("Read as")]
        self.top.setVerticalHeaderLabels(labels)
        self.top.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.top.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.top.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.top.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.top.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 10)
        self.body.setAccessibleName(tr("Rows of the table"))
        self.body.horizontalHeader().hide()
        self.body.setWordWrap(False)
        self.body.verticalHeader().setMinimumSectionSize(self.fontMetrics().lineSpacing())
        self.body.verticalHeader().setDefaultSectionSize(self.fontMetrics().lineSpacing() + 5)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for view, other in ((self.top, self.body), (self.body, self.top)):
            view.setFrameShape(QFrame.Shape.NoFrame)
            view.setTabKeyNavigation(False)
            view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
            view.verticalHeader().setFixedWidth(
                max(map(self.fontMetrics().horizontalAdvance, [*labels, "000000"])) + 14
            )
            view.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
        above = QHBoxLayout()
        above.addWidget(self.top)
        above.addSpacing(self.body.verticalScrollBar().sizeHint().width())  # So that both scroll equally far.
        layout.addLayout(above)
        layout.addWidget(self.body)
        tint(self, self.palette().base().color())
        bold = self.font()
        bold.setBold(True)
        self.top.horizontalHeader().setFont(bold)
        self.top.setShowGrid(False)
        self.top.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        header = self.top.horizontalHeader()
        header.sectionResized.connect(lambda column, _, width: self.body.setColumnWidth(column, width))
        header.sectionClicked.connect(self._select_column)
        for widget in (header, self.body):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._ask_on_header)
        self.body.customContextMenuRequested.connect(
            lambda point: self.menu_wanted.emit(self.body.viewport().mapToGlobal(point))
        )

    def selected_headers(self) -> tuple[str, ...]:
        selection = self.body.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        columns = {at for span in spans for at in range(span.left(), span.right() + 1)}
        return tuple(self.cells.headers[at] for at in sorted(columns))

    def picker(self, header: str, row: int = MEANING_ROW) -> QComboBox | None:
        widget = self.top.cellWidget(row, list(self.cells.headers).index(header))
        return widget if isinstance(widget, QComboBox) else None

    def show_cells(self, cells: Cells, pickers: Sequence[Pickers] = (), keeps_place: bool = True) -> None:
        bars = self.body.horizontalScrollBar(), self.body.verticalScrollBar()
        positions = [bar.value() if keeps_place else 0 for bar in bars]
        self.body.setModel(cells)
        self.cells = cells
        self.top.setColumnCount(0)
        self.top.setColumnCount(len(cells.headers))
        self.top.setHorizontalHeaderLabels(list(cells.headers))
        for column, own in enumerate(pickers):
            for row, picker in enumerate(own):
                if picker is not None:
                    self.top.setCellWidget(row, column, picker)
        for row in (MEANING_ROW, FORM_ROW):
            self.top.setRowHidden(row, all(own[row] is None for own in pickers))
        for column in range(min(len(cells.headers), _COLUMNS_MEASURED)):
            self._fit(column, pickers[column] if column < len(pickers) else (None, None))
        self.top.setFixedHeight(
            self.top.horizontalHeader().sizeHint().height() + self.top.verticalHeader().length()
        )
        for view in (self.top, self.body):
            view.updateGeometries()
        for bar, position in zip(bars, positions, strict=True):
            bar.setValue(position)
        self.top.horizontalScrollBar().setValue(bars[0].value())

    def scroll_to(self, header: str) -> None:
        column = list(self.cells.headers).index(header)
        self.body.scrollTo(self.cells.index(max(self.body.rowAt(0), 0), column))

    def _fit(self, column: int, pickers: Pickers) -> None:
        """To the values, and to what the lists now say rather than to their longest entry."""
        measure, rows = (
            self.fontMetrics().horizontalAdvance,
            range(min(self.cells.rowCount(), _ROWS_MEASURED)),
        )
        for_lists = [
            measure(picker.currentText() or picker.placeholderText()) + 40
            for picker in pickers
            if picker is not None
        ]
        widths = [measure(self.cells.look(row, column).text[:60]) + 16 for row in rows]
        width = min(max([*widths, self.top.horizontalHeader().sectionSizeHint(column) + 12]), _WIDEST_COLUMN)
        width = max([width, *for_lists])
        self.top.setColumnWidth(column, width)
        self.body.setColumnWidth(column, width)

    def _select_column(self, column: int) -> None:
        """Through the view, so that Ctrl and Shift select several."""
        self.body.selectColumn(column)
        self.header_clicked.emit(self.cells.headers[column])

    def _ask_on_header(self, point: QPoint) -> None:
        header = self.top.horizontalHeader()
        column = header.logicalIndexAt(point)
        if (
            0 <= column < len(self.cells.headers)
            and self.cells.headers[column] not in self.selected_headers()
        ):
            self.body.selectColumn(column)
        self.menu_wanted.emit(header.mapToGlobal(point))
