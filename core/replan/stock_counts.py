"""Converts between the stock at now and the opening stock under Materials, which begun work has changed."""

from collections.abc import Mapping

from msgspec.structs import replace

from core.evaluate.settled import Settled
from core.evaluate.stock import made_by, past_changes, taken_by
from core.model import Progress, ShopProblem, WriteOff
from core.model.amounts import in_parts, in_wholes


def balance_now(problem: ShopProblem, settled: Settled) -> dict[str, float]:
    """Each material's stock at now. It is below zero where begun work has taken more than there was."""
    if not problem.materials:
        return {}
    parts = {
        each.id: in_parts(each.stock)
        + sum(in_parts(r.quantity) for r in each.receipts if r.at <= settled.now)
        for each in problem.materials
    }
    changes = list(past_changes(problem, settled.passed))
    for key, placed in settled.placed.items():
        step = problem.step_by_key[key]
        changes += taken_by(step) if settled.state[key] != "frozen" else ()
        changes += made_by(step) if placed.end + step.operation.wait_after <= settled.now else ()
    for name, change in changes:
        parts[name] += change
    return {name: in_wholes(each) for name, each in parts.items()}


def stock_now(problem: ShopProblem, settled: Settled) -> dict[str, float]:
    """Like `balance_now`, but never below zero: begun work has had its material from somewhere."""
    return {name: max(0, level) for name, level in balance_now(problem, settled).items()}


def with_stock_now(problem: ShopProblem, stock: Mapping[str, float]) -> ShopProblem:
    """Sets the opening stock that gives this stock at now. What would make it negative is written off."""
    if not stock:
        return problem
    present, progress = balance_now(problem, Settled(problem)), problem.progress or Progress(0)
    written_off = {each.material: in_parts(each.quantity) for each in progress.write_offs}
    materials, write_offs = [], []
    for material in problem.materials:
        change = in_parts(stock.get(material.id, present[material.id])) - in_parts(present[material.id])
        entry = in_parts(material.stock) - written_off.get(material.id, 0) + change
        materials.append(replace(material, stock=in_wholes(max(0, entry))) if change else material)
        write_offs += [WriteOff(material.id, in_wholes(-entry))] if entry < 0 else []
    if problem.progress is None and not write_offs:
        return replace(problem, materials=tuple(materials))
    return replace(
        problem, materials=tuple(materials), progress=replace(progress, write_offs=tuple(write_offs))
    )


def without_past_receipts(problem: ShopProblem, now: int) -> ShopProblem:
    materials = (
        replace(each, receipts=tuple(receipt for receipt in each.receipts if receipt.at > now))
        for each in problem.materials
    )
    return replace(problem, materials=tuple(materials))
