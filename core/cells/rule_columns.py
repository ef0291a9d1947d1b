"""The tables that only some shops have: people's shifts, materials, earliest starts and attribute rules."""

from collections.abc import Sequence
from dataclasses import replace

from core.cells.column import Column, ColumnSet
from core.cells.kinds import NAME, NAMES_OR_NONE, NUMBER, QUANTITIES, VALUES, WHOLE
from core.cells.shop_columns import LOT, OPERATION, ORDER, PART, PERIOD, id_column
from core.cells.time_kinds import DURATION, LONG_DURATION, MOMENT
from core.model import features
from core.model.shop import Staffing

# fmt: off
_RESOURCE = Column("resource", "Resource", NAME, "One of the resources.", is_required=True,
                   names_from="resources")
_CALENDAR = Column("calendar", "Calendar", NAME, "When they are on duty. Empty means always.",
                   names_from="calendars", if_empty="Always", synonyms=("shift",))

EARLIEST_STARTS = ColumnSet("Earliest starts", (
    ORDER, OPERATION,
    Column("start", "Not before", MOMENT, "The operation cannot begin before this.", is_required=True),
), rules=(features.EARLIEST_STARTS,))

LOCKED_QUEUES = ColumnSet("Locked queues", (
    Column("machine", "Machine", NAME, "It does these operations next, in the order of the rows.",
           is_required=True, names_from="machines"),
    ORDER, OPERATION,
    replace(LOT, note="Empty means all its lots, one after the other."),
    replace(PART, note="Empty means all its parts, one after the other."),
), rules=(features.SEQUENCES,))

SPLITS = ColumnSet("Splits", (
    ORDER, OPERATION,
    Column("quantities", "Quantities", QUANTITIES, "One for each part, as in 600 + 400.", is_required=True),
    replace(LOT, note="Empty means each of its lots."),
), rules=(features.PARTS,))

STAFFING = ColumnSet("Staffing", (
    _RESOURCE, _CALENDAR,
    Column("capacity", "On duty", WHOLE, "How many work in that calendar's shifts.", 1, True,
           synonyms=("people",)),
), rules=(features.STAFFING,))

ABSENCES = ColumnSet("Absences", (
    _RESOURCE, *PERIOD,
    Column("units", "Away", NUMBER, "How many are away. Empty means all.", if_empty="All"),
), rules=(features.STAFFING,))

STAFF_OVERTIME = ColumnSet("Staff overtime", (
    _RESOURCE,
    replace(_CALENDAR, note="Which crew stays on: the calendar of a row under Staffing.", if_empty=""),
    *PERIOD,
    Column("crew", "Crew", WHOLE, "Only where Staffing has that calendar twice: 2 is the second row.", 1),
), rules=(features.STAFFING,))

MATERIAL_LIST = ColumnSet("Materials", (
    id_column("Material", "Something that operations use up or make.", "item", "part"),
    Column("stock", "Stock", NUMBER, "What is there when the plan starts.", 0, True, synonyms=("on hand",)),
    Column("lead_time", "Lead time", LONG_DURATION,
           "How long it takes to buy more, weekends included. Empty means that work waits for the receipts.",
           if_empty="Receipts only"),
), rules=(features.MATERIALS,))

RECEIPTS = ColumnSet("Receipts", (
    Column("material", "Material", NAME, "One of the materials.", is_required=True, names_from="materials",
           synonyms=("item", "part")),
    Column("at", "Arrives", MOMENT, "It can be used from then on.", is_required=True,
           synonyms=("date", "due", "delivery date")),
    Column("quantity", "Quantity", NUMBER, "How much arrives.", is_required=True),
), rules=(features.MATERIALS,))

ATTRIBUTE_RULES = ColumnSet("Attribute rules", (
    Column("attribute", "Attribute", NAME, "Such as colour. Products and orders get a column for it.",
           is_required=True, names_from="attributes"),
    Column("time", "Any change", DURATION, "The time whenever the value changes."),
    Column("up", "Going up", DURATION, "In place of Any change: the time when a number rises."),
    Column("down", "Going down", DURATION, "In place of Any change: the time when a number falls."),
    Column("initial", "First set-up", DURATION, "On a machine that is set up for no value of it.", 0),
    Column("machines", "Machines", NAMES_OR_NONE, "Empty means every machine.", names_from="machines",
           if_empty="Every machine"),
), rules=(features.ATTRIBUTES,))
# A rule's times from value to value. An editor lists the values, and a workbook names their grid.
GRID_VALUES = Column("values", "Values", VALUES,
                     "In place of Any change: the values, such as none, milk, nuts. A grid appears.", ())
GRID_NAME = Column("grid", "Grid", NAME, "In place of Any change: a grid on the sheet Attribute grids.")
# fmt: on


def crew_keys(crews: Sequence[Staffing]) -> list[tuple[str | None, int]]:
    """The Calendar and the Crew by which a row of overtime names each."""
    calendars = [crew.calendar for crew in crews]
    return [(calendar, calendars[: at + 1].count(calendar)) for at, calendar in enumerate(calendars)]
