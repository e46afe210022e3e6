//! Lets a tap move a slider.
//!
//! A finger's tap, or a quick click, reaches egui as a press and a release in one pass. A slider senses
//! only drags, and sees nothing of that. So the release is held back for a second pass. That pass is
//! in the same frame, because Safari allows copying and Open only inside the tap's own event.

use egui::{Context, Event, Plugin, RawInput, Rect, Ui};

#[derive(Default)]
pub struct TapSplitter {
    /// Where the panel is. A tap elsewhere needs no second pass.
    pub panel: Option<Rect>,
    /// A tap's release and the events after it, until the next pass.
    held_back: Vec<Event>,
}

impl Plugin for TapSplitter {
    fn debug_name(&self) -> &'static str {
        "TapSplitter"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.held_back.drain(..));
        let is_press_in_panel = |event: &Event| {
            matches!(event, Event::PointerButton { pos, pressed: true, .. }
                if self.panel.is_some_and(|panel| panel.contains(*pos)))
        };
        let is_release =
            |event: &Event| matches!(event, Event::PointerButton { pressed: false, .. });
        if let Some(press) = input.events.iter().position(is_press_in_panel)
            && let Some(offset) = input.events[press..].iter().position(is_release)
        {
            self.held_back = input.events.split_off(press + offset);
        }
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        if !self.held_back.is_empty() {
            ui.ctx().request_discard("a tap's release is held back");
            // egui limits the passes in a frame, so several taps at once may need another frame.
            ui.ctx().request_repaint();
        }
    }
}
