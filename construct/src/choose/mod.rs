//! Chooses the layout and the compression for a [`Goal`], and builds the table with them.
//!
//! The few choices that can win are built, and each is priced by `costs.rs`. Compressed values take the same space in every
//! layout and are slow to pack, so the trials leave them out. Without a goal, each function here is the plain build.

mod costs;

use std::sync::Arc;

use morphishash::Prefix;
use morphishash::raw::KeyFormat;

use crate::symbols::{self, SymbolEntry};
use crate::values::Values;
use crate::{Blob, Check, Error, Goal, Layout, Options, Progress, check_options, ranges, routes, table};

/// A hash of compressed keys has 340 bytes less code than front coding, and larger data. Among the benchmarks' tables it
/// wins only for the 50 commands, so it is tried only up to this many keys.
const MAX_KEYS_FOR_HASHED_TEXT: usize = 1024;
/// The fast layout has up to 590 bytes less code than the flat one, and takes a bit more for each key. So beyond this many
/// keys it is smaller only if it stores integer keys as quotients.
const MAX_KEYS_FOR_SMALL_FAST: usize = 8192;

/// What a choice depends on, apart from the options.
#[derive(Clone, Copy)]
struct Input<'a> {
    /// The layouts that this kind of table has.
    layouts: &'a [Layout],
    rows: usize,
    has_integer_keys: bool,
    /// Whether the keys are stored, and are text.
    has_text_keys: bool,
    has_text_values: bool,
    /// Whether the keys are stored in the same way without their values. Those of ranges decide which ranges merge.
    can_omit_values: bool,
}

/// Builds a function, a set or a map.
///
/// # Errors
///
/// As for [`table::build`].
#[inline]
pub fn table(options: &Options, rows: &table::Rows<'_>) -> Result<Blob, Error> {
    let layouts = [Layout::Sorted, Layout::Fast, Layout::Flat, Layout::Rs];
    let input = Input {
        layouts: &layouts[usize::from(!rows.can_be_sorted())..],
        rows: rows.keys.rows(),
        has_integer_keys: KeyFormat::new(rows.key_size, false).is_integer(),
        has_text_keys: options.check == Check::Exact && rows.has_text_keys(),
        has_text_values: rows.values.is_some_and(|values| values.has_text),
        can_omit_values: true,
    };
    best(options, input, &|options, with_values| {
        table::build(options, &table::Rows { values: rows.values.filter(|_| with_values), ..*rows })
    })
}

/// Builds a range table.
///
/// # Errors
///
/// As for [`ranges::build`].
#[inline]
pub fn ranges(options: &Options, rows: &ranges::Rows<'_>) -> Result<Blob, Error> {
    let input = Input::of_values(&[Layout::Fast, Layout::Flat], rows.spans.len(), rows.values);
    best(options, input, &|options, _| ranges::build(options, rows))
}

/// Builds a routing table.
///
/// # Errors
///
/// As for [`routes::build`].
#[inline]
pub fn routes(options: &Options, prefixes: &[Prefix], values: &Values, schema: &[u8]) -> Result<Blob, Error> {
    let input = Input::of_values(&[Layout::Flat, Layout::Rs], prefixes.len(), Some(values));
    only(options, input, |options| routes::build(options, prefixes, values, schema))
}

/// Builds a symbol table.
///
/// # Errors
///
/// As for [`symbols::build`].
#[inline]
pub fn symbols(options: &Options, list: Vec<SymbolEntry>) -> Result<Blob, Error> {
    // Compression changes the type of the names that lookups give, so it must not depend on the data, as for values.
    let has_text_values = options.check == Check::Exact && !options.plain_keys;
    let (layouts, rows) = (&[Layout::Flat, Layout::Rs], list.len());
    let input =
        Input { layouts, rows, has_integer_keys: false, has_text_keys: false, has_text_values, can_omit_values: false };
    only(options, input, |options| symbols::build(options, list))
}

impl<'a> Input<'a> {
    #[inline]
    fn of_values(layouts: &'a [Layout], rows: usize, values: Option<&Values>) -> Self {
        let has_text_values = values.is_some_and(|values| values.has_text);
        Self { layouts, rows, has_integer_keys: true, has_text_keys: false, has_text_values, can_omit_values: false }
    }
}

