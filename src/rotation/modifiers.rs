//! An engine's name with modifiers after it, such as `blender,camera` or `threejs,YXZ`.

use super::convention::{Given, NEG_X, NEG_Y, NEG_Z, X, Y, Z};
use super::{AngleUnit, Convention};
use glam::Vec3;
use std::{fmt, str::FromStr};

const ALIASES: [(&str, Convention); 2] =
    [("gltf", Convention::THREEJS), ("source", Convention::QUAKE)];

/// Right, up and forward of a camera at the identity, where they are not the world's.
const CAMERAS: [(&str, [Vec3; 3]); 3] =
    [("blender", [X, Y, NEG_Z]), ("3dsmax", [X, Y, NEG_Z]), ("ros", [X, NEG_Y, Z])];

/// Right, up and forward of a model, as the engine's importers and exporters have them.
const ASSETS: [(&str, [Vec3; 3]); 7] = [
    ("threejs", [NEG_X, Y, Z]),
    ("godot", [NEG_X, Y, Z]),
    ("bevy", [NEG_X, Y, Z]),
    ("unity", [X, Y, Z]),
    ("blender", [NEG_X, Z, NEG_Y]),
    ("3dsmax", [NEG_X, Z, NEG_Y]),
    ("unreal", [NEG_X, Z, Y]),
];

/// A name that is not in [`Convention::ALL`], or a modifier that does not fit it. Its message lists
/// the ones that do.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct UnknownConvention(String);

impl Convention {
    /// Every name, separated by commas.
    pub(crate) fn names() -> String {
        let names = Self::ALL.iter().map(Self::name).chain(ALIASES.map(|(alias, _)| alias));
        names.collect::<Vec<_>>().join(", ")
    }

    /// Without its modifiers.
    pub(crate) fn plain(&self) -> Self {
        Self::ALL.iter().copied().find(|plain| plain.name() == self.name()).unwrap_or(*self)
    }

    /// This engine with the modifier `camera` or `asset` that `other` has, unless it has one of its own.
    /// Both sides of a port turn the same kind of object.
    pub(crate) fn with_object_of(self, other: &Self) -> Result<Self, String> {
        match (self.given.object, other.given.object) {
            (None, Some(modifier)) => self.with_modifier(modifier),
            _ => Ok(self),
        }
    }

    /// A warning for a `text` that mentions a camera, if converting it to `to` would leave that camera
    /// looking straight up or down for lack of the modifier `camera`.
    ///
    /// ROS gets no warning, since only its optical frames need the modifier, and its camera links do not.
    pub(crate) fn camera_warning(&self, to: &Self, text: &str) -> Option<String> {
        let looks_down = |engine: &Self| {
            CAMERAS.iter().any(|&(name, [.., forward])| name == engine.name() && forward == NEG_Z)
        };
        let engine = match (looks_down(self), looks_down(to)) {
            (true, false) => self,
            (false, true) => to,
            _ => return None,
        };
        let is_camera = text.contains("camera") || text.contains("Camera");
        (is_camera && engine.given.object.is_none()).then(|| {
            let name = engine.name();
            format!(
                "the text mentions a camera, and a camera in {name} looks down −Z; \
                 to convert a camera, give {name} the modifier camera"
            )
        })
    }

    /// Nothing unless `text` is an order of three different axes, as this engine spells it.
    pub(crate) fn with_order(mut self, text: &str) -> Option<Self> {
        let order = self.spelling.read(text)?;
        let mut axes: [usize; 3] =
            order.axes.try_into().ok().filter(|[a, _, c]: &[usize; 3]| a != c)?;
        if self.spelling == super::Spelling::NumbersByLetters {
            let places = axes.map(|axis| self.angle_about(Vec3::AXES[axis]));
            self.angle_names = places.map(|place| self.angle_names[place]);
            self.angle_axes = places.map(|place| self.angle_axes[place]);
        }
        if !order.is_outermost_first {
            axes.reverse();
        }
        self.nested_axes = axes;
        self.given.order = true;
        Some(self)
    }

