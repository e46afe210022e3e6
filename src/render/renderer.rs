//! Turns a draw list into passes: a shadow pass for each view, then one pass for the picture.

use super::crowd::Uplink;
use super::draw_list::{DrawList, InstanceFormat, InstanceGroup, Sky, Style, View};
use super::film::Film;
use super::instances::InstanceData;
use super::meshes::Meshes;
use super::pipeline_key::PipelineKey;
use super::pipelines::{DEPTH_FORMAT, Pipelines};
use super::uniform_pages::{RANGE_BYTES, UniformPages, UniformRange};
use super::view_data::ViewData;
use super::{Gpu, Quality};
use crate::geometry::{Alpha, Mesh};
use anyhow::Result;
use std::ops::Range;
use std::sync::Arc;

/// As in sky.wgsl.
const SKY_CELLS: u32 = 8;

/// One pipeline and mesh, drawn once for each of its ranges.
struct Draw {
    view: usize,
    key: PipelineKey,
    shadow_key: Option<PipelineKey>,
    mesh: Option<usize>,
    ranges: Range<usize>,
}

struct Attachments {
    depth: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
}

pub struct Renderer {
    pipelines: Pipelines,
    film: Option<Film>,
    meshes: Meshes,
    uniforms: UniformPages,
    views: Vec<ViewData>,
    attachments: Option<Attachments>,
    draws: Vec<Draw>,
    /// Each with its number of instances.
    ranges: Vec<(UniformRange, u32)>,
    /// As the draw list asks.
    one_by_one: bool,
}

