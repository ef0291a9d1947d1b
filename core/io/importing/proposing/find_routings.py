"""Finding the operations: on one sheet, as a grid, across several tables, or by asking."""

from core.cells.values.words import words_of
from core.io.importing.applying.changeovers.square import find_squares
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import Choice
from core.io.importing.proposing.columns.guessing import likely_columns
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.joins import Link, find_link, joined, shared_columns, with_permitted_machines
from core.io.importing.proposing.layouts.grid import find_grid, is_plainly_a_grid
from core.io.importing.proposing.parts import Part, pick
from core.io.importing.proposing.unknown_lists import complete_by_asking
from core.io.importing.questions import Question
from core.io.importing.tables.header_words import LABELS
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS, WORK
from core.language import listed, tr

_NEEDS = (("order", "product"), ("machine",), TIME_MEANINGS)
_FROM_MACHINES = ("machine", "setup", "unit", "base_quantity", "wait", *TIME_MEANINGS)
_MOST_BASES = 4
_FEW_SHEETS = 3  # Among more, a square grid holds changeovers and not the work.


def find_routings(parts: list[Part], findings: Findings, are_needed: bool) -> None:
    open_parts = [part for part in parts if part.kind is None and not part.is_joined]
    pick(findings, parts, "routings", [part for part in open_parts if _is_routings(part)])
    is_grid_named = any(findings.answer("columns", part.sheet.name) for part in open_parts)
    if not _are_found(parts) and (is_grid_named or not _by_joins(parts)):
        lists = [
            p.work
            for p in open_parts
            if p.may_hold_work and p.work.has("machine") and p.work.has(*TIME_MEANINGS)
        ]
        longest = 0 if is_grid_named else max((len(table.rows) for table in lists), default=0)
        grids = [p for p in open_parts if 10 * len(p.work.rows) > longest and _is_grid(p, are_needed)]
        has_list = any(
            p.work.has("order") and p.work.has(*TIME_MEANINGS) and p not in grids for p in open_parts
        )
        grids = [part for part in grids if not find_squares(part.sheet, 30, bool)] or (
            [] if (has_list or len(parts) > _FEW_SHEETS) and not is_grid_named else grids
        )
        pick(findings, parts, "grid", [part for part in grids if _is_plain_grid(part, parts, findings)])
        if not _are_found(parts) and not (is_grid_named and _by_joins(parts)) and are_needed:
            _by_asking(parts, grids, findings)
    for part in [part for part in parts if part.kind == "routings" and not part.is_confirmed]:
        _complete(part, parts)
    for part in parts:
        if part.kind in ("routings", "grid"):
            findings.shown_by_file.append(Choice("kind", part.kind, part.sheet.name))


def mark_joined(part: Part, link: Link) -> None:
    """A sheet of machines or products is read as that too."""
    part.is_joined, part.work = True, link.other
    columns = listed(f"'{there.label}'" for _, there in link.pairs)
    link.other.findings.note(
        tr("Sheet '{sheet}' is joined to the others by {columns}.", sheet=part.sheet.name, columns=columns)
    )


def _are_found(parts: list[Part]) -> bool:
    return any(part.kind in ("routings", "grid") for part in parts)


def _lacking(table: Table) -> list[str]:
    return [meaning for meanings in _NEEDS if not table.has(*meanings) for meaning in meanings]


def _is_routings(part: Part) -> bool:
    if part.named in ("changeovers", "downtime") and not part.work.has("order", "step"):
        return False
    return not _lacking(part.work) and bool(part.work.rows)


def _is_grid(part: Part, are_needed: bool) -> bool:
    if part.named not in (None, "routings", "orders", "products", "old"):
        return False
    grid = find_grid(part.work)
    if grid is None or grid.has("machine") or (grid.has("step") and part.work.has(*TIME_MEANINGS)):
        return False
    machines = [column for column in grid.columns if column.meaning in TIME_MEANINGS]
    if not any(map(grid.distinct, machines)):
        return False
    if part.work.has("machine") and (part.work.has("rate", "per_piece") or len(part.work.columns) < 3):
        return False  # A list of machines.
    order = grid.column("order")
    if order and order.is_chosen and not grid.has("step") and 2 * len(grid.keys(order)) < len(grid.rows):
        return False  # A grid has one row for each order.
    is_order_list = not are_needed and grid.has("order") and grid.has("product")
    return len(machines) > 1 and not is_order_list


