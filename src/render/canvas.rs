//! The one drawing path, for the window, `tumble render` and the tests.

use super::gpu_timer::GpuTimer;
use super::{DrawList, Gpu, Gui, Quality, Renderer};
use anyhow::{Result, ensure};
use image::RgbImage;
use wgpu::TextureFormat;

/// Whether the thread may wait for the adapter. In a browser it must not, and the browser holds
/// frames back by itself.
pub const CAN_WAIT: bool = cfg!(not(target_family = "wasm"));

pub struct Canvas {
    pub gpu: Gpu,
    pub list: DrawList,
    pub renderer: Renderer,
    pub gui: Gui,
    timer: Option<GpuTimer>,
    in_flight: Option<wgpu::SubmissionIndex>,
    format: TextureFormat,
}

impl Canvas {
    pub fn new(gpu: Gpu, format: TextureFormat, quality: Quality) -> Self {
        // A browser's mapped memory is slow; see `Staging`.
        let staging_device = cfg!(not(target_family = "wasm")).then(|| gpu.device.clone());
        let mut list = DrawList::new(staging_device);
        list.detail = quality.detail();
        Self {
            list,
            renderer: Renderer::new(&gpu, format, quality),
            gui: Gui::new(&gpu, format),
            timer: GpuTimer::new(&gpu),
            in_flight: None,
            format,
            gpu,
        }
    }

    /// Every pipeline and mesh is built again after this.
    pub fn set_quality(&mut self, quality: Quality) {
        self.renderer = Renderer::new(&self.gpu, self.format, quality);
        self.list.detail = quality.detail();
    }

    /// Sends the draw list and an egui pass to the adapter.
    pub fn upload(
        &mut self,
        context: &egui::Context,
        output: egui::FullOutput,
    ) -> Result<egui::PlatformOutput> {
        let rest = self.gui.accept(&self.gpu, context, output);
        self.renderer.upload(&self.gpu, &mut self.list)?;
        Ok(rest)
    }

    /// Draws what was last uploaded. It waits for the frame before, and leaves this one in flight:
    /// the adapter works while the next is prepared, and input never queues behind more than one.
    pub fn draw(&mut self, target: &wgpu::TextureView) -> Result<()> {
        self.gpu.check()?;
        let gpu = &self.gpu;
        let mut encoder = gpu.encoder("frame");
        if let Some(timer) = &mut self.timer {
            timer.start(gpu, &mut encoder);
        }
        self.renderer.draw(gpu, &mut encoder, target, &self.list);
        self.gui.draw(gpu, &mut encoder, target);
        if let Some(timer) = &mut self.timer {
            timer.stop(&mut encoder);
        }
        let commands = encoder.finish();
        if CAN_WAIT && let Some(before) = self.in_flight.take() {
            gpu.wait_for(Some(before))?;
        }
        self.in_flight = Some(gpu.queue.submit([commands]));
        gpu.check()
    }

    /// How long the adapter took over a recent frame, if it can tell.
    pub fn drawing_seconds(&self) -> Option<f32> {
        self.timer.as_ref()?.seconds
    }

    /// Draws what was last uploaded into a picture of `size` pixels.
    pub fn picture(&mut self, size @ [width, height]: [u32; 2]) -> Result<RgbImage> {
        let limit = self.gpu.max_side();
        ensure!(
            width.max(height) <= limit,
            "this adapter draws at most {limit} pixels a side; choose a smaller size"
        );
        let is_bgra = self.format.remove_srgb_suffix() == TextureFormat::Bgra8Unorm;
        ensure!(
            is_bgra || self.format.remove_srgb_suffix() == TextureFormat::Rgba8Unorm,
            "cannot save pictures from a {:?} surface",
            self.format
        );
        let target =
            self.gpu.texture("picture", size, self.format, 1, wgpu::TextureUsages::COPY_SRC);
        self.draw(&target)?;

        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.gpu.buffer(
            "picture to read",
            row_bytes as usize * height as usize,
            wgpu::BufferUsages::MAP_READ,
        );
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
        let mut encoder = self.gpu.encoder("picture to read");
        let texture = target.texture();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        self.gpu.submit(encoder);
        self.gpu.check()?;
        let bytes = self.gpu.read(&buffer)?;
        let channels = if is_bgra { [2, 1, 0] } else { [0, 1, 2] };
        Ok(RgbImage::from_fn(width, height, |x, y| {
            channels
                .map(|channel| bytes[y as usize * row_bytes as usize + 4 * x as usize + channel])
                .into()
        }))
    }
}
