"""The columns of a shop problem and of its plan. Those of the rules come from their entries."""

from dataclasses import replace

from core.cells.column import Column, ColumnSet, View
from core.cells.declared_columns import with_rule_columns
from core.cells.kinds import (
    ATTRIBUTE,
    FLAG,
    NAME,
    NUMBER,
    PERCENT,
    WHOLE,
    choice,
)
from core.cells.shown_rules import rules_needing
from core.cells.time_kinds import (
    CLOCK,
    DATE,
    DATE_TIME,
    DAYS,
    DURATION,
    EFFORT,
    LIMIT,
    MOMENT,
    PER_HOUR,
    PER_UNIT,
)
from core.language import marked, marked_as
from core.model import features
from core.model.goal_names import GOAL_NAMES
from core.model.pieces import lot_of, part_of, piece_number
from core.model.shop import WEEKDAYS

_UNITS = choice({"s": marked("Seconds"), "min": marked("Minutes"), "h": marked("Hours"), "d": marked("Days")})
_FROM, _TO = marked_as("beginning of a period", "From"), marked_as("end of a period", "To")


def id_column(title: str, note: str, *synonyms: str) -> Column:
    return Column("id", title, NAME, note, is_required=True, synonyms=("name", *synonyms))


def _weight(note: str) -> Column:
    return Column("weight", marked_as("importance", "Weight"), NUMBER, note, 1, shows_default=True)


# fmt: off
ORDER = Column("job", marked("Order"), NAME, marked("One of the orders."), is_required=True,
               names_from="jobs")
OPERATION = Column("operation", marked("Operation"), NAME, marked("One of that order's operations."),
                   is_required=True, names_from="operations", synonyms=("op",))
_MACHINE = Column("machine", marked("Machine"), NAME, marked("One of the machines."), is_required=True,
                  names_from="machines")
_CHANGEOVER_START = Column("setup_start", marked("Changeover start"), MOMENT,
                           "When the changeover before it begins.")
_START = Column("start", marked("Start"), MOMENT, "When the work itself begins.", is_required=True)
_ATTRIBUTE = Column("attributes", marked("Attribute"), ATTRIBUTE,
                    marked("This value decides changeovers. If the operation has none, the order's value "
                           "counts. If the order has none, the product's value counts."),
                    rules=(features.ATTRIBUTES,))
LOT = Column("lot", marked("Lot"), WHOLE, "Its number, from 1, if the order runs in lots.",
             rules=(features.LOTS,),
             view=View("lot", lot_of, lambda piece, lot: piece_number(lot, part_of(piece))))
# Not plain "Part", which in many shops is the planner's own column for the part number.
PART = Column("part", marked_as("one part of a split operation", "Split part"), WHOLE,
              marked("The number of the part, from 1, if the operation is split into parts."),
              rules=(features.PARTS,),
              view=View("lot", part_of, lambda piece, part: piece_number(lot_of(piece), part)))
_OF_LATER_RULES = (
    LOT, PART,
    Column("with_", marked_as("the person or tool used", "With"), NAME, "The person or tool chosen for it.",
           names_from="resources", rules=(features.SKILLS,)),
    Column("setup_end", marked("Changeover end"), MOMENT,
           "When its setter is done. Empty means at its start.", rules=(features.SETTERS,)),
)

PLAN_NAME = Column("name", marked("Name"), NAME, marked("The heading of exports and printouts."), "")
START = Column("start", "Start", DATE_TIME, "When the plan begins. Dates and shifts need it.",
               label=marked("Plan starts"), if_empty=marked("No date: times count from 0"))
TIME_UNIT = Column("time_unit", marked("Time unit"), _UNITS,
                   "For results, and for columns whose header names no unit. A unit in a header wins.",
                   is_required=True)
VARIATION = Column("variation", "Variation", PERCENT,
                   marked("With 15 %, work planned for 100 minutes takes 85 to 115 minutes in two cases of "
                          "three. The plan then leaves spare time, and says how sure each date is."),
                   0, label=marked("Times vary by"), if_empty=marked_as("times do not vary", "Not at all"))
RULES = (
    Column("max_makespan", "Latest finish", LIMIT, marked("All work must end by then."),
           label=marked("Finish everything by"), if_empty=marked("No limit")),
    Column("same_order", "Same order on every machine", FLAG,
           marked("Orders pass through every machine in the same sequence."), False, True,
           label=marked("No overtaking")),
    Column("fifo", "First in, first out", FLAG,
           marked("After their first operation, orders are taken in the sequence in which they arrive."),
           False, True, label=marked("First come, first served")),
    Column("margin_days", marked("Margin in working days"), NUMBER,
           marked("Work that starts only when needed should end this many working days before it is due."),
           0),
)
NOW = Column("now", "Now", MOMENT, "For replanning: the sheet Progress says what has happened by then.")
FROZEN_UNTIL = Column("frozen_until", "Frozen until", MOMENT, "Work planned to start before then stays put.")

