"""From the sheets to a recipe, with the evidence for each part of it."""

from typing import NamedTuple

from msgspec.structs import replace

from core.io.importing.applying.apply import read_orders_and_work
from core.io.importing.applying.draft import Draft
from core.io.importing.applying.parts import steps_for
from core.io.importing.applying.recording import columns_of
from core.io.importing.errors_and_notes import Findings
from core.io.importing.evidence import SAID, Evidence, because
from core.io.importing.options import UNUSED, ImportOptions
from core.io.importing.proposing.confirming import (
    ask_about_guesses,
    with_steps_confirmed,
    without_denied_steps,
)
from core.io.importing.proposing.doubts import ask_about_unused_sheets
from core.io.importing.proposing.new_columns import with_new_columns
from core.io.importing.proposing.parts import Part, parts_of
from core.io.importing.proposing.rule_tables import settle_rule_tables
from core.io.importing.proposing.sort_sheets import sort_sheets
from core.io.importing.proposing.work_tables import settle_master_data, settle_work
from core.io.importing.recipe import WORK_KINDS, Recipe, TableRecipe
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Query, StepError, Tables
from core.io.importing.tables.table import labels_of
from core.io.importing.tables.vocabulary import BILL, STOCK
from core.io.monitor import Monitor, unmonitored
from core.model import InputError, ShopProblem


class Proposal(NamedTuple):
    recipe: Recipe
    findings: Findings  # With the questions that it rests on. Their first answers stand in meanwhile.


def propose(
    sheets: list[Sheet],
    recipe: Recipe,
    options: ImportOptions,
    base: ShopProblem | None = None,
    monitor: Monitor = unmonitored,
) -> Proposal:
    """The planner's answers and steps stay, and so do confirmed tables. All else is proposed afresh."""
    findings = _findings(recipe, options, base)
    recipe = with_new_columns(sheets, without_denied_steps(recipe), findings)
    if _is_complete(recipe, sheets, findings):
        return Proposal(recipe, findings)
    tables = steps_for(sheets, recipe, findings)
    parts = parts_of(tables, recipe, findings)
    if not parts or _has_broken_steps(recipe, tables):
        return Proposal(recipe, findings)
    try:
        parts = sort_sheets(parts, tables, findings, needs_routings=base is None)
        monitor(0.4)
        settle_master_data(parts)
        settle_work(parts, base)
        if findings.has_planner:
            ask_about_guesses(parts, findings)
    except InputError as error:  # A step that was tried could not be done.
        findings.issues += error.issues
    for part in (part for part in parts if part.is_joined and part.kind in (None, "orders")):
        part.kind = "details"
    monitor(0.7)
    if base is None and any(
        part.kind not in (*WORK_KINDS, UNUSED) and not _is_only_looked_up(part) for part in parts
    ):
        draft = Draft(Findings(options), unmonitored, base)
        draft.wants_only_names = True
        read_orders_and_work(sheets, _recipe(recipe, parts, findings), draft)
        if draft.machine_names.all():
            settle_rule_tables(parts, draft)
            ask_about_unused_sheets(parts, draft, findings)
    return Proposal(_recipe(recipe, parts, findings), findings)


def _is_only_looked_up(part: Part) -> bool:
    """Whether the part serves only for look-ups, with no stock or bill of materials to be read as well."""
    return part.kind == "details" and not (
        part.read_as(STOCK).has("stock") or part.read_as(BILL).has("component")
    )


def _findings(recipe: Recipe, options: ImportOptions, base: ShopProblem | None) -> Findings:
    """What an earlier proposal for these same files took them to show does not bind this one."""
    findings = Findings(options)
    findings.choices, findings.is_refresh = recipe.choices, base is not None
    earlier = (table for table in recipe.tables if base or table.is_confirmed or not table.kind)
    findings.as_before = tuple(choice for table in earlier for choice in table.shown)
    return findings


def _has_broken_steps(recipe: Recipe, tables: Tables) -> bool:
    """Applying the recipe reports them. Until they are mended, any other finding might be their effect."""
    try:
        for table in recipe.present(tables.sheets):
            if table.is_edited and table.kind != UNUSED:
                tables.frame(table.name)
    except StepError:
        return True
    return False


def _recipe(before: Recipe, parts: list[Part], findings: Findings) -> Recipe:
    """The tables of sheets that are not among today's stay."""
    shown = {choice.subject: choice for choice in (*findings.as_before, *findings.shown_by_file)}
    names, needs = {part.sheet.name for part in parts}, {table.name: table.needs for table in before.tables}
    tables = [
        replace(
            with_steps_confirmed(_table_recipe(part), findings),
            needs=needs.get(part.sheet.name, {}),
            shown=tuple(c for c in shown.values() if c.sheet == part.sheet.name),
        )
        for part in parts
    ]
    others = [
        t for t in before.tables if t.name not in names and (t.is_edited or t.is_confirmed or not t.kind)
    ]
    return replace(before, tables=(*tables, *others))


def _table_recipe(part: Part) -> TableRecipe:
    if part.known is not None and part.is_confirmed:
        return part.known
    kind = part.kind if part.kind in (*part.uses, *WORK_KINDS, "products", "details") else UNUSED
    assert kind is not None
    table = part.uses.get(kind, part.work)
    known = part.known or TableRecipe(Query(part.sheet.name, ()))
    steps = tuple(part.all_steps)
    row = getattr(steps[0], "header_row", 0)
    return replace(
        known.with_steps(steps),
        kind=kind,
        evidence=_evidence(part, kind),
        chosen_kind=table.findings.chosen("kind", part.sheet.name),
        reasons=(*known.reasons, *table.steps),
        columns=columns_of(table),
        also={other: columns_of(own) for other, own in part.uses.items() if other != kind},
        layout=part.layout,
        headers=tuple(labels_of(part.sheet.rows[row - 1]))
        if row and known.sheet in (None, part.sheet.name)
        else (),
    )


def _evidence(part: Part, kind: str) -> Evidence:
    if part.is_chosen:
        return SAID
    if any(
        q.topic in ("kind", "sheet") and q.sheet in (None, part.sheet.name)
        for q in part.work.findings.questions
    ):
        return because("weak", "columns_may_fit")
    if kind == UNUSED:
        return because("likely", "nothing_recognised")
    if part.named == kind:
        return because("known", "name_and_columns_fit")
    return because("likely", "columns_fit")


def _is_complete(recipe: Recipe, sheets: list[Sheet], findings: Findings) -> bool:
    """Whether the recipe says all that is needed about these sheets, so that nothing is to be proposed."""
    present = recipe.present({sheet.name for sheet in sheets})
    new = [findings.chosen("kind", sheet.name) for sheet in sheets if recipe.table(sheet.name) is None]
    lacks_work = any(table.kind in WORK_KINDS and table not in present for table in recipe.tables)
    return (
        all(table.is_confirmed for table in present)
        and any(table.kind in WORK_KINDS for table in present)
        and all(kind == UNUSED or (kind is None and not lacks_work) for kind in new)
    )
