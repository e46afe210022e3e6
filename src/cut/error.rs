//! Why something could not be cut.

/// Why something could not be loaded or cut.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A mesh's arrays do not fit together.
    #[error("mesh {mesh} is not valid: {fault}")]
    InvalidMesh {
        /// The mesh's index in [`Asset::meshes`](super::Asset::meshes).
        mesh: usize,
        /// What is wrong with the mesh.
        fault: &'static str,
    },
    /// The node with this index is not valid.
    #[error("node {0} must come after its parent, and have a finite position")]
    InvalidNode(usize),
    /// An argument, or a field of the [`CutDef`](super::CutDef), is not valid.
    #[error("{0}")]
    InvalidArgument(&'static str),
    /// There is nothing to cut.
    #[error("it has no triangles with any area")]
    NoArea,
    /// This node of [`CutDef::cut_at`](super::CutDef::cut_at) does not divide the body.
    #[error(
        "node {0} moves either all of the body or none of it, so there is no cut to make there"
    )]
    NotAJoint(usize),
    /// A file could not be read, for this reason.
    #[error("{0}")]
    Load(String),
}
