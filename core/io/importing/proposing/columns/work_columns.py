"""The columns of orders and routings: meanings that only the values or the neighbours can tell."""

import re
from collections.abc import Sequence

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date
from core.cells.values.durations import is_duration, needs_unit
from core.cells.values.ids import text_of
from core.cells.values.words import time_unit, word_key, words_of
from core.io.importing.applying.work.partly_done import says_left
from core.io.importing.applying.work.statuses import is_percentage, tick_of
from core.io.importing.proposing.columns.status_columns import find_statuses
from core.io.importing.proposing.columns.totals import find_total_beside_run_time
from core.io.importing.sources.formats import MASS_UNITS, Mass
from core.io.importing.tables.header_words import CLOCK_WORDS, WEAKER
from core.io.importing.tables.rivals import settle_rivals
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import is_above_0, is_in_days, without_per_piece
from core.io.importing.tables.vocabulary import NUMBERS_ONLY, REPEATABLE, TIME_MEANINGS
from core.io.importing.words import phrase_keys

_CLOCK_HEADERS = phrase_keys("other columns", "clocks")
_DELIVERY_TIMES = phrase_keys("other columns", "delivery_times")
_LOT_SIZES = phrase_keys("other columns", "lot_sizes")
_MAY_BE_OUTSIDE = (None, "duration", "due", "due_time")  # "Délai (jours)" may be either.
LOOSEST_SETUP = 3  # The rank of headers such as "Prep" and "Setting".
_LOOSEST_PRODUCT = 3  # The rank of headers such as "Model" and "Job type".
_MASS = re.compile(rf"[0-9]\s*({'|'.join(MASS_UNITS)})\b", re.IGNORECASE)


def name_work_columns(table: Table, ignored: tuple[str, ...], is_about_products: bool) -> None:
    """This kind of sheet has no use for the `ignored` meanings. One column is left for each of the others."""
    _prefer_calculated(table)
    _find_times_of_day(table)
    _find_outside_times(table)
    find_lot_sizes(table, is_about_products)
    find_remainders(table, TIME_MEANINGS)
    for column in table.columns:
        if column.meaning in ignored or (not column.is_chosen and _is_something_else(table, column)):
            column.meaning = None
    deadline = table.column("deadline")
    if deadline and not deadline.is_chosen and not table.has("due"):
        deadline.meaning = "due"  # On its own, it is the planner's word for the due date.
        for column in table.columns:
            column.meaning = "due_time" if column.meaning == "deadline_time" else column.meaning
    for day in ("due", "deadline", "release"):
        if not table.has(day):
            _rename(table, f"{day}_time", day)
    if table.has("weight") and not any(c.is_chosen for c in table.columns if c.meaning == "priority"):
        _rename(table, "priority", None)
    elif table.has("priority"):
        _rename(table, "weight", None)
    _find_work_orders(table)
    for column in table.columns:
        cells = table.distinct(column) if column.meaning == "duration" else ()
        if cells and all(without_per_piece(cell) != cell for cell in cells):
            column.meaning = "per_piece"
    find_statuses(table)
    find_total_beside_run_time(table)
    settle_rivals(table, but_for=REPEATABLE)


def _prefer_calculated(table: Table) -> None:
    """A time or quantity that the planner's formula gives takes the place of those in the file."""
    for meanings in (TIME_MEANINGS, ("quantity",), ("due",), ("setup",)):
        columns = [column for column in table.columns if column.meaning in meanings]
        calculated = [column for column in columns if column.label in table.calculated]
        for column in (column for column in columns if calculated and not column.is_chosen):
            column.meaning = column.meaning if column is calculated[-1] else None


def find_lot_sizes(table: Table, is_about_products: bool) -> None:
    """A "Lot size" is the order's quantity unless there is another, or is what a product's time is for."""
    quantities = [column for column in table.columns if column.meaning == "quantity"]
    lots = [column for column in quantities if not column.is_chosen and _is_lot_size(column)]
    times = table.column("duration")
    is_basis = is_about_products and times is not None and times.header.pieces is None
    if lots and not is_basis and (is_about_products or len(lots) < len(quantities)):
        lots[0].meaning = "lot_size"


