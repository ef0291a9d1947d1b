"""The purchases and deliveries that are assumed to have happened by now, as changes."""

from collections.abc import Collection

from msgspec.structs import replace

from core.daily.changes import Change, ChangeId
from core.daily.progress_changes import short_moment
from core.language import tr
from core.model import Receipt, ShopProblem
from core.model.time import DAY, number_text
from core.replan.progress import now_of
from core.replan.purchasing import with_receipts


def with_purchases(
    problem: ShopProblem, due: dict[str, list[Receipt]], as_planned: bool, overruled: Collection[ChangeId]
) -> tuple[ShopProblem, list[Change]]:
    """Adds the planned purchases as receipts. One that the planner declines must still be ordered."""
    changes = []
    for material, receipts in due.items():
        total, first = (
            number_text(sum(each.quantity for each in receipts)),
            short_moment(problem, receipts[0].at),
        )
        # Translators: A quantity of material that was ordered, and when the first of it arrives.
        text = tr("{quantity}, to be there from {moment}", quantity=total, moment=first)
        changes.append(Change("bought", material, material, "", text, as_planned))
    taken = {change.subject: due[change.subject] for change in changes if change.is_taken(overruled)}
    return with_receipts(problem, taken), changes


def with_deliveries(
    problem: ShopProblem, since: int, overruled: Collection[ChangeId]
) -> tuple[ShopProblem, list[Change]]:
    """A receipt that is declined has not come, and is expected in a day."""
    now, changes, materials = now_of(problem), [], []
    for material in problem.materials:
        receipts = list(material.receipts)
        for at, receipt in enumerate(material.receipts):
            if since < receipt.at <= now:
                # Translators: A delivery of material.
                text = tr(
                    "{quantity}, due {moment}. If it has not come, it is expected in 24 hours",
                    quantity=number_text(receipt.quantity),
                    moment=short_moment(problem, receipt.at),
                )
                changes.append(Change("received", (material.id, at), material.id, "", text))
                receipts[at] = receipt if changes[-1].is_taken(overruled) else replace(receipt, at=now + DAY)
        materials.append(replace(material, receipts=tuple(receipts)))
    return replace(problem, materials=tuple(materials)) if changes else problem, changes
