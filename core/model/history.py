"""What a project remembers of work and events that no longer bear on its plan."""

from typing import Literal

from msgspec import Struct

from core.model.progress import Assumed, Fact
from core.model.shop import Job, ShopSchedule
from core.model.time import Limit, Moment

SpentKind = Literal["pin", "downtime", "overtime", "absence", "receipt"]
# Why an unfinished order left: the list no longer had it or said so, the planner did, or it had no plan.
Reason = Literal[
    "missing", "cancelled", "held_by_list", "held_by_planner", "short_of_material", "forbidden_changeover"
]
TRIED_AGAIN: tuple[Reason, ...] = ("short_of_material", "forbidden_changeover")  # Each morning.


class PastOrder(Struct, frozen=True):
    """`completion` is None for an order that left unfinished."""

    job: Job
    retired_at: Moment
    completion: Moment | None = None
    facts: tuple[Fact, ...] = ()
    planned: ShopSchedule = ()  # Where each operation was first planned.
    part_runs: tuple[Fact, ...] = ()
    reason: Reason = "missing"
    assumed: Assumed | None = None  # Of its completion: "times" if only its moment is, or "all".

    @property
    def is_on_hold(self) -> bool:
        return self.completion is None and self.reason not in ("missing", "cancelled")


class Spent(Struct, frozen=True):
    """`subject` is the order, machine, resource or material."""

    kind: SpentKind
    subject: str
    begin: Moment | None = None
    end: Moment | None = None
    detail: str = ""


class History(Struct, frozen=True):
    orders: tuple[PastOrder, ...] = ()
    planned: ShopSchedule = ()  # As in `PastOrder`, for the orders that are still open.
    spent: tuple[Spent, ...] = ()
    told: dict[str, Limit] = {}  # By unfinished order: the date that its customer was last told.
