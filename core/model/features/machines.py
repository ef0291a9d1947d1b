"""The rules of machines, people and tools."""

from core.language import marked, marked_as
from core.model.features.entry import Feature, Field, HardLimitWords, Items, Topic


def _has_part_needs(items: Items) -> bool:
    needs = [each.needs for name in ("Machine", "Operation") for each in items[name] if each.needs]
    needs += [machine.changeover_needs for machine in items["Machine"]]
    return any(units % 1 for each in needs for units in each.values())


PEOPLE_AND_TOOLS = "ShopProblem.resources Operation.needs"
_UNBROKEN = Topic(
    "unbroken",
    marked("Some work or machines must not stop"),
    marked("The columns 'May pause' under Routings, and 'Standing idle' under Machines"),
)

# fmt: off
SHIFTS = Feature(marked_as("rule", "shifts"), "Machine.calendar",
                 "ShopProblem.calendars Calendar.* Shift.* Machine.overtime")

DOWNTIME = Feature(marked_as("rule", "downtime"), "Machine.downtime")

RESOURCES = Feature(
    marked_as("rule", "operators and tools"),
    Field("Operation.needs", marked("Needs"), "amounts",
          marked("The people and tools that it needs. For example, operators: 2, crane: 1."),
          after="pausable", names_from="resources"),
    "ShopProblem.resources Resource.id Resource.capacity",
    topic=Topic("resources", marked("Machines share people or tools"),
                marked("The page Resources, and the column 'Needs' under Routings")),
    limit=HardLimitWords(
        "resource", marked("Only {units} of '{name}' can be in use at once."),
        marked("Raise the number of '{name}' to {units}."),
        {"reason, shifts": marked("Only {units} of '{name}' can be at work on a shift."),
         "reason, mounted": marked("There is one '{name}', and it can be on only one machine at a time."),
         "change, shifts": marked("Raise the number of '{name}' to {units} on a shift.")},
    ),
)

UNBROKEN_WORK = Feature(
    marked_as("rule", "operations that may not pause"),
    Field("Operation.pausable", marked("May pause"), "flag",
          marked("No if the operation must not be interrupted by a break. Empty means yes.")),
    topic=_UNBROKEN,
)

NO_IDLING = Feature(
    marked_as("rule", "machines that may not idle"),
    Field("Machine.idle", marked("Idling"), "choice",
          marked("Whether the machine may wait for work: always, only before its first operation, or never."),
          after="cost_rate", label=marked("Standing idle"), spelled={"not_between": "not between"},
          choices={"allowed": marked("Allowed"), "not_between": marked("Only before it starts"),
                   "never": marked("Never")}),
    topic=_UNBROKEN,
    limit=HardLimitWords(
        "idle", marked("Machine '{name}' may not stand idle."), marked("Let machine '{name}' stand idle."),
    ),
)

COSTS = Feature(
    marked_as("rule", "costs"),
    [Field("Machine.cost_rate", marked("Cost rate"), "rate",
           marked("What the machine costs during work and changeovers."), synonyms=("cost",)),
     Field("Option.cost_rate", marked("Cost rate"), "rate", marked("Empty means the machine's rate."),
           synonyms=("cost",))],
    seen_as=(),
    topic=Topic("costs", marked("Some machines cost more to run than others"),
                marked("The column 'Cost rate' under Machines and Routings")),
)

SKIPS = Feature(
    marked_as("rule", "machines that make later operations unnecessary"),
    Field("Option.skips", marked("Skips"), "names",
          marked("Later operations that are left out if this machine is used."),
          names_from="operations"),
    topic=Topic("skips", marked("Some machines do several operations in one"),
                marked("The column 'Skips' under Routings")),
)

OUTSIDE_WORK = Feature(
    marked_as("rule", "outside work"),
    Field("Machine.unlimited", marked("Outside supplier"), "flag",
          marked("Yes if it takes any amount of work at once, as a supplier or a drying yard does."),
          after="calendar"),
    format=2,
    topic=Topic("outside_work", marked("We send work to outside suppliers"),
                marked("The column 'Outside supplier' under Machines")),
)

BATCHES = Feature(
    marked_as("rule", "batch machines"),
    Field("Machine.batch_capacity", marked("Batch capacity"), "number",
          marked("For an oven or a bath: how much one batch holds."),
          after="unlimited"),
    Field("Operation.load", marked_as("in a batch", "Load"), "number",
          marked("How much of a batch's capacity each unit takes. Empty means 1."),
          after="family", counted_in=marked("per unit")),
    format=2,
    topic=Topic("batches", marked("We have an oven or a bath"),
                marked("The columns 'Batch capacity' under Machines, and 'Load' and 'Family' "
                       "under Routings")),
    brings="Operation.family Job.family Product.family",
    limit=HardLimitWords(
        "batch", marked("A batch on '{name}' holds {capacity} at most."),
        marked("Let a batch on '{name}' hold {capacity}."),
    ),
)

