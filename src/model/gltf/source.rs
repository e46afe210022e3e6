//! The bytes that a glTF document refers to, read within the limits.

use super::{MAX_BYTES, get};
use crate::text::printable;
use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use gltf::json::{Index, Root, buffer};
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

pub struct Source<'a> {
    pub root: &'a Root,
    folder: &'a Path,
    buffers: Vec<Cow<'a, [u8]>>,
    decoded_bytes: u64,
    warnings: BTreeSet<String>,
}

impl<'a> Source<'a> {
    pub fn new(
        root: &'a Root,
        mut binary: Option<Cow<'a, [u8]>>,
        file_size: usize,
        folder: &'a Path,
    ) -> Result<Self> {
        let is_external =
            |buffer: &&buffer::Buffer| buffer.uri.as_deref().is_some_and(|uri| !is_data(uri));
        let external = root.buffers.iter().filter(is_external).map(|buffer| buffer.byte_length.0);
        let total = external.fold(file_size as u64, u64::saturating_add);
        ensure!(
            total <= MAX_BYTES,
            "with its buffers it has {total} bytes, over the limit of {} MiB",
            MAX_BYTES >> 20
        );

        let mut source =
            Self { root, folder, buffers: Vec::new(), decoded_bytes: 0, warnings: BTreeSet::new() };
        for (index, buffer) in root.buffers.iter().enumerate() {
            let length = buffer.byte_length.0;
            let bytes = match &buffer.uri {
                Some(uri) => source.fetch(uri, length).map(Cow::Owned),
                None => {
                    binary.take().context("it has no URI, and the file has no binary chunk for it")
                }
            };
            let bytes = bytes.with_context(|| format!("cannot read buffer {index}"))?;
            ensure!(
                bytes.len() as u64 >= length,
                "buffer {index} is truncated: it has {} of {length} bytes",
                bytes.len()
            );
            source.buffers.push(bytes);
        }
        Ok(source)
    }

    /// The embedded data, or up to `wanted` bytes of the file, that a URI names.
    pub fn fetch(&self, uri: &str, wanted: u64) -> Result<Vec<u8>> {
        let decode = |text| percent_encoding::percent_decode_str(text);
        if is_data(uri) {
            let (header, data) = uri.split_once(',').context("its data URI has no comma")?;
            let mut data: Vec<u8> = decode(data).collect();
            if !header.ends_with(";base64") {
                return Ok(data);
            }
            data.retain(|&byte| !byte.is_ascii_whitespace() && byte != b'=');
            return base64::engine::general_purpose::STANDARD_NO_PAD
                .decode(data)
                .context("its embedded data is damaged");
        }
        let [decoded, literal] =
            [&decode(uri).decode_utf8_lossy(), uri].map(|name| name.replace('\\', "/"));
        if decoded.contains("://") || decoded.starts_with("//") {
            bail!(
                "{} is a network address or other URL; put the file beside the model and name it by a relative path",
                printable(uri)
            );
        }
        // Some exporters do not encode, and then a percent sign is only a percent sign.
        let [decoded, literal] = [decoded, literal].map(|name| self.folder.join(name));
        let path = if !decoded.exists() && literal.exists() { literal } else { decoded };
        read_start(&path, wanted).with_context(|| printable(&path.to_string_lossy()))
    }

    pub fn view(&self, index: Index<buffer::View>) -> Result<&[u8]> {
        let view = get(self.root, index, "buffer view")?;
        get(self.root, view.buffer, "buffer")?;
        let start = view.byte_offset.map_or(0, |offset| offset.0) as usize;
        let bytes = self.buffers[view.buffer.value()]
            .get(start..)
            .and_then(|rest| rest.get(..view.byte_length.0 as usize));
        bytes.with_context(|| format!("buffer view {index} is out of range of its buffer"))
    }

    /// Call before allocating `count` things of `size` bytes.
    pub fn spend(&mut self, count: u64, size: usize) -> Result<()> {
        self.decoded_bytes = self.decoded_bytes.saturating_add(count.saturating_mul(size as u64));
        self.afford(0, 0)
    }

    /// The same for things that are soon freed.
    pub fn afford(&self, count: u64, size: usize) -> Result<()> {
        let largest = self.decoded_bytes.max(count.saturating_mul(size as u64));
        ensure!(
            largest <= MAX_BYTES,
            "its data unpacks to over the limit of {} MiB",
            MAX_BYTES >> 20
        );
        Ok(())
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.insert(warning);
    }

    pub fn into_warnings(self) -> Vec<String> {
        self.warnings.into_iter().collect()
    }
}

fn is_data(uri: &str) -> bool {
    uri.starts_with("data:")
}

/// A whole file of at most `limit` bytes.
pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let size = std::fs::metadata(path)?.len();
    ensure!(size <= limit, "it has {size} bytes, over the limit of {} MiB", limit >> 20);
    read_start(path, limit)
}

fn read_start(path: &Path, wanted: u64) -> Result<Vec<u8>> {
    // Checked before opening, since opening a pipe blocks and a device may never end.
    let metadata = std::fs::metadata(path)?;
    ensure!(metadata.is_file(), "it is a folder, a device or a pipe, not a regular file");
    let length = metadata.len().min(wanted);
    let mut bytes = Vec::with_capacity(length as usize);
    std::fs::File::open(path)?.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}
