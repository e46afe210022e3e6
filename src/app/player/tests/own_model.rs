//! A link that was made with a model of the user's, opened by someone who has that model too.

use super::*;
use crate::gibbing::{CutOptions, Inside};
use crate::model::MemoryFiles;
use crate::sim::Fragment;

const TREE: &str = include_str!("../../../../assets/tree.gltf");

fn drop_file(player: &mut Player, name: &str, bytes: impl Into<Vec<u8>>) {
    player.files = Arc::new(MemoryFiles(vec![(name.into(), bytes.into())]));
    player.open_files(vec![name.into()]);
    finish_loading(player);
    player.advance(0.0, None);
}

/// The tree with only one of its three branches.
fn other_model() -> String {
    let mut json: serde_json::Value = serde_json::from_str(TREE).unwrap();
    json["nodes"][0]["children"].as_array_mut().unwrap().truncate(1);
    json.to_string()
}

fn odd_cut() -> CutOptions {
    CutOptions {
        inside: Some(Inside::Stone),
        pieces: Some(9),
        vital: [244].into(),
        leave_out: [1, 122].into(),
        keep_whole: [244].into(),
        seed: 4,
        is_turned_round: true,
        ..CutOptions::default()
    }
}

fn recut(player: &mut Player, options: CutOptions) {
    player.request(Request::Start(Task::Cut(player.scene.model().unwrap(), options)));
    finish_loading(player);
}

/// Someone who has cut the tree their own way, burst it, moved the camera and paused.
fn sender() -> Player {
    let mut sender = Player::from_link("director=off");
    drop_file(&mut sender, "tree.gltf", TREE);
    recut(&mut sender, odd_cut());
    sender.advance(0.1, None);
    sender.act(Action::Explode);
    sender.scene.gesture(Gesture::Drag(vec2(40.0, 0.0)));
    sender.act(Action::SlowMotion);
    sender.advance(0.1, None);
    sender.act(Action::StepForward);
    sender
}

/// What the arena's figure and settings lead to, which shows whether two cuts are the same.
fn pieces_after_burst(player: &Player) -> Vec<Fragment> {
    let mut game = player.settings(0).game().unwrap();
    (0..3 * RATE).for_each(|_| game.step());
    game.world().fragments().collect()
}

#[track_caller]
fn assert_shows_the_same(recipient: &Player, sender: &Player) {
    assert_eq!((recipient.link(), recipient.title()), (sender.link(), sender.title()));
    assert_eq!(recipient.scene.cut_options(), Some(odd_cut()));
    assert!(pieces_after_burst(recipient) == pieces_after_burst(sender));
}

#[test]
fn the_time_the_shots_and_the_cut_wait_for_the_model() {
    let sender = sender();
    let link = sender.link();
    for part in
        ["pieces=9&inside=stone&vital=244&leave-out=1,122", "turn-round=on", "t12,burst", "camera="]
    {
        assert!(link.contains(part), "{link}");
    }
    let mut recipient = Player::from_link(&link);
    assert!(recipient.notice.take().unwrap().text.contains("Open it"));
    // Meanwhile they play with the soldier, and open the wrong file.
    recipient.act(Action::Pause);
    recipient.act(Action::Restart);
    recipient.advance(0.1, None);
    drop_file(&mut recipient, "other.gltf", other_model());
    assert!(recipient.notice.take().unwrap().text.contains("other.gltf differs from the model"));
    assert_eq!(recipient.scene.cut_options(), Some(CutOptions::default()));

    drop_file(&mut recipient, "renamed.gltf", TREE);
    assert_shows_the_same(&recipient, &sender);
    // The link is used once.
    recut(&mut recipient, CutOptions::default());
    assert!(!recipient.link().contains("pieces") && recipient.scene.time() == 0.0);
}

#[test]
fn the_link_still_waits_after_a_reload_and_a_visit_to_another_scene() {
    let sender = sender();
    let mut first = Player::from_link(&sender.link());
    first.act(Action::Restart);
    let mut recipient = Player::restored(&first.link(), &first.links());
    let entry = recipient.link();
    recipient.act(Action::NextScene);
    recipient.revisit(&entry);
    drop_file(&mut recipient, "tree.gltf", TREE);
    assert_shows_the_same(&recipient, &sender);
}

