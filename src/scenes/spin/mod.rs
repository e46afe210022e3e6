//! One large body in zero gravity: the cleanest comparison of the modes.

mod settings;

pub use settings::SpinSettings;

use super::shared::comparison::{Comparison, gizmos};
use super::shared::{BACKDROP, Orbit, Props, Viewpoint, labels, widgets};
use super::{Action, AnySettings, Gesture, Request, Scene};
use crate::game::Game;
use crate::geometry::{Colour, Mesh, shapes::props};
use crate::playback::track::Sample;
use crate::render::{DrawList, Instance, InstanceFormat, Part, Style};
use crate::rotation::arc;
use crate::sim::{Command, Inertia, Launch, Level, Material, Mode, RATE, Settings, Shape, World};
use egui::{Align2, DragValue, Painter, Rect, Ui};
use glam::{Quat, Vec3, Vec3Swizzles};
use settings::MAX_SPIN;
use std::sync::Arc;
use web_time::Instant;

const DEFAULT_SPIN: Vec3 = Vec3::new(3.0, 4.0, 5.0);
const RADIUS: f32 = 28.0;
const MOMENTUM: Colour = Colour::hex(0xffe14d);
const GRAPH_STEPS: usize = 6 * RATE as usize;

struct Spin {
    settings: SpinSettings,
    comparison: Comparison,
    orbit: Orbit,
    mesh: Arc<Mesh>,
    shape: Shape,
}

/// The mesh that spins, about its centre of mass, and its shape.
fn body(settings: &SpinSettings) -> (Arc<Mesh>, Shape) {
    let mut mesh = match (settings.inertia, settings.spin) {
        // A box with half sides a, b, c has the moment (b² + c²)/3 about X, and so on.
        (Some(moments), _) => {
            let half = (moments.yzx() + moments.zxy() - moments).max(Vec3::ZERO).map(f32::sqrt);
            props::coloured_box((half.normalize() * RADIUS).max(Vec3::splat(0.4)))
        }
        (None, Some(_)) => props::t_handle(Quat::IDENTITY),
        // The stem is a hair off the spin, so the body flips in rigid mode.
        (None, None) => props::t_handle(arc(Vec3::Y, DEFAULT_SPIN + Vec3::new(0.05, 0.0, -0.03))),
    };
    let mut shape = Shape::of_solid(&mesh);
    mesh.recentre(shape.centre(), 1.0);
    if let Some(moments) = settings.inertia {
        shape = shape.with_inertia(Inertia::new(moments, Quat::IDENTITY));
    }
    (Arc::new(mesh), shape)
}

fn floating(shape: Shape, mode: Mode, spin: Option<Vec3>) -> Game {
    let mut world = World::new(Level::room(Vec3::splat(-999.0), Vec3::splat(999.0)), mode);
    world.apply(Command::Configure(Settings { gravity: 0.0, ..Settings::default() }));
    let shape = world.add_shape(shape, Material::new(0.0, 0.0));
    world.launch(shape, Launch::new(Vec3::ZERO, Vec3::ZERO, spin.unwrap_or(DEFAULT_SPIN)));
    Game::idle(world)
}

impl Spin {
    fn new(settings: SpinSettings) -> Self {
        let (mesh, shape) = body(&settings);
        let game =
            floating(shape.clone(), settings.comparison.first_choices().lineup.lead, settings.spin);
        let comparison = Comparison::new(game, &settings.comparison);
        let orbit = Orbit::new(Vec3::NEG_Z * 2.0, 1.7 * RADIUS, 7.0 * RADIUS, 172.0, 16.0);
        Self { settings, comparison, orbit, mesh, shape }
    }

    /// Starts again, with the body that a link or a flag with this `spin` would have.
    fn set_spin(&mut self, spin: Vec3) {
        self.settings.spin = Some(spin);
        (self.mesh, self.shape) = body(&self.settings);
        self.act(Action::Restart);
    }

