"""What replanning records. No method sees it, since `solvers/remaining` makes the open work a problem."""

from core.language import marked, marked_as
from core.model.features.entry import Feature, HardLimitWords

PROGRESS = Feature(
    marked_as("rule", "progress"),
    "ShopProblem.progress",
    "Progress.now Progress.facts Progress.frozen_until Fact.job Fact.operation Fact.machine Fact.start "
    "Fact.end Fact.setup_start Fact.remaining_quantity",
    limit=HardLimitWords("freeze", marked("The plan is frozen until {moment}."), marked("Lift the freeze.")),
)

COUNTDOWN = Feature(marked_as("rule", "the time of a report"), "Fact.reported_at", format=2, seen_as=())

ACCOUNT = Feature(
    marked_as("rule", "assumptions, quantities and lapsed rules"),
    "Fact.assumed Fact.quantity Fact.scrapped Fact.expected_end Progress.part_runs Progress.set_ups "
    "Progress.write_offs Progress.lapses Progress.mounts",
    "SetUp.* WriteOff.* Lapse.* Mount.*",
    format=3,
    seen_as=(),
)
