//! Fills simple outlines by ear clipping, which is several times as quick as a Delaunay triangulation.
//!
//! Each pass round an outline clips alternate corners. Unlike a fan, this leaves few long triangles
//! for a later cut to cross.

use super::polygon::Edge;
use glam::DVec2;

/// How far a corner may be inside the line of its neighbours and still count as convex: the
/// rounding error of an `f32`, in working units.
const DENT: f64 = 2e-5;
/// Each ear is tested against every concave corner, so beyond this many pairs the method is too slow.
const MAX_TESTS: usize = 40_000;
const MAX_LOOPS: usize = 8;

/// Triangulates the area inside `edges`. Returns `None` unless the edges are a few separate loops,
/// without holes, through all the `points`.
pub fn fill(points: &[DVec2], edges: &[Edge]) -> Option<Vec<[u32; 3]>> {
    if edges.len() != points.len() {
        return None;
    }
    let mut next = vec![None; points.len()];
    edges.iter().for_each(|&[from, to]| next[from as usize] = Some(to));
    let mut rings: Vec<(Vec<u32>, [DVec2; 2])> = Vec::new();
    let mut start = 0;
    while rings.iter().map(|(ring, _)| ring.len()).sum::<usize>() < points.len() {
        start += next[start..].iter().position(Option::is_some)?;
        let mut ring = Vec::with_capacity(points.len());
        let mut at = start as u32;
        while let Some(to) = next[at as usize].take() {
            ring.push(std::mem::replace(&mut at, to));
        }
        let corners = || ring.iter().map(|&point| points[point as usize]);
        let (min, max) =
            (corners().fold(DVec2::MAX, DVec2::min), corners().fold(DVec2::MIN, DVec2::max));
        let overlaps =
            |(_, [low, high]): &(_, [DVec2; 2])| min.cmplt(*high).all() && max.cmpgt(*low).all();
        if at != start as u32
            || ring.len() < 3
            || rings.len() == MAX_LOOPS
            || rings.iter().any(overlaps)
        {
            return None;
        }
        rings.push((ring, [min, max]));
    }
    let mut triangles = Vec::with_capacity(points.len());
    for (ring, _) in rings {
        clip(points, ring, &mut triangles)?;
    }
    Some(triangles)
}

/// Adds the triangles of one `ring`. Returns `None` if no ear is left, as can happen in a ring that
/// crosses itself.
fn clip(points: &[DVec2], mut ring: Vec<u32>, triangles: &mut Vec<[u32; 3]>) -> Option<()> {
    let at = |point: u32| points[point as usize];
    let around = |ring: &[u32], tip: usize| {
        let before = if tip == 0 { ring.len() - 1 } else { tip - 1 };
        [ring[before], ring[tip], ring[if tip + 1 == ring.len() { 0 } else { tip + 1 }]]
    };
    let twice_area: f64 =
        (0..ring.len()).map(|tip| around(&ring, tip)).map(|[a, b, _]| at(a).perp_dot(at(b))).sum();
    let left_of =
        |a: DVec2, b: DVec2, point: DVec2| (b - a).perp_dot(point - a) * twice_area.signum();
    let is_convex = |[a, b, c]: [u32; 3]| {
        let turn = left_of(at(a), at(b), at(c));
        turn >= 0.0 || turn * turn < DENT * DENT * at(a).distance_squared(at(c))
    };
    let mut tests = 0;
    let mut concave: Vec<u32> = Vec::new();
    let mut left = Vec::with_capacity(ring.len());
    while ring.len() > 2 {
        concave.clear();
        concave.extend(
            (0..ring.len())
                .map(|tip| around(&ring, tip))
                .filter(|&it| !is_convex(it))
                .map(|it| it[1]),
        );
        tests += ring.len() * (concave.len() + 1);
        if !concave.is_empty() && tests > MAX_TESTS {
            return None;
        }
        let is_ear = |corners: [u32; 3]| {
            let (a, b, c) = (at(corners[0]), at(corners[1]), at(corners[2]));
            let is_inside = |&point: &u32| {
                let p = at(point);
                left_of(c, a, p) >= 0.0
                    && left_of(a, b, p) >= 0.0
                    && left_of(b, c, p) >= 0.0
                    && !corners.contains(&point)
            };
            is_convex(corners) && !concave.iter().any(is_inside)
        };
        left.clear();
        for tip in 0..ring.len() {
            let corners = around(&ring, tip);
            let has_neighbours = tip == 0
                || (left.last() == Some(&corners[0])
                    && (corners[2] != ring[0] || left[0] == ring[0]));
            if has_neighbours && left.len() + ring.len() - tip > 2 && is_ear(corners) {
                triangles.push(corners);
            } else {
                left.push(ring[tip]);
            }
        }
        if left.len() == ring.len() {
            return None;
        }
        std::mem::swap(&mut ring, &mut left);
    }
    Some(())
}
