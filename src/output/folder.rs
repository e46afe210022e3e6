//! A folder that one process at a time writes a set of files into.

use super::interrupt::DeferredInterrupt;
use super::replace_together;
use crate::text::printable;
use anyhow::{Context, Result, bail};
use same_file::Handle;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

/// Windows and NFS cannot lock a folder, so this file in the folder is locked in its place.
const LOCK_NAME: &str = ".tumble-lock";

/// While this exists, no other process of Tumble can lock the folder, and an interrupt waits.
pub struct LockedFolder {
    path: PathBuf,
    // Fields are dropped in this order, so the interrupt ends the program only when all is tidy.
    _lock: LockFile,
    _made: MadeFolders,
    interrupt: DeferredInterrupt,
}

impl LockedFolder {
    /// Locks the folder, and makes it if it is missing. A folder made here is removed again if nothing
    /// is written in it.
    pub fn open(path: &Path) -> Result<Self> {
        let shown = printable(&path.to_string_lossy());
        let interrupt = DeferredInterrupt::begin();
        let missing = path.ancestors().take_while(|folder| !folder.exists());
        let made = MadeFolders(missing.map(Path::to_owned).collect());
        std::fs::create_dir_all(path).with_context(|| format!("cannot make the folder {shown}"))?;
        let lock = LockFile::try_lock(path.join(LOCK_NAME))
            .with_context(|| format!("cannot write in {shown}"))?;
        Ok(Self { path: path.to_owned(), _lock: lock, _made: made, interrupt })
    }

    /// Writes all of the named `files`, or leaves the folder as it was.
    pub fn write(&self, files: &[(&str, &[u8])]) -> Result<()> {
        let files = files.iter().map(|&(name, bytes)| (self.path.join(name), bytes));
        replace_together(&Vec::from_iter(files), &self.interrupt)
    }
}

/// A locked file, which is removed when this is dropped.
struct LockFile {
    path: PathBuf,
    _file: Handle,
}

impl LockFile {
    fn try_lock(path: PathBuf) -> Result<Self> {
        const BUSY: &str = "another export is writing there; try again when that has finished";
        let file = File::options().read(true).append(true).create(true).open(&path)?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => bail!(BUSY),
            Err(TryLockError::Error(error)) => return Err(error.into()),
        }
        // The last holder may have removed the file after we opened it. Its lock then guards nothing.
        let file = Handle::from_file(file)?;
        if !Handle::from_path(&path).is_ok_and(|at_path| at_path == file) {
            bail!(BUSY);
        }
        Ok(Self { path, _file: file })
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        std::fs::remove_file(&self.path).ok();
    }
}

/// Folders that were made, innermost first. Those that are still empty are removed when this is dropped.
struct MadeFolders(Vec<PathBuf>);

impl Drop for MadeFolders {
    fn drop(&mut self) {
        for folder in &self.0 {
            std::fs::remove_dir(folder).ok();
        }
    }
}
