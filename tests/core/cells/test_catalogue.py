"""Every field of the model has its column, in the workbook and in the editors."""

import pytest
from msgspec import Struct
from msgspec.structs import replace

from core.cells.notation import Scale
from core.cells.shop_columns import ORDERS, ROUTINGS
from core.cells.shown_rules import first_format, topics_used
from core.editing import edits
from core.editing.tables import hidden_tables, tables_of
from core.io.files import read_project, write_project
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.vocabulary import WORK
from core.model import ChangeoverTable, Project, option, progress, shop
from core.model.features import FEATURES, PIECES_PER_HOUR, TOPICS
from core.model.features.usage import declared_fields
from tests.support.editing import Desk, bundled
from tests.support.every_field import every_field_project

SHOP_STRUCTS = [
    each
    for module in (shop, option, progress)
    for each in vars(module).values()
    if isinstance(each, type) and issubclass(each, Struct) and each.__module__ == module.__name__
]


def structs_in(value):
    if isinstance(value, Struct):
        yield value
        value = tuple(getattr(value, field) for field in value.__struct_fields__)
    for part in value.values() if isinstance(value, dict) else value if isinstance(value, tuple) else ():
        yield from structs_in(part)


def test_the_sample_fills_every_field():
    """A new field fails here until the sample has it, and then in the next two until it has a column."""
    filled = list(structs_in(every_field_project().problem))
    empty = [
        f"{struct.__name__}.{field}"
        for struct in SHOP_STRUCTS
        for _, field, default in declared_fields(f"{struct.__name__}.*")
        if all(getattr(item, field) == default for item in filled if type(item) is struct)
    ]
    assert not empty


def test_every_field_has_a_column_in_the_workbook(tmp_path):
    write_project(path := tmp_path / "shop.xlsx", every_field_project())
    assert read_project(path) == every_field_project()


def test_every_field_can_be_typed_into_the_editors():
    """But for progress and the previous plan, which replanning keeps, and a table's machines."""
    problem = replace(every_field_project().problem, progress=None, previous=())
    source, copy = Desk(problem), Desk(bundled("empty"))
    copy.delete("objective", 0, 1)
    tables = tuple(ChangeoverTable((), (), table.machines) for table in problem.changeovers)
    copy.snapshot = copy.snapshot.with_problem(replace(copy.problem, changeovers=tables))
    first = ["settings", "resources", "materials", "machines", "calendars", "products", "jobs"]
    for key in dict.fromkeys([*first, *tables_of(problem)]):
        sheet = source.sheet(key)
        typed = {row: {c.key: sheet.text(row, c) for c in sheet.columns} for row in range(len(sheet.rows))}
        for _ in range(2):  # A matrix gets its columns from its rows.
            copy.snapshot = edits.set_cells(copy.sheet(key), typed).snapshot
    assert (copy.problem, copy.snapshot.project.unread_cells) == (problem, ())


def test_every_rule_with_a_column_has_a_topic_that_the_sample_uses():
    assert [feature for feature in FEATURES if feature.columns and not feature.topic] == []
    assert topics_used(every_field_project().problem) == set(TOPICS) - {PIECES_PER_HOUR.topic}


@pytest.mark.parametrize("example", ["small-shop", "paint-plant"])
def test_a_simple_shop_sees_nothing_of_them(example):
    desk = Desk(bundled(example))
    hidden = hidden_tables(Project(desk.problem))
    assert {"materials", "staffing", "earliest_starts", "attribute_changeovers"} <= hidden
    shown = [column for key in tables_of(desk.problem).keys() - hidden for column in desk.sheet(key).columns]
    assert shown and not any(first_format(column.rules) > 1 for column in shown)


@pytest.mark.parametrize(
    ("table", "meanings"),
    [
        (
            ORDERS,
            {"id": "order", "product": "product", "quantity": "quantity", "due": "due", "after": "after"},
        ),
        (ROUTINGS, {"id": "step", "duration": "duration", "per_unit": "per_piece", "wait_after": "wait"}),
        (ROUTINGS, {"setup": "setup", "send_ahead": "send_ahead", "consumes": "component", "load": "load"}),
    ],
)
def test_the_importer_reads_the_catalogues_titles_and_labels(table, meanings):
    for field, meaning in meanings.items():
        column = table.column(field)
        headings = (column.heading(Scale("min")), column.label or column.title)
        assert {read_header(heading, WORK).meaning for heading in headings} == {meaning}
