//! Cuts a solid along a plane, and caps both sides.

use super::cap::{self, RimEdge};
use super::solid::{Face, Solid};
use glam::Vec3;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub origin: Vec3,
    /// Of unit length.
    pub normal: Vec3,
}

impl Plane {
    pub fn height(&self, point: Vec3) -> f32 {
        self.normal.dot(point - self.origin)
    }
}

pub struct Cut {
    pub plane: Plane,
    /// It tells this cut's caps from others.
    pub id: u32,
    /// Where a limb's axis meets the plane. With none, the caps get no skin and no bone.
    pub axis: Option<Vec3>,
}

/// A solid with its faces sorted to the two sides of a cut.
pub struct Divided {
    solid: Solid,
    sides: [Vec<Face>; 2],
}

impl Divided {
    pub fn both(self) -> [Solid; 2] {
        let mut sides = self.solid.extract(self.sides).into_iter();
        [0, 1].map(|_| sides.next().unwrap_or_default())
    }

    pub fn first(self) -> Solid {
        let [faces, _] = self.sides;
        self.solid.extract([faces]).remove(0)
    }
}

impl Cut {
    /// `is_first` says which side each point goes to. It need not differ across the plane: that is
    /// how a cut is limited to one limb. Where it differs off the plane, an edge is cut at its middle.
    pub fn divide(&self, mut solid: Solid, is_first: &[bool]) -> Divided {
        let mut sides = [Vec::new(), Vec::new()];
        let mut rim = Vec::new();
        let mut splitter = Splitter {
            plane: self.plane,
            points: FxHashMap::default(),
            corners: FxHashMap::default(),
        };
        for face in std::mem::take(&mut solid.faces) {
            let points = solid.points_of(&face);
            let side = |nth: usize| usize::from(!is_first[points[nth] as usize]);
            let sides_of = [side(0), side(1), side(2)];
            let lone = match sides_of {
                [a, b, c] if a == b && b == c => {
                    sides[a].push(face);
                    continue;
                }
                [_, b, c] if b == c => 0,
                [a, _, c] if a == c => 1,
                _ => 2,
            };
            let [a, b, c] = [0, 1, 2].map(|nth| face.corners[(lone + nth) % 3]);
            let [ab, ac] = [b, c].map(|other| splitter.corner_between(&mut solid, a, other));
            sides[sides_of[lone]].push(Face { corners: [a, ab, ac], ..face });
            sides[1 - sides_of[lone]]
                .extend([[ab, b, c], [ab, c, ac]].map(|corners| Face { corners, ..face }));
            if face.role.is_closed() {
                // A cap goes along an edge the other way from the face beside it.
                rim.push(RimEdge {
                    corners: if sides_of[lone] == 0 { [ac, ab] } else { [ab, ac] },
                    face,
                });
            }
        }
        for [first, second] in cap::close(&mut solid, &rim, self.plane.normal, self.axis, self.id) {
            sides[0].push(first);
            sides[1].push(second);
        }
        Divided { solid, sides }
    }
}

/// Makes each crossing of an edge and the plane once, so that the faces on both sides agree on it.
struct Splitter {
    plane: Plane,
    points: FxHashMap<[u32; 2], u32>,
    corners: FxHashMap<[u32; 2], u32>,
}

impl Splitter {
    fn corner_between(&mut self, solid: &mut Solid, a: u32, b: u32) -> u32 {
        *self.corners.entry([a.min(b), a.max(b)]).or_insert_with(|| {
            let mut ends = [a, b].map(|corner| solid.corners[corner as usize]);
            ends.sort_by_key(|end| end.point);
            let [from, to] = ends.map(|end| self.plane.height(end.vertex.position));
            let t = if (from > 0.0) == (to > 0.0) { 0.5 } else { from / (from - to) };
            let corner = ends[0].lerp(&ends[1], t);
            let point = self.points.entry(ends.map(|end| end.point));
            let point = *point.or_insert_with(|| solid.add_point(corner.vertex.position));
            solid.add_corner(corner, point)
        })
    }
}
