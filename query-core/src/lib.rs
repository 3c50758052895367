//! Static lookup tables, read in place.
#![no_std]
