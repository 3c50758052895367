//! A symbol on the host, before it is in a table.

use morphishash::{Binding, Exact, Symbol, SymbolKind, SymbolStore};

/// A symbol, and its position in the input.
pub type Row<'a> = (usize, &'a SymbolEntry);

/// A symbol to put in a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct SymbolEntry {
    pub(crate) name: String,
    pub(crate) address: u64,
    pub(crate) size: Option<u64>,
    pub(crate) kind: SymbolKind,
    pub(crate) binding: Binding,
    pub(crate) thumb: bool,
    /// Whether it is only a label, so that a function or an object at the same address is preferred.
    pub(crate) label: bool,
    /// Empty if there is none.
    pub(crate) module: String,
}

impl SymbolEntry {
    /// A global function of unknown size.
    pub fn new(name: impl Into<String>, address: u64) -> Self {
        let (kind, binding) = (SymbolKind::Code, Binding::Global);
        Self {
            name: name.into(),
            address,
            size: None,
            kind,
            binding,
            thumb: false,
            label: false,
            module: String::new(),
        }
    }

    /// A copy of a table's symbol, to put in another table.
    pub fn from_stored<'a>(symbol: &Symbol<'_, Exact, impl SymbolStore<'a>>) -> Self {
        Self {
            size: symbol.size(),
            kind: symbol.kind(),
            binding: symbol.binding(),
            thumb: symbol.is_thumb(),
            module: symbol.module().unwrap_or("").into(),
            ..Self::new(symbol.name().to_string(), symbol.address())
        }
    }

    /// Sets its size in bytes. A symbol of size 0 covers only its own address, and does not end the symbol before it.
    #[inline]
    pub fn with_size(self, bytes: u64) -> Self {
        Self { size: Some(bytes.min(u64::MAX - 1)), ..self }
    }

    /// Sets its kind, such as code or data.
    #[inline]
    pub fn with_kind(self, kind: SymbolKind) -> Self {
        Self { kind, ..self }
    }

    /// Sets whether it is global, weak or local.
    #[inline]
    pub fn with_binding(self, binding: Binding) -> Self {
        Self { binding, ..self }
    }

    /// Sets the kernel module that it belongs to.
    pub fn with_module(self, module: impl Into<String>) -> Self {
        Self { module: module.into(), ..self }
    }

    /// Marks it as an Arm Thumb function, and clears the Thumb bit of its address.
    #[inline]
    pub fn with_thumb(self) -> Self {
        Self { thumb: true, address: self.address & !1, ..self }
    }

    /// Marks it as a label, such as one from a linker script. A function or an object at the same address is preferred.
    #[inline]
    pub fn with_label(self) -> Self {
        Self { label: true, ..self }
    }

    /// Gives it another name, such as the demangled one.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Its name.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The address of its first byte.
    #[inline]
    pub fn address(&self) -> u64 {
        self.address
    }

    /// Its size in bytes, if that is known.
    #[inline]
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// Its kind, such as code or data.
    #[inline]
    pub fn kind(&self) -> SymbolKind {
        self.kind
    }

    /// Whether it is global, weak or local.
    #[inline]
    pub fn binding(&self) -> Binding {
        self.binding
    }

    /// The kernel module that it belongs to.
    #[inline]
    pub fn module(&self) -> Option<&str> {
        Some(self.module.as_str()).filter(|module| !module.is_empty())
    }

    /// Whether it only marks an address, and so does not end the symbol before it.
    #[inline]
    pub(super) fn is_point(&self) -> bool {
        self.size == Some(0)
    }

    /// Whether a table's symbol equals this one, apart from the name.
    pub(crate) fn is<'a, C>(&self, stored: &Symbol<'_, C, impl SymbolStore<'a>>) -> bool {
        (self.address, self.size, self.kind, self.binding, self.thumb, self.module())
            == (stored.address(), stored.size(), stored.kind(), stored.binding(), stored.is_thumb(), stored.module())
    }
}

/// Keeps the symbols that are marked in `kept`.
///
/// A symbol of unknown size ends at the next symbol. If that one is dropped, it gets a size, so that it still ends
/// there.
#[inline]
pub fn retain(list: &mut Vec<SymbolEntry>, kept: &[bool]) {
    let mut starts: Vec<(u64, bool)> =
        list.iter().zip(kept).filter(|(symbol, _)| !symbol.is_point()).map(|(s, &kept)| (s.address, !kept)).collect();
    starts.sort_unstable();
    let mut kept = kept.iter();
    list.retain(|_| kept.next() == Some(&true));
    for symbol in list.iter_mut().filter(|symbol| symbol.size.is_none()) {
        if let Some(&(end, true)) = starts.get(starts.partition_point(|&(start, _)| start <= symbol.address)) {
            symbol.size = Some((end - symbol.address).min(morphishash::raw::symbols::MAX_REACH));
            // Among the symbols at its address, it must still rank below those that came with a size.
            symbol.label = true;
        }
    }
}
