"""The packed strings of docs/format.md."""

from conventions import bits, require, unpack

HEADER_SIZE, ENTRY_SIZE = 12, 3


def packed_strings(payload, ramp):
    """A function from `i` to string `i`, given the bytes section and the ramp that follows it."""
    longest, tokens, closers, pool_size, width, shift = unpack("<IHHHBB", payload)
    require(width <= 15 and shift <= 7)
    pool_start = HEADER_SIZE + ENTRY_SIZE * tokens
    pool, codes = payload[pool_start : pool_start + pool_size], payload[pool_start + pool_size :]

    def code(at):
        return bits(codes, at * width, width)

    def token(number):
        require(number < tokens)
        start, length = unpack("<HB", payload, HEADER_SIZE + ENTRY_SIZE * number)
        require(start + length <= pool_size)
        return pool[start : start + length]

    def spell(i):
        at, end = ramp(i >> shift), ramp((i >> shift) + 1)
        if width == 0:
            return codes[at:end]
        before, string = i % 2**shift, b""
        while before > 0:
            before -= code(at) < closers
            at += 1
        while at < end:
            string += token(code(at))
            if code(at) < closers:
                break
            at += 1
        return string

    def checked(i):
        string = spell(i)
        require(len(string) <= longest)
        return string

    return checked
