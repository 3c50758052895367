//! morphishash, through its public API and through its command.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use morphishash::{Flat, Function, Rs};
use morphishash_builder::{Blob, Builder, Effort, Layout};

use crate::keys::Key;
use crate::measure::{self, Figures};

pub struct Settings<'a> {
    pub layout: Layout,
    pub effort: Effort,
    pub threads: usize,
    /// The `morphis` command, if that is to be timed too.
    pub command: Option<&'a Path>,
}

pub fn run<'a, K: Key<'a>>(keys: &[K], settings: &Settings<'_>) -> Result<Figures> {
    let builder = Builder::new().layout(settings.layout).effort(settings.effort).threads(settings.threads);
    let (blob, figures) = measure::build(keys.len(), || keys.to_vec(), |keys| Ok(builder.function(keys)?))?;
    let command = settings.command.map(|command| time_command(command, keys, settings, &blob)).transpose()?;
    let (lookup, batch) = match settings.layout {
        Layout::Rs => lookups(keys, &Function::<K, Rs>::open(blob.as_bytes())?)?,
        _ => lookups(keys, &Function::<K, Flat>::open(blob.as_bytes())?)?,
    };
    Ok(Figures { bytes: blob.as_bytes().len(), command, lookup, batch: Some(batch), ..figures })
}

/// The times one by one, and in batches.
fn lookups<'a, K: Key<'a>, L: morphishash::Layout>(keys: &[K], table: &Function<'_, K, L>) -> Result<(f64, f64)> {
    let single = measure::lookups(keys, |&key| table.index_of_member(key))?;
    let keys = measure::timed_keys(keys);
    let (mut rest, mut agreed) = (keys.iter(), 0);
    table.index_of_each_member(keys, |index| {
        agreed += usize::from(rest.next().is_some_and(|&key| table.index_of_member(key) == index));
    });
    ensure!(agreed == keys.len(), "lookups in batches gave other answers");
    let batch = measure::passes(keys, |keys| {
        let mut sum = 0;
        table.index_of_each_member(keys, |index| sum += index);
        sum
    })?;
    Ok((single, batch))
}

/// From a file of keys to a file that must hold the library's blob.
fn time_command<'a, K: Key<'a>>(morphis: &Path, keys: &[K], settings: &Settings<'_>, blob: &Blob) -> Result<f64> {
    let directory = tempfile::tempdir()?;
    let (input, output) = (directory.path().join("keys.txt"), directory.path().join("keys.mph"));
    let mut file = BufWriter::new(File::create(&input)?);
    keys.iter().try_for_each(|key| writeln!(file, "{key}"))?;
    file.into_inner()?.sync_all()?;

    let Settings { layout, effort, threads, .. } = settings;
    let flags =
        format!("--check none --key-type {} --layout {layout:?} --effort {effort:?} --threads {threads}", K::TYPE_NAME);
    let mut command = Command::new(morphis);
    command.arg("build").arg(&input).arg("-o").arg(&output).args(flags.to_lowercase().split(' '));
    let build = |()| {
        let ended = command.output().with_context(|| format!("cannot run {}", morphis.display()))?;
        ensure!(ended.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&ended.stderr));
        Ok(())
    };
    let ((), time) = measure::fastest(keys.len(), || (), build)?;
    ensure!(fs::read(output)? == blob.as_bytes(), "the command and the library built different blobs");
    Ok(time)
}
