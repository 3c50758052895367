//! Renames identifiers in generated C.

/// The words of C and of its preprocessor that the code of an index can contain.
#[rustfmt::skip]
const C_WORDS: [&str; 38] = [
    "break", "case", "char", "const", "continue", "default", "define", "defined", "do", "elif", "else", "endif", "enum",
    "for", "goto", "if", "ifdef", "ifndef", "inline", "int", "long", "return", "short", "signed", "size_t", "sizeof",
    "static", "struct", "switch", "typedef", "undef", "union", "unsigned", "void", "volatile", "while", "error",
    "pragma",
];

/// Whether generated code that contains this word must have declared it, as a variable, a parameter or a member.
///
/// The others are C's own words, macros, names that compilers reserve, and avr-libc's functions.
pub(super) fn is_local(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_lowercase()) && !word.starts_with("pgm_") && !C_WORDS.contains(&word)
}

/// Replaces each word for which `new_name` gives another. Comments, strings and the names of headers are left alone.
pub(super) fn rename(mut code: &str, new_name: impl Fn(&str) -> Option<String>) -> String {
    const VERBATIM: [(&str, &str); 3] = [("/*", "*/"), ("\"", "\""), ("#include", "\n")];
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let mut renamed = String::new();
    while let Some(first) = code.chars().next() {
        let length = match VERBATIM.iter().find(|(start, _)| code.starts_with(start)) {
            Some((start, end)) => code[start.len()..].find(end).map(|inside| start.len() + inside + end.len()),
            None if is_in_word(first) => code.find(|letter| !is_in_word(letter)),
            None => Some(first.len_utf8()),
        };
        let (token, rest) = code.split_at(length.unwrap_or(code.len()));
        renamed += is_in_word(first).then(|| new_name(token)).flatten().as_deref().unwrap_or(token);
        code = rest;
    }
    renamed
}
