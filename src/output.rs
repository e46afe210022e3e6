//! Writes a file whole or not at all.

use crate::text::printable;
use anyhow::{Context, Result, ensure};
use image::RgbImage;
use std::io::Write;
use std::path::Path;

/// Lets `write` fill a temporary file beside `path`, and renames it only if all went well.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let context = || format!("cannot write {}", printable(&path.to_string_lossy()));
    // Writing through a link keeps the link.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = check_writable(path).with_context(context)?;
    // Filled in memory, so that an interrupted run leaves no temporary file behind either.
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    let save = || -> Result<()> {
        let file = temporary_in(folder)?;
        file.as_file().write_all(&bytes)?;
        file.as_file().sync_all()?;
        file.persist(path).map_err(|failed| failed.error)?;
        Ok(())
    };
    save().with_context(context)
}

pub fn encode_png(picture: &RgbImage, out: &mut dyn Write) -> Result<()> {
    Ok(picture.write_with_encoder(image::codecs::png::PngEncoder::new(out))?)
}

/// Finds out before a long render, not after it. Returns the folder.
fn check_writable(path: &Path) -> Result<&Path> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "its folder does not exist");
    if let Ok(existing) = path.metadata() {
        ensure!(existing.is_file(), "it is a folder or a device, not a file");
        ensure!(!existing.permissions().readonly(), "it is read-only");
    }
    temporary_in(folder)?;
    Ok(folder)
}

fn temporary_in(folder: &Path) -> Result<tempfile::NamedTempFile> {
    // `make_in` gives it a new file's usual permissions, where `tempfile_in` would keep it private.
    let file = tempfile::Builder::new()
        .prefix(".tumble")
        .make_in(folder, |path| std::fs::File::create_new(path));
    file.context("no file can be made in its folder")
}
