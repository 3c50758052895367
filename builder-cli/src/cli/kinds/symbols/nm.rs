//! Writes symbols as `nm -S` does.

use morphishash::{Binding, Exact, Symbol, SymbolKind, SymbolStore};

use crate::input::symbols::line::{self, LETTERS, Line};

/// A symbol in the format of `nm -S`, followed by its module in the format of kallsyms.
pub(super) fn nm_line<'a>(symbol: &Symbol<'_, Exact, impl SymbolStore<'a>>, digits: usize) -> String {
    let of_kind = LETTERS.iter().find(|&&(_, kind)| kind == symbol.kind()).map_or('?', |&(letter, _)| letter);
    let letter = match (symbol.binding(), symbol.kind()) {
        (Binding::Weak, SymbolKind::Code) => 'W',
        (Binding::Weak, _) => 'V',
        (Binding::Local, _) => of_kind.to_ascii_lowercase(),
        _ => of_kind,
    };
    let size = symbol.size().map_or(String::new(), |size| format!(" {size:0digits$x}"));
    let module = symbol.module().map_or(String::new(), |module| format!("\t[{module}]"));
    format!("{:0digits$x}{size} {letter} {}{module}", symbol.address(), symbol.name())
}

/// Whether `build` reads the symbol's line as the same name and module.
pub(super) fn reads_back<'a>(symbol: &Symbol<'_, Exact, impl SymbolStore<'a>>) -> bool {
    let (line, name, module) = (nm_line(symbol, 8), symbol.name().to_string(), symbol.module().unwrap_or(""));
    !name.contains(char::is_control)
        && matches!(line::parse(&line), Ok(Line::Symbol(read)) if (read.name, read.module) == (&name, module))
}
