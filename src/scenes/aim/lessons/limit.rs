//! Keeping a joint within its limits.

use crate::geometry::Colour;
use crate::render::View;
use crate::rotation::limit_swing_twist;
use crate::scenes::aim::engines::Engine;
use crate::scenes::aim::frame::{Frame, RANGE, Turret};
use crate::scenes::aim::lesson::{
    Exercise, InitialView, Lesson, Pane, Slider, Variant, Way, through,
};
use crate::scenes::shared::circle;
use glam::{Vec3, Vec4};
use std::f32::consts::PI;

const MAX_SWING: f32 = PI / 4.0;
const MAX_TWIST: f32 = PI / 12.0;
/// The ends of the sliders, in degrees. Swing and twist leap too, where either passes half a turn. Within
/// these the swing is at most 132°, and the twist at most roll + 2·atan(tan(yaw/2)·tan(pitch/2)) = 178°.
const MAX_YAW_AND_PITCH: f32 = 132.0;
const MAX_ROLL: f32 = 20.0;

pub const LESSON: Lesson = Lesson {
    name: "limit",
    title: "My joint snaps when I clamp it",
    variants: &[Variant {
        name: "swing-twist",
        title: "swing and twist",
        sentence: "Clamped Euler angles snap, because they leap where the gun does not, while its swing and its twist change smoothly.",
        ways: [
            Way { title: "each Euler angle clamped", code: &["clamp"], step: clamp_angles },
            Way {
                title: "swing and twist clamped",
                code: &["swing-twist"],
                step: clamp_swing_twist,
            },
        ],
        exercise: Exercise {
            script,
            sliders: &[
                Slider::degrees("yaw", MAX_YAW_AND_PITCH),
                Slider::degrees("pitch", MAX_YAW_AND_PITCH),
                Slider::degrees("roll", MAX_ROLL),
            ],
            reading: |pane| format!("jumps {:.0}° in a frame", pane.guns[0].largest_jump()),
            guides: Some(draw_limits),
            camera: InitialView { yaw: 20.0, pitch: 24.0, radius: 86.0 },
            ..Exercise::PLAIN
        },
    }],
    picker: None,
};

/// The target passes the pole of the engine's angles, and comes back: overhead, or for three.js to
/// the side. It is never quite on an axis, where rounding would choose between 180° and −180°.
fn script(seconds: f32, engine: &Engine) -> Vec4 {
    let out = through(&[(0.0, 5.0), (3.0, 131.0), (6.0, 5.0)], seconds);
    if engine.is_pole_overhead() {
        Vec4::new(-8.0, out, 8.0, 0.0)
    } else {
        Vec4::new(out, 0.2, 8.0, 0.0)
    }
}

fn clamp_angles(turret: &mut Turret, frame: &Frame) {
    let most = most(frame.engine);
    turret.rotation =
        frame.engine.write_angles(frame.engine.read_angles(frame.wanted).clamp(-most, most));
}

fn clamp_swing_twist(turret: &mut Turret, frame: &Frame) {
    turret.rotation = limit_swing_twist(frame.wanted, Vec3::X, MAX_SWING, MAX_TWIST);
}

/// The limit of each of the engine's angles.
fn most(engine: &Engine) -> Vec3 {
    let mut most = Vec3::splat(MAX_SWING);
    most[engine.roll_angle()] = MAX_TWIST;
    most
}

/// The edge of where the gun is allowed to point.
fn draw_limits(view: &mut View, pane: &Pane) {
    let (frame, _) = pane.now();
    let colour = |_| Colour::WHITE.with_alpha(0.55);
    if pane.is_right {
        let (sin, cos) = MAX_SWING.sin_cos();
        let centre = frame.pivot() + frame.deck * Vec3::X * cos * RANGE;
        return view.path(circle(centre, frame.deck, sin * RANGE), 1.5, colour);
    }
    let roll = pane.engine.roll_angle();
    let edge = (0..=64).map(|step| {
        // Round a square: a circle, pushed out to its sides.
        let round = glam::Vec2::from_angle(PI * step as f32 / 32.0);
        let mut angles = Vec3::ZERO;
        [angles[(roll + 1) % 3], angles[(roll + 2) % 3]] =
            (round / round.abs().max_element() * MAX_SWING).to_array();
        frame.pivot() + frame.deck * pane.engine.write_angles(angles) * Vec3::X * RANGE
    });
    view.path(edge, 1.5, colour);
}