def _is_lot_size(column: Column) -> bool:
    return word_key(column.header.name) in _LOT_SIZES


def _find_outside_times(table: Table) -> None:
    """Days that stand only where the work has no time are spent outside. Ticks are no days."""
    for column in (c for c in table.columns if c.meaning in _MAY_BE_OUTSIDE and not c.is_chosen):
        times = [c for c in table.columns if c.meaning in TIME_MEANINGS and c is not column]
        if not times or table.has("outside", "lead_time"):
            continue
        is_headed = "d" in map(time_unit, set(words_of(column.label)) - {"d"})
        if not is_headed and not (column.meaning is None and _holds_days(table, column)):
            continue
        rows = [row for row in table.rows if is_above_0(table.cell(row, column))]
        if rows and all(
            is_duration(table.cell(row, column)) and not any(is_above_0(table.cell(row, c)) for c in times)
            for row in rows
        ):
            column.meaning, column.header = "lead_time", column.header._replace(unit="d")
    for column in (c for c in table.columns if not c.is_chosen and c.header.meaning == "outside"):
        cells = table.distinct(column)
        if cells and not column.header.unit and all(tick_of(cell) is not None for cell in cells):
            column.meaning = "subcontracted"


def _holds_days(table: Table, column: Column) -> bool:
    return all(is_in_days(text_of(cell)) for cell in table.cells(column) if cell != "")


def _find_work_orders(table: Table) -> None:
    """Take a second order column for the operation: some systems call an operation a work order."""
    orders = [column for column in table.columns if column.meaning == "order"]
    if table.has("step"):
        return
    for column in orders[1:]:
        pairs = set(zip(table.cells(orders[0]), table.cells(column), strict=True))
        are_names = not any(re.search("[0-9]", text_of(cell)) for cell in table.distinct(column))
        if are_names and not column.is_chosen and len(pairs) > len(table.distinct(orders[0])):
            column.meaning = "step"


def _rename(table: Table, meaning: str, to: str | None) -> None:
    for column in table.columns:
        if column.meaning == meaning:
            is_vague = to is not None and word_key(column.header.name) in _CLOCK_HEADERS | _DELIVERY_TIMES
            column.meaning = None if is_vague else to


def _find_times_of_day(table: Table) -> None:
    """A column "Time" that follows a date is its time of day, unless it is the only duration."""
    for day, clock in zip(table.columns, table.columns[1:], strict=False):
        if day.meaning not in ("due", "deadline", "release") or clock.is_chosen or clock.header.unit == "min":
            continue
        others = any(column.meaning in TIME_MEANINGS for column in table.columns if column is not clock)
        is_clock = word_key(clock.header.name) in _CLOCK_HEADERS or not clock.has_header
        holds_clocks = all(":" in text_of(cell) for cell in table.distinct(clock))
        is_akin = clock.meaning == day.meaning or (
            clock.meaning is None and not CLOCK_WORDS.isdisjoint(words_of(clock.label))
        )
        if is_akin and holds_clocks and not any(map(is_date, table.distinct(clock))):
            is_clock = not set(words_of(clock.label)).isdisjoint(words_of(day.label))
        if (
            is_clock
            and (holds_clocks or (clock.has_header and not clock.header.unit))
            and (others or not table.has("machine"))
        ):
            clock.meaning = f"{day.meaning}_time"


def _has_plain_time(table: Table) -> bool:
    """Whether a clear column gives each order's time, so that a loosely named speed adds nothing."""
    return table.has("order") and any(c.meaning == "duration" and c.header.rank < 2 for c in table.columns)


