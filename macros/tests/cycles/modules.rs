//! Reads a crate's modules, and the paths that each one names.
//!
//! This works on tokens and not on a syntax tree, so that it also sees the paths in macros. Doc comments are string
//! literals among the tokens, so they name nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The keywords that are followed by the name of a new item.
const DEFINING: [&str; 8] = ["const", "enum", "fn", "static", "struct", "trait", "type", "union"];

/// A path such as `crate::key::Key`, without its separators.
pub(crate) type Segments = Vec<String>;

/// The modules of a crate, by their paths below `crate`.
pub(crate) type Modules = BTreeMap<Segments, Module>;

#[derive(Default)]
pub(crate) struct Module {
    pub(crate) file: PathBuf,
    /// The names of its own items.
    pub(crate) defined: BTreeSet<String>,
    /// The path behind each name that it imports.
    pub(crate) imported: BTreeMap<String, Segments>,
    /// The paths before `::*` in its imports.
    pub(crate) globs: Vec<Segments>,
    /// Every path in its code, including those that it imports.
    pub(crate) named: BTreeSet<Segments>,
}

/// Reads the crate whose root is this file.
pub(crate) fn read_crate(root: &Path) -> Modules {
    let mut modules = Modules::new();
    read_module(&mut modules, &[], root, root.parent().unwrap(), tokens_of(root));
    modules
}

fn tokens_of(file: &Path) -> TokenStream {
    let text = fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    text.parse().unwrap_or_else(|error| panic!("{}: {error}", file.display()))
}

/// Adds the module at `path` and those below it, whose files are in `folder`.
fn read_module(modules: &mut Modules, path: &[String], file: &Path, folder: &Path, tokens: TokenStream) {
    let mut module = Module { file: file.into(), ..Module::default() };
    for (name, body) in module.scan(tokens) {
        let (path, folder) = ([path, std::slice::from_ref(&name)].concat(), folder.join(&name));
        if let Some(body) = body {
            read_module(modules, &path, file, &folder, body);
        } else {
            let file = Some(folder.join("mod.rs")).filter(|file| file.exists()).unwrap_or(folder.with_extension("rs"));
            read_module(modules, &path, &file, &folder, tokens_of(&file));
        }
    }
    modules.insert(path.into(), module);
}

impl Module {
    /// Notes what the tokens define and name. Returns the modules that they declare, each with its body unless that is
    /// in the file of its name.
    fn scan(&mut self, tokens: TokenStream) -> Vec<(String, Option<TokenStream>)> {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let (mut children, mut files) = (Vec::new(), Vec::new());
        let mut rest = tokens.as_slice();
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (_, [attribute, ..]) if is(first, "#") && is_test_only(attribute) => after_item(after),
                (_, [bang, attribute, ..]) if is(first, "#") && is(bang, "!") && is_test_only(attribute) => &[],
                (_, [TokenTree::Ident(name), body, after @ ..]) if is(first, "mod") => {
                    // A module may have several `path` attributes, under different conditions.
                    let named = files.drain(..).map(|file| tokens_of(&self.file.with_file_name(file)));
                    let named = named.reduce(|all, more| all.into_iter().chain(more).collect());
                    children.push((name.to_string(), named.or(inside(body, Delimiter::Brace))));
                    after
                }
                (_, [attribute, after @ ..]) if is(first, "#") && path_in(attribute).is_some() => {
                    files.extend(path_in(attribute));
                    after
                }
                _ if is(first, "use") => self.import(Segments::new(), after),
                // A lifetime, a macro's variable, a field or a method is not a path.
                (_, [_, after @ ..]) if is(first, "'") => after,
                (_, [TokenTree::Ident(name), after @ ..]) if is(first, "$") && name != "crate" => after,
                (_, [second, after @ ..]) if is(first, ".") && !matches!(second, TokenTree::Group(_)) => after,
                (TokenTree::Ident(_), [TokenTree::Ident(name), ..]) if DEFINING.iter().any(|word| is(first, word)) => {
                    self.defined.insert(name.to_string());
                    after
                }
                (TokenTree::Ident(_), _) => {
                    let mut path = Segments::new();
                    let after = take_path(&mut path, rest);
                    self.named.insert(path);
                    after
                }
                (TokenTree::Group(group), _) => {
                    children.extend(self.scan(group.stream()));
                    after
                }
                _ => after,
            };
        }
        children
    }

    /// Notes the tree of imports at the start of `tokens`, below `path`. Returns the tokens after it.
    fn import<'a>(&mut self, mut path: Segments, tokens: &'a [TokenTree]) -> &'a [TokenTree] {
        let rest = take_path(&mut path, tokens);
        if let Some(list) = rest.first().and_then(|token| inside(token, Delimiter::Brace)) {
            for tree in list.into_iter().collect::<Vec<_>>().split(|token| is(token, ",")) {
                if !tree.is_empty() {
                    self.import(path.clone(), tree);
                }
            }
            return &rest[1..];
        }
        path.pop_if(|last| last == "self");
        let name = match rest {
            [star, ..] if is(star, "*") => {
                self.globs.push(path.clone());
                path.push("*".into());
                None
            }
            [word, name, ..] if is(word, "as") => Some(name.to_string()),
            _ => path.last().cloned(),
        };
        self.imported.extend(name.map(|name| (name, path.clone())));
        self.named.insert(path);
        rest
    }
}

/// Moves the segments at the start of `tokens` to `path`, and returns the tokens after them.
fn take_path<'a>(path: &mut Segments, mut tokens: &'a [TokenTree]) -> &'a [TokenTree] {
    if tokens.first().is_some_and(|token| is(token, "$")) {
        tokens = &tokens[1..];
    }
    while let [TokenTree::Ident(name), after @ ..] = tokens {
        path.push(name.to_string());
        match after {
            [first, second, after @ ..] if is(first, ":") && is(second, ":") => tokens = after,
            _ => return after,
        }
    }
    tokens
}

fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(name) => name == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        _ => false,
    }
}

fn inside(token: &TokenTree, delimiter: Delimiter) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group.stream()),
        _ => None,
    }
}

fn is_test_only(attribute: &TokenTree) -> bool {
    let text = inside(attribute, Delimiter::Bracket).unwrap_or_default().to_string().replace(' ', "");
    text == "cfg(test)" || text.starts_with("cfg(all(test,")
}

fn path_in(attribute: &TokenTree) -> Option<String> {
    let text = inside(attribute, Delimiter::Bracket)?.to_string();
    Some(text.split_once("path = \"")?.1.split_once('"')?.0.into())
}

/// The tokens after the first item, which ends with a semicolon or a block.
fn after_item(tokens: &[TokenTree]) -> &[TokenTree] {
    let end = tokens.iter().position(|token| is(token, ";") || inside(token, Delimiter::Brace).is_some());
    end.map_or(&[], |end| &tokens[end + 1..])
}
