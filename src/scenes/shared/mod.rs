//! What several scenes use.

mod action;
pub mod comparison;
mod control;
pub mod cut_flags;
pub mod flags;
pub mod labels;
mod link_keys;
mod orbit;
mod overlay;
mod own_level;
mod props;
mod request;
mod scene;
pub mod values;
pub mod widgets;

pub use action::{Action, Gesture};
pub use control::Control;
pub use link_keys::Key;
pub use orbit::{Orbit, Viewpoint};
pub use overlay::{Buttons, Overlay, OverlayInput};
pub use own_level::OwnLevel;
pub use props::{BACKDROP, Props, circle};
pub use request::{Import, ModelUse, OwnFigure, Request, Task};
pub use scene::{AnySettings, Scene, Settings};
