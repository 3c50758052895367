//! Holds the header to this crate. The test writes out in C what Rust has, and a C compiler compares the two.

use std::collections::BTreeSet;
use std::ffi::{CStr, c_void};
use std::io::Write;
use std::mem::{MaybeUninit, offset_of};
use std::process::{Command, Stdio};

use morphishash::raw::Scalar;
use morphishash::{Binding, SymbolKind};

use crate::compressed_symbols::CompressedSymbols;
use crate::device::{Device, Read};
use crate::handle::{Contents, Handle};
use crate::parts::{BYTES, Part, SIGNED};
use crate::ranges::{Range, RangeCursor, Ranges};
use crate::routes::{Route, Routes};
use crate::status::{FAILURES, mph_status_name};
use crate::storage::{Row, Storage};
use crate::symbols::{SIZED, Symbol, Symbols, THUMB};
use crate::table::Table;
use crate::text::Remainder;
use crate::types::ARRAY;
use crate::*;

const HEADER: &str = include_str!("../include/morphishash.h");

/// A type, as C spells it.
trait Spelled {
    fn spelled() -> String;
}

macro_rules! spell {
    ($($([$parameter:ident])? ($type:ty) => $text:expr;)*) => {$(
        impl$(<$parameter: Spelled>)? Spelled for $type {
            fn spelled() -> String {
                $text.into()
            }
        }
    )*};
}

spell! {
    (u8) => "uint8_t"; (u16) => "uint16_t"; (u32) => "uint32_t"; (u64) => "uint64_t"; (usize) => "size_t";
    (i8) => "int8_t"; (i16) => "int16_t"; (i32) => "int32_t"; (i64) => "int64_t";
    (f32) => "float"; (f64) => "double"; (c_void) => "void";
    (Part) => "mph_part"; (Handle<Table>) => "mph_table";
    (Route) => "mph_route"; (Handle<Routes>) => "mph_routes"; (Option<&mut Route>) => "mph_route *";
    (Symbol) => "mph_symbol"; (Handle<Symbols>) => "mph_symbols";
    (Handle<CompressedSymbols>) => "mph_compressed_symbols";
    (Range) => "mph_range"; (Handle<Ranges>) => "mph_ranges"; (Option<&mut RangeCursor>) => "mph_cursor *";
    (Handle<Remainder>) => "mph_text"; (Option<&mut Handle<Remainder>>) => "mph_text *";
    (Handle<Storage>) => "mph_storage"; (Option<&mut Handle<Storage>>) => "mph_storage *"; (Row) => "mph_row";
    (Device) => "mph_device"; (Option<&mut Device>) => "mph_device *";
    (Read) => "int (*)(void *, uint64_t, void *, size_t)";
    // `_Generic` sees an array as a pointer; the offsets and the struct's size fix its length.
    ([u8; 10]) => "uint8_t *"; ([u8; 11]) => "uint8_t *"; ([u8; 13]) => "uint8_t *"; ([u8; 16]) => "uint8_t *";
    // Rust's `c_char` is only an alias of one of these two. The header has no other raw pointer to bytes.
    [T] (*const T) => format!("{} const *", T::spelled().replace("uint8_t", "char").replace("int8_t", "char"));
    [T] (*mut T) => format!("{} *", T::spelled().replace("uint8_t", "char").replace("int8_t", "char"));
    [T] (Option<&T>) => <*const T>::spelled();
    [T] (Option<&mut MaybeUninit<T>>) => format!("{} *", T::spelled());
}

/// A function's type, which declares a C function of any name.
trait Signature: Sized {
    fn declare(self, name: &str) -> String;
}

macro_rules! signatures {
    ($(($($argument:ident)*))*) => {$(
        impl<R: Spelled, $($argument: Spelled),*> Signature for unsafe extern "C" fn($($argument),*) -> R {
            fn declare(self, name: &str) -> String {
                format!("{} {name}({});\n", R::spelled(), [$($argument::spelled()),*].join(", "))
            }
        }
    )*};
}

signatures!((A) (A B) (A B C) (A B C D) (A B C D E) (A B C D E F));

/// The name and the declaration of each function. The compiler fills in each `_` from the definition.
macro_rules! functions {
    ($($module:ident: $($name:ident $arguments:tt),*;)*) => {
        [$($((stringify!($name), ($module::$name as unsafe extern "C" fn $arguments -> _).declare(stringify!($name))),)*)*]
    };
}

