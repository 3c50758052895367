"""Holds reader.py to the golden blobs and to the examples in docs/format.md.

Usage: python3 tests/format/check.py [DIRECTORY OF GOLDEN BLOBS]
"""

import re
import sys
from pathlib import Path

import notation
import reader
import schema
from questions import KINDS

ROOT = Path(__file__).resolve().parents[2]


class Tally:
    def __init__(self):
        self.passed = self.failed = 0

    def fail(self, where, why):
        self.failed += 1
        print(f"FAILED {where}: {why}")

    def expect(self, where, expected, compute, *arguments):
        """Counts one check. Any exception is a failure, so that nothing is passed over for not being understood."""
        try:
            found = compute(*arguments)
        except Exception as error:
            found = error
        if found == expected:
            self.passed += 1
        else:
            self.fail(where, f"expected {expected!r}, found {found!r}")


def refusal(open_blob, blob):
    """The error that opening and verifying the blob gives, or None."""
    try:
        open_blob(blob).frame.verify()
    except reader.Refused as error:
        return str(error)
    return None


def check_refusals(tally, name, open_blob, blob):
    def changed(at, data):
        return blob[:at] + data + blob[at + len(data) :]

    for what, expected, given in [
        ("as it is", None, blob),
        ("with bytes after it", None, blob + b"\xff" * 7),
        ("another magic", "NotATable", changed(0, b"\x88")),
        ("part of a header", "Truncated", blob[:21]),
        ("version 2", "UnknownVersion", changed(4, b"\2")),
        ("a feature bit", "UnknownFeature", changed(7, b"\x80")),
        ("a byte short", "Truncated", blob[:-1]),
        ("length 25", "Damaged", changed(8, b"\x19\0\0\0")),
        ("no sections", "Damaged", changed(8, b"\x1a\0\0\0")),
        ("another kind", "WrongKind", changed(5, b"\xff")),
        ("another checksum", "Checksum", blob[:-1] + bytes([blob[-1] ^ 1])),
    ]:
        tally.expect(f"{name}, {what}", expected, refusal, open_blob, given)


def check_golden(tally, path):
    blob = path.read_bytes()
    lines = path.with_suffix(".txt").read_text(encoding="utf-8").splitlines()
    facts = dict(line.split(" ", 1) for line in lines if " ->" not in line)
    asked = [(number, *line.split(" ->", 1)) for number, line in enumerate(lines, 1) if " ->" in line]
    if not asked or not facts.keys() <= {"command", "key", "value"}:
        raise ValueError(f"{len(asked)} questions, and other lines that start with {sorted(facts)}")

    questions = KINDS[reader.Frame(blob).kind](blob, facts)
    frame = questions.blob.frame
    tally.expect(f"{path.stem}, types and form", (frame.key_type, frame.value_type, frame.form), questions.header)
    check_refusals(tally, path.stem, questions.open, blob)
    for number, question, expected in asked:
        tally.expect(f"{path.stem}.txt:{number}: {question}", expected.strip(), questions.answer, question)
    for expected, look_up, key in questions.walk():
        tally.expect(f"{path.stem}, looking up {key}", expected, look_up, key)
    if frame.next_is(reader.SCHEMA, reader.BYTES):
        tally.expect(f"{path.stem}, schema", (facts["key"], facts["value"]), schema.types, frame.bytes(reader.SCHEMA))


def page_table(page, *headings):
    """The rows of the page's table with these first headings, without backquotes."""
    rows = re.search(rf"^\| {re.escape(' | '.join(headings))} \|.*\n.*\n((\|.*\n)+)", page, re.M)[1]
    return [[cell.strip(" `") for cell in row.split("|")[1:-1]] for row in rows.splitlines()]


def signature_cells(key_type, key, seed):
    key_type = notation.parse_type(key_type)
    form = notation.form(key_type)
    joined, folds = reader.join(notation.key_parts(key_type, key.split(" ")), form)
    high, low = reader.signature(reader.fold(joined, folds), form, seed)
    return [f"{form:02x}", joined.hex(), *(f"{x:08x}" for x in (high, low, reader.fingerprint(high, low, 32)))]


def example_steps(table, key):
    high, low = reader.signature(key, table.form, table.index.seed)
    return [high, low, table.index.layout.slot(high, low), table.find([reader.String(key)])]


def check_page(tally, golden):
    page = (ROOT / "docs/format.md").read_text(encoding="utf-8")
    seed = int(re.search(r"With the seed `(\w+)`", page)[1], 16)
    for key_type, key, *cells in page_table(page, "type", "key", "form"):
        tally.expect(f"the signature of {key_type} {key}", cells, signature_cells, key_type, key, seed)
    for written, tag in page_table(page, "type", "tag"):
        tally.expect(f"the tag of {written}", int(tag, 16), notation.tag, notation.parse_type(written))

    listings = re.findall(r"These are the sections of \[(\S+)\].*?```text\n(.*?)```", page, re.S)
    tally.expect("the listings of sections", 3, len, listings)
    for name, listing in listings:
        sections = (golden / name).read_bytes()[reader.HEADER.size : -reader.CHECKSUM_SIZE]
        tally.expect(f"the sections of {name}", sections, bytes.fromhex, re.sub("#.*", "", listing))

    listing = re.search(r"^## An example\n.*?```text\n(.*?)```", page, re.M | re.S)[1]
    example = bytes.fromhex(re.sub("#.*", "", listing))
    tally.expect("the example's bytes", example, (golden / "example.mph").read_bytes)
    for key, high, low, *_, slot, row in page_table(page, "key", "high", "low"):
        expected = [int(cell, 0) for cell in (high, low, slot, row)]
        tally.expect(f"the example's key {key}", expected, example_steps, reader.Table(example), key.encode())


def main(golden):
    tally = Tally()
    jobs = [("docs/format.md", check_page, golden)]
    for path in sorted(golden.iterdir()):
        if path.suffix == ".mph":
            jobs.append((path.name, check_golden, path))
        elif path.suffix != ".txt" or not path.with_suffix(".mph").exists():
            tally.fail(path.name, "neither a blob nor a blob's answers")
    for name, check, path in jobs:
        try:
            check(tally, path)
        except Exception as error:
            tally.fail(name, f"not understood: {error!r}")
    print(f"{tally.passed} passed, {tally.failed} failed")
    return 1 if tally.failed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "tests/golden/blobs"))