GOAL = ColumnSet("Goal", (
    Column("level", "Level", NUMBER, "The lowest matters most, and the next settles its ties.",
           is_required=True, label=marked("Priority")),
    Column("measure", "Measure", choice(GOAL_NAMES),
           "What to keep small: weighted_tardiness is lateness, and makespan the time to finish everything.",
           label=marked("Goal")),
    _weight("Goals with the same priority are multiplied by their weights, and then added up."),
))

ORDERS = ColumnSet("Orders", with_rule_columns(
    "Job",
    id_column(marked("Order"), marked("A name or number that no other order has."),
              "order no", "order number", "order id", "work order"),
    Column("product", marked("Product"), NAME,
           marked("The order follows this product's routing, unless it has its own."),
           names_from="products", synonyms=("item", "article")),
    Column("quantity", marked("Quantity"), NUMBER, marked("The time per unit is multiplied by this."), 1,
           shows_default=True, synonyms=("quantity pcs", "qty pcs", "quantity units")),
    Column("due", marked("Due"), LIMIT,
           marked("The order is late after this. A date alone means the end of that day.")),
    _weight(marked("How much the order matters. With weight 2, each hour late counts as two hours.")),
), has_own_columns=True, per_attribute=_ATTRIBUTE)

ROUTINGS = ColumnSet("Routings", with_rule_columns(
    "Operation Option",
    Column("product", marked("Product"), NAME, marked("The product that has this routing."),
           names_from="products", synonyms=("item",)),
    Column("job", marked("Order"), NAME,
           marked("An order that has its own routing, instead of its product's routing."), names_from="jobs"),
    Column("step", marked_as("number of an operation in its routing", "Step"), NUMBER,
           "Operations run in number order. Rows of one step are alternatives.", synonyms=("seq",)),
    Column("id", marked("Operation"), NAME, marked("A short name or number, such as Saw or 0010."),
           synonyms=("op",)),
    Column("machine", marked("Machine"), NAME, marked("A machine that can do the operation."), "",
           names_from="machines", synonyms=("work centre", "work center")),
    Column("duration", "Duration", EFFORT, marked("This time is needed once, whatever the quantity."), 0,
           label=marked("Time per order"), synonyms=("time", "fixed time", "processing time")),
    Column("per_unit", "Per unit", PER_UNIT,
           marked("This time is needed for each unit of the order's quantity. "
                  "You can also enter a speed, such as 120/h."), 0,
           label=marked("Time per unit"), synonyms=("unit time", "cycle time")),
    Column("per_hour", marked("Pieces per hour"), PER_HOUR, marked("The time per unit, as a speed."), 0,
           synonyms=("units per hour", "pcs/h"), rules=(features.PIECES_PER_HOUR,),
           view=View("per_unit", lambda seconds: seconds, lambda _, seconds: seconds)),
), has_own_columns=True, per_attribute=_ATTRIBUTE)

PRODUCTS = ColumnSet("Products", with_rule_columns(
    "Product",
    id_column(marked("Product"), marked("The product's operations are under Routings."), "item", "article"),
), has_own_columns=True, per_attribute=_ATTRIBUTE)

MACHINES = ColumnSet("Machines", with_rule_columns(
    "Machine",
    id_column(marked("Machine"), marked("A name that no other machine has."), "work centre", "work center"),
    Column("group", marked("Group"), NAME, marked("Machines of one kind or department."),
           names_from="groups"),
    Column("calendar", marked("Calendar"), NAME,
           marked("The machine's shifts and holidays. Empty means that it works day and night, every day."),
           names_from="calendars", if_empty=marked("Round the clock")),
), has_own_columns=True, per_attribute=replace(
    _ATTRIBUTE, field="initial_attributes", title=marked("Set up for"),
    note=marked("The value that the machine is set up for when the plan starts."),
))

# A workbook names them on the sheet Shifts.
CALENDARS = ColumnSet("Calendars", (id_column(marked("Calendar"), ""),))

SHIFTS = ColumnSet("Shifts", (
    Column("calendar", marked("Calendar"), NAME, marked("Rows with the same name make one calendar."),
           is_required=True, names_from="calendars"),
    Column("days", marked_as("of the week", "Days"), DAYS,
           marked("The days on which the shift begins, as in Mon-Fri."), WEEKDAYS, shows_default=True),
    Column("begin", _FROM, CLOCK, marked("A time of day, as in 06:00."), synonyms=("start",)),
    Column("end", _TO, CLOCK,
           marked("If this is not later than the shift's beginning, the shift ends on the next day.")),
))

HOLIDAYS = ColumnSet("Holidays", (
    Column("calendar", marked("Calendar"), NAME, marked("Empty means every calendar."),
           names_from="calendars"),
    Column("day", "Date", DATE, marked("Shifts that begin on this day are not worked."), is_required=True,
           label=marked_as("date of a holiday", "Closed on"), synonyms=("holiday",)),
))

PERIOD = (
    Column("begin", _FROM, MOMENT, marked("When the period begins."), is_required=True, synonyms=("start",)),
    Column("end", _TO, LIMIT, marked("When the period ends. A date alone means the end of that day."),
           is_required=True),
)
DOWNTIME = ColumnSet("Downtime", (_MACHINE, *PERIOD))
OVERTIME = ColumnSet("Overtime", (_MACHINE, *PERIOD))