fn functions() -> Vec<(&'static str, String)> {
    Vec::from(functions! {
        status: mph_status_name(_);
        table: mph_open(_, _, _), mph_open_any(_, _, _), mph_verify(_, _), mph_count(_, _);
        table: mph_open_fast(_, _, _), mph_open_compressed(_, _, _), mph_open_all(_, _, _);
        table: mph_open_sorted(_, _, _), mph_open_sorted_compressed(_, _, _);
        sorted: mph_sorted_rank(_, _, _, _), mph_sorted_starting_with(_, _, _, _, _), mph_sorted_longest_prefix(_, _, _, _);
        find: mph_find_bytes(_, _, _, _), mph_find_uint(_, _, _), mph_find_int(_, _, _), mph_find_parts(_, _, _, _);
        find: mph_member_bytes(_, _, _, _), mph_member_uint(_, _, _), mph_member_int(_, _, _), mph_member_parts(_, _, _, _);
        values: mph_value_u8(_, _, _), mph_value_u16(_, _, _), mph_value_u32(_, _, _), mph_value_u64(_, _, _);
        values: mph_value_i8(_, _, _), mph_value_i16(_, _, _), mph_value_i32(_, _, _), mph_value_i64(_, _, _);
        values: mph_value_f32(_, _, _), mph_value_f64(_, _, _), mph_value_string(_, _, _, _), mph_value_tag(_, _);
        values: mph_value_record(_, _, _, _, _), mph_value_bytes(_, _, _, _, _);
        values: mph_value_text(_, _, _), mph_value_packed(_, _, _, _), mph_longest_value(_, _);
        fields: mph_value_fields(_, _, _, _, _), mph_text_fields(_, _, _, _, _);
        text: mph_text_size(_, _), mph_text_next(_, _, _), mph_text_copy(_, _, _), mph_text_equals(_, _, _);
        ranges: mph_ranges_open(_, _, _), mph_ranges_find_uint(_, _, _), mph_ranges_find_int(_, _, _);
        ranges: mph_ranges_find_bytes(_, _, _, _), mph_ranges_next(_, _, _), mph_ranges_open_fast(_, _, _);
        compressed_symbols: mph_compressed_symbols_open(_, _, _), mph_compressed_symbols_open_any(_, _, _);
        compressed_symbols: mph_compressed_symbols_find(_, _, _, _, _), mph_compressed_symbols_resolve(_, _, _, _, _);
        compressed_symbols: mph_compressed_symbols_longest(_, _);
        routes: mph_routes_open_all(_, _, _);
        routes: mph_routes_open(_, _, _), mph_routes_open_any(_, _, _), mph_routes_match(_, _, _, _), mph_routes_next(_, _);
        symbols: mph_symbols_open(_, _, _), mph_symbols_open_any(_, _, _);
        symbols: mph_symbols_find(_, _, _, _, _), mph_symbols_resolve(_, _, _, _);
        stored_keys: mph_key_string(_, _, _, _), mph_key_uint(_, _, _), mph_key_int(_, _, _);
        storage: mph_storage_open(_, _, _, _), mph_storage_open_all(_, _, _, _), mph_storage_verify(_, _);
        storage: mph_storage_find(_, _, _, _, _), mph_storage_member(_, _, _, _, _), mph_storage_index_size(_, _);
        storage: mph_storage_load_index(_, _, _, _), mph_storage_use_index(_, _, _, _);
        stored_keys: mph_key_text(_, _, _), mph_longest_key(_, _);
    })
}

fn name_of(code: i32) -> String {
    // SAFETY: the function gives a constant string with a NUL.
    unsafe { CStr::from_ptr(mph_status_name(code)) }.to_str().unwrap().to_owned()
}

fn constants() -> BTreeSet<(String, i32)> {
    let codes = FAILURES.iter().map(|&failure| failure as i32).chain([0]).map(|code| (name_of(code), code));
    let types = (0..=u16::MAX).filter_map(|code| Some((Scalar::from_c_code(code)?, code)));
    let types = types.map(|(scalar, code)| (format!("MPH_TYPE_{scalar:?}").to_uppercase(), code.into()));
    let others = [
        ("TYPE_ARRAY", ARRAY.into()),
        ("PART_SIGNED", SIGNED.into()),
        ("PART_BYTES", BYTES.into()),
        ("SYMBOL_THUMB", THUMB.into()),
        ("SYMBOL_SIZED", SIZED.into()),
        ("KIND_CODE", SymbolKind::Code as i32),
        ("KIND_READ_ONLY", SymbolKind::ReadOnly as i32),
        ("KIND_DATA", SymbolKind::Data as i32),
        ("KIND_BSS", SymbolKind::Bss as i32),
        ("KIND_ABSOLUTE", SymbolKind::Absolute as i32),
        ("KIND_OTHER", SymbolKind::Other as i32),
        ("BINDING_GLOBAL", Binding::Global as i32),
        ("BINDING_WEAK", Binding::Weak as i32),
        ("BINDING_LOCAL", Binding::Local as i32),
    ];
    codes.chain(types).chain(others.map(|(name, number)| (format!("MPH_{name}"), number))).collect()
}

