//! A scene graph imported twice: by way of Euler angles, and with its quaternions.

mod curves;
mod framing;
mod import;
mod panel;
mod picking;
mod settings;

pub use settings::TreeSettings;

use super::shared::{BACKDROP, Orbit, labels};
use super::{Action, AnySettings, Gesture, Request, Scene};
use crate::geometry::Colour;
use crate::model::{self, MemoryFiles, Model, Moment, Placement};
use crate::render::{Camera, DrawList, Part, Style, View};
use crate::rotation::Convention;
use curves::Curves;
use egui::{Painter, Rect, Ui};
use framing::Framing;
use glam::Vec3;
use import::{Imports, Route};
use std::sync::Arc;
use web_time::Instant;

/// The places of the two sides in `Imports::sides`.
const EULER: usize = 0;
const QUATERNION: usize = 1;
/// The largest error there can be, in degrees. It gets the hottest colour.
const WORST_SHOWN: f32 = 180.0;
/// The cones turn by themselves at this many radians a second. A user's model stays put.
const TURNTABLE: f64 = 0.25;

struct Tree {
    model: Arc<Model>,
    is_built_in: bool,
    moment: Moment,
    /// Whether the user chose its clip.
    is_clip_chosen: bool,
    route: Route,
    framings: [Framing; 2],
    imports: Imports,
    is_split: bool,
    shows_skeleton: bool,
    selected: Option<usize>,
    /// The selected node's rotation over time, if a clip is playing.
    curves: Option<Curves>,
    /// Set when the picture was clicked, so that the list scrolls to the selection.
    reveals_selection: bool,
    convention: Convention,
    /// What is in the panel's box for a path. A browser has no paths, and so no box.
    typed_path: Option<String>,
    orbit: Orbit,
    area: Rect,
}

pub fn cones() -> Model {
    let bytes = include_bytes!("../../../assets/tree.gltf");
    let files = MemoryFiles(vec![("tree.gltf".into(), bytes.into())]);
    model::load(&files, "tree.gltf".as_ref()).expect("the built-in tree is valid")
}

fn open(settings: TreeSettings) -> Box<dyn Scene> {
    let model = settings.model.clone().unwrap_or_else(|| Arc::new(cones()));
    let is_built_in = settings.model.is_none();
    let route = settings.route;
    let moment = Moment { clip: settings.clip.or(model.default_clip()), seconds: 0.0 };
    let framings = frame(&model, moment.clip, route, is_built_in);
    let [yaw, pitch] = if is_built_in { [0.0, 10.0] } else { [30.0, 14.0] };
    Box::new(Tree {
        imports: Imports::new(
            &model,
            framings.each_ref().map(|framing| framing.to_world),
            moment,
            route,
        ),
        orbit: Orbit::new(Vec3::ZERO, 1.0, 4.0, yaw, pitch),
        model,
        is_built_in,
        framings,
        moment,
        route,
        is_clip_chosen: settings.clip.is_some(),
        is_split: settings.is_split,
        shows_skeleton: settings.shows_skeleton,
        selected: None,
        curves: None,
        reveals_selection: false,
        convention: settings.convention,
        typed_path: cfg!(not(target_family = "wasm")).then(String::new),
        area: Rect::NOTHING,
    })
}

fn frame(model: &Model, clip: Option<usize>, route: Route, turns: bool) -> [Framing; 2] {
    let framings = [
        Framing::new(model, clip, |pose| route.import(&pose)),
        Framing::new(model, clip, |pose| pose),
    ];
    if turns { framings.map(Framing::for_turntable) } else { framings }
}

impl Scene for Tree {
    fn caption(&self) -> &str {
        match (self.imports.worst_error < 0.01, self.route.written == self.route.read) {
            (true, true) => {
                "The conventions match, so Euler angles give the same scene. They only fail when the two ends disagree."
            }
            (true, false) => {
                "These conventions agree on every rotation in this model, so Euler angles give the same scene."
            }
            (false, _) => {
                "Angles written in one convention and read in another scramble the scene. Matching conventions would not."
            }
        }
    }

    fn time(&self) -> f64 {
        self.moment.seconds
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        if self.is_built_in {
            self.orbit.yaw += ((time - self.time()) * TURNTABLE % std::f64::consts::TAU) as f32;
        }
        self.moment.seconds = time;
        if !self.model.clips.is_empty() {
            self.import();
        }
    }

