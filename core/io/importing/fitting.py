"""Where today's files no longer fit the recipe: a column has gone, or a sheet is new or missing."""

from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import Findings
from core.io.importing.evidence import because
from core.io.importing.matching import match_sheets, moved_to
from core.io.importing.options import NONE, UNUSED
from core.io.importing.questions import Question
from core.io.importing.recipe import (
    FILTER,
    KINDS,
    STEPS,
    TICKS,
    WORK_KINDS,
    ColumnUse,
    Recipe,
    TableRecipe,
    names_column,
)
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import FromSheet, Rename, SetValue, Step, Tables
from core.io.importing.tables.from_steps import written_table
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import MEANING_NAMES, WORK
from core.language import marked, tr

_GONE = {
    FILTER: marked("The column '{header}' has gone. It was used to leave rows out."),
    TICKS: marked("The column '{header}' has gone. It was used for its ticks."),
    STEPS: marked("The column '{header}' has gone. A step of the recipe needs it."),
}
_GONE_WITH_MEANING = marked("The column '{header}' has gone. It was used as '{meaning}'.")


def fitted(recipe: Recipe, sheets: list[Sheet], findings: Findings) -> Recipe:
    """`recipe` has today's names. A table that cannot be followed any more is no longer confirmed."""
    tables = Tables(sheets)
    for table in recipe.present(tables.sheets):
        written = written_table(table.query, tables, findings, WORK) if table.needs else None
        if written is not None:
            recipe = _without_lost_columns(recipe, table.name, written)
    present = recipe.present(tables.sheets)
    at_hand = {*tables.sheets, *(table.name for table in present)}
    for table in (table for table in present if table.is_confirmed):
        kind, row = findings.chosen("kind", table.name), findings.chosen("header_row", table.name)
        is_moved = row not in (None, str(getattr(table.query.steps[0], "header_row", row)))
        lacks_a_table = not table.is_edited and not table.tables_used <= at_hand
        if is_moved or lacks_a_table or kind not in (None, table.kind, table.chosen_kind):
            recipe = recipe.with_table(replace(table, is_confirmed=False))
    for sheet in (sheet for sheet in sheets if recipe.table(sheet.name) is None):
        recipe = _with_new_sheet(recipe, sheet, present, findings)
    return recipe


def _with_new_sheet(recipe: Recipe, sheet: Sheet, present: list[TableRecipe], findings: Findings) -> Recipe:
    """The recipe, extended to a new sheet that has the headers of a known list of work, if that is wanted.

    Such a sheet may be another week's, or another hall's.
    """
    lists = [
        table
        for table in present
        if table.is_confirmed and table.kind in WORK_KINDS and isinstance(table.query.steps[0], FromSheet)
    ]
    for match in match_sheets(lists, [] if sheet.is_hidden else [sheet], least_share=1):
        like = match.table
        text = tr("It is new, and has the columns of '{sheet}'.", sheet=like.name)
        answers = {
            like.kind: tr("Read it as '{kind}' too", kind=tr(KINDS[like.kind])),
            UNUSED: tr("Leave it out"),
        }
        meanings = {use.meaning for use in like.columns.values()}
        is_for_a_product = like.kind == "routings" and not meanings & {"order", "due"} and len(present) > 1
        question = Question("kind", sheet.place(), text, answers, sheet.name)
        kind = findings.settle(question, like.kind if is_for_a_product else None)
        if kind == like.kind and question not in findings.questions:
            copied = Recipe((like,), tuple(c for c in recipe.choices if c.sheet == like.name))
            copied = moved_to(copied, match).renamed({like.name: sheet.name})
            return recipe.with_table(*copied.tables).with_choice(*copied.choices)
    return recipe


def _without_lost_columns(recipe: Recipe, name: str, written: Table) -> Recipe:
    """A column that steps name is stood in for by a further step. Any other hands its meaning on."""
    table = recipe.table(name)
    assert table is not None
    start, own_steps = table.query.steps[0], table.query.steps[1 + table.mends :]
    is_looked_up = any(name in other.tables_used for other in recipe.tables)
    labels = {name_key(column.label) for column in written.columns} | set(map(name_key, written.labels))
    needs, columns = dict(table.needs), dict(table.columns)
    mends: list[Step] = []
    for header, use in table.needs.items():
        if name_key(header) in labels:
            continue
        heir = _heir(table, written, header, use)
        if is_looked_up or names_column(own_steps, header):
            mends.append(Rename(heir.label, header) if heir else SetValue(header, ""))
            if heir and heir.header.unit:
                recipe = _with_unit(recipe, header, heir)
                columns = dict((recipe.table(name) or table).columns)
        elif heir is not None:
            needs[heir.label] = needs.pop(header)
            before = columns.pop(header, ColumnUse())
            evidence = because("known", "takes_place", column=header)
            columns[heir.label] = ColumnUse(use, evidence, heir.header.unit, heir.header.pieces, before.basis)
    table = table.with_steps((start, *mends, *own_steps))
    return recipe.with_table(replace(table, needs=needs, columns=columns, mends=len(mends)))


def _heir(table: TableRecipe, written: Table, header: str, use: str) -> Column | None:
    """The column that now holds what `header` held. While that is an open question, there is none."""
    findings, name = written.findings, table.name
    free = [column for column in written.columns if column.label not in table.needs]
    said = findings.chosen("renamed", name, header)
    for column in free:
        is_new = (
            column.label not in table.columns and column.header.rank <= read_header(header, WORK).rank + 1
        )
        if name_key(column.label) == name_key(said or "") or (
            column.meaning == use and (column.is_chosen or is_new)
        ):
            findings.note(
                tr(
                    "The column '{column}' has gone. '{other_column}' is read in its place.",
                    column=header,
                    other_column=column.label,
                )
            )
            return column
    if said == NONE or findings.chosen("no_column", name, use):
        findings.note(
            tr("The column '{column}' has gone, so orders keep their present values for it.", column=header)
        )
        return None
    meaning = tr(MEANING_NAMES[use]) if use in MEANING_NAMES else use
    text = tr(_GONE.get(use, _GONE_WITH_MEANING), header=header, meaning=meaning)
    free.sort(key=lambda column: column.label in table.columns)
    answers = {
        column.label: tr("It is now '{column}'", column=column.label)
        for column in free
        if use not in (FILTER, TICKS)
    }
    answers[NONE] = tr("Go on without it")
    place = written.sheet.place(max(written.header_row, 0))
    if use == STEPS:
        findings.ask(Question("renamed", place, text, answers, name, header))
    else:
        findings.ask(Question("role", place, text, answers, name, use))
    return None


def _with_unit(recipe: Recipe, header: str, heir: Column) -> Recipe:
    """The heir of "Min/pc" may be "Sec/pc"."""
    for table in (table for table in recipe.tables if header in table.columns):
        use = replace(table.columns[header], unit=heir.header.unit, pieces=heir.header.pieces)
        recipe = recipe.with_table(replace(table, columns=table.columns | {header: use}))
    return recipe
