//! Triangles that know which of their corners are in one place, and which nodes move them.

use super::Origin;
use super::groups::Groups;
use glam::{Vec2, Vec3, Vec3A};
use parry3d::query::{Ray, RayCast};
use parry3d::shape::Triangle;

/// A vertex. Whatever else the caller's vertices have is looked up by its origin.
#[derive(Clone, Copy)]
pub struct Corner {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub origin: Origin,
    /// The node that moves it most.
    pub node: u32,
    /// Its place in [`Solid::points`]. Corners at a seam or a crease share a point.
    pub point: u32,
}

/// What a cap shows at one of its triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tissue {
    /// Most of a character's cap, and all of a prop's.
    Muscle,
    /// A thin band inside the rim.
    Skin,
    /// A ring round the limb's axis.
    Bone,
}

/// What a triangle is. The number of all but a cap is a place in [`Asset::meshes`](super::Asset::meshes),
/// and that mesh's material suits it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// Part of a triangle that the model came with.
    Surface(u32),
    /// Part of a shell that is inside out, so that only its far side shows. It gets no caps.
    Outline(u32),
    /// Part of one of very many thin sheets, such as hair cards or leaves. It gets no back and no
    /// caps, so draw both of its sides.
    Card(u32),
    /// It closes a hole that the model came with, or is the back of a sheet or the side of a stump.
    Patch(u32),
    /// It closes a cut. The number is the id of that cut, which the cap on its other side has too.
    Cap(u32, Tissue),
}

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [u32; 3],
    pub role: Role,
    /// Which triangle of its mesh it is a part of, unless it is a patch or a cap.
    pub triangle: u32,
    /// The connected part of the model that it is from.
    pub shell: u32,
    /// Whether that is a thing that is worn or held, and so is never cut.
    pub is_worn: bool,
}

/// In the working frame, at rest.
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
            position: self.position.lerp(to.position, t),
            normal: self.normal.lerp(to.normal, t).normalize_or(self.normal),
            uv: self.uv.lerp(to.uv, t),
            origin: self.origin.lerp(&to.origin, t),
            node: if t < 0.5 { self.node } else { to.node },
            point: self.point,
        }
    }
}

impl Role {
    /// The mesh whose material it has. A cap has none.
    pub fn mesh(self) -> Option<usize> {
        match self {
            Self::Surface(mesh) | Self::Outline(mesh) | Self::Card(mesh) | Self::Patch(mesh) => {
                Some(mesh as usize)
            }
            Self::Cap(..) => None,
        }
    }

    pub(super) fn is_outline(self) -> bool {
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
    #[inline]
    pub fn add_corner(&mut self, mut corner: Corner, point: u32) -> u32 {
        corner.point = point;
        corner.position = self.points[point as usize];
        self.corners.push(corner);
        self.corners.len() as u32 - 1
    }

    #[inline]
    pub fn points_of(&self, face: &Face) -> [u32; 3] {
        let point = |nth: usize| self.corners[face.corners[nth] as usize].point;
        [point(0), point(1), point(2)]
    }

    #[inline]
    pub fn positions(&self, face: &Face) -> [Vec3; 3] {
        let position = |nth: usize| self.corners[face.corners[nth] as usize].position;
        [position(0), position(1), position(2)]
    }

    /// Along its normal, and as long as its area.
    #[inline]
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
        self.area_and_volume().1
    }

    /// Both in one pass over its faces.
    pub fn area_and_volume(&self) -> (f32, f32) {
        let Bounds { min, max } = self.bounds();
        let middle = Vec3A::from(min.midpoint(max));
        let (mut area, mut volume) = (0.0, 0.0);
        for face in &self.faces {
            let position =
                |nth: usize| Vec3A::from(self.corners[face.corners[nth] as usize].position);
            let normal = (position(1) - position(0)).cross(position(2) - position(0));
            area += f64::from(normal.length());
            volume += f64::from(normal.dot(position(0) - middle));
        }
        (area as f32 / 2.0, volume as f32 / 6.0)
    }

    pub fn bounds(&self) -> Bounds {
        let grow =
            |(min, max): (Vec3A, Vec3A), &it: &Vec3| (min.min(it.into()), max.max(it.into()));
        let (min, max) = self.points.iter().fold((Vec3A::MAX, Vec3A::MIN), grow);
        Bounds { min: min.into(), max: max.into() }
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

    /// The multiple of `direction` at which a ray first meets a face.
    pub fn cast_ray(&self, origin: Vec3, direction: Vec3) -> Option<f32> {
        let ray = Ray::new(origin, direction);
        let distance = |face: &Face| {
            let [a, b, c] = self.positions(face);
            Triangle::new(a, b, c).cast_local_ray(&ray, f32::MAX, false)
        };
        self.faces.iter().filter_map(distance).filter(|it| it.is_finite()).min_by(f32::total_cmp)
    }

    /// From a `point` to the nearest corner that `node` moves most, if there is any.
    pub fn distance_to_moved_by(&self, node: usize, point: Vec3) -> f32 {
        let moved = self.corners.iter().filter(|corner| corner.node as usize == node);
        moved.map(|corner| corner.position.distance(point)).fold(f32::MAX, f32::min)
    }

    /// The node that moves the most of its surface.
    pub fn heaviest_node(&self) -> u32 {
        let mut areas = std::collections::BTreeMap::new();
        for face in &self.faces {
            let node = self.corners[face.corners[0] as usize].node;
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
            solid.corners.reserve(self.corners.len().min(faces.len() + 2));
            solid.points.reserve(self.points.len().min(faces.len() + 2));
            for index in faces.iter_mut().flat_map(|face| &mut face.corners) {
                let place = &mut corners[*index as usize];
                if place.0 != list {
                    let corner = self.corners[*index as usize];
                    let point = &mut points[corner.point as usize];
                    if point.0 != list {
                        *point = (list, solid.add_point(corner.position));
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
    /// The chest, the hips, or all that lies between the limbs.
    Trunk,
    /// With the neck, and with any hair.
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

/// A piece while it is being made.
pub struct Chunk {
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
    pub(super) fn is_body(self) -> bool {
        match self {
            Self::Trunk | Self::Head | Self::Limb => true,
            Self::Accessory | Self::Floating | Self::Intact | Self::Shard => false,
        }
    }
}

impl Chunk {
    /// A piece that was not cut off at a joint.
    pub fn new(solid: Solid, node: u32, part: Part) -> Self {
        Self { solid, node, segment: None, part, is_kept_whole: false }
    }
}
