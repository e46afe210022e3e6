//! What surrounds the picture: the panel, the key legend, the help and notices.

mod help;
mod panel;
mod taps;
#[cfg(test)]
mod tests;

use super::pace::Pace;
use super::{Notice, Player, platform};
use crate::render::DrawList;
use crate::scenes::{Action, Gesture};
use egui::{Align2, CentralPanel, Panel, PointerButton, Rect, Sense, Ui, Vec2};
use taps::TapSplitter;

const PANEL_WIDTH: f32 = 292.0;
/// In a window of fewer points than this either way, the panel folds away behind a button.
const SMALL: Vec2 = Vec2::new(640.0, 440.0);
/// The height of a row that a thumb can hit, in points.
const THUMB: f32 = 34.0;

pub struct Chrome {
    pub shows_help: bool,
    pub pace: Pace,
    /// Which adapter draws.
    adapter: String,
    is_unfolded: bool,
    /// Where the panel and the scene's sheet were last.
    pub scrolled_areas: Vec<Rect>,
    pub is_pointer_on_picture: bool,
    /// Whether the mouse is held for the scene, and whether the user has just asked for that.
    pub has_mouse: bool,
    pub asked_to_play: bool,
}

impl Chrome {
    pub fn new(pace: Pace, adapter: String) -> Self {
        Self {
            shows_help: false,
            pace,
            adapter,
            is_unfolded: false,
            scrolled_areas: Vec::new(),
            is_pointer_on_picture: false,
            has_mouse: false,
            asked_to_play: false,
        }
    }

    pub fn describe_drawing(&self) -> String {
        format!("{:?} quality on {}", self.pace.quality(), self.adapter)
    }

    /// Lays out the whole window, and has the player fill `list` for the part that is left.
    /// Returns the parts that have no picture behind them.
    pub fn show(&mut self, ui: &mut Ui, player: &mut Player, list: &mut DrawList) -> Vec<Rect> {
        if !ui.ctx().egui_wants_keyboard_input()
            && let Some(text) = pasted(ui)
        {
            player.paste(&text);
        }
        let size = ui.available_size();
        let is_small = size.x < SMALL.x || size.y < SMALL.y;
        let is_for_thumbs = is_small || ui.input(egui::InputState::has_touch_screen);
        fit_rows(ui, is_for_thumbs);
        let legend = Panel::bottom("legend").resizable(false).show(ui, |ui| {
            if is_small { self.show_buttons(ui, player) } else { show_legend(ui, player) }
        });
        let place = match (is_small && size.y > size.x, !is_small || self.is_unfolded) {
            (false, true) => Some(
                Panel::right("panel")
                    .exact_size(PANEL_WIDTH + if is_for_thumbs { THUMB } else { 0.0 }),
            ),
            (true, true) => Some(Panel::bottom("unfolded").exact_size(0.5 * ui.available_height())),
            (_, false) => None,
        };
        let panel = place.map(|place| {
            place
                .resizable(false)
                .show(ui, |ui| self.show_panel(ui, player, list, is_small))
                .response
                .rect
        });
        ui.ctx().plugin_or_default::<TapSplitter>().lock().panel = panel;
        let mut sheet = ui.available_rect_before_wrap();
        // A small window has no room for the panel, the scene's sheet and a picture together.
        if !(is_small && panel.is_some())
            && let Some(request) = player.scene.sheet(ui)
        {
            player.request(request);
        }
        sheet.min.y = ui.available_rect_before_wrap().bottom();
        self.scrolled_areas = panel.into_iter().chain([sheet]).collect();
        // From the middle of the window to that of the picture.
        let offset = if is_small { 0.0 } else { -PANEL_WIDTH / 2.0 };
        CentralPanel::no_frame().show(ui, |ui| {
            let area = ui.max_rect();
            gestures(ui).into_iter().flatten().for_each(|gesture| player.scene.gesture(gesture));
            player.draw(list, &ui.painter_at(area), area);
            self.is_pointer_on_picture = ui.rect_contains_pointer(area);
            if let Some(action) = player.scene.overlay(ui, self.has_mouse) {
                player.act(action);
                self.asked_to_play = true;
                ui.ctx().request_repaint();
            }
        });
        help::show(ui, &mut self.shows_help, player.entry(), offset);
        acknowledge_copy(ui, player);
        show_notice(ui, player, offset);
        [legend.response.rect, player.caption_strip].into_iter().chain(panel).collect()
    }

    /// In place of the legend, on a small screen.
    fn show_buttons(&mut self, ui: &mut Ui, player: &mut Player) {
        ui.spacing_mut().button_padding.x = 12.0;
        ui.horizontal(|ui| {
            if ui.add(egui::Button::new("panel").selected(self.is_unfolded)).clicked() {
                self.is_unfolded ^= true;
            }
            show_link_button(ui, player);
            if ui.button("next scene").clicked() {
                show_next_topic(player);
            }
            if !platform::IS_DESKTOP && ui.button("paste").clicked() {
                platform::ask_for_text(None);
            }
        });
    }

