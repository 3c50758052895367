"""Builds that replace gperf's comparison, edit its output or rely on its details must print the same with morphis.

Usage: hooks.py MORPHIS
"""

import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

STRICT = "-std=c99 -O1 -Wall -Wextra -Wno-missing-braces -Werror -fsanitize=address,undefined -fno-sanitize-recover=all".split()
HEADERS = "#include <ctype.h>\n#include <stdio.h>\n#include <string.h>\n"


@dataclass
class Build:
    name: str
    options: str
    prologue: str
    keywords: list
    # C expressions, each with the number that it must give.
    checks: list
    edit: Callable[[str], str] = str
    struct: str = ""

    def source(self):
        prints = "".join(f'    printf("%d\\n", (int) ({check}));\n' for check, _ in self.checks)
        keywords = "\n".join(self.keywords)
        main = f"int main(void)\n{{\n{prints}    return 0;\n}}\n"
        return f"%{{\n{HEADERS}{self.prologue}\n%}}\n{self.struct}\n%%\n{keywords}\n%%\n{main}".encode("latin-1")


def finds(*words):
    return [(f'in_word_set("{word}", {len(word)}) != 0', 1) for word in words]


def misses(*words):
    return [(check, 0) for check, _ in finds(*words)]


def use_addresses(code):
    """Makes each key a pointer that is compared and never read through, as a kernel does to validate its objects."""

    def address(literal):
        text = re.sub(r"\\(\d{3}|.)", lambda escape: chr(int(escape[1], 8)) if escape[1][1:] else escape[1], literal[1])
        return f"(char *) {int.from_bytes(text.encode('latin-1'), 'little'):#x}"

    lines = code.replace("register ", "").replace("hash (str, len)", "hash ((const char *) &str, len)").split("\n")
    lines = [re.sub(r"if \(\*str.*", "if (str == s)", line) for line in lines]
    return "\n".join(
        re.sub(r'"((?:\\.|[^"])*)"(?=,|\)|})', address, line) if "printf" not in line else line for line in lines
    )


def address_builds():
    addresses = [0x2000_0000 + 8 * number for number in random.Random(1).sample(range(4000), 150)]
    octal = ("".join(f"\\{byte:03o}" for byte in address.to_bytes(8, "little")) for address in addresses)
    keywords = [f'"{key}", {number + 1}' for number, key in enumerate(octal)]
    id_of = "#define ID(at) (in_word_set((const char *) (at), 8) ? in_word_set((const char *) (at), 8)->id : 0)"
    checks = [(f"ID({address:#x})", number + 1) for number, address in enumerate(addresses[:20])]
    checks += [(f"ID({address + 1:#x})", 0) for address in addresses[:20]] + [("ID(16)", 0)]
    for member, macros in (("void *", ""), ("const char *", ""), ("void *", "#define memcmp __builtin_memcmp\n")):
        struct = f"struct object {{ {member}name; int id; }};"
        yield Build("addresses as keys", "-t -l -G", macros + id_of, keywords, checks, use_addresses, struct)


def comparison_builds():
    """Each comparison takes `-` and `_` as one letter. The keywords differ there, so morphis's hash has to read it."""
    keywords = ["a-b", "acb", "adb", "b-b", "bcb", "a-bb", "c-long-name"] + [
        f"{first}-x{n}" for first in "de" for n in range(9)
    ]
    # With `-k1,3,4`, gperf's hash does not.
    checks = finds("a-b", "acb", "a_b", "b_b", "a_bb", "c_long_name", "e_x7") + misses(
        "a+b", "a_", "a_bbb", "e_x9", "f_b"
    )
    fold = "static int fold(int c) { return c == '_' ? '-' : tolower(c); }\n"
    loop = "{ size_t i; for (i = 0; END; i++) if (fold(a[i]) != fold(b[i])) return 1; return 0; }\n"
    for option, function, size, end in (
        ("", "strcmp", "", "a[i] || b[i]"),
        ("-c", "strncmp", ", size_t n", "i < n && (a[i] || b[i])"),
        ("-l -P", "memcmp", ", size_t n", "i < n"),
    ):
        options, own = (
            f"-D -k1,3,4 {option}",
            f"{fold}static int own(const char *a, const char *b{size})\n{loop.replace('END', end)}",
        )
        yield Build(
            f"{function} as a macro", options, f"{own}#undef {function}\n#define {function} own", keywords, checks
        )
        guarded = (
            own.replace("own", f"gperf_case_{function}")
            + f"#define GPERF_DOWNCASE 1\n#define GPERF_CASE_{function.upper()} 1"
        )
        yield Build(f"gperf_case_{function}", f"{options} --ignore-case", guarded, keywords, checks + finds("A_B"))
        rename = lambda code, function=function: code.replace(function, "own")
        yield Build(f"{function} renamed by a script", options, own, keywords, checks, rename)
    table = ", ".join(str(ord("-") if byte == ord("_") else bytes([byte]).lower()[0]) for byte in range(256))
    downcase = f"#define GPERF_DOWNCASE 1\nstatic const unsigned char gperf_downcase[256] = {{{table}}};"
    yield Build("another gperf_downcase", "-D -k1,3,4 --ignore-case", downcase, keywords, checks + finds("A_B"))
    blanks = "#define strcmp(a, b) ((a)[0] == ' ' ? strcmp((a) + 1, b) : strcmp(a, b))"
    yield Build("any length", "-n -k1", blanks, ["ab", "cdef", "gh"], finds("ab", "a b", "g h") + misses("a c"))


