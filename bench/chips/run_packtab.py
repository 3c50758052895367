"""Prints packTab's C for `packed_get`. Usage: run_packtab.py FILE MISSING COMPRESSION, with lines of FIRST LAST VALUE."""

import sys

from packTab import Code, pack_table

path, missing, compression = sys.argv[1:]
with open(path) as file:
    rows = [map(int, line.split()) for line in file]
values = {key: value for first, last, value in rows for key in range(first, last + 1)}
code = Code("packed")
pack_table(values, default=int(missing), compression=int(compression)).genCode(code, "get", language="c")
code.print_code(language="c")
