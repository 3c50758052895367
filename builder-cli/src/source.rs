//! Writes tables whose values are Rust expressions.

use std::fmt;
use std::path::Path;

use morphishash::Key;
use morphishash_construct::constant;
use morphishash_construct::table::Rows;

use crate::blob::write_file;
use crate::build_script;
use crate::builder::Builder;
use crate::error::Error;

/// A Rust expression for a [`morphishash::ConstMap`] or a [`morphishash::ConstSet`].
///
/// Write it to a file of its own and `include!` that, or put it into a larger file with `Display`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RustSource(String);

impl RustSource {
    /// Writes the expression to a file, which is either replaced whole or left as it was.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_file(path.as_ref(), self.0.as_bytes())
    }

    /// In a build script, writes the expression under this name to `OUT_DIR`.
    ///
    /// # Errors
    ///
    /// If `OUT_DIR` is not set or the file cannot be written.
    pub fn write_to_out_dir(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        self.write(build_script::out_dir()?.join(name))
    }
}

impl fmt::Display for RustSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Builder {
    /// Builds a [`morphishash::ConstMap`]. Each value is the source of a constant expression, and is copied unchanged.
    ///
    /// The map always stores its keys, uncompressed and in the fast layout, whatever the builder's settings.
    ///
    /// ```
    /// let keywords = morphishash_builder::Builder::new().const_map([("loop", "Keyword::Loop"), ("fn", "Keyword::Fn")])?;
    /// // In a build script: `keywords.write_to_out_dir("keywords.rs")?`.
    /// # assert!(keywords.to_string().contains("Keyword::Loop,"));
    /// # Ok::<(), morphishash_builder::Error>(())
    /// ```
    ///
    /// ```text
    /// static KEYWORDS: ConstMap<&str, Keyword> = include!(concat!(env!("OUT_DIR"), "/keywords.rs"));
    /// ```
    ///
    /// # Errors
    ///
    /// If a key repeats, or the keys are over a limit.
    pub fn const_map<K: Key + Sync, V: fmt::Display>(
        &self,
        entries: impl IntoIterator<Item = (K, V)>,
    ) -> Result<RustSource, Error> {
        let (keys, values): (Vec<K>, Vec<_>) = entries.into_iter().map(|(key, value)| (key, value.to_string())).unzip();
        self.const_table(&Rows::of(&keys, None), Some(&values))
    }

    /// Builds a [`morphishash::ConstSet`], in the same way as [`const_map`](Self::const_map).
    ///
    /// # Errors
    ///
    /// If a key repeats, or the keys are over a limit.
    pub fn const_set<K: Key + Sync>(&self, keys: impl IntoIterator<Item = K>) -> Result<RustSource, Error> {
        self.const_table(&Rows::of(&keys.into_iter().collect(), None), None)
    }

    /// This is not generic, so that the search gets this crate's optimisation level.
    fn const_table(&self, rows: &Rows<'_>, values: Option<&[String]>) -> Result<RustSource, Error> {
        build_script::warn_if_slow(rows.keys.rows());
        let keys = constant::build(&self.options, rows, |a, b| values.is_none_or(|values| values[a] == values[b]))?;
        let set = format!("const {{ morphishash::ConstSet::from_blob(b\"{}\") }}", keys.blob.escape_ascii());
        let Some(values) = values else { return Ok(RustSource(set)) };
        let mut source = format!("morphishash::ConstMap {{\n    keys: {set},\n    values: &[\n");
        for value in keys.rows.iter().map(|&row| values[row].as_str()) {
            // A comment at the end of the value would hide a comma on the same line.
            source.extend(["        ", value, if value.contains("//") { "\n,\n" } else { ",\n" }]);
        }
        Ok(RustSource(source + "    ],\n}"))
    }
}
