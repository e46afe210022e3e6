//! One camera's part of a draw list: meshes with their instances, lines, puffs, marks and lights.

use super::crowd::Crowd;
use super::instances::{Instance, InstanceData, InstanceFormat, Light, Part, Skinning, Stroke};
use super::{Camera, Frustum, Sky, Style, Surroundings};
use crate::geometry::{Alpha, Colour, Mesh};
use egui::Rect;
use glam::Vec3;
use std::collections::HashMap;
use std::sync::{Arc, Weak};

/// Everything that is drawn with one mesh and one pipeline.
pub(super) struct InstanceGroup {
    /// Weak, so that the list does not keep a closed model alive.
    pub mesh: Weak<Mesh>,
    pub style: Style,
    pub format: InstanceFormat,
    pub data: Vec<InstanceData>,
    /// How many elements of `data` one instance takes.
    pub stride: usize,
    /// From the camera to the latest instance, for blending the farthest first.
    pub distance: f32,
}

/// Finds a group again without a search.
#[derive(Clone, Copy)]
pub struct GroupId(usize);

/// How finely a view is drawn.
#[derive(Clone, Copy)]
pub(super) struct Resolution {
    pub pixels_per_point: f32,
    /// Pieces get the detail they would need if they were this many times as large.
    pub detail: f32,
}

/// What one camera sees.
pub struct View {
    /// In points.
    pub rect: Rect,
    pub camera: Camera,
    pub(super) sky: Sky,
    /// The centre and radius of the region with shadows.
    pub(super) shadows: Option<(Vec3, f32)>,
    /// The lowest height that a shadow can fall on. A piece is culled only if its shadow is out of view too.
    pub floor: f32,
    /// What its shiny things mirror. Only in a room do things darken the ground that they lie on.
    pub(super) room: Option<Arc<Surroundings>>,
    pub(super) lights: Vec<Light>,
    pub crowd: Crowd,
    pub(super) groups: Vec<InstanceGroup>,
    index: HashMap<(usize, Style, InstanceFormat), usize>,
    pub(super) lines: Vec<InstanceData>,
    pub(super) puffs: Vec<InstanceData>,
    pub(super) marks: Vec<InstanceData>,
    resolution: Resolution,
}

impl View {
    pub(super) fn new(
        rect: Rect,
        camera: Camera,
        sky: Sky,
        resolution: Resolution,
        crowd: Crowd,
    ) -> Self {
        Self {
            rect,
            camera,
            sky,
            shadows: None,
            floor: 0.0,
            room: None,
            lights: Vec::new(),
            crowd,
            groups: Vec::new(),
            index: HashMap::new(),
            lines: Vec::new(),
            puffs: Vec::new(),
            marks: Vec::new(),
            resolution,
        }
    }

    /// Empties it for another frame, and keeps its storage.
    pub(super) fn reset(&mut self, rect: Rect, camera: Camera, sky: Sky, resolution: Resolution) {
        self.rect = rect;
        self.camera = camera;
        self.sky = sky;
        self.resolution = resolution;
        self.shadows = None;
        self.floor = 0.0;
        self.room = None;
        self.lights.clear();
        if self.groups.iter().any(|group| group.mesh.strong_count() == 0) {
            self.groups.clear();
            self.index.clear();
        }
        self.groups.iter_mut().for_each(|group| group.data.clear());
        self.crowd.clear();
        self.lines.clear();
        self.puffs.clear();
        self.marks.clear();
    }

    /// How each part that was added for `mesh` turns and stretches it. Solid parts come first.
    #[cfg(test)]
    pub fn matrices_of(&self, mesh: &Arc<Mesh>) -> Vec<glam::Mat3> {
        let groups = self.groups.iter().filter(|group| group.mesh.as_ptr() == Arc::as_ptr(mesh));
        let mut groups: Vec<_> = groups.collect();
        groups.sort_by_key(|group| group.style != Style::Solid);
        let parts = groups.into_iter().flat_map(|group| bytemuck::cast_slice(&group.data));
        parts.map(Part::matrix).collect()
    }

    /// The instances that were added for `mesh`, apart from any in the crowd.
    #[cfg(test)]
    pub fn instances_of(&self, mesh: &Arc<Mesh>) -> Vec<Instance> {
        let groups = self.groups.iter().filter(|group| group.mesh.as_ptr() == Arc::as_ptr(mesh));
        groups.flat_map(|group| bytemuck::cast_slice(&group.data)).copied().collect()
    }

    pub fn cast_shadows(&mut self, centre: Vec3, radius: f32) {
        self.shadows = Some((centre, radius));
    }

    pub fn stand_in(&mut self, room: &Arc<Surroundings>) {
        self.room = Some(room.clone());
    }

    /// A flash that is half as bright at its `radius`. High quality draws the strongest few.
    pub fn light(&mut self, position: Vec3, radius: f32, colour: Colour, brightness: f32) {
        let light = Light { position, radius, colour: colour.linear() * brightness };
        let power = |light: &Light| light.colour.x * light.radius * light.radius;
        self.lights
            .insert(self.lights.partition_point(|other| power(other) >= power(&light)), light);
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
    pub fn skinned(&mut self, mesh: &Arc<Mesh>, style: Style, skinning: Skinning, joints: &[Part]) {
        let is_mirrored =
            2 * joints.iter().filter(|joint| joint.is_mirrored()).count() > joints.len();
        self.add_parts(mesh, style, InstanceFormat::Skin { is_mirrored, skinning }, joints);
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
        let size = 0.5 * width * self.resolution.pixels_per_point;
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

    /// A soft blot that lies on a surface.
    pub fn mark(&mut self, centre: Vec3, normal: Vec3, radius: f32, colour: Colour) {
        self.marks.push(bytemuck::cast(Stroke {
            start: centre,
            size: radius,
            end: normal,
            colour: colour.0,
        }));
    }

    /// For deciding which of many pieces to draw, and how finely.
    pub fn frustum(&self) -> Frustum {
        Frustum::new(
            &self.camera,
            self.rect,
            self.resolution.pixels_per_point,
            self.resolution.detail,
            self.floor,
        )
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

    /// Whether its camera and every instance, line and puff are free of NaN and infinity.
    #[cfg(test)]
    pub(super) fn is_finite(&self) -> bool {
        let group_is_finite = |group: &InstanceGroup| match group.format {
            InstanceFormat::Instance => {
                bytemuck::cast_slice(&group.data).iter().all(Instance::is_finite)
            }
            InstanceFormat::Part { .. } | InstanceFormat::Skin { .. } => {
                bytemuck::cast_slice(&group.data).iter().all(Part::is_finite)
            }
        };
        let mut strokes =
            self.lines.iter().chain(&self.puffs).chain(&self.marks).map(bytemuck::cast_ref);
        self.camera.to_clip(self.rect).is_finite()
            && self.groups.iter().all(group_is_finite)
            && self.crowd.instances().all(|(_, instance)| instance.is_finite())
            && strokes.all(Stroke::is_finite)
    }
}