def other_builds():
    words = ["open", "close"]
    yield Build("a string longer than `len`", "", "", words, [('in_word_set("opened", 4) != 0', 0)] + finds("open"))
    yield Build(
        "a macro as a name", "-N API(find)", "#define API(name) acme_##name", words, [('!acme_find("open", 4)', 0)]
    )
    struct = "struct row { const char *names[1]; };"
    yield Build(
        "an element as the slot", "-t -K names[0]", "", ["open", "close"], finds("open") + misses("opem"), struct=struct
    )
    names = "slot high low number pilot size word signature a b i at bit last hash_ row".split()
    macros = "".join(f"#define {name} 3\n" for name in names)
    yield Build("macros with common names", "-D", macros, words + ["open"], finds("open") + misses("opem"))
    hard = ["." * at + "x" + "." * (23 - at) for at in range(24)]
    yield Build("macros with common names", "", macros, hard, finds(*hard))
    yield Build(
        "gperf's table of letters",
        "--ignore-case",
        "",
        words,
        [("gperf_downcase['Q']", 113), ("gperf_downcase['[']", 91)],
    )
    yield Build("a carriage return", "", "", ["a\rb", "ok"], [("TOTAL_KEYWORDS", 2), ('!in_word_set("a\\rb", 3)', 0)])


def check(link, build):
    with tempfile.TemporaryDirectory() as folder:
        for tool, flags in (("gperf", ["-w"]), (link, STRICT)):
            code = subprocess.run([tool, *build.options.split()], input=build.source(), capture_output=True)
            assert code.returncode == 0, f"{build.name}: {tool}: {code.stderr}"
            edited = build.edit(code.stdout.decode("latin-1")).encode("latin-1")
            subprocess.run(["gcc", *flags, "-xc", "-", "-o", "program"], cwd=folder, input=edited, check=True)
            printed = subprocess.run(["./program"], cwd=folder, capture_output=True, check=True).stdout.split()
            for (expression, expected), number in zip(build.checks, printed, strict=True):
                assert int(number) == expected, (
                    f"{build.name}, {build.options}: with {tool}, {expression} is {int(number)}"
                )


def merged_tables_answer(link, seed):
    """Merges the tables of three lists with nested `diff -D`. gperf's own often break, so it is not run."""
    rng = random.Random(seed)
    words = list(dict.fromkeys("".join(rng.choices("abcd", k=rng.randint(2, 9))) for _ in range(200)))
    words.sort(key=lambda word: len(word) not in (2, 9))
    options = ["-t", "-C", *(["-P"] if seed % 2 else [])]
    struct = f"struct row {{ {'int ' if seed % 2 else 'const char *'}name; int id; }};"
    ids = "".join(
        f'printf("%d ", in_word_set("{word}", {len(word)}) ? in_word_set("{word}", {len(word)})->id : -1);'
        for word in words
    )
    with tempfile.TemporaryDirectory() as folder:
        for count in (40, 80, 120):
            rows = "".join(f"{word}, {number}\n" for number, word in enumerate(words[:count]))
            source = f"%{{\n{HEADERS}%}}\n{struct}\n%%\n{rows}%%\nint main(void) {{ {ids} }}\n"
            subprocess.run([link, *options, f"--output-file={count}.c"], cwd=folder, input=source.encode(), check=True)
        subprocess.run("diff -DALL 80.c 120.c | diff -DMORE 40.c - >all.c", cwd=folder, shell=True)
        for count, macros in ((40, []), (80, ["-DMORE"]), (120, ["-DMORE", "-DALL"])):
            subprocess.run(["gcc", *macros, "all.c", "-o", "program"], cwd=folder, check=True)
            printed = subprocess.run(["./program"], cwd=folder, capture_output=True, check=True).stdout.split()
            assert list(map(int, printed)) == [*range(count), *[-1] * (len(words) - count)], (
                f"seed {seed}, {count} keywords"
            )


def main(morphis):
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        link = Path(folder, "gperf")
        link.symlink_to(Path(morphis).resolve())
        builds = [*address_builds(), *comparison_builds(), *other_builds()]
        list(pool.map(lambda build: check(link, build), builds))
        list(pool.map(lambda seed: merged_tables_answer(link, seed), range(4)))
    print(f"morphis gperf behaves as gperf does in {len(builds)} builds that hook or edit its output")


main(*sys.argv[1:])
