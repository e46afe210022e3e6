//! Meshes, the shapes built in code, node hierarchies and glTF import.

mod animation;
mod builder;
mod colour;
mod details;
pub mod gltf;
mod hierarchy;
mod mesh;
mod placement;
pub mod shapes;
mod simplify;

pub use builder::{Builder, Station};
pub use colour::Colour;
pub use details::Details;
pub use hierarchy::{Model, Node, Transform};
pub use mesh::{Finish, Mesh, Texture, Vertex, edges_of};
pub use placement::Placement;
