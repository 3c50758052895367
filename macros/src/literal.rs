//! Parses the literal of a key.

use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprCall, ExprLit, ExprUnary, Ident, Lit, LitInt, Macro, Result, Token, UnOp};

use crate::key_type::{Integer, KeyType, Part};

/// The maximum number of fields in a tuple key.
const MAX_FIELDS: usize = 8;

const NOT_A_KEY: &str = "a macro cannot evaluate this key: write a string, byte string, character, boolean or integer \
                         literal, an array of bytes, or a tuple of those. For computed keys, call `Builder::const_map` \
                         in a build script";

/// A key as it is written.
pub(crate) enum Literal {
    Text(String),
    Bytes(Vec<u8>),
    Array(Vec<u8>),
    Char(char),
    Bool(bool),
    /// Its type may be given by another key.
    Integer {
        digits: LitInt,
        negative: bool,
        suffix: Option<Integer>,
    },
    Tuple(Vec<Literal>),
}

impl Literal {
    pub(crate) fn parse(key: &Expr) -> Result<Self> {
        let refuse = |message: &str| Err(Error::new_spanned(key, message));
        Ok(match unwrapped(key) {
            Expr::Lit(ExprLit { lit, .. }) => match lit {
                Lit::Int(digits) => Self::integer(digits.clone(), false)?,
                Lit::Float(_) => return refuse("a float cannot be a key: write its bits as an integer"),
                _ if !lit.suffix().is_empty() => return refuse("only an integer can have a suffix"),
                Lit::Str(text) => Self::Text(text.value()),
                Lit::ByteStr(bytes) => Self::Bytes(bytes.value()),
                Lit::Byte(byte) => Self::integer(LitInt::new(&format!("{}u8", byte.value()), byte.span()), false)?,
                Lit::Char(character) => Self::Char(character.value()),
                Lit::Bool(boolean) => Self::Bool(boolean.value),
                _ => return refuse(NOT_A_KEY),
            },
            Expr::Unary(ExprUnary { op, expr, .. }) => match (op, Self::parse(expr)?) {
                (UnOp::Neg(_), Self::Integer { digits, negative, suffix }) => {
                    Self::Integer { digits, negative: !negative, suffix }
                }
                (UnOp::Deref(_), Self::Bytes(bytes)) => Self::Array(bytes),
                _ => return refuse(NOT_A_KEY),
            },
            Expr::Reference(reference) => match Self::parse(&reference.expr)? {
                Self::Array(bytes) => Self::Bytes(bytes),
                _ => return refuse(NOT_A_KEY),
            },
            Expr::Array(array) => Self::Array(array.elems.iter().map(byte).collect::<Result<_>>()?),
            Expr::Tuple(tuple) if (2..=MAX_FIELDS).contains(&tuple.elems.len()) => {
                Self::Tuple(tuple.elems.iter().map(Self::parse).collect::<Result<_>>()?)
            }
            Expr::Tuple(_) => return refuse(&format!("a tuple key must have 2 to {MAX_FIELDS} fields")),
            Expr::Macro(call) => Self::Text(text_of(&call.mac)?),
            _ => return refuse(NOT_A_KEY),
        })
    }

    fn integer(digits: LitInt, negative: bool) -> Result<Self> {
        let suffix = Integer::named(digits.suffix());
        if suffix.is_none() && !digits.suffix().is_empty() {
            let message =
                format!("a key cannot be a `{}`: use an integer of a fixed width, such as `u32`", digits.suffix());
            return Err(Error::new(digits.span(), message));
        }
        Ok(Self::Integer { digits, negative, suffix })
    }

    pub(crate) fn key_type(&self) -> KeyType {
        match self {
            Self::Text(_) => KeyType::Text,
            Self::Bytes(_) => KeyType::Bytes,
            Self::Array(bytes) => KeyType::Array(bytes.len()),
            Self::Char(_) => KeyType::Char,
            Self::Bool(_) => KeyType::Bool,
            Self::Integer { suffix, .. } => KeyType::Integer(*suffix),
            Self::Tuple(fields) => KeyType::Tuple(fields.iter().map(Self::key_type).collect()),
        }
    }

