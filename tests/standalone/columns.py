"""Column types: random fields as text, their bytes in a list of questions, and the C that reads those bytes."""

import ipaddress
import struct

INTEGERS = {f"{sign}{bits}": (sign == "i", bits) for sign in "ui" for bits in (8, 16, 32, 64, 128)}
# The C type and the size of each type that C passes as a number.
NUMBERS = {
    **{name: (f"{'' if signed else 'u'}int{bits}_t", bits // 8) for name, (signed, bits) in INTEGERS.items() if bits < 128},
    "bool": ("bool", 1),
    "char": ("uint32_t", 4),
    "ipv4": ("uint32_t", 4),
    "f32": ("float", 4),
    "f64": ("double", 8),
}
ARRAYS = {"u128": 16, "i128": 16, "mac": 6, "uuid": 16, "ipv6": 16, "hex3": 3}
STRINGS = ("str", "bytes", "hex")
KEY_BITS = {"ipv4": 32, "ipv6": 128, **{name: bits for name, (_, bits) in INTEGERS.items()}}
# The neighbours of the letters in ASCII are here to test the folding of case. The rest would end or alter C text.
SYLLABLES = ["in", "ter", "Net", "LED", "a", "Z", "z", "A", "@", "[", "`", "{", "é", "Ж", "漢", "*/", "??/", "\\", '"', "$", "_0"]


def random_field(rng, kind):
    if kind in INTEGERS:
        signed, bits = INTEGERS[kind]
        least = -(1 << bits - 1) if signed else 0
        ends = [least, least + (1 << bits) - 1, 0]
        return str(rng.choice(ends) if rng.random() < 0.05 else least + rng.getrandbits(bits))
    if kind in ("str", "bytes"):
        # A few strings are long enough for a length of two bytes.
        return "".join(rng.choices(SYLLABLES, k=80 if rng.random() < 0.02 else rng.randint(1, 6)))
    if kind == "hex":
        return bytes(rng.choices([0, 0x41, 0x61, 0x80, 0xFF], k=rng.randint(1, 9))).hex()
    if kind == "bool":
        return rng.choice(["true", "false"])
    if kind == "char":
        return chr(rng.choice([0x41, 0x410, 0x4E00, 0x1F600]) + rng.randrange(26))
    if kind in ("f32", "f64"):
        return rng.choice(["inf", "-0", str(rng.randint(-9999, 9999) / 8)])
    if kind == "ipv4" or kind == "ip" and rng.random() < 0.5:
        return str(ipaddress.IPv4Address(rng.getrandbits(32)))
    if kind in ("ipv6", "ip"):
        return str(ipaddress.IPv6Address(rng.getrandbits(128)))
    return rng.randbytes(ARRAYS[kind]).hex()


def nth_key(kind, position):
    """The key at this position among all those of its type."""
    if kind in INTEGERS:
        signed, bits = INTEGERS[kind]
        return str(position - (signed << bits - 1))
    return str(ipaddress.IPv4Address(position) if kind == "ipv4" else ipaddress.IPv6Address(position))


def position_of(kind, field):
    """The size of a key's family, and the number that orders the keys of that family."""
    if kind in INTEGERS:
        return 0, int(field)
    address = ipaddress.ip_address(field)
    return len(address.packed), int(address)


def near_miss(rng, kind, field):
    """A field that differs a little from this one."""
    if kind in ("str", "bytes"):
        at = rng.randrange(len(field))
        other = field[:at] + chr(ord(field[at]) ^ 0x20 if field[at] in "@[`{" else ord(field[at]) + 1) + field[at + 1 :]
        return rng.choice([field.swapcase(), field + "a", field[:-1] or "b", other])
    if kind in INTEGERS:
        return str(int(field) ^ 1 << rng.randrange(INTEGERS[kind][1] - 1))
    return random_field(rng, kind)


def encode(kind, field):
    """A number is little-endian, an array is as C takes it, and a string follows its length in two bytes."""
    if kind in INTEGERS:
        signed, bits = INTEGERS[kind]
        return int(field).to_bytes(bits // 8, "big" if bits == 128 else "little", signed=signed)
    if kind in ("f32", "f64"):
        return struct.pack("<f" if kind == "f32" else "<d", float(field))
    if kind == "bool":
        return bytes([field == "true"])
    if kind in ("char", "ipv4"):
        return (ord(field) if kind == "char" else int(ipaddress.IPv4Address(field))).to_bytes(4, "little")
    if kind in ("ipv6", "ip"):
        data = ipaddress.ip_address(field).packed
    elif kind in ("str", "bytes"):
        data = field.encode()
    else:
        data = bytes.fromhex(field.replace(":", "").replace("-", ""))
    return data if kind in ARRAYS else len(data).to_bytes(2, "little") + data


def read_key(kind, place, prefix="key"):
    """The statements that read one column of a key, and the arguments that pass it."""
    name, buffer = f"{prefix}_{place}", place if prefix == "key" else 4 + place
    if kind in NUMBERS:
        c_type, size = NUMBERS[kind]
        return f"{c_type} {name} = ({c_type})next_number({size});", name
    size = ARRAYS.get(kind, "(size_t)next_number(2)")
    read = f"size_t {name}_size = {size}; const uint8_t *{name} = next_bytes({buffer}, {name}_size);"
    return read, name if kind in ARRAYS else f"(const char *){name}, {name}_size"


def key_output(table, kind, name, expected):
    """For a variable that receives one column of a key: its declaration, the arguments that pass it with just enough room
    and with too little, and the statement that compares it with the variable `expected`."""
    if kind in NUMBERS:
        return f"{NUMBERS[kind][0]} {name};", f"&{name}", f"&{name}", f"EXPECT({name} == {expected});"
    if kind in ARRAYS:
        return f"uint8_t {name}[{ARRAYS[kind]}];", name, name, f"EXPECT(same({name}, {expected}, {expected}_size));"
    declaration = f"char {name}[{table.upper()}_LONGEST_KEY + 1]; size_t {name}_size; EXPECT({expected}_size < sizeof {name});"
    exact, short = (f"{name}, {expected}_size + {room}, &{name}_size" for room in (1, 0))
    is_same = f"{name}_size == {expected}_size && same({name}, {expected}, {name}_size) && {name}[{name}_size] == 0"
    return declaration, exact, short, f"EXPECT({is_same});"


def declare_value(table, kind):
    """The declaration of `value`, and the argument that passes it."""
    if kind in ARRAYS:
        return f"uint8_t value[{ARRAYS[kind]}];", "value"
    return f"{NUMBERS[kind][0] if kind in NUMBERS else f'struct {table}_text'} value;", "&value"


def check_value(table, kind, variable, is_compressed):
    """The statement that compares one column of a value with the expected bytes."""
    if kind in ("f32", "f64"):
        return f"EXPECT_FLOAT(uint{8 * NUMBERS[kind][1]}_t, {variable});"
    if kind in NUMBERS:
        size = NUMBERS[kind][1]
        return f"EXPECT((uint{8 * size}_t){variable} == next_number({size}));"
    if kind in ARRAYS:
        return f"EXPECT(same({variable}, next_bytes(0, {ARRAYS[kind]}), {ARRAYS[kind]}));"
    return f"EXPECT_TEXT({table}, {table.upper()}, {variable}, {'PACKED' if is_compressed and kind != 'ip' else 'PLAIN'});"
