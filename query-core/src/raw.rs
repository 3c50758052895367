//! The format's building blocks, shared with the builder and the C library so that each is written once.
//!
//! This is not public API: it changes in any release. The crates that use it pin this one's exact version.

pub use crate::bits::{scale, scale_short};
pub use crate::bytes::Bytes;
pub use crate::check::{EXACT, MAX_FINGERPRINT_BITS, UNCHECKED};
pub use crate::column::rows::{FieldHeader, RowsHeader};
pub use crate::column::values::{NO_VALUES, ValueColumn, ValueStorage};
pub use crate::column::{Column, Integers, Ramp, RampHeader, Storage, Stored, Strings};
pub use crate::describe::key::ShownKey;
pub use crate::index::{Index, IndexHeader, MAX_KEYS};
pub use crate::key::format::{KeyFormat, ignoring_case, integer_of, parts_of, string_of};
pub use crate::key::query::Query;
pub use crate::layout::{EveryLayout, HashWidth, LayoutKind, WIDE_HASH};
pub use crate::leaf::{Edge, MAX_LEAF_SIZE, seed_field};
pub use crate::plain_value::{AsParts, fields_of};
pub use crate::signature::{Hash, MULTIPLIER, Signature, mix};
pub use crate::table::finder::Finder;
pub use crate::table::include::declared_as;
pub use crate::table::raw::RawTable;
pub use crate::to_value::ToValue;
pub use crate::value::sealed::Sealed as ValueSeal;
pub use crate::value::{postcard_of, record_of};
pub use crate::wire::{
    CHECKSUM_BYTES, Encoding, Frame, Header, MAGIC, Section, SectionHeader, Subject, VERSION, feature, kind,
};

/// The fast layout.
pub mod fast {
    pub use crate::layout::fast::*;
}

/// The flat layout.
pub mod flat {
    pub use crate::layout::flat::*;
}

/// The rs layout.
pub mod rs {
    pub use crate::layout::rs::*;
}

/// Packed text.
pub mod text {
    pub use crate::text::column::PackedStrings;
    pub use crate::text::compressed::packed_of;
    pub use crate::text::dictionary::{TextHeader, TokenEntry};
    pub use crate::text::tuple::{PackedField, unpack_fixed};
}

/// Range tables.
pub mod ranges {
    pub use crate::ranges::family::GROUP;
    pub use crate::ranges::key::{Point, form};
    pub use crate::ranges::raw::{Cursor, RawRange, RawRanges};
}

/// Routing tables.
pub mod routes {
    pub use crate::routes::bits::{Bits, MAX_SHORT_LENGTH};
    pub use crate::routes::family::{FamilyHeader, NO_NODE, Node, step};
    pub use crate::routes::raw::{KEY_TYPE, RawMatches, RawRoutes};
}

/// Sorted starts.
pub mod starts {
    pub use crate::starts::{BLOCK, MAX_PACKED_WIDTH, Starts, StartsHeader, Word};
}

/// Tables on a device, for a caller that knows their types only at run time.
pub mod storage {
    pub use crate::storage::error::Refusal;
    pub use crate::storage::fetched::Fetched;
    pub use crate::storage::job::{Attempt, Job, WIDE_WORKING_BYTES, WORKING_BYTES, fits};
    pub use crate::storage::lookup::Found;
    pub use crate::storage::outline::Outline;
}

/// Symbol tables.
pub mod symbols {
    pub use crate::symbols::compressed::{COMPRESSED_KEY_TYPE, KIND_BITS, RawCompressedSymbols};
    pub use crate::symbols::raw::{KEY_TYPE, NAMES, RawSymbols};
    pub use crate::symbols::symbol::traits_of;
    pub use crate::symbols::walk::MAX_REACH;
}
