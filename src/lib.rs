//! Tumble shows why games rotate things with quaternions, by letting you watch the same debris fly
//! under Euler angles, quaternions and rigid-body physics.
//!
//! The library has two parts, and neither needs a GPU or a window:
//!
//! - [`rotation`]: quaternion and Euler maths, and the conventions of ten engines;
//! - [`sim`]: the debris, its level and the three spin modes.
//!
//! The world is Quake's: right-handed, with X forward, Y left and Z up.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod app;
mod commands;
mod model;
mod output;
#[allow(missing_docs, reason = "public only through `internal`")]
mod render;
pub mod rotation;
#[allow(missing_docs, reason = "public only through `internal`")]
mod scenes;
pub mod sim;

/// For this package's own binary, benchmarks and tests. It is not part of the API, and can change
/// in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::commands::main;
    pub use crate::render::{Frame, Quality};
    pub use crate::scenes::{Gesture, Options, Stage, Studio, new_context};
}
