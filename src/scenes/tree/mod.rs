//! A model shown twice: with one thing done wrong, and done right.

mod curves;
mod fault;
mod findings;
mod focus;
mod framing;
mod import;
mod panel;
mod picking;
mod picture;
mod route;
mod settings;
mod survey;
#[cfg(test)]
mod tests;

pub use settings::TreeSettings;

use super::shared::{Orbit, Viewpoint};
use super::{Action, AnySettings, Gesture, Request, Scene};
use crate::model::{self, MemoryFiles, Model, Moment};
use crate::render::DrawList;
use curves::Curves;
use egui::{Painter, Rect, Ui};
use fault::Fault;
use focus::Focus;
use framing::Framing;
use glam::Vec3;
use import::Imports;
use std::sync::{Arc, LazyLock};
use survey::Survey;
use web_time::Instant;

/// The places of the two sides in `Imports::sides`.
const WRONG: usize = 0;
const RIGHT: usize = 1;

static CONES: LazyLock<Arc<Model>> = LazyLock::new(|| {
    let bytes = include_bytes!("../../../assets/tree.gltf");
    let files = MemoryFiles(vec![("tree.gltf".into(), bytes.into())]);
    Arc::new(model::load(&files, "tree.gltf".as_ref()).expect("the built-in tree is valid"))
});
static ARM: LazyLock<Arc<Model>> = LazyLock::new(|| Arc::new(model::sample_arm()));

struct Tree {
    settings: TreeSettings,
    /// What is drawn: the user's model, its bones if it has no mesh, or a sample.
    model: Arc<Model>,
    /// For each of its nodes.
    moves_mesh: Vec<bool>,
    survey: Survey,
    moment: Moment,
    framings: [Framing; 2],
    imports: Imports,
    /// Whether the fault's way of blending keys makes a difference in this clip.
    strays: bool,
    selected: Option<usize>,
    /// The close-up of the selected node, if a finding led to it.
    focus: Option<Focus>,
    /// The selected node's rotation over time, if a clip is playing.
    curves: Option<Curves>,
    /// Set when the picture was clicked, so that the list scrolls to the selection.
    reveals_selection: bool,
    /// What is in the panel's box for a path. A browser has no paths, and so no box.
    typed_path: Option<String>,
    orbit: Orbit,
    area: Rect,
}

impl Tree {
    fn new(settings: TreeSettings) -> Self {
        let about = settings.fault.about();
        let model = match (&settings.model, about.sample_clip) {
            (Some(model), _) if model.vertices() == 0 => Arc::new(model.with_bones()),
            (Some(model), _) => model.clone(),
            (None, Some(_)) => ARM.clone(),
            (None, None) => CONES.clone(),
        };
        let mut survey = Survey::default();
        // Unless the user chose a clip, one that shows the fault.
        let clip =
            settings.clip.filter(|&clip| clip < model.clips.len()).or_else(|| {
                match settings.model {
                    None => about.sample_clip,
                    Some(_) if !settings.is_split && model.clips_compete() => {
                        model::roles::everyday_clip(&model)
                    }
                    Some(_) => survey.first_clip_with(&model, about.finding?),
                }
            });
        let moment = Moment { clip: clip.or_else(|| model.default_clip()), seconds: 0.0 };
        let selected = settings.node.filter(|&node| node < model.nodes.len());
        let framings = frame(&model, moment.clip, &settings);
        let to_world = framings.each_ref().map(|framing| framing.to_world);
        let [yaw, pitch] = if is_cones(&model) { [0.0, 10.0] } else { [30.0, 14.0] };
        let moves_mesh = model.moves_mesh();
        let mut tree = Self {
            imports: Imports::new(
                &model,
                &moves_mesh,
                to_world,
                moment,
                settings.fault,
                settings.route,
            ),
            strays: settings.fault.strays(&model, moment.clip, settings.route),
            orbit: Orbit::new(Vec3::ZERO, 1.0, 4.0, yaw, pitch),
            settings,
            model,
            moves_mesh,
            survey,
            framings,
            moment,
            selected,
            focus: None,
            curves: None,
            reveals_selection: false,
            typed_path: cfg!(not(target_family = "wasm")).then(String::new),
            area: Rect::NOTHING,
        };
        tree.select(selected);
        tree
    }

    fn description(&self) -> String {
        match self.moment.clip {
            Some(clip) => format!("{}, clip {}", self.model.name, self.model.clip_label(clip)),
            None => self.model.name.clone(),
        }
    }

    fn import(&mut self) {
        let to_world = self.framings.each_ref().map(|framing| framing.to_world);
        self.imports = Imports::new(
            &self.model,
            &self.moves_mesh,
            to_world,
            self.moment,
            self.settings.fault,
            self.settings.route,
        );
    }

    /// After a change of clip, fault or route.
    fn reframe(&mut self) {
        self.framings = frame(&self.model, self.moment.clip, &self.settings);
        self.strays =
            self.settings.fault.strays(&self.model, self.moment.clip, self.settings.route);
        self.import();
        self.select(self.selected);
    }

