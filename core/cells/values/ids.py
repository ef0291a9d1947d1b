"""Names of orders, steps, products and machines."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from core.cells.values.cell import Cell, Uncalculated
from core.cells.values.words import BadValue, name_key
from core.language import marked

_NOTHING = frozenset(
    ("", "-", "--", "---", "–", "—", "n/a", "N/A", "n.a.", "k.A.", "NULL", "null", "NaN", "nan")
)
_ERROR = re.compile(
    r"#(N/A|N/D|NV|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL|¡\w+|¡DIV/0)!|¿?(NAME|NOMBRE)\?|##+)"
    r"|Err:\d{3}"
)
_WHOLE = re.compile(r"([0-9]+)[.,]00?")
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([0-9=+@-].*)""")  # Two ways to stop Excel from converting a cell.
_ROUNDED = re.compile(r"[0-9][.,]([0-9]{1,15})E\+([0-9]{1,3})", re.IGNORECASE)


def is_nothing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell in _NOTHING


def check_sound(cell: Cell) -> None:
    if isinstance(cell, Uncalculated):
        raise BadValue(
            marked("'{value}' is a formula that was never calculated."),
            marked("Open the file in Excel and save it."),
        )
    if isinstance(cell, str) and _ERROR.fullmatch(cell):
        raise BadValue(
            marked("'{value}' is the error of a formula."), marked("Correct the formula, or type the value.")
        )


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return str(cell)
    if isinstance(cell, float):
        return str(int(cell)) if math.isfinite(cell) and cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes").removesuffix(" 00:00")
    if isinstance(cell, time):
        return cell.isoformat("seconds" if cell.second else "minutes")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        sign = "-" if cell.days < 0 else ""
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def read_id(cell: Cell) -> str:
    if not isinstance(cell, str):
        return text_of(cell)
    if kept := _KEPT_AS_TEXT.fullmatch(cell):
        return kept[1] or kept[2] or cell
    if rounded := _ROUNDED.fullmatch(cell):
        if int(rounded[2]) <= len(rounded[1]):  # No digit is lost.
            return text_of(round(float(cell.replace(",", ".")), 9))
        raise BadValue(
            marked("'{value}' is a long number that Excel has cut short."),
            marked("Export the column as text."),
        )
    whole = _WHOLE.fullmatch(cell)
    return whole[1] if whole else " ".join(unicodedata.normalize("NFC", cell).split())


class Names:
    """The names of one kind of thing. Spellings that differ in case or spacing get the first one met."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self._exact = {name: name for name in known}
        self._by_key = {name_key(name): name for name in self._exact}

    def add(self, name: str) -> str:
        if name not in self._exact:
            self._exact[name] = self._by_key.setdefault(name_key(name), name)
        return self._exact[name]

    def find(self, name: str) -> str | None:
        return self._exact.get(name) or self._by_key.get(name_key(name))

    def all(self) -> list[str]:
        return list(dict.fromkeys(self._exact.values()))
