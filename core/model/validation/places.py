"""Where an issue is: the item in words, the path to it through the model, and the name of its field."""

from msgspec import Struct

from core.language import ENGLISH, current_language, joined, marked, marked_as, tr
from core.model.issues import Path

WHOLE_PROBLEM = marked_as("all the data that is to be planned", "The problem")
# By the field that lists them: the label of an item with a name, and of one that has none.
ITEM_LABELS = {
    "calendars": (marked("Calendar '{name}'"), marked("Calendar {number}")),
    "machines": (marked("Machine '{name}'"), marked("Machine {number}")),
    "resources": (marked("Resource '{name}'"), marked("Resource {number}")),
    "materials": (marked("Material '{name}'"), marked("Material {number}")),
    "products": (marked("Product '{name}'"), marked("Product {number}")),
    "jobs": (marked("Order '{name}'"), marked("Order {number}")),
    "packages": (marked("Package '{name}'"), marked("Package {number}")),
    "lines": (marked_as("production line", "Line '{name}'"), marked_as("production line", "Line {number}")),
    "operations": (marked("operation '{name}'"), marked("operation {number}")),
    "families": (marked("family '{name}'"), marked("family {number}")),
}
# By a field's key, its column in the window. A check names the column itself where a key has several.
FIELD_LABELS = {
    "after_operations": marked("Clean after batches"),
    "after_work": marked("Clean after work"),
    "at": marked_as("date of a delivery", "Arrives"),
    "batch_capacity": marked("Batch capacity"),
    "capital": marked("Capital budget"),
    "changeover": marked("Changeover"),
    "cost": marked("Cost"),
    "cost_rate": marked("Cost rate"),
    "deadline": marked("Deadline"),
    "down": marked_as("to a lower value", "Going down"),
    "due": marked("Due"),
    "duration": marked("Time per order"),
    "end": marked("End"),
    "expected_end": marked("Expected end"),
    "frozen_until": marked("Frozen until"),
    "initial": marked("First set-up"),
    "labour": marked("Labour budget"),
    "late_penalty": marked("Late penalty"),
    "lead_time": marked_as("of a purchase", "Lead time"),
    "load": marked_as("in a batch", "Load"),
    "lot_size": marked("Lot size"),
    "margin_days": marked("Margin in working days"),
    "material": marked("Material"),
    "matrix": marked("Changeover"),
    "max_delay_days": marked("Longest delay"),
    "max_makespan": marked("Finish everything by"),
    "max_quantity": marked("At most"),
    "max_wait_after": marked("Longest wait"),
    "min_quantity": marked("At least"),
    "min_variety": marked("Make at least"),
    "now": marked("Now"),
    "on_time_points": marked("Satisfaction on time"),
    "operations_since": marked("Batches since cleaning"),
    "overhead_rate": marked_as("cost", "Overhead"),
    "per_cycle": marked("Time per cycle"),
    "per_unit": marked("Time per unit"),
    "points_lost_per_day": marked("Satisfaction lost"),
    "price": marked("Price"),
    "profit_weight": marked("Weight on profit"),
    "quantity": marked("Quantity"),
    "release": marked("Release"),
    "remaining_quantity": marked("Remaining quantity"),
    "reported_at": marked("Reported at"),
    "scrapped": marked("Scrapped"),
    "send_ahead": marked("Send ahead"),
    "send_ahead_share": marked("Send ahead share"),
    "setup": marked("Set-up"),
    "setup_start": marked("Changeover start"),
    "start": marked("Start"),
    "stock": marked("Stock"),
    "time": marked("Any change"),
    "units": marked_as("number of people absent", "Away"),
    "up": marked_as("to a higher value", "Going up"),
    "wait_after": marked("Wait after"),
    "weight": marked_as("importance", "Weight"),
    "work_since": marked("Work since cleaning"),
}


class Spot(Struct, frozen=True):
    """Every item gets one, so it is put into words only once it has an issue."""

    labels: tuple[tuple[str, object], ...]  # Marked texts, each with what fills its {name} or {number}.
    path: Path

    @staticmethod
    def of(label: str, path: Path, name: object = None) -> "Spot":
        return Spot(((label, name),), path)

    @staticmethod
    def of_item(key: str, index: int, name: str) -> "Spot":
        """An item of one of the problem's lists, such as "machines"."""
        return Spot(((ITEM_LABELS[key][0], name),), (key, index))

    @property
    def place(self) -> str:
        return joined(tr(label, name=name, number=name) for label, name in self.labels)

    def at(self, *steps: str | int) -> "Spot":
        """The same place in words, with a longer path."""
        return Spot(self.labels, self.path + steps)

    def within(self, label: str, name: object, *steps: str | int) -> "Spot":
        return Spot((*self.labels, (label, name)), self.path + steps)

    def operation(self, index: int, name: str) -> "Spot":
        return self.within(ITEM_LABELS["operations"][0], name, "operations", index)


NOWHERE = Spot((), ())


def field_name(key: str, label: str = "") -> str:
    """The window quotes the field's column. Commands and the API, which choose no language, give its key."""
    return key if current_language() == ENGLISH else f"'{tr(label or FIELD_LABELS.get(key, key))}'"