def _is_something_else(table: Table, column: Column) -> bool:
    """Whether its values, or the columns beside it, speak against the meaning of its header."""
    if column.meaning in NUMBERS_ONLY:
        cells = table.distinct(column)
        numbers = sum(text_of(cell).lstrip("-.")[:1].isdigit() and not is_date(cell) for cell in cells)
        return not cells or 2 * numbers < len(cells)
    if column.meaning in TIME_MEANINGS:
        return _is_a_lesser_time(table, column)
    test = _TESTS.get(column.meaning or "")
    return test is not None and test(table, column, table.distinct(column))


def _is_a_lesser_time(table: Table, column: Column) -> bool:
    if column.header.rank >= 2 * WEAKER:
        return any(c.meaning in TIME_MEANINGS and c.header.rank < 2 * WEAKER for c in table.columns)
    if column.meaning != "duration" and column.header.rank and _has_plain_time(table):
        return True
    # A rate with no unit of time may well be money.
    return column.meaning == "rate" and column.header.unit is None and table.has("duration", "per_piece")


def _counts_what_is_done(table: Table, column: Column, cells: set[Cell]) -> bool:
    numbers = (cell for cell in cells if re.search("[0-9]", text_of(cell)))
    return not is_percentage(column) and any(tick_of(cell) is None and not is_date(cell) for cell in numbers)


def _is_a_load(table: Table, column: Column, cells: set[Cell]) -> bool:
    """ "Charge (min)" is French for a load, and no German batch."""
    has_orders = any(other.meaning == "order" and not other.header.unit for other in table.columns)
    return bool(column.header.unit and cells) and has_orders and all(map(is_duration, cells))


def _is_a_setting(table: Table, column: Column, cells: set[Cell]) -> bool:
    is_loose = column.header.rank == LOOSEST_SETUP and column.header.unit is None
    return is_loose and any(not is_duration(cell) or needs_unit(cell) for cell in cells)


def _is_a_lone_clock(table: Table, column: Column, cells: set[Cell]) -> bool:
    has_clocks = any(":" in text_of(cell) and not is_date(cell) for cell in cells)
    return bool(column.header.rank) and not table.has("release") and has_clocks


def _is_a_kind(table: Table, column: Column, cells: set[Cell]) -> bool:
    """Whether the column names a kind of product that no routing depends on, as "Model" may."""
    return column.header.rank == _LOOSEST_PRODUCT and table.has("order") and table.has("machine")


def _is_no_unit_of_time(table: Table, column: Column, cells: set[Cell]) -> bool:
    texts = set(map(text_of, cells))
    return texts == {"m"} or not any(map(time_unit, texts))


def _is_a_mass(table: Table, column: Column, cells: set[Cell]) -> bool:
    return any(type(cell) is Mass or _MASS.search(text_of(cell)) for cell in cells)


def _holds_no_dates(table: Table, column: Column, cells: set[Cell]) -> bool:
    is_loose = bool(column.header.rank) or column.meaning == "release"
    return is_loose and not any(is_date(cell) or re.search("[0-9]", text_of(cell)) for cell in cells)


def _is_a_lead_time(table: Table, column: Column, cells: set[Cell]) -> bool:
    return word_key(column.header.name) in _DELIVERY_TIMES and bool(column.header.unit)


_TESTS = {
    "done": _counts_what_is_done, "order": _is_a_load, "setup": _is_a_setting, "product": _is_a_kind,
    "release_time": _is_a_lone_clock, "unit": _is_no_unit_of_time, "weight": _is_a_mass,
    "due": _holds_no_dates, "release": _holds_no_dates, "due_time": _is_a_lead_time,
}  # fmt: skip


def find_remainders(table: Table, time_meanings: Sequence[str]) -> None:
    """An "Open qty" or "Remaining hours" is the quantity or the time, unless another column gives that."""
    for meanings, remainder in ((("quantity",), "quantity_left"), (time_meanings, "time_left")):
        columns = [column for column in table.columns if column.meaning in meanings]
        left = [column for column in columns if says_left(column) and not column.is_chosen]
        wholes = [column for column in columns if not says_left(column)]
        if len(left) < len(columns):
            for column in left:
                column.meaning = remainder if wholes else None
