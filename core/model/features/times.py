"""The rules on how long work takes. No solver knows them: see `core.model.rewriting`."""

from core.language import marked, marked_as
from core.model.features.entry import Feature, Field, Topic
from core.model.features.orders import BRANCHES, LOTS

# fmt: off
PIECES_PER_HOUR = Feature(  # It has no field: the catalogue shows `Option.per_unit` a second way.
    marked_as("rule", "pieces per hour"),
    "",
    format=3,
    seen_as=(),
    topic=Topic("pieces_per_hour", marked("We give speeds in pieces per hour"),
                marked("The column 'Pieces per hour' under Routings")),
)

CYCLES = Feature(
    marked_as("rule", "times per cycle"),
    Field("Option.per_cycle", marked("Per cycle"), "effort",
          marked("The time of one shot or one load. A cycle that is not full takes just as long."),
          after="per_hour",
          label=marked("Time per cycle")),
    Field("Option.cycle_size", marked("Units per cycle"), "number",
          marked("How many units one cycle makes, such as the cavities of a mould. Empty means 1."),
          after="per_cycle",
          synonyms=("cavities",)),
    format=3,
    seen_as=(),
    topic=Topic("cycles", marked("One shot or one load makes several units"),
                marked("The columns 'Time per cycle' and 'Units per cycle' under Routings")),
)

EFFICIENCY = Feature(
    marked_as("rule", "machines' efficiency"),
    Field("Machine.efficiency", marked("Efficiency"), "factor",
          marked("With 80 %, work of 8 hours takes 10 hours. Changeovers do not change. Empty means 100 %."),
          after="calendar", if_empty="100 %"),
    format=3,
    seen_as=(),
    topic=Topic("efficiency", marked("Some machines are slower or faster than the routing says"),
                marked("The column 'Efficiency' under Machines")),
)

YIELD = Feature(
    marked_as("rule", "yield"),
    Field("Operation.yield_", marked("Yield"), "factor",
          marked("The share of good units. With 90 %, it starts with 1,000 to make 900. Empty means 100 %."),
          after="setup"),
    format=3,
    seen_as=(),
    topic=Topic("yield", marked("We start with more units, because some become scrap"),
                marked("The column 'Yield' under Routings")),
)

PARTS = Feature(
    marked_as("rule", "operations in parts"),
    [Field("Operation.parts", marked("Parts"), "whole",
           marked("With 2, it runs as two halves, which can be on two machines at once. Empty means 1."),
           after="setup", label=marked("Split into"), counted_in=marked("parts")),
     "Job.splits"],
    "Split.*",
    format=3,
    seen_as=(BRANCHES, LOTS),
    topic=Topic("parts", marked("We split one operation over several machines"),
                marked("The column 'Split into' under Routings, and 'Splits' under Orders")),
)

VARIATION = Feature(marked_as("rule", "times that vary"), "ShopProblem.variation", format=3, seen_as=())

OWN_VARIATION = Feature(
    marked_as("rule", "times that vary by machine"),
    Field("Machine.variation", marked("Variation"), "percent",
          marked("How much its times vary, such as 30 %. Empty means the value under Settings."),
          after="changeover_pausable",
          label=marked("Times vary by")),
    format=3,
    seen_as=(),
    topic=Topic("own_variation", marked("Times vary more on some machines or suppliers than on others"),
                marked("The column 'Times vary by' under Machines")),
)
# fmt: on
