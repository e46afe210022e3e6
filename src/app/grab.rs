//! Holds the mouse for a scene that looks about with it. Where that is refused, the user drags instead.

use super::platform;
use winit::dpi::PhysicalPosition;
use winit::window::{CursorGrabMode, Window};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grab {
    #[default]
    Free,
    /// A browser answers later, or never.
    Asked,
    Held,
    Refused,
}

impl Grab {
    /// Returns whether the click that asks for it is used up, and is not to be a shot.
    pub fn take(&mut self, window: &Window) -> bool {
        // macOS and browsers can only lock the pointer, and X11 can only confine it.
        let is_granted = || {
            [CursorGrabMode::Locked, CursorGrabMode::Confined]
                .into_iter()
                .any(|mode| window.set_cursor_grab(mode).is_ok())
        };
        let was = *self;
        if was == Self::Free {
            centre_pointer(window);
        }
        *self = match was {
            Self::Held => Self::Held,
            Self::Free if is_granted() => Self::Asked,
            // A browser that refused may relent, but meanwhile clicks must fire.
            Self::Asked | Self::Refused if !platform::IS_DESKTOP && is_granted() => Self::Refused,
            Self::Free | Self::Asked | Self::Refused => Self::Refused,
        };
        self.update(window);
        was == Self::Free && *self != Self::Refused
    }

    pub fn release(&mut self, window: &Window) {
        if matches!(self, Self::Held | Self::Asked) {
            window.set_cursor_grab(CursorGrabMode::None).ok();
            window.set_cursor_visible(true);
            *self = Self::Free;
        }
    }

    /// Follows a browser, which grants the lock when it likes, and ends it at Esc without a word.
    pub fn update(&mut self, window: &Window) {
        match (*self, platform::is_pointer_locked()) {
            (Self::Asked, None | Some(true)) | (Self::Refused | Self::Free, Some(true)) => {
                window.set_cursor_visible(false);
                *self = Self::Held;
            }
            (Self::Held, Some(false)) => self.release(window),
            _ => {}
        }
    }
}

/// Windows and macOS lock the pointer where it is, and a click outside the window would go to another
/// program. This must come before the lock, since on macOS moving the pointer unlocks it.
fn centre_pointer(window: &Window) {
    let size = window.inner_size();
    // Wayland and browsers refuse, and themselves lock a pointer only to the window.
    window.set_cursor_position(PhysicalPosition::new(size.width / 2, size.height / 2)).ok();
}
