//! From a name to its address, and back.

use core::ffi::{c_char, c_int, c_void};

use morphishash::raw::symbols::RawSymbols;
use morphishash::raw::{EXACT, Frame};
use morphishash::{AnyLayout, Exact, Flat, Layout, Namesakes, SymbolStore};

use crate::boundary::{Out, give, slice};
use crate::handle::{Contents, Opened, contents, openers};
use crate::status::Failure;

/// What an `mph_symbols` holds.
#[derive(Clone, Copy)]
pub(crate) struct Symbols {
    named: for<'t> fn(&'t RawSymbols<'static>, &[u8]) -> Namesakes<'t, Exact, RawSymbols<'static>>,
    raw: RawSymbols<'static>,
}

impl Contents for Symbols {
    const WORDS: usize = 88;
    const SEAL: u32 = 0x5e3b_0159;
}

impl Symbols {
    #[inline(always)]
    fn open<L: Layout>(blob: &'static [u8]) -> Result<Self, Failure> {
        let mut frame = Frame::open(blob)?;
        let check = frame.header.check;
        let raw = RawSymbols::open_sections::<L>(&mut frame, check)?;
        Ok(Self { named: |raw, name| raw.named::<L, _>(name, raw.names().check()), raw })
    }
}

/// The flag of a function of Thumb instructions.
pub(crate) const THUMB: u8 = 1;
/// The flag of a symbol whose size is known.
pub(crate) const SIZED: u8 = 2;

/// `mph_symbol`.
#[repr(C)]
pub(crate) struct Symbol {
    pub(crate) address: u64,
    pub(crate) size: u64,
    pub(crate) offset: u64,
    pub(crate) name: *const c_char,
    pub(crate) name_size: usize,
    pub(crate) module: *const c_char,
    pub(crate) module_size: usize,
    pub(crate) kind: u8,
    pub(crate) binding: u8,
    pub(crate) flags: u8,
    pub(crate) reserved: [u8; 13],
}

impl Symbol {
    pub(crate) fn new(
        symbol: morphishash::Symbol<'_, Exact, impl SymbolStore<'static>>,
        name: &[u8],
        offset: u64,
    ) -> Self {
        // An empty slice may point anywhere, and C may print it with `%.*s`.
        let start = |text: &[u8]| if text.is_empty() { c"".as_ptr() } else { text.as_ptr().cast() };
        let (module, size) = (symbol.module().unwrap_or("").as_bytes(), symbol.size());
        Self {
            address: symbol.address(),
            size: size.unwrap_or(0),
            offset,
            name: start(name),
            name_size: name.len(),
            module: start(module),
            module_size: module.len(),
            kind: symbol.kind() as u8,
            binding: symbol.binding() as u8,
            flags: if symbol.is_thumb() { THUMB } else { 0 } | if size.is_some() { SIZED } else { 0 },
            reserved: [0; 13],
        }
    }
}

openers!(Symbols: mph_symbols_open = Symbols::open::<Flat>, mph_symbols_open_any = Symbols::open::<AnyLayout>);

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_symbols_find(
    symbols: Opened<'_, Symbols>,
    name: *const c_void,
    size: usize,
    nth: u32,
    symbol: Out<'_, Symbol>,
) -> c_int {
    give(symbol, || {
        let symbols = contents(symbols)?;
        // SAFETY: the caller guarantees that `name` is null or has `size` readable bytes.
        let mut all = (symbols.named)(&symbols.raw, unsafe { slice(name.cast(), size) }?);
        let symbol = all.nth(nth as usize).ok_or(Failure::NotFound)?;
        Ok(Symbol::new(symbol, symbol.name_bytes(), 0))
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_symbols_resolve(
    symbols: Opened<'_, Symbols>,
    address: u64,
    nth: u32,
    symbol: Out<'_, Symbol>,
) -> c_int {
    give(symbol, || {
        let symbols = &contents(symbols)?.raw;
        if symbols.names().check() != EXACT {
            return Err(Failure::NoKeys);
        }
        let location = symbols.locate(address).nth(nth as usize).ok_or(Failure::NotFound)?;
        Ok(Symbol::new(location.symbol(), location.symbol().name_bytes(), location.offset()))
    })
}
