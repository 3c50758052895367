//! The keywords, stored end to end. They form a struct of arrays, as compilers limit the length of one string literal.

use super::writer::{Writer, string_literal};

/// Writes the string pool of `--pic`, and returns each name's offset in it.
pub(super) fn write_public(out: &mut Writer, pool: &str, constness: &str, names: &[&[u8]]) -> Vec<String> {
    write_struct(out, pool, &format!("{pool}_str"), constness, names);
    out.line(format!("#define {pool} ((const char *) &{pool}_contents)\n"));
    let offset = |next: &mut usize, name: &&[u8]| Some(std::mem::replace(next, *next + name.len() + 1).to_string());
    names.iter().scan(0, offset).collect()
}

/// Writes a pool that callers do not see, and returns a pointer to each name.
///
/// It is smaller than separate literals, which `gcc -O2` pads to whole words. A name that ends another shares its
/// bytes.
pub(super) fn write_private(out: &mut Writer, pool: &str, names: &[&[u8]]) -> Vec<String> {
    // In this order, a name comes right after those that end with it.
    let mut rows: Vec<usize> = (0..names.len()).collect();
    rows.sort_by(|&a, &b| names[b].iter().rev().cmp(names[a].iter().rev()));
    let (mut stored, mut pointers) = (Vec::<&[u8]>::new(), vec![String::new(); names.len()]);
    for row in rows {
        let skipped = stored.last().and_then(|last| last.strip_suffix(names[row])).map(<[u8]>::len);
        if skipped.is_none() {
            stored.push(names[row]);
        }
        pointers[row] = format!("&{pool}_contents.mph_{}[{}]", stored.len() - 1, skipped.unwrap_or(0));
    }
    write_struct(out, pool, "mph_", "const ", &stored);
    out.line("");
    pointers
}

fn write_struct(out: &mut Writer, pool: &str, member: &str, constness: &str, names: &[&[u8]]) {
    out.line(format!("struct {pool}_t {{"));
    for (number, name) in names.iter().enumerate() {
        out.marked_line(format!("    char {member}{number}[sizeof({})];", string_literal(name)));
    }
    out.line(format!("}};\nstatic {constness}struct {pool}_t {pool}_contents = {{"));
    for name in names {
        out.marked_line(format!("    {},", string_literal(name)));
    }
    out.line("};");
}
