//! The statements of the lookup function, and the functions with which they compare a string and a keyword.
//!
//! Builds replace gperf's comparison, either by defining a macro or by editing the line that makes it. That line is
//! therefore spelled as theirs expect, with the variables `str`, `len` and `s`. Unless the build has replaced the
//! function that it calls, a macro redirects the call to a short loop, which needs no header and no library.

use super::interface::{Comparison, Interface};

/// Defines `gperf_downcase`, which some builds use and others replace. `MPH_DOWNCASE` shows that it was not replaced.
const FOLDING: &str = "\
#ifndef GPERF_DOWNCASE
#define GPERF_DOWNCASE 1
#define MPH_DOWNCASE 1
#ifdef __GNUC__
__attribute__((__unused__))
#endif
static const unsigned char gperf_downcase[256] = {
LOWER_CASE
};
#endif
";

/// Whether two bytes differ if case is ignored. The cases of an ASCII letter differ in bit 5.
const FOLDED_BYTES_DIFFER: &str = "\
#ifdef MPH_DOWNCASE
    return mph_a != mph_b && ((mph_a ^ 32) != mph_b || (mph_a | 32) - 97 > 25);
#else
    return gperf_downcase[mph_a] != gperf_downcase[mph_b];
#endif";

const LENGTH: &str = "\
static size_t @length(const char *mph_name) {
    size_t mph_at = 0;
    while (mph_name[mph_at] != 0)
        mph_at++;
    return mph_at;
}
";

/// The lookup in a table of `rows` keywords, whose lengths are from `shortest` to `longest`.
pub(super) struct Lookup<'a> {
    pub(super) interface: &'a Interface<'a>,
    pub(super) rows: usize,
    pub(super) shortest: usize,
    pub(super) longest: usize,
}

