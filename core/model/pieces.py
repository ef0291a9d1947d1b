"""The number that tells one operation's rows apart: its lot, its part, or both.

In memory both are one number, kept wherever a `lot` is, so that code which only passes a step's key around
need not know of parts. Files have the two keys `lot` and `part`, and planners read `piece_text`.
"""

from typing import Annotated

from core.language import tr

Piece = Annotated[int, "piece"]
_PER_PART = 1_000_000  # More than the lots that an order may have, so a plain lot's number is its own.


def piece_number(lot: int | None, part: int | None) -> int | None:
    return lot if part is None else part * _PER_PART + (lot or 0)


def part_of(piece: int | None) -> int | None:
    """The part's number, from 1. None unless the operation runs in parts."""
    return piece // _PER_PART if piece is not None and piece >= _PER_PART else None


def lot_of(piece: int | None) -> int | None:
    """The lot's number, from 1. None unless the order has lots."""
    return piece % _PER_PART or None if piece is not None and piece >= _PER_PART else piece


def is_first_piece(piece: int | None) -> bool:
    return (lot_of(piece) or 1) <= 1 and (part_of(piece) or 1) == 1


def piece_text(piece: int | None) -> str:
    """Such as "lot 2", "part 1" or "lot 2, part 1". Empty for an operation with one row."""
    lot, part = lot_of(piece), part_of(piece)
    if part is None:
        return "" if lot is None else tr("lot {lot}", lot=lot)
    if lot is None:
        return tr("part {part}", part=part)
    return tr("lot {lot}, part {part}", lot=lot, part=part)
