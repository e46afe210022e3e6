//! Gibs and brass in a level.

mod apart;
mod baking;
pub mod benchmark;
mod blade;
mod blood;
mod cases;
mod close_up;
mod corner;
mod crowd;
mod cut_command;
mod director;
mod effects;
mod eye;
mod figure;
mod figure_panel;
mod gunfire;
mod guns;
mod impacts;
mod instance;
mod kill;
mod level_panel;
mod muzzle;
mod overlay;
mod panel;
mod picking;
mod pieces;
mod play;
mod quiz;
mod room;
mod scenery;
mod settings;
mod subjects;
#[cfg(test)]
mod tests;
mod walker;

pub use settings::ArenaSettings;

use super::shared::comparison::{Comparison, gizmos};
use super::shared::{Orbit, Overlay, OverlayInput, Props, Viewpoint, labels};
use super::{Action, AnySettings, Control, Gesture, Request, Scene};
use crate::game::Game;
use crate::game::weapon::Weapon;
use crate::gibbing::CutOptions;
use crate::model::Model;
use crate::playback::timeline::Event;
use crate::render::{Camera, DrawList};
use crate::sim::{Command, Mode, Pose, World};
use crate::sound::{Cue, Heard};
use director::Director;
use egui::{Painter, Rect, Ui};
use eye::Eye;
use glam::Vec3;
use guns::Guns;
use pieces::Pieces;
use play::Shooter;
use scenery::Scenery;
use std::sync::Arc;
use web_time::Instant;

/// An explosion starts this far in front of the surface that was clicked.
const STAND_OFF: f32 = 24.0;

struct Arena {
    /// Some of these change in the fields below; `present_settings` has them all up to date.
    settings: ArenaSettings,
    comparison: Comparison,
    eye: Eye,
    /// While the visitor plays, their view takes the place of that one.
    shooter: Option<Shooter>,
    /// A camera that has left the visitor's eye and their gun behind, to follow a piece.
    cutaway: Option<Camera>,
    /// What the corner shows.
    twins: Option<corner::Twins>,
    /// The camera while the pieces are held apart.
    apart_orbit: Orbit,
    /// As the panel shows them. The figure follows once it has been cut again.
    cut_options: CutOptions,
    /// The metres in a level's unit, as the panel shows it.
    level_scale: f32,
    /// Whether a click on a joint has changed the cut, which the panel is yet to ask for.
    has_clicked_joint: bool,
    director: Director,
    scenery: Scenery,
    guns: Guns,
    pieces: Pieces,
    blood: blood::BloodPainter,
    /// Where the panes were last drawn.
    area: Rect,
}

/// Makes the built-in meshes that the first picture needs. Another thread can do this while a window opens.
pub fn prepare_models() {
    crate::gibbing::FigureModel::soldier().looks();
    std::sync::LazyLock::force(&guns::MESHES);
}

