"""Types as docs/format.md writes them, and their keys and values as tests/golden/README.md writes those."""

import re
from collections import namedtuple
from ipaddress import IPv4Address, IPv6Address, ip_address

from reader import IGNORE_CASE, PACKED, PARTS_FORM, STRING_FORM, Fixed, String

# An argument is a Type or a number. `field` is the name that the type has as an argument, if any.
Type = namedtuple("Type", "name arguments field")

INTEGER_SIZES = {f"{sign}{8 * size}": size for sign in "ui" for size in (1, 2, 4, 8, 16)}
FIXED_SIZES = {**INTEGER_SIZES, "bool": 1, "char": 4, "f32": 4, "f64": 8, "ipv4": 4, "ipv6": 16}
GROUPS = ("tuple", "struct", "ignore-case", "packed")
ADDRESSES = {"ipv4": IPv4Address, "ipv6": IPv6Address, "ip": ip_address}


def parse_type(text):
    tokens = re.findall(r"[^(),]+|.", text)

    def argument():
        field, _, name = tokens.pop(0).rpartition(":")
        if name.isdigit():
            return int(name)
        arguments = []
        if tokens[:1] == ["("]:
            while tokens.pop(0) != ")":
                if tokens[0] != ")":
                    arguments.append(argument())
        return Type(name, arguments, field)

    parsed = argument()
    if tokens:
        raise ValueError(f"{text} is not one type")
    return parsed


def tag(of):
    data = of.name.encode() + b"\0"
    for argument in of.arguments:
        if isinstance(argument, Type):
            data += argument.field.encode() + b"\0" if argument.field else b""
            argument = tag(argument)
        data += argument.to_bytes(4, "little")
    h = 0x811C9DC5
    for byte in data:
        h = (h ^ byte) * 0x01000193 % 2**32
    return h


def scalars(of):
    """The types that a key is made of, one for each of its words."""
    return [scalar for field in of.arguments for scalar in scalars(field)] if of.name in GROUPS else [of]


def fixed_size(scalar):
    if scalar.name == "array":
        return scalar.arguments[1]
    if scalar.name == "enum":
        return next(size for size in (1, 2, 4) if len(scalar.arguments) <= 256**size)
    return FIXED_SIZES.get(scalar.name)


def unpacked(of):
    return of.arguments[0] if of.name == "packed" else of


def form(of):
    if of.name == "packed":
        return form(unpacked(of)) + PACKED
    sizes = [fixed_size(scalar) for scalar in scalars(of)]
    if None not in sizes and sum(sizes) <= 8:
        code = sum(sizes)
    elif [scalar.name for scalar in scalars(of)] in (["str"], ["sequence"]):
        code = STRING_FORM
    else:
        code = PARTS_FORM
    return code + IGNORE_CASE * (of.name == "ignore-case")


def bias(name):
    """What flipping the top bit adds to a signed integer."""
    return 256 ** INTEGER_SIZES[name] // 2 if name in INTEGER_SIZES and name.startswith("i") else 0


def scalar_parts(scalar, word):
    name = scalar.name
    if name == "str":
        return [String(re.fullmatch('"([^"]*)"', word)[1].encode())]
    if name in ("sequence", "array"):
        data = bytes.fromhex(re.fullmatch("x(.*)", word)[1])
        return [String(data) if name == "sequence" else Fixed(data)]
    if name in ADDRESSES:
        address = ADDRESSES[name](word)
        return [Fixed(bytes([address.version]))] * (name == "ip") + [Fixed(address.packed)]
    if fixed_size(scalar) is None:
        raise ValueError(f"the page has no keys of type {name}")
    number = ["false", "true"].index(word) if name == "bool" else int(word) + bias(name)
    return [Fixed(number.to_bytes(fixed_size(scalar), "big"))]


def key_parts(of, words):
    if len(words) != len(scalars(of)):
        raise ValueError(f"the key has {len(words)} words, and its type has {len(scalars(of))}")
    return [part for scalar, word in zip(scalars(of), words) for part in scalar_parts(scalar, word)]


def key_words(of, joined):
    """Takes a stored key apart again."""
    rest, words = joined, []

    def take(size):
        nonlocal rest
        if size > len(rest):
            raise ValueError(f"the stored key {joined.hex()} ends early")
        taken, rest = rest[:size], rest[size:]
        return taken

    def leb128():
        (byte,) = take(1)
        return byte if byte < 0x80 else byte - 0x80 + (leb128() << 7)

    for scalar in scalars(of):
        if scalar.name == "ip":
            data = take({b"\4": 4, b"\6": 16}[take(1)])
        elif fixed_size(scalar) is None:
            data = take(leb128() if form(of) & PARTS_FORM else len(rest))
        else:
            data = take(fixed_size(scalar))
        if scalar.name in (*INTEGER_SIZES, "bool", "char", "enum", "ipv4", "f32", "f64"):
            words.append(number_word(scalar.name, int.from_bytes(data, "big")))
        else:
            words.append(string_word(scalar.name, data))
    if rest:
        raise ValueError(f"the stored key {joined.hex()} is too long")
    return words


def number_word(name, number):
    if name in INTEGER_SIZES or name in ("char", "enum"):
        return str(number - bias(name))
    if name == "bool":
        return ["false", "true"][number]
    if name == "ipv4":
        return str(IPv4Address(number))
    if name in ("f32", "f64"):
        return f"x{number:0{int(name[1:]) // 4}x}"
    raise ValueError(f"the page does not store a {name} as an integer")


def string_word(name, data):
    if name == "str":
        return f'"{data.decode()}"'
    if name in ("sequence", "array", "record", "postcard"):
        return "x" + data.hex()
    if name in ("ipv6", "ip"):
        return str(ADDRESSES[name](data))
    if name in ("u128", "i128") and len(data) == 16:
        return str(int.from_bytes(data, "little", signed=name == "i128"))
    raise ValueError(f"the page does not store a {name} as a string of {len(data)} bytes")


def value_words(of, stored):
    if of.name == "unit":
        return []
    if of.name == "tuple":
        return key_words(of, stored.to_bytes(form(of), "big") if isinstance(stored, int) else stored)
    return [number_word(of.name, stored) if isinstance(stored, int) else string_word(unpacked(of).name, stored)]
