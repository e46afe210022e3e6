//! Render pipelines, each built when it is first needed.

use super::draw_list::{InstanceFormat, Style};
use super::{Gpu, Quality, shaders};
use crate::geometry::{Finish, Mesh, Vertex};
use std::collections::HashMap;
use wgpu::{BindingType, CompareFunction, SamplerBindingType, TextureFormat, TextureSampleType};

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PipelineKey {
    Shadow(InstanceFormat),
    Surface {
        format: InstanceFormat,
        shading: Shading,
        double_sided: bool,
        blended: bool,
    },
    Lines,
    Puffs,
    /// Fills what nothing else has covered, and so is drawn last.
    Sky,
    /// Covers an earlier view, depth included.
    InsetSky,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shading {
    Plain,
    Tiled,
    Textured,
    Glowing,
}

impl PipelineKey {
    pub fn surface(mesh: &Mesh, style: Style, format: InstanceFormat) -> Self {
        let shading = match mesh.finish {
            _ if style == Style::Glowing => Shading::Glowing,
            Finish::Plain => Shading::Plain,
            Finish::Tiled => Shading::Tiled,
            Finish::Textured(_) => Shading::Textured,
        };
        Self::Surface {
            format,
            shading,
            double_sided: mesh.double_sided,
            blended: style == Style::Ghost,
        }
    }
}

/// The bind groups, in order.
pub struct Layouts {
    pub view: wgpu::BindGroupLayout,
    pub instances: wgpu::BindGroupLayout,
    pub shadow: wgpu::BindGroupLayout,
    pub texture: wgpu::BindGroupLayout,
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let layout = |visibility, types: &[BindingType]| {
            let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            };
            let entries: Vec<_> = (0..).zip(types).map(entry).collect();
            gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: None,
                entries: &entries,
            })
        };
        let uniform = |has_dynamic_offset| {
            [BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset,
                min_binding_size: None,
            }]
        };
        let sampled = |sample_type, sampler| {
            let view_dimension = wgpu::TextureViewDimension::D2;
            let types = [
                BindingType::Texture { sample_type, view_dimension, multisampled: false },
                BindingType::Sampler(sampler),
            ];
            layout(wgpu::ShaderStages::FRAGMENT, &types)
        };
        Self {
            view: layout(wgpu::ShaderStages::VERTEX_FRAGMENT, &uniform(false)),
            instances: layout(wgpu::ShaderStages::VERTEX, &uniform(true)),
            shadow: sampled(TextureSampleType::Depth, SamplerBindingType::Comparison),
            texture: sampled(
                TextureSampleType::Float { filterable: true },
                SamplerBindingType::Filtering,
            ),
        }
    }
}

pub struct Pipelines {
    pub layouts: Layouts,
    pub format: TextureFormat,
    pub samples: u32,
    pub quality: Quality,
    built: HashMap<PipelineKey, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, format: TextureFormat, quality: Quality) -> Self {
        let has_msaa = |format| {
            gpu.adapter.get_texture_format_features(format).flags.sample_count_supported(4)
        };
        let samples = if quality == Quality::High && has_msaa(format) && has_msaa(DEPTH_FORMAT) {
            4
        } else {
            1
        };
        Self { layouts: Layouts::new(gpu), format, samples, quality, built: HashMap::new() }
    }

    pub fn prepare(&mut self, gpu: &Gpu, key: PipelineKey) {
        if !self.built.contains_key(&key) {
            self.built.insert(key, self.build(gpu, key));
        }
    }

    /// `key` must have been prepared.
    pub fn get(&self, key: PipelineKey) -> &wgpu::RenderPipeline {
        &self.built[&key]
    }

    fn build(&self, gpu: &Gpu, key: PipelineKey) -> wgpu::RenderPipeline {
        let mesh_source = |format| {
            if format == InstanceFormat::Instance { shaders::INSTANCE } else { shaders::PART }
        };
        let (source, vertex, fragment, group_count) = match key {
            PipelineKey::Shadow(format) => (mesh_source(format), "shadow_vertex", None, 2),
            PipelineKey::Surface { format, shading, .. } => {
                let (fragment, group_count) = match shading {
                    Shading::Plain => ("plain_fragment", 3),
                    Shading::Tiled => ("tiled_fragment", 3),
                    Shading::Textured => ("textured_fragment", 4),
                    Shading::Glowing => ("glowing_fragment", 3),
                };
                (mesh_source(format), "surface_vertex", Some(fragment), group_count)
            }
            PipelineKey::Lines => (shaders::STROKE, "line_vertex", Some("line_fragment"), 2),
            PipelineKey::Puffs => (shaders::STROKE, "puff_vertex", Some("puff_fragment"), 2),
            PipelineKey::Sky | PipelineKey::InsetSky => {
                (shaders::SKY, "sky_vertex", Some("sky_fragment"), 1)
            }
        };
        let is_mesh = matches!(key, PipelineKey::Shadow(_) | PipelineKey::Surface { .. });
        let is_stroke = matches!(key, PipelineKey::Lines | PipelineKey::Puffs);
        let is_blended = is_stroke || matches!(key, PipelineKey::Surface { blended: true, .. });

        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = &gpu
            .device
            .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(vertex), source });
        let Layouts { view, instances, shadow, texture } = &self.layouts;
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[view, instances, shadow, texture].map(Some)[..group_count],
            ..Default::default()
        });
        let vertices = [Some(wgpu::VertexBufferLayout {
            array_stride: size_of::<Vertex>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Unorm16x4],
        })];
        let constants = [
            ("ENCODE_SRGB", !self.format.is_srgb()),
            ("SOFT_SHADOWS", self.quality == Quality::High),
        ]
        .map(|(name, is_set)| (name, f64::from(is_set)));
        let constants = &constants[..if is_mesh { 2 } else { 1 }];
        let targets = [Some(wgpu::ColorTargetState {
            format: self.format,
            blend: is_blended.then_some(wgpu::BlendState::ALPHA_BLENDING),
            write_mask: wgpu::ColorWrites::ALL,
        })];
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: fragment,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers: if is_mesh { &vertices } else { &[] },
            },
            primitive: primitive(key),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(!is_blended),
                depth_compare: Some(if key == PipelineKey::InsetSky {
                    CompareFunction::Always
                } else {
                    CompareFunction::LessEqual
                }),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState {
                count: if fragment.is_some() { self.samples } else { 1 },
                ..Default::default()
            },
            fragment: fragment.map(|entry_point| wgpu::FragmentState {
                module,
                entry_point: Some(entry_point),
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants,
                    ..Default::default()
                },
                targets: &targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

fn primitive(key: PipelineKey) -> wgpu::PrimitiveState {
    match key {
        PipelineKey::Surface { format, double_sided, .. } => wgpu::PrimitiveState {
            // A mirror reverses the winding.
            front_face: if format == InstanceFormat::MirroredPart {
                wgpu::FrontFace::Cw
            } else {
                wgpu::FrontFace::Ccw
            },
            cull_mode: (!double_sided).then_some(wgpu::Face::Back),
            ..Default::default()
        },
        // Only debris is sure to be closed, and so to cast its whole shadow with its sunny side.
        PipelineKey::Shadow(InstanceFormat::Instance) => {
            wgpu::PrimitiveState { cull_mode: Some(wgpu::Face::Back), ..Default::default() }
        }
        PipelineKey::Lines | PipelineKey::Puffs => wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        PipelineKey::Shadow(_) | PipelineKey::Sky | PipelineKey::InsetSky => Default::default(),
    }
}
