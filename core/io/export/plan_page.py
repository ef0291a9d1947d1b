"""The plan as one HTML file, to look up an order or a machine's queue with no server and no network."""

import json
from datetime import datetime
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

from core.cells.values.ids import text_of
from core.io.export.list_titles import title_text
from core.io.export.order_dates import ASSUMED, PLANNED, REPORTED, OrderDates, order_dates
from core.io.export.shop_view import ShopView
from core.io.export.shop_work import Work, left_to_make, progress_text
from core.io.monitor import Monitor
from core.io.safe_write import replacing
from core.io.workbook.table_sheet import own_names
from core.language import ENGLISH, Language, date_text, in_language, marked, marked_as, tr, tr_as
from core.model import History
from core.model.pieces import piece_text
from core.model.time import number_text

_MOST_OWN_COLUMNS = 2  # In the list of orders. All are searched, and shown with the order.
_MOST_RULES_LISTED = 20
_WORDS = {
    "orders": marked("Orders"),
    "machines": marked("Machines"),
    "find": marked("Find an order, a product or a customer"),
    "onlyLate": marked("Only late orders"),
    "count": marked("Orders shown: {shown} of {all}."),
    "showAll": marked("Show all"),
    "noOrder": marked("This plan has no order {order}."),
    "noMachine": marked("This plan has no machine {machine}."),
    "noWork": marked("No work is planned here."),
    "order": marked("Order {order}"),
    "key": marked("An end is planned, reported by the floor, or assumed because nobody has reported it."),
}
_BASES = {
    "": "",
    PLANNED: marked_as("how an order's end is known", "planned"),
    REPORTED: marked_as("how an order's end is known", "reported"),
    ASSUMED: marked_as("how an order's end is known", "assumed"),
}
_STATES = {
    "not planned": marked_as("an order", "not planned"),
    "not started": marked_as("an order", "not started"),
    # Translators: "Assumed" means that it should be so by the plan, but nobody has reported it.
    "assumed started": marked_as("an order", "assumed started"),
    "started": marked_as("an order", "started"),
    "assumed finished": marked_as("an order", "assumed finished"),
    "finished": marked_as("an order", "finished"),
    "on hold": marked_as("an order", "on hold"),
}


def write_plan_page(
    path: Path,
    view: ShopView,
    history: History,
    warnings: list[str],
    written_at: datetime,
    monitor: Monitor,
    language: Language = ENGLISH,
) -> None:
    """`warnings` say why the plan cannot be trusted, if so. Nothing can cancel it once the file is there."""
    with in_language(language):
        data = _page_data(view, history, written_at) | {"warnings": warnings[: _MOST_RULES_LISTED + 1]}
        without_script = tr("This page needs JavaScript. Open it in a web browser, not in a preview.")
    monitor(0.9)
    # With no "<" in it, no name can end the script. The page puts it on the screen only as text.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    template = files("core.io.export").joinpath("plan_page.html").read_text(encoding="utf-8")
    template = template.replace("{{lang}}", language.code.replace("_", "-"))
    template = template.replace("{{noscript}}", escape(without_script))
    with replacing(path) as stream:
        stream.write(template.replace("{{plan}}", text).encode())


def _page_data(view: ShopView, history: History, written_at: datetime) -> dict[str, Any]:
    problem, words = view.problem, view.fields.words
    orders = order_dates(problem, view.work, history)
    own = own_names(order.job for order in orders)
    written = f"{date_text(written_at, 'Mon 1 Mar 2027')} {written_at:%H:%M}"
    now = words.moment_text(problem.progress.now if problem.progress else 0)
    lateness_text = words.column_text(order.lateness for order in orders)
    places = {order.job.id: at for at, order in enumerate(orders)}

    def order_data(order: OrderDates) -> dict[str, Any]:
        job = order.job
        own_texts = [text_of(job.extra[name]) if name in job.extra else "" for name in own]
        cells = [
            job.product or "",
            number_text(job.quantity),
            "" if job.due is None else words.due_text(job.due),
            "" if order.end is None else words.moment_text(order.end),
            tr(_BASES[order.end_basis]),
            lateness_text(order.lateness) if order.lateness else "",
            tr(_STATES[order.state]),
        ]
        return {"id": job.id, "isLate": bool(order.lateness), "own": own_texts, "cells": cells}

    def step_data(work: Work) -> dict[str, Any]:
        placed = work.placed
        cells = [
            _operation_text(work),
            words.clock_text(placed.start),
            words.clock_text(placed.end),
            _quantity_text(view, work),
            progress_text(work),
        ]
        return {
            "order": places[placed.job],
            "machine": placed.machine,
            "isOpen": work.is_open,
            "cells": cells,
        }

    return {
        "title": problem.name or tr("Production plan"),
        "made": tr(
            "This page was made on {moment}. Its plan starts from {start}.", moment=written, start=now
        ),
        "words": {key: tr(text) for key, text in _WORDS.items()},
        "titles": {
            **{key: title_text(key) for key in ("order", "machine", "number")},
            "own": own,
            "orders": [
                *map(title_text, ("product", "quantity", "due", "end")),
                tr_as("column that says planned, reported or assumed", "End is"),
                tr("Late by"),
                tr("Progress"),
            ],
            "steps": [*map(title_text, ("operation", "start", "end", "quantity")), tr("Progress")],
        },
        "mostOwn": _MOST_OWN_COLUMNS,
        "orders": [*map(order_data, orders)],
        "steps": [step_data(work) for work in view.work if work.placed.job in places],
        "machines": list(dict.fromkeys([*problem.machine_by_id, *(w.placed.machine for w in view.work)])),
    }


def _operation_text(work: Work) -> str:
    name = work.visit.operation.name if work.visit else None
    piece = f"({piece_text(work.placed.lot)})" if work.placed.lot is not None else None
    return " ".join(filter(None, (work.placed.operation, name, piece)))


def _quantity_text(view: ShopView, work: Work) -> str:
    if work.visit is None:
        return ""
    quantity = number_text(work.visit.step.quantity)
    if (left := left_to_make(view.problem, work)) is None:
        return quantity
    return left.text(quantity)
