//! Closes the rim of a cut with a flat cap, for each of its two sides.

use super::polygon::{self, Contour, Edge};
use super::section::Section;
use super::solid::{Corner, Face, Role, Solid, Tissue};
use glam::{DVec2, Vec3};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Where a cut crosses several shells, their caps share one triangulation, so that overlapping caps
/// look like a single cap. Every crossing of their rims costs time and triangles, so only this many
/// of the largest caps share.
const MAX_LAYERS: usize = 8;

/// One edge of a cut's rim, where the cut crosses `face`. The corners are in the winding order of
/// the first side's cap.
#[derive(Clone, Copy)]
pub struct RimEdge {
    pub corners: [u32; 2],
    pub face: Face,
}

/// Triangulates the caps inside a cut's `rim`. Returns each triangle twice: wound for the first
/// side of the cut, and for the second.
///
/// A cap's texture coordinates are positions in the cap's plane, in working units.
pub fn close(
    solid: &mut Solid,
    rim: &[RimEdge],
    normal: Vec3,
    axis: Option<Vec3>,
    cut: u32,
) -> Vec<[Face; 2]> {
    if rim.is_empty() {
        return Vec::new();
    }
    let position = |edge: &RimEdge| solid.corners[edge.corners[0] as usize].position;
    let frame = Frame::around(&Vec::from_iter(rim.iter().map(position)), normal);
    if rim.iter().all(|edge| edge.face.shell == rim[0].face.shell) {
        return fill(solid, rim, &frame, axis, cut);
    }
    let mut by_shell: BTreeMap<u32, Vec<RimEdge>> = BTreeMap::new();
    rim.iter().for_each(|edge| by_shell.entry(edge.face.shell).or_default().push(*edge));
    let mut rims: Vec<Vec<RimEdge>> = by_shell.into_values().collect();
    rims.sort_by_cached_key(|rim| {
        let length = |edge: &RimEdge| {
            let [a, b] = edge.corners.map(|corner| solid.corners[corner as usize].position);
            a.distance(b)
        };
        std::cmp::Reverse(rim.iter().map(length).sum::<f32>().to_bits())
    });
    let alone = rims.split_off(rims.len().min(MAX_LAYERS));
    let mut faces = fill(solid, &rims.concat(), &frame, axis, cut);
    for rim in alone {
        faces.extend(fill(solid, &rim, &frame, None, cut));
    }
    faces
}

/// Caps the shells that have a `rim`, with one triangulation for all of them.
fn fill(
    solid: &mut Solid,
    rim: &[RimEdge],
    frame: &Frame,
    axis: Option<Vec3>,
    cut: u32,
) -> Vec<[Face; 2]> {
    let (first, normal) = (rim[0], frame.normal);
    // The cap numbers its own points. `sources` has a corner and a face of the solid for each
    // point.
    let mut numbers = FxHashMap::with_capacity_and_hasher(rim.len(), Default::default());
    let mut sources: Vec<(Corner, Face)> = Vec::with_capacity(rim.len());
    let mut number = |corner: u32, face: &Face| {
        let corner = &solid.corners[corner as usize];
        *numbers.entry(corner.point).or_insert_with(|| {
            sources.push((*corner, *face));
            sources.len() as u32 - 1
        })
    };
    let edge = |RimEdge { corners: [a, b], face }: &RimEdge| [number(*a, face), number(*b, face)];
    let edges: Vec<Edge> = rim.iter().map(edge).collect();
    let mut points: Vec<DVec2> =
        sources.iter().map(|(corner, _)| frame.flatten(corner.position)).collect();

    let mut section = Section::default();
    if let Some(axis) = axis {
        let on_surface = rim.iter().zip(&edges).filter(|(edge, _)| edge.face.role.mesh().is_some());
        let surface: Vec<Edge> = on_surface.map(|(_, &edge)| edge).collect();
        let contour = polygon::unmatched(edges.iter().copied());
        if !contour.is_empty() {
            section = Section::new(&points, &contour, &surface, frame.flatten(axis));
        }
    }
    // Points in the middle of a cap take their skin weights from a blend of three corners that are
    // spread round the rim.
    let [a, b, c] = [0, 1, 2].map(|third| sources[third * sources.len() / 3].0);
    let middle = (a.lerp(&b, 0.5).lerp(&c, 1.0 / 3.0), first.face);
    for &(point, beside) in &section.points {
        let (corner, face) = beside.map_or(middle, |beside| sources[beside as usize]);
        sources.push((Corner { point: solid.add_point(frame.raise(point)), ..corner }, face));
        points.push(point);
    }
    let filling = polygon::fill(&points, &edges, &section.guides);
    for polygon::Crossing { edge, t } in filling.crossings {
        let [(from, face), (to, _)] = edge.map(|end| sources[end as usize]);
        let position = solid.points[from.point as usize].lerp(solid.points[to.point as usize], t);
        sources.push((Corner { point: solid.add_point(position), ..from.lerp(&to, t) }, face));
        points.push(frame.flatten(position));
    }

    // For each point, a corner that faces along the normal and a corner that faces against the
    // normal.
    let mut corners = vec![[None; 2]; points.len()];
    let rim = Contour::new(&points, &section.rim);
    let faces_of = |triangle: [u32; 3]| {
        let [a, b, c] = triangle.map(|point| points[point as usize]);
        let is_turned_over = (b - a).perp_dot(c - a) < 0.0;
        let tissue = if axis.is_some() { section.tissue(&rim, [a, b, c]) } else { Tissue::Muscle };
        [true, false].map(|is_first| {
            let is_against = is_turned_over == is_first;
            let mut indices = triangle.map(|point| {
                *corners[point as usize][usize::from(is_against)].get_or_insert_with(|| {
                    let (mut corner, _) = sources[point as usize];
                    corner.normal = if is_against { -normal } else { normal };
                    corner.uv = points[point as usize].as_vec2();
                    solid.add_corner(corner, corner.point)
                })
            });
            if !is_first {
                indices.reverse();
            }
            let role = Role::Cap(cut, tissue);
            Face { corners: indices, role, ..sources[triangle[0] as usize].1 }
        })
    };
    filling.triangles.into_iter().map(faces_of).collect()
}

/// A 2D frame in the plane of a cap. The first axis is along the cap's length, and the origin is in
/// the cap's middle.
struct Frame {
    origin: Vec3,
    axes: [Vec3; 2],
    normal: Vec3,
}

impl Frame {
    fn around(rim: &[Vec3], normal: Vec3) -> Self {
        let positions = || rim.iter().copied();
        let farthest = |from: Vec3| {
            positions()
                .max_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)))
                .unwrap_or(from)
        };
        let start = farthest(rim[0]);
        let end = farthest(start);
        let across = normal.cross(end - start).normalize_or(normal.any_orthonormal_vector());
        Self { origin: start.midpoint(end), axes: [across.cross(normal), across], normal }
    }

    fn flatten(&self, point: Vec3) -> DVec2 {
        DVec2::from(self.axes.map(|axis| axis.as_dvec3().dot((point - self.origin).as_dvec3())))
    }

    fn raise(&self, point: DVec2) -> Vec3 {
        self.origin + self.axes[0] * point.x as f32 + self.axes[1] * point.y as f32
    }
}
