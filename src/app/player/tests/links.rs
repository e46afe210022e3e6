//! What a link, a reload and Back keep, as a user would find out.

use super::*;

/// Does what a user might, through keys, the pointer and the panel.
fn play_about(player: &mut Player, rng: &mut Pcg32, offscreen: &mut Offscreen) {
    let context = new_context();
    // A link into the quiz goes to the start of a burst, and not to a moment of it.
    let actions = player.entry().controls.iter().filter_map(|control| control.action);
    let actions: Vec<Action> = actions.filter(|&action| action != Action::Quiz).collect();
    for _ in 0..14 {
        offscreen.picture(player).unwrap();
        match rng.random_range(0..8) {
            0..3 => player.act(actions[rng.random_range(0..actions.len())]),
            3 => player.scene.gesture(Gesture::Click(pos2(rng.random_range(0.0..640.0), 300.0))),
            4 => player.scene.gesture(Gesture::RightDrag(vec2(rng.random_range(-40.0..40.0), 9.0))),
            5 => player.scene.seek((player.scene.time() - 0.4).max(0.0), None),
            _ => poke_panel(player, &context, rng),
        }
        for _ in 0..rng.random_range(0..5) {
            player.advance(0.1, None);
        }
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_link_shows_what_its_sender_saw_or_the_notice_says_why() {
    let mut offscreen = Offscreen::new(SIZE, Quality::Low).unwrap();
    for entry in SCENES.iter().filter(|entry| entry.has_clock) {
        let mut matched = 0;
        for seed in 0..12 {
            let mut sender = Player::from_link(&format!("scene={}", entry.name));
            play_about(&mut sender, &mut Pcg32::seed_from_u64(seed), &mut offscreen);
            sender.act(Action::StepForward);
            let link = sender.link();
            let mut receiver = Player::from_link(&link);
            assert_eq!(receiver.notice, None, "{link}");
            receiver.advance(0.0, None);
            let [seen, shown] = [&mut sender, &mut receiver].map(|player| {
                // The camera finishes gliding.
                while player.scene.steer(Vec3::ZERO, 10.0) {}
                offscreen.picture(player).unwrap()
            });
            let differing =
                seen.iter().zip(shown.iter()).filter(|(a, b)| a.abs_diff(**b) > 40).count();
            let excuses = sender.scene.not_in_link();
            if excuses.iter().all(|excuse| excuse.contains("rounding")) {
                // A link rounds the camera, which moves a few edges by a pixel.
                assert!(differing < seen.len() / 1000, "{differing} in {link}");
                matched += 1;
            } else {
                assert!(sender.link_notice().text.contains(&excuses[0]));
            }
        }
        assert!(matched > 0 || entry.name == "flight", "{}", entry.name);
    }
}

#[test]
fn a_flood_of_actions_gives_a_link_of_8_kb_that_says_what_it_leaves_out() {
    let mut player = plain("modes=quaternion");
    for turn in 0..1600 {
        player.advance(0.002, None);
        player.act(if turn % 400 == 0 {
            Action::Compare
        } else {
            Action::Fire(crate::game::weapon::Weapon::Shotgun)
        });
    }
    player.act(Action::Split);
    let (link, notice) = (player.link(), player.link_notice());
    assert!(
        link.len() < 7800 && notice.text.contains("any pieces from before 0.4 s"),
        "{notice:?}"
    );
    let mut receiver = Player::from_link(&link);
    receiver.advance(0.0, None);
    assert_eq!((receiver.title(), receiver.notice), (player.title(), None));
}

#[test]
fn the_directors_slow_motion_stays_out_of_links_and_other_scenes() {
    let mut player = Player::from_link("");
    assert_eq!(timescale_after(&mut player, 3.0), 0.2);
    player.act(Action::Pause);
    let mut receiver = Player::from_link(&player.link());
    receiver.advance(0.0, None);
    receiver.act(Action::Pause);
    assert_eq!(timescale_after(&mut receiver, 0.1), 0.2);
    assert!((0..100).any(|_| timescale_after(&mut receiver, 0.1) == 1.0));
    for action in [Action::StepBack, Action::Reverse, Action::NextScene] {
        player.act(action);
    }
    assert_eq!(player.clock.timescale(), 1.0);
}

#[test]
fn a_reload_keeps_every_scene_and_says_which_model_is_gone() {
    let mut player = Player::from_link("blood=off&gravity=200&time=0.5&pause=on");
    player.open_files(vec![in_repository("assets/tree.gltf")]);
    finish_loading(&mut player);
    for keys in [
        "got=1%202%203",
        "scene=interpolate&blend=0.5&camera=9,9,5,0,0,0",
        "lesson=look&rocking=3&time=2",
    ] {
        player.follow(keys);
    }
    let kept = player.links();
    let mut reloaded = Player::restored(&player.link(), &kept);
    assert!(
        reloaded
            .notice
            .clone()
            .unwrap()
            .text
            .contains("in the arena and the tree scene could not be kept")
    );
    for link in kept.lines() {
        reloaded.show(crate::app::link::read(link).common.scene);
        reloaded.advance(0.0, None);
        let of_no_model = link.split('&').filter(|pair| !pair.starts_with("model-"));
        let expected = Vec::from_iter(of_no_model).join("&").replace("&model=own", "");
        assert_eq!(reloaded.link(), expected);
    }
    assert!(Player::restored("seed=2", &kept).link().contains("blood=off"));
}

#[test]
fn back_and_other_links_keep_the_users_character_and_blood_off() {
    let mut player = Player::from_link("blood=off");
    player.open_files(vec![in_repository("assets/tree.gltf")]);
    finish_loading(&mut player);
    player.advance(0.1, None);
    let entry = player.link();
    player.act(Action::NextScene);
    player.revisit(&entry);
    assert_eq!((player.link(), player.destination), (entry, None));
    player.follow("seed=3");
    assert!(player.scene.model().is_some() && player.link().contains("seed=3&blood=off"));
}

#[test]
fn files_dropped_one_after_another_are_all_heard_of() {
    let mut player = plain("scene=tree");
    player.open_files(vec![in_repository("Cargo.toml")]);
    player.open_files(vec![in_repository("assets/tree.gltf"), in_repository("README.md")]);
    finish_loading(&mut player);
    let text = player.notice.clone().unwrap().text;
    assert!(
        text.contains("Cargo.toml") && text.contains("README.md") && player.scene.model().is_some()
    );
}

#[test]
fn play_by_itself_plays_when_paused() {
    for scene in ["aim", "gimbal", "flight", "interpolate"] {
        let mut player = plain(&format!("scene={scene}&pause=on"));
        player.request(Request::Act(Action::PlayByItself));
        assert!(player.advance(0.05, None) > 0.0);
    }
}
