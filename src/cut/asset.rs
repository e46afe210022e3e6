//! What is to be cut: meshes as plain arrays, and the nodes that move them.

use super::Error;
use std::collections::BTreeSet;

/// Triangles with one material, in the model's frame and its rest pose. Every array but `positions`
/// and `triangles` may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// The position of each vertex. Vertices at the same position are welded, so UV seams do no
    /// harm.
    pub positions: Vec<[f32; 3]>,
    /// Vertex indices, counter-clockwise when seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The normal of each vertex. If this is empty, each vertex gets the mean normal of its
    /// triangles.
    pub normals: Vec<[f32; 3]>,
    /// The texture coordinates of each vertex. Other attributes can be carried over by
    /// [`GibMesh::origins`](super::GibMesh::origins).
    pub uvs: Vec<[f32; 2]>,
    /// For a skinned mesh, indices into [`Asset::nodes`]. Every vertex has the same number, from 1
    /// to 8.
    pub joints: Vec<u16>,
    /// The weight of each entry in `joints`.
    pub weights: Vec<f32>,
    /// The node that holds the mesh. A mesh that is not skinned moves with this node.
    pub node: usize,
    /// Whether the material is double-sided. An inside-out surface that is single-sided may be
    /// taken for a cartoon outline, which is left open where it is cut.
    pub is_double_sided: bool,
    /// Whether the material is glass. A prop's glass shatters before its other parts do.
    pub is_glass: bool,
}

/// A joint of a skeleton, or a node that holds a mesh.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Node {
    /// The parent's index in [`Asset::nodes`], which must be lower than this node's index.
    pub parent: Option<usize>,
    /// The node's position in the model's frame, in the rest pose.
    pub position: [f32; 3],
}

/// A character or a prop.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Asset {
    /// A mesh for each material of each node, like glTF's primitives.
    pub meshes: Vec<Mesh>,
    /// The bones, and the nodes that hold meshes. If this is empty, every mesh is on node 0.
    pub nodes: Vec<Node>,
}

impl From<Mesh> for Asset {
    fn from(mesh: Mesh) -> Self {
        Self { meshes: vec![mesh], nodes: Vec::new() }
    }
}

impl Mesh {
    /// How many joints each vertex has.
    pub(super) fn influences(&self) -> usize {
        self.joints.len() / self.positions.len().max(1)
    }

    /// What is wrong with the mesh's arrays, if anything, in an asset with this many `nodes`.
    fn fault(&self, nodes: usize) -> Option<&'static str> {
        let vertices = self.positions.len();
        let are_finite = |numbers: &[f32]| numbers.iter().all(|number| number.is_finite());
        if self.triangles.as_flattened().iter().any(|&index| index as usize >= vertices) {
            Some("a triangle has an index that is out of range")
        } else if ![self.normals.len(), self.uvs.len()].iter().all(|it| [0, vertices].contains(it))
        {
            Some(
                "it must have one normal and one pair of texture coordinates for each vertex, or none",
            )
        } else if self.joints.len() != self.influences() * vertices || self.influences() > 8 {
            Some("it must have the same number of joints for each vertex, up to 8")
        } else if self.weights.len() != self.joints.len() {
            Some("it must have one weight for each joint")
        } else if self.node >= nodes || self.joints.iter().any(|&it| usize::from(it) >= nodes) {
            Some("it names a node that is out of range")
        } else if !are_finite(self.positions.as_flattened()) || !are_finite(&self.weights) {
            Some("a position or a weight is not finite")
        } else {
            None
        }
    }
}

impl Asset {
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.nodes.len() > usize::from(u16::MAX) {
            return Err(Error::InvalidArgument("an asset can have at most 65535 nodes"));
        }
        for (node, Node { parent, position }) in self.nodes.iter().enumerate() {
            if parent.is_some_and(|it| it >= node) || !position.iter().all(|it| it.is_finite()) {
                return Err(Error::InvalidNode(node));
            }
        }
        for (mesh, arrays) in self.meshes.iter().enumerate() {
            if let Some(fault) = arrays.fault(self.node_count()) {
                return Err(Error::InvalidMesh { mesh, fault });
            }
        }
        Ok(())
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len().max(1)
    }

    /// For each node, the highest `chosen` node among that node and its ancestors.
    pub(super) fn chosen_above(&self, chosen: &BTreeSet<usize>) -> Vec<Option<usize>> {
        let mut tops: Vec<Option<usize>> = Vec::with_capacity(self.node_count());
        for index in 0..self.node_count() {
            let parent = self.nodes.get(index).and_then(|node| node.parent);
            tops.push(parent.and_then(|parent| tops[parent]).or(chosen.get(&index).copied()));
        }
        tops
    }

    /// For each node, whether a skinned mesh has weights for that node or for a descendant.
    pub(super) fn bends_skin(&self) -> Vec<bool> {
        let mut bends = vec![false; self.node_count()];
        for mesh in &self.meshes {
            for (&joint, &weight) in mesh.joints.iter().zip(&mesh.weights) {
                bends[usize::from(joint)] |= weight > 0.0;
            }
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                bends[parent] |= bends[index];
            }
        }
        bends
    }
}
