//! Turns a draw list into passes: a shadow pass for each view, then one pass for the picture.

use super::blocks::{BLOCK_BYTES, Block, Blocks};
use super::frame::{CHROME, Frame, Layout, Style, View};
use super::meshes::Meshes;
use super::pipelines::{DEPTH_FORMAT, Kind, Pipelines};
use super::slots::Slot;
use super::view_data::ViewData;
use super::{Gpu, Quality};
use anyhow::Result;
use std::ops::Range;

/// One pipeline and mesh, drawn once for each of its blocks.
struct Draw {
    view: usize,
    kind: Kind,
    shadow_kind: Option<Kind>,
    mesh: Option<usize>,
    blocks: Range<usize>,
}

struct Attachments {
    depth: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
}

pub struct Renderer {
    pipelines: Pipelines,
    meshes: Meshes,
    uniforms: Blocks,
    views: Vec<ViewData>,
    attachments: Option<Attachments>,
    draws: Vec<Draw>,
    /// Each with its number of instances.
    blocks: Vec<(Block, u32)>,
    /// Gives every instance a uniform and a draw of its own, to measure what blocks save.
    pub one_by_one: bool,
}

impl Renderer {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, quality: Quality) -> Self {
        let (meshes, uniforms, views, draws, blocks) = Default::default();
        let pipelines = Pipelines::new(gpu, format, quality);
        Self {
            pipelines,
            meshes,
            uniforms,
            views,
            attachments: None,
            draws,
            blocks,
            one_by_one: false,
        }
    }

    /// Sends the frame's instances, and any new mesh, to the adapter.
    pub fn upload(&mut self, gpu: &Gpu, frame: &Frame) -> Result<()> {
        self.draws.clear();
        self.blocks.clear();
        self.meshes.forget_dropped();
        self.uniforms.begin(gpu);
        for (index, view) in frame.views().iter().enumerate() {
            let side = ViewData::shadow_side(view, self.pipelines.quality);
            if self.views.get(index).is_none_or(|data| data.shadow_map.texture().width() != side) {
                self.views.truncate(index);
                self.views.push(ViewData::new(gpu, &self.pipelines, side));
            }
            self.views[index].write(gpu, view, frame.pixels_per_point);

            let is_inset =
                frame.views()[..index].iter().any(|under| under.rect.contains(view.rect.center()));
            if is_inset {
                self.queue(gpu, index, Kind::InsetSky, &[], 1);
            }
            self.queue_meshes(gpu, index, view, &[Style::Solid, Style::Glowing])?;
            self.queue_meshes(gpu, index, view, &[Style::Scenery])?;
            if !is_inset {
                self.queue(gpu, index, Kind::Sky, &[], 1);
            }
            self.queue_meshes(gpu, index, view, &[Style::Ghost])?;
            self.queue(gpu, index, Kind::Puffs, &view.puffs, 1);
            self.queue(gpu, index, Kind::Lines, &view.lines, 1);
        }
        self.uniforms.flush(gpu, &self.pipelines.layouts.block);
        Ok(())
    }

    /// Draws the frame that was last uploaded.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        frame: &Frame,
    ) {
        for (index, data) in self.views.iter().enumerate().take(frame.views().len()) {
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                depth_stencil_attachment: Some(cleared_depth(
                    &data.shadow_map,
                    wgpu::StoreOp::Store,
                )),
                ..Default::default()
            });
            pass.set_bind_group(0, &data.camera, &[]);
            for draw in self.draws.iter().filter(|draw| draw.view == index) {
                if let Some(kind) = draw.shadow_kind {
                    self.record(&mut pass, draw, kind);
                }
            }
        }

        let size = [target.texture().width(), target.texture().height()];
        let Pipelines { format, samples, .. } = self.pipelines;
        let attachment = |format| gpu.texture(size, format, samples, wgpu::TextureUsages::empty());
        self.attachments.take_if(|old| old.depth.texture().size() != target.texture().size());
        let Attachments { depth, multisampled } =
            self.attachments.get_or_insert_with(|| Attachments {
                depth: attachment(DEPTH_FORMAT),
                multisampled: (samples > 1).then(|| attachment(format)),
            });
        let clear = if format.is_srgb() {
            CHROME.linear()
        } else {
            glam::Vec4::from(CHROME.0.map(f32::from)) / 255.0
        };
        let [r, g, b, _] = clear.as_dvec4().to_array();
        let store =
            if multisampled.is_some() { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: multisampled.as_ref().unwrap_or(target),
                depth_slice: None,
                resolve_target: multisampled.is_some().then_some(target),
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }),
                    store,
                },
            })],
            depth_stencil_attachment: Some(cleared_depth(depth, wgpu::StoreOp::Discard)),
            ..Default::default()
        });
        for (index, (view, data)) in frame.views().iter().zip(&self.views).enumerate() {
            let [[left, top], [right, bottom]] = [view.rect.min, view.rect.max].map(|corner| {
                [0, 1].map(|axis| {
                    ((corner[axis] * frame.pixels_per_point).round() as u32).min(size[axis])
                })
            });
            if left >= right || top >= bottom {
                continue;
            }
            pass.set_viewport(
                left as f32,
                top as f32,
                (right - left) as f32,
                (bottom - top) as f32,
                0.0,
                1.0,
            );
            pass.set_scissor_rect(left, top, right - left, bottom - top);
            pass.set_bind_group(0, &data.camera, &[]);
            pass.set_bind_group(2, &data.shadow, &[]);
            self.draws
                .iter()
                .filter(|draw| draw.view == index)
                .for_each(|draw| self.record(&mut pass, draw, draw.kind));
        }
        // OpenGL resolves MSAA only inside the last scissor.
        pass.set_scissor_rect(0, 0, size[0], size[1]);
    }

    fn queue_meshes(
        &mut self,
        gpu: &Gpu,
        index: usize,
        view: &View,
        styles: &[Style],
    ) -> Result<()> {
        for batch in view
            .batches
            .iter()
            .filter(|batch| styles.contains(&batch.style) && !batch.slots.is_empty())
        {
            let Some(mesh) = batch.mesh.upgrade().filter(|mesh| !mesh.triangles.is_empty()) else {
                continue;
            };
            let key = self.meshes.prepare(gpu, &self.pipelines.layouts.texture, &mesh)?;
            let shadow_kind = (batch.style == Style::Solid && view.shadows.is_some())
                .then_some(Kind::Shadow(batch.layout));
            shadow_kind.inspect(|&kind| self.pipelines.prepare(gpu, kind));
            let slots_each = if batch.layout == Layout::Instance { 1 } else { 2 };
            let draw = self.queue(
                gpu,
                index,
                Kind::surface(&mesh, batch.style, batch.layout),
                &batch.slots,
                slots_each,
            );
            (draw.mesh, draw.shadow_kind) = (Some(key), shadow_kind);
        }
        Ok(())
    }

    fn queue(
        &mut self,
        gpu: &Gpu,
        view: usize,
        kind: Kind,
        slots: &[Slot],
        slots_each: usize,
    ) -> &mut Draw {
        self.pipelines.prepare(gpu, kind);
        let first = self.blocks.len();
        for chunk in
            slots.chunks(if self.one_by_one { slots_each } else { BLOCK_BYTES / size_of::<Slot>() })
        {
            let block =
                self.uniforms.push(gpu, &self.pipelines.layouts.block, bytemuck::cast_slice(chunk));
            self.blocks.push((block, (chunk.len() / slots_each) as u32));
        }
        self.draws.push_mut(Draw {
            view,
            kind,
            shadow_kind: None,
            mesh: None,
            blocks: first..self.blocks.len(),
        })
    }

    fn record(&self, pass: &mut wgpu::RenderPass, draw: &Draw, kind: Kind) {
        pass.set_pipeline(self.pipelines.get(kind));
        if matches!(kind, Kind::Sky | Kind::InsetSky) {
            return pass.draw(0..3, 0..1);
        }
        let mesh = draw.mesh.map(|key| self.meshes.get(key)).inspect(|mesh| mesh.bind(pass));
        for &(block, count) in &self.blocks[draw.blocks.clone()] {
            self.uniforms.bind(pass, block);
            match mesh {
                Some(mesh) => pass.draw_indexed(0..mesh.index_count, 0, 0..count),
                None => pass.draw(0..4, 0..count),
            }
        }
    }
}

fn cleared_depth(
    view: &wgpu::TextureView,
    store: wgpu::StoreOp,
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store });
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }
}
