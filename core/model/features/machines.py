"""The rules of machines, people and tools."""

from core.model.features.entry import Feature, Field, HardLimitWords, Items, Topic


def _has_part_needs(items: Items) -> bool:
    needs = [each.needs for name in ("Machine", "Operation") for each in items[name] if each.needs]
    needs += [machine.changeover_needs for machine in items["Machine"]]
    return any(units % 1 for each in needs for units in each.values())


PEOPLE_AND_TOOLS = "ShopProblem.resources Operation.needs"
_UNBROKEN = Topic(
    "unbroken",
    "Some work or machines must not stop",
    "May pause, under Routings; Standing idle, under Machines",
)

# fmt: off
SHIFTS = Feature("shifts", "Machine.calendar", "ShopProblem.calendars Calendar.* Shift.* Machine.overtime")

DOWNTIME = Feature("downtime", "Machine.downtime")

RESOURCES = Feature(
    "operators and tools",
    Field("Operation.needs", "Needs", "amounts", "The resources that it holds, as in operators: 2, crane: 1.",
          after="pausable", names_from="resources"),
    "ShopProblem.resources Resource.id Resource.capacity",
    topic=Topic("resources", "Machines share people or tools", "The page Resources; Needs, under Routings"),
    limit=HardLimitWords(
        "resource", "Only {units} of '{name}' can be in use at once.",
        "Raise the number of '{name}' to {units}.",
        {"reason, shifts": "Only {units} of '{name}' can be at work on a shift.",
         "reason, mounted": "There is one '{name}', and it can be on only one machine at a time.",
         "change, shifts": "Raise the number of '{name}' to {units} on a shift."},
    ),
)

UNBROKEN_WORK = Feature(
    "operations that may not pause",
    Field("Operation.pausable", "May pause", "flag",
          "No if it must fit between two breaks. Empty means yes."),
    topic=_UNBROKEN,
)

NO_IDLING = Feature(
    "machines that may not idle",
    Field("Machine.idle", "Idling", "choice",
          "Whether it may wait for work: always, only before it starts (not between), or never.",
          after="cost_rate", label="Standing idle", spelled={"not_between": "not between"},
          choices={"allowed": "Allowed", "not_between": "Only before it starts", "never": "Never"}),
    topic=_UNBROKEN,
    limit=HardLimitWords(
        "idle", "Machine '{name}' may not stand idle.", "Let machine '{name}' stand idle.",
    ),
)

COSTS = Feature(
    "costs",
    [Field("Machine.cost_rate", "Cost rate", "rate", "While it works or changes over.", synonyms=("cost",)),
     Field("Option.cost_rate", "Cost rate", "rate", "Empty means the machine's rate.", synonyms=("cost",))],
    seen_as=(),
    topic=Topic("costs", "Some machines cost more to run than others",
                "Cost rate, under Machines and Routings"),
)

SKIPS = Feature(
    "machines that make later operations unnecessary",
    Field("Option.skips", "Skips", "names", "Later operations that are left out if this machine is used.",
          names_from="operations"),
    topic=Topic("skips", "Some machines do several operations in one", "Skips, under Routings"),
)

OUTSIDE_WORK = Feature(
    "outside work",
    Field("Machine.unlimited", "Outside supplier", "flag",
          "Yes if it takes any amount of work at once, as a supplier or a drying yard does.",
          after="calendar"),
    format=2,
    topic=Topic("outside_work", "We send work out", "Outside supplier, under Machines"),
)

BATCHES = Feature(
    "batch machines",
    Field("Machine.batch_capacity", "Batch capacity", "number",
          "For an oven or a bath: what one batch holds.",
          after="unlimited"),
    Field("Operation.load", "Load", "number", "What each unit takes of a batch's capacity. Empty means 1.",
          after="family", counted_in="per unit"),
    format=2,
    topic=Topic("batches", "We have an oven or a bath",
                "Batch capacity, under Machines; Load and Family, under Routings"),
    brings="Operation.family Job.family Product.family",
    limit=HardLimitWords(
        "batch", "A batch on '{name}' holds {capacity} at most.", "Let a batch on '{name}' hold {capacity}.",
    ),
)

