//! Draws egui's labels and panel over a finished picture.
//!
//! egui-wgpu would do, but a software adapter runs every branch of its shader for every pixel.

use super::gpu::{chrome_colour, pass_on, pass_over, size_of_view};
use super::{Gpu, shaders};
use bytemuck::{Pod, Zeroable};
use egui::epaint::{ImageData, ImageDelta, Primitive};
use egui::{ClippedPrimitive, Color32, Pos2, Rect, TextureId};
use std::ops::Range;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Corner {
    clip: [f32; 2],
    texel: [f32; 2],
    colour: [u8; 4],
}

/// The panel as it was last drawn.
struct Kept {
    /// In pixels.
    region: Rect,
    primitives: Vec<ClippedPrimitive>,
    picture: wgpu::TextureView,
}

pub struct Overlay {
    /// A region with nothing behind it, in points. It is drawn only when it changes, and otherwise
    /// copied, if the target allows that.
    pub panel: Option<Rect>,
    /// Set for a frame in which even a changed panel need not be drawn again.
    pub lets_panel_lag: bool,
    kept: Option<Kept>,
    pipeline: wgpu::RenderPipeline,
    /// The fonts, which are the only texture that the panel has.
    atlas: Option<(wgpu::TextureView, wgpu::BindGroup)>,
    primitives: Vec<ClippedPrimitive>,
    pixels_per_point: f32,
    corners: Vec<Corner>,
    indices: Vec<u32>,
    buffers: [Option<wgpu::Buffer>; 2],
}

