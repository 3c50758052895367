//! Remedies for a row that cannot be read as the settings say, but could be in another way.

use morphishash::Prefix;

use super::options::{Format, Input, KeyKind};
use super::row::TextRow;
use super::selection::separates_keys;
use super::span::RangeType;
use crate::message::Message;
use crate::schema::{ColumnType, is_range, quoted};

/// What to add to an error in a row of a block list that has the form `name:first-last`.
pub(super) fn for_row(input: &Input, row: &TextRow) -> Option<Message> {
    let last = String::from_utf8_lossy(row.fields().next_back()?);
    let ends_in_range = last.rsplit(':').next().is_some_and(|end| is_range(end) && end.matches('.').count() == 6);
    let advice = r"; for lines of `name:first-last`, put the range first with `sed -E 's/^(.*):([^:]*)$/\2 \1/'`";
    (ends_in_range && (last.contains(':') || input.delimiter == Some(':'))).then(|| advice.into())
}

/// A better message than its type's own for a key that is a range or a prefix, in a table that has none.
pub(super) fn for_other_kind(input: &Input, key: &str, of: ColumnType) -> Option<Message> {
    let is_prefix = key.contains('/') && key.parse::<Prefix>().is_ok();
    let is_span = |of: RangeType| of.span(key, input.notation()).is_ok_and(|span| span.first < span.last);
    let (what, remedy) = match RangeType::of(&[of]).ok()? {
        _ if input.key_kind == KeyKind::Range || input.has_spans() && is_prefix => return None,
        of if of.is_address() && is_prefix => ("prefix", "use `--key-type cidr` to match every address in it"),
        of if is_range(key) || is_span(of) => ("range", "use `--ranges` to match every key in it"),
        _ => return None,
    };
    let single = if input.has_spans() { "a prefix".into() } else { format!("one {of}") };
    Some(Message::with_remedy(format!("{} is a {what}, not {single}", quoted(key.as_bytes())), remedy))
}

/// What to add to the error about a key that is not of its type. `heading` is the name of its column.
pub(super) fn for_key(input: &Input, format: Format, key: &str, of: ColumnType, heading: &str) -> Option<&'static str> {
    let parses = |word: &[u8]| match RangeType::of(&[of]) {
        Ok(of) if input.has_spans() => of.span(&String::from_utf8_lossy(word), input.notation()).is_ok(),
        _ => of.parse(word, input.notation(), &mut Vec::new()).is_ok(),
    };
    let words: Vec<_> = key.as_bytes().split(separates_keys).filter(|word| !word.is_empty()).collect();
    let is_number = |text: &str| text.parse::<u128>().is_ok();
    let is_padded = |octet: &str| octet.len() > 1 && octet.starts_with('0') && is_number(octet);
    let is_implied = format.is_json() && input.keys.is_empty() && input.rows.is_empty();
    Some(match key {
        _ if is_implied && heading.contains(['/', ':']) => {
            "; if each object holds one row under its key, join the objects with `jq add`"
        }
        _ if is_implied => {
            "; if members hold the rows, name each with `--rows`, and if another field is the key, use `--key`"
        }
        _ if words.len() > 1 && !input.split_keys && words.iter().all(|word| parses(word)) => {
            "; if it is a list of keys, use `--split-keys`"
        }
        _ if format == Format::Lines && input.has_spans() && key.contains([',', ';', '|', '"']) => {
            "; if the file is CSV, use `--format csv`"
        }
        _ if !of.is_address() => return None,
        "nexthop" => "; `ip -oneline route` prints each route on one line",
        _ if key.split_once('/').is_some_and(|(octet, _)| is_number(octet)) => {
            r"; to complete a first octet, use `sed -E 's,^0*([0-9]+)/,\1.0.0.0/,'`"
        }
        _ if key.contains('.') && key.split(['.', ' ', '-', '/']).any(is_padded) => {
            r"; if the octets are decimal, remove their zeros with `sed -E 's/(^|[ .-])0+([0-9]+[.])/\1\2/g; s/[.]0+([0-9])/.\1/g'`"
        }
        _ if is_number(key) => {
            "; if the first two columns are addresses written as integers, use `--ranges`, `--key-type ipv4` and `--key 1,2`"
        }
        _ if !key.contains(['.', ':']) && !format.is_json() => {
            "; choose another column with `--key`, or skip a title with `--skip-lines`"
        }
        _ => return None,
    })
}
