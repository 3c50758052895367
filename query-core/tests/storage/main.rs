//! Tables on a mock device, blocking and async.

mod answers;
mod compressed;
mod faults;
mod mock;
#[cfg(all(feature = "embedded-storage", feature = "embedded-storage-async"))]
mod nor_flash;
mod reads;

use morphishash_builder::{Builder, Effort, Layout};

/// A builder for each layout, with and without the options that change what a lookup reads.
fn builders() -> impl Iterator<Item = Builder> {
    let fast = Builder::new().layout(Layout::Fast);
    let layouts =
        [Builder::new(), Builder::new().layout(Layout::Rs).effort(Effort::Fast), fast.clone(), fast.wide_hash(true)];
    layouts.into_iter().flat_map(|builder| {
        [
            builder.clone(),
            builder.clone().block_size(64),
            builder.clone().keep_order(true),
            builder.block_size(512).keep_order(true),
        ]
    })
}

/// The id of a door card.
fn card(serial: u32) -> [u8; 7] {
    let [_, id @ ..] = u64::from(serial).wrapping_mul(0x9e37_79b9_7f4a_7c15).to_be_bytes();
    id
}

/// A name of 1 to 27 bytes.
fn name(serial: u32) -> String {
    format!("{serial}{}", &"-abcdefghijklmnopqrstu"[..serial as usize % 23])
}
