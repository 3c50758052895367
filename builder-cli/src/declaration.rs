//! Writes a table together with the Rust source that declares it.

use std::path::Path;

use crate::blob::{Blob, write_file};
use crate::build_script;
use crate::emit::{Description, rust};
use crate::error::{Error, ErrorKind};
use crate::schema::Schema;

/// A table and the names of its types, ready to be written as a blob and as the `static` that embeds it.
///
/// The firmware then needs only an `include!`, and never names the table's layout or compression.
///
/// ```
/// use morphishash_builder::{Builder, Goal};
///
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// let blob = Builder::new().optimize(Goal::Speed).map([("reboot", 1_u8), ("status", 2)])?;
/// // In a build script: `blob.declaration().write_to_out_dir("commands.rs")?`.
/// blob.declaration().write("commands.rs")?;
/// assert!(std::fs::read_to_string("commands.rs")?.contains("pub static COMMANDS: morphishash::Map<&str, u8,"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// ```text
/// include!(concat!(env!("OUT_DIR"), "/commands.rs"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Declaration<'b> {
    blob: &'b Blob,
    key_type: Option<String>,
    value_type: Option<String>,
    section: Option<String>,
}

impl Blob {
    /// The Rust declaration of this table, as `morphis build --emit-rust` writes it.
    pub fn declaration(&self) -> Declaration<'_> {
        Declaration { blob: self, key_type: None, value_type: None, section: None }
    }
}

impl Declaration<'_> {
    /// Names the key type as Rust source, such as `crate::Register`. That is needed for a type of your own, and for a tuple
    /// of more than three parts. Leave out `IgnoreCase` and `Compressed`.
    pub fn key_type(self, source: impl Into<String>) -> Self {
        Self { key_type: Some(source.into()), ..self }
    }

    /// Names the value type as Rust source, such as `(u8, &str)` or `morphishash::Record<crate::Row>`. That is needed for a
    /// tuple or a type of your own, unless the rows came from a file. Leave out `Compressed`.
    pub fn value_type(self, source: impl Into<String>) -> Self {
        Self { value_type: Some(source.into()), ..self }
    }

    /// Puts the table's bytes in this linker section.
    pub fn section(self, name: impl Into<String>) -> Self {
        Self { section: Some(name.into()), ..self }
    }

    /// Writes the source to `path`, and the blob beside it with the extension `mph`. The `static` is named after the file.
    ///
    /// # Errors
    ///
    /// If a type must be named and is not, or a file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, bytes) = (path.as_ref(), self.blob.as_bytes());
        let refuse = |message: &str| Err(Error::new(ErrorKind::Options, message).in_file(path));
        let blob_path = path.with_extension("mph");
        let Some(blob_name) = blob_path.file_name().and_then(|name| name.to_str()).filter(|_| blob_path != path) else {
            return refuse("the declaration needs a name in UTF-8 that differs from its blob's: end it in `.rs`");
        };
        let unreadable = morphishash_construct::Error::Unreadable;
        let table = Schema::of(bytes).and_then(|schema| Description::of(bytes, schema)).map_err(unreadable)?;
        let table = table.with_type_names(self.key_type.clone(), self.value_type.clone());
        if table.lacks_key_type() {
            return refuse("the blob does not name its key type: give it with `Declaration::key_type`");
        } else if table.lacks_value_type() {
            return refuse("the blob does not name its value type: give it with `Declaration::value_type`");
        }
        write_file(&blob_path, bytes)?;
        write_file(path, rust(&table, &blob_path, blob_name, self.section.as_deref()).as_bytes())
    }

    /// In a build script, [writes](Self::write) the source under this name to `OUT_DIR`.
    ///
    /// # Errors
    ///
    /// As for `write`, and if `OUT_DIR` is not set.
    pub fn write_to_out_dir(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        self.write(build_script::out_dir()?.join(name))
    }
}
