"""In the window, the planner confirms each guess that the plan rests on, also one that a command acts on."""

from msgspec.structs import replace

from core.cells.values.words import name_key
from core.io.importing.errors_and_notes import Findings
from core.io.importing.options import NO, UNUSED, YES
from core.io.importing.proposing.joins import join_question
from core.io.importing.proposing.parts import Part
from core.io.importing.questions import Question
from core.io.importing.recipe import KINDS, WORK_KINDS, Evidence, Recipe, TableRecipe
from core.io.importing.steps import LookUp, Step
from core.io.importing.tables.header_words import WEAKER
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import MEANING_NAMES, TIME_MEANINGS

_MAIN = ("order", "product", "step", "machine", "quantity", "due", "setup", "status", *TIME_MEANINGS)
_GRID_LIKE = ("grid", "routings", "orders", "changeovers", UNUSED)


def ask_about_guesses(parts: list[Part], findings: Findings) -> None:
    for part in (part for part in parts if part.kind in WORK_KINDS and not part.is_confirmed):
        table = part.work
        if table.is_grid and len(parts) > 1 and not part.is_chosen and not findings.is_open("sheet"):
            text = "It has a number for each row and column. What does it hold?"
            answers = {kind: KINDS[kind] for kind in _GRID_LIKE}
            name, is_named = part.sheet.name, part.named == "routings"
            findings.ask(Question("kind", part.sheet.place(), text, answers, name, has_guess=is_named))
        for column in (column for column in table.columns if _is_guessed(table, column)):
            assert column.meaning is not None
            text = f"What does '{column.label}' hold?"
            meanings = (column.meaning, *(TIME_MEANINGS if column.meaning in TIME_MEANINGS else ()))
            answers = {own: MEANING_NAMES[own] for own in meanings} | {UNUSED: "Something else"}
            findings.ask(table.question("meaning", column, text, answers, has_guess=True))


def _is_guessed(table: Table, column: Column) -> bool:
    """Not if another question settles it: one about its role, its grid, or the step that made it."""
    if column.meaning not in _MAIN or column.is_chosen or table.is_grid:
        return False
    if column.evidence is not None and column.evidence.strength != "likely":
        return False
    if not column.is_borrowed and column.label not in table.as_written.labels:
        return False
    if column.meaning == column.header.meaning:
        return column.header.rank >= 2 * WEAKER and column.meaning != "status"  # Its values are asked about.
    return not (column.meaning == "due" and column.header.meaning in ("deadline", "due_time"))


def with_steps_confirmed(table: TableRecipe, findings: Findings) -> TableRecipe:
    """One question for all the likely steps of a table. A weak one has a question of its own."""
    likely = [own for step, own in table.reasons if own.strength == "likely" and step in table.query.steps]
    if not likely or table.is_confirmed or table.kind not in WORK_KINDS or not findings.has_planner:
        return table
    reasons = " ".join(dict.fromkeys(evidence.reason for evidence in likely))
    text = f"{reasons} Are the steps that are proposed for this right?"
    answers = {YES: "Yes: keep these steps", NO: "No: I will add my own steps"}
    findings.settle(Question("steps", f"Sheet '{table.name}'", text, answers, table.name, reasons, True))
    if findings.chosen("steps", table.name, reasons) != YES:
        return table
    pairs = ((step, Evidence("said", own.reason) if own in likely else own) for step, own in table.reasons)
    return replace(table, reasons=tuple(pairs))


def without_denied_steps(recipe: Recipe) -> Recipe:
    """A table that the planner has edited keeps its proposed steps, until the planner says no to them."""
    denied = [choice for choice in recipe.choices if choice.value == NO]
    keys = {name_key(choice.column or "") for choice in denied if choice.topic == "join"}
    for table in (table for table in recipe.tables if table.is_edited):
        reasons = " ".join(c.column or "" for c in denied if (c.topic, c.sheet) == ("steps", table.name))
        gone: list[Step] = [
            step for step in weak_joins(table) if any(name_key(key) in keys for key, _ in step.keys)
        ]
        gone += [step for step, evidence in table.reasons if evidence.reason in reasons]
        first, *others = table.query.steps
        recipe = recipe.with_table(table.with_steps((first, *(step for step in others if step not in gone))))
    return recipe


def weak_joins(table: TableRecipe) -> list[LookUp]:
    return [
        step for step, evidence in table.reasons if isinstance(step, LookUp) and evidence.strength == "weak"
    ]


def ask_about_kept_joins(parts: list[Part]) -> None:
    """Adding a step keeps those before it, but does not answer the questions about them."""
    for part in (part for part in parts if not part.is_confirmed):
        for step in weak_joins(part.known) if part.known else ():
            for column in (column for column in part.work.columns if column.label == step.keys[0][0]):
                part.work.findings.offer(join_question(part.work, step.table, column), YES)