/// The options without a goal that may be best, the likeliest first. There is always one, though its build may fail.
#[inline]
fn candidates(options: &Options, goal: Goal, input: Input<'_>) -> Vec<Options> {
    let may_pack = match options.given.compress {
        true => options.compress,
        false => goal == Goal::Size && options.block_size.is_none(),
    };
    let packs_values = may_pack && input.has_text_values && !options.plain_values;
    let may_pack_keys = may_pack && input.has_text_keys && !options.plain_keys;
    let with = |layout, packs_keys: bool| {
        // If the user asks for compression and there is nothing to compress, the build says so.
        let compress = options.compress || packs_keys || packs_values;
        let plain_keys = compress && input.has_text_keys && !packs_keys;
        let plain_values = compress && input.has_text_values && !packs_values;
        Options { goal: None, layout, compress, plain_keys, plain_values, ..options.clone() }
    };

    let mut layouts = if options.given.layout { vec![options.layout] } else { input.layouts.to_vec() };
    layouts.retain(|&layout| {
        check_options(&with(layout, false), input.rows).is_ok() && !(options.standalone && layout == Layout::Rs)
    });
    let can_sort = layouts.contains(&Layout::Sorted);
    let mut prefer = |winner, loser| {
        if layouts.contains(&winner) {
            layouts.retain(|&layout| layout != loser);
        }
    };
    let stores_integers = input.has_integer_keys && options.check == Check::Exact;
    if goal == Goal::Speed {
        prefer(Layout::Flat, Layout::Rs);
        prefer(Layout::Fast, Layout::Flat);
        if !input.has_integer_keys {
            prefer(Layout::Fast, Layout::Sorted);
        }
    } else {
        if input.rows > MAX_KEYS_FOR_SMALL_FAST && !stores_integers {
            prefer(Layout::Flat, Layout::Fast);
        }
        match costs::rs_is_smaller(input.rows, input.has_integer_keys) {
            true => prefer(Layout::Rs, Layout::Flat),
            false => prefer(Layout::Flat, Layout::Rs),
        }
    }

    let mut candidates = Vec::new();
    for layout in layouts {
        // Sorted strings need no index and less code than a hash, so a hash can win only by its smaller decoder.
        let is_beaten = goal == Goal::Size && can_sort && !input.has_integer_keys && layout != Layout::Sorted;
        if may_pack_keys && !(is_beaten && input.rows > MAX_KEYS_FOR_HASHED_TEXT) {
            candidates.push(with(layout, true));
        }
        if !(may_pack_keys && options.compress || is_beaten) {
            candidates.push(with(layout, false));
        }
    }
    if candidates.is_empty() {
        candidates.push(with(options.layout, may_pack_keys));
    }
    candidates
}

/// Builds a kind of table that never has more than one candidate.
fn only(
    options: &Options,
    input: Input<'_>,
    build: impl FnOnce(&Options) -> Result<Blob, Error>,
) -> Result<Blob, Error> {
    let Some(goal) = options.goal else { return build(options) };
    let chosen = candidates(options, goal, input).swap_remove(0);
    Ok(Blob { chosen: Some(chosen.choice()), ..build(&chosen)? })
}

/// Builds the cheapest candidate. `build` takes the options, and whether the table needs its values.
#[inline]
fn best(
    options: &Options,
    input: Input<'_>,
    build: &dyn Fn(&Options, bool) -> Result<Blob, Error>,
) -> Result<Blob, Error> {
    let Some(goal) = options.goal else { return build(options, true) };
    let candidates = candidates(options, goal, input);
    let packs_values = |candidate: &Options| input.has_text_values && candidate.packs_values();
    let leaves_values_out = candidates.len() > 1 && packs_values(&candidates[0]) && input.can_omit_values;
    let builds = candidates.len() + usize::from(leaves_values_out);

    let mut cheapest: Option<(u64, &Options, Blob)> = None;
    for (step, candidate) in candidates.iter().enumerate() {
        let mut trial = Options { max_bytes: None, progress: share(options, step, builds), ..candidate.clone() };
        trial.compress &= !leaves_values_out || input.has_text_keys && trial.packs_keys();
        let blob = match build(&trial, !leaves_values_out) {
            // Another layout may still work.
            Err(Error::NoIndex(_) | Error::TooSlow(_)) if cheapest.is_some() || step + 1 < candidates.len() => continue,
            result => result?,
        };
        let cost = costs::of(&blob.bytes, goal, options.standalone).map_err(Error::Unreadable)?;
        if cheapest.as_ref().is_none_or(|(least, ..)| cost < *least) {
            cheapest = Some((cost, candidate, blob));
        }
    }
    let (_, chosen, blob) = cheapest.expect("the last candidate is skipped only if another has been built");
    let blob = match leaves_values_out {
        true => build(&Options { progress: share(options, builds - 1, builds), ..chosen.clone() }, true)?,
        false => Blob::new(options, blob.bytes, blob.keys)?,
    };
    Ok(Blob { chosen: Some(chosen.choice()), ..blob })
}

/// Reports that one of several builds begins, and gives the callback that reports its progress as a part of the whole.
#[inline]
fn share(options: &Options, step: usize, builds: usize) -> Option<Progress> {
    const PARTS: u64 = 1000;
    let Progress(report) = options.progress.clone()?;
    let (before, all) = (step as u64 * PARTS, builds as u64 * PARTS);
    report(before, all);
    Some(Progress(Arc::new(move |done, total| report(before + done * PARTS / total.max(1), all))))
}
