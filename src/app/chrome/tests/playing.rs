//! The window while the visitor has the gun.

use super::*;
use crate::game::weapon::Weapon;
use egui::{pos2, vec2};
use winit::event::TouchPhase;

/// Fires a rocket at the floor where the nearest figure starts.
fn burst_a_figure(window: &mut Window) {
    window.player.act(Action::Fire(Weapon::Rocket));
    window.tap_at(pos2(0.37 * window.size.x, 0.72 * window.size.y));
}

/// The timescale in each of the next 200 frames, of which there are 50 in a second.
fn timescales(window: &mut Window) -> Vec<f32> {
    let timescale = |_| {
        window.player.advance(0.02, None);
        window.player.clock.timescale()
    };
    (0..200).map(timescale).collect()
}

#[test]
fn taking_the_gun_gives_one_wide_pane_and_putting_it_down_gives_back_the_show() {
    let mut window = Window::open("", DESKTOP);
    window.assert_shows("Enter take the gun");
    window.tap("Enter: shoot it yourself");
    assert!(window.player.title().contains("arena, quaternion, with the machinegun"));
    assert!(!window.shows("timescale") && window.player.caption_strip.width() == DESKTOP[0]);
    window.assert_shows("Enter put the gun down · W A S D walk");

    window.assert_shows("W A S D walks. T slows time.");
    window.play(11.0);
    assert!(!window.shows("W A S D walks"));

    window.press("V");
    assert!(window.player.title().contains("euler | quaternion"));
    window.press("V");
    window.tap("panel");
    window.assert_shows("slow kills");
    window.press("Enter");
    assert!(window.player.title().ends_with("arena, euler | quaternion, 1×"));
    window.assert_shows("director");
    window.press("Enter");
    assert!(!window.shows("timescale"));
}

#[test]
fn the_corner_shows_the_last_hit_through_a_rewind_and_a_link_until_it_is_switched_off() {
    let mut window = Window::open("play=on&modes=quaternion", DESKTOP);
    window.play(0.2);
    assert!(!window.shows("your last hit"));
    burst_a_figure(&mut window);
    window.play(0.6);
    window.assert_shows("your last hit");
    assert!(window.place_of("Euler angles").left() > 0.7 * DESKTOP[0]);

    let mut friend = Window::open(&window.player.link(), DESKTOP);
    friend.play(0.02);
    friend.assert_shows("your last hit");

    let hit_at = window.player.scene.time();
    for (time, is_shown) in [(0.1, false), (hit_at, true)] {
        window.player.scene.seek(time, None);
        window.send(Vec::new());
        assert_eq!(window.shows("your last hit"), is_shown, "{time}");
    }

    window.press("C");
    let mut friend = Window::open(&window.player.link(), DESKTOP);
    friend.play(0.02);
    assert!(!window.shows("your last hit") && !friend.shows("your last hit"));
}

#[test]
fn a_kill_eases_into_slow_motion_unless_the_visitor_has_set_the_timescale_or_turned_that_off() {
    let after_a_kill = |link: &str, keys: &[&str]| {
        let mut window = Window::open(link, DESKTOP);
        keys.iter().for_each(|key| window.press(key));
        burst_a_figure(&mut window);
        (timescales(&mut window), window.player.link())
    };
    let (speeds, link) = after_a_kill("play=on&modes=euler", &[]);
    let slow_frames = speeds.iter().filter(|&&speed| speed < 0.25).count();
    assert!((50..100).contains(&slow_frames) && speeds[199] == 1.0, "{speeds:?}");
    assert!(speeds.windows(2).all(|pair| (0.55..1.8).contains(&(pair[1] / pair[0]))), "{speeds:?}");
    assert!(!link.contains("timescale"));

    for (key, speed) in [("T", 0.5), ("]", 2.0), ("X", 1.0)] {
        let (speeds, link) = after_a_kill("play=on&modes=euler", &[key]);
        assert!(speeds.iter().all(|&now| now == speed), "{key}: {speeds:?}");
        assert_eq!(link.contains("slow-kills=off"), key == "X");
    }
    assert!(after_a_kill("play=on&modes=euler&slow-kills=off", &[]).0 == [1.0; 200]);
}

