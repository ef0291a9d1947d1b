"""A number whose meaning stands in the next column, as 50 beside "Parts/Hr", or 2 beside Epicor's "MP"."""

from core.cells.values.ids import text_of
from core.cells.values.words import word_key
from core.io.importing.evidence import because
from core.io.importing.proposing.building import extended, free_label, new_column, quoted_text
from core.io.importing.steps import Formula, column_reference
from core.io.importing.tables.headers import Header, read_header
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import TIME_MEANINGS, WORK

_LENGTHS = {"s": "SECONDS", "min": "MINUTES", "h": "HOURS", "d": "DAYS"}
_CODES = {"hp": "h/pc", "mp": "min/pc", "ph": "pcs/h", "pm": "pcs/min", "hr": "hours", "fixedhrs": "hours"}


def from_run_methods(table: Table) -> Table | None:
    for numbers, methods in zip(table.columns, table.columns[1:], strict=False):
        cells = table.distinct(methods) if methods.meaning in (None, "unit") and not methods.is_chosen else ()
        if not 0 < len(cells) < 10 or numbers.meaning not in (None, *TIME_MEANINGS):
            continue
        headers = {
            cell: read_header(_CODES.get(word_key(text_of(cell)), text_of(cell)), WORK) for cell in cells
        }
        kinds = {header.meaning if header.unit in _LENGTHS else None for header in headers.values()}
        has_total = any(c.meaning in TIME_MEANINGS for c in table.columns if c is not numbers)
        if not kinds <= set(TIME_MEANINGS) or kinds == {"duration"}:
            continue
        if has_total:  # The system has worked the hours out already.
            numbers.meaning = numbers.meaning if numbers.is_chosen else None
            return None
        return _with_times(table, numbers, methods, {text_of(cell): own for cell, own in headers.items()})
    return None


def _with_times(table: Table, numbers: Column, methods: Column, headers: dict[str, Header]) -> Table:
    """A method that today's file does not have is an error tomorrow, and is not read as another."""
    number, method = column_reference(numbers.label), column_reference(methods.label)
    fixed, each = [], []
    for text, header in sorted(headers.items()):
        amount = f"{number} / {header.pieces:g}" if (header.pieces or 1) != 1 else number
        amount = f"IF({number} = 0, 0, 1 / {number})" if header.meaning == "rate" else amount
        time = f"{_LENGTHS[header.unit or 'h']}({amount})"
        fixed += [quoted_text(text), time if header.meaning == "duration" else '""']
        each += [quoted_text(text), '""' if header.meaning == "duration" else time]
    labels = [free_label(table, label) for label in ("Fixed time", "Time per piece")]
    steps = [
        Formula(
            label,
            f"IF(ISBLANK({method}), {number}, SWITCH({method}, {', '.join(cases)}))"
            if cases is each
            else f'SWITCH({method}, {", ".join(cases)}, "")',
        )
        for label, cases in zip(labels, (fixed, each), strict=True)
    ]
    numbers.meaning = methods.meaning = None
    numbers.is_chosen = methods.is_chosen = True
    evidence = because("known", "run_method", column=methods.label, other_column=numbers.label)
    wider = extended(
        table, steps, evidence, {labels[0]: new_column("duration"), labels[1]: new_column("per_piece")}
    )
    next(column for column in wider.columns if column.label == numbers.label).meaning = None
    return wider
