"""Usage: generate.py MORPHIS FOLDER

Builds seeded random tables, each as a blob and as standalone C. For each it writes NAME_check.c, which looks up members
and near misses in C, and expects the answers that the Rust reader gave from the blob, and those of model.py for keys in
order. It then writes programs that run those: `all.c` for every table, and `chip_N.c` for as many of the small ones as fit
an AVR.
"""

import csv
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import columns
import model

MORPHIS, FOLDER = sys.argv[1], Path(sys.argv[2])
# QEMU starts an AVR program wrongly if it is over 64 KiB, so this leaves room for the code.
AVR_BYTES = 24_000
SMALL_ROWS = 300

# The name, the number of rows, the key's types, the value's types, and the flags. A value type that ends in `*` has only a
# few distinct values, one that ends in `+` rises with the row, and one that ends in `#` counts the rows. A key type may end
# in a word of `SHAPES`.
TABLES = [
    ("empty", 0, "str", "str", ""),
    ("one", 1, "u8", "u64", ""),
    ("words", 200, "str", "u16", ""),
    ("any_case", 70, "str", "str", "--ignore-case"),
    ("full_leaf", 64, "hex", "", ""),
    ("ordered", 130, "str", "", "--keep-order --check 7"),
    ("function", 90, "str", "", "--check none"),
    ("members", 150, "u32", "u32+", "--check none --keep-order"),
    ("one_bit", 50, "i16", "i8", "--check 1"),
    ("all_bits", 50, "u64", "i64*", "--check 32"),
    ("wide", 60, "i64", "f32", ""),
    ("doubles", 20, "char", "f64", ""),
    ("pairs", 100, "u16,i8,bool", "mac", ""),
    ("macs", 40, "mac,i16", "ipv4", ""),
    ("addresses", 40, "ip", "ip", ""),
    ("huge", 25, "i128,u128", "i128,u128,uuid,ipv6", ""),
    ("mixed", 40, "str,i64,hex3,bytes", "str*,i32,hex,bool,char,i16", "--ignore-case"),
    ("hashed_parts", 40, "uuid,str,ipv4,i32", "u8*,str*", "--check 12"),
    ("segments", 17_000, "u32", "u64+", "--keep-order"),
    ("fast_words", 120, "str", "u8", "--layout fast --ignore-case"),
    ("fast_bytes", 30, "hex", "", "--layout fast --keep-order"),
    ("fast_one", 1, "str", "", "--layout fast --check none"),
    ("fast_ids", 250, "u16", "", "--layout fast"),
    ("fast_macs", 200, "mac", "bool", "--layout fast"),
    ("fast_members", 60, "i64", "u8", "--layout fast --check none"),
    ("fast_hashed", 60, "str,u8", "", "--layout fast --check 9"),
    ("partitions", 70_000, "u32", "", "--layout fast"),
    ("wide_words", 100, "str", "", "--wide-hash --ignore-case"),
    ("wide_parts", 40, "str,ipv6,bytes", "", "--wide-hash --check 20 --ignore-case"),
    ("wide_ids", 100, "u64", "", "--wide-hash --layout fast"),
    ("packed_none", 0, "str", "str", "--compress"),
    ("packed_few", 3, "str", "hex", "--compress"),
    ("packed_rows", 60, "u8,str", "str,u16,str*", "--compress --layout fast"),
    ("packed_words", 300, "str", "str", "--compress --ignore-case"),
    ("packed_groups", 3000, "str", "str", "--compress"),
    ("long_keys", 3500, "str", "", "--layout fast"),
    ("long_text", 7500, "str", "str", "--layout fast"),
    ("packed_ids", 200, "u16", "str*", "--compress"),
    ("no_ranges", 0, "u32", "u8", "--ranges"),
    ("byte_ranges", 20, "i8", "", "--ranges"),
    ("port_ranges", 100, "u16", "str*", "--ranges --compress"),
    ("ipv4_ranges", 200, "ipv4", "u32,bool", "--ranges"),
    ("long_ranges", 40, "i64", "u16", "--ranges"),
    ("huge_ranges", 15, "i128", "", "--ranges"),
    ("ip_ranges", 40, "ip", "u8*", "--ranges"),
    ("level_ranges", 2000, "u64 low", "", "--ranges"),
    ("many_ranges", 5000, "u32", "u16", "--ranges"),
    ("no_paged", 0, "ip", "u8", "--ranges --layout fast"),
    ("paged_bytes", 20, "i8", "", "--ranges --layout fast"),
    ("paged_ports", 60, "u16", "str*", "--ranges --layout fast --compress"),
    ("paged_ipv4", 120, "ipv4", "u32,bool", "--ranges --layout fast"),
    ("paged_long", 40, "i64", "i64", "--ranges --layout fast"),
    ("paged_huge", 15, "i128", "", "--ranges --layout fast"),
    ("paged_low", 15, "u128 low", "f32", "--ranges --layout fast"),
    ("paged_ip", 20, "ip", "u8*", "--ranges --layout fast"),
    ("paged_many", 5000, "u32 low", "u16", "--ranges --layout fast"),
    ("paged_ipv6", 2000, "ipv6 high", "u32*", "--ranges --layout fast"),
    ("sorted_none", 0, "str", "u8", "--layout sorted"),
    ("sorted_run", 100, "i16 run", "u32#", "--layout sorted"),
    ("sorted_runs", 250, "u16 runs", "u8", "--layout sorted"),
    ("sorted_strays", 2500, "i32 runs", "u16#", "--layout sorted"),
    ("sorted_long", 2000, "u64 runs", "str*", "--layout sorted"),
    ("sorted_aligned", 2000, "u64 aligned", "", "--layout sorted"),
    ("sorted_ids", 100, "i64", "u64", "--layout sorted"),
    ("sorted_pairs", 60, "bool,hex3,i8", "", "--layout sorted"),
    ("sorted_huge", 30, "bool,i128,u64", "u8", "--layout sorted"),
    ("sorted_ip", 30, "ip", "", "--layout sorted"),
    ("sorted_words", 80, "str", "str", "--layout sorted --ignore-case"),
    ("sorted_bytes", 60, "hex", "", "--layout sorted"),
    ("front_one", 1, "str", "", "--layout sorted --compress"),
    ("front_words", 100, "str", "ip", "--layout sorted --compress --ignore-case"),
    ("front_bytes", 100, "hex", "", "--layout sorted --compress"),
    ("front_paths", 24, "str nested", "", "--layout sorted --compress"),
    ("front_many", 4500, "str", "u16", "--layout sorted --compress"),
]


