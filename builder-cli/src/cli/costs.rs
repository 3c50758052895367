//! What a table would take with each check.

use morphishash::raw::{EXACT, SectionHeader, Subject, UNCHECKED};

use super::stored::Stored;
use crate::error::Error;

/// The fingerprints that are shown besides the table's own.
const FINGERPRINTS: [u8; 3] = [8, 16, 32];

/// A check as `--check` names it.
pub(super) fn check_name(code: u8) -> String {
    match code {
        EXACT => "exact".into(),
        UNCHECKED => "none".into(),
        bits => bits.to_string(),
    }
}

/// Checks, each with the table's size under it; `None` for `exact` where the keys are not there to measure.
///
/// A fingerprint's size is the most that it can be, as a few keys may leave the top bit of all theirs alike.
pub(super) fn by_check(stored: &Stored, keys: usize) -> Result<Vec<(u8, Option<usize>)>, Error> {
    let own = stored.header()?.check;
    let bare =
        stored.bytes.len() - stored.bytes_of(|subject| [Subject::KEYS, Subject::FINGERPRINTS].contains(&subject))?;
    let mut checks = [&[UNCHECKED, own, EXACT][..], &FINGERPRINTS].concat();
    checks.sort_unstable();
    checks.dedup();
    let size = |check| match check {
        _ if check == own => Some(stored.bytes.len()),
        EXACT => None,
        UNCHECKED => Some(bare),
        bits => Some(bare + size_of::<SectionHeader>() + size_of::<u64>() + (keys * usize::from(bits)).div_ceil(8)),
    };
    Ok(checks.into_iter().map(|check| (check, size(check))).collect())
}
