//! Three ways from one pose to another: Euler lerp, nlerp and slerp.

use super::shared::{BACKDROP, Key, Orbit, Props, Viewpoint, circle, labels, values, widgets};
use super::{Action, AnySettings, Control, Gesture, Request, Scene, Settings};
use crate::geometry::Colour;
use crate::render::{DrawList, Part, Style, View};
use crate::rotation::{angle_between, angles_to_quat};
use egui::{Painter, Rect, Slider, Stroke, Ui};
use glam::{Quat, Vec3, Vec4};
use std::f32::consts::{FRAC_PI_2, PI, TAU};
use web_time::Instant;

const MOVE_SECONDS: f64 = 3.0;
/// A move, then a pause to look at it.
const ROUND_SECONDS: f64 = 4.5;
const SAMPLES: usize = 120;
/// Of the sphere that the nose's path is drawn on.
const RADIUS: f32 = 1.15;

#[derive(Clone, Copy, PartialEq)]
struct Poses {
    /// Roll, pitch and yaw in degrees.
    from: Vec3,
    to: Vec3,
    /// Takes each angle the short way round, as careful Euler code does.
    wraps_angles: bool,
    /// Uses whichever of q and −q is farther from the start, as code without a sign check can.
    goes_the_long_way: bool,
}

const fn poses(from: [f32; 3], to: [f32; 3], goes_the_long_way: bool) -> Poses {
    Poses {
        from: Vec3::from_array(from),
        to: Vec3::from_array(to),
        wraps_angles: false,
        goes_the_long_way,
    }
}

const PRESETS: [(&str, &str, Poses); 3] = [
    (
        "through the pole",
        "Over the top is one smooth pull. Euler angles swing round the pole instead, twisting as they go.",
        poses([0.0, -25.0, -70.0], [180.0, -25.0, 110.0], false),
    ),
    (
        "across ±180°",
        "From yaw 145° to −145° is a short turn. Blending the numbers goes all the way round the other side.",
        poses([0.0, -20.0, 145.0], [25.0, 10.0, -145.0], false),
    ),
    (
        "the long way round",
        "q and −q are the same pose. Without a sign check, both quaternion blends go the long way, and nlerp lurches.",
        poses([0.0, -10.0, 135.0], [20.0, -25.0, 180.0], true),
    ),
];

type Blend = fn(&Poses, f32) -> Quat;

const METHODS: [(&str, &str, Colour, Blend); 3] = [
    ("Euler lerp", "blends each angle", labels::EULER, Poses::euler_lerp),
    ("nlerp", "one arc, at an uneven speed", labels::THIRD, Poses::nlerp),
    ("slerp", "one arc, at a steady speed", labels::QUATERNION, Poses::slerp),
];

impl Poses {
    fn euler_lerp(&self, t: f32) -> Quat {
        let change = self.to - self.from;
        let change =
            if self.wraps_angles { change - (change / 360.0).round() * 360.0 } else { change };
        angles_to_quat((self.from + change * t).map(f32::to_radians))
    }

    fn nlerp(&self, t: f32) -> Quat {
        let [from, to] = self.ends().map(Vec4::from);
        Quat::from_vec4(from.lerp(to, t).normalize_or(from))
    }

    fn slerp(&self, t: f32) -> Quat {
        let [from, to] = self.ends();
        // From q to exactly −q is a whole turn, about any axis.
        if from.dot(to) < -0.99999 {
            from * Quat::from_rotation_z(TAU * t)
        } else {
            from.slerp_long(to, t).normalize()
        }
    }

    fn ends(&self) -> [Quat; 2] {
        let [from, to] =
            [self.from, self.to].map(|degrees| angles_to_quat(degrees.map(f32::to_radians)));
        [from, if (from.dot(to) < 0.0) == self.goes_the_long_way { to } else { -to }]
    }

    /// In degrees per second, between each sample and the next.
    fn speeds(&self, blend: Blend) -> [f32; SAMPLES] {
        let at = |i: usize| blend(self, i as f32 / SAMPLES as f32);
        std::array::from_fn(|i| {
            angle_between(at(i), at(i + 1)).to_degrees() * SAMPLES as f32 / MOVE_SECONDS as f32
        })
    }
}

struct Interpolate {
    time: f64,
    /// Set once the user has chosen or edited the poses, which then stay.
    chosen: Option<Poses>,
    /// Set while the user holds the blend at one point.
    held: Option<f32>,
    orbit: Orbit,
}

#[derive(Clone, Default)]
pub struct InterpolateSettings {
    chosen: Option<Poses>,
    held: Option<f32>,
}

