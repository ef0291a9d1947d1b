"""The rules of changeovers."""

from core.model.features.entry import Feature, Field, HardLimitWords, Items, Topic
from core.model.features.machines import PEOPLE_AND_TOOLS


def _has_forbidden_changeovers(items: Items) -> bool:
    shop = items["ShopProblem"][0]
    matrices = (each.matrix for each in (*shop.changeovers, *shop.attribute_changeovers))
    return any(None in row for matrix in matrices for row in matrix)


_FAMILIES = Topic(
    "families",
    "A changeover depends on what ran before, or is not allowed",
    "The page Changeovers; Family, under Orders and Products",
)

# fmt: off
CHANGEOVERS = Feature(
    "changeovers",
    "ShopProblem.changeovers",
    ["ChangeoverTable.*",
     Field("Job.family", "Family", "name",
           "Changeovers are from one family to another. Empty means the product's.", after="deadline",
           names_from="families"),
     Field("Product.family", "Family", "name", "For changeovers. Empty means that it is a family of its own.",
           names_from="families"),
     Field("Machine.initial_family", "Set up for", "name", "Its family when the plan starts.",
           after="changeover_needs_job", names_from="families")],
    topic=_FAMILIES,
)

ATTACHED_CHANGEOVERS = Feature(
    "changeovers that need the order there",
    Field("Machine.changeover_needs_job", "Changeover needs the order", "flag",
          "Yes if a changeover cannot begin until the order has arrived. Empty means no.", after="idle",
          label="Changeover waits for order"),
    topic=_FAMILIES,
)

SETUPS = Feature(
    "fixed set-ups",
    Field("Option.setup", "Set-up", "duration", "Saved after the same operation of the same family.",
          after="cycle_size", synonyms=("setup time",)),
    format=2,
    topic=Topic("setups", "Our routings have set-up times", "Set-up, under Routings"),
)

OPERATION_FAMILIES = Feature(
    "a family for each operation",
    Field("Operation.family", "Family", "name",
          "Its die or recipe, in place of the order's family. Only one family shares a batch.",
          after="send_ahead_share", names_from="families"),
    format=2,
    topic=Topic("operation_families", "Changeovers depend on an operation's die or recipe",
                "Family, under Routings"),
    brings="ShopProblem.changeovers Job.family Product.family Machine.initial_family",
)

ATTRIBUTES = Feature(
    "changeovers by attribute",
    "ShopProblem.attribute_changeovers",
    "AttributeChangeover.* Product.attributes Job.attributes Operation.attributes Machine.initial_attributes",
    format=2,
    topic=Topic("attributes", "Changeovers depend on colour, size, allergens or the like",
                "By attribute, under Changeovers; then a column for each attribute"),
    brings="Machine.changeover_needs_job",
)

LONGEST_PART = Feature(  # Every method that adds up the parts of a changeover knows it.
    "changeovers whose longest part counts",
    Field("Machine.changeover_parts", "Changeover parts", "choice",
          "Where a changeover has several parts. Empty means their sum.", after="changeover_needs",
          choices={"sum": "Add up", "longest": "Longest counts"}),
    format=2,
    seen_as=(),
    topic=Topic("changeover_parts", "The parts of a changeover are done at the same time",
                "Changeover parts, under Machines"),
)

SETTERS = Feature(
    "setters",
    Field("Machine.changeover_needs", "Changeover needs", "amounts",
          "Who does its changeovers, as in setters: 1.", after="one_of", names_from="resources"),
    "Placement.setup_end Fact.setup_end",
    format=2,
    topic=Topic("setters", "Changeovers need a setter or a cleaner", "Changeover needs, under Machines"),
    brings=PEOPLE_AND_TOOLS,
)

UNBROKEN_CHANGEOVERS = Feature(
    "changeovers that may not pause",
    Field("Machine.changeover_pausable", "Changeover may pause", "flag",
          "No if no break may fall between a changeover's start and the work. Empty means yes.",
          after="changeover_parts"),
    format=2,
    topic=Topic("unbroken_changeovers", "Some changeovers cannot stop for a break",
                "Changeover may pause, under Machines"),
    limit=HardLimitWords(
        "unbroken_changeover", "A changeover on '{name}' may not pause.",
        "Let changeovers on '{name}' pause.",
    ),
)

MOUNTED_TOOLS = Feature(
    "mounted tools",
    Field("Resource.mounted", "Mounted tool", "flag",
          "Yes for one mould or die. It is on one machine at a time, from the set-up until the work ends.",
          synonyms=("mounted",)),
    format=3,
    topic=Topic("mounted_tools", "A mould or a die moves from machine to machine",
                "Mounted tool, under Resources; Needs and Set-up, under Routings"),
    brings=f"{PEOPLE_AND_TOOLS} Option.setup",
)

FORBIDDEN_CHANGEOVERS = Feature(
    "forbidden changeovers",
    "",
    format=3,
    test=_has_forbidden_changeovers,
    limit=HardLimitWords(
        "forbidden", "'{after}' may never directly follow '{before}'.",
        "Allow '{after}' after '{before}', with a changeover of {time}.",
        {"reason, machines": "On {machines}, '{after}' may never directly follow '{before}'.",
         "reason, attribute": "The {attribute} '{after}' may never directly follow '{before}'.",
         "reason, attribute machines":
         "On {machines}, the {attribute} '{after}' may never directly follow '{before}'."},
    ),
)

CLEANING = Feature(
    "cleaning",
    [Field("Machine.cleaning.time", "Cleaning time", "duration",
           "How long one cleaning takes. A changeover that is as long counts as a cleaning.",
           after="unlimited"),
     Field("Machine.cleaning.after_operations", "Clean after batches", "whole",
           "With 4, it is cleaned before the fifth operation, lot or batch.", after="cleaning:time"),
     Field("Machine.cleaning.after_work", "Clean after work", "duration",
           "It is cleaned before the operation that would pass this much work.",
           after="cleaning:after_operations"),
     Field("Machine.cleaning.operations_since", "Batches since cleaning", "whole",
           "How many it has done when the plan starts. Empty means that it is clean.",
           after="initial_family"),
     Field("Machine.cleaning.work_since", "Work since cleaning", "duration",
           "How long it has worked when the plan starts. Empty means that it is clean.",
           after="cleaning:operations_since")],
    "Cleaning.*",
    format=3,
    topic=Topic("cleaning", "Some machines are cleaned after so many batches or hours",
                "Cleaning time and Clean after, under Machines"),
    limit=HardLimitWords(
        "cleaning", "Machine '{name}' must stop for cleaning.", "Let machine '{name}' work with no cleaning."
    ),
)
# fmt: on
