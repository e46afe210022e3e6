//! What surrounds the picture: the panel, the key legend, the help and notices.

mod help;
mod notices;
mod panel;
mod stick;
mod taps;
#[cfg(test)]
mod tests;

use super::pace::Pace;
use super::{Notice, Player, platform};
use crate::render::DrawList;
use crate::scenes::shared::OverlayInput;
use crate::scenes::{Action, Gesture};
use egui::{CentralPanel, Panel, PointerButton, Rect, Sense, Ui, Vec2};
use notices::Place;
use stick::Stick;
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
    /// Whether the user has opened the panel where it folds away: in a small window, and during a game.
    is_unfolded: bool,
    /// Whether the scene was a game in the last frame.
    was_game: bool,
    pub stick: Stick,
    /// Whether the next frame is to copy a link to the round of the quiz.
    pub wants_to_share: bool,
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
            was_game: false,
            stick: Stick::default(),
            wants_to_share: false,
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
        let is_game = player.scene.is_game();
        if is_game && !self.was_game {
            self.is_unfolded = false;
        }
        self.was_game = is_game;
        let legend = Panel::bottom("legend").resizable(false).show(ui, |ui| {
            if is_small {
                self.show_buttons(ui, player)
            } else {
                self.show_legend(ui, player, is_for_thumbs)
            }
        });
        let place = match (is_small && size.y > size.x, !(is_small || is_game) || self.is_unfolded)
        {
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
        let mut area = ui.available_rect_before_wrap();
        let buttons = CentralPanel::no_frame()
            .show(ui, |ui| self.show_picture(ui, player, list, is_for_thumbs))
            .inner;
        help::show(ui, &mut self.shows_help, player, is_for_thumbs, area.center().x);
        if std::mem::take(&mut self.wants_to_share) {
            share_round(ui, player);
        }
        notices::acknowledge_copy(ui, player);
        area.min.y = player.caption_strip.bottom();
        let place = if is_for_thumbs { Place::top_of(area) } else { Place::above(area, buttons) };
        notices::show(ui, player, place);
        [legend.response.rect, player.caption_strip].into_iter().chain(panel).collect()
    }

    /// The scene, with its buttons and the stick over it. Returns where those buttons are.
    fn show_picture(
        &mut self,
        ui: &mut Ui,
        player: &mut Player,
        list: &mut DrawList,
        is_for_thumbs: bool,
    ) -> Option<Rect> {
        let area = ui.max_rect();
        gestures(ui).into_iter().flatten().for_each(|gesture| player.scene.gesture(gesture));
        if let Some(request) = player.scene.take_request() {
            player.request(request);
        }
        player.draw(list, &ui.painter_at(area), area);
        self.is_pointer_on_picture = ui.rect_contains_pointer(area);
        let input = OverlayInput {
            area: area.with_min_y(player.caption_strip.bottom()),
            has_mouse: self.has_mouse,
            is_for_thumbs,
            is_slowed: player.clock.own_speed < 1.0,
        };
        if is_for_thumbs && !self.has_mouse && player.scene.can_walk() {
            self.stick.show(ui, input.area);
        } else {
            self.stick.hide();
        }
        let overlay = player.scene.overlay(ui, input)?;
        if overlay.action == Some(Action::Share) {
            self.wants_to_share = true;
        } else if let Some(action) = overlay.action {
            player.act(action);
            self.asked_to_play = true;
            ui.ctx().request_repaint();
        }
        Some(overlay.rect)
    }

    fn show_legend(&mut self, ui: &mut Ui, player: &mut Player, is_for_thumbs: bool) {
        ui.horizontal(|ui| {
            if player.scene.is_game() {
                show_toggle(ui, "panel", &mut self.is_unfolded);
            }
            show_link_button(ui, player);
            if is_for_thumbs {
                show_toggle(ui, "help", &mut self.shows_help);
            }
            ui.add(egui::Label::new(help::legend(player)).selectable(false).truncate());
        });
    }

    /// In place of the legend, on a small screen.
    fn show_buttons(&mut self, ui: &mut Ui, player: &mut Player) {
        ui.spacing_mut().button_padding.x = 9.0;
        ui.horizontal(|ui| {
            show_toggle(ui, "panel", &mut self.is_unfolded);
            show_link_button(ui, player);
            if ui.button("next scene").clicked() {
                show_next_topic(player);
            }
            if !platform::IS_DESKTOP && ui.button("paste").clicked() {
                platform::ask_for_text(None);
            }
            show_toggle(ui, "help", &mut self.shows_help);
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

fn show_toggle(ui: &mut Ui, name: &str, is_on: &mut bool) {
    if ui.add(egui::Button::new(name).selected(*is_on)).clicked() {
        *is_on ^= true;
    }
}

fn show_link_button(ui: &mut Ui, player: &mut Player) {
    let Some(site) = platform::site() else { return };
    if ui.button("copy link").clicked() {
        ui.copy_text(format!("{site}#{}", player.link()));
        player.notice = Some(player.link_notice());
    }
}

/// The desktop program has no address, so there the link is the command that opens it.
fn share_round(ui: &Ui, player: &mut Player) {
    let keys = player.link_to_round();
    let link = match platform::site() {
        Some(site) => format!("{site}#{keys}"),
        None => format!("tumble --link '{keys}'"),
    };
    let mut text = format!("Copied: {link}");
    if player.common().has_own_model {
        text += "\nA link holds no files, so send your model with it.";
    }
    ui.copy_text(link);
    player.notice = Some(Notice::new(text));
}

fn pasted(ui: &Ui) -> Option<String> {
    let text_of = |event: &egui::Event| {
        if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None }
    };
    ui.input(|input| input.events.iter().find_map(text_of))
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
