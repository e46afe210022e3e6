//! Gibs and brass in a level.

mod blood;
mod eye;
mod panel;
mod pieces;
mod scenery;

use super::shared::comparison::{Comparison, gizmos};
use super::shared::{BACKDROP, Orbit, labels};
use super::{Action, Gesture, Options, Request, Scene};
use crate::geometry::Colour;
use crate::render::{DrawList, Part, Sky, Style, View};
use crate::sim::{ArenaSetup, Command, Fragment, Mode, Pose, RATE, Settings, World};
use egui::{Align2, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};
use eye::Eye;
use glam::Vec3;
use pieces::Pieces;
use scenery::Scenery;
use std::time::Instant;

const SKY: Sky = Sky(Colour::hex(0x2a3446), Colour::hex(0x12151c));
/// Covers the whole level.
const SHADOW_RADIUS: f32 = 400.0;
/// An explosion starts this far in front of the surface that was clicked.
const STAND_OFF: f32 = 24.0;

struct Arena {
    options: Options,
    comparison: Comparison,
    eye: Eye,
    scenery: Scenery,
    pieces: Pieces,
    blood: blood::BloodPainter,
    shows_close_up: bool,
    /// Where the panes were last drawn.
    area: Rect,
}

pub fn world(options: &Options) -> World {
    new_world(options, options.lineup.lead, Settings::default())
}

fn new_world(options: &Options, mode: Mode, settings: Settings) -> World {
    let debris = options.debris.debris.clone();
    World::from_setup(
        mode,
        ArenaSetup { debris, seed: options.seed, crowd: options.count, settings },
    )
}

pub fn open(options: &Options) -> Box<dyn Scene> {
    let world = world(options);
    Box::new(Arena {
        options: options.clone(),
        eye: Eye::new(options.count),
        scenery: Scenery::new(world.level()),
        pieces: Pieces(options.debris.clone()),
        blood: blood::BloodPainter::new(),
        comparison: Comparison::new(world, options),
        shows_close_up: true,
        area: Rect::NOTHING,
    })
}

impl Scene for Arena {
    fn caption(&self) -> &str {
        match Mode::ALL.map(|mode| self.comparison.lineup().shows(mode)) {
            [true, true, true] => {
                "Watch the white axis: Euler angles thrash it about, a quaternion holds it still, and a real body swings it in a cone."
            }
            [_, _, true] => {
                "Rigid bodies precess in the air, then land on their real corners, skid, roll and fall flat."
            }
            [true, true, _] => {
                "The same throws twice. Watch the white axis: Euler angles thrash it about; a quaternion holds it still."
            }
            [true, ..] => {
                "Watch the white axis: with Euler angles it wanders, though nothing is pushing the piece."
            }
            _ => {
                "Watch the white axis: with a quaternion it holds still from one bounce to the next."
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
            Action::Explode => {
                self.comparison.command(Command::Explode(self.eye.looks_at() + Vec3::Z * STAND_OFF))
            }
            Action::Fire(gun) => self.comparison.command(Command::Fire(gun)),
            Action::Follow => self.eye.is_following ^= true,
            Action::Restart => {
                let lead = self.comparison.state().lead();
                self.comparison.restart(new_world(&self.options, lead.mode(), *lead.settings()));
            }
            _ => self.comparison.act(action),
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Click(at) => {
                let (world, from, direction) = self.ray(at);
                let to = from + direction * 9000.0;
                let hit = world
                    .level()
                    .sweep(from, to, 0.0)
                    .map(|hit| (from.lerp(to, hit.fraction), hit.normal));
                // From outside the room, a click can miss it.
                if let Some((point, normal)) =
                    hit.filter(|&(point, _)| world.level().clearance(point) > -1.0)
                {
                    self.comparison.command(Command::Explode(point + normal * STAND_OFF));
                }
            }
            Gesture::RightClick(at) => self.comparison.select(self.piece_at(at)),
            _ => self.eye.gesture(gesture),
        }
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        let watched = self.comparison.track.as_ref().map(|track| track.id);
        let position = self.watched(self.comparison.state().lead()).map(|pose| pose.position);
        self.eye.steer(keys, real_seconds, watched.zip(position))
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        self.area = area;
        list.pieces = self.comparison.state().worlds.iter().map(World::len).sum();
        let lag = self.comparison.timeline.lag();
        let thinning = list.thinning();
        for ((world, pane), blood) in
            self.comparison.panes(painter, area).zip(&self.comparison.state().blood)
        {
            let watched = self.watched(world);
            let camera = self.eye.camera(pane, watched.map(|pose| pose.position));
            let view = list.view(pane, camera, SKY);
            view.cast_shadows(Vec3::Z * 90.0, SHADOW_RADIUS);
            self.scenery.draw(view, world, lag);
            self.pieces.draw(view, world, lag, thinning);
            self.blood.draw(view, blood, world, lag);
            if self.comparison.shows_axes {
                gizmos::axes_and_trails(view, world, lag);
            }
            if self.comparison.shows_strobe {
                self.draw_strobe(view, world);
            }
            if let Some(pose) =
                watched.filter(|_| self.shows_close_up || self.comparison.is_selected)
            {
                self.draw_close_up(list, painter, pane, world, pose);
            }
        }
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.controls(ui);
        None
    }

    fn status(&self) -> Option<String> {
        Some(self.comparison.status())
    }
}

impl Arena {
    /// The watched piece, as it is drawn.
    fn watched(&self, world: &World) -> Option<Pose> {
        Some(self.comparison.track.as_ref()?.find_in(world)?.pose(self.comparison.timeline.lag()))
    }

