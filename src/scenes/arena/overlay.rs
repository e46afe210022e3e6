//! What is offered over the arena's picture: buttons, the first hints, and the keys of the gun.

use super::Arena;
use super::play::Shooter;
use crate::game::weapon::Weapon;
use crate::scenes::shared::{Buttons, Overlay, OverlayInput, labels};
use crate::scenes::{Action, Control};
use egui::{Align2, Area, Button, FontId, Rect, Ui, vec2};

/// The hint stays for this many real seconds after the gun is taken, and fades in the last of them.
const HINT_SECONDS: f32 = 10.0;
const HINT_FOR_KEYS: &str =
    "W A S D walks. T slows time. P freezes it, so that you can walk through a burst.";
const HINT_FOR_THUMBS: &str =
    "Drag to look, and tap to fire. The stick walks, and “slow” slows time.";
/// In points: the side of the button that slows time, and the room on the left that the stick takes.
const SLOW_BUTTON: f32 = 56.0;
const STICK_ROOM: f32 = 108.0;

impl Arena {
    pub(super) fn show_overlay(&self, ui: &Ui, input: OverlayInput) -> Overlay {
        let Some(shooter) = &self.shooter else {
            return Overlay::row(ui, "invitation", input.area, |buttons| {
                buttons.prominent(input.label("Enter", "shoot it yourself"), Action::Play);
                buttons.prominent(input.label("K", "which spin was that?"), Action::Quiz);
            });
        };
        let mut overlay = show_weapons(ui, input, shooter);
        if self.held_apart().is_some() {
            return overlay;
        }
        let above = input.area.with_max_y(overlay.rect.top());
        if input.is_for_thumbs && !input.has_mouse {
            overlay.action = overlay.action.or(show_slow_button(ui, above, input.is_slowed));
            let between = above.with_min_x(above.left() + STICK_ROOM);
            let between = between.with_max_x(above.right() - SLOW_BUTTON - 16.0);
            // The blade has gestures of its own, which the caption gives.
            if shooter.weapon != Weapon::Blade {
                paint_hint(ui, between, HINT_FOR_THUMBS, shooter.real_seconds);
            }
        } else if let Some(hint) = paint_hint(ui, above, HINT_FOR_KEYS, shooter.real_seconds) {
            overlay.rect = overlay.rect.union(hint);
        }
        overlay
    }
}

fn show_weapons(ui: &Ui, input: OverlayInput, shooter: &Shooter) -> Overlay {
    Overlay::row(ui, "weapons", input.area, |buttons| {
        for (weapon, key) in Weapon::ALL.into_iter().zip(1..) {
            let button = Button::new(input.label(&format!("{key}"), weapon.name()));
            buttons.add(button.selected(weapon == shooter.weapon), Action::Fire(weapon));
        }
        if input.has_mouse {
            let text = if input.names_keys() { "Esc: free the mouse" } else { "Esc" };
            buttons.plain(text.into(), Action::Play);
        } else {
            buttons.plain(input.label("Enter", "stop"), Action::Play);
        }
    })
}

/// Under the right thumb, across from the stick.
fn show_slow_button(ui: &Ui, area: Rect, is_slowed: bool) -> Option<Action> {
    let button = Button::new("slow")
        .selected(is_slowed)
        .min_size(vec2(SLOW_BUTTON, SLOW_BUTTON))
        .corner_radius(SLOW_BUTTON / 2.0);
    let place = Area::new(egui::Id::unique("slow")).pivot(Align2::RIGHT_BOTTOM);
    let shown = place.fixed_pos(area.right_bottom() - vec2(16.0, 26.0)).show(ui.ctx(), |ui| {
        ui.spacing_mut().button_padding.x = 14.0;
        Buttons::show(ui, |buttons| buttons.add(button, Action::SlowMotion))
    });
    shown.inner
}

/// At the bottom of `area`. It is only painted, so a tap goes through it. Returns its plate, if it shows.
fn paint_hint(ui: &Ui, area: Rect, text: &str, seconds: f32) -> Option<Rect> {
    if seconds >= HINT_SECONDS {
        return None;
    }
    let mut painter = ui.painter_at(area);
    painter.set_opacity(HINT_SECONDS - seconds);
    let width = area.width() - 3.0 * labels::MARGIN;
    let size = if labels::is_compact(area) { 14.0 } else { 16.0 };
    let galley = painter.layout(text.into(), FontId::proportional(size), labels::TEXT, width);
    let plate = Align2::CENTER_BOTTOM
        .anchor_size(area.center_bottom() - vec2(0.0, 8.0), galley.size() + vec2(20.0, 12.0));
    painter.rect_filled(plate, 5.0, labels::PLATE);
    painter.galley(plate.center() - galley.size() / 2.0, galley, labels::TEXT);
    Some(plate)
}

/// The arena's table of keys, with each row saying what its key does while the visitor has the gun.
pub fn controls_with_gun(table: &[Control]) -> Vec<Control> {
    let mut controls = vec![
        Control::key("Enter", Action::Play, "put the gun down").in_legend(),
        Control::gesture("W A S D", "walk").in_legend(),
        Control::gesture("mouse, drag", "look"),
        Control::gesture("left click", "fire"),
        Control::gesture("right click", "select a piece"),
        Control::key("Space", Action::Explode, "gibs at the crosshair"),
        Control::key("C", Action::Corner, "corner on or off"),
        Control::key("X", Action::SlowKills, "slow kills on or off"),
    ];
    // The director and following a piece belong to the show, and the rows above replace the other three.
    let is_of_show = |control: &Control| {
        use Action::{Direct, Explode, Follow, Play};
        matches!(control.action, None | Some(Direct | Follow | Play | Explode))
    };
    controls.extend(table.iter().filter(|control| !is_of_show(control)));
    controls
}
