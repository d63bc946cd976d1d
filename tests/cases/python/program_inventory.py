import copy
import json
from dataclasses import asdict, dataclass, field, replace
from operator import attrgetter

CONFIG = json.loads("""
{"recipes": {"bike": {"wheel": 2, "frame": 1}, "wheel": {"spoke": 32, "rim": 1}, "frame": {"tube": 5},
             "rim": {"tube": 0.5}},
 "stock": [{"sku": "spoke", "count": 150, "cost": 0.2}, {"sku": "tube", "count": 11, "cost": 4, "tags": ["steel"]}],
 "debug": false, "owner": null}
""")


@dataclass
class Part:
    sku: str
    count: float = 0
    cost: float = 0.0
    tags: list = field(default_factory=list)
    worth: float = field(init=False)

    def __post_init__(self):
        self.worth = self.count * self.cost


def explode(item, amount=1, into=None):
    into = {} if into is None else into
    if item not in CONFIG["recipes"]:
        into[item] = into.get(item, 0) + amount
    for part, n in CONFIG["recipes"].get(item, {}).items():
        explode(part, n * amount, into)
    return into


def build_order(recipes):
    needs, order = {k: set(v) & recipes.keys() for k, v in recipes.items()}, []
    while needs:
        ready = sorted(k for k, v in needs.items() if v <= set(order))
        if not ready:
            raise ValueError(f"cycle among {sorted(needs)}")
        order.extend(ready)
        needs = {k: needs[k] for k in needs if k not in ready}
    return order


stock = {entry["sku"]: Part(**entry) for entry in CONFIG["stock"]}
bill = explode("bike")
possible = int(min(stock[k].count // n for k, n in bill.items()))
print(bill, possible, build_order(CONFIG["recipes"]))
after = stock | {k: replace(stock[k], count=stock[k].count - n * possible) for k, n in bill.items()}
print(*sorted(after.values(), key=attrgetter("worth", "sku")), sep="\n")
print(json.dumps([asdict(p) for p in after.values()], separators=(",", ":")))
broken = copy.deepcopy(CONFIG)
broken["recipes"]["rim"]["bike"] = 1
try:
    build_order(broken["recipes"])
except ValueError as e:
    print(e, "bike" in CONFIG["recipes"]["rim"])
