"""How numbers and dates are spelled, and what a column's times are measured in."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from core.cells.values.cell import Cell
from core.cells.values.dates import date_orders
from core.cells.values.ids import text_of
from core.cells.values.numbers import decimal_marks, unclear_number
from core.cells.values.words import BadValue, narrowed
from core.language import date_text, marked, tr
from core.model import MixProblem, Problem
from core.model.time import moment_text

_ONE_NUMBER = re.compile(r"[0-9.,]+ ?[a-z]*")


class Notation(NamedTuple):
    """Where one is None, text that could be read either way is refused."""

    decimal: str | None = None  # "point" or "comma".
    date_order: str | None = None  # "day-first", "month-first" or "year-first".

    def evident_in(self, cells: Iterable[object]) -> "Notation":
        """One cell such as 26/03/2027 or 1,5 settles the spelling for its whole block."""
        texts = {cell.strip() for cell in cells if type(cell) is str}
        marks = decimal_marks(text for text in texts if _ONE_NUMBER.fullmatch(text))
        orders = {min(found) for text in texts if len(found := self._fitting_orders(text)) == 1}
        return Notation(
            marks.pop() if len(marks) == 1 else self.decimal,
            orders.pop() if len(orders) == 1 else self.date_order,
        )

    def mark_for(self, text: str) -> str:
        if self.decimal is None and unclear_number(text):
            # Translators: --decimal is an option of a command. Keep it as it is.
            remedy = marked("Type it again as a number, or say which with --decimal.")
            raise BadValue(marked("'{value}' may have a decimal mark or a thousands mark."), remedy)
        return self.decimal or "point"

    def order_for(self, text: str) -> str:
        fitting = self._fitting_orders(text)
        if len(fitting) > 1 and self.date_order not in fitting:
            sentence = marked("'{value}' may be day first or month first.")
            if self.date_order:
                raise BadValue(sentence, marked("Enter it as 2027-03-01."))
            # Translators: --date-order is an option of a command. Keep it as it is.
            raise BadValue(sentence, marked("Enter it as 2027-03-01, or give --date-order."))
        return fitting.pop() if len(fitting) == 1 else self.date_order or "day-first"

    def typed(self, cell: Cell) -> str:
        """For typing over and copying: it reads back as the same value."""
        is_comma = self.decimal == "comma" and isinstance(cell, float)
        return text_of(cell).replace(".", ",") if is_comma else text_of(cell)

    def shown(self, cell: Cell) -> str:
        """Dates with their weekday, and to the minute."""
        if isinstance(cell, datetime):
            return moment_text(0, "h", cell.replace(second=0))
        return date_text(cell, "Mon 1 Mar 2027") if isinstance(cell, date) else self.typed(cell)

    def _fitting_orders(self, text: str) -> set[str]:
        is_year_first = self.date_order == "year-first" and not re.search("[0-9]{4}", text)
        return set() if is_year_first or text[:4].isdigit() else date_orders(text) or set()


class Scale(NamedTuple):
    """What reading and writing a cell depends on."""

    unit: str = "h"
    start: datetime | None = None
    header_unit: str | None = None  # It wins over `unit`.
    notation: Notation = Notation()
    in_window: bool = False  # The window's cells are in the planner's language. A file's are in English.

    def word(self, text: str) -> str:
        """A marked word, such as "never", as these cells spell it."""
        return tr(text) if self.in_window else str(text)

    def is_word(self, cell: object, text: str) -> bool:
        """Whether a cell holds that marked word. The English one is always understood."""
        spellings = (narrowed(each).casefold() for each in (text, self.word(text)))
        return isinstance(cell, str) and narrowed(cell).strip().casefold() in spellings


def scale_of(problem: Problem) -> Scale:
    return Scale() if isinstance(problem, MixProblem) else Scale(problem.time_unit, problem.start)
