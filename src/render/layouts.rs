//! The layouts of the bind groups. Group 0 is a view's, group 1 the instances and group 2 a texture.

use super::Gpu;
use wgpu::{BindingType, SamplerBindingType, ShaderStages, TextureSampleType};

pub struct Layouts {
    /// A view's camera alone, for the pass that draws its shadow map.
    pub camera: wgpu::BindGroupLayout,
    /// Its camera, its shadow map and the sampler for that.
    pub lit_view: wgpu::BindGroupLayout,
    pub instances: wgpu::BindGroupLayout,
    /// A texture and its sampler.
    pub texture: wgpu::BindGroupLayout,
}

impl Layouts {
    pub fn new(gpu: &Gpu) -> Self {
        let layout = |label, bindings: &[(ShaderStages, BindingType)]| {
            let entry = |(binding, &(visibility, ty))| wgpu::BindGroupLayoutEntry {
                binding,
                visibility,
                ty,
                count: None,
            };
            let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
            gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some(label),
                entries: &entries,
            })
        };
        let uniform = |has_dynamic_offset| BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset,
            min_binding_size: None,
        };
        let texture = |sample_type| {
            let view_dimension = wgpu::TextureViewDimension::D2;
            (
                ShaderStages::FRAGMENT,
                BindingType::Texture { sample_type, view_dimension, multisampled: false },
            )
        };
        let sampler = |kind| (ShaderStages::FRAGMENT, BindingType::Sampler(kind));
        let camera = (ShaderStages::VERTEX_FRAGMENT, uniform(false));
        Self {
            camera: layout("camera", &[camera]),
            lit_view: layout(
                "lit view",
                &[
                    camera,
                    texture(TextureSampleType::Depth),
                    sampler(SamplerBindingType::Comparison),
                ],
            ),
            instances: layout("instances", &[(ShaderStages::VERTEX, uniform(true))]),
            texture: layout(
                "texture",
                &[
                    texture(TextureSampleType::Float { filterable: true }),
                    sampler(SamplerBindingType::Filtering),
                ],
            ),
        }
    }
}
