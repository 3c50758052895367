"""Holds our exact counts and sizes to their recorded values."""

import csv
import sys

from machine import ROOT, compiler

RECORDED = ROOT / "bench/chips/recorded.csv"
NAMES = ["table", "chip", "name"]
FIGURES = ["code", "data", "stack", "hit_mean", "hit_worst", "miss_mean", "miss_worst"]
TOLERANCE = 1.05


def record(rows):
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
    recorded, measured = by_name(csv.DictReader(lines)), by_name(rows)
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
