//! A figure as its model had it: in that model's units, axes and rest pose. This is what is exported.

use super::{FigureModel, Look, Material, Origins};
use crate::cut;
use crate::geometry::Mesh;
use crate::model::{Model, Placed};
use crate::sim::Pose;
use glam::Affine3A;
use std::sync::Arc;

#[derive(Debug)]
pub struct Anatomy {
    /// The model as it was loaded, including any nodes that the figure leaves out.
    pub model: Model,
    /// For each node, the transform from its frame to the model's, in the rest pose.
    pub nodes: Vec<Affine3A>,
    /// The model's meshes in the rest pose, except those of nodes that were left out.
    pub meshes: Vec<Placed>,
    /// A copy of `meshes` in the materials of the model's variant `bloodless`, if it has that variant.
    pub(super) bloodless_meshes: Option<Vec<Placed>>,
    /// The pieces as the cutter gave them, in the model's frame.
    pub body: cut::Body,
    /// The clip that the figure plays.
    pub clip: Option<usize>,
    /// The transform from the figure's frame to the model's: a rotation, a translation and a uniform scale.
    pub to_model: Affine3A,
    /// For each piece, the node that it turns with, and its pose at rest in the figure's frame.
    pub pieces: Vec<(usize, Pose)>,
}

/// The triangles of a piece that have one material.
pub struct PiecePart {
    /// The triangles in the rest pose, in the model's frame.
    pub mesh: Arc<Mesh>,
    pub material: Material,
    pub origins: Arc<Origins>,
}

impl Anatomy {
    /// The model's [`meshes`](Self::meshes), in the materials that they have with blood or without it.
    pub fn meshes_shown(&self, has_blood: bool) -> &[Placed] {
        self.bloodless_meshes.as_deref().filter(|_| !has_blood).unwrap_or(&self.meshes)
    }

    /// The name of a node, or its number in the file if it has none.
    pub fn name_of(&self, node: usize) -> String {
        let node = &self.model.nodes[node];
        node.name.clone().unwrap_or_else(|| format!("node {}", node.number))
    }
}

impl FigureModel {
    /// The meshes of a piece that has come off, caps included, each with its material.
    pub fn parts(&self, piece: usize, has_blood: bool) -> Vec<PiecePart> {
        let part = |Look { mesh, material, origins, .. }: &Look| PiecePart {
            mesh: mesh.clone(),
            material: material.clone(),
            origins: origins.clone(),
        };
        self.look(piece, has_blood).iter().map(part).collect()
    }
}
