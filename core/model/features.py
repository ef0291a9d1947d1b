"""Every rule of a shop, declared once, with the fields that make it up.

Whatever could give a false bound, proof or explanation by not knowing a rule lists the features that it
handles, and declines a problem with any other: see `unhandled`. A test fails for a field that is not here.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from msgspec import NODEFAULT, Struct
from msgspec.structs import fields

from core.model import progress, shop
from core.model.result import Problem
from core.model.routing import is_chain
from core.model.shop import Job, Operation, Product, ShopProblem, ShopSchedule
from core.model.start_work import TIME_IN_SHOP

Items = dict[str, Sequence[Any]]  # A problem's structs, by the name of their class.


@dataclass(frozen=True, eq=False)
class Feature:
    """Fields are written `Class.field`, or `Class.*` for all of a class."""

    words: str  # As in "It cannot handle ...".
    switches: str  # It is in use if one of these fields differs from its default.
    parts: str = ""  # Fields that belong to it, but do nothing by themselves.
    format: int = 1
    test: Callable[[Items], bool] | None = None  # Whether it is in use, where the switches do not say.
    rewritten_as: tuple["Feature", ...] | None = None  # What solvers see in its place. None: the rule itself.

    def __repr__(self) -> str:
        return f"Feature({self.words!r})"


def _has_branches(items: Items) -> bool:
    return not all(is_chain(owner.operations) for name in ("Product", "Job") for owner in items[name])


def _has_part_needs(items: Items) -> bool:
    needs = [each.needs for name in ("Machine", "Operation") for each in items[name] if each.needs]
    needs += [machine.changeover_needs for machine in items["Machine"]]
    return any(units % 1 for each in needs for units in each.values())


def _has_forbidden_changeovers(items: Items) -> bool:
    shop = items["ShopProblem"][0]
    return any(
        None in row for each in (*shop.changeovers, *shop.attribute_changeovers) for row in each.matrix
    )


# What every shop has, and what no rule reads.
BASICS = (
    "ShopProblem.name ShopProblem.time_unit ShopProblem.start ShopProblem.machines ShopProblem.products "
    "ShopProblem.jobs ShopProblem.rules ShopProblem.objective Machine.id Machine.group Machine.extra "
    "Product.id Product.operations Product.extra Job.id Job.operations Job.product Job.quantity Job.extra "
    "Operation.id Operation.options Operation.extra Option.machine Option.duration Option.per_unit "
    "Placement.job Placement.operation Placement.machine Placement.setup_start Placement.start Placement.end"
)
# What only measures read. A method says which measures it handles.
MEASURED = (
    "Job.due Job.weight Job.package ShopProblem.packages Package.* Machine.cost_rate Option.cost_rate "
    "ShopProblem.previous"
)
# What no rule reads, but format 1 cannot hold.
LABELS_OF_FORMAT_2 = "Operation.name Fact.reported_at"
# What no rule reads, but format 2 cannot hold.
LABELS_OF_FORMAT_3 = "ShopProblem.variation Machine.variation Rules.margin_days"
# The parts of progress that format 2 cannot hold. No method sees progress, so they are no rule of their own.
ACCOUNT = (
    "Fact.assumed Fact.quantity Fact.scrapped Fact.expected_end Progress.part_runs Progress.set_ups "
    "Progress.write_offs Progress.lapses SetUp.* WriteOff.* Lapse.* Progress.mounts Mount.*"
)

SHIFTS = Feature("shifts", "Machine.calendar", "ShopProblem.calendars Calendar.* Shift.* Machine.overtime")
DOWNTIME = Feature("downtime", "Machine.downtime")
UNBROKEN_WORK = Feature("operations that may not pause", "Operation.pausable")
RELEASES = Feature("release dates", "Job.release")
DEADLINES = Feature("deadlines", "Job.deadline")
LATEST_FINISH = Feature("a latest finish", "Rules.max_makespan")
ORDER_LINKS = Feature("orders that follow other orders", "Job.after")
WAITS = Feature("waits between operations", "Operation.wait_after")
SKIPS = Feature("machines that make later operations unnecessary", "Option.skips")
PINS = Feature("pins", "Job.pins", "Pin.*")
CHANGEOVERS = Feature(
    "changeovers",
    "ShopProblem.changeovers",
    "ChangeoverTable.* Job.family Product.family Machine.initial_family",
)
ATTACHED_CHANGEOVERS = Feature("changeovers that need the order there", "Machine.changeover_needs_job")
NO_IDLING = Feature("machines that may not idle", "Machine.idle")
RESOURCES = Feature(
    "operators and tools", "Operation.needs", "ShopProblem.resources Resource.id Resource.capacity"
)
SAME_ORDER = Feature("the same order on every machine", "Rules.same_order")
FIFO = Feature("first in, first out", "Rules.fifo")
PROGRESS = Feature(
    "progress",
    "ShopProblem.progress",
    "Progress.now Progress.facts Progress.frozen_until Fact.job Fact.operation Fact.machine Fact.start "
    "Fact.end Fact.setup_start Fact.remaining_quantity",
)

OVERLAP = Feature("overlap between operations", "Operation.send_ahead Operation.send_ahead_share", "", 2)
MATERIALS = Feature(
    "materials", "Operation.consumes Operation.produces", "ShopProblem.materials Material.* Receipt.*", 2
)
OUTSIDE_WORK = Feature("outside work", "Machine.unlimited", "", 2)
LOTS = Feature("lots", "Job.lot_size Product.lot_size", "Job.lot_pins LotPin.* Placement.lot Fact.lot", 2)
STAFFING = Feature("people's shifts", "Resource.staffing", "Staffing.* Resource.absences Absence.*", 2)
MACHINE_NEEDS = Feature("machines that need an operator", "Machine.needs", "", 2)
SHARED_ATTENTION = Feature("operators who mind several machines", "", "", 2, _has_part_needs)
SKILLS = Feature(
    "a choice of people or tools", "Machine.one_of Operation.one_of", "Placement.with_ Fact.with_", 2
)
BRANCHES = Feature("assembly and parallel branches", "", "Operation.after", 2, _has_branches)
EARLIEST_STARTS = Feature("an operation's own earliest start", "Job.not_before", "", 2)
OPERATION_FAMILIES = Feature("a family for each operation", "Operation.family", "", 2)
SETUPS = Feature("fixed set-ups", "Option.setup", "Machine.changeover_parts", 2)
ATTRIBUTES = Feature(
    "changeovers by attribute",
    "ShopProblem.attribute_changeovers",
    "AttributeChangeover.* Product.attributes Job.attributes Operation.attributes Machine.initial_attributes",
    2,
)
SETTERS = Feature("setters", "Machine.changeover_needs", "Placement.setup_end Fact.setup_end", 2)
UNBROKEN_CHANGEOVERS = Feature("changeovers that may not pause", "Machine.changeover_pausable", "", 2)
BATCHES = Feature("batch machines", "Machine.batch_capacity", "Operation.load", 2)
MAX_WAITS = Feature("maximum waits", "Operation.max_wait_after", "", 2)
SEQUENCES = Feature("locked queues", "Machine.sequence", "SequenceEntry.*", 3)
EFFICIENCY = Feature("machines' efficiency", "Machine.efficiency", "", 3, rewritten_as=())
YIELD = Feature("yield", "Operation.yield_", "", 3, rewritten_as=())
CYCLES = Feature("times per cycle", "Option.per_cycle", "Option.cycle_size", 3, rewritten_as=())
PARTS = Feature(
    "operations in parts", "Operation.parts Job.splits", "Split.*", 3, rewritten_as=(BRANCHES, LOTS)
)
MOUNTED_TOOLS = Feature("mounted tools", "Resource.mounted", "", 3)
FORBIDDEN_CHANGEOVERS = Feature("forbidden changeovers", "", "", 3, _has_forbidden_changeovers)
SAME_LINE = Feature("staying on one line", "Operation.same_line", "Machine.line", 3)
HELD_MACHINES = Feature("tanks and machines with no buffer", "Operation.holds_machine", "", 3)
CLEANING = Feature("cleaning", "Machine.cleaning", "Cleaning.*", 3)

FEATURES = [each for each in list(globals().values()) if isinstance(each, Feature)]

# Fixed sets, for code that was written for all the rules of a format: a new feature does not join them.
FORMAT_1_RULES = frozenset(each for each in FEATURES if each.format == 1 and each is not PROGRESS)
FORMAT_2_RULES = FORMAT_1_RULES | {
    *(OVERLAP, MATERIALS, OUTSIDE_WORK, LOTS, STAFFING, MACHINE_NEEDS, SHARED_ATTENTION, SKILLS, BRANCHES),
    *(EARLIEST_STARTS, OPERATION_FAMILIES, SETUPS, ATTRIBUTES, SETTERS, UNBROKEN_CHANGEOVERS, BATCHES),
    MAX_WAITS,
}


def features_in(problem: ShopProblem) -> list[Feature]:
    """Those that bear on a plan, as solvers see them. A product that nobody has ordered does not count."""
    ordered = {job.product for job in problem.jobs}
    items = _items(problem, [product for product in problem.products if product.id in ordered])
    used = [each for each in FEATURES if _any_set(items, each.switches) or (each.test and each.test(items))]
    seen = {plain for each in used for plain in ((each,) if each.rewritten_as is None else each.rewritten_as)}
    return [each for each in FEATURES if each in seen]


def unhandled(problem: ShopProblem, handled: Collection[Feature]) -> list[Feature]:
    return [feature for feature in features_in(problem) if feature not in handled]


def words_for(features: Iterable[Feature]) -> str:
    return "; ".join(sorted(feature.words for feature in features))


def format_of(problem: Problem, schedule: ShopSchedule = ()) -> int:
    """The lowest format that holds the problem and the schedule."""
    if not isinstance(problem, ShopProblem):
        return 1
    items = _items(problem, problem.products)
    items["Placement"] = (*problem.previous, *schedule)
    later = (each for each in FEATURES if each.format > 1)
    used = (
        each.format
        for each in later
        if _any_set(items, f"{each.switches} {each.parts}") or (each.test and each.test(items))
    )
    labels = ((2, LABELS_OF_FORMAT_2), (3, LABELS_OF_FORMAT_3), (3, ACCOUNT))
    if any(TIME_IN_SHOP in level for level in problem.objective):
        return 3
    return max((1, *used, *(version for version, names in labels if _any_set(items, names))))


def _items(problem: ShopProblem, products: Sequence[Product]) -> Items:
    """Only the classes that a switch can lie in: the others are reached through a field that is set."""
    owners: list[Product | Job] = [*products, *problem.jobs]
    operations: list[Operation] = [operation for owner in owners for operation in owner.operations]
    return {
        "ShopProblem": [problem],
        "Rules": [problem.rules],
        "Machine": problem.machines,
        "Resource": problem.resources,
        "Product": products,
        "Job": problem.jobs,
        "Operation": operations,
        "Option": [option for operation in operations for option in operation.options],
        "Progress": [problem.progress] if problem.progress else (),
        "Fact": problem.progress.facts if problem.progress else (),
    }


def _any_set(items: Items, names: str) -> bool:
    return any(
        getattr(item, field) != default
        for owner, field, default in declared_fields(names)
        for item in items.get(owner, ())
    )


@cache
def declared_fields(names: str) -> list[tuple[str, str, object]]:
    """The class, name and default of each field in a declaration."""
    pairs = (name.split(".") for name in names.split())
    classes = vars(shop) | vars(progress)
    return [(owner, *each) for owner, field in pairs for each in _defaults(classes[owner], field)]


def _defaults(owner: type[Struct], wanted: str) -> Iterable[tuple[str, object]]:
    defaults = {
        each.name: each.default if each.default_factory is NODEFAULT else each.default_factory()
        for each in fields(owner)
    }
    return defaults.items() if wanted == "*" else [(wanted, defaults[wanted])]