#[test]
fn a_model_that_is_already_open_is_cut_again_as_the_link_says() {
    let sender = sender();
    let mut recipient = Player::from_link("");
    drop_file(&mut recipient, "tree.gltf", TREE);
    recipient.follow(&sender.link());
    finish_loading(&mut recipient);
    recipient.advance(0.0, None);
    assert_shows_the_same(&recipient, &sender);
    // A link that says nothing of a cut leaves the user's.
    recipient.follow("seed=3");
    assert!(!recipient.is_loading() && recipient.scene.cut_options() == Some(odd_cut()));
}

#[test]
fn links_that_do_not_count_their_model_take_the_first_that_comes() {
    for (keys, title) in [
        ("scene=tree&node=2&model=own&v=1", "tree, tree.gltf, cone.1.1,"),
        (
            "scene=arena&modes=rigid&seed=1&actions=t6,burst&time=0.25&pause=on&model=own&v=1",
            "rigid, 0.2×, paused at 0.250 s",
        ),
        ("figure=none&time=0.25&pause=on&model=own&v=1", "paused at 0.250 s"),
    ] {
        let mut recipient = Player::from_link(keys);
        drop_file(&mut recipient, "tree.gltf", TREE);
        let link = recipient.link();
        assert!(keys.split('&').all(|pair| link.contains(pair)), "{link}");
        assert!(recipient.title().contains(title), "{}", recipient.title());
    }
}

#[test]
fn a_clip_or_a_node_that_the_model_lacks_gets_a_note() {
    let mut recipient = Player::from_link("cut-clip=7&keep-whole=9999&leave-out=1,122&model=own");
    drop_file(&mut recipient, "tree.gltf", TREE);
    assert!(recipient.notice.clone().unwrap().text.contains("that tree.gltf does not have"));
    assert!(recipient.link().contains("cut-seed=1&leave-out=1,122&time=0&model=own"));
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_open_at_the_clip_and_the_joint_of_a_link() {
    let fox = std::fs::read(in_repository("../shared/reference/characters/Fox.glb")).unwrap();
    let mut recipient = Player::from_link("scene=tree&clip=2&node=6&time=0.5&pause=on&model=own");
    drop_file(&mut recipient, "Fox.glb", fox);
    let title = recipient.title();
    assert!(title.contains("Run, b_") && title.ends_with("paused at 0.500 s"), "{title}");
    assert!(recipient.link().contains("clip=2&node=6"));
}

#[test]
fn a_link_waits_for_its_level_and_a_figure_that_is_opened_later_stays_in_it() {
    const YARD: &str = include_str!("../../../../tests/data/yard.gltf");
    let mut sender = Player::from_link("play=on");
    sender.files = Arc::new(MemoryFiles(vec![("yard.gltf".into(), YARD.into())]));
    sender.request(Request::Start(Task::OpenLevel(vec!["yard.gltf".into()], 2.0)));
    finish_loading(&mut sender);
    sender.advance(0.1, None);
    sender.scene.gesture(Gesture::Drag(vec2(40.0, 0.0)));
    sender.scene.gesture(Gesture::Trigger(true));
    sender.act(Action::StepForward);
    assert!(sender.link().contains("level-scale=2") && sender.link().contains("bullet"));

    let mut recipient = Player::from_link(&sender.link());
    drop_file(&mut recipient, "yard.gltf", YARD);
    assert_eq!((recipient.link(), recipient.title()), (sender.link(), sender.title()));
    assert_eq!(pieces_after_burst(&recipient), pieces_after_burst(&sender));

    drop_file(&mut recipient, "tree.gltf", TREE);
    assert!(recipient.link().contains("level-scale=2") && recipient.scene.model().is_some());
    recipient.request(Request::Room);
    assert!(!recipient.link().contains("level-scale") && recipient.scene.model().is_some());
}

#[test]
fn a_link_holds_the_soldiers_cut_and_asks_for_no_file() {
    let mut sender = Player::from_link("director=off");
    assert!(!sender.link().contains("figure") && !sender.link().contains("cut-"));
    let options = CutOptions { pieces: Some(20), ..CutOptions::default() };
    let model = crate::gibbing::soldier_model().clone();
    sender.request(Request::Start(Task::Cut(model, options.clone())));
    finish_loading(&mut sender);
    assert!(sender.link().contains("figure=builtin") && !sender.link().contains("model"));

    let recipient = Player::from_link(&sender.link());
    assert!(recipient.notice.is_none() && recipient.scene.cut_options() == Some(options));
    assert_eq!(recipient.link(), sender.link());
    assert!(pieces_after_burst(&recipient) == pieces_after_burst(&sender));

    let wrong = Player::from_link("figure=builtin&cut-at=999");
    assert!(wrong.notice.unwrap().text.contains("lacks a clip or a node"));
}
