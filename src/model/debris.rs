//! The meshes that debris is drawn with, and debris made of a user's meshes.

use super::{Lods, Model, Placed, Progress};
use crate::geometry::shapes::{gibs, weapons};
use crate::geometry::{Mesh, extremes, spiral};
use crate::rotation::Convention;
use crate::sim::debris::Debris;
use crate::sim::shape::enclosed_mass;
use crate::sim::{Shape, ShapeError};
use anyhow::{Result, ensure};
use glam::{Mat3A, Vec3};
use std::collections::HashSet;
use std::sync::{Arc, LazyLock};

/// A user's meshes are scaled to about the size of the built-in gibs.
const GIB_RADIUS: f32 = 14.0;
/// The hull of a user's mesh keeps at most this many corners.
const MAX_CORNERS: usize = 160;
const MAX_MESHES: usize = 64;

#[derive(Clone, Debug)]
pub struct DebrisModel {
    pub debris: Arc<Debris>,
    /// For each of its shapes, one mesh for each material, about the centre of mass.
    pub meshes: Vec<Vec<Lods>>,
    /// The same with blood off.
    bloodless: Vec<Vec<Lods>>,
}

impl DebrisModel {
    pub fn standard() -> Arc<Self> {
        static STANDARD: LazyLock<Arc<DebrisModel>> = LazyLock::new(|| {
            let debris = Debris::standard();
            let pairs = Debris::STANDARD_MESHES.iter().zip(&debris.shapes);
            let mut meshes: Vec<_> =
                pairs.map(|(mesh, (_, shape))| centred(vec![mesh()], shape)).collect();
            let round_cases =
                [weapons::brass, weapons::shell].map(|case| case(weapons::ROUND_SIDES));
            for (shape, mut round) in [Debris::BRASS, Debris::SHELL].into_iter().zip(round_cases) {
                round.recentre(debris.shapes[shape].1.centre(), 1.0);
                meshes[shape][0].0[0] = Arc::new(round);
            }
            let bloodless = meshes.iter().map(|lods| vec![lods[0].map(gibs::bloodless)]).collect();
            Arc::new(DebrisModel { debris, meshes, bloodless })
        });
        STANDARD.clone()
    }

    pub fn look(&self, shape: usize, has_blood: bool) -> &[Lods] {
        if has_blood { &self.meshes[shape] } else { &self.bloodless[shape] }
    }

    /// The [`look`](Self::look) of each shape.
    pub fn looks(&self, has_blood: bool) -> Vec<&[Lods]> {
        (0..self.meshes.len()).map(|shape| self.look(shape, has_blood)).collect()
    }

    /// Debris whose gibs are the meshes of `model`, each shaped as its first node shows it, and
    /// notes on any that were left out.
    pub fn from_model(model: &Model, progress: &Progress) -> Result<(Self, Vec<String>)> {
        let upright = Mat3A::from(Convention::THREEJS.axis_map(&Convention::QUAKE));
        let mut meshes = Self::standard().meshes[..Debris::FIRST_GIB].to_vec();
        let mut gibs = Vec::new();
        let mut seen = HashSet::new();
        let mut notes = Vec::new();
        let pose = model.pose(None);
        let placed: Vec<Placed> = model.place_meshes(&pose, &model.place_nodes(&pose)).collect();
        let (mut triangles_done, triangles) = (0, model.triangles() as f32);
        for of_node in placed.chunk_by(|a, b| a.node == b.node) {
            progress.report("simplifying", triangles_done as f32 / triangles);
            triangles_done += of_node.iter().map(|part| part.mesh.triangles.len()).sum::<usize>();
            let node = &model.nodes[of_node[0].node];
            if !seen.insert(node.mesh) {
                continue;
            }
            if gibs.len() == MAX_MESHES {
                notes.push(format!("only the first {MAX_MESHES} meshes are thrown"));
                break;
            }
            let first_instance = of_node.iter().step_by(node.instances.len().max(1));
            let mut parts: Vec<Mesh> =
                first_instance.map(|part| in_place(part).transformed(upright)).collect();
            match scale_to_gib(&mut parts).and_then(|()| hull_of_meshes(&parts)) {
                Ok(shape) => {
                    meshes.push(centred(parts, &shape));
                    gibs.push(shape);
                }
                Err(_) => notes.push(format!("{} has no size and is not thrown", node.label())),
            }
        }
        ensure!(!gibs.is_empty(), "{} has no triangles to throw", model.name);
        Ok((
            Self { debris: Arc::new(Debris::with_gibs(gibs)), bloodless: meshes.clone(), meshes },
            notes,
        ))
    }
}

/// Without the move to its place in the model, which far from the origin would cost it digits.
fn in_place(part: &Placed) -> Mesh {
    if part.is_skinned {
        part.baked()
    } else {
        part.mesh.transformed(part.bones[0].transform.matrix3)
    }
}

fn centred(meshes: Vec<Mesh>, shape: &Shape) -> Vec<Lods> {
    let centre = |mut mesh: Mesh| {
        mesh.recentre(shape.centre(), 1.0);
        Lods::new(mesh, shape.outer_radius())
    };
    meshes.into_iter().map(centre).collect()
}

fn scale_to_gib(meshes: &mut [Mesh]) -> Result<(), ShapeError> {
    let positions = || meshes.iter().flat_map(Mesh::positions);
    let min = positions().fold(Vec3::MAX, Vec3::min);
    let max = positions().fold(Vec3::MIN, Vec3::max);
    let middle = min.midpoint(max);
    let radius = positions().map(|p| (p - middle).as_dvec3().length()).fold(0.0, f64::max);
    let scale = (f64::from(GIB_RADIUS) / radius) as f32;
    if !scale.is_normal() {
        return Err(ShapeError);
    }
    for mesh in meshes {
        mesh.recentre(middle, scale);
    }
    Ok(())
}

fn hull_of_meshes(meshes: &[Mesh]) -> Result<Shape, ShapeError> {
    let mut points = Vec::new();
    let mut triangles = Vec::new();
    for mesh in meshes {
        triangles.extend(mesh.triangles.iter().map(|t| t.map(|i| i + points.len() as u32)));
        points.extend(mesh.positions());
    }
    hull_of(&points, &triangles)
}

/// The shape of triangles of any detail, even flat or open ones.
fn hull_of(points: &[Vec3], triangles: &[[u32; 3]]) -> Result<Shape, ShapeError> {
    let farthest = extremes(points, &Vec::from_iter(spiral(MAX_CORNERS)));
    let corners = |padding: f32| {
        Vec::from_iter(farthest.iter().map(|&(point, direction)| point + direction * padding))
    };
    match Shape::new(&corners(0.0), enclosed_mass(points, triangles)) {
        Ok(shape) if shape.inner_radius() > 0.3 => Ok(shape),
        _ => Shape::from_points(&corners(0.5)),
    }
}
