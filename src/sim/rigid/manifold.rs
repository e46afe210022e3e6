//! Finds the points at which a hull touches the level.

use crate::sim::level::{Bounds, Edge, Level, Plane, Solid};
use crate::sim::{Pose, Shape};
use glam::{Mat3A, Vec2, Vec3A};

/// Enough for a flat face on the floor and a corner against a wall. The deepest are kept.
pub const MAX_POINTS: usize = 8;
/// The sine of the angle by which an edge contact's normal may lean past a face's. Without it, a
/// piece lying flat across an edge would lose and regain that contact at every step.
const LEAN: f32 = 0.1;
/// Covers rounding in positions a few hundred units from the origin.
const TOLERANCE: f32 = 0.002;

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// From the centre of mass, in the world frame.
    pub arm: Vec3A,
    pub normal: Vec3A,
    /// Negative when the hull is in the surface.
    pub gap: f32,
}

pub struct Manifold<'a> {
    points: [Point; MAX_POINTS],
    len: usize,
    /// A point is wanted if its gap is less than this.
    limit: f32,
    shape: &'a Shape,
    centre: Vec3A,
    pub rotation: Mat3A,
}

impl<'a> Manifold<'a> {
    /// The points within `margin` of the level, for a hull that has moved from `from` to `pose`.
    pub fn new(level: &Level, shape: &'a Shape, from: &Pose, pose: &Pose, margin: f32) -> Self {
        let centre = pose.position.into();
        let rotation = Mat3A::from_quat(pose.orientation);
        let points = [Point::default(); MAX_POINTS];
        let mut manifold = Self { points, len: 0, limit: margin, shape, centre, rotation };
        let reach = shape.outer_radius() + margin;
        for wall in level.walls.iter().filter(|wall| wall.distance(centre) < reach) {
            manifold.corners_near(wall, |arm, gap| Some(Point { arm, normal: wall.normal, gap }));
        }
        let bounds = Bounds::swept(centre, centre, reach);
        for solid in level.solids.iter().filter(|solid| solid.bounds.overlaps(&bounds)) {
            manifold.add_solid(solid, from, reach);
        }
        manifold
    }

    pub fn points(&self) -> &[Point] {
        &self.points[..self.len]
    }

    pub fn deepest(&self) -> Option<&Point> {
        self.points().iter().min_by(|a, b| a.gap.total_cmp(&b.gap))
    }

    fn add_solid(&mut self, solid: &Solid, from: &Pose, reach: f32) {
        let Self { centre, rotation, limit: margin, .. } = *self;
        let (front, distance) = solid.facing(centre);
        if distance >= reach {
            return;
        }
        let mut reaches_front = false;
        self.corners_near(front, |arm, _| {
            reaches_front = true;
            let (mut plane, gap) = solid.facing(centre + arm);
            if gap < 0.0 && !std::ptr::eq(plane, front) {
                // The nearest way out is not always the way it came in.
                let corner = rotation.mul_transpose_vec3a(arm);
                plane = solid.facing(from.transform(corner.into()).into()).0;
            }
            if gap >= margin {
                return None;
            }
            Some(Point { arm, normal: plane.normal, gap: plane.distance(centre + arm) })
        });
        if reaches_front {
            for edge in
                solid.edges.iter().filter(|edge| edge.distance_squared(centre) < reach * reach)
            {
                self.add_edge(edge);
            }
            for tip in solid.tips.iter().filter(|tip| tip.distance_squared(centre) < reach * reach)
            {
                self.add_tip(*tip);
            }
        }
    }

    /// A corner of the level against a face of the hull.
    fn add_tip(&mut self, tip: Vec3A) {
        let arm = tip - self.centre;
        let (face, gap) = Plane::facing(&self.shape.faces, self.rotation.mul_transpose_vec3a(arm));
        self.add(Point { arm, normal: self.rotation * -face.normal, gap });
    }

    /// Offers `make` the arm and gap of each corner of the hull that is near or behind `plane`.
    #[inline]
    fn corners_near(&mut self, plane: &Plane, mut make: impl FnMut(Vec3A, f32) -> Option<Point>) {
        let normal = self.rotation.mul_transpose_vec3a(plane.normal);
        let height = plane.distance(self.centre);
        self.shape.corners.below(normal, self.limit - height, |corner| {
            let gap = height + corner.dot(normal);
            if gap < self.limit
                && let Some(point) = make(self.rotation * corner, gap)
            {
                self.add(point);
            }
        });
    }

    /// Seen along a level edge, that edge is a point and each hull edge a line segment. They touch
    /// where the segment passes the point, and the normal is the segment's.
    fn add_edge(&mut self, edge: &Edge) {
        let outward = (edge.normals[0] + edge.normals[1]).normalize();
        let across = edge.direction.cross(outward);
        let least_rise = edge.normals[0].dot(outward) - LEAN * edge.normals[0].dot(across).abs();
        let [x, y] = [across, outward].map(|axis| self.rotation.mul_transpose_vec3a(axis));
        let offset = self.centre - edge.start;
        let centre = Vec2::new(offset.dot(across), offset.dot(outward));
        // Backing out through either face would part the two. A hull edge that asks for more is
        // only passing beside the solid.
        let [first, second] = edge.normals.map(|normal| {
            offset.dot(normal)
                - self.shape.corners.reach(self.rotation.mul_transpose_vec3a(-normal))
        });
        let deepest = first.max(second) - TOLERANCE;
        if deepest >= self.limit {
            return;
        }
        for ends in &self.shape.edges {
            let [a, b] = ends.map(|index| self.shape.corners.points[index as usize]);
            let [from, to] = [a, b].map(|corner| centre + Vec2::new(corner.dot(x), corner.dot(y)));
            let way = to - from;
            if from.dot(way) >= 0.0 || to.dot(way) <= 0.0 {
                continue;
            }
            let normal = way.perp().normalize() * way.x.signum();
            let arm = self.rotation * a.lerp(b, -from.dot(way) / way.length_squared());
            let along = (offset + arm).dot(edge.direction);
            let gap = from.dot(normal);
            let is_beside = gap < 0.0
                && edge.normals.iter().any(|face| face.dot(offset + arm) > 10.0 * TOLERANCE);
            // Near an end of the edge, the way out may be shorter through the face there.
            let is_within = along.min(edge.length - along) >= (-gap).max(0.0);
            if normal.y >= least_rise && gap > deepest && !is_beside && is_within {
                self.add(Point { arm, normal: across * normal.x + outward * normal.y, gap });
            }
        }
    }

    #[inline]
    fn add(&mut self, point: Point) {
        if point.gap >= self.limit {
            return;
        }
        if self.len < MAX_POINTS {
            self.points[self.len] = point;
            self.len += 1;
        } else if let Some(shallowest) =
            self.points.iter_mut().max_by(|a, b| a.gap.total_cmp(&b.gap))
            && point.gap < shallowest.gap
        {
            *shallowest = point;
        }
    }
}
