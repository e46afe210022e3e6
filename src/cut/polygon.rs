//! Fills closed outlines in a plane with triangles. They may be concave, have holes, and overlap.
//!
//! A constrained Delaunay triangulation covers all the points. Each of its triangles is then kept as
//! many times as the outlines wind round it, and turned over where they wind backwards. So where a
//! sleeve overlaps an arm there are two identical layers, which look like one, and both are closed.

use super::ears;
use crate::geometry::edges_of;
use glam::DVec2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};
use std::collections::BTreeMap;

/// The most edge crossings that get a point of their own. Outlines that cross more often are still
/// closed, but less neatly.
const MAX_CROSSINGS: usize = 20_000;

pub type Edge = [u32; 2];

/// A point where two edges cross, a share `t` of the way along `edge`.
pub struct Crossing {
    pub edge: Edge,
    pub t: f32,
}

pub struct Filling {
    /// New points, numbered after the points that were passed to [`fill`].
    pub crossings: Vec<Crossing>,
    /// Triangles whose boundary is exactly the edges that were passed to [`fill`].
    pub triangles: Vec<[u32; 3]>,
}

/// Directed edges, sorted into horizontal strips so that the edges near a point are quick to find.
pub struct Contour<'a> {
    points: &'a [DVec2],
    strips: Vec<Vec<Edge>>,
    bottom: f64,
    strips_per_unit: f64,
}

impl<'a> Contour<'a> {
    pub fn new(points: &'a [DVec2], edges: &[Edge]) -> Self {
        let heights = || edges.iter().flatten().map(|&point| points[point as usize].y);
        let (bottom, top) =
            (heights().fold(f64::MAX, f64::min), heights().fold(f64::MIN, f64::max));
        let count = (edges.len() / 4).clamp(1, 1024);
        let strips_per_unit = count as f64 / (top - bottom).max(1e-9);
        let mut contour = Self { points, strips: vec![Vec::new(); count], bottom, strips_per_unit };
        for &edge in edges {
            let [a, b] = contour.ends(edge).map(|end| contour.strip_at(end.y));
            contour.strips[a.min(b)..=a.max(b)].iter_mut().for_each(|strip| strip.push(edge));
        }
        contour
    }

    /// The winding number: how many times the contour goes anticlockwise round `point`.
    pub fn winding(&self, point: DVec2) -> i32 {
        let crossing = |&edge: &Edge| {
            let [a, b] = self.ends(edge).map(|end| end - point);
            match (a.y <= 0.0, b.y <= 0.0) {
                (true, false) => i32::from(a.perp_dot(b) > 0.0),
                (false, true) => -i32::from(a.perp_dot(b) < 0.0),
                _ => 0,
            }
        };
        self.strips[self.strip_at(point.y)].iter().map(crossing).sum()
    }

    /// The distance from `point` to the nearest edge, or `limit` if that is less.
    pub fn distance(&self, point: DVec2, limit: f64) -> f64 {
        let near = &self.strips[self.strip_at(point.y - limit)..=self.strip_at(point.y + limit)];
        let squared = |&edge: &Edge| {
            let [a, b] = self.ends(edge);
            let t = (point - a).dot(b - a) / a.distance_squared(b).max(1e-30);
            point.distance_squared(a.lerp(b, t.clamp(0.0, 1.0)))
        };
        near.iter().flatten().map(squared).fold(limit * limit, f64::min).sqrt()
    }

    pub fn ends(&self, edge: Edge) -> [DVec2; 2] {
        edge.map(|point| self.points[point as usize])
    }

    fn strip_at(&self, y: f64) -> usize {
        (((y - self.bottom) * self.strips_per_unit) as usize).min(self.strips.len() - 1)
    }

