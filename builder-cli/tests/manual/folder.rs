//! The folder in which a page's snippets run. It is also a Cargo package, once the page has shown some Rust.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

use crate::ROOT;
use crate::page::{Action, ShellLine};

/// What a Rust snippet may use. Build scripts get the same, so that each crate is compiled only once.
const DEPENDENCIES: &str = r#"
embedded-io = "0.7"
heapless = { version = "0.9", default-features = false }
morphishash = { path = "ROOT/query-core", features = ["derive", "heapless", "postcard"] }
morphishash-builder = { path = "ROOT/builder-cli", default-features = false }
morphishash-macros = { path = "ROOT/macros" }
serde = { version = "1", default-features = false, features = ["derive"] }
"#;

/// The tests in `tests/cli` that compile a crate use this too, and so have already compiled most dependencies.
const TARGET_DIR: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/emitted");

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("src")).unwrap();
        Self(folder)
    }

    pub(crate) fn run(&self, action: &Action) -> Result<(), String> {
        match action {
            Action::File { name, contents } => {
                self.write(name, contents);
                Ok(())
            }
            Action::BuildScript(source) => {
                self.write("build.rs", &with_main(source));
                self.cargo("build", "")
            }
            Action::Program(source) => self.cargo("run", source),
            Action::Shell(lines) => self.shell(lines),
        }
    }

    fn write(&self, name: &str, contents: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn cargo(&self, subcommand: &str, program: &str) -> Result<(), String> {
        // Packages that share a target directory need different names, or one might run the other's program.
        let name = self.0.path().file_name().unwrap().to_str().unwrap().replace('.', "page-").to_lowercase();
        let dependencies = DEPENDENCIES.replace("ROOT", ROOT);
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n\
             [profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]{dependencies}[build-dependencies]{dependencies}"
        );
        self.write("Cargo.toml", &manifest);
        self.write("Cargo.lock", &fs::read_to_string(Path::new(ROOT).join("Cargo.lock")).unwrap());
        self.write("src/main.rs", &with_main(program));
        let mut cargo = Command::new(env!("CARGO"));
        self.succeed(cargo.args([subcommand, "--quiet", "--offline"]).env("CARGO_TARGET_DIR", TARGET_DIR))
    }

    /// Runs the lines as one script, and then compares each output that the page shows.
    fn shell(&self, lines: &[ShellLine]) -> Result<(), String> {
        let outputs = tempfile::tempdir().unwrap();
        let output = |number: usize| outputs.path().join(number.to_string());
        let mut script = String::new();
        for (number, ShellLine { command, prints }) in lines.iter().enumerate() {
            let Some(text) = prints else {
                script += &format!("{command}\n");
                continue;
            };
            // A page may introduce a file by showing it with `cat`.
            let shown = command.strip_prefix("cat ").filter(|name| !name.contains(' '));
            if let Some(name) = shown {
                fs::write(output(number), text).unwrap();
                script += &format!("[[ -e {name} ]] || cp {:?} {name}\n", output(number));
            }
            script += &format!("{{ {command}\n}} >{:?}\n", output(number));
        }

        let programs = Path::new(env!("CARGO_BIN_EXE_morphis")).parent().unwrap();
        let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
        let mut bash = Command::new("bash");
        self.succeed(bash.args(["-euxo", "pipefail", "-c", &script]).env("PATH", path).env("HOME", self.0.path()))?;

        for (number, ShellLine { command, prints }) in lines.iter().enumerate() {
            let Some(shown) = prints else { continue };
            let printed = fs::read_to_string(output(number)).unwrap();
            let (printed, shown) = (printed.trim_end(), shown.trim_end());
            if printed != shown {
                return Err(format!("`{command}` printed {printed:?}, but the page shows {shown:?}"));
            }
        }
        Ok(())
    }

    fn succeed(&self, command: &mut Command) -> Result<(), String> {
        let output = command.current_dir(self.0.path()).stdin(Stdio::null()).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        if output.status.success() { Ok(()) } else { Err(format!("the snippet failed ({}):\n{errors}", output.status)) }
    }
}

/// As in rustdoc, a snippet that has no `main` is the body of one. It may use `?` on any error.
fn with_main(source: &str) -> String {
    if source.contains("fn main(") {
        return source.into();
    }
    format!("fn main() -> Result<(), Box<dyn std::error::Error>> {{ {source} Ok(()) }}\n")
}
