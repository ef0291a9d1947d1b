"""The rules of changeovers."""

from core.language import marked, marked_as
from core.model.features.entry import Feature, Field, HardLimitWords, Items, Topic
from core.model.features.machines import PEOPLE_AND_TOOLS


def _has_forbidden_changeovers(items: Items) -> bool:
    shop = items["ShopProblem"][0]
    matrices = (each.matrix for each in (*shop.changeovers, *shop.attribute_changeovers))
    return any(None in row for matrix in matrices for row in matrix)


_FAMILIES = Topic(
    "families",
    marked("A changeover depends on what ran before, or is not allowed"),
    marked("The page Changeovers, and the column 'Family' under Orders and Products"),
)

# fmt: off
CHANGEOVERS = Feature(
    marked_as("rule", "changeovers"),
    "ShopProblem.changeovers",
    ["ChangeoverTable.*",
     Field("Job.family", marked("Family"), "name",
           marked("Changeovers are from one family to another. Empty means the product's family."),
           after="deadline",
           names_from="families"),
     Field("Product.family", marked("Family"), "name",
           marked("It decides the changeovers. Empty means that the product is a family of its own."),
           names_from="families"),
     Field("Machine.initial_family", marked("Set up for"), "name",
           marked("The family that the machine is set up for when the plan starts."),
           after="changeover_needs_job", names_from="families")],
    topic=_FAMILIES,
)

ATTACHED_CHANGEOVERS = Feature(
    marked_as("rule", "changeovers that need the order there"),
    Field("Machine.changeover_needs_job", marked("Changeover needs the order"), "flag",
          marked("Yes if a changeover cannot begin until the order has arrived. Empty means no."),
          after="idle",
          label=marked("Changeover waits for order")),
    topic=_FAMILIES,
)

SETUPS = Feature(
    marked_as("rule", "fixed set-ups"),
    Field("Option.setup", marked("Set-up"), "duration",
          marked("No set-up is needed directly after the same operation of the same family."),
          after="cycle_size", synonyms=("setup time",)),
    format=2,
    topic=Topic("setups", marked("Our routings have set-up times"),
                marked("The column 'Set-up' under Routings")),
)

OPERATION_FAMILIES = Feature(
    marked_as("rule", "a family for each operation"),
    Field("Operation.family", marked("Family"), "name",
          marked("Its die or recipe. It replaces the order's family. A batch holds only one family."),
          after="send_ahead_share", names_from="families"),
    format=2,
    topic=Topic("operation_families", marked("Changeovers depend on an operation's die or recipe"),
                marked("The column 'Family' under Routings")),
    brings="ShopProblem.changeovers Job.family Product.family Machine.initial_family",
)

ATTRIBUTES = Feature(
    marked_as("rule", "changeovers by attribute"),
    "ShopProblem.attribute_changeovers",
    "AttributeChangeover.* Product.attributes Job.attributes Operation.attributes Machine.initial_attributes",
    format=2,
    topic=Topic("attributes", marked("Changeovers depend on colour, size, allergens or the like"),
                marked("'By attribute' under Changeovers, and then a column for each attribute")),
    brings="Machine.changeover_needs_job",
)

LONGEST_PART = Feature(  # Every method that adds up the parts of a changeover knows it.
    marked_as("rule", "changeovers whose longest part counts"),
    Field("Machine.changeover_parts", marked("Changeover parts"), "choice",
          marked("How the times of a changeover with several parts count. Empty means their sum."),
          after="changeover_needs",
          choices={"sum": marked("Add up"), "longest": marked("Longest counts")}),
    format=2,
    seen_as=(),
    topic=Topic("changeover_parts", marked("The parts of a changeover are done at the same time"),
                marked("The column 'Changeover parts' under Machines")),
)

SETTERS = Feature(
    marked_as("rule", "setters"),
    Field("Machine.changeover_needs", marked("Changeover needs"), "amounts",
          marked("Who does its changeovers. For example, setters: 1."), after="one_of",
          names_from="resources"),
    "Placement.setup_end Fact.setup_end",
    format=2,
    topic=Topic("setters", marked("Changeovers need a setter or a cleaner"),
                marked("The column 'Changeover needs' under Machines")),
    brings=PEOPLE_AND_TOOLS,
)

UNBROKEN_CHANGEOVERS = Feature(
    marked_as("rule", "changeovers that may not pause"),
    Field("Machine.changeover_pausable", marked("Changeover may pause"), "flag",
          marked("No if a changeover must lead into the work without a break. Empty means yes."),
          after="changeover_parts"),
    format=2,
    topic=Topic("unbroken_changeovers", marked("Some changeovers cannot stop for a break"),
                marked("The column 'Changeover may pause' under Machines")),
    limit=HardLimitWords(
        "unbroken_changeover", marked("A changeover on '{name}' may not pause."),
        marked("Let changeovers on '{name}' pause."),
    ),
)

MOUNTED_TOOLS = Feature(
    marked_as("rule", "mounted tools"),
    Field("Resource.mounted", marked("Mounted tool"), "flag",
          marked("Yes for one mould or die. It stays on one machine from the set-up until the work ends."),
          synonyms=("mounted",)),
    format=3,
    topic=Topic("mounted_tools", marked("A mould or a die moves from machine to machine"),
                marked("The columns 'Mounted tool' under Resources, and 'Needs' and 'Set-up' "
                       "under Routings")),
    brings=f"{PEOPLE_AND_TOOLS} Option.setup",
)

FORBIDDEN_CHANGEOVERS = Feature(
    marked_as("rule", "forbidden changeovers"),
    "",
    format=3,
    test=_has_forbidden_changeovers,
    limit=HardLimitWords(
        "forbidden", marked("'{after}' may never directly follow '{before}'."),
        marked("Allow '{after}' after '{before}', with a changeover of {duration}."),
        {"reason, machines": marked("On {machines}, '{after}' may never directly follow '{before}'."),
         "reason, attribute": marked("The {attribute} '{after}' may never directly follow '{before}'."),
         "reason, attribute machines":
         marked("On {machines}, the {attribute} '{after}' may never directly follow '{before}'.")},
    ),
)

CLEANING = Feature(
    marked_as("rule", "cleaning"),
    [Field("Machine.cleaning.time", marked("Cleaning time"), "duration",
           marked("How long one cleaning takes. A changeover that is as long counts as a cleaning."),
           after="unlimited"),
     Field("Machine.cleaning.after_operations", marked("Clean after batches"), "whole",
           marked("With 4, the machine is cleaned before the fifth operation, lot or batch."),
           after="cleaning:time"),
     Field("Machine.cleaning.after_work", marked("Clean after work"), "duration",
           marked("The machine never works longer than this between two cleanings."),
           after="cleaning:after_operations"),
     Field("Machine.cleaning.operations_since", marked("Batches since cleaning"), "whole",
           marked("How many it has done when the plan starts. Empty means that the machine is clean."),
           after="initial_family"),
     Field("Machine.cleaning.work_since", marked("Work since cleaning"), "duration",
           marked("How long it has worked when the plan starts. Empty means that the machine is clean."),
           after="cleaning:operations_since")],
    "Cleaning.*",
    format=3,
    topic=Topic("cleaning", marked("Some machines are cleaned after a number of batches or hours"),
                marked("The columns for cleaning under Machines")),
    limit=HardLimitWords(
        "cleaning", marked("Machine '{name}' must stop for cleaning."),
        marked("Let machine '{name}' work with no cleaning.")
    ),
)
# fmt: on
