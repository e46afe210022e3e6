//! Cuts meshes into closed pieces: characters at their joints, props into shards, and anything along a plane.
//!
//! The cutter takes and returns plain arrays, in the caller's own units and axes. A mesh need not
//! be watertight.
//!
//! | To get | Call |
//! |---|---|
//! | A character's tree of pieces, still skinned | [`Body::dismember`] |
//! | A limb in its present pose, and the stump that it leaves | [`Body::sever`] |
//! | A prop's parts and shards | [`Body::shatter`] |
//! | Two halves | [`Gib::slice`] |
//! | Shards that are smaller near an impact | [`Gib::shatter`] |
//! | The arrays of a glTF file | [`Gltf::load`] |
//!
//! ```
//! use tumble::cut::{Asset, Gib, Mesh};
//!
//! // A tetrahedron with a volume of 1/6.
//! let mesh = Mesh {
//!     positions: vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
//!     triangles: vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]],
//!     ..Mesh::default()
//! };
//! let whole = Gib::new(&Asset::from(mesh))?;
//! let [top, _bottom] = whole.slice([0.0, 0.5, 0.0], [0.0, 1.0, 0.0])?;
//!
//! // The top is half as large each way.
//! let top = top.expect("the plane passes through it");
//! assert!((top.shape()?.volume() - 1.0 / 48.0).abs() < 1e-6);
//! assert_eq!(top.mesh().triangles.len(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// An asset's shells are first closed (`surface`, `mend`). A character is then cut at its joints
// (`skeleton`, `body_plan`, `face`, `dismember`) and a prop into shards (`parts`, `shards`), always
// along planes (`plane`, `cap`). Last, each stray part goes to the piece that it touches (`lumps`),
// and each piece gets its parent (`tree`).

mod asset;
mod body;
mod body_plan;
mod cap;
mod chunks;
mod contact;
mod def;
mod dismember;
mod ears;
mod error;
mod face;
mod gib;
mod gib_mesh;
mod gltf;
pub(crate) mod groups;
mod hull;
mod limb;
mod lumps;
mod mend;
mod origin;
mod parts;
mod plane;
mod polygon;
mod section;
mod shards;
mod skeleton;
mod solid;
mod source;
mod surface;
mod tree;
mod union;
mod vitals;
mod wound;

pub use crate::geometry::Picture;
pub use asset::{Asset, Mesh, Node};
pub use body::{Body, Joint, Limb, Piece, Stump};
pub use def::CutDef;
pub use error::Error;
pub use gib::Gib;
pub use gib_mesh::{GibMesh, Submesh};
pub use gltf::Gltf;
pub use origin::Origin;
pub use solid::{Part, Role, Tissue};
