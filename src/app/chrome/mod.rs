//! What surrounds the picture: the panel, the key legend, the help and notices.

mod panel;

use super::keys::{BINDINGS, Effect, POINTER_HELP};
use super::pace::Pace;
use super::{Notice, Player, platform};
use crate::render::DrawList;
use crate::scenes::{Action, Gesture};
use egui::{Align2, CentralPanel, Panel, PointerButton, Rect, Sense, Ui};

const PANEL_WIDTH: f32 = 292.0;
/// In a window of fewer points across, the panel folds away, and opens below the picture.
const NARROW: f32 = 640.0;

pub struct Chrome {
    pub shows_help: bool,
    pub pace: Pace,
    /// Which adapter draws.
    adapter: String,
    is_unfolded: bool,
}

impl Chrome {
    pub fn new(pace: Pace, adapter: String) -> Self {
        Self { shows_help: false, pace, adapter, is_unfolded: false }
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
        let is_narrow = ui.available_width() < NARROW;
        let legend = Panel::bottom("legend").resizable(false).show(ui, |ui| {
            if is_narrow { self.show_buttons(ui, player) } else { show_legend(ui, player) }
        });
        let place = match (is_narrow, self.is_unfolded) {
            (false, _) => Some(Panel::right("panel").exact_size(PANEL_WIDTH)),
            (true, true) => {
                Some(Panel::bottom("unfolded").exact_size(0.45 * ui.available_height()))
            }
            (true, false) => None,
        };
        let panel = place.map(|place| {
            place.resizable(false).show(ui, |ui| self.show_panel(ui, player, list)).response.rect
        });
        if let Some(request) = player.scene.sheet(ui) {
            player.request(request);
        }
        // From the middle of the window to that of the picture.
        let offset = if is_narrow { 0.0 } else { -PANEL_WIDTH / 2.0 };
        CentralPanel::no_frame().show(ui, |ui| {
            let area = ui.max_rect();
            gestures(ui).into_iter().flatten().for_each(|gesture| player.scene.gesture(gesture));
            player.draw(list, &ui.painter_at(area), area);
        });
        self.show_help(ui, offset);
        show_notice(ui, player, offset);
        [legend.response.rect, player.caption_strip].into_iter().chain(panel).collect()
    }

    /// In place of the legend, on a narrow screen.
    fn show_buttons(&mut self, ui: &mut Ui, player: &mut Player) {
        // Room for a finger.
        ui.spacing_mut().interact_size.y = 34.0;
        ui.spacing_mut().button_padding.x = 12.0;
        ui.horizontal(|ui| {
            if ui.add(egui::Button::new("panel").selected(self.is_unfolded)).clicked() {
                self.is_unfolded ^= true;
            }
            show_link_button(ui, player);
            if ui.button("next scene").clicked() {
                player.act(Action::NextScene);
            }
            if !platform::IS_DESKTOP && ui.button("paste").clicked() {
                platform::ask_for_text();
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

    fn show_help(&mut self, ui: &Ui, offset: f32) {
        let window = egui::Window::new("Keys")
            .open(&mut self.shows_help)
            .collapsible(false)
            .resizable(false);
        window.anchor(Align2::CENTER_CENTER, [offset, 0.0]).show(ui.ctx(), |ui| {
            let rows: Vec<_> = BINDINGS
                .iter()
                .filter(|binding| platform::IS_DESKTOP || binding.effect != Effect::Screenshot)
                .map(|binding| (binding.label, binding.help))
                .chain(POINTER_HELP)
                .collect();
            let (left, right) = rows.split_at(rows.len().div_ceil(2));
            egui::Grid::new("keys").spacing([18.0, 5.0]).show(ui, |ui| {
                for (index, first) in left.iter().enumerate() {
                    for (key, help) in [Some(first), right.get(index)].into_iter().flatten() {
                        ui.strong(*key);
                        ui.label(*help);
                    }
                    ui.end_row();
                }
            });
        });
    }
}

fn show_legend(ui: &mut Ui, player: &mut Player) {
    let time = if player.scene.is_moving() { " · T slow · P pause · B backwards" } else { "" };
    let legend = format!("H help · {}{time} · PageDown next scene", player.entry().legend);
    ui.horizontal(|ui| {
        show_link_button(ui, player);
        ui.add(egui::Label::new(legend).selectable(false).truncate());
    });
}

fn show_link_button(ui: &mut Ui, player: &mut Player) {
    let Some(site) = platform::site() else { return };
    if ui.button("copy link").clicked() {
        ui.copy_text(format!("{site}#{}", player.link()));
        let text = if player.scene.is_moving() {
            "Link copied. It holds the scene, its modes, seed and time, but not your files, \
             the camera, or what else you changed by hand."
        } else {
            "Link copied."
        };
        player.notice = Some(Notice { text: text.into(), is_error: false });
    }
}

fn pasted(ui: &Ui) -> Option<String> {
    let text_of = |event: &egui::Event| {
        if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None }
    };
    ui.input(|input| input.events.iter().find_map(text_of))
}

fn show_notice(ui: &Ui, player: &mut Player, offset: f32) {
    let Some(notice) = player.notice.clone() else { return };
    let window = egui::Window::new("notice")
        .title_bar(false)
        .resizable(false)
        .max_width(560_f32.min(ui.ctx().content_rect().width() - 40.0));
    window.anchor(Align2::CENTER_BOTTOM, [offset, -48.0]).show(ui.ctx(), |ui| {
        let colour = if notice.is_error {
            ui.visuals().error_fg_color
        } else {
            ui.visuals().strong_text_color()
        };
        ui.colored_label(colour, notice.text);
        if !player.is_loading() && ui.button("OK").clicked() {
            player.notice = None;
        }
    });
}

/// Dragging needs no cursor grab, which Wayland and macOS can refuse.
fn gestures(ui: &mut Ui) -> [Option<Gesture>; 5] {
    let response = ui.allocate_rect(ui.max_rect(), Sense::CLICK | Sense::DRAG);
    let (at, moved) = (response.interact_pointer_pos(), response.drag_delta());
    // A pinch, on a trackpad or a screen, counts as the scroll that would zoom as far.
    let scrolled = ui.input(|input| {
        input.smooth_scroll_delta.y + input.zoom_delta().ln() * Gesture::ZOOM_POINTS
    });
    [
        at.filter(|_| response.clicked()).map(Gesture::Click),
        at.filter(|_| response.secondary_clicked()).map(Gesture::RightClick),
        (response.dragged_by(PointerButton::Primary) && ui.multi_touch().is_none())
            .then_some(Gesture::Drag(moved)),
        response.dragged_by(PointerButton::Secondary).then_some(Gesture::RightDrag(moved)),
        (response.contains_pointer() && scrolled != 0.0).then_some(Gesture::Scroll(scrolled)),
    ]
}
