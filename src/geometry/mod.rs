//! Plain meshes, and the shapes built in code.

mod builder;
mod colour;
mod extremes;
mod material;
mod mesh;
pub mod shapes;
mod spiral;
mod texture;

pub use builder::{Builder, Station};
pub use colour::Colour;
pub use extremes::extremes;
pub use material::{Map, Pbr};
pub use mesh::{Alpha, Finish, Influence, Mesh, Vertex, edges_of};
pub use spiral::spiral;
pub use texture::{Image, Picture, Texture, Wrap};
