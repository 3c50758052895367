"""The routes kind of docs/format.md. Addresses and prefixes are those of the `ipaddress` module."""

from collections import namedtuple
from ipaddress import IPv4Network, IPv6Network

from reader import KEYS, PARTS_FORM, Frame, Index, require, signature, unpack

LENGTHS, LONG_KEYS, STEPS = range(13, 16)
NO_NODE = 255
LAST_ROUTE, MARKER = 0, 2

Node = namedtuple("Node", "length shorter longer")


class Family:
    """The IPv4 or the IPv6 routes. A route is returned as its prefix and its slot."""

    def __init__(self, frame, network, width, form, depth):
        self.network, self.width, self.form, self.depth = network, width, form, depth
        root, lengths = frame.section(LENGTHS)
        self.root, self.nodes, self.prefixes, self.entries = NO_NODE, [], 0, 0
        if lengths:
            self.root = root
            self.prefixes, self.longs = unpack("<II", lengths)
            self.nodes = [Node(*unpack("BBBx", lengths, at)) for at in range(8, len(lengths), 4)]
            require(all(node.length <= width for node in self.nodes))
            self.index = Index(frame)
            self.entries = self.index.count
            self.keys = frame.integers(KEYS)
            self.long_keys = frame.strings(LONG_KEYS)
            self.steps = frame.integers(STEPS)

    def prefix(self, address, length):
        require(0 <= length <= self.width and 0 <= int(address) < 2**self.width)
        return self.network((int(address), length), strict=False)

    def stored(self, slot):
        key = self.keys(slot)
        if key < self.longs:
            long = self.long_keys(key)
            (length,) = unpack("B", long)
            return self.prefix(int.from_bytes(long[1:].ljust(self.width // 8, b"\0"), "big"), length)
        short = key - self.longs
        length = short.bit_length() - 1
        require(0 <= length <= self.width)
        return self.prefix((short - 2**length) << (self.width - length), length)

    def slot(self, prefix):
        key = prefix.network_address.packed + bytes([prefix.prefixlen])
        slot = self.index.slot(*signature(key, self.form, self.index.seed))
        return slot if slot is not None and self.stored(slot) == prefix else None

    def longest(self, address):
        number, best, depth = self.root, None, 0
        while number != NO_NODE:
            depth += 1
            require(number < len(self.nodes) and depth <= self.depth)
            node = self.nodes[number]
            slot = self.slot(self.prefix(address, node.length))
            if slot is None:
                number = node.shorter
                continue
            step = self.steps(slot)
            if step != MARKER:
                best = self.prefix(address, node.length - max(step - MARKER, 0)), slot
            number = NO_NODE if step == LAST_ROUTE else node.longer
        return best

    def matches(self, address):
        prefixes = [self.prefix(address, node.length) for node in reversed(self.nodes)]
        hits = [(prefix, self.slot(prefix)) for prefix in prefixes]
        return [(prefix, slot) for prefix, slot in hits if slot is not None and self.steps(slot) < MARKER]

    def routes(self):
        return [(self.stored(slot), slot) for slot in range(self.entries) if self.steps(slot) < MARKER]


class Routes:
    """A route is returned as its prefix and its stored value."""

    KIND = 1

    def __init__(self, blob):
        self.frame = frame = Frame(blob)
        require(frame.kind == self.KIND, "WrongKind")
        self.families = {
            4: Family(frame, IPv4Network, width=32, form=5, depth=6),
            6: Family(frame, IPv6Network, width=128, form=PARTS_FORM, depth=8),
        }
        self.count = sum(family.prefixes for family in self.families.values())
        self.value = frame.values()

    def with_value(self, prefix, slot):
        return prefix, self.value(slot + (self.families[4].entries if prefix.version == 6 else 0))

    def longest(self, address):
        best = self.families[address.version].longest(address)
        return best and self.with_value(*best)

    def matches(self, address):
        return [self.with_value(*route) for route in self.families[address.version].matches(address)]

    def routes(self):
        return [self.with_value(*route) for family in self.families.values() for route in family.routes()]
