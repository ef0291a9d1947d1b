"""From a recognised export to table steps and meanings, written with the headers of this file."""

import re
from dataclasses import dataclass, field
from typing import Any

import msgspec

from core.cells.values.ids import is_nothing
from core.io.importing.evidence import Evidence, because
from core.io.importing.kept import kept
from core.io.importing.options import UNUSED
from core.io.importing.profiles.headers import Export, applies, find_export, unit_in
from core.io.importing.profiles.profile import Doubt, Field, Rule
from core.io.importing.questions import Question
from core.io.importing.sources.sheet import Sheet
from core.io.importing.steps import Formula, Step, column_reference
from core.io.importing.steps.quantities import key_of
from core.io.importing.steps.starts import distinct_headers
from core.language import tr

_PROGRESS = "Progress"
_PLACEHOLDER = re.compile(r"\{(\w+)(:cell)?}")
_LENGTHS = {"s": "SECONDS", "min": "MINUTES", "h": "HOURS", "d": "DAYS"}
_REPORTED_AS = {"order": "order", "step": "step", "machine": "machine", "status": "status"} | {
    "quantity_done": "made", "quantity_left": "remaining", "order_line": "order_line",
}  # fmt: skip
# An order's status holds for its operations only if it is one of these, the first of which wins.
_OVERRULING = ("done", "cancelled", "stopped")


@dataclass
class ErpReading:
    """A duration is for the whole order. Columns that the profile does not know have no meaning here."""

    system: str
    header_row: int  # From 0.
    evidence: Evidence
    steps: list[Step] = field(default_factory=list)
    meanings: dict[str, str] = field(default_factory=dict)  # By header, in a list of orders or operations.
    reports: dict[str, str] = field(default_factory=dict)  # The same, in a list of progress.
    units: dict[str, str] = field(default_factory=dict)
    unsure: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


@kept()
def recognise(sheet: Sheet) -> ErpReading | None:
    export = find_export(sheet)
    return None if export is None else _Reader(sheet, export).read()


