//! The keys that work in every scene, and how a press finds its row in those or in the scene's own.

use crate::game::weapon::Weapon;
use crate::scenes::{Action, Control};
use glam::Vec3;
use winit::keyboard::{Key, KeyCode, NamedKey, PhysicalKey};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Player(Action),
    Help,
    Screenshot,
    Quit,
}

/// For a scene with a clock.
const CLOCK: [Control; 7] = [
    Control::key("T", Action::SlowMotion, "slow").in_legend(),
    Control::key("[", Action::Slower, "timescale down"),
    Control::key("]", Action::Faster, "timescale up"),
    Control::key("P", Action::Pause, "pause").in_legend(),
    Control::key("B", Action::Reverse, "backwards").in_legend(),
    Control::key(",", Action::StepBack, "step back"),
    Control::key(".", Action::StepForward, "step forward"),
];

const EVERYWHERE: [Control; 4] = [
    Control::key("PageUp", Action::PreviousScene, "previous scene"),
    Control::key("PageDown", Action::NextScene, "next scene").in_legend(),
    Control::gesture("Ctrl+V", "convert a pasted rotation"),
    Control::gesture("drop", "open a glTF model"),
];

/// The window's own keys, each with its help.
pub const WINDOW: [(&str, Effect, &str); 3] = [
    ("H", Effect::Help, "this help"),
    ("F12", Effect::Screenshot, "screenshot"),
    ("Esc", Effect::Quit, "close, or quit"),
];

/// Where each key is on a US keyboard, for layouts on which it types something else.
const PLACES: [(&str, KeyCode); 29] = [
    ("Tab", KeyCode::Tab),
    ("Space", KeyCode::Space),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("F12", KeyCode::F12),
    ("Esc", KeyCode::Escape),
    ("1", KeyCode::Digit1),
    ("2", KeyCode::Digit2),
    ("3", KeyCode::Digit3),
    ("4", KeyCode::Digit4),
    ("Enter", KeyCode::Enter),
    ("N", KeyCode::KeyN),
    ("[", KeyCode::BracketLeft),
    ("]", KeyCode::BracketRight),
    (",", KeyCode::Comma),
    (".", KeyCode::Period),
    ("B", KeyCode::KeyB),
    ("C", KeyCode::KeyC),
    ("F", KeyCode::KeyF),
    ("G", KeyCode::KeyG),
    ("H", KeyCode::KeyH),
    ("K", KeyCode::KeyK),
    ("M", KeyCode::KeyM),
    ("O", KeyCode::KeyO),
    ("P", KeyCode::KeyP),
    ("R", KeyCode::KeyR),
    ("T", KeyCode::KeyT),
    ("V", KeyCode::KeyV),
    ("X", KeyCode::KeyX),
];

/// All that works in a scene: its `own` rows, and then the common ones that those do not replace.
pub fn with_common(mut own: Vec<Control>, has_clock: bool) -> Vec<Control> {
    for common in CLOCK.iter().filter(|_| has_clock).chain(&EVERYWHERE) {
        if own.iter().all(|control| control.label != common.label) {
            own.push(*common);
        }
    }
    own
}

fn effect_of(controls: &[Control], label: &str) -> Option<Effect> {
    let of_scene = controls
        .iter()
        .filter_map(|control| Some((control.label, Effect::Player(control.action?))));
    let mut all = of_scene.chain(WINDOW.map(|(label, effect, _)| (label, effect)));
    all.find(|(own, _)| own.eq_ignore_ascii_case(label)).map(|(_, effect)| effect)
}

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
    pub fn press(
        &mut self,
        controls: &[Control],
        place: PhysicalKey,
        typed: &Key,
        is_repeat: bool,
    ) -> Option<Effect> {
        let name = match typed {
            Key::Character(text) => text.as_str(),
            // Often moved to Caps Lock.
            Key::Named(NamedKey::Escape) => "Esc",
            // There is a second on the keypad.
            Key::Named(NamedKey::Enter) => "Enter",
            _ => "",
        };
        let by_name = effect_of(controls, name);
        // Colemak has F and R in movement's places, and Dvorak has `,`, `.` and O. They are what they
        // type, and move only with Shift.
        if (by_name.is_none() || self.is_shifted) && self.hold(place, true) {
            return None;
        }
        // A key that types another Latin letter is that letter, wherever it is.
        let is_letter = name.starts_with(|c: char| c.is_ascii_alphabetic());
        let label = PLACES.iter().find(|(_, code)| !is_letter && place == *code);
        let effect = by_name.or_else(|| effect_of(controls, label?.0));
        effect.filter(|effect| !is_repeat || repeats(*effect))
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
        Effect::Player(Slower | Faster | StepBack | StepForward | Fire(Weapon::Machinegun))
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::Player;
    use crate::scenes::SCENES;

    fn controls_in(link: &str) -> Vec<Control> {
        Player::from_link(link).controls()
    }

    fn press(
        keyboard: &mut Keyboard,
        place: KeyCode,
        typed: &str,
        is_repeat: bool,
    ) -> Option<Effect> {
        let controls = with_common(SCENES[0].controls.to_vec(), true);
        keyboard.press(&controls, place.into(), &Key::Character(typed.into()), is_repeat)
    }

    #[test]
    fn each_key_of_a_scene_has_a_place_and_one_meaning_there() {
        let scenes = SCENES.each_ref().map(|scene| format!("scene={}", scene.name));
        let games = ["play=on", "quiz=1", "quiz=1&guesses=eeeeeeeeee"];
        for link in scenes.iter().map(String::as_str).chain(games) {
            let controls = controls_in(link);
            for control in controls.iter().filter(|control| control.action.is_some()) {
                let (_, place) =
                    PLACES.into_iter().find(|(label, _)| *label == control.label).unwrap();
                let effect =
                    Keyboard::default().press(&controls, place.into(), &Key::Dead(None), false);
                assert_eq!(effect, control.action.map(Effect::Player), "{link}");
            }
        }
        let tab = scenes
            .map(|link| controls_in(&link).into_iter().find(|control| control.label == "Tab"));
        let helps: Vec<&str> = tab.iter().flatten().map(|control| control.help).collect();
        assert_eq!(helps[1..], ["Euler or quaternion", "next preset", "next lesson", "next fault"]);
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
            Some(Effect::Player(Action::Fire(Weapon::Shotgun)))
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
