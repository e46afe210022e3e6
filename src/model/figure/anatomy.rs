//! A figure as its model had it: in that model's units, axes and rest pose. This is what is exported.

use super::{FigureModel, Look, Material, Origins};
use crate::geometry::Mesh;
use crate::model::{Model, Placed};
use crate::sim::Pose;
use glam::{Affine3A, Vec3};
use std::sync::Arc;

#[derive(Debug)]
pub struct Anatomy {
    /// As it came, with any nodes that were left out.
    pub model: Model,
    /// From each of its nodes' frames to its own, at rest.
    pub nodes: Vec<Affine3A>,
    /// Its meshes at rest, but for those of nodes that were left out.
    pub meshes: Vec<Placed>,
    /// The clip that the figure plays.
    pub clip: Option<usize>,
    /// From the figure's frame to the model's. It turns, moves and scales evenly.
    pub to_model: Affine3A,
    /// For each piece, the node that it turns with, and its pose at rest in the figure's frame.
    pub pieces: Vec<(usize, Pose)>,
    /// Empty for a prop, and for the built-in figure.
    pub joints: Vec<JointMark>,
}

/// A joint that the figure is cut at, or could be.
#[derive(Clone, Copy, Debug)]
pub struct JointMark {
    pub node: usize,
    /// The piece that it is in, or that starts at it.
    pub piece: usize,
    /// At rest, in the figure's frame.
    pub position: Vec3,
    pub is_cut: bool,
}

/// The triangles of a piece that have one material.
pub struct PiecePart {
    /// At rest, in the model's frame.
    pub mesh: Mesh,
    pub material: Material,
    /// Empty for a built-in mesh.
    pub origins: Arc<Origins>,
}

impl Anatomy {
    /// The name of a node, or its number in the file if it has none.
    pub fn name_of(&self, node: usize) -> String {
        let node = &self.model.nodes[node];
        node.name.clone().unwrap_or_else(|| format!("node {}", node.number))
    }
}

impl FigureModel {
    /// The parts of a loose piece.
    pub fn parts(&self, piece: usize, has_blood: bool) -> Vec<PiecePart> {
        let (_, rest) = self.anatomy.pieces[piece];
        let in_model = |mesh: &Mesh, placement: Affine3A| {
            let to_model = self.anatomy.to_model * placement;
            let mut mesh = mesh.transformed(to_model.matrix3);
            mesh.recentre((-to_model.translation).into(), 1.0);
            mesh
        };
        let part = |look: &Look| match look {
            Look::Rigid(lods) => PiecePart {
                mesh: in_model(lods.full(), rest.affine()),
                material: Material::BuiltIn,
                origins: Arc::default(),
            },
            Look::Skinned { mesh, material, origins, .. } => PiecePart {
                mesh: in_model(mesh, Affine3A::IDENTITY),
                material: material.clone(),
                origins: origins.clone(),
            },
        };
        self.look(piece, has_blood).iter().map(part).collect()
    }
}
