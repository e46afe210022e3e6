//! What several scenes use.

mod action;
pub mod comparison;
pub mod flags;
pub mod labels;
mod link_keys;
mod orbit;
mod props;
mod scene;
pub mod values;
pub mod widgets;

pub use action::{Action, Gesture};
pub use link_keys::Key;
pub use orbit::Orbit;
pub use props::{BACKDROP, Props, circle};
pub use scene::{AnySettings, Import, Request, Scene, Settings};
