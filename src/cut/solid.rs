//! Triangles that know which of their corners are in one place, and which nodes move them.

use super::groups::Groups;
use crate::geometry::Vertex;
use crate::model::Origin;
use crate::model::skin::Weights;
use glam::Vec3;

#[derive(Clone, Copy)]
pub struct Corner {
    pub vertex: Vertex,
    pub origin: Origin,
    /// The colour of the surface there, with its texture, in linear light.
    pub albedo: Vec3,
    /// How much each node moves it.
    pub weights: Weights,
    /// Its place in [`Solid::points`]. Corners at a seam or a crease share a point.
    pub point: u32,
}

/// What a flesh cap shows at one of its triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tissue {
    Muscle,
    Skin,
    Bone,
}

/// What a triangle is. The numbers of all but caps are places among the model's placed meshes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Surface(u32),
    /// Part of a shell that is inside out, so that only its far side shows. It gets no caps.
    Outline(u32),
    /// Part of a sheet that is left open, as a hair card or a leaf is. It gets no back and no caps.
    Card(u32),
    /// It closes a hole that the model came with, or is the back of a sheet.
    Patch(u32),
    /// With the id of its cut.
    Cap(u32, Tissue),
}

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [u32; 3],
    pub role: Role,
    /// Which triangle of its placed mesh it is a part of, unless it is a patch or a cap.
    pub triangle: u32,
    /// The connected part of the model that it is from.
    pub shell: u32,
    /// Whether that is a thing that is worn or held, and so is never cut.
    pub is_worn: bool,
}

/// In the figure's frame, at rest.
#[derive(Clone, Default)]
pub struct Solid {
    pub points: Vec<Vec3>,
    pub corners: Vec<Corner>,
    pub faces: Vec<Face>,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Corner {
    /// It keeps this corner's point, which the caller is to replace.
    pub fn lerp(&self, to: &Self, t: f32) -> Self {
        Self {
            vertex: self.vertex.lerp(&to.vertex, t),
            origin: self.origin.lerp(&to.origin, t),
            albedo: self.albedo.lerp(to.albedo, t),
            weights: self.weights.lerp(&to.weights, t),
            point: self.point,
        }
    }
}

impl Role {
    /// The placed mesh whose material it has.
    pub fn mesh(self) -> Option<usize> {
        match self {
            Self::Surface(mesh) | Self::Outline(mesh) | Self::Card(mesh) | Self::Patch(mesh) => {
                Some(mesh as usize)
            }
            Self::Cap(..) => None,
        }
    }

    pub fn is_outline(self) -> bool {
        matches!(self, Self::Outline(_))
    }

    /// Whether it is part of a closed shell, whose cuts get caps.
    pub fn is_closed(self) -> bool {
        match self {
            Self::Surface(_) | Self::Patch(_) | Self::Cap(..) => true,
            Self::Outline(_) | Self::Card(_) => false,
        }
    }
}

/// The box round nothing.
impl Default for Bounds {
    fn default() -> Self {
        Self { min: Vec3::MAX, max: Vec3::MIN }
    }
}

impl Bounds {
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// It is 0 for a `point` inside.
    pub fn distance(self, point: Vec3) -> f32 {
        (self.min - point).max(point - self.max).max(Vec3::ZERO).length()
    }

    pub fn size(self) -> Vec3 {
        self.max - self.min
    }

    pub fn contains(self, other: Self) -> bool {
        self.min.cmple(other.min).all() && self.max.cmpge(other.max).all()
    }
}

impl Solid {
    pub fn add_point(&mut self, position: Vec3) -> u32 {
        self.points.push(position);
        self.points.len() as u32 - 1
    }

    /// Adds a corner like this one at a `point`.
    pub fn add_corner(&mut self, mut corner: Corner, point: u32) -> u32 {
        corner.point = point;
        corner.vertex.position = self.points[point as usize];
        self.corners.push(corner);
        self.corners.len() as u32 - 1
    }

    pub fn points_of(&self, face: &Face) -> [u32; 3] {
        let point = |nth: usize| self.corners[face.corners[nth] as usize].point;
        [point(0), point(1), point(2)]
    }

    pub fn positions(&self, face: &Face) -> [Vec3; 3] {
        let position = |nth: usize| self.corners[face.corners[nth] as usize].vertex.position;
        [position(0), position(1), position(2)]
    }

    /// Along its normal, and as long as its area.
    pub fn vector_area(&self, face: &Face) -> Vec3 {
        let [a, b, c] = self.positions(face);
        0.5 * (b - a).cross(c - a)
    }

    pub fn middle(&self, face: &Face) -> Vec3 {
        self.positions(face).iter().sum::<Vec3>() / 3.0
    }

    pub fn area(&self) -> f32 {
        self.faces.iter().map(|face| f64::from(self.vector_area(face).length())).sum::<f64>() as f32
    }

    /// Negative if it is inside out. If it is open, this is of the cone from its middle.
    pub fn volume(&self) -> f32 {
        let Bounds { min, max } = self.bounds();
        let cone = |face: &Face| {
            self.vector_area(face).dot(self.positions(face)[0] - min.midpoint(max)) / 3.0
        };
        self.faces.iter().map(|face| f64::from(cone(face))).sum::<f64>() as f32
    }

    pub fn bounds(&self) -> Bounds {
        let points = || self.points.iter().copied();
        Bounds {
            min: points().fold(Vec3::MAX, Vec3::min),
            max: points().fold(Vec3::MIN, Vec3::max),
        }
    }

