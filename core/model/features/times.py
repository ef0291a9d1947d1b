"""The rules on how long work takes. No solver knows them: see `core.model.rewriting`."""

from core.model.features.entry import Feature, Field, Topic
from core.model.features.orders import BRANCHES, LOTS

# fmt: off
PIECES_PER_HOUR = Feature(  # It has no field: the catalogue shows `Option.per_unit` a second way.
    "pieces per hour",
    "",
    format=3,
    seen_as=(),
    topic=Topic("pieces_per_hour", "We give speeds in pieces per hour", "Pieces per hour, under Routings"),
)

CYCLES = Feature(
    "times per cycle",
    Field("Option.per_cycle", "Per cycle", "effort",
          "The time of one shot or one load. A cycle that is not full takes just as long.", after="per_hour",
          label="Time per cycle"),
    Field("Option.cycle_size", "Units per cycle", "number",
          "What one cycle makes: a mould's cavities, or a mixer's load. Empty means 1.", after="per_cycle",
          synonyms=("cavities",)),
    format=3,
    seen_as=(),
    topic=Topic("cycles", "One shot or one load makes several units",
                "Time per cycle and Units per cycle, under Routings"),
)

EFFICIENCY = Feature(
    "machines' efficiency",
    Field("Machine.efficiency", "Efficiency", "factor",
          "With 80 %, work of 8 hours takes 10 hours. Changeovers do not change. Empty means 100 %.",
          after="calendar", if_empty="100 %"),
    format=3,
    seen_as=(),
    topic=Topic("efficiency", "Some machines are slower or faster than the routing says",
                "Efficiency, under Machines"),
)

YIELD = Feature(
    "yield",
    Field("Operation.yield_", "Yield", "factor",
          "The share that comes out good. With 90 %, it starts with 1,000 to make 900. Empty means 100 %.",
          after="setup"),
    format=3,
    seen_as=(),
    topic=Topic("yield", "We start with more, to allow for scrap", "Yield, under Routings"),
)

PARTS = Feature(
    "operations in parts",
    [Field("Operation.parts", "Parts", "whole",
           "With 2, its quantity runs as two halves, which can be on two machines at once. Empty means 1.",
           after="setup", label="Split into", counted_in="parts"),
     "Job.splits"],
    "Split.*",
    format=3,
    seen_as=(BRANCHES, LOTS),
    topic=Topic("parts", "We split one operation over several machines",
                "Split into, under Routings; Splits, under Orders"),
)

VARIATION = Feature("times that vary", "ShopProblem.variation", format=3, seen_as=())

OWN_VARIATION = Feature(
    "times that vary by machine",
    Field("Machine.variation", "Variation", "percent",
          "How much its times vary, such as 30 %. Empty means as under Settings.",
          after="changeover_pausable",
          label="Times vary by"),
    format=3,
    seen_as=(),
    topic=Topic("own_variation", "Times vary more on some machines or suppliers than on others",
                "Times vary by, under Machines"),
)
# fmt: on
