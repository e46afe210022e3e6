//! Cuts a solid along a plane, and caps both sides.

use super::cap::{self, RimEdge};
use super::solid::{Corner, Face, Solid};
use glam::Vec3;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub origin: Vec3,
    /// The plane's unit normal.
    pub normal: Vec3,
}

impl Plane {
    pub fn height(&self, point: Vec3) -> f32 {
        self.normal.dot(point - self.origin)
    }
}

pub struct Cut {
    pub plane: Plane,
    /// The id that tells this cut's caps from the caps of other cuts.
    pub id: u32,
    /// Where a limb's axis meets the plane. If this is `None`, the caps get no skin and no bone.
    pub axis: Option<Vec3>,
}

impl Cut {
    /// The two sides of a `solid`. `is_first` says which side each point goes to. Points on
    /// opposite sides of the plane may go to the same side, which is how a cut is limited to one
    /// limb. An edge whose ends go to different sides without crossing the plane is cut at its
    /// middle.
    pub fn both(&self, solid: &Solid, is_first: &[bool]) -> [Solid; 2] {
        let band = self.split(solid, is_first);
        [0, 1].map(|side| band.side(solid, is_first, side))
    }

    /// Like [`both`](Self::both), but builds only the first side.
    pub fn first(&self, solid: &Solid, is_first: &[bool]) -> Solid {
        self.split(solid, is_first).side(solid, is_first, 0)
    }

    fn split(&self, solid: &Solid, is_first: &[bool]) -> Band {
        let side_of: Vec<u8> =
            solid.corners.iter().map(|it| u8::from(!is_first[it.point as usize])).collect();
        let mut counts = [0; 2];
        let mut crossed = Vec::new();
        let mut side_of_face = |face| {
            let &Face { corners: [a, b, c], .. } = face;
            let sum = side_of[a as usize] + side_of[b as usize] + side_of[c as usize];
            if sum == 0 || sum == 3 {
                counts[usize::from(sum / 3)] += 1;
                sum / 3
            } else {
                crossed.push(face);
                CROSSED
            }
        };
        let face_sides: Vec<u8> = solid.faces.iter().map(&mut side_of_face).collect();

        let mut splitter = Splitter::new(self.plane, solid, crossed.len());
        let mut faces = [0, 1].map(|_| Vec::with_capacity(3 * crossed.len()));
        let mut rim = Vec::with_capacity(crossed.len());
        let first_new = solid.corners.len() as u32;
        for &face in crossed {
            let sides = face.corners.map(|corner| usize::from(side_of[corner as usize]));
            let lone = match sides {
                [_, b, c] if b == c => 0,
                [a, _, c] if a == c => 1,
                _ => 2,
            };
            let [a, b, c] = [0, 1, 2].map(|nth| face.corners[(lone + nth) % 3]);
            let ends = [b, c].map(|other| splitter.corner_between(a, other));
            let [ab, ac] = ends.map(|corner| first_new + corner);
            faces[sides[lone]].push(Face { corners: [a, ab, ac], ..face });
            faces[1 - sides[lone]]
                .extend([[ab, b, c], [ab, c, ac]].map(|corners| Face { corners, ..face }));
            if face.role.is_closed() {
                // To close the mesh, a cap's edge must run opposite to the same edge of the face
                // beside it.
                rim.push(RimEdge {
                    corners: if sides[lone] == 0 { [ends[1], ends[0]] } else { ends },
                    face,
                });
            }
        }
        let mut new = splitter.new;
        for pair in cap::close(&mut new, &rim, self.plane.normal, self.axis, self.id) {
            for (faces, face) in faces.iter_mut().zip(pair) {
                faces.push(Face { corners: face.corners.map(|corner| first_new + corner), ..face });
            }
        }
        Band { new, faces, face_sides, counts }
    }
}

/// Stands for the side of a face that has corners on both sides.
const CROSSED: u8 = 2;

