"""Numbers with either decimal mark."""

import re
from collections.abc import Iterable

from core.cells.values.cell import Cell
from core.cells.values.words import BadValue, narrowed, negative
from core.language import marked
from core.model.limits import MAX_NUMBER

NUMBER = r"[0-9]{1,3}(?:[ '’\xa0\u202f\u2009][0-9]{3})+(?:[.,][0-9]+)?|[0-9.,]*[0-9](?:[eE][-+]?[0-9]{1,2})?"

_NUMBER = re.compile(NUMBER)
_SPACING = re.compile("[ '’\xa0\u202f\u2009]")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FORMS = {
    mark: re.compile(rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+)(?:{point}[0-9]+)?(?:[eE].+)?")
    for mark, point, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}


def unclear_number(cell: Cell) -> str | None:
    """The part of a cell, such as 1,250, that is a thousand times more with the other decimal mark."""
    numbers = _NUMBER.findall(narrowed(cell[:100])) if isinstance(cell, str) else ()
    return next((number for number in numbers if _EITHER.fullmatch(number)), None)


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The marks that these cells can only be read with."""
    marks = set()
    for text in {cell for cell in cells if isinstance(cell, str)}:
        for number in _NUMBER.findall(narrowed(text[:100])):
            fitting = [mark for mark, form in _FORMS.items() if form.fullmatch(_SPACING.sub("", number))]
            if len(fitting) == 1:
                marks.add(fitting[0])
    return marks


def read_number(cell: Cell, mark: str, most: float = MAX_NUMBER) -> float:
    """`mark` decides only where both would fit. Negative numbers are refused: no column has a use for one."""
    value = _from_text(narrowed(cell), mark) if isinstance(cell, str) else cell
    if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
        raise BadValue(marked("'{value}' is not a number."), marked("Enter one such as 12 or 2.5."))
    if value < 0:
        raise negative()
    if value > most:
        raise BadValue(
            marked("'{value}' is above the limit of {limit}."), marked("Check the number."), limit=most
        )
    return float(value)


def _from_text(text: str, mark: str) -> float | None:
    sign = -1 if text.startswith(("-", "−")) else 1
    text = text[1:].lstrip() if text.startswith(("-", "−", "+", "'")) else text
    if len(text) > 100 or not _NUMBER.fullmatch(text):
        return None
    text = _SPACING.sub("", text)
    for tried in (mark, *_FORMS):
        if _FORMS[tried].fullmatch(text):
            plain = text.replace(",", "") if tried == "point" else text.replace(".", "").replace(",", ".")
            return sign * float(plain)
    return None
