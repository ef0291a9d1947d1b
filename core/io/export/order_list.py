"""The planner's own order list with the plan's dates and machines added, for the ERP system."""

from collections.abc import Callable, Sequence
from pathlib import Path

from core.cells.kinds import Cell
from core.cells.time_kinds import LIMIT, MOMENT
from core.cells.values.quoting import list_cell
from core.cells.values.words import name_key
from core.io.export.file_language import english_rows
from core.io.export.order_dates import OrderDates, order_dates
from core.io.export.shop_fields import Field, ShopFields
from core.io.export.shop_view import ShopView
from core.io.importing.recipe import WORK_KINDS, Recipe, TableRecipe
from core.io.importing.recipe_file import from_json
from core.io.monitor import Monitor
from core.io.workbook.book_writer import writing_workbook
from core.io.workbook.sheet import Header, Sheet
from core.io.workbook.sheet_writer import write_sheet
from core.io.workbook.table_sheet import own_cells
from core.language import ENGLISH, in_language
from core.model import Job, Project, ShopProblem

_NOT_KEPT = "The project does not keep this column for an order, so it is empty here."
_BASIS = "planned: it is still to come. reported: the floor said so. assumed: nobody has reported it."


def write_order_list(path: Path, project: Project, view: ShopView, warning: str, monitor: Monitor) -> None:
    """One sheet in English, with a row for each order. Any `warning` says why the plan cannot be trusted."""
    sheet = _order_sheet(project, view, warning)
    with writing_workbook(path, sheet.size, monitor) as book:
        write_sheet(book, sheet, ())


@in_language(ENGLISH)
def _order_sheet(project: Project, view: ShopView, warning: str) -> Sheet:
    recipe = from_json(project.recipe)
    places = {name: at for at, name in enumerate(recipe.orders or ())}
    orders = order_dates(view.problem, view.work, project.history)
    orders.sort(key=lambda order: places.get(order.job.id, len(places)))
    own = _own_fields(view.problem, view.fields, recipe, [order.job for order in orders])
    added = _added_fields(view.fields, warning)
    taken = {name_key(field.header.text) for field in own}
    headers = [*(field.header for field in own), *(_apart_from(taken, field.header) for field in added)]
    rows = ([*(f.cell(order.job) for f in own), *(f.cell(order) for f in added)] for order in orders)
    return Sheet("Planned orders", headers, english_rows(rows), len(orders), is_input=False)


def _apart_from(taken: set[str], header: Header) -> Header:
    """An ERP system's list often has a Planned start of its own."""
    while name_key(header.text) in taken:
        header = header._replace(text=f"{header.text} (Linewright)")
    return header


def _added_fields(fields: ShopFields, warning: str) -> list[Field]:
    def lateness(order: OrderDates) -> Cell:
        return None if order.end is None else round(order.lateness / 3_600, 2)

    return [
        fields.moment("Planned start", lambda order: order.start),
        Field(Header("Start is", _BASIS), lambda order: order.start_basis),
        fields.moment("Planned end", lambda order: order.end),
        Field(Header("End is", _BASIS), lambda order: order.end_basis),
        Field(Header("Planned machines", is_text=True), lambda order: list_cell(order.machines)),
        Field(Header("Late by (h)", is_figure=True, is_warning=True), lateness),
        Field(Header("Progress"), lambda order: order.state),
        *([Field(Header("Warning"), lambda _: warning)] if warning else []),
    ]


def _own_fields(problem: ShopProblem, fields: ShopFields, recipe: Recipe, jobs: Sequence[Job]) -> list[Field]:
    """Each takes a `Job`. A project that was not imported has the columns of Order status."""
    number = Field(Header("Order", is_text=True), lambda job: job.id)
    if (table := _order_table(recipe)) is None:
        return [number, *fields.about_order]
    meanings, readers = _meanings(table), _readers(problem, fields)
    counts = [title for title, meaning in meanings.items() if meaning in ("quantity_done", "quantity_left")]
    if table.kind in ("orders", ""):  # The project may have only what is left, which is not what was ordered.
        readers["quantity"] = lambda job: None if any(map(job.extra.get, counts)) else job.quantity

    def field(title: str) -> Field:
        if read := readers.get(meanings.get(title, "")):
            return Field(Header(title), read)

        def cell(job: Job) -> Cell:
            product = problem.product_by_id.get(job.product or "")
            kept = {**(product.extra if product else {}), **job.attributes, **job.extra}
            return own_cells(kept, [title])[0]

        is_kept = not title or any(cell(job) is not None for job in jobs)
        return Field(Header(title, "" if is_kept else _NOT_KEPT), cell)

    has_number = any(meanings.get(title) == "order" for title in table.headers)
    return [*map(field, table.headers), *([] if has_number else [number])]


def _readers(problem: ShopProblem, fields: ShopFields) -> dict[str, Callable[[Job], Cell]]:
    """By a column's meaning."""

    def limit(seconds: int | None) -> Cell:
        return None if seconds is None else LIMIT.write(seconds, fields.scale)

    return {
        "order": lambda job: job.id,
        "product": lambda job: job.product,
        "quantity": lambda job: job.quantity,
        "due": lambda job: limit(job.due),
        "deadline": lambda job: limit(job.deadline),
        "release": lambda job: MOMENT.write(job.release, fields.scale) if job.release else None,
        "weight": lambda job: job.weight,
        "family": problem.family_of,
        "lot_size": lambda job: job.lot_size,
        "after": lambda job: list_cell(job.after),
    }


def _order_table(recipe: Recipe) -> TableRecipe | None:
    """The list of orders, or else the routings that name them. Format 2 kept no kinds."""
    tables = [
        table
        for table in recipe.tables
        if table.headers
        and (
            table.kind == "orders"
            or (table.kind in ("", *WORK_KINDS) and "order" in _meanings(table).values())
        )
    ]
    return max(tables, key=lambda t: (t.kind == "orders", "due" in _meanings(t).values()), default=None)


def _meanings(table: TableRecipe) -> dict[str, str]:
    return table.needs | {title: use.meaning for title, use in table.columns.items() if use.meaning}
