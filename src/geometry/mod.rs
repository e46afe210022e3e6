//! Plain meshes, and the shapes built in code.

mod builder;
mod colour;
mod mesh;
pub mod shapes;
mod texture;

pub use builder::{Builder, Station};
pub use colour::Colour;
pub use mesh::{Alpha, Finish, Influence, Mesh, Vertex, edges_of};
pub use texture::{Picture, Texture, Wrap};
