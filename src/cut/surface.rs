//! Turns a model's triangles into closed, connected shells. Cutting needs closed shells, and few
//! models come that way.

use super::mend;
use super::solid::{Corner, Face, Role, Solid};
use super::source::Source;
use super::{Asset, Mesh, Origin};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Corners this close together, in working units, are welded.
const GRID: f32 = 1.0 / 512.0;
/// Only this many of the largest shells are tested for containing another shell.
const MAX_CONTAINERS: usize = 64;
/// A shell is rigid if one node has at least this weight at every corner.
const RIGID_WEIGHT: f32 = 0.95;
/// If shells that bend have less than this share of the area, the rigid shells are the body itself
/// rather than accessories.
const BENDING_SHARE: f32 = 0.15;

/// The connected parts of some of an asset's `meshes`, in the working frame. A face is dropped if
/// the heaviest node at any of its corners is `left_out`.
pub fn shells(asset: &Asset, source: &Source, meshes: &[usize], left_out: &[bool]) -> Vec<Solid> {
    // Skinned meshes can be parts of one surface, and are welded together. Rigid meshes that merely
    // touch stay separate, and so do a pane and its frame.
    let mut by_owner: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for &number in meshes {
        let Mesh { joints, node, is_glass, .. } = &asset.meshes[number];
        let owner = (joints.is_empty().then_some(*node), *is_glass && !source.is_character);
        by_owner.entry(owner).or_default().push(number);
    }
    let of_owner = |meshes: Vec<usize>| welded(asset, source, &meshes, left_out).into_shells();
    let has_area =
        |shell: &Solid| shell.faces.iter().any(|it| shell.vector_area(it).length() > 0.0);
    let owners: Vec<Vec<usize>> = by_owner.into_values().collect();
    owners.into_par_iter().flat_map_iter(of_owner).filter(has_area).collect()
}

/// The mesh's own normals, or else for each vertex the sum of its triangles' vector areas.
fn normals(mesh: &Mesh) -> Vec<Vec3> {
    if !mesh.normals.is_empty() {
        return mesh.normals.iter().map(|&normal| normal.into()).collect();
    }
    let mut normals = vec![Vec3::ZERO; mesh.positions.len()];
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
        triangle.iter().for_each(|&index| normals[index as usize] += (b - a).cross(c - a));
    }
    normals
}

fn welded(asset: &Asset, source: &Source, meshes: &[usize], left_out: &[bool]) -> Solid {
    let mut solid = Solid::default();
    let mut points: FxHashMap<u128, u32> = FxHashMap::default();
    let leaves_out = left_out.contains(&true);
    for &number in meshes {
        let mesh = &asset.meshes[number];
        let first = solid.corners.len() as u32;
        points.reserve(mesh.positions.len());
        solid.points.reserve(mesh.positions.len());
        solid.corners.reserve(mesh.positions.len());
        solid.faces.reserve(mesh.triangles.len());
        for (index, (&position, normal)) in mesh.positions.iter().zip(normals(mesh)).enumerate() {
            let position = source.to_working.transform_point3(position.into());
            let corner = Corner {
                position,
                normal: source.to_working.transform_vector3(normal).normalize_or(Vec3::Z),
                uv: mesh.uvs.get(index).map_or(Vec2::ZERO, |&uv| uv.into()),
                origin: Origin::of_vertex(number as u32, index as u32),
                node: source.heaviest_node(number, index),
                point: 0,
            };
            let cell = |part: f32| u128::from((part / GRID + 0.5_f32.copysign(part)) as i32 as u32);
            let place = cell(position.x) << 64 | cell(position.y) << 32 | cell(position.z);
            let point = *points.entry(place).or_insert_with(|| solid.add_point(position));
            solid.add_corner(corner, point);
        }
        for (corners, triangle) in mesh.triangles.iter().zip(0..) {
            let face = Face {
                corners: corners.map(|index| first + index),
                triangle,
                role: Role::Surface(number as u32),
                shell: 0,
                is_worn: false,
            };
            let [a, b, c] = solid.points_of(&face);
            let is_left_out =
                |corner: &u32| left_out[solid.corners[*corner as usize].node as usize];
            if a != b && b != c && c != a && !(leaves_out && face.corners.iter().any(is_left_out)) {
                solid.faces.push(face);
            }
        }
    }
    solid
}

