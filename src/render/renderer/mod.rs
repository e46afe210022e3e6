//! Draws a draw list: `queue` sends it to the adapter, and `passes` records the drawing.

mod passes;
mod queue;

use super::film::Film;
use super::meshes::Meshes;
use super::pipeline_key::PipelineKey;
use super::pipelines::Pipelines;
use super::uniform_pages::{UniformPages, UniformRange};
use super::uplink::Uplink;
use super::view_data::ViewData;
use super::{Gpu, Quality};
use std::ops::Range;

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
        Uplink::new(gpu.clone(), self.pipelines.layouts.instances.clone())
    }
}
