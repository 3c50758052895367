"""Rows kept together, from the section of that name in docs/format.md."""

from conventions import bits, require, scale, unpack
from packed import Dictionary

ROWS, DICTIONARY, RAMP = 25, 32, 2
PACKED_TEXT, PACKED_ROWS = 0x0004, 0x0080
FIXED, VARIABLE, INTEGER, PACKED = range(4)
HEADER, HEADER_SIZE = "<BHBHHHIB", 15


def take_field(form, size, row):
    """The field that these bytes start with, and the bytes after it."""
    if form == VARIABLE:
        count = next(at for at, byte in enumerate(row, 1) if byte < 0x80)
        size, row = sum((byte & 0x7F) << 7 * at for at, byte in enumerate(row[:count])), row[count:]
    require(form in (FIXED, VARIABLE, INTEGER) and size <= len(row))
    return int.from_bytes(row[:size], "little") if form == INTEGER else row[:size], row[size:]


def dictionary_of(frame):
    """The dictionary of a table whose rows have packed values, and otherwise None."""
    if not frame.features & PACKED_ROWS:
        return None
    dictionary = Dictionary(frame.section(DICTIONARY)[1])
    require(frame.features & PACKED_TEXT and dictionary.width and not dictionary.shift and not dictionary.codes)
    return dictionary


def unpack_field(dictionary, codes):
    """The string that the first of these codes spell."""
    string = b""
    for at in range(len(codes) * 8 // dictionary.width):
        code = bits(codes, at * dictionary.width, dictionary.width)
        string += dictionary.token(code)
        if code < dictionary.closers:
            require(len(string) <= dictionary.longest)
            return string
    require(False)


def rows_together(frame, dictionary):
    """Two functions of a row: its key or fingerprint, and its value."""
    offset = frame.ramp(ROWS) if frame.next_is(ROWS, RAMP) else None
    block_shift, payload = frame.section(ROWS)
    check_form, check_size, value_form, value_size, padding, per_block, reciprocal, shift = unpack(HEADER, payload)
    blocks, block_size = payload[HEADER_SIZE + padding :], 2**block_shift
    require((frame.at - len(blocks)) % block_size == 0)

    def fields(row):
        if offset:
            start, end = offset(row), offset(row + 1)
        else:
            block = scale(row * 16, reciprocal) >> shift
            require(not per_block or block == row // per_block)
            start = block * block_size + (row - block * per_block) * (check_size + value_size)
            end = start + check_size + value_size
        require(start % block_size + end - start <= block_size)
        check, rest = take_field(check_form, check_size, blocks[start:end])
        if value_form == PACKED:
            require(dictionary and offset and not value_size)
            return check, unpack_field(dictionary, rest)
        return check, take_field(value_form, value_size, rest)[0]

    return lambda row: fields(row)[0], lambda row: fields(row)[1]
