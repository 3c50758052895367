"""The schema section of docs/format.md."""

from notation import FIXED_SIZES

BYTES = "sequence(u8)"
NUMBERS = "u8 u16 u32 u64 u128 i8 i16 i32 i64 i128".split()
COLUMNS = ["str", BYTES, BYTES, *NUMBERS, *"bool char f32 f64 array(u8,6) array(u8,16) ipv4 ipv6 ip".split()]
CODES = {**dict(enumerate(COLUMNS)), **{128 + size: f"array(u8,{size})" for size in range(1, 33)}}


def in_record(column):
    if column in ("ipv4", "ipv6"):
        return f"array(u8,{FIXED_SIZES[column]})"
    column = {"bool": "u8", "char": "u32"}.get(column, column)
    return column if column in ("u8", "i8") or column.startswith("array") else f"le({column})"


def types(payload):
    """The key type and the value type that a schema implies, in the page's notation."""
    keys, rest = [CODES[code] for code in payload[1 : 1 + payload[0]]], payload[1 + payload[0] :]
    key = f"tuple({','.join(keys)})" if len(keys) > 1 else keys[0] if keys else "cidr"
    if len(rest) <= 1:
        return key, CODES[rest[0]] if rest else "unit"

    fields = []
    while rest:
        column = CODES[rest[0]]
        name, rest = rest[1:].split(b"\0", 1)
        fields.append((name.decode(), column))
    if any(column in ("str", BYTES, "ip") for _, column in fields):
        return key, f"postcard(struct({','.join(f'{name}:{column}' for name, column in fields)}))"
    return key, f"record(struct({','.join(f'{name}:{in_record(column)}' for name, column in fields)}))"
