"""What solving returns."""

from typing import Literal

from msgspec import Struct

from core.model.mix import MixProblem, MixSchedule
from core.model.shop import ShopProblem, ShopSchedule
from core.model.time import TimeUnit

Problem = ShopProblem | MixProblem
Schedule = ShopSchedule | MixSchedule
Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Result(Struct, frozen=True, kw_only=True):
    """A shop's plan is in `operations`, a mix's in `lines`. Figures are in `time_unit`s, as in files."""

    status: Status = "feasible"
    objective: tuple[float, ...] = ()
    bound: float | None = None
    time_unit: TimeUnit = "h"
    seconds: float = 0
    method: str = ""
    measures: dict[str, float] = {}
    message: str = ""
    broken_rules: tuple[str, ...] = ()  # Only a plan changed by hand can have any.
    operations: ShopSchedule = ()
    lines: MixSchedule = ()

    @property
    def schedule(self) -> Schedule:
        return self.lines or self.operations

    @property
    def has_plan(self) -> bool:
        return self.status in ("optimal", "feasible") or bool(self.schedule)