/// The geometry that a cut adds. The rest of each side is copied unchanged.
struct Band {
    /// The points and corners that the cut has made.
    new: Solid,
    /// For each side, the caps and the parts of the crossed faces. New corners are numbered after
    /// the old corners.
    faces: [Vec<Face>; 2],
    /// For each old face, its side or [`CROSSED`].
    face_sides: Vec<u8>,
    /// How many uncut faces each side has.
    counts: [usize; 2],
}

impl Band {
    fn side(&self, old: &Solid, is_first: &[bool], side: usize) -> Solid {
        let is_kept = |point: usize| is_first[point] == (side == 0);
        let kept_points = is_first.iter().filter(|&&it| it == (side == 0)).count();
        let kept_corners = old.corners.len() * kept_points / old.points.len().max(1);
        let mut solid = Solid {
            points: Vec::with_capacity(kept_points + self.new.points.len()),
            corners: Vec::with_capacity(kept_corners + kept_corners / 8 + self.new.corners.len()),
            faces: Vec::with_capacity(self.counts[side] + self.faces[side].len()),
        };
        // This side's index for each old point and corner, followed by its index for each new point
        // and corner.
        let mut points = vec![u32::MAX; old.points.len() + self.new.points.len()];
        let mut corners = vec![u32::MAX; old.corners.len() + self.new.corners.len()];
        for (point, &position) in old.points.iter().enumerate().filter(|&(point, _)| is_kept(point))
        {
            points[point] = solid.add_point(position);
        }
        for (place, corner) in corners.iter_mut().zip(&old.corners) {
            if is_kept(corner.point as usize) {
                *place = solid.corners.len() as u32;
                solid.corners.push(Corner { point: points[corner.point as usize], ..*corner });
            }
        }
        for (face, _) in
            old.faces.iter().zip(&self.face_sides).filter(|(_, it)| usize::from(**it) == side)
        {
            let [a, b, c] = face.corners;
            let corners = [corners[a as usize], corners[b as usize], corners[c as usize]];
            solid.faces.push(Face { corners, ..*face });
        }
        for &(mut face) in &self.faces[side] {
            for index in &mut face.corners {
                if corners[*index as usize] == u32::MAX {
                    let corner = self.new.corners[*index as usize - old.corners.len()];
                    let point = &mut points[old.points.len() + corner.point as usize];
                    if *point == u32::MAX {
                        *point = solid.add_point(corner.position);
                    }
                    corners[*index as usize] = solid.add_corner(corner, *point);
                }
                *index = corners[*index as usize];
            }
            solid.faces.push(face);
        }
        solid
    }
}

/// Makes each crossing of an edge and the plane once, so that the faces on both sides share the new
/// point.
struct Splitter<'a> {
    plane: Plane,
    old: &'a Solid,
    new: Solid,
    points: FxHashMap<(u32, u32), u32>,
    corners: FxHashMap<(u32, u32), u32>,
}

impl<'a> Splitter<'a> {
    fn new(plane: Plane, old: &'a Solid, crossed_faces: usize) -> Self {
        let table = || FxHashMap::with_capacity_and_hasher(crossed_faces + 16, Default::default());
        let mut new = Solid::default();
        new.points.reserve(crossed_faces);
        new.corners.reserve(4 * crossed_faces);
        Self { plane, old, new, points: table(), corners: table() }
    }

    /// The new corner on the edge between two old corners.
    fn corner_between(&mut self, a: u32, b: u32) -> u32 {
        *self.corners.entry((a.min(b), a.max(b))).or_insert_with(|| {
            let [a, b] = [a, b].map(|corner| &self.old.corners[corner as usize]);
            let (start, end) = if a.point < b.point { (a, b) } else { (b, a) };
            let [from, to] = [start, end].map(|it| self.plane.height(it.position));
            let t = if (from > 0.0) == (to > 0.0) { 0.5 } else { from / (from - to) };
            let corner = start.lerp(end, t);
            let point = self.points.entry((start.point, end.point));
            let point = *point.or_insert_with(|| self.new.add_point(corner.position));
            self.new.add_corner(corner, point)
        })
    }
}
