//! Euler angles that read back differently from how they were written.

use crate::geometry::Colour;
use crate::scenes::aim::chart;
use crate::scenes::aim::engines::Engine;
use crate::scenes::aim::frame::{Frame, Turret};
use crate::scenes::aim::lesson::{Exercise, InitialView, Lesson, Pane, Slider, Variant, Way};
use crate::text::list;
use egui::{Painter, Rect};
use glam::{Quat, Vec3, Vec4};
use std::f32::consts::{PI, TAU};

/// In degrees a second. No frame falls exactly on a pole, where engines round differently.
const SPEED: f32 = 31.3;

/// The yaw of a gun that pitches, in radians. With none at all, Godot reads a pitch past 90°.
const HEADING: f32 = PI / 6.0;

const EXERCISE: Exercise = Exercise {
    script: |seconds, engine| Vec4::X * SPEED * seconds * upwards(engine),
    sliders: &[Slider::degrees("angle", 360.0)],
    wanted: |controls, engine| about_middle(controls.x.to_radians(), engine),
    camera: InitialView { yaw: 95.0, pitch: 26.0, radius: 88.0 },
    ..Exercise::PLAIN
};

pub const LESSON: Lesson = Lesson {
    name: "angles",
    title: "My angle sticks at 90°, or reads wrong",
    variants: &[
        Variant {
            name: "add",
            title: "adding to an angle",
            sentence: "One of the three angles reads back 91° as 89°, with the other two flipped, so adding to what you read gets nowhere.",
            ways: [
                Way {
                    title: "read the angles, add, write them",
                    code: &["read-back"],
                    step: read_back,
                },
                Way { title: "keep your own angle", code: &["own-angle"], step: own_angle },
            ],
            exercise: Exercise { reading: turned, ..EXERCISE },
        },
        Variant {
            name: "show",
            title: "showing the angles",
            sentence: "Past 90° the engine reads back other angles for the same pose, so show those that are nearest to the last frame's.",
            ways: [
                Way {
                    title: "the angles as they read back",
                    code: &["show-read"],
                    step: show_read,
                },
                Way {
                    title: "the angles unwrapped",
                    code: &["show-unwrapped"],
                    step: show_unwrapped,
                },
            ],
            exercise: Exercise { reading: shown, chart: Some(plot_shown), ..EXERCISE },
        },
    ],
    picker: None,
};

fn about_middle(radians: f32, engine: &Engine) -> Quat {
    let heading = Quat::from_rotation_z(if engine.is_pole_overhead() { HEADING } else { 0.0 });
    heading * engine.write_angles(Vec3::AXES[engine.middle_angle()] * radians)
}

/// The sign of the middle angle that raises the barrel, and does not sink it into the deck.
fn upwards(engine: &Engine) -> f32 {
    if (about_middle(1.0, engine) * Vec3::X).z < -0.1 { -1.0 } else { 1.0 }
}

fn read_back(turret: &mut Turret, frame: &Frame) {
    let mut angles = frame.engine.read_angles(turret.rotation);
    angles[frame.engine.middle_angle()] += frame.change.x.to_radians();
    turret.rotation = frame.engine.write_angles(angles);
}

fn own_angle(turret: &mut Turret, frame: &Frame) {
    let own = &mut turret.angles[frame.engine.middle_angle()];
    *own += frame.change.x.to_radians();
    turret.rotation = about_middle(*own, frame.engine);
}

fn show_read(turret: &mut Turret, frame: &Frame) {
    turret.rotation = frame.wanted;
    turret.angles = frame.engine.read_angles(turret.rotation);
}

fn show_unwrapped(turret: &mut Turret, frame: &Frame) {
    turret.rotation = frame.wanted;
    turret.angles = frame.engine.unwrap_angles(turret.rotation, turret.angles);
}

/// How far it has really turned, the way that was asked.
fn turned(pane: &Pane) -> String {
    let (frame, turret) = pane.now();
    let middle = pane.engine.middle_angle();
    let near = if pane.is_right { turret.angles } else { Vec3::ZERO };
    let angle = pane.engine.unwrap_angles(turret.rotation, near)[middle];
    let asked = frame.controls.x;
    // Adding zero drops the sign of a value that rounds to nothing.
    let turned = (angle.to_degrees() * asked.signum()).round() + 0.0;
    format!("turned {turned}° of {:.0}°", asked.abs())
}

fn shown(pane: &Pane) -> String {
    let degrees = pane.now().1.angles.map(f32::to_degrees);
    format!("reads ({})", list(&degrees.as_dvec3().to_array(), 0))
}

fn plot_shown(painter: &Painter, rect: Rect, pane: &Pane) {
    let plot = chart::plate(painter, rect, "the three angles");
    for (place, colour) in Colour::AXES.into_iter().enumerate() {
        chart::curve(painter, plot, pane.guns[0], 6.0, colour, |_, turret| {
            (turret.angles[place] + PI) / (PI + TAU)
        });
    }
}
