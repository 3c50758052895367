//! Byte strings as arrays: end to end, or as the dictionary and the codes of packed text.

use morphishash::raw::text::{TextHeader, TokenEntry};
use morphishash::raw::{Frame, Ramp};
use zerocopy::FromBytes;

use super::numbers::{Favour, Items, Numbers};
use crate::encode::ids::Ids;
use crate::text::packed_column;

/// What an offset is assumed to cost, in deciding whether to store equal strings once.
const OFFSET_BYTES: usize = 1;

/// How strings are to be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextForm {
    /// End to end.
    Plain,
    /// End to end, with a NUL after each.
    Terminated,
    /// As packed text.
    Packed,
}

/// A list of strings.
#[derive(Clone, Debug)]
pub enum Text<'a> {
    /// Strings that lie end to end.
    Plain {
        /// The strings.
        strings: Vec<&'a [u8]>,
        /// Whether a NUL follows each.
        is_terminated: bool,
        /// Where each string starts, and then where the last one ends.
        starts: Numbers,
    },
    /// Packed text.
    Packed(Box<Packed>),
}

/// The parts of a blob's packed text.
#[derive(Clone, Debug)]
pub struct Packed {
    /// The position of each group's first code, and then the number of codes. With no dictionary, a byte is a code.
    pub starts: Numbers,
    /// Each run of `1 << group_shift` strings is a group.
    pub group_shift: u8,
    /// The bytes of the tokens, or those of the strings if there is no dictionary.
    pub bytes: Vec<u8>,
    /// The dictionary, unless packing gained nothing.
    pub dictionary: Option<Dictionary>,
}

/// The codes of packed text, and the tokens that they stand for.
#[derive(Clone, Debug)]
pub struct Dictionary {
    /// The codes of all strings.
    pub codes: Numbers,
    /// Where each token starts in the bytes.
    pub token_starts: Numbers,
    /// The size of each token.
    pub token_sizes: Numbers,
    /// A code below this number is the last of its string.
    pub closers: u16,
}

impl Packed {
    /// The `count` strings in the next two sections of a blob.
    #[inline]
    pub fn of_sections(mut frame: Frame<'_>, count: usize, favour: Favour) -> Option<Self> {
        let section = frame.any_section().ok()?;
        let (header, rest) = TextHeader::ref_from_prefix(section.payload).ok()?;
        let (tokens, rest) = <[TokenEntry]>::ref_from_prefix_with_elems(rest, header.tokens.get().into()).ok()?;
        let (pool, codes) = rest.split_at_checked(header.pool.get().into())?;
        let ramp = Ramp::open(&mut frame, section.header.subject()).ok()?;
        let starts = ramp_entries(&ramp, count.div_ceil(1 << header.group_shift) as u32)?;
        let of_tokens =
            |field: fn(&TokenEntry) -> u64| Numbers::of(&tokens.iter().map(field).collect::<Vec<_>>(), favour);
        let code_count = *starts.last()? as usize;
        let dictionary = (header.width != 0).then(|| Dictionary {
            codes: Numbers::of_items(0, Items::of_bits(codes.into(), header.width.into(), code_count)),
            token_starts: of_tokens(|&[low, high, _]| u16::from_le_bytes([low, high]).into()),
            token_sizes: of_tokens(|&[.., size]| size.into()),
            closers: header.closers.get(),
        });
        let bytes = if dictionary.is_some() { pool } else { codes }.into();
        Some(Self { starts: Numbers::of(&starts, favour), group_shift: header.group_shift, bytes, dictionary })
    }
}

/// The integers of a blob's ramp that has this many steps.
#[inline]
pub fn ramp_entries(ramp: &Ramp<'_>, steps: u32) -> Option<Vec<u64>> {
    [Some(0)].into_iter().chain((0..steps).map(|step| Some(ramp.span(step)?.1.into()))).collect()
}

impl<'a> Text<'a> {
    /// These strings, unless they are too large for a blob.
    #[inline]
    pub(super) fn of(strings: Vec<&'a [u8]>, form: TextForm) -> Option<Self> {
        if form == TextForm::Packed {
            let blob = packed_column(&strings, 1).ok()?;
            return Packed::of_sections(Frame::open(&blob).ok()?, strings.len(), Favour::Size)
                .map(Box::new)
                .map(Self::Packed);
        }
        let (is_terminated, mut starts) = (form == TextForm::Terminated, vec![0]);
        for string in &strings {
            starts.push(starts[starts.len() - 1] + string.len() as u64 + u64::from(is_terminated));
        }
        Some(Self::Plain { strings, is_terminated, starts: Numbers::of(&starts, Favour::Size) })
    }

    #[inline]
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Plain { strings, is_terminated, starts } => {
                strings.iter().map(|string| string.len() + usize::from(*is_terminated)).sum::<usize>() + starts.size()
            }
            Self::Packed(packed) => {
                let Packed { starts, bytes, dictionary, .. } = &**packed;
                let columns = dictionary.iter().flat_map(|of| [&of.codes, &of.token_starts, &of.token_sizes]);
                starts.size() + bytes.len() + columns.map(Numbers::size).sum::<usize>()
            }
        }
    }
}

/// Adds a column to a list of strings, and returns each row's position there. Equal strings are added once if that is
/// smaller.
#[inline]
pub(super) fn add_column<'a>(list: &mut Vec<&'a [u8]>, column: &[&'a [u8]]) -> Numbers {
    let bytes = |strings: &[&[u8]]| strings.iter().map(|string| string.len() + OFFSET_BYTES).sum::<usize>();
    let (first, ids) = (list.len() as u64, Ids::of(column));
    let distinct = ids.distinct(column);
    let id_bytes = column.len() * distinct.len().next_power_of_two().ilog2() as usize / 8;
    let positions: Vec<u64> = if bytes(&distinct) + id_bytes < bytes(column) {
        list.extend(distinct);
        ids.integers().map(|id| first + id).collect()
    } else {
        list.extend(column);
        (first..).take(column.len()).collect()
    };
    Numbers::of(&positions, Favour::Size)
}

/// A column of strings that has a list of its own.
#[derive(Clone, Debug)]
pub struct Strings<'a> {
    /// Each row's position in the list, if that is not the row itself.
    pub ids: Option<Numbers>,
    /// The list.
    pub text: Text<'a>,
}

impl<'a> Strings<'a> {
    /// A column, unless it is too large for a blob.
    #[inline]
    pub fn of(column: &[&'a [u8]], form: TextForm) -> Option<Self> {
        let mut list = Vec::new();
        let ids = add_column(&mut list, column);
        Some(Self { ids: (list.len() < column.len()).then_some(ids), text: Text::of(list, form)? })
    }
}
