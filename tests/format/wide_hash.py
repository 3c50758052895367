"""The wide hash."""

SECRETS = 0x2D358DCCAA6C78A5, 0x8BB84B93962EACC9, 0x4B33A62ED433D4A3


def fold(x, y):
    high, low = divmod(x * y, 2**64)
    return high ^ low


def wide_signature(key, is_integer, seed):
    """`high` and `low` for a key that is joined and folded."""

    def word(at, size=8):
        return int.from_bytes(key[at : at + size], "little")

    s = [secret ^ seed for secret in SECRETS]
    state, n, at = fold(s[2], s[1]), len(key), 0
    if is_integer:
        return divmod(fold(fold(int.from_bytes(key, "big") ^ state, state), state), 2**32)
    if n > 16:
        lanes = [state] * 3
        while n > 48:
            lanes = [fold(word(at + 16 * i) ^ s[i], word(at + 16 * i + 8) ^ lanes[i]) for i in range(3)]
            at, n = at + 48, n - 48
        state = lanes[0] ^ lanes[1] ^ lanes[2]
        if n > 16:
            state = fold(word(at) ^ s[2], word(at + 8) ^ state)
        if n > 32:
            state = fold(word(at + 16) ^ s[2], word(at + 24) ^ state)
        a, b = word(at + n - 16) ^ n, word(at + n - 8)
    elif n >= 8:
        a, b = word(0), word(n - 8) ^ n
    elif n >= 4:
        a, b = word(0, 4), word(n - 4, 4) ^ n
    elif n >= 1:
        a, b = key[0] << 45 | key[n - 1], key[n // 2]
    else:
        a, b = 0, 0
    upper, lower = divmod((a ^ s[1]) * (b ^ state), 2**64)
    return divmod(fold(lower ^ 0xAAAAAAAAAAAAAAAA, upper ^ s[1] ^ n), 2**32)
