"""Writes a part's results between its two marks in docs/benchmarks.md."""

import sys

import plot
import tables
from machine import ROOT, compiler, hardware

PAGE = ROOT / "docs/benchmarks.md"
PLOTS = {"chips": plot.chips, "host": plot.host}


def update(part, rows):
    before, begin, rest = PAGE.read_text().partition(f"<!-- begin {part} -->")
    _, end, after = rest.partition(f"<!-- end {part} -->")
    if not end:
        sys.exit(f"error: {PAGE} has no marks for {part}: add <!-- begin {part} --> and <!-- end {part} -->")
    machine = "" if "chip" in rows[0] else f" on {hardware()}"
    blocks = [f"Measured by `bench/run {part}`, with {compiler()}{machine}.", tables.render(part, rows)]
    if part in PLOTS:
        PAGE.with_name(f"benchmarks-{part}.svg").write_text(PLOTS[part](rows))
        blocks.insert(1, f"![Size against lookup speed](benchmarks-{part}.svg)")
    PAGE.write_text("\n\n".join([before + begin, *blocks, end + after]))
