//! Chooses how paged starts are split, and writes them.

use morphishash::raw::starts::{PagesHeader, Word};
use morphishash::raw::{Subject, feature};
use zerocopy::IntoBytes;

use super::Sections;
use super::bits::width_of;

/// What one more step of the search in a page is worth, in bits for each start. With 0 or 2, Unicode's General Category
/// table has the same size.
const STEP_BITS: u64 = 1;
/// The same for a start that begins a run, and so stands for many keys. With 1, the GBK table is 0.7% smaller, and with
/// 8 it has the same size.
const RUN_STEP_BITS: u64 = 4;
/// The two section headers of the strays, and about the Cortex-M0 code that searches them. Without strays, Unicode's
/// General Category table is 82% larger.
const STRAYS_BYTES: u64 = 36 + 100;
/// The same for the ranks of runs. Without runs, the GBK table is 60% larger.
const RUNS_BYTES: u64 = 15 + 30;
/// Starts that lack the others' trailing zeros become strays only if at most one in this many does. It also limits the
/// strays at each end. With 4, musl's `iswalpha` table is 1% larger, and with 64 it has the same size.
const STRAY_SHARE: usize = 8;
/// The gaps at each end of the starts at which strays may be cut off. With 3, Unicode's General Category table is 6%
/// larger, and with 12 it has the same size.
const CUTS: usize = 6;
/// The starts whose pages are measured to estimate the steps of a search. Measuring them all gives Unicode's General
/// Category table the same size.
const SAMPLE: usize = 128;
/// The sizes of page, in bits, at which runs are cut. A size matters mostly through the bytes of its low parts. Trying
/// every size up to 16 gives the GBK table the same size.
const RUN_SHIFTS: [u32; 6] = [6, 8, 12, 16, 24, u32::MAX];

/// How one directory and its low parts are laid out.
#[derive(Clone, Copy)]
struct Paging {
    base: u128,
    zeros: u32,
    /// A start's page is its distance from the base, shifted right by this.
    shift: u32,
    /// The size, and the steps of all searches, in bits.
    cost: u64,
}

/// Starts, divided between the main pages and the strays.
struct Plan<W> {
    main: (Vec<W>, Paging),
    strays: Option<(Vec<W>, Paging)>,
}

impl<W> Plan<W> {
    fn cost(&self) -> u64 {
        self.main.1.cost + self.strays.as_ref().map_or(0, |(_, paging)| paging.cost + 8 * STRAYS_BYTES)
    }
}

impl Sections {
    /// Adds distinct numbers, which must be in ascending order, as the reader's `PagedStarts`.
    pub(crate) fn paged_starts<W: Word>(&mut self, starts: &[W]) {
        self.plan(&plan(starts, None));
    }

    /// Adds distinct keys in ascending order, as the reader's `PagedKeys`: each key as a start, or each run if that costs
    /// less.
    pub(crate) fn paged_keys<W: Word>(&mut self, keys: &[W]) {
        let number = |rank: usize| -> u128 { keys[rank].into() };
        let as_runs = RUN_SHIFTS.into_iter().filter_map(|shift| {
            let shift = shift.min(8 * W::BYTES as u32 - 1);
            let begins_run = |&rank: &usize| {
                rank == 0 || number(rank) != number(rank - 1) + 1 || number(rank).trailing_zeros() >= shift
            };
            let ranks: Vec<usize> = (0..keys.len()).filter(begins_run).collect();
            let starts: Vec<W> =
                (2 * ranks.len() < keys.len()).then(|| ranks.iter().map(|&rank| keys[rank]).collect())?;
            let plan = plan(&starts, Some(shift));
            Some((plan.cost() + ranks.len() as u64 * entry_bits(keys.len()) + 8 * RUNS_BYTES, plan, ranks))
        });
        let plain = plan(keys, None);
        match as_runs.min_by_key(|(cost, ..)| *cost) {
            Some((cost, plan, ranks)) if cost < plain.cost() => {
                self.plan(&plan);
                self.flat_ramp(
                    Subject::RUNS,
                    &ranks.iter().chain([&keys.len()]).map(|&rank| rank as u32).collect::<Vec<_>>(),
                );
            }
            _ => self.plan(&plain),
        }
    }

    fn plan<W: Word>(&mut self, plan: &Plan<W>) {
        if let Some(strays) = &plan.strays {
            self.pages(Subject::STRAYS, strays);
        }
        self.pages(Subject::PAGES, &plan.main);
        self.features |= feature::PAGED_STARTS;
    }

    fn pages<W: Word>(&mut self, subject: Subject, (starts, Paging { base, zeros, shift, .. }): &(Vec<W>, Paging)) {
        let distances = || starts.iter().map(|&start| start.into() - base);
        let mut directory = Vec::new();
        for (position, distance) in distances().enumerate() {
            directory.resize((distance >> shift) as usize + 1, position as u32);
        }
        let (count, pages) = (starts.len() as u32, directory.len() as u32);
        directory.push(count);
        self.flat_ramp(subject, &directory);

        let low_bits = shift - zeros;
        let header =
            PagesHeader { count: count.into(), pages: pages.into(), zeros: *zeros as u8, low_bits: low_bits as u8 };
        let mut payload = [header.as_bytes(), &base.to_le_bytes()[..W::BYTES]].concat();
        for distance in distances() {
            payload.extend_from_slice(&(distance >> zeros & ((1 << low_bits) - 1)).to_le_bytes()[..header.low_bytes()]);
        }
        // The reader takes in a whole word at each low part. The checksum supplies four bytes of that.
        payload.resize(payload.len() + W::BYTES - size_of::<u32>(), 0);
        self.bytes(subject, W::BYTES as u8, &payload);
    }
}

