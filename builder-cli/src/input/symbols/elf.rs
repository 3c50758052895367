//! Reads the symbols of an ELF file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use morphishash::{Binding, SymbolKind};
use morphishash_construct::symbols::SymbolEntry;
use object::read::elf::{ElfFile, ElfSymbol, FileHeader, SectionHeader};
use object::{Architecture, Endianness, FileKind, Object, ObjectKind, ObjectSection, ObjectSymbol, SymbolSection, elf};

use super::list::{SymbolList, is_mapping_symbol};
use crate::build_script;
use crate::error::{Error, ErrorKind};
use crate::input::options::Input;
use crate::message::{Message, message};

/// A symbol, and where its section ends.
type Placed = (SymbolEntry, u64);

/// The symbol, if it names an address of the running program.
fn entry<H: FileHeader>(file: &ElfFile<'_, H>, symbol: &ElfSymbol<'_, '_, H>) -> object::Result<Option<Placed>> {
    let name = symbol.name()?;
    let is_label = symbol.is_local() && (is_mapping_symbol(name) || name.starts_with(".L"));
    if name.is_empty() || is_label || matches!(symbol.kind(), object::SymbolKind::Section | object::SymbolKind::Tls) {
        return Ok(None);
    }
    let (kind, end) = match symbol.section() {
        SymbolSection::Absolute => (SymbolKind::Absolute, 0),
        SymbolSection::Section(index) => {
            let section = file.section_by_index(index)?;
            let header = section.elf_section_header();
            let kind = match header.sh_flags(file.endian()) {
                flags if !flags.contains(elf::SHF_ALLOC) => return Ok(None),
                flags if flags.contains(elf::SHF_EXECINSTR) => SymbolKind::Code,
                _ if header.sh_type(file.endian()) == elf::SHT_NOBITS => SymbolKind::Bss,
                flags if flags.contains(elf::SHF_WRITE) => SymbolKind::Data,
                _ => SymbolKind::ReadOnly,
            };
            // A linker script can put a symbol anywhere, whatever its section.
            let is_inside = symbol.address() >= section.address();
            (kind, if is_inside { section.address().saturating_add(section.size()) } else { 0 })
        }
        _ => return Ok(None),
    };
    let binding = match symbol {
        _ if symbol.is_weak() => Binding::Weak,
        _ if symbol.is_local() => Binding::Local,
        _ => Binding::Global,
    };
    let mut entry = SymbolEntry::new(name, symbol.address()).with_kind(kind).with_binding(binding);
    if file.architecture() == Architecture::Arm && symbol.kind() == object::SymbolKind::Text && entry.address() & 1 == 1
    {
        entry = entry.with_thumb();
    }
    Ok(Some((if symbol.size() == 0 { entry } else { entry.with_size(symbol.size()) }, end)))
}

/// The symbols of the full table or else of the dynamic one, and whether the file has been linked.
fn entries<H: FileHeader>(bytes: &[u8]) -> object::Result<(Vec<Placed>, bool)> {
    let file = ElfFile::<H>::parse(bytes)?;
    let placed = |symbol| entry(&file, &symbol).transpose();
    let mut symbols: Vec<Placed> = file.symbols().filter_map(placed).collect::<Result<_, _>>()?;
    if symbols.is_empty() {
        // Of a name's versions, the one that a new program links to goes first.
        let versions = file.elf_section_table().versions(file.endian(), bytes)?.unwrap_or_default();
        let mut dynamic: Vec<_> = file.dynamic_symbols().collect();
        dynamic.sort_by_key(|symbol| versions.version_index(file.endian(), symbol.index()).is_hidden());
        symbols = dynamic.into_iter().filter_map(placed).collect::<Result<_, _>>()?;
    }
    Ok((symbols, file.kind() != ObjectKind::Relocatable))
}

/// Gives a size to each symbol that has none and would otherwise reach out of its section.
fn end_with_sections(symbols: Vec<Placed>) -> SymbolList {
    let inside = symbols.iter().filter(|(symbol, end)| symbol.size().is_some() || symbol.address() < *end);
    let mut starts: Vec<u64> = inside.map(|(symbol, _)| symbol.address()).collect();
    starts.sort_unstable();
    let bounded = |(symbol, end): Placed| {
        let next = starts.get(starts.partition_point(|&start| start <= symbol.address()));
        let rest = end.saturating_sub(symbol.address());
        if symbol.size().is_none() && next.is_none_or(|&next| next > end) { symbol.with_size(rest) } else { symbol }
    };
    symbols.into_iter().map(bounded).collect()
}

fn contents(input: &Input) -> io::Result<Vec<u8>> {
    let mut file: Box<dyn Read> =
        if input.is_stdin() { Box::new(io::stdin()) } else { Box::new(File::open(&input.path)?) };
    let mut bytes = Vec::new();
    file.by_ref().take(elf::ELFMAG.len() as u64).read_to_end(&mut bytes)?;
    if bytes == elf::ELFMAG {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// The symbols of an input, and a warning if the user may not expect them.
pub(crate) fn read(input: &Input) -> Result<(SymbolList, Option<String>), Error> {
    let refusal = |message: Message| Error::new(ErrorKind::Input, message).in_file(input.name());
    let bytes = contents(input).map_err(|cause| Error::io("read it", input.name(), &cause))?;
    if !bytes.starts_with(&elf::ELFMAG) {
        let as_text = Message::setting("--format symbols", "SymbolList::read_text");
        return Err(refusal(message!(
            "this is not an ELF file: give the linker's output, or read nm's with {}",
            as_text
        )));
    }
    let parsed = FileKind::parse(&*bytes).and_then(|kind| match kind {
        FileKind::Elf32 => entries::<elf::FileHeader32<Endianness>>(&bytes),
        _ => entries::<elf::FileHeader64<Endianness>>(&bytes),
    });
    let (symbols, is_linked) =
        parsed.map_err(|cause| refusal(message!("the ELF file is damaged or cut short ({cause}): link it again")))?;
    if symbols.is_empty() {
        return Err(refusal("the ELF file defines no symbols: give it as it was before it was stripped".into()));
    }
    let warning = "the file is not linked, so each address counts from the start of its own section";
    Ok((end_with_sections(symbols), (!is_linked).then(|| format!("{}: {warning}", input.name().display()))))
}

impl SymbolList {
    /// Reads the symbols that an ELF file defines, or its dynamic ones if it is stripped, as `--format elf` does. It needs
    /// the feature `elf`.
    ///
    /// In a build script, it tells Cargo to run again when the file changes, and to show any warning about the file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is no ELF file, is damaged, or defines no symbols.
    pub fn read_elf(path: impl AsRef<Path>) -> Result<Self, Error> {
        build_script::tell_cargo("rerun-if-changed", &path.as_ref().to_string_lossy());
        let (symbols, warning) = read(&Input::new(path.as_ref()))?;
        warning.iter().for_each(|warning| build_script::tell_cargo("warning", warning));
        Ok(symbols)
    }
}