impl InterpolateSettings {
    fn poses_mut(&mut self) -> &mut Poses {
        self.chosen.get_or_insert(PRESETS[0].2)
    }
}

impl Settings for InterpolateSettings {
    type Flags = ();

    const KEYS: &'static [Key<Self>] = &[
        Key {
            name: "poses",
            read: |settings, text| {
                let degrees: [f32; 6] = values::numbers(text, 180.0)?;
                settings.poses_mut().from = Vec3::from_slice(&degrees);
                settings.poses_mut().to = Vec3::from_slice(&degrees[3..]);
                Ok(())
            },
            write: |settings| {
                let Poses { from, to, .. } = settings.chosen?;
                Some(values::with_commas([from.to_array(), to.to_array()].as_flattened()))
            },
        },
        Key {
            name: "wrap",
            read: |settings, text| {
                values::switch(text).map(|is_on| settings.poses_mut().wraps_angles = is_on)
            },
            write: |settings| values::changed_switch(settings.chosen?.wraps_angles, false),
        },
        Key {
            name: "long-way",
            read: |settings, text| {
                values::switch(text).map(|is_on| settings.poses_mut().goes_the_long_way = is_on)
            },
            write: |settings| values::changed_switch(settings.chosen?.goes_the_long_way, false),
        },
        Key {
            name: "blend",
            read: |settings, text| {
                values::between(text, 0.0, 1.0, "a number").map(|t| settings.held = Some(t))
            },
            write: |settings| settings.held.map(|t| t.to_string()),
        },
    ];

    const CONTROLS: &'static [Control] = &[
        Control::key("Tab", Action::NextPreset, "next preset").in_legend(),
        Control::key("M", Action::NextPreset, "next preset"),
        Control::LOOK.in_legend(),
        Control::ZOOM,
        Control::RESTART,
    ];

    fn open(self) -> Box<dyn Scene> {
        let orbit = Orbit::new(Vec3::NEG_Z * 0.12, 1.3, 6.0, 12.0, 30.0);
        Box::new(Interpolate { time: 0.0, chosen: self.chosen, held: self.held, orbit })
    }
}

impl Interpolate {
    fn poses(&self) -> Poses {
        self.chosen.unwrap_or(PRESETS[(self.time / ROUND_SECONDS) as usize % PRESETS.len()].2)
    }

    fn preset(&self) -> Option<usize> {
        PRESETS.iter().position(|preset| preset.2 == self.poses())
    }

    fn progress(&self) -> f32 {
        self.held.unwrap_or((self.time % ROUND_SECONDS / MOVE_SECONDS).min(1.0) as f32)
    }

    fn choose(&mut self, preset: usize) {
        (self.time, self.chosen, self.held) = (0.0, Some(PRESETS[preset].2), None);
    }
}

impl Scene for Interpolate {
    fn caption(&self) -> &str {
        self.preset().map_or(
            "Watch the nose's path, and the dots on it: they are equal times apart.",
            |preset| PRESETS[preset].1,
        )
    }

    fn time(&self) -> f64 {
        self.time
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        self.time = time;
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::PlayByItself => self.held = None,
            Action::NextPreset => {
                self.choose(self.preset().map_or(0, |preset| (preset + 1) % PRESETS.len()))
            }
            Action::Restart => {
                self.time = 0.0;
                self.held = None;
            }
            _ => {}
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        self.orbit.gesture(gesture);
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.orbit.steer(keys, real_seconds);
        false
    }

    fn viewpoint(&self) -> Option<Viewpoint> {
        self.orbit.moved_viewpoint()
    }

