"""The rules of orders and routings."""

from core.model.features.entry import Feature, Field, HardLimitWords, Items, Topic
from core.model.routing import is_chain


def _has_branches(items: Items) -> bool:
    return not all(is_chain(owner.operations) for name in ("Product", "Job") for owner in items[name])


_ORDER_DATES = Topic(
    "order_dates", "Some orders cannot begin yet, or must not be late", "Release and Deadline, under Orders"
)
_PINS = Topic("pins", "We fix some work to a machine or a time", "The page Pins")
_LOT_SIZE = "An order runs as lots of this size, each on its own."

# fmt: off
RELEASES = Feature(
    "release dates",
    Field("Job.release", "Release", "moment", "Work cannot begin before this.", after="due",
          synonyms=("release date", "earliest start")),
    topic=_ORDER_DATES,
)

DEADLINES = Feature(
    "deadlines",
    Field("Job.deadline", "Deadline", "limit",
          "No plan may finish the order after this. A date alone means the end of that day.", after="weight"),
    topic=_ORDER_DATES,
    limit=HardLimitWords(
        "deadline", "Order '{name}' must be complete by {when}.",
        "Move the deadline of order '{name}' to {when}.",
    ),
)

LATEST_FINISH = Feature(
    "a latest finish",
    "Rules.max_makespan",
    limit=HardLimitWords(
        "max_makespan", "Every order must be complete by {when}.",
        "Move the latest finish allowed to {when}.",
    ),
)

SAME_ORDER = Feature(
    "the same order on every machine",
    "Rules.same_order",
    limit=HardLimitWords(
        "same_order", "Orders must keep the same order on every machine.", "Let orders overtake each other.",
    ),
)

FIFO = Feature(
    "first in, first out",
    "Rules.fifo",
    limit=HardLimitWords(
        "fifo", "Machines must take orders first come, first served.",
        "Let machines take orders out of turn.",
    ),
)

ORDER_LINKS = Feature(
    "orders that follow other orders",
    Field("Job.after", "After", "names", "Orders that must be complete first, with commas between them.",
          after="package", names_from="jobs"),
    topic=Topic("order_links", "Some orders wait for other orders", "After, under Orders"),
)

WAITS = Feature(
    "waits between operations",
    Field("Operation.wait_after", "Wait after", "duration",
          "Cooling or transport before the next operation."),
    topic=Topic("waits", "Work cools, dries or travels between operations", "Wait after, under Routings"),
)

PINS = Feature(
    "pins",
    "Job.pins",
    "Pin.*", topic=_PINS,
    limit=HardLimitWords(
        "pin", "{work} is pinned.", "Unpin order '{name}', operation '{operation}'.",
        {"reason, machine": "{work} is pinned to '{machine}'.",
         "reason, start": "{work} is pinned at {when}.",
         "reason, both": "{work} is pinned to '{machine}' at {when}.",
         "change, piece": "Unpin order '{name}', {piece}, operation '{operation}'."},
    ),
)

LOT_PINS = Feature("pins for lots and parts", "Job.lot_pins", "LotPin.*", format=2, seen_as=(), topic=_PINS)

PACKAGES = Feature(
    "packages",
    ["ShopProblem.packages",
     Field("Job.package", "Package", "name", "Orders of one package should finish together.", after="family",
           names_from="packages")],
    "Package.*",
    seen_as=(),
    topic=Topic("packages", "Some orders should finish together", "The page Packages; Package, under Orders"),
)

OVERLAP = Feature(
    "overlap between operations",
    [Field("Operation.send_ahead", "Send ahead", "number",
           "The next operation may begin once this many units are made.", after="produces",
           counted_in="units"),
     Field("Operation.send_ahead_share", "Send ahead share", "share",
           "In place of Send ahead: once this share of its time is worked, such as 25 %.",
           after="send_ahead")],
    format=2,
    topic=Topic("overlap", "The next operation can begin on part of an order", "Send ahead, under Routings"),
)

LOTS = Feature(
    "lots",
    [Field("Job.lot_size", "Lot size", "number", _LOT_SIZE, after="after"),
     Field("Product.lot_size", "Lot size", "number", _LOT_SIZE, after="family")],
    "Placement.lot Fact.lot",
    format=2,
    topic=Topic("lots", "We split orders into lots", "Lot size, under Orders and Products"),
)

BRANCHES = Feature(
    "assembly and parallel branches",
    "",
    Field("Operation.after", "After", "names or none",
          "The operations that it follows. Empty means the one before it. (none) begins a branch.",
          after="setup", names_from="operations"),
    format=2,
    test=_has_branches,
    topic=Topic("branches", "We assemble parts that are made side by side", "After, under Routings"),
)

MAX_WAITS = Feature(
    "maximum waits",
    Field("Operation.max_wait_after", "Longest wait", "duration",
          "The next operation begins at most this long after its end, by the clock. 0 means at once.",
          after="wait_after", synonyms=("max wait",)),
    format=2,
    topic=Topic("max_waits", "Some work must not wait long between operations",
                "Longest wait, under Routings"),
    brings="Operation.wait_after",
    limit=HardLimitWords(
        "max_wait", "After {operation_of_owner}, the work may wait {most} at most.",
        "Let the work wait up to {most} after {operation_of_owner}.",
        {"reason, at once": "After {operation_of_owner}, the work may not wait."},
    ),
)

EARLIEST_STARTS = Feature(
    "an operation's own earliest start",
    "Job.not_before",
    format=2,
    topic=Topic("earliest_starts", "An operation may have to wait for a date",
                "Earliest starts, under Orders"),
)

MATERIALS = Feature(
    "materials",
    [Field("Operation.consumes", "Consumes", "amounts",
           "Taken at its start, for each unit, as in Bar: 3, Bolt: 4.", after="after",
           names_from="materials"),
     Field("Operation.produces", "Produces", "amounts",
           "Added to the stock at its end, for each unit, as in Frame: 1.", after="consumes",
           names_from="materials")],
    "ShopProblem.materials Material.* Receipt.*",
    format=2,
    topic=Topic("materials", "Work waits for material, or for parts that we make",
                "The page Materials; Consumes and Produces, under Routings"),
    limit=HardLimitWords(
        "material", "There is {stock} of '{name}' in stock. {buying}",
        "Get {more} more of '{name}' by {when}.",
        {"reason, receipt": "There is {stock} of '{name}' in stock, and the next {more} arrives at {when}. "
                            "{buying}",
         "bought": "What is bought cannot arrive before {when}.",
         "not bought": "It cannot be bought."},
    ),
)

OPERATION_NAMES = Feature(
    "names of operations",
    Field("Operation.name", "Operation name", "name", "Shown beside it in the chart and on work lists.",
          after="id", synonyms=("operation description",)),
    format=2,
    seen_as=(),
    topic=Topic("operation_names", "Our operations have a name beside their number",
                "Operation name, under Routings"),
)

MARGIN = Feature("a margin before the due date", "Rules.margin_days", format=3, seen_as=())
# fmt: on