#[test]
fn t_in_the_middle_of_a_kills_slow_motion_keeps_time_slow() {
    let mut window = Window::open("play=on&modes=euler", DESKTOP);
    burst_a_figure(&mut window);
    window.play(0.8);
    assert!(window.player.clock.timescale() < 0.25);
    window.press("T");
    assert!(timescales(&mut window) == [0.5; 200]);
}

#[test]
fn time_slows_from_the_visitors_own_timescale_while_a_finger_draws_the_blades_line() {
    let mut window = Window::open("play=on&modes=euler&timescale=0.5", PHONE);
    window.tap("blade");
    let [from, to] = [pos2(20.0, 250.0), pos2(350.0, 300.0)];
    window.send(Window::tap_events(from)[..2].into());
    window.send(vec![Event::PointerMoved(to)]);
    window.play(0.1);
    assert_eq!(window.player.clock.timescale(), 0.04);
    window.send(Window::tap_events(to)[2..].into());
    window.assert_shows("your last hit");
    window.play(1.2);
    assert_eq!(window.player.clock.timescale(), 0.5);
}

#[test]
fn on_a_phone_one_thumb_walks_while_the_other_fires_and_slows_time() {
    let mut window = Window::open("", PHONE);
    assert!(!window.shows("walk"));
    window.tap("shoot it yourself");
    window.assert_shows("The stick walks");
    let stick = window.place_of("walk").center();
    assert!(!window.chrome.stick.touch(7, TouchPhase::Started, pos2(250.0, 200.0)));
    assert!(window.chrome.stick.touch(8, TouchPhase::Started, stick));
    assert!(window.chrome.stick.touch(8, TouchPhase::Moved, stick + vec2(0.0, -90.0)));
    assert!(!window.chrome.stick.touch(7, TouchPhase::Ended, stick));
    window.tap_at(pos2(187.0, 150.0));
    assert!(window.player.link().contains(",bullet,"));
    let feet = |window: &Window| window.player.scene.viewpoint().unwrap().target;
    let walked = feet(&window);
    assert!(walked.x > -100.0 && walked.y.abs() < 1.0, "{walked}");

    assert!(window.chrome.stick.touch(8, TouchPhase::Ended, pos2(300.0, 20.0)));
    window.tap("slow");
    assert_eq!(window.player.clock.timescale(), 0.5);
    assert!(feet(&window).distance(walked) < 20.0);

    window.tap("help");
    window.assert_shows("fire at what you tap");
}

#[test]
fn every_button_fits_on_the_screen_and_no_notice_covers_one() {
    let weapons = Weapon::ALL.map(Weapon::name);
    for size in [PHONE, [667.0, 331.0], DESKTOP] {
        for (link, buttons) in [
            ("", &["shoot it yourself", "which spin was that?"][..]),
            ("play=on", &[&weapons[..], &["stop"]].concat()),
            ("quiz=1", &["fire at the nearest", "leave"]),
            ("quiz=1&guesses=eeeeeeeeee", &["a link to these ten", "ten more", "leave"]),
        ] {
            let mut window = Window::open(link, size);
            window.player.notice = Some(Notice::new("A notice that is long enough. ".repeat(3)));
            window.send(Vec::new());
            let notice = window.place_of("A notice").expand(8.0);
            let screen = Rect::from_min_size(Pos2::ZERO, window.size).shrink(8.0);
            for name in buttons {
                let (_, button) = window.texts().rfind(|(text, _)| text.ends_with(name)).unwrap();
                assert!(screen.contains_rect(button), "{name} at {size:?}");
                assert!(!notice.intersects(button.expand(4.0)), "{name} at {size:?}");
            }
        }
    }
}
