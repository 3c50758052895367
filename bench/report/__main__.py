"""Turns the benchmarks' lines of JSON, on standard input, into tables, a page or a verdict. bench/run calls it."""

import json
import sys

import gate
import page
import tables


def read(show_progress):
    rows = []
    for line in sys.stdin:
        rows.append(json.loads(line))
        if show_progress:
            names = (str(rows[-1][key]) for key in ("table", "kind", "keys", "chip", "name") if key in rows[-1])
            print("measured:", *names, file=sys.stderr)
    if not rows:
        sys.exit("error: nothing was measured")
    return rows


def main(action, *arguments):
    rows = read(show_progress=action in ("progress", "table") and sys.stderr.isatty())
    if action == "table":
        print(tables.render(*arguments, rows))
    elif action != "progress":
        {"page": page.update, "check": gate.check, "record": gate.record}[action](*arguments, rows)


main(*sys.argv[1:])
