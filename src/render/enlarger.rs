//! Doubles a picture that was drawn at half the resolution.

use super::Gpu;
use super::film::screen_pipeline;
use super::gpu::{pass_over, size_of_view};
use wgpu::BindingResource::{Sampler, TextureView};

pub struct Enlarger {
    pipeline: wgpu::RenderPipeline,
    pub small: wgpu::TextureView,
    group: wgpu::BindGroup,
}

impl Enlarger {
    /// `layout` is that of a texture with its sampler.
    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, target: &wgpu::TextureView) -> Self {
        let format = target.texture().format();
        let small = gpu.texture(halved(target), format, 1, wgpu::TextureUsages::TEXTURE_BINDING);
        let group = gpu.bind(layout, [TextureView(&small), Sampler(&gpu.linear_sampler())]);
        Self {
            pipeline: screen_pipeline(gpu, "enlarge_fragment", &[Some(layout)], format.into()),
            small,
            group,
        }
    }

    pub fn fits(&self, target: &wgpu::TextureView) -> bool {
        size_of_view(&self.small) == halved(target)
    }

    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::TextureView) {
        let mut pass = pass_over(encoder, target);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, 0..1);
    }
}

fn halved(view: &wgpu::TextureView) -> [u32; 2] {
    size_of_view(view).map(|side| side.div_ceil(2))
}