    fn look_from(&mut self, viewpoint: Viewpoint) {
        self.orbit.look_from(viewpoint);
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        let (poses, t) = (self.poses(), self.progress());
        let speeds = METHODS.map(|(.., blend)| poses.speeds(blend));
        let top_speed = speeds.as_flattened().iter().fold(1.0_f32, |top, &speed| top.max(speed));
        for (index, ((title, detail, colour, blend), speeds)) in
            METHODS.into_iter().zip(speeds).enumerate()
        {
            let pane = labels::slot(area, index, METHODS.len());
            labels::pane(painter, pane, title, colour, detail);
            let view = list.view(labels::stage(pane, true), self.orbit.camera(), BACKDROP);
            view.cast_shadows(Vec3::ZERO, 1.3);
            draw_globe(view);
            let aircraft = &Props::get().aircraft;
            view.part(aircraft, Style::Solid, Part::new(blend(&poses, t), Vec3::ZERO, 1.0));
            view.part(
                aircraft,
                Style::Ghost,
                Part::new(blend(&poses, 1.0), Vec3::ZERO, 0.98).with_opacity(0.14),
            );

            let nose = |t: f32| blend(&poses, t) * Vec3::X * RADIUS;
            let opacity = |i: usize| if i as f32 <= t * SAMPLES as f32 { 1.0 } else { 0.3 };
            view.path((0..=SAMPLES).map(|i| nose(i as f32 / SAMPLES as f32)), 3.0, |i| {
                colour.with_alpha(opacity(i))
            });
            (0..=12).for_each(|i| Props::dot(view, nose(i as f32 / 12.0), 0.028, colour));
            Props::dot(view, nose(t), 0.05, Colour::WHITE);

            let now = if t < 1.0 { speeds[(t * SAMPLES as f32) as usize] } else { 0.0 };
            let total = speeds.iter().sum::<f32>() * MOVE_SECONDS as f32 / SAMPLES as f32;
            let graph = labels::footer(
                painter,
                pane,
                110.0,
                &format!("speed {now:.0}°/s; turns {total:.0}° in all"),
            );
            labels::graph(painter, graph, speeds.iter().map(|speed| speed / top_speed), colour);
            painter.vline(
                graph.left() + graph.width() * t,
                graph.y_range(),
                Stroke::new(1.0, labels::TEXT),
            );
        }
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, "Presets");
        for (index, (name, ..)) in PRESETS.iter().enumerate() {
            if ui.radio(self.preset() == Some(index), *name).clicked() {
                self.choose(index);
            }
        }
        let (mut poses, mut t) = (self.poses(), self.progress());
        if ui
            .add(
                Slider::new(&mut t, 0.0..=1.0)
                    .clamping(egui::SliderClamping::Edits)
                    .max_decimals(2)
                    .text("t"),
            )
            .changed()
        {
            (self.chosen, self.held) = (Some(poses), Some(t));
        }
        let request = widgets::play_by_itself(ui, self.held.is_some());
        widgets::heading(ui, "From");
        widgets::angles(ui, &mut poses.from);
        widgets::heading(ui, "To");
        widgets::angles(ui, &mut poses.to);
        ui.checkbox(&mut poses.wraps_angles, "Euler: take each angle the short way");
        ui.checkbox(&mut poses.goes_the_long_way, "quaternions: blend to the far sign, −q");
        if poses != self.poses() {
            self.chosen = Some(poses);
        }
        request
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(InterpolateSettings { chosen: self.chosen, held: self.held }))
    }
}

fn draw_globe(view: &mut View) {
    let colour = |_| Colour::WHITE.with_alpha(0.07);
    for meridian in 0..6 {
        view.path(
            circle(Vec3::ZERO, Quat::from_rotation_z(PI * meridian as f32 / 6.0), RADIUS),
            1.0,
            colour,
        );
    }
    for parallel in -2..=2 {
        let (sin, cos) = (PI * parallel as f32 / 6.0).sin_cos();
        view.path(
            circle(Vec3::Z * sin * RADIUS, Quat::from_rotation_y(FRAC_PI_2), cos * RADIUS),
            1.0,
            colour,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn restart_plays_the_edited_poses_again() {
        let mut settings = InterpolateSettings::default();
        settings.read_key("poses", "1,2,3,40,50,60").unwrap();
        settings.read_key("blend", "0.5").unwrap();
        let mut scene = Settings::open(settings);
        scene.seek(2.0, None);
        scene.act(Action::Restart);
        assert_eq!(scene.time(), 0.0);
        assert_eq!(scene.settings().unwrap().write_keys(), [("poses", "1,2,3,40,50,60".into())]);
    }

    #[test]
    fn every_blend_joins_the_poses_and_slerp_is_steady() {
        let whole_turn = poses([0.0; 3], [0.0; 3], true);
        for poses in PRESETS.map(|preset| preset.2).into_iter().chain([whole_turn]) {
            for (.., blend) in METHODS {
                for (t, end) in [(0.0, poses.from), (1.0, poses.to)] {
                    assert!(
                        angle_between(blend(&poses, t), angles_to_quat(end.map(f32::to_radians)))
                            < 1e-4
                    );
                }
            }
            let short = angle_between(poses.slerp(0.0), poses.slerp(1.0)).to_degrees();
            let expected =
                if poses.goes_the_long_way { 360.0 - short } else { short } / MOVE_SECONDS as f32;
            assert!(
                poses
                    .speeds(Poses::slerp)
                    .iter()
                    .all(|speed| (speed / expected - 1.0).abs() < 0.005)
            );
        }
        assert!((PRESETS[0].2.slerp(0.5) * Vec3::X).abs_diff_eq(Vec3::Z, 1e-4));
    }
}
