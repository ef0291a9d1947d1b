"""The orders that make what is missing, in a planner's words."""

from collections.abc import Mapping

from core.io.advice_words import names_text
from core.io.time_words import TimeWords
from core.language import tr, tr_count
from core.missing.making import Making, NewOrder
from core.model.time import number_text


def summary_lines(making: Making) -> list[str]:
    lines = [_headline(making)]
    if making.linked:
        names = names_text(making.linked)
        lines.append(
            tr(
                "These products will add to the stock of the material with the same name: {products}.",
                products=names,
            )
        )
    new = {each.job.id for each in making.orders}
    counted = (job for job in making.problem.jobs if job.product in making.linked and not job.operations)
    if names := names_text([job.id for job in counted if job.id not in new]):
        # Translators: "it" is the material of the sentence before.
        lines.append(
            tr("So these orders, which are already there, are counted as making it: {orders}.", orders=names)
        )
    if names := names_text([each.job.id for each in making.orders if is_needed_at_once(each)]):
        # Translators: "these" are new orders.
        lines.append(
            tr(
                "These are needed at once, so the orders that wait for them may be late: {orders}.",
                orders=names,
            )
        )
    if amounts := _amounts(making.to_buy):
        lines.append(tr("This must be bought: {materials}.", materials=amounts))
    if amounts := _amounts(making.still_short):
        lines.append(
            tr(
                "This is still short, and cannot be bought: {materials}. Add stock or a receipt.",
                materials=amounts,
            )
        )
    return lines


def is_needed_at_once(order: NewOrder) -> bool:
    return order.job.due is not None and order.job.due <= order.job.release


def due_text(making: Making, order: NewOrder) -> str:
    if order.job.due is None:
        return ""
    words = TimeWords(making.problem.time_unit, making.problem.start)
    return tr("At once") if is_needed_at_once(order) else words.clock_text(order.job.due)


def takers_text(order: NewOrder) -> str:
    return names_text(order.for_orders)


def order_line(making: Making, order: NewOrder) -> str:
    """For commands, so in English."""
    name, material, takers = order.job.id, order.material, takers_text(order)
    made, short, due = number_text(order.made), number_text(order.short), due_text(making, order)
    line = f"{name} makes {made} of '{material}' for {takers}. Short: {short}."
    return f"{line} Due: {due}." if due else line


def _headline(making: Making) -> str:
    if count := len(making.orders):
        return tr_count(
            "{count} new order makes what is missing.", "{count} new orders make what is missing.", count
        )
    if making.linked:
        return tr("No new order is needed.")
    if making.still_short or making.to_buy:
        return tr("There is nothing to make. To be made, a material needs a product that produces it.")
    return tr("No material is short.")


def _amounts(amounts: Mapping[str, float]) -> str:
    return names_text([f"{name} ({number_text(amount)})" for name, amount in amounts.items()])
