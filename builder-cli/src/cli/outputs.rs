//! The files that `build` writes: all of them whole, or none.

use std::io::IsTerminal;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

use clap::Args;
use same_file::Handle;
use signal_hook::consts::signal;

use super::terminal::{Failure, Stdout};
use crate::emit::{self, Description};
use crate::error::{Error, ErrorKind};
use crate::output;

#[derive(Args)]
pub(super) struct Outputs {
    /// The table to write, or - for standard output
    #[arg(short, long, value_name = "TABLE", required_unless_present = "emit_c")]
    output: Option<PathBuf>,
    /// Also write the Rust declaration of the table, with its row struct
    #[arg(long, value_name = "FILE", requires = "output")]
    emit_rust: Option<PathBuf>,
    /// Write the table as a const array in NAME.c, declared in NAME.h
    #[arg(long, value_name = "NAME")]
    emit_c: Option<PathBuf>,
    /// With --emit-c, write the table's own lookup functions in plain C, which need no library
    #[arg(long, requires = "emit_c")]
    standalone: bool,
    /// The linker section of the table's arrays in C
    #[arg(long, value_name = "NAME", requires = "emit_c")]
    section: Option<String>,
}

/// The path with its links and its `..` resolved, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let by_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(&path).ok().or_else(by_folder).unwrap_or_else(|| path.clone())
}

/// The path to `file` from the folder of `from`, with forward slashes, which every system accepts.
fn relative(from: &Path, file: &Path) -> Result<String, Error> {
    let (from, file) = (resolved(from), resolved(file));
    // On Windows there is no relative path from one drive to another.
    let path = from.parent().and_then(|folder| pathdiff::diff_paths(&file, folder)).filter(|path| path.is_relative());
    let text = match path {
        Some(path) => path.to_str().map(|path| path.replace(MAIN_SEPARATOR, "/")),
        None => file.to_str().map(String::from),
    };
    let refusal =
        || Error::new(ErrorKind::Options, "Rust cannot name a path that is not UTF-8: rename it").in_file(&file);
    text.ok_or_else(refusal)
}

/// Whether writing to `output` would replace the file that `input` reads.
fn replaces(output: &Path, input: &Path) -> bool {
    // Only regular files are opened, as opening a named pipe would block or take its data.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let input = if input.as_os_str() == "-" { Handle::stdin().ok() } else { open(input) };
    input.is_some() && input == open(output)
}

impl Outputs {
    pub(super) fn take_stdout(&self) -> bool {
        self.output.as_ref().is_some_and(|path| path.as_os_str() == "-" || path.as_os_str() == "/dev/stdout")
    }

    fn table(&self) -> Option<&Path> {
        self.output.as_deref().filter(|_| !self.take_stdout())
    }

    /// NAME.c and NAME.h, where NAME may come with either extension.
    fn c_files(&self) -> Option<[PathBuf; 2]> {
        let name = self.emit_c.as_ref()?;
        let has_extension = name.extension().is_some_and(|extension| extension == "c" || extension == "h");
        Some([".c", ".h"].map(|extension| {
            let mut path = if has_extension { name.with_extension("") } else { name.clone() };
            path.as_mut_os_string().push(extension);
            path
        }))
    }

    /// What messages call the table.
    pub(super) fn name(&self) -> PathBuf {
        self.output.clone().or_else(|| self.c_files().map(|[source, _]| source)).unwrap_or_default()
    }

    /// Refuses, before a long build, outputs that are the input or each other or that have no folder.
    pub(super) fn check(&self, input: &Path) -> Result<(), Error> {
        let refuse = |message: &str| Err(Error::new(ErrorKind::Options, message));
        if self.take_stdout() && self.emit_rust.is_some() {
            return refuse("the Rust declaration needs the table in a file: give `-o` a path");
        } else if self.take_stdout() && io::stdout().is_terminal() {
            return refuse("a table is not text: redirect standard output, or give `-o` a path");
        }
        let c_files = self.c_files();
        let paths = self.table().into_iter().chain(self.emit_rust.as_deref());
        let mut seen = Vec::new();
        for path in paths.chain(c_files.iter().flatten().map(PathBuf::as_path)) {
            let target = resolved(path);
            let fault = if replaces(path, input) {
                "this output is also the input: choose another path"
            } else if seen.contains(&target) {
                "two outputs have this path: choose another for one"
            } else if target.is_dir() {
                "this is a folder: name a file in it"
            } else if !target.parent().is_some_and(Path::is_dir) {
                "its folder does not exist: create it, or choose another path"
            } else {
                seen.push(target);
                continue;
            };
            return refuse(fault).map_err(|error| error.in_file(path));
        }
        Ok(())
    }

    pub(super) fn write(&self, table: &Description<'_>, out: &mut Stdout) -> Result<(), Failure> {
        let mut sources = Vec::new();
        if let (Some(path), Some(blob)) = (&self.emit_rust, self.table()) {
            sources.push((path.clone(), emit::rust(table, blob, &relative(path, blob)?)));
        }
        if let Some([source, header]) = self.c_files() {
            let emit = if self.standalone { emit::standalone::standalone } else { emit::c };
            let [source_text, header_text] = emit(table, &header, self.section.as_deref())?;
            sources.extend([(source, source_text), (header, header_text)]);
        }
        if self.take_stdout() {
            out.write(table.blob)?;
            out.flush()?;
        }
        let sources = sources.iter().map(|(path, text)| (path.as_path(), text.as_bytes()));
        Ok(replace_all(self.table().map(|path| (path, table.blob)).into_iter().chain(sources))?)
    }
}

/// Stages every file before it replaces any. A signal meanwhile takes effect once the staged files are gone.
fn replace_all<'a>(files: impl Iterator<Item = (&'a Path, &'a [u8])>) -> Result<(), Error> {
    // Devices and pipes go first. They are written in place and can block, and a signal must then still work.
    let (devices, files): (Vec<_>, Vec<_>) = files.partition(|(path, _)| path.exists() && !path.is_file());
    devices.into_iter().try_for_each(|(path, bytes)| output::stage(path, bytes)?.commit())?;

    let caught = Arc::new(AtomicUsize::new(0));
    #[cfg(unix)]
    let signals = [signal::SIGINT, signal::SIGTERM, signal::SIGHUP, signal::SIGQUIT];
    #[cfg(not(unix))]
    let signals = [signal::SIGINT, signal::SIGTERM];
    // Without a handler the old files still stay whole, so failing to set one is no reason to stop.
    for signal in signals {
        let _ = signal_hook::flag::register_usize(signal, Arc::clone(&caught), signal as usize);
    }
    // With this one handled, a write past `ulimit -f` fails as it does on a full disk.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal::SIGXFSZ, Arc::default());

    let staged: Vec<_> = files.into_iter().map(|(path, bytes)| output::stage(path, bytes)).collect::<Result<_, _>>()?;
    match caught.load(Ordering::SeqCst) {
        0 => staged.into_iter().try_for_each(output::Staged::commit),
        signal => {
            drop(staged);
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
            Err(Error::new(ErrorKind::Io, "interrupted, so nothing was written"))
        }
    }
}