def morphis(*arguments, keys=None):
    result = subprocess.run([MORPHIS, *map(str, arguments)], input=keys, capture_output=True, encoding="utf-8")
    # `get` exits with 1 if a key is missing.
    assert result.returncode in ((0,) if keys is None else (0, 1)), f"{arguments}: {result.stderr}"
    return result.stdout


def random_values(rng, kinds, count):
    def column(kind):
        if kind.endswith("+"):
            return [str(row * 1000 + rng.randrange(90)) for row in range(count)]
        if kind.endswith("#"):
            return [str(row + 300) for row in range(count)]
        choices = [columns.random_field(rng, kind.rstrip("*")) for _ in range(3 if kind.endswith("*") else count)]
        return rng.choices(choices, k=count) if kind.endswith("*") else choices

    return list(zip(*map(column, kinds))) if kinds else [()] * count


def run(rng, kind, count):
    """Consecutive keys."""
    first = rng.getrandbits(columns.KEY_BITS[kind] - 1)
    return around(kind, range(first, first + count))


def runs(rng, kind, count):
    """Runs of many lengths that lie close together, and the lowest and the highest keys of the type."""
    bits = columns.KEY_BITS[kind]
    positions, at = [0, 1, (1 << bits) - 2, (1 << bits) - 1], 1 << bits - 2
    while len(positions) < count:
        length = rng.choice([1, 2, 5, 12, count // 30])
        positions += range(at, at + length)
        at += length + rng.choice([1, 2, 40, 300])
    return around(kind, positions)


def aligned(rng, kind, count):
    """Keys of which nearly all end in 16 zeros."""
    return around(kind, [position << 16 | (position % 50 == 0) for position in rng.sample(range(1 << 20), count)])


def around(kind, positions):
    near = {position + step for position in positions for step in (-1, 0, 1)}
    near = (position for position in near if 0 <= position < 1 << columns.KEY_BITS[kind])
    return [[(columns.nth_key(kind, position),) for position in sorted(some)] for some in (positions, near)]


def nested(rng, _, count):
    """Strings that are prefixes of each other, and share more bytes than one marker counts."""
    keys = ["/"]
    while len(keys) < count:
        keys.append(rng.choice(keys[-4:])[:150] + f"{len(keys)}/" * rng.randint(1, 12))
    return [(key,) for key in keys], [(text,) for key in keys for text in (key, key + "~", key[:-2] or "!")]


# Each of these gives rows of keys and the keys to look up. A range table's keys can be `low` or `high`: then nearly all of
# its bounds are small numbers, or differ only in their upper bits.
SHAPES = {"run": run, "runs": runs, "aligned": aligned, "nested": nested}


def random_keys(rng, kinds, count):
    """Rows of keys, and the keys to look up."""
    keys = {}
    while len(keys) < count:
        key = tuple(columns.random_field(rng, kind) for kind in kinds)
        keys.setdefault(tuple(field.lower() for field in key), key)
    keys = list(keys.values())
    asked = keys + [tuple(columns.random_field(rng, kind) for kind in kinds) for _ in range(10)]
    for key in keys[::2]:
        at = rng.randrange(len(kinds))
        asked.append((*key[:at], columns.near_miss(rng, kinds[at], key[at]), *key[at + 1 :]))
    return keys, asked


def random_ranges(rng, kind, shape, count):
    """Ranges with and without gaps between them, from the lowest key to the highest, and the keys around their ends."""
    rows, asked = [], [(columns.random_field(rng, kind),) for _ in range(10)]
    for family in ["ipv4", "ipv6"] if kind == "ip" else [kind]:
        bits = columns.KEY_BITS[family]
        usual = {"low": (20, 0), "high": (bits - 4, bits - 40)}.get(shape, (bits, bits // 4))
        cuts = {rng.getrandbits(top) >> zeros << zeros for top, zeros in rng.choices([usual] * 60 + [(bits, 0)], k=count)}
        cuts = sorted(cuts | {0, 1 << bits}) if count else []
        for place, (first, end) in enumerate(zip(cuts, cuts[1:])):
            if rng.random() < 0.7 or place in (0, len(cuts) - 2) and count % 40 == 0:
                rows.append((columns.nth_key(family, first), columns.nth_key(family, end - 1)))
            asked += [(columns.nth_key(family, key),) for key in (first, end - 1, rng.randrange(first, end))]
    return rows, asked


def build(name, keys, values, key_kinds, value_kinds, flags):
    key_names = ["first", "last"] if "--ranges" in flags else [f"k{i}" for i in range(len(key_kinds))]
    value_names = [f"v{i}" for i in range(len(value_kinds))]
    with open(FOLDER / f"{name}.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([key_names + value_names, *(k + v for k, v in zip(keys, values))])
    options = {"--key": key_names, "--key-type": key_kinds, "--value": value_names, "--value-type": value_kinds}
    options = [word for option, items in options.items() for item in items for word in (option, item)]
    path = FOLDER / name
    morphis("build", f"{path}.csv", *options, *flags.split(), "-o", f"{path}.mph", "--emit-c", path, "--standalone")


def questions(name, asked, key_kinds, answer_kinds, flags, expected):
    """The bytes of each key, the answers of the model if there is one, and then 1 and the key's value or index if the reader
    finds it, and otherwise 0."""
    printed = morphis("get", FOLDER / f"{name}.mph", keys="".join("\t".join(key) + "\n" for key in asked))
    lines = (tuple(line.split("\t")) for line in printed.split("\n")[:-1])
    answers = {line[: len(key_kinds)]: line[len(key_kinds) :] for line in lines}
    data = bytearray()
    for key in asked:
        # With no check, C answers a key that the index rejects as it does any other, so there is nothing to compare.
        if key in answers or "--check none" not in flags:
            data += b"".join(map(columns.encode, key_kinds, key)) + (expected.answers(key) if expected else b"")
            data += bytes([key in answers])
            data += b"".join(map(columns.encode, answer_kinds, answers.get(key, ())))
    return data, len(answers)


def lookup(name, key_kinds, value_kinds, flags, expected):
    """The C that reads one question and checks its answer."""
    reads, arguments = zip(*(columns.read_key(kind, place) for place, kind in enumerate(key_kinds)))
    arguments, suffix = ", ".join(arguments), "_member" if "--check none" in flags else ""
    reads = [*reads, f"int32_t index = {name}_find{suffix}({arguments});"]
    if not value_kinds and not suffix:
        reads.append(f"EXPECT({name}_contains({arguments}) == (index >= 0));")
    model_checks = expected.checks(name, arguments) if expected else []
    if not value_kinds and "--ranges" in flags:
        return [*reads, *model_checks, "EXPECT((index >= 0) == (next_number(1) != 0));"]
    if not value_kinds:
        return [*reads, *model_checks, "EXPECT(index == (next_number(1) ? (int32_t)next_number(4) : -1));"]
    is_row = len(value_kinds) > 1
    declaration, pointer = (f"struct {name}_row value;", "&value") if is_row else columns.declare_value(name, value_kinds[0])
    checks = [
        columns.check_value(name, kind, f"value.v{place}" if is_row else "value", "--compress" in flags)
        for place, kind in enumerate(value_kinds)
    ]
    return [
        *reads,
        *model_checks,
        declaration,
        f"EXPECT(!{name}_value(-1, {pointer}) && !{name}_value({name.upper()}_COUNT, {pointer}));",
        f"bool found = {name}_get{suffix}({arguments}, {pointer});",
        f"EXPECT(found == (index >= 0) && (question % 2 == 0 || found == {name}_value(index, {pointer})));",
        "EXPECT(found == (next_number(1) != 0));",
        "if (!found) continue;",
        *checks,
    ]


def generate(table):
    """Writes a table's files, and returns the bytes of constant data in them."""
    name, count, key_kinds, shapes, flags = table
    key_kinds, _, key_shape = key_kinds.partition(" ")
    rng, key_kinds, shapes = random.Random(name), key_kinds.split(","), shapes.split(",") if shapes else []
    value_kinds = [shape.rstrip("*+#") for shape in shapes]
    if "--ranges" in flags:
        keys, asked = random_ranges(rng, key_kinds[0], key_shape, count)
    else:
        keys, asked = SHAPES[key_shape](rng, key_kinds[0], count) if key_shape else random_keys(rng, key_kinds, count)
    values = random_values(rng, shapes, len(keys))
    build(name, keys, values, key_kinds, value_kinds, flags)
    if "--ranges" in flags:
        expected = model.Ranges(key_kinds[0], keys, values)
    else:
        expected = None if "--check" in flags else model.Keys(key_kinds, keys, flags)
    if count > SMALL_ROWS:
        asked = asked[:20] + asked[-20:] + rng.sample(asked, 2000)
    data, found = questions(name, asked, key_kinds, value_kinds or ([] if "--ranges" in flags else ["u32"]), flags, expected)
    assert found >= min(len(keys), SMALL_ROWS), f"{name}: the reader found only {found} keys"
    statements = "\n        ".join(lookup(name, key_kinds, value_kinds, flags, expected))
    (FOLDER / f"{name}_check.c").write_text(f"""\
static const uint8_t {name}_questions[] IN_FLASH = {{{",".join(map(str, data))}}};

static void {name}_check(void) {{
    start("{name}", {name}_questions, sizeof {name}_questions);
    while (next_question()) {{
        {statements}
    }}
}}
""")
    return len(data) + int(re.search(r"take (\d+) bytes", (FOLDER / f"{name}.c").read_text())[1])


def write_program(path, names):
    """With -DLINKED the program is linked with the tables, and otherwise it includes them."""
    includes = (f'#include "{name}.h"\n#ifndef LINKED\n#include "{name}.c"\n#endif\n#include "{name}_check.c"\n' for name in names)
    calls = "".join(f"    {name}_check();\n" for name in names)
    path.write_text(f'#include "questions.h"\n{"".join(includes)}\nint main(void) {{\n{calls}    finish("ok");\n}}\n')


def main():
    with ThreadPoolExecutor(4) as pool:
        sizes = list(pool.map(generate, TABLES))
    names = [table[0] for table in TABLES]
    write_program(FOLDER / "all.c", names)
    (FOLDER / "tables").write_text("".join(f"{name}.c\n" for name in names))
    groups, room = [], 0
    for (name, count, _, value_kinds, _), size in zip(TABLES, sizes):
        # An AVR's `double` has 32 bits.
        if count <= SMALL_ROWS and "f64" not in value_kinds:
            if size > room:
                groups.append([])
                room = AVR_BYTES
            groups[-1].append(name)
            room -= size
    for number, group in enumerate(groups):
        write_program(FOLDER / f"chip_{number}.c", group)


main()
