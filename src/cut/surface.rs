//! A model's triangles as closed shells, which is what cutting needs and what few models are.

use super::mend;
use super::pieces::Subject;
use super::solid::{Corner, Face, Role, Solid};
use crate::geometry::{Finish, Vertex};
use crate::model::skin::Weights;
use crate::model::{Origin, Placed};
use glam::{Affine3A, IVec3, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Corners this near, in the figure's units, are in one place.
const GRID: f32 = 1.0 / 512.0;
/// Only so many of the largest shells are searched for one that holds another.
const MAX_CONTAINERS: usize = 64;
/// A shell is rigid if one node has at least this weight at every corner.
const RIGID_WEIGHT: f32 = 0.95;
/// Where shells that bend have less than this share of the area, the rigid ones are the body itself.
const BENDING_SHARE: f32 = 0.15;

/// The connected parts of some of a subject's `meshes`, each given with its number, in the figure's
/// frame. Faces that only nodes which are `left_out` move are dropped.
pub fn shells(subject: &Subject, meshes: &[(u32, &Placed)], left_out: &[bool]) -> Vec<Solid> {
    // Skinned meshes can be parts of one surface. Rigid ones that merely touch are not, and nor
    // are a pane and its frame.
    let mut by_owner: BTreeMap<_, Vec<(u32, &Placed)>> = BTreeMap::new();
    for &(number, placed) in meshes {
        let is_pane = subject.is_prop && subject.is_glass[number as usize];
        let owner = ((!placed.is_skinned).then_some(placed.node), is_pane);
        by_owner.entry(owner).or_default().push((number, placed));
    }
    let mut albedos = albedos(meshes, subject.needs_albedo);
    let owned = by_owner.into_values().map(|meshes| {
        let albedos: Vec<Vec<Vec3>> =
            meshes.iter().filter_map(|it| albedos.remove(&it.0)).collect();
        (meshes, albedos)
    });
    let shells: Vec<Solid> = Vec::from_iter(owned)
        .into_par_iter()
        .flat_map_iter(|(meshes, albedos)| {
            welded(&meshes, &albedos, subject.fit, left_out).into_shells()
        })
        .collect();
    shells.into_iter().filter(|shell| shell.area() > 0.0).collect()
}

/// For each mesh by its number, the colour at each vertex, with the texture's if that `is_textured`.
/// Only one texture is held decoded at a time.
fn albedos(meshes: &[(u32, &Placed)], is_textured: bool) -> BTreeMap<u32, Vec<Vec3>> {
    let texture_of = |placed: &Placed| match &placed.mesh.finish {
        Finish::Textured(texture) if is_textured => Some(texture.clone()),
        Finish::Textured(_) | Finish::Plain | Finish::Tiled => None,
    };
    let image_of = |placed: &Placed| texture_of(placed).map(|it| Arc::as_ptr(&it.image).addr());
    let mut meshes = meshes.to_vec();
    meshes.sort_by_key(|(_, placed)| image_of(placed));
    let mut albedos = BTreeMap::new();
    for sharing in meshes.chunk_by(|a, b| image_of(a.1) == image_of(b.1)) {
        let first = texture_of(sharing[0].1);
        let levels = first.as_ref().map(|texture| texture.image.levels());
        for &(number, placed) in sharing {
            let texture = texture_of(placed).zip(levels.as_ref());
            let albedo = |vertex: &Vertex| {
                let texel =
                    texture.as_ref().map(|(it, levels)| levels[0].colour_at(vertex.uv, it.wrap));
                vertex.colour().truncate() * texel.map_or(Vec3::ONE, |it| it.linear().truncate())
            };
            albedos.insert(number, placed.mesh.vertices.iter().map(albedo).collect());
        }
    }
    albedos
}

fn welded(
    meshes: &[(u32, &Placed)],
    albedos: &[Vec<Vec3>],
    transform: Affine3A,
    left_out: &[bool],
) -> Solid {
    let mut solid = Solid::default();
    let mut points: FxHashMap<IVec3, u32> = FxHashMap::default();
    for (&(number, placed), albedos) in meshes.iter().zip(albedos) {
        let mesh = placed.baked();
        let first = solid.corners.len() as u32;
        points.reserve(mesh.vertices.len());
        let corner = |(index, &(mut vertex)): (usize, &Vertex)| {
            vertex.position = transform.transform_point3(vertex.position);
            vertex.normal = transform.transform_vector3(vertex.normal).normalize_or(Vec3::Z);
            vertex.map_tangent(|tangent| transform.transform_vector3(tangent), false);
            let weights = placed
                .weights(index)
                .map(|(bone, weight)| (placed.bones[bone].node as u32, weight));
            Corner {
                vertex,
                origin: Origin::of_vertex(number, index as u32),
                albedo: albedos[index],
                weights: Weights::new(weights),
                point: 0,
            }
        };
        for corner in mesh.vertices.par_iter().enumerate().map(corner).collect::<Vec<_>>() {
            let place = (corner.vertex.position / GRID).round().as_ivec3();
            let point =
                *points.entry(place).or_insert_with(|| solid.add_point(corner.vertex.position));
            solid.add_corner(corner, point);
        }
        for (corners, triangle) in mesh.triangles.iter().zip(0..) {
            let face = Face {
                corners: corners.map(|index| first + index),
                triangle,
                role: Role::Surface(number),
                shell: 0,
                is_worn: false,
            };
            let [a, b, c] = solid.points_of(&face);
            let is_left_out = |corner: &u32| {
                left_out[solid.corners[*corner as usize].weights.heaviest() as usize]
            };
            if a != b && b != c && c != a && !face.corners.iter().any(is_left_out) {
                solid.faces.push(face);
            }
        }
    }
    solid
}

/// Numbers the `shells`, turns the outside of each out, and closes it.
pub fn prepare(shells: &mut [Solid], meshes: &[Placed], is_prop: bool) {
    let is_rigid: Vec<bool> = shells.iter().map(is_rigid).collect();
    let areas: Vec<f32> = shells.iter().map(Solid::area).collect();
    let bending: f32 =
        areas.iter().zip(&is_rigid).filter(|(_, is_rigid)| !**is_rigid).map(|(area, _)| area).sum();
    let has_body = !is_prop && bending > BENDING_SHARE * areas.iter().sum::<f32>();
    let is_inside_out: Vec<bool> = shells.iter().map(is_inside_out).collect();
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
            match (around, within.filter(|_| !meshes[mesh].mesh.double_sided)) {
                // The wall of a cavity, which makes its owner hollow.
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
    mend::close_all(shells, &styles);
}

fn is_rigid(shell: &Solid) -> bool {
    let node = shell.corners[0].weights.heaviest();
    let follows_it = |(own, weight)| own == node && weight >= RIGID_WEIGHT;
    shell.corners.iter().all(|corner| corner.weights.iter().next().is_some_and(follows_it))
}

/// Whether it is nearly closed, and its triangles face inwards.
fn is_inside_out(shell: &Solid) -> bool {
    let opening: Vec3 = shell.faces.iter().map(|face| shell.vector_area(face)).sum();
    let area = shell.area();
    // A sheet with two sides has no volume, but for rounding.
    shell.volume() < -1e-3 * area && opening.length() < 0.2 * area
}

fn turn_right_side_out(shell: &mut Solid) {
    shell.faces.iter_mut().for_each(|face| face.corners.reverse());
    let agreement = |face: &Face| {
        shell.vector_area(face).dot(shell.corners[face.corners[0] as usize].vertex.normal)
    };
    if shell.faces.iter().map(agreement).sum::<f32>() < 0.0 {
        shell.corners.iter_mut().for_each(|corner| corner.vertex.normal *= -1.0);
    }
}
