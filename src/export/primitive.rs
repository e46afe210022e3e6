//! Writes a primitive that a skin and morph targets can deform.

use super::glb::Glb;
use super::vertices::{FileVertex, Layout};
use crate::model::skin::Weights;
use glam::Vec3;
use serde_json::{Value, json};

#[derive(Clone)]
pub struct MeshVertex {
    pub own: FileVertex,
    /// The skin weights, by joint index in the node's skin. A mesh with no skin has all of its weight
    /// on joint 0.
    pub weights: Weights,
    /// For each morph target, the offsets of the vertex's position and normal.
    pub morphs: Vec<[Vec3; 2]>,
}

/// Triangles in the frame of one of the model's nodes.
#[derive(Default)]
pub struct MeshPrimitive {
    pub vertices: Vec<MeshVertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl MeshVertex {
    fn morph(&self, target: usize) -> [Vec3; 2] {
        self.morphs.get(target).copied().unwrap_or_default()
    }
}

impl MeshPrimitive {
    /// The indices of the morph targets that move any of the primitive's vertices.
    pub fn moving_targets(&self) -> Vec<usize> {
        let count = self.vertices.iter().map(|vertex| vertex.morphs.len()).max().unwrap_or(0);
        let moves = |&target: &usize| {
            self.vertices.iter().any(|vertex| vertex.morph(target)[0] != Vec3::ZERO)
        };
        (0..count).filter(moves).collect()
    }

    /// Returns the primitive with these morph `targets`, but with no material and no skinning.
    pub fn write(&self, glb: &mut Glb, layout: Layout, targets: &[usize]) -> Value {
        let own: Vec<FileVertex> = self.vertices.iter().map(|vertex| vertex.own).collect();
        let mut primitive = json!({ "attributes": layout.write(glb, &own), "indices": glb.indices(&self.triangles) });
        let offsets = |target: usize, which: usize| {
            self.vertices.iter().map(move |vertex| vertex.morph(target)[which])
        };
        let morphs_normals =
            targets.iter().any(|&target| offsets(target, 1).any(|it| it != Vec3::ZERO));
        let write_target = |&target: &usize| {
            let mut written =
                json!({ "POSITION": glb.offsets(&Vec::from_iter(offsets(target, 0))) });
            if morphs_normals {
                written["NORMAL"] = glb.offsets(&Vec::from_iter(offsets(target, 1)));
            }
            written
        };
        if !targets.is_empty() {
            primitive["targets"] = targets.iter().map(write_target).collect();
        }
        primitive
    }

    /// Adds the joints and weights to a written `primitive`. `joint_of` maps a joint index in the
    /// node's skin to the index to write.
    pub fn write_skinning(
        &self,
        glb: &mut Glb,
        primitive: &mut Value,
        joint_of: impl Fn(u32) -> usize,
    ) {
        let most = self.vertices.iter().map(|it| it.weights.iter().count()).max().unwrap_or(1);
        let rounded: Vec<[(u16, u16); 8]> =
            self.vertices.iter().map(|vertex| rounded(&vertex.weights, &joint_of)).collect();
        for set in 0..most.div_ceil(4) {
            let fours = |of: fn((u16, u16)) -> u16| -> Vec<[u16; 4]> {
                rounded
                    .iter()
                    .map(|all| std::array::from_fn(|nth| of(all[4 * set + nth])))
                    .collect()
            };
            primitive["attributes"][format!("JOINTS_{set}")] = glb.joints(&fours(|pair| pair.0));
            primitive["attributes"][format!("WEIGHTS_{set}")] = glb.weights(&fours(|pair| pair.1));
        }
    }
}

/// Pairs of a joint and a 16-bit weight. The weights sum to exactly 65535, as glTF requires. An unused
/// pair is all zero.
fn rounded(weights: &Weights, joint_of: impl Fn(u32) -> usize) -> [(u16, u16); 8] {
    let mut pairs = [(0, 0); 8];
    let mut left = u16::MAX;
    for (pair, (place, weight)) in pairs.iter_mut().zip(weights.iter()).skip(1) {
        let share = (weight * f32::from(u16::MAX)) as u16;
        if share > 0 {
            *pair = (joint_of(place) as u16, share);
            left -= share;
        }
    }
    pairs[0] = (joint_of(weights.heaviest()) as u16, left);
    pairs
}
