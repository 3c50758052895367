"""Scatter plots of size against speed, as SVG, with both axes logarithmic."""

import math
from html import escape

from tables import flash, grouped, is_ours

WIDTH, HEIGHT = 480, 380
LEFT, RIGHT, TOP, BOTTOM = 62, 465, 34, 332
LETTER_WIDTH, LINE_HEIGHT = 6.6, 13
OUR_COLOUR, PEER_COLOUR = "#c2410c", "#334155"
TITLES = {"usb": "USB ids", "entities": "HTML entities"}


def axis(values, start, end):
    """A value's position, and the round values to mark."""
    low, high = math.log10(min(values)) - 0.12, math.log10(max(values)) + 0.18
    marks = (step * 10**power for power in range(math.floor(low), math.ceil(high)) for step in (1, 2, 5))

    def position(value):
        return start + (math.log10(value) - low) / (high - low) * (end - start)

    return position, [mark for mark in marks if low <= math.log10(mark) <= high]


def text(x, y, content, attributes=""):
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(content)}</text>'


def place_label(x, y, width, taken):
    """The nearest place beside a point that is inside the frame and clear of the boxes in `taken`, which it joins."""
    places = [(left, y + line * LINE_HEIGHT) for line in (0, -1, 1, -2, 2, -3, 3) for left in (x + 8, x - 8 - width)]

    def is_clear(left, middle):
        apart = (left > end or left + width < start or abs(middle - other) >= LINE_HEIGHT - 2 for start, end, other in taken)
        return LEFT <= left <= RIGHT - width and TOP + 6 < middle < BOTTOM - 6 and all(apart)

    left, middle = next((place for place in places if is_clear(*place)), places[0])
    taken.append((left, left + width, middle))
    return left, middle


def panel(title, x_title, y_title, points):
    x_of, x_marks = axis([x for _, x, _ in points], LEFT, RIGHT)
    y_of, y_marks = axis([y for _, _, y in points], BOTTOM, TOP)
    centred = 'text-anchor="middle"'
    yield text((LEFT + RIGHT) / 2, 20, title, f'{centred} font-weight="bold"')
    yield text((LEFT + RIGHT) / 2, BOTTOM + 36, x_title, centred)
    yield text(-(TOP + BOTTOM) / 2, 16, y_title, f'{centred} transform="rotate(-90)"')
    for mark in x_marks:
        yield f'<path d="M{x_of(mark):.0f} {TOP}V{BOTTOM}" stroke="#e2e8f0"/>'
        yield text(x_of(mark), BOTTOM + 16, f"{mark:,g}", centred)
    for mark in y_marks:
        yield f'<path d="M{LEFT} {y_of(mark):.0f}H{RIGHT}" stroke="#e2e8f0"/>'
        yield text(LEFT - 6, y_of(mark) + 4, f"{mark:,g}", 'text-anchor="end"')
    yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#64748b"/>'
    points = [(name, x_of(x), y_of(y)) for name, x, y in points]
    taken = [(x - 4, x + 4, y) for _, x, y in points]
    for name, x, y in points:
        colour = OUR_COLOUR if is_ours(name) else PEER_COLOUR
        width = len(name) * LETTER_WIDTH
        left, middle = place_label(x, y, width, taken)
        edge, anchor = (left, "start") if left > x else (left + width, "end")
        yield f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}"/>'
        if middle != y:
            yield f'<path d="M{x:.0f} {y:.0f}L{edge:.0f} {middle:.0f}" stroke="{colour}" stroke-width="0.5"/>'
        yield text(edge, middle + 4, name, f'fill="{colour}" text-anchor="{anchor}"')


def svg(panels):
    size = f'width="{WIDTH * len(panels)}" height="{HEIGHT}"'
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">']
    lines.append(f'<rect {size} fill="white"/>')
    for at, arguments in enumerate(panels):
        lines += [f'<g transform="translate({at * WIDTH})">', *panel(*arguments), "</g>"]
    return "\n".join([*lines, "</svg>", ""])


def chips(rows):
    """The contenders that store their keys, as `static`s with the default hash."""
    hidden = {"c", "opened", "device", "wide", "fp16", "none", "raw"}
    rows = [row for row in rows if row["chip"] == "m0" and row["table"] in ("usb", "entities")]
    rows = [row for row in rows if hidden.isdisjoint(row["name"].split("-"))]
    return svg([
        (f"{TITLES[table]}, Cortex-M0", "flash, KB", "mean instructions for a hit",
         [(row["name"].replace("-exact", ""), flash(row) / 1000, row["hit_mean"]) for row in group])
        for (table,), group in grouped(rows, "table")
    ])


def host(rows):
    rows = [row for row in rows if row["kind"] == "strings" and row["keys"] == 1_000_000]
    return svg([
        ("1,000,000 strings", "bits a key", title, [(row["name"], row["bits_per_key"], row[field]) for row in rows])
        for title, field in [("lookup, ns", "lookup_ns"), ("build, ns a key", "build_ns")]
    ])
