//! The legend and the help, both made from the table of keys of the scene that is shown.

use crate::app::keys::{self, Effect};
use crate::app::{Player, platform};
use egui::{Align2, Ui};

/// A narrower window, in points, has room for one column of keys.
const TWO_COLUMNS: f32 = 640.0;
/// What fingers do while the user is on foot, and at other times.
const TOUCHES_ON_FOOT: [(&str, &str); 3] =
    [("the stick", "walk"), ("one finger", "drag to look"), ("tap", "fire at what you tap")];
const TOUCHES: [(&str, &str); 3] =
    [("one finger", "drag, as with a mouse"), ("two fingers", "pinch to zoom"), ("tap", "click")];

pub fn legend(player: &Player) -> String {
    let listed = player.controls().into_iter().filter(|control| control.is_in_legend);
    listed.fold("H help".into(), |legend, control| {
        format!("{legend} · {} {}", control.label, control.help)
    })
}

/// `middle` is the x of the middle of the picture. `is_for_thumbs` puts what fingers do before the keys.
pub fn show(ui: &Ui, is_open: &mut bool, player: &Player, is_for_thumbs: bool, middle: f32) {
    let room = ui.ctx().content_rect().size();
    let title = if is_for_thumbs { "Touch and keys" } else { "Keys in this scene" };
    let window = egui::Window::new(title).open(is_open).collapsible(false).resizable(false);
    window.anchor(Align2::CENTER_CENTER, [middle - room.x / 2.0, 0.0]).show(ui.ctx(), |ui| {
        let touches = if player.scene.can_walk() { TOUCHES_ON_FOOT } else { TOUCHES };
        let of_window = keys::WINDOW
            .into_iter()
            .filter(|&(_, effect, _)| platform::IS_DESKTOP || effect != Effect::Screenshot);
        let rows: Vec<(&str, &str)> = touches
            .into_iter()
            .filter(|_| is_for_thumbs)
            .chain(player.controls().iter().map(|control| (control.label, control.help)))
            .chain(of_window.map(|(label, _, help)| (label, help)))
            .collect();
        let columns = if room.x < TWO_COLUMNS { 1 } else { 2 };
        let height = rows.len().div_ceil(columns);
        let scroll =
            egui::ScrollArea::vertical().max_height(0.7 * room.y).min_scrolled_height(0.7 * room.y);
        scroll.show(ui, |ui| {
            egui::Grid::new("keys").min_row_height(0.0).spacing([18.0, 7.0]).show(ui, |ui| {
                for first in 0..height {
                    for (label, help) in rows.iter().skip(first).step_by(height) {
                        ui.strong(*label);
                        ui.label(*help);
                    }
                    ui.end_row();
                }
            });
        });
    });
}
