//! For the benchmarks: a crowd's instances alone, from the camera that the arena gives a crowd.

use super::{Eye, SKY, crowd};
use crate::render::{Canvas, DrawList, Frustum, Gpu, Quality, View};
use crate::scenes::Options;
use crate::sim::World;
use anyhow::Result;
use egui::{Pos2, Rect, vec2};

pub struct CrowdView {
    options: Options,
    list: DrawList,
    gpu: Option<Gpu>,
}

impl CrowdView {
    pub fn new(count: usize, simd: fearless_simd::Level) -> Self {
        let mut list = DrawList::default();
        list.detail = 1.0;
        list.simd = Some(simd);
        Self { options: Options { count: Some(count), ..Options::default() }, list, gpu: None }
    }

    /// The same, but written straight into the upload buffer of an adapter.
    pub fn staged(count: usize, simd: fearless_simd::Level) -> Result<Self> {
        let canvas = Canvas::new(Gpu::headless()?, wgpu::TextureFormat::Rgba8Unorm, Quality::Low);
        let mut list = canvas.list;
        list.simd = Some(simd);
        Ok(Self { list, gpu: Some(canvas.gpu), ..Self::new(count, simd) })
    }

    /// Waits until the adapter, if there is one, has copied what was written.
    pub fn flush(&self) -> Result<()> {
        self.gpu.as_ref().map_or(Ok(()), Gpu::finish)
    }

    /// Returns how many instances there are.
    pub fn list(&mut self, world: &World, lag: f32) -> usize {
        let debris = self.options.debris.clone();
        crowd::draw(self.view(), &debris, world, lag, 1);
        self.list.crowd_len()
    }

    pub fn frustum(&mut self) -> Frustum {
        self.view().frustum()
    }

    fn view(&mut self) -> &mut View {
        let pane = Rect::from_min_size(Pos2::ZERO, vec2(1280.0, 720.0));
        self.list.clear(1.0);
        self.list.view(pane, Eye::new(&self.options).camera(pane, None, None), SKY)
    }
}
