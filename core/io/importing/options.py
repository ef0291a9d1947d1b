"""What a planner says about a file where the file does not say it itself."""

from datetime import datetime
from typing import Literal

from msgspec import Struct

from core.model.time import TimeUnit

Topic = Literal[
    "kind", "header_row", "meaning", "unit", "basis", "date_order", "decimal", "priority", "columns",
    "matrix_rows", "encoding", "sheet",
]  # fmt: skip


class Choice(Struct, frozen=True):
    """A correction, or the answer to a question. With no `sheet`, it holds on every sheet."""

    topic: Topic
    value: str
    sheet: str | None = None
    column: str | None = None  # Its header; None for a choice about the whole sheet.


class ImportOptions(Struct, frozen=True, kw_only=True):
    """The single answers settle only what the file leaves open; `choices` also overrule what it says."""

    objective: str | None = None
    start: datetime | None = None
    columns: Literal["stages", "alternatives"] | None = None
    unit: TimeUnit | None = None
    basis: Literal["order", "piece"] | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    decimal: Literal["point", "comma"] | None = None
    priority: Literal["1-highest", "1-lowest"] | None = None
    matrix_rows: Literal["from", "to"] | None = None
    encoding: str | None = None
    choices: tuple[Choice, ...] = ()
    use_remembered: bool = True
