//! Reads the symbols of an ELF file.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use morphishash::{Binding, SymbolKind};
use morphishash_construct::symbols::SymbolEntry;
use object::read::elf::{ElfFile, ElfSymbol, FileHeader, SectionHeader, Sym};
use object::{Architecture, Endianness, FileKind, Object, ObjectKind, ObjectSection, ObjectSymbol, SymbolSection, elf};

use super::list::{Found, Listed, NOT_LINKED, SymbolList, is_mapping_symbol};
use crate::error::{Error, ErrorKind, MEMORY_FULL};
use crate::input::options::Input;
use crate::message::{Message, message};

/// A symbol, with the other facts about it that are needed while reading.
struct Placed {
    entry: SymbolEntry,
    section_end: u64,
    /// Whether it is an IFUNC, whose address is that of the code that chooses the function.
    is_indirect: bool,
    /// Whether its name had bytes that are not UTF-8.
    is_escaped: bool,
}

/// A name as text, with `\xNN` for each byte that is not UTF-8.
fn escaped(name: &[u8]) -> String {
    name.utf8_chunks().map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}

/// The symbol, if it names an address of the running program.
fn entry<H: FileHeader>(file: &ElfFile<'_, H>, symbol: &ElfSymbol<'_, '_, H>) -> object::Result<Option<Placed>> {
    let (name, of_type) = (escaped(symbol.name_bytes()?), symbol.elf_symbol().st_type());
    let is_escaped = name.len() != symbol.name_bytes()?.len();
    let is_internal = symbol.is_local() && (is_mapping_symbol(&name) || name.starts_with(".L"));
    if name.is_empty() || is_internal || matches!(symbol.kind(), object::SymbolKind::Section | object::SymbolKind::Tls)
    {
        return Ok(None);
    }
    let (kind, section_end) = match symbol.section() {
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
    let entry = match symbol.size() {
        0 if of_type == elf::STT_NOTYPE => entry.with_label(),
        0 => entry,
        size => entry.with_size(size),
    };
    Ok(Some(Placed { entry, section_end, is_indirect: of_type == elf::STT_GNU_IFUNC, is_escaped }))
}

/// The symbols of the dynamic table. Of a name's versions, the one that a new program links to comes first.
fn dynamic_entries<H: FileHeader>(file: &ElfFile<'_, H>) -> object::Result<Vec<Placed>> {
    let versions = file.elf_section_table().versions(file.endian(), file.data())?.unwrap_or_default();
    let (mut defaults, mut older) = (Vec::new(), Vec::new());
    for symbol in file.dynamic_symbols() {
        let version = versions.version_index(file.endian(), symbol.index());
        match entry(file, &symbol)? {
            Some(placed) if version.is_hidden() => older.push((placed, version)),
            placed => defaults.extend(placed),
        }
    }
    let default_of: HashMap<_, _> = defaults.iter().map(|default| (default.entry.name(), default)).collect();
    for (Placed { entry, .. }, version) in &mut older {
        // An older version keeps its suffix where it would otherwise be found instead of the default one.
        let is_outranked = |default: &&Placed| default.is_indirect || default.entry.binding() > entry.binding();
        if default_of.get(entry.name()).is_some_and(is_outranked) {
            let version = versions.version(version.index())?.map_or("old".into(), |version| escaped(version.name()));
            *entry = entry.clone().with_name(format!("{}@{version}", entry.name()));
        }
    }
    defaults.extend(older.into_iter().map(|(placed, _)| placed));
    Ok(defaults)
}

/// The symbols of the full table or else of the dynamic one, and whether the file has been linked.
fn entries<H: FileHeader>(bytes: &[u8]) -> object::Result<(Vec<Placed>, bool)> {
    let file = ElfFile::<H>::parse(bytes)?;
    let placed = |symbol| entry(&file, &symbol).transpose();
    let mut symbols: Vec<Placed> = file.symbols().filter_map(placed).collect::<Result<_, _>>()?;
    if symbols.is_empty() {
        symbols = dynamic_entries(&file)?;
    }
    Ok((symbols, file.kind() != ObjectKind::Relocatable))
}

/// Gives a size to each symbol that has none and would otherwise reach out of its section.
fn end_with_sections(symbols: &mut [Placed]) {
    let is_inside = |placed: &&Placed| placed.entry.size().is_some() || placed.entry.address() < placed.section_end;
    let mut starts: Vec<u64> = symbols.iter().filter(is_inside).map(|placed| placed.entry.address()).collect();
    starts.sort_unstable();
    for Placed { entry, section_end, .. } in symbols {
        let next = starts.get(starts.partition_point(|&start| start <= entry.address()));
        if entry.size().is_none() && next.is_none_or(|next| next > section_end) {
            *entry = entry.clone().with_size(section_end.saturating_sub(entry.address()));
        }
    }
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

/// The symbols of an input.
pub(crate) fn read(input: &Input) -> Result<Listed, Error> {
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
    let (mut symbols, is_linked) =
        parsed.map_err(|cause| refusal(message!("the ELF file is damaged or cut short ({cause}): link it again")))?;
    if symbols.is_empty() {
        return Err(refusal("the ELF file defines no symbols: use a copy that has not been stripped".into()));
    }
    let mut warnings: Vec<String> = (!is_linked).then(|| NOT_LINKED.into()).into_iter().collect();
    if let Some(placed) = symbols.iter().find(|placed| placed.is_escaped) {
        let name = placed.entry.name().replace(char::is_control, "?");
        warnings.push(format!("names that are not UTF-8 are stored with escapes, as in {name}"));
    }
    end_with_sections(&mut symbols);
    let mut found = Found::default();
    for placed in symbols {
        found.push(placed.entry, placed.is_indirect).map_err(|_| refusal(MEMORY_FULL.into()))?;
    }
    Ok(found.finish(input, None, warnings))
}

impl SymbolList {
    /// Reads the symbols that an ELF file defines, or its dynamic ones if it is stripped, as `--format elf` does. It
    /// needs the feature `elf`.
    ///
    /// In a build script, it tells Cargo to run again when the file changes, and to show any warning about the file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not an ELF file, is damaged, or defines no symbols.
    pub fn read_elf(path: impl AsRef<Path>) -> Result<Self, Error> {
        let input = Input::new(path.as_ref());
        input.tell_cargo_to_watch();
        Ok(read(&input)?.warn_cargo())
    }
}
