//! How a table detects that a key is missing.

use crate::sealed::Sealed;

/// The header's code for [`Unchecked`]. A fingerprint's code is its width.
pub const UNCHECKED: u8 = 0;
/// The header's code for [`Exact`].
pub const EXACT: u8 = 0xff;
/// The widest fingerprint.
pub const MAX_FINGERPRINT_BITS: u8 = 32;

/// What a table stores to detect missing keys: [`Exact`], [`Fingerprint`] or [`Unchecked`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a check for missing keys",
    note = "the check comes before the layout, as in `Map<&str, u8, Exact, Fast>` and `Set<&str, Exact, Fast>`",
    note = "the checks are `Exact`, `Fingerprint<BITS>` and `Unchecked`"
)]
pub trait Check: Sealed {
    #[doc(hidden)]
    const CODE: u8;
}

/// The checks that can detect a missing key: [`Exact`] and [`Fingerprint`].
#[diagnostic::on_unimplemented(
    message = "a table built with `--check none` cannot tell whether a key is present",
    note = "build it with `--check exact` or a fingerprint, or call `value_of_member` on a key known to be present",
    note = "if `{Self}` is a layout, the check comes before it, as in `Set<&str, Exact, Fast>`"
)]
pub trait Membership: Check {}

/// The keys are stored, so every answer is right and the table can be iterated.
#[derive(Clone, Copy, Debug)]
pub enum Exact {}

/// `BITS` bits of each key's hash are stored, 1 to 32. One missing key in 2<sup>`BITS`</sup> is taken for a member.
#[derive(Clone, Copy, Debug)]
pub enum Fingerprint<const BITS: u8> {}

/// Nothing is stored, so a missing key gets the answer of an arbitrary member.
#[derive(Clone, Copy, Debug)]
pub enum Unchecked {}

impl Sealed for Exact {}
impl Membership for Exact {}
impl Check for Exact {
    const CODE: u8 = EXACT;
}

impl<const BITS: u8> Sealed for Fingerprint<BITS> {}
impl<const BITS: u8> Membership for Fingerprint<BITS> {}
impl<const BITS: u8> Check for Fingerprint<BITS> {
    const CODE: u8 = {
        assert!(BITS >= 1 && BITS <= MAX_FINGERPRINT_BITS, "a fingerprint has 1 to 32 bits");
        BITS
    };
}

impl Sealed for Unchecked {}
impl Check for Unchecked {
    const CODE: u8 = UNCHECKED;
}
