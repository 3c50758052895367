"""The ranges kind of docs/format.md. A key is the size of its family and its number."""

from reader import EXACT, UNIT_TAG, Frame, require, unpack
from starts import Starts

GAPS = 37
SIZES = {4: [4], 8: [8], 16: [16], 20: [4, 16]}


class Family:
    """The ranges whose numbers have one size."""

    def __init__(self, frame, size):
        self.size, self.starts = size, Starts(frame, size)
        self.gaps = None if frame.value_type == UNIT_TAG else frame.bytes(GAPS)

    def range_at(self, position):
        """The first number, the last number and the row of the range that starts here, or None for a gap."""
        if self.gaps is None:
            is_range, row = position % 2 == 0, None
        else:
            (row, mask), i = unpack("<II", self.gaps, 8 * (position // 32)), position % 32
            is_range, row = mask >> i & 1, row + bin(mask % 2**i).count("1")
        end = self.starts.start(position + 1) if position + 1 < self.starts.count else 256**self.size
        return (self.starts.start(position), end - 1, row) if is_range else None


class Ranges:
    """A range is returned as its first key, its last key and its stored value."""

    KIND = 3

    def __init__(self, blob):
        self.frame = frame = Frame(blob)
        require(frame.kind == self.KIND, "WrongKind")
        require(frame.form in SIZES and frame.check == EXACT)
        self.families = {size: Family(frame, size) for size in SIZES[frame.form]}
        self.value = frame.values()

    def range_at(self, size, position):
        found = None if position is None else self.families[size].range_at(position)
        return found and ((size, found[0]), (size, found[1]), self.value(found[2]))

    def find(self, key):
        size, number = key
        return self.range_at(size, self.families[size].starts.last_at_or_below(number))

    def ranges(self):
        places = [(size, at) for size, family in self.families.items() for at in range(family.starts.count)]
        return [found for place in places if (found := self.range_at(*place))]
