"""A sheet and what is made of it, and the choice among several of one kind."""

from dataclasses import dataclass, field

from core.cells.values.words import word_key, words_of
from core.io.importing.applying.working_time.holidays import is_holiday_label
from core.io.importing.errors_and_notes import Findings
from core.io.importing.evidence import SAID
from core.io.importing.options import ALL, UNUSED
from core.io.importing.profiles import recognise
from core.io.importing.proposing.erp import from_profile, name_by_profile
from core.io.importing.questions import Question
from core.io.importing.recipe import KINDS, Recipe, TableRecipe
from core.io.importing.sources.sheet import Sheet, is_plain_name
from core.io.importing.steps import Formula, FromCards, FromSheets, LookUp, Step, StepError, Tables
from core.io.importing.tables.from_steps import start_of, table_of
from core.io.importing.tables.header_row import find_table
from core.io.importing.tables.headers import read_header
from core.io.importing.tables.table import Table
from core.io.importing.tables.vocabulary import CHANGEOVERS, WORK, Vocabulary
from core.io.importing.words import meanings_in, phrase_keys
from core.language import listed, marked, tr

_NAME_KEYS = {kind: phrase_keys("sheets", kind) for kind in meanings_in("sheets")}


_EACH_HOLD = {
    "orders": marked("{sheets} each hold orders."),
    "routings": marked("{sheets} each hold routings."),
    "grid": marked("{sheets} each hold a grid of times."),
}


@dataclass(eq=False)
class Part:
    """A sheet, and what is made of it."""

    sheet: Sheet
    work: Table  # The sheet, read as orders or routings.
    named: str | None  # What its name suggests.
    kind: str | None = None  # None while that is open.
    is_chosen: bool = False
    is_from_and_to: bool = False
    is_joined: bool = False  # Whether another sheet has borrowed its columns.
    uses: dict[str, Table] = field(default_factory=dict)  # By kind, where that is not read from `work`.
    layout: str = ""
    known: TableRecipe | None = None  # If the planner has made or confirmed its steps.

    def __post_init__(self) -> None:
        self.as_found = self.work  # `work` may become a list or a grid that is made from it.

    @property
    def is_confirmed(self) -> bool:
        return self.known is not None and self.known.is_confirmed

    @property
    def all_steps(self) -> list[Step]:
        table = next(iter(self.uses.values()), self.work)
        first = self.known.query.steps if self.known else (start_of(table.as_written),)
        return [*first, *(step for step, _ in table.steps)]

    def read_as(self, vocabulary: Vocabulary) -> Table:
        """Under another kind's headers. Once a header row is relied on, it stays."""
        like = next(iter(self.uses.values()), self.work)
        if not (self.uses or self.is_joined or like.is_fixed or self.kind == "products"):
            return find_table(self.sheet, like.findings, vocabulary)
        table = Table(like.sheet, like.findings, vocabulary, like.header_row, like.labels)
        table.steps, table.titles = like.steps, list(like.titles)
        table.as_written = table if like.as_written is like else like.as_written
        return table

    @property
    def is_current(self) -> bool:
        return not self.sheet.is_hidden and self.named != "old"

    @property
    def may_hold_work(self) -> bool:
        """Whether it is still free to be joined to the orders or routings."""
        is_free = self.kind is None or (self.is_chosen and self.kind in ("details", "machines", "products"))
        is_named_so = (
            self.named in (None, "routings", "orders", "machines", "products") and not self.is_from_and_to
        )
        return is_free and (self.is_chosen or is_named_so) and bool(self.work.rows) and not self.is_joined

    @property
    def has_plain_name(self) -> bool:
        return is_plain_name(self.sheet.name)

    def kind_question(self, kind: str, text: str, is_likely: bool = False) -> Question:
        answers = {UNUSED: tr("Leave it out"), kind: tr("Read it as '{kind}'", kind=tr(KINDS[kind]))}
        answers = dict(reversed(answers.items())) if is_likely else answers
        return Question("kind", self.sheet.place(), text, answers, self.sheet.name, has_guess=is_likely)


def parts_of(tables: Tables, recipe: Recipe, findings: Findings) -> list[Part]:
    """A part for each sheet and each of the planner's own tables, except those whose steps fail."""
    fixed = {
        table.name: table for table in recipe.present(tables.sheets) if table.is_edited or table.is_confirmed
    }
    parts = []
    for name in dict.fromkeys([*tables.sheets, *fixed]):
        try:
            work = (
                fixed_table(fixed[name], tables, findings)
                if name in fixed
                else _found_table(tables.sheets[name], findings)
            )
        except StepError:
            continue
        if recipe.refuses_steps(name):
            work.is_fixed, work.takes_steps = True, False
        named = None if len({*tables.sheets, *fixed}) == 1 else _named_kind(name)
        part = Part(tables.sheets.get(name, work.sheet), work, named, known=fixed.get(name))
        headers = {read_header(column.label, CHANGEOVERS).meaning for column in work.columns}
        part.is_from_and_to = headers >= {"from", "to"} and not work.has("order")
        kind = fixed[name].kind if part.is_confirmed else findings.chosen("kind", name)
        kind = fixed[name].kind if kind and name in fixed and kind == fixed[name].chosen_kind else kind
        if kind in KINDS:
            part.kind, part.is_chosen = kind, True
        parts.append(part)
    return _without_consumed(parts, recipe)


