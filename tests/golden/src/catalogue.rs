//! The type that each golden blob opens as.

use crate::answers::{Failure, Golden, Open};
use crate::storage::on_device;
use crate::types::*;

/// Calls a macro with the name and the type of each golden blob that opens in memory. The types need all of [`types`](crate::types) in scope.
#[macro_export]
macro_rules! with_catalogue {
    ($macro:ident) => {
        $macro! {
            "example": Map<&str, u8>,
            "empty-flat": Map<&str, u8>,
            "empty-rs": Map<&str, u8, Exact, Rs>,
            "flat-layers": Function<u32>,
            "flat-segments": Function<u32>,
            "rs-segments": Function<u32, Rs>,
            "rs-effort-max": Function<u32, AnyLayout>,
            "rs-leaf-8": Function<u32, Rs>,
            "rs-leaf-22": Function<u32, Rs>,
            "rs-leaf-50": Function<u32, Rs>,
            "rs-strings": Map<&str, u8, Exact, Rs>,
            "flat-lopsided": Set<u32, Fingerprint<1>, AnyLayout>,
            "rs-lopsided": Set<u32, Fingerprint<1>, AnyLayout>,
            "fast-empty": Map<&str, u8, Exact, Fast>,
            "fast-strings": Map<&str, u8, Exact, Fast>,
            "fast-check-13": Map<&str, u8, Fingerprint<13>, Fast>,
            "fast-ignore-case": Set<IgnoreCase<&str>, Exact, Fast>,
            "fast-small": Function<u32, Fast>,
            "fast-partitions": Function<u32, Fast>,
            "fast-quotients": Map<u32, u8, Exact, Fast>,
            "fast-quotients-u64": Set<u64, Exact, Fast>,
            "wide-strings": Map<&str, u8, Exact, WideHash<Flat>>,
            "wide-fast-tuple": Set<IgnoreCase<(u8, &str)>, Exact, WideHash<Fast>>,
            "wide-fast-quotients": Set<u32, Exact, WideHash<Fast>>,
            "grown": Map<&str, u8, Exact, Rs>,
            "check-none": Map<&str, u8, Unchecked>,
            "check-1": Set<u32, Fingerprint<1>, AnyLayout>,
            "check-13": Map<&str, u8, Fingerprint<13>, Rs>,
            "check-32": Set<&str, Fingerprint<32>, AnyLayout>,
            "keep-order": Map<&str, u8>,
            "ignore-case": Set<IgnoreCase<&str>>,
            "ignore-case-tuple": Set<IgnoreCase<(u8, &str)>>,
            "shared-integers": Map<u8, u64>,
            "shared-strings": Map<u16, &str>,
            "str-to-str": Map<&str, &str>,
            "bytes-to-bytes": Map<&[u8], &[u8]>,
            "u32-to-i8": Map<u32, i8>,
            "u64-to-i16": Map<u64, i16>,
            "u128-to-i32": Map<u128, i32>,
            "i8-to-i64": Map<i8, i64>,
            "i16-to-u16": Map<i16, u16>,
            "i32-to-u32": Map<i32, u32>,
            "i64-to-u128": Map<i64, u128>,
            "i128-to-i128": Map<i128, i128>,
            "bool-to-char": Map<bool, char>,
            "char-to-bool": Map<char, bool>,
            "array6-to-f32": Map<[u8; 6], f32>,
            "array9-to-f64": Map<[u8; 9], f64>,
            "ipv4-to-ipv6": Map<Ipv4Addr, Ipv6Addr>,
            "ipv6-to-ip": Map<Ipv6Addr, IpAddr>,
            "ip-to-ipv4": Map<IpAddr, Ipv4Addr>,
            "integers-to-array3": Map<(u16, i8), [u8; 3]>,
            "strings-to-postcard": Map<(&str, &str), Postcard<Service<'_>>>,
            "struct-to-record": Map<Pin, Record<Register>>,
            "u8-to-enum": Map<u8, Port>,
            "u8-to-integer-tuple": Map<u8, (Port, (i16, f32))>,
            "u8-to-string-tuple": Map<u8, (&str, i128)>,
            "schema": Map<[u8; 6], Record<Board>>,
            "ranges": Ranges<u16, &str>,
            "ranges-i8": Ranges<i8, u8>,
            "ranges-i64": Ranges<i64, u8>,
            "ranges-ip": Ranges<IpAddr, u8>,
            "ranges-empty": Ranges<IpAddr, u8>,
            "ranges-directory": Ranges<u32, u8>,
            "ranges-set-char": RangeSet<char>,
            "ranges-set-ipv6": RangeSet<Ipv6Addr>,
            "packed-plain": Map<Compressed<&str>, Compressed<&str>>,
            "packed-groups": Map<Compressed<&str>, Compressed<&str>>,
            "packed-ignore-case": Set<Compressed<IgnoreCase<&str>>, Exact, Fast>,
            "packed-bytes": Map<u8, Compressed<&[u8]>>,
            "packed-rows": Map<u16, Compressed<Postcard<Signal<'_>>>>,
            "packed-routes": Routes<Compressed<&str>>,
            "sorted-ip": Set<IpAddr, Exact, Sorted>,
            "sorted-strings": Map<&str, u8, Exact, Sorted>,
            "sorted-ignore-case": Set<IgnoreCase<&str>, Exact, Sorted>,
            "sorted-empty": Map<u32, u8, Exact, Sorted>,
            "sorted-example": Map<u32, u8, Exact, Sorted>,
            "sorted-pages": Map<u32, u8, Exact, Sorted>,
            "sorted-strays": Map<u32, u8, Exact, Sorted>,
            "sorted-runs": Set<u32, Exact, Sorted>,
            "sorted-i64": Map<i64, u8, Exact, Sorted>,
            "sorted-i64-runs": Map<i64, u8, Exact, Sorted>,
            "packed-sorted": Map<Compressed<&str>, Compressed<&str>, Exact, Sorted>,
            "packed-sorted-example": Set<Compressed<&str>, Exact, Sorted>,
            "packed-sorted-bytes": Set<Compressed<&[u8]>, Exact, Sorted>,
            "packed-sorted-ignore-case": Set<Compressed<IgnoreCase<&str>>, Exact, Sorted>,
            "ranges-fast-example": Ranges<u32, u8, Fast>,
            "ranges-fast-strays": Ranges<u32, u8, Fast>,
            "ranges-fast-i64": Ranges<i64, &str, Fast>,
            "ranges-fast-ip": Ranges<IpAddr, u8, Fast>,
            "ranges-fast-empty": Ranges<IpAddr, u8, Fast>,
            "ranges-fast-set-u64": RangeSet<u64, Fast>,
            "ranges-fast-set-ip": RangeSet<IpAddr, Fast>,
            "routes": Routes<u8>,
            "routes-ipv4": Routes<u8>,
            "routes-ipv6-rs": Routes<&str, Rs>,
            "routes-empty": Routes<u8>,
            "symbols": Symbols,
            "symbols-16": Symbols<Fingerprint<16>, Rs>,
            "symbols-empty": Symbols,
            "symbols-compressed": CompressedSymbols<Rs>,
            "symbols-compressed-many": CompressedSymbols,
            "symbols-compressed-empty": CompressedSymbols,
        }
    };
}