    /// The world under a point of the screen, and the ray that is seen there.
    fn ray(&self, at: Pos2) -> (&World, Vec3, Vec3) {
        let worlds = &self.comparison.state().worlds;
        let index = labels::column_at(self.area, at, worlds.len());
        let pane = labels::column(self.area, index, worlds.len());
        let camera = self.eye.camera(pane, self.watched(&worlds[index]).map(|pose| pose.position));
        (&worlds[index], camera.position, camera.ray(pane, at))
    }

    /// The piece nearest the pointer, if it is within about 3°.
    fn piece_at(&self, at: Pos2) -> Option<Fragment> {
        let (world, from, direction) = self.ray(at);
        let miss = |fragment: &Fragment| {
            let offset = fragment.position - from;
            (offset.cross(direction).length() - 0.7 * world.shape(fragment.shape).outer_radius())
                / offset.length()
        };
        let ahead =
            world.fragments().filter(|fragment| (fragment.position - from).dot(direction) > 0.0);
        ahead.min_by(|a, b| miss(a).total_cmp(&miss(b))).filter(|fragment| miss(fragment) < 0.05)
    }

    fn draw_strobe(&self, view: &mut View, world: &World) {
        let Some(track) = &self.comparison.track else { return };
        let (samples, colour) = (track.samples(world.mode()), labels::mode_colour(world.mode()));
        for (pose, opacity) in gizmos::strobe(samples) {
            let part = Part::new(pose.orientation, pose.position, 1.0)
                .tinted(colour, 0.15)
                .with_opacity(opacity);
            self.pieces.meshes(track.shape).for_each(|mesh| view.part(mesh, Style::Ghost, part));
        }
        view.path(samples.iter().map(|sample| sample.fragment.position), 1.0, |_| {
            colour.with_alpha(0.7)
        });
    }

    /// The watched piece by itself, large and held in place, so that only its spin shows.
    fn draw_close_up(
        &self,
        list: &mut DrawList,
        painter: &Painter,
        pane: Rect,
        world: &World,
        pose: Pose,
    ) {
        let Some(track) = &self.comparison.track else { return };
        let (mode, shape) = (world.mode(), world.shape(track.shape));
        let colour = labels::ink(labels::mode_colour(mode));
        let side = (0.45 * pane.width()).min(0.36 * pane.height()).round();
        let inset =
            Align2::RIGHT_TOP.align_size_within_rect(vec2(side, side), pane.shrink(labels::MARGIN));
        // In a narrow pane it goes below the title.
        let inset =
            inset.translate(vec2(0.0, if pane.width() - side < 262.0 { 60.0 } else { 0.0 }));

        let camera = self.eye.camera(pane, Some(pose.position));
        if let Some(centre) = camera.project(pane, pose.position).filter(|_| !self.eye.is_following)
        {
            let radius = 3.0
                + 1.2 * shape.outer_radius() * camera.focal_length(pane)
                    / camera.position.distance(pose.position);
            if !inset.expand(radius).contains(centre) {
                painter.with_clip_rect(pane).circle_stroke(
                    centre,
                    radius,
                    Stroke::new(1.5, colour),
                );
            }
        }

        let radius = shape.outer_radius();
        let mut orbit =
            Orbit::new(Vec3::NEG_Z * 0.1 * radius, 1.5 * radius, 6.0 * radius, 0.0, 0.0);
        (orbit.yaw, orbit.pitch) = self.eye.angles();
        let view = list.view(inset, orbit.camera(), BACKDROP);
        let part = Part::new(pose.orientation, Vec3::ZERO, 1.0);
        self.pieces.meshes(track.shape).for_each(|mesh| view.part(mesh, Style::Solid, part));
        gizmos::close_up(
            view,
            track.samples(mode),
            shape,
            pose.orientation,
            mode,
            RATE as usize * 3 / 2,
        );
        painter.rect_stroke(inset, 0.0, Stroke::new(2.0, colour), StrokeKind::Middle);
        if let Some(sample) = track.latest(mode) {
            let text = if sample.fragment.resting {
                "at rest".into()
            } else {
                format!("axis strayed {:.0}°", sample.stray())
            };
            labels::tag(painter, inset.center_bottom(), Align2::CENTER_CENTER, &text, colour);
        }
    }
}
