//! Finds which sibling modules use each other, and the cycles among them.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use crate::modules::{Modules, Segments, read_crate};

/// For each module, the siblings that it uses, each with the uses that a report shows.
type Graph = BTreeMap<Segments, BTreeMap<Segments, BTreeSet<String>>>;

/// How many uses a report shows for each pair of modules.
const USES_SHOWN: usize = 4;

/// What a path names.
enum Target {
    Module(Segments),
    /// An item of this module.
    Item(Segments),
}

/// The `lib.rs` and `main.rs` files below a folder.
pub(crate) fn crate_roots(folder: &Path) -> Vec<PathBuf> {
    let mut roots = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.file_type().unwrap().is_dir() && name != "target" && !name.starts_with('.') {
            roots.extend(crate_roots(&entry.path()));
        } else if name == "lib.rs" || name == "main.rs" {
            roots.push(entry.path());
        }
    }
    roots.sort();
    roots
}

/// Describes each group of siblings that use each other in the crate whose root is this file.
pub(crate) fn cycles(root: &Path) -> Vec<String> {
    let graph = graph(&read_crate(root), root.parent().unwrap());
    let reach: BTreeMap<_, _> = graph.keys().map(|module| (module, reachable(&graph, module))).collect();
    let mutual = |from, to: &&Segments| reach.get(to).is_some_and(|back| back.contains(from));
    let groups: BTreeSet<Vec<&Segments>> =
        reach.iter().map(|(from, all)| all.iter().copied().filter(|to| mutual(*from, to)).collect()).collect();
    groups.iter().filter(|group| !group.is_empty()).map(|group| describe(&graph, group)).collect()
}

fn graph(modules: &Modules, folder: &Path) -> Graph {
    let mut graph = Graph::new();
    for (user, module) in modules {
        for path in &module.named {
            let Some(Target::Item(owner)) = resolve(modules, user, path, &mut Vec::new()) else { continue };
            // There is no such depth if one module contains the other.
            let Some(depth) = user.iter().zip(&owner).position(|(left, right)| left != right) else { continue };
            let file = module.file.strip_prefix(folder).unwrap().display();
            let uses = graph.entry(user[..=depth].into()).or_default().entry(owner[..=depth].into()).or_default();
            let imported = |name| module.imported.get(name).filter(|_| path.len() == 1);
            uses.insert(format!("{file}: {}", imported(&path[0]).unwrap_or(path).join("::")));
        }
    }
    graph
}

/// Follows a path from the module `from`, through every re-export. Gives `None` for what is not in this crate.
fn resolve(modules: &Modules, from: &Segments, path: &[String], open: &mut Vec<(Segments, String)>) -> Option<Target> {
    let mut current = from.clone();
    for (position, name) in path.iter().enumerate() {
        match name.as_str() {
            "crate" => current.clear(),
            "super" => drop(current.pop()),
            "self" => {}
            _ => match look_up(modules, &current, name, position + 1 == path.len(), open) {
                Some(Target::Module(module)) => current = module,
                // A name that a module neither defines nor imports is one that a macro defines there.
                None if position > 0 && !modules[&current].imported.contains_key(name) => {
                    return Some(Target::Item(current));
                }
                other => return other,
            },
        }
    }
    Some(Target::Module(current))
}

/// Finds a name in a module. `open` holds the lookups that are under way, since imports can lead in a circle.
fn look_up(
    modules: &Modules,
    scope: &Segments,
    name: &str,
    is_last: bool,
    open: &mut Vec<(Segments, String)>,
) -> Option<Target> {
    let module = &modules[scope];
    let child = [scope.as_slice(), &[name.into()]].concat();
    // A function may have the name of a module, but only at the end of a path.
    if modules.contains_key(&child) && !(is_last && module.imported.contains_key(name)) {
        return Some(Target::Module(child));
    }
    let lookup = (scope.clone(), name.to_owned());
    if open.contains(&lookup) {
        return None;
    }
    open.push(lookup);
    let target = if let Some(path) = module.imported.get(name) {
        resolve(modules, scope, path, open)
    } else if module.defined.contains(name) {
        Some(Target::Item(scope.clone()))
    } else {
        module.globs.iter().find_map(|glob| match resolve(modules, scope, glob, open)? {
            Target::Module(source) => look_up(modules, &source, name, is_last, open),
            Target::Item(_) => None,
        })
    };
    open.pop();
    target
}

/// The modules that `start` uses, directly or not.
fn reachable<'a>(graph: &'a Graph, start: &'a Segments) -> BTreeSet<&'a Segments> {
    let (mut found, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(module) = waiting.pop() {
        waiting.extend(graph.get(module).into_iter().flat_map(BTreeMap::keys).filter(|next| found.insert(*next)));
    }
    found
}

/// Names the group on one line, and then lists the uses within it.
fn describe(graph: &Graph, group: &[&Segments]) -> String {
    let mut text = group.iter().map(|module| module.join("::")).collect::<Vec<_>>().join(", ");
    for from in group {
        for (to, uses) in graph[*from].iter().filter(|(to, _)| group.contains(to)) {
            let shown = uses.iter().take(USES_SHOWN).map(String::as_str).collect::<Vec<_>>().join(", ");
            let more =
                if uses.len() > USES_SHOWN { format!(", and {} more", uses.len() - USES_SHOWN) } else { "".into() };
            write!(text, "\n  {} -> {} ({shown}{more})", from.join("::"), to.join("::")).unwrap();
        }
    }
    text
}
