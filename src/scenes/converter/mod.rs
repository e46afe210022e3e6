//! `tumble convert` and `tumble diagnose` on one page, with the rotations drawn.

mod field;
mod listing;
mod messages;
mod panel;
mod settings;
mod sheet;
mod steps;

pub use settings::ConverterSettings;

use super::shared::{BACKDROP, Orbit, Props, Viewpoint, labels};
use super::{Action, AnySettings, Gesture, Request, Scene};
use crate::geometry::Colour;
use crate::paste::diagnose::{Diagnosis, FULL_SEARCH, Pair, QUICK_SEARCH, diagnose};
use crate::paste::{Form, turns};
use crate::render::{DrawList, InstanceFormat, Part, Style};
use crate::rotation::Convention;
use egui::{Align2, Painter, Rect, Ui};
use field::{Field, engine_of_got, engine_shown_by};
use glam::{Quat, Vec3};
use steps::Steps;
use web_time::Instant;

const DIRECTIONS: [(&str, Colour); 3] =
    [("right", labels::THIRD), ("up", labels::QUATERNION), ("forward", Colour::hex(0xffe14d))];

/// In real seconds. The long search for an edit waits until the user has stopped typing for this long.
const TYPING_PAUSE: f32 = 0.7;

struct Converter {
    time: f64,
    from: Convention,
    to: Convention,
    /// What bare numbers are, if the user has said.
    form: Option<Form>,
    expected: Field,
    got: Field,
    /// The engine of "What I got", if the user has chosen one or a paste above it has changed `from`.
    got_from: Option<Convention>,
    diagnosis: Option<Diagnosis>,
    /// Real seconds, if a quick search has stopped short.
    until_full_search: Option<f32>,
    /// Of the text that [`Self::stepped`] gives.
    steps: Steps,
    orbit: Orbit,
}

fn open(settings: ConverterSettings) -> Box<dyn Scene> {
    let ConverterSettings { from, to, form, expected, got, got_from, step, orbit } = settings;
    let mut converter = Converter {
        time: 0.0,
        from,
        to,
        form,
        expected: Field::new("Rotation", expected, from),
        got: Field::new("What I got", got, from),
        got_from,
        diagnosis: None,
        until_full_search: None,
        steps: Steps::default(),
        orbit,
    };
    converter.update();
    converter.steps.start_at(step);
    Box::new(converter)
}

/// What one pane shows.
struct Pane<'a> {
    title: &'a str,
    detail: String,
    engine: Convention,
    pose: Quat,
    /// Drawn faintly behind it.
    ghost: Option<Quat>,
    /// Whether it plays the steps.
    is_stepped: bool,
}

impl Converter {
    /// Reads both boxes again.
    fn update(&mut self) {
        self.expected.read(self.form, self.from);
        let engine = match &self.got_from {
            Some(chosen) => engine_shown_by(&self.got.text, chosen),
            None => engine_of_got(&self.got.text, &self.from, &self.to),
        };
        self.got.read(self.form, engine);
        self.compare(QUICK_SEARCH);
        let field = self.stepped();
        let steps = field.valid().map_or(&[][..], |reading| &reading.steps);
        self.steps.replace(turns(steps, &field.text, &field.engine, &field.engine));
    }

    /// Looks for the mistakes between the boxes. The `budget` is for trying edits of code.
    fn compare(&mut self, budget: usize) {
        self.diagnosis = self.pair().map(|pair| diagnose(&[pair], &self.got.engine, budget));
        let is_short =
            budget < FULL_SEARCH && self.diagnosis.as_ref().is_some_and(|so_far| so_far.stopped);
        self.until_full_search = is_short.then_some(TYPING_PAUSE);
    }

    /// Both rotations in the axes of the engine of "What I got", if both can be read.
    fn pair(&self) -> Option<Pair> {
        let expected = self.expected.valid()?.clone().converted(&self.from, &self.got.engine);
        Some(Pair { expected, got: self.got.valid()?.clone(), got_text: self.got.text.clone() })
    }

    fn first_finding(&self) -> Option<&'static str> {
        let fields = [&self.expected, &self.got];
        fields.into_iter().find_map(|field| Some(field.review.as_ref()?.findings.first()?.kind))
    }

    fn is_got_stepped(&self) -> bool {
        self.got.valid().is_some_and(|reading| !reading.steps.is_empty())
    }

    /// The code to step through: the one that went wrong, if that is code.
    fn stepped(&self) -> &Field {
        if self.is_got_stepped() { &self.got } else { &self.expected }
    }

    fn panes(&self) -> [Pane<'_>; 2] {
        let of_engine = |engine: &Convention| {
            let hand = if engine.is_right_handed() { "right" } else { "left" };
            Pane {
                title: engine.name(),
                detail: format!("{hand}-handed"),
                engine: *engine,
                pose: self.expected.pose,
                ghost: None,
                is_stepped: false,
            }
        };
        if self.got.reading.is_none() {
            return [Pane { is_stepped: true, ..of_engine(&self.from) }, of_engine(&self.to)];
        }
        let detail = self.diagnosis.as_ref().map_or("cannot be compared".into(), |diagnosis| {
            format!("in {}, {:.1}° away", self.got.engine, diagnosis.degrees)
        });
        [
            Pane {
                title: "Expected",
                detail: format!("in {}", self.from),
                is_stepped: !self.is_got_stepped(),
                ..of_engine(&self.from)
            },
            Pane {
                title: "What I got",
                detail,
                engine: self.got.engine,
                pose: self.got.pose,
                ghost: Some(self.expected.pose),
                is_stepped: self.is_got_stepped(),
            },
        ]
    }
}

