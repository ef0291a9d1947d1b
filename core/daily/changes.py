"""One line of what the morning brings, which the planner takes or declines."""

from collections.abc import Collection, Hashable
from typing import Literal, NamedTuple

from core.language import marked

Group = Literal[
    "doubted", "left", "new", "changed", "gone", "cancelled", "on_hold", "noted", "reported", "held",
    "delayed", "bought", "received", "again", "confirmed", "assumed", "finished",
]  # fmt: skip
ChangeId = tuple[Group, Hashable]

GROUP_TITLES: dict[Group, str] = {  # In the order in which they are shown.
    # Translators: Headings in Start the day. "Assumed" means so by the plan, though nobody has reported it.
    "doubted": marked("Only assumed finished, but open on today's list. Tick those that are not finished"),
    "left": marked("Work that stays open"),
    "new": marked("New orders"),
    "changed": marked("Changed orders"),
    "gone": marked("Unfinished orders that are no longer on the list"),
    "cancelled": marked("Cancelled orders"),
    "on_hold": marked("Orders on hold"),
    "noted": marked("Remarks on the order list"),
    "reported": marked("Reported progress"),
    "held": marked("Cannot have gone to plan, so is planned again. Tick any work that is done anyway"),
    "delayed": marked("Assumed to have run later than planned"),
    # Translators: About materials that had to be bought.
    "bought": marked("Assumed to be ordered, as the plan wanted"),
    "received": marked("Assumed to be delivered"),
    # Translators: About orders. The list is today's order list.
    "again": marked("Finished, but still on the list"),
    "confirmed": marked("Reported as gone to plan"),
    "assumed": marked("Assumed to have gone to plan"),
    "finished": marked("Finished orders, which go to the history"),
}


class Change(NamedTuple):
    group: Group
    key: Hashable  # Within its group. It stays the same when other changes are declined.
    subject: str
    operation: str
    text: str
    is_usual: bool | None = True  # Whether its box is ticked at first. None: it is a remark, with no box.

    @property
    def id(self) -> ChangeId:
        return self.group, self.key

    def is_taken(self, overruled: Collection[ChangeId]) -> bool:
        return bool(self.is_usual) != (self.id in overruled)
