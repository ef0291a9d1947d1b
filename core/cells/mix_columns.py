"""The columns of a product-mix problem and of its plan."""

from core.cells.column import Column, ColumnSet
from core.cells.kinds import MONEY, NAME, NUMBER, SHARE, WHOLE
from core.cells.shop_columns import id_column
from core.cells.time_kinds import HOURS, RATE
from core.language import marked, marked_as

_NO_LIMIT = marked("No limit")
_PER_UNIT = marked("per unit")
_UNITS = marked_as("pieces of a product", "units")
_POINTS = marked_as("of a score", "points")

# fmt: off
_LINE = Column("line", marked("Line"), NAME, marked("One of the lines."), is_required=True,
               names_from="lines")
_PRODUCT = Column("product", marked("Product"), NAME, marked("One of the products."), is_required=True,
                  names_from="products")

BUDGET = (
    Column("labour", marked("Labour budget"), HOURS,
           marked("The hours that all lines may work together, including changeovers."), if_empty=_NO_LIMIT),
    Column("material", marked("Material budget"), MONEY,
           marked("What the material for all units may cost."), if_empty=_NO_LIMIT),
    Column("capital", marked("Capital budget"), MONEY,
           marked("The limit on the costs of all units and the overhead of all lines."), if_empty=_NO_LIMIT),
)
MIX_GOAL = (
    Column("min_variety", "Least variety", WHOLE, marked("Make this many different products, or more."), 0,
           True, label=marked("Make at least"), counted_in=marked("products")),
    Column("profit_weight", "Weight of profit", SHARE,
           marked("How much profit counts in the goal, up to 100 %. Satisfaction counts for the rest."), 1,
           True, label=marked("Weight on profit")),
    Column("on_time_points", "Points when on time", NUMBER,
           marked("The points of customer satisfaction that each unit scores when it is on time."), 10, True,
           label=marked("Satisfaction on time"), counted_in=_POINTS),
    Column("points_lost_per_day", "Points lost per day", NUMBER,
           marked("The points that a unit loses for each day that it is late."), 1, True,
           label=marked("Satisfaction lost"), counted_in=_POINTS),
)

LINES = ColumnSet("Lines", (
    id_column(marked("Line"), marked("A line makes one unit after another, from hour 0.")),
    Column("changeover", marked("Changeover"), HOURS, marked("The time between two different products."), 0,
           True),
    Column("overhead_rate", marked_as("cost", "Overhead"), RATE,
           marked("What the line costs while it works or changes over."), 0, True),
))

MIX_PRODUCTS = ColumnSet("Products", (
    id_column(marked("Product"), marked("A name that no other product has.")),
    Column("min_quantity", "Least quantity", WHOLE, marked("The quantity that is already promised."), 0, True,
           label=marked("At least"), counted_in=_UNITS),
    Column("max_quantity", "Most quantity", WHOLE, marked("The quantity that can be sold."),
           label=marked("At most"), counted_in=_UNITS, if_empty=_NO_LIMIT),
    Column("price", marked("Price"), MONEY, marked("What one unit earns when it is on time."), 0, True,
           is_required=True, counted_in=_PER_UNIT),
    Column("material", marked("Material"), MONEY, marked("How much of the material budget one unit uses."), 0,
           counted_in=_PER_UNIT),
    Column("due", marked("Due"), HOURS, marked("Hours from the start. Units finished after this are late.")),
    Column("late_penalty", marked("Late penalty"), SHARE,
           marked("The share of the price that is lost for each day late: 0.05 is 5 %."), 0,
           counted_in=marked_as("per day", "a day")),
    Column("max_delay_days", "Most days late", NUMBER,
           marked("A unit that is later than this has a further penalty: its whole price."),
           label=marked("Longest delay"), counted_in=marked("days"), if_empty=_NO_LIMIT),
))

LINE_TIMES = ColumnSet("Line times", (
    _PRODUCT, _LINE,
    Column("duration", "Duration", HOURS, marked("The time for one unit on this line."), 0, True,
           is_required=True, label=marked("Time per unit"), synonyms=("time",)),
    Column("cost", marked("Cost"), MONEY, marked("The cost of one unit on this line."), 0, True,
           counted_in=_PER_UNIT),
))

# Only a workbook shows this table.
MIX_SCHEDULE = ColumnSet("Schedule", (
    _LINE,
    Column("position", marked("Run"), NUMBER, "Each line's runs are made in the order of these numbers."),
    _PRODUCT,
    Column("quantity", marked("Quantity"), WHOLE, "You may change the first four columns. Open the workbook "
           "in Linewright to check them.", is_required=True),
))
# fmt: on
