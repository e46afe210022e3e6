//! The draw list. A scene fills it anew for each frame, in storage that is kept.

use super::Camera;
use super::slots::{Instance, Part, Slot, Stroke};
use crate::model::{Colour, Details, Mesh};
use egui::Rect;
use glam::{Quat, Vec2, Vec3};
use std::collections::HashMap;
use std::sync::{Arc, Weak};

/// Towards the sun: high, behind the default camera and to its left.
pub(super) const SUN: Vec3 = Vec3::new(-0.4, 0.36, 0.842_852_3);

/// What is left where no view is: behind the panel and the captions. Clearing to it is much faster
/// on a software adapter than painting it.
pub const CHROME: Colour = Colour::hex(0x161920);

/// The colours of the background, above and below the horizon.
#[derive(Clone, Copy, Debug)]
pub struct Sky(pub Colour, pub Colour);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Solid,
    /// Takes shadows but casts none.
    Scenery,
    /// Unlit.
    Glowing,
    /// Blended by its opacity.
    Ghost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Layout {
    Instance,
    Part,
    MirroredPart,
}

/// Everything that is drawn with one mesh and one pipeline.
pub(super) struct Batch {
    /// Weak, so that the list does not keep a closed model alive.
    pub mesh: Weak<Mesh>,
    pub style: Style,
    pub layout: Layout,
    pub slots: Vec<Slot>,
}

/// Finds a batch again without a search.
#[derive(Clone, Copy)]
pub struct BatchId(usize);

/// What one camera sees.
pub struct View {
    /// In points.
    pub rect: Rect,
    pub camera: Camera,
    pub(super) sky: Sky,
    /// The centre and radius of the region with shadows.
    pub(super) shadows: Option<(Vec3, f32)>,
    pub(super) batches: Vec<Batch>,
    index: HashMap<(usize, Style, Layout), usize>,
    pub(super) lines: Vec<Slot>,
    pub(super) puffs: Vec<Slot>,
    pixels_per_point: f32,
    detail: f32,
}

/// Later views are drawn over earlier ones.
#[derive(Default)]
pub struct Frame {
    views: Vec<View>,
    used: usize,
    pub(super) pixels_per_point: f32,
    /// Pieces get the detail they would need if they were this many times as large.
    pub detail: f32,
    /// At most this many pieces of debris are drawn, when the adapter cannot keep up with all.
    pub piece_limit: Option<usize>,
    /// How many there were in this frame before that limit.
    pub pieces: usize,
}

impl Frame {
    pub fn clear(&mut self, pixels_per_point: f32) {
        (self.used, self.pieces, self.pixels_per_point) = (0, 0, pixels_per_point);
    }

    /// One piece in this many is to be drawn. It is a power of two.
    pub fn thinning(&self) -> u64 {
        self.piece_limit.map_or(1, |limit| self.pieces.div_ceil(limit).next_power_of_two() as u64)
    }

    /// Whether every position, rotation and camera is free of NaN and infinity.
    #[cfg(test)]
    pub fn is_finite(&self) -> bool {
        // The fourth part of a slot can be a packed colour.
        let is_finite =
            |slots: &[Slot]| slots.as_flattened().iter().all(|part| part.truncate().is_finite());
        self.views().iter().all(|view| {
            let lists =
                view.batches.iter().map(|batch| &batch.slots).chain([&view.lines, &view.puffs]);
            view.camera.to_clip(view.rect).is_finite()
                && lists.into_iter().all(|slots| is_finite(slots))
        })
    }

    /// Starts an empty view.
    pub fn view(&mut self, rect: Rect, camera: Camera, sky: Sky) -> &mut View {
        let (pixels_per_point, detail) = (self.pixels_per_point, self.detail);
        if self.used == self.views.len() {
            let (batches, index, lines, puffs) = Default::default();
            self.views.push(View {
                rect,
                camera,
                sky,
                shadows: None,
                batches,
                index,
                lines,
                puffs,
                pixels_per_point,
                detail,
            });
        }
        let view = &mut self.views[self.used];
        self.used += 1;
        (view.rect, view.camera, view.sky, view.shadows) = (rect, camera, sky, None);
        (view.pixels_per_point, view.detail) = (pixels_per_point, detail);
        view.clear();
        view
    }

    pub(super) fn views(&self) -> &[View] {
        &self.views[..self.used]
    }
}

impl View {
    pub fn cast_shadows(&mut self, centre: Vec3, radius: f32) {
        self.shadows = Some((centre, radius));
    }

    /// For pushing many instances of one mesh.
    pub fn batch(&mut self, mesh: &Arc<Mesh>, style: Style) -> BatchId {
        BatchId(self.find(mesh, style, Layout::Instance))
    }

