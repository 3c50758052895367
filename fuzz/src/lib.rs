//! Shared by the targets that fuzz a parser: the first few bytes of a test case choose the options, and the rest is the
//! file.

use std::path::Path;

use morphishash_builder::{
    Blob, Builder, ColumnType, DecimalMark, Effort, Error, ErrorKind, Format, Input, Layout, OnDuplicate,
};

/// Four bits of the options choose a type, and one more bit chooses the list.
const TYPES: [&str; 2] = [
    "str bytes hex u8 u32 u128 i16 i128 bool char mac uuid ipv4 ip hex3 f32",
    "str bytes hex u16 u64 i8 i32 i64 bool char mac uuid ipv6 ip hex32 f64",
];

/// A builder with the smallest leaves, so that the time goes to the parser and not to the search.
pub fn builder() -> Builder {
    Builder::new().threads(1).layout(Layout::Rs).effort(Effort::Fast).leaf_size(8)
}

/// Calls `build` on a file of these bytes. It must return a valid table, or an error that is about the input.
pub fn with_file(bytes: &[u8], build: impl FnOnce(&Path) -> Result<Blob, Error>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    match build(file.path()) {
        Ok(blob) => morphishash::verify(blob.as_bytes()).unwrap(),
        Err(error) => assert!(!matches!(error.kind(), ErrorKind::Failed | ErrorKind::Io), "{error}"),
    }
}

/// Takes five bytes as options, and calls `build` with those on a file of the rest, in one of `formats`.
pub fn with_input(bytes: &[u8], formats: &[Format], build: impl FnOnce(Builder, Input) -> Result<Blob, Error>) {
    let Some((&[types, syntax, columns, table, extra], text)) = bytes.split_first_chunk() else { return };
    let on = |flags: u8, bit: u32| flags >> bit & 1 == 1;
    let names = TYPES[usize::from(on(extra, 7))];
    let column_type = |code: u8| names.split(' ').nth(usize::from(code % 16)).unwrap().parse::<ColumnType>().unwrap();
    with_file(text, |path| {
        let format = formats[usize::from(table >> 4) % formats.len()];
        let input = Input::new(path).no_header(on(syntax, 0)).no_quotes(on(syntax, 1)).trim(on(syntax, 2));
        let choices: [(bool, &dyn Fn(Input) -> Input); 24] = [
            (!on(table, 2), &|input| input.format(format)),
            (on(table, 3), &|input| input.default_value("1").split_keys(true).flatten(format == Format::Json)),
            (on(columns, 7), &|input| input.skip_incomplete(true)),
            (types % 16 != 0, &|input| input.key_type(column_type(types))),
            (types >> 4 != 0, &|input| input.value_type(column_type(types >> 4))),
            (on(syntax, 3), &|input| input.radix(16)),
            (on(syntax, 4), &|input| input.decimal_mark(DecimalMark::Comma)),
            (on(syntax, 5), &|input| input.encoding("shift_jis")),
            (on(syntax, 6), &|input| input.delimiter(';')),
            (on(syntax, 7), &|input| input.skip_lines(1)),
            (on(columns, 0), &|input| input.key("1")),
            (on(columns, 1), &|input| input.key("id")),
            (on(columns, 2), &|input| input.value("2")),
            (on(columns, 3), &|input| input.value("name")),
            (on(columns, 4), &|input| input.rows("rows")),
            (on(columns, 5), &|input| input.value_radix(10)),
            (on(columns, 6), &|input| input.comment("#")),
            (on(extra, 0), &|input| input.header(true)),
            (on(extra, 1), &|input| input.prefix_length("2")),
            (on(extra, 2), &|input| input.key("id|list.id")),
            (on(extra, 3), &|input| input.value("list.name")),
            (on(extra, 4), &|input| input.more_rows("data.rows")),
            (on(extra, 5), &|input| input.value_type(ColumnType::Str)),
            (on(extra, 6), &|input| input.decimal_mark(DecimalMark::Point)),
        ];
        let input = choices.into_iter().fold(input, |input, (chosen, apply)| if chosen { apply(input) } else { input });
        let on_duplicate = if on(table, 0) { OnDuplicate::Last } else { OnDuplicate::Error };
        build(builder().on_duplicate(on_duplicate).ignore_case(on(table, 1)), input)
    });
}