    /// Each pair of edges that cross, with the crossing's share of the way along each edge.
    fn crossings(&self) -> impl Iterator<Item = [(Edge, f64); 2]> {
        self.strips.iter().enumerate().flat_map(move |(number, strip)| {
            let pairs = (0..strip.len()).flat_map(move |first| {
                strip[..first].iter().map(move |&second| [strip[first], second])
            });
            pairs.filter_map(move |[first, second]| {
                let ([a, b], [c, d]) = (self.ends(first), self.ends(second));
                let [t, u] =
                    [d - c, b - a].map(|other| (c - a).perp_dot(other) / (b - a).perp_dot(d - c));
                let is_inside = |share: f64| (1e-9..1.0 - 1e-9).contains(&share);
                // Two long edges share several strips, and count only in the strip where they
                // cross.
                (is_inside(t) && is_inside(u) && self.strip_at(a.lerp(b, t).y) == number)
                    .then_some([(first, t), (second, u)])
            })
        })
    }
}

/// Triangulates the area to the left of `edges`, which must form closed loops. The `guides` enclose
/// nothing, but no triangle crosses a guide.
pub fn fill(points: &[DVec2], edges: &[Edge], guides: &[Edge]) -> Filling {
    if guides.is_empty()
        && let Some(triangles) = ears::fill(points, edges)
    {
        return Filling { crossings: Vec::new(), triangles };
    }
    let edges = &unmatched(edges.iter().copied());
    let mut lines: Vec<Edge> =
        edges.iter().chain(guides).map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    lines.sort_unstable();
    lines.dedup();
    let mut all = points.to_vec();
    let mut crossings = Vec::new();
    let mut stops: BTreeMap<Edge, Vec<(f64, u32)>> = BTreeMap::new();
    for pair in Contour::new(points, &lines).crossings().take(MAX_CROSSINGS) {
        for (edge, t) in pair {
            stops.entry(edge).or_default().push((t, all.len() as u32));
        }
        let (edge, t) = pair[0];
        all.push(points[edge[0] as usize].lerp(points[edge[1] as usize], t));
        crossings.push(Crossing { edge, t: t as f32 });
    }
    let mut constraints = Vec::new();
    for [mut from, to] in lines {
        let mut on_the_way = stops.remove(&[from, to]).unwrap_or_default();
        on_the_way.sort_by(|a, b| a.0.total_cmp(&b.0));
        for next in on_the_way.into_iter().map(|(_, point)| point).chain([to]) {
            constraints.push([std::mem::replace(&mut from, next), next]);
        }
    }

    let contour = Contour::new(points, edges);
    let mut triangles = Vec::new();
    for [a, b, c] in delaunay(&all, &constraints) {
        let winding = contour.winding((all[a as usize] + all[b as usize] + all[c as usize]) / 3.0);
        let triangle = if winding > 0 { [a, b, c] } else { [a, c, b] };
        triangles.extend(std::iter::repeat_n(triangle, winding.unsigned_abs() as usize));
    }
    // An edge that was split at a crossing, or two points in one place, leave gaps of no width.
    // Fill each gap with a fan, to keep the mesh closed.
    let covered = triangles.iter().flat_map(|&triangle| edges_of(triangle)).map(|[a, b]| [b, a]);
    for gap in loops(unmatched(edges.iter().copied().chain(covered))) {
        triangles.extend((2..gap.len()).map(|last| [gap[0], gap[last - 1], gap[last]]));
    }
    Filling { crossings, triangles }
}

/// Anticlockwise triangles over the hull of the `points`.
fn delaunay(points: &[DVec2], constraints: &[Edge]) -> Vec<[u32; 3]> {
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    // For each vertex of the triangulation, the first of the `points` at that position.
    let mut point_at = Vec::new();
    let insert = |(point, number): (&DVec2, u32)| {
        let vertex = mesh.insert(spade::mitigate_underflow(Point2::new(point.x, point.y))).ok()?;
        if vertex.index() == point_at.len() {
            point_at.push(number);
        }
        Some(vertex)
    };
    let vertices: Vec<Option<FixedVertexHandle>> = points.iter().zip(0..).map(insert).collect();
    for edge in constraints {
        if let [Some(from), Some(to)] = edge.map(|point| vertices[point as usize])
            && from != to
        {
            mesh.try_add_constraint(from, to);
        }
    }
    mesh.inner_faces()
        .map(|face| face.vertices().map(|vertex| point_at[vertex.fix().index()]))
        .collect()
}

