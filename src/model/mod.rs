//! glTF import, node hierarchies, and meshes made ready to draw.

mod animation;
mod debris;
pub mod gltf;
mod hierarchy;
mod lod;
mod placement;
mod simplify;

pub use debris::DebrisModel;
pub use hierarchy::{Model, Node, Transform};
pub use lod::Lods;
pub use placement::Placement;
