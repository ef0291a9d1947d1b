"""From loaded files to a shop: edit the recipe, propose what it leaves open, and apply it."""

import re

from msgspec.structs import replace

from core.cells.values.words import time_unit
from core.io.importing.applying.apply import Reading, apply
from core.io.importing.applying.hours import ask_about_hours
from core.io.importing.applying.recording import confirmed
from core.io.importing.errors_and_notes import Findings
from core.io.importing.fitting import fitted
from core.io.importing.job_shop_text import is_job_shop_text, read_job_shop_text
from core.io.importing.matching import for_today
from core.io.importing.options import NONE, UNUSED, ImportOptions, choices_of
from core.io.importing.proposing.propose import propose
from core.io.importing.questions import Question
from core.io.importing.recipe import FILTER, KINDS, TICKS, WORK_KINDS, Recipe
from core.io.importing.recipe_file import read_recipe
from core.io.importing.refreshing.marks import with_orders
from core.io.importing.remembered import recall, recall_encoding
from core.io.importing.sources.files import Files
from core.io.importing.sources.sheet import Sheet, sheet_place
from core.io.importing.tables.times import CLOCK_NAMES
from core.io.importing.tables.two_tables import split_tables
from core.io.importing.tables.vocabulary import MEANINGS
from core.io.monitor import Monitor, part_of, unmonitored
from core.language import first_few, tr
from core.model import InputError, ShopProblem, find_issues
from core.model.issues import suggest
from core.model.time import SECONDS_PER

_MOST_ABSENT = 30
# The columns that a question about a whole table is really about.
_RESTS_ON = {
    "basis": ("duration",),
    "columns": ("order", "step", "machine"),
    "repeats": ("order", "machine", "quantity", "due"),
}
_MAY_BE_IDLE = ("rate", "renamed", "outside")  # Today's list may have no use for them.


def interpret(
    files: Files,
    options: ImportOptions,
    monitor: Monitor = unmonitored,
    base: ShopProblem | None = None,
    recipe: Recipe | None = None,
) -> Reading:
    """Never raises for what is in the file. With `base`, the file may hold just that project's orders."""
    findings, recipe = Findings(options), recipe or Recipe()
    findings.is_refresh = base is not None
    reading = Reading(findings, recipe)
    try:
        if options.recipe is not None:
            given = read_recipe(options.recipe)
            recipe = replace(recipe, tables=given.tables, choices=given.choices)
        if (problem := _job_shop(files, findings)) is None:
            reading, problem = _shop(files, findings, monitor, base, recipe)
    except InputError as error:
        findings.issues += error.issues
        return reading
    if findings.is_open("role", "steps"):  # The faults of rows may be only a wrong guess's.
        findings.issues = [issue for issue in findings.issues if issue not in findings.row_faults]
    _put_off_questions_about_guesses(reading)
    if problem is not None and base is None and not findings.issues and not findings.questions:
        findings.issues += find_issues(problem)
        if reading.draft is not None and not findings.issues:
            ask_about_hours(problem, reading.draft)
    reading.problem = None if findings.issues or findings.questions else problem
    return reading


def saved_recipe(reading: Reading, problem: ShopProblem) -> Recipe:
    """The recipe to keep in the project. What it says about sheets that are absent today stays."""
    recipe = confirmed(reading).with_table(*reading.set_aside)
    today = {part.name for part in reading.parts}
    absent = [t for t in recipe.tables if t.name not in today and t.kind in WORK_KINDS and not t.is_edited]
    for table in absent[_MOST_ABSENT:]:  # A list whose headers are weeks is a new one each time.
        recipe = recipe.without_table(table.name)
    return with_orders(recipe, problem, reading.findings.skipped_why)


def _shop(
    files: Files, findings: Findings, monitor: Monitor, base: ShopProblem | None, recipe: Recipe
) -> tuple[Reading, ShopProblem | None]:
    options, flags = findings.options, choices_of(findings.options)
    encoding = recall_encoding(files) if options.use_remembered and not options.encoding else ()
    recipe = replace(recipe, choices=(*encoding, *(c for c in recipe.choices if c not in encoding)))
    findings.choices = recipe.with_choice(*flags).choices
    sheets = split_tables(files.sheets(findings, part_of(monitor, 0, 0.2)))
    known = recipe = for_today(recipe, sheets)
    if options.use_remembered:
        recipe = _with_remembered(recipe, sheets, findings)
    recipe = recipe.with_choice(*flags)
    findings.choices = recipe.choices
    recipe = fitted(recipe, sheets, findings)
    proposal = propose(sheets, recipe, options, base, part_of(monitor, 0.2, 0.5))
    recipe = proposal.recipe
    _take_over(proposal.findings, findings)
    reading = apply(sheets, recipe, findings, part_of(monitor, 0.5, 0.95), base, files.project_name)
    at_hand = {part.name for part in reading.parts}
    reading.set_aside = [
        table for table in known.present(at_hand) if table.is_confirmed and not table.tables_used <= at_hand
    ]
    if findings.questions or findings.issues:
        for table in reading.set_aside:
            missing = first_few([f"'{name}'" for name in sorted(table.tables_used - at_hand)])
            message = tr(
                "The recipe looks its values up in {sheets}, which is not among these files.", sheets=missing
            )
            findings.error(sheet_place(table.name), message, tr("Add that file."))
    if reading.problem is not None and reading.draft is not None:
        _check_choices(findings, reading.draft.has_key)
    return reading, reading.problem