class _Reader:
    def __init__(self, sheet: Sheet, export: Export) -> None:
        self._sheet, self._export, self._profile = sheet, export, export.profile
        self._labels = distinct_headers(dict(enumerate(export.labels)))
        self._headers = {name: self._labels[at] for name, at in export.columns.items()}
        self._fields = {name: own for name, own in export.profile.fields.items() if name in export.columns}
        system, signs = export.profile.name, ", ".join(f"'{label}'" for label in export.signs)
        self._reading = ErpReading(
            system, export.header_row, because("known", "erp", system=system, headers=signs)
        )

    def read(self) -> ErpReading:
        reading = self._reading
        for at in (*self._export.columns.values(), *self._export.repeats):
            self._mean(self._labels[at], UNUSED)
        for rule in self._profile.rules:
            self._follow(rule)
        self._read_statuses()
        for name, own in self._fields.items():
            self._follow(
                Rule(formula=(f"{{{name}}}",), into=f"{self._headers[name]} with its unit", means=own.means)
            )
            if own.reports:
                reading.reports[self._headers[name]] = own.reports
        for doubt in self._profile.doubts:
            self._raise(doubt)
        return reading

    def _follow(self, rule: Rule) -> None:
        """The first rule that gives a meaning has it."""
        if not applies(rule, self._headers) or rule.means in self._reading.meanings.values():
            return
        if rule.step and self._has_fields(str(rule.step)):
            named = {key: self._named(value) for key, value in rule.step.items()}
            self._reading.steps.append(msgspec.convert(named, Step))
            self._headers |= {named["into"]: named["into"]} if "into" in named else {}
        elif rule.formula and rule.means and self._has_fields(rule.formula[0]):
            formula = "".join(part for part in rule.formula if self._has_fields(part))
            alone = _PLACEHOLDER.fullmatch(formula)
            if alone and not self._unit_column(alone[1]):
                self._mean(self._headers[alone[1]], rule.means, self._unit(alone[1]))
            else:
                self._calculate(rule.into, _PLACEHOLDER.sub(self._operand, formula), rule.means)

    def _mean(self, header: str, meaning: str, unit: str | None = None) -> None:
        self._reading.meanings[header] = meaning
        self._reading.reports[header] = _REPORTED_AS.get(meaning, UNUSED)
        self._reading.units |= {header: unit} if unit else {}
        if meaning == "order":  # Later rules name it, whichever field it came from.
            self._headers["order"] = header

    def _calculate(self, into: str, formula: str, meaning: str) -> None:
        if key_of(into) in map(key_of, self._labels):
            into = f"{into} ({self._profile.name})"
        self._reading.steps.append(Formula(into, formula))
        self._mean(into, meaning)

    def _has_fields(self, template: str) -> bool:
        return all(name in self._headers for name, _ in _PLACEHOLDER.findall(template))

    def _named(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._named(each) for each in value]
        return (
            _PLACEHOLDER.sub(lambda found: self._headers[found[1]], value)
            if isinstance(value, str)
            else value
        )

    def _operand(self, placeholder: re.Match[str]) -> str:
        """A time whose unit is not known stays a number, and the planner is asked."""
        name, is_bare = placeholder.groups()
        cell = column_reference(self._headers[name])
        if not is_bare and (column := self._unit_column(name)):
            return f"HOURS({cell}, {column_reference(column)})"
        return f"{_LENGTHS[unit]}({cell})" if not is_bare and (unit := self._unit(name)) else cell

    def _unit(self, name: str) -> str | None:
        sources = self._fields[name].unit if name in self._fields else ()
        written = unit_in(self._headers[name]) if sources else None
        return written or next((unit for unit in sources if unit in _LENGTHS), None)

    def _unit_column(self, name: str) -> str | None:
        if name not in self._fields or unit_in(self._headers[name]):
            return None
        beside = self._export.columns[name] + 1
        for source in self._fields[name].unit:
            if source in self._headers:
                return self._headers[source]
            if source.startswith("beside ") and source[7:] in self._export.labels[beside : beside + 1]:
                self._mean(self._labels[beside], UNUSED)
                return self._labels[beside]
        return None

    def _read_statuses(self) -> None:
        """Merge the status columns into one column of plain words, which every later reader knows."""
        statuses = {self._headers[name]: own for name, own in self._fields.items() if own.states}
        if not statuses:
            return
        first, own = next(iter(statuses.items()))
        cases = [(state, header) for state in _OVERRULING for header in statuses]
        is_too_coarse = own.is_of_order and "step" in self._reading.meanings.values()
        cases += [(state, first) for state in own.states if state not in _OVERRULING]
        parts = []
        for state, header in cases:
            if values := statuses[header].states.get(state):
                said = "" if is_too_coarse and state in ("running", "open") else state.replace("_", " ")
                parts.append(f'{_test(header, statuses[header], values)}, "{said}"')
        self._calculate(_PROGRESS, f"IFS({', '.join(parts)}, {column_reference(first)})", "status")

    def _raise(self, doubt: Doubt) -> None:
        if not applies(doubt, self._headers) or (doubt.field and not self._is_unusual(doubt)):
            return
        text, sheet = self._named(tr(doubt.text)), self._sheet
        columns = [header for header, meaning in self._reading.meanings.items() if meaning == doubt.about]
        if doubt.answers and columns:
            place = sheet.place(self._export.header_row, self._export.columns[doubt.field or doubt.needs[0]])
            answers = {meaning: tr(words) for meaning, words in doubt.answers.items()}
            self._reading.unsure.append(Question("meaning", place, text, answers, sheet.name, columns[0]))
        elif columns or not doubt.about:
            self._reading.notes.append(text)

    def _is_unusual(self, doubt: Doubt) -> bool:
        at, usual = self._export.columns.get(doubt.field), set(map(_plain, doubt.usual))
        cells = () if at is None else {row[at] for row in self._sheet.rows[self._export.header_row + 1 :]}
        return any(not is_nothing(cell) and _plain(cell) not in usual for cell in cells)


def _plain(cell: Any) -> str:
    """The same for 1, "1,00" and "001"."""
    return re.sub("[.,]0*$", "", key_of(cell)).lstrip("0")


def _test(header: str, status: Field, values: tuple[str, ...]) -> str:
    cell = column_reference(header)
    if status.has_several_codes:  # With the spaces, PCNF is no CNF.
        return " OR ".join(f'CONTAINS(" " & {cell} & " ", " {value} ")' for value in values)
    return " OR ".join(f'{cell} = "{value}"' for value in values)
