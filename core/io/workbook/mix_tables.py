"""The sheets that hold a product-mix problem. Titles are part of the file format: keep them."""

from core.io.workbook.kinds import NAME, NUMBER, WHOLE
from core.io.workbook.table import Column, Table
from core.io.workbook.time_kinds import HOURS, RATE

_LINE = Column("line", "Line", NAME, "A line from the sheet Lines.", is_required=True, names_from="Lines")
_PRODUCT = Column(
    "product", "Product", NAME, "A product from the sheet Products.", is_required=True, names_from="Products"
)

BUDGET = (
    Column("labour", "Labour budget", HOURS, "Line hours, changeovers included. Empty means no limit."),
    Column("material", "Material budget", NUMBER, "Empty means no limit."),
    Column("capital", "Capital budget", NUMBER, "Unit costs and overhead. Empty means no limit."),
)
MIX_GOAL = (
    Column("min_variety", "Least variety", WHOLE, "At least this many different products are made."),
    Column("profit_weight", "Weight of profit", NUMBER, "From 0 to 1. Satisfaction gets the rest."),
    Column("on_time_points", "Points when on time", NUMBER, "The satisfaction that each unit scores."),
    Column("points_lost_per_day", "Points lost per day", NUMBER, "For each day that a unit is late."),
)

LINES = Table("Lines", (
    Column("id", "Line", NAME, "It makes one unit after another, from hour 0.", is_required=True),
    Column("changeover", "Changeover", HOURS, "The time between two different products."),
    Column("overhead_rate", "Overhead", RATE, "What it costs while it works or changes over."),
))  # fmt: skip

MIX_PRODUCTS = Table("Products", (
    Column("id", "Product", NAME, "Its times are on the sheet Line times.", is_required=True),
    Column("price", "Price", NUMBER, "What one unit earns when it is on time.", is_required=True),
    Column("material", "Material", NUMBER, "What one unit takes from the material budget."),
    Column("due", "Due", HOURS, "Units finished after this hour are late. Empty means never."),
    Column("late_penalty", "Late penalty", NUMBER, "Share of the price lost per day late: 0.05 is 5 %."),
    Column("max_delay_days", "Most days late", NUMBER, "A unit later than this loses its price once more."),
    Column("min_quantity", "Least quantity", WHOLE, "Empty means 0.", blank=0),
    Column("max_quantity", "Most quantity", WHOLE, "Empty means no limit."),
))  # fmt: skip

LINE_TIMES = Table("Line times", (
    _PRODUCT, _LINE,
    Column("duration", "Duration", HOURS, "The time for one unit on this line.", is_required=True),
    Column("cost", "Cost", NUMBER, "The cost of one unit on this line."),
))  # fmt: skip

MIX_SCHEDULE = Table("Schedule", (
    _LINE,
    Column("position", "Run", NUMBER, "Each line's runs are made in the order of these numbers."),
    _PRODUCT,
    Column("quantity", "Quantity", WHOLE, "You may change the first four columns. Open the workbook in "
           "Linewright to check them.", is_required=True),
))  # fmt: skip
