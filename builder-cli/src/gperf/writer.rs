//! Collects generated code. It is bytes rather than a string, because the user's code is copied in any encoding.

use std::path::Path;

const NUMBERS_PER_LINE: usize = 16;

pub(super) struct Writer {
    pub(super) bytes: Vec<u8>,
    /// The input's path as a string literal, if `#line` directives are written.
    path: Option<String>,
    /// The number of the table's rows.
    rows: usize,
}

impl Writer {
    pub(super) fn new(path: Option<&Path>, rows: usize) -> Self {
        Self { bytes: Vec::new(), path: path.map(|path| string_literal(path.as_os_str().as_encoded_bytes())), rows }
    }

    /// Appends text and a line end.
    pub(super) fn line(&mut self, text: impl AsRef<[u8]>) {
        self.bytes.extend_from_slice(text.as_ref());
        self.bytes.push(b'\n');
    }

    /// Appends a line that depends on the keywords, and marks it with their number.
    ///
    /// Some builds merge the outputs for several lists of keywords with `diff -D`, nested. That silently mixes the
    /// tables if a line is in some of them but not in all.
    pub(super) fn marked_line(&mut self, text: impl AsRef<[u8]>) {
        self.bytes.extend_from_slice(text.as_ref());
        self.line(format!(" /* {} */", self.rows));
    }

    /// Appends definitions that depend on the keywords, and marks their statements and items.
    pub(super) fn marked_definitions(&mut self, code: &str) {
        for line in code.lines() {
            if line.starts_with("    ") && line.ends_with([';', ',', '{', '}']) {
                self.marked_line(line)
            } else {
                self.line(line)
            }
        }
    }

    /// Tells the compiler that the next line comes from this line of the input.
    pub(super) fn origin(&mut self, line: u64) {
        if let Some(path) = &self.path {
            self.line(format!("#line {line} {path}"));
        }
    }

    /// Appends the definition of an array of the narrowest unsigned type that holds the numbers.
    pub(super) fn numbers(&mut self, indent: &str, constness: &str, name: &str, numbers: &[usize]) {
        let element = match numbers.iter().max() {
            None | Some(..=0xff) => "char",
            Some(..=0xffff) => "short",
            Some(_) => "long",
        };
        self.line(format!("{indent}static {constness}unsigned {element} {name}[] = {{"));
        for line in numbers.chunks(NUMBERS_PER_LINE) {
            let line: Vec<String> = line.iter().map(usize::to_string).collect();
            self.marked_line(format!("{indent}    {},", line.join(", ")));
        }
        self.line(format!("{indent}}};"));
    }
}

/// A C string literal of exactly these bytes.
pub(super) fn string_literal(bytes: &[u8]) -> String {
    let mut literal = String::from('"');
    for &byte in bytes {
        match byte {
            // Two question marks could start a trigraph.
            b'"' | b'\\' | b'?' => literal.extend(['\\', byte.into()]),
            b' '..=b'~' => literal.push(byte.into()),
            // Unlike a hexadecimal escape, one of three octal digits cannot absorb the next character.
            _ => literal += &format!("\\{byte:03o}"),
        }
    }
    literal + "\""
}
