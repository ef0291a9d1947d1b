"""A cell that offers several machines, as in "Saw 1, Saw 2" or "[3, 4]"."""

import re
from collections import Counter

from core.cells.values.cell import Cell
from core.cells.values.ids import read_id, text_of
from core.cells.values.words import name_key
from core.io.importing.applying.draft import Draft
from core.io.importing.errors_and_notes import alternatives
from core.io.importing.tables.table import Column, Table
from core.io.importing.words import listed_words
from core.language import tr

OR = re.compile(rf"\s(?:{'|'.join(listed_words('small words', 'or'))})\s")
_CHOICE = re.compile(rf"\s*[,;|/、，\n]\s*|{OR.pattern}")
_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\{([^{}]*)\}|\(([^()]*[,;][^()]*|[A-Za-z]{0,3}[0-9]+)\)")
_CODES = re.compile(r"[A-Za-z]{0,3}[0-9]+(?:\s+[A-Za-z]{0,3}[0-9]+)+")


def parts_of_list(text: str) -> list[str]:
    """What it would offer if it were a list."""
    bracketed = _BRACKETED.fullmatch(text)
    if not bracketed:
        return _CHOICE.split(text)
    inner = (bracketed[1] or bracketed[2] or bracketed[3] or "").strip()
    parts = inner.split() if _CODES.fullmatch(inner) else re.split(r"[,;|]|(?<=')\s+(?=')", inner)
    return [name for part in parts if (name := part.strip().strip("'\"").strip())]


def split_machines(table: Table, column: Column, draft: Draft) -> list[tuple[str, ...] | None]:
    """Each row's machines, for a routing. "Saw 1, Saw 2" and a group are several; "Line 1/2" is one."""
    texts = {" ".join(text_of(cell).split()) for cell in table.distinct(column)}
    seen = Counter(key for text in texts for key in {name_key(part) for part in parts_of_list(text)})
    alone = {
        name_key(text_of(cell)) for cell in {row[column.index] for row in table.sheet.rows}
    }  # Also finished.

    def is_list(name: str, parts: list[str]) -> bool:
        stems = {name_key(part).rstrip("0123456789") if part[-1:].isdigit() else part[:-2] for part in parts}
        if _BRACKETED.fullmatch(name) or (len(stems) == 1 and any(map(str.isalpha, stems.pop()))):
            return True
        known = [name_key(part) in alone or bool(draft.machines_called(part)) for part in parts]
        recur = [is_known or seen[name_key(part)] > 1 for part, is_known in zip(parts, known, strict=True)]
        has_commas = bool(re.search("[,;|、，]", name))
        are_numbers = ", " in name and all(map(str.isdecimal, parts))
        if all(known) or are_numbers or (all(recur) and has_commas):
            return True
        look_alike = len(parts) > 2 or all(part[0].isupper() or part[0].isdigit() for part in parts)
        is_doubtful = all(recur) or (has_commas and (any(recur) or look_alike))
        return is_doubtful and _ask(table, column, name, parts)

    def read(cell: Cell) -> tuple[str, ...]:
        name = read_id(cell)
        if known := draft.machines_called(name):
            return tuple(known)
        parts = parts_of_list(text_of(cell).strip() if "\n" in text_of(cell) and name[-1].isdigit() else name)
        parts = parts if parts != [name] and all(parts) and is_list(name, parts) else [name]
        machines = (
            own for part in parts for own in draft.machines_called(part) or [draft.machine_names.add(part)]
        )
        return tuple(dict.fromkeys(machines))

    return table.parsed(column, read, alternatives)


def _ask(table: Table, column: Column, name: str, parts: list[str]) -> bool:
    text = tr("'{name}' could be a choice of machines, or the name of one.", name=name)
    answers = {
        "lists": tr("A choice: {machines}", machines=alternatives(parts[:3])),
        "names": tr("The name of one machine"),
    }
    question = table.question("machine_lists", column, text, answers)
    return table.findings.settle(question) == "lists"
