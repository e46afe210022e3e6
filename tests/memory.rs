//! Memory use, measured by an allocator that counts each thread's allocations.

use allocation_counter::measure;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use tumble::internal::{DrawList, Player, new_context, player_for};
use tumble::sim::{Mode, RATE, World};

/// Work on rayon's threads would not be counted, so the test itself runs on the pool's only one.
fn on_one_thread(test: impl FnOnce() + Send) {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(test);
}

#[test]
fn stepping_allocates_nothing() {
    for mode in [Mode::Euler, Mode::Quaternion, Mode::Rigid] {
        let mut world = World::arena(mode, 1);
        let mut run = || (0..30 * RATE).for_each(|_| world.step());
        run();
        assert_eq!(measure(run).count_total, 0, "{mode:?}");
    }
}

/// Plays `seconds` of simulated time at 30 frames a second, with a draw list for each frame.
fn play(player: &mut Player, list: &mut DrawList, context: &egui::Context, seconds: u32) {
    let area = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1280.0, 720.0));
    let end = player.scene.time() + f64::from(seconds);
    while player.scene.time() < end {
        player.advance(1.0 / 30.0, None);
        context
            .run_ui(Default::default(), |ui| player.draw(list, ui.painter(), area))
            .textures_delta
            .clear();
    }
}

#[test]
fn memory_stays_flat_for_ten_minutes() {
    let (mut list, context) = (DrawList::default(), new_context());
    // As the window opens: split, with the figure and the director.
    let mut player = player_for("").unwrap();
    // The history and every list have filled after a minute.
    let settled = measure(|| play(&mut player, &mut list, &context, 60)).bytes_current;
    let growth = measure(|| play(&mut player, &mut list, &context, 540)).bytes_current;
    assert!(growth < settled / 10, "{settled} bytes after a minute, then {growth} more");
}

/// In a smaller crowd the draw list's fixed costs would count, so this compares the worlds alone.
#[test]
fn rigid_pieces_take_no_more_memory_than_the_others() {
    let peak = |mode: Mode| {
        let run = || {
            let mut world = World::crowded_arena(mode, 1, 5000);
            (0..4 * RATE).for_each(|_| world.step());
        };
        run();
        measure(run).bytes_max
    };
    let [quaternion, rigid] = [Mode::Quaternion, Mode::Rigid].map(peak);
    assert!(rigid < quaternion + 5000 * 4, "{rigid} against {quaternion}");
}

#[test]
fn a_million_fragments_take_under_200_bytes_each_with_their_draw_list() {
    on_one_thread(|| {
        let (mut list, context) = (DrawList::default(), new_context());
        let area = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(1280.0, 720.0));
        let peak = measure(|| {
            let mut player = player_for("--count 1000000 --history 0").unwrap();
            // Long enough for all to land, and for the first to be replaced.
            for second in 0..7 {
                player.scene.seek(second.into(), None);
                context
                    .run_ui(Default::default(), |ui| player.draw(&mut list, ui.painter(), area))
                    .textures_delta
                    .clear();
            }
        });
        println!("{} bytes each", peak.bytes_max / 1_000_000);
        assert!(peak.bytes_max <= 200 * 1_000_000);
    });
}

/// For each engine, a first line and others that grow a value or its history. In them, @ is the
/// variable of the line before.
const GROWING: [(&str, &str, &[&str]); 5] = [
    (
        "unity",
        "Quaternion.Euler(1, 2, 3)",
        &[
            "@ * @",
            "Quaternion.Slerp(@, @ * @, 0.3f)",
            "Quaternion.Euler(@.eulerAngles)",
            "@; transform.Rotate(1, 2, 3)",
        ],
    ),
    (
        "threejs",
        "new THREE.Quaternion(1, 2, 3, 4)",
        &["@.clone().multiply(@)", "@.invert()", "[@, @]", "@; mesh.rotation.x += 1"],
    ),
    ("blender", "'x'", &["(@, @)", "@ + @", "[[@] * 9999]", "Euler((1, 2, 3)).to_matrix()"]),
    (
        "godot",
        "2",
        &[
            "@ ** 1",
            "Vector3(1, 2, 3)",
            "((((((((1)))))))); rotate_x(sin(1))",
            "Quat(0, 0, 0, 1).inverse().inverse()",
        ],
    ),
    (
        "ros",
        "a: [1 2 3]",
        &[
            "position: FRotator(1, 2, 3) * x(",
            "\"'(pi pi pi)'\"",
            "<a b c d e f g h",
            "rot (0 0 0 1) w w w w w",
        ],
    ),
];

/// Work is counted by allocations, since every value, token and note makes some.
#[test]
fn no_link_takes_much_memory_or_work() {
    let rng = &mut rand_pcg::Pcg32::seed_from_u64(1);
    for (from, first, lines) in GROWING.repeat(8) {
        let lines: Vec<_> =
            (0..rng.random_range(1..4)).map(|_| lines.choose(rng).unwrap()).collect();
        let length = 64 << rng.random_range(2..=10);
        let mut text = format!("a0 = {first};\n");
        for number in 1.. {
            let line = format!(
                "a{number} = {};\n",
                lines.choose(rng).unwrap().replace('@', &format!("a{}", number - 1))
            );
            if text.len() + line.len() > length {
                break;
            }
            text += &line;
        }
        let escaped: String = text.bytes().map(|byte| format!("%{byte:02x}")).collect();
        let link = format!("#scene=convert&from={from}&expected=0.1+0.5+0.7+0.5&got={escaped}");
        let used = measure(|| drop(Player::from_link(&link)));
        assert!(
            used.bytes_max < 50 << 20 && used.count_total < 2_000_000,
            "{used:?} for {from}: {text:.200}"
        );
    }
}
