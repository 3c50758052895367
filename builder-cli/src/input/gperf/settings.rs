//! The choices that gperf takes both as `%` declarations and as options.

use std::collections::BTreeMap;

use crate::input::columns::are_alike;
use crate::schema::quoted;

/// One choice, named after its declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Setting {
    Delimiters,
    StructType,
    IgnoreCase,
    Language,
    SlotName,
    InitializerSuffix,
    HashFunctionName,
    LookupFunctionName,
    ClassName,
    SevenBit,
    CompareLengths,
    CompareStrncmp,
    ReadonlyTables,
    Enum,
    Includes,
    GlobalTable,
    Pic,
    StringPoolName,
    NullStrings,
    ConstantsPrefix,
    WordArrayName,
    LengthTableName,
    Switch,
    OmitStructType,
}

/// Each declaration as it is written after its `%`. One that ends in `=` or a space takes an argument.
const DECLARATIONS: [(&str, Setting); 24] = [
    ("delimiters=", Setting::Delimiters),
    ("struct-type", Setting::StructType),
    ("ignore-case", Setting::IgnoreCase),
    ("language=", Setting::Language),
    ("define slot-name ", Setting::SlotName),
    ("define initializer-suffix ", Setting::InitializerSuffix),
    ("define hash-function-name ", Setting::HashFunctionName),
    ("define lookup-function-name ", Setting::LookupFunctionName),
    ("define class-name ", Setting::ClassName),
    ("7bit", Setting::SevenBit),
    ("compare-lengths", Setting::CompareLengths),
    ("compare-strncmp", Setting::CompareStrncmp),
    ("readonly-tables", Setting::ReadonlyTables),
    ("enum", Setting::Enum),
    ("includes", Setting::Includes),
    ("global-table", Setting::GlobalTable),
    ("pic", Setting::Pic),
    ("define string-pool-name ", Setting::StringPoolName),
    ("null-strings", Setting::NullStrings),
    ("define constants-prefix ", Setting::ConstantsPrefix),
    ("define word-array-name ", Setting::WordArrayName),
    ("define length-table-name ", Setting::LengthTableName),
    ("switch=", Setting::Switch),
    ("omit-struct-type", Setting::OmitStructType),
];

/// Parses a line that starts with `%`, and returns its setting and its argument, which is empty if it takes none.
pub(super) fn parse_declaration(line: &[u8]) -> Result<(Setting, &[u8]), String> {
    let mut words = line[1..].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let first = words.next().unwrap_or_default();
    let (name, argument) = match memchr::memchr(b'=', first) {
        Some(equals) => (first[..=equals].to_vec(), &first[equals + 1..]),
        None if first == b"define" => {
            ([b"define ", words.next().unwrap_or_default(), b" "].concat(), words.next().unwrap_or_default())
        }
        None => (first.to_vec(), &[][..]),
    };
    let (name, shown) = (String::from_utf8_lossy(&name).replace('_', "-"), quoted(line.trim_ascii_end()));
    let Some(&(_, setting)) = DECLARATIONS.iter().find(|(known, _)| *known == name) else {
        let is_similar = |known: &str| are_alike(known, &name) || are_alike(known, &format!("define {name}"));
        let remedy = match DECLARATIONS.iter().find(|(known, _)| is_similar(known)) {
            Some((known, _)) if known.ends_with(['=', ' ']) => format!("write `%{known}VALUE`"),
            Some((known, _)) => format!("write `%{known}`"),
            None => "correct it or remove it".into(),
        };
        return Err(format!("{shown} is an unknown declaration: {remedy}"));
    };
    match words.next() {
        Some(extra) => Err(format!("{shown} has extra text, starting at {}: remove that", quoted(extra))),
        None if argument.is_empty() && name.ends_with(' ') => Err(format!("{shown} has no value: add one")),
        None => Ok((setting, argument)),
    }
}

/// The settings that were chosen, each with its argument.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings(BTreeMap<Setting, Vec<u8>>);

impl Settings {
    /// Makes a choice unless it has been made already. Options are set first, so they override declarations.
    pub(crate) fn set(&mut self, setting: Setting, argument: &[u8]) {
        self.0.entry(setting).or_insert_with(|| argument.to_vec());
    }

    pub(crate) fn get(&self, setting: Setting) -> Option<&[u8]> {
        self.0.get(&setting).map(Vec::as_slice)
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.0.contains_key(&setting)
    }
}
