"""Issues in what work draws on: people, tools and materials."""

from collections import Counter
from collections.abc import Iterable, Mapping

from core.language import format_number, marked, marked_as, tr
from core.model.limits import MAX_MATERIAL_TOTAL
from core.model.rewriting.rewriter import changes_quantities
from core.model.shop import ShopProblem
from core.model.validation.findings import Findings, period_spot
from core.model.validation.places import Spot
from core.model.validation.succession import check_mounted


def check_needs(
    found: Findings,
    problem: ShopProblem,
    needs: Mapping[str, float],
    one_of: Iterable[str],
    owner: Spot,
    key: str = "needs",
) -> None:
    for resource, units in needs.items():
        found.reference(owner.at(key), "resource", resource, problem.resource_by_id)
        found.amount(owner.at(key), resource, units)
    for resource in one_of:
        found.reference(owner.at("one_of"), "resource", resource, problem.resource_by_id)


def check_resources(found: Findings, problem: ShopProblem, farthest: int) -> None:
    for index, resource in enumerate(problem.resources):
        spot = Spot.of_item("resources", index, resource.id)
        found.number(
            spot, "capacity", resource.capacity, label=marked_as("number of people or tools", "Available")
        )
        check_mounted(found, resource, spot)
        for position, staffing in enumerate(resource.staffing):
            here = spot.within(marked("staffing {number}"), position + 1, "staffing", position)
            found.reference(here.at("calendar"), "calendar", staffing.calendar, problem.calendar_by_id)
            found.number(here, "capacity", staffing.capacity, label=marked("On duty"))
            found.periods(here, "overtime", staffing.overtime, farthest)
        found.periods(spot, "absences", ((each.begin, each.end) for each in resource.absences), farthest)
        for position, absence in enumerate(resource.absences):
            found.number(period_spot(spot, "absences", position), "units", absence.units)
        if resource.absences and not resource.staffing:
            remedy = tr("Give it staffing: how many are on duty, and on which calendar.")
            found.add(spot.at("absences"), tr("It has absences, but no staffing."), remedy)


def check_materials(found: Findings, problem: ShopProblem, farthest: int) -> None:
    for index, material in enumerate(problem.materials):
        spot = Spot.of_item("materials", index, material.id)
        found.number(spot, "stock", material.stock)
        found.duration(spot, "lead_time", material.lead_time or 0)
        found.moment(spot, "lead_time", material.lead_time, farthest)
        for position, receipt in enumerate(material.receipts):
            # Translators: a delivery of material.
            here = spot.within(marked("receipt {number}"), position + 1, "receipts", position)
            found.moment(here, "at", receipt.at, farthest)
            found.number(here, "quantity", receipt.quantity)


def check_material_totals(found: Findings, problem: ShopProblem) -> None:
    """Refuses amounts that are too large to add up exactly. The problem must have no other issue."""
    totals: Counter[str] = Counter()
    for job in problem.jobs if problem.materials else ():
        routing = problem.operations_of(job)
        work = [(operation, job.quantity) for operation in routing]
        if changes_quantities(job, routing):
            work = [(step.operation, step.quantity) for step in problem.steps[job.id]]
        for operation, quantity in work:
            for name, amount in (*operation.consumes.items(), *operation.produces.items()):
                totals[name] += round(amount * quantity)
    for index, material in enumerate(problem.materials):
        if totals[material.id] + sum(receipt.quantity for receipt in material.receipts) > MAX_MATERIAL_TOTAL:
            message = tr(
                "More than the limit of {most} of it is received, made and used.",
                most=format_number(MAX_MATERIAL_TOTAL, ",.0f"),
            )
            found.add(
                Spot.of_item("materials", index, material.id), message, tr("Count it in a larger unit.")
            )
