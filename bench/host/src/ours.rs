//! morphishash, through its public API and through its command.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use morphishash::{Function, Layout};
use morphishash_builder::{Blob, Builder};

use crate::keys::Key;
use crate::measure::{self, Entry, Job};

/// What all of our contenders share.
pub struct Settings<'a> {
    pub threads: usize,
    /// The `morphis` command, if that is to be timed too.
    pub command: Option<&'a Path>,
}

/// `flags` ask the command for the table that `builder` builds, and `L` opens it.
pub fn enter<'k, K: Key<'k>, L: Layout + 'k>(
    keys: &'k [K],
    builder: Builder,
    flags: &str,
    settings: &Settings<'_>,
) -> Result<Entry<'k>> {
    let builder = builder.threads(settings.threads);
    let (blob, peak_bytes, build) =
        measure::build(keys.len(), || keys.to_vec(), move |keys| Ok(builder.function(keys)?))?;
    let flags = format!("--check none --key-type {} --threads {} {flags}", K::TYPE_NAME, settings.threads);
    let command = settings.command.map(|command| command_job(command, keys, &flags, &blob)).transpose()?;

    let table = Function::<K, L>::open(blob.as_bytes())?;
    measure::check(keys, |&key| table.index_of_member(key))?;
    let timed = measure::timed_keys(keys);
    let (mut rest, mut agreed) = (timed.iter(), 0);
    table.index_of_each_member(timed, |index| {
        agreed += usize::from(rest.next().is_some_and(|&key| table.index_of_member(key) == index));
    });
    ensure!(agreed == timed.len(), "lookups in batches gave other answers");

    let (bytes, blob) = (Some(blob.as_bytes().len()), Rc::new(blob));
    let lookup = passes::<K, L>(keys, &blob, |table, keys| keys.iter().map(|&key| table.index_of_member(key)).sum());
    let batch = passes::<K, L>(keys, &blob, |table, keys| {
        let mut sum = 0;
        table.index_of_each_member(keys, |index| sum += index);
        sum
    });
    Ok(Entry { bytes, peak_bytes, build, command, lookup, batch: Some(batch) })
}

fn passes<'k, K: Key<'k>, L: Layout + 'k>(
    keys: &'k [K],
    blob: &Rc<Blob>,
    sum_of: fn(&Function<'_, K, L>, &[K]) -> usize,
) -> Job<'k> {
    let blob = Rc::clone(blob);
    measure::passes(keys, move |keys| sum_of(&Function::open(blob.as_bytes()).expect("it has opened before"), keys))
}

/// From a file of keys to a file that must hold the library's blob.
fn command_job<'k, K: Key<'k>>(morphis: &Path, keys: &[K], flags: &str, blob: &Blob) -> Result<Job<'k>> {
    let directory = tempfile::tempdir()?;
    let mut file = BufWriter::new(File::create(directory.path().join("keys.txt"))?);
    keys.iter().try_for_each(|key| writeln!(file, "{key}"))?;
    file.into_inner()?.sync_all()?;

    let output = directory.path().join("keys.mph");
    let morphis = morphis.canonicalize().with_context(|| format!("cannot find {}", morphis.display()))?;
    let arguments = format!("build keys.txt -o keys.mph {flags}");
    let build = move |()| {
        let ended = Command::new(&morphis).args(arguments.split_whitespace()).current_dir(&directory).output()?;
        ensure!(ended.status.success(), "morphis {arguments} failed: {}", String::from_utf8_lossy(&ended.stderr));
        Ok(())
    };
    build(())?;
    ensure!(fs::read(output)? == blob.as_bytes(), "the command and the library built different blobs");
    Ok(Job::new(keys.len(), || (), build))
}
