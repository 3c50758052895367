//! Reads the rows of a routing table, and builds it.

use morphishash::Prefix;

use super::loaded::{self, Loaded};
use super::spans::{SpanCollector, Spans, prefix_of};
use crate::blob::Blob;
use crate::builder::Builder;
use crate::error::Error;
use crate::input::options::{Input, KeyKind};
use crate::schema::{ColumnType, Notation, Schema, ValueRows, ValueType};

/// The prefixes of all the rows.
pub(crate) struct Routes {
    pub(crate) prefixes: Vec<Prefix>,
    /// The value `true` for each, if the file has only prefixes.
    implied: ValueRows,
}

/// All the routes of an input.
pub(crate) type LoadedRoutes = Loaded<Routes>;

impl LoadedRoutes {
    pub(crate) fn read_routes(input: &Input) -> Result<Self, Error> {
        let loaded = loaded::read::<SpanCollector>(&Input { key_kind: KeyKind::Prefix, ..input.clone() }, "routes")?;
        let mut implied = ValueRows::new(ValueType::plain(ColumnType::Bool));
        for row in (0..loaded.lines.len()).filter(|_| loaded.values.is_none()) {
            let fault = |(_, cause)| Error::input(loaded.lines.get(row), cause).in_file(input.name());
            implied.push(|_| (b"true", Notation::default())).map_err(fault)?;
        }
        Ok(loaded.map_keys(|Spans { of, spans }| {
            let prefixes = spans.into_iter().map(|span| prefix_of(of, span).expect("each was read as a prefix"));
            Routes { prefixes: prefixes.collect(), implied }
        }))
    }

    /// The value of each route.
    pub(crate) fn route_values(&self) -> &ValueRows {
        self.values.as_ref().unwrap_or(&self.keys.implied)
    }

    /// Adds the lines to an error about duplicate rows.
    pub(crate) fn locate(&self, input: &Input, error: Error) -> Error {
        let Some((first, second)) = error.duplicate_rows() else { return error };
        self.duplicate_rows(input, &format!("prefix {}", self.keys.prefixes[first]), "", [first, second])
    }

    pub(crate) fn build_routes(&self, builder: &Builder, input: &Input) -> Result<Blob, Error> {
        let values = self.route_values();
        let schema = Schema { key: None, value: Some(values.of.clone()) }.encode();
        builder.route_table(&self.keys.prefixes, &values.values, &schema).map_err(|error| self.locate(input, error))
    }
}

impl Builder {
    /// Builds a blob for [`morphishash::Routes`] from a file whose keys are prefixes, as `--key-type cidr` does.
    ///
    /// In a build script, it tells Cargo to run again when the file changes, and to show any warnings about the file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is malformed, if the input has a key type, or for any reason that
    /// [`routes`](Self::routes) fails.
    pub fn routes_file(&self, input: Input) -> Result<Blob, Error> {
        Loaded::for_cargo(&input, Loaded::read_routes)?.build_routes(self, &input)
    }
}
