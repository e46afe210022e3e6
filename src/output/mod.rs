//! Writes files whole or not at all, and never over a file that was read.

mod folder;
mod interrupt;

pub use folder::LockedFolder;
pub use interrupt::keep_ignoring_hangups;

use crate::model::Disk;
use crate::text::printable;
use anyhow::{Context, Result, ensure};
use image::RgbImage;
use interrupt::DeferredInterrupt;
use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

/// Lets `write` make the contents of `path`, and puts them there only if all went well.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    // Writing through a link keeps the link.
    let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    // The path is tested first, so that a bad path fails before a long render and not after it.
    let probe = || {
        check_replaceable(&real_path)?;
        let _interrupt = DeferredInterrupt::begin();
        temporary_beside(&real_path).map(drop)
    };
    probe().with_context(|| cannot_write(path))?;
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    replace_together(&[(real_path, &bytes)], &DeferredInterrupt::begin())
}

pub fn encode_png(picture: &RgbImage, out: &mut dyn Write) -> Result<()> {
    Ok(picture.write_with_encoder(image::codecs::png::PngEncoder::new(out))?)
}

/// Writes all of the `files` or none. Every file is on the disk under a temporary name before any is
/// renamed into place.
fn replace_together(files: &[(PathBuf, &[u8])], interrupt: &DeferredInterrupt) -> Result<()> {
    let mut staged = Vec::new();
    for (path, bytes) in files {
        staged.push(stage(path, bytes).with_context(|| cannot_write(path))?);
        ensure!(!interrupt.is_pending(), "interrupted");
    }
    // Each path that has been changed, with the file that was there.
    let mut undo: Vec<(&Path, Option<TempPath>)> = Vec::new();
    let outcome = files.iter().zip(staged).enumerate().try_for_each(|(index, ((path, _), new))| {
        // The last rename needs no undoing, so a single file is replaced in one step.
        if index + 1 < files.len() {
            undo.push((path, set_aside(path).with_context(|| cannot_write(path))?));
        }
        new.persist(path).map_err(|failed| failed.error).with_context(|| cannot_write(path))
    });
    if outcome.is_err() {
        for (path, old) in undo {
            match old {
                // If the old file cannot be put back, it is kept under its temporary name and not deleted.
                Some(old) => old.persist(path).unwrap_or_else(|failed| drop(failed.path.keep())),
                None => drop(std::fs::remove_file(path)),
            }
        }
    }
    outcome
}

fn stage(path: &Path, bytes: &[u8]) -> Result<TempPath> {
    check_replaceable(path)?;
    let file = temporary_beside(path)?;
    file.as_file().write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}

/// Moves the file at `path`, if there is one, to a temporary name.
fn set_aside(path: &Path) -> Result<Option<TempPath>> {
    if !path.exists() {
        return Ok(None);
    }
    let aside = temporary_beside(path)?.into_temp_path();
    std::fs::rename(path, &aside)?;
    Ok(Some(aside))
}

/// Fails if `path` must not be overwritten: it is a folder, a device, an input of this run, or read-only.
pub fn check_replaceable(path: &Path) -> Result<()> {
    let Ok(existing) = path.metadata() else { return Ok(()) };
    ensure!(existing.is_file(), "it is a folder or a device, not a file");
    let is_input = |input: &PathBuf| same_file::is_same_file(input, path).unwrap_or(false);
    ensure!(
        !Disk::paths_read().iter().any(is_input),
        "it is one of the inputs, and those are never written over; choose another name"
    );
    ensure!(!existing.permissions().readonly(), "it is read-only");
    Ok(())
}

fn temporary_beside(path: &Path) -> Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "its folder does not exist");
    // `make_in` gives the file the usual permissions of a new file, where `tempfile_in` would keep it private.
    let file = tempfile::Builder::new()
        .prefix(".tumble")
        .make_in(folder, |path| std::fs::File::create_new(path));
    file.context("no file can be made in its folder")
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", printable(&path.to_string_lossy()))
}
