"""`auto`: a dispatch plan at once, then search and CP-SAT together."""

from core.solvers.dispatch.rules import offer_dispatched
from core.solvers.dispatch.timeline import Shop
from core.solvers.run import Run


def run_auto(run: Run) -> None:
    shop = Shop(run.instance)
    for rule in ("edd", "spt", "atcs"):
        offer_dispatched(run, shop, rule)