    /// Converts the key to the table's key type, which must have been merged with its own.
    pub(crate) fn into_part(self, of: &KeyType) -> Result<Part> {
        Ok(match (self, of) {
            (Self::Text(text), _) => Part::String(text.into_bytes()),
            (Self::Bytes(bytes), _) => Part::String(bytes),
            (Self::Array(bytes), _) => Part::Array(bytes),
            (Self::Char(character), _) => Part::Char(character),
            (Self::Bool(boolean), _) => Part::Bool(boolean),
            (Self::Integer { digits, negative, .. }, KeyType::Integer(Some(integer))) => {
                // The literal has a sign of its own if another procedural macro made it.
                let magnitude = digits.base10_digits().trim_start_matches('-');
                let sign = if negative != digits.base10_digits().starts_with('-') { "-" } else { "" };
                let out_of_range = || Error::new(digits.span(), format!("{sign}{magnitude} does not fit in `{of}`"));
                integer.parse(&format!("{sign}{magnitude}")).ok_or_else(out_of_range)?
            }
            (Self::Integer { digits, .. }, _) => {
                let message = format!(
                    "a macro cannot see the declared type: give one key a suffix, as in `{digits}_u32`, to set the type \
                     of all"
                );
                return Err(Error::new(digits.span(), message));
            }
            (Self::Tuple(fields), _) => {
                let parts = fields.into_iter().zip(of.fields()).map(|(field, of)| field.into_part(of));
                Part::Tuple(parts.collect::<Result<_>>()?)
            }
        })
    }
}

/// The string inside one of phf's wrappers that ignore case, if the key is one.
pub(crate) fn ignoring_case(key: &Expr) -> Result<Option<&Expr>> {
    let Expr::Call(ExprCall { func, args, .. }) = unwrapped(key) else { return Ok(None) };
    let Expr::Path(function) = unwrapped(func) else { return Ok(None) };
    let names: Vec<String> = function.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    match names.last_chunk().map(|[wrapper, method]| (wrapper.as_str(), method.as_str())) {
        Some(("UniCase", "ascii") | ("Ascii" | "UncasedStr", "new")) if args.len() == 1 => Ok(args.first()),
        Some(("UniCase", "unicode" | "new")) => Err(Error::new_spanned(
            func,
            "a table ignores only ASCII letter case: if that is enough, write `UniCase::ascii`",
        )),
        _ => Ok(None),
    }
}

/// An expression without its parentheses, or the invisible ones around a fragment that another macro passed on.
fn unwrapped(expression: &Expr) -> &Expr {
    match expression {
        Expr::Group(group) => unwrapped(&group.expr),
        Expr::Paren(parentheses) => unwrapped(&parentheses.expr),
        _ => expression,
    }
}

fn byte(element: &Expr) -> Result<u8> {
    match Literal::parse(element)? {
        Literal::Integer { digits, negative: false, suffix: None | Some(Integer::U8) } => digits.base10_parse().ok(),
        _ => None,
    }
    .ok_or_else(|| Error::new_spanned(element, "an array key holds only bytes: for other types, use a tuple"))
}

/// The result of `stringify!` on a name, or of `concat!` on strings.
fn text_of(call: &Macro) -> Result<String> {
    use syn::ext::IdentExt;
    let piece = |piece: &Expr| match Literal::parse(piece)? {
        Literal::Text(text) => Ok(text),
        _ => Err(Error::new_spanned(piece, "in a key, `concat!` takes only strings")),
    };
    match call.path.segments.last() {
        Some(name) if name.ident == "stringify" => Ok(call.parse_body_with(Ident::parse_any)?.to_string()),
        Some(name) if name.ident == "concat" => {
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?.iter().map(piece).collect()
        }
        _ => Err(Error::new_spanned(call, NOT_A_KEY)),
    }
}
