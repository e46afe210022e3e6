//! Where a model's files are read from.

use anyhow::{Result, bail, ensure};
use std::io::Read;
use std::path::{Path, PathBuf};

pub trait Files: Send + Sync {
    fn size(&self, path: &Path) -> Result<u64>;

    /// Up to `wanted` bytes.
    fn read_start(&self, path: &Path, wanted: u64) -> Result<Vec<u8>>;

    /// A whole file of at most `limit` bytes.
    fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>> {
        let size = self.size(path)?;
        ensure!(size <= limit, "it has {size} bytes, over the limit of {} MiB", limit >> 20);
        self.read_start(path, limit)
    }
}

pub struct Disk;

impl Files for Disk {
    fn size(&self, path: &Path) -> Result<u64> {
        Ok(std::fs::metadata(path)?.len())
    }

    fn read_start(&self, path: &Path, wanted: u64) -> Result<Vec<u8>> {
        // Checked before opening, since opening a pipe blocks and a device may never end.
        let metadata = std::fs::metadata(path)?;
        ensure!(metadata.is_file(), "it is a folder, a device or a pipe, not a regular file");
        let length = metadata.len().min(wanted);
        let mut bytes = Vec::with_capacity(length as usize);
        std::fs::File::open(path)?.take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

/// Files that are embedded, or that a browser handed over. It tells their names but not their
/// folders, so they are found by name alone.
#[derive(Default)]
pub struct MemoryFiles(pub Vec<(PathBuf, Vec<u8>)>);

impl MemoryFiles {
    fn find(&self, path: &Path) -> Result<&[u8]> {
        let mut named = self.0.iter().filter(|(name, _)| name.file_name() == path.file_name());
        match (named.next(), named.next()) {
            (Some((_, bytes)), None) => Ok(bytes),
            (None, _) => bail!("it is not among the files given; drop or choose them all together"),
            _ => bail!("two of the files given have its name; export the model as one .glb"),
        }
    }
}

impl Files for MemoryFiles {
    fn size(&self, path: &Path) -> Result<u64> {
        Ok(self.find(path)?.len() as u64)
    }

    fn read_start(&self, path: &Path, wanted: u64) -> Result<Vec<u8>> {
        let bytes = self.find(path)?;
        Ok(bytes[..wanted.min(bytes.len() as u64) as usize].to_vec())
    }
}
