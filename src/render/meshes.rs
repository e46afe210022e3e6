//! Copies of meshes and textures on the adapter, kept for as long as the originals live.

use super::Gpu;
use super::resources::view_of;
use crate::geometry::{Finish, Mesh, Picture, Texture, Wrap};
use anyhow::{Result, ensure};
use std::collections::HashMap;
use std::sync::{Arc, Weak};

pub struct GpuMesh {
    vertices: wgpu::Buffer,
    influences: Option<wgpu::Buffer>,
    indices: wgpu::Buffer,
    texture: Option<wgpu::BindGroup>,
    pub index_count: u32,
}

impl GpuMesh {
    pub fn bind(&self, pass: &mut wgpu::RenderPass) {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        if let Some(influences) = &self.influences {
            pass.set_vertex_buffer(1, influences.slice(..));
        }
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        if let Some(texture) = &self.texture {
            pass.set_bind_group(2, texture, &[]);
        }
    }
}

/// Keyed by address. The weak reference keeps that address from being used again.
type Cache<T, Copy> = HashMap<usize, (Weak<T>, Copy)>;

#[derive(Default)]
pub struct Meshes {
    meshes: Cache<Mesh, GpuMesh>,
    pictures: Cache<Vec<Picture>, wgpu::TextureView>,
}

impl Meshes {
    pub fn forget_dropped(&mut self) {
        self.meshes.retain(|_, (mesh, _)| mesh.strong_count() > 0);
        self.pictures.retain(|_, (levels, _)| levels.strong_count() > 0);
    }

    /// Uploads a mesh that has triangles, unless it is there already, and returns its key.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        texture_layout: &wgpu::BindGroupLayout,
        mesh: &Arc<Mesh>,
    ) -> Result<usize> {
        let key = Arc::as_ptr(mesh).addr();
        if !self.meshes.contains_key(&key) {
            let buffer = |label, contents: &[u8], usage| {
                let limit = gpu.device.limits().max_buffer_size;
                ensure!(
                    contents.len() as u64 <= limit,
                    "a mesh is larger than this adapter's limit of {} MiB",
                    limit >> 20
                );
                // `create_buffer_init` would panic on a lost device.
                let buffer = gpu.buffer(label, contents.len(), usage);
                gpu.queue.write_buffer(&buffer, 0, contents);
                Ok(buffer)
            };
            let copy = GpuMesh {
                vertices: buffer(
                    "vertices",
                    bytemuck::cast_slice(&mesh.vertices),
                    wgpu::BufferUsages::VERTEX,
                )?,
                influences: match &mesh.influences[..] {
                    [] => None,
                    influences => Some(buffer(
                        "skin weights",
                        bytemuck::cast_slice(influences),
                        wgpu::BufferUsages::VERTEX,
                    )?),
                },
                indices: buffer(
                    "indices",
                    bytemuck::cast_slice(&mesh.triangles),
                    wgpu::BufferUsages::INDEX,
                )?,
                texture: match &mesh.finish {
                    Finish::Textured(texture) => {
                        Some(self.bind_texture(gpu, texture_layout, texture))
                    }
                    Finish::Plain | Finish::Tiled => None,
                },
                index_count: 3 * mesh.triangles.len() as u32,
            };
            self.meshes.insert(key, (Arc::downgrade(mesh), copy));
        }
        Ok(key)
    }

    pub fn get(&self, key: usize) -> &GpuMesh {
        &self.meshes[&key].1
    }

    fn bind_texture(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        texture: &Texture,
    ) -> wgpu::BindGroup {
        let upload = || (Arc::downgrade(&texture.levels), upload_picture(gpu, &texture.levels));
        let (_, view) =
            self.pictures.entry(Arc::as_ptr(&texture.levels).addr()).or_insert_with(upload);
        let [address_mode_u, address_mode_v] = texture.wrap.map(|wrap| match wrap {
            Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
            Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
            Wrap::Repeat => wgpu::AddressMode::Repeat,
        });
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("base colour"),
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
        });
        gpu.bind(
            "base colour",
            layout,
            [wgpu::BindingResource::TextureView(view), wgpu::BindingResource::Sampler(&sampler)],
        )
    }
}

/// Leaves out the levels that are too large for the adapter.
fn upload_picture(gpu: &Gpu, levels: &[Picture]) -> wgpu::TextureView {
    let levels =
        &levels[levels.partition_point(|level| level.width.max(level.height) > gpu.max_side())..];
    let size = |level: &Picture| wgpu::Extent3d {
        width: level.width,
        height: level.height,
        depth_or_array_layers: 1,
    };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("base colour"),
        size: size(&levels[0]),
        mip_level_count: levels.len() as u32,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    });
    for (mip_level, level) in (0..).zip(levels) {
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * level.width),
            ..Default::default()
        };
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() },
            &level.rgba,
            layout,
            size(level),
        );
    }
    view_of("base colour", &texture)
}
