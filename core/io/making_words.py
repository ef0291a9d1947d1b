"""The orders that make what is missing, in a planner's words."""

from collections.abc import Mapping

from core.io.advice_words import names_text
from core.io.time_words import TimeWords
from core.missing.making import Making, NewOrder
from core.model.time import number_text


def summary_lines(making: Making) -> list[str]:
    lines = [_headline(making)]
    if making.linked:
        names = names_text(making.linked)
        lines.append(f"These products will add to the stock of the material with the same name: {names}.")
    new = {each.job.id for each in making.orders}
    counted = (job for job in making.problem.jobs if job.product in making.linked and not job.operations)
    if names := names_text([job.id for job in counted if job.id not in new]):
        lines.append(f"So these orders, which are already there, are counted as making it: {names}.")
    if names := names_text([each.job.id for each in making.orders if is_needed_at_once(each)]):
        lines.append(f"These are needed at once, so the orders that wait for them may be late: {names}.")
    if amounts := _amounts(making.to_buy):
        lines.append(f"This must be bought: {amounts}.")
    if amounts := _amounts(making.still_short):
        lines.append(f"This is still short, and cannot be bought: {amounts}. Add stock or a receipt.")
    return lines


def is_needed_at_once(order: NewOrder) -> bool:
    return order.job.due is not None and order.job.due <= order.job.release


def due_text(making: Making, order: NewOrder) -> str:
    if order.job.due is None:
        return ""
    words = TimeWords(making.problem.time_unit, making.problem.start)
    return "At once" if is_needed_at_once(order) else words.clock_text(order.job.due)


def takers_text(order: NewOrder) -> str:
    return names_text(order.for_orders)


def order_line(making: Making, order: NewOrder) -> str:
    name, material, takers = order.job.id, order.material, takers_text(order)
    made, short, due = number_text(order.made), number_text(order.short), due_text(making, order)
    line = f"{name} makes {made} of '{material}' for {takers}. Short: {short}."
    return f"{line} Due: {due}." if due else line


def _headline(making: Making) -> str:
    count = len(making.orders)
    if count:
        return (
            "1 new order makes what is missing."
            if count == 1
            else f"{count:,} new orders make what is missing."
        )
    if making.linked:
        return "No new order is needed."
    if making.still_short or making.to_buy:
        return "There is nothing to make. To be made, a material needs a product that produces it."
    return "No material is short."


def _amounts(amounts: Mapping[str, float]) -> str:
    return names_text([f"{name} ({number_text(amount)})" for name, amount in amounts.items()])
