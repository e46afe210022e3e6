//! Render pipelines, each built when it is first needed.

use super::draw_list::InstanceFormat;
use super::film::Film;
use super::pipeline_key::{PipelineKey, Program};
use super::{Gpu, Quality};
use crate::geometry::{Influence, Vertex};
use std::collections::HashMap;
use wgpu::{BindingType, CompareFunction, SamplerBindingType, TextureFormat, TextureSampleType};

pub const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;

/// Its depths are evenly spaced, so half the bits are enough.
pub const SHADOW_FORMAT: TextureFormat = TextureFormat::Depth16Unorm;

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
    /// Of what the scene is drawn into.
    pub format: TextureFormat,
    pub samples: u32,
    pub quality: Quality,
    built: HashMap<PipelineKey, wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, format: TextureFormat, quality: Quality) -> Self {
        let format =
            if quality == Quality::High && Film::is_supported(gpu) { Film::FORMAT } else { format };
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

    pub fn holds_linear_light(&self) -> bool {
        self.format.is_srgb() || self.format == Film::FORMAT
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
        let Program { source, vertex, fragment, groups } = key.program();
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = &gpu
            .device
            .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(vertex), source });
        let Layouts { view, instances, shadow, texture } = &self.layouts;
        let all = [view, instances, shadow, texture];
        let used: Vec<_> = (0..=groups[groups.len() - 1])
            .map(|group| groups.contains(&group).then_some(all[group]))
            .collect();
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &used,
            ..Default::default()
        });

        let buffer = |array_stride: usize, attributes| {
            Some(wgpu::VertexBufferLayout {
                array_stride: array_stride as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes,
            })
        };
        let of_vertex = wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2, 3 => Unorm16x4];
        let of_influence =
            wgpu::vertex_attr_array![4 => Uint8x4, 5 => Uint8x4, 6 => Float32x4, 7 => Float32x4];
        let buffers = [
            buffer(size_of::<Vertex>(), &of_vertex[..]),
            buffer(size_of::<Influence>(), &of_influence[..]),
        ];
        let mut constants = vec![("ENCODE_SRGB", f64::from(!self.holds_linear_light()))];
        let mut buffer_count = 0;
        if let Some(mesh) = key.mesh() {
            constants.push(("SOFT_SHADOWS", f64::from(self.quality == Quality::High)));
            constants.push(("CUTOFF", f64::from(mesh.cutoff.unwrap_or(0)) / 255.0));
            constants.push(("GLARE", if self.format == Film::FORMAT { 4.0 } else { 0.0 }));
            buffer_count = if let InstanceFormat::Skin { .. } = mesh.format { 2 } else { 1 };
        }
        let options =
            wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let is_shadow = matches!(key, PipelineKey::Shadow(_));
        let targets = [Some(wgpu::ColorTargetState {
            format: self.format,
            blend: key.is_blended().then_some(wgpu::BlendState::ALPHA_BLENDING),
            write_mask: wgpu::ColorWrites::ALL,
        })];
        gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: fragment,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: options.clone(),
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
                compilation_options: options.clone(),
                targets: if is_shadow { &[] } else { &targets },
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
