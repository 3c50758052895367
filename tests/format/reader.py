"""A reader of morphishash blobs, written from docs/format.md alone to show that the page is enough.

It follows the page's order and names, and is meant to be read beside it; it is not fast. This file has the frame
and tables. The other kinds, and the additions that have a feature bit, are in files of their own.

    table = Table(Path("example.mph").read_bytes())
    row = table.find([String(b"on")])
    assert table.value(row) == 7
"""

import struct
import zlib
from collections import namedtuple

from conventions import Refused, bits, mix, require, rotl, scale, scale16, unpack, wrap
from fast import Fast
from packed import packed_strings
from rows import dictionary_of, rows_together
from sorted_keys import FrontCoded, SortedIntegers, SortedStrings
from wide_hash import wide_signature

MAGIC = b"\x89MPH"
HEADER = struct.Struct("<4sBBHIIIBB")
SECTION = struct.Struct("<BBI")
CHECKSUM_SIZE = 4

INDEX, LAYERS, TREE, DIRECTORY, SPLITS, LEAVES, REMAP, ORDER, KEYS, FINGERPRINTS, VALUES, SCHEMA = range(1, 13)
FIRST_VALUE = 30
BYTES, INTEGERS, RAMP, IDS = range(4)
STRING_FORM, PARTS_FORM, PACKED, IGNORE_CASE = 0x10, 0x20, 0x40, 0x80
EXACT = 255
FLAT, RS, FAST, SORTED, WIDE_HASH = 0, 1, 2, 3, 0x80
KNOWN_FEATURES, ROWS_TOGETHER, SORTED_LAYOUT = 0x00FF, 0x0010, 0x0020
UNIT_TAG = 0x5C17F905


# The frame


class Frame:
    """The header's fields, and the sections in turn. An array is returned as a function from `i` to its entry."""

    def __init__(self, blob):
        require(blob.startswith(MAGIC), "NotATable")
        require(len(blob) >= HEADER.size, "Truncated")
        _, version, self.kind, self.features, self.length, *types = HEADER.unpack_from(blob)
        self.key_type, self.value_type, self.form, self.check = types
        require(version == 1, "UnknownVersion")
        require(self.features & ~KNOWN_FEATURES == 0, "UnknownFeature")
        require(len(blob) >= self.length, "Truncated")
        require(self.length >= HEADER.size + CHECKSUM_SIZE)
        self.body = blob[: self.length - CHECKSUM_SIZE]
        (self.checksum,) = unpack("<I", blob, len(self.body))
        self.at = HEADER.size

    def verify(self):
        require(mix(zlib.crc32(self.body)) == self.checksum, "Checksum")

    def next_is(self, subject, part):
        return self.at < len(self.body) and self.body[self.at] == 4 * subject + part

    def section(self, subject, part=BYTES):
        """The parameter and the payload of the next section, which must be this one."""
        require(self.next_is(subject, part))
        _, parameter, size = unpack(SECTION.format, self.body, self.at)
        start = self.at + SECTION.size
        self.at = start + size
        require(self.at <= len(self.body))
        return parameter, self.body[start : self.at]

    def bytes(self, subject):
        return self.section(subject)[1]

    def integers(self, subject, part=INTEGERS):
        width, payload = self.section(subject, part)
        require(width <= 64)
        (base,), data = unpack("<Q", payload), payload[8:]
        return lambda i: base + bits(data, i * width, width)

    def ramp(self, subject):
        width, payload = self.section(subject, RAMP)
        (base, slope, shift), data = unpack("<IIB", payload), payload[9:]
        require(width <= 32 and shift < 32)
        return lambda i: wrap(base + (i * slope >> shift) + bits(data, i * width, width))

    def byte_ramp(self, subject):
        """A ramp that has no line, and whose entries are whole bytes."""
        _, width, _, line = unpack("<BBI9s", self.body, self.at)
        require(width % 8 == 0 and not any(line))
        return self.ramp(subject)

    def strings(self, subject):
        """Plain or packed strings, as the tag says."""
        if self.next_is(subject, BYTES):
            return packed_strings(self.bytes(subject), self.ramp(subject))
        offset, data = self.ramp(subject), self.bytes(subject)
        return lambda i: data[offset(i) : offset(i + 1)]

    def shared(self, subject, part=None):
        """Shared integers, or for RAMP shared strings. With no part given, the tag decides."""
        entry = self.integers(subject, IDS) if self.next_is(subject, IDS) else lambda i: i
        is_strings = part == RAMP if part else not self.next_is(subject, INTEGERS)
        stored = self.strings(subject) if is_strings else self.integers(subject)
        return lambda i: stored(entry(i))

    def values(self):
        """Each row's stored integer or string, or None if there are no values."""
        return (lambda row: None) if self.value_type == UNIT_TAG else self.shared(VALUES)


# Keys and the signature

