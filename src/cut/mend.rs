//! Closes the holes in a shell (a connected part of a mesh), so that no piece of it looks hollow.
//!
//! A shell with small holes is a solid that lacks some faces, such as an arm that ends inside a
//! glove. Its holes are filled. A shell with large holes is a sheet, such as a cape or an open
//! barrel, and is thickened with a second surface behind it, its back.

use super::polygon::{self, Edge};
use super::solid::{Corner, Face, Role, Solid};
use crate::geometry::edges_of;
use glam::{DVec2, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// A sheet that is narrower than this, in working units, is a card: a strand of hair or a leaf.
const WIDEST_CARD: f32 = 1.0;
/// Closing a model's holes may always add this many triangles, however small the model or its
/// budget.
pub const SMALL_MODEL: usize = 20_000;
/// The default limit on the triangles that closing holes adds, for each triangle of the model.
pub const USUAL_BUDGET: f32 = 1.25;

#[derive(Clone, Copy)]
pub struct Style {
    /// A shell whose holes exceed this share of its area is thickened as a sheet instead of being
    /// patched.
    largest_holes: f32,
    /// The most that a sheet is thickened, in working units.
    thickness: f32,
}

/// The edges at which a shell is open.
struct Opening {
    edges: Vec<Edge>,
    /// The open edges chained into loops, each wound as a patch over that hole would be.
    holes: Vec<Vec<u32>>,
    is_sheet: bool,
    is_card: bool,
    /// About how many triangles closing the shell adds.
    cost: usize,
    /// The shell's surface area.
    area: f32,
}

impl Style {
    pub fn of(is_prop: bool, is_rigid: bool) -> Self {
        match (is_prop, is_rigid) {
            (true, _) => Self { largest_holes: 0.04, thickness: 1.4 },
            // A rigid shell counts as a sheet sooner, so that the opening of a helmet or a hood is
            // not patched over the face.
            (false, true) => Self { largest_holes: 0.1, thickness: 0.3 },
            (false, false) => Self { largest_holes: 0.4, thickness: 0.3 },
        }
    }
}

impl Opening {
    /// Finds a shell's open edges. Returns `None` for a shell that is closed, or is a cartoon
    /// outline.
    fn of(shell: &Solid, style: Style) -> Option<Self> {
        let all = || shell.faces.iter().flat_map(|face| edges_of(shell.points_of(face)));
        if shell.faces[0].role.is_outline() || cancel(all()) {
            return None;
        }
        let edges = polygon::unmatched(all());
        let holes = polygon::loops(edges.iter().map(|&[a, b]| [b, a]).collect());
        let hole_area: f32 = holes.iter().map(|hole| vector_area(shell, hole).length()).sum();
        let length = |&[a, b]: &Edge| shell.points[a as usize].distance(shell.points[b as usize]);
        let area = shell.area();
        let is_sheet = hole_area > style.largest_holes * area;
        Some(Self {
            is_card: 2.0 * area < WIDEST_CARD * edges.iter().map(length).sum::<f32>(),
            cost: if is_sheet { shell.faces.len() + 2 * edges.len() } else { edges.len() },
            edges,
            holes,
            is_sheet,
            area,
        })
    }
}

/// Closes each of the `shells` in its own style, adding at most `budget` triangles for each
/// existing triangle. If the budget runs out, as for hair or foliage, some shells are left open as
/// cards: first the narrow shells, and then the shells with the least area for each added triangle.
pub fn close_all(shells: &mut [Solid], styles: &[Style], budget: f32) {
    let mut openings: Vec<Option<Opening>> =
        shells.par_iter().zip(styles).map(|(shell, &style)| Opening::of(shell, style)).collect();
    let triangles: usize = shells.iter().map(|shell| shell.faces.len()).sum();
    let mut budget = ((triangles as f32 * budget) as usize).max(SMALL_MODEL);
    let mut open: Vec<&mut Opening> = openings.iter_mut().flatten().collect();
    let is_crowded = open.iter().map(|opening| opening.cost).sum::<usize>() > budget;
    open.sort_by_key(|opening| std::cmp::Reverse((opening.area / opening.cost as f32).to_bits()));
    for opening in open {
        opening.is_card = opening.cost > budget || (opening.is_card && is_crowded);
        if !opening.is_card {
            budget -= opening.cost;
        }
    }
    shells.par_iter_mut().zip(openings).zip(styles).for_each(|((shell, opening), &style)| {
        if let Some(opening) = opening {
            close(shell, opening, style);
        }
    });
}

fn close(shell: &mut Solid, opening: Opening, style: Style) {
    let Opening { edges: open, holes, is_sheet, is_card, .. } = opening;
    if is_card {
        for face in &mut shell.faces {
            face.role = Role::Card(face.role.mesh().unwrap_or_default() as u32);
        }
        return;
    }
    // For each point on an open edge, a corner at that point and the corner's face.
    let mut beside: FxHashMap<u32, Option<(u32, Face)>> =
        open.iter().map(|&[point, _]| (point, None)).collect();
    for face in &shell.faces {
        for corner in face.corners {
            beside
                .entry(shell.corners[corner as usize].point)
                .and_modify(|source| *source = Some((corner, patch(*face))));
        }
    }
    let beside = |point: u32| beside[&point].expect("an edge has a face");
    if is_sheet {
        let thickness = style.thickness.min(0.02 * shell.bounds().size().length());
        add_back(shell, &open, thickness, beside);
    } else {
        holes.iter().for_each(|hole| fill(shell, hole, beside));
    }
}

/// Whether each of the `edges` is matched by an opposite edge. Summing a hash of each edge, signed
/// by the edge's direction, avoids a sort.
fn cancel(edges: impl Iterator<Item = Edge>) -> bool {
    let signed_hash = |[a, b]: Edge| {
        let key =
            (u64::from(a.min(b)) << 32 | u64::from(a.max(b))).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = (key ^ key >> 32).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (hash ^ hash >> 29).wrapping_mul(a.cmp(&b) as i64 as u64)
    };
    edges.map(signed_hash).fold(0, u64::wrapping_add) == 0
}

fn patch(face: Face) -> Face {
    Face { role: Role::Patch(face.role.mesh().unwrap_or_default() as u32), ..face }
}

/// Newell's method: a vector along the normal of a loop of points, whose length is the loop's area.
fn vector_area(shell: &Solid, hole: &[u32]) -> Vec3 {
    let from_first = |point: &u32| shell.points[*point as usize] - shell.points[hole[0] as usize];
    hole.array_windows().map(|[a, b]| from_first(a).cross(from_first(b))).sum::<Vec3>() / 2.0
}

fn fill(shell: &mut Solid, hole: &[u32], beside: impl Fn(u32) -> (u32, Face)) {
    let normal = vector_area(shell, hole).normalize_or(Vec3::Z);
    let (x, y) = normal.any_orthonormal_pair();
    let position = |point: &u32| shell.points[*point as usize];
    let middle = hole.iter().map(position).sum::<Vec3>() / hole.len() as f32;
    let points: Vec<DVec2> = hole
        .iter()
        .map(position)
        .map(|at| DVec2::new(x.dot(at).into(), y.dot(at).into()))
        .collect();
    let count = hole.len() as u32;
    let edges: Vec<Edge> = (0..count).map(|nth| [nth, (nth + 1) % count]).collect();
    let mut filling = polygon::fill(&points, &edges, &[]);

    // The whole patch has the colour of one corner, since the texture between far corners could be
    // anything.
    let (first, face) = beside(hole[0]);
    let mut model = shell.corners[first as usize];
    model.normal = normal;
    let mut corners: Vec<u32> = hole
        .iter()
        .map(|&point| {
            Corner { node: model.node, origin: model.origin, .. } =
                shell.corners[beside(point).0 as usize];
            shell.add_corner(model, point)
        })
        .collect();
    // A hole so bent that it crosses itself when flattened gets a fan.
    if !filling.crossings.is_empty() {
        let hub = shell.add_point(middle);
        corners.push(shell.add_corner(model, hub));
        filling.triangles = edges.iter().map(|&[a, b]| [a, b, count]).collect();
    }
    let faces = filling.triangles.iter().map(|triangle| triangle.map(|nth| corners[nth as usize]));
    shell.faces.extend(faces.map(|corners| Face { corners, ..face }));
}

/// Adds a reversed copy of a shell behind the shell, and a wall along the `open` edges.
fn add_back(shell: &mut Solid, open: &[Edge], thickness: f32, beside: impl Fn(u32) -> (u32, Face)) {
    let mut normals = vec![Vec3::ZERO; shell.points.len()];
    for face in &shell.faces {
        let normal = shell.vector_area(face).normalize_or_zero();
        shell.points_of(face).into_iter().for_each(|point| normals[point as usize] += normal);
    }
    let mut back = shell.clone();
    for (point, normal) in back.points.iter_mut().zip(normals) {
        *point -= normal.normalize_or(Vec3::Z) * thickness;
    }
    for corner in &mut back.corners {
        corner.position = back.points[corner.point as usize];
        corner.normal *= -1.0;
    }
    for face in &mut back.faces {
        face.corners.reverse();
        *face = patch(*face);
    }
    let to_back = shell.points.len() as u32;
    shell.append(back);
    for &[a, b] in open {
        let [at_a, at_b, behind_a] = [a, b, a + to_back].map(|point| shell.points[point as usize]);
        let normal = (at_a - at_b).cross(behind_a - at_b).normalize_or(Vec3::Z);
        let (_, face) = beside(a);
        let [b, a, behind_a, behind_b] =
            [(b, 0), (a, 0), (a, to_back), (b, to_back)].map(|(point, offset)| {
                let mut corner = shell.corners[beside(a).0 as usize];
                Corner { node: corner.node, origin: corner.origin, .. } =
                    shell.corners[beside(point).0 as usize];
                corner.normal = normal;
                shell.add_corner(corner, point + offset)
            });
        shell.faces.extend(
            [[b, a, behind_a], [b, behind_a, behind_b]].map(|corners| Face { corners, ..face }),
        );
    }
}
