"""In the window, the planner confirms each guess that the plan rests on, also one that a command acts on."""

from msgspec.structs import replace

from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import NO, NO_JOIN, UNUSED, YES
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.proposing.parts import Part
from core.io.importing.questions import Question
from core.io.importing.recipe import KINDS, WORK_KINDS, Recipe, TableRecipe
from core.io.importing.sources.sheet import sheet_place
from core.io.importing.steps import LookUp
from core.io.importing.tables.header_words import WEAKER
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import size_of
from core.io.importing.tables.vocabulary import MEANING_NAMES, TIME_MEANINGS
from core.language import tr

_MAIN = ("order", "product", "step", "machine", "quantity", "due", "setup", "status", *TIME_MEANINGS)
_OVERRUN, _MOST_ROWS = 1.25, 20_000  # A little more than was ordered may have been made.
_GRID_LIKE = ("grid", "routings", "orders", "changeovers", UNUSED)


def ask_about_guesses(parts: list[Part], findings: Findings) -> None:
    for part in (part for part in parts if part.kind in WORK_KINDS and not part.is_confirmed):
        table = part.work
        if table.is_grid and len(parts) > 1 and not part.is_chosen and not findings.is_open("sheet"):
            text = tr("It has a number for each row and column. What does it hold?")
            answers = {kind: tr(KINDS[kind]) for kind in _GRID_LIKE}
            name, is_named = part.sheet.name, part.named == "routings"
            findings.ask(Question("kind", part.sheet.place(), text, answers, name, has_guess=is_named))
        for column in (column for column in table.columns if _is_guessed(table, column)):
            assert column.meaning is not None
            text = tr("What does '{column}' hold?", column=column.label)
            meanings = (column.meaning, *(TIME_MEANINGS if column.meaning in TIME_MEANINGS else ()))
            answers = {own: tr(MEANING_NAMES[own]) for own in meanings} | {UNUSED: tr("Something else")}
            findings.ask(table.question("meaning", column, text, answers, has_guess=True))
        if not table.is_grid:
            _ask_about_quantities_made(table)


def _ask_about_quantities_made(table: Table) -> None:
    """Numbers that stay within the quantity, and reach it in some rows but not in others."""
    quantity = table.column("quantity")
    if quantity is None or table.has("quantity_done", "quantity_left"):
        return
    wholes = list(map(size_of, table.cells(quantity)[:_MOST_ROWS]))
    for column in (own for own in table.free_columns if not own.header.unit and Profile(table, own).numbers):
        shares = [
            size_of(cell) / whole for cell, whole in zip(table.cells(column), wholes, strict=False) if whole
        ]
        are_within = sum(share > _OVERRUN for share in shares) <= 0.05 * sum(map(bool, shares))
        is_named = Profile(table, column).hint("quantity") > 0 and any(shares)
        if are_within and min(shares, default=1) < 1 and (is_named or (0 in shares and 1 in shares)):
            text = tr(
                "The numbers under '{column}' stay within '{other_column}'. What are they?",
                column=column.label,
                other_column=quantity.label,
            )
            answers = {own: tr(MEANING_NAMES[own]) for own in ("quantity_done", "quantity_left")}
            table.findings.ask(
                table.question("meaning", column, text, answers | {UNUSED: tr("Something else")})
            )


def _is_guessed(table: Table, column: Column) -> bool:
    """Whether the column's meaning is a guess to be confirmed.

    It is not if another question settles it: one about its role, basis or grid, or the step that made it.
    """
    if column.meaning not in _MAIN or column.is_chosen or table.is_grid:
        return False
    asked = [*table.findings.questions, *(question for question, _ in table.findings.answered)]
    if ("basis", table.sheet.name, column.label) in (question.subject for question in asked):
        return False
    if column.evidence is not None and column.evidence.strength != "likely":
        return False
    if not column.is_borrowed and column.label not in table.as_written.labels:
        return False
    if column.meaning == column.header.meaning:
        return column.header.rank >= 2 * WEAKER and column.meaning != "status"  # Its values are asked about.
    return not (column.meaning == "due" and column.header.meaning in ("deadline", "due_time"))


def with_steps_confirmed(table: TableRecipe, findings: Findings) -> TableRecipe:
    """Ask one question about all the steps that are guessed for the table, and record a yes."""
    guesses = [own for step, own in table.reasons if own.is_guess and step in table.query.steps]
    if not guesses or table.is_confirmed or table.kind not in WORK_KINDS:
        return table
    identity = " ".join(dict.fromkeys(own.identity for own in guesses))
    strengths, reasons = {own.strength for own in guesses}, dict.fromkeys(own.reason for own in guesses)
    text = " ".join([*reasons, tr("Are the steps that are proposed for this right?")])
    answers = {YES: tr("Yes: keep these steps"), NO: tr("No: I will add my own steps")}
    if any(isinstance(step, LookUp) and own.strength in ("weak", "risky") for step, own in table.reasons):
        answers[NO_JOIN] = tr("No: those columns only look alike")
    place, is_strong = sheet_place(table.name), strengths == {"likely"}
    question = Question("steps", place, text, answers, table.name, identity, is_strong)
    if "risky" in strengths or findings.has_planner:
        findings.settle(question, findings.chosen("steps", table.name))
    if findings.chosen("steps", table.name, identity) != YES:
        return table
    pairs = ((step, replace(own, strength="said") if own in guesses else own) for step, own in table.reasons)
    return replace(table, reasons=tuple(pairs))


def without_denied_steps(recipe: Recipe) -> Recipe:
    """A table that the planner has edited keeps its guessed steps, until the planner says no to them."""
    for table in (table for table in recipe.tables if table.is_edited):
        first, *others = table.query.steps
        denied = {
            c.column or ""
            for c in recipe.choices
            if c.subject[:2] == ("steps", table.name) and c.value != YES
        }
        own = (step for step in others if not any(table.evidence_for(step).identity in key for key in denied))
        recipe = recipe.with_table(table.with_steps((first, *own)))
    return recipe