def _without_consumed(parts: list[Part], recipe: Recipe) -> list[Part]:
    """A table that the planner's steps read is not read a second time as work of its own."""
    for user in [part for part in parts if part.known and part.kind != UNUSED]:
        assert user.known is not None
        for part in parts:
            was = recipe.table(part.sheet.name)
            is_looked_up = any(
                isinstance(step, LookUp) and step.table == part.sheet.name for step in user.known.query.steps
            )
            if part.sheet.name in user.known.tables_used:
                part.is_joined = not (is_looked_up and "orders" in (part.kind, was and was.kind))
        parts = without_sheets_in(user, parts)
    return parts


def without_sheets_in(user: Part, parts: list[Part]) -> list[Part]:
    """A first step may read all the sheets that look alike."""
    if (
        user.known is None
        or user.work.frame is None
        or not isinstance(user.known.query.steps[0], FromSheets | FromCards)
    ):
        return parts
    read = [sheet for sheet in user.work.frame.sheets if sheet.name not in user.known.tables_used]
    return [part for part in parts if part is user or part.known or part.sheet not in read]


def _found_table(sheet: Sheet, findings: Findings) -> Table:
    may_be_work = findings.chosen("kind", sheet.name) in (None, "orders", "routings", "details")
    return (from_profile(sheet, findings) if may_be_work else None) or find_table(sheet, findings, WORK)


def fixed_table(known: TableRecipe, tables: Tables, findings: Findings) -> Table:
    table = table_of(known.query, tables, findings, WORK)
    table.is_fixed, table.takes_steps = True, known.takes_steps and not known.is_confirmed
    formulas = [step for step in known.query.steps if isinstance(step, Formula)]
    table.calculated = {step.into for step in formulas if known.evidence_for(step) == SAID}
    seed_columns(table, known)
    if not known.is_confirmed and known.sheet and (erp := recognise(tables.sheets[known.sheet])):
        name_by_profile(table, erp)
    return table


def seed_columns(table: Table, known: TableRecipe) -> None:
    """What was found out about the columns that proposed steps made cannot be read from their headers."""
    written = {column.label for column in table.as_written.columns}
    is_list = known.kind in ("routings", "orders", "details") or (
        known.is_confirmed and known.kind in ("grid", "products")
    )
    if not is_list:
        return
    for column in table.columns:
        use = known.columns.get(column.label)
        is_found = (
            use is not None and use.evidence is not None and use.evidence.strength in ("known", "likely")
        )
        if use is None or not (
            known.is_confirmed
            or use.is_borrowed
            or (is_found and (known.reasons or column.label not in written))
        ):
            continue
        column.header, column.is_borrowed = (
            column.header._replace(unit=use.unit, pieces=use.pieces),
            use.is_borrowed,
        )
        if not column.is_chosen and (known.is_confirmed or is_found or not use.evidence):
            column.meaning, column.evidence, column.is_chosen = use.meaning, use.evidence, known.is_confirmed


def _named_kind(name: str) -> str | None:
    words = words_of(name)
    keys = {word_key(" ".join(words[at : at + count])) for at in range(len(words)) for count in (1, 2)}
    if not name.isascii():  # Chinese, Japanese and Korean do not part their words.
        keys |= {key for known in _NAME_KEYS.values() for key in known if not key.isascii() and key in name}
    kind = next((kind for kind, known in _NAME_KEYS.items() if keys & known), None)
    return "holidays" if is_holiday_label(name) and kind not in ("shifts", "old") else kind


def keys_under(table: Table, meanings: tuple[str, ...]) -> set[str]:
    return {key for column in table.columns if column.meaning in meanings for key in table.keys(column)}


def pick(findings: Findings, parts: list[Part], kind: str, candidates: list[Part]) -> None:
    """Two lists of one kind may be two weeks or two halls. Only the planner knows whether both are meant."""
    _pick(findings, parts, kind, candidates)
    taken = [set(part.as_found.labels) for part in parts if part.kind == kind]
    for part in (part for part in candidates if part.kind is None and part.named in (None, kind, "old")):
        if set(part.as_found.labels) in taken:  # Another week's or hall's list is no list of another kind.
            part.kind = UNUSED


def _pick(findings: Findings, parts: list[Part], kind: str, candidates: list[Part]) -> None:
    for by_order in (True, False) if kind == "routings" else (None,):
        rivals = [p for p in candidates if by_order in (None, p.work.has("order"))]
        settled = [p for p in parts if p.kind == kind and by_order in (None, p.work.has("order"))]
        current = [part for part in rivals if part.is_current]
        if not rivals or settled or (not current and any(p.kind == kind for p in parts)):
            continue
        rivals = current or rivals
        names = [
            keys_under(part.work, ("order",) if part.work.has("order") else ("product",)) for part in rivals
        ]
        are_apart = len(set().union(*names)) == sum(map(len, names))
        if by_order is False and are_apart and any(part.work.has("order") for part in parts):
            for part in rivals:  # A sheet for each product.
                part.kind = kind
            continue
        rivals = [p for p in rivals if p.named == ("routings" if kind == "grid" else kind)] or rivals
        for part in rivals if len(rivals) == 1 or _are_all_meant(findings, kind, rivals) else rivals[:1]:
            part.kind = kind


def _are_all_meant(findings: Findings, kind: str, rivals: list[Part]) -> bool:
    sheets = listed(f"'{part.sheet.name}'" for part in rivals[:5])
    answers = {part.sheet.name: tr("Only '{sheet}'", sheet=part.sheet.name) for part in rivals} | {
        ALL: tr("All of them")
    }
    text = tr(_EACH_HOLD[kind], sheets=sheets)
    return findings.settle(Question("sheet", tr("The sheets"), text, answers, column=kind)) == ALL
