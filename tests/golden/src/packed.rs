//! How packed text is written in an answers file: like the string that it stands for.

use core::fmt::{Error, Result, Write};

use morphishash::{Shape, Text};
use serde::{Deserialize, Serialize};

use crate::Literal;

impl Literal for Text<'_, [u8]> {
    fn write(&self, out: &mut dyn Write) -> Result {
        self.copy_to(&mut [0; 128]).or(Err(Error))?.write(out)
    }
}

/// A row of a compressed table.
#[derive(Clone, Copy, Debug, Deserialize, Serialize, Shape)]
pub struct Signal<'a> {
    /// A field before the text.
    pub pin: u16,
    /// It starts and ends in the middle of a token.
    #[serde(borrow)]
    pub name: Text<'a>,
    /// A field after the text.
    pub inverted: bool,
}

impl Literal for Signal<'_> {
    fn write(&self, out: &mut dyn Write) -> Result {
        Literal::write(postcard::to_slice(self, &mut [0; 64]).or(Err(Error))?, out)
    }
}
