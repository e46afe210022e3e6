//! Builds low-poly meshes from a few kinds of solid.

use super::{Colour, Mesh, Vertex};
use crate::rotation::arc;
use glam::{Quat, Vec2, Vec3, Vec3Swizzles};
use std::f32::consts::{PI, TAU};

/// A tube that bends by more than the angle with this cosine gets a crease.
const CREASE_COSINE: f32 = 0.5;
/// How much white is mixed into the colour of a bevel.
const WEAR: f32 = 0.1;

/// One cross-section of a tube. The colour is that of the stretch that follows it.
#[derive(Clone, Copy)]
pub struct Station {
    pub centre: Vec3,
    /// Half the width and half the height.
    pub radii: Vec2,
    pub colour: Colour,
}

impl Station {
    pub fn round(centre: impl Into<Vec3>, radius: f32, colour: Colour) -> Self {
        Self::oval(centre, radius, radius, colour)
    }

    pub fn oval(
        centre: impl Into<Vec3>,
        half_width: f32,
        half_height: f32,
        colour: Colour,
    ) -> Self {
        Self { centre: centre.into(), radii: Vec2::new(half_width, half_height), colour }
    }
}

/// Every solid is closed, so a finished mesh has a volume and a centre of mass.
#[derive(Default)]
pub struct Builder {
    mesh: Mesh,
}

impl Builder {
    pub fn finish(&mut self) -> Mesh {
        std::mem::take(&mut self.mesh)
    }

    /// The mesh, with alike vertices joined, so that the vertex shader runs less often.
    pub fn finish_welded(&mut self) -> Mesh {
        let mesh = self.finish();
        mesh.welded(&mesh.triangles, Vertex::bits)
    }

    /// A flat convex polygon, counter-clockwise from outside.
    pub fn polygon(&mut self, corners: &[Vec3], colour: Colour) -> &mut Self {
        if let Some(normal) = normal_of(corners) {
            self.fan(corners.iter().map(|&corner| (corner, normal)), colour);
        }
        self
    }

    /// A tube through `stations`, shaded as round unless it is square. Its caps take the first and the last colour.
    pub fn tube(&mut self, sides: usize, stations: &[Station]) -> &mut Self {
        let last = stations.len() - 1;
        let mut frame = Quat::IDENTITY;
        let mut rings: Vec<Vec<Vec3>> = Vec::new();
        for (i, station) in stations.iter().enumerate() {
            // Carrying the frame from ring to ring keeps the tube from twisting at a bend.
            let heading = stations[(i + 1).min(last)].centre - stations[i.saturating_sub(1)].centre;
            frame = arc(frame * Vec3::X, heading) * frame;
            let corner = |side| frame * (around(side, sides) * station.radii.extend(0.0).zxy());
            rings.push((0..sides).map(|side| station.centre + corner(side)).collect());
        }
        let corners = |stretch: usize, side: usize| {
            let next = (side + 1) % sides;
            [(stretch, side), (stretch, next), (stretch + 1, next), (stretch + 1, side)]
        };
        let facet = |stretch, side| {
            normal_of(&corners(stretch, side).map(|(ring, side)| rings[ring][side]))
        };
        let along_edge = |stretch: usize, side: usize| {
            let facets = [side, (side + sides - 1) % sides].map(|side| facet(stretch, side));
            facets.into_iter().flatten().sum::<Vec3>().normalize_or_zero()
        };
        for (stretch, station) in stations[..last].iter().enumerate() {
            for side in 0..sides {
                let Some(flat) = facet(stretch, side) else { continue };
                let vertex = |(ring, side): (usize, usize)| {
                    let own = along_edge(stretch, side);
                    let meeting = (ring.saturating_sub(1)..last.min(ring + 1))
                        .map(|stretch| along_edge(stretch, side));
                    let smooth: Vec3 =
                        meeting.filter(|normal| normal.dot(own) > CREASE_COSINE).sum();
                    (rings[ring][side], if sides > 4 { smooth.normalize_or(flat) } else { flat })
                };
                self.fan(corners(stretch, side).map(vertex).into_iter(), station.colour);
            }
        }
        rings[0].reverse();
        self.polygon(&rings[0], stations[0].colour).polygon(&rings[last], stations[last].colour)
    }

    /// A straight rod.
    pub fn rod(&mut self, from: [f32; 3], to: [f32; 3], radius: f32, colour: Colour) -> &mut Self {
        self.tube(6, &[from, to].map(|end| Station::round(end, radius, colour)))
    }

