//! The bytes that a glTF document refers to, read within the limits.

use super::meshopt::{self, Compressed};
use super::{Files, MAX_BYTES, get};
use crate::text::printable;
use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use glam::Vec4;
use gltf::json::{Accessor, Index, Root, buffer};
use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

pub struct Source<'a> {
    pub root: &'a Root,
    files: &'a dyn Files,
    folder: &'a Path,
    buffers: Vec<Cow<'a, [u8]>>,
    /// The views that were compressed, by index.
    unpacked_views: HashMap<usize, Vec<u8>>,
    decoded_bytes: u64,
    /// Accessors that were decoded lately, by index, and their size in bytes.
    cache: HashMap<usize, Arc<Vec<Vec4>>>,
    cached_bytes: usize,
    /// Accessors that are kept as they are, and have been counted.
    kept: HashMap<usize, Arc<Vec<Vec4>>>,
    warnings: BTreeSet<String>,
}

impl<'a> Source<'a> {
    pub fn new(
        root: &'a Root,
        mut binary: Option<Cow<'a, [u8]>>,
        file_size: usize,
        files: &'a dyn Files,
        folder: &'a Path,
    ) -> Result<Self> {
        let is_external = |buffer: &&buffer::Buffer| {
            buffer.uri.as_deref().is_some_and(|uri| !is_data(uri)) && !is_fallback(buffer)
        };
        let external = root.buffers.iter().filter(is_external).map(|buffer| buffer.byte_length.0);
        let total = external.fold(file_size as u64, u64::saturating_add);
        ensure!(
            total <= MAX_BYTES,
            "with its buffers it has {total} bytes, over the limit of {} MiB",
            MAX_BYTES >> 20
        );

        let mut source = Self {
            root,
            files,
            folder,
            buffers: Vec::new(),
            unpacked_views: HashMap::new(),
            decoded_bytes: 0,
            cache: HashMap::new(),
            cached_bytes: 0,
            kept: HashMap::new(),
            warnings: BTreeSet::new(),
        };
        for (index, buffer) in root.buffers.iter().enumerate() {
            // A buffer that only compressed views use may have no data, even if it is not marked.
            if is_fallback(buffer)
                || (buffer.uri.is_none()
                    && binary.is_none()
                    && has_only_compressed_views(root, index))
            {
                source.buffers.push(Cow::Borrowed(&[]));
                continue;
            }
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
        for (index, view) in root.buffer_views.iter().enumerate() {
            source.unpack(index, view).with_context(|| format!("in buffer view {index}"))?;
        }
        Ok(source)
    }

    fn unpack(&mut self, index: usize, view: &buffer::View) -> Result<()> {
        let Some(extensions) = &view.extensions else { return Ok(()) };
        let Some(compressed) = Compressed::of_view(&extensions.others)? else { return Ok(()) };
        self.spend(compressed.count as u64, compressed.byte_stride)?;
        let bytes = self
            .buffers
            .get(compressed.buffer)
            .and_then(|buffer| buffer.get(compressed.byte_offset..)?.get(..compressed.byte_length));
        let unpacked =
            compressed.decode(bytes.context("its meshopt data is out of range of its buffer")?)?;
        self.unpacked_views.insert(index, unpacked);
        Ok(())
    }

    pub fn cached(&self, index: Index<Accessor>) -> Option<Arc<Vec<Vec4>>> {
        self.kept.get(&index.value()).or(self.cache.get(&index.value())).cloned()
    }

    pub fn cache(&mut self, index: Index<Accessor>, values: Vec<Vec4>) -> Arc<Vec<Vec4>> {
        if self.cached_bytes as u64 > MAX_BYTES {
            self.cache.clear();
            self.cached_bytes = 0;
        }
        self.cached_bytes += size_of_val(&values[..]);
        self.cache.entry(index.value()).insert_entry(Arc::new(values)).get().clone()
    }

    /// Counts an accessor's `values` against the limit, once however many things keep them.
    pub fn keep(&mut self, index: Index<Accessor>, values: &Arc<Vec<Vec4>>) -> Result<()> {
        match self.kept.insert(index.value(), values.clone()) {
            Some(_) => Ok(()),
            None => self.spend(values.len() as u64, size_of::<Vec4>()),
        }
    }

    pub fn bytes_left(&self) -> u64 {
        MAX_BYTES.saturating_sub(self.decoded_bytes)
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
        let exists = |path: &Path| self.files.size(path).is_ok();
        let path = if !exists(&decoded) && exists(&literal) { literal } else { decoded };
        self.files.read_start(&path, wanted).with_context(|| printable(&path.to_string_lossy()))
    }

    pub fn view(&self, index: Index<buffer::View>) -> Result<&[u8]> {
        let view = get(self.root, index, "buffer view")?;
        if let Some(unpacked) = self.unpacked_views.get(&index.value()) {
            return Ok(unpacked);
        }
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

fn is_fallback(buffer: &buffer::Buffer) -> bool {
    buffer.extensions.as_ref().is_some_and(|extensions| meshopt::is_fallback(&extensions.others))
}

fn has_only_compressed_views(root: &Root, buffer: usize) -> bool {
    let is_compressed = |view: &buffer::View| {
        view.extensions
            .as_ref()
            .is_some_and(|all| matches!(Compressed::of_view(&all.others), Ok(Some(_))))
    };
    let mut views =
        root.buffer_views.iter().filter(|view| view.buffer.value() == buffer).peekable();
    views.peek().is_some() && views.all(is_compressed)
}

fn is_data(uri: &str) -> bool {
    uri.starts_with("data:")
}
