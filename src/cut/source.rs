//! What all the pieces of one asset share: the frame that they are cut in, and the skin's weights.

use super::solid::{Aabb, Solid};
use super::{Asset, CutDef, Error, Mesh, Origin};
use crate::model::skin::Weights;
use glam::{Affine3A, Mat3, Vec3};
use std::sync::Arc;

/// The cutter works on a copy of the asset that is this tall (or twice this long), faces X and has
/// Z up. Lengths in the copy are in *working units*, so the same tolerances suit a model of any
/// scale.
pub const WORKING_SIZE: f32 = 74.0;

#[derive(Clone)]
pub struct Source {
    /// From the caller's frame to the working frame: a rotation, a translation and a uniform scale.
    pub to_working: Affine3A,
    pub to_caller: Affine3A,
    /// The number of nodes in the asset, or 1 if it has none.
    pub nodes: usize,
    /// How many joints each vertex of a piece gets, or 0 for an asset with no nodes.
    pub influences: usize,
    /// Whether the asset is a character, whose caps show skin and bone.
    pub is_character: bool,
    skins: Arc<[MeshSkin]>,
}

enum MeshSkin {
    Rigid { node: u32 },
    PerVertex(Vec<Weights>),
}

impl Source {
    pub fn new(asset: &Asset, def: &CutDef, is_character: bool) -> Result<Self, Error> {
        asset.check()?;
        def.check(asset)?;
        let up = Vec3::from(def.up).normalize();
        let left = up.cross(def.forward.into()).normalize();
        let turn = Mat3::from_cols(left.cross(up), left, up).transpose();
        let mut bounds = Aabb::default();
        for &position in asset.meshes.iter().flat_map(|mesh| &mesh.positions) {
            let point = turn * Vec3::from(position);
            bounds = bounds.union(Aabb { min: point, max: point });
        }
        let own_size = bounds.size().z.max(bounds.size().max_element() / 2.0);
        let scale = WORKING_SIZE / def.size.unwrap_or(own_size);
        if !(scale.is_normal() && own_size > 0.0) {
            return Err(Error::NoArea);
        }
        // The origin is moved only for a distant model, whose coordinates would lose precision.
        let is_far = bounds.distance(Vec3::ZERO) > own_size;
        let origin = if is_far { bounds.min.midpoint(bounds.max) } else { Vec3::ZERO };
        let influences = asset.meshes.iter().map(Mesh::influences).max().unwrap_or(0);
        let back = turn.transpose();
        Ok(Self {
            to_working: Affine3A::from_mat3_translation(turn * scale, -origin * scale),
            to_caller: Affine3A::from_mat3_translation(back / scale, back * origin),
            nodes: asset.node_count(),
            influences: influences.max(usize::from(!asset.nodes.is_empty())),
            is_character,
            skins: asset.meshes.iter().map(MeshSkin::of).collect(),
        })
    }

    /// The source for a copy of the asset that is `scale` times as large.
    pub fn scaled(&self, scale: f32) -> Self {
        let [larger, smaller] =
            [scale, 1.0 / scale].map(|by| Affine3A::from_scale(Vec3::splat(by)));
        Self {
            to_working: smaller * self.to_working,
            to_caller: self.to_caller * larger,
            ..self.clone()
        }
    }

    /// The length of a working unit, in the caller's units.
    pub fn unit(&self) -> f32 {
        self.to_caller.matrix3.x_axis.length()
    }

    pub fn weights(&self, origin: &Origin) -> Weights {
        match &self.skins[origin.mesh as usize] {
            MeshSkin::Rigid { node } => Weights::of_one(*node),
            MeshSkin::PerVertex(weights) => match origin.shares().next() {
                Some((vertex, 1.0)) => weights[vertex],
                _ => Weights::new(origin.shares().flat_map(|(vertex, share)| {
                    weights[vertex].iter().map(move |(node, weight)| (node, weight * share))
                })),
            },
        }
    }

    /// The node that moves a `vertex` of a `mesh` most.
    pub fn heaviest_node(&self, mesh: usize, vertex: usize) -> u32 {
        match &self.skins[mesh] {
            MeshSkin::Rigid { node } => *node,
            MeshSkin::PerVertex(weights) => weights[vertex].heaviest(),
        }
    }

    /// One set of skin weights for each point of a `solid`, so that the solid stays closed when it
    /// bends. The weights come from a corner on the model's surface, since such corners agree
    /// exactly across a cut.
    pub fn point_weights(&self, solid: &Solid) -> Vec<Weights> {
        let mut deciders = vec![0; solid.points.len()];
        for is_cap in [true, false] {
            for face in solid.faces.iter().filter(|face| face.role.mesh().is_none() == is_cap) {
                for corner in face.corners {
                    deciders[solid.corners[corner as usize].point as usize] = corner;
                }
            }
        }
        deciders.into_iter().map(|it| self.weights(&solid.corners[it as usize].origin)).collect()
    }
}

impl MeshSkin {
    fn of(mesh: &Mesh) -> Self {
        let influences = mesh.influences();
        if influences == 0 {
            return Self::Rigid { node: mesh.node as u32 };
        }
        let vertices = mesh.joints.chunks(influences).zip(mesh.weights.chunks(influences));
        let weights = |(joints, weights): (&[u16], &[f32])| {
            Weights::new(joints.iter().map(|&joint| joint.into()).zip(weights.iter().copied()))
        };
        Self::PerVertex(vertices.map(weights).collect())
    }
}
