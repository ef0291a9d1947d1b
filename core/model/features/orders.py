"""The rules of orders and routings."""

from core.language import marked, marked_as
from core.model.features.entry import Feature, Field, HardLimitWords, Items, Topic
from core.model.routing import is_chain


def _has_branches(items: Items) -> bool:
    return not all(is_chain(owner.operations) for name in ("Product", "Job") for owner in items[name])


_ORDER_DATES = Topic(
    "order_dates",
    marked("Some orders cannot begin yet, or must not be late"),
    marked("The columns 'Release' and 'Deadline' under Orders"),
)
_PINS = Topic("pins", marked("We pin some work to a machine or a time"), marked("The page Pins"))
_LOT_SIZE = marked("An order is divided into lots of this size. Each lot takes the routing by itself.")

# fmt: off
RELEASES = Feature(
    marked_as("rule", "release dates"),
    Field("Job.release", marked("Release"), "moment", marked("Work cannot begin before this."), after="due",
          synonyms=("release date", "earliest start")),
    topic=_ORDER_DATES,
)

DEADLINES = Feature(
    marked_as("rule", "deadlines"),
    Field("Job.deadline", marked("Deadline"), "limit",
          marked("No plan may finish the order after this. A date alone means the end of that day."),
          after="weight"),
    topic=_ORDER_DATES,
    limit=HardLimitWords(
        "deadline", marked("Order '{name}' must be complete by {moment}."),
        marked("Move the deadline of order '{name}' to {moment}."),
    ),
)

LATEST_FINISH = Feature(
    marked_as("rule", "a latest finish"),
    "Rules.max_makespan",
    limit=HardLimitWords(
        "max_makespan", marked("Every order must be complete by {moment}."),
        marked("Move the latest finish allowed to {moment}."),
    ),
)

SAME_ORDER = Feature(
    marked_as("rule", "the same order on every machine"),
    "Rules.same_order",
    limit=HardLimitWords(
        "same_order", marked("Orders must keep the same sequence on every machine."),
        marked("Let orders overtake each other."),
    ),
)

FIFO = Feature(
    marked_as("rule", "first in, first out"),
    "Rules.fifo",
    limit=HardLimitWords(
        "fifo", marked("Machines must take orders first come, first served."),
        marked("Let machines take orders out of turn."),
    ),
)

ORDER_LINKS = Feature(
    marked_as("rule", "orders that follow other orders"),
    Field("Job.after", marked_as("what it follows", "After"), "names",
          marked("Orders that must be complete first, with commas between them."),
          after="package", names_from="jobs"),
    topic=Topic("order_links", marked("Some orders wait for other orders"),
                marked("The column 'After' under Orders")),
)

WAITS = Feature(
    marked_as("rule", "waits between operations"),
    Field("Operation.wait_after", marked("Wait after"), "duration",
          marked("The time for cooling or transport before the next operation.")),
    topic=Topic("waits", marked("Work cools, dries or travels between operations"),
                marked("The column 'Wait after' under Routings")),
)

PINS = Feature(
    marked_as("rule", "pins"),
    "Job.pins",
    "Pin.*", topic=_PINS,
    limit=HardLimitWords(
        "pin", marked("{step} is pinned."), marked("Unpin order '{name}', operation '{operation}'."),
        {"reason, machine": marked("{step} is pinned to '{machine}'."),
         "reason, start": marked("{step} is pinned at {moment}."),
         "reason, both": marked("{step} is pinned to '{machine}' at {moment}."),
         "change, piece": marked("Unpin order '{name}', {lot_or_part}, operation '{operation}'.")},
    ),
)

LOT_PINS = Feature(marked_as("rule", "pins for lots and parts"), "Job.lot_pins", "LotPin.*", format=2,
                   seen_as=(), topic=_PINS)

PACKAGES = Feature(
    marked_as("rule", "packages"),
    ["ShopProblem.packages",
     Field("Job.package", marked("Package"), "name", marked("Orders of one package should finish together."),
           after="family",
           names_from="packages")],
    "Package.*",
    seen_as=(),
    topic=Topic("packages", marked("Some orders should finish together"),
                marked("The page Packages, and the column 'Package' under Orders")),
)

