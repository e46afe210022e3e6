//! What the adapter holds for one view: its camera uniform, its maps of depth and its crowd.

use super::crowd::Crowd;
use super::instances::Light;
use super::layouts::Layouts;
use super::limits::MAX_RANGE_BYTES;
use super::pipelines::SHADOW_FORMAT;
use super::staging::with_headroom;
use super::style::SUN;
use super::uniform_pages::Page;
use super::{Gpu, Part, Quality, Surroundings, View};
use crate::geometry::Colour;
use bytemuck::{Pod, Zeroable};
use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec2, Vec3, Vec4};
use std::sync::Arc;
use wgpu::BindingResource::{Sampler, TextureView};

const MAX_LIGHTS: usize = 4;
/// In a room, the edges of a model get this much light, so that a dark one still stands out.
const RIM_LIGHT: f32 = 0.22;
/// In texels. It is coarse on purpose, so that filtering softens it.
const CONTACT_SIDE: u32 = 512;

/// Matches view.wgsl.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Uniform {
    to_clip: Mat4,
    to_shadow: Mat4,
    eye: Vec3,
    shadow_texel: f32,
    sun: Vec3,
    focal_length: f32,
    rise: Vec4,
    sky_top: Vec4,
    sky_bottom: Vec4,
    heat_scale: [Vec4; 3],
    size: Vec2,
    light_count: u32,
    rim_light: f32,
    lights: [Light; MAX_LIGHTS],
    to_contact: Mat4,
    room_min: Vec4,
    room_max: Vec4,
    room_centre: Vec4,
}

/// The depths of what casts shadows, and the camera that they are drawn with.
pub struct DepthMap {
    buffer: wgpu::Buffer,
    pub camera: wgpu::BindGroup,
    pub depths: wgpu::TextureView,
}

pub struct ViewData {
    /// From the sun. Its camera is the view's own uniform.
    pub shadows: DepthMap,
    /// From below, at high quality.
    pub contacts: Option<DepthMap>,
    surroundings: Arc<Surroundings>,
    pub lit_view: wgpu::BindGroup,
    pub crowd: Page,
}

impl DepthMap {
    fn new(gpu: &Gpu, layouts: &Layouts, label: &str, side: u32) -> Self {
        let buffer = gpu.buffer("camera", size_of::<Uniform>(), wgpu::BufferUsages::UNIFORM);
        Self {
            camera: gpu.bind("camera", &layouts.camera, [buffer.as_entire_binding()]),
            depths: gpu.texture(
                label,
                [side; 2],
                SHADOW_FORMAT,
                1,
                wgpu::TextureUsages::TEXTURE_BINDING,
            ),
            buffer,
        }
    }

    pub fn side(&self) -> u32 {
        self.depths.texture().width()
    }
}

impl ViewData {
    pub fn new(gpu: &Gpu, layouts: &Layouts, view: &View, quality: Quality) -> Self {
        let shadows = DepthMap::new(gpu, layouts, "shadow map", shadow_side(view, quality));
        let comparison = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("shadow map"),
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::LessEqual),
            ..Default::default()
        });
        let surroundings = surroundings_of(view).clone();
        let high = (quality == Quality::High).then(|| {
            let side = if view.room.is_some() { CONTACT_SIDE } else { 1 };
            (
                DepthMap::new(gpu, layouts, "contact map", side),
                surroundings.upload(gpu),
                gpu.linear_sampler(),
            )
        });
        let mut lit = vec![
            shadows.buffer.as_entire_binding(),
            TextureView(&shadows.depths),
            Sampler(&comparison),
        ];
        if let Some((contacts, cube, filter)) = &high {
            lit.extend([TextureView(&contacts.depths), TextureView(cube), Sampler(filter)]);
        }
        Self {
            lit_view: gpu.bind("lit view", &layouts.lit_view, lit),
            crowd: Page::new(gpu, "crowd", &layouts.instances, MAX_RANGE_BYTES),
            shadows,
            contacts: high.map(|(contacts, ..)| contacts),
            surroundings,
        }
    }

    /// Whether it can serve for `view`.
    pub fn suits(&self, view: &View, quality: Quality) -> bool {
        self.shadows.side() == shadow_side(view, quality)
            && Arc::ptr_eq(&self.surroundings, surroundings_of(view))
    }

    pub fn upload_crowd(&mut self, gpu: &Gpu, layouts: &Layouts, crowd: &mut Crowd) {
        let bytes = crowd.buffer_bytes();
        if self.crowd.buffer.size() < bytes as u64 {
            self.crowd = Page::new(gpu, "crowd", &layouts.instances, with_headroom(bytes));
        }
        crowd.upload(gpu, &self.crowd.buffer);
    }

    pub fn upload_camera(&self, gpu: &Gpu, view: &View, pixels_per_point: f32) {
        let camera = view.camera;
        let (centre, radius) = view.shadows.unwrap_or((Vec3::ZERO, 1.0));
        let projection =
            directx::orthographic(-radius, radius, -radius, radius, -2.0 * radius, 2.0 * radius);
        let looking = |direction: Vec3| projection * view::look_to_mat4(centre, direction, Vec3::X);
        let size = Vec2::new(view.rect.width(), view.rect.height()) * pixels_per_point;
        let focal_length = camera.focal_length(view.rect) * pixels_per_point;
        let up = camera.orientation.inverse() * Vec3::Z;
        let slopes = size * 0.5 / focal_length;
        let (room_min, room_max) = self.surroundings.bounds;
        let uniform = Uniform {
            to_clip: camera.to_clip(view.rect),
            to_shadow: looking(-SUN),
            eye: camera.position,
            shadow_texel: 2.0 * radius / self.shadows.side() as f32,
            sun: SUN,
            focal_length,
            rise: Vec4::new(-up.y * slopes.x, up.z * slopes.y, up.x, 0.0),
            sky_top: view.sky.0.linear(),
            sky_bottom: view.sky.1.linear(),
            heat_scale: Part::HEAT_SCALE.map(Colour::linear),
            size,
            light_count: view.lights.len().min(MAX_LIGHTS) as u32,
            rim_light: if view.room.is_some() { RIM_LIGHT } else { 0.0 },
            lights: std::array::from_fn(|nth| {
                view.lights.get(nth).copied().unwrap_or(Light::zeroed())
            }),
            // With no room, every point is at the near plane, and so nothing is under it.
            to_contact: if view.room.is_some() { looking(Vec3::Z) } else { Mat4::ZERO },
            room_min: room_min.extend(0.0),
            room_max: room_max.extend(0.0),
            room_centre: self.surroundings.centre.extend(0.0),
        };
        gpu.queue.write_buffer(&self.shadows.buffer, 0, bytemuck::bytes_of(&uniform));
        if let Some(contacts) = &self.contacts {
            let from_below = Uniform { to_shadow: uniform.to_contact, ..uniform };
            gpu.queue.write_buffer(&contacts.buffer, 0, bytemuck::bytes_of(&from_below));
        }
    }
}

/// In texels.
fn shadow_side(view: &View, quality: Quality) -> u32 {
    match (view.shadows, quality) {
        (None, _) => 1,
        (Some(_), Quality::Low) => 1024,
        (Some(_), Quality::High) => 2048,
    }
}

fn surroundings_of(view: &View) -> &Arc<Surroundings> {
    view.room.as_ref().unwrap_or(Surroundings::studio())
}
