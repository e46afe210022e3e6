//! The bones that move a figure's pieces. A mesh with no skin has its own node as its only bone.

use super::parts::Part;
use super::primitive::MeshVertex;
use super::sources::Sources;
use glam::{Affine3A, Vec3};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, PartialEq)]
pub struct Bone {
    pub node: usize,
    /// The bone's joint index in its skin, and that skin's joint count. It is `None` for a mesh with no skin.
    pub bind: Option<(usize, usize)>,
    /// The bone's skinning matrix in the rest pose, from the mesh's frame to the model's.
    pub mesh_to_model: Affine3A,
}

pub struct Bones {
    pub all: Vec<Bone>,
    /// For each part, a map from the joint indices that its vertices use to indices in `all`.
    pub of_parts: Vec<BTreeMap<u32, usize>>,
}

impl Bones {
    pub fn new(sources: &Sources, parts: &[Part]) -> Self {
        let nodes = &sources.anatomy.nodes;
        let mut all: Vec<Bone> = Vec::new();
        let mut of_parts = Vec::new();
        for part in parts {
            let source = &sources.all[part.source];
            let weights = part.mesh.vertices.iter().flat_map(|vertex| vertex.weights.iter());
            let binds: BTreeSet<u32> = weights.map(|(bind, _)| bind).collect();
            let place_of = |bind: u32| {
                let bone = match source.skin {
                    Some(skin) => {
                        let node = skin.joints[bind as usize];
                        let mesh_to_model = nodes[node] * skin.inverse_binds[bind as usize];
                        Bone { node, bind: Some((bind as usize, skin.joints.len())), mesh_to_model }
                    }
                    None => {
                        Bone { node: source.node, bind: None, mesh_to_model: nodes[source.node] }
                    }
                };
                let place = all.iter().position(|known| *known == bone).unwrap_or_else(|| {
                    all.push(bone);
                    all.len() - 1
                });
                (bind, place)
            };
            of_parts.push(binds.into_iter().map(place_of).collect());
        }
        Self { all, of_parts }
    }

    /// The bones that move a `vertex` of a `part`, heaviest first, with their weights.
    pub fn weights(&self, part: usize, vertex: &MeshVertex) -> impl Iterator<Item = (usize, f32)> {
        vertex.weights.iter().map(move |(bind, weight)| (self.of_parts[part][&bind], weight))
    }

    /// Where a `vertex` of a `part` is at rest, in the model's frame.
    pub fn at_rest(&self, part: usize, vertex: &MeshVertex) -> Vec3 {
        let by_bone = |(bone, weight): (usize, f32)| {
            self.all[bone].mesh_to_model.transform_point3(vertex.own.position) * weight
        };
        self.weights(part, vertex).map(by_bone).sum()
    }
}
