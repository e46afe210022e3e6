//! Records the draws: the shadow passes of each view, then one pass for the picture.

use super::{Attachments, Draw, Renderer, UniformRange};
use crate::render::pipeline_key::PipelineKey;
use crate::render::pipelines::{DEPTH_FORMAT, Pipelines};
use crate::render::resources::{chrome_colour, size_of_view};
use crate::render::view_data::DepthMap;
use crate::render::{DrawList, Gpu};

/// As in sky.wgsl.
const SKY_CELLS: u32 = 8;

impl Renderer {
    /// Draws the frame that was last uploaded.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        list: &DrawList,
    ) {
        self.draw_shadows(encoder, list);
        if list.render_scale < 1.0 {
            let scaled = |side: u32| (side as f32 * list.render_scale).ceil() as u32;
            let small = self.upscaler.input(gpu, size_of_view(target).map(scaled));
            self.draw_picture(gpu, encoder, &small, list);
            self.upscaler.draw(encoder, target);
        } else {
            self.draw_picture(gpu, encoder, target, list);
        }
    }

    /// The views, with the post-processing that the quality asks for.
    fn draw_picture(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        list: &DrawList,
    ) {
        let hdr = self.post_process.as_mut().map(|post| post.input(gpu, size_of_view(target)));
        self.draw_views(gpu, encoder, hdr.as_ref().unwrap_or(target), list);
        if let Some(post_process) = &self.post_process {
            post_process.draw(encoder, target);
        }
    }

    fn draw_shadows(&self, encoder: &mut wgpu::CommandEncoder, list: &DrawList) {
        for (index, (view, data)) in list.views().iter().zip(&self.views).enumerate() {
            let draws = || self.draws.iter().filter(|draw| draw.view == index);
            self.draw_depths(encoder, "shadows", &data.shadows, draws());
            if let Some(contacts) = data.contacts.as_ref().filter(|_| view.room.is_some()) {
                self.draw_depths(
                    encoder,
                    "contacts",
                    contacts,
                    draws().filter(|draw| !draw.key.is_level()),
                );
            }
        }
    }

    /// Draws those of the `draws` that cast shadows.
    fn draw_depths<'a>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        label: &str,
        map: &DepthMap,
        draws: impl Iterator<Item = &'a Draw>,
    ) {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(label),
            depth_stencil_attachment: Some(cleared_depth(&map.depths, wgpu::StoreOp::Store)),
            ..Default::default()
        });
        // The border stays clear, since every point beyond the map samples it.
        let border = u32::from(map.side() > 2);
        pass.set_scissor_rect(border, border, map.side() - 2 * border, map.side() - 2 * border);
        pass.set_bind_group(0, &map.camera, &[]);
        for draw in draws {
            if let Some(key) = draw.shadow_key {
                self.record(&mut pass, draw, key);
            }
        }
    }

    fn draw_views(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        list: &DrawList,
    ) {
        let size = size_of_view(target);
        let Pipelines { format, samples, .. } = self.pipelines;
        let attachment =
            |label, format| gpu.texture(label, size, format, samples, wgpu::TextureUsages::empty());
        self.attachments.take_if(|old| old.depth.texture().size() != target.texture().size());
        let Attachments { depth, multisampled } =
            self.attachments.get_or_insert_with(|| Attachments {
                depth: attachment("depth", DEPTH_FORMAT),
                multisampled: (samples > 1).then(|| attachment("multisampled", format)),
            });
        let clear = chrome_colour(self.pipelines.holds_linear_light());
        let store =
            if multisampled.is_some() { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("views"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: multisampled.as_ref().unwrap_or(target),
                depth_slice: None,
                resolve_target: multisampled.is_some().then_some(target),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store },
            })],
            depth_stencil_attachment: Some(cleared_depth(depth, wgpu::StoreOp::Discard)),
            ..Default::default()
        });
        // Each inset first takes its pixels, at the nearest depth, so that the view below skips them.
        for draw in self.draws.iter().filter(|draw| draw.key == PipelineKey::InsetSky) {
            if enter_view(&mut pass, list, draw.view, size, 0.0) {
                pass.set_bind_group(0, &self.views[draw.view].lit_view, &[]);
                self.record(&mut pass, draw, draw.key);
            }
        }
        for (index, data) in self.views.iter().enumerate().take(list.views().len()) {
            if enter_view(&mut pass, list, index, size, 1.0) {
                pass.set_bind_group(0, &data.lit_view, &[]);
                for draw in self.draws.iter().filter(|draw| draw.view == index) {
                    self.record(&mut pass, draw, draw.key);
                }
            }
        }
        // OpenGL resolves MSAA only inside the last scissor.
        pass.set_scissor_rect(0, 0, size[0], size[1]);
    }

    fn record(&self, pass: &mut wgpu::RenderPass, draw: &Draw, key: PipelineKey) {
        pass.set_pipeline(self.pipelines.get(key));
        if matches!(key, PipelineKey::Sky | PipelineKey::InsetSky) {
            return pass.draw(0..2 * (SKY_CELLS + 1), 0..SKY_CELLS);
        }
        let mesh = draw.mesh.map(|key| self.meshes.get(key));
        if let Some(mesh) = mesh {
            mesh.bind(pass);
        }
        for &(range, count) in &self.ranges[draw.ranges.clone()] {
            match range {
                UniformRange::Paged(range) => self.uniforms.bind(pass, range),
                UniformRange::Crowd { offset } => self.views[draw.view].crowd.bind(pass, offset),
            }
            match mesh {
                Some(mesh) => pass.draw_indexed(0..mesh.index_count, 0, 0..count),
                None => pass.draw(0..4, 0..count),
            }
        }
    }
}

/// Confines drawing to a view's part of a target of `size`. Returns whether it has any.
fn enter_view(
    pass: &mut wgpu::RenderPass,
    list: &DrawList,
    view: usize,
    size: [u32; 2],
    farthest_depth: f32,
) -> bool {
    let rect = list.views()[view].rect;
    let [[left, top], [right, bottom]] = [rect.min, rect.max].map(|corner| {
        [0, 1].map(|axis| ((corner[axis] * list.view_scale()).round() as u32).min(size[axis]))
    });
    if left >= right || top >= bottom {
        return false;
    }
    let (width, height) = (right - left, bottom - top);
    pass.set_viewport(left as f32, top as f32, width as f32, height as f32, 0.0, farthest_depth);
    pass.set_scissor_rect(left, top, width, height);
    true
}

fn cleared_depth(
    view: &wgpu::TextureView,
    store: wgpu::StoreOp,
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store });
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }
}