def _put_off_questions_about_guesses(reading: Reading) -> None:
    """How a column is read is not asked while it is open whether that column is used at all."""
    findings = reading.findings
    roles = [(question.sheet, question.column) for question in findings.questions if question.topic == "role"]
    guessed = {
        (table.name, label)
        for table in reading.recipe.tables
        for label, use in table.columns.items()
        if use.evidence and use.evidence.strength == "weak"
    }

    def must_wait(question: Question) -> bool:
        if question.topic == "two_dates" or (question.sheet, question.column) in guessed:
            return question.topic != "role"
        needed = _RESTS_ON.get(question.topic, ()) if findings.has_planner else ()
        return any((question.sheet, role) in roles for role in needed)

    if roles:
        findings.questions = [question for question in findings.questions if not must_wait(question)]


def _with_remembered(recipe: Recipe, sheets: list[Sheet], findings: Findings) -> Recipe:
    """The recipe with remembered corrections for sheets that it does not know. Its own answers win."""
    unknown = [sheet for sheet in sheets if not (table := recipe.table(sheet.name)) or not table.kind]
    recalled = recall(unknown, {choice.topic for choice in findings.choices if choice.is_fallback})
    if recalled.tables or recalled.choices:
        findings.note(tr("The corrections remembered for these headers were used."))
    choices = recalled.with_choice(*recipe.choices).choices
    new = [table for table in recalled.tables if recipe.table(table.name) is None]
    return replace(recipe.with_table(*new), choices=choices)


def _take_over(proposed: Findings, findings: Findings) -> None:
    """Faulty cells are not among them: applying the recipe finds those."""
    for question in proposed.questions:
        findings.ask(question)
    for note in proposed.notes:
        findings.note(note)
    findings.answered += proposed.answered
    findings.heeded |= proposed.heeded
    findings.issues += [issue for issue in proposed.issues if issue not in proposed.row_faults]


def _job_shop(files: Files, findings: Findings) -> ShopProblem | None:
    source = files.sources[0]
    if not source.is_text or len(files.sources) > 1:
        return None
    options, is_flexible = findings.options, source.path.suffix.lower() == ".fjs"
    text = source.text(Findings(options))
    if source.path.suffix.lower() in (".csv", ".tsv"):
        if not re.fullmatch(
            r"[0-9]+[;,\s][0-9]+[;,\t ]*[\r\n][0-9;,\s]+", text
        ):  # Numbers alone, two on top.
            return None
        text = re.sub("[;,]", " ", text)
    if not is_flexible and not is_job_shop_text(text):
        return None
    problem = read_job_shop_text(text, source.path.stem, is_flexible, options.unit or "min")
    objective = ({options.objective: 1.0},) if options.objective else problem.objective
    return replace(problem, start=options.start, objective=objective)


def _check_choices(findings: Findings, has_key: bool) -> None:
    """A mistyped flag must not pass unnoticed."""
    keys = [choice for choice in findings.options.choices if choice.topic == "key" and choice.value != NONE]
    if keys and not has_key:
        remedy = "Give headers parted by +, as in Order+Line."
        findings.error(keys[-1].value, "No list of orders has these columns.", remedy)
    allowed = {"kind": [*KINDS], "meaning": [*MEANINGS, UNUSED], "unit": [*SECONDS_PER, *CLOCK_NAMES]}
    heeded = {choice.subject for choice in findings.heeded}
    for choice in findings.options.choices:
        flag = f"{choice.column or choice.sheet}={choice.value}"
        values = allowed.get(choice.topic, [choice.value])
        is_from_flag = choice.topic in ("kind", "header_row") or (
            choice.column and choice.sheet is None and choice.topic not in _MAY_BE_IDLE
        )
        if choice.topic == "no_column":
            if choice.column not in (*MEANINGS, FILTER, TICKS):
                findings.error(
                    "--no-column", f"'{choice.column}' is unknown.", suggest(choice.column or "", MEANINGS)
                )
        elif choice.value not in values and not (choice.topic == "unit" and time_unit(choice.value)):
            findings.error(flag, f"'{choice.value}' is unknown.", suggest(choice.value, values))
        elif is_from_flag and choice.subject not in heeded:
            noun = "column that this applies to" if choice.column else "such sheet"
            findings.error(flag, f"There is no {noun}.", "Check the spelling.")
