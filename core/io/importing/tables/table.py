"""A table on a sheet: its header row, columns and rows."""

import copy
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, TypeVar

from core.cells.values.cell import Cell
from core.cells.values.ids import check_sound, is_nothing, text_of
from core.cells.values.words import BadValue, name_key, time_unit
from core.io.importing.errors_and_notes import CellFault, Findings, LeftOut
from core.io.importing.evidence import Evidence
from core.io.importing.options import UNUSED, Topic
from core.io.importing.phrase import Complaint, about_cell
from core.io.importing.questions import Question
from core.io.importing.sources.sheet import Sheet, letters
from core.io.importing.tables.headers import Header, read_header, unit_in_titles
from core.io.importing.tables.rows import Rows, rows_of
from core.io.importing.tables.vocabulary import MEANING_NAMES, Vocabulary
from core.language import joined, marked, tr

if TYPE_CHECKING:
    from core.io.importing.steps import Frame, Step

T = TypeVar("T")

HEADER_ROWS_SEARCHED = 100
ROWS_SHOWN = 300
_ABOUT_A_TABLE = ("key", "machine_lists", "overlap", "partly_done", "priority", "setup", "grid_times")
# These columns are read for what they can add, and are also kept with the planner's own.
KEPT_AS_WRITTEN = frozenset((
    "status", "done", "order_line", "supplier", "subcontracted", "lead_time", "operators", "skill", "tool",
    "component", "usage", "quantity_done", "quantity_left", "time_left",
))  # fmt: skip


@dataclass(eq=False)
class Column:
    index: int
    label: str  # Its header, made unique.
    header: Header
    meaning: str | None
    is_chosen: bool = False
    has_header: bool = True
    is_borrowed: bool = False  # From another sheet, by a join.
    evidence: Evidence | None = None  # For a meaning that its header does not give.
    basis: str | None = None  # Whether its times are for the "order" or for a "piece".
    is_idle: bool = False  # Whether it turned out to have no effect on the plan.
    unit: str | None = None  # What its bare numbers were read as, if it has any.
    clock: str | None = None  # How a length such as 1:30 was read, if it holds lengths of time.
    date_order: str | None = None  # How its dates with slashes were read, if it has any.


