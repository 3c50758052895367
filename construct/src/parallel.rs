//! Shares independent jobs among threads. Results keep the jobs' order, so they never depend on the number of threads.

use std::ops::Range;
use std::sync::Mutex;
use std::thread;

/// The number of rows in one job if each row takes little work. It is enough to hide the cost of taking a job.
pub(crate) const BATCH: usize = 1 << 14;

/// Splits `0..length` into ranges of `size`.
#[inline]
pub(crate) fn ranges(length: usize, size: usize) -> impl ExactSizeIterator<Item = Range<usize>> + Send {
    (0..length).step_by(size).map(move |start| start..length.min(start + size))
}

/// Calls `work` on each job, on at most `threads` threads, including the caller's.
pub(crate) fn map<J, R: Send>(
    threads: usize,
    jobs: impl ExactSizeIterator<Item = J> + Send,
    work: impl Fn(J) -> R + Sync,
) -> Vec<R> {
    let threads = threads.min(jobs.len());
    let jobs = Mutex::new(jobs.enumerate());
    let next = || jobs.lock().ok()?.next();
    let drain = || std::iter::from_fn(next).map(|(place, job)| (place, work(job))).collect::<Vec<_>>();
    let mut results = thread::scope(|scope| {
        // If a thread cannot be started, the others do its jobs.
        let others: Vec<_> =
            (1..threads).map_while(|_| thread::Builder::new().spawn_scoped(scope, drain).ok()).collect();
        let mut results = drain();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|&(place, _)| place);
    results.into_iter().map(|(_, result)| result).collect()
}