    /// Whether a closed solid has the `point` inside it, by the faces that a ray upwards passes.
    pub fn contains(&self, point: Vec3) -> bool {
        let crossing = |face: &Face| {
            let [a, b, c] = self.positions(face).map(|corner| corner - point);
            let sides =
                [(b, c), (c, a), (a, b)].map(|(from, to)| from.truncate().perp_dot(to.truncate()));
            let sign = sides[0].signum();
            let is_above = (sides[0] * a.z + sides[1] * b.z + sides[2] * c.z) * sign > 0.0;
            if is_above && sides.iter().all(|side| side * sign > 0.0) { sign as i32 } else { 0 }
        };
        self.faces.iter().filter(|face| face.role.is_closed()).map(crossing).sum::<i32>() != 0
    }

    pub fn has_caps(&self) -> bool {
        self.faces.iter().any(|face| matches!(face.role, Role::Cap(..)))
    }

    /// From a `point` to the nearest corner that `node` moves most, if there is any.
    pub fn distance_to_moved_by(&self, node: usize, point: Vec3) -> f32 {
        let moved = self.corners.iter().filter(|corner| corner.weights.heaviest() as usize == node);
        moved.map(|corner| corner.vertex.position.distance(point)).fold(f32::MAX, f32::min)
    }

    /// The node that moves the most of its surface.
    pub fn heaviest_node(&self) -> u32 {
        let mut areas = std::collections::BTreeMap::new();
        for face in &self.faces {
            let node = self.corners[face.corners[0] as usize].weights.heaviest();
            *areas.entry(node).or_insert(0.0) += self.vector_area(face).length();
        }
        areas.into_iter().max_by(|a, b| f32::total_cmp(&a.1, &b.1)).map_or(0, |(node, _)| node)
    }

    pub fn append(&mut self, other: Self) {
        if self.faces.is_empty() {
            *self = other;
            return;
        }
        let [points, corners] = [self.points.len(), self.corners.len()].map(|count| count as u32);
        self.points.extend(other.points);
        self.corners.extend(
            other
                .corners
                .into_iter()
                .map(|corner| Corner { point: corner.point + points, ..corner }),
        );
        self.faces.extend(
            other
                .faces
                .into_iter()
                .map(|face| Face { corners: face.corners.map(|corner| corner + corners), ..face }),
        );
    }

    /// Makes a solid of each list of this one's faces, with only the corners and points that it uses.
    pub fn extract(&self, lists: impl IntoIterator<Item = Vec<Face>>) -> Vec<Self> {
        // For each corner and each point, the latest list that used it, and its place there.
        let mut corners = vec![(u32::MAX, 0); self.corners.len()];
        let mut points = vec![(u32::MAX, 0); self.points.len()];
        let extract = |(mut faces, list): (Vec<Face>, u32)| {
            let mut solid = Self::default();
            solid.corners.reserve(self.corners.len().min(faces.len()));
            for index in faces.iter_mut().flat_map(|face| &mut face.corners) {
                let place = &mut corners[*index as usize];
                if place.0 != list {
                    let corner = self.corners[*index as usize];
                    let point = &mut points[corner.point as usize];
                    if point.0 != list {
                        *point = (list, solid.add_point(corner.vertex.position));
                    }
                    *place = (list, solid.add_corner(corner, point.1));
                }
                *index = place.1;
            }
            Self { faces, ..solid }
        };
        lists.into_iter().zip(0..).map(extract).collect()
    }

    /// Its connected parts.
    pub fn into_shells(self) -> Vec<Self> {
        let mut groups = Groups::new(self.points.len());
        for [a, b, c] in self.faces.iter().map(|face| self.points_of(face)) {
            groups.join(a, b);
            groups.join(a, c);
        }
        let (shell_of, count) = groups.numbered();
        if count == 1 && !self.faces.is_empty() {
            return vec![self];
        }
        let mut lists = vec![Vec::new(); count];
        for face in &self.faces {
            lists[shell_of[self.points_of(face)[0] as usize] as usize].push(*face);
        }
        self.extract(lists.into_iter().filter(|faces| !faces.is_empty()))
    }
}

impl FromIterator<Self> for Solid {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        let mut whole = Self::default();
        parts.into_iter().for_each(|part| whole.append(part));
        whole
    }
}

/// What a piece is of its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Trunk,
    Head,
    /// An arm, a leg, a wing or a tail.
    Limb,
    /// A thing that is worn or held.
    Accessory,
    /// A thing that touches no other piece, such as a halo.
    Floating,
    /// A part of a prop that has come off unbroken.
    Intact,
    /// A piece of a part of a prop.
    Shard,
}

/// What flies as one gib.
pub struct Piece {
    pub solid: Solid,
    /// The node that it turns with.
    pub node: u32,
    /// In a character, the bone at whose joint it was cut off, or else the skeleton's root. The
    /// halves of a piece have the same segment.
    pub segment: Option<usize>,
    pub part: Part,
    /// Whether it is neither to be cut nor taken apart.
    pub is_kept_whole: bool,
}

impl Part {
    /// Whether it is a part of a character's own body.
    pub fn is_body(self) -> bool {
        match self {
            Self::Trunk | Self::Head | Self::Limb => true,
            Self::Accessory | Self::Floating | Self::Intact | Self::Shard => false,
        }
    }
}

impl Piece {
    /// A piece that was not cut off at a joint.
    pub fn new(solid: Solid, node: u32, part: Part) -> Self {
        Self { solid, node, segment: None, part, is_kept_whole: false }
    }
}
