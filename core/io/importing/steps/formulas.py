"""Working a formula out for each row of a table."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from core.cells.values.cell import Cell
from core.cells.values.ids import text_of
from core.cells.values.words import BadValue
from core.io.importing.errors_and_notes import CellFault
from core.io.importing.phrase import about_cell
from core.io.importing.steps.formula_functions import FUNCTIONS, LAZY, Empty, Operand, Unworkable, accepts
from core.io.importing.steps.formula_syntax import Call, Constant, Node, Reference, parsed, references
from core.io.importing.steps.frame import Fault, Frame
from core.io.importing.steps.quantities import as_cell, notation_of
from core.io.importing.steps.step import Context, refusal
from core.language import marked, tr
from core.model.issues import suggest

Row = tuple[int, Sequence[Cell]]  # Its position, and its cells in the columns that the formula names.
Compiled = Callable[[Row], Operand]

_ROW = Call("ROW", ())


def worked_out(formula: str, frame: Frame, tables: Context) -> tuple[list[Cell], list[str]]:
    """The value for each row, and the columns that went into it."""
    try:
        node = parsed(formula)
        headers = list(dict.fromkeys(map(frame.header, references(node))))
        compute = _compiled(node, frame, headers, tables)
    except BadValue as bad:
        raise refusal(frame, bad.about(formula), bad.remedy) from None
    rows = zip(*map(frame.column, headers), strict=True) if headers else [()] * len(frame)
    is_same_for_same_cells = not _counts_rows(node)
    known: dict[tuple[Cell, ...], Cell] = {}
    results = []
    for row, cells in enumerate(rows):
        if (result := known.get(cells)) is None:
            try:
                result = as_cell(compute((row, cells)).cell)
            except Empty:
                result = ""
            except Unworkable as error:
                result = _fault(error, frame, row)
            if is_same_for_same_cells and not isinstance(result, Fault):
                known[cells] = result
        results.append(result)
    return results, headers


def _counts_rows(node: Node) -> bool:
    return isinstance(node, Call) and (node == _ROW or any(map(_counts_rows, node.arguments)))


def _fault(error: Unworkable, frame: Frame, row: int) -> Fault:
    cell, header, _ = error.operand
    if isinstance(cell, Fault):
        return cell
    place = frame.place_phrase(row, header or frame.headers[0])
    return Fault.of(CellFault(place, about_cell(error.complaint, text_of(cell)[:60] or header), error.remedy))


def _compiled(node: Node, frame: Frame, headers: list[str], tables: Context) -> Compiled:
    if isinstance(node, Constant):
        constant = Operand(node.value)
        return lambda row: constant
    if isinstance(node, Reference):
        header = frame.header(node.header)
        at, notation = headers.index(header), notation_of(frame, header, tables)
        return lambda row: Operand(row[1][at], header, notation)
    if node == _ROW:
        return lambda row: Operand(row[0] + 1.0)
    _check_call(node, frame)
    arguments = [_compiled(argument, frame, headers, tables) for argument in node.arguments]
    if lazy := LAZY.get(node.name):
        return lambda row: lazy(*[partial(argument, row) for argument in arguments])
    function = FUNCTIONS[node.name]
    return lambda row: _called(function, [argument(row) for argument in arguments])


def _check_call(call: Call, frame: Frame) -> None:
    if call.name not in LAZY and call.name not in FUNCTIONS:
        remedy = suggest(call.name, [*LAZY, *FUNCTIONS], tr("Choose one from the list of functions."))
        raise refusal(frame, tr("There is no function {function}.", function=call.name), remedy)
    if not accepts(call.name, count := len(call.arguments)):
        remedy = tr("Check its commas. With decimal commas, put ; between the values, as in ROUND(1,5; 0).")
        raise refusal(
            frame,
            tr(
                "The function {function} cannot take this number of values: {number}.",
                function=call.name,
                number=count,
            ),
            remedy,
        )


def _called(function: Callable[..., Cell], operands: list[Operand]) -> Operand:
    blamed = operands[0] if operands[0].header else operands[-1]
    try:
        result = function(*operands)
        if isinstance(result, float) and not math.isfinite(result):
            raise OverflowError
    except TypeError:
        remedy = tr("HOURS and MINUTES turn a number into a time. INHOURS turns a time into a number.")
        raise Unworkable(
            blamed, marked("'{value}' cannot be combined with the other value in the formula."), remedy
        ) from None
    except (ArithmeticError, ValueError):
        raise Unworkable(
            blamed,
            marked("'{value}' gives no result in this formula."),
            tr("Check the cell and the formula."),
        ) from None
    return Operand(result, blamed.header, blamed.notation)