/// The bits of a directory's entries, for this many starts.
#[inline]
fn entry_bits(starts: usize) -> u64 {
    width_of(starts as u64).next_multiple_of(8).into()
}

/// The cheapest plan that a greedy search finds. If the starts begin runs that were cut at multiples of `1 << run_shift`,
/// every page must begin at such a multiple.
fn plan<W: Word>(starts: &[W], run_shift: Option<u32>) -> Plan<W> {
    // The main pages take the starts of a window that have enough trailing zeros.
    let attempt = |window: &std::ops::Range<usize>, zeros: u32| {
        let (mut main, mut strays) = (Vec::new(), Vec::new());
        for (position, &start) in starts.iter().enumerate() {
            let is_main = window.contains(&position) && start.into().trailing_zeros() >= zeros;
            if is_main { &mut main } else { &mut strays }.push(start);
        }
        let paged = |starts: Vec<W>, is_main| {
            let paging = paging(&starts, run_shift, is_main);
            (starts, paging)
        };
        Plan { main: paged(main, true), strays: (!strays.is_empty()).then(|| paged(strays, false)) }
    };
    let (mut window, mut zeros) = (0..starts.len(), 0);
    let mut best = attempt(&window, zeros);
    let mut improves = |window: &std::ops::Range<usize>, zeros| {
        let plan = attempt(window, zeros);
        (plan.cost() < best.cost()).then(|| best = plan).is_some()
    };
    for candidate in if run_shift.is_none() { common_zeros(starts) } else { Vec::new() } {
        zeros = if improves(&window, candidate) { candidate } else { zeros };
    }
    let reach = (starts.len() / STRAY_SHARE + CUTS).min(starts.len() / 2);
    for end in widest_gaps(starts, starts.len() - reach..starts.len()) {
        window.end = if improves(&(window.start..end), zeros) { end } else { window.end };
    }
    for start in widest_gaps(starts, 1..reach + 1) {
        window.start = if improves(&(start..window.end), zeros) { start } else { window.start };
    }
    best
}

/// The numbers of trailing zeros that nearly all of the starts have, but not all. Only whole bytes save much.
fn common_zeros<W: Word>(starts: &[W]) -> Vec<u32> {
    let lacking = |zeros: u32| starts.iter().filter(|&&start| start.into().trailing_zeros() < zeros).count();
    let counts = (8..8 * W::BYTES as u32).step_by(8).map(|zeros| (zeros, lacking(zeros)));
    counts
        .take_while(|&(_, lacking)| lacking <= starts.len() / STRAY_SHARE)
        .filter(|&(_, lacking)| lacking > 0)
        .map(|(zeros, _)| zeros)
        .collect()
}

/// Those of some positions whose starts are farthest above the ones before them, if that is a large part of the whole span.
fn widest_gaps<W: Word>(starts: &[W], positions: std::ops::Range<usize>) -> Vec<usize> {
    let gap = |position: usize| starts[position].into() - starts[position - 1].into();
    let span = starts.first().zip(starts.last()).map_or(0, |(&first, &last)| last.into() - first.into());
    let mut positions: Vec<usize> = positions.filter(|&position| gap(position) > span >> 8).collect();
    positions.sort_by_key(|&position| std::cmp::Reverse(gap(position)));
    positions.truncate(CUTS);
    positions
}

/// The cheapest size of page for these starts.
fn paging<W: Word>(starts: &[W], run_shift: Option<u32>, is_main: bool) -> Paging {
    let (Some(&first), Some(&last)) = (starts.first(), starts.last()) else {
        return Paging { base: 0, zeros: 0, shift: 0, cost: 0 };
    };
    let (first, last, top): (u128, u128, _) = (first.into(), last.into(), 8 * W::BYTES as u32 - 1);
    let all_bits = starts.iter().fold(0, |all, &start| all | start.into());
    let zeros = if run_shift.is_some() { 0 } else { all_bits.trailing_zeros().min(top) };
    // A larger directory would have mostly empty pages, and a smaller one saves nothing but may narrow the low parts.
    let narrowest = (u128::BITS - ((last - first) / (2 * starts.len() as u128 + 256)).leading_zeros()).max(zeros);
    let narrowest = narrowest.max(run_shift.unwrap_or(0)).min(top);
    let widest = (u128::BITS - (last - first).leading_zeros() + 1).clamp(narrowest, top);
    let candidates = (narrowest..=widest).map(|shift| {
        // A lookup skips the strays at once if its key is below their base, and a base of 0 needs no subtraction.
        let alignment = if is_main { shift } else { run_shift.unwrap_or(0) };
        let base = if is_main && first >> shift < 4 { 0 } else { first >> alignment << alignment };
        let page_of = |start: W| (start.into() - base) >> shift;
        let sample = starts.iter().step_by(starts.len().div_ceil(SAMPLE));
        let steps = sample.clone().map(|&start| {
            let page = page_of(start);
            let [from, to] = [0, 1].map(|next| starts.partition_point(|&other| page_of(other) < page + next));
            u64::from(width_of((to - from) as u64))
        });
        let count = starts.len() as u64;
        let directory = (((last - base) >> shift) as u64 + 2) * entry_bits(starts.len());
        let low_bytes = u64::from((shift - zeros).div_ceil(8));
        let (lows, step_bits) =
            (8 * count * low_bytes, low_bytes.min(2) * if run_shift.is_some() { RUN_STEP_BITS } else { STEP_BITS });
        Paging {
            base,
            zeros,
            shift,
            cost: directory + lows + step_bits * count * steps.sum::<u64>() / sample.len() as u64,
        }
    });
    candidates.min_by_key(|paging| paging.cost).expect("the range of shifts is not empty")
}