    fn is_moving(&self) -> bool {
        self.is_built_in || !self.model.clips.is_empty()
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Split => self.is_split ^= true,
            Action::Axes => self.shows_skeleton ^= true,
            Action::Restart => self.seek(0.0, None),
            _ => {}
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Click(at) | Gesture::RightClick(at) => {
                self.select(self.node_at(at));
                self.reveals_selection = true;
            }
            _ => self.orbit.gesture(gesture),
        }
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.orbit.steer(keys, real_seconds);
        false
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        self.area = area;
        for (side, pane) in self.panes(area) {
            let view = list.view(pane, self.camera(side, pane), BACKDROP);
            view.cast_shadows(Vec3::ZERO, 1.15);
            self.draw_meshes(view, side);
            let inside = painter.with_clip_rect(pane);
            if self.shows_skeleton {
                self.paint_skeleton(&inside, pane, side);
            }
            self.paint_axes(&inside, pane, side);
            if side == EULER {
                let Route { written, read } = self.route;
                let route = format!("written as {}, read as {}", written.name(), read.name());
                labels::pane(painter, pane, "Through Euler angles", labels::EULER, &route);
                self.paint_scale(painter, pane);
            } else {
                labels::pane(painter, pane, "Quaternions", labels::QUATERNION, &self.description());
            }
        }
    }

    fn sheet(&mut self, ui: &mut Ui) -> Option<Request> {
        if let Some(curves) = &self.curves {
            curves.show(ui, self.time());
        }
        None
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.controls(ui)
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(TreeSettings {
            model: Some(self.model.clone()).filter(|_| !self.is_built_in),
            clip: self.moment.clip.filter(|_| self.is_clip_chosen),
            route: self.route,
            is_split: self.is_split,
            shows_skeleton: self.shows_skeleton,
            convention: self.convention,
        }))
    }

    fn status(&self) -> Option<String> {
        let selected = self.selected.map(|node| format!(", {}", self.model.nodes[node].label()));
        Some(self.description() + &selected.unwrap_or_default())
    }
}

impl Tree {
    fn description(&self) -> String {
        match self.moment.clip {
            Some(clip) => format!("{}, clip {}", self.model.name, self.model.clip_label(clip)),
            None => self.model.name.clone(),
        }
    }

    /// Each side that is shown, with its pane.
    fn panes(&self, area: Rect) -> impl Iterator<Item = (usize, Rect)> + use<> {
        let sides: &[usize] = if self.is_split { &[EULER, QUATERNION] } else { &[QUATERNION] };
        sides
            .iter()
            .enumerate()
            .map(move |(index, &side)| (side, labels::slot(area, index, sides.len())))
    }

    fn camera(&self, side: usize, pane: Rect) -> Camera {
        self.framings[side].camera(&self.orbit, pane)
    }

    fn import(&mut self) {
        let framings = self.framings.each_ref().map(|framing| framing.to_world);
        self.imports = Imports::new(&self.model, framings, self.moment, self.route);
    }

    /// After a change of clip or route.
    fn reframe(&mut self) {
        self.framings = frame(&self.model, self.moment.clip, self.route, self.is_built_in);
        self.import();
        self.select(self.selected);
    }

    fn select(&mut self, node: Option<usize>) {
        self.selected = node;
        self.curves = node
            .and_then(|node| Curves::new(&self.model, node, self.moment.clip, self.route.written));
    }

    fn draw_meshes(&self, view: &mut View, side: usize) {
        let mut parts = Vec::new();
        for placed in &self.imports.sides[side].meshes {
            parts.clear();
            for bone in &placed.bones {
                let mut part = Part::from(Placement::new(&bone.transform));
                if side == EULER {
                    part = part.heated(self.imports.errors[bone.node] / WORST_SHOWN, 0.9);
                }
                if self.selected == Some(bone.node) {
                    part = part.tinted(Colour::WHITE, 0.6);
                }
                parts.push(part);
            }
            if placed.is_skinned {
                view.skinned(&placed.mesh, Style::Solid, &parts);
            } else {
                view.part(&placed.mesh, Style::Solid, parts[0]);
            }
        }
    }

    fn paint_scale(&self, painter: &Painter, pane: Rect) {
        let text =
            format!("error, 0° to {WORST_SHOWN}°; the worst is {:.2}°", self.imports.worst_error);
        let scale = labels::footer(painter, pane, 50.0, &text);
        let [none, half, all] =
            Part::HEAT_SCALE.map(|colour| egui::Rgba::from(labels::ink(colour)));
        for step in 0..30 {
            let heat = 2.0 * step as f32 / 29.0;
            let colour =
                egui::lerp(egui::lerp(none..=half, heat.min(1.0))..=all, (heat - 1.0).max(0.0));
            painter.rect_filled(labels::slot(scale, step, 30).expand(0.5), 0.0, colour);
        }
    }
}