impl Lookup<'_> {
    /// The function that gperf's code calls.
    fn function(&self) -> String {
        let prefix = if self.interface.ignores_case { "gperf_case_" } else { "" };
        match self.interface.comparison {
            Comparison::Terminated => format!("{prefix}strcmp"),
            Comparison::Bounded => format!("{prefix}strncmp"),
            Comparison::Binary => format!("{prefix}memcmp"),
        }
    }

    /// That name with a line continuation in it, which the preprocessor removes but a script's pattern does not match.
    fn split_function(&self) -> String {
        self.function().replace("cmp", "\\\ncmp")
    }

    /// The macro that a build defines if it replaces that function.
    fn hook(&self) -> String {
        if self.interface.ignores_case { self.function().to_ascii_uppercase() } else { self.function() }
    }

    /// Whether a search of all rows must measure each keyword.
    fn measures_keywords(&self) -> bool {
        self.interface.comparison != Comparison::Binary && self.interface.hashes_length
    }

    /// The definitions that go before the lookup function.
    pub(super) fn definitions(&self) -> String {
        let (hook, mut code) = (self.hook(), String::new());
        let (function, split) = (self.function(), self.split_function());
        let mut is_custom = format!("defined({hook}) || !defined(@calls_{split})");
        let mut bytes_differ = "    return mph_a != mph_b;";
        if self.interface.ignores_case {
            let lower_case: Vec<String> = (0..=u8::MAX).map(|byte| byte.to_ascii_lowercase().to_string()).collect();
            let lines: Vec<String> = lower_case.chunks(16).map(|line| format!("    {},", line.join(", "))).collect();
            code += &FOLDING.replace("LOWER_CASE", &lines.join("\n"));
            is_custom += " || !defined(MPH_DOWNCASE)";
            bytes_differ = FOLDED_BYTES_DIFFER;
        }
        let differ = "@differ((unsigned char) mph_name[mph_at], (unsigned char) mph_text[mph_at])";
        let (size, ends, has_ended) = match self.interface.comparison {
            Comparison::Terminated => ("", "", ""),
            Comparison::Bounded => (", size_t mph_size", "mph_at != mph_size", "mph_name[mph_at] == 0 || "),
            Comparison::Binary => (", size_t mph_size", "mph_at != mph_size", ""),
        };
        let stop = if size.is_empty() { "\n        if (mph_name[mph_at] == 0)\n            break;" } else { "" };
        let length = if self.measures_keywords() { LENGTH } else { "" };
        code += &format!(
            "/* A comparison of the user's own may accept a string that has another hash, so then every row is tried.
   Where its name is split over two lines, a script that renames the function leaves the name as it is. */
#define @calls_{function}
#if {is_custom}
#define $TRIES_ALL_ROWS
{length}#endif

#ifndef {hook}
#define $COMPARES
static int @differ(unsigned int mph_a, unsigned int mph_b) {{
{bytes_differ}
}}

static int @compare(const char *mph_text, const char *mph_name{size}) {{
    size_t mph_at;
    for (mph_at = 0; {ends}; mph_at++) {{
        if ({has_ended}{differ})
            return 1;{stop}
    }}
    return 0;
}}
#endif
"
        );
        self.interface.private_code(&code)
    }

    /// The body of the lookup function, after its tables.
    pub(super) fn statements(&self) -> String {
        let Interface { hash, words, lengths, result, comparison, .. } = self.interface;
        let row = format!("{words}[mph_row]");
        let stored = self.interface.structure.as_ref().map_or(row.clone(), |of| format!("{row}.{}", of.slot));
        let name = self.interface.pool.map_or(stored.clone(), |pool| format!("({pool} + {stored})"));
        let found = match self.interface.structure {
            Some(_) => format!("&{row}"),
            None if result.starts_with("const") => name.clone(),
            None => format!("({result} *) {name}"),
        };
        let [tries_all_rows, compares, compare, length] =
            ["$TRIES_ALL_ROWS", "$COMPARES", "@compare", "@length"].map(|name| self.interface.private_code(name));
        let (rows, longest, split) = (self.rows, self.longest, self.split_function());

        // The comparison reads a first byte, which the empty keyword lacks.
        let (is_too_short, if_empty, is_not_empty) = match self.shortest {
            0 => (String::new(), format!("    if (len == 0)\n        return {found};\n"), "        if (*s != 0)\n"),
            shortest => (format!("len < {shortest} || "), String::new(), ""),
        };
        let mut filters = match comparison {
            Comparison::Binary => format!("        if (len == {lengths}[mph_row])\n"),
            _ => is_not_empty.to_owned(),
        };
        if self.measures_keywords() {
            filters += &format!("#ifdef {tries_all_rows}\n        if ({SAME_LETTER} && {length}(s) == len)\n#endif\n");
        }
        let constant = self.interface.private_code("const");
        format!(
            "    unsigned int mph_row;
#ifdef {tries_all_rows}
    unsigned int mph_left;
#endif

    if ({is_too_short}len > {longest})
        return 0;
    mph_row = {hash} (str, len);
{if_empty}#ifdef {compares}
#define {split} {compare}
    (void) {compare};
#endif
#ifdef {tries_all_rows}
    for (mph_left = {rows}u; mph_left != 0; mph_left--, mph_row = mph_row + 1 == {rows}u ? 0 : mph_row + 1)
#endif
    {{
        {constant} char *s = ({constant} char *) {name};
{filters}            if ({})
                return {found};
    }}
#ifdef {compares}
#undef {split}
#endif
    return 0;",
            self.condition()
        )
    }

    /// The condition that `str` is the keyword `s`.
    fn condition(&self) -> String {
        let (first, strings, size) = match self.interface.ignores_case {
            true => (SAME_LETTER, "str, s", "len"),
            false => ("*str == *s", "str + 1, s + 1", "len - 1"),
        };
        let start = format!("{first} && !{} ({strings}", self.function());
        match self.interface.comparison {
            Comparison::Terminated => format!("{start})"),
            Comparison::Bounded => format!("{start}, {size}) && s[len] == '\\0'"),
            Comparison::Binary => format!("{start}, {size})"),
        }
    }
}

/// The condition that the first bytes of `str` and `s` differ at most in the bit that gives a letter its case.
const SAME_LETTER: &str = "((*str ^ *s) & ~32) == 0";
