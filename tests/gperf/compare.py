"""Runs input files through gperf and through a link to morphis named gperf, and compares what one caller gets from each.

Usage: compare.py MORPHIS
"""

import random
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
STRICT = "-pedantic -Wall -Wextra -Wconversion -Wshadow -Wundef -Werror".split()
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

# Each file, its options, and its keywords.
COMMANDS = ["help", "speed", "parity", "reset", "chmod", "led on", "a,b", "#", "%%", '"*/\\', "what??!"]
FILES = [
    ("commands", "-tCEG -LANSI-C -Kword -F,0,0,0,0 -H command_hash --lookup-fn-name=find_command", COMMANDS),
    ("commands", "--struct --readonly --global -k1,3,$ -oi7 -j1 -pg --slot word -Hcommand_hash -Nfind_command", COMMANDS),
    ("declarations", "", ["open", "Close", "READ", "read,write", "pread64", "a[0]", "a{0}"]),
    ("lexer", "-t -C", ["if", "else", "->"]),
    ("in-place", "-t -C", ["on", "off", "toggle"]),
    ("overloads", "-t -D -G", ["add", "neg", "sub"]),
]

# Options that are tried on generated files. Each is used with a struct and without one.
OPTIONS = [
    "",
    "-c -C -m 3",
    "-l -G -E -I",
    "-P -C -s 1/2 -a",
    "-P -G -l -S2 --ignore-case",
    "--ignore-case -c -L C -n -k* --null-strings",
    "-L KR-C -C -r",
    "-L C++ -E -P",
    "-L C++ -C -G -l -Z Words",
]


