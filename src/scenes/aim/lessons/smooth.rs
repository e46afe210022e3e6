//! Easing towards a target at any frame rate.

use crate::rotation::{angle_between, damp};
use crate::scenes::aim::chart;
use crate::scenes::aim::lesson::{Exercise, InitialView, Lesson, Pane, Variant, Way};
use egui::{Painter, Rect};
use glam::Vec4;
use std::f32::consts::PI;

const RATES: [u32; 2] = [144, 30];

const BLEND: Way = Way {
    title: "a tenth of the way in each frame",
    code: &["blend"],
    step: |turret, frame| turret.rotation = turret.rotation.slerp(frame.wanted, 0.1).normalize(),
};

const EXERCISE: Exercise = Exercise {
    // It leaps 90° just after a frame ends at both rates, so that both rates have equally long to follow.
    script: |seconds, _| {
        Vec4::new(if (seconds - 0.501).rem_euclid(3.0) < 1.5 { 45.0 } else { -45.0 }, 0.0, 0.0, 0.0)
    },
    rates: &RATES,
    reading: |pane| format!("the two are {:.1}° apart", gap(pane)),
    chart: Some(angle_left),
    camera: InitialView { yaw: 0.0, pitch: 38.0, radius: 70.0 },
    ..Exercise::PLAIN
};

pub const LESSON: Lesson = Lesson {
    name: "smooth",
    title: "My turn is faster on a faster machine",
    variants: &[
        Variant {
            name: "damp",
            title: "ease in",
            sentence: "A fixed blend counts frames, so the same code lags at 30 frames a second and snaps at 144, while an exponential counts seconds.",
            ways: [
                BLEND,
                Way {
                    title: "1 − exp(−10·dt) of the way",
                    code: &["damp"],
                    step: |turret, frame| {
                        turret.rotation = damp(turret.rotation, frame.wanted, 10.0, frame.dt)
                    },
                },
            ],
            exercise: EXERCISE,
        },
        Variant {
            name: "turn",
            title: "turn at a fixed speed",
            sentence: "A fixed blend counts frames, so the same code lags at 30 frames a second and snaps at 144, while a speed times dt counts seconds.",
            ways: [
                BLEND,
                Way {
                    title: "180° a second",
                    code: &["turn"],
                    step: |turret, frame| {
                        turret.rotation =
                            turret.rotation.rotate_towards(frame.wanted, PI * frame.dt).normalize()
                    },
                },
            ],
            exercise: EXERCISE,
        },
    ],
    picker: None,
};

/// Between the two guns, in degrees. The slower one's last frame is older, so even a cure leaves a little.
fn gap(pane: &Pane) -> f32 {
    angle_between(pane.guns[0].now().1.rotation, pane.guns[1].now().1.rotation).to_degrees()
}

fn angle_left(painter: &Painter, rect: Rect, pane: &Pane) {
    let plot = chart::plate(painter, rect, "angle left to turn");
    for (gun, colour) in pane.guns.iter().zip(chart::gun_colours(pane)) {
        chart::curve(painter, plot, gun, 1.5, colour, |frame, turret| {
            angle_between(turret.rotation, frame.wanted) / (PI / 2.0)
        });
    }
}
