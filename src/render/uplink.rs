//! The way from a crowd's kernel to the adapter: mapped memory that is used again and again.
//!
//! `Queue::write_buffer_with` would map fresh pages every frame, which nearly doubles the kernel's time.

use super::Gpu;
use super::uniform_pages::{self, RANGE_BYTES};
use std::ops::Range;
use wgpu::util::StagingBelt;
use wgpu::{BufferSize, WriteOnly};

pub struct Uplink {
    gpu: Gpu,
    layout: wgpu::BindGroupLayout,
    link: Option<Link>,
}

struct Link {
    belt: StagingBelt,
    buffer: wgpu::Buffer,
    group: wgpu::BindGroup,
}

impl Uplink {
    pub fn new(gpu: Gpu, layout: wgpu::BindGroupLayout) -> Self {
        Self { gpu, layout, link: None }
    }

    /// One to the same adapter, with buffers of its own.
    pub fn another(&self) -> Self {
        Self::new(self.gpu.clone(), self.layout.clone())
    }

    pub fn group(&self) -> Option<&wgpu::BindGroup> {
        self.link.as_ref().map(|link| &link.group)
    }

    /// Lends `fill` so many `bytes`, and sends on the parts that it says it has written.
    pub fn send(&mut self, bytes: usize, fill: impl FnOnce(WriteOnly<[u8]>) -> Vec<Range<usize>>) {
        let Self { gpu, layout, link } = self;
        let Some(size) = BufferSize::new(bytes as u64) else { return };
        // A whole range is bound, however little of it is used.
        link.take_if(|link| (link.buffer.size() as usize) < bytes + RANGE_BYTES);
        let Link { belt, buffer, .. } = link.get_or_insert_with(|| {
            let capacity = (bytes + bytes / 16).next_multiple_of(RANGE_BYTES) + RANGE_BYTES;
            let (buffer, group) = uniform_pages::page(gpu, layout, capacity);
            Link { belt: StagingBelt::new(gpu.device.clone(), buffer.size()), buffer, group }
        });
        let staging = belt.allocate(size, BufferSize::MIN);
        // It fails only once the device is lost, which the next check of the adapter reports.
        let Ok(mut mapped) = staging.get_mapped_range_mut() else { return };
        let written = fill(mapped.slice(..));
        drop(mapped);

        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        for part in joined(written) {
            let (start, length) = (part.start as u64, part.len() as u64);
            let from = staging.offset() + start;
            encoder.copy_buffer_to_buffer(staging.buffer(), from, buffer, start, length);
        }
        belt.finish_and_recall_on_submit(&encoder);
        gpu.queue.submit([encoder.finish()]);
    }
}

/// Copying a short gap costs less than starting another copy.
fn joined(mut parts: Vec<Range<usize>>) -> Vec<Range<usize>> {
    parts.sort_by_key(|part| part.start);
    parts.dedup_by(|next, kept| {
        let is_close = next.start - kept.end < RANGE_BYTES;
        if is_close {
            kept.end = next.end;
        }
        is_close
    });
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_close_parts_are_copied_as_one() {
        assert_eq!(joined(vec![90_000..90_032, 64..96, 0..32]), [0..96, 90_000..90_032]);
    }
}
