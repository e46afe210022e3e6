//! The table of engine conventions, and conversion between them.

use super::euler::decompose;
use glam::{DQuat, DVec3, EulerRot, Mat3, Quat, Vec3};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::{fmt, str::FromStr};

/// Within this many degrees of a pole, angles are reported as locked.
const LOCK_DEGREES: f64 = 0.05;

/// The unit in which an engine writes Euler angles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AngleUnit {
    /// 360 to a turn.
    Degrees,
    /// 2π to a turn.
    Radians,
    /// 65536 to a turn.
    Rotator,
}

impl AngleUnit {
    /// How many of this unit make a whole turn.
    pub const fn per_turn(self) -> f64 {
        match self {
            Self::Degrees => 360.0,
            Self::Radians => TAU,
            Self::Rotator => 65536.0,
        }
    }
}

impl fmt::Display for AngleUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Degrees => "degrees",
            Self::Radians => "radians",
            Self::Rotator => "65536 per turn",
        })
    }
}

/// How one engine lays out its axes and writes its Euler angles.
///
/// ```
/// use tumble::rotation::{Convention, Vec3};
///
/// // A Quake player turns left. In Unity that is a negative turn about Y.
/// let unity: Convention = "unity".parse()?;
/// let turn = Convention::QUAKE.convert(Convention::QUAKE.to_quat([0.0, 90.0, 0.0]), &unity);
/// assert!(Vec3::from(unity.to_angles(turn)).abs_diff_eq(Vec3::new(0.0, -90.0, 0.0), 1e-4));
/// # Ok::<(), tumble::rotation::UnknownConvention>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Convention {
    name: &'static str,
    /// Right, up and forward at the identity. Forward is where a camera looks.
    frame: [Vec3; 3],
    angle_names: [&'static str; 3],
    /// The axis, with its sign, about which each angle turns, in the order typed.
    angle_axes: [Vec3; 3],
    unit: AngleUnit,
    /// The product of the three turns, outermost first.
    order: EulerRot,
    /// Source code for a rotation: {x} {y} {z} {w} are its quaternion, {a} {b} {c} its angles.
    pub(super) source_line: &'static str,
}

// The fields of `Convention` in order, so that the table below reads as one.
macro_rules! conventions {
    ($($id:ident $name:literal $frame:tt $names:tt $axes:tt $unit:ident $order:ident $line:literal;)*) => {
        impl Convention {
            $(#[doc = concat!("The convention named `", $name, "`.")]
            pub const $id: Self = Self {
                name: $name,
                frame: $frame,
                angle_names: $names,
                angle_axes: $axes,
                unit: AngleUnit::$unit,
                order: EulerRot::$order,
                source_line: $line,
            };)*

            /// Every convention.
            pub const ALL: &'static [Self] = &[$(Self::$id),*];
        }
    };
}

const X: Vec3 = Vec3::X;
const Y: Vec3 = Vec3::Y;
const Z: Vec3 = Vec3::Z;
const NEG_X: Vec3 = Vec3::NEG_X;
const NEG_Y: Vec3 = Vec3::NEG_Y;
const NEG_Z: Vec3 = Vec3::NEG_Z;
const BY_NAME: [&str; 3] = ["pitch", "yaw", "roll"];
const YAW_FIRST: [&str; 3] = ["yaw", "pitch", "roll"];
const BY_AXIS: [&str; 3] = ["x", "y", "z"];

