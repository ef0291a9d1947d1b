"""What replanning records. No method sees it, since `solvers/remaining` makes the open work a problem."""

from core.model.features.entry import Feature, HardLimitWords

PROGRESS = Feature(
    "progress",
    "ShopProblem.progress",
    "Progress.now Progress.facts Progress.frozen_until Fact.job Fact.operation Fact.machine Fact.start "
    "Fact.end Fact.setup_start Fact.remaining_quantity",
    limit=HardLimitWords("freeze", "The plan is frozen until {when}.", "Lift the freeze."),
)

COUNTDOWN = Feature("the time of a report", "Fact.reported_at", format=2, seen_as=())

ACCOUNT = Feature(
    "assumptions, quantities and lapsed rules",
    "Fact.assumed Fact.quantity Fact.scrapped Fact.expected_end Progress.part_runs Progress.set_ups "
    "Progress.write_offs Progress.lapses Progress.mounts",
    "SetUp.* WriteOff.* Lapse.* Mount.*",
    format=3,
    seen_as=(),
)
