//! The CPU's part of a frame: the steps, and the list of instances.

use crate::article::{Collider, Scalar};
use crate::crowd;
use crate::support::{SIMD, held_to_simd, level_path, medians, on_threads, seconds};
use tumble::internal::{CrowdView, Room, StagedCrowdView, open_level};
use tumble::sim::{Mode, RATE, World};

/// Halfway between two steps, so that every piece is posed between them.
const LAG: f32 = 0.5;
const COUNT: usize = 100_000;
const FRAMES: u32 = RATE / 2;

pub fn in_the_arena() {
    against_the_article("frame", &crowd(COUNT), Room::arena(), CrowdView::new(COUNT, *SIMD));
}

/// From the camera that a small crowd has, inside the room, where many pieces are large on screen.
pub fn from_close_by() {
    against_the_article("close_frame", &crowd(COUNT), Room::arena(), CrowdView::new(0, *SIMD));
}

/// The article's method sweeps through the same BVH as ours does.
pub fn in_a_level() {
    let (_, start) = open_level(&level_path(), Mode::Quaternion, COUNT).expect("the level loads");
    let view = CrowdView::over(start.level(), *SIMD);
    against_the_article("level_frame", &held_to_simd(&start), start.level(), view);
}

/// The window writes instances into the adapter's upload buffer, and the others here to a `Vec`.
pub fn against_plain_memory() {
    const COUNT: usize = 1_000_000;
    let mut world = crowd(COUNT);
    (0..RATE / 4).for_each(|_| world.step());
    let mut staged = StagedCrowdView::new(COUNT, *SIMD).expect("there is an adapter");
    let mut plain = CrowdView::new(COUNT, *SIMD);
    let [staged, plain, record] = on_threads(2, || {
        medians(15, || {
            let staged_time = seconds(|| _ = staged.view.list(&world, LAG));
            staged.upload().expect("the adapter works");
            [staged_time, seconds(|| _ = plain.list(&world, LAG)), seconds(|| staged.record())]
        })
    });
    let [staged_ms, plain_ms, record_ms] = [staged, plain, record].map(|time| time * 1e3);
    println!(
        "ms: staged list {staged_ms:.2}, plain list {plain_ms:.2}, recording its draws {record_ms:.2}"
    );
    println!("ratio staged_list_vs_plain {:.2}", staged / plain);
    println!("ratio record_vs_list {:.2}", record / staged);
}

/// The first second after the throw, at 60 frames a second. A frame is one step of 1/60 s for the
/// article, and two of 1/120 s for us.
fn against_the_article(
    name: &str,
    start: &World,
    level: &(impl Collider + Sync),
    mut view: CrowdView,
) {
    let frustum = view.frustum();
    let mut drawn = [0; 2];
    let times = on_threads(1, || {
        medians(9, || {
            let mut scalar = Scalar::new(start, level);
            // Its lists have grown before the clock starts, as ours have.
            scalar.list(&frustum);
            let mut frame = || {
                scalar.step(1.0 / FRAMES as f32);
                drawn[0] = scalar.list(&frustum);
            };
            let plain: Vec<f64> = (0..FRAMES).map(|_| seconds(&mut frame)).collect();
            let mut world = start.clone();
            let mut frame = || {
                let steps = seconds(|| (0..2).for_each(|_| world.step()));
                (steps, steps + seconds(|| drawn[1] = view.list(&world, LAG)))
            };
            let (steps, ours): (Vec<f64>, Vec<f64>) = (0..FRAMES).map(|_| frame()).unzip();
            [mean(&plain), worst(&plain), mean(&ours), mean(&steps), ours[0], worst(&ours[1..])]
        })
    });
    let [plain, plain_worst, ours, steps, first, later_worst] = times.map(|time| 1e3 * time);
    println!(
        "ms per frame, of {drawn:?} drawn: article {plain:.2}, ours {ours:.2}, of which steps {steps:.2}"
    );
    println!(
        "worst frame: article {plain_worst:.2}; our first {first:.2}, and our worst after that {later_worst:.2}"
    );
    println!("ratio {name}_vs_article {:.2}", plain / ours);
}

fn mean(times: &[f64]) -> f64 {
    times.iter().sum::<f64>() / times.len() as f64
}

fn worst(times: &[f64]) -> f64 {
    times.iter().copied().fold(0.0, f64::max)
}
