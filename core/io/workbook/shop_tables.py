"""The sheets that hold a shop problem. Titles are part of the file format: keep them."""

from core.io.workbook.kinds import FLAG, NAME, NAMES, NEEDS, NUMBER, WHOLE, choice
from core.io.workbook.table import Column, Table
from core.io.workbook.time_kinds import CLOCK, DATE, DATE_TIME, DAYS, DURATION, EFFORT, LIMIT, MOMENT, RATE
from core.model import MEASURES
from core.model.time import SECONDS_PER

_WHOLE_DAY = "A date with no time of day, or with 00:00, means the end of that day."


def _name(field: str, title: str, note: str, names_from: str = "") -> Column:
    return Column(field, title, NAME, note, is_required=True, names_from=names_from)


_ORDER = _name("job", "Order", "An order from the sheet Orders.", "Orders")
_OPERATION = _name("operation", "Operation", "One of that order's operations, as on the sheet Routings.")
_MACHINE = _name("machine", "Machine", "A machine from the sheet Machines.", "Machines")
_CHANGEOVER_START = Column("setup_start", "Changeover start", MOMENT, "When the changeover before it begins.")
_START = Column("start", "Start", MOMENT, "When the work itself begins.", is_required=True)

TIME_UNIT = Column(
    "time_unit",
    "Time unit",
    choice({unit: unit for unit in SECONDS_PER}),
    "For results, and for columns whose header names no unit. A unit in a header wins.",
    is_required=True,
)
START = Column("start", "Start", DATE_TIME, "When the plan begins. Dates and shifts need it.")
RULES = (
    Column("max_makespan", "Latest finish", LIMIT, "Every order must be complete by then."),
    Column("same_order", "Same order on every machine", FLAG, "Yes: no order overtakes another."),
    Column("fifo", "First in, first out", FLAG, "Yes: after their first step, orders run as they arrive."),
)
NOW = Column("now", "Now", MOMENT, "For replanning: the sheet Progress says what has happened by then.")
FROZEN_UNTIL = Column("frozen_until", "Frozen until", MOMENT, "Work planned to start before then stays put.")

GOAL = Table("Goal", (
    Column("level", "Level", NUMBER, "1 matters most; 2 settles its ties. Rows of one level are added up.",
           is_required=True),
    Column("measure", "Measure", choice({measure: measure for measure in MEASURES}),
           "What to keep small: weighted_tardiness is lateness, and makespan the time to finish everything."),
    Column("weight", "Weight", NUMBER, "What the measure is multiplied by. Empty means 1."),
))  # fmt: skip

ORDERS = Table("Orders", (
    _name("id", "Order", "A name or number of its own. Columns that you add are kept and exported."),
    Column("product", "Product", NAME, "Whose routing it follows. Empty if it has a routing of its own.",
           names_from="Products"),
    Column("quantity", "Quantity", NUMBER, "Multiplies the time per unit. Empty means 1."),
    Column("due", "Due", LIMIT, f"When it should be complete. {_WHOLE_DAY}"),
    Column("weight", "Weight", NUMBER, "Its importance: 2 counts twice as much as 1. Empty means 1."),
    Column("family", "Family", NAME, "For changeovers. Empty means the product's family."),
    Column("release", "Release", MOMENT, "It cannot start before then.", blank=0),
    Column("deadline", "Deadline", LIMIT, f"It must be complete by then, or there is no plan. {_WHOLE_DAY}"),
    Column("package", "Package", NAME, "Orders of one package should finish close together.",
           names_from="Packages"),
    Column("after", "After", NAMES, "Orders that must be complete first, with commas between them."),
), has_own_columns=True)  # fmt: skip

ROUTINGS = Table("Routings", (
    Column("product", "Product", NAME, "Whose routing this is. Fill in either Product or Order.",
           names_from="Products"),
    Column("job", "Order", NAME, "For an order that has a routing of its own.", names_from="Orders"),
    Column("step", "Step", NUMBER, "Steps run in number order. Rows of one step are alternatives."),
    Column("id", "Operation", NAME, "The step's name. Empty means its number."),
    Column("machine", "Machine", NAME, "A machine that can do it.", names_from="Machines"),
    Column("duration", "Duration", EFFORT, "The time that does not depend on the quantity.", blank=0),
    Column("per_unit", "Per unit", EFFORT, "Added for each unit of the order's quantity.", blank=0),
    Column("wait_after", "Wait after", DURATION, "Cooling or transport before the next step.", blank=0),
    Column("pausable", "May pause", FLAG, "No: it must fit between two breaks. Empty means yes.", blank=True),
    Column("needs", "Needs", NEEDS, "From the sheet Resources, as in operators: 2, crane: 1."),
    Column("cost_rate", "Cost rate", RATE, "Empty means the machine's rate."),
    Column("skips", "Skips", NAMES, "Later operations that are left out when this machine is used."),
), has_own_columns=True)  # fmt: skip