impl Overlay {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let source = wgpu::ShaderSource::Wgsl(shaders::OVERLAY.into());
        let module =
            &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let buffer = wgpu::VertexBufferLayout {
            array_stride: size_of::<Corner>() as u64,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x2, 2 => Unorm8x4],
        };
        let constants = &[("LINEAR_TARGET", f64::from(format.is_srgb()))];
        let blend = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("overlay"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(buffer)],
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants,
                    ..Default::default()
                },
                targets: &[Some(wgpu::ColorTargetState { blend, ..format.into() })],
            }),
            multiview_mask: None,
            cache: None,
        });
        Self {
            panel: None,
            lets_panel_lag: false,
            kept: None,
            pipeline,
            atlas: None,
            primitives: Vec::new(),
            pixels_per_point: 1.0,
            corners: Vec::new(),
            indices: Vec::new(),
            buffers: [None, None],
        }
    }

    /// Takes the shapes and textures of one egui pass, and returns the rest of its output. Every
    /// pass must come here, drawn or not, because each carries only the changes to the font atlas.
    pub fn accept(
        &mut self,
        gpu: &Gpu,
        context: &egui::Context,
        mut output: egui::FullOutput,
    ) -> egui::PlatformOutput {
        for (_, changes) in
            output.textures_delta.set.drain().filter(|(id, _)| *id == TextureId::default())
        {
            changes.iter().for_each(|change| self.update_atlas(gpu, change));
        }
        output.textures_delta.clear();
        context.tessellation_options_mut(|options| options.prerasterized_discs = false);
        self.primitives = context.tessellate(output.shapes, output.pixels_per_point);
        self.pixels_per_point = output.pixels_per_point;
        output.platform_output
    }

    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
    ) {
        let screen =
            Rect::from_min_size(Pos2::ZERO, size_of_view(target).map(|side| side as f32).into());
        let can_copy = target.texture().usage().contains(wgpu::TextureUsages::COPY_DST);
        let region = self
            .panel
            .filter(|_| can_copy)
            .map(|panel| self.in_pixels(panel).intersect(screen))
            .filter(Rect::is_positive);
        let is_in_panel = |primitive: &ClippedPrimitive| {
            region.is_some_and(|region| region.contains_rect(self.in_pixels(primitive.clip_rect)))
        };
        let (inside, outside): (Vec<_>, Vec<_>) =
            self.primitives.iter().cloned().partition(is_in_panel);

        self.corners.clear();
        self.indices.clear();
        let is_fresh = |kept: &Kept| {
            Some(kept.region) == region
                && (self.lets_panel_lag || is_same(&kept.primitives, &inside))
        };
        let stale = region.filter(|_| !self.kept.as_ref().is_some_and(is_fresh));
        let panel_draws = stale.map(|region| self.gather(&inside, region));
        let draws = self.gather(&outside, screen);
        self.upload(gpu);

        if let (Some(region), Some(draws)) = (stale, panel_draws) {
            let old =
                self.kept.take().filter(|kept| kept.region == region).map(|kept| kept.picture);
            let size = [region.width() as u32, region.height() as u32];
            let picture = old.unwrap_or_else(|| {
                gpu.texture(size, target.texture().format(), 1, wgpu::TextureUsages::COPY_SRC)
            });
            let clear = wgpu::LoadOp::Clear(chrome_colour(picture.texture().format().is_srgb()));
            self.record(&mut pass_on(encoder, &picture, clear), &draws);
            self.kept = Some(Kept { region, primitives: inside, picture });
        }
        if let Some(Kept { region, picture, .. }) = self.kept.as_ref().filter(|_| region.is_some())
        {
            let origin = wgpu::Origin3d { x: region.left() as u32, y: region.top() as u32, z: 0 };
            let to = wgpu::TexelCopyTextureInfo { origin, ..target.texture().as_image_copy() };
            encoder.copy_texture_to_texture(
                picture.texture().as_image_copy(),
                to,
                picture.texture().size(),
            );
        }
        self.record(&mut pass_over(encoder, target), &draws);
    }

    fn in_pixels(&self, points: Rect) -> Rect {
        let pixels = points * self.pixels_per_point;
        Rect::from_min_max(pixels.min.round(), pixels.max.round())
    }

    /// Adds to the lists of corners and indices, for a target that covers `region` of the screen.
    /// Returns each draw with its clip in that target's pixels.
    fn gather(&mut self, primitives: &[ClippedPrimitive], region: Rect) -> Vec<(Rect, Range<u32>)> {
        let texels = self
            .atlas
            .as_ref()
            .map_or([1; 2], |(view, _)| size_of_view(view))
            .map(|side| side as f32);
        let scale = self.pixels_per_point;
        let corner = |vertex: &egui::epaint::Vertex| {
            let clip =
                (vertex.pos * scale - region.center()) * egui::vec2(2.0, -2.0) / region.size();
            Corner {
                clip: clip.into(),
                texel: [vertex.uv.x * texels[0], vertex.uv.y * texels[1]],
                colour: vertex.color.to_array(),
            }
        };
        let mut draws = Vec::new();
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let clip = self.in_pixels(*clip_rect).intersect(region);
            let (Primitive::Mesh(mesh), true) = (primitive, clip.is_positive()) else { continue };
            let first = self.indices.len() as u32;
            self.indices.extend(mesh.indices.iter().map(|index| index + self.corners.len() as u32));
            self.corners.extend(mesh.vertices.iter().map(corner));
            draws.push((clip.translate(-region.min.to_vec2()), first..self.indices.len() as u32));
        }
        draws
    }

    fn upload(&mut self, gpu: &Gpu) {
        let lists = [
            (bytemuck::cast_slice(&self.corners), wgpu::BufferUsages::VERTEX),
            (bytemuck::cast_slice(&self.indices), wgpu::BufferUsages::INDEX),
        ];
        for (buffer, (bytes, usage)) in self.buffers.iter_mut().zip(lists) {
            buffer.take_if(|buffer| buffer.size() < bytes.len() as u64);
            let buffer = buffer
                .get_or_insert_with(|| gpu.buffer(bytes.len().next_power_of_two().max(64), usage));
            gpu.queue.write_buffer(buffer, 0, bytes);
        }
    }

    fn record(&self, pass: &mut wgpu::RenderPass, draws: &[(Rect, Range<u32>)]) {
        let (Some((_, atlas)), [Some(corners), Some(indices)]) = (&self.atlas, &self.buffers)
        else {
            return;
        };
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, atlas, &[]);
        pass.set_vertex_buffer(0, corners.slice(..));
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
        for (clip, indices) in draws {
            pass.set_scissor_rect(
                clip.left() as u32,
                clip.top() as u32,
                clip.width() as u32,
                clip.height() as u32,
            );
            pass.draw_indexed(indices.clone(), 0, 0..1);
        }
    }

    fn update_atlas(&mut self, gpu: &Gpu, change: &ImageDelta) {
        let ImageData::Color(image) = &change.image;
        let [width, height] = image.resolution().map(|side| side as u32);
        if change.pos.is_none() {
            let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
            let view = gpu.texture([width, height], wgpu::TextureFormat::Rgba8Unorm, 1, usage);
            let group = gpu.bind(
                &self.pipeline.get_bind_group_layout(0),
                [wgpu::BindingResource::TextureView(&view)],
            );
            self.atlas = Some((view, group));
        }
        let Some((view, _)) = &self.atlas else { return };
        let [x, y] = change.pos.unwrap_or_default().map(|place| place as u32);
        let bytes: Vec<u8> = image.pixels().iter().flat_map(Color32::to_array).collect();
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x, y, z: 0 },
                ..view.texture().as_image_copy()
            },
            &bytes,
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * width), ..Default::default() },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
    }
}

fn is_same(old: &[ClippedPrimitive], new: &[ClippedPrimitive]) -> bool {
    let is_same =
        |(old, new): (&ClippedPrimitive, &ClippedPrimitive)| match (&old.primitive, &new.primitive)
        {
            (Primitive::Mesh(a), Primitive::Mesh(b)) => old.clip_rect == new.clip_rect && a == b,
            _ => false,
        };
    old.len() == new.len() && old.iter().zip(new).all(is_same)
}