def _is_plain_grid(part: Part, parts: list[Part], findings: Findings) -> bool:
    if findings.answer("columns", part.sheet.name) or findings.earlier("kind", part.sheet.name) == "grid":
        return True
    grid = find_grid(part.work)
    machines = [other.work for other in parts if other.named == "machines"]
    known = {key for table in machines for column in table.columns for key in table.keys(column)}
    return grid is not None and is_plainly_a_grid(grid, known, has_a_time=part.work.has(*TIME_MEANINGS))


def _likeness_to_routings(part: Part) -> tuple[bool, bool, float, int]:
    table = part.work
    score = (
        1.2 * table.has("step")
        + 1.1 * table.has(*_NEEDS[0])
        + table.has("machine")
        + table.has(*TIME_MEANINGS)
    )
    is_about_work = part.named in (None, "routings", "orders", "products") and not part.is_from_and_to
    is_named = part.named == "routings" and score > 0
    return is_about_work and bool(table.rows), is_named, score, len(table.rows)


def _by_joins(parts: list[Part]) -> bool:
    bases = sorted((part for part in parts if part.may_hold_work), key=_likeness_to_routings, reverse=True)
    for part in (part for part in bases if part.named == "orders"):
        _find_order_ids(part.work)
    if len(bases) > 1:
        for base in bases[:_MOST_BASES]:
            table, links = _with_joins(base.work, [part for part in bases if part is not base])
            if not _lacking(table):
                _adopt(base, table, links)
                return True
    return False


def _find_order_ids(orders: Table) -> None:
    """On a sheet of orders, take a first column "ID" or "Name" for the order."""
    own = Profile(orders, orders.columns[0])
    is_free = own.column.meaning is None and not own.column.is_chosen and not orders.has("order")
    if is_free and LABELS.issuperset(own.words) and own.are_texts and own.variety == 1:
        own.column.meaning = "order"


def _adopt(base: Part, table: Table, links: list[tuple[Part, Link]]) -> None:
    base.kind, base.work = "routings", table
    for part, link in links:
        mark_joined(part, link)


def _with_joins(
    table: Table, others: list[Part], may_bridge: bool = True
) -> tuple[Table, list[tuple[Part, Link]]]:
    """The table joined to others that supply what it lacks, if need be through one that holds only ids."""
    _name_by_values(table, others)
    lacking = _lacking(table)
    suppliers = [part for part in others if part.work.has(*lacking)]
    bridges = [part for part in others if part not in suppliers] if may_bridge and suppliers else []
    for part in (*suppliers, *bridges):
        if (link := find_link(table, part.work)) is None:
            continue
        rest = [other for other in others if other is not part]
        wider, links = _with_joins(_joined(table, link), rest, may_bridge and part in suppliers)
        if len(_lacking(wider)) < len(lacking):
            return wider, [(part, link), *links]
    return table, []


def _joined(table: Table, link: Link) -> Table:
    """The "Quantity" or "Status" of a machine says nothing about an order."""
    is_about_machines = link.other.has("machine") and not link.other.has("order", "product", "step")
    is_about_machines |= link.pairs[0][0].meaning == "machine"
    offered = _FROM_MACHINES if is_about_machines else tuple(WORK.headers)
    meanings = [m for m in offered if m != "quantity" or link.other.has("order", "product")]
    if is_about_machines and (setup := link.other.column("setup")) and setup.header.rank:
        meanings.remove("setup")  # A machine's "Changeover" is one between families.
    return joined(table, link, [meaning for meaning in meanings if not table.has(meaning)])


