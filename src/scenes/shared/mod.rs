//! What several scenes use.

mod action;
pub mod comparison;
pub mod labels;
mod options;
mod orbit;
mod props;
pub mod values;
pub mod widgets;

pub use action::{Action, Gesture};
pub use options::{Conversion, Options};
pub use orbit::Orbit;
pub use props::{BACKDROP, Props, circle};
