//! Finds the snippets in a page of Markdown.

use crate::marker::{self, Needed};

/// The languages of blocks that are not run. Any other language is an error, so that no snippet is missed.
const NOT_RUN: &[&str] = &["c", "cmake", "cpp", "csv", "diff", "gperf", "json", "make", "text", "toml", "tsv"];

pub(crate) struct Snippet {
    pub(crate) line: usize,
    pub(crate) action: Action,
}

pub(crate) enum Action {
    File { name: String, contents: String },
    BuildScript(String),
    Program(String),
    Shell(Vec<ShellLine>),
}

pub(crate) struct ShellLine {
    pub(crate) command: String,
    /// The standard output that the page shows.
    pub(crate) prints: Option<String>,
}

/// The comment before a block that is not run here.
enum Marker<'a> {
    TestedBy(&'a str),
    NotRun,
}

/// Returns the snippets to run, and checks the marked ones. `page` is the path of the text in the repository.
pub(crate) fn parse(page: &str, text: &str) -> Result<Vec<Snippet>, String> {
    let mut snippets = Vec::new();
    let (mut name, mut marker, mut after_blank) = (None, None, true);
    let mut lines = text.lines().zip(1..);
    while let Some((whole, line)) = lines.next() {
        let trimmed = whole.trim();
        let indent = &whole[..whole.len() - whole.trim_start().len()];
        if let Some(language) = trimmed.strip_prefix("```") {
            let mut body = String::new();
            loop {
                let (next, _) = lines.next().ok_or(format!("{line}: the block is not closed"))?;
                if next.trim() == "```" {
                    break;
                }
                body.extend([next.strip_prefix(indent).unwrap_or(next), "\n"]);
            }
            let action = match marker.take() {
                None => action(language, name, body),
                Some(Marker::TestedBy(scripts)) => {
                    needs(language, &body).and_then(|block| marker::check(scripts, page, &block)).map(|()| None)
                }
                Some(Marker::NotRun) => Ok(None),
            };
            let action = action.map_err(|cause| format!("{line}: {cause}"))?;
            snippets.extend(action.map(|action| Snippet { line, action }));
            name = None;
        } else if marker.is_some() {
            return Err(format!("{line}: a block must directly follow the comment that marks it"));
        } else if let Some(scripts) = comment(trimmed, "tested by ") {
            marker = Some(Marker::TestedBy(scripts));
        } else if comment(trimmed, "not run: ").is_some() {
            marker = Some(Marker::NotRun);
        } else if !trimmed.is_empty() {
            if after_blank && indent.len() >= 4 {
                return Err(format!("{line}: an indented block is not tested: use a fence that names its language"));
            }
            name = file_name(trimmed);
        }
        after_blank = trimmed.is_empty();
    }
    Ok(snippets)
}

/// The rest of a comment that starts with these words.
fn comment<'a>(line: &'a str, start: &str) -> Option<&'a str> {
    line.strip_prefix("<!-- ")?.strip_prefix(start)?.strip_suffix(" -->")
}

/// What a script must have in order to test a block.
fn needs(language: &str, body: &str) -> Result<Vec<Needed>, String> {
    let commands = match language {
        "sh" => script(body),
        "console" => transcript(body)?,
        _ => return Ok(body.lines().map(|line| Needed::Line(line.into())).collect()),
    };
    let mut block = Vec::new();
    for ShellLine { command, prints } in commands {
        block.push(Needed::Line(command));
        block.extend(prints.unwrap_or_default().lines().map(|line| Needed::Output(line.into())));
    }
    Ok(block)
}

/// The name at the end of a line such as ``Start with `ports.csv`:``.
fn file_name(line: &str) -> Option<&str> {
    let (_, name) = line.strip_suffix("`:")?.rsplit_once('`')?;
    let is_path = name.chars().all(|character| character.is_ascii_alphanumeric() || "._-/".contains(character));
    (is_path && !name.starts_with('/') && (name.contains('.') || name == "Makefile")).then_some(name)
}

fn action(language: &str, name: Option<&str>, body: String) -> Result<Option<Action>, String> {
    Ok(match (language, name) {
        ("sh", _) => Some(Action::Shell(script(&body))),
        ("console", _) => Some(Action::Shell(transcript(&body)?)),
        ("rust", Some("build.rs")) => Some(Action::BuildScript(body)),
        ("rust", Some(name)) if name.ends_with(".rs") && name != "src/main.rs" => {
            return Err(format!("nothing would compile {name}: show it as build.rs or src/main.rs"));
        }
        ("rust", _) => Some(Action::Program(body)),
        _ if NOT_RUN.contains(&language) => name.map(|name| Action::File { name: name.into(), contents: body }),
        _ => return Err(format!("unknown language {language:?}: use rust, sh, console or one of {NOT_RUN:?}")),
    })
}

/// The lines of an `sh` block, each of which may end in `# prints TEXT`.
fn script(body: &str) -> Vec<ShellLine> {
    let line = |line: &str| match line.split_once(" # prints ") {
        Some((command, text)) => {
            ShellLine { command: command.trim().into(), prints: Some(text.replace("<TAB>", "\t")) }
        }
        None => ShellLine { command: line.into(), prints: None },
    };
    body.replace("\\\n", "").lines().map(line).collect()
}

/// The commands of a `console` block, each of which starts with `$ ` and may be followed by its output.
fn transcript(body: &str) -> Result<Vec<ShellLine>, String> {
    let mut commands = Vec::new();
    for line in body.replace("\\\n", "").lines() {
        if let Some(command) = line.strip_prefix("$ ") {
            commands.push(ShellLine { command: command.into(), prints: None });
        } else {
            let last = commands.last_mut().ok_or("a console block must start with `$ `")?;
            last.prints.get_or_insert_default().extend([line, "\n"]);
        }
    }
    Ok(commands)
}
