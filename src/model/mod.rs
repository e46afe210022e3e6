//! Meshes, the shapes built in code, node hierarchies and glTF import.

mod builder;
mod colour;
mod mesh;
pub mod shapes;
mod simplify;

pub use builder::{Builder, Station};
pub use colour::Colour;
pub use mesh::{Finish, Mesh, Texture, Vertex};
pub use simplify::Details;