impl Scene for Arena {
    fn caption(&self) -> &str {
        if self.held_apart().is_some() {
            return "The pieces, held apart. Drag to turn them, click a joint to cut there or not, and slide back to 0 to go on with the show.";
        }
        if self.shooter.as_ref().is_some_and(|shooter| shooter.weapon == Weapon::Blade) {
            return "Drag a line across a figure to slice it. Time slows while you draw. On a touch screen, tap to turn.";
        }
        if self.shooter.is_some() {
            return "A graze spins a limb, and a square hit does not. Slow time, and walk round the pieces.";
        }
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

    fn is_frozen(&self) -> bool {
        self.held_apart().is_some()
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Play => self.toggle_play(),
            Action::Corner => self.settings.shows_corner ^= true,
            Action::SlowKills => self.settings.slows_kills ^= true,
            Action::Follow | Action::Direct if self.shooter.is_some() => {}
            Action::Explode if self.shooter.is_some() => self.throw_gibs_at(
                labels::slot(self.area, 0, self.comparison.state().games.len()).center(),
            ),
            Action::Explode if self.is_walking() => self.comparison.event(Event::BurstFigure),
            Action::Explode => self.throw_gibs(self.eye.looks_at() + Vec3::Z * STAND_OFF),
            Action::Fire(weapon) => match (&mut self.shooter, weapon.gun()) {
                (Some(shooter), _) => shooter.take(weapon),
                (None, Some(gun)) => self.comparison.command(Command::Fire(gun)),
                (None, None) => {}
            },
            Action::Follow => {
                self.act(Action::TakeOver);
                self.eye.is_following ^= true;
            }
            Action::Direct => {
                self.eye.hand_back(self.shot(self.comparison.state().lead()).is_some());
                self.director = Director::On;
            }
            Action::TakeOver => self.director.hand_over(self.comparison.state().lead()),
            Action::Restart => {
                if self.director != Director::On {
                    self.director = Director::Off;
                }
                self.comparison
                    .restart(self.settings.game_with(self.comparison.timeline.choices()));
            }
            _ => self.comparison.act(action),
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        match gesture {
            _ if self.held_apart().is_some() => self.gesture_apart(gesture),
            _ if self.swing(gesture) => {}
            _ if self.shooter.is_some() => self.aim(gesture),
            Gesture::Line { .. } => {}
            Gesture::Click(at) => match self.shot_at_figure(at) {
                Some(trigger) => self.comparison.event(Event::Fire(trigger)),
                None => self.throw_gibs_at(at),
            },
            Gesture::RightClick(at) => self.comparison.select(self.piece_at(at)),
            _ => {
                self.act(Action::TakeOver);
                self.eye.gesture(gesture);
            }
        }
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        if self.held_apart().is_some() {
            self.apart_orbit.steer(keys, real_seconds);
            return false;
        }
        if self.shooter.is_some() {
            return self.walk(keys, real_seconds);
        }
        if keys != Vec3::ZERO {
            self.act(Action::TakeOver);
        }
        let watched = self.comparison.track.as_ref().map(|track| track.id);
        let position = self.watched(self.world()).map(|pose| pose.position);
        self.eye.steer(keys, real_seconds, watched.zip(position))
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        self.area = area;
        if let Some(model) = self.held_apart() {
            return self.draw_apart(model, list, painter, area);
        }
        self.update_corner();
        list.pieces = self.comparison.state().worlds().map(World::len).sum();
        let lag = self.comparison.timeline.lag();
        let thinning = list.thinning();
        let log = &self.comparison.state().log;
        for ((game, pane, title), blood) in
            self.comparison.panes(painter, area).zip(&self.comparison.state().blood)
        {
            let world = game.world();
            let camera = self.camera(game, pane);
            let view = list.view(pane, camera, self.scenery.sky());
            self.scenery.draw(view, game);
            match &self.shooter {
                Some(_) if self.cutaway.is_some() => {}
                Some(shooter) => {
                    gunfire::draw_held(view, shooter.weapon, log, game.time(lag));
                    shooter.swing.draw(view);
                    play::paint_crosshair(painter, pane);
                }
                None => self.guns.draw(view, game, log, lag),
            }
            self.pieces.draw(view, game, lag, thinning);
            self.blood.draw(view, blood, self.pieces.has_blood, world, lag);
            impacts::draw(view, log, game, lag);
            gunfire::draw(view, game, log, lag, self.pieces.has_blood);
            effects::draw(view, game, lag);
            if self.comparison.shows_axes {
                gizmos::axes_and_trails(view, world, lag);
                if let Some(impact) = game.last_impact() {
                    gunfire::draw_impact(view, painter, pane, camera, impact);
                }
            } else if self.director != Director::Off || game.parade().is_some() {
                for member in self.marked(game) {
                    gizmos::axis_and_trail(view, member, world.mode(), lag);
                }
            }
            self.draw_kill_axes(view, game);
            if self.comparison.shows_strobe {
                self.draw_strobe(view, game);
            }
            // The director shows it only beside the shot of its piece, and leaves the guns in view.
            let is_wanted = self.director != Director::On
                || self.shot(game).is_some_and(|shot| shot.weight > 0.5 && !shot.is_on_the_gun);
            let has_close_up = self.settings.shows_close_up && is_wanted && self.shooter.is_none();
            if has_close_up || self.comparison.is_selected {
                self.draw_close_up(list, painter, pane, title, game, camera);
            }
            if pane.contains(area.right_top() + egui::vec2(-1.0, 1.0)) {
                self.draw_corner(list, painter, pane, title);
            }
        }
    }

    fn timescale(&self) -> Option<f32> {
        self.director.timescale(self.comparison.state().lead(), self.comparison.timeline.lag())
    }

    fn slow_motion(&self) -> Option<f32> {
        self.kill_timescale()
    }

    fn timescale_factor(&self) -> Option<f32> {
        self.shooter.as_ref()?.swing.timescale()
    }

    fn modes(&mut self, ui: &mut Ui) {
        self.comparison.modes_panel(ui);
    }

    fn take_request(&mut self) -> Option<Request> {
        self.take_clicked_cut()
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.show_panel(ui)
    }

    fn preload(&self, list: &mut DrawList) {
        muzzle::preload(list);
        self.pieces.preload(list);
        self.blood.preload(list);
        Props::preload_markers(list);
    }

    fn model(&self) -> Option<Arc<Model>> {
        super::Settings::model(&self.settings)
    }

    fn overlay(&self, ui: &Ui, input: OverlayInput) -> Option<Overlay> {
        Some(self.show_overlay(ui, input))
    }

    fn controls(&self, table: &[Control]) -> Vec<Control> {
        if self.is_game() { overlay::controls_with_gun(table) } else { table.to_vec() }
    }

    fn is_game(&self) -> bool {
        self.shooter.is_some()
    }

    fn can_walk(&self) -> bool {
        self.wants_mouse()
    }

    fn wants_mouse(&self) -> bool {
        self.shooter.is_some() && self.held_apart().is_none()
    }

    fn has_sound(&self) -> bool {
        true
    }

    fn hear(&mut self, is_listening: bool) -> Vec<Cue> {
        if !is_listening {
            self.comparison.heard = None;
            return Vec::new();
        }
        // The listener is where the camera is for a wide pane, whatever the window's shape.
        let wide = Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(16.0, 9.0));
        let Camera { position, orientation, .. } =
            self.camera(self.comparison.state().lead(), wide);
        let Comparison { heard, timeline, .. } = &mut self.comparison;
        let game = timeline.state().lead();
        let heard = heard.get_or_insert_with(|| {
            let mut heard = Heard::default();
            heard.note_events(game.events());
            heard
        });
        heard.take(Pose { position, orientation }, self.pieces.has_blood)
    }