    fn with_modifier(mut self, modifier: &str) -> Result<Self, String> {
        let before = self.given;
        let frame_in = |table: &[(&str, [Vec3; 3])]| {
            table.iter().find(|(name, _)| *name == self.name()).map(|&(_, frame)| frame)
        };
        let is_repeated = match modifier.to_lowercase().as_str() {
            "camera" => {
                self.object_frame = frame_in(&CAMERAS).unwrap_or(self.frame);
                self.given.object.replace("camera").is_some()
            }
            "asset" => {
                let known = ASSETS.map(|(name, _)| name).join(", ");
                self.frame = frame_in(&ASSETS).ok_or(format!(
                    "which way {}'s assets face is not known; it is for {known}",
                    self.name()
                ))?;
                self.object_frame = self.frame;
                self.given.object.replace("asset").is_some()
            }
            order @ ("wxyz" | "xyzw") => self.given.w_first.replace(order == "wxyz").is_some(),
            unit @ ("radians" | "degrees") => {
                self.unit = if unit == "radians" { AngleUnit::Radians } else { AngleUnit::Degrees };
                self.given.unit = true;
                before.unit
            }
            "transposed" => {
                self.given.transposed = true;
                before.transposed
            }
            _ => {
                self = self.with_order(modifier).ok_or(format!(
                    "unknown modifier {modifier:?}; the known ones are camera, asset, wxyz, xyzw, radians, \
                     degrees, transposed, and an order of turns such as YXZ"
                ))?;
                before.order
            }
        };
        if is_repeated {
            return Err(format!("the modifier {modifier:?} repeats or contradicts an earlier one"));
        }
        Ok(self)
    }
}

impl FromStr for Convention {
    type Err = UnknownConvention;

    /// A name, then any modifiers, with commas between. In the name it ignores letter case, spaces
    /// and punctuation, so `Three.js` and `3ds Max` are found.
    ///
    /// ```
    /// use tumble::rotation::{Convention, Quat, angle_between};
    ///
    /// // A Blender camera is level when it is turned 90° about X.
    /// let camera: Convention = "blender,camera".parse()?;
    /// let level = camera.convert(camera.to_quat([90.0, 0.0, 0.0]), &Convention::THREEJS);
    /// assert!(angle_between(level, Quat::IDENTITY) < 1e-6);
    /// # Ok::<(), tumble::rotation::UnknownConvention>(())
    /// ```
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut parts = text.split(',');
        let name = parts.next().unwrap_or_default();
        let plain = name.to_lowercase().replace([' ', '.', '-', '_'], "");
        let mut known = Self::ALL.iter().map(|&engine| (engine.name(), engine)).chain(ALIASES);
        let Some((_, engine)) = known.find(|(known, _)| *known == plain) else {
            return Err(UnknownConvention(format!(
                "unknown engine {name:?}; the known ones are {}",
                Self::names()
            )));
        };
        parts.map(str::trim).try_fold(engine, Self::with_modifier).map_err(UnknownConvention)
    }
}

/// The name with its modifiers, which parses back to the same convention.
impl fmt::Display for Convention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Given { object, w_first, unit, transposed, order } = self.given;
        let mut parts = vec![self.name().to_owned()];
        parts.extend(object.map(String::from));
        parts.extend(w_first.map(|w_first| if w_first { "wxyz" } else { "xyzw" }.into()));
        if unit {
            parts.push(self.unit.to_string());
        }
        if transposed {
            parts.push("transposed".into());
        }
        if order {
            let is_reversed =
                self.spelling == super::Spelling::NumbersByLetters && self.turns().nesting[0] != 0;
            let spelling =
                if is_reversed { super::Spelling::InnermostFirst } else { self.spelling };
            parts.push(spelling.write(self.nested_axes) + if is_reversed { "Ex" } else { "" });
        }
        f.write_str(&parts.join(","))
    }
}
