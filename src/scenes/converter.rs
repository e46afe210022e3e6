//! `tumble convert` as a panel, with the rotation shown in both engines' axes.

use super::shared::{BACKDROP, Orbit, Props, labels, widgets};
use super::{Action, Gesture, Options, Request, Scene};
use crate::geometry::Colour;
use crate::render::{DrawList, Part, Style};
use crate::rotation::Convention;
use crate::rotation::parse::{Form, ParseError, Parsed, parse};
use crate::rotation::report::{Report, list};
use egui::{Align2, Painter, Rect, TextEdit, Ui};
use glam::{DQuat, Vec3};
use std::time::Instant;

const FORMS: [(Form, &str, &str); 4] = [
    (Form::Euler, "euler", "(Pitch=-20, Yaw=40, Roll=30)"),
    (Form::Quat, "quat", "(0.1, 0.2, 0.3, 0.9)"),
    (Form::AxisAngle, "axis-angle", "0, 0, 1, 90°"),
    (Form::Matrix, "matrix", "[0 -1 0; 1 0 0; 0 0 1]"),
];
const DIRECTIONS: [(&str, Colour); 3] =
    [("right", labels::THIRD), ("up", labels::QUATERNION), ("forward", Colour::hex(0xffe14d))];

struct Converter {
    time: f64,
    from: Convention,
    to: Convention,
    form: Form,
    text: String,
    /// The last rotation that could be read, in the axes of `from`. It stays while the user types.
    shown: DQuat,
    orbit: Orbit,
}

pub fn open(_: &Options) -> Box<dyn Scene> {
    let (form, _, text) = FORMS[0];
    let orbit = Orbit::new(Vec3::ZERO, 2.0, 8.0, 118.0, 24.0);
    let (from, to) = (Convention::QUAKE, Convention::UNITY);
    let mut converter =
        Converter { time: 0.0, from, to, form, text: text.into(), shown: DQuat::IDENTITY, orbit };
    converter.read().expect("the example is valid");
    Box::new(converter)
}

impl Converter {
    fn read(&mut self) -> Result<Parsed, ParseError> {
        parse(&self.text, self.form, &self.from).inspect(|parsed| self.shown = parsed.rotation)
    }
}

impl Scene for Converter {
    fn caption(&self) -> &str {
        "One pose in two engines: the aircraft is the same, but the axes, and so the numbers, are not."
    }

    fn time(&self) -> f64 {
        self.time
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        self.time = time;
    }

    fn act(&mut self, _: Action) {}

    fn gesture(&mut self, gesture: Gesture) {
        self.orbit.gesture(gesture);
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.orbit.steer(keys, real_seconds);
        false
    }

    fn draw(&mut self, draws: &mut DrawList, painter: &Painter, area: Rect) {
        let (camera, world) = (self.orbit.camera(), Convention::QUAKE);
        let pose = self.from.convert(self.shown.as_quat(), &world);
        for (index, engine) in [self.from, self.to].iter().enumerate() {
            let pane = labels::column(area, index, 2);
            let (report, painter) = (
                Report::new(self.shown, &self.from, engine),
                painter.with_clip_rect(pane.expand(2.0)),
            );
            let hand = if engine.is_right_handed() { "right" } else { "left" };
            labels::pane(
                &painter,
                pane,
                engine.name(),
                Colour::WHITE,
                &format!("{hand}-handed; {}", engine.angle_names().join(" ")),
            );
            labels::footer(
                &painter,
                pane,
                50.0,
                &format!("angles  {}\nx y z w  {}", report.euler_row().1, list(&report.quat, 4)),
            );

            let view = draws.view(pane, camera, BACKDROP);
            view.cast_shadows(Vec3::ZERO, 1.3);
            view.part(&Props::get().aircraft, Style::Solid, Part::new(pose, Vec3::ZERO, 1.0));
            let name = |tip: Vec3, text, colour| {
                camera.project(pane, tip * 1.1).inspect(|&at| {
                    labels::tag(&painter, at, Align2::CENTER_CENTER, text, labels::ink(colour))
                });
            };
            for (axis, (text, colour)) in DIRECTIONS.into_iter().enumerate() {
                let direction = pose * world.basis().col(axis) * 1.4;
                Props::arrow(view, Vec3::ZERO, direction, colour);
                name(direction, text, colour);

                let own_axis = engine.convert_vector(Vec3::AXES[axis], &world) * 1.6;
                view.line(Vec3::ZERO, own_axis, 2.0, Colour::AXES[axis].with_alpha(0.9));
                name(own_axis, ["X", "Y", "Z"][axis], Colour::AXES[axis]);
            }
        }
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, "Convert");
        widgets::convention(ui, "from", &mut self.from);
        widgets::convention(ui, "to", &mut self.to);
        ui.horizontal(|ui| {
            for (form, name, example) in FORMS {
                let is_untouched = FORMS.iter().any(|(.., example)| *example == self.text);
                if ui.selectable_value(&mut self.form, form, name).clicked() && is_untouched {
                    self.text = example.into();
                }
            }
        });
        let unit = if self.form == Form::Euler {
            format!(", {}", self.from.unit())
        } else {
            String::new()
        };
        ui.label(format!("{}{unit}", self.form.names(&self.from).join(" ")));
        ui.add(TextEdit::singleline(&mut self.text).char_limit(1000).desired_width(f32::INFINITY));
        match self.read() {
            Ok(parsed) => {
                parsed.notes.iter().for_each(|note| widgets::warn(ui, note));
                widgets::report(ui, &Report::new(parsed.rotation, &self.from, &self.to));
            }
            Err(error) => drop(ui.colored_label(ui.visuals().error_fg_color, error.to_string())),
        }
        None
    }
}