/// The edges that remain after each pair of opposite edges has cancelled.
pub fn unmatched(edges: impl Iterator<Item = Edge>) -> Vec<Edge> {
    // A sort key: the edge's two ends, lower first, and then a bit for its direction.
    let key =
        |[a, b]: Edge| u64::from(a.min(b)) << 33 | u64::from(a.max(b)) << 1 | u64::from(a < b);
    let mut keys: Vec<u64> = edges.filter(|[a, b]| a != b).map(key).collect();
    keys.sort_unstable();
    let mut left = Vec::new();
    for same in keys.chunk_by(|a, b| a >> 1 == b >> 1) {
        let [low, high] = [(same[0] >> 33) as u32, (same[0] >> 1) as u32];
        let upwards = same.iter().filter(|&key| key & 1 == 1).count();
        let edge = if 2 * upwards > same.len() { [low, high] } else { [high, low] };
        left.extend(std::iter::repeat_n(edge, (2 * upwards).abs_diff(same.len())));
    }
    left
}

/// Chains edges into loops that visit no point twice. Every point must start as many edges as it
/// ends.
pub fn loops(edges: Vec<Edge>) -> Vec<Vec<u32>> {
    let mut leaving: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    edges.iter().for_each(|&[from, to]| leaving.entry(from).or_default().push(to));
    let mut loops = Vec::new();
    for [start, _] in edges {
        let mut path = vec![start];
        let mut place_of = BTreeMap::from([(start, 0)]);
        while let Some(next) = leaving.get_mut(&path[path.len() - 1]).and_then(Vec::pop) {
            if let Some(&place) = place_of.get(&next) {
                loops.push(path[place..].to_vec());
                for point in path.drain(place + 1..) {
                    place_of.remove(&point);
                }
            } else {
                place_of.insert(next, path.len());
                path.push(next);
            }
        }
    }
    loops
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    /// The area of the filling, with flipped triangles counted too. Asserts that the filling is
    /// closed.
    fn filled_area(outlines: &[&[[i8; 2]]]) -> f64 {
        let mut points: Vec<DVec2> = Vec::new();
        let mut edges = Vec::new();
        for contour in outlines {
            let (first, count) = (points.len() as u32, contour.len() as u32);
            edges.extend((0..count).map(|nth| [first + nth, first + (nth + 1) % count]));
            points.extend(contour.iter().map(|point| DVec2::from(point.map(f64::from))));
        }
        let Filling { crossings, triangles } = fill(&points, &edges, &[]);
        for Crossing { edge: [a, b], t } in crossings {
            points.push(points[a as usize].lerp(points[b as usize], t.into()));
        }
        let boundary = unmatched(triangles.iter().flat_map(|&triangle| edges_of(triangle)));
        assert_eq!(boundary, unmatched(edges.into_iter()));
        let corners = triangles.iter().map(|triangle| triangle.map(|point| points[point as usize]));
        corners.map(|[a, b, c]| (b - a).perp_dot(c - a).abs() / 2.0).sum()
    }

    #[test]
    fn concave_outlines_holes_and_overlaps_get_their_own_area() {
        let square: &[[i8; 2]] = &[[0, 0], [6, 0], [6, 6], [0, 6]];
        let horseshoe = [[0, 0], [6, 0], [6, 6], [5, 6], [5, 1], [1, 1], [1, 6], [0, 6]];
        assert_eq!(filled_area(&[&horseshoe]), 16.0);
        assert_eq!(filled_area(&[square, &[[1, 1], [1, 4], [4, 4], [4, 1]]]), 27.0);
        assert!((filled_area(&[square, &[[4, 2], [8, 2], [8, 4], [4, 4]]]) - 44.0).abs() < 1e-5);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        /// A small grid makes many points coincide, and many edges touch or overlap.
        #[test]
        fn any_scribble_is_closed(contour in prop::collection::vec(prop::array::uniform2(0_i8..6), 2..30)) {
            filled_area(&[&contour]);
        }
    }
}