    /// An ellipsoid.
    pub fn blob(
        &mut self,
        centre: [f32; 3],
        radii: [f32; 3],
        sides: usize,
        colour: Colour,
    ) -> &mut Self {
        let rings = sides / 2 + 1;
        let station = |ring: usize| {
            let (sin, cos) = (PI * (ring as f32 + 0.6) / (rings as f32 + 0.2)).sin_cos();
            let centre = Vec3::from(centre) - Vec3::X * radii[0] * cos;
            Station::oval(centre, radii[1] * sin, radii[2] * sin, colour)
        };
        self.tube(sides, &(0..rings).map(station).collect::<Vec<_>>())
    }

    /// A smooth solid of revolution about X. The `profile` of (x, radius, colour) starts and ends
    /// on the axis, or closes on itself, and runs towards +X along the outside.
    pub fn lathe(&mut self, sides: usize, profile: &[(f32, f32, Colour)]) -> &mut Self {
        for pair in profile.windows(2) {
            let [(x0, r0, colour), (x1, r1, _)] = [pair[0], pair[1]];
            let corner = |x: f32, radius: f32, side: usize| {
                let out = around(side % sides, sides);
                (Vec3::X * x + out * radius, (Vec3::X * (r0 - r1) + out * (x1 - x0)).normalize())
            };
            for side in 0..sides {
                let next = side + 1;
                let quad = [(x0, r0, side), (x0, r0, next), (x1, r1, next), (x1, r1, side)];
                // On the axis, two corners of the quad are one.
                let distinct = quad.into_iter().filter(|&(_, r, s)| r > 0.0 || s == side);
                self.fan(distinct.map(|(x, radius, side)| corner(x, radius, side)), colour);
            }
        }
        self
    }

    /// The convex `outline`, in either winding, swept from `-half_depth` to `half_depth`.
    pub fn slab(
        &mut self,
        outline: &[[f32; 3]],
        half_depth: [f32; 3],
        colour: Colour,
    ) -> &mut Self {
        let half_depth = Vec3::from(half_depth);
        let mut outline: Vec<Vec3> = outline.iter().map(|&corner| corner.into()).collect();
        if (outline[1] - outline[0]).cross(outline[2] - outline[0]).dot(half_depth) < 0.0 {
            outline.reverse();
        }
        for (&a, &b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            self.polygon(&[a - half_depth, b - half_depth, b + half_depth, a + half_depth], colour);
        }
        let front: Vec<Vec3> = outline.iter().map(|&corner| corner + half_depth).collect();
        let back: Vec<Vec3> = outline.iter().rev().map(|&corner| corner - half_depth).collect();
        self.polygon(&front, colour).polygon(&back, colour)
    }

    /// The convex `outline` of (x, z), in either winding, swept across the range `y`. Every edge has a
    /// `bevel`, which is shaded as round, and is paler as if worn. Each side must be over twice that long.
    pub fn bevelled(
        &mut self,
        outline: &[[f32; 2]],
        y: [f32; 2],
        bevel: f32,
        colour: Colour,
    ) -> &mut Self {
        let mut outline: Vec<Vec3> = outline.iter().map(|&[x, z]| Vec3::new(x, 0.0, z)).collect();
        if normal_of(&outline).is_some_and(|normal| normal.y < 0.0) {
            outline.reverse();
        }
        let count = outline.len();
        let outward =
            |side: usize| (outline[(side + 1) % count] - outline[side]).cross(Vec3::Y).normalize();
        let worn = colour.mix(Colour([255, 255, 255, colour.0[3]]), WEAR);
        // Each corner is the centre of a ball that just fits into it. A vertex is a point of such a ball.
        let vertex = |corner: usize, end: usize, normal: Vec3| {
            let [before, after] = [outward((corner + count - 1) % count), outward(corner)];
            let inset = (before + after) / (1.0 + before.dot(after));
            let level = if end == 0 { y[0] + bevel } else { y[1] - bevel };
            (outline[corner] + Vec3::Y * level + (normal - inset) * bevel, normal)
        };
        for this in 0..count {
            let next = (this + 1) % count;
            let [out, next_out] = [outward(this), outward(next)];
            let mut face = |corners: &[(usize, usize, Vec3)], colour: Colour| {
                self.fan(corners.iter().map(|&(at, end, normal)| vertex(at, end, normal)), colour);
            };
            face(&[(this, 0, out), (next, 0, out), (next, 1, out), (this, 1, out)], colour);
            face(&[(next, 0, out), (next, 0, next_out), (next, 1, next_out), (next, 1, out)], worn);
            face(&[(this, 1, out), (next, 1, out), (next, 1, Vec3::Y), (this, 1, Vec3::Y)], worn);
            face(&[(next, 0, out), (this, 0, out), (this, 0, -Vec3::Y), (next, 0, -Vec3::Y)], worn);
            face(&[(next, 1, out), (next, 1, next_out), (next, 1, Vec3::Y)], worn);
            face(&[(next, 0, next_out), (next, 0, out), (next, 0, -Vec3::Y)], worn);
        }
        self.fan((0..count).map(|corner| vertex(corner, 1, Vec3::Y)), colour);
        self.fan((0..count).rev().map(|corner| vertex(corner, 0, -Vec3::Y)), colour);
        self
    }

