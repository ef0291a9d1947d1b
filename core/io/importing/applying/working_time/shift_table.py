"""Ranges of hours, on a sheet of shifts or typed as the answer to a question."""

import re

from core.cells.values.cell import Cell
from core.cells.values.dates import read_clock
from core.cells.values.ids import text_of
from core.cells.values.weekdays import read_weekdays
from core.cells.values.words import BadValue, word_key
from core.io.importing.applying.draft import Draft
from core.io.importing.questions import Question
from core.io.importing.tables.table import Table
from core.io.importing.typed_days import with_local_days
from core.io.importing.words import phrase_keys
from core.language import marked, tr
from core.model import Shift
from core.model.shop import WEEKDAYS
from core.model.time import DAY

Hours = list[tuple[int, int]]

_ALWAYS = "always"
_USUAL_HOURS = (
    "Mon-Fri 08:00-16:00", "Mon-Fri 06:00-14:00", "Mon-Fri 06:00-22:00", "Mon-Sat 06:00-22:00",
    "Mon-Fri 00:00-24:00",
)  # fmt: skip
OFF = phrase_keys("values", "off")
_THROUGH = re.compile(r"\s*(?:[-–—]|\bto\b|\bbis\b|\ba\b)\s*")


def has_shifts(table: Table) -> bool:
    days = [column for column in table.columns if column.meaning in WEEKDAYS]
    has_ranges = any(_THROUGH.search(text_of(cell)) for column in days for cell in table.distinct(column))
    has_hours = (table.has("from") and table.has("to")) or table.has("hours")
    return has_ranges or (has_hours and (table.has("days") or len(days) > 2))


def read_ranges(cell: Cell) -> Hours:
    if word_key(text_of(cell)) in OFF:
        return []
    ranges = [_THROUGH.split(part) for part in re.split(r"\s*(?:[,;&+/\n]|\band\b)\s*", text_of(cell))]
    if any(len(ends) != 2 for ends in ranges):
        raise BadValue(marked("'{value}' is not a range of hours."), marked("Enter one such as 06:00-14:00."))
    return [(read_clock(begin), read_clock(end)) for begin, end in ranges]


def typed_hours_text(said: str) -> str:
    """An answer about the working hours, in words. One that the planner typed stays as it is."""
    if said == _ALWAYS:
        return tr("Day and night, all week")
    return with_local_days(said) if said in _USUAL_HOURS else said


def read_typed_hours(draft: Draft) -> None:
    """Ask for the working hours where no sheet gives shifts. A command assumes that the shop never closes."""
    answers = {hours: typed_hours_text(hours) for hours in (*_USUAL_HOURS, _ALWAYS)}
    text = tr("The files give no shifts. When does the shop work?")
    example = with_local_days("Mon-Thu 07:00-16:00; Fri 07:00-13:00")
    question = Question("working_hours", tr("Working hours"), text, answers, typed=example)
    said = draft.findings.offer(question, _ALWAYS)
    if said == _ALWAYS or question in draft.findings.questions:
        return
    for part in filter(str.strip, said.split(";")):
        days, *hours = re.split("(?=[0-9])", part.strip(), maxsplit=1)
        try:
            weekdays, spans = read_weekdays(days.strip(" :,")), read_ranges("".join(hours))
        except BadValue:
            message = tr("'{text}' does not give days and hours.", text=part.strip())
            draft.findings.error(question.place, message, tr("Write them as in {example}.", example=example))
        else:
            draft.shifts += [
                (None, Shift(days=weekdays, begin=begin % DAY, end=end % DAY or DAY)) for begin, end in spans
            ]
