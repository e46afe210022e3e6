//! Keyframed changes to a node's translation, rotation or scale.

use super::Transform;
use glam::{Quat, Vec4};
pub use gltf::json::animation::Interpolation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Translation,
    Rotation,
    Scale,
}

#[derive(Clone, Debug)]
pub struct Channel {
    pub node: usize,
    pub property: Property,
    pub interpolation: Interpolation,
    /// In seconds, ascending, and at least one.
    pub times: Vec<f32>,
    /// One for each time, or for a cubic spline three: tangent in, value, tangent out.
    pub values: Vec<Vec4>,
    /// The length of the animation this is part of, after which it starts again.
    pub period: f32,
}

impl Channel {
    pub fn apply(&self, seconds: f64, transform: &mut Transform) {
        let time =
            if self.period > 0.0 { seconds.rem_euclid(self.period.into()) as f32 } else { 0.0 };
        let value = self.sample(time);
        match self.property {
            Property::Translation => transform.translation = value.truncate(),
            Property::Rotation => transform.rotation = Quat::from_vec4(value.normalize_or(Vec4::W)),
            Property::Scale => transform.scale = value.truncate(),
        }
    }

    fn sample(&self, time: f32) -> Vec4 {
        let is_cubic = self.interpolation == Interpolation::CubicSpline;
        let value = |key: usize| self.values[if is_cubic { 3 * key + 1 } else { key }];
        let next = self.times.partition_point(|&key_time| key_time <= time);
        let last = next.saturating_sub(1);
        if next == 0 || next == self.times.len() {
            return value(last);
        }
        let span = self.times[next] - self.times[last];
        let (from, to, t) = (value(last), value(next), (time - self.times[last]) / span);
        match self.interpolation {
            Interpolation::Step => from,
            Interpolation::Linear if self.property == Property::Rotation => {
                let [from, to] = [from, to].map(|key| Quat::from_vec4(key.normalize_or(Vec4::W)));
                from.slerp(to, t).into()
            }
            Interpolation::Linear => from.lerp(to, t),
            // Hermite's basis. The tangents are per second, so they are scaled to the span.
            Interpolation::CubicSpline => {
                let (leaving, arriving) =
                    (self.values[3 * last + 2] * span, self.values[3 * next] * span);
                from.lerp(to, t * t * (3.0 - 2.0 * t))
                    + (leaving * (1.0 - t) - arriving * t) * t * (1.0 - t)
            }
        }
    }
}
