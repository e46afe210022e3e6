//! The one drawing path, for the window, `tumble render` and the tests.

use super::{DrawList, Gpu, Overlay, Quality, Renderer};
use anyhow::{Result, ensure};
use image::RgbImage;
use wgpu::TextureFormat;

pub struct Canvas {
    pub gpu: Gpu,
    pub list: DrawList,
    pub renderer: Renderer,
    overlay: Overlay,
    format: TextureFormat,
}

impl Canvas {
    pub fn new(gpu: Gpu, format: TextureFormat, quality: Quality) -> Self {
        let renderer = Renderer::new(&gpu, format, quality);
        let overlay = Overlay::new(&gpu, format);
        let mut list = DrawList::default();
        list.detail = if quality == Quality::High { 2.5 } else { 1.0 };
        Self { gpu, list, renderer, overlay, format }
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

    /// Draws what was last uploaded.
    pub fn draw(&mut self, target: &wgpu::TextureView) -> Result<()> {
        // egui's renderer would panic on a lost device.
        self.gpu.check()?;
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.renderer.draw(&self.gpu, &mut encoder, target, &self.list);
        self.overlay.draw(&self.gpu, &mut encoder, target);
        self.gpu.queue.submit([encoder.finish()]);
        self.gpu.check()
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
