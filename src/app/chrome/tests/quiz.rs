//! Rounds of "Which spin was that?", by keys and by taps.

use super::*;
use crate::app::Offscreen;
use crate::render::Quality;
use crate::scenes::{Request, SCENES, Task};
use egui::pos2;

/// The secrets of the round whose seed is 4.
const ROUND_4: &str = "eqeqeqqqqq";

impl Window {
    #[track_caller]
    fn assert_title(&self, part: &str) {
        assert!(self.player.title().contains(part), "{}", self.player.title());
    }

    /// Fires by the key, and waits for the question.
    #[track_caller]
    fn burst(&mut self) {
        self.press("Space");
        self.play(0.6);
        self.assert_title("guess burst");
    }

    /// Plays the rest of a round by the keys, with each guess an `e` or a `q`.
    fn answer(&mut self, guesses: &str) {
        for guess in guesses.chars() {
            self.burst();
            self.press(if guess == 'e' { "1" } else { "2" });
            self.press("Space");
        }
    }
}

#[test]
fn a_round_by_taps_speeds_up_and_ends_with_a_score_and_a_link_to_the_same_ten() {
    let mut window = Window::open("quiz=4", PHONE);
    let mut speeds = Vec::new();
    for secret in ROUND_4.chars() {
        window.tap("fire at the nearest");
        window.play(0.6);
        speeds.push(window.player.clock.timescale());
        window.tap("Quaternion");
        window.play(0.3);
        let is_right = secret == 'q';
        window.assert_shows(if is_right { "Right: it was a quat" } else { "Wrong: it was Euler" });
        assert_eq!(window.place_of("you saw this").left() > PHONE[0] / 2.0, is_right);
        window.assert_shows("three angles grow");
        window.assert_shows("one steady turn");
        window.tap(if speeds.len() < 10 { "next burst" } else { "your score" });
    }
    assert!(speeds.is_sorted_by(|a, b| a < b) && speeds[9] > 4.0 * speeds[0], "{speeds:?}");
    window.assert_shows("7 of 10");
    assert!(!window.player.is_playing());

    window.tap("copy a link to these ten");
    assert_eq!(window.clipboard, "tumble --link 'scene=arena&quiz=4&v=1'");
    let mut friend = Window::open("scene=arena&quiz=4&v=1", DESKTOP);
    friend.answer(ROUND_4);
    friend.assert_shows("10 of 10");

    window.tap("ten more");
    window.assert_title("shoot burst 1 of 10");
    assert!(!window.player.link().contains("quiz=4&") && !window.player.link().contains("guesses"));
}

#[test]
fn nothing_that_is_written_differs_between_the_two_secrets_whatever_is_pressed() {
    // The first burst of one is Euler, and of the other a quaternion.
    let [euler, quaternion] = [4, 6].map(|seed| {
        let link = format!("quiz={seed}&modes=rigid,euler&axes=on&strobe=on&timescale=-4&time=99");
        let mut window = Window::open(&link, DESKTOP);
        window.tap("panel");
        window.chrome.shows_help = true;
        let mut seen = Vec::new();
        for has_fired in [false, true] {
            if has_fired {
                window.burst();
            }
            // None of the arena's keys is bound here, and their actions do nothing either.
            for label in ["Tab", "V", "M", "G", "O", "F", "T", "B", "C", "["] {
                assert!(window.player.controls().iter().all(|control| control.label != label));
            }
            let actions = SCENES[0].controls.iter().filter_map(|control| control.action);
            for action in actions.filter(|action| ![Action::Quiz, Action::Restart].contains(action))
            {
                window.player.act(action);
                window.player.scene.gesture(Gesture::RightClick(pos2(494.0, 360.0)));
                window.send(Vec::new());
                seen.extend(window.texts().map(|(text, _)| text.to_owned()));
                let player = &window.player;
                seen.extend([player.title(), player.link(), player.link_notice().text]);
            }
        }
        window.assert_title("guess burst 1 of 10, 0.12×");
        window.press("1");
        assert_eq!(window.shows("Right"), seed == 4);
        seen.join("\n").replace(&format!("quiz {seed}"), "").replace(&format!("quiz={seed}"), "")
    });
    assert_eq!(euler, quaternion);
}

