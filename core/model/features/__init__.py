"""Every rule of a shop has one entry here, with its fields, their columns, its topic and its wording.

Whatever could give a false bound, proof or explanation by not knowing a rule lists the features that it
handles, and declines a problem with any other: see `unhandled`. A test fails for a field that is not here.
"""
# The entries are imported whole, so that there is no second list of them.
# ruff: noqa: F403, F405

from collections.abc import Collection, Iterable
from types import ModuleType

from core.language import marked, tr
from core.model.features import changeovers, machines, orders, replanning, times
from core.model.features.changeovers import *
from core.model.features.entry import Feature, Topic
from core.model.features.machines import *
from core.model.features.orders import *
from core.model.features.replanning import *
from core.model.features.times import *
from core.model.features.usage import any_set, items_of
from core.model.pieces import part_of
from core.model.result import Problem
from core.model.shop import ShopProblem, ShopSchedule
from core.model.start_work import TIME_IN_SHOP

# What every shop has, and what only measures read. A method says which measures it handles.
BASICS = (
    "ShopProblem.name ShopProblem.time_unit ShopProblem.start ShopProblem.machines ShopProblem.products "
    "ShopProblem.jobs ShopProblem.rules ShopProblem.objective Machine.id Machine.group Machine.extra "
    "Product.id Product.operations Product.extra Job.id Job.operations Job.product Job.quantity Job.extra "
    "Operation.id Operation.options Operation.extra Option.machine Option.duration Option.per_unit "
    "Placement.job Placement.operation Placement.machine Placement.setup_start Placement.start Placement.end "
    "Job.due Job.weight ShopProblem.previous"
)
_HEADINGS = {
    orders: marked("Orders and routings"),
    times: marked("How long work takes"),
    machines: marked("Machines and people"),
    changeovers: marked("Changeovers"),
    replanning: marked("Progress"),
}


def _entries(modules: Iterable[ModuleType]) -> dict[Feature, str]:
    """Each with the heading of the first module that has it."""
    found: dict[Feature, str] = {}
    for module in modules:
        for each in vars(module).values():
            if isinstance(each, Feature):
                found.setdefault(each, _HEADINGS[module])
    return found


_ENTRIES = _entries(_HEADINGS)
FEATURES = list(_ENTRIES)
TOPICS: dict[Topic, str] = {each.topic: heading for each, heading in _ENTRIES.items() if each.topic}

# Fixed sets, for code that was written for all the rules of a format: a new feature does not join them.
FORMAT_1_RULES = frozenset(each for each in FEATURES if each.format == 1 and each.seen_as is None) - {
    PROGRESS
}
FORMAT_2_RULES = FORMAT_1_RULES | {each for each in FEATURES if each.format == 2 and each.seen_as is None}
FORMAT_3_RULES = FORMAT_2_RULES | {
    SEQUENCES,
    MOUNTED_TOOLS,
    FORBIDDEN_CHANGEOVERS,
    SAME_LINE,
    HELD_MACHINES,
    CLEANING,
}


def features_in(problem: ShopProblem) -> list[Feature]:
    """Those that bear on a plan, as solvers see them. A product that nobody has ordered does not count."""
    ordered = {job.product for job in problem.jobs}
    items = items_of(problem, [product for product in problem.products if product.id in ordered])
    seen: set[Feature] = set()
    for each in FEATURES:
        if each.seen_as != () and (any_set(items, each.switch_names) or (each.test and each.test(items))):
            seen.update(each.seen_as or [each])
    if problem.first_holds():
        seen.add(HELD_MACHINES)
    return [each for each in FEATURES if each in seen]


def unhandled(problem: ShopProblem, handled: Collection[Feature]) -> list[Feature]:
    return [feature for feature in features_in(problem) if feature not in handled]


def words_for(features: Iterable[Feature]) -> str:
    return "; ".join(sorted(tr(feature.words) for feature in features))


def format_of(problem: Problem, schedule: ShopSchedule = ()) -> int:
    """The lowest format that holds the problem and the schedule."""
    if not isinstance(problem, ShopProblem):
        return 1
    items = items_of(problem, problem.products)
    items["Placement"] = (*problem.previous, *schedule)
    has_parts = any(part_of(row.lot) for row in (*items["Placement"], *items["Fact"]) if row.lot)
    if has_parts or any(TIME_IN_SHOP in level for level in problem.objective):
        return 3
    for each in sorted(FEATURES, key=lambda each: -each.format):
        if each.format > 1 and (any_set(items, each.field_names) or (each.test and each.test(items))):
            return each.format
    return 1
