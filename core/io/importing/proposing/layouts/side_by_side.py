"""Routes across a row: as Machine 1, Time 1, Machine 2, Time 2; or in one cell, as M1[8] -> M4[20]."""

import re

from core.cells.values.ids import text_of
from core.cells.values.words import words_of
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended, free_label, new_column
from core.io.importing.steps import Formula, Rename, SetValue, Split, StackColumns, Step, column_reference
from core.io.importing.tables.headers import Header, read_header
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS, WORK
from core.io.importing.words import single_words

Group = dict[str, tuple[Column, Header]]  # One machine's columns, by meaning.

_ALTERNATIVE = single_words("small words", "alternative")
_MARKS = re.compile(
    rf"(?<![/0-9])[0-9]{{1,3}}(?![0-9]| ?pc)|(?<![a-z])(?:{'|'.join(_ALTERNATIVE)})(?![a-z])", re.I
)
_STEP_MARK = re.compile(r"^(?:operation|op|step|stage|process|task)[ _.]*(?=[0-9])", re.IGNORECASE)
_STOP = re.compile(
    r"\s*([^\[\](){}:;,>→]+?)\s*(?:[\[(]\s*([0-9][^\])]*)[\])]|:\s*([0-9][0-9.]*\s*[a-z]*))\s*"
)
_THEN = re.compile(r"->|=>|[>→;]|(?<=[\])])\s*[,-]|,(?=\s*[^\W\d])")


def from_pairs(table: Table) -> Table | None:
    groups = _groups(table)
    if len(groups) < 2:
        return None
    if groups[0].keys().isdisjoint(TIME_MEANINGS):
        return _from_choices(table, [group["machine"][0] for group in groups])
    labels = [group["machine"][0].label for group in groups]
    are_alternatives = not _ALTERNATIVE.isdisjoint(words_of(labels[1]))
    if not are_alternatives and any(group.keys() != groups[0].keys() for group in groups):
        return None
    grouped = [column for group in groups for column, _ in group.values()]
    kept = [column for column in table.columns if column not in grouped]
    is_numbered = all(map(_STEP_MARK.match, labels)) or are_alternatives
    is_numbered = is_numbered and all(column.meaning != "step" for column in kept)
    first, steps = groups[0], _completing(groups, are_alternatives)
    into = [free_label(table, header.name or meaning, grouped) for meaning, (_, header) in first.items()]
    new = {
        label: new_column(meaning, header)
        for label, (meaning, (_, header)) in zip(into, first.items(), strict=True)
    }
    number = free_label(table, "Operation", grouped) if is_numbered else ""
    stacks = tuple(tuple(_label_in(group, first, meaning) for meaning in first) for group in groups)
    steps.append(StackColumns(stacks, tuple(into), number, keep_rows=True))
    steps += [SetValue(number, "1")] if number and are_alternatives else []
    evidence = because("known", "pairs", column=labels[0], other_column=labels[1])
    return extended(table, steps, evidence, new | {number: new_column("step")})


def _from_choices(table: Table, machines: list[Column]) -> Table | None:
    """Machine 1, Machine 2 and so on, with no times, beside an operation: the machines that can do it."""
    stems = {column.label.rstrip("0123456789 ") for column in machines}
    if len(stems) > 1 or not table.has("step", "name") or table.has(*TIME_MEANINGS):
        return None
    label = free_label(table, "Machine", machines)
    step = StackColumns(tuple((column.label,) for column in machines), (label,), keep_rows=True)
    evidence = because("likely", "choices_in_a_row")
    return extended(table, [step], evidence, {label: new_column("machine")})


def _completing(groups: list[Group], are_alternatives: bool) -> list[Step]:
    """Times get the first machine's unit, and an alternative with no time of its own takes that machine's."""
    steps: list[Step] = []
    for group in groups[1:]:
        machine = column_reference(group["machine"][0].label)
        for meaning, (usual, usual_header) in list(groups[0].items())[1:]:
            label, unit = (
                _label_in(group, groups[0], meaning),
                group.get(meaning, (usual, usual_header))[1].unit,
            )
            time = own = column_reference(label) if meaning in group else '""'
            if unit and unit != usual_header.unit:
                time = f'IF(ISBLANK({own}), "", {own} & "{"/" if meaning == "rate" else " "}{unit}")'
            if are_alternatives:
                time = f"IF(ISBLANK({machine}), {own}, IFBLANK({time}, {column_reference(usual.label)}))"
            steps += [Formula(label, time)] if time != own else []
    return steps


def _label_in(group: Group, first: Group, meaning: str) -> str:
    return (
        group[meaning][0].label
        if meaning in group
        else f"{first[meaning][0].label} of {group['machine'][0].label}"
    )


def from_routes_in_cells(table: Table) -> Table | None:
    if table.has(*TIME_MEANINGS) and table.has("machine"):
        return None
    for column in table.columns:
        sample = [_stops(text_of(cell)) for cell in table.cells(column)[:50] if cell != ""]
        if sum(map(bool, sample)) < 0.8 * len(sample) or not any(len(stops) > 1 for stops in sample):
            continue
        return _with_stops(table, column)
    return None


def _with_stops(table: Table, column: Column) -> Table:
    texts = [text_of(cell) for cell in table.cells(column)[:50]]
    separator = next(
        found[0].strip() for text in texts if (found := re.search("->", text) or _THEN.search(text))
    )
    opening = next(found[0] for text in texts if (found := re.search(r"[\[(:]", text)))
    closing = {"[": "]", "(": ")"}.get(opening)
    step, machine, time = (free_label(table, label, [column]) for label in ("Operation", "Machine", "Time"))
    stop = column_reference(column.label)
    is_after_closing = closing is not None and separator in ",-"  # These may also be part of a name or time.
    name = f'IF(LEFT({stop}, 1) = "{separator}", TEXTAFTER({stop}, "{separator}"), {stop})'
    name = name if is_after_closing else stop
    after = f'TEXTAFTER({stop}, "{opening}")'
    steps: list[Step] = [
        Split(column.label, closing if closing and is_after_closing else separator, number_into=step),
        Formula(time, f'TEXTBEFORE({after}, "{closing}")' if closing else after),
        Formula(column.label, f'TEXTBEFORE({name}, "{opening}")'),
        Rename(column.label, machine),
    ]
    new = {
        step: new_column("step"),
        machine: new_column("machine"),
        time: new_column("duration", Header(unit=column.header.unit)),
    }
    return extended(table, steps, because("likely", "routes_in_cells", column=column.label), new)


def _groups(table: Table) -> list[Group]:
    """Each begins with a machine's column. Where all machines come first, their numbers pair them."""
    groups: list[Group] = []
    by_number: dict[str, Group] = {}
    for column in table.columns:
        written = table.labels[column.index] or column.label
        header = read_header(" ".join(_MARKS.sub(" ", _STEP_MARK.sub("", written)).split()).strip("_ "), WORK)
        number = " ".join(_MARKS.findall(written)).lower()
        if column.is_chosen:
            continue
        if header.meaning == "machine":
            groups.append({"machine": (column, header)})
            by_number[number] = groups[-1]
        elif groups and header.meaning in (*TIME_MEANINGS, "setup"):
            group = by_number.get(number, groups[-1]) if number or len(by_number) > 1 else groups[-1]
            group.setdefault(header.meaning, (column, header))
    return groups


def _stops(text: str) -> list[tuple[str, str]]:
    found = [_STOP.fullmatch(part) for part in _THEN.split(text[:2_000]) if part.strip()]
    return [(stop[1], stop[2] or stop[3]) for stop in found if stop] if all(found) else []
