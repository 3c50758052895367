//! Removes the versions that a shared library adds to its names, as in `memcpy@@GLIBC_2.14`.

use std::collections::HashSet;

use morphishash::Binding;
use morphishash_construct::symbols::SymbolEntry;

/// The name without its version, and whether that version is the default one, which is written with `@@`.
fn split(name: &str) -> Option<(&str, bool)> {
    let (base, version) = name.split_once('@')?;
    let (version, is_default) = version.strip_prefix('@').map_or((version, false), |version| (version, true));
    let is_version = version.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && version.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.+-".contains(&byte));
    // `puts@plt` is a stub, and Microsoft's mangled names start with a question mark.
    (is_version && version != "plt" && !base.is_empty() && !base.starts_with('?')).then_some((base, is_default))
}

/// Gives each name to the version that a new program would link to. Its older versions keep their suffixes.
pub(super) fn remove_versions(symbols: &mut [SymbolEntry]) {
    if !symbols.iter().any(|symbol| symbol.name().contains('@')) {
        return;
    }
    let default_name = |symbol: &SymbolEntry| match split(symbol.name()) {
        Some((base, is_default)) => is_default.then(|| base.to_owned()),
        None => (symbol.binding() != Binding::Local).then(|| symbol.name().to_owned()),
    };
    let defaults: HashSet<String> = symbols.iter().filter_map(default_name).collect();
    for symbol in symbols {
        if let Some((base, _)) =
            split(symbol.name()).filter(|&(base, is_default)| is_default || !defaults.contains(base))
        {
            *symbol = symbol.clone().with_name(base);
        }
    }
}
