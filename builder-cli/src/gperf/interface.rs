//! What callers see of the generated code: its names, its types, and what it expects of a string.

use super::rename::rename;
use crate::emit::standalone::source::named;
use crate::error::{Error, ErrorKind};
use crate::input::gperf::{File, Setting};
use crate::schema::quoted;

/// How a string is compared with the one keyword that it can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    /// The string ends with a NUL.
    Terminated,
    /// Only `len` bytes of the string may be read.
    Bounded,
    /// As `Bounded`, with a table of the keywords' lengths, so that keywords may contain NUL.
    Binary,
}

/// The struct of a row.
pub(super) struct Structure<'a> {
    /// Its type, such as `struct month`.
    pub(super) name: String,
    /// The member that holds the keyword.
    pub(super) slot: &'a str,
    /// Whether its declaration is copied to the output.
    pub(super) is_declared: bool,
    /// Whether that declaration lacks its final semicolon.
    pub(super) needs_semicolon: bool,
}

pub(super) struct Interface<'a> {
    pub(super) hash: &'a str,
    pub(super) lookup: &'a str,
    pub(super) words: &'a str,
    pub(super) lengths: &'a str,
    pub(super) constants_prefix: &'a str,
    /// The name of the class, in C++.
    pub(super) class: Option<&'a str>,
    /// The name of the string pool, if rows hold offsets into one in place of pointers.
    pub(super) pool: Option<&'a str>,
    pub(super) structure: Option<Structure<'a>>,
    /// Whether a row's name is known to be a `const char *`.
    pub(super) has_const_pointers: bool,
    /// The type that the lookup function returns a pointer to.
    pub(super) result: String,
    /// `const ` for read-only tables, and otherwise nothing.
    pub(super) constness: &'static str,
    pub(super) comparison: Comparison,
    pub(super) ignores_case: bool,
    /// Whether gperf would hash the length, and so tell strings of different lengths apart whatever the comparison.
    pub(super) hashes_length: bool,
    /// Whether the language is K&R C, which has no `const`.
    pub(super) is_traditional: bool,
}

impl<'a> Interface<'a> {
    /// `has_nul` says whether a keyword contains a NUL.
    pub(super) fn new(
        file: &'a File,
        has_nul: bool,
        hashes_length: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let has = |setting| file.settings.has(setting);
        let name = |setting, default| identifier(file, setting, default);
        let language = file.settings.get(Setting::Language).unwrap_or(b"ANSI-C");
        if !matches!(language, b"ANSI-C" | b"C" | b"KR-C" | b"C++") {
            let language = quoted(language);
            warnings.push(format!("the language {language} is unknown, so ANSI-C is used: choose ANSI-C or C++"));
        }
        // Callers that ask for K&R C expect no `const` in the result.
        let is_traditional = language == b"KR-C";
        let constant = if is_traditional { "" } else { "const " };
        let constness = if has(Setting::ReadonlyTables) { constant } else { "" };
        let structure = has(Setting::StructType).then(|| structure(file)).transpose()?;
        Ok(Self {
            hash: name(Setting::HashFunctionName, "hash")?,
            lookup: name(Setting::LookupFunctionName, "in_word_set")?,
            words: name(Setting::WordArrayName, "wordlist")?,
            lengths: name(Setting::LengthTableName, "lengthtable")?,
            constants_prefix: name(Setting::ConstantsPrefix, "")?,
            class: (language == b"C++").then(|| name(Setting::ClassName, "Perfect_Hash")).transpose()?,
            pool: has(Setting::Pic).then(|| name(Setting::StringPoolName, "stringpool")).transpose()?,
            result: structure.as_ref().map_or(format!("{constant}char"), |row| format!("{constness}{}", row.name)),
            has_const_pointers: match structure {
                Some(_) => file.declarations().starts_with_const_pointer(),
                None => !constant.is_empty(),
            },
            structure,
            constness,
            comparison: match () {
                () if has(Setting::CompareLengths) || has_nul => Comparison::Binary,
                () if has(Setting::CompareStrncmp) => Comparison::Bounded,
                () => Comparison::Terminated,
            },
            ignores_case: has(Setting::IgnoreCase),
            hashes_length,
            is_traditional,
        })
    }

    /// The prefix of the internal names, which gperf has no option for. It includes the lookup function's name, so it
    /// is unique in a file.
    pub(super) fn private_prefix(&self) -> String {
        let names: Vec<&str> = ["mph"].into_iter().chain(self.class).chain([self.lookup]).collect();
        names.join("_").replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
    }

    /// Completes code that contains none of the user's names: `@` and `$` become the private prefix, and in K&R C
    /// `const` becomes the macro `$CONST`.
    pub(super) fn private_code(&self, code: &str) -> String {
        let code = rename(code, |word| (self.is_traditional && word == "const").then(|| "$CONST".into()));
        named(&code, &self.private_prefix())
    }
}

/// The name that a setting gives. It may be qualified, as in `Lexer::Keywords` or `base.name`, or be a macro's call
/// or an array's element, as in `API(find)` or `names[0]`.
fn identifier<'a>(file: &'a File, setting: Setting, default: &'a str) -> Result<&'a str, Error> {
    let Some(given) = file.settings.get(setting) else { return Ok(default) };
    let is_valid = |name: &&str| {
        name.chars().all(|letter| letter.is_alphanumeric() || "_$:.()[],<>- ".contains(letter))
            && name.chars().next().map_or(default.is_empty(), |first| !first.is_ascii_digit())
    };
    str::from_utf8(given).ok().filter(is_valid).ok_or_else(|| {
        let message = format!("{} is not an identifier: use letters, digits and underscores", quoted(given));
        let error = Error::new(ErrorKind::Options, message);
        match file.declared.iter().find(|(declared, _)| *declared == setting) {
            Some((_, span)) => error.on_line(span.line),
            None => error,
        }
    })
}

/// Finds the struct's type in the first declaration, before any `{` or `;`.
fn structure(file: &File) -> Result<Structure<'_>, Error> {
    let declarations = file.declarations();
    let text = declarations.text();
    let head = text.split(['{', ';']).next().unwrap_or_default();
    // A single colon starts the list of base classes.
    let head = &head[..head.replace("::", "  ").find(':').unwrap_or(head.len())];
    let name = head.strip_prefix("typedef ").unwrap_or(head).trim();
    if ["", "struct", "union", "class"].contains(&name) {
        let message = "`-t` and `%struct-type` need a named struct: declare one before the first `%%`, as in \
                       `struct entry { const char *name; int id; };`";
        return Err(Error::new(ErrorKind::Input, message));
    }
    Ok(Structure {
        name: name.to_owned(),
        slot: identifier(file, Setting::SlotName, "name")?,
        is_declared: !file.settings.has(Setting::OmitStructType),
        needs_semicolon: !text.ends_with(';'),
    })
}