    /// A box over these ranges, with a `bevel` on every edge.
    pub fn block(
        &mut self,
        x: [f32; 2],
        y: [f32; 2],
        z: [f32; 2],
        bevel: f32,
        colour: Colour,
    ) -> &mut Self {
        self.bevelled(&[[x[0], z[0]], [x[1], z[0]], [x[1], z[1]], [x[0], z[1]]], y, bevel, colour)
    }

    /// A [`lathe`](Self::lathe) about a line that is parallel to X, at this y and z.
    pub fn lathe_at(
        &mut self,
        [y, z]: [f32; 2],
        sides: usize,
        profile: &[(f32, f32, Colour)],
    ) -> &mut Self {
        self.placed(Quat::IDENTITY, [0.0, y, z], |b| b.lathe(sides, profile))
    }

    pub fn cuboid(&mut self, centre: [f32; 3], half: [f32; 3], colour: Colour) -> &mut Self {
        let [x, y, z] = centre;
        let signs = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)];
        let outline = signs.map(|(sx, sy): (f32, f32)| [x + sx * half[0], y + sy * half[1], z]);
        self.slab(&outline, [0.0, 0.0, half[2]], colour)
    }

    /// Adds what `build` makes, turned by `rotation` and then moved by `offset`.
    pub fn placed(
        &mut self,
        rotation: Quat,
        offset: [f32; 3],
        build: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        let first = self.mesh.vertices.len();
        build(self);
        for vertex in &mut self.mesh.vertices[first..] {
            vertex.position = rotation * vertex.position + Vec3::from(offset);
            vertex.normal = rotation * vertex.normal;
        }
        self
    }

    fn fan(&mut self, corners: impl Iterator<Item = (Vec3, Vec3)>, colour: Colour) {
        let Mesh { vertices, triangles, .. } = &mut self.mesh;
        let first = vertices.len() as u32;
        vertices.extend(
            corners.map(|(at, normal)| Vertex::new(at, normal, Vec2::ZERO, colour.linear())),
        );
        triangles.extend((first + 2..vertices.len() as u32).map(|i| [first, i - 1, i]));
    }
}

/// Of a polygon that has an area.
fn normal_of(corners: &[Vec3]) -> Option<Vec3> {
    let fan = corners[1..].windows(2).map(|c| (c[0] - corners[0]).cross(c[1] - corners[0]));
    fan.sum::<Vec3>().try_normalize()
}

/// The direction from the X axis to a corner of a regular polygon.
fn around(side: usize, sides: usize) -> Vec3 {
    let (sin, cos) = (TAU * (side as f32 + 0.5) / sides as f32).sin_cos();
    Vec3::new(0.0, cos, sin)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bevelled_slab_faces_outwards_in_either_winding_and_fills_its_outline() {
        let mut outline = [[0.0, 0.0], [6.0, 0.0], [6.0, 2.0], [4.0, 4.0], [0.0, 4.0]];
        for _ in 0..2 {
            outline.reverse();
            let mesh =
                Builder::default().bevelled(&outline, [-1.0, 2.0], 0.5, Colour::WHITE).finish();
            for triangle in &mesh.triangles {
                let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize]);
                let facing = (b.position - a.position).cross(c.position - a.position);
                assert!(facing.dot(a.position - Vec3::new(3.0, 0.5, 2.0)) > 0.0);
                assert!(facing.dot(a.normal + b.normal + c.normal) > 0.0);
            }
            let min = mesh.positions().fold(Vec3::MAX, Vec3::min);
            let max = mesh.positions().fold(Vec3::MIN, Vec3::max);
            assert!(min.abs_diff_eq(Vec3::NEG_Y, 1e-5));
            assert!(max.abs_diff_eq(Vec3::new(6.0, 2.0, 4.0), 1e-5));
        }
    }
}
