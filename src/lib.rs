//! Tumble shows why games rotate things with quaternions, by letting you watch the same debris fly
//! under Euler angles, quaternions and rigid-body physics.
//!
//! The library has three parts, and none needs a GPU or a window:
//!
//! - [`rotation`]: quaternion and Euler maths, and the conventions of fourteen engines;
//! - [`sim`]: the debris, its level and the three spin modes;
//! - `cut`, behind the feature of that name: cutting characters and props into closed pieces.
//!
//! The simulation's world is Quake's: right-handed, with X forward, Y left and Z up.
//!
//! The default feature `app` adds the demo. Turn it off to build the library alone:
//!
//! ```toml
//! tumble = { path = "../tumble", default-features = false }
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(
    any(not(feature = "app"), target_family = "wasm"),
    allow(
        dead_code,
        unused_imports,
        reason = "the desktop program uses more of these modules than the API or the page does"
    )
)]

mod geometry;
pub mod rotation;
pub mod sim;

#[cfg(feature = "app")]
#[allow(missing_docs, reason = "public only through `internal`")]
mod app;
#[cfg(all(feature = "app", not(target_family = "wasm")))]
mod commands;
#[cfg(feature = "cut")]
pub mod cut;
#[cfg(feature = "app")]
mod export;
#[cfg(feature = "app")]
#[allow(missing_docs, reason = "public only through `internal`")]
mod game;
#[cfg(feature = "app")]
mod gibbing;
#[cfg(feature = "cut")]
mod model;
#[cfg(all(feature = "app", not(target_family = "wasm")))]
mod output;
#[cfg(feature = "app")]
mod paste;
#[cfg(feature = "app")]
mod playback;
#[cfg(feature = "app")]
#[allow(missing_docs, reason = "public only through `internal`")]
mod render;
#[cfg(feature = "app")]
mod review;
#[cfg(feature = "app")]
#[allow(missing_docs, reason = "public only through `internal`")]
mod scenes;
#[cfg(feature = "app")]
#[allow(missing_docs, reason = "public only through `internal`")]
mod sound;
#[cfg(feature = "cut")]
mod text;

/// For this package's own binary, benchmarks and tests. It is not part of the API, and can change
/// in any release.
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "app")]
    pub use crate::{
        app::{Offscreen, Player, new_context},
        commands::{main, player_for},
        output::keep_ignoring_hangups,
        render::{DrawList, Frustum, Quality},
        scenes::{
            CrowdView, Gesture, StagedCrowdView, draw_debris_one_by_one, lesson_rounds, open_level,
        },
    };

    /// The calls of each engine's first library, for the programs that `./scripts/engines` generates.
    #[cfg(feature = "app")]
    pub fn signatures() -> serde_json::Value {
        let of_engine = |engine: &crate::paste::vocabulary::Engine| {
            (engine.convention.name(), serde_json::json!(engine.libraries[0].signatures))
        };
        crate::paste::engines::ENGINES.into_iter().map(of_engine).collect()
    }

    /// Holds a world's steps to one instruction set.
    pub fn use_instructions(world: &mut crate::sim::World, instructions: fearless_simd::Level) {
        world.use_instructions(instructions);
    }

    pub use crate::sim::level::{BoundingBox, Plane, Room};
}
