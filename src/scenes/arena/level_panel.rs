//! The part of the panel for the level: whose it is, and how large.

use super::Arena;
use crate::model::LevelModel;
use crate::scenes::shared::widgets;
use crate::scenes::{Request, Task};
use egui::{Button, DragValue, Ui};

impl Arena {
    pub(super) fn level_controls(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, "Level");
        let level = self.settings.level.as_ref();
        let mut request = None;
        ui.horizontal(|ui| {
            let speed = 0.01 * self.level_scale;
            let field =
                DragValue::new(&mut self.level_scale).range(LevelModel::SCALES).speed(speed);
            let response = ui.add(field.max_decimals(4).update_while_editing(false));
            ui.label("metres in the file's unit");
            let is_entered = response.drag_stopped() || (response.changed() && !response.dragged());
            if let Some(level) = level.filter(|level| is_entered && level.scale != self.level_scale)
            {
                request =
                    Some(Request::Start(Task::ScaleLevel(level.model.clone(), self.level_scale)));
            }
        });
        // The button comes after the number, so that clicking it enters a half-typed scale first.
        ui.horizontal(|ui| {
            if ui
                .button("Open a level…")
                .on_hover_text("Any .glb or .gltf file with a floor")
                .clicked()
            {
                request = Some(Request::Start(Task::ChooseLevel(self.level_scale)));
            }
            if ui.add_enabled(level.is_some(), Button::new("the room")).clicked() {
                request = Some(Request::Room);
            }
        });
        request
    }
}
