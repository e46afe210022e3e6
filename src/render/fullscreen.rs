//! Passes that run a fragment shader of post_process.wgsl over a whole picture.

use super::Gpu;
use super::resources::colour_pass;
use super::shaders::{Constants, POST_PROCESS};
use wgpu::BindingResource::{Sampler, TextureView};

/// A picture that one pass draws and a later one reads.
pub struct RenderTarget {
    pub view: wgpu::TextureView,
    group: wgpu::BindGroup,
}

impl RenderTarget {
    /// `layout` is that of a texture with its sampler.
    pub fn new(
        gpu: &Gpu,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        size: [u32; 2],
        format: wgpu::TextureFormat,
    ) -> Self {
        let view = gpu.texture(label, size, format, 1, wgpu::TextureUsages::TEXTURE_BINDING);
        let group = gpu.bind(label, layout, [TextureView(&view), Sampler(&gpu.linear_sampler())]);
        Self { view, group }
    }
}

pub struct FullscreenPass {
    fragment: &'static str,
    pipeline: wgpu::RenderPipeline,
}

impl FullscreenPass {
    /// `sources` has the layout of each picture that the `fragment` shader reads.
    pub fn new(
        gpu: &Gpu,
        fragment: &'static str,
        sources: &[&wgpu::BindGroupLayout],
        target: wgpu::ColorTargetState,
    ) -> Self {
        let constants =
            Constants { encodes_srgb: !target.format.is_srgb(), ..Constants::default() };
        let pipeline = gpu.validated(|| {
            let module = &POST_PROCESS.compile(&gpu.device, constants);
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&gpu.pipeline_layout(fragment, sources)),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some("screen_vertex"),
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                primitive: Default::default(),
                depth_stencil: None,
                multisample: Default::default(),
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                multiview_mask: None,
                cache: None,
            })
        });
        Self { fragment, pipeline }
    }

    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        sources: &[&RenderTarget],
        target: &wgpu::TextureView,
    ) {
        let mut pass = colour_pass(encoder, self.fragment, target, wgpu::LoadOp::Load);
        pass.set_pipeline(&self.pipeline);
        for (index, source) in (0..).zip(sources) {
            pass.set_bind_group(index, &source.group, &[]);
        }
        pass.draw(0..3, 0..1);
    }
}
