"""The conventions of docs/format.md, which every part of the reader uses."""

import struct


class Refused(Exception):
    """The blob cannot be read. The argument is the page's name for the error."""


def require(condition, error="Damaged"):
    if not condition:
        raise Refused(error)


def wrap(x):
    return x & 0xFFFFFFFF


def rotl(x, by):
    return wrap(x << by) | x >> (32 - by)


def mix(x):
    x = wrap(x)
    return wrap((x ^ x >> 16) * 0x9E3779B1)


def scale(x, limit):
    return x * limit >> 32


def scale16(x, limit):
    return wrap((wrap(x) >> 16) * limit) >> 16


def bits(data, at, width):
    require(width == 0 or 0 < width <= 8 * len(data) - at)
    return int.from_bytes(data[at // 8 : (at + width + 7) // 8], "little") >> at % 8 & (1 << width) - 1


def unpack(layout, data, at=0):
    require(at + struct.calcsize(layout) <= len(data))
    return struct.unpack_from(layout, data, at)
