//! `tumble-export.json`: the files that exports have written in a folder, and what was in them.

use super::File;
use crate::text::decode;
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    version: u32,
    files: BTreeSet<String>,
    /// The hash of each file as it was written, in hexadecimal. A file may have none.
    #[serde(default)]
    sha256: BTreeMap<String, String>,
}

impl Manifest {
    pub const NAME: &str = "tumble-export.json";

    pub fn new() -> Self {
        Self { version: VERSION, files: BTreeSet::new(), sha256: BTreeMap::new() }
    }

    pub fn read(path: &Path) -> Result<Self> {
        ensure!(path.symlink_metadata()?.is_file(), "it is not a plain file");
        let manifest: Self = serde_json::from_str(&decode(&std::fs::read(path)?))?;
        ensure!(manifest.version <= VERSION, "it is from a later version of Tumble");
        Ok(manifest)
    }

    pub fn lists(&self, name: &str) -> bool {
        self.files.contains(name)
    }

    /// Whether `bytes` are what an export wrote under this `name`, or `None` if no hash was recorded.
    pub fn matches(&self, name: &str, bytes: &[u8]) -> Option<bool> {
        Some(*self.sha256.get(name)? == sha256(bytes))
    }

    pub fn record(&mut self, file: &File) {
        self.files.insert(file.name.into());
        self.sha256.insert(file.name.into(), sha256(&file.bytes));
    }
}

fn sha256(bytes: &[u8]) -> String {
    Vec::from_iter(Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}"))).concat()
}
