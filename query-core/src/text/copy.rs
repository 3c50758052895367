//! Copies a text to the caller's memory.

use core::fmt;

use super::Text;

/// Why a [`Text`] was not copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CopyError {
    /// The buffer is too small. Nothing was written to it.
    TooSmall {
        /// The length of the text in bytes.
        needed: usize,
    },
    /// The text is not UTF-8, which means that the blob is damaged.
    NotUtf8,
}

impl fmt::Display for CopyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooSmall { needed } => write!(f, "the buffer is too small: the text needs {needed} bytes"),
            Self::NotUtf8 => f.write_str("the text is not UTF-8: verify the table"),
        }
    }
}

impl core::error::Error for CopyError {}

impl Text<'_, [u8]> {
    /// Copies it to the start of `buffer`, and returns the copy.
    ///
    /// # Errors
    ///
    /// If the buffer is too small.
    #[inline]
    pub fn copy_to<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b [u8], CopyError> {
        let copy = buffer.get_mut(..self.len()).ok_or(CopyError::TooSmall { needed: self.len() })?;
        let mut places = copy.iter_mut();
        for piece in self.pieces() {
            piece.iter().zip(&mut places).for_each(|(byte, place)| *place = *byte);
        }
        Ok(copy)
    }
}

impl Text<'_> {
    /// Copies it to the start of `buffer`, and returns the copy.
    ///
    /// # Errors
    ///
    /// If the buffer is too small, or the blob is damaged.
    #[inline]
    pub fn copy_to<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b str, CopyError> {
        str::from_utf8(self.as_binary().copy_to(buffer)?).map_err(|_| CopyError::NotUtf8)
    }
}

#[cfg(feature = "heapless")]
impl<const N: usize> TryFrom<Text<'_, [u8]>> for heapless::Vec<u8, N> {
    type Error = CopyError;

    fn try_from(text: Text<'_, [u8]>) -> Result<Self, CopyError> {
        let mut copy = Self::new();
        text.bytes().try_for_each(|byte| copy.push(byte)).map_err(|_| CopyError::TooSmall { needed: text.len() })?;
        Ok(copy)
    }
}

#[cfg(feature = "heapless")]
impl<const N: usize> TryFrom<Text<'_>> for heapless::String<N> {
    type Error = CopyError;

    fn try_from(text: Text<'_>) -> Result<Self, CopyError> {
        Self::from_utf8(text.as_binary().try_into()?).map_err(|_| CopyError::NotUtf8)
    }
}
