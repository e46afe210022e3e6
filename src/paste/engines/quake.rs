//! Quake and the Source engine, which have three angles and little else.

use super::prelude::*;

const ANGLES: Angles = Sequence::Fixed(&Convention::QUAKE).degrees();

pub static ENGINE: Engine = Engine {
    convention: Convention::QUAKE,
    libraries: &[&QUAKE],
    habits: Habits {
        paste: "vec3_t angles = { {a}f, {b}f, {c}f };",
        set_euler: "VectorSet(angles, {a}, {b}, {c});",
        euler_unit: Degrees,
        product: "",
        float_suffix: "f",
        lists_axes: true,
        ..Habits::USUAL
    },
};

static QUAKE: Library = Library {
    title: "Quake",
    signatures: signatures! {
        Functions [] {
            "QAngle" (Pitch Yaw Roll) -> Angles = Euler(ANGLES);
            "vec3_t Vector" (X Y Z) -> Vector = Collect;
        }
        Procedures [Vector] {
            "VectorSet" (X Y Z) = Collect;
        }
        Mutators [Object] {
            "SetAbsAngles SetLocalAngles" (Euler) = With;
        }
        Properties [Vector Angles] {
            "x PITCH" (Number) = Component(0);
            "y YAW" (Number) = Component(1);
            "z ROLL" (Number) = Component(2);
        }
    },
    types: &[("QAngle", Printed::Euler(ANGLES))],
    fields: &[("angles setang", Field::As(Printed::Euler(ANGLES)))],
    ..Library::EMPTY
};