    #[inline]
    pub fn push(&mut self, batch: BatchId, instance: Instance) {
        let slots = &mut self.batches[batch.0].slots;
        if slots.len() == slots.capacity() {
            // For a million pieces, doubling would waste tens of megabytes.
            slots.reserve_exact(slots.len() / 8 + 32);
        }
        slots.push(bytemuck::cast(instance));
    }

    pub fn instance(&mut self, mesh: &Arc<Mesh>, style: Style, instance: Instance) {
        let batch = self.batch(mesh, style);
        self.push(batch, instance);
    }

    pub fn part(&mut self, mesh: &Arc<Mesh>, style: Style, part: Part) {
        let batch = self.find(
            mesh,
            style,
            if part.is_mirrored() { Layout::MirroredPart } else { Layout::Part },
        );
        self.batches[batch].slots.extend(bytemuck::cast::<Part, [Slot; 2]>(part));
    }

    /// `width` is in points, and the colour's fourth part is its opacity.
    pub fn line(&mut self, start: Vec3, end: Vec3, width: f32, colour: Colour) {
        let size = 0.5 * width * self.pixels_per_point;
        self.lines.push(bytemuck::cast(Stroke { start, size, end, colour: colour.0 }));
    }

    /// Joins `points` by lines, giving each the colour of its index.
    pub fn path(
        &mut self,
        points: impl IntoIterator<Item = Vec3>,
        width: f32,
        colour: impl Fn(usize) -> Colour,
    ) {
        let mut last = None;
        for (index, point) in points.into_iter().enumerate() {
            if let Some(last) = last.replace(point) {
                self.line(last, point, width, colour(index));
            }
        }
    }

    /// A soft blot, whose outline differs with `variant`.
    pub fn puff(&mut self, centre: Vec3, radius: f32, variant: f32, colour: Colour) {
        let stroke =
            Stroke { start: centre, size: radius, end: Vec3::splat(variant), colour: colour.0 };
        self.puffs.push(bytemuck::cast(stroke));
    }

    /// For deciding which of many pieces to draw, and how finely.
    pub fn lens(&self) -> Lens {
        let focal_length = self.camera.focal_length(self.rect);
        let slopes = Vec2::new(self.rect.width(), self.rect.height()) * 0.5 / focal_length;
        let to_local = self.camera.orientation.inverse();
        Lens {
            eye: self.camera.position,
            to_local,
            slopes,
            secants: (slopes * slopes + 1.0).map(f32::sqrt),
            to_floor: to_local * -SUN / SUN.z,
            focal_pixels: focal_length * self.pixels_per_point * self.detail,
        }
    }

    fn find(&mut self, mesh: &Arc<Mesh>, style: Style, layout: Layout) -> usize {
        *self.index.entry((Arc::as_ptr(mesh).addr(), style, layout)).or_insert_with(|| {
            self.batches.push(Batch {
                mesh: Arc::downgrade(mesh),
                style,
                layout,
                slots: Vec::with_capacity(32),
            });
            self.batches.len() - 1
        })
    }

    fn clear(&mut self) {
        if self.batches.iter().any(|batch| batch.mesh.strong_count() == 0) {
            self.batches.clear();
            self.index.clear();
        }
        self.batches.iter_mut().for_each(|batch| batch.slots.clear());
        self.lines.clear();
        self.puffs.clear();
    }
}

/// A view's frustum, in the camera's frame.
#[derive(Clone, Copy)]
pub struct Lens {
    eye: Vec3,
    to_local: Quat,
    /// Of the side and top planes.
    slopes: Vec2,
    secants: Vec2,
    /// From a point to its shadow on the floor, per unit of height.
    to_floor: Vec3,
    focal_pixels: f32,
}

impl Lens {
    /// The level of detail for a ball, or nothing if neither it nor its shadow can be seen.
    #[inline]
    pub fn detail(&self, centre: Vec3, radius: f32) -> Option<usize> {
        let ball = self.to_local * (centre - self.eye);
        let shadow = ball + self.to_floor * centre.z;
        // The shadow is somewhere between the two, so both must be beyond the same plane.
        let beyond = |p: Vec3, side: f32| {
            (Vec2::new(p.y, p.z) * side - self.slopes * p.x).cmpgt(self.secants * radius)
        };
        let is_hidden =
            [1.0, -1.0].into_iter().any(|side| (beyond(ball, side) & beyond(shadow, side)).any());
        (!is_hidden).then(|| Details::level_for(radius * self.focal_pixels / ball.x.max(1.0)))
    }
}
