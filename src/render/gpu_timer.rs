//! Times the adapter's work by timestamp queries, without ever waiting for the answer.

use super::gpu::{Gpu, TIMESTAMPS};
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use wgpu::BufferUsages;

const BYTES: usize = 2 * size_of::<u64>();

pub struct GpuTimer {
    queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    /// Says whether the reading under way has arrived. No frame is timed until it has.
    pending: Option<Receiver<bool>>,
    /// How long the latest frame that was timed took.
    pub seconds: Option<f32>,
}

impl GpuTimer {
    /// Nothing if the adapter has no timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        if !gpu.device.features().contains(TIMESTAMPS) {
            return None;
        }
        let descriptor = wgpu::QuerySetDescriptor {
            label: Some("frame timer"),
            ty: wgpu::QueryType::Timestamp,
            count: 2,
        };
        Some(Self {
            queries: gpu.device.create_query_set(&descriptor),
            resolved: gpu.buffer(
                "timestamps",
                BYTES,
                BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC,
            ),
            readable: gpu.buffer("timestamps to read", BYTES, BufferUsages::MAP_READ),
            pending: None,
            seconds: None,
        })
    }

    pub fn start(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        match self.pending.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return,
            Some(Ok(true)) => self.read(gpu),
            _ => {}
        }
        self.pending = None;
        encoder.write_timestamp(&self.queries, 0);
    }

    pub fn stop(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if self.pending.is_some() {
            return;
        }
        encoder.write_timestamp(&self.queries, 1);
        encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.readable, 0, None);
        let (sender, receiver) = channel();
        encoder.map_buffer_on_submit(&self.readable, wgpu::MapMode::Read, .., move |mapped| {
            sender.send(mapped.is_ok()).ok();
        });
        self.pending = Some(receiver);
    }

    fn read(&mut self, gpu: &Gpu) {
        if let Ok(bytes) = self.readable.get_mapped_range(..) {
            let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&bytes);
            // Some drivers give zeros.
            self.seconds = (end > start)
                .then(|| (end - start) as f32 * gpu.queue.get_timestamp_period() * 1e-9);
        }
        self.readable.unmap();
    }
}
