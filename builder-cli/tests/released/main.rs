//! Names the public items of each release with their signatures, so that a change which would break a program written
//! against a release does not compile. Add a module at each release, and never change what is in an earlier one.

#![expect(dead_code, clippy::type_complexity, reason = "these functions only need to compile")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// Requires that each type has the traits after it.
macro_rules! implements {
    ($($($type:ty),+ => [$($bounds:tt)+];)*) => {$({
        fn check<T: $($bounds)+>() {}
        $(check::<$type>();)+
    })*};
}

/// Requires that each expression has the type after it.
macro_rules! signatures {
    ($($item:expr => $type:ty;)*) => {
        $(let _: $type = $item;)*
    };
}

/// What every kind of table has.
macro_rules! table {
    ($table:ty, $a:lifetime) => {
        implements! { $table => [Copy + Debug + Send + Sync]; }
        signatures! {
            const { <$table>::open(&[]) } => Result<$table, Error>;
            <$table>::len => fn(&$table) -> usize;
            <$table>::is_empty => fn(&$table) -> bool;
            <$table>::as_bytes => fn(&$table) -> &$a [u8];
            <$table>::verify => fn(&$table) -> Result<(), Error>;
        }
    };
}

mod first;
mod generated;
mod second;

/// Checks that the help of each subcommand lists its flags, which are separated by spaces.
#[cfg(feature = "cli")]
fn assert_has_flags(released: &[(&str, &str)]) {
    for &(subcommand, flags) in released {
        let help = std::process::Command::new(env!("CARGO_BIN_EXE_morphis")).args([subcommand, "--help"]).output();
        let help = String::from_utf8(help.unwrap().stdout).unwrap();
        let listed: Vec<&str> = help.split_whitespace().filter_map(|word| word.strip_prefix("--")).collect();
        for flag in flags.split(' ') {
            assert!(listed.contains(&flag), "`{subcommand}` has lost `--{flag}`");
        }
    }
}
