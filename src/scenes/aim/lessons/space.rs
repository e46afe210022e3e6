//! Whose axis a turn is about: the object's own, its parent's or the world's.

use crate::rotation::angle_between;
use crate::scenes::aim::engines::Engine;
use crate::scenes::aim::frame::{Frame, Turret};
use crate::scenes::aim::lesson::{Exercise, InitialView, Lesson, Pane, Variant, Way, through};
use egui::{Grid, Ui};
use glam::{Quat, Vec3, Vec4};

const LOCAL: usize = 0;
const PARENT: usize = 1;
const WORLD: usize = 2;
const SPACES: [&str; 3] = ["local", "parent", "world"];

/// The sine of the angle from straight up or down within which a gun's roll is only rounding.
const VERTICAL: f32 = 1e-3;

const OWN_AXES: &str = "Yaw tips along with the barrel when it is about the gun's own axis, so roll creeps in with every lap.";
const WORLD_AXIS: &str = "The world's up is not the deck's, so a turn about it tilts the gun off its mount as the deck rocks.";
const FIXED_PITCH: &str = "Pitch about a fixed axis, and not about the gun's own side, becomes roll as soon as the gun has turned.";
const BOTH_RIGHT: &str =
    "Yaw about the deck's up and pitch about the gun's own side: now both sides are right.";

pub const LESSON: Lesson = Lesson {
    name: "space",
    title: "My camera rolls as I yaw and pitch",
    // In the order that `pick` counts on.
    variants: &[
        variant::<LOCAL, LOCAL>("local-local", "yaw and pitch about its own axes", OWN_AXES),
        variant::<PARENT, LOCAL>("parent-local", "yaw in the parent, pitch local", BOTH_RIGHT),
        variant::<WORLD, LOCAL>("world-local", "yaw in the world, pitch local", WORLD_AXIS),
        variant::<LOCAL, PARENT>("local-parent", "yaw local, pitch in the parent", FIXED_PITCH),
        variant::<PARENT, PARENT>("parent-parent", "both in the parent", FIXED_PITCH),
        variant::<WORLD, PARENT>(
            "world-parent",
            "yaw in the world, pitch in the parent",
            FIXED_PITCH,
        ),
        variant::<LOCAL, WORLD>("local-world", "yaw local, pitch in the world", FIXED_PITCH),
        variant::<PARENT, WORLD>(
            "parent-world",
            "yaw in the parent, pitch in the world",
            FIXED_PITCH,
        ),
        variant::<WORLD, WORLD>("world-world", "both in the world", FIXED_PITCH),
    ],
    picker: Some(pick),
};

const fn variant<const YAW: usize, const PITCH: usize>(
    name: &'static str,
    title: &'static str,
    sentence: &'static str,
) -> Variant {
    let right = way::<PARENT, LOCAL>("yaw about the deck's up, pitch about its own side");
    let script = if YAW == WORLD { sweep } else { square };
    let reading = if YAW == LOCAL && PITCH == LOCAL { roll } else { error };
    let exercise = Exercise {
        script,
        reading,
        camera: InitialView { yaw: 0.0, pitch: 8.0, radius: 60.0 },
        ..Exercise::PLAIN
    };
    Variant { name, title, sentence, ways: [way::<YAW, PITCH>(title), right], exercise }
}

const fn way<const YAW: usize, const PITCH: usize>(title: &'static str) -> Way {
    const YAW_LINES: [&str; 3] = ["yaw-local", "yaw-parent", "yaw-world"];
    const PITCH_LINES: [&str; 3] = ["pitch-local", "pitch-parent", "pitch-world"];
    Way { title, code: const { &[YAW_LINES[YAW], PITCH_LINES[PITCH]] }, step: step::<YAW, PITCH> }
}

fn step<const YAW: usize, const PITCH: usize>(turret: &mut Turret, frame: &Frame) {
    let yaw = Quat::from_axis_angle(Vec3::Z, frame.change.x.to_radians());
    let pitch = Quat::from_axis_angle(Vec3::NEG_Y, frame.change.y.to_radians());
    turret.rotation = turned(turret.rotation, yaw, YAW, frame.deck);
    turret.rotation = turned(turret.rotation, pitch, PITCH, frame.deck).normalize();
}

/// The side that a turn is multiplied on decides whose axis it is about.
fn turned(rotation: Quat, turn: Quat, space: usize, parent: Quat) -> Quat {
    match space {
        LOCAL => rotation * turn,
        PARENT => turn * rotation,
        _ => parent.inverse() * turn * parent * rotation,
    }
}

/// Left, up, right and down, by 30° each, in two seconds.
fn square(seconds: f32, _: &Engine) -> Vec4 {
    lap(seconds, 30.0, 30.0)
}

/// The same, but wide and low: a tilted axis needs a long turn to show.
fn sweep(seconds: f32, _: &Engine) -> Vec4 {
    lap(seconds, 70.0, 20.0)
}

fn lap(seconds: f32, width: f32, height: f32) -> Vec4 {
    let side = |delay: f32| {
        through(&[(0.0, 0.0), (0.5, 1.0), (1.0, 1.0), (1.5, 0.0)], seconds % 2.0 - delay)
    };
    Vec4::new(width * (side(0.0) - 0.5), height * side(0.5), 0.0, 0.0)
}

/// About the barrel, from level with the deck.
fn roll(pane: &Pane) -> String {
    let (frame, turret) = pane.now();
    // How much of the gun's left and of its up point up from the deck.
    let [left, up] = [Vec3::Y, Vec3::Z].map(|axis| (turret.rotation * axis).z);
    if left.hypot(up) < VERTICAL {
        return "it is vertical, where roll is yaw".into();
    }
    let roll = left.atan2(up).abs().to_degrees();
    let is_over_the_top = (frame.wanted * Vec3::Z).z < 0.0;
    match (up < 0.0, is_over_the_top) {
        (false, _) => format!("{roll:.1}° of roll"),
        (true, false) => format!("{roll:.1}° of roll: upside down"),
        (true, true) => format!("{:.1}° of roll, pitched onto its back", 180.0 - roll),
    }
}

fn error(pane: &Pane) -> String {
    let (frame, turret) = pane.now();
    format!("{:.1}° off its mark", angle_between(turret.rotation, frame.wanted).to_degrees())
}

fn pick(ui: &mut Ui, variant: &mut usize) {
    let mut spaces = [*variant % 3, *variant / 3];
    Grid::new("spaces").show(ui, |ui| {
        for (turn, chosen) in ["yaw", "pitch"].into_iter().zip(&mut spaces) {
            ui.label(turn);
            for (space, name) in SPACES.into_iter().enumerate() {
                ui.radio_value(chosen, space, name);
            }
            ui.end_row();
        }
    });
    *variant = spaces[0] + 3 * spaces[1];
}
