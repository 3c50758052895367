//! `--emit-c NAME --standalone`. `tests/run standalone` compiles and runs what it writes.

use crate::{Folder, text};

#[test]
fn tables_without_a_standalone_form_are_refused_by_name() {
    let folder = Folder::with("keys.txt", "10.0.0.0/8\n");
    folder.write("symbols.txt", "00001000 T main\n");
    folder.fails("build keys.txt --emit-c t --standalone --layout rs", &["rs layout", "--layout"]);
    folder.fails("build keys.txt --emit-c t --standalone --key-type cidr", &["routes", "--ranges"]);
    folder.fails("build symbols.txt --emit-c t --standalone --format symbols", &["symbols", "C library"]);
    folder.fails("build keys.txt --emit-c t --standalone --section a\"b", &["cannot name a section"]);
    folder.fails("build keys.txt -o t.mph --standalone", &["--emit-c"]);
    assert!(!folder.path("t.c").exists() && !folder.path("t.h").exists());
}

#[test]
fn names_become_identifiers_and_no_other_text_reaches_the_code() {
    let folder = Folder::with("in.csv", "key,default,*/ $x@\nsecret*/,hidden,1\n");
    folder.ok("build in.csv --value 2 --value 3 --value-type str,u8 --emit-c 9-lives --standalone --section .a$b");
    let (source, header) = (text(&folder.read("9-lives.c")), text(&folder.read("9-lives.h")));
    assert!(header.contains("    struct table_9_lives_text default_;\n    uint8_t x;\n"), "{header}");
    assert!(source.contains("#define TABLE_9_LIVES_DATA __attribute__((section(\".a$b\")))\n"), "{source}");
    assert!(!source.contains("secret") && !source.contains("hidden"));
}
