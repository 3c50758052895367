"""Markdown tables, padded to read well in a terminal too."""

CHIPS = {"m0": "Cortex-M0", "m3": "Cortex-M3", "rv32": "RV32IMC"}
UNITS = {"category": "ranges", "iswalpha": "ranges", "routes": "routes"}


def is_ours(name):
    return name.split("-")[0] in ("fast", "flat", "rs", "sorted", "macro", "ranges")


def grouped(rows, *fields):
    groups = {}
    for row in rows:
        groups.setdefault(tuple(row[field] for field in fields), []).append(row)
    return groups.items()


def markdown(title, header, body):
    """The first column is text, and the others are figures."""
    widths = [max(3, *map(len, column)) for column in zip(header, *body)]
    rule = ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]]

    def line(cells):
        return "| " + " | ".join([cells[0].ljust(widths[0]), *map(str.rjust, cells[1:], widths[1:])]) + " |"

    return "\n".join([f"**{title}**", "", *map(line, [header, rule, *body])])


def figure(value, decimals=0):
    return "" if value is None else f"{value:,.{decimals}f}"


def flash(row):
    return row["code"] + row["data"]


def hit(row):
    return row["hit_mean"]


CHIP_HEADER = ["", "flash", "code", "data", "stack", "hit", "worst hit", "miss", "worst miss"]


def chip_cells(row):
    fields = ["code", "data", "stack", "hit_mean", "hit_worst", "miss_mean", "miss_worst"]
    return [row["name"], figure(flash(row)), *(figure(row[field]) for field in fields)]


def chips(rows):
    for (table, keys, chip), group in grouped(rows, "table", "keys", "chip"):
        yield markdown(f"{table}, {keys:,} {UNITS.get(table, 'keys')}, {CHIPS[chip]}", CHIP_HEADER, list(map(chip_cells, group)))


def chips_together(rows):
    """One table for the three chips: every figure of the Cortex-M0, and the flash and the mean hit of the others."""
    header = [*CHIP_HEADER, "M3 flash", "M3 hit", "RV32 flash", "RV32 hit"]
    for (table, keys), group in grouped(rows, "table", "keys"):
        body = [
            [*chip_cells(m0), *(figure(of(row)) for row in others for of in (flash, hit))]
            for _, (m0, *others) in grouped(group, "name")
        ]
        yield markdown(f"{table}, {keys:,} keys", header, body)


def summary(rows):
    """Our main choices on the Cortex-M0, then the best peer of each column, then our choices that store no keys."""
    columns = [("usb", flash), ("usb", hit), ("entities", flash), ("entities", hit)]
    found = {(row["table"], row["name"]): row for row in rows if row["chip"] == "m0"}

    def cell(row, measure):
        return f"{flash(row) / 1000:.1f} KB" if measure is flash else figure(hit(row))

    def named(title, name):
        return [title, *(cell(found[table, name], of) if (table, name) in found else "strings only" for table, of in columns)]

    def best(table, measure):
        peers = (row for (other, name), row in found.items() if other == table and not is_ours(name) and "raw" not in name)
        row = min(peers, key=measure)
        return f"{cell(row, measure)} ({row['name']})"

    usb, entities = (figure(found[table, "flat-exact"]["keys"]) for table in ("usb", "entities"))
    lines = [
        ["", f"{usb} USB ids: flash", "instructions", f"{entities} HTML entities: flash", "instructions"],
        ["---", *["--:"] * len(columns)],
        named("the defaults", "flat-exact"),
        named("`--layout fast`", "fast-exact"),
        named("`--layout fast --compress`", "fast-exact-compressed"),
        named("`--layout sorted --compress`", "sorted-exact-compressed"),
        ["the best peer of each column", *(best(*column) for column in columns)],
        named("phf", "phf"),
        named("`--check 16`: 1 in 65,536 missing keys is found", "flat-fp16"),
        named("`--check none`: for keys known to be present", "flat-none"),
    ]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def sweep(rows):
    for (table, chip), group in grouped(rows, "table", "chip"):
        header = ["keys", *(name for (name,), _ in grouped(group, "name"))]
        body = [
            [figure(keys), *(f"{figure(flash(row))} / {figure(row['hit_mean'])}" for row in sized)]
            for (keys,), sized in grouped(group, "keys")
        ]
        yield markdown(f"{table}, {CHIPS[chip]}: bytes of flash / mean instructions for a hit", header, body)


def gperf(rows):
    header = ["", "gperf, flash", "ours", "ratio", "gperf, hit", "ours", "ratio"]
    body = []
    for (table, keys), (theirs, ours) in grouped(rows, "table", "keys"):
        pairs = [(flash(theirs), flash(ours)), (theirs["hit_mean"], ours["hit_mean"])]
        cells = [cell for old, new in pairs for cell in (figure(old), figure(new), figure(new / old, 2))]
        body.append([f"{table}, {keys:,} keys", *cells])
    yield markdown("Cortex-M0: bytes of flash, and mean instructions for a hit", header, body)


def host(rows):
    columns = [
        ("bits/key", "bits_per_key", 3),
        ("build ns/key", "build_ns", 0),
        ("command ns/key", "command_ns", 0),
        ("peak bytes/key", "peak_bytes_per_key", 1),
        ("lookup ns", "lookup_ns", 1),
        ("in batches", "batch_ns", 1),
    ]
    for (kind, keys, threads), group in grouped(rows, "kind", "keys", "threads"):
        shown = [column for column in columns if any(row[column[1]] is not None for row in group)]
        body = [[row["name"], *(figure(row[field], decimals) for _, field, decimals in shown)] for row in group]
        title = f"{keys:,} {kind}, {threads} thread{'s' * (threads != 1)}"
        yield markdown(title, ["", *(column[0] for column in shown)], body)


def storage(rows):
    header = ["", "on the device", "in memory", "reads", "most", "bytes", "sector reads", "sectors"]
    for (table, keys), group in grouped(rows, "table", "keys"):
        body = []
        for row in group:
            small, large = row["by_byte"], row["by_sector"]
            figures = [row["size"]], [row["memory"]], [small["reads"], 2], [small["worst"]], [small["bytes"]]
            figures += [large["reads"], 2], [large["bytes"] / 512, 2]
            body.append([row["name"], *(figure(*arguments) for arguments in figures)])
        yield markdown(f"{keys:,} {table}", header, body)


def routes(rows):
    header = ["", "bytes", "bytes a prefix", "ns, edges", "ns, random"]
    for (kind, keys), group in grouped(rows, "kind", "keys"):
        body = [
            [row["name"], figure(row["bytes"]), figure(row["bytes"] / keys, 2), figure(row["edge_ns"]), figure(row["lookup_ns"])]
            for row in group
        ]
        yield markdown(f"{keys:,} {kind} prefixes", header, body)


def words(rows):
    header = ["", *(f"{table}, {keys:,} words" for (table, keys), _ in grouped(rows, "table", "keys"))]
    body = [[name, *(figure(row["bytes"]) for row in group)] for (name,), group in grouped(rows, "name")]
    yield markdown("Bytes of a set", header, body)


def render(part, rows):
    forms = {"ordered": chips, "large": chips} | {form.__name__: form for form in (chips, sweep, gperf, storage, routes, words)}
    return "\n\n".join(forms.get(part, host)(rows))
