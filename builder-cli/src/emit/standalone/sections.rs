//! Finds the sections of a blob that the generated C takes its data from.

use morphishash::raw::{Encoding, Frame, Integers, Section, Subject};

/// A place in a blob, just before the first section of this subject.
pub(super) fn seek(blob: &[u8], subject: Subject) -> Option<Frame<'_>> {
    let mut frame = Frame::open(blob).ok()?;
    loop {
        let before = frame;
        if frame.any_section().ok()?.header.subject() == subject {
            return Some(before);
        }
    }
}

/// The first section of this subject.
pub(super) fn section(blob: &[u8], subject: Subject) -> Option<Section<'_>> {
    seek(blob, subject)?.any_section().ok()
}

/// The first `count` entries of a section of integers.
pub(super) fn integers(blob: &[u8], subject: Subject, count: u32) -> Option<Vec<u64>> {
    let integers = Integers::open(&mut seek(blob, subject)?, subject, Encoding::Integers).ok()?;
    (0..count).map(|i| integers.get(i)).collect()
}
