//! Symbols on the host, before they are a table.

use morphishash::{Binding, SymbolKind};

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
    /// Empty if there is none.
    pub(crate) module: String,
}

impl SymbolEntry {
    /// A global function of unknown size.
    pub fn new(name: impl Into<String>, address: u64) -> Self {
        let (kind, binding) = (SymbolKind::Code, Binding::Global);
        Self { name: name.into(), address, size: None, kind, binding, thumb: false, module: String::new() }
    }

    /// Sets the bytes that it spans. With 0, it holds its own address and does not end the symbol before it.
    pub fn with_size(self, bytes: u64) -> Self {
        Self { size: Some(bytes.min(u64::MAX - 1)), ..self }
    }

    /// Sets what lies at its address.
    pub fn with_kind(self, kind: SymbolKind) -> Self {
        Self { kind, ..self }
    }

    /// Sets who can link to it.
    pub fn with_binding(self, binding: Binding) -> Self {
        Self { binding, ..self }
    }

    /// Sets the kernel module that it belongs to.
    pub fn with_module(self, module: impl Into<String>) -> Self {
        Self { module: module.into(), ..self }
    }

    /// Makes it a function of Arm's Thumb instructions, and takes the Thumb bit out of its address.
    pub fn with_thumb(self) -> Self {
        Self { thumb: true, address: self.address & !1, ..self }
    }

    /// Gives it another name, such as the demangled one.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The address of its first byte.
    pub fn address(&self) -> u64 {
        self.address
    }

    /// What lies at its address.
    pub fn kind(&self) -> SymbolKind {
        self.kind
    }

    /// Who can link to it.
    pub fn binding(&self) -> Binding {
        self.binding
    }

    /// The kernel module that it belongs to.
    pub fn module(&self) -> Option<&str> {
        Some(self.module.as_str()).filter(|module| !module.is_empty())
    }

    /// Whether it only marks an address, and so does not end the symbol before it.
    pub(super) fn is_point(&self) -> bool {
        self.size == Some(0)
    }

    /// Whether a table's symbol is this one, in all but the name.
    pub(crate) fn is<C>(&self, stored: &morphishash::Symbol<'_, C>) -> bool {
        (self.address, self.size, self.kind, self.binding, self.thumb, self.module())
            == (stored.address(), stored.size(), stored.kind(), stored.binding(), stored.is_thumb(), stored.module())
    }
}

/// The symbols of a program, for [`Builder::symbols`](crate::Builder::symbols).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SymbolList(pub(crate) Vec<SymbolEntry>);

impl SymbolList {
    /// Keeps the symbols that `keep` accepts.
    ///
    /// A symbol of unknown size that ended at a dropped one gets that end as its size, so that it does not take over the
    /// dropped one's addresses.
    pub fn retain(&mut self, keep: impl FnMut(&SymbolEntry) -> bool) {
        let kept: Vec<bool> = self.0.iter().map(keep).collect();
        self.retain_marked(&kept);
    }

    pub(super) fn retain_marked(&mut self, kept: &[bool]) {
        let mut starts: Vec<(u64, bool)> = self
            .0
            .iter()
            .zip(kept)
            .filter(|(symbol, _)| !symbol.is_point())
            .map(|(s, &kept)| (s.address, !kept))
            .collect();
        starts.sort_unstable();
        let mut kept = kept.iter();
        self.0.retain(|_| kept.next() == Some(&true));
        for symbol in self.0.iter_mut().filter(|symbol| symbol.size.is_none()) {
            if let Some(&(end, true)) = starts.get(starts.partition_point(|&(start, _)| start <= symbol.address)) {
                symbol.size = Some((end - symbol.address).min(morphishash::raw::symbols::MAX_REACH));
            }
        }
    }
}

impl FromIterator<SymbolEntry> for SymbolList {
    fn from_iter<I: IntoIterator<Item = SymbolEntry>>(symbols: I) -> Self {
        Self(symbols.into_iter().collect())
    }
}

impl IntoIterator for SymbolList {
    type Item = SymbolEntry;
    type IntoIter = std::vec::IntoIter<SymbolEntry>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// Whether a name is one of those that tell a disassembler for Arm or RISC-V where code and data start.
pub(super) fn is_mapping_symbol(name: &str) -> bool {
    matches!(name.as_bytes(), [b'$', b'a' | b'd' | b't' | b'x'] | [b'$', b'a' | b'd' | b't' | b'x', b'.', ..])
        || name.starts_with("$xrv")
}
