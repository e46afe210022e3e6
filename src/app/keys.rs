//! The keys: one table, which also feeds the help.

use crate::scenes::Action;
use crate::sim::Gun;
use glam::Vec3;
use winit::keyboard::{Key, KeyCode, NamedKey, PhysicalKey};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Player(Action),
    Help,
    Screenshot,
    Quit,
}

pub struct Binding {
    /// What the key types, in upper case, or its name.
    pub label: &'static str,
    /// Its place on a US keyboard, for layouts on which it types something else.
    place: KeyCode,
    pub effect: Effect,
    pub help: &'static str,
}

const fn player(
    label: &'static str,
    place: KeyCode,
    action: Action,
    help: &'static str,
) -> Binding {
    Binding { label, place, effect: Effect::Player(action), help }
}

pub const BINDINGS: [Binding; 23] = [
    player("Tab", KeyCode::Tab, Action::Compare, "Euler angles or quaternion"),
    player("M", KeyCode::KeyM, Action::NextMode, "next of the three modes"),
    player("V", KeyCode::KeyV, Action::Split, "split view"),
    player("Space", KeyCode::Space, Action::Explode, "burst the figure, or gibs"),
    player("C", KeyCode::KeyC, Action::Direct, "hand back to the director"),
    player("1", KeyCode::Digit1, Action::Fire(Gun::Machinegun), "machinegun"),
    player("2", KeyCode::Digit2, Action::Fire(Gun::Shotgun), "shotgun"),
    player("F", KeyCode::KeyF, Action::Follow, "follow a piece"),
    player("G", KeyCode::KeyG, Action::Axes, "spin axes and trails"),
    player("O", KeyCode::KeyO, Action::Strobe, "strobe: past poses"),
    player("R", KeyCode::KeyR, Action::Restart, "restart"),
    player("T", KeyCode::KeyT, Action::SlowMotion, "slow motion on or off"),
    player("[", KeyCode::BracketLeft, Action::Slower, "timescale down"),
    player("]", KeyCode::BracketRight, Action::Faster, "timescale up"),
    player("B", KeyCode::KeyB, Action::Reverse, "run backwards or forwards"),
    player("P", KeyCode::KeyP, Action::Pause, "pause"),
    player(",", KeyCode::Comma, Action::StepBack, "step back"),
    player(".", KeyCode::Period, Action::StepForward, "step forward"),
    player("PageUp", KeyCode::PageUp, Action::PreviousScene, "previous scene"),
    player("PageDown", KeyCode::PageDown, Action::NextScene, "next scene"),
    Binding { label: "H", place: KeyCode::KeyH, effect: Effect::Help, help: "this help" },
    Binding { label: "F12", place: KeyCode::F12, effect: Effect::Screenshot, help: "screenshot" },
    Binding { label: "Esc", place: KeyCode::Escape, effect: Effect::Quit, help: "close, or quit" },
];

/// The rest of the help.
pub const POINTER_HELP: [(&str, &str); 6] = [
    ("left click", "burst it, or gibs there"),
    ("right click", "select a piece"),
    ("drag, wheel", "turn and zoom the camera"),
    ("W A S D Q E, arrows", "move the camera, or fly"),
    ("Ctrl+V", "convert a pasted rotation"),
    ("drop a file", "a glTF model, or figure"),
];

/// By place, not by letter, so they stay under the left hand on AZERTY. Forward, left, roll left.
const MOVEMENT: [(KeyCode, Vec3); 10] = [
    (KeyCode::ArrowUp, Vec3::X),
    (KeyCode::ArrowDown, Vec3::NEG_X),
    (KeyCode::ArrowLeft, Vec3::Y),
    (KeyCode::ArrowRight, Vec3::NEG_Y),
    (KeyCode::KeyW, Vec3::X),
    (KeyCode::KeyS, Vec3::NEG_X),
    (KeyCode::KeyA, Vec3::Y),
    (KeyCode::KeyD, Vec3::NEG_Y),
    (KeyCode::KeyQ, Vec3::Z),
    (KeyCode::KeyE, Vec3::NEG_Z),
];

#[derive(Default)]
pub struct Keyboard {
    held: [bool; MOVEMENT.len()],
    pub is_shifted: bool,
}

