//! A perspective camera in a rectangle of the screen.

use egui::{Pos2, Rect};
use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Quat, Vec3};

/// A pane narrower than this shows as much from side to side as one of this shape would.
const NARROWEST_ASPECT: f32 = 0.95;

/// It looks along its X axis, with Z up.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub position: Vec3,
    pub orientation: Quat,
    /// The tangent of half the field of view.
    pub spread: f32,
    pub near: f32,
    pub far: f32,
}

impl Camera {
    /// Points on screen per world unit, one unit from the eye.
    pub fn focal_length(&self, rect: Rect) -> f32 {
        0.5 * rect.height().min(rect.width() / NARROWEST_ASPECT) / self.spread
    }

    /// How much more than `spread` a tall pane shows from top to bottom.
    pub fn extra_spread(&self, rect: Rect) -> f32 {
        0.5 * rect.height() / self.focal_length(rect) - self.spread
    }

    pub fn to_clip(self, rect: Rect) -> Mat4 {
        let field = 2.0 * (0.5 * rect.height() / self.focal_length(rect)).atan();
        let look = view::look_to_mat4(
            self.position,
            self.orientation * Vec3::X,
            self.orientation * Vec3::Z,
        );
        directx::perspective(field, rect.aspect_ratio(), self.near, self.far) * look
    }

    /// Where `point` is on screen, unless it is behind the camera.
    pub fn project(&self, rect: Rect, point: Vec3) -> Option<Pos2> {
        let local = self.orientation.inverse() * (point - self.position);
        let offset = egui::vec2(local.y, local.z) * self.focal_length(rect) / local.x;
        (local.x > self.near).then(|| rect.center() - offset)
    }

    /// The direction that is seen at `at`.
    pub fn ray(&self, rect: Rect, at: Pos2) -> Vec3 {
        let offset = (rect.center() - at) / self.focal_length(rect);
        (self.orientation * Vec3::new(1.0, offset.x, offset.y)).normalize()
    }
}