    /// With no model of the user's, each fault brings its own sample.
    fn choose_fault(&mut self, fault: Fault) {
        self.settings.fault = fault;
        self.settings.is_split = true;
        if self.settings.model.is_some() {
            self.reframe();
        } else {
            *self = Self::new(TreeSettings { clip: None, node: None, ..self.settings.clone() });
        }
    }

    fn choose_clip(&mut self, clip: Option<usize>) {
        self.settings.clip = clip;
        self.settings.is_focused = false;
        self.moment = Moment { clip, seconds: 0.0 };
        self.reframe();
    }

    fn select(&mut self, node: Option<usize>) {
        self.settings.is_focused &= node == self.selected;
        self.selected = node;
        let focused = node.filter(|_| self.settings.is_focused);
        self.focus = focused.map(|node| Focus::new(&self.model, &self.imports, node));
        self.curves = node.and_then(|node| {
            Curves::new(&self.model, node, self.moment.clip, self.settings.route.written)
        });
    }
}

fn is_cones(model: &Arc<Model>) -> bool {
    Arc::ptr_eq(model, &CONES)
}

fn frame(model: &Arc<Model>, clip: Option<usize>, settings: &TreeSettings) -> [Framing; 2] {
    let wrong = Framing::new(model, clip, |moment| {
        settings.fault.wrong_pose(model, moment, settings.route)
    });
    let right = Framing::new(model, clip, |moment| settings.fault.right_pose(model, moment));
    match settings.fault {
        _ if is_cones(model) => [wrong, right].map(Framing::for_turntable),
        Fault::Import => [wrong, right],
        // These differ little and briefly, which only one camera for both can show.
        Fault::EulerBlend
        | Fault::RawEulerBlend
        | Fault::LongWay
        | Fault::LinearSkinning
        | Fault::ThroughZero
        | Fault::NotUnit => {
            let both = right.including(&wrong);
            [both.clone(), both]
        }
    }
}

impl Scene for Tree {
    fn caption(&self) -> &str {
        let TreeSettings { fault, route, .. } = self.settings;
        let shows = match fault {
            _ if self.imports.sides[RIGHT].meshes.is_empty() => {
                return "This file has no mesh and no bones to draw.";
            }
            _ if self.is_unseen_finding_selected() => {
                return "This node moves no mesh, so its finding has no visible effect. A rig's controls are often such nodes.";
            }
            _ if !self.settings.is_split => {
                return "The model as it should look. Split the view, or choose a fault, to see what can go wrong with it.";
            }
            Fault::Import if route.written == route.read => {
                return "The conventions match, so Euler angles give the same scene. They only fail when the two ends disagree.";
            }
            Fault::Import => self.imports.worst_error >= 0.01,
            Fault::EulerBlend
            | Fault::RawEulerBlend
            | Fault::LongWay
            | Fault::ThroughZero
            | Fault::NotUnit => self.strays,
            Fault::LinearSkinning => {
                self.imports.sides[RIGHT].meshes.iter().any(|placed| placed.is_skinned)
            }
        };
        if shows { fault.about().shows } else { fault.about().is_harmless }
    }

    fn time(&self) -> f64 {
        self.moment.seconds
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        self.moment.seconds = time;
        if !self.model.clips.is_empty() {
            self.import();
        }
    }

    fn is_moving(&self) -> bool {
        is_cones(&self.model) || !self.model.clips.is_empty()
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::NextFault if !self.settings.is_split => self.settings.is_split = true,
            Action::NextFault => {
                let faults = Fault::ALL.map(|(_, fault)| fault);
                let mut from_this =
                    faults.into_iter().cycle().skip_while(|&fault| fault != self.settings.fault);
                let next = from_this.nth(1).expect("a cycle has no end");
                self.choose_fault(next);
            }
            Action::Split => self.settings.is_split ^= true,
            Action::Skeleton => self.settings.shows_skeleton ^= true,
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

    fn viewpoint(&self) -> Option<Viewpoint> {
        self.orbit.moved_viewpoint()
    }

    fn look_from(&mut self, viewpoint: Viewpoint) {
        self.orbit.look_from(viewpoint);
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        self.area = area;
        self.draw_panes(list, painter);
    }

    fn sheet(&mut self, ui: &mut Ui) -> Option<Request> {
        if let Some(curves) = &self.curves {
            curves.show(ui, self.time());
        }
        None
    }

    fn preload(&self, list: &mut DrawList) {
        match self.settings.model {
            Some(_) => picture::preload(list, &self.model),
            None => [&CONES, &ARM].into_iter().for_each(|sample| picture::preload(list, sample)),
        }
    }

    fn model(&self) -> Option<Arc<Model>> {
        self.settings.model.clone()
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.controls(ui)
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(TreeSettings { node: self.selected, ..self.settings.clone() }))
    }

    fn status(&self) -> Option<String> {
        let selected = self.selected.map(|node| format!(", {}", self.model.nodes[node].label()));
        Some(self.description() + &selected.unwrap_or_default())
    }
}
