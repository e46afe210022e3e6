//! Render pipelines, each built once, when a draw list first draws or preloads something with it.

use super::layouts::Layouts;
use super::pipeline_key::{PipelineKey, Program, Shading};
use super::post_process::PostProcess;
use super::shaders::Constants;
use super::{Gpu, Instance, InstanceFormat, Quality, Style};
use crate::geometry::{Influence, Mesh, Vertex};
use std::collections::HashMap;
use wgpu::{CompareFunction, TextureFormat};

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

/// Its depths are evenly spaced, so half the bits are enough.
pub const SHADOW_FORMAT: TextureFormat = TextureFormat::Depth16Unorm;

/// How much brighter than white a light is drawn, where the picture can hold that.
const GLARE: f32 = 4.0;

pub struct Pipelines {
    pub layouts: Layouts,
    /// The format of the picture that the scene is drawn into.
    pub format: TextureFormat,
    pub samples: u32,
    pub quality: Quality,
    built: HashMap<PipelineKey, wgpu::RenderPipeline>,
    /// By the shader's label and its cutoff. Many pipelines share a module, which is slow to parse.
    modules: HashMap<(&'static str, u8), wgpu::ShaderModule>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, format: TextureFormat, quality: Quality) -> Self {
        let format = if quality == Quality::High && PostProcess::is_supported(gpu) {
            PostProcess::FORMAT
        } else {
            format
        };
        let has_msaa = |format| {
            gpu.adapter.get_texture_format_features(format).flags.sample_count_supported(4)
        };
        let samples = if quality == Quality::High && has_msaa(format) && has_msaa(DEPTH_FORMAT) {
            4
        } else {
            1
        };
        Self {
            layouts: Layouts::new(gpu, quality),
            format,
            samples,
            quality,
            built: HashMap::new(),
            modules: HashMap::new(),
        }
    }

    pub fn holds_linear_light(&self) -> bool {
        self.format.is_srgb() || self.format == PostProcess::FORMAT
    }

    pub fn surface_key(
        &self,
        mesh: &Mesh,
        style: Style,
        format: InstanceFormat,
        is_blended: bool,
    ) -> PipelineKey {
        PipelineKey::surface(mesh, Shading::of(mesh, style, self.quality), format, is_blended)
    }

    pub fn prepare(&mut self, gpu: &Gpu, key: PipelineKey) {
        if !self.built.contains_key(&key) {
            let pipeline = gpu.validated(|| self.build(gpu, key));
            self.built.insert(key, pipeline);
        }
    }

    /// How many have been built.
    pub fn count(&self) -> usize {
        self.built.len()
    }

    /// `key` must have been prepared.
    pub fn get(&self, key: PipelineKey) -> &wgpu::RenderPipeline {
        &self.built[&key]
    }

    fn build(&mut self, gpu: &Gpu, key: PipelineKey) -> wgpu::RenderPipeline {
        let Program { shader, vertex, fragment, groups } = key.program();
        let cutoff = key.mesh().and_then(|mesh| mesh.cutoff).unwrap_or(0);
        let constants = Constants {
            instances: gpu.range_bytes / size_of::<Instance>(),
            encodes_srgb: !self.holds_linear_light(),
            glare: if self.format == PostProcess::FORMAT { GLARE } else { 0.0 },
            quality: self.quality,
            cutoff: f32::from(cutoff) / 255.0,
        };
        let compile = || shader.compile(&gpu.device, constants);
        let module = &*self.modules.entry((shader.label, cutoff)).or_insert_with(compile);
        let label = &format!("{key:?}");
        let is_shadow = matches!(key, PipelineKey::Shadow(_));
        let Layouts { camera, lit_view, instances, texture, pbr } = &self.layouts;
        let view = if is_shadow { camera } else { lit_view };
        let layout = gpu.pipeline_layout(label, &[view, instances, texture, pbr][..groups]);

        let buffer = |array_stride: usize, attributes| {
            Some(wgpu::VertexBufferLayout {
                array_stride: array_stride as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes,
            })
        };
        let of_vertex = wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Unorm16x4, 8 => Snorm16x4, 9 => Float32x2];
        let of_vertex = &of_vertex[..if key.is_mapped() { 6 } else { 4 }];
        let of_influence =
            wgpu::vertex_attr_array![4 => Uint8x4, 5 => Uint8x4, 6 => Float32x4, 7 => Float32x4];
        let buffers = [
            buffer(size_of::<Vertex>(), of_vertex),
            buffer(size_of::<Influence>(), &of_influence[..]),
        ];
        let buffer_count = match key.mesh().map(|mesh| mesh.format) {
            None => 0,
            Some(InstanceFormat::Instance | InstanceFormat::Part { .. }) => 1,
            Some(InstanceFormat::Skin { .. }) => 2,
        };
        let targets = [Some(wgpu::ColorTargetState {
            format: self.format,
            blend: key.is_blended().then_some(wgpu::BlendState::ALPHA_BLENDING),
            write_mask: wgpu::ColorWrites::ALL,
        })];
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(label),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers: &buffers[..buffer_count],
            },
            primitive: key.primitive(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: if is_shadow { SHADOW_FORMAT } else { DEPTH_FORMAT },
                depth_write_enabled: Some(!key.is_blended()),
                depth_compare: Some(if key == PipelineKey::InsetSky {
                    CompareFunction::Always
                } else {
                    CompareFunction::LessEqual
                }),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState {
                count: if is_shadow { 1 } else { self.samples },
                ..Default::default()
            },
            fragment: fragment.map(|entry_point| wgpu::FragmentState {
                module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: if is_shadow { &[] } else { &targets },
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