    /// Closes a drop-down, the help or an error. Returns whether there was one.
    pub fn close_one(&mut self, context: &egui::Context, player: &mut Player) -> bool {
        if egui::Popup::is_any_open(context) {
            egui::Popup::close_all(context);
            return true;
        }
        std::mem::take(&mut self.shows_help)
            || player.notice.take_if(|notice| notice.is_error).is_some()
    }
}

/// Goes to the next row of the menus: a scene's next lesson, or after its last the next scene's first.
fn show_next_topic(player: &mut Player) {
    let next = player.scene.topic() + 1;
    if next < player.entry().symptoms.len() {
        player.act(Action::Topic(next));
    } else {
        player.act(Action::NextScene);
        player.act(Action::Topic(0));
    }
}

/// Makes every row, in the drop-down lists too, as tall as a thumb or a mouse needs. Scroll bars show
/// whenever there is more to scroll to, since a finger cannot hover.
fn fit_rows(ui: &mut Ui, is_for_thumbs: bool) {
    let usual = egui::Spacing::default();
    let fit = |style: &mut egui::Style| {
        style.spacing.interact_size.y = if is_for_thumbs { THUMB } else { usual.interact_size.y };
        style.spacing.icon_width = usual.icon_width * if is_for_thumbs { 1.4 } else { 1.0 };
        style.spacing.scroll.floating_width = 4.0;
        // In the margin, where a bar covers no text.
        style.spacing.scroll.bar_outer_margin = -6.0;
        style.spacing.scroll.dormant_handle_opacity = usual.scroll.active_handle_opacity;
        style.spacing.scroll.dormant_background_opacity = usual.scroll.active_background_opacity;
    };
    ui.ctx().global_style_mut(fit);
    fit(ui.style_mut());
}

fn show_legend(ui: &mut Ui, player: &mut Player) {
    ui.horizontal(|ui| {
        show_link_button(ui, player);
        ui.add(egui::Label::new(help::legend(player.entry())).selectable(false).truncate());
    });
}

fn show_link_button(ui: &mut Ui, player: &mut Player) {
    let Some(site) = platform::site() else { return };
    if ui.button("copy link").clicked() {
        ui.copy_text(format!("{site}#{}", player.link()));
        player.notice = Some(player.link_notice());
    }
}

/// Says so if anything was copied in this frame, unless something else has just been said.
fn acknowledge_copy(ui: &Ui, player: &mut Player) {
    let is_copy =
        |command: &egui::OutputCommand| matches!(command, egui::OutputCommand::CopyText(_));
    let is_said = player.notice.as_ref().is_some_and(|notice| notice.shown_at.is_none());
    if !is_said && ui.output(|output| output.commands.iter().any(is_copy)) {
        player.notice = Some(Notice::new("Copied."));
    }
}

fn pasted(ui: &Ui) -> Option<String> {
    let text_of = |event: &egui::Event| {
        if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None }
    };
    ui.input(|input| input.events.iter().find_map(text_of))
}

/// It goes by itself, unless loading goes on or the pointer is on it.
fn show_notice(ui: &Ui, player: &mut Player, offset: f32) {
    let is_loading = player.is_loading();
    let Some(notice) = &mut player.notice else { return };
    let now = ui.input(|input| input.time);
    let seconds_left = *notice.shown_at.get_or_insert(now) + notice.lifetime() - now;
    let window = egui::Window::new("notice")
        .title_bar(false)
        .resizable(false)
        .max_width(560_f32.min(ui.ctx().content_rect().width() - 40.0));
    let shown = window.anchor(Align2::CENTER_BOTTOM, [offset, -66.0]).show(ui.ctx(), |ui| {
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

/// Dragging needs no cursor grab, which Wayland and macOS can refuse.
fn gestures(ui: &mut Ui) -> [Option<Gesture>; 6] {
    let response = ui.allocate_rect(ui.max_rect(), Sense::CLICK | Sense::DRAG);
    let (at, moved) = (response.interact_pointer_pos(), response.drag_delta());
    // A pinch, on a trackpad or a screen, counts as the scroll that would zoom as far.
    let scrolled = ui.input(|input| {
        input.smooth_scroll_delta.y + input.zoom_delta().ln() * Gesture::ZOOM_POINTS
    });
    // egui has forgotten where a drag began by the time that it ends.
    let from = ui.input(|input| input.pointer.press_origin());
    let from = ui.data_mut(|data| {
        let kept = data.get_temp_mut_or_default::<Option<egui::Pos2>>(response.id);
        *kept = from.or(*kept);
        *kept
    });
    let is_finished = response.drag_stopped_by(PointerButton::Primary);
    let line = from.zip(at).filter(|_| is_finished || response.dragged_by(PointerButton::Primary));
    [
        line.map(|(from, to)| Gesture::Line { from, to, is_finished }),
        at.filter(|_| response.clicked()).map(Gesture::Click),
        at.filter(|_| response.secondary_clicked()).map(Gesture::RightClick),
        (response.dragged_by(PointerButton::Primary) && ui.multi_touch().is_none())
            .then_some(Gesture::Drag(moved)),
        response.dragged_by(PointerButton::Secondary).then_some(Gesture::RightDrag(moved)),
        (response.contains_pointer() && scrolled != 0.0).then_some(Gesture::Scroll(scrolled)),
    ]
}
