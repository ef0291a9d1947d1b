"""When can I promise this? The answer comes with a plan that can be taken."""

from core.language import marked, tr
from core.model import Job, Scenario
from core.replan.events import with_order
from core.solvers.adjust.pins import with_pins
from gui.hand_moves import moves_to_keep
from gui.messages import show_notice
from gui.replan.answers import offer_plans, work_out
from gui.replan.at_this_hour import shop_at_this_hour
from gui.replan.changing import present_plan
from gui.replan.events import add_order_fields
from gui.replan.forms import Form
from gui.window.project_window import ProjectWindow


def promise_date(window: ProjectWindow) -> None:
    from core.what_if.promise import no_promise_text, promise_lines

    if (problem := shop_at_this_hour(window)) is None:
        return
    moves = moves_to_keep(window.document)
    problem = with_pins(problem, moves.pins)
    text = tr(
        "Finds the earliest date for a new order. "
        "No other order may become late, and no late order may become later."
    )
    form: Form[Job] = Form(window, tr("When can I promise this?"), text, tr("Find the date"))
    # Translators: the name that is suggested for a new order.
    entered = add_order_fields(form, problem, marked("New {number}"), window.document.project.history)
    if (order := form.ask(lambda: with_order(problem, entered(None)).jobs[-1])) is None:
        return
    found = work_out(
        window,
        tr("Looking for the earliest date…"),
        "what_if.promise:promise",
        problem,
        present_plan(window),
        order,
    )
    if found == (None,):
        show_notice(window, no_promise_text(problem, order), [])
    elif found:
        title, *lines = promise_lines(found[0])
        offer_plans(
            window,
            title,
            [*lines, *filter(None, [moves.text])],
            tr("Add the order"),
            # Translators: the name of a scenario that has this new order.
            Scenario(tr("With {order}", order=order.id), found[0].problem, found[0].result),
            promised=found[0].completion,
        )
