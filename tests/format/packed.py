"""The packed strings of docs/format.md."""

from conventions import bits, require, unpack

HEADER_SIZE, ENTRY_SIZE = 12, 3


class Dictionary:
    """The fields of the bytes section."""

    def __init__(self, payload):
        self.longest, self.tokens, self.closers, pool_size, self.width, self.shift = unpack("<IHHHBB", payload)
        require(self.width <= 15 and self.shift <= 7)
        pool_start = HEADER_SIZE + ENTRY_SIZE * self.tokens
        self.entries = payload[HEADER_SIZE:pool_start]
        self.pool, self.codes = payload[pool_start : pool_start + pool_size], payload[pool_start + pool_size :]

    def token(self, number):
        require(number < self.tokens)
        start, length = unpack("<HB", self.entries, ENTRY_SIZE * number)
        require(start + length <= len(self.pool))
        return self.pool[start : start + length]


def packed_strings(payload, ramp):
    """A function from `i` to string `i`, given the bytes section and the ramp that follows it."""
    dictionary = Dictionary(payload)
    codes, closers, width, shift = dictionary.codes, dictionary.closers, dictionary.width, dictionary.shift

    def code(at):
        return bits(codes, at * width, width)

    def spell(i):
        at, end = ramp(i >> shift), ramp((i >> shift) + 1)
        if width == 0:
            return codes[at:end]
        before, string = i % 2**shift, b""
        while before > 0:
            before -= code(at) < closers
            at += 1
        while at < end:
            string += dictionary.token(code(at))
            if code(at) < closers:
                break
            at += 1
        return string

    def checked(i):
        string = spell(i)
        require(len(string) <= dictionary.longest)
        return string

    return checked
