//! The examples with which the help starts. A test runs them all, in this order.

/// Puts the examples between a command's description and its usage.
pub(super) const TEMPLATE: &str = "{about}\n\n{before-help}{usage-heading} {usage}\n\n{all-args}{after-help}";

pub(super) const MORPHIS: &str = "\
Examples:
  # Build a table from the rows of a CSV file, and look up a key
  morphis build ports.csv --key-type u16 -o ports.mph
  morphis get ports.mph 443
  # Show its Rust type, and its size with other flags
  morphis inspect ports.mph";

pub(super) const BUILD: &str = "\
Examples:
  # A set of the lines of a file, in the least flash
  morphis build words.txt --optimize size -o words.mph
  # A map from the first column to the others, and its Rust declaration
  morphis build ports.csv --key-type u16 -o ports.mph --emit-rust ports.rs
  # The fastest lookups, as C that needs no library
  morphis build ports.csv --optimize speed --emit-c ports --standalone
  # Longest-prefix match, for lines such as `10.0.0.0/8 lan`
  morphis build routes.txt --key-type cidr -o routes.mph";

pub(super) const GET: &str = "\
Examples:
  morphis get ports.mph 22 443
  # Read the keys from standard input
  morphis get words.mph < words.txt
  # Also print the route that matched
  morphis get routes.mph --prefix 10.1.2.3";

pub(super) const DUMP: &str = "\
Examples:
  morphis dump ports.mph
  morphis dump ports.mph --format json > ports.json";

pub(super) const INSPECT: &str = "\
Examples:
  morphis inspect ports.mph
  morphis inspect ports.mph --json";

pub(super) const VERIFY: &str = "\
Examples:
  # Check that the table is not damaged
  morphis verify ports.mph
  # Also check that it holds exactly the rows of this file
  morphis verify ports.mph ports.csv";

pub(super) const GPERF: &str = "\
Examples:
  morphis gperf keywords.gperf > keywords.c
  morphis gperf -N find_keyword --output-file=keywords.c keywords.gperf";

pub(super) const COMPLETIONS: &str = "\
Examples:
  # Write a script to source from ~/.bashrc
  morphis completions bash > morphis.bash";