impl Keyboard {
    pub fn press(&mut self, place: PhysicalKey, typed: &Key, is_repeat: bool) -> Option<Effect> {
        let name = match typed {
            Key::Character(text) => text.as_str(),
            // Often moved to Caps Lock.
            Key::Named(NamedKey::Escape) => "Esc",
            _ => "",
        };
        let by_name = BINDINGS.iter().find(|binding| binding.label.eq_ignore_ascii_case(name));
        // Colemak has F and R in movement's places, and Dvorak has `,`, `.` and O. They are what they
        // type, and move only with Shift.
        if (by_name.is_none() || self.is_shifted) && self.hold(place, true) {
            return None;
        }
        // A key that types another Latin letter is that letter, wherever it is.
        let is_letter = name.starts_with(|c: char| c.is_ascii_alphabetic());
        let binding =
            by_name.or(BINDINGS.iter().find(|binding| !is_letter && place == binding.place))?;
        Some(binding.effect).filter(|effect| !is_repeat || repeats(*effect))
    }

    pub fn release(&mut self, place: PhysicalKey) {
        self.hold(place, false);
    }

    /// A key let go in another window is never reported as released.
    pub fn release_all(&mut self) {
        self.held = Default::default();
    }

    pub fn movement(&self) -> Vec3 {
        MOVEMENT
            .iter()
            .zip(self.held)
            .filter(|(_, is_held)| *is_held)
            .map(|((_, direction), _)| direction)
            .sum::<Vec3>()
            .clamp(Vec3::NEG_ONE, Vec3::ONE)
    }

    /// Returns whether it is a movement key.
    fn hold(&mut self, place: PhysicalKey, is_held: bool) -> bool {
        MOVEMENT
            .iter()
            .position(|(code, _)| place == *code)
            .inspect(|&index| self.held[index] = is_held)
            .is_some()
    }
}

/// Holding a toggle must not make it flicker.
fn repeats(effect: Effect) -> bool {
    use Action::{Faster, Fire, Slower, StepBack, StepForward};
    matches!(
        effect,
        Effect::Player(Slower | Faster | StepBack | StepForward | Fire(Gun::Machinegun))
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn press(
        keyboard: &mut Keyboard,
        place: KeyCode,
        typed: &str,
        is_repeat: bool,
    ) -> Option<Effect> {
        keyboard.press(place.into(), &Key::Character(typed.into()), is_repeat)
    }

    #[test]
    fn toggles_do_not_repeat_but_steps_do() {
        let keyboard = &mut Keyboard::default();
        assert_eq!(press(keyboard, KeyCode::KeyP, "p", false), Some(Effect::Player(Action::Pause)));
        assert_eq!(press(keyboard, KeyCode::KeyP, "p", true), None);
        assert_eq!(
            press(keyboard, KeyCode::Period, ".", true),
            Some(Effect::Player(Action::StepForward))
        );
    }

    #[test]
    fn colemak_and_dvorak_reach_every_command_and_every_movement() {
        use KeyCode::{KeyE, KeyS, KeyW};
        for (place, typed, action) in [
            (KeyE, "f", Action::Follow),
            (KeyS, "r", Action::Restart),
            (KeyW, ",", Action::StepBack),
            (KeyE, ".", Action::StepForward),
            (KeyS, "o", Action::Strobe),
        ] {
            let keyboard = &mut Keyboard::default();
            assert_eq!(press(keyboard, place, typed, false), Some(Effect::Player(action)));
            assert_eq!(keyboard.movement(), Vec3::ZERO);
            keyboard.is_shifted = true;
            assert_eq!(press(keyboard, place, typed, false), None);
            assert_ne!(keyboard.movement(), Vec3::ZERO);
        }
    }

    #[test]
    fn other_layouts_work() {
        let keyboard = &mut Keyboard::default();
        // AZERTY, Cyrillic and Colemak.
        assert_eq!(
            (press(keyboard, KeyCode::KeyW, "z", false), keyboard.movement()),
            (None, Vec3::X)
        );
        assert_eq!(
            press(keyboard, KeyCode::Digit2, "é", false),
            Some(Effect::Player(Action::Fire(Gun::Shotgun)))
        );
        assert_eq!(
            press(keyboard, KeyCode::KeyM, ",", false),
            Some(Effect::Player(Action::StepBack))
        );
        assert_eq!(
            press(keyboard, KeyCode::KeyT, "е", false),
            Some(Effect::Player(Action::SlowMotion))
        );
        assert_eq!(press(keyboard, KeyCode::KeyP, "y", false), None);
        keyboard.release_all();
        assert_eq!(keyboard.movement(), Vec3::ZERO);
    }
}
