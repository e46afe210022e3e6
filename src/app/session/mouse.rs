//! Lends the mouse to a scene that looks about with it, and takes it back.

use super::Session;
use crate::app::grab::Grab;
use crate::app::{Notice, platform};
use crate::scenes::Gesture;

impl Session {
    /// `report` is what winit gives as the mouse's motion, in the mouse's own counts.
    pub fn move_mouse(&mut self, report: egui::Vec2) {
        // A browser always gives motion, and may sum many reports into one long one.
        let motion = if platform::IS_DESKTOP { self.pointer.motion(report) } else { Some(report) };
        if self.grab != Grab::Held {
            return;
        }
        if let Some(by) = motion {
            self.player.scene.gesture(Gesture::Look(by));
        } else if self.pointer.is_absolute() {
            self.free_mouse();
            self.advise_dragging();
        }
        self.wake();
    }

    fn advise_dragging(&mut self) {
        let note = "This pointer reports positions, not motion. Drag to look, and click to fire.";
        log::info!("{note}");
        self.player.notice = Some(Notice::new(note));
    }

    pub(super) fn take_mouse(&mut self) -> bool {
        let is_taken = !self.pointer.is_absolute() && self.grab.take(&self.screen.window);
        if is_taken {
            self.egui.egui_input_mut().events.push(egui::Event::PointerGone);
        }
        self.wake();
        is_taken
    }

    pub(super) fn free_mouse(&mut self) {
        self.grab.release(&self.screen.window);
        self.release_trigger();
    }

    pub(super) fn release_trigger(&mut self) {
        if self.player.scene.wants_mouse() {
            self.player.scene.gesture(Gesture::Trigger(false));
        }
    }

    /// Takes the mouse if the user has just asked to play, and gives it back if they have stopped.
    pub(super) fn follow_wish_for_mouse(&mut self) {
        let asked_to_play = std::mem::take(&mut self.chrome.asked_to_play);
        if !self.player.scene.wants_mouse() {
            self.free_mouse();
        } else if asked_to_play && !self.touch.is_by_touch {
            self.take_mouse();
            if self.pointer.is_absolute() {
                self.advise_dragging();
            }
        }
    }
}