conventions! {
    //                          right, up, fwd  angles    their axes         unit    order
    QUAKE        "quake"        [NEG_Y, Z, X]   BY_NAME   [Y, Z, X]          Degrees ZYX "vec3_t angles = { {a}f, {b}f, {c}f };";
    UNREAL       "unreal"       [Y, Z, X]       BY_NAME   [NEG_Y, Z, NEG_X]  Degrees ZYX "FQuat({x}, {y}, {z}, {w})";
    UNREALSCRIPT "unrealscript" [Y, Z, X]       BY_NAME   [NEG_Y, Z, NEG_X]  Rotator ZYX "rot({a}, {b}, {c})";
    IRRLICHT     "irrlicht"     [X, Y, Z]       BY_AXIS   [X, Y, Z]          Degrees ZYX "core::quaternion({x}f, {y}f, {z}f, {w}f)";
    UNITY        "unity"        [X, Y, Z]       BY_AXIS   [X, Y, Z]          Degrees YXZ "new Quaternion({x}f, {y}f, {z}f, {w}f)";
    GODOT        "godot"        [X, Y, NEG_Z]   BY_AXIS   [X, Y, Z]          Degrees YXZ "Quaternion({x}, {y}, {z}, {w})";
    XNA          "xna"          [X, Y, NEG_Z]   YAW_FIRST [Y, X, Z]          Radians YXZ "new Quaternion({x}f, {y}f, {z}f, {w}f)";
    THREEJS      "threejs"      [X, Y, NEG_Z]   BY_AXIS   [X, Y, Z]          Radians XYZ "new THREE.Quaternion({x}, {y}, {z}, {w})";
    MAX          "3dsmax"       [X, Z, Y]       BY_AXIS   [X, Y, Z]          Degrees ZYX "(eulerAngles {a} {b} {c})";
    BLENDER      "blender"      [X, Z, Y]       BY_AXIS   [X, Y, Z]          Degrees ZYX "mathutils.Quaternion(({w}, {x}, {y}, {z}))";
}

impl Convention {
    /// The name used on the command line.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The names of the three angles, in the order the engine types them.
    pub const fn angle_names(&self) -> [&'static str; 3] {
        self.angle_names
    }

    /// The unit of the three angles.
    pub const fn unit(&self) -> AngleUnit {
        self.unit
    }

    /// Whether X, Y and Z make a right-handed frame.
    pub fn is_right_handed(&self) -> bool {
        // In a right-handed frame, right × up points back at the viewer.
        self.basis().determinant() < 0.0
    }

    /// The rotation for `angles`, given in this engine's order and unit.
    ///
    /// ```
    /// use tumble::rotation::{Convention, Quat};
    ///
    /// let quarter_turn = Convention::UNREALSCRIPT.to_quat([0.0, 16384.0, 0.0]);
    /// assert!(quarter_turn.abs_diff_eq(Quat::from_rotation_z(90_f32.to_radians()), 1e-7));
    /// ```
    pub fn to_quat(&self, angles: [f32; 3]) -> Quat {
        self.exact_quat(angles.map(f64::from)).as_quat()
    }

    /// The angles of `q`, in this engine's order and unit. At a pole the innermost angle is 0.
    ///
    /// ```
    /// use tumble::rotation::{Convention, Vec3};
    ///
    /// let down = Convention::QUAKE.to_quat([90.0, 45.0, 15.0]);
    /// let angles = Vec3::from(Convention::QUAKE.to_angles(down));
    /// assert!(angles.abs_diff_eq(Vec3::new(90.0, 30.0, 0.0), 1e-4));
    /// assert!(Convention::QUAKE.is_gimbal_locked(down));
    /// ```
    pub fn to_angles(&self, q: Quat) -> [f32; 3] {
        self.exact_angles(q.as_dquat()).map(|angle| angle as f32)
    }

    /// Whether the middle angle of `q` is within 0.05° of ±90°, where the other two share an axis.
    pub fn is_gimbal_locked(&self, q: Quat) -> bool {
        let [_, middle, _] = decompose(q.as_dquat(), self.order);
        FRAC_PI_2 - middle.abs() < LOCK_DEGREES.to_radians()
    }

    /// Where a camera with the orientation `q` looks.
    ///
    /// ```
    /// use tumble::rotation::{Convention, Quat, Vec3};
    ///
    /// let (xna, left) = (Convention::XNA, Quat::from_rotation_y(90_f32.to_radians()));
    /// assert!(xna.forward(left).abs_diff_eq(-Vec3::X, 1e-6));
    /// assert!(xna.up(left).abs_diff_eq(Vec3::Y, 1e-6));
    /// assert!(xna.right(left).abs_diff_eq(-Vec3::Z, 1e-6));
    /// ```
    pub fn forward(&self, q: Quat) -> Vec3 {
        q * self.frame[2]
    }

    /// The top of a camera with the orientation `q`.
    pub fn up(&self, q: Quat) -> Vec3 {
        q * self.frame[1]
    }

    /// The right-hand side of a camera with the orientation `q`.
    pub fn right(&self, q: Quat) -> Vec3 {
        q * self.frame[0]
    }