def _name_by_values(table: Table, others: list[Part]) -> None:
    """A column with an unknown header holds products if another table calls its values so, or orders them."""
    if table.has("order", "product"):
        return
    for part in others:
        is_orders = part.named == "orders" or part.work.has("due")
        for column, there in shared_columns(table, part.work):
            if column.meaning is not None or column.is_chosen:
                continue
            if there.meaning is None and not there.is_chosen and not part.work.has("product"):
                is_hinted = is_orders and Profile(part.work, there).hint("product") > 0
                there.meaning = "product" if is_hinted or _are_lines(part.work, there, table) else None
            if there.meaning in ("order", "product"):
                column.meaning = there.meaning
                return


def _are_lines(orders: Table, column: Column, routes: Table) -> bool:
    """Whether an order names several whole routes in this column. Joined, they would become alternatives."""
    order = orders.column("order")
    if order is None or orders.has("step") or not routes.has("step"):
        return False
    return len(set(zip(orders.cells(order), orders.cells(column), strict=True))) > len(orders.keys(order))


def _by_asking(parts: list[Part], grids: list[Part], findings: Findings) -> None:
    best = max(
        [part for part in parts if part.kind is None and not part.is_joined] or parts,
        key=_likeness_to_routings,
    )
    if best.kind is not None:
        remedy = findings.remedy(
            tr("Show the sheet with the operations, and choose that it holds routings."),
            'Name one with --sheet "NAME=routings".',
        )
        findings.error(best.sheet.place(), tr("No sheet holds operations."), remedy)
        return
    if best in grids and not best.work.has(*TIME_MEANINGS) and _is_said_to_be_a_grid(best, findings):
        best.kind = "grid"
    else:
        best.kind = "routings"


def _is_said_to_be_a_grid(part: Part, findings: Findings) -> bool:
    """Asked only if nothing but numbers stands beside the names. Other sheets are lists."""
    grid = find_grid(part.work)
    assert grid is not None
    numbers = [column.label for column in grid.columns if column.meaning in TIME_MEANINGS]
    unknown = [column for column in grid.columns if column.meaning is None and grid.distinct(column)]
    if (
        2 * len(unknown) >= len(numbers)
        or part.work.has("machine")
        or findings.chosen("no_column", None, "machine")
    ):
        return False
    columns = ", ".join(numbers[:4]) + (" …" if len(numbers) > 4 else "")
    text = tr(
        "Linewright does not recognise this sheet. Are the columns {columns} machines, with their times?",
        columns=columns,
    )
    answers = {"grid": tr("Yes, it is a grid of times"), "routings": tr("No, each row is one piece of work")}
    is_likely = all(len(words_of(label)) < 3 and "_" not in label for label in numbers) and not unknown
    answers = answers if is_likely else dict(reversed(answers.items()))
    findings.ask(Question("kind", part.sheet.place(), text, answers, part.sheet.name))
    return is_likely


def _complete(part: Part, parts: list[Part]) -> None:
    others = [other for other in parts if other is not part and other.may_hold_work]
    if _lacking(part.work):
        _adopt(part, *_with_joins(part.work, others))
    for other in (other for other in others if not other.is_joined and other.named != "orders"):
        wants_time = not part.work.has(*TIME_MEANINGS) and not other.work.has("order")
        if wants_time or other.kind == "details":
            link = find_link(part.work, other.work)
            if link and (other.kind == "details" or link.is_look_up):
                _adopt(part, _joined(part.work, link), [(other, link)])
        elif not part.work.has("step") and _numbers_steps(other, part):
            link = find_link(other.work, part.work)
            if link and len(link.pairs) > 1:  # The route leads, so that an operation with no time is missed.
                _adopt(other, _joined(other.work, link), [(part, link)])
                part.kind, part = None, other
    part.work = with_permitted_machines(part.work)
    part.work = complete_by_asking(part, [other for other in parts if other is not part])


def _numbers_steps(route: Part, times: Part) -> bool:
    """Whether it gives the order of the processes whose machines and times the other sheet has."""
    if route.work.has("machine", *TIME_MEANINGS):
        return False
    _name_by_values(route.work, [times])
    return route.work.has("step") or any(own.hint("step") > 0 for own in likely_columns(route.work, "step"))
