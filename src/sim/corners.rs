//! The corners and the face planes of a hull, laid out to be searched four at a time.

use super::level::Plane;
use glam::{Vec3A, Vec4};

/// A margin in units that is far more than rounding can move a corner, so that the SIMD test in
/// `Corners::below` never misses a corner.
const MARGIN: f32 = 1e-3;
/// How many groups of four corners fit in one `u64` bit mask.
const FOURS_PER_WORD: usize = 16;

#[derive(Clone, Debug)]
pub struct Corners {
    pub points: Vec<Vec3A>,
    /// The corners again, as the x, y and z of four at a time. The last group is padded with the last corner.
    fours: Vec<[Vec4; 3]>,
}

impl Corners {
    pub fn new(points: Vec<Vec3A>) -> Self {
        Self { fours: points.chunks(4).map(|four| transposed(padded(four))).collect(), points }
    }

    /// Visits, in order, every corner that is less than `limit` along `direction`, and perhaps some
    /// that are only just more. Testing them all before any visit leaves few branches to mispredict.
    #[inline]
    pub fn below(&self, direction: Vec3A, limit: f32, mut visit: impl FnMut(Vec3A)) {
        let limit = Vec4::splat(limit + MARGIN);
        let words = self.fours.chunks(FOURS_PER_WORD).zip(self.points.chunks(4 * FOURS_PER_WORD));
        for (fours, points) in words {
            let mut found = 0_u64;
            for four in fours.iter().rev() {
                found = found << 4 | u64::from(along(four, direction).cmplt(limit).bitmask());
            }
            found &= u64::MAX >> (64 - points.len());
            while found != 0 {
                visit(points[found.trailing_zeros() as usize]);
                found &= found - 1;
            }
        }
    }

    /// A corner that is farthest along `direction`, to within rounding. `reach` must be the result
    /// of `self.reach(direction)`.
    #[inline]
    pub fn farthest(&self, direction: Vec3A, reach: f32) -> Vec3A {
        let mut farthest = self.points[0];
        self.below(-direction, -reach, |corner| farthest = corner);
        farthest
    }

    /// How far the corners reach along `direction`: the hull's support function.
    #[inline]
    pub fn reach(&self, direction: Vec3A) -> f32 {
        let reaches = self.fours.iter().map(|four| along(four, direction));
        reaches.fold(Vec4::NEG_INFINITY, Vec4::max).max_element()
    }
}

/// The planes of a hull's faces, as the normals and the offsets of four at a time.
#[derive(Clone, Debug)]
pub struct FacePlanes(Vec<([Vec4; 3], Vec4)>);

impl FacePlanes {
    pub fn new(faces: &[Plane]) -> Self {
        let four = |faces: &[Plane]| {
            let faces = padded(faces);
            (transposed(faces.map(|face| face.normal)), Vec4::from(faces.map(|face| face.offset)))
        };
        Self(faces.chunks(4).map(four).collect())
    }

    /// The largest separation of a triangle from the hull along any of the hull's face normals.
    #[inline]
    pub fn widest_gap(&self, [a, b, c]: [Vec3A; 3]) -> f32 {
        let gaps = self.0.iter().map(|(normals, offsets)| {
            along(normals, a).min(along(normals, b)).min(along(normals, c)) - *offsets
        });
        gaps.fold(Vec4::NEG_INFINITY, Vec4::max).max_element()
    }
}

/// Up to four `items`, with the last repeated to make four.
fn padded<T: Copy>(items: &[T]) -> [T; 4] {
    [0, 1, 2, 3].map(|nth| items[nth.min(items.len() - 1)])
}

fn transposed(vectors: [Vec3A; 4]) -> [Vec4; 3] {
    [0, 1, 2].map(|axis| Vec4::from_array(vectors.map(|vector| vector[axis])))
}

#[inline]
fn along([x, y, z]: &[Vec4; 3], direction: Vec3A) -> Vec4 {
    *x * direction.x + *y * direction.y + *z * direction.z
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_corners_below_a_limit_are_found_whatever_their_number() {
        for count in [1, 4, 7, 63, 64, 65, 130] {
            let corners =
                Corners::new((0..count).map(|z| Vec3A::new(5.0, -3.0, z as f32)).collect());
            let mut found = Vec::new();
            corners.below(Vec3A::NEG_Z, -0.5, |corner| found.push(corner.z as i32));
            assert_eq!(found, Vec::from_iter(1..count));
            assert_eq!(corners.reach(Vec3A::Z), (count - 1) as f32);
        }
    }
}