def run(command, folder, stdin=b""):
    done = subprocess.run(command, cwd=folder, input=stdin, capture_output=True)
    if done.returncode != 0:
        raise AssertionError(f"{shlex.join(map(str, command))} failed:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


def queries(keywords, allows_nul):
    """The keywords, and strings that differ from one of them in a byte, in case or in length."""
    rng, found = random.Random(1), [b"", b"z" * 300]
    for word in keywords:
        found += [word, word.swapcase(), word[:-1], word[1:], word + b"s", word + b"\0", word + b"\0s"]
        for at in rng.sample(range(len(word)), min(len(word), 8)):
            found += [word[:at] + bytes([word[at] ^ bit]) + word[at + 1 :] for bit in (1, 32)]
    return [query for query in found if allows_nul or 0 not in query]


def encode(strings):
    """The strings as caller.c reads them."""
    return b"".join(len(string).to_bytes(2, "big") + string for string in strings)


def compare(link, name, source, options, keywords):
    options = options.split()
    is_binary = "-l" in options or b"%compare-lengths" in source
    is_cxx = "C++" in options or b"%language=C++" in source
    asked = queries(keywords, is_binary)
    caller = ["-I.", f"-DTERMINATED={int(not is_binary and '-c' not in options)}", HERE / "caller.c"]
    language = ["-xc++", "-std=c++11"] if is_cxx else ["-std=c89"]
    compiler = ["g++" if is_cxx else "gcc", *language, *caller, "-o", "caller"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "input.gperf").write_bytes(source)
        answers = []
        # gperf does not escape trigraphs, and they are off in the GNU dialect.
        for tool, flags in (("gperf", ["-w", "-std=gnu++11" if is_cxx else "-std=gnu89"]), (link, STRICT + SANITIZERS)):
            run([tool, *options, "input.gperf", "--output-file", "table.h"], folder)
            run(compiler + flags, folder)
            answers.append(run(["./caller"], folder, encode(asked)).split(b"\n"))
        run(["clang", *language, *STRICT, "-fsyntax-only", *caller], folder)
    for query, theirs, ours in zip([*asked, *[None] * len(answers[0])], *answers):
        assert theirs == ours, f"{name} {options}: for {query}, gperf gives {theirs} and morphis {ours}"
    assert len(answers[0]) == len(answers[1]) > len(asked), f"{name} {options}: answers are missing"
    found = {query for query, answer in zip(asked, answers[1]) if answer.startswith(b"found")}
    assert set(keywords) <= found < set(asked), f"{name} {options}: wrong strings were found"


def generated(keywords, options):
    """An input file for these keywords, whose code suits the options."""
    options = options.split()
    has_struct, has_pool = "-t" in options, "-P" in options
    lookup = "in_word_set" if "C++" not in options else f"{'Words' if '-Z' in options else 'Perfect_Hash'}::in_word_set"
    struct = f"struct row {{ {'int ' if has_pool else 'const char *'}name; int id; }};\n" if has_struct else ""
    result = ("" if "KR-C" in options else "const ") + ("struct row" if has_struct else "char")
    name = ("stringpool + " if has_pool else "") + "found->name" if has_struct else "found"
    quoted = ("".join(f"\\{byte:03o}" for byte in word) for word in keywords)
    rows = "".join(f'"{word}", {number}\n' for number, word in enumerate(quoted))
    constants = "0, 0, 0" if "-E" in options and "-G" not in options else "TOTAL_KEYWORDS, MIN_WORD_LENGTH, MAX_WORD_LENGTH"
    return f"""{struct}%%\n{rows}%%
static void answer(const char *text, size_t length)
{{
    {result} *found = {lookup}(text, length);
    if (found)
        printf("found %d %d %d\\n", ({name})[0], (int) strlen({name}), {"found->id" if has_struct else "0"});
    else
        puts("missing");
}}
static void describe(void) {{ printf("%d %d %d\\n", {constants}); }}
""".encode()


def words(rng, count, alphabet, longest):
    """Random words that differ even if case is ignored."""
    found = {}
    while len(found) < count:
        word = bytes(rng.choices(alphabet, k=rng.randint(1, longest)))
        found[word.lower()] = word
    return list(found.values())


def cases():
    for name, options, keywords in FILES:
        yield name, (HERE / f"{name}.gperf").read_bytes(), options, [word.encode() for word in keywords]
    rng, letters = random.Random(2), b"abcdefghijklmnopqrstuvwxyzABC_[{@`\xc4\xe4"
    sets = [(options + struct, words(rng, 60, letters, 12)) for options in OPTIONS for struct in ("", " -t")]
    sets += [
        ("-t", [b"only"]),
        ("-t -C", [b"unsigned", b"signed", b"ned", b"d", b"sign", b"design"]),
        ("-t -l", words(rng, 80, range(256), 4) + [b"\0" * length for length in range(5, 9)]),
        ("-t -C", words(rng, 1500, letters, 16)),
        ("-t -l", [b"x" * 300 + bytes([last]) for last in b"abc"]),
        ("-t -c", [b"." * at + b"x" + b"." * (23 - at) for at in range(24)]),
    ]
    for options, keywords in sets:
        yield f"{len(keywords)} keywords", generated(keywords, options), options, keywords


def two_tables_share_a_file(link, folder):
    """As the manual has it, only the functions and the constants need names of their own. No header is needed."""
    source = b"typedef __SIZE_TYPE__ size_t;\n"
    for name, keywords in (("one", b"a\nb\n"), ("two", b"c\nd\ne\n")):
        source += run([link, "-N", name, "-H", f"{name}_hash", f"--constants-prefix={name}_"], folder, keywords)
    source += b'int main(void) { return !(one("a", 1) && !one("c", 1) && two("e", 1) && !two(0, 0)); }\n'
    run(["gcc", "-xc", "-std=c89", "-nostdinc", *STRICT, "-", "-o", "two"], folder, source)
    run(["./two"], folder)
    # On the MSP430, `int` has 16 bits.
    run(["clang", "--target=msp430", "-xc", "-nostdinc", *STRICT, "-fsyntax-only", "-"], folder, source)


def the_largest_tables_answer(link, folder):
    """gperf would take too long for these. Above 32,768 keywords the index has another form."""
    keywords = [b"word%d" % number for number in range(40_000)]
    Path(folder, "table.h").write_bytes(run([link, "-t"], folder, generated(keywords, "-t")))
    run(["gcc", "-std=c99", *STRICT, "-I.", "-DTERMINATED=1", HERE / "caller.c", "-o", "caller"], folder)
    answers = run(["./caller"], folder, encode([*keywords, b"word40000"])).splitlines()
    assert [int(answer.split()[-1]) for answer in answers[:-2]] == list(range(40_000)) and answers[-2] == b"missing"


def the_empty_keyword_is_found(link, folder):
    """gperf refuses it. Neither it nor the empty string has a first byte to compare."""
    for options in ("-t", "-t -c --ignore-case", "-t -l"):
        Path(folder, "table.h").write_bytes(run([link, *options.split()], folder, generated([b"", b"a"], options)))
        terminated = f"-DTERMINATED={int(options == '-t')}"
        run(["gcc", "-std=c89", *STRICT, *SANITIZERS, "-I.", terminated, HERE / "caller.c", "-o", "caller"], folder)
        answers = run(["./caller"], folder, encode([b"", b"a", b"\0", b"b"])).splitlines()
        assert answers[:4] == [b"found 0 0 0", b"found 97 1 1", b"missing", b"missing"], f"{options}: {answers}"


def main(morphis):
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        link = Path(folder, "gperf")
        link.symlink_to(Path(morphis).resolve())
        two_tables_share_a_file(link, folder)
        the_largest_tables_answer(link, folder)
        the_empty_keyword_is_found(link, folder)
        compared = list(pool.map(lambda case: compare(link, *case), cases()))
    print(f"morphis gperf answers as gperf does for {len(compared)} inputs")


main(*sys.argv[1:])