    /// The kinetic energy that a sample's motion has, as a percentage of that at the start.
    fn energy(&self, sample: &Sample) -> f32 {
        let energy = |q, spin| self.shape.inertia().momentum(q, spin).dot(spin);
        let first = energy(Quat::IDENTITY, self.settings.spin.unwrap_or(DEFAULT_SPIN));
        if first > 0.0 {
            100.0 * energy(sample.fragment.orientation, sample.fragment.spin) / first
        } else {
            100.0
        }
    }
}

impl Scene for Spin {
    fn caption(&self) -> &str {
        let spin = self.settings.spin.unwrap_or(DEFAULT_SPIN);
        // The T-handle's middle axis is Y, unless the handle is turned to suit the default spin.
        let flips = self.settings.inertia.is_none()
            && self.settings.spin.is_none_or(|spin| spin.abs().max_position() == 1);
        let axes = spin.to_array().into_iter().filter(|&rate| rate != 0.0).count();
        match (axes, self.comparison.lineup().shows(Mode::Rigid)) {
            (0, _) => "This body has no spin, so it stands still in every mode.",
            (1, false) => {
                "About X, Y or Z alone, only one Euler angle grows, so both ways draw the same circle. Add spin about a second axis to part them."
            }
            (_, true) if flips => {
                "A real body that spins about its middle axis flips over and back, while its momentum and energy never change."
            }
            (1, true) => {
                "About X, Y or Z alone, every mode turns the body alike. Add a little spin about a second axis to part them."
            }
            (_, true) => {
                "A real body's spin axis moves around its momentum, which never changes, and neither does its energy."
            }
            (_, false) => {
                "Nothing touches this body. Under a quaternion its tip draws one circle; under Euler angles, a tangle."
            }
        }
    }

    fn time(&self) -> f64 {
        self.comparison.time()
    }

    fn seek(&mut self, time: f64, deadline: Option<Instant>) {
        self.comparison.seek(time, deadline);
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Restart => self.comparison.restart(floating(
                self.shape.clone(),
                self.comparison.lineup().lead,
                self.settings.spin,
            )),
            _ => self.comparison.act(action),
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
        let Some(track) = &self.comparison.track else { return };
        for (game, pane, _) in self.comparison.panes(painter, area) {
            let world = game.world();
            let (mode, camera) = (world.mode(), self.orbit.camera());
            let stage = labels::stage(pane, true);
            let view = list.view(stage, camera, BACKDROP);
            let pose = track.find_in(world).map(|body| body.pose(self.comparison.timeline.lag()));
            let (Some(pose), Some(latest), samples) =
                (pose, track.latest(mode), track.samples(mode))
            else {
                continue;
            };
            view.cast_shadows(Vec3::ZERO, 1.3 * RADIUS);
            view.instance(
                &self.mesh,
                Style::Solid,
                Instance { rotation: pose.orientation, ..Instance::IDENTITY },
            );
            if self.comparison.shows_strobe {
                for (past, opacity) in gizmos::strobe(samples).take(5) {
                    view.part(
                        &self.mesh,
                        Style::Ghost,
                        Part::new(past.orientation, Vec3::ZERO, 1.0).with_opacity(0.3 * opacity),
                    );
                }
            }
            if self.comparison.shows_axes {
                gizmos::close_up(
                    view,
                    samples,
                    &self.shape,
                    pose.orientation,
                    mode,
                    4 * RATE as usize,
                );
                let name = |tip: Vec3, anchor, text, colour| {
                    if let Some(at) =
                        camera.project(stage, tip * 1.04).filter(|_| tip != Vec3::ZERO)
                    {
                        labels::tag(painter, stage, at, anchor, text, labels::ink(colour));
                    }
                };
                let (spin, reach) = (latest.fragment.spin, self.shape.outer_radius());
                name(
                    spin.normalize_or_zero() * 1.45 * reach,
                    Align2::LEFT_TOP,
                    "spin",
                    gizmos::AXIS,
                );
                if mode == Mode::Rigid {
                    let momentum = self
                        .shape
                        .inertia()
                        .momentum(latest.fragment.orientation, spin)
                        .normalize_or_zero();
                    Props::arrow(view, Vec3::ZERO, momentum * 1.75 * reach, MOMENTUM);
                    name(momentum * 1.75 * reach, Align2::RIGHT_BOTTOM, "momentum", MOMENTUM);
                }
            }
            let text = format!(
                "energy {:.2}%    axis strayed {:.0}°",
                self.energy(latest),
                latest.stray()
            );
            let graph = labels::footer(painter, pane, 84.0, &text);
            let recent = samples.range(samples.len().saturating_sub(GRAPH_STEPS)..);
            let graph = graph.with_max_x(
                graph.left() + graph.width() * recent.len() as f32 / GRAPH_STEPS as f32,
            );
            labels::graph(
                painter,
                graph,
                recent.map(|sample| self.energy(sample) / 200.0),
                labels::mode_colour(mode),
            );
        }
    }

