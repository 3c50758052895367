//! The format's building blocks, shared with the builder and the C library so that each is written once.
//!
//! This is not public API: it changes in any release. The crates that use it pin this one's exact version.

pub use crate::column::rows::{FieldHeader, RowsHeader};
pub use crate::column::values::{NO_VALUES, ValueColumn, ValueStorage};
pub use crate::column::{Column, Integers, Ramp, RampHeader, Stored, Strings};
pub use crate::describe::include::declared_as;
pub use crate::describe::key::ShownKey;
pub use crate::describe::known::Scalar;
pub use crate::format::Bytes;
pub use crate::format::Storage;
pub use crate::format::bits::{MULTIPLIER, mix, scale, scale_short};
pub use crate::format::check::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};
pub use crate::format::{
    CHECKSUM_BYTES, Encoding, Frame, Header, MAGIC, MAX_KEYS, Section, SectionHeader, Subject, VERSION, feature, kind,
};
pub use crate::hash::{Hash, Signature};
pub use crate::index::finder::{Finder, row_has_key};
pub use crate::index::layout::{EveryLayout, HashWidth, LayoutKind, WIDE_HASH};
pub use crate::index::leaf::{Edge, MAX_LEAF_SIZE, seed_field};
pub use crate::index::query::Query;
pub use crate::index::{Index, IndexHeader};
pub use crate::key::format::{KeyFormat, ignoring_case, integer_of, parts_of, string_of};
pub use crate::kinds::table::raw::RawTable;
pub use crate::value::plain::{AsParts, fields_of};
pub use crate::value::sealed::Sealed as ValueSeal;
pub use crate::value::to_value::ToValue;
pub use crate::value::{postcard_of, record_of};

/// The fast layout.
pub mod fast {
    pub use crate::index::fast::*;
}

/// The flat layout.
pub mod flat {
    pub use crate::index::flat::*;
}

/// The rs layout.
pub mod rs {
    pub use crate::index::rs::*;
}

/// The sorted layout.
pub mod sorted {
    pub use crate::column::front::{ESCAPE, FrontCoded, MORE, Rank};
    pub use crate::index::sorted::{PagedKeys, SortedKeys, is_narrow};
}

/// Packed text.
pub mod text {
    pub use crate::column::packed::PackedStrings;
    pub use crate::text::dictionary::{TextHeader, TokenEntry};
    pub use crate::value::compressed::packed_of;
    pub use crate::value::packed_tuple::{PackedField, unpack_fixed};
}

/// Range tables.
pub mod ranges {
    pub use crate::kinds::ranges::family::{Family, GROUP, RangesHeader};
    pub use crate::kinds::ranges::key::{Point, form};
    pub use crate::kinds::ranges::raw::{Cursor, RawRange, RawRanges};
}

/// Routing tables.
pub mod routes {
    pub use crate::kinds::routes::bits::{Bits, MAX_SHORT_LENGTH};
    pub use crate::kinds::routes::family::{FamilyHeader, NO_NODE, Node, step};
    pub use crate::kinds::routes::raw::{KEY_TYPE, RawMatches, RawRoutes};
}

/// Sorted starts and paged starts.
pub mod starts {
    pub use crate::column::pages::{PagedStarts, Pages, PagesHeader, Place};
    pub use crate::column::starts::{BLOCK, MAX_PACKED_WIDTH, Starts, StartsHeader};
    pub use crate::column::word::Word;
}

/// Tables on a device, for a caller that knows their types only at run time.
pub mod storage {
    pub use crate::storage::error::Refusal;
    pub use crate::storage::fetched::Fetched;
    pub use crate::storage::job::{Attempt, Job, WIDE_WORKING_BYTES, WORKING_BYTES, fits};
    pub use crate::storage::lookup::Found;
    pub use crate::storage::outline::Outline;
    #[cfg(feature = "_compact")]
    pub use crate::storage::transfer::Foreign;
}

/// Symbol tables.
pub mod symbols {
    pub use crate::kinds::symbols::compressed::{COMPRESSED_KEY_TYPE, KIND_BITS, RawCompressedSymbols};
    pub use crate::kinds::symbols::raw::{KEY_TYPE, NAMES, RawSymbols};
    pub use crate::kinds::symbols::symbol::traits_of;
    pub use crate::kinds::symbols::walk::MAX_REACH;
}
