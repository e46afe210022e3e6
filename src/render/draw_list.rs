//! The draw list. A scene fills it anew for each frame, in storage that is kept.

use super::crowd::Crowd;
use super::instances::{Instance, InstanceData, Part, Stroke};
use super::uplink::Uplink;
use super::{Camera, Frustum};
use crate::geometry::{Alpha, Colour, Mesh};
use egui::Rect;
use glam::Vec3;
use std::collections::HashMap;
use std::sync::{Arc, Weak};

/// Towards the sun: high, behind the default camera and to its left.
pub(super) const SUN: Vec3 = Vec3::new(-0.4, 0.36, 0.842_852_3);

/// What is left where no view is: behind the panel and the captions. Clearing to it is much faster
/// on a software adapter than painting it.
pub const CHROME: Colour = Colour::hex(0x161920);

/// The colours of the background, above and below the horizon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sky(pub Colour, pub Colour);

impl Sky {
    /// Leaves the colour that the picture is cleared to, which costs nothing.
    pub const NONE: Self = Self(CHROME, CHROME);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Solid,
    /// Takes shadows but casts none.
    Scenery,
    /// Behind all else. If tiled, it takes no shadows either.
    Backdrop,
    /// Unlit. In high quality, what would be a metal blooms.
    Glowing,
    /// Blended by its opacity.
    Ghost,
}

/// Which struct of the shaders a group's data holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum InstanceFormat {
    Instance,
    Part {
        is_mirrored: bool,
    },
    /// A part for each joint.
    Skin {
        is_mirrored: bool,
    },
}

/// Everything that is drawn with one mesh and one pipeline.
pub(super) struct InstanceGroup {
    /// Weak, so that the list does not keep a closed model alive.
    pub mesh: Weak<Mesh>,
    pub style: Style,
    pub format: InstanceFormat,
    pub data: Vec<InstanceData>,
    /// How many of those one instance takes.
    pub stride: usize,
    /// From the camera to the latest instance, for blending the farthest first.
    pub distance: f32,
}

/// Finds a group again without a search.
#[derive(Clone, Copy)]
pub struct GroupId(usize);

/// What one camera sees.
pub struct View {
    /// In points.
    pub rect: Rect,
    pub simd: fearless_simd::Level,
    pub is_naive: bool,
    pub camera: Camera,
    pub(super) sky: Sky,
    /// The centre and radius of the region with shadows.
    pub(super) shadows: Option<(Vec3, f32)>,
    pub crowd: Crowd,
    pub(super) groups: Vec<InstanceGroup>,
    index: HashMap<(usize, Style, InstanceFormat), usize>,
    pub(super) lines: Vec<InstanceData>,
    pub(super) puffs: Vec<InstanceData>,
    pixels_per_point: f32,
    detail: f32,
}

/// Later views are drawn over earlier ones.
#[derive(Default)]
pub struct DrawList {
    views: Vec<View>,
    used: usize,
    pub(super) uplink: Option<Uplink>,
    pixels_per_point: f32,
    /// Whether views are drawn at half the resolution, and enlarged. Text stays sharp.
    pub is_coarse: bool,
    /// Pieces get the detail they would need if they were this many times as large.
    pub detail: f32,
    /// At most this many pieces of debris are drawn, when the adapter cannot keep up with all.
    pub piece_limit: Option<usize>,
    /// How many there were in this frame before that limit.
    pub pieces: usize,
    /// The instruction set to use for them, if not the best there is.
    pub simd: Option<fearless_simd::Level>,
    /// Gives each of them a uniform and a draw of its own, to measure what sharing those saves.
    pub is_naive: bool,
}

impl DrawList {
    pub fn clear(&mut self, pixels_per_point: f32) {
        self.used = 0;
        self.pieces = 0;
        self.pixels_per_point = pixels_per_point;
    }

    /// The views' pixels for each point.
    pub(super) fn view_scale(&self) -> f32 {
        if self.is_coarse { self.pixels_per_point / 2.0 } else { self.pixels_per_point }
    }

    /// One piece in this many is to be drawn. It is a power of two.
    pub fn thinning(&self) -> u64 {
        self.piece_limit.map_or(1, |limit| self.pieces.div_ceil(limit).next_power_of_two() as u64)
    }

    /// Whether every position, rotation and camera is free of NaN and infinity.
    #[cfg(test)]
    pub fn is_finite(&self) -> bool {
        // The fourth part of a row can be a packed colour.
        let is_finite = |data: &[InstanceData]| {
            data.as_flattened().iter().all(|part| part.truncate().is_finite())
        };
        self.views().iter().all(|view| {
            let lists =
                view.groups.iter().map(|group| &group.data).chain([&view.lines, &view.puffs]);
            view.camera.to_clip(view.rect).is_finite()
                && lists.into_iter().all(|data| is_finite(data))
        })
    }

