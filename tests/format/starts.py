"""The sorted starts of docs/format.md."""

from reader import bits, require, unpack

STARTS = 36
BLOCK = 32


class Starts:
    """A list of ascending numbers of `size` bytes."""

    def __init__(self, frame, size):
        parameter, payload = frame.section(STARTS)
        require(parameter == size)
        self.count, entries, self.bucket_shift = unpack("<IIB", payload)
        self.directory = unpack(f"<{entries}I", payload, 9)
        records, blocks = 9 + 4 * entries, (self.count + BLOCK - 1) // BLOCK
        distances = payload[records + (size + 4) * blocks :]
        self.firsts, self.blocks = [], []
        for block in range(blocks):
            first, offset = unpack(f"<{size}sI", payload, records + (size + 4) * block)
            width, shift = unpack("BB", distances, offset)
            require(width <= 25 or width % 8 == 0 and width <= 8 * size)
            self.firsts.append(int.from_bytes(first, "little"))
            self.blocks.append((width, shift, distances[offset + 2 :]))

    def start(self, position):
        block, i = divmod(position, BLOCK)
        width, shift, data = self.blocks[block]
        return self.firsts[block] + (bits(data, (i - 1) * width, width) << shift if i else 0)

    def last_at_or_below(self, key):
        if self.count == 0 or key < self.start(0):
            return None
        low, high = 0, len(self.blocks) - 1
        if self.directory:
            bucket = min(key - self.start(0) >> self.bucket_shift, len(self.directory) - 2)
            low, high = self.directory[bucket : bucket + 2]
        block = max(block for block in range(low, high + 1) if self.firsts[block] <= key)
        positions = range(BLOCK * block, min(BLOCK * (block + 1), self.count))
        return max(position for position in positions if self.start(position) <= key)
