//! Draws a list of instances into any texture view, with wgpu. It knows no scene.

mod camera;
mod canvas;
mod crowd;
mod draw_list;
mod enlarger;
mod film;
mod frustum;
pub mod gpu;
mod instances;
mod meshes;
mod overlay;
mod pipeline_key;
mod pipelines;
mod renderer;
mod shaders;
mod stopwatch;
mod uniform_pages;
mod uplink;
mod view_data;

#[cfg(test)]
mod tests;

pub use camera::Camera;
pub use canvas::Canvas;
pub use crowd::{Room, Run, Sorter};
pub use draw_list::{CHROME, DrawList, Sky, Style, View};
pub use frustum::Frustum;
pub use gpu::{Gpu, Quality};
pub use instances::{Instance, Part};
pub use overlay::Overlay;
pub use renderer::Renderer;
