"""A batch that grows one member at a time."""

from collections.abc import Hashable
from typing import Self

from core.solvers.placing.shop import Members, Shop


class Batch(list[int]):
    """The options of a batch's members, with a summary so that a join costs the same in any size of batch."""

    load = 0
    kinds: dict[Hashable, int]  # One member of each `Shop.kind_of`. They decide times, changeovers and needs.

    @classmethod
    def of(cls, shop: Shop, members: Members) -> Self:
        if isinstance(members, cls):
            return members
        batch = cls(members)
        batch.load = sum(shop.load[shop.operation[option]] for option in members)
        batch.kinds = {shop.kind_of(option): option for option in members}
        return batch

    def joined_by(self, shop: Shop, option: int) -> "Batch":
        batch = Batch(self)
        batch.append(option)
        batch.load = self.load + shop.load[shop.operation[option]]
        batch.kinds = {shop.kind_of(option): option} | self.kinds
        return batch


def one_of_each_kind(members: Members) -> Members:
    return list(members.kinds.values()) if isinstance(members, Batch) else members
