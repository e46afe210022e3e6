//! Copies of textures and materials on the adapter, kept for as long as the originals live.

use super::Gpu;
use super::layouts::Layouts;
use super::resources::view_of;
use crate::geometry::{Image, Map, Pbr, Picture, Texture, Wrap};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Weak};
use wgpu::BindingResource::{Sampler, TextureView};
use wgpu::TextureFormat;

const COLOURS: TextureFormat = TextureFormat::Rgba8UnormSrgb;
const NUMBERS: TextureFormat = TextureFormat::Rgba8Unorm;
/// In bytes: a picture of 4,096 pixels a side.
const LARGE_UPLOAD: usize = 64 << 20;

/// Stands in for any texture that a material lacks.
pub static WHITE: LazyLock<Texture> = LazyLock::new(Texture::white);

/// Matches material.wgsl.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Uniform {
    emission: Vec3,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
    padding: f32,
    transforms: [[Vec4; 3]; 4],
}

/// Its key has the original's address, which the weak reference keeps from being used again.
pub type Cache<Key, Original, Copy> = HashMap<Key, (Weak<Original>, Copy)>;

#[derive(Default)]
pub struct Materials {
    pictures: Cache<(usize, TextureFormat), Image, wgpu::TextureView>,
    pbrs: Cache<usize, Pbr, wgpu::BindGroup>,
    /// By how they wrap, and whether they are pixelated. An adapter may allow only a few thousand.
    samplers: HashMap<([Wrap; 2], bool), wgpu::Sampler>,
}

impl Materials {
    pub fn forget_dropped(&mut self) {
        self.pictures.retain(|_, (image, _)| image.strong_count() > 0);
        self.pbrs.retain(|_, (pbr, _)| pbr.strong_count() > 0);
    }

    pub fn bind_base_colour(
        &mut self,
        gpu: &Gpu,
        layouts: &Layouts,
        texture: &Texture,
    ) -> wgpu::BindGroup {
        let (view, sampler) = self.upload(gpu, texture, COLOURS);
        gpu.bind("base colour", &layouts.texture, [TextureView(&view), Sampler(&sampler)])
    }

    pub fn bind_pbr(&mut self, gpu: &Gpu, layouts: &Layouts, pbr: &Arc<Pbr>) -> wgpu::BindGroup {
        let key = Arc::as_ptr(pbr).addr();
        if let Some((_, group)) = self.pbrs.get(&key) {
            return group.clone();
        }
        let maps = [
            (&pbr.metallic_roughness_map, NUMBERS),
            (&pbr.normal_map, NUMBERS),
            (&pbr.occlusion_map, NUMBERS),
            (&pbr.emission_map, COLOURS),
        ];
        let uniform = Uniform {
            emission: pbr.emission,
            metallic: pbr.metallic,
            roughness: pbr.roughness,
            normal_scale: if pbr.normal_map.is_some() { pbr.normal_scale } else { 0.0 },
            occlusion_strength: pbr.occlusion_strength,
            padding: 0.0,
            transforms: maps.map(|(map, _)| map.as_ref().map(transform_rows).unwrap_or_default()),
        };
        let buffer = gpu.buffer("material", size_of::<Uniform>(), wgpu::BufferUsages::UNIFORM);
        gpu.queue.write_buffer(&buffer, 0, bytemuck::bytes_of(&uniform));
        let textures = maps.map(|(map, format)| {
            self.upload(gpu, map.as_ref().map_or(&WHITE, |map| &map.texture), format)
        });
        let bound =
            textures.iter().flat_map(|(view, sampler)| [TextureView(view), Sampler(sampler)]);
        let group = gpu.bind(
            "material",
            &layouts.pbr,
            [buffer.as_entire_binding()].into_iter().chain(bound),
        );
        self.pbrs.insert(key, (Arc::downgrade(pbr), group.clone()));
        group
    }

    fn upload(
        &mut self,
        gpu: &Gpu,
        texture: &Texture,
        format: TextureFormat,
    ) -> (wgpu::TextureView, wgpu::Sampler) {
        let Texture { ref image, wrap, pixelated } = *texture;
        let upload = || (Arc::downgrade(image), upload_picture(gpu, &image.levels(), format));
        let (_, view) =
            self.pictures.entry((Arc::as_ptr(image).addr(), format)).or_insert_with(upload);
        let sampler =
            self.samplers.entry((wrap, pixelated)).or_insert_with(|| sampler_for(gpu, texture));
        (view.clone(), sampler.clone())
    }
}

fn transform_rows(map: &Map) -> [Vec4; 3] {
    let of_set = |Vec2 { x, y }| {
        if map.uses_second_uv { Vec4::new(0.0, 0.0, x, y) } else { Vec4::new(x, y, 0.0, 0.0) }
    };
    let [u, v] = [0, 1].map(|row| of_set(map.transform.matrix2.row(row)));
    [u, v, map.transform.translation.extend(0.0).extend(0.0)]
}

fn sampler_for(gpu: &Gpu, texture: &Texture) -> wgpu::Sampler {
    let [address_mode_u, address_mode_v] = texture.wrap.map(|wrap| match wrap {
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        Wrap::Repeat => wgpu::AddressMode::Repeat,
    });
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        label: Some("texture"),
        address_mode_u,
        address_mode_v,
        mag_filter: if texture.pixelated {
            wgpu::FilterMode::Nearest
        } else {
            wgpu::FilterMode::Linear
        },
        min_filter: wgpu::FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}

/// Leaves out the levels that are too large for the adapter.
fn upload_picture(gpu: &Gpu, levels: &[Picture], format: TextureFormat) -> wgpu::TextureView {
    let levels =
        &levels[levels.partition_point(|level| level.width.max(level.height) > gpu.max_side())..];
    let size = wgpu::Extent3d {
        width: levels[0].width,
        height: levels[0].height,
        depth_or_array_layers: 1,
    };
    let bytes: Vec<&[u8]> = levels.iter().map(|level| &level.rgba[..]).collect();
    let view = view_of("texture", &gpu.filled_texture("texture", size, format, &bytes));
    // The queue holds a copy of each upload until that has been submitted and is done. A page cannot wait.
    if bytes[0].len() >= LARGE_UPLOAD && !cfg!(target_family = "wasm") {
        gpu.queue.submit([]);
        gpu.device.poll(wgpu::PollType::wait_indefinitely()).ok();
    }
    view
}
