//! The options of a build, and the builds from iterators.

use std::sync::Arc;

use morphishash::{Key, Prefix};
use morphishash_construct::duplicates::OnDuplicate;
use morphishash_construct::symbols::SymbolEntry;
use morphishash_construct::table::Rows;
use morphishash_construct::values::{ToValue, Values};
use morphishash_construct::{Check, Effort, Given, Goal, Layout, Options, Progress, choose};

use crate::blob::Blob;
use crate::build_script;
use crate::error::{Error, ErrorKind};

/// Builds tables. The same rows and options give the same bytes, on any CPU and with any number of threads.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    pub(crate) options: Options,
}

impl Builder {
    /// A builder of flat tables with stored keys, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets the builder choose the layout and the compression. Any of those that you set yourself is kept.
    ///
    /// The check, the order and the types stay yours, and what `get` takes and returns depends only on the options. With
    /// [`Goal::Size`], a string in a value is always a [`morphishash::Text`], unless you call
    /// [`plain_values`](Self::plain_values) or set a block size. The rows decide the layout and whether keys are compressed.
    /// So they can change the table's type, each key's index, the order of iteration, and whether that gives keys as `&str` or
    /// as `Text`. Let [`Blob::declaration`] write the type.
    pub fn optimize(self, goal: Goal) -> Self {
        Self { options: Options { goal: Some(goal), ..self.options } }
    }

    /// Chooses what is stored to detect missing keys.
    pub fn check(self, check: Check) -> Self {
        Self { options: Options { check, ..self.options } }
    }

    /// Chooses the layout.
    pub fn layout(self, layout: Layout) -> Self {
        Self { options: Options { layout, given: Given { layout: true, ..self.options.given }, ..self.options } }
    }

    /// Hashes keys with 64-bit products, which is faster on a 64-bit CPU. Open the table with [`morphishash::WideHash`].
    pub fn wide_hash(self, wide_hash: bool) -> Self {
        Self { options: Options { wide_hash, ..self.options } }
    }

    /// Chooses between build time and size, for [`Layout::Rs`].
    pub fn effort(self, effort: Effort) -> Self {
        Self { options: Options { effort, ..self.options } }
    }

    /// Sets the keys of a leaf, the paper's n, for [`Layout::Rs`]: an even number from 8 to 64, which is the default.
    pub fn leaf_size(self, keys: u32) -> Self {
        Self { options: Options { leaf_size: Some(keys), ..self.options } }
    }

    /// Sets the bits of a leaf's retrieval vector, the paper's b, for [`Layout::Rs`]: from n - 6 to n.
    pub fn retrieval_bits(self, bits: u32) -> Self {
        Self { options: Options { retrieval_bits: Some(bits), ..self.options } }
    }

    /// Makes each key's index its row number, counted from 0 over the rows that are kept. It costs log2(rows) bits a key.
    pub fn keep_order(self, keep_order: bool) -> Self {
        Self { options: Options { keep_order, ..self.options } }
    }

    /// Ignores ASCII letter case in the strings of keys. Open the table with [`morphishash::IgnoreCase`].
    pub fn ignore_case(self, ignore_case: bool) -> Self {
        Self { options: Options { ignore_case, ..self.options } }
    }

    /// Compresses string keys, string values and symbols. Lookups then return a [`morphishash::Text`] for each string.
    pub fn compress(self, compress: bool) -> Self {
        Self { options: Options { compress, given: Given { compress: true, ..self.options.given }, ..self.options } }
    }

    /// Leaves keys out of any compression, so that iteration gives them as `&str` or `&[u8]`.
    pub fn plain_keys(self, plain_keys: bool) -> Self {
        Self { options: Options { plain_keys, ..self.options } }
    }

    /// Leaves values out of any compression, so that lookups give their strings as `&str` or `&[u8]`.
    pub fn plain_values(self, plain_values: bool) -> Self {
        Self { options: Options { plain_values, ..self.options } }
    }

    /// Stores each key or fingerprint beside its value, inside one block of this many bytes, so that a table on an SPI flash
    /// chip or an SD card reads both at once. The size is a power of two from 16 to 32,768.
    ///
    /// This is for maps and sets, which then open only as a [`morphishash::storage::Map`] or a [`morphishash::storage::Set`].
    pub fn block_size(self, bytes: u32) -> Self {
        Self { options: Options { block_size: Some(bytes), ..self.options } }
    }

