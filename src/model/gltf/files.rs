//! Where a model's files are read from.

use anyhow::{Result, ensure};
use std::io::Read;
use std::path::Path;

pub trait Files: Send + Sync {
    fn size(&self, path: &Path) -> Result<u64>;

    /// Up to `wanted` bytes.
    fn read_start(&self, path: &Path, wanted: u64) -> Result<Vec<u8>>;

    /// Whether any path can be opened, and not only those of files that the user has handed over.
    fn is_disk(&self) -> bool {
        false
    }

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

    fn is_disk(&self) -> bool {
        true
    }
}
