"""Names the quickest scheme that fits an area. usage: quickest.py SWEEP.csv AREA"""
import csv
import sys

AREA = "cost.tracker.area"


def quickest(path: str, budget: float) -> str:
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    if not rows or AREA not in rows[0]:
        sys.exit(f"{path} has no areas. Make it with: pagewave sweep --cost --csv")
    fitting = [row for row in rows if row["used_oracle"] == "0" and float(row[AREA]) <= budget]
    if not fitting:
        return "nothing fits"
    best = min(fitting, key=lambda row: int(row["cycles"]))
    settings = list(best)[1:list(best).index("references")]
    return ", ".join(f"{name} {best[name]}" for name in [*settings, "cycles", AREA])


if len(sys.argv) != 3:
    sys.exit(__doc__)
print(quickest(sys.argv[1], float(sys.argv[2])))
