//! Draws a list of instances into any texture view, with wgpu. It knows no scene.

mod blocks;
mod camera;
mod canvas;
mod frame;
mod gpu;
mod meshes;
mod overlay;
mod pipelines;
mod renderer;
mod shaders;
mod slots;
mod view_data;

#[cfg(test)]
mod tests;

pub use camera::Camera;
pub use canvas::Canvas;
pub use frame::{CHROME, Frame, Sky, Style, View};
pub use gpu::{Gpu, Quality};
pub use overlay::Overlay;
pub use renderer::Renderer;
pub use slots::{Instance, Part};