MACHINE_NEEDS = Feature(
    "machines that need an operator",
    Field("Machine.needs", "Needs", "amounts",
          "For all its work, as in operators: 1. With 0.5, one minds two.",
          after="batch_capacity", names_from="resources"),
    format=2,
    topic=Topic("operators", "Some machines need an operator", "Needs, under Machines"),
    brings=PEOPLE_AND_TOOLS,
)

SHARED_ATTENTION = Feature("operators who mind several machines", "", format=2, test=_has_part_needs)

STAFFING = Feature(
    "people's shifts",
    "Resource.staffing",
    "Staffing.* Resource.absences Absence.*",
    format=2,
    topic=Topic("staffing", "Our people work shifts, or are away at times",
                "Staffing, Absences and Staff overtime, under Resources"),
    brings=PEOPLE_AND_TOOLS,
    limit=HardLimitWords(
        "absence", "'{name}' is absent from {begin} until {end}.",
        "Find a stand-in for '{name}' from {begin} until {end}.",
        {"reason, often": "'{name}' is absent from {begin} until {end} and at other times.",
         "change, often": "Find a stand-in for '{name}' from {begin} until {end} and at other times."},
    ),
)

SKILLS = Feature(
    "a choice of people or tools",
    [Field("Machine.one_of", "Needs one of", "names", "The people or tools of which its work needs one.",
           after="needs", names_from="resources"),
     Field("Operation.one_of", "Needs one of", "names or none",
           "The people or tools of which it needs one. Empty means the machine's, and (none) none.",
           after="needs", names_from="resources")],
    "Placement.with_ Fact.with_",
    format=2,
    topic=Topic("skills", "Only certain people or tools can do some work",
                "Needs one of, under Machines and Routings"),
    brings=PEOPLE_AND_TOOLS,
)

SEQUENCES = Feature(
    "locked queues",
    "Machine.sequence",
    "SequenceEntry.*",
    format=3,
    topic=Topic("locked_queues", "We fix which orders a machine does next", "Locked queues, under Pins"),
    limit=HardLimitWords(
        "sequence", "The locked queue of '{name}' puts these orders next: {orders}.",
        "Unlock the queue of '{name}'.",
    ),
)

SAME_LINE = Feature(
    "staying on one line",
    Field("Operation.same_line", "Same line", "flag",
          "Yes if it must run on the same line as the operation before it. Empty means no.", after="setup"),
    Field("Machine.line", "Line", "name",
          "Give the machines of one line the same name. Empty means that it is a line by itself.",
          after="group", names_from="machine lines"),
    format=3,
    topic=Topic("same_line", "An order stays on the line where it began",
                "Line, under Machines; Same line, under Routings"),
    limit=HardLimitWords(
        "same_line", "The work must stay on its line for {operation_of_owner}.",
        "Let {operation_of_owner} run on another line.",
    ),
)

HELD_MACHINES = Feature(
    "tanks and machines with no buffer",
    Field("Operation.holds_machine", "Holds machine", "choice",
          "Its machine stays occupied until the next operation starts (no buffer) or ends (a tank).",
          after="setup", spelled={"until_start": "until next starts", "until_end": "until next ends"},
          choices={"until_start": "Until next starts", "until_end": "Until next ends"}),
    format=3,
    topic=Topic("held_machines", "Work stays in its tank or machine until the next operation takes it",
                "Holds machine, under Routings"),
    limit=HardLimitWords(
        "holds_machine",
        "After {operation_of_owner}, the machine stays full until the next operation starts.",
        "Find another place for the work to wait after {operation_of_owner}, so that its machine is free.",
        {"reason, until_end":
         "After {operation_of_owner}, the machine stays full until the next operation ends."},
    ),
)
# fmt: on
