"""The keys of the sorted layout in docs/format.md. Each class gives the key of a row, and the row of a key or None."""

from bisect import bisect_right

from conventions import require, unpack
from pages import RAMP, PagedStarts

KEYS, RUNS, BUCKETS = 9, 28, 29
MORE, ESCAPE = 30, 31


class SortedIntegers:
    def __init__(self, frame, count):
        self.starts = starts = PagedStarts(frame, 4 if frame.form <= 4 else 8)
        self.runs = runs = frame.byte_ramp(RUNS) if frame.next_is(RUNS, RAMP) else lambda position: position
        require(runs(starts.count) == count)
        for position in range(starts.count):
            start = starts.start(position)
            require(starts.is_in_page_of(start, start + runs(position + 1) - runs(position) - 1))

    def key(self, row):
        position = bisect_right(range(self.starts.count), row, key=self.runs) - 1
        return self.starts.start(position) + row - self.runs(position)

    def find(self, key):
        key = int.from_bytes(key, "big")
        position = self.starts.last_at_or_below(key)
        if position is None:
            return None
        row = self.runs(position) + key - self.starts.start(position)
        return row if row < self.runs(position + 1) else None


class SortedStrings:
    """Whole strings, which are searched as buckets of one key."""

    def __init__(self, frame, count, fold):
        self.count, self.fold, self.shift = count, fold, 0
        self.strings = frame.strings(KEYS)

    def bucket(self, number):
        return [self.strings(number)]

    def key(self, row):
        return self.bucket(row >> self.shift)[row % 2**self.shift]

    def candidates(self, key):
        """The first bucket that can hold the key, and the one after the last."""
        return 0, -(-self.count // 2**self.shift)

    def find(self, key):
        start, end = self.candidates(key)
        number = bisect_right(range(end), key, start, key=lambda number: self.fold(self.bucket(number)[0])) - 1
        keys = [self.fold(stored) for stored in self.bucket(number)] if number >= 0 else []
        return (number << self.shift) + keys.index(key) if key in keys else None


class FrontCoded(SortedStrings):
    def __init__(self, frame, count, fold):
        shift, payload = frame.section(BUCKETS)
        require(shift <= 7)
        super().__init__(frame, count, fold)
        self.shift, (self.longest,) = shift, unpack("<I", payload)
        self.lowest, *self.initials = unpack(f"<B{(len(payload) - 5) // 2}H", payload, 4) if payload[4:] else [0]

    def candidates(self, key):
        if not key or key[0] - self.lowest not in range(len(self.initials) - 1):
            return super().candidates(key)
        start, end = self.initials[key[0] - self.lowest :][:2]
        return max(start - 1, 0), max(end, 1)

    def bucket(self, number):
        keys, shared, data = [b""], 0, iter(self.strings(number))
        for byte in data:
            if byte < MORE:
                require(shared + byte <= len(keys[-1]))
                keys.append(keys[-1][: shared + byte])
                shared = 0
            elif byte == MORE:
                shared += MORE
            else:
                keys[-1] += bytes([next(data) if byte == ESCAPE else byte])
        require(len(keys) == min(2**self.shift, self.count - (number << self.shift)))
        require(all(len(key) <= self.longest for key in keys))
        return keys