PRODUCTS = Table("Products", (
    _name("id", "Product", "Its steps are on the sheet Routings."),
    Column("family", "Family", NAME, "For changeovers. Empty means the product's own name."),
), has_own_columns=True)  # fmt: skip

MACHINES = Table("Machines", (
    _name("id", "Machine", "It does one thing at a time."),
    Column("group", "Group", NAME, "For showing similar machines together."),
    Column("calendar", "Calendar", NAME, "From the sheet Shifts. Empty means that it works all the time.",
           names_from="Shifts"),
    Column("initial_family", "Set up for", NAME, "The family that it is set up for at the start."),
    Column("cost_rate", "Cost rate", RATE, "What it costs while it works or changes over.", blank=0),
    Column("idle", "Idling", choice({"allowed": "allowed", "not between": "not_between", "never": "never"}),
           "Not between: no gaps once it has begun. Never: none before that either. Empty means allowed.",
           blank="allowed"),
    Column("changeover_needs_job", "Changeover needs the order", FLAG,
           "Yes: a changeover cannot begin until the order has arrived. Empty means no.", blank=False),
), has_own_columns=True)  # fmt: skip

SHIFTS = Table("Shifts", (
    _name("calendar", "Calendar", "Rows with the same name make one calendar."),
    Column("days", "Days", DAYS, "The days on which the shift begins, as in Mon-Fri. Empty means every day."),
    Column("begin", "From", CLOCK, "A time of day, as in 06:00."),
    Column("end", "To", CLOCK, "If it is not after From, the shift runs past midnight."),
))  # fmt: skip

HOLIDAYS = Table("Holidays", (
    Column("calendar", "Calendar", NAME, "Empty means every calendar.", names_from="Shifts"),
    Column("day", "Date", DATE, "Shifts that begin on this day are dropped.", is_required=True),
))  # fmt: skip

_PERIOD = (
    _MACHINE,
    Column("begin", "From", MOMENT, "When it begins.", is_required=True),
    Column("end", "To", LIMIT, f"When it ends. {_WHOLE_DAY}", is_required=True),
)
DOWNTIME = Table("Downtime", _PERIOD)
OVERTIME = Table("Overtime", _PERIOD)

RESOURCES = Table("Resources", (
    _name("id", "Resource", "Something that machines share, such as operators or a crane."),
    Column("capacity", "Capacity", WHOLE, "How many there are. Empty means 1."),
))  # fmt: skip

PACKAGES = Table("Packages", (
    _name("id", "Package", "Orders name their package on the sheet Orders."),
    Column("weight", "Weight", NUMBER, "How much it matters that they finish together. Empty means 1."),
))  # fmt: skip

PINS = Table("Pins", (
    _ORDER,
    _OPERATION,
    _MACHINE._replace(note="It must run on this machine. Empty means any.", is_required=False),
    _START._replace(note="It must start exactly then. Empty means at any time.", is_required=False),
))  # fmt: skip

PROGRESS = Table("Progress", (
    _ORDER, _OPERATION, _MACHINE, _CHANGEOVER_START,
    _START._replace(note="When the work really began. Enter Now on the sheet Settings too."),
    Column("end", "End", MOMENT, "When it really ended. Empty while it is running."),
    Column("remaining_quantity", "Remaining quantity", NUMBER, "What is still to be made, if it is running."),
))  # fmt: skip

PREVIOUS_PLAN = Table("Previous plan", (
    _ORDER, _OPERATION, _MACHINE, _CHANGEOVER_START._replace(is_required=True), _START,
    Column("end", "End", MOMENT, "When the work ends.", is_required=True),
))  # fmt: skip

SCHEDULE = Table("Schedule", (
    _ORDER, _OPERATION, _MACHINE,
    _CHANGEOVER_START._replace(note="If you move the work, clear this cell to have it worked out again."),
    _START._replace(note="You may change machines and times. Open the workbook in Linewright to check them."),
    Column("end", "End", MOMENT, "If you move the work, clear this cell to have it worked out again."),
))  # fmt: skip
