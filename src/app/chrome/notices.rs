//! Shows the player's notice where it covers no button.

use crate::app::{Notice, Player};
use egui::{Align2, Pos2, Rect, Ui, vec2};

/// In points: the widest that a notice gets, and the gap that it leaves round itself.
const MAX_WIDTH: f32 = 560.0;
const GAP: f32 = 8.0;

/// Says so if anything was copied in this frame, unless something else has just been said.
pub fn acknowledge_copy(ui: &Ui, player: &mut Player) {
    let is_copy =
        |command: &egui::OutputCommand| matches!(command, egui::OutputCommand::CopyText(_));
    let is_said = player.notice.as_ref().is_some_and(|notice| notice.shown_at.is_none());
    if !is_said && ui.output(|output| output.commands.iter().any(is_copy)) {
        player.notice = Some(Notice::new("Copied."));
    }
}

/// Where a notice goes: which of its points is placed, and where.
pub struct Place {
    pivot: Align2,
    at: Pos2,
}

impl Place {
    /// Above the `buttons` at the bottom of a picture, or above the bottom if there are none.
    pub fn above(picture: Rect, buttons: Option<Rect>) -> Self {
        let bottom = buttons.map_or(picture.bottom() - 36.0, |buttons| buttons.top());
        Self { pivot: Align2::CENTER_BOTTOM, at: Pos2::new(picture.center().x, bottom - GAP) }
    }

    /// At the top of a picture whose lower half belongs to the thumbs.
    pub fn top_of(picture: Rect) -> Self {
        Self { pivot: Align2::CENTER_TOP, at: picture.center_top() + vec2(0.0, GAP) }
    }
}

/// The notice goes by itself, unless loading goes on or the pointer is on it.
pub fn show(ui: &Ui, player: &mut Player, place: Place) {
    let is_loading = player.is_loading();
    let Some(notice) = &mut player.notice else { return };
    let now = ui.input(|input| input.time);
    let seconds_left = *notice.shown_at.get_or_insert(now) + notice.lifetime() - now;
    let window = egui::Window::new("notice")
        .title_bar(false)
        .resizable(false)
        .max_width(MAX_WIDTH.min(ui.ctx().content_rect().width() - 40.0));
    let shown = window.pivot(place.pivot).fixed_pos(place.at).show(ui.ctx(), |ui| {
        let colour = if notice.is_error {
            ui.visuals().error_fg_color
        } else {
            ui.visuals().strong_text_color()
        };
        ui.colored_label(colour, &notice.text);
        notice.is_error && ui.button("OK").clicked()
    });
    let is_dismissed = shown.as_ref().is_some_and(|shown| shown.inner == Some(true));
    let is_being_read = shown.is_some_and(|shown| shown.response.contains_pointer());
    if is_dismissed || (seconds_left <= 0.0 && !is_loading && !is_being_read) {
        player.notice = None;
        ui.ctx().request_repaint();
    } else if seconds_left > 0.0 {
        ui.ctx().request_repaint_after_secs(seconds_left as f32);
    }
}