macro_rules! entry {
    ($name:literal, $open:expr) => {
        Golden {
            name: $name,
            blob: include_bytes!(concat!("../blobs/", $name, ".mph")),
            answers: include_str!(concat!("../blobs/", $name, ".txt")),
            open: $open,
        }
    };
}

macro_rules! golden {
    ($($name:literal: $table:ty,)*) => {
        /// Every golden blob. As a constant, its code is compiled only for the programs that use it.
        pub const GOLDEN: &[Golden] = &[
            $(entry!($name, |blob, then| <$table>::open(blob).map(|table| then(&table))),)*
            entry!("blocks-integers", on_device!(Map<[u8; 7], u16>)),
            entry!("blocks-strings", on_device!(Map<&str, &str, Exact, Rs>)),
            entry!("blocks-packed", on_device!(Map<u16, Compressed<&str>>)),
            entry!("blocks-check-13", on_device!(Map<&str, [u8; 3], Fingerprint<13>>)),
            entry!("blocks-quotients", on_device!(Set<u32, Exact, Fast>)),
        ];
    };
}

with_catalogue!(golden);

impl<'a> Golden<'a> {
    /// Checks the lookups of a blob with paged starts on a device, and says whether the blob is one of those.
    #[inline]
    pub fn check_on_device(&self) -> Result<bool, Failure<'a>> {
        also_on_device(self.name).map_or(Ok(false), |open| self.ask_on_device(open).map(|_| true))
    }
}

/// How to open a blob with paged starts on a device, where it must give the same answers as in memory.
#[inline]
fn also_on_device(name: &str) -> Option<Open> {
    Some(match name {
        "sorted-empty" | "sorted-example" | "sorted-pages" | "sorted-strays" => on_device!(Map<u32, u8, Exact, Sorted>),
        "sorted-runs" => on_device!(Set<u32, Exact, Sorted>),
        "sorted-i64" | "sorted-i64-runs" => on_device!(Map<i64, u8, Exact, Sorted>),
        "ranges-fast-example" | "ranges-fast-strays" => on_device!(Ranges<u32, u8, Fast>, RangesRoom),
        "ranges-fast-i64" => on_device!(Ranges<i64, &str, Fast>, RangesRoom),
        "ranges-fast-ip" | "ranges-fast-empty" => on_device!(Ranges<IpAddr, u8, Fast>, RangesRoom),
        "ranges-fast-set-u64" => on_device!(RangeSet<u64, Fast>, RangesRoom),
        "ranges-fast-set-ip" => on_device!(RangeSet<IpAddr, Fast>, RangesRoom),
        _ => return None,
    })
}
