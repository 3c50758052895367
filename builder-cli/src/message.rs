//! Text for the user that names settings the way the user chose them: as flags of the command, or as methods in Rust.

use std::fmt;
use std::path::{Path, PathBuf};

/// How the user called the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caller {
    /// Through the `morphis` command.
    Command,
    /// Through this library, usually from a build script.
    Library,
}

/// Text with a wording for each [`Caller`]. Plain strings convert to it, and [`message!`] puts settings into it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message {
    command: String,
    library: String,
}

impl Message {
    pub(crate) fn new(wording: impl Fn(Caller) -> String) -> Self {
        Self { command: wording(Caller::Command), library: wording(Caller::Library) }
    }

    /// The name of a setting, such as `--trim` or `Input::trim(true)`, in backticks.
    pub(crate) fn setting(flag: impl fmt::Display, method: impl fmt::Display) -> Self {
        Self { command: format!("`{flag}`"), library: format!("`{method}`") }
    }

    /// Flags, named without their dashes, each with its argument or `""`. The arguments may be a user's text.
    pub(crate) fn flags(flags: &[(&str, &str)]) -> Self {
        let is_plain = |letter: char| letter.is_alphanumeric() || "_-+.,=/:".contains(letter);
        let flag = |&(name, argument): &(&str, &str)| match argument {
            "" => format!("--{name}"),
            _ if argument.chars().all(is_plain) => format!("--{name} {argument}"),
            _ => format!("--{name} '{}'", argument.replace('\'', r"'\''")),
        };
        let method = |(name, argument): &(&str, &str)| method_for(&format!("{name} {argument}"));
        Self::setting(
            flags.iter().map(flag).collect::<Vec<_>>().join(" "),
            flags.iter().map(method).collect::<Vec<_>>().join("`, `"),
        )
    }

    /// Advice that is written with flags in backticks, such as "use `--format csv`". The library's wording has the
    /// matching method in place of each flag. The text is static so that a user's text is never rewritten.
    pub(crate) fn advice(text: &'static str) -> Self {
        let translate = |piece: &str| piece.strip_prefix("--").map_or_else(|| piece.to_owned(), method_for);
        Self { command: text.into(), library: text.split('`').map(translate).collect::<Vec<_>>().join("`") }
    }

    /// A cause, a colon, and a remedy that is written as for [`advice`](Self::advice).
    pub(crate) fn with_remedy(cause: impl fmt::Display, remedy: &'static str) -> Self {
        let remedy = Self::advice(remedy);
        Self::new(|caller| format!("{cause}: {}", remedy.for_caller(caller)))
    }

    /// The text for this caller, after the file and the line that it is about.
    pub(crate) fn located(&self, caller: Caller, file: Option<&Path>, line: Option<u64>) -> String {
        let message = self.for_caller(caller);
        match (file.map(shown_path), line) {
            (Some(file), Some(line)) => format!("{file}:{line}: {message}"),
            (Some(file), None) => format!("{file}: {message}"),
            (None, Some(line)) => format!("line {line}: {message}"),
            (None, None) => message.into(),
        }
    }

    pub(crate) fn for_caller(&self, caller: Caller) -> &str {
        match caller {
            Caller::Command => &self.command,
            Caller::Library => &self.library,
        }
    }
}

/// The call that does what a flag does. The flag comes without its dashes, and may have an argument.
fn method_for(flag: &str) -> String {
    const BUILDER: &str = "check effort ignore-case keep-order layout max-bytes on-duplicate retrieval-bits";
    const SWITCHES: &str = "flatten header ignore-case keep-order no-header no-quotes skip-incomplete split-keys trim";
    let (name, argument) = flag.split_once(' ').unwrap_or((flag, ""));
    let is_among = |names: &str| names.split(' ').any(|other| other == name);
    let variant = |of: &str| format!("({of}::{}{})", argument[..1].to_uppercase(), &argument[1..]);
    let call = match (name, argument) {
        ("format", "elf") => return "SymbolList::read_elf".into(),
        ("format", "symbols") => return "SymbolList::read_text".into(),
        ("key-type", "cidr") => return "Builder::routes_file".into(),
        ("ranges", _) => return "Builder::ranges_file".into(),
        ("default", "") => return "Input::default_value".into(),
        ("where", _) => {
            let call = argument.split_once('=').map(|(column, text)| format!("({column:?}, {text:?})"));
            return format!("Input::keep_where{}", call.unwrap_or_default());
        }
        _ if is_among(SWITCHES) => "(true)".into(),
        (_, "") => String::new(),
        ("format", "jsonl") => "(Format::JsonLines)".into(),
        ("format", _) => variant("Format"),
        ("layout", _) => variant("Layout"),
        ("key-type" | "value-type", _) => variant("ColumnType"),
        ("decimal-mark", _) => variant("DecimalMark"),
        ("range-end", _) => variant("RangeEnd"),
        ("on-duplicate", _) => variant("OnDuplicate"),
        ("delimiter" | "radix" | "value-radix" | "skip-lines", _) => format!("({argument})"),
        _ => format!("({:?})", argument.trim_matches('\'')),
    };
    format!("{}::{}{call}", if is_among(BUILDER) { "Builder" } else { "Input" }, name.replace('-', "_"))
}

/// A path for a message. Control characters are escaped, so that a file's name cannot forge a line or drive a terminal.
pub(crate) fn shown_path(path: &Path) -> String {
    let escape = |letter: char| if letter.is_control() { letter.escape_debug().to_string() } else { letter.into() };
    path.to_string_lossy().chars().map(escape).collect()
}

/// Something about an input that the user may not expect, but that does not stop the build.
#[derive(Clone, Debug)]
pub(crate) struct Warning {
    file: PathBuf,
    line: Option<u64>,
    message: Message,
}

impl Warning {
    pub(crate) fn new(file: &Path, line: impl Into<Option<u64>>, message: impl Into<Message>) -> Self {
        Self { file: file.into(), line: line.into(), message: message.into() }
    }

    /// The file, the line and the message, which names settings as this caller chooses them.
    pub(crate) fn for_caller(&self, caller: Caller) -> String {
        self.message.located(caller, Some(&self.file), self.line)
    }
}

/// The command's wording. The library never displays a warning: it passes it to Cargo.
impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.for_caller(Caller::Command))
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { command: text.clone(), library: text }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// Like `format!`, but each `{}` takes a [`Message`]. Other values go in by name, as in `{count}`.
macro_rules! message {
    ($format:literal $(, $inner:expr)* $(,)?) => {
        $crate::message::Message::new(|_caller| format!($format $(, $inner.for_caller(_caller))*))
    };
}
pub(crate) use message;

#[cfg(test)]
mod tests {
    use super::{Caller, Message};

    #[test]
    fn advice_names_methods_to_the_library() {
        for (flags, methods) in [
            ("use `--trim`, not `trim`", "use `Input::trim(true)`, not `trim`"),
            ("`--key` or `--format csv`", "`Input::key` or `Input::format(Format::Csv)`"),
            ("`--on-duplicate merge`", "`Builder::on_duplicate(OnDuplicate::Merge)`"),
            ("`--comment '#'`, `--delimiter ';'`", "`Input::comment(\"#\")`, `Input::delimiter(';')`"),
            ("`--key-type cidr`", "`Builder::routes_file`"),
        ] {
            let advice = Message::advice(flags);
            assert_eq!([Caller::Command, Caller::Library].map(|caller| advice.for_caller(caller)), [flags, methods]);
        }
    }
}
