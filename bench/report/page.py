"""Writes a part's results between its two marks in the manual."""

import sys

import plot
import tables
from machine import ROOT, compiler, hardware

FOLDER = ROOT / "docs/benchmarks"
PLOTS = {"chips": plot.chips, "host": plot.host}


def replace(mark, blocks):
    """Puts these blocks of Markdown between the two marks of this name, in each page that has them."""
    begin, end = f"<!-- begin {mark} -->", f"<!-- end {mark} -->"
    pages = [page for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")] if begin in page.read_text()]
    if not pages:
        sys.exit(f"error: no page has marks for {mark}: add {begin} and {end} to one")
    for page in pages:
        before, _, rest = page.read_text().partition(begin)
        page.write_text("\n\n".join([before + begin, *blocks, end + rest.split(end)[1]]))


def update(part, rows):
    machine = f" on {hardware()}" if "lookup_ns" in rows[0] else ""
    body = tables.chips_together(rows) if part == "chips" else [tables.render(part, rows)]
    blocks = [f"Measured by `bench/run {part}`, with {compiler()}{machine}.", *body]
    if part in PLOTS:
        (FOLDER / f"{part}.svg").write_text(PLOTS[part](rows))
        blocks.insert(1, f"![Size against lookup speed]({part}.svg)")
    replace(part, blocks)
    if part == "chips":
        replace("summary", [tables.summary(rows)])
