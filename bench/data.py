"""Prints a table that comes from a package, as tab-separated rows in the order of their keys. Usage: data.py NAME

Unicode's tables leave out the characters added after a fixed version, so that a newer package gives almost the same rows.
"""

import sys
from html.entities import html5
from importlib.resources import files
from itertools import groupby
from pathlib import Path


def lines(path, comment):
    stripped = (line.partition(comment)[0].strip() for line in Path(path).read_text(encoding="utf-8").splitlines())
    return filter(None, stripped)


def unicode_property(file):
    """Each code point that a file of Debian's unicode-data lists, with the second field of its line."""
    for line in lines(f"/usr/share/unicode/{file}.txt", "#"):
        points, value = line.split(";")[:2]
        first, _, last = points.strip().partition("..")
        yield from ((point, value.strip()) for point in range(int(first, 16), int(last or first, 16) + 1))


def assigned_by(version):
    return {point for point, age in unicode_property("DerivedAge") if float(age) <= version}


def categories():
    return {point: name for point, name in unicode_property("extracted/DerivedGeneralCategory") if name != "Cn"}


def ranges(values):
    """The first key, the last key and the value of each run of consecutive keys that have one value."""
    for (_, value), run in groupby(enumerate(sorted(values)), lambda pair: (pair[1] - pair[0], values[pair[1]])):
        keys = [key for _, key in run]
        yield keys[0], keys[-1], value


def entities():
    """The HTML standard has closed this list, so it is the same in every Python."""
    return [(name, ord(html5[name][0])) for name in sorted(html5)[:2176]]


def gbk():
    """Code page 936 beyond ASCII, which is Python's GBK and the euro sign."""
    codes = {point: chr(point).encode("gbk", "ignore") for point in range(0x80, 0x10000)} | {ord("€"): b"\x80"}
    return [(point, int.from_bytes(code, "big")) for point, code in codes.items() if code]


def category():
    known, names = assigned_by(15.0), categories()
    numbers = {name: number for number, name in enumerate(sorted(set(names.values())))}
    return ranges({point: numbers[name] for point, name in names.items() if point in known})


def iswalpha():
    """As in a C library: the alphabetic characters, the digits beyond ASCII, and all of the plane of ideographs."""
    letters = {point for point, name in unicode_property("DerivedCoreProperties") if name == "Alphabetic"}
    digits = {point for point, name in categories().items() if name == "Nd" and point > 0x7F}
    return ranges(dict.fromkeys(((letters | digits) & assigned_by(12.1)).union(range(0x20000, 0x2FFFE)), 0))


def characters():
    known = assigned_by(15.0)
    named = ((name.lower(), point) for point, name in unicode_property("UnicodeData") if point in known)
    return sorted(row for row in named if not row[0].startswith("<"))


def words(unsorted):
    return [(word,) for word in sorted(set(unsorted))]


def bip39():
    return words((files("mnemonic") / "wordlist/english.txt").read_text().split())


def suffixes():
    return words(lines("/usr/share/publicsuffix/public_suffix_list.dat", "//"))


def english():
    return words(Path("/usr/share/dict/american-english").read_text(encoding="utf-8").split())


TABLES = [entities, gbk, category, iswalpha, characters, bip39, suffixes, english]

by_name = {table.__name__: table for table in TABLES}
if sys.argv[-1] not in by_name:
    sys.exit(f"error: name one of {', '.join(by_name)}")
sys.stdout.reconfigure(encoding="utf-8")
for row in by_name[sys.argv[-1]]():
    print(*row, sep="\t")
