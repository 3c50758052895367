"""Holds our exact counts and sizes to their recorded values, and the choices of `--optimize` to the best flags."""

import csv
import sys

from machine import ROOT, compiler
from tables import flash, hit

RECORDED = ROOT / "bench/chips/recorded.csv"
NAMES = ["table", "chip", "name"]
FIGURES = ["code", "data", "stack", "hit_mean", "hit_worst", "miss_mean", "miss_worst"]
TOLERANCE = 1.05
# What each goal minimises, and how far it may be over the best flags.
GOALS = {"size": (flash, 1.03), "speed": (hit, 1.10)}
# These contenders give other answers, or are not a `static` of the kind that a goal builds.
NOT_RIVALS = {"fp16", "none", "opened", "device", "macro", "routes", "optimize"}


def is_goal(row):
    return row["name"].startswith("optimize-")


def missed_goals(rows):
    def setting(row):
        return row["table"], row["chip"], row["name"].endswith("-c")

    for row in filter(is_goal, rows):
        cost, tolerance = GOALS[row["name"].split("-")[1]]
        rivals = (one for one in rows if setting(one) == setting(row) and NOT_RIVALS.isdisjoint(one["name"].split("-")))
        best = min(rivals, key=cost)
        if cost(row) > cost(best) * tolerance:
            yield f"{row['table']} {row['chip']} {row['name']}: takes {cost(row):g}, but {best['name']} takes {cost(best):g}"


def record(rows):
    rows = [row for row in rows if not is_goal(row)]
    with RECORDED.open("w", newline="") as file:
        file.write(f"# {compiler()}\n")
        writer = csv.DictWriter(file, NAMES + FIGURES, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    print(f"recorded {len(rows)} rows")


def by_name(rows):
    return {" ".join(row[field] for field in NAMES): row for row in rows}


def check(rows):
    comment, *lines = RECORDED.read_text().splitlines()
    recorded, measured = by_name(csv.DictReader(lines)), by_name(row for row in rows if not is_goal(row))
    faults = [f"{name}: is recorded or measured, but not both" for name in sorted(recorded.keys() ^ measured.keys())]
    for name in sorted(recorded.keys() & measured.keys()):
        for field in FIGURES:
            old, new = float(recorded[name][field]), measured[name][field]
            if new > old * TOLERANCE:
                faults.append(f"{name}: {field} grew from {old:g} to {new:g}")
    if faults:
        advice = f"recorded with {comment[2:]}, measured with {compiler()}; if this is meant, run `bench/run record`"
        sys.exit("\n".join([*faults, f"error: the costs do not keep within {TOLERANCE - 1:.0%} of the record ({advice})"]))
    print(f"{len(measured) * len(FIGURES)} counts and sizes are at most {TOLERANCE - 1:.0%} over the record")
    if missed := list(missed_goals(rows)):
        sys.exit("\n".join([*missed, "error: --optimize missed the best flags: correct construct/src/choose/costs.rs"]))
    print(f"{sum(map(is_goal, rows))} choices of --optimize are close to the best flags")
