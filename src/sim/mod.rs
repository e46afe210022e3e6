//! Debris in a level, stepped at a fixed 120 Hz. It needs no GPU and no window.
//!
//! ```
//! use tumble::sim::{Mode, World};
//!
//! // The same seed throws the same debris along the same paths. Only the spin differs.
//! let mut euler = World::arena(Mode::Euler, 7);
//! let mut quaternion = World::arena(Mode::Quaternion, 7);
//! for _ in 0..60 {
//!     euler.step();
//!     quaternion.step();
//! }
//! assert!(euler.fragments().zip(quaternion.fragments()).all(|(a, b)| a.position == b.position));
//! ```
//!
//! [`World::bounces`] reports what each step hit.
//! [`spin`] has each mode as a short, plain function. Units are Quake's, with Z up.
//! A game in metres with Y up, or with another maths library, uses [`native`] instead.

mod bounce;
mod command;
mod corners;
pub(crate) mod debris;
mod fragment;
mod impulse;
mod inertia;
mod kind;
#[allow(missing_docs, reason = "its rooms and planes are public only through `internal`")]
pub(crate) mod level;
mod motion;
pub mod native;
mod parabola;
mod rigid;
mod settings;
pub(crate) mod shape;
mod shape_id;
pub mod spin;
mod spin_state;
mod stall;
pub(crate) mod store;
mod throws;
pub(crate) mod wide;
mod world;

pub use bounce::Bounce;
pub(crate) use bounce::REST_SPEED;
#[cfg(feature = "app")]
pub(crate) use bounce::{FLAT_ENOUGH, HOP_SECONDS, SLIDING_FRICTION};
pub use command::{Command, Gun};
pub use debris::{Debris, Material};
pub use fragment::{Fragment, Launch, Pose};
pub use impulse::{Blast, Impact, Shot};
pub use inertia::Inertia;
pub use kind::Kind;
pub use level::{Hit, Level, LevelError};
pub(crate) use rigid::push_out;
pub use settings::Settings;
pub use shape::{Shape, ShapeError};
pub use shape_id::ShapeId;
pub use spin::Mode;
pub use throws::{Thrown, Throws};
pub(crate) use world::{BatchView, Member, PARALLEL_FROM};
pub use world::{MAX_COUNT, World};

/// Steps per simulated second.
pub const RATE: u32 = 120;
/// The length of one step, in seconds.
pub const STEP: f32 = 1.0 / RATE as f32;

/// The length of a Quake unit. It is taken to be an inch, which makes the soldier 1.88 m tall.
pub const METRES_PER_UNIT: f32 = 0.0254;

/// The whole number of steps that is nearest to `seconds`. Infinity gives `u32::MAX`.
pub(crate) fn ticks(seconds: f32) -> u32 {
    (seconds * RATE as f32).round() as u32
}
