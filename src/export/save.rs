//! Saves an export as a file or a folder, and guards the files that no earlier export wrote.

use super::File;
use super::manifest::Manifest;
use crate::output::{LockedFolder, cannot_write, check_replaceable, write_whole};
use crate::text::printable;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::io::Read;
use std::path::Path;

/// Writes a .glb. An existing file is replaced only if it is empty, it is an earlier export, or
/// `may_replace` is set.
pub fn file(path: &Path, bytes: &[u8], may_replace: bool) -> Result<()> {
    check_replaceable(path).with_context(|| cannot_write(path))?;
    let has_contents = path.metadata().is_ok_and(|file| file.len() > 0);
    ensure!(
        may_replace || !has_contents || is_export(path).unwrap_or(false),
        "{} exists and is not an earlier export; choose another name, or replace it with --force",
        printable(&path.to_string_lossy())
    );
    write_whole(path, |out| Ok(out.write_all(bytes)?))
}

/// Whether `path` is a .glb that Tumble wrote. The generator is checked as well as the extras, because
/// some editors keep the extras when they save a file again.
fn is_export(path: &Path) -> Result<bool> {
    let mut file = std::fs::File::open(path)?;
    // The magic, the version and the file's length; then the first chunk's length and type.
    let mut header = [0; 20];
    file.read_exact(&mut header)?;
    ensure!(header.starts_with(b"glTF"));
    let json_length = u32::from_le_bytes(header[12..16].try_into()?);
    let json: Value =
        serde_json::from_reader(std::io::BufReader::new(file.take(json_length.into())))?;
    let generator = json["asset"]["generator"].as_str().unwrap_or_default();
    Ok(json["asset"]["extras"]["tumble"].is_u64() && generator.starts_with("Tumble"))
}

/// Writes `files` into a `folder`, which is made if it is missing. An earlier export there is an error
/// unless `may_replace` is set. An exported file that the user may have edited is kept as a backup, and
/// named in `notes`.
pub fn folder(
    folder: &Path,
    files: &[File],
    may_replace: bool,
    notes: &mut Vec<String>,
) -> Result<()> {
    let locked = LockedFolder::open(folder)?;
    let shown = printable(&folder.to_string_lossy());
    let mut manifest = Manifest::new();
    if is_taken(&folder.join(Manifest::NAME)) {
        ensure!(
            may_replace,
            "{shown} holds an earlier export; choose another folder, or replace it with tumble export --force"
        );
        manifest = Manifest::read(&folder.join(Manifest::NAME))
            .with_context(|| format!("cannot read {} in {shown}", Manifest::NAME))?;
    }
    let mut backups = Vec::new();
    for file in files {
        let name = file.name;
        if let Ok(existing) = folder.join(name).symlink_metadata() {
            ensure!(
                manifest.lists(name),
                "{shown} has a {name} that no export wrote, and it is never overwritten; choose another folder"
            );
            ensure!(
                existing.is_file() && !existing.permissions().readonly(),
                "{name} in {shown} is read-only, a link or a folder"
            );
            let backup = Backup::if_edited(folder, file, &manifest);
            backups.extend(backup.with_context(|| format!("cannot read {name} in {shown}"))?);
        }
        manifest.record(file);
    }
    let manifest = serde_json::to_vec_pretty(&manifest)?;
    // The backups are put in place first, so that the user's edits survive even a power cut.
    let mut named = Vec::from_iter(backups.iter().map(|kept| (&kept.name[..], &kept.bytes[..])));
    named.extend(files.iter().map(|file| (file.name, &file.bytes[..])));
    named.push((Manifest::NAME, &manifest));
    locked.write(&named)?;
    notes.extend(backups.into_iter().map(|backup| backup.note));
    Ok(())
}

/// The contents of a file that an export is about to replace, and the name to keep them under.
struct Backup {
    name: String,
    bytes: Vec<u8>,
    note: String,
}

impl Backup {
    /// Returns `None` if nothing of the user's would be lost by writing `new` in `folder`.
    fn if_edited(folder: &Path, new: &File, manifest: &Manifest) -> Result<Option<Self>> {
        let bytes = std::fs::read(folder.join(new.name))?;
        let reason = match manifest.matches(new.name, &bytes) {
            _ if bytes == new.bytes => return Ok(None),
            Some(true) => return Ok(None),
            Some(false) => "has been changed since it was exported",
            None => "may have been changed since it was exported",
        };
        // The name ends in .bak so that no engine imports or compiles the backup.
        let name = (1..u32::MAX)
            .map(|number| format!("{}.{number}.bak", new.name))
            .find(|name| !is_taken(&folder.join(name)))
            .context("it has too many backups")?;
        let path = printable(&folder.join(&name).to_string_lossy());
        let note = format!("{} {reason}, so it was moved to {path}", new.name);
        Ok(Some(Self { name, bytes, note }))
    }
}

/// Whether anything is at `path`, even a link that leads nowhere.
fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}