MACHINE_NEEDS = Feature(
    marked_as("rule", "machines that need an operator"),
    Field("Machine.needs", marked("Needs"), "amounts",
          marked("Who runs the machine. For example, operators: 1. With 0.5, one person runs two machines."),
          after="batch_capacity", names_from="resources"),
    format=2,
    topic=Topic("operators", marked("Some machines need an operator"),
                marked("The column 'Needs' under Machines")),
    brings=PEOPLE_AND_TOOLS,
)

SHARED_ATTENTION = Feature(marked_as("rule", "operators who mind several machines"), "", format=2,
                           test=_has_part_needs)

STAFFING = Feature(
    marked_as("rule", "people's shifts"),
    "Resource.staffing",
    "Staffing.* Resource.absences Absence.*",
    format=2,
    topic=Topic("staffing", marked("Our people work shifts, or are sometimes absent"),
                marked("'Staffing', 'Absences' and 'Staff overtime' under Resources")),
    brings=PEOPLE_AND_TOOLS,
    limit=HardLimitWords(
        "absence", marked("'{name}' is absent from {begin} until {end}."),
        marked("Find a stand-in for '{name}' from {begin} until {end}."),
        {"reason, often": marked("'{name}' is absent from {begin} until {end} and at other times."),
         "change, often":
         marked("Find a stand-in for '{name}' from {begin} until {end} and at other times.")},
    ),
)

SKILLS = Feature(
    marked_as("rule", "a choice of people or tools"),
    [Field("Machine.one_of", marked("Needs one of"), "names",
           marked("Work on this machine needs any one of these people or tools."),
           after="needs", names_from="resources"),
     Field("Operation.one_of", marked("Needs one of"), "names or none",
           marked("It needs any one of these people or tools. Empty means as for the machine. For no need, "
           "enter (none)."),
           after="needs", names_from="resources")],
    "Placement.with_ Fact.with_",
    format=2,
    topic=Topic("skills", marked("Only certain people or tools can do some work"),
                marked("The column 'Needs one of' under Machines and Routings")),
    brings=PEOPLE_AND_TOOLS,
)

SEQUENCES = Feature(
    marked_as("rule", "locked queues"),
    "Machine.sequence",
    "SequenceEntry.*",
    format=3,
    topic=Topic("locked_queues", marked("We decide which orders a machine does next"),
                marked("'Locked queues' under Pins")),
    limit=HardLimitWords(
        "sequence", marked("The locked queue of '{name}' puts these orders next: {orders}."),
        marked("Unlock the queue of '{name}'."),
    ),
)

SAME_LINE = Feature(
    marked_as("rule", "staying on one line"),
    Field("Operation.same_line", marked("Same line"), "flag",
          marked("Yes if it must run on the same line as the operation before it. Empty means no."),
          after="setup"),
    Field("Machine.line", marked("Line"), "name",
          marked("Give the machines of one line the same name. Empty means that it is a line by itself."),
          after="group", names_from="machine lines"),
    format=3,
    topic=Topic("same_line", marked("An order stays on the line where it began"),
                marked("The columns 'Line' under Machines, and 'Same line' under Routings")),
    limit=HardLimitWords(
        "same_line", marked("The work must stay on its line for operation '{operation}' of order '{name}'."),
        marked("Let operation '{operation}' of order '{name}' run on another line."),
        {"reason, product":
         marked("The work must stay on its line for operation '{operation}' of product '{name}'."),
         "change, product": marked("Let operation '{operation}' of product '{name}' run on another line.")},
    ),
)

HELD_MACHINES = Feature(
    marked_as("rule", "tanks and machines with no buffer"),
    Field("Operation.holds_machine", marked("Holds machine"), "choice",
          marked("Its machine stays occupied until the next operation starts (no buffer) or ends (a tank)."),
          after="setup", spelled={"until_start": "until next starts", "until_end": "until next ends"},
          choices={"until_start": marked("Until next starts"), "until_end": marked("Until next ends")}),
    format=3,
    topic=Topic("held_machines",
                marked("Work stays in its tank or machine until the next operation takes it"),
                marked("The column 'Holds machine' under Routings")),
    limit=HardLimitWords(
        "holds_machine",
        marked("After operation '{operation}' of order '{name}', the machine stays full until the next "
               "operation starts."),
        marked("Find another place for the work to wait after operation '{operation}' of order '{name}', so "
               "that its machine is free."),
        {"reason, product":
         marked("After operation '{operation}' of product '{name}', the machine stays full until the next "
                "operation starts."),
         "reason, until_end":
         marked("After operation '{operation}' of order '{name}', the machine stays full until the next "
                "operation ends."),
         "reason, until_end, product":
         marked("After operation '{operation}' of product '{name}', the machine stays full until the next "
                "operation ends."),
         "change, product":
         marked("Find another place for the work to wait after operation '{operation}' of product '{name}', "
                "so that its machine is free.")},
    ),
)
# fmt: on