    fn modes(&mut self, ui: &mut Ui) {
        self.comparison.modes_panel(ui);
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.comparison.timeline_panel(ui);
        let mut spin = self.settings.spin.unwrap_or(DEFAULT_SPIN).to_array();
        ui.horizontal(|ui| {
            let edit = |part| {
                ui.add(DragValue::new(part).range(-MAX_SPIN..=MAX_SPIN).speed(0.05)).changed()
            };
            if spin.each_mut().map(edit).contains(&true) {
                self.set_spin(spin.into());
            }
            ui.label("spin, rad/s");
        });
        widgets::heading(ui, "Over time");
        self.comparison.plot_modes(ui, "Spin axis strayed, degrees", 90.0, Sample::stray);
        self.comparison
            .plot_modes(ui, "Energy, % of the start", 100.0, |sample| self.energy(sample));
        self.comparison.piece_panel(ui);
        None
    }

    fn preload(&self, list: &mut DrawList) {
        list.preload(&self.mesh, Style::Ghost, InstanceFormat::PART);
        Props::preload_markers(list);
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(SpinSettings { comparison: self.comparison.settings(), ..self.settings }))
    }

    fn not_in_link(&self) -> Vec<String> {
        self.comparison.not_in_link()
    }

    fn status(&self) -> Option<String> {
        Some(self.comparison.status())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caption_promises_a_tangle_only_where_euler_angles_part_from_the_quaternion() {
        for (spin, parts) in [
            ([3.0, 4.0, 5.0], true),
            ([0.0, 4.0, 5.0], true),
            ([3.0, 0.0, 0.0], false),
            ([0.0, -4.0, 0.0], false),
            ([0.0, 0.0, 5.0], false),
            ([0.0; 3], false),
        ] {
            let mut scene = Spin::new(SpinSettings::default());
            scene.set_spin(spin.into());
            scene.seek(1.0, None);
            let track = scene.comparison.track.as_ref().unwrap();
            let [euler, quaternion] = [Mode::Euler, Mode::Quaternion]
                .map(|mode| track.latest(mode).unwrap().fragment.orientation);
            assert_eq!(crate::rotation::angle_between(euler, quaternion) > 0.01, parts, "{spin:?}");
            assert_eq!(scene.caption().contains("tangle"), parts, "{spin:?}");
        }
    }

    #[test]
    fn an_edited_spin_has_the_body_that_its_link_builds() {
        let mut edited = Spin::new(SpinSettings::default());
        edited.set_spin(Vec3::new(3.1, 4.0, 5.0));
        let mut linked = SpinSettings::default();
        linked.read_key("spin", "3.1,4,5").unwrap();
        assert!(edited.mesh.positions().eq(Spin::new(linked).mesh.positions()));
    }
}
