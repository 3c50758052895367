//! Checks the claim of a `<!-- tested by SCRIPT -->` comment: that CI runs the script, and that the script has the block.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::ROOT;

/// The file to which a script extracts the blocks of a page, and the command with which it must then run them.
const EXTRACTED: &str = r#">"$work/commands""#;
const RUN_EXTRACTED: &str = r#"bash -eu "$work/commands""#;

/// What a script must have, to test one line of a block.
pub(crate) enum Needed {
    /// A command, or a line of a file. The script must have it as a whole line.
    Line(String),
    /// A line that a command prints. The script may have it within the line that compares it.
    Output(String),
}

/// Checks that the scripts, which are separated by ` and `, together have everything that a block of `page` needs.
pub(crate) fn check(scripts: &str, page: &str, block: &[Needed]) -> Result<(), String> {
    let mut lines = Vec::new();
    for script in scripts.split(" and ") {
        let is_run = script == ".ci/run" || Path::new(script).parent() == Some(Path::new("tests/parts"));
        let text = fs::read_to_string(Path::new(ROOT).join(script)).ok().filter(|_| is_run);
        let text = text.ok_or(format!("CI does not run {script}: name .ci/run or a script in tests/parts"))?;
        lines.extend(lines_run_by(&text, page)?);
    }
    for needed in block {
        let (text, is_found) = match needed {
            Needed::Line(text) => (text, code_of(text).is_none_or(|code| lines.contains(&code))),
            Needed::Output(text) => (text, lines.iter().any(|line| line.contains(&single_spaced(text)))),
        };
        if !is_found {
            return Err(format!("{scripts} neither has `{}` nor extracts it from this page", text.trim()));
        }
    }
    Ok(())
}

/// The script's own lines, and those that it extracts from the page. This runs the extraction to learn them.
fn lines_run_by(script: &str, page: &str) -> Result<Vec<String>, String> {
    let mut lines = code_lines(script);
    let position = lines.iter().position(|line| line.contains(page) && line.ends_with(EXTRACTED));
    let Some(position) = position.filter(|&at| lines[at..].iter().any(|line| line.starts_with(RUN_EXTRACTED))) else {
        return Ok(lines);
    };
    // Scripts start in the repository's root, and may then enter one of its folders.
    let entered = lines[..position].iter().filter_map(|line| line.strip_prefix("cd ")?.split(' ').next());
    let folder = entered.map(|name| Path::new(ROOT).join(name)).rfind(|path| path.is_dir()).unwrap_or(ROOT.into());
    let (extraction, work) = (&lines[position], tempfile::tempdir().unwrap());
    let mut bash = Command::new("bash");
    bash.args(["-euo", "pipefail", "-c", extraction]).current_dir(folder).env("ROOT", ROOT).env("work", work.path());
    if !bash.status().unwrap().success() {
        return Err(format!("`{extraction}` failed"));
    }
    lines.extend(code_lines(&fs::read_to_string(work.path().join("commands")).unwrap()));
    Ok(lines)
}

/// The lines of a script. A command whose output is compared, in `diff <(COMMAND)` or `$(COMMAND)`, also counts as one.
fn code_lines(script: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for line in script.replace("\\\n", "").lines().filter_map(code_of) {
        let compared = ["<(", "$("].map(|opening| code_of(line.split_once(opening)?.1.rsplit_once(')')?.0));
        lines.extend(compared.into_iter().flatten());
        lines.push(line);
    }
    lines
}

/// A line without its comment, unless nothing is left.
fn code_of(line: &str) -> Option<String> {
    let line = format!(" {line} ");
    Some(single_spaced(line.split(" # ").next()?)).filter(|code| !code.is_empty())
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_script_has_only_the_lines_that_it_runs() {
    let extraction = r#"sed -n '/^## Compatibility/p' README.md >"$work/commands""#;
    let has = |script: &str, line: &str| lines_run_by(script, "README.md").unwrap().contains(&line.into());
    assert!(has("  make \\\n  all  # a comment", "make all") && has("[[ $(./app ssh) == 22 ]]", "./app ssh"));
    assert!(!has("# make all", "make all") && !has("echo make all", "make all"));
    assert!(has(&format!("{extraction}\n{RUN_EXTRACTED}"), "## Compatibility"));
    assert!(!has(&format!("{extraction}\n{RUN_EXTRACTED}"), "## Documentation"));
    assert!(!has(extraction, "## Compatibility"));
}
