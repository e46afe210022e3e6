//! High quality's last passes. The scene is drawn in floating point, its brightest parts are blurred
//! down a chain of ever smaller pictures and added back up, and the sum is tone mapped.

use super::{Gpu, shaders};
use wgpu::{BindingResource, TextureFormat};

/// The first is a quarter of the picture's width, and each is half the one before.
const BLOOM_LEVELS: u32 = 4;

/// A picture that one pass draws and a later one reads.
struct Layer {
    view: wgpu::TextureView,
    group: wgpu::BindGroup,
}

pub struct Film {
    layout: wgpu::BindGroupLayout,
    bright: wgpu::RenderPipeline,
    shrink: wgpu::RenderPipeline,
    grow: wgpu::RenderPipeline,
    develop: wgpu::RenderPipeline,
    /// The scene, then the levels of the bloom.
    layers: Vec<Layer>,
}

impl Film {
    pub const FORMAT: TextureFormat = TextureFormat::Rgba16Float;

    pub fn is_supported(gpu: &Gpu) -> bool {
        use wgpu::TextureFormatFeatureFlags as Flags;
        let features = gpu.adapter.get_texture_format_features(Self::FORMAT);
        features.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            && features.flags.contains(Flags::FILTERABLE | Flags::BLENDABLE)
    }

    /// `layout` is that of a texture with its sampler.
    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, screen_format: TextureFormat) -> Self {
        let add = wgpu::BlendComponent {
            dst_factor: wgpu::BlendFactor::One,
            ..wgpu::BlendComponent::REPLACE
        };
        let adding = wgpu::ColorTargetState {
            blend: Some(wgpu::BlendState { color: add, alpha: add }),
            ..Self::FORMAT.into()
        };
        Self {
            layout: layout.clone(),
            bright: screen_pipeline(gpu, "bright_fragment", &[Some(layout)], Self::FORMAT.into()),
            shrink: screen_pipeline(gpu, "blur_fragment", &[Some(layout)], Self::FORMAT.into()),
            grow: screen_pipeline(gpu, "blur_fragment", &[Some(layout)], adding),
            develop: screen_pipeline(
                gpu,
                "develop_fragment",
                &[Some(layout); 2],
                screen_format.into(),
            ),
            layers: Vec::new(),
        }
    }

    /// What to draw the scene into.
    pub fn expose(&mut self, gpu: &Gpu, size: [u32; 2]) -> wgpu::TextureView {
        if self.layers.first().is_none_or(|scene| super::gpu::size_of_view(&scene.view) != size) {
            let sampler = gpu.linear_sampler();
            let layer = |halvings: u32| {
                let size = size.map(|side| side.div_ceil(1 << halvings));
                let view = gpu.texture(size, Self::FORMAT, 1, wgpu::TextureUsages::TEXTURE_BINDING);
                let group = gpu.bind(
                    &self.layout,
                    [BindingResource::TextureView(&view), BindingResource::Sampler(&sampler)],
                );
                Layer { view, group }
            };
            self.layers = std::iter::once(0).chain(2..2 + BLOOM_LEVELS).map(layer).collect();
        }
        self.layers[0].view.clone()
    }

    pub fn develop(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::TextureView) {
        let mut pass = |pipeline, sources: &[&Layer], view: &wgpu::TextureView| {
            let mut pass = super::gpu::pass_over(encoder, view);
            pass.set_pipeline(pipeline);
            for (index, source) in (0..).zip(sources) {
                pass.set_bind_group(index, &source.group, &[]);
            }
            pass.draw(0..3, 0..1);
        };
        let (scene, levels) = (&self.layers[0], &self.layers[1..]);
        pass(&self.bright, &[scene], &levels[0].view);
        for [larger, smaller] in levels.array_windows() {
            pass(&self.shrink, &[larger], &smaller.view);
        }
        for [larger, smaller] in levels.array_windows().rev() {
            pass(&self.grow, &[smaller], &larger.view);
        }
        pass(&self.develop, &[scene, &levels[0]], target);
    }
}

/// Runs a fragment shader of film.wgsl over a whole picture.
pub fn screen_pipeline(
    gpu: &Gpu,
    fragment: &str,
    bind_group_layouts: &[Option<&wgpu::BindGroupLayout>],
    target: wgpu::ColorTargetState,
) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(shaders::FILM.into());
    let module =
        &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts,
        ..Default::default()
    });
    let constants = &[("ENCODE_SRGB", f64::from(!target.format.is_srgb()))];
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(fragment),
        layout: Some(&layout),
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
            compilation_options: wgpu::PipelineCompilationOptions {
                constants,
                ..Default::default()
            },
            targets: &[Some(target)],
        }),
        multiview_mask: None,
        cache: None,
    })
}
