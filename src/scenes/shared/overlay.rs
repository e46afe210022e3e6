//! Buttons that a scene lays over its picture.

use super::Action;
use egui::{Align2, Area, Button, Color32, Rect, RichText, TextWrapMode, Ui, vec2};

/// The gap between a row of buttons and the bottom of the picture, in points.
const MARGIN: f32 = 8.0;
/// A narrower picture, in points, has no room for the names of keys on its buttons.
const NARROW: f32 = 640.0;

/// What the window tells a scene that lays out its buttons.
#[derive(Clone, Copy)]
pub struct OverlayInput {
    /// The picture, without its caption.
    pub area: Rect,
    /// Whether the mouse is held for the scene.
    pub has_mouse: bool,
    /// Whether the screen is a touch screen, or as small as a phone's.
    pub is_for_thumbs: bool,
    /// Whether the user has slowed time.
    pub is_slowed: bool,
}

/// A scene's buttons, as they were laid out for one frame.
#[derive(Clone, Copy)]
pub struct Overlay {
    /// What the button that was clicked does.
    pub action: Option<Action>,
    /// The buttons are all within this, which notices keep off.
    pub rect: Rect,
}

impl OverlayInput {
    /// Whether buttons name their keys, which needs a keyboard and room.
    pub fn names_keys(&self) -> bool {
        (self.has_mouse || !self.is_for_thumbs) && self.area.width() >= NARROW
    }

    /// A button's `text`, after the name of its `key` if keys are named.
    pub fn label(&self, key: &str, text: &str) -> String {
        if self.names_keys() { format!("{key}: {text}") } else { text.into() }
    }
}

impl Overlay {
    /// A row in the middle of the bottom of the picture. `add` gives it its buttons.
    ///
    /// Each row needs a `name` of its own, since egui centres it by the size that it last had.
    pub fn row(ui: &Ui, name: &str, area: Rect, add: impl FnOnce(&mut Buttons)) -> Self {
        let place = Area::new(egui::Id::unique(name)).pivot(Align2::CENTER_BOTTOM);
        let shown = place
            .fixed_pos(area.center_bottom() - vec2(0.0, MARGIN))
            .show(ui.ctx(), |ui| ui.horizontal(|ui| Buttons::show(ui, add)).inner);
        Self { action: shown.inner, rect: shown.response.rect }
    }
}

/// Adds buttons to a `Ui`, and keeps the action of the button that is clicked.
pub struct Buttons<'a> {
    ui: &'a mut Ui,
    clicked: Option<Action>,
}

impl Buttons<'_> {
    pub fn show(ui: &mut Ui, add: impl FnOnce(&mut Buttons)) -> Option<Action> {
        let mut buttons = Buttons { ui, clicked: None };
        add(&mut buttons);
        buttons.clicked
    }

    pub fn add(&mut self, button: Button, action: Action) {
        if self.ui.add(button.wrap_mode(TextWrapMode::Extend)).clicked() {
            self.clicked = Some(action);
        }
    }

    pub fn plain(&mut self, text: String, action: Action) {
        self.add(Button::new(text), action);
    }

    /// A large and bright button, for what the visitor is most likely to want next.
    pub fn prominent(&mut self, text: String, action: Action) {
        let text = RichText::new(text).size(17.0).color(Color32::WHITE);
        self.add(Button::new(text).selected(true), action);
    }
}
