//! The arena's step and frame against the article's scalar method and against a second thread.

mod article;
mod brushes;
mod frame;
#[path = "../support/mod.rs"]
mod support;

use support::{held_to_simd, medians, on_threads, seconds};
use tumble::internal::Room;
use tumble::sim::{Blast, Command, Mode, RATE, STEP, Shot, World};

/// The first second after the throw, in which nearly every piece is moving.
const STEPS: u32 = RATE;

fn crowd(count: usize) -> World {
    held_to_simd(&World::crowded_arena(Mode::Quaternion, 1, count))
}

fn run(mut world: World, threads: usize, steps: u32) -> (f64, World) {
    (on_threads(threads, || seconds(|| (0..steps).for_each(|_| world.step()))), world)
}

fn nanoseconds(time: f64, pieces: usize) -> f64 {
    time * 1e9 / pieces as f64 / f64::from(STEPS)
}

fn against_scalar() {
    let start = crowd(100_000);
    let (mut scalar, mut end) = (article::Scalar::new(&start, Room::arena()), start.clone());
    let [plain, one, two] = medians(9, || {
        scalar = article::Scalar::new(&start, Room::arena());
        let plain = seconds(|| (0..STEPS).for_each(|_| scalar.step(STEP)));
        let one;
        (one, end) = run(start.clone(), 1, STEPS);
        [plain, one, run(start.clone(), 2, STEPS).0]
    });
    let bounces: u32 = end.fragments().map(|fragment| fragment.bounces).sum();
    println!(
        "{} of 100000 still move after {bounces} bounces (scalar: {})",
        end.moving_len(),
        scalar.bounces()
    );
    let [plain_ns, one_ns, two_ns] = [plain, one, two].map(|time| nanoseconds(time, 100_000));
    println!(
        "ns per piece per step: scalar {plain_ns:.2}, ours {one_ns:.2}, two threads {two_ns:.2}"
    );
    println!("ratio step_vs_scalar {:.2}", plain / one);
    println!("ratio two_threads {:.2}", one / two);
}

fn against_a_larger_crowd() {
    const COUNTS: [usize; 2] = [100_000, 1_000_000];
    let worlds = COUNTS.map(crowd);
    let [small, large] =
        medians(3, || [0, 1].map(|i| nanoseconds(run(worlds[i].clone(), 1, STEPS).0, COUNTS[i])));
    println!("ratio million_vs_100k {:.2}", large / small);
}

/// After half a minute, pieces stop, die and are replaced at every step.
fn steady_crowd() {
    let (_, steady) = run(crowd(1_000_000), 2, 30 * RATE);
    let [time] = medians(3, || [run(steady.clone(), 1, STEPS).0]);
    let milliseconds = 1e3 * time / f64::from(STEPS);
    println!(
        "ms per step of a steady million, {} of them moving: {milliseconds:.2}",
        steady.moving_len()
    );
}

/// The shot crosses the room through the thick of the crowd.
fn shot_and_blast() {
    let (_, flying) = run(crowd(100_000), 1, RATE / 4);
    let from = glam::Vec3::new(-230.0, 0.0, 90.0);
    let commands = [
        Command::Shoot(Shot::new(from, glam::Vec3::X * 1e5)),
        Command::Blast(Blast::new(from.with_x(0.0), 120.0, 500.0)),
    ];
    let [shot, blast] = medians(25, || {
        let (_, mut world) = run(flying.clone(), 1, 1);
        commands.map(|command| 1e3 * seconds(|| world.apply(command)))
    });
    println!("ms among 100000 pieces: shot {shot:.2}, blast {blast:.2}");
}

/// Each can be run alone, by giving its name.
const PARTS: [(&str, fn()); 8] = [
    ("frame", frame::in_the_arena),
    ("close", frame::from_close_by),
    ("level", frame::in_a_level),
    ("scalar", against_scalar),
    ("sizes", against_a_larger_crowd),
    ("shot", shot_and_blast),
    ("steady", steady_crowd),
    ("staging", frame::against_plain_memory),
];

fn main() {
    let is_named = |name: &str| std::env::args().any(|word| word == name);
    let runs_all = !PARTS.iter().any(|(name, _)| is_named(name));
    for (name, run) in PARTS {
        if runs_all || is_named(name) {
            run();
        }
    }
}
