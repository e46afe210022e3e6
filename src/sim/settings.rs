//! A world's adjustable settings, such as gravity. The demo's sliders change them.

use std::ops::RangeInclusive;

/// The largest bounce factor. A bounce must lose some speed, or nothing would come to rest.
const MAX_BOUNCE: f32 = 0.96;

/// The adjustable laws of a world. A value outside its range is clamped.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The acceleration of gravity, in units/s² along −Z, from 0 to 2400. Default 800.
    pub gravity: f32,
    /// Multiplies each kind's bounce factor, from 0 to 1.6. Default 1.
    pub bounce: f32,
    /// Multiplies the lifetime of new pieces, from 0.25 to 4. Default 1.
    pub lifetime: f32,
    /// Multiplies the launch velocity of new pieces, from 0.1 to 3. Default 1.
    pub force: f32,
    /// Whether the demo draws blood. It has no effect on the simulation. Default on.
    pub blood: bool,
    /// Whether an arena throws gibs and fires its guns by itself. Default on.
    pub autoplay: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { gravity: 800.0, bounce: 1.0, lifetime: 1.0, force: 1.0, blood: true, autoplay: true }
    }
}

impl Settings {
    pub(crate) const GRAVITY: RangeInclusive<f32> = 0.0..=2400.0;
    pub(crate) const BOUNCE: RangeInclusive<f32> = 0.0..=1.6;
    pub(crate) const LIFETIME: RangeInclusive<f32> = 0.25..=4.0;
    pub(crate) const FORCE: RangeInclusive<f32> = 0.1..=3.0;

    /// What a material's `bounce` factor becomes under these settings.
    pub(crate) fn scaled_bounce(&self, bounce: f32) -> f32 {
        (bounce * self.bounce).min(MAX_BOUNCE.max(bounce))
    }

    pub(super) fn clamped(self) -> Self {
        // Unlike `clamp`, this also replaces NaN.
        let fit =
            |value: f32, range: RangeInclusive<f32>| value.max(*range.start()).min(*range.end());
        Self {
            gravity: fit(self.gravity, Self::GRAVITY),
            bounce: fit(self.bounce, Self::BOUNCE),
            lifetime: fit(self.lifetime, Self::LIFETIME),
            force: fit(self.force, Self::FORCE),
            ..self
        }
    }
}
