"""The tables that only some shops have: people's shifts, materials, earliest starts and attribute rules."""

from collections.abc import Sequence
from dataclasses import replace

from core.cells.column import Column, ColumnSet
from core.cells.kinds import NAME, NAMES_OR_NONE, NUMBER, QUANTITIES, VALUES, WHOLE
from core.cells.shop_columns import LOT, OPERATION, ORDER, PART, PERIOD, id_column
from core.cells.time_kinds import DURATION, LONG_DURATION, MOMENT
from core.language import marked, marked_as
from core.model import features
from core.model.shop import Staffing

# fmt: off
_RESOURCE = Column("resource", marked("Resource"), NAME, marked("One of the resources."), is_required=True,
                   names_from="resources")
_CALENDAR = Column("calendar", marked("Calendar"), NAME,
                   marked("When these people are on duty. Empty means always."),
                   names_from="calendars", if_empty=marked("Always"), synonyms=("shift",))

EARLIEST_STARTS = ColumnSet("Earliest starts", (
    ORDER, OPERATION,
    Column("start", marked("Not before"), MOMENT, marked("The operation cannot begin before this."),
           is_required=True),
), rules=(features.EARLIEST_STARTS,))

LOCKED_QUEUES = ColumnSet("Locked queues", (
    Column("machine", marked("Machine"), NAME,
           marked("The machine does these operations next, in the sequence of the rows."),
           is_required=True, names_from="machines"),
    ORDER, OPERATION,
    replace(LOT, note=marked("Empty means all lots of the order, one after the other.")),
    replace(PART, note=marked("Empty means all parts of the operation, one after the other.")),
), rules=(features.SEQUENCES,))

SPLITS = ColumnSet("Splits", (
    ORDER, OPERATION,
    Column("quantities", marked("Quantities"), QUANTITIES,
           marked("One quantity for each part, as in 600 + 400."), is_required=True),
    replace(LOT, note=marked("Empty means each lot of the order.")),
), rules=(features.PARTS,))

STAFFING = ColumnSet("Staffing", (
    _RESOURCE, _CALENDAR,
    Column("capacity", marked("On duty"), WHOLE, marked("How many people work in that calendar's shifts."), 1,
           True, synonyms=("people",)),
), rules=(features.STAFFING,))

ABSENCES = ColumnSet("Absences", (
    _RESOURCE, *PERIOD,
    Column("units", marked_as("number of people absent", "Away"), NUMBER,
           marked("How many people are away. Empty means all."), if_empty=marked_as("people", "All")),
), rules=(features.STAFFING,))

STAFF_OVERTIME = ColumnSet("Staff overtime", (
    _RESOURCE,
    replace(_CALENDAR, note=marked("Which crew works longer. Enter the calendar of its row under Staffing."),
            if_empty=""),
    *PERIOD,
    Column("crew", marked("Crew"), WHOLE,
           marked("Needed only if two rows under Staffing have that calendar. 2 means the second row."), 1),
), rules=(features.STAFFING,))

MATERIAL_LIST = ColumnSet("Materials", (
    id_column(marked("Material"), marked("Something that operations use up or make."), "item", "part"),
    Column("stock", marked("Stock"), NUMBER, marked("The quantity in stock when the plan starts."), 0, True,
           synonyms=("on hand",)),
    Column("lead_time", marked_as("of a purchase", "Lead time"), LONG_DURATION,
           marked("How long it takes to buy more, including weekends. "
                  "Empty means that work waits for the receipts."),
           if_empty=marked("Receipts only")),
), rules=(features.MATERIALS,))

RECEIPTS = ColumnSet("Receipts", (
    Column("material", marked("Material"), NAME, marked("One of the materials."), is_required=True,
           names_from="materials", synonyms=("item", "part")),
    Column("at", marked_as("date of a delivery", "Arrives"), MOMENT,
           marked("The material can be used from then on."), is_required=True,
           synonyms=("date", "due", "delivery date")),
    Column("quantity", marked("Quantity"), NUMBER, marked("How much arrives."), is_required=True),
), rules=(features.MATERIALS,))

ATTRIBUTE_RULES = ColumnSet("Attribute rules", (
    Column("attribute", marked("Attribute"), NAME,
           marked("A property such as colour. Products and orders get a column for it."),
           is_required=True, names_from="attributes"),
    Column("time", marked("Any change"), DURATION, marked("The changeover time whenever the value changes.")),
    Column("up", marked_as("to a higher value", "Going up"), DURATION,
           marked("The changeover time when a number rises. Use it instead of 'Any change'.")),
    Column("down", marked_as("to a lower value", "Going down"), DURATION,
           marked("The changeover time when a number falls. Use it instead of 'Any change'.")),
    Column("initial", marked("First set-up"), DURATION,
           marked("The time on a machine that is not yet set up for any value of this attribute."), 0),
    Column("machines", marked("Machines"), NAMES_OR_NONE, marked("Empty means every machine."),
           names_from="machines", if_empty=marked("Every machine")),
), rules=(features.ATTRIBUTES,))
# A rule's times from value to value. An editor lists the values, and a workbook names their grid.
GRID_VALUES = Column("values", marked("Values"), VALUES,
                     marked("List the values, such as none, milk, nuts, to get a grid with a time for each "
                            "pair. Use it instead of 'Any change'."), ())
GRID_NAME = Column("grid", "Grid", NAME, "In place of Any change: a grid on the sheet Attribute grids.")
# fmt: on


def crew_keys(crews: Sequence[Staffing]) -> list[tuple[str | None, int]]:
    """The Calendar and the Crew by which a row of overtime names each."""
    calendars = [crew.calendar for crew in crews]
    return [(calendar, calendars[: at + 1].count(calendar)) for at, calendar in enumerate(calendars)]