#[test]
#[ignore = "needs a graphics adapter"]
fn the_modes_colour_is_in_the_picture_only_after_the_guess() {
    let mut offscreen = Offscreen::new([480, 270], Quality::Low).unwrap();
    let mut window = Window::open("quiz=6&axes=on&strobe=on", DESKTOP);
    let mut blue_pixels = |window: &mut Window| {
        window.play(2.0);
        let picture = offscreen.picture(&mut window.player).unwrap();
        // Below the titles of the panes.
        let pixels = picture.rows().skip(70).flatten();
        pixels.filter(|image::Rgb([r, g, b])| *r < 130 && *g > 180 && *b > 220).count()
    };
    window.play(1.0);
    window.burst();
    assert_eq!(blue_pixels(&mut window), 0);
    window.press("2");
    assert!(blue_pixels(&mut window) > 50);
}

#[test]
fn a_miss_is_free_the_moment_can_be_watched_again_and_the_replay_loops() {
    let mut window = Window::open("quiz=4", DESKTOP);
    window.tap_at(pos2(640.0, 60.0));
    window.play(1.5);
    window.assert_shows("A miss costs nothing");
    window.assert_title("shoot burst 1 of 10");

    window.burst();
    window.play(9.0);
    let end = window.player.scene.time();
    assert!(!window.player.is_playing());
    window.tap("Space: watch again");
    let start = window.player.scene.time();
    assert!(window.player.is_playing() && (0.3..1.0).contains(&(end - start)));

    window.press("P");
    window.tap("1: Euler angles");
    let steps: Vec<f64> = (0..200).map(|_| window.player.advance(0.1, None)).collect();
    assert!(steps.iter().filter(|&&step| step < 0.0).count() >= 2);
    assert!((start..=end).contains(&window.player.scene.time()));
}

#[test]
fn a_reload_goes_on_from_the_next_burst_and_restarting_forgets_the_guesses() {
    let mut window = Window::open("quiz=4", DESKTOP);
    window.answer("ee");
    window.burst();
    let reloaded =
        |window: &Window| Player::restored(&window.player.link(), &window.player.links()).title();
    assert!(reloaded(&window).contains("shoot burst 3 of 10"));
    window.press("1");
    assert!(reloaded(&window).contains("shoot burst 4 of 10"));
    assert_eq!(window.player.link(), "scene=arena&quiz=4&guesses=eee&v=1");

    window.press("PageDown");
    window.press("PageUp");
    window.assert_title("replay of burst 3 of 10");
    window.press("R");
    window.assert_title("quiz 4, shoot burst 1 of 10");

    for bad in ["guesses=e", "quiz=4&guesses=ex", "quiz=4&guesses=eeeeeeeeeee", "quiz=soon"] {
        assert!(Player::from_link(bad).notice.is_some_and(|notice| notice.is_error), "{bad}");
    }
}

#[test]
fn leaving_or_going_back_gives_the_visitor_their_own_show_again() {
    let mut window = Window::open("modes=rigid,euler&gravity=200&blood=off&seed=9", DESKTOP);
    let before = window.player.link();
    window.tap("K: which spin was that?");
    window.answer("q");
    let in_round = window.player.link();
    window.tap("K: leave");
    assert_eq!(window.player.link(), before);

    window.player.revisit(&in_round);
    window.assert_title("shoot burst 2 of 10");
    window.player.revisit(&before);
    assert_eq!(window.player.link(), before);

    for key in ["Enter", "K", "K"] {
        window.press(key);
    }
    assert_eq!(window.player.link(), before);
}

#[test]
fn a_round_goes_on_with_the_visitors_own_figure_and_level_and_its_link_waits_for_them() {
    let file = |name: &str| vec![std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name)];
    let open_both = |window: &mut Window| {
        let level = Task::OpenLevel(file("tests/data/yard.gltf"), 1.0);
        for task in [Task::Open(file("assets/tree.gltf")), level] {
            window.player.request(Request::Start(task));
            while window.player.is_loading() {
                window.player.advance(0.0, None);
            }
        }
    };
    let mut window = Window::open("quiz=4", DESKTOP);
    window.answer("e");
    open_both(&mut window);
    window.answer("q");
    window.assert_title("quiz 4, shoot burst 3 of 10");
    let link = window.player.link_to_round();
    assert!(link.contains("model=own") && link.contains("level-scale=1"), "{link}");

    let mut friend = Window::open(&link, DESKTOP);
    open_both(&mut friend);
    assert_eq!(friend.player.link(), link);
    friend.burst();
}
