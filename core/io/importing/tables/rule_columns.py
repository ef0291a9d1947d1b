"""The columns of the newer shop rules. Their names, kinds and notes come from the rules' own entries."""

from core.language import marked
from core.model.features import FEATURES
from core.model.features.entry import Field


def _fields_of(*classes: str) -> dict[str, Field]:
    """The format-3 fields of these classes by meaning, as "cleaning_time" for `Machine.cleaning.time`."""
    fields = (field for feature in FEATURES if feature.format == 3 for field in feature.columns)
    return {
        field.name.partition(".")[2].replace(".", "_").rstrip("_"): field
        for field in fields
        if field.name.partition(".")[0] in classes
    }


OPERATION_RULES, MACHINE_RULES, TOOL_RULES = map(_fields_of, ("Operation", "Machine", "Resource"))
# These say in other terms what a rule's own column says.
OPERATION_RULES["scrap"] = Field(
    "Operation.yield_",
    marked("Scrap rate"),
    "percent",
    marked("With 10 %, an operation starts with 1,000 to make 900."),
)
MACHINE_RULES["tank"] = Field(
    "Machine.tank",
    marked("Is a tank"),
    "flag",
    marked("Yes if it stays occupied until the next operation has ended."),
)
ROUTING_RULES = OPERATION_RULES | {"efficiency": MACHINE_RULES["efficiency"]}
RULES = ROUTING_RULES | MACHINE_RULES | TOOL_RULES
