"""The symbols kind of docs/format.md."""

from bisect import bisect_right
from collections import namedtuple
from functools import cache

import notation
from packed import packed_strings
from reader import EXACT, INTEGERS, KEYS, RAMP, STRING_FORM, Frame, Index, String, Table, require, unpack
from starts import Starts

REPEATS, REGIONS, OFFSETS, SIZES, TRAITS, MODULES, BY_ADDRESS, OVERLAPS = range(16, 24)
PLACES, KINDS = 44, 45
COMPRESSED_TAG = notation.tag(notation.parse_type("compressed-symbol"))
THUMB = 32
UNKNOWN_REACH = 2**20

# The size and the module may be None, and so is the name unless the check is exact.
Symbol = namedtuple("Symbol", "name address size traits module")


def read_repeats(frame):
    payload = frame.bytes(REPEATS)
    return unpack(f"<{len(payload) // 4}I", payload)


class Plain(Table):
    """A symbol table that is not compressed. The table is that of the distinct names."""

    KIND = 2

    def __init__(self, blob):
        super().__init__(blob)
        frame = self.frame
        self.repeats = read_repeats(frame)
        self.regions = frame.shared(REGIONS, INTEGERS)
        self.offsets = frame.integers(OFFSETS)
        self.sizes = frame.shared(SIZES, INTEGERS)
        self.traits = frame.shared(TRAITS, INTEGERS)
        self.modules = frame.shared(MODULES, RAMP)
        if self.check == EXACT:
            self.by_address = frame.integers(BY_ADDRESS)
            self.overlaps = frame.integers(OVERLAPS)

    def symbol(self, row):
        name_row = row if row < self.count else self.repeats[row - self.count]
        return Symbol(
            name=self.key(name_row) if self.check == EXACT else None,
            address=self.regions(row) + self.offsets(row),
            size=self.sizes(row) - 1 if self.sizes(row) else None,
            traits=self.traits(row),
            module=self.modules(row) or None,
        )

    def first_row(self, name):
        return self.find([String(name)])

    def placed(self, place):
        return self.symbol(self.by_address(place))


class Compressed:
    """A compressed symbol table, whose columns are in order of place."""

    def __init__(self, blob):
        self.frame = frame = Frame(blob)
        require(frame.kind == Plain.KIND, "WrongKind")
        require(frame.form == STRING_FORM and frame.check == EXACT)
        self.index = Index(frame)
        self.count = self.index.count
        self.repeats = read_repeats(frame)
        self.places = frame.integers(PLACES)
        self.names = packed_strings(frame.bytes(KEYS), frame.ramp(KEYS))
        self.addresses = Starts(frame, 8)
        self.sizes = frame.shared(SIZES, INTEGERS)
        self.traits = frame.integers(TRAITS)
        self.overlaps = frame.integers(OVERLAPS)
        self.runs = Starts(frame, 8)
        self.kinds = frame.integers(KINDS)
        self.modules = frame.shared(MODULES, RAMP)

    def symbol(self, row):
        return self.placed(self.places(row))

    def first_row(self, name):
        slot = self.index.slot(*self.index.signature(name, STRING_FORM))
        return slot if slot is not None and self.names(self.places(slot)) == name else None

    def placed(self, place):
        run = self.runs.last_at_or_below(place)
        return Symbol(
            name=self.names(place),
            address=self.addresses.start(place),
            size=self.sizes(place) - 1 if self.sizes(place) else None,
            traits=self.kinds(run) + 8 * self.traits(place),
            module=self.modules(run) or None,
        )


class Symbols:
    """A symbol table of either form. Looking up by address needs the exact check."""

    KIND = Plain.KIND

    def __init__(self, blob):
        self.stored = stored = (Compressed if Frame(blob).key_type == COMPRESSED_TAG else Plain)(blob)
        self.frame, self.check, self.symbol = stored.frame, stored.frame.check, stored.symbol
        self.rows = stored.count + len(stored.repeats)

    def named(self, name):
        first = self.stored.first_row(name)
        others = [row for row, repeat in enumerate(self.stored.repeats, self.stored.count) if repeat == first]
        return [] if first is None else [self.symbol(row) for row in (first, *others)]

    @cache
    def by_place(self):
        return [self.stored.placed(place) for place in range(self.rows)]

    def locate(self, address):
        """Each symbol that holds the address, the best first, and the offset into it."""
        symbols = self.by_place()
        place = bisect_right([symbol.address for symbol in symbols], address) - 1
        bounded = place + 1 < self.rows
        nearest = None
        while place >= 0:
            symbol = symbols[place]
            offset = address - symbol.address
            if symbol.traits & THUMB:
                offset &= ~1
            if nearest is None and symbol.size != 0:
                nearest = symbol.address
            reach = symbol.size
            if reach is None:
                reach = UNKNOWN_REACH if bounded and symbol.address == nearest else 0
            if offset == 0 or offset < reach:
                yield symbol, offset
            if self.stored.overlaps(place) == 0:
                return
            place -= self.stored.overlaps(place)
