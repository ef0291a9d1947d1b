"""Materials, and their receipts."""

from core.cells.kinds import NUMBER
from core.cells.rule_columns import MATERIAL_LIST, RECEIPTS
from core.editing.sheet_column import Row, SheetColumn, computed_column
from core.editing.tables.shapes import NamedTable, OwnedTable
from core.language import marked
from core.model import ShopProblem
from core.model.shop import Material, Receipt


class Materials(NamedTable[ShopProblem]):
    key, listed, new = "materials", MATERIAL_LIST, Material("")
    title, add_prompt = marked("Materials"), marked("Add a material…")
    note = marked(
        "A plan never uses more of a material than there is. "
        "Under Routings, say which operations use or make each material."
    )

    def columns(self, problem: ShopProblem) -> list[SheetColumn]:
        return [
            *super().columns(problem),
            computed_column(
                "receipts",
                marked("Receipts"),
                marked("The sum of this material's receipts. Change them under Receipts."),
                _received,
                kind=NUMBER,
            ),
            computed_column(
                "needed",
                marked("Needed by orders"),
                marked("The quantity that all orders use, including work that is done."),
                _needed,
                kind=NUMBER,
            ),
        ]


class Receipts(OwnedTable[ShopProblem]):
    key, owners, field = "receipts", "materials", "receipts"
    title, add_prompt = marked("Receipts"), marked("Add a receipt…")
    listed, new, naming = RECEIPTS, Receipt(0, 0), ("owner", "at")
    note = marked("What has been ordered from suppliers, and when it arrives.")

    def identity(self, row: Row) -> tuple[str, ...]:
        return (row.owner, str(row.item.at))


def _received(_: ShopProblem, material: Material) -> float:
    return sum(receipt.quantity for receipt in material.receipts)


def _needed(problem: ShopProblem, material: Material) -> float:
    return sum(
        job.quantity * operation.consumes.get(material.id, 0)
        for job in problem.jobs
        for operation in problem.operations_of(job)
    )