    /// Starts an empty view.
    pub fn view(&mut self, rect: Rect, camera: Camera, sky: Sky) -> &mut View {
        let Self { detail, is_naive, .. } = *self;
        let pixels_per_point = self.view_scale();
        let simd = self.simd.unwrap_or_else(fearless_simd::Level::new);
        if self.used == self.views.len() {
            self.views.push(View {
                simd,
                is_naive,
                rect,
                camera,
                sky,
                shadows: None,
                crowd: Crowd::new(self.uplink.as_ref().map(Uplink::another)),
                groups: Vec::new(),
                index: HashMap::new(),
                lines: Vec::new(),
                puffs: Vec::new(),
                pixels_per_point,
                detail,
            });
        }
        let view = &mut self.views[self.used];
        self.used += 1;
        view.simd = simd;
        view.is_naive = is_naive;
        view.rect = rect;
        view.camera = camera;
        view.sky = sky;
        view.shadows = None;
        view.pixels_per_point = pixels_per_point;
        view.detail = detail;
        view.clear();
        view
    }

    /// The pieces of debris that are to be drawn.
    pub fn crowd_len(&self) -> usize {
        self.views().iter().flat_map(|view| &view.crowd.draws).map(|(_, run)| run.count).sum()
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
    pub fn group(&mut self, mesh: &Arc<Mesh>, style: Style) -> GroupId {
        GroupId(self.find(mesh, style, InstanceFormat::Instance))
    }

    #[inline]
    pub fn push(&mut self, group: GroupId, instance: Instance) {
        self.groups[group.0].data.push(bytemuck::cast(instance));
    }

    pub fn instance(&mut self, mesh: &Arc<Mesh>, style: Style, instance: Instance) {
        let group = self.group(mesh, style);
        self.push(group, instance);
    }

    pub fn part(&mut self, mesh: &Arc<Mesh>, style: Style, part: Part) {
        self.add_parts(
            mesh,
            style,
            InstanceFormat::Part { is_mirrored: part.is_mirrored() },
            &[part],
        );
    }

    /// `joints` are those that the mesh's influences name, and always as many for one mesh.
    pub fn skinned(&mut self, mesh: &Arc<Mesh>, style: Style, joints: &[Part]) {
        let is_mirrored =
            2 * joints.iter().filter(|joint| joint.is_mirrored()).count() > joints.len();
        self.add_parts(mesh, style, InstanceFormat::Skin { is_mirrored }, joints);
    }

    fn add_parts(
        &mut self,
        mesh: &Arc<Mesh>,
        style: Style,
        format: InstanceFormat,
        parts: &[Part],
    ) {
        let index = self.find(mesh, style, format);
        let group = &mut self.groups[index];
        group.data.extend_from_slice(bytemuck::cast_slice(parts));
        group.stride = 2 * parts.len();
        if mesh.alpha == Alpha::Blend {
            let samples = || mesh.positions().step_by(mesh.vertices.len() / 16 + 1);
            let middle = samples().sum::<Vec3>() / samples().count() as f32;
            group.distance = self.camera.position.distance(parts[0].transform(middle));
        }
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
        self.flare(centre, radius, variant, colour, 0.0);
    }

    /// A puff that is `glow` times brighter than its colour.
    pub fn flare(&mut self, centre: Vec3, radius: f32, variant: f32, colour: Colour, glow: f32) {
        let stroke = Stroke {
            start: centre,
            size: radius,
            end: Vec3::new(variant, glow, 0.0),
            colour: colour.0,
        };
        self.puffs.push(bytemuck::cast(stroke));
    }

    /// For deciding which of many pieces to draw, and how finely.
    pub fn frustum(&self) -> Frustum {
        Frustum::new(&self.camera, self.rect, self.pixels_per_point, self.detail)
    }

    fn find(&mut self, mesh: &Arc<Mesh>, style: Style, format: InstanceFormat) -> usize {
        *self.index.entry((Arc::as_ptr(mesh).addr(), style, format)).or_insert_with(|| {
            self.groups.push(InstanceGroup {
                mesh: Arc::downgrade(mesh),
                style,
                format,
                data: Vec::with_capacity(32),
                stride: 1,
                distance: 0.0,
            });
            self.groups.len() - 1
        })
    }

    fn clear(&mut self) {
        if self.groups.iter().any(|group| group.mesh.strong_count() == 0) {
            self.groups.clear();
            self.index.clear();
        }
        self.groups.iter_mut().for_each(|group| group.data.clear());
        self.crowd.draws.clear();
        self.lines.clear();
        self.puffs.clear();
    }
}
