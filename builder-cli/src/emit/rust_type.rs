//! The Rust type that firmware declares for a blob.

use morphishash::raw::{EXACT, LayoutKind, Subject, UNCHECKED};

use super::description::{Description, Parameter, layout_name};
use crate::schema::{KeyType, RowForm, ValueType};

/// The table's type, where a struct for its rows is called `row`. A type that was defined in Rust is written as `_`.
pub(crate) fn rust_type(table: &Description<'_>, row: &str) -> String {
    let needed =
        table.parameters.iter().rposition(|&parameter| !is_default(table, parameter)).map_or(0, |last| last + 1);
    let arguments: Vec<_> =
        table.parameters[..needed].iter().map(|&parameter| argument(table, parameter, row)).collect();
    match arguments.is_empty() {
        _ if table.block_size().is_some() => {
            format!("morphishash::storage::{}<'i, {}>", table.rust_type, arguments.join(", "))
        }
        true => format!("morphishash::{}", table.rust_type),
        false => format!("morphishash::{}<{}>", table.rust_type, arguments.join(", ")),
    }
}

fn is_default(table: &Description<'_>, parameter: Parameter) -> bool {
    match parameter {
        Parameter::Key | Parameter::Value => false,
        Parameter::Check => table.check == EXACT,
        Parameter::Layout => !table.has_wide_hash && table.layout.is_none_or(|layout| layout == LayoutKind::Flat),
    }
}

fn argument(table: &Description<'_>, parameter: Parameter, row: &str) -> String {
    match parameter {
        Parameter::Key => {
            let key = table.type_names[0].clone().or(table.key.as_ref().map(key)).unwrap_or("_".into());
            wrapped_if(table.packs(Subject::KEYS), "Compressed", wrapped_if(table.ignores_case, "IgnoreCase", key))
        }
        Parameter::Value => {
            let value =
                table.type_names[1].clone().or(table.value.as_ref().map(|of| value(of, row))).unwrap_or("_".into());
            wrapped_if(table.packs(Subject::VALUES), "Compressed", value)
        }
        Parameter::Check => match table.check {
            EXACT => "morphishash::Exact".into(),
            UNCHECKED => "morphishash::Unchecked".into(),
            bits => format!("morphishash::Fingerprint<{bits}>"),
        },
        Parameter::Layout => {
            let layout = format!("morphishash::{}", layout_name(table.layout.unwrap_or(LayoutKind::Flat)));
            if table.has_wide_hash { format!("morphishash::WideHash<{layout}>") } else { layout }
        }
    }
}

fn wrapped_if(applies: bool, wrapper: &str, inner: String) -> String {
    if applies { format!("morphishash::{wrapper}<{inner}>") } else { inner }
}

fn key(key: &KeyType) -> String {
    let columns: Vec<_> = key.0.iter().map(|column| column.rust()).collect();
    if columns.len() == 1 { columns.concat() } else { format!("({})", columns.join(", ")) }
}

fn value(value: &ValueType, row: &str) -> String {
    match value.form() {
        RowForm::Plain(only) => only.rust(),
        RowForm::Record => format!("morphishash::Record<{row}>"),
        RowForm::Postcard if value.has_text() => format!("morphishash::Postcard<{row}<'static>>"),
        RowForm::Postcard => format!("morphishash::Postcard<{row}>"),
    }
}
