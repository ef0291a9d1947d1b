"""The rules that a shop sees: those whose topic it uses or has ticked."""

from collections.abc import Collection

from core.model import Problem, Project, ShopProblem
from core.model.features import FEATURES, TOPICS, Feature, Topic
from core.model.features.usage import any_set, items_of


def topics_used(problem: Problem) -> frozenset[Topic]:
    """Also by a product that nobody has ordered."""
    if not isinstance(problem, ShopProblem):
        return frozenset()
    remembered = vars(problem)  # As `cached_property` does: an editor asks many times for each edit.
    if "topics_used" not in remembered:
        items = items_of(problem, problem.products)
        del items["Fact"]
        used = (each.topic for each in FEATURES if each.topic and any_set(items, each.field_names))
        remembered["topics_used"] = frozenset(used)
    return remembered["topics_used"]


def topics_shown(project: Project) -> frozenset[Topic]:
    return topics_used(project.problem) | {topic for topic in TOPICS if topic.key in project.shown_rules}


def rules_needing(field: str) -> tuple[Feature, ...]:
    """The rule that has this `Class.field`, and those that bring its column or its page."""
    return tuple(each for each in FEATURES if field in f"{each.field_names} {each.brings}".split())


def is_shown(rules: Collection[Feature], shown: Collection[Topic]) -> bool:
    """In the window. What belongs to no rule always is."""
    return not rules or any(rule.topic in shown for rule in rules)


def is_written(rules: Collection[Feature], shown: Collection[Topic]) -> bool:
    """A workbook always has the columns and sheets of format 1."""
    return first_format(rules) == 1 or is_shown(rules, shown)


def first_format(rules: Collection[Feature]) -> int:
    """The first format that has a column or sheet of these rules."""
    return min((rule.format for rule in rules), default=1)


def workbook_format(shown: Collection[Topic]) -> int:
    """The lowest that has the columns of these topics."""
    return max((first_format([r for r in FEATURES if r.topic == topic]) for topic in shown), default=1)
