"""A shared resource as a short list of shares, sorted by the time at which they become free."""

from core.solvers.instance import NONE
from core.solvers.kernel import inlined, inner
from core.solvers.search.general.records import Records


@inlined
def free_from(shares: Records, units: int) -> int:
    """NONE if the resource never has that many."""
    for share in shares:
        units -= share.units
        if units <= 0:
            return share.time
    return NONE


@inner
def take(shares: Records, units: int, start: int, end: int) -> None:
    """The units that became free last are taken, which leaves the earlier ones for others."""
    wanted = units
    for index in range(len(shares) - 1, -1, -1):
        if shares[index].time <= start:
            taken = min(wanted, shares[index].units)
            shares[index].units -= taken
            wanted -= taken
    gap = _vacate(shares)
    while gap > 0 and shares[gap - 1].time > end:
        shares[gap] = shares[gap - 1]
        gap -= 1
    while gap < len(shares) - 1 and shares[gap + 1].time < end:
        shares[gap] = shares[gap + 1]
        gap += 1
    shares[gap].time, shares[gap].units = end, units - wanted


@inlined
def _vacate(shares: Records) -> int:
    """With no empty share, the first joins the second. Shares outnumber machines, so both are past."""
    for index in range(len(shares)):
        if shares[index].units == 0:
            return index
    shares[1].units += shares[0].units
    return 0
