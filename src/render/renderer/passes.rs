//! Records the draws: a shadow pass for each view, then one pass for the picture.

use super::{Attachments, Draw, Renderer};
use crate::render::gpu::{chrome_colour, size_of_view};
use crate::render::pipeline_key::PipelineKey;
use crate::render::pipelines::{DEPTH_FORMAT, Pipelines};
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
        let exposed = self.film.as_mut().map(|film| film.expose(gpu, size_of_view(target)));
        self.draw_views(gpu, encoder, exposed.as_ref().unwrap_or(target), list);
        if let Some(film) = &self.film {
            film.develop(encoder, target);
        }
    }

    fn draw_shadows(&self, encoder: &mut wgpu::CommandEncoder, list: &DrawList) {
        for (index, data) in self.views.iter().enumerate().take(list.views().len()) {
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                depth_stencil_attachment: Some(cleared_depth(
                    &data.shadow_map,
                    wgpu::StoreOp::Store,
                )),
                ..Default::default()
            });
            pass.set_bind_group(0, &data.camera, &[]);
            for draw in self.draws.iter().filter(|draw| draw.view == index) {
                if let Some(key) = draw.shadow_key {
                    self.record(&mut pass, draw, key, list);
                }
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
        let attachment = |format| gpu.texture(size, format, samples, wgpu::TextureUsages::empty());
        self.attachments.take_if(|old| old.depth.texture().size() != target.texture().size());
        let Attachments { depth, multisampled } =
            self.attachments.get_or_insert_with(|| Attachments {
                depth: attachment(DEPTH_FORMAT),
                multisampled: (samples > 1).then(|| attachment(format)),
            });
        let clear = chrome_colour(self.pipelines.holds_linear_light());
        let store =
            if multisampled.is_some() { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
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
                pass.set_bind_group(0, &self.views[draw.view].camera, &[]);
                self.record(&mut pass, draw, draw.key, list);
            }
        }
        for (index, data) in self.views.iter().enumerate().take(list.views().len()) {
            if enter_view(&mut pass, list, index, size, 1.0) {
                pass.set_bind_group(0, &data.camera, &[]);
                pass.set_bind_group(2, &data.shadow, &[]);
                for draw in self.draws.iter().filter(|draw| draw.view == index) {
                    self.record(&mut pass, draw, draw.key, list);
                }
            }
        }
        // OpenGL resolves MSAA only inside the last scissor.
        pass.set_scissor_rect(0, 0, size[0], size[1]);
    }

    fn record(&self, pass: &mut wgpu::RenderPass, draw: &Draw, key: PipelineKey, list: &DrawList) {
        pass.set_pipeline(self.pipelines.get(key));
        if matches!(key, PipelineKey::Sky | PipelineKey::InsetSky) {
            return pass.draw(0..2 * (SKY_CELLS + 1), 0..SKY_CELLS);
        }
        let mesh = draw.mesh.map(|key| self.meshes.get(key)).inspect(|mesh| mesh.bind(pass));
        for &(range, count) in &self.ranges[draw.ranges.clone()] {
            self.uniforms.bind(pass, range, &list.views()[draw.view].crowd);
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
