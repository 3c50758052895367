"""The fast layout, with its sampled hash and its quotients."""

from conventions import mix, require, scale, scale16, unpack, wrap

PILOTS = 24
MULTIPLIER = 0x9E3779B1


class Fast:
    def __init__(self, frame, count, seed):
        self.count, self.seed = count, seed
        parameter, payload = frame.section(PILOTS)
        self.is_sampled = parameter == 1
        partitions, positions, self.key_bits, self.low_bits = unpack("<HBBB", payload)
        self.positions = unpack(f"{positions}B", payload, 5)
        self.partitions = [unpack("<IHH", payload, 5 + positions + 8 * i) for i in range(partitions)]
        self.pilots = payload[5 + positions + 8 * partitions :]
        self.buckets = len(self.pilots)
        require(partitions in (0, -(-self.buckets // 8192)))

    def sampled(self, h, terms):
        for term in terms:
            h = wrap(h * (self.seed | 1) + term)
        h = mix(h * (self.seed | 1))
        return h, h

    def integer_signature(self, key):
        return self.sampled(key >> 32, [wrap(key)])

    def string_signature(self, key, ignore_case):
        case_bit = 0x20 if ignore_case else 0
        return self.sampled(len(key), [key[at] | case_bit for at in self.positions if at < len(key)])

    def place(self, high, low):
        """`first`, `size` and `start`."""
        if not self.partitions:
            pilot = self.pilots[scale16(high, self.buckets)]
            return 0, self.count, scale16(low * (MULTIPLIER + pilot), self.count)
        bucket = scale(high, self.buckets) | low % 4
        pilot, (first, size, salt) = self.pilots[bucket], self.partitions[bucket // 8192]
        return first, size, scale(wrap(low * (salt | pilot)), size) + pilot

    def slot(self, high, low, shift=0):
        first, size, start = self.place(high, low)
        require(start + shift < 2 * size and first + size <= self.count)
        return first + (start + shift) % size

    def multiplier(self):
        return self.seed << 32 | self.seed | 1

    def split(self, key):
        """`quotient` and `shift`."""
        return divmod(key * self.multiplier() % 2**self.key_bits, 2**self.low_bits)

    def restore(self, row, quotient, high, low):
        """The key in a row, from its quotient and the signature of that."""
        first, size, start = self.place(high, low)
        permuted = quotient * 2**self.low_bits + (row - first - start) % size
        return permuted * pow(self.multiplier(), -1, 2**64) % 2**self.key_bits
