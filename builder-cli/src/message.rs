//! Text for the user that names settings the way the user chose them: as flags of the command, or as methods in Rust.

use std::fmt;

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

    pub(crate) fn for_caller(&self, caller: Caller) -> &str {
        match caller {
            Caller::Command => &self.command,
            Caller::Library => &self.library,
        }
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