/// C expressions that hold if the header's structs are laid out as Rust's are.
fn layouts() -> Vec<String> {
    fn handle<T: Contents>() -> Vec<String>
    where
        Handle<T>: Spelled,
    {
        let (name, words, alignment) = (Handle::<T>::spelled(), T::WORDS, align_of::<Handle<T>>());
        vec![format!("sizeof({name}) == {words} * sizeof(void *)"), format!("_Alignof({name}) >= {alignment}")]
    }
    fn member<S: Spelled, T: Spelled>(name: &str, offset: usize, _: fn(&S) -> &T) -> String {
        let (owner, name, kind) = (S::spelled(), name.trim_start_matches("r#"), T::spelled());
        format!("offsetof({owner}, {name}) == {offset} && _Generic((({owner} *)0)->{name}, {kind}: 1, default: 0)")
    }
    macro_rules! members {
        ($type:ty: $($member:ident)*) => {
            vec![
                format!("sizeof({}) == {}", <$type>::spelled(), size_of::<$type>()),
                $(member(stringify!($member), offset_of!($type, $member), |owner: &$type| &owner.$member),)*
            ]
        };
    }
    [
        handle::<Table>(),
        handle::<Routes>(),
        handle::<Symbols>(),
        handle::<CompressedSymbols>(),
        handle::<Ranges>(),
        handle::<Remainder>(),
        handle::<Storage>(),
        members!(Device: read context read_size buffer buffer_size error),
        vec![
            member("index", offset_of!(Row, index), |row: &Row| &row.index),
            format!("offsetof(mph_row, values) == {}", offset_of!(Row, values)),
        ],
        vec![format!(
            "sizeof(mph_cursor) >= {} && _Alignof(mph_cursor) >= {}",
            size_of::<RangeCursor>(),
            align_of::<RangeCursor>()
        )],
        members!(Range: first last first_bytes last_bytes index size reserved),
        members!(Part: number data size r#type flags),
        members!(Route: index length address_size address reserved),
        members!(Symbol: address size offset name name_size module module_size kind binding flags reserved),
    ]
    .concat()
}

/// What the C compiler objects to in a header followed by Rust's side of the interface.
fn objections(header: &str) -> String {
    let declarations: String = functions().into_iter().map(|(_, declaration)| declaration).collect();
    let assertions: String = layouts().iter().map(|holds| format!("_Static_assert({holds}, \"layout\");\n")).collect();
    let mut compiler = Command::new("cc");
    compiler.args(["-std=c11", "-fsyntax-only", "-xc", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut compiler = compiler.spawn().expect("this test needs a C compiler named cc");
    write!(compiler.stdin.take().unwrap(), "{header}{declarations}{assertions}").unwrap();
    String::from_utf8(compiler.wait_with_output().unwrap().stderr).unwrap()
}

#[test]
fn signatures_and_layouts_match() {
    assert_eq!(objections(HEADER), "");
}

#[test]
fn a_header_that_has_drifted_is_caught() {
    for (right, wrong) in [("uint64_t key", "uint32_t key"), ("[48 *", "[47 *"), ("uint16_t flags", "int16_t flags")] {
        assert!(objections(&HEADER.replace(right, wrong)).contains("error"), "{wrong}");
    }
}

/// `tests/run c` holds the library's symbols to the same declarations, so no function escapes the list above.
#[test]
fn every_declared_function_is_compared() {
    let prototypes = HEADER.lines().filter(|line| line.starts_with("MPH_MUST_CHECK") || line.starts_with("const"));
    let declared: BTreeSet<_> =
        prototypes.filter_map(|line| line.split('(').next()?.rsplit([' ', '*']).next()).collect();
    assert_eq!(declared, functions().into_iter().map(|(name, _)| name).collect());
}

#[test]
fn constants_match() {
    let definition = |line: &str| {
        let mut words = line.strip_prefix("#define ")?.split_whitespace();
        Some((words.next()?.to_owned(), words.next()?.parse().ok()?))
    };
    assert_eq!(HEADER.lines().filter_map(definition).collect::<BTreeSet<_>>(), constants());
    for unknown in [-1, FAILURES.len() as i32 + 1, i32::MAX] {
        assert_eq!(name_of(unknown), "MPH_UNKNOWN_STATUS");
    }
}
