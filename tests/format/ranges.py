"""The ranges kind of docs/format.md. A key is the size of its family and its number."""

from copy import copy

from pages import PAGED_STARTS, PagedStarts
from reader import EXACT, IDS, INTEGERS, UNIT_TAG, VALUES, Frame, require, unpack
from starts import Starts

RANGES, GAPS = 31, 37
SIZES = {4: [4], 8: [8], 16: [16], 20: [4, 16]}


class Family:
    """The ranges whose numbers have one size."""

    def __init__(self, frame, size):
        self.starts = Starts(frame, size)
        self.gaps = None if frame.value_type == UNIT_TAG else frame.bytes(GAPS)

    def row_at(self, position):
        """The row of the range that starts here, or None for a gap."""
        (row, mask), i = unpack("<II", self.gaps, 8 * (position // 32)), position % 32
        return row + bin(mask % 2**i).count("1") if mask >> i & 1 else None


class FastFamily:
    """The same in a table of fast ranges."""

    def __init__(self, frame, size, first_row, is_gap):
        self.starts, self.first_row, self.is_gap = PagedStarts(frame, size), first_row, is_gap

    def row_at(self, position):
        return None if self.is_gap(self.first_row + position) else self.first_row + position


class Ranges:
    """A range is returned as its first key, its last key and its stored value."""

    KIND = 3

    def __init__(self, blob):
        self.frame = frame = Frame(blob)
        require(frame.kind == self.KIND, "WrongKind")
        require(frame.form in SIZES and frame.check == EXACT)
        self.has_values = frame.value_type != UNIT_TAG
        if frame.features & PAGED_STARTS:
            self.open_fast(frame)
        else:
            self.families = {size: Family(frame, size) for size in SIZES[frame.form]}
            self.value = frame.values()

    def open_fast(self, frame):
        count, first_wide_row, gap = unpack("<IIQ", frame.bytes(RANGES))
        self.families = {
            size: FastFamily(frame, size, first_wide_row if size == 16 else 0, lambda row: mark(row) == gap)
            for size in SIZES[frame.form]
        }
        if self.has_values:
            mark = copy(frame).integers(VALUES, IDS if frame.next_is(VALUES, IDS) else INTEGERS)
        self.value = frame.values()
        require(count == len(self.ranges()))

    def range_at(self, size, position):
        """The range that starts at a position of a family, or None."""
        if position is None:
            return None
        family, starts = self.families[size], self.families[size].starts
        row = family.row_at(position) if self.has_values else None if position % 2 else position // 2
        end = starts.start(position + 1) if position + 1 < starts.count else 256**size
        return None if row is None else ((size, starts.start(position)), (size, end - 1), self.value(row))

    def find(self, key):
        size, number = key
        return self.range_at(size, self.families[size].starts.last_at_or_below(number))

    def ranges(self):
        places = [(size, at) for size, family in self.families.items() for at in range(family.starts.count)]
        return [found for place in places if (found := self.range_at(*place))]