class Table:
    def __init__(
        self, sheet: Sheet, findings: Findings, vocabulary: Vocabulary, header_row: int, labels: Sequence[str]
    ) -> None:
        self.sheet, self.findings, self.vocabulary = sheet, findings, vocabulary
        self.header_row, self.labels = header_row, tuple(labels)
        self.whole = self  # The table that this is some rows of.
        self.as_written = self  # The sheet's own table, if this one is made of it by steps.
        self.frame: Frame | None = None
        self.steps: tuple[tuple[Step, Evidence], ...] = ()  # Those after the first, while they are proposed.
        self.takes_steps, self.is_confirmed = True, False
        self.calculated: set[str] = set()  # The headers of the planner's own formulas.
        self.is_fixed = False  # Whether the recipe already says where it is and how it is made.
        self.rows = sheet.filled_rows()[bisect(sheet.filled_rows(), header_row) :]  # Replaced, never changed.
        self._body: tuple[list[int], Rows] | None = None
        above = sheet.rows[: max(header_row, 0)][-HEADER_ROWS_SEARCHED:]
        self.titles = [cell for row in above for cell in row if cell and isinstance(cell, str)]
        self.titles += _footnotes(sheet, self.rows[-3:])
        self.is_grid = False  # A grid's columns share one unit.
        self.shown: dict[tuple[int, int], str] = {}  # What the first rows were read as.
        self.read_as: dict[tuple[int, int], Any] = {}  # The same, as values.
        self.releases: dict[int, date | timedelta | None] = {}  # By row.
        self.names_operations = False  # Whether its predecessors are operations, and not orders.
        self.has_filtered_rows = False
        self.key: list[Column] = []  # If it takes several columns to name an order.
        self.statuses: dict[int, str] = {}  # Of rows that are left out: finished, cancelled or on_hold.
        self.left_out: dict[int, str] = {}  # Why, for each row.
        self.faulty: set[tuple[int, int]] = set()
        counts = Counter(map(name_key, labels))
        self.columns = [
            self._column(index, label, counts[name_key(label)] > 1)
            for index, label in enumerate(labels)
            if label or self.body.cells(index).count("") < len(self.rows)
        ]

        self._take_units_row()

    def column(self, meaning: str) -> Column | None:
        """The column with this meaning. Of several orders, products or machines, the clearest header wins."""
        found = [column for column in self.columns if column.meaning == meaning]
        if len(found) > 1 and meaning in ("order", "product", "machine") and not self.is_grid:
            return min(found, key=lambda column: (not column.is_chosen, column.header.rank))
        return found[0] if found else None

    @property
    def owner(self) -> Column | None:
        """The column that says whose each row is."""
        return self.column("order") or self.column("product")

    @property
    def free_columns(self) -> list[Column]:
        """The columns that have no meaning yet, and about which the planner has said nothing."""
        return [column for column in self.columns if column.meaning is None and not column.is_chosen]

    def has(self, *meanings: str) -> bool:
        """Whether it has a column for any of them."""
        return any(column.meaning in meanings for column in self.columns)

    @property
    def body(self) -> Rows:
        if self._body is None or self._body[0] is not self.rows or self._body[1].sheet is not self.sheet:
            self._body = self.rows, rows_of(self.sheet, tuple(self.rows))
        return self._body[1]

    def cells(self, column: Column) -> list[Cell]:
        return self.body.cells(column.index)

    def distinct(self, column: Column) -> set[Cell]:
        return self.body.distinct(column.index)

    def keys(self, column: Column) -> set[str]:
        """The keys of the column's values, read as names."""
        return self.body.keys(column.index)

    def cell(self, row: int, column: Column | None) -> Cell:
        return "" if column is None else self.sheet.rows[row][column.index]

    def chosen(self, topic: Topic, column: Column) -> str | None:
        chosen = self.findings.chosen
        by_name = chosen(topic, self.sheet.name, column.header.name) if column.header.name else None
        return chosen(topic, self.sheet.name, column.label) or by_name

    def parsed(
        self, column: Column, read: Callable[[Cell], T], show: Callable[[T], str] = str
    ) -> list[T | None]:
        """A value for each row. None stands for an empty cell, or for one that has been reported."""
        cells, codes = self.body.coded(column.index)
        results = [_attempt(read, cell) for cell in cells]
        known = [None if isinstance(result, BadValue) else result for result in results]
        if any(isinstance(result, BadValue) for result in results):
            for row, code in zip(self.rows, codes, strict=True):
                if isinstance(fault := results[code], BadValue):
                    self.error(row, column, fault, fault.remedy)
        values = [known[code] for code in codes]
        for row, value in zip(self.rows[:ROWS_SHOWN], values, strict=False):
            if value is not None:
                self.shown[row, column.index], self.read_as[row, column.index] = show(value), value
        return values

    def error(self, row: int, column: Column, complaint: Complaint, remedy: str) -> None:
        """The complaint is about the cell's value, or about the column's header if the cell is empty."""
        if (row, column.index) in self.faulty:
            return
        self.faulty.add((row, column.index))
        cell = self.cell(row, column)
        place = self.sheet.place_phrase(row, column.index)
        message = about_cell(complaint, text_of(cell)[:60] or column.label)
        # A step that could not work the value out knows why.
        self.findings.row_error(getattr(cell, "why", CellFault(place, message, remedy)), (self.whole, row))

    def question(
        self, topic: Topic, column: Column, text: str, answers: dict[str, str], has_guess: bool = False
    ) -> Question:
        """Asked at a column's header. The answer is for that column, or with some topics for the table."""
        place = self.sheet.place(max(self.header_row, 0), column.index)
        label = None if topic in _ABOUT_A_TABLE else column.label
        return Question(topic, place, text, answers, self.sheet.name, label, has_guess)

    def role_question(
        self, meaning: str, text: str, among: Iterable[Column], has_guess: bool = False
    ) -> Question:
        """Which of these columns has the meaning."""
        answers = {column.label: f"'{column.label}'" for column in among}
        place = self.sheet.place(max(self.header_row, 0))
        return Question("role", place, text, answers, self.sheet.name, meaning, has_guess)

    def only(self, rows: Iterable[int]) -> "Table":
        """A view of only these rows, for reading a column. What is found out there is noted on this table."""
        part = copy.copy(self)
        part.rows = list(rows)
        return part

    def grouped(self, by: Sequence[Column], column: Column) -> list[list[Cell]]:
        """The column's cells in each group of rows that has the same names."""
        groups: dict[tuple[str, ...], list[Cell]] = {}
        for cell, *names in zip(self.cells(column), *(filled_keys(self, own) for own in by), strict=True):
            groups.setdefault(tuple(names), []).append(cell)
        return list(groups.values())

    def missing(self, row: int, column: Column, remedy: str) -> None:
        is_empty = self.cell(row, column) == ""
        self.error(
            row,
            column,
            marked("'{value}' is empty.") if is_empty else marked("'{value}' cannot be used here."),
            remedy,
        )

    def missing_name(self, row: int, column: Column) -> None:
        """Report a row that does not say which order or product it is."""
        if column.meaning == "product":
            self.missing(row, column, tr("Enter the product, or delete the row."))
        else:
            self.missing(row, column, tr("Enter the order, or delete the row."))

    def require(self, *meanings: str) -> bool:
        """Reports it if there is no column for any of them."""
        if not self.has(*meanings):
            spare = joined(f"'{column.label}'" for column in self.columns[:12] if not column.meaning)
            key, findings = meanings[0], self.findings
            name = tr(MEANING_NAMES.get(key, key)) if findings.is_for_window else key
            sentences = [tr("There is no '{meaning}' column.", meaning=name)]
            sentences += [tr("Not recognised: {columns}.", columns=spare)] if spare else []
            remedy = findings.remedy(
                tr(
                    "Add one to the file, or choose '{meaning}' above the column that holds it.", meaning=name
                ),
                f'Add one, or say which it is with --map "HEADER={key}".',
            )
            findings.error(self.sheet.place(max(self.header_row, 0)), " ".join(sentences), remedy)
        return self.has(*meanings)

    def leave_out(self, row: int, reason: str, general_reason: str = "") -> None:
        text = "  ".join(text_of(cell) for cell in self.sheet.rows[row] if cell != "")
        origin, self.left_out[row] = self.sheet.origin(row, 0), reason
        entry = LeftOut(origin.sheet.name, origin.row + 1, reason, text[:120], general_reason)
        if all(entry[:3] != last[:3] for last in self.findings.left_out[-1:]):  # Steps may repeat a row.
            self.findings.left_out.append(entry)

    def drop(self, reasons: Mapping[int, str]) -> None:
        """Leaves out these rows."""
        for row, reason in reasons.items():
            self.leave_out(row, reason)
        if reasons:
            self.rows = [row for row in self.rows if row not in reasons]

    def _take_units_row(self) -> None:
        """A row under the header that holds only units, and nothing under the first column."""
        texts = [text_of(self.cell(row, column)) for row in self.rows[:1] for column in self.columns]
        if texts and is_nothing(texts[0]) and all(is_nothing(text) or time_unit(text) for text in texts):
            self.rows = self.rows[1:]
            for column, text in zip(self.columns, texts, strict=True):
                column.header = column.header._replace(unit=column.header.unit or time_unit(text))

    def _column(self, index: int, label: str, is_repeated: bool) -> Column:
        header = read_header(label, self.vocabulary)
        unique = f"{label} {letters(index)}" if is_repeated else label
        column = Column(index, unique if label else f"Column {letters(index)}", header, header.meaning)
        column.has_header = bool(label)
        chosen = self.chosen("meaning", column)
        if chosen == UNUSED or chosen in self.vocabulary.headers:
            column.meaning, column.is_chosen = None if chosen == UNUSED else chosen, True
        return column


