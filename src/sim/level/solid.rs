//! Convex solids, as the planes that bound them.

use glam::{Vec3, Vec3A};
use serde::Deserialize;

/// A plane: the points whose `distance` is zero. The normal points into free space.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub normal: Vec3A,
    pub offset: f32,
}

impl Plane {
    pub fn new(through: Vec3, normal: Vec3) -> Self {
        let normal = normal.normalize();
        Self { normal: normal.into(), offset: normal.dot(through) }
    }

    #[inline]
    pub fn distance(&self, point: Vec3A) -> f32 {
        self.normal.dot(point) - self.offset
    }

    /// The plane that `point` is farthest in front of, or least behind, and its distance from it.
    #[inline]
    pub fn facing(planes: &[Self], point: Vec3A) -> (&Self, f32) {
        let mut best = (&planes[0], f32::NEG_INFINITY);
        for plane in planes {
            let distance = plane.distance(point);
            if distance > best.1 {
                best = (plane, distance);
            }
        }
        best
    }

    pub fn flipped(self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }

    /// The part of this plane that is behind all of `others`, counter-clockwise from the front.
    pub fn polygon(&self, others: impl Iterator<Item = Self>, reach: f32) -> Vec<Vec3> {
        let (u, v) = self.normal.any_orthonormal_pair();
        let square = [-u - v, u - v, u + v, v - u].map(|c| self.normal * self.offset + c * reach);
        let others = others.filter(|other| other.normal.dot(self.normal) < 0.9999);
        others
            .fold(square.to_vec(), |corners, other| other.clip(&corners))
            .into_iter()
            .map(Vec3::from)
            .collect()
    }

    fn clip(&self, corners: &[Vec3A]) -> Vec<Vec3A> {
        let mut kept = Vec::new();
        for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let (from, to) = (self.distance(a), self.distance(b));
            if from <= 0.0 {
                kept.push(a);
            }
            if from * to < 0.0 {
                // Snap the crossing onto the plane. Rounding leaves it a little off, which would
                // tilt a wall.
                let crossing = a.lerp(b, from / (from - to));
                kept.push(crossing - self.normal * self.distance(crossing));
            }
        }
        kept
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct BoundingBox {
    pub min: Vec3A,
    pub max: Vec3A,
}

impl BoundingBox {
    /// The box around a ball.
    #[inline]
    pub fn around(centre: Vec3A, radius: f32) -> Self {
        Self { min: centre - radius, max: centre + radius }
    }

    pub fn grown(&self, margin: f32) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.min.cmplt(other.max) & other.min.cmplt(self.max)).all()
    }

    #[inline]
    pub fn contains(&self, other: &Self) -> bool {
        (self.min.cmple(other.min) & other.max.cmple(self.max)).all()
    }

    /// The six faces, with their normals outwards.
    pub fn planes(&self) -> [Plane; 6] {
        std::array::from_fn(|i| match Vec3::AXES[i % 3] {
            axis if i < 3 => Plane::new(self.min.into(), Vec3::ZERO - axis),
            axis => Plane::new(self.max.into(), axis),
        })
    }
}

/// A convex solid: a box, less the parts that lie in front of its cutting planes.
#[derive(Clone, Debug)]
pub struct Solid {
    pub bounds: BoundingBox,
    /// The faces that reach into the room, cuts included.
    pub planes: Vec<Plane>,
    /// The polygon of each of `planes`, cut off at the walls.
    pub faces: Vec<Vec<Vec3>>,
}

impl Solid {
    pub fn new(bounds: BoundingBox, cuts: &[Plane], room: &BoundingBox) -> Self {
        let all: Vec<Plane> = bounds.planes().into_iter().chain(cuts.iter().copied()).collect();
        let reach = room.min.length() + room.max.length();
        let face = |plane: &Plane| plane.polygon(all.iter().copied().chain(room.planes()), reach);
        let is_in_room = |point: Vec3A| room.contains(&BoundingBox::around(point, 0.01));
        let in_room = |face: &[Vec3]| {
            face.len() >= 3 && is_in_room((face.iter().sum::<Vec3>() / face.len() as f32).into())
        };
        let (planes, faces): (Vec<_>, Vec<_>) =
            all.iter().map(|plane| (*plane, face(plane))).filter(|(_, face)| in_room(face)).unzip();
        Self { bounds, planes, faces }
    }

    #[inline]
    pub fn facing(&self, point: Vec3A) -> (&Plane, f32) {
        Plane::facing(&self.planes, point)
    }
}
