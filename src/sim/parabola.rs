//! The path of a point in free flight.

use glam::Vec3A;

/// A ballistic path. Times are in seconds from the moment at which the point has this position and velocity.
#[derive(Clone, Copy, Debug)]
pub struct Parabola {
    pub position: Vec3A,
    pub velocity: Vec3A,
    /// The acceleration along −Z, which is never negative. With no gravity the path is a straight line.
    pub gravity: f32,
}

impl Parabola {
    /// The same path, with its times counted from `time`, which may be negative.
    #[inline]
    pub fn after(&self, time: f32) -> Self {
        let fall = Vec3A::Z * (self.gravity * time);
        Self {
            position: self.position + (self.velocity - 0.5 * fall) * time,
            velocity: self.velocity - fall,
            gravity: self.gravity,
        }
    }

    /// When the point first reaches a plane with this `normal` that is `height` below it now. The
    /// answer is infinite if it never does.
    #[inline]
    pub fn time_to_plane(&self, normal: Vec3A, height: f32) -> f32 {
        let speed = self.velocity.dot(normal);
        let pull = self.gravity * normal.z;
        let discriminant = speed * speed + 2.0 * pull * height;
        // The quadratic's root has two equivalent formulas. Use the one that avoids cancellation
        // for this sign of `speed`.
        if speed < 0.0 && discriminant >= 0.0 {
            2.0 * height / (discriminant.sqrt() - speed)
        } else if pull > 0.0 {
            (discriminant.sqrt() + speed) / pull
        } else {
            f32::INFINITY
        }
    }
}
