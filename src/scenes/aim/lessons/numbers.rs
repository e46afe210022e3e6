//! What a quaternion's four numbers are.

use crate::geometry::Colour;
use crate::scenes::aim::chart;
use crate::scenes::aim::engines::Engine;
use crate::scenes::aim::lesson::{
    Exercise, InitialView, Lesson, Pane, Slider, Variant, Way, through,
};
use egui::{Painter, Rect};
use glam::{Quat, Vec3, Vec4};

const TWO_TURNS: Exercise = Exercise {
    // It lingers where the skew first shows, and where q is −q.
    script: |seconds, _| {
        Vec4::X
            * through(
                &[(0.0, 0.0), (1.3, 55.0), (1.7, 55.0), (3.0, 360.0), (3.7, 360.0), (5.0, 720.0)],
                seconds,
            )
    },
    sliders: &[Slider::degrees("θ", 720.0)],
    wanted: |controls, engine| about_up(controls.x.to_radians() / 2.0, engine),
    // Raised, so that stretching across the axis shears it.
    model: |_| Quat::from_rotation_y(-0.4),
    reading: length,
    chart: Some(bars),
    camera: InitialView { yaw: 60.0, pitch: 16.0, radius: 86.0 },
    ..Exercise::PLAIN
};

const HALF_ANGLE: Way = Way {
    title: "axis · sin(θ/2), and cos(θ/2)",
    code: &["half-angle"],
    step: |turret, frame| {
        turret.rotation = about_up(frame.controls.x.to_radians() / 2.0, frame.engine)
    },
};

pub const LESSON: Lesson = Lesson {
    name: "numbers",
    title: "I set x, y, z and w, and it goes wrong",
    variants: &[
        Variant {
            name: "angle",
            title: "an angle written into a part",
            sentence: "x, y and z are the axis times sin(θ/2) and w is cos(θ/2), so an angle written into one of them spoils the length and the turn.",
            ways: [
                Way {
                    title: "θ written straight into one of the four",
                    code: &["angle-as-part"],
                    step: |turret, frame| {
                        turret.rotation = of_parts(frame.controls.x.to_radians(), 1.0, frame.engine)
                    },
                },
                HALF_ANGLE,
            ],
            exercise: TWO_TURNS,
        },
        Variant {
            name: "half",
            title: "the angle not halved",
            sentence: "A quaternion holds half of its angle, so with the sine and cosine of the whole angle it turns twice as far.",
            ways: [
                Way {
                    title: "axis · sin θ, and cos θ",
                    code: &["whole-angle"],
                    step: |turret, frame| {
                        turret.rotation = about_up(frame.controls.x.to_radians(), frame.engine)
                    },
                },
                HALF_ANGLE,
            ],
            exercise: Exercise { reading: turned, ..TWO_TURNS },
        },
        Variant {
            name: "edit",
            title: "x, y, z and w edited by hand",
            sentence: "Change one of the four numbers and their length is no longer 1: they are a rotation again only once all four are divided by it.",
            ways: [
                Way {
                    title: "used as they are",
                    code: &["parts"],
                    step: |turret, frame| turret.rotation = edited(frame.controls, frame.engine),
                },
                Way {
                    title: "normalised",
                    code: &["unit-parts"],
                    step: |turret, frame| {
                        turret.rotation = edited(frame.controls, frame.engine).normalize()
                    },
                },
            ],
            exercise: Exercise {
                script: |seconds, _| {
                    let pulse = |start: f32| {
                        through(&[(0.0, 0.0), (1.0, 0.7), (2.0, 0.0)], seconds - start)
                    };
                    Vec4::new(pulse(0.0), pulse(2.0), pulse(4.0), 1.0)
                },
                sliders: &[part("x"), part("y"), part("z"), part("w")],
                wanted: |controls, engine| edited(controls, engine).normalize(),
                reading: |pane| {
                    if is_zero(pane.now().0.controls) {
                        ["its length is 0.00", "0 cannot be normalised"][usize::from(pane.is_right)]
                            .into()
                    } else {
                        length(pane)
                    }
                },
                chart: Some(|painter, rect, pane| {
                    if is_zero(pane.now().0.controls) {
                        bars_of(painter, rect, Vec4::ZERO, "no rotation at all");
                    } else {
                        bars_of(painter, rect, parts(pane), "the four numbers");
                    }
                }),
                ..TWO_TURNS
            },
        },
    ],
    picker: None,
};

const fn part(name: &'static str) -> Slider {
    Slider { name, range: -1.5..=1.5, unit: "" }
}

/// With `up` in the part for the engine's up axis.
fn of_parts(up: f32, w: f32, engine: &Engine) -> Quat {
    engine.import(Quat::from_vec4((engine.export_vector(Vec3::Z) * up).extend(w)))
}

fn about_up(half_angle: f32, engine: &Engine) -> Quat {
    of_parts(half_angle.sin(), half_angle.cos(), engine)
}

fn is_zero(parts: Vec4) -> bool {
    parts.length() < 1e-6
}

/// Four zeros are no rotation at all, so for them the gun is drawn at rest.
fn edited(parts: Vec4, engine: &Engine) -> Quat {
    engine.import(Quat::from_vec4(if is_zero(parts) { Vec4::W } else { parts }))
}

fn length(pane: &Pane) -> String {
    format!("its length is {:.2}", pane.now().1.rotation.length())
}

fn turned(pane: &Pane) -> String {
    format!("turned {:.0}°", pane.guns[0].total_yaw.to_degrees().abs())
}

fn bars(painter: &Painter, rect: Rect, pane: &Pane) {
    let (frame, turret) = pane.now();
    let remark = if turret.rotation.abs_diff_eq(-Quat::IDENTITY, 0.01) {
        ": −q, the same pose"
    } else if turret.rotation.abs_diff_eq(Quat::IDENTITY, 0.01) && frame.controls.x.abs() > 1.0 {
        ": q again"
    } else {
        ""
    };
    bars_of(painter, rect, parts(pane), &format!("θ = {:.0}°{remark}", frame.controls.x));
}

/// The gun's x, y, z and w, as the engine has them.
fn parts(pane: &Pane) -> Vec4 {
    pane.engine.export(pane.now().1.rotation).into()
}

fn bars_of(painter: &Painter, rect: Rect, q: Vec4, title: &str) {
    let [x, y, z] = Colour::AXES;
    let rows = [("x", q.x, x), ("y", q.y, y), ("z", q.z, z), ("w", q.w, Colour::WHITE)];
    chart::bars(painter, chart::plate(painter, rect, title), &rows);
}
