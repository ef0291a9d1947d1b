"""The columns of a work list that name the tanks before and after an operation."""

from collections import defaultdict

from core.cells.values.quoting import name_cell
from core.evaluate.layout import Layout
from core.io.export.shop_fields import Field
from core.io.workbook.sheet import Header
from core.model import StepKey


def tank_fields(layout: Layout) -> list[Field]:
    """A tank is any machine that stays occupied until its work moves on."""
    sources: dict[StepKey, set[str]] = defaultdict(set)
    targets: dict[StepKey, set[str]] = defaultdict(set)
    for tank in (visit for visit in layout.visits if visit.held_for):
        for follower in tank.held_for:
            sources[follower.placed.key].add(tank.machine.id)
        for leader in tank.leaders:
            targets[leader.placed.key].add(tank.machine.id)
    return [_field("Draws from", sources), _field("Fills", targets)]


def _field(title: str, tanks: dict[StepKey, set[str]]) -> Field:
    cells = {key: name_cell(", ".join(sorted(names))) for key, names in tanks.items()}
    return Field(Header(title, is_text=True), lambda work: cells.get(work.placed.key), True)
