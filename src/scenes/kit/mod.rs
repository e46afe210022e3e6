//! What several scenes use.

pub mod labels;
mod orbit;
mod props;
pub mod widgets;

pub use orbit::Orbit;
pub use props::{BACKDROP, Props, circle};
