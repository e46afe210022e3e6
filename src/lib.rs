mod model;
mod render;
pub mod rotation;
pub mod sim;