impl Renderer {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, quality: Quality) -> Self {
        let pipelines = Pipelines::new(gpu, format, quality);
        let film = (pipelines.format == Film::FORMAT)
            .then(|| Film::new(gpu, &pipelines.layouts.texture, format));
        Self {
            pipelines,
            film,
            meshes: Meshes::default(),
            uniforms: UniformPages::default(),
            views: Vec::new(),
            attachments: None,
            draws: Vec::new(),
            ranges: Vec::new(),
            one_by_one: false,
        }
    }

    pub(super) fn texture_layout(&self) -> &wgpu::BindGroupLayout {
        &self.pipelines.layouts.texture
    }

    pub(super) fn uplink(&self, gpu: &Gpu) -> Uplink {
        Uplink { gpu: gpu.clone(), layout: self.pipelines.layouts.instances.clone() }
    }

    /// Sends the frame's instances, and any new mesh, to the adapter.
    pub fn upload(&mut self, gpu: &Gpu, list: &DrawList) -> Result<()> {
        self.one_by_one = list.is_naive;
        self.draws.clear();
        self.ranges.clear();
        self.meshes.forget_dropped();
        self.uniforms.begin(gpu);
        for (index, view) in list.views().iter().enumerate() {
            let side = ViewData::shadow_side(view, self.pipelines.quality);
            if self.views.get(index).is_none_or(|data| data.shadow_map.texture().width() != side) {
                self.views.truncate(index);
                self.views.push(ViewData::new(gpu, &self.pipelines, side));
            }
            self.views[index].write(gpu, view, list.view_scale());

            let is_inset =
                list.views()[..index].iter().any(|under| under.rect.contains(view.rect.center()));
            if is_inset {
                self.queue(gpu, index, PipelineKey::InsetSky, &[], 1);
            }
            self.queue_crowd(gpu, index, view, false)?;
            // The scenery is behind the rest, so fewer of its pixels are shaded if it comes last.
            for styles in
                [&[Style::Solid, Style::Glowing][..], &[Style::Scenery], &[Style::Backdrop]]
            {
                for group in view.groups.iter().filter(|group| styles.contains(&group.style)) {
                    self.queue_group(gpu, index, view, group, false)?;
                }
            }
            if !is_inset && view.sky != Sky::NONE {
                self.queue(gpu, index, PipelineKey::Sky, &[], 1);
            }
            let is_blended = |group: &&InstanceGroup| {
                group.style == Style::Ghost
                    || group.mesh.upgrade().is_some_and(|mesh| mesh.alpha == Alpha::Blend)
            };
            let mut blended: Vec<_> = view
                .groups
                .iter()
                .filter(|group| !group.data.is_empty())
                .filter(is_blended)
                .collect();
            blended.sort_by(|a, b| b.distance.total_cmp(&a.distance));
            for group in blended {
                self.queue_group(gpu, index, view, group, true)?;
            }
            self.queue_crowd(gpu, index, view, true)?;
            self.queue(gpu, index, PipelineKey::Puffs, &view.puffs, 1);
            self.queue(gpu, index, PipelineKey::Lines, &view.lines, 1);
        }
        self.uniforms.flush(gpu, &self.pipelines.layouts.instances);
        Ok(())
    }

    /// Draws the frame that was last uploaded.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        list: &DrawList,
    ) {
        self.draw_shadows(encoder, list);
        let exposed =
            self.film.as_mut().map(|film| film.expose(gpu, super::gpu::size_of_view(target)));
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
        let size = super::gpu::size_of_view(target);
        let Pipelines { format, samples, .. } = self.pipelines;
        let attachment = |format| gpu.texture(size, format, samples, wgpu::TextureUsages::empty());
        self.attachments.take_if(|old| old.depth.texture().size() != target.texture().size());
        let Attachments { depth, multisampled } =
            self.attachments.get_or_insert_with(|| Attachments {
                depth: attachment(DEPTH_FORMAT),
                multisampled: (samples > 1).then(|| attachment(format)),
            });
        let clear = super::gpu::chrome_colour(self.pipelines.holds_linear_light());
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
        for (index, (view, data)) in list.views().iter().zip(&self.views).enumerate() {
            let [[left, top], [right, bottom]] = [view.rect.min, view.rect.max].map(|corner| {
                [0, 1]
                    .map(|axis| ((corner[axis] * list.view_scale()).round() as u32).min(size[axis]))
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
                .for_each(|draw| self.record(&mut pass, draw, draw.key, list));
        }
        // OpenGL resolves MSAA only inside the last scissor.
        pass.set_scissor_rect(0, 0, size[0], size[1]);
    }

    /// Its instances are on their way to the adapter already.
    fn queue_crowd(
        &mut self,
        gpu: &Gpu,
        index: usize,
        view: &View,
        is_blended: bool,
    ) -> Result<()> {
        for runs in view.crowd.draws.chunk_by(|a, b| a.0.ptr_eq(&b.0)) {
            let is_drawn = |mesh: &Arc<Mesh>| {
                !mesh.triangles.is_empty() && (!is_blended || mesh.alpha == Alpha::Blend)
            };
            let Some(mesh) = runs[0].0.upgrade().filter(is_drawn) else { continue };
            let key =
                PipelineKey::surface(&mesh, Style::Solid, InstanceFormat::Instance, is_blended);
            let shadow_key = Some(PipelineKey::shadow(&mesh, InstanceFormat::Instance))
                .filter(|_| view.shadows.is_some() && !is_blended);
            for key in shadow_key.into_iter().chain([key]) {
                self.pipelines.prepare(gpu, key);
            }
            let first = self.ranges.len();
            for (_, run) in runs {
                let offset = (run.start * size_of::<InstanceData>()) as u32;
                self.ranges.push((UniformRange::Crowd { offset }, run.count as u32));
            }
            let mesh = Some(self.meshes.prepare(gpu, &self.pipelines.layouts.texture, &mesh)?);
            self.draws.push(Draw {
                view: index,
                key,
                shadow_key,
                mesh,
                ranges: first..self.ranges.len(),
            });
        }
        Ok(())
    }

    fn queue_group(
        &mut self,
        gpu: &Gpu,
        index: usize,
        view: &View,
        group: &InstanceGroup,
        is_blended: bool,
    ) -> Result<()> {
        let Some(mesh) = group
            .mesh
            .upgrade()
            .filter(|mesh| !mesh.triangles.is_empty() && !group.data.is_empty())
        else {
            return Ok(());
        };
        let mesh_key = self.meshes.prepare(gpu, &self.pipelines.layouts.texture, &mesh)?;
        let mut shadow_key = None;
        if group.style == Style::Solid && view.shadows.is_some() && !is_blended {
            self.pipelines
                .prepare(gpu, *shadow_key.insert(PipelineKey::shadow(&mesh, group.format)));
        }
        let draw = self.queue(
            gpu,
            index,
            PipelineKey::surface(&mesh, group.style, group.format, is_blended),
            &group.data,
            group.stride,
        );
        draw.mesh = Some(mesh_key);
        draw.shadow_key = shadow_key;
        Ok(())
    }

    fn queue(
        &mut self,
        gpu: &Gpu,
        view: usize,
        key: PipelineKey,
        data: &[InstanceData],
        stride: usize,
    ) -> &mut Draw {
        self.pipelines.prepare(gpu, key);
        let first = self.ranges.len();
        // A skin's joints fill the range that would hold many instances.
        let is_skin =
            key.mesh().is_some_and(|mesh| matches!(mesh.format, InstanceFormat::Skin { .. }));
        for chunk in data.chunks(if self.one_by_one || is_skin {
            stride
        } else {
            RANGE_BYTES / size_of::<InstanceData>()
        }) {
            let range = self.uniforms.push(
                gpu,
                &self.pipelines.layouts.instances,
                bytemuck::cast_slice(chunk),
            );
            self.ranges.push((range, (chunk.len() / stride) as u32));
        }
        self.draws.push_mut(Draw {
            view,
            key,
            shadow_key: None,
            mesh: None,
            ranges: first..self.ranges.len(),
        })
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

fn cleared_depth(
    view: &wgpu::TextureView,
    store: wgpu::StoreOp,
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store });
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }
}
