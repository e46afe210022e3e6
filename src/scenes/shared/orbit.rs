//! A camera that circles a point.

use crate::render::Camera;
use crate::rotation::angles_to_quat;
use crate::scenes::Gesture;
use glam::{FloatExt, Quat, Vec2, Vec3};

const RADIANS_PER_POINT: f32 = 0.006;

/// Where an [`Orbit`] has been moved to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewpoint {
    pub target: Vec3,
    pub distance: f32,
    /// In radians.
    pub yaw: f32,
    pub pitch: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub target: Vec3,
    pub distance: f32,
    /// In radians. A positive pitch looks down.
    pub yaw: f32,
    pub pitch: f32,
    /// The distance it started at, which sets the limits of zooming.
    home: f32,
    spread: f32,
    /// Whether the user has turned or zoomed it.
    is_moved: bool,
}

impl Orbit {
    /// Frames a ball of `radius` from `distance` away. The angles are in degrees.
    pub fn new(target: Vec3, radius: f32, distance: f32, yaw: f32, pitch: f32) -> Self {
        let spread = (radius / distance).asin().tan();
        Self {
            target,
            distance,
            yaw: yaw.to_radians(),
            pitch: pitch.to_radians(),
            home: distance,
            spread,
            is_moved: false,
        }
    }

    pub fn viewpoint(&self) -> Viewpoint {
        Viewpoint { target: self.target, distance: self.distance, yaw: self.yaw, pitch: self.pitch }
    }

    /// Nothing until the user has turned or zoomed it.
    pub fn moved_viewpoint(&self) -> Option<Viewpoint> {
        self.is_moved.then(|| self.viewpoint())
    }

    /// Goes as near to the `viewpoint` as turning and zooming could. The target stays.
    pub fn look_from(&mut self, viewpoint: Viewpoint) {
        self.turn(Vec2::new(viewpoint.yaw - self.yaw, viewpoint.pitch - self.pitch));
        self.zoom_by(viewpoint.distance / self.distance);
    }

    pub fn orientation(&self) -> Quat {
        angles_to_quat(Vec3::new(0.0, self.pitch, self.yaw))
    }

    pub fn lerp(self, to: Self, t: f32) -> Self {
        Self {
            target: self.target.lerp(to.target, t),
            distance: self.distance.lerp(to.distance, t),
            yaw: self.yaw.lerp(to.yaw, t),
            pitch: self.pitch.lerp(to.pitch, t),
            ..self
        }
    }

    /// Its distance, as a multiple of the one it started at.
    pub fn zoom(&self) -> f32 {
        self.distance / self.home
    }

    pub fn camera(&self) -> Camera {
        let orientation = self.orientation();
        let position = self.target - orientation * Vec3::X * self.distance;
        Camera {
            position,
            orientation,
            spread: self.spread,
            near: 0.02 * self.distance,
            far: 16.0 * self.home,
        }
    }

    /// Either drag turns it and the wheel zooms.
    pub fn gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Drag(by) | Gesture::RightDrag(by) => {
                self.turn(Vec2::new(-by.x, by.y) * RADIANS_PER_POINT)
            }
            Gesture::Scroll(points) => self.zoom_by((-points / Gesture::ZOOM_POINTS).exp()),
            Gesture::Click(_)
            | Gesture::RightClick(_)
            | Gesture::Look(_)
            | Gesture::Trigger(_)
            | Gesture::Line { .. } => {}
        }
    }

    /// Forward zooms in, and left circles to the left.
    pub fn steer(&mut self, keys: Vec3, seconds: f32) {
        self.turn(Vec2::new(-1.5 * keys.y * seconds, 0.0));
        self.zoom_by((-1.2 * keys.x * seconds).exp());
    }

    fn turn(&mut self, by: Vec2) {
        self.is_moved |= by != Vec2::ZERO;
        self.yaw += by.x;
        self.pitch = (self.pitch + by.y).clamp(-1.55, 1.55);
    }

    fn zoom_by(&mut self, factor: f32) {
        self.is_moved |= factor != 1.0;
        self.distance = (self.distance * factor).clamp(0.05 * self.home, 4.0 * self.home);
    }
}
