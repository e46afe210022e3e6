//! Aiming at a target: the flip overhead, and a model whose nose is not the engine's forward.

use crate::rotation::{Convention, arc};
use crate::scenes::aim::engines::Engine;
use crate::scenes::aim::frame::{Frame, Turret};
use crate::scenes::aim::lesson::{Exercise, InitialView, Lesson, Pane, Variant, Way, aimed};
use glam::{Quat, Vec3, Vec4};
use std::f32::consts::{PI, TAU};

/// How fast the turret can yaw, in radians a second.
const TRAVERSE: f32 = 6.0;

const LOOK_AT: Way =
    Way { title: "look-at, with the world's up", code: &["look-at"], step: look_at };

const OVERHEAD: Exercise = Exercise {
    // The target passes straight overhead between two frames.
    script: |seconds, _| Vec4::new(0.0, 87.5 - 57.5 * (TAU * seconds / 6.0).cos(), 0.0, 0.0),
    is_in_world: true,
    reading: |pane| format!("jumps {:.0}° in a frame", pane.guns[0].largest_jump()),
    camera: InitialView { yaw: 70.0, pitch: 10.0, radius: 90.0 },
    ..Exercise::PLAIN
};

pub const LESSON: Lesson = Lesson {
    name: "look",
    title: "My look-at flips, or aims sideways",
    variants: &[
        Variant {
            name: "arc",
            title: "overhead: the shortest arc",
            sentence: "Look-at keeps the gun upright, so it flips as the target passes overhead, where the shortest arc just carries it over onto its back.",
            ways: [
                LOOK_AT,
                Way {
                    title: "the shortest arc from where it points",
                    code: &["arc"],
                    step: shortest_arc,
                },
            ],
            exercise: OVERHEAD,
        },
        Variant {
            name: "yaw-pitch",
            title: "overhead: yaw and pitch",
            sentence: "To stay upright with no flip, yaw round on the deck at a limited speed, and let the pitch pass 90° meanwhile.",
            ways: [
                LOOK_AT,
                Way {
                    title: "yaw and pitch in the deck's frame",
                    code: &["yaw-pitch"],
                    step: yaw_and_pitch,
                },
            ],
            exercise: OVERHEAD,
        },
        Variant {
            name: "nose",
            title: "the model's nose is not forward",
            sentence: "Look-at aims the engine's forward axis, so a gun that was modelled along another needs one fixed turn after it.",
            ways: [
                Way { title: "look-at alone", ..LOOK_AT },
                Way {
                    title: "look-at, then a turn for the nose",
                    code: &["look-at", "nose"],
                    step: look_with_nose,
                },
            ],
            exercise: Exercise {
                script: |seconds, _| {
                    let (sin, cos) = (TAU * seconds / 6.0).sin_cos();
                    Vec4::new(40.0 * sin, 25.0 - 15.0 * cos, 0.0, 0.0)
                },
                is_in_world: true,
                model: sideways,
                reading: miss,
                camera: InitialView { yaw: 0.0, pitch: 30.0, radius: 86.0 },
                ..Exercise::PLAIN
            },
        },
    ],
    picker: None,
};

fn look_at(turret: &mut Turret, frame: &Frame) {
    let to = frame.to_target;
    let angles = Vec3::new(to.y.atan2(to.x), to.z.atan2(to.truncate().length()), 0.0);
    turret.rotation = frame.deck.inverse() * aimed(angles.map(f32::to_degrees));
}

fn shortest_arc(turret: &mut Turret, frame: &Frame) {
    let to = frame.deck.inverse() * frame.to_target;
    turret.rotation = (arc(turret.rotation * Vec3::X, to) * turret.rotation).normalize();
}

fn yaw_and_pitch(turret: &mut Turret, frame: &Frame) {
    let to = frame.deck.inverse() * frame.to_target;
    let off = (to.y.atan2(to.x) - turret.heading + PI).rem_euclid(TAU) - PI;
    turret.heading += off.clamp(-TRAVERSE * frame.dt, TRAVERSE * frame.dt);
    // Seen from the heading that it has reached, the target may be behind it.
    let yaw = Quat::from_rotation_z(turret.heading);
    let to = yaw.inverse() * to;
    turret.rotation = yaw * Quat::from_rotation_y(-to.z.atan2(to.x));
}

fn look_with_nose(turret: &mut Turret, frame: &Frame) {
    look_at(turret, frame);
    turret.rotation *= sideways(frame.engine).inverse();
}

/// Lays the barrel along the positive axis that goes across: the engine's X, or in Unreal its Y.
fn sideways(engine: &Engine) -> Quat {
    let across = engine.export_vector(Vec3::Y).abs();
    arc(Vec3::X, engine.convention.convert_vector(across, &Convention::QUAKE))
}

fn miss(pane: &Pane) -> String {
    let (frame, turret) = pane.now();
    let barrel = frame.deck * turret.rotation * sideways(pane.engine) * Vec3::X;
    format!("{:.0}° off the target", barrel.angle_between(frame.to_target).to_degrees())
}
