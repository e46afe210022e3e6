//! Instance data on the adapter: ranges of uniform buffers, packed into pages and bound by dynamic offsets.

use super::Gpu;
use super::crowd::Crowd;

/// The most that every adapter lets one uniform binding hold: 512 instances.
pub const RANGE_BYTES: usize = 16 << 10;
/// Far below any adapter's limit on the size of a buffer.
const PAGE_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub enum UniformRange {
    Paged {
        page: usize,
        offset: u32,
    },
    /// In the buffer of its view's crowd.
    Crowd {
        offset: u32,
    },
}

#[derive(Default)]
pub struct UniformPages {
    pages: Vec<(wgpu::Buffer, wgpu::BindGroup)>,
    /// The page being filled, and what it has so far.
    page: usize,
    pending: Vec<u8>,
    alignment: usize,
}

impl UniformPages {
    pub fn begin(&mut self, gpu: &Gpu) {
        self.page = 0;
        self.alignment = gpu.device.limits().min_uniform_buffer_offset_alignment as usize;
    }

    /// `bytes` must fit in one range.
    pub fn push(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        bytes: &[u8],
    ) -> UniformRange {
        // A whole range is bound, however little of it is used.
        if self.pending.len() + RANGE_BYTES > PAGE_BYTES {
            self.flush(gpu, layout);
        }
        let range = UniformRange::Paged { page: self.page, offset: self.pending.len() as u32 };
        self.pending.extend_from_slice(bytes);
        self.pending.resize(self.pending.len().next_multiple_of(self.alignment), 0);
        range
    }

    pub fn flush(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout) {
        if self.page == self.pages.len() {
            self.pages.push(page(gpu, layout, PAGE_BYTES));
        }
        gpu.queue.write_buffer(&self.pages[self.page].0, 0, &self.pending);
        self.pending.clear();
        self.page += 1;
    }

    pub fn bind(&self, pass: &mut wgpu::RenderPass, range: UniformRange, crowd: &Crowd) {
        match range {
            UniformRange::Paged { page, offset } => {
                pass.set_bind_group(1, &self.pages[page].1, &[offset])
            }
            UniformRange::Crowd { offset } => pass.set_bind_group(1, crowd.group(), &[offset]),
        }
    }
}

/// A buffer, bound one range at a time.
pub fn page(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    bytes: usize,
) -> (wgpu::Buffer, wgpu::BindGroup) {
    let buffer = gpu.buffer(bytes, wgpu::BufferUsages::UNIFORM);
    let binding = wgpu::BufferBinding {
        buffer: &buffer,
        offset: 0,
        size: wgpu::BufferSize::new(RANGE_BYTES as u64),
    };
    let group = gpu.bind(layout, [wgpu::BindingResource::Buffer(binding)]);
    (buffer, group)
}
