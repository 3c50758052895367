//! Builds a table's keys, and writes the expression for the table.

use morphishash_construct::constant::{self, ConstKeys};
use morphishash_construct::table::Rows;
use morphishash_construct::{Error as Cause, Options};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Expr, LitByteStr, Result};

use crate::conditions;
use crate::key_type::KeyType;
use crate::literal::{Literal, ignoring_case};
use crate::syntax::{Kind, Table};

/// One key of an enabled entry.
struct Row<'t> {
    key: &'t Expr,
    value: Option<&'t Expr>,
}

pub(crate) fn table(kind: Kind, input: TokenStream) -> Result<TokenStream> {
    let table = Table::parse(kind, input.clone())?;
    if table.enabled.is_none() && table.entries.iter().any(|entry| !entry.conditions.is_empty()) {
        return Ok(conditions::ask(kind, &table, input));
    }
    let (mut rows, mut disabled) = (Vec::new(), Vec::new());
    for (position, entry) in table.entries.iter().enumerate() {
        let list = if table.is_enabled(position) { &mut rows } else { &mut disabled };
        list.extend(entry.keys.iter().map(|key| Row { key, value: entry.value.as_ref() }));
    }
    if rows.is_empty() {
        return Ok(if kind == Kind::Map {
            quote!(morphishash::ConstMap::new())
        } else {
            quote!(morphishash::ConstSet::new())
        });
    }

    let ignore_case = unwrap_keys(&mut rows)? || table.ignore_case;
    let options = Options { ignore_case, keep_order: table.keep_order, ..Options::default() };
    let (key_type, keys) = build(&options, &rows, &disabled)?;
    let key_type = if ignore_case { format!("morphishash::IgnoreCase<{key_type}>") } else { key_type.to_string() };
    let (key_type, blob) = (key_type.parse::<TokenStream>()?, LitByteStr::new(&keys.blob, Span::call_site()));
    let set = quote!(const { morphishash::ConstSet::<#key_type>::from_blob(#blob) });
    let values = keys.rows.iter().map(|&row| rows[row].value);
    Ok(if kind == Kind::Map { quote!(morphishash::ConstMap { keys: #set, values: &[#(#values),*] }) } else { set })
}

/// Removes phf's case-insensitive wrappers, and returns whether there were any. Either all keys or none must have one.
fn unwrap_keys(rows: &mut [Row<'_>]) -> Result<bool> {
    let wrapped = ignoring_case(rows[0].key)?.is_some();
    for row in rows {
        let inside = ignoring_case(row.key)?;
        if inside.is_some() != wrapped {
            return Err(Error::new_spanned(row.key, "either all keys ignore case or none does: write them all alike"));
        }
        row.key = inside.unwrap_or(row.key);
    }
    Ok(wrapped)
}

fn build(options: &Options, rows: &[Row<'_>], disabled: &[Row<'_>]) -> Result<(KeyType, ConstKeys)> {
    let literals: Vec<Literal> = rows.iter().map(|row| Literal::parse(row.key)).collect::<Result<_>>()?;
    let mut key_type = literals[0].key_type();
    for (literal, row) in literals.iter().zip(rows) {
        let own = literal.key_type();
        let mismatch =
            || Error::new_spanned(row.key, format!("this key is `{own}`, but the earlier ones are `{key_type}`"));
        key_type = key_type.merge(&own).ok_or_else(mismatch)?;
    }
    // The only key that has a suffix may be in a disabled entry.
    for literal in disabled.iter().filter_map(|row| Literal::parse(row.key).ok()) {
        key_type = key_type.merge(&literal.key_type()).unwrap_or(key_type);
    }

    let keys: Vec<_> = literals.into_iter().map(|literal| literal.into_part(&key_type)).collect::<Result<_>>()?;
    let (tag, key_size) = key_type.stored();
    let keys = Rows { key_type: tag, key_size, keys: &keys, values: None, schema: &[] };
    let built = constant::build(options, &keys, |_, _| false).map_err(|cause| located(options, rows, cause))?;
    Ok((key_type, built))
}

/// Turns an error of the build into one that points at the keys at fault.
fn located(options: &Options, rows: &[Row<'_>], cause: Cause) -> Error {
    match cause {
        Cause::DuplicateKey { key, rows: [first, second] } => {
            let case = if options.ignore_case { " when case is ignored" } else { "" };
            let mut error =
                Error::new_spanned(rows[second].key, format!("the key {key} occurs twice{case}: remove one"));
            error.combine(Error::new_spanned(rows[first].key, format!("the key {key} first occurs here")));
            error
        }
        Cause::Unsupported { .. } => Error::new(Span::call_site(), format!("{cause}: remove `#![ignore_case]`")),
        _ => Error::new(Span::call_site(), cause),
    }
}

#[cfg(test)]
mod tests {
    use super::{Kind, table};

    fn errors(kind: Kind, source: &str) -> Vec<String> {
        table(kind, source.parse().unwrap()).expect_err(source).into_iter().map(|error| error.to_string()).collect()
    }

    #[test]
    fn each_mistake_is_named() {
        let cases = [
            ("404", "as in `404_u32`"),
            ("(1_u8, 2)", "as in `2_u32`"),
            ("1_u8, 256", "256 does not fit in `u8`"),
            ("-1_u8", "-1 does not fit in `u8`"),
            ("-129_i8", "-129 does not fit in `i8`"),
            ("1_u8, 2_u16", "this key is `u16`, but the earlier ones are `u8`"),
            ("\"a\", b\"b\"", "this key is `&[u8]`, but the earlier ones are `&str`"),
            ("[1, 2], [3]", "this key is `[u8; 1]`"),
            ("(1, 'a'), (1, 'a', true)", "the earlier ones are `({integer}, char)`"),
            ("1_usize", "cannot be a `usize`"),
            ("1.5", "a float cannot be a key"),
            ("\"a\"x", "only an integer can have a suffix"),
            ("[1, 300]", "holds only bytes"),
            ("(1_u8,)", "2 to 8 fields"),
            ("NAME", "cannot evaluate this key"),
            ("1_u8 + 1", "cannot evaluate this key"),
            ("env!(\"HOME\")", "cannot evaluate this key"),
            ("concat!(\"a\", 1)", "only strings"),
            ("UniCase::unicode(\"ß\")", "only ASCII"),
            ("UniCase::ascii(\"a\"), \"b\"", "all alike"),
            ("#![ignore_case] 'a'", "remove `#![ignore_case]`"),
            ("#![sorted] 'a'", "takes only `#![ignore_case]`"),
            ("#[keep_order] 'a'", "for the whole table"),
            ("'a' => 1", "use `map!`"),
        ];
        for (source, expected) in cases {
            let found = errors(Kind::Set, source);
            assert!(found[0].contains(expected), "{source}: {found:?}");
        }
        assert_eq!(errors(Kind::Map, "'a', 'b'"), ["expected `=>`"]);
    }

    #[test]
    fn a_duplicate_is_reported_at_both_keys() {
        let found = errors(Kind::Map, "-5_i16 => 1, 7 | -0x5 => 1");
        assert_eq!(found, ["the key -5 occurs twice: remove one", "the key -5 first occurs here"]);
        let found = errors(Kind::Set, "#![ignore_case] \"get\", \"GET\"");
        assert_eq!(found[0], "the key \"GET\" occurs twice when case is ignored: remove one");
    }
}
