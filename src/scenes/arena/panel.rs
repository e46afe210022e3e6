//! The arena's part of the panel.

use super::{Arena, Director};
use crate::export::{Export, TARGETS, Target};
use crate::game::weapon::Weapon;
use crate::gibbing::FigureModel;
use crate::playback::timeline::{Choices, Event, Law};
use crate::playback::track::Sample;
use crate::scenes::{Action, Request, Scene, Task};
use crate::sim::{MAX_COUNT, Settings};
use egui::{DragValue, Slider, SliderClamping, Ui};

/// With the unit and the label of each.
const SLIDERS: [(Law, &str, &str); 4] = [
    (Law::Bounce, "×", "bounce factor"),
    (Law::Lifetime, "×", "lifetime"),
    (Law::Force, "×", "launch force"),
    (Law::Gravity, "", "gravity"),
];

impl Arena {
    pub(super) fn show_panel(&mut self, ui: &mut Ui) -> Option<Request> {
        if self.comparison.timeline_panel(ui) {
            self.act(Action::TakeOver);
        }
        ui.horizontal(|ui| {
            if self.shooter.is_some() { self.play_options(ui) } else { self.camera_options(ui) }
        });
        ui.add_space(4.0);
        ui.separator();
        self.comparison.plot_modes(
            ui,
            "Spin axis strayed since the bounce, degrees",
            90.0,
            Sample::stray,
        );
        self.comparison.piece_panel(ui);

        egui::CollapsingHeader::new("Physics and blood")
            .show_unindented(ui, |ui| self.physics_controls(ui));
        let home =
            egui::CollapsingHeader::new("Take it home").show_unindented(ui, Self::export_controls);
        // With an id of their own, these keep a half-typed number when a section above them opens.
        let scope = egui::UiBuilder::new().scope_id(egui::Id::unique("figure"));
        let of_figure = ui.scope_builder(scope, |ui| self.figure_controls(ui)).inner;
        let scope = egui::UiBuilder::new().scope_id(egui::Id::unique("level"));
        let of_level = ui.scope_builder(scope, |ui| self.level_controls(ui)).inner;
        // The export is made last, since the click on its button also enters such a number.
        let Some(target) = home.body_returned.flatten() else { return of_figure.or(of_level) };
        let (export, recut) = (self.export(), self.pending_cut());
        Some(Request::Start(Task::TakeHome { export, target, recut }))
    }

    fn camera_options(&mut self, ui: &mut Ui) {
        let mut is_directed = self.director == Director::On;
        if ui.checkbox(&mut is_directed, "director").changed() {
            self.act(if is_directed { Action::Direct } else { Action::TakeOver });
        }
        if ui.checkbox(&mut self.eye.is_following, "follow").changed() {
            self.act(Action::TakeOver);
        }
        ui.checkbox(&mut self.settings.shows_close_up, "close-up");
    }

    fn play_options(&mut self, ui: &mut Ui) {
        ui.checkbox(&mut self.settings.shows_corner, "corner")
            .on_hover_text("The piece that you last hit, under Euler angles and a quaternion");
        ui.checkbox(&mut self.settings.slows_kills, "slow kills")
            .on_hover_text("A kill slows time for a moment, and shows its piece's axis");
    }

    /// If a button was clicked, returns its engine, or `None` for the pieces alone.
    fn export_controls(ui: &mut Ui) -> Option<Option<&'static Target>> {
        ui.label(
            "The pieces and their burst, or those with a script that has this panel's physics:",
        );
        let targets = TARGETS.iter().map(|target| (target.title, Some(target)));
        let mut chosen = None;
        ui.horizontal_wrapped(|ui| {
            for (title, target) in [(".glb", None)].into_iter().chain(targets) {
                chosen = chosen.or(ui.button(title).clicked().then_some(target));
            }
        });
        chosen
    }

    pub(super) fn export(&self) -> Export {
        let Choices { lineup, physics } = self.comparison.timeline.choices();
        Export {
            figure: self.settings.figure.clone().unwrap_or_else(FigureModel::soldier),
            mode: lineup.lead,
            seed: self.settings.seed,
            physics: Settings { blood: self.pieces.has_blood, ..physics },
        }
    }

    fn physics_controls(&mut self, ui: &mut Ui) {
        let before = self.comparison.timeline.choices();
        let mut physics = before.physics;
        for (law, unit, label) in SLIDERS {
            ui.add(
                Slider::new(law.field(&mut physics), law.range())
                    .clamping(SliderClamping::Edits)
                    .suffix(unit)
                    .text(label),
            );
        }
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.pieces.has_blood, "blood");
            ui.checkbox(&mut physics.autoplay, "autoplay");
            if ui.button("defaults").clicked() {
                physics = Settings::default();
            }
        });
        for choice in (Choices { physics, ..before }).changes_from(before) {
            self.comparison.event(Event::Choose(choice));
        }
        ui.horizontal(|ui| {
            let throws = [
                ("gibs", Action::Explode),
                ("machinegun", Action::Fire(Weapon::Machinegun)),
                ("shotgun", Action::Fire(Weapon::Shotgun)),
            ];
            for (name, action) in throws {
                if ui.button(name).clicked() {
                    self.act(action);
                }
            }
        });
        self.count_control(ui);
    }

    fn count_control(&mut self, ui: &mut Ui) {
        let world = self.world();
        let alive = format!("{} pieces, {} moving; keep", world.len(), world.moving_len());
        ui.horizontal_wrapped(|ui| {
            ui.label(alive);
            let mut count = self.settings.count.unwrap_or(0);
            let field = DragValue::new(&mut count)
                .range(0..=MAX_COUNT)
                .speed(20.0)
                .update_while_editing(false);
            let response = ui.add(field).on_hover_text(
                "Restarts the arena with this many kept alive. 0 is the usual show.",
            );
            self.settings.count = Some(count).filter(|&count| count > 0);
            if response.drag_stopped() || (response.changed() && !response.dragged()) {
                self.eye = self.settings.new_eye();
                self.act(Action::Restart);
            }
        });
    }
}
