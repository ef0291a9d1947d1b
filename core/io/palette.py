"""Which colour each order, family or package gets, on the screen and in exports."""

from collections.abc import Iterable
from zlib import crc32

from core.model import ShopProblem

# Paul Tol's colours for colour-blind readers: his eight "light" ones, then four darker ones.
SAFE_COLOURS = (
    "#77aadd", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#ee8866", "#bbcc33", "#aaaa00",
    "#4477aa", "#117733", "#882255", "#332288",
)  # fmt: skip
LIGHT_COLOURS = 8
# A family called "Yellow" that is drawn blue would mislead.
NAMED_COLOURS = {
    "white": "#f4f3ee", "cream": "#e9d9b6", "beige": "#cdb891", "yellow": "#eecc44", "orange": "#ee9955",
    "red": "#ee6677", "pink": "#ffaabb", "purple": "#882255", "blue": "#77aadd", "green": "#117733",
    "brown": "#7a5230", "grey": "#999999", "gray": "#999999", "black": "#41454d",
}  # fmt: skip
BAR_COLOURS = (*SAFE_COLOURS, *NAMED_COLOURS.values(), "#b4bfd6", "#cccccc")
MIXED, NO_COLOUR = len(BAR_COLOURS) - 2, len(BAR_COLOURS) - 1  # The first is for a batch of several colours.


def assign_colours(names: Iterable[str]) -> dict[str, int]:
    """Places in `BAR_COLOURS`. Where colours must repeat anyway, only the calm light ones are used."""
    distinct = list(dict.fromkeys(filter(None, names)))
    if all(name.casefold() in NAMED_COLOURS for name in distinct):
        return {name: BAR_COLOURS.index(NAMED_COLOURS[name.casefold()]) for name in distinct}
    if len(distinct) > len(SAFE_COLOURS):  # By the name alone, so that it stays from day to day.
        return {name: crc32(name.encode(errors="replace")) % LIGHT_COLOURS for name in distinct}
    return {name: number for number, name in enumerate(distinct)}


def families_to_colour(problem: ShopProblem, families: Iterable[str]) -> list[str]:
    """Work without a family counts as its product's. Those names give way first if colours run short."""
    distinct = list(dict.fromkeys(filter(None, families)))
    if len(distinct) <= len(SAFE_COLOURS):
        return distinct
    owners = problem.routing_owners
    written = {owner.family for owner in owners}
    written |= {operation.family for owner in owners for operation in owner.operations}
    named = [family for family in distinct if family in written]
    return named if 0 < len(named) <= len(SAFE_COLOURS) else distinct


def usual_colouring(problem: ShopProblem) -> str:
    """What bars are coloured by until the planner chooses: "package", "family" or "order"."""
    if problem.objective and "package_spread" in problem.objective[0]:
        return "package"
    has_changeovers = problem.changeovers or problem.attribute_changeovers
    is_shared = has_changeovers and len(set(map(problem.family_of, problem.jobs))) < len(problem.jobs)
    return "family" if is_shared else "order"