    /// The same rotation in the axes of `to`: right stays right, up stays up, forward forward.
    ///
    /// ```
    /// use tumble::rotation::{Convention, Quat};
    ///
    /// // A change of handedness: (x, y, z, w) becomes (−x, −z, −y, w).
    /// let q = Convention::MAX.convert(Quat::from_xyzw(0.1, 0.5, 0.7, 0.5), &Convention::IRRLICHT);
    /// assert_eq!(q, Quat::from_xyzw(-0.1, -0.7, -0.5, 0.5));
    /// ```
    pub fn convert(&self, q: Quat, to: &Self) -> Quat {
        self.exact_convert(q.as_dquat(), to).as_quat()
    }

    /// The same position or direction in the axes of `to`.
    ///
    /// ```
    /// use tumble::rotation::{Convention, Vec3};
    ///
    /// assert_eq!(Convention::QUAKE.convert_vector(Vec3::Z, &Convention::UNITY), Vec3::Y);
    /// ```
    pub fn convert_vector(&self, v: Vec3, to: &Self) -> Vec3 {
        self.axis_map(to) * v
    }

    // Near a pole, rounding a quaternion to f32 moves its angles visibly, so these work in f64.

    pub(crate) fn exact_quat(&self, angles: [f64; 3]) -> DQuat {
        let radians = angles.map(|angle| angle % self.unit.per_turn() * TAU / self.unit.per_turn());
        let by_axis: DVec3 = (0..3).map(|i| self.angle_axes[i].as_dvec3() * radians[i]).sum();
        let [outer, middle, inner] = self.nesting().map(|axis| by_axis[axis]);
        DQuat::from_euler(self.order, outer, middle, inner)
    }

    pub(crate) fn exact_angles(&self, q: DQuat) -> [f64; 3] {
        let mut by_axis = DVec3::ZERO;
        for (axis, angle) in self.nesting().into_iter().zip(decompose(q, self.order)) {
            by_axis[axis] = angle;
        }
        self.angle_axes.map(|axis| axis.as_dvec3().dot(by_axis) * self.unit.per_turn() / TAU)
    }

    pub(crate) fn exact_convert(&self, q: DQuat, to: &Self) -> DQuat {
        // A mirror reverses the sense of every turn, so the axis also takes the determinant's sign.
        let map = self.axis_map(to).as_dmat3();
        DQuat::from_vec4((map * q.xyz() * map.determinant()).extend(q.w))
    }

    /// Every name, separated by commas.
    pub(crate) fn names() -> String {
        Self::ALL.iter().map(Self::name).collect::<Vec<_>>().join(", ")
    }

    /// Right, up and forward at the identity, as columns.
    pub(crate) fn basis(&self) -> Mat3 {
        Mat3::from_cols(self.frame[0], self.frame[1], self.frame[2])
    }

    /// Which of the typed angles turns about the coordinate `axis`, whatever its sign.
    pub(super) fn angle_about(&self, axis: Vec3) -> usize {
        Vec3::from(self.angle_axes.map(|own| own.dot(axis).abs())).max_position()
    }

    /// Takes a vector from this convention's axes to those of `to`.
    pub(crate) fn axis_map(&self, to: &Self) -> Mat3 {
        to.basis() * self.basis().transpose()
    }

    /// The indices of the outer, middle and inner axis.
    fn nesting(&self) -> [usize; 3] {
        match self.order {
            EulerRot::ZYX => [2, 1, 0],
            EulerRot::YXZ => [1, 0, 2],
            EulerRot::XYZ => [0, 1, 2],
            order => unreachable!("no convention in the table uses {order:?}"),
        }
    }
}

/// A name that is not in [`Convention::ALL`]. Its message lists the ones that are.
#[derive(Debug, thiserror::Error)]
#[error("unknown engine {name:?}; the known ones are {}", Convention::names())]
pub struct UnknownConvention {
    name: String,
}

impl FromStr for Convention {
    type Err = UnknownConvention;

    /// Ignores letter case, spaces and punctuation, so `Three.js` and `3ds Max` are found.
    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let plain = name.to_lowercase().replace([' ', '.', '-', '_'], "");
        let found = Self::ALL.iter().find(|convention| convention.name == plain);
        found.copied().ok_or_else(|| UnknownConvention { name: name.to_owned() })
    }
}
