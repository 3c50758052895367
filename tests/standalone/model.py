"""What the functions on keys in order must answer, worked out from the input alone."""

import bisect

import columns


def order(kinds, key, ignore_case):
    """What a key sorts by."""

    def of_field(kind, field):
        data = columns.encode(kind, field)
        if kind in columns.INTEGERS:
            return int(field)
        if kind in columns.NUMBERS:
            return int.from_bytes(data, "little")
        if kind in columns.STRINGS:
            return data[2:].lower() if ignore_case else data[2:]
        # An `ip` begins with its size, so IPv4 sorts first.
        return data

    return tuple(map(of_field, kinds, key))


def number(value):
    return value.to_bytes(4, "little", signed=True)


class Keys:
    """The keys of a table that stores them."""

    def __init__(self, kinds, keys, flags):
        self.kinds, self.ignore_case, self.is_sorted = kinds, "--ignore-case" in flags, "sorted" in flags
        self.spelling = {order(kinds, key, self.ignore_case): key for key in keys}
        self.sorted = sorted(self.spelling)

    def answers(self, key):
        """The bytes that `checks` reads."""
        wanted, data = order(self.kinds, key, self.ignore_case), b""
        if self.is_sorted:
            first = bisect.bisect_left(self.sorted, wanted)
            data += number(first)
        if self.is_sorted and self.kinds[0] in columns.STRINGS:
            (text,) = wanted
            data += number(bisect.bisect_right(self.sorted, text, key=lambda other: other[0][: len(text)]) - first)
            size = max((size for size in range(len(text) + 1) if (text[:size],) in self.spelling), default=None)
            data += number(-1) if size is None else number(bisect.bisect_left(self.sorted, (text[:size],))) + number(size)
        if self.ignore_case and wanted in self.spelling:
            data += b"".join(map(columns.encode, self.kinds, self.spelling[wanted]))
        return data

    def checks(self, name, arguments):
        """The C that tests the searches of a sorted table, and that the key at `index` is the one that was found."""
        lines = []
        if self.is_sorted:
            lines += [f"EXPECT_SORTED({name}, index, {name}_lower_bound({arguments}));"]
        if self.is_sorted and self.kinds[0] in columns.STRINGS:
            lines += [f"EXPECT_PREFIXES({name}, (const char *)key_0, key_0_size);"]
        prefix = "spelled" if self.ignore_case else "key"
        reads = [columns.read_key(kind, place, prefix)[0] for place, kind in enumerate(self.kinds) if self.ignore_case]
        outputs = (columns.key_output(name, kind, f"out_{place}", f"{prefix}_{place}") for place, kind in enumerate(self.kinds))
        declarations, exact, short, comparisons = zip(*outputs)
        exact, short = ", ".join(exact), ", ".join(short)
        return lines + [
            "if (index >= 0) {",
            *reads,
            *declarations,
            f"EXPECT(!{name}_key_at(-1, {exact}) && !{name}_key_at({name.upper()}_COUNT, {exact}));",
            f"EXPECT(!{name}_key_at(index, {short}));" if short != exact else "",
            f"EXPECT({name}_key_at(index, {exact}));",
            *comparisons,
            "}",
        ]


class Ranges:
    """The ranges of a table, in which neighbours with equal values are merged."""

    def __init__(self, kind, ranges, values):
        self.kind, self.ranges, before = kind, [], None
        for (first, last), value in zip(ranges, values):
            family, position = columns.position_of(kind, first)
            if before == ((family, position - 1), value):
                first = self.ranges.pop()[0]
            self.ranges.append((first, last))
            before = columns.position_of(kind, last), value
        self.firsts = [columns.position_of(kind, first) for first, _ in self.ranges]

    def answers(self, key):
        position = columns.position_of(self.kind, key[0])
        index = bisect.bisect_right(self.firsts, position) - 1
        if index < 0 or position > columns.position_of(self.kind, self.ranges[index][1]):
            return number(-1)
        return number(index) + b"".join(columns.encode(self.kind, bound) for bound in self.ranges[index])

    def checks(self, name, _):
        reads = [columns.read_key(self.kind, place, "bound")[0] for place in (1, 2)]
        if self.kind == "ip":
            declarations, outputs = ["uint8_t first[16], last[16]; size_t size;"], "first, last, &size"
            comparisons = ["EXPECT(size == bound_1_size && same(first, bound_1, size) && same(last, bound_2, size));"]
        else:
            bounds = (columns.key_output(name, self.kind, *names) for names in [("first", "bound_1"), ("last", "bound_2")])
            declarations, outputs, _, comparisons = zip(*bounds)
            outputs = ", ".join(outputs)
        return [
            "EXPECT(index == (int32_t)next_number(4));",
            "if (index >= 0) {",
            *reads,
            *declarations,
            f"EXPECT(!{name}_range_at(-1, {outputs}) && !{name}_range_at({name.upper()}_COUNT, {outputs}));",
            f"EXPECT({name}_range_at(index, {outputs}));",
            *comparisons,
            "}",
        ]
