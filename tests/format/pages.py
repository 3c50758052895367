"""The paged starts of docs/format.md."""

from conventions import require, unpack

STRAYS, PAGES = 26, 27
RAMP = 2
PAGED_STARTS = 0x0040


class List:
    """A directory and its low parts."""

    def __init__(self, frame, subject, size):
        self.directory = frame.byte_ramp(subject)
        parameter, payload = frame.section(subject)
        self.count, self.pages, self.zeros, self.low_bits, base = unpack(f"<IIBB{size}s", payload)
        require(parameter == size and self.zeros + self.low_bits < 8 * size)
        require(self.directory(self.pages) == self.count)
        self.base, low_size = int.from_bytes(base, "little"), (self.low_bits + 7) // 8
        *lows, padding = unpack(f"{low_size}s" * self.count + f"{size - 4}s", payload, 10 + size)
        self.lows = [int.from_bytes(low, "little") for low in lows]
        require(not any(padding) and all(low < 2**self.low_bits for low in self.lows))

    def start(self, position):
        page = max(page for page in range(self.pages) if self.directory(page) <= position)
        return self.base + ((page << self.low_bits) + self.lows[position] << self.zeros)

    def page(self, key):
        return key - self.base >> self.zeros + self.low_bits

    def at_or_below(self, key):
        if key < self.base:
            return 0
        page, low = divmod(key - self.base >> self.zeros, 2**self.low_bits)
        if page >= self.pages:
            return self.count
        start, end = self.directory(page), self.directory(page + 1)
        return start + sum(other <= low for other in self.lows[start:end])


class PagedStarts:
    """Distinct ascending numbers of `size` bytes. It has the interface of sorted starts."""

    def __init__(self, frame, size):
        require(frame.features & PAGED_STARTS)
        subjects = [STRAYS, PAGES] if frame.next_is(STRAYS, RAMP) else [PAGES]
        self.lists = [List(frame, subject, size) for subject in subjects]
        self.list_of = {one.start(position): one for one in self.lists for position in range(one.count)}
        self.count, self.start = len(self.list_of), sorted(self.list_of).__getitem__
        require(self.count == sum(one.count for one in self.lists))

    def last_at_or_below(self, key):
        count = sum(one.at_or_below(key) for one in self.lists)
        return count - 1 if count else None

    def is_in_page_of(self, start, key):
        return self.list_of[start].page(start) == self.list_of[start].page(key)
