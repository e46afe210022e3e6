//! The panel: the scenes, the clock, the scene's own part, and how the machine keeps up.

use super::Chrome;
use crate::app::Player;
use crate::playback::clock::Clock;
use crate::render::{DrawList, Quality};
use crate::scenes::shared::{labels, widgets};
use crate::scenes::{Action, Group, SCENES};
use egui::{ComboBox, Panel, RichText, ScrollArea, Slider, Ui};

impl Chrome {
    /// A small panel has no room to keep anything in view, so there all of it scrolls.
    pub(super) fn show_panel(
        &self,
        ui: &mut Ui,
        player: &mut Player,
        list: &DrawList,
        is_small: bool,
    ) {
        if !is_small {
            Panel::bottom("pace")
                .resizable(false)
                .frame(egui::Frame::NONE)
                .show(ui, |ui| self.show_pace(ui, player, list));
        }
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            show_scenes(ui, player);
            player.scene.modes(ui);
            if player.scene.is_moving() && !player.is_in_quiz() {
                show_clock(ui, player);
            }
            if let Some(request) = player.scene.panel(ui) {
                player.request(request);
            }
            if is_small {
                self.show_pace(ui, player, list);
            }
        });
    }

    fn show_pace(&self, ui: &mut Ui, player: &mut Player, list: &DrawList) {
        ui.add_space(4.0);
        if let Some(destination) = player.destination {
            widgets::warn(
                ui,
                &format!(
                    "Going to the link's time: {:.0} of {destination:.0} s.",
                    player.scene.time()
                ),
            );
        }
        if self.pace.is_behind() && player.is_playing() {
            widgets::warn(
                ui,
                &format!(
                    "This machine cannot keep up: time runs at {:.0}% of the timescale.",
                    100.0 * self.pace.achieved
                ),
            );
        }
        if list.thinning() > 1 {
            widgets::warn(
                ui,
                &format!(
                    "To stay responsive, 1 piece in {} is drawn. All are simulated.",
                    list.thinning()
                ),
            );
        }
        if self.pace.halves_resolution() && player.is_playing() {
            widgets::warn(ui, "To stay responsive, the picture is at half resolution.");
        }
        egui::CollapsingHeader::new("Quality and frame times").show_unindented(ui, |ui| {
            ui.horizontal(|ui| {
                for (quality, name) in [
                    (None, "automatic"),
                    (Some(Quality::Low), "low"),
                    (Some(Quality::High), "high"),
                ] {
                    ui.radio_value(&mut player.graphics.quality, quality, name);
                }
            });
            self.show_times(ui);
        });
        ui.add_space(2.0);
    }

    fn show_times(&self, ui: &mut Ui) {
        let times = self.pace.times;
        let [whole, step, upload, draw] =
            [times.frame, times.step, times.upload, times.draw].map(|seconds| 1000.0 * seconds);
        ui.label(format!("frame {whole:.1} ms ({:.0} a second)", 1000.0 / whole.max(1.0)));
        ui.label(format!("step {step:.2} · upload {upload:.2} · draw {draw:.1} ms"));
        ui.add(
            egui::Label::new(RichText::new(self.describe_drawing()).size(11.0).weak()).truncate(),
        );
    }
}

fn show_scenes(ui: &mut Ui, player: &mut Player) {
    ui.add_space(6.0);
    let shown = player.entry();
    ui.horizontal(|ui| {
        for (group, name) in Group::ALL {
            let colour =
                if shown.group == group { labels::ink(labels::QUATERNION) } else { labels::TEXT };
            let menu =
                ComboBox::from_id_salt(name).selected_text(RichText::new(name).color(colour));
            menu.width(0.0).height(400.0).show_ui(ui, |ui| {
                for (index, entry) in
                    SCENES.iter().enumerate().filter(|(_, entry)| entry.group == group)
                {
                    let rows =
                        if entry.symptoms.is_empty() { &[entry.title] } else { entry.symptoms };
                    for (topic, row) in rows.iter().enumerate() {
                        let is_shown = shown.name == entry.name && player.scene.topic() == topic;
                        if ui.selectable_label(is_shown, *row).clicked() {
                            player.show(index);
                            player.act(Action::Topic(topic));
                        }
                    }
                }
            });
        }
    });
    ui.add_space(5.0);
    let title = ui.strong(shown.title).rect;
    if player.scene.has_sound() {
        // Beside the title, where it moves nothing down.
        let rows = egui::Rangef::point(title.center().y).expand(ui.spacing().interact_size.y / 2.0);
        let corner = egui::Rect::from_x_y_ranges(ui.max_rect().x_range(), rows);
        let layout = egui::Layout::right_to_left(egui::Align::Center);
        let mut beside = ui.new_child(egui::UiBuilder::new().max_rect(corner).layout(layout));
        if beside.checkbox(&mut player.is_sound_on(), "sound").changed() {
            player.act(Action::Mute);
        }
    }
}

fn show_clock(ui: &mut Ui, player: &mut Player) {
    widgets::heading(ui, "Time");
    let mut speed = player.clock.speed();
    // Rounding what is only shown would count as the user's change.
    let slider = Slider::new(&mut speed, Clock::SLOWEST..=Clock::FASTEST)
        .logarithmic(true)
        .clamping(egui::SliderClamping::Edits);
    let slider = slider
        .custom_formatter(|speed, _| format!("{speed:.2}"))
        .prefix(if player.clock.is_reversed { "−" } else { "" });
    if ui.add(slider.suffix("×").text("timescale")).changed() {
        player.act(Action::TakeOver);
        player.clock.own_speed = speed;
    }
    ui.horizontal(|ui| {
        for (name, is_on, action) in [
            ("pause", player.clock.is_paused, Action::Pause),
            ("backwards", player.clock.is_reversed, Action::Reverse),
        ] {
            if ui.selectable_label(is_on, name).clicked() {
                player.act(action);
            }
        }
        for (name, action) in
            [("−1", Action::StepBack), ("+1", Action::StepForward), ("restart", Action::Restart)]
        {
            if ui.button(name).clicked() {
                player.act(action);
            }
        }
    });
}
