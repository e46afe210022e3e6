//! A triangle mesh that records which vertices share a position, and which node moves each vertex.

use super::Origin;
use super::groups::Groups;
use glam::{Vec2, Vec3, Vec3A};
use parry3d::query::{Ray, RayCast};
use parry3d::shape::Triangle;

/// A vertex. Any other attribute of the caller's vertices is looked up through `origin`.
#[derive(Clone, Copy)]
pub struct Corner {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub origin: Origin,
    /// The node with the largest skin weight at this vertex.
    pub node: u32,
    /// An index into [`Solid::points`]. Corners at a UV seam or a crease share a point.
    pub point: u32,
}

/// The tissue that a triangle of a cap shows. A cap is the surface that closes a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tissue {
    /// The flesh that fills most of a character's cap. All of a prop's cap has this value too.
    Muscle,
    /// A thin band just inside the cap's outer edge.
    Skin,
    /// A ring round the limb's axis.
    Bone,
}

/// What kind of surface a triangle belongs to. Every variant but `Cap` holds an index into
/// [`Asset::meshes`](super::Asset::meshes): draw the triangle with that mesh's material.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// Part of a triangle that the model came with.
    Surface(u32),
    /// Part of an inverted hull: an inside-out shell that draws a cartoon outline. Such a shell
    /// gets no caps.
    Outline(u32),
    /// Part of a hair card, a leaf or another thin sheet that was left open. A card gets no back
    /// and no caps, so draw it double-sided.
    Card(u32),
    /// Part of a patch over a hole in the model, of the back of a sheet, or of the side of a stump.
    Patch(u32),
    /// Part of the cap that closes a cut. The number is the cut's id, which the caps on both sides
    /// share.
    Cap(u32, Tissue),
}

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [u32; 3],
    pub role: Role,
    /// The index of the source triangle in the asset's mesh. A patch or a cap has the index of a
    /// triangle nearby.
    pub triangle: u32,
    /// The number of the shell, or connected part of the model, that this face came from.
    pub shell: u32,
    /// Whether the face's shell is worn or held, and so is never cut.
    pub is_worn: bool,
}

/// An indexed triangle mesh in the working frame.
#[derive(Clone, Default)]
pub struct Solid {
    pub points: Vec<Vec3>,
    pub corners: Vec<Corner>,
    pub faces: Vec<Face>,
}

/// An axis-aligned bounding box.
#[derive(Clone, Copy)]
pub struct Aabb {
    pub min: Vec3,
    pub max: Vec3,
}

impl Corner {
    /// Interpolates two corners. The result keeps this corner's `point`, which the caller must
    /// replace.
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
    /// The index of the mesh whose material the triangle uses, or `None` for a cap.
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

    /// Whether the triangle is part of a closed shell, whose cuts get caps.
    pub fn is_closed(self) -> bool {
        match self {
            Self::Surface(_) | Self::Patch(_) | Self::Cap(..) => true,
            Self::Outline(_) | Self::Card(_) => false,
        }
    }
}

/// An empty box.
impl Default for Aabb {
    fn default() -> Self {
        Self { min: Vec3::MAX, max: Vec3::MIN }
    }
}

impl Aabb {
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn grown(self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The distance from the box to a `point`, or 0 if the point is inside.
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

    /// Adds a copy of a `corner` at a `point`, and returns the copy's index.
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

    /// A vector along the face's normal, whose length is the face's area.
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

    /// The enclosed volume, which is negative for an inside-out solid. An open solid is taken as
    /// closed by a cone from its middle.
    pub fn volume(&self) -> f32 {
        self.area_and_volume().1
    }

    /// The surface area and the volume, from one pass over the faces.
    pub fn area_and_volume(&self) -> (f32, f32) {
        let Aabb { min, max } = self.bounds();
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

    pub fn bounds(&self) -> Aabb {
        let grow =
            |(min, max): (Vec3A, Vec3A), &it: &Vec3| (min.min(it.into()), max.max(it.into()));
        let (min, max) = self.points.iter().fold((Vec3A::MAX, Vec3A::MIN), grow);
        Aabb { min: min.into(), max: max.into() }
    }

    /// Whether a `point` is inside this solid, which must be closed. Counts the faces that an
    /// upward ray crosses.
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

    /// The distance from a `point` to the nearest corner whose heaviest node is `node`, or
    /// `f32::MAX` if there is no such corner.
    pub fn distance_to_moved_by(&self, node: usize, point: Vec3) -> f32 {
        let moved = self.corners.iter().filter(|corner| corner.node as usize == node);
        moved.map(|corner| corner.position.distance(point)).fold(f32::MAX, f32::min)
    }

    /// The node that moves the largest share of the solid's surface.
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

    /// Makes a new solid from each list of this solid's faces, copying only the corners and points
    /// that the list uses.
    pub fn extract(&self, lists: impl IntoIterator<Item = Vec<Face>>) -> Vec<Self> {
        // For each corner and each point: the latest list to use it, and its index in that list's
        // solid.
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

    /// Splits the solid into its connected parts.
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

/// Which part of the model a piece is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The chest, the hips, or all that lies between the limbs.
    Trunk,
    /// The head, with the neck and any hair. On a creature with no neck, the front of the trunk.
    Head,
    /// An arm, a leg, a wing or a tail.
    Limb,
    /// A thing that is worn or held.
    Accessory,
    /// A thing that touches no other piece, such as a halo.
    Floating,
    /// A part of a prop that has come off unbroken.
    Intact,
    /// A fragment of a part of a prop that has broken.
    Shard,
}

/// A piece that is still being cut.
pub struct Chunk {
    pub solid: Solid,
    /// The node that the piece turns with.
    pub node: u32,
    /// In a character, the bone at whose joint the piece was cut off, or else the skeleton's root.
    /// The halves of a piece have the same segment.
    pub segment: Option<usize>,
    pub part: Part,
    /// Whether the user asked for this piece to be neither cut nor taken apart.
    pub is_kept_whole: bool,
}

impl Part {
    /// Whether this part belongs to a character's own body.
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