def read_or_none(read: Callable[..., T], *arguments: object) -> T | None:
    """What `read` gives, or None for a bad value. It serves to ask whether a cell is of some kind."""
    try:
        return read(*arguments)
    except BadValue:
        return None


def labels_of(cells: Iterable[Cell]) -> list[str]:
    return [" ".join(text_of(cell).split()) for cell in cells]


def _footnotes(sheet: Sheet, rows: list[int]) -> list[str]:
    """The footnotes that name a unit, such as "All times in minutes"."""
    lines = ([cell for cell in sheet.rows[row] if cell != ""] for row in rows)
    texts = (cells[0] for cells in lines if len(cells) == 1 and isinstance(cells[0], str))
    return [
        text for text in texts if " " in text and not any(map(str.isdigit, text)) and unit_in_titles([text])
    ]


def _attempt(read: Callable[[Cell], T], cell: Cell) -> T | BadValue | None:
    if is_nothing(cell):
        return None
    try:
        check_sound(cell)
        return read(cell)
    except BadValue as fault:
        return fault


def filled_keys(table: Table, column: Column) -> list[str]:
    """The key of each row's value. An empty cell repeats the one above."""
    return table.body.filled_keys(column.index)


def count_rows(table: Table, columns: Sequence[Column]) -> int:
    """How many different rows these columns make."""
    return table.body.count(tuple(column.index for column in columns))