OVERLAP = Feature(
    marked_as("rule", "overlap between operations"),
    [Field("Operation.send_ahead", marked("Send ahead"), "number",
           marked("The next operation may begin once this many units are made."), after="produces",
           counted_in=marked("units")),
     Field("Operation.send_ahead_share", marked("Send ahead share"), "share",
           marked("The next operation may begin once this share of the time is worked, such as 25 %."),
           after="send_ahead")],
    format=2,
    topic=Topic("overlap", marked("The next operation can begin on part of an order"),
                marked("The column 'Send ahead' under Routings")),
)

LOTS = Feature(
    marked_as("rule", "lots"),
    [Field("Job.lot_size", marked("Lot size"), "number", _LOT_SIZE, after="after"),
     Field("Product.lot_size", marked("Lot size"), "number", _LOT_SIZE, after="family")],
    "Placement.lot Fact.lot",
    format=2,
    topic=Topic("lots", marked("We split orders into lots"),
                marked("The column 'Lot size' under Orders and Products")),
)

BRANCHES = Feature(
    marked_as("rule", "assembly and parallel branches"),
    "",
    Field("Operation.after", marked_as("what it follows", "After"), "names or none",
          marked("The operations that it follows. Empty means the one before it. To begin a branch, "
          "enter (none)."),
          after="setup", names_from="operations"),
    format=2,
    test=_has_branches,
    topic=Topic("branches", marked("We assemble components that are made at the same time"),
                marked("The column 'After' under Routings")),
)

MAX_WAITS = Feature(
    marked_as("rule", "maximum waits"),
    Field("Operation.max_wait_after", marked("Longest wait"), "duration",
          marked("The next operation must begin within this time. Nights and breaks count. 0 means at once."),
          after="wait_after", synonyms=("max wait",)),
    format=2,
    topic=Topic("max_waits", marked("Some work must not wait long between operations"),
                marked("The column 'Longest wait' under Routings")),
    brings="Operation.wait_after",
    limit=HardLimitWords(
        "max_wait",
        marked("After operation '{operation}' of order '{name}', the work may wait {duration} at most."),
        marked("Let the work wait up to {duration} after operation '{operation}' of order '{name}'."),
        {"reason, product":
         marked("After operation '{operation}' of product '{name}', the work may wait {duration} at most."),
         "reason, at once": marked("After operation '{operation}' of order '{name}', the work may not wait."),
         "reason, at once, product":
         marked("After operation '{operation}' of product '{name}', the work may not wait."),
         "change, product":
         marked("Let the work wait up to {duration} after operation '{operation}' of product '{name}'.")},
    ),
)

EARLIEST_STARTS = Feature(
    marked_as("rule", "an operation's own earliest start"),
    "Job.not_before",
    format=2,
    topic=Topic("earliest_starts", marked("An operation may have to wait for a date"),
                marked("'Earliest starts' under Orders")),
)

MATERIALS = Feature(
    marked_as("rule", "materials"),
    [Field("Operation.consumes", marked("Consumes"), "amounts",
           marked("Taken from stock at its start, for each unit. For example, Bar: 3, Bolt: 4."),
           after="after",
           names_from="materials"),
     Field("Operation.produces", marked("Produces"), "amounts",
           marked("Added to the stock at its end, for each unit. For example, Frame: 1."), after="consumes",
           names_from="materials")],
    "ShopProblem.materials Material.* Receipt.*",
    format=2,
    topic=Topic("materials", marked("Work waits for material, or for components that we make"),
                marked("The page Materials, and the columns 'Consumes' and 'Produces' under Routings")),
    limit=HardLimitWords(
        "material", marked("There is {stock} of '{name}' in stock."),
        marked("Get {quantity} more of '{name}' by {moment}."),
        {"reason, receipt":
         marked("There is {stock} of '{name}' in stock, and the next {quantity} arrives at {moment}."),
         "bought": marked("What is bought cannot arrive before {moment}."),
         "not bought": marked("It cannot be bought.")},
    ),
)

OPERATION_NAMES = Feature(
    marked_as("rule", "names of operations"),
    Field("Operation.name", marked("Operation name"), "name",
          marked("It is shown beside the operation in the chart and on work lists."),
          after="id", synonyms=("operation description",)),
    format=2,
    seen_as=(),
    topic=Topic("operation_names", marked("Our operations have a name beside their number"),
                marked("The column 'Operation name' under Routings")),
)

MARGIN = Feature(marked_as("rule", "a margin before the due date"), "Rules.margin_days", format=3, seen_as=())
# fmt: on