Fixed = namedtuple("Fixed", "data")
String = namedtuple("String", "data")


def leb128(number):
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + leb128(number >> 7)


def join(parts, form):
    """The key's bytes, and for each whether case is ignored in it."""
    joined, folds = b"", []
    for part in parts:
        is_string = isinstance(part, String)
        length = leb128(len(part.data)) if is_string and form & PARTS_FORM else b""
        joined += length + part.data
        folds += [False] * len(length) + [is_string and form >= IGNORE_CASE] * len(part.data)
    return joined, folds


def fold(joined, folds):
    return bytes(lower if folded else byte for byte, lower, folded in zip(joined, joined.lower(), folds))


def is_integer(form):
    return form <= 8


def signature(key, form, seed):
    """`high` and `low` for a key that is joined and folded."""
    a, b = seed, seed ^ 0xFFFFFFFF
    if is_integer(form):
        number = int.from_bytes(key, "big")
        a, b = a + wrap(number), b + (number >> 32)
    else:
        *words, (last,) = struct.iter_unpack("<I", key + b"\x80" + bytes(3 - len(key) % 4))
        for (word,) in words:
            a = wrap(a + word)
            b ^= a
            a = wrap(rotl(a, 20) + b)
            b = rotl(b, 9) ^ a
            a = wrap(rotl(a, 27) + b)
            b = rotl(b, 19)
        a += last
    first = mix(a)
    second = mix(b + first)
    high = mix(first + second)
    return high, second ^ high >> 16


def fingerprint(high, low, width):
    return mix(mix(high) ^ low) >> (32 - width)


# The leaf, the layouts and the index


