//! Parses the input of a macro into attributes and entries.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, BinOp, Error, Expr, LitInt, Meta, Result, Token};

/// Which macro was called.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Map,
    Set,
}

/// The input of a macro.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) ignore_case: bool,
    pub(crate) keep_order: bool,
    /// The positions of the conditional entries that are enabled, in ascending order, once the compiler has reported
    /// them.
    pub(crate) enabled: Option<Vec<usize>>,
    pub(crate) entries: Vec<Entry>,
}

/// One or more keys, and in a map their value.
pub(crate) struct Entry {
    /// The entry's `cfg` attributes.
    pub(crate) conditions: Vec<Attribute>,
    pub(crate) keys: Vec<Expr>,
    pub(crate) value: Option<Expr>,
}

impl Table {
    pub(crate) fn parse(kind: Kind, input: TokenStream) -> Result<Self> {
        let parser = |input: ParseStream<'_>| {
            let mut table = Self::default();
            for attribute in Attribute::parse_inner(input)? {
                table.apply(&attribute)?;
            }
            while !input.is_empty() {
                table.entries.push(Entry::parse(kind, input)?);
                if !input.is_empty() {
                    input.parse::<Token![,]>()?;
                }
            }
            Ok(table)
        };
        parser.parse2(input)
    }

    fn apply(&mut self, attribute: &Attribute) -> Result<()> {
        match &attribute.meta {
            Meta::Path(name) if name.is_ident("ignore_case") => self.ignore_case = true,
            Meta::Path(name) if name.is_ident("keep_order") => self.keep_order = true,
            Meta::List(list) if list.path.is_ident("__enabled") => {
                let positions = list.parse_args_with(Punctuated::<LitInt, Token![,]>::parse_terminated)?;
                self.enabled = Some(positions.iter().map(LitInt::base10_parse).collect::<Result<_>>()?);
            }
            _ => {
                return Err(Error::new_spanned(attribute, "a table takes only `#![ignore_case]` and `#![keep_order]`"));
            }
        }
        Ok(())
    }

    /// Whether the entry at this position is part of the table.
    pub(crate) fn is_enabled(&self, position: usize) -> bool {
        self.entries[position].conditions.is_empty()
            || self.enabled.as_ref().is_some_and(|enabled| enabled.binary_search(&position).is_ok())
    }
}

impl Entry {
    fn parse(kind: Kind, input: ParseStream<'_>) -> Result<Self> {
        let mut conditions = Attribute::parse_outer(input)?;
        conditions.retain(|attribute| !attribute.path().is_ident("doc"));
        if let Some(other) = conditions.iter().find(|attribute| !attribute.path().is_ident("cfg")) {
            let message =
                "an entry takes only `#[cfg(...)]`: for the whole table, write `#![ignore_case]` or `#![keep_order]`";
            return Err(Error::new_spanned(other, message));
        }
        let keys = alternatives(input.parse()?);
        let value = match kind {
            Kind::Map => Some(input.parse::<Token![=>]>().and_then(|_| input.parse())?),
            Kind::Set if input.peek(Token![=>]) => return Err(input.error("a set has no values: use `map!`")),
            Kind::Set => None,
        };
        Ok(Self { conditions, keys, value })
    }
}

/// The keys of `a | b | c`, in order.
fn alternatives(keys: Expr) -> Vec<Expr> {
    let (mut pending, mut found) = (vec![keys], Vec::new());
    while let Some(keys) = pending.pop() {
        match keys {
            Expr::Binary(both) if matches!(both.op, BinOp::BitOr(_)) => pending.extend([*both.right, *both.left]),
            // A fragment that another macro passed on.
            Expr::Group(group) => pending.push(*group.expr),
            key => found.push(key),
        }
    }
    found
}
