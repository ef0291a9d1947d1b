"""Which columns of a routing are about an operation and which about its order, as their values show."""

import re

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.io.importing.applying.records import varies
from core.io.importing.applying.work.operation_rules import named_keys, operation_keys
from core.io.importing.applying.work.priorities import DIRECTION_IN_HEADER, are_priority_words
from core.io.importing.options import NONE, UNUSED, Choice
from core.io.importing.proposing.columns.guessing import likely_columns
from core.io.importing.proposing.columns.values import Profile
from core.io.importing.tables.table import Column, Table, count_rows, filled_keys
from core.io.importing.words import phrase_keys, word_key, words_of
from core.language import tr

_LINE_WORDS = phrase_keys("other columns", "lines")
_VAGUE_STEMS = phrase_keys("other columns", "any_machine")
_LOOSE = 2  # The rank of headers such as "Priority level".


def name_operation_columns(table: Table, key: list[Column], order_keys: set[str], has_ovens: bool) -> None:
    """`key` holds the columns that name a row's order or product."""
    names = zip(*(filled_keys(table, column) for column in key), strict=True) if key else zip(table.rows)
    known: dict[object, object] = {}
    owners = [known.setdefault(name, name) for name in names]
    step = table.column("step")
    if (load := table.column("load")) and not load.is_chosen and not has_ovens:
        load.meaning = None  # It is some other load.
    family = table.column("family")
    if family and step and not table.has("step_family") and varies(table, family, owners):
        family.meaning = "step_family"
    name = table.column("name")
    if name and name.header.rank and not name.is_chosen and not varies(table, name, owners):
        name.meaning = None
    if step:
        for column in table.columns:
            is_free = column.meaning is None and not column.is_chosen and column.header.meaning == "step"
            if is_free and not table.has("name") and Profile(table, column).are_texts:
                column.meaning = "name"
    if (lot := table.column("lot_size")) and not lot.is_chosen and varies(table, lot, owners):
        lot.meaning = None
        table.findings.note(
            tr("'{column}' differs between operations, so it is not used as the lot size.", column=lot.label)
        )
    if (following := table.column("next")) and (not step or table.has("after")):
        following.meaning = None
    if step and (after := table.column("after")) and not after.is_chosen:
        named = named_keys(table, after)
        if (
            named
            and named.isdisjoint(operation_keys(table, step) | order_keys)
            and varies(table, after, owners)
        ):
            after.meaning = None


def check_steps(table: Table) -> None:
    """A "Step" may hold a kind of work. Its operations would then become choices of one another."""
    step, owner = table.column("step"), table.owner
    if step is None and owner:
        for column in table.columns:
            is_from_a_profile = column.is_chosen and not table.chosen("meaning", column)
            may_number = column.meaning == "stage" or (is_from_a_profile and column.header.meaning == "step")
            if may_number and owner and not table.has("step"):  # A system lists no choices of machine.
                column.meaning = (
                    "step" if count_rows(table, [owner, column]) == len(table.rows) else column.meaning
                )
                table.findings.shown_by_file.append(Choice("columns", "stages", table.sheet.name))
    if step is None or owner is None or step.label not in table.as_written.labels:
        return
    are_words = Profile(table, step).are_texts and not any(
        re.search("[0-9]", key) for key in table.keys(step)
    )
    count = count_rows(table, [owner, step])
    if not are_words or count == len(table.rows):
        return
    numbers = [own.column for own in likely_columns(table, "step") if not step.is_chosen]
    numbers = [column for column in numbers if count_rows(table, [owner, step, column]) > count]
    if numbers and not table.findings.chosen("no_column", table.sheet.name, "step"):
        text = tr(
            "'{column}' is the same for several rows of an order. Which column numbers the operations?",
            column=step.label,
        )
        question = table.role_question("step", text, numbers)
        question.answers[NONE] = tr(
            "None: rows with one '{column}' are choices of machine", column=step.label
        )
        table.findings.ask(question)
    elif len(table.keys(step)) == 1 and table.has("order") and not step.is_chosen:
        step.meaning = None
    elif _are_separate_operations(table, owner, step):
        step.meaning = None if table.has("name") else "name"
        table.findings.shown_by_file.append(Choice("columns", "stages", table.sheet.name))


def _are_separate_operations(table: Table, owner: Column, step: Column) -> bool:
    """Rows with one operation's name. Those that a look-up made are its choices of machine."""
    key = [owner, step, *(column for column in table.columns if column.meaning in ("order_line", "product"))]
    machine = table.column("machine")
    if (machine and machine.is_borrowed) or count_rows(table, key) == len(table.rows):
        return False
    text = tr("Several rows of one routing have the same '{column}'. What are they?", column=step.label)
    answers = {
        "step": tr("Choices: any one of the machines does it"),
        "name": tr("Separate operations, in this order"),
    }
    return table.findings.offer(table.question("repeated_steps", step, text, answers), "step") == "name"


def propose_alternatives(table: Table, by_product: bool) -> None:
    """With no step column, take rows for Filler 1 and Filler 2 as choices if there is no planner to ask."""
    machine, owner = table.column("machine"), table.owner
    if machine is None or owner is None or table.has("step"):
        return
    several = [names for names in table.grouped([owner], machine) if len(names) > 1]
    are_lines = word_key(machine.header.name) in _LINE_WORDS and table.has("rate", "per_piece")
    are_alike = bool(several) and all(_are_alike(names, table.has("rate")) for names in several)
    if machine.header.meaning == "step":  # The processes stand for machines.
        table.findings.shown_by_file.append(Choice("columns", "stages", table.sheet.name))
    elif by_product and (are_lines or are_alike) and not table.findings.has_planner:
        table.findings.shown_by_file.append(Choice("columns", "alternatives", table.sheet.name))


def pass_over_loose_priority(table: Table) -> None:
    """A loosely named column is not worth a question, unless the goal counts the weights."""
    column, findings = table.column("priority"), table.findings
    if column is None or column.is_chosen or column.header.rank < _LOOSE or are_priority_words(table, column):
        return
    is_wanted = findings.decided("priority", table.sheet.name) or "weighted" in (
        findings.options.objective or ""
    )
    if not is_wanted and not DIRECTION_IN_HEADER.search(column.label):
        column.meaning, text = (
            None,
            tr("'{column}' may say how important each order is.", column=column.label),
        )
        answers = {UNUSED: tr("Treat all orders alike"), "priority": tr("Use it as the priority")}
        findings.answered.append((table.question("meaning", column, text, answers), UNUSED))


def _are_alike(machines: list[Cell], has_rates: bool) -> bool:
    shared = set.intersection(
        *({word for word in words_of(text_of(name)) if word.isalpha()} for name in machines)
    )
    return bool(shared) if has_rates else any(word_key(word) not in _VAGUE_STEMS for word in shared)
