//! How each engine writes a rotation in code, and where that differs from bare numbers.

use super::report::decimal;
use super::{AngleUnit, Convention};
use glam::DQuat;

/// In the templates, {x} {y} {z} {w} are a quaternion's parts and {a} {b} {c} the three angles.
pub struct Habits {
    name: &'static str,
    /// The line to paste.
    paste: &'static str,
    pub quaternion: &'static str,
    /// The x, y, z and w of a variable `q`.
    pub parts: [&'static str; 4],
    pub euler: &'static str,
    /// A turn by {a} about a variable `axis`.
    pub axis_angle: &'static str,
    /// Applies {b}, then {a}. It is empty where the engine's order is unconfirmed.
    pub product: &'static str,
    /// What ends a literal, and a statement.
    pub float_suffix: &'static str,
    pub terminator: &'static str,
    pub is_w_first: bool,
    /// Whether its interface shows degrees while its code takes radians.
    pub shows_degrees_for_radians: bool,
    pub is_degrees_then_axis: bool,
    /// Whether it lists a matrix one axis after another.
    pub lists_axes: bool,
    /// What else three bare numbers could be.
    pub angles: &'static str,
}

const USUAL: Habits = Habits {
    name: "",
    paste: "",
    quaternion: "",
    parts: ["q.x", "q.y", "q.z", "q.w"],
    euler: "",
    axis_angle: "",
    product: "{a} * {b}",
    float_suffix: "",
    terminator: ";",
    is_w_first: false,
    shows_degrees_for_radians: false,
    is_degrees_then_axis: false,
    lists_axes: false,
    angles: "",
};
const CAPITALS: [&str; 4] = ["q.X", "q.Y", "q.Z", "q.W"];

static HABITS: [Habits; 14] = [
    Habits {
        name: "quake",
        paste: "vec3_t angles = { {a}f, {b}f, {c}f };",
        quaternion: "(vec4_t){ {x}, {y}, {z}, {w} }",
        parts: ["q[0]", "q[1]", "q[2]", "q[3]"],
        euler: "(vec3_t){ {a}, {b}, {c} }",
        product: "",
        float_suffix: "f",
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "unreal",
        quaternion: "FQuat({x}, {y}, {z}, {w})",
        parts: CAPITALS,
        euler: "FRotator({a}, {b}, {c}).Quaternion()",
        axis_angle: "FQuat(axis, {a})",
        lists_axes: true,
        angles: "read as pitch yaw roll, as in C++; the details panel and Python have roll pitch yaw, for which label them (Roll=…, Pitch=…, Yaw=…)",
        ..USUAL
    },
    Habits {
        name: "unrealscript",
        paste: "rot({a}, {b}, {c})",
        quaternion: "(X={x}, Y={y}, Z={z}, W={w})",
        parts: CAPITALS,
        euler: "MakeRotator({a}, {b}, {c})",
        axis_angle: "QuatFromAxisAndAngle(axis, {a})",
        product: "",
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "irrlicht",
        quaternion: "core::quaternion({x}, {y}, {z}, {w})",
        parts: CAPITALS,
        euler: "core::quaternion(core::vector3df({a}, {b}, {c}))",
        axis_angle: "core::quaternion().fromAngleAxis({a}, axis)",
        product: "",
        float_suffix: "f",
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "unity",
        quaternion: "new Quaternion({x}, {y}, {z}, {w})",
        euler: "Quaternion.Euler({a}, {b}, {c})",
        axis_angle: "Quaternion.AngleAxis({a}, axis)",
        float_suffix: "f",
        is_degrees_then_axis: true,
        ..USUAL
    },
    Habits {
        name: "godot",
        quaternion: "Quaternion({x}, {y}, {z}, {w})",
        euler: "Quaternion.from_euler(Vector3({a}, {b}, {c}))",
        axis_angle: "Quaternion(axis, {a})",
        terminator: "",
        shows_degrees_for_radians: true,
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "xna",
        quaternion: "new Quaternion({x}, {y}, {z}, {w})",
        parts: CAPITALS,
        euler: "Quaternion.CreateFromYawPitchRoll({a}, {b}, {c})",
        axis_angle: "Quaternion.CreateFromAxisAngle(axis, {a})",
        float_suffix: "f",
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "threejs",
        quaternion: "new THREE.Quaternion({x}, {y}, {z}, {w})",
        euler: "new THREE.Quaternion().setFromEuler(new THREE.Euler({a}, {b}, {c}))",
        axis_angle: "new THREE.Quaternion().setFromAxisAngle(axis, {a})",
        product: "new THREE.Quaternion().multiplyQuaternions({a}, {b})",
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "3dsmax",
        paste: "(eulerAngles {a} {b} {c})",
        quaternion: "(quat ({x}) ({y}) ({z}) ({w}))",
        euler: "(eulerAngles ({a}) ({b}) ({c}))",
        axis_angle: "(angleAxis ({a}) axis)",
        product: "",
        terminator: "",
        is_degrees_then_axis: true,
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "blender",
        quaternion: "mathutils.Quaternion(({w}, {x}, {y}, {z}))",
        euler: "mathutils.Euler(({a}, {b}, {c})).to_quaternion()",
        axis_angle: "mathutils.Quaternion(axis, {a})",
        product: "{a} @ {b}",
        terminator: "",
        is_w_first: true,
        shows_degrees_for_radians: true,
        ..USUAL
    },
    Habits {
        name: "ros",
        quaternion: "tf2::Quaternion({x}, {y}, {z}, {w})",
        parts: ["q.x()", "q.y()", "q.z()", "q.w()"],
        euler: "tf::createQuaternionFromRPY({a}, {b}, {c})",
        axis_angle: "tf2::Quaternion(axis, {a})",
        ..USUAL
    },
    Habits {
        name: "opencv",
        quaternion: "cv::Quatd({w}, {x}, {y}, {z})",
        euler: "cv::Quatd::createFromEulerAngles(cv::Vec3d({a}, {b}, {c}), cv::QuatEnum::EXT_XYZ)",
        axis_angle: "cv::Quatd::createFromAngleAxis({a}, axis)",
        is_w_first: true,
        angles: "read as Euler angles; for a rotation vector, label it (rvec = …)",
        ..USUAL
    },
    Habits {
        name: "bevy",
        quaternion: "Quat::from_xyzw({x}, {y}, {z}, {w})",
        euler: "Quat::from_euler(EulerRot::YXZ, {a}, {b}, {c})",
        axis_angle: "Quat::from_axis_angle(axis, {a})",
        lists_axes: true,
        ..USUAL
    },
    Habits {
        name: "roblox",
        quaternion: "CFrame.new(0, 0, 0, {x}, {y}, {z}, {w})",
        parts: ["qx", "qy", "qz", "qw"],
        euler: "CFrame.fromOrientation({a}, {b}, {c})",
        axis_angle: "CFrame.fromAxisAngle(axis, {a})",
        terminator: "",
        shows_degrees_for_radians: true,
        ..USUAL
    },
];

impl Convention {
    pub(crate) fn habits(&self) -> &'static Habits {
        HABITS.iter().find(|habits| habits.name == self.name()).expect("every engine has a row")
    }

