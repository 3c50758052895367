//! Delays signals while files are being replaced, so that an interrupt leaves no temporary file behind.

use std::ffi::c_int;
use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::signal;

/// The signals that ask a program to end.
#[cfg(unix)]
const INTERRUPTS: [c_int; 4] = [signal::SIGINT, signal::SIGTERM, signal::SIGHUP, signal::SIGQUIT];
#[cfg(not(unix))]
const INTERRUPTS: [c_int; 2] = [signal::SIGINT, signal::SIGTERM];

/// The signals that this process ignores, as under `nohup`, with bit 0 for signal 1. Only Linux reports them.
fn ignored() -> Option<u128> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}

/// The last interrupt that has arrived since [`Interrupts::delay`].
pub(super) struct Interrupts(Arc<AtomicUsize>);

impl Interrupts {
    /// From now on, records interrupts instead of ending the process. Signals that were ignored stay ignored.
    pub(super) fn delay() -> Self {
        /// The bit of SIGHUP. Where it is unknown whether `nohup` is in use, a hang-up lets the writing finish.
        const HANG_UP: u128 = 1;
        let (caught, ignored) = (Arc::new(AtomicUsize::new(0)), ignored().unwrap_or(HANG_UP));
        for signal in INTERRUPTS {
            let record = if ignored >> (signal - 1) & 1 == 0 { Arc::clone(&caught) } else { Arc::default() };
            // Even without a handler the old files stay intact, so a failure to set one is ignored.
            let _ = signal_hook::flag::register_usize(signal, record, signal as usize);
        }
        // With a handler for this signal, a write past `ulimit -f` fails as it does on a full disk.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal::SIGXFSZ, Arc::default());
        Self(caught)
    }

    pub(super) fn has_arrived(&self) -> bool {
        self.0.load(Ordering::SeqCst) != 0
    }

    /// Ends the process as the interrupt would have.
    pub(super) fn deliver(self) {
        let _ = signal_hook::low_level::emulate_default_handler(self.0.load(Ordering::SeqCst) as c_int);
    }
}