    fn cut_options(&self) -> Option<CutOptions> {
        Some(self.cut_options.clone())
    }

    fn viewpoint(&self) -> Option<Viewpoint> {
        match &self.shooter {
            _ if self.held_apart().is_some() => self.apart_orbit.moved_viewpoint(),
            Some(shooter) => shooter.walker.viewpoint(),
            None => self.eye.viewpoint(),
        }
    }

    fn look_from(&mut self, viewpoint: Viewpoint) {
        let is_held_apart = self.held_apart().is_some();
        match &mut self.shooter {
            _ if is_held_apart => self.apart_orbit.look_from(viewpoint),
            Some(shooter) => shooter.walker.look_from(viewpoint),
            None => self.eye.look_from(viewpoint),
        }
    }

    fn not_in_link(&self) -> Vec<String> {
        self.comparison.not_in_link()
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(self.present_settings()))
    }

    fn status(&self) -> Option<String> {
        let weapon =
            self.shooter.as_ref().map(|shooter| format!(", with the {}", shooter.weapon.name()));
        Some(self.comparison.status() + &weapon.unwrap_or_default())
    }
}

impl Arena {
    fn new(settings: ArenaSettings) -> Self {
        let game = settings.new_game();
        let mut arena = Self {
            eye: settings.new_eye(),
            apart_orbit: apart::orbit(),
            cut_options: settings
                .character
                .as_ref()
                .map(|(_, options)| options.clone())
                .unwrap_or_default(),
            shooter: settings.weapon.map(|weapon| Shooter::new(weapon, settings.layout())),
            level_scale: settings.level_scale().unwrap_or(1.0),
            cutaway: None,
            twins: None,
            has_clicked_joint: false,
            director: if settings.weapon.is_some() { Director::Off } else { settings.director },
            scenery: settings.level.as_ref().map_or_else(Scenery::of_room, Scenery::of_level),
            guns: Guns::new(&game),
            pieces: Pieces {
                debris: settings.debris.clone(),
                figures: settings.figures(),
                has_blood: settings.has_blood,
            },
            blood: blood::BloodPainter::new(),
            comparison: Comparison::new(game, &settings.comparison),
            area: Rect::NOTHING,
            settings,
        };
        if let Some(viewpoint) = arena.settings.viewpoint {
            arena.look_from(viewpoint);
        }
        if arena.settings.follows {
            arena.act(Action::Follow);
        }
        arena
    }

    fn present_settings(&self) -> ArenaSettings {
        let lead = self.comparison.state().lead();
        let is_directing = match self.director {
            Director::On => true,
            // A link's burst may be yet to come.
            Director::Finishing(tick) => tick >= lead.world().tick() || self.shot(lead).is_some(),
            Director::Off => false,
        };
        ArenaSettings {
            comparison: self.comparison.settings(),
            weapon: self.shooter.as_ref().map(|shooter| shooter.weapon),
            has_blood: self.pieces.has_blood,
            director: if is_directing { self.director } else { Director::Off },
            follows: self.eye.is_following,
            viewpoint: self.viewpoint(),
            ..self.settings.clone()
        }
    }

    fn camera(&self, game: &Game, pane: Rect) -> Camera {
        if let Some(shooter) = &self.shooter {
            return self.cutaway.unwrap_or_else(|| shooter.walker.camera());
        }
        self.eye.camera(pane, self.watched(game.world()).map(|pose| pose.position), self.shot(game))
    }

    /// From the surface that is seen at a point of the screen.
    fn throw_gibs_at(&mut self, at: egui::Pos2) {
        let (game, from, direction) = self.ray(at);
        let world = game.world();
        let to = from + direction * 9000.0;
        let hit =
            world.level().sweep(from, to, 0.0).map(|hit| (from.lerp(to, hit.fraction), hit.normal));
        // From outside the room, a click can miss it.
        if let Some((point, normal)) =
            hit.filter(|&(point, _)| world.level().clearance(point) > -1.0)
        {
            self.throw_gibs(point + normal * STAND_OFF);
        }
    }

    fn throw_gibs(&mut self, from: Vec3) {
        // Whole units keep a link short.
        self.comparison.command(Command::Explode(from.round()));
    }

    fn is_walking(&self) -> bool {
        let parade = self.comparison.state().lead().parade();
        parade.is_some_and(|parade| parade.is_walking(self.world().tick()))
    }

    /// The world of the mode that leads.
    fn world(&self) -> &World {
        self.comparison.state().lead().world()
    }

    /// The watched piece, as it is drawn.
    fn watched(&self, world: &World) -> Option<Pose> {
        Some(self.comparison.track.as_ref()?.find_in(world)?.pose(self.comparison.timeline.lag()))
    }
}
