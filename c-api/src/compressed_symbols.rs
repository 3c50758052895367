//! From a name to its address and back, in a compressed symbol table.

use core::ffi::{c_int, c_void};

use morphishash::raw::symbols::RawCompressedSymbols;
use morphishash::raw::{EXACT, Frame};
use morphishash::{AnyLayout, Exact, Flat, Layout, Locations, Namesakes};

use crate::boundary::{Out, give, slice};
use crate::handle::{Contents, Handle, Opened, contents, openers};
use crate::status::Failure;
use crate::symbols::Symbol;
use crate::text::Remainder;

type Store = RawCompressedSymbols<'static>;

/// What an `mph_compressed_symbols` holds.
#[derive(Clone, Copy)]
pub(crate) struct CompressedSymbols {
    named: for<'t> fn(&'t Store, &[u8]) -> Namesakes<'t, Exact, Store>,
    raw: Store,
}

impl Contents for CompressedSymbols {
    const WORDS: usize = 128;
    const SEAL: u32 = 0xc5e3_b27d;
}

impl CompressedSymbols {
    #[inline(always)]
    fn open<L: Layout>(blob: &'static [u8]) -> Result<Self, Failure> {
        let raw = Store::open_sections::<L>(&mut Frame::open(blob)?)?;
        Ok(Self { named: |raw, name| Namesakes::new::<L>(raw, name, EXACT), raw })
    }
}

openers!(CompressedSymbols:
    mph_compressed_symbols_open = CompressedSymbols::open::<Flat>,
    mph_compressed_symbols_open_any = CompressedSymbols::open::<AnyLayout>
);

#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn mph_compressed_symbols_find(
    symbols: Opened<'_, CompressedSymbols>,
    name: *const c_void,
    size: usize,
    nth: u32,
    symbol: Out<'_, Symbol>,
) -> c_int {
    give(symbol, || {
        let symbols = contents(symbols)?;
        // SAFETY: the caller guarantees that `name` is null or has `size` readable bytes.
        let mut all = (symbols.named)(&symbols.raw, unsafe { slice(name.cast(), size) }?);
        Ok(Symbol::new(all.nth(nth as usize).ok_or(Failure::NotFound)?, &[], 0))
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_compressed_symbols_resolve(
    symbols: Opened<'_, CompressedSymbols>,
    address: u64,
    nth: u32,
    symbol: Out<'_, Symbol>,
    name: Out<'_, Handle<Remainder>>,
) -> c_int {
    give(symbol, || {
        let (symbols, name) = (contents(symbols)?, name.ok_or(Failure::Null)?);
        let location = Locations::new(&symbols.raw, address).nth(nth as usize).ok_or(Failure::NotFound)?;
        name.write(Remainder::of(location.symbol().name().as_binary()));
        Ok(Symbol::new(location.symbol(), &[], location.offset()))
    })
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn mph_compressed_symbols_longest(
    symbols: Opened<'_, CompressedSymbols>,
    size: Out<'_, usize>,
) -> c_int {
    give(size, || Ok(contents(symbols)?.raw.longest_name()))
}