    /// Source code for `q`. It is the engine's own, whatever the modifiers.
    pub(crate) fn paste_line(&self, q: DQuat) -> String {
        let habits = self.habits();
        if habits.paste.is_empty() {
            return habits.quaternion_literal(q);
        }
        // A rotator holds integers.
        let decimals = if self.plain().unit() == AngleUnit::Rotator { 0 } else { 4 };
        fill(
            habits.paste,
            "abc",
            &self.plain().exact_angles(q).map(|angle| literal(angle, decimals)),
        )
    }
}

impl Habits {
    pub fn number(&self, value: f64) -> String {
        literal(value, 7) + self.float_suffix
    }

    pub fn quaternion_literal(&self, q: DQuat) -> String {
        fill(self.quaternion, "xyzw", &q.to_array().map(|part| self.number(part)))
    }
}

/// Replaces each of the `keys`, in braces, by its text.
pub fn fill(template: &str, keys: &str, texts: &[String]) -> String {
    keys.chars().zip(texts).fold(template.into(), |line: String, (key, text)| {
        line.replace(&format!("{{{key}}}"), text)
    })
}

/// `1f` is not a literal in C++.
fn literal(value: f64, decimals: usize) -> String {
    match decimal(value, decimals) {
        whole if decimals > 0 && !whole.contains('.') => whole + ".0",
        text => text,
    }
}
