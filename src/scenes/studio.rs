//! Takes pictures of a stage with no window.

use super::Stage;
use crate::render::{Canvas, Gpu, Quality};
use anyhow::Result;
use egui::{Context, Pos2, Rect, ViewportId, vec2};
use image::RgbImage;

/// Labels keep the size they have in a window of this many points, within limits.
const DESIGN_SIZE: [f32; 2] = [1100.0, 620.0];

/// An egui context in Tumble's style.
pub fn new_context() -> Context {
    let context = Context::default();
    context.set_theme(egui::Theme::Dark);
    context.global_style_mut(|style| {
        style.visuals.panel_fill = egui::Color32::TRANSPARENT;
        style.visuals.widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(195);
        style.visuals.error_fg_color = egui::Color32::from_rgb(0xff, 0x8a, 0x80);
        style.spacing.slider_width = 120.0;
        style.spacing.item_spacing.y = 4.0;
    });
    context
}

pub struct Studio {
    pub canvas: Canvas,
    context: Context,
    size: [u32; 2],
}

impl Studio {
    pub fn new(size: [u32; 2], quality: Quality) -> Result<Self> {
        let canvas = Canvas::new(Gpu::headless()?, wgpu::TextureFormat::Rgba8UnormSrgb, quality);
        Ok(Self { canvas, context: new_context(), size })
    }

    pub fn shoot(&mut self, stage: &mut Stage) -> Result<RgbImage> {
        let [width, height] = self.size.map(|pixels| pixels as f32);
        let scale = (width / DESIGN_SIZE[0]).min(height / DESIGN_SIZE[1]).clamp(0.5, 8.0);
        let area = Rect::from_min_size(Pos2::ZERO, vec2(width, height) / scale);
        let max_texture_side = Some(self.canvas.gpu.max_side().min(4096) as usize);
        let mut input =
            egui::RawInput { screen_rect: Some(area), max_texture_side, ..Default::default() };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        let output =
            self.context.run_ui(input, |ui| stage.draw(&mut self.canvas.frame, ui.painter(), area));
        self.canvas.upload(&self.context, output)?;
        self.canvas.picture(self.size)
    }
}
