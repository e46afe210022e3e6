//! Stretches views that were drawn with fewer pixels than the window has.

use super::Gpu;
use super::fullscreen::{FullscreenPass, RenderTarget};
use super::resources::size_of_view;

pub struct Upscaler {
    layout: wgpu::BindGroupLayout,
    format: wgpu::TextureFormat,
    pass: FullscreenPass,
    input: Option<RenderTarget>,
}

impl Upscaler {
    /// `layout` is that of a texture with its sampler.
    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, format: wgpu::TextureFormat) -> Self {
        let pass = FullscreenPass::new(gpu, "upscale_fragment", &[layout], format.into());
        Self { layout: layout.clone(), format, pass, input: None }
    }

    /// What to draw the views into.
    pub fn input(&mut self, gpu: &Gpu, size: [u32; 2]) -> wgpu::TextureView {
        self.input.take_if(|input| size_of_view(&input.view) != size);
        let create = || RenderTarget::new(gpu, "before upscaling", &self.layout, size, self.format);
        self.input.get_or_insert_with(create).view.clone()
    }

    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::TextureView) {
        if let Some(input) = &self.input {
            self.pass.draw(encoder, &[input], target);
        }
    }
}
