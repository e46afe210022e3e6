//! The one drawing path, for the window, `tumble render` and the tests.

use super::enlarger::Enlarger;
use super::stopwatch::Stopwatch;
use super::{DrawList, Gpu, Overlay, Quality, Renderer};
use anyhow::{Result, ensure};
use image::RgbImage;
use wgpu::TextureFormat;

pub struct Canvas {
    pub gpu: Gpu,
    pub list: DrawList,
    pub renderer: Renderer,
    pub overlay: Overlay,
    /// Off where the thread must not block. A browser holds frames back by itself.
    pub waits: bool,
    enlarger: Option<Enlarger>,
    stopwatch: Option<Stopwatch>,
    in_flight: Option<wgpu::SubmissionIndex>,
    format: TextureFormat,
}

impl Canvas {
    pub fn new(gpu: Gpu, format: TextureFormat, quality: Quality) -> Self {
        let renderer = Renderer::new(&gpu, format, quality);
        let overlay = Overlay::new(&gpu, format);
        let mut list = DrawList::default();
        list.uplink = Some(renderer.uplink(&gpu));
        list.detail = if quality == Quality::High { 2.5 } else { 1.0 };
        let stopwatch = Stopwatch::new(&gpu);
        Self {
            gpu,
            list,
            renderer,
            overlay,
            waits: true,
            enlarger: None,
            stopwatch,
            in_flight: None,
            format,
        }
    }

    /// Sends the draw list and an egui pass to the adapter.
    pub fn upload(
        &mut self,
        context: &egui::Context,
        output: egui::FullOutput,
    ) -> Result<egui::PlatformOutput> {
        let rest = self.overlay.accept(&self.gpu, context, output);
        self.renderer.upload(&self.gpu, &self.list)?;
        Ok(rest)
    }

    /// Draws what was last uploaded. It waits for the frame before, and leaves this one in flight:
    /// the adapter works while the next is prepared, and input never queues behind more than one.
    pub fn draw(&mut self, target: &wgpu::TextureView) -> Result<()> {
        self.gpu.check()?;
        let Self { gpu, list, renderer, .. } = self;
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        if let Some(stopwatch) = &mut self.stopwatch {
            stopwatch.start(gpu, &mut encoder);
        }
        if list.is_coarse {
            self.enlarger.take_if(|enlarger| !enlarger.fits(target));
            let enlarger = self
                .enlarger
                .get_or_insert_with(|| Enlarger::new(gpu, renderer.texture_layout(), target));
            renderer.draw(gpu, &mut encoder, &enlarger.small, list);
            enlarger.draw(&mut encoder, target);
        } else {
            renderer.draw(gpu, &mut encoder, target, list);
        }
        self.overlay.draw(gpu, &mut encoder, target);
        if let Some(stopwatch) = &mut self.stopwatch {
            stopwatch.stop(&mut encoder);
        }
        let commands = encoder.finish();
        if let Some(before) = self.in_flight.take().filter(|_| self.waits) {
            gpu.wait_for(Some(before))?;
        }
        self.in_flight = Some(gpu.queue.submit([commands]));
        gpu.check()
    }

    /// How long the adapter took over a recent frame, if it can tell.
    pub fn drawing_seconds(&self) -> Option<f32> {
        self.stopwatch.as_ref()?.seconds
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
        let target = self.gpu.texture(size, self.format, 1, wgpu::TextureUsages::COPY_SRC);
        self.draw(&target)?;

        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer =
            self.gpu.buffer(row_bytes as usize * height as usize, wgpu::BufferUsages::MAP_READ);
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes), ..Default::default() };
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let texture = target.texture();
        encoder.copy_texture_to_buffer(
            texture.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            texture.size(),
        );
        self.gpu.queue.submit([encoder.finish()]);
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
