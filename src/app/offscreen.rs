//! Takes pictures of a scene with no window.

use super::{Player, new_context};
use crate::render::{Canvas, Gpu, Quality};
use anyhow::Result;
use egui::{Context, Pos2, Rect, ViewportId, vec2};
use image::RgbImage;

/// Labels keep the size they have in a window of this many points, within limits.
const DESIGN_SIZE: [f32; 2] = [1100.0, 620.0];

pub struct Offscreen {
    pub canvas: Canvas,
    context: Context,
    size: [u32; 2],
}

impl Offscreen {
    pub fn new(size: [u32; 2], quality: Quality) -> Result<Self> {
        let canvas = Canvas::new(Gpu::headless()?, wgpu::TextureFormat::Rgba8Unorm, quality);
        Ok(Self { canvas, context: new_context(), size })
    }

    pub fn picture(&mut self, player: &mut Player) -> Result<RgbImage> {
        let output = self.lay_out(player);
        self.draw(output)
    }

    /// The first half of a picture: fills the draw list, and returns the labels.
    pub fn lay_out(&mut self, player: &mut Player) -> egui::FullOutput {
        let [width, height] = self.size.map(|pixels| pixels as f32);
        let scale = (width / DESIGN_SIZE[0]).min(height / DESIGN_SIZE[1]).clamp(0.5, 8.0);
        let area = Rect::from_min_size(Pos2::ZERO, vec2(width, height) / scale);
        let max_texture_side = Some(self.canvas.gpu.max_side().min(4096) as usize);
        let mut input =
            egui::RawInput { screen_rect: Some(area), max_texture_side, ..Default::default() };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        // egui fades widgets in, and a picture has no time for that.
        self.context.global_style_mut(|style| style.animation_time = 0.0);
        self.context.run_ui(input, |ui| {
            player.scene.sheet(ui);
            player.draw(&mut self.canvas.list, ui.painter(), ui.available_rect_before_wrap());
        })
    }

    /// The second half.
    pub fn draw(&mut self, labels: egui::FullOutput) -> Result<RgbImage> {
        self.canvas.upload(&self.context, labels)?;
        self.canvas.picture(self.size)
    }
}
