"""Usage: mutate.py OUTPUT COUNT SEED_FOLDER...

Writes each seed to the folder OUTPUT, and COUNT damaged copies of seeds, which are the same in every run.
"""

import random
import sys
from pathlib import Path

# Larger seeds are slow to run, so they are not damaged.
MAX_BYTES = 2048


def damaged(seed, rng):
    data = bytearray(seed)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        old = data[at : at + 1]
        flipped = bytes(byte ^ 1 << rng.randrange(8) for byte in old)
        copied = seed[rng.randrange(len(seed)) :][:8]
        # Most changes keep the length, since a blob of another length is refused at once.
        data[at : at + 1] = rng.choice([flipped, flipped, flipped, b"\x00", b"\xff", copied[:1], copied, b""])
    return data


def main(output, count, *folders):
    # The text files beside the golden blobs hold their answers.
    paths = [path for folder in folders for path in sorted(Path(folder).iterdir()) if path.suffix not in (".txt", ".csv")]
    seeds = [path.read_bytes() for path in paths]
    small = [seed for seed in seeds if 0 < len(seed) <= MAX_BYTES]
    if not small:
        sys.exit(f"error: {' '.join(folders)} has no seed of 1 to {MAX_BYTES} bytes: add one")
    rng = random.Random(1)
    copies = [damaged(small[number % len(small)], rng) for number in range(int(count))]
    for number, data in enumerate(seeds + copies):
        Path(output, f"{number:04}").write_bytes(data)


main(*sys.argv[1:])