def in_leaf(high, low, n, salt, x, fields, s):
    start = wrap(mix((low ^ salt) * 0x9E3779B1) + high)
    step = wrap(mix(start) + low)
    side = bin(step & wrap(x) ^ start & x >> 32).count("1") % 2
    k = 2 * side + (start >> 31)
    field = fields % 2 ** ((k + 1) * s // 4) >> k * s // 4
    return side * (n // 2) + scale16(step * (2 * field + side + 255) + start, n // 2)


class Flat:
    def __init__(self, frame):
        layers = frame.bytes(LAYERS)
        self.layers = unpack(f"<{len(layers) // 4}I", layers)
        self.leaves = frame.bytes(LEAVES)

    def slot(self, high, low):
        hashed, first = high, 0
        for size in self.layers:
            leaf = first + scale(hashed, size)
            (r,) = unpack("17s", self.leaves, 12 * leaf + 5 * (leaf // 256))
            threshold = r[16] >> 2
            rank = wrap((hashed + low) * (r[4] | 3)) >> 25
            if threshold != 0 and rank <= threshold + 64:
                return 64 * leaf + in_leaf(high, low, 64, r[0], bits(r, 40, 64), bits(r, 104, 26), 26)
            hashed, first = mix(hashed + low), first + size
        return None


class Rs:
    def __init__(self, frame):
        tree = unpack("<IIIBBB", frame.bytes(TREE))
        self.buckets, reciprocal, self.leaf_stride, self.split_stride, self.n, self.b = tree
        require(self.n in range(8, 65, 2) and self.b <= self.n and reciprocal == -(-(2**34) // self.n))
        self.directory = frame.ramp(DIRECTORY)
        self.splits = frame.bytes(SPLITS)
        self.leaves = frame.bytes(LEAVES)

    def slot(self, high, low):
        n, b, stride = self.n, self.b, self.split_stride
        bucket = scale(high, self.buckets)
        start, end = self.directory(bucket), self.directory(bucket + 1)
        if start >= end:
            return None
        leaf = start // n
        borders = (end - 1) // n - leaf
        place = leaf * stride + 512 * (bucket // 64)
        while borders > 0:
            left = (borders + 1) // 2
            cut = (leaf + left) * n
            if scale16(low * bits(self.splits, wrap(place) // 32, 16) + high, end - start) < cut - start:
                end, borders, place = cut, left - 1, place + stride
            else:
                start, leaf, borders, place = cut, leaf + left, borders - left, place + left * stride

        j = leaf % 1024
        before = j * self.leaf_stride // 256
        s = (j + 1) * self.leaf_stride // 256 - before - b
        at = leaf // 1024 * (4 * self.leaf_stride + 16) + before
        salt, fields, x = bits(self.leaves, at, 16), bits(self.leaves, at + 16, s), bits(self.leaves, at + 16 + s, b)
        return n * leaf + in_leaf(high, low, n, salt, x, fields, s)


class Index:
    """The sections of an index."""

    def __init__(self, frame):
        layout, payload = frame.section(INDEX)
        self.count, self.seed = unpack("<II", payload)
        require(layout in (FLAT, RS, FAST, FLAT + WIDE_HASH, FAST + WIDE_HASH), "WrongLayout")
        self.is_wide, self.is_fast = layout >= WIDE_HASH, layout % WIDE_HASH == FAST
        require(self.count // 8 <= frame.length)
        if self.is_fast:
            self.layout = Fast(frame, self.count, self.seed)
        else:
            self.layout = (Rs if layout == RS else Flat)(frame)
            self.remap = frame.integers(REMAP)

    def signature(self, key, form):
        """`high` and `low` for a key that is joined and folded, under the hash that this index has."""
        if self.is_wide:
            return wide_signature(key, is_integer(form), self.seed)
        if self.is_fast and self.layout.is_sampled:
            require(not form & PARTS_FORM)
            if is_integer(form):
                return self.layout.integer_signature(int.from_bytes(key, "big"))
            return self.layout.string_signature(key, form >= IGNORE_CASE)
        return signature(key, form, self.seed)

    def slot(self, high, low):
        """A slot below `count`, or None."""
        slot = self.layout.slot(high, low) if self.count else None
        if slot is not None and slot >= self.count:
            slot = self.remap(slot - self.count)
            require(slot < self.count)
        return slot


# Tables


class Table:
    """A table of any types. A key is a list of `Fixed` and `String` parts; `value(row)` is what the row stores."""

    KIND = 0

    def __init__(self, blob):
        self.frame = frame = Frame(blob)
        require(frame.kind == self.KIND, "WrongKind")
        self.form, self.check = frame.form, frame.check
        require(is_integer(self.form) or self.form & ~IGNORE_CASE in (STRING_FORM, STRING_FORM + PACKED, PARTS_FORM))
        require(self.check <= 32 or self.check == EXACT)
        self.sorted, self.has_quotients = None, False
        if frame.features & SORTED_LAYOUT:
            self.open_sorted(frame)
        else:
            self.open_hashed(frame)

    def open_sorted(self, frame):
        layout, payload = frame.section(INDEX)
        self.count, seed = unpack("<II", payload)
        require(layout == SORTED and seed == 0 and self.check == EXACT)
        if is_integer(self.form):
            self.sorted = SortedIntegers(frame, self.count)
        else:
            strings = FrontCoded if self.form & PACKED else SortedStrings
            self.sorted = strings(frame, self.count, bytes.lower if self.form & IGNORE_CASE else bytes)
        self.keys = self.sorted.key
        if frame.next_is(FIRST_VALUE, INTEGERS):
            first = frame.integers(FIRST_VALUE)(0)
            self.value = lambda row: (first + row) % 2**64
        else:
            self.value = frame.values()

    def open_hashed(self, frame):
        self.index = Index(frame)
        self.count = self.index.count
        dictionary = dictionary_of(frame)
        self.order = frame.integers(ORDER) if frame.next_is(ORDER, INTEGERS) else lambda slot: slot
        if frame.features & ROWS_TOGETHER:
            self.keys, value = rows_together(frame, dictionary)
            self.fingerprints = self.keys
            self.value = (lambda row: None) if frame.value_type == UNIT_TAG else value
        else:
            if self.check == EXACT:
                self.keys = frame.integers(KEYS) if is_integer(self.form) else frame.strings(KEYS)
            elif self.check:
                self.fingerprints = frame.integers(FINGERPRINTS)
            self.value = frame.values()
        self.has_quotients = self.index.is_fast and self.index.layout.low_bits > 0
        require(not self.has_quotients or self.check == EXACT and is_integer(self.form))

    def quotient_signature(self, quotient):
        return self.index.signature(quotient.to_bytes(8, "big"), self.form)

    def key(self, row):
        """The row's joined key. Only a table with the exact check has it."""
        if not is_integer(self.form):
            return self.keys(row)
        number = self.keys(row)
        if self.has_quotients:
            number = self.index.layout.restore(row, number, *self.quotient_signature(number))
        require(number < 256**self.form)
        return number.to_bytes(self.form, "big")

    def find(self, parts):
        """The key's row, or None."""
        joined, folds = join(parts, self.form)
        key = fold(joined, folds)
        if self.sorted:
            return self.sorted.find(key)
        if self.has_quotients:
            return self.find_quotient(int.from_bytes(key, "big"))
        high, low = self.index.signature(key, self.form)
        slot = self.index.slot(high, low)
        if slot is None:
            return None
        row = self.order(slot)
        require(row < self.count)
        if self.check == EXACT:
            stored = self.key(row)
            return row if len(stored) == len(key) and fold(stored, folds) == key else None
        if self.check and self.fingerprints(row) != fingerprint(high, low, self.check):
            return None
        return row

    def find_quotient(self, number):
        fast = self.index.layout
        if number >= 2**fast.key_bits:
            return None
        quotient, shift = fast.split(number)
        row = fast.slot(*self.quotient_signature(quotient), shift)
        return row if self.keys(row) == quotient else None