    /// Chooses what to do when rows have the same key.
    pub fn on_duplicate(self, on_duplicate: OnDuplicate) -> Self {
        Self { options: Options { on_duplicate: Some(on_duplicate), ..self.options } }
    }

    /// Fails the build if the blob is larger than this, saying by how much.
    pub fn max_bytes(self, bytes: u64) -> Self {
        Self { options: Options { max_bytes: Some(bytes), ..self.options } }
    }

    /// Sets the most threads to use; 0, the default, means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { options: Options { threads, ..self.options } }
    }

    /// Calls `report` now and then, from any thread, with the steps of the search that are done and their total.
    pub fn progress(self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self { options: Options { progress: Some(Progress(Arc::new(report))), ..self.options } }
    }

    /// Builds a blob for a [`morphishash::Map`].
    ///
    /// # Errors
    ///
    /// If a key repeats, an option is out of range, or the blob is over a limit.
    pub fn map<K: Key + Sync, V: ToValue>(&self, entries: impl IntoIterator<Item = (K, V)>) -> Result<Blob, Error> {
        let (keys, values) = Values::split(entries)?;
        self.table(&Rows::of(&keys, Some(&values)))
    }

    /// Builds a blob for a [`morphishash::Set`].
    ///
    /// # Errors
    ///
    /// As for [`map`](Self::map), and if the check is [`Check::None`], under which a set would hold every key.
    pub fn set<K: Key + Sync>(&self, keys: impl IntoIterator<Item = K>) -> Result<Blob, Error> {
        if self.options.check == Check::None {
            let message = "a set needs a check for missing keys: choose one with `Builder::check`, or call `function`";
            return Err(Error::new(ErrorKind::Options, message));
        }
        self.table(&Rows::of(&keys.into_iter().collect(), None))
    }

    /// Builds a blob for a [`morphishash::Function`], which has no check, whatever the builder's is.
    ///
    /// A `Vec` of keys is used where it lies, and any other iterator is collected into one.
    ///
    /// # Errors
    ///
    /// As for [`map`](Self::map).
    pub fn function<K: Key + Sync>(&self, keys: impl IntoIterator<Item = K>) -> Result<Blob, Error> {
        self.clone().check(Check::None).table(&Rows::of(&keys.into_iter().collect(), None))
    }

    /// Builds a blob for [`morphishash::Routes`], from IPv4 and IPv6 prefixes in any order.
    ///
    /// # Errors
    ///
    /// If a prefix repeats, the blob is over a limit, or the builder has a check other than [`Check::Exact`], keeps the
    /// order or ignores case.
    pub fn routes<V: ToValue>(&self, routes: impl IntoIterator<Item = (Prefix, V)>) -> Result<Blob, Error> {
        let (prefixes, values) = Values::split(routes)?;
        self.route_table(&prefixes, &values, &[])
    }

    /// Builds a blob for [`morphishash::Symbols`], or with [`compress`](Self::compress) for
    /// [`morphishash::CompressedSymbols`].
    ///
    /// Every symbol of a repeated name is kept, unless [`on_duplicate`](Self::on_duplicate) has been called. With
    /// [`Check::Fingerprint`] the names are dropped, and the table resolves no addresses.
    ///
    /// # Errors
    ///
    /// If a name is empty, the blob is over a limit, or the builder has [`Check::None`], keeps the order or ignores case.
    pub fn symbols(&self, symbols: impl IntoIterator<Item = SymbolEntry>) -> Result<Blob, Error> {
        self.symbol_table(symbols.into_iter().collect())
    }
}

/// These are not generic, so that the search is compiled into this crate and gets this crate's optimisation level.
impl Builder {
    pub(crate) fn table(&self, rows: &Rows<'_>) -> Result<Blob, Error> {
        build_script::warn_if_slow(rows.keys.rows());
        Ok(Blob(choose::table(&self.options, rows)?))
    }

    pub(crate) fn route_table(&self, prefixes: &[Prefix], values: &Values, schema: &[u8]) -> Result<Blob, Error> {
        build_script::warn_if_slow(prefixes.len());
        Ok(Blob(choose::routes(&self.options, prefixes, values, schema)?))
    }

    fn symbol_table(&self, list: Vec<SymbolEntry>) -> Result<Blob, Error> {
        build_script::warn_if_slow(list.len());
        Ok(Blob(choose::symbols(&self.options, list)?))
    }
}