impl Scene for Converter {
    fn caption(&self) -> &str {
        match self.got.reading {
            None if self.steps.count() > 1 => {
                "Your code, turn by turn. Watch whose axis each one is about: the aircraft's own, or the world's."
            }
            None => {
                "One pose in two engines: the aircraft is the same, but the axes, and so the numbers, are not."
            }
            Some(_) => {
                "The pose you expected beside the one you got, and the fewest mistakes that lead from one to the other."
            }
        }
    }

    fn time(&self) -> f64 {
        self.time
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        self.time = time;
    }

    fn is_moving(&self) -> bool {
        false
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::StepBack => self.steps.step_by(-1),
            Action::StepForward => self.steps.step_by(1),
            Action::Restart => self.steps.start_at(None),
            _ => {}
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        self.orbit.gesture(gesture);
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.orbit.steer(keys, real_seconds);
        self.until_full_search = self.until_full_search.map(|seconds| seconds - real_seconds);
        if self.until_full_search.is_some_and(|seconds| seconds <= 0.0) {
            self.compare(FULL_SEARCH);
        }
        self.steps.advance(real_seconds.into()) || self.until_full_search.is_some()
    }

    fn viewpoint(&self) -> Option<Viewpoint> {
        self.orbit.moved_viewpoint()
    }

    fn look_from(&mut self, viewpoint: Viewpoint) {
        self.orbit.look_from(viewpoint);
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        let camera = self.orbit.camera();
        let world = Convention::QUAKE;
        for (index, Pane { title, detail, engine, mut pose, ghost, is_stepped }) in
            self.panes().into_iter().enumerate()
        {
            let pane = labels::slot(area, index, 2);
            labels::pane(painter, pane, title, Colour::WHITE, &detail);
            let stage = labels::stage(pane, false);
            let view = list.view(stage, camera, BACKDROP);
            view.cast_shadows(Vec3::ZERO, 1.3);
            // Where the names of the directions may go.
            let mut clear = stage;
            if let Some(rotation) = self.steps.rotation().filter(|_| is_stepped) {
                pose = engine.convert(rotation.as_quat(), &world);
                self.steps.draw_axis(view, &engine);
                let foot = stage.center_bottom() - egui::vec2(0.0, 6.0);
                let ink = labels::ink(Colour::WHITE);
                let plate = labels::tag(
                    painter,
                    stage,
                    foot,
                    Align2::CENTER_BOTTOM,
                    &self.steps.sentence(),
                    ink,
                );
                clear = clear.with_max_y(plate.top());
            }
            let aircraft = &Props::get().aircraft;
            view.part(aircraft, Style::Solid, Part::new(pose, Vec3::ZERO, 1.1));
            if let Some(ghost) = ghost {
                view.part(
                    aircraft,
                    Style::Ghost,
                    Part::new(ghost, Vec3::ZERO, 1.09).with_opacity(0.22),
                );
            }
            let name = |tip: Vec3, text, colour| {
                if let Some(at) = camera.project(stage, tip * 1.1) {
                    labels::tag(
                        painter,
                        clear,
                        at,
                        Align2::CENTER_CENTER,
                        text,
                        labels::ink(colour),
                    );
                }
            };
            for (axis, (text, colour)) in DIRECTIONS.into_iter().enumerate() {
                let direction = pose * world.basis().col(axis) * 1.3;
                Props::arrow(view, Vec3::ZERO, direction, colour);
                name(direction, text, colour);

                let own_axis = engine.convert_vector(Vec3::AXES[axis], &world) * 1.65;
                view.line(Vec3::ZERO, own_axis, 2.0, Colour::AXES[axis].with_alpha(0.9));
                name(own_axis, ["X", "Y", "Z"][axis], Colour::AXES[axis]);
            }
        }
    }

    fn sheet(&mut self, ui: &mut Ui) -> Option<Request> {
        self.results(ui)
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        if self.controls(ui) {
            self.update();
        }
        None
    }

    fn preload(&self, list: &mut DrawList) {
        list.preload(&Props::get().aircraft, Style::Ghost, InstanceFormat::PART);
        Props::preload_markers(list);
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(ConverterSettings {
            from: self.from,
            to: self.to,
            form: self.form,
            expected: self.expected.text.clone(),
            got: self.got.text.clone(),
            got_from: self.got_from,
            step: self.steps.chosen,
            orbit: self.orbit,
        }))
    }

    fn status(&self) -> Option<String> {
        match self.diagnosis.as_ref().and_then(|diagnosis| diagnosis.causes.first()) {
            Some(cause) if !cause.mistakes.is_empty() => Some(cause.name()),
            _ if self.steps.chosen.is_some() => Some(self.steps.sentence()),
            _ if let Some(finding) = self.first_finding() => Some(finding.into()),
            _ => Some(self.expected.valid()?.read_as.clone()),
        }
    }
}
