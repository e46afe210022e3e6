//! The draw list. A scene fills it anew for each frame, in storage that is kept. Filling it sends
//! nothing to the adapter.

use super::crowd::Crowd;
use super::staging::Staging;
use super::view::{Resolution, View};
use super::{Camera, InstanceFormat, Sky, Style};
use crate::geometry::Mesh;
use egui::Rect;
use std::sync::Arc;

/// A way in which a mesh is going to be drawn in some later frame.
pub(super) struct Preload {
    pub mesh: Arc<Mesh>,
    pub style: Style,
    pub format: InstanceFormat,
}

/// Later views are drawn over earlier ones.
pub struct DrawList {
    views: Vec<View>,
    /// How many of them this frame has.
    used: usize,
    pub(super) preloads: Vec<Preload>,
    /// The device in whose mapped memory crowds are written. With none, they go to plain memory.
    staging_device: Option<wgpu::Device>,
    pixels_per_point: f32,
    /// The views' pixels for each of the target's, along a side. Under 1 they are upscaled, while
    /// text stays sharp.
    pub render_scale: f32,
    /// Pieces get the detail they would need if they were this many times as large.
    pub detail: f32,
    /// At most this many pieces of debris are drawn, when the adapter cannot keep up with all.
    pub piece_limit: Option<usize>,
    /// How many there were in this frame before that limit.
    pub pieces: usize,
}

impl Default for DrawList {
    fn default() -> Self {
        Self::new(None)
    }
}

impl DrawList {
    pub(super) fn new(staging_device: Option<wgpu::Device>) -> Self {
        Self {
            views: Vec::new(),
            used: 0,
            preloads: Vec::new(),
            staging_device,
            pixels_per_point: 1.0,
            render_scale: 1.0,
            detail: 1.0,
            piece_limit: None,
            pieces: 0,
        }
    }

    pub fn clear(&mut self, pixels_per_point: f32) {
        self.used = 0;
        self.pieces = 0;
        self.pixels_per_point = pixels_per_point;
    }

    /// Starts an empty view.
    pub fn view(&mut self, rect: Rect, camera: Camera, sky: Sky) -> &mut View {
        let resolution = Resolution { pixels_per_point: self.view_scale(), detail: self.detail };
        if let Some(view) = self.views.get_mut(self.used) {
            view.reset(rect, camera, sky, resolution);
        } else {
            let crowd = Crowd::new(Staging::new(self.staging_device.as_ref()));
            self.views.push(View::new(rect, camera, sky, resolution, crowd));
        }
        self.used += 1;
        &mut self.views[self.used - 1]
    }

    /// Has the next upload build all that is needed to draw `mesh` in this way. Direct3D can take
    /// over half a second for one pipeline, which must not happen in the middle of a scene.
    pub fn preload(&mut self, mesh: &Arc<Mesh>, style: Style, format: InstanceFormat) {
        self.preloads.push(Preload { mesh: mesh.clone(), style, format });
    }

    /// One piece in this many is to be drawn. It is a power of two.
    pub fn thinning(&self) -> u64 {
        self.piece_limit.map_or(1, |limit| self.pieces.div_ceil(limit).next_power_of_two() as u64)
    }

    /// How many instances of debris are to be drawn.
    pub fn crowd_len(&self) -> usize {
        self.views().iter().flat_map(|view| &view.crowd.draws).map(|(_, run)| run.count).sum()
    }

    pub fn views_mut(&mut self) -> &mut [View] {
        &mut self.views[..self.used]
    }

    pub(super) fn views(&self) -> &[View] {
        &self.views[..self.used]
    }

    /// The views' pixels for each point.
    pub(super) fn view_scale(&self) -> f32 {
        self.pixels_per_point * self.render_scale
    }

    /// Whether every position, rotation and camera is free of NaN and infinity.
    #[cfg(test)]
    pub fn is_finite(&self) -> bool {
        self.views().iter().all(View::is_finite)
    }
}
