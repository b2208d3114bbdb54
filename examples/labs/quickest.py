"""Names the quickest scheme that fits an area. usage: quickest.py SWEEP.csv AREA"""
import csv
import sys


def quickest(path: str, budget: float) -> str:
    with open(path, newline="", encoding="utf-8") as file:
        fitting = [row for row in csv.DictReader(file) if float(row["cost.tracker.area"]) <= budget]
    if not fitting:
        return "nothing fits"
    return min(fitting, key=lambda row: int(row["cycles"]))["policy"]


if len(sys.argv) != 3:
    sys.exit(__doc__)
print(quickest(sys.argv[1], float(sys.argv[2])))
