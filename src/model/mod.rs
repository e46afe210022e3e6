//! glTF import, node hierarchies, and meshes made ready to draw.

mod animation;
pub mod appearance;
mod bones;
mod borrowing;
pub mod clip;
mod debris;
mod file_set;
pub mod findings;
mod gltf;
mod hierarchy;
mod level;
mod lod;
mod placed;
mod placement;
mod primitive;
mod progress;
pub mod roles;
mod sample;
pub mod skin;

pub use animation::Moment;
pub use debris::DebrisModel;
pub use file_set::open_together;
#[cfg(target_family = "wasm")]
pub use gltf::MAX_BYTES;
pub use gltf::{Disk, Files, LoggedFiles, MemoryFiles, load, load_within};
pub use hierarchy::{Model, Node, Pose, Transform};
pub use level::LevelModel;
pub use lod::{ERROR_PIXELS, Lods, distant_triangles};
#[cfg(all(test, target_os = "linux"))]
pub use placed::Bone;
pub use placed::Placed;
pub use placement::Placement;
pub use primitive::Primitive;
pub use progress::Progress;
pub use sample::sample_arm;
