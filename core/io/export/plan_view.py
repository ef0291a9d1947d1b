"""What an export shows of a plan, in terms that suit both a shop and a product mix."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from core.cells.kinds import Cell
from core.evaluate.working_time import WorkingTime
from core.io.export.options import Colours, ListChoice
from core.io.workbook.sheet import Header, Sheet
from core.model import StepKey


class Bar(NamedTuple):
    """Times are seconds."""

    setup_start: int
    setup_end: int
    start: int
    end: int
    key: StepKey
    label: str
    detail: str = ""  # Shown where there is room.
    is_late: bool = False
    working: WorkingTime | None = None


class Lane(NamedTuple):
    """A machine, line or person, with its work in order."""

    name: str
    bars: Sequence[Bar]
    working: WorkingTime | None = None
    is_outside: bool = False


class WorkList(NamedTuple):
    """The same on paper and in a workbook. Its texts are in the language in which it was made."""

    name: str
    remark: str
    keys: Sequence[str]  # Of its columns, as in `list_titles`.
    headers: Sequence[Header]
    rows: Sequence[Sequence[Cell]]
    is_for_supplier: bool = False


class Section(NamedTuple):
    """A small table on the summary."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]


class PlanView(Protocol):
    lane_noun: str

    def schedule(self) -> Sheet: ...

    def outcomes(self) -> list[Sheet]:
        """How each order, product or material fares."""

    def lanes(self) -> list[Lane]: ...

    def colours(self) -> Colours:
        """As the window shows them until the planner chooses."""

    def work_lists(self, choice: ListChoice) -> list[WorkList]:
        """None of them is empty."""

    def sections(self) -> list[Section]: ...
