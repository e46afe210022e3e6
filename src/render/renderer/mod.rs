//! Draws a draw list: `queue` sends it to the adapter, and `passes` records the drawing.

mod passes;
mod queue;

use super::meshes::Meshes;
use super::pipeline_key::PipelineKey;
use super::pipelines::Pipelines;
use super::post_process::PostProcess;
use super::uniform_pages::{PagedRange, UniformPages};
use super::upscaler::Upscaler;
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

/// Where the instances of one draw call are.
#[derive(Clone, Copy)]
enum UniformRange {
    Paged(PagedRange),
    /// In the buffer of its view's crowd.
    Crowd {
        offset: u32,
    },
}

struct Attachments {
    depth: wgpu::TextureView,
    multisampled: Option<wgpu::TextureView>,
}

pub struct Renderer {
    pipelines: Pipelines,
    post_process: Option<PostProcess>,
    upscaler: Upscaler,
    meshes: Meshes,
    uniforms: UniformPages,
    views: Vec<ViewData>,
    attachments: Option<Attachments>,
    draws: Vec<Draw>,
    /// Each with its number of instances.
    ranges: Vec<(UniformRange, u32)>,
}

impl Renderer {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, quality: Quality) -> Self {
        let pipelines = Pipelines::new(gpu, format, quality);
        let post_process = (pipelines.format == PostProcess::FORMAT)
            .then(|| PostProcess::new(gpu, &pipelines.layouts.texture, format));
        Self {
            upscaler: Upscaler::new(gpu, &pipelines.layouts.texture, format),
            pipelines,
            post_process,
            meshes: Meshes::default(),
            uniforms: UniformPages::default(),
            views: Vec::new(),
            attachments: None,
            draws: Vec::new(),
            ranges: Vec::new(),
        }
    }

    pub fn quality(&self) -> Quality {
        self.pipelines.quality
    }

    /// How many pipelines have been built. A frame that adds to them is no guide to the next.
    pub fn pipeline_count(&self) -> usize {
        self.pipelines.count()
    }
}
