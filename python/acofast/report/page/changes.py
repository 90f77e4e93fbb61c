"""The page's list of who must be told what, after a replan."""

from acofast.model.changes import Change
from acofast.model.plan import Plan
from acofast.report import wording
from acofast.report.handout import Handout
from acofast.report.page import sheets
from acofast.report.page.markup import Html, card, stacked, table, tag


def section(handout: Handout, plan: Plan) -> Html | None:
    if plan.changes is None:
        return None
    nodes = {name: node for node, name in enumerate(handout.instance.ids)}

    def customer(change: Change) -> Html:
        node = nodes.get(change.id)
        who = (
            change.id if node is None else sheets.place(handout, handout.timetable.unplanned(node))
        )
        return tag("tr", tag("th", who), tag("td", change.words))

    drivers = (
        tag(
            "tr",
            tag("th", wording.vehicle_named(label)),
            tag("td", stacked(map(wording.change, own))),
        )
        for label, own in plan.changes.by_driver.items()
    )
    lists = [
        tag("h3", "Drivers"),
        table(["Vehicle", "Changes"], drivers),
        tag("h3", "Customers"),
        table(["Order", "Change"], map(customer, plan.changes.by_customer.values())),
    ]
    return card("What changed", lists if plan.changes else tag("p", "Nothing."), name="changes")
