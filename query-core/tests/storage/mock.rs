//! A device that checks every read, counts them, and can fail one.

use std::future::poll_fn;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use morphishash::storage::{AsyncDevice, Device};

/// The error of the read that fails, with its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Broken(pub(crate) usize);

/// A blob at an offset of a device that is otherwise erased.
pub(crate) struct Mock<'a, const READ_SIZE: usize> {
    blob: &'a [u8],
    pub(crate) offset: u64,
    pub(crate) reads: usize,
    pub(crate) fail_at: Option<usize>,
}

impl<'a, const READ_SIZE: usize> Mock<'a, READ_SIZE> {
    pub(crate) fn new(blob: &'a [u8], offset: u64) -> Self {
        Self { blob, offset, reads: 0, fail_at: None }
    }
}

impl<const READ_SIZE: usize> Device for Mock<'_, READ_SIZE> {
    type Error = Broken;
    const READ_SIZE: usize = READ_SIZE;

    fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), Broken> {
        let (unit, end) = (READ_SIZE as u64, offset + bytes.len() as u64);
        assert!(offset.is_multiple_of(unit) && end.is_multiple_of(unit) && offset < end, "{offset}..{end}");
        assert!(bytes.as_ptr().addr().is_multiple_of(32));
        assert!(
            offset + unit > self.offset && end < Device::capacity(self) + unit,
            "{offset}..{end} is outside the blob"
        );
        self.reads += 1;
        if self.fail_at == Some(self.reads) {
            // A driver may have written anything before it fails.
            bytes.fill(0x55);
            return Err(Broken(self.reads));
        }
        for (at, byte) in (offset..).zip(bytes) {
            *byte = at.checked_sub(self.offset).and_then(|at| self.blob.get(at as usize)).copied().unwrap_or(0xff);
        }
        Ok(())
    }

    fn capacity(&self) -> u64 {
        self.offset + self.blob.len() as u64
    }
}

/// Each read waits once before it is done.
impl<const READ_SIZE: usize> AsyncDevice for Mock<'_, READ_SIZE> {
    type Error = Broken;
    const READ_SIZE: usize = READ_SIZE;

    async fn read(&mut self, offset: u64, bytes: &mut [u8]) -> Result<(), Broken> {
        let mut has_waited = false;
        poll_fn(|_| if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }).await;
        Device::read(self, offset, bytes)
    }

    fn capacity(&self) -> u64 {
        Device::capacity(self)
    }
}

/// Polls a future until it is done. It must be `Send`, as on an executor with several threads.
pub(crate) fn wait<T>(future: impl Future<Output = T> + Send) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}