RESOURCES = ColumnSet("Resources", with_rule_columns(
    "Resource",
    id_column(marked("Resource"), marked("Something that machines share, such as operators or a crane.")),
    Column("capacity", "Capacity", WHOLE, marked("How many can be in use at once."), 1, True,
           label=marked_as("number of people or tools", "Available")),
), rules=rules_needing("ShopProblem.resources"))

PACKAGES = ColumnSet("Packages", (
    id_column(marked("Package"), marked("Each order names its package under Orders.")),
    _weight(marked("How much it matters that the package's orders finish together.")),
), rules=(features.PACKAGES,))

PINS = ColumnSet("Pins", (
    ORDER, OPERATION,
    replace(_MACHINE, note=marked("The operation must run on this machine."), is_required=False,
            if_empty=marked_as("machine", "Any")),
    replace(_START, note=marked("The operation must start exactly then."), is_required=False,
            if_empty=marked("Any time")),
    replace(LOT, note=marked("If this is empty, all lots run on the machine, "
                             "and the start is that of the first lot.")),
    PART,
), rules=(features.PINS,))

# Only a workbook shows the tables from here on, so their texts stay English.
_ASSUMED = choice({"start": "Its start", "times": "Its times", "end": "Its end", "all": "All of it"})
PROGRESS = ColumnSet("Progress", (
    ORDER, OPERATION, _MACHINE, _CHANGEOVER_START,
    replace(_START, note="When the work really began. Enter Now on the sheet Settings too."),
    Column("end", marked("End"), MOMENT, "When it really ended. Empty while it is running."),
    Column("remaining_quantity", "Remaining quantity", NUMBER, "What is still to be made, if it is running."),
    *_OF_LATER_RULES,
    Column("reported_at", "Reported at", MOMENT, "When it was last known to be running. Empty means now.",
           rules=(features.COUNTDOWN,)),
    Column("assumed", "Assumed", _ASSUMED, "What nobody has reported. Empty means that all of it is known.",
           rules=(features.ACCOUNT,)),
    Column("quantity", "Good quantity", NUMBER, "What this run made, or set out to make. Empty means all.",
           rules=(features.ACCOUNT,)),
    Column("scrapped", "Scrapped", NUMBER, "What this run spoiled.", 0, rules=(features.ACCOUNT,)),
    Column("expected_end", "Expected end", MOMENT, "When it will end, if its usual time does not tell.",
           rules=(features.ACCOUNT,)),
))

_LAPSED = choice({"max_wait": "Longest wait", "pin": "Pin", "deadline": "Deadline", "idle": "Idle rule",
                  "hold": "Held machine", "line": "Same line"})
# The lists of progress that only replanning fills, by their field.
ACCOUNT_LISTS = {
    "part_runs": ColumnSet("Part runs", PROGRESS.columns, rules=(features.ACCOUNT,)),
    "set_ups": ColumnSet("Last set-ups", (
        _MACHINE, replace(OPERATION, is_required=False),
        Column("at", "Start", MOMENT, "When the run that left it set up began.", is_required=True),
        Column("operations_since", "Batches since cleaning", WHOLE, "Once that run was over.", 0,
               rules=(features.ACCOUNT,)),
        Column("work_since", "Work since cleaning", DURATION, "Once that run was over.", 0,
               rules=(features.ACCOUNT,)),
    ), rules=(features.ACCOUNT,)),
    "mounts": ColumnSet("Last mounts", (
        Column("resource", "Tool", NAME, "One of the mounted tools.", is_required=True), _MACHINE,
        Column("at", "Start", MOMENT, "When its last run for a finished order began.", is_required=True),
    ), rules=(features.ACCOUNT,)),
    "write_offs": ColumnSet("Write-offs", (
        Column("material", "Material", NAME, "One of the materials.", is_required=True),
        Column("quantity", "Quantity", NUMBER, "How much less there is than is reckoned.", is_required=True),
    ), rules=(features.ACCOUNT,)),
    "lapses": ColumnSet("Lapsed rules", (
        Column("rule", "Rule", _LAPSED, "The rule that no longer holds for this work.", is_required=True),
        ORDER, OPERATION, LOT, PART,
        Column("until", "Until", LIMIT, "The deadline that holds instead.", rules=(features.ACCOUNT,)),
    ), rules=(features.ACCOUNT,)),
}

PREVIOUS_PLAN = ColumnSet("Previous plan", (
    ORDER, OPERATION, _MACHINE, replace(_CHANGEOVER_START, is_required=True), _START,
    Column("end", marked("End"), MOMENT, "When the work ends.", is_required=True), *_OF_LATER_RULES,
))

SCHEDULE = ColumnSet("Schedule", (
    ORDER, OPERATION, _MACHINE,
    replace(_CHANGEOVER_START, note="If you move the work, clear this cell to have it worked out again."),
    replace(_START, note="You may change machines and times. Open the workbook in Linewright to check them."),
    Column("end", marked("End"), MOMENT,
           "If you move the work, clear this cell to have it worked out again."),
    *_OF_LATER_RULES,
))
# fmt: on