/// Numbers the `shells`, turns each shell right side out, and closes it. The `budget` is as for
/// [`mend::close_all`].
pub fn prepare(shells: &mut [Solid], asset: &Asset, source: &Source, budget: f32) {
    let is_prop = !source.is_character;
    let is_rigid: Vec<bool> = shells.iter().map(|it| is_prop || is_rigid(it, source)).collect();
    let (areas, volumes): (Vec<f32>, Vec<f32>) = shells.iter().map(Solid::area_and_volume).unzip();
    let bending: f32 =
        areas.iter().zip(&is_rigid).filter(|(_, is_rigid)| !**is_rigid).map(|(area, _)| area).sum();
    let has_body = !is_prop && bending > BENDING_SHARE * areas.iter().sum::<f32>();
    let is_inside_out: Vec<bool> =
        (0..shells.len()).map(|it| is_inside_out(&shells[it], areas[it], volumes[it])).collect();
    let bounds: Vec<_> = shells.iter().map(Solid::bounds).collect();
    let mut largest: Vec<usize> =
        (0..shells.len()).filter(|&shell| !is_inside_out[shell]).collect();
    largest.sort_by(|&a, &b| areas[b].total_cmp(&areas[a]));
    largest.truncate(MAX_CONTAINERS);

    shells.par_iter_mut().enumerate().for_each(|(index, shell)| {
        let mesh = shell.faces[0].role.mesh().unwrap_or_default();
        let (mut owner, mut is_outline) = (index, false);
        if is_inside_out[index] {
            let others = || largest.iter().copied();
            let around = others().rfind(|&other| bounds[other].contains(bounds[index]));
            let within = others().find(|&other| bounds[index].contains(bounds[other]));
            match (around, within.filter(|_| !asset.meshes[mesh].is_double_sided)) {
                // An inside-out shell within another shell is the wall of a cavity in that shell.
                (Some(around), None) => owner = around,
                (_, Some(within)) => (owner, is_outline) = (within, true),
                (None, None) => turn_right_side_out(shell),
            }
        }
        for face in &mut shell.faces {
            face.shell = owner as u32;
            face.is_worn = has_body && is_rigid[index];
            if let (true, Role::Surface(mesh)) = (is_outline, face.role) {
                face.role = Role::Outline(mesh);
            }
        }
    });
    let styles = Vec::from_iter(is_rigid.iter().map(|&it| mend::Style::of(is_prop, it)));
    mend::close_all(shells, &styles, budget);
}

fn is_rigid(shell: &Solid, source: &Source) -> bool {
    let node = shell.corners[0].node;
    let follows_it = |(own, weight)| own == node && weight >= RIGID_WEIGHT;
    shell
        .corners
        .iter()
        .all(|corner| source.weights(&corner.origin).iter().next().is_some_and(follows_it))
}

/// Whether a shell is nearly closed and its triangles face inwards.
fn is_inside_out(shell: &Solid, area: f32, volume: f32) -> bool {
    let opening = || shell.faces.iter().map(|face| shell.vector_area(face)).sum::<Vec3>();
    // The tolerance excludes a two-sided sheet, whose volume is only rounding error.
    volume < -1e-3 * area && opening().length() < 0.2 * area
}

fn turn_right_side_out(shell: &mut Solid) {
    shell.faces.iter_mut().for_each(|face| face.corners.reverse());
    let agreement =
        |face: &Face| shell.vector_area(face).dot(shell.corners[face.corners[0] as usize].normal);
    if shell.faces.iter().map(agreement).sum::<f32>() < 0.0 {
        shell.corners.iter_mut().for_each(|corner| corner.normal *= -1.0);
    }
}
