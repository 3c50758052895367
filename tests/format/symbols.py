"""The symbols kind of docs/format.md."""

from bisect import bisect_right
from collections import namedtuple

from reader import EXACT, INTEGERS, RAMP, String, Table, require, unpack

REPEATS, REGIONS, OFFSETS, SIZES, TRAITS, MODULES, BY_ADDRESS, OVERLAPS = range(16, 24)
THUMB = 32
UNKNOWN_REACH = 2**20

# The size and the module may be None, and so is the name unless the check is exact.
Symbol = namedtuple("Symbol", "name address size traits module")


class Symbols(Table):
    """The table is that of the distinct names. Looking up by address needs the exact check."""

    KIND = 2

    def __init__(self, blob):
        super().__init__(blob)
        frame = self.frame
        repeats = frame.bytes(REPEATS)
        self.repeats = unpack(f"<{len(repeats) // 4}I", repeats)
        self.rows = self.count + len(self.repeats)
        self.regions = frame.shared(REGIONS, INTEGERS)
        self.offsets = frame.integers(OFFSETS)
        self.sizes = frame.shared(SIZES, INTEGERS)
        self.traits = frame.shared(TRAITS, INTEGERS)
        self.modules = frame.shared(MODULES, RAMP)
        if self.check == EXACT:
            self.by_address = frame.integers(BY_ADDRESS)
            self.overlaps = frame.integers(OVERLAPS)

    def symbol(self, row):
        require(row < self.rows)
        name_row = row if row < self.count else self.repeats[row - self.count]
        return Symbol(
            name=self.key(name_row) if self.check == EXACT else None,
            address=self.regions(row) + self.offsets(row),
            size=self.sizes(row) - 1 if self.sizes(row) else None,
            traits=self.traits(row),
            module=self.modules(row) or None,
        )

    def named(self, name):
        first = self.find([String(name)])
        others = [row for row, repeat in enumerate(self.repeats, self.count) if repeat == first]
        return [] if first is None else [self.symbol(row) for row in (first, *others)]

    def by_place(self):
        return [self.symbol(self.by_address(place)) for place in range(self.rows)]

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
            if self.overlaps(place) == 0:
                return
            place -= self.overlaps(place)
