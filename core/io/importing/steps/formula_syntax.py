"""The text of a formula as a tree. Formulas are written as in Excel, and are never run as Python."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from core.cells.values.words import BadValue
from core.language import marked

if TYPE_CHECKING:
    from lark import Lark, Token, Tree

MOST_CHARACTERS, MOST_DEPTH = 8_192, 100

_GRAMMAR = r"""
?either: both | either OR both -> operation
?both: comparison | both AND comparison -> operation
?comparison: text | text COMPARES text -> operation
?text: sum | text JOINS sum -> operation
?sum: product | sum SIGN product -> operation
?product: power | product TIMES power -> operation
?power: signed | power RAISES signed -> operation
?signed: atom | SIGN signed -> signed | atom "%" -> percent
?atom: NUMBER | TEXT | COLUMN | NAME | "(" either ")"
     | NAME "(" (either ("{separator}" either)*)? ")" -> call
OR: "or"i
AND: "and"i
COMPARES: "<>" | "!=" | "<=" | ">=" | "==" | "=" | "<" | ">"
JOINS: "&"
SIGN: "+" | "-" | "−"
TIMES: "*" | "/" | "×" | "÷"
RAISES: "^"
NUMBER: /[0-9]*[{marks}]?[0-9]+/
TEXT: /"([^"]|"")*"/ | /[“„][^“”]*[”“]/
COLUMN: /\[([^\]]|\]\])+\]/
NAME: /[^\W\d][\w.]*/
%ignore /\s+/
"""
_SPELLINGS = {"!=": "<>", "==": "=", "−": "-", "×": "*", "÷": "/"}
_NO_SYNTAX = re.compile(r'"[^"]*"|\[(?:[^\]]|\]\])+\]')
# Translators: The names of functions, such as IF, stay English in every text about formulas.
_EXAMPLE = marked(
    'Put columns in square brackets and text in quotes, as in IF([Unit] = "kg", [Qty] * 2, [Qty]).'
)


class Constant(NamedTuple):
    value: float | str | bool


class Reference(NamedTuple):
    header: str


class Call(NamedTuple):
    name: str  # Of a function, or an operator's sign.
    arguments: "tuple[Node, ...]"


Node = Constant | Reference | Call


def column_reference(header: str) -> str:
    return "[" + header.replace("]", "]]") + "]"


@lru_cache(maxsize=256)
def parsed(formula: str) -> Node:
    """A comma separates arguments. Beside semicolons, or where it cannot separate, it is a decimal mark."""
    from lark import UnexpectedInput

    text = formula.strip().removeprefix("=")
    if not text.strip() or len(text) > MOST_CHARACTERS:
        raise BadValue(
            marked("The formula is empty or too long."),
            marked("Type one such as [Qty] * [Cycle time] / 3600."),
        )
    syntax, reached = _NO_SYNTAX.sub("", text), 0
    for separator in ";" if ";" in syntax else ",;":
        try:
            node = _node(_parser(separator).parse(text), 0)
        except UnexpectedInput as error:
            is_cut_short = getattr(getattr(error, "token", None), "type", "") == "$END"
            reached = max(reached, len(text) if is_cut_short else error.pos_in_stream or 0)
            continue
        unclear = re.search(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", syntax)
        if unclear and separator == ";" and ";" not in syntax:
            raise BadValue(
                marked("'{number}' can be read as thousands or as a decimal number."),
                marked("Write it as in 1250 or 1.25."),
                number=unclear[0],
            )
        return node
    if reached >= len(text):
        raise BadValue(
            marked("The formula is not finished."), marked("Add the missing value or closing bracket.")
        )
    raise BadValue(
        marked("The formula cannot be read from '{text}' on."), _EXAMPLE, text=text[reached : reached + 20]
    )


def references(node: Node) -> list[str]:
    if isinstance(node, Call):
        return list(dict.fromkeys(header for argument in node.arguments for header in references(argument)))
    return [node.header] if isinstance(node, Reference) else []


@cache
def _parser(separator: str) -> "Lark":
    from lark import Lark

    grammar = _GRAMMAR.format(separator=separator, marks="." if separator == "," else ".,")
    return Lark(grammar, start="either", parser="lalr")


def _node(tree: "Tree | Token", depth: int) -> Node:
    if isinstance(tree, str):
        return _leaf(tree.type, str(tree))
    if depth > MOST_DEPTH:
        raise BadValue(marked("The formula has too many parts."), marked("Work it out in several columns."))
    if tree.data == "percent":
        return Call("/", (_node(tree.children[0], depth + 1), Constant(100.0)))
    parts = list(tree.children)
    name = str(parts.pop(1 if tree.data == "operation" else 0)).upper()
    arguments = tuple(_node(part, depth + 1) for part in parts)
    if tree.data == "signed":
        return Call("*", (Constant(1.0 if name == "+" else -1.0), *arguments))
    return Call(_SPELLINGS.get(name, name), arguments)


def _leaf(kind: str, text: str) -> Node:
    if kind == "NUMBER":
        return Constant(float(text.replace(",", ".")))
    if kind == "TEXT":
        return Constant(text[1:-1].replace('""', '"'))
    if kind == "COLUMN":
        return Reference(text[1:-1].replace("]]", "]"))
    return Constant(text.upper() == "TRUE") if text.upper() in ("TRUE", "FALSE") else Reference(text)
