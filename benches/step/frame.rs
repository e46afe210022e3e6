//! The CPU's part of a frame: the steps, and the list of instances.

use crate::article::Scalar;
use crate::support::{SIMD, medians, on_threads, seconds};
use tumble::internal::{CrowdView, StagedCrowdView, step_with};
use tumble::sim::{Mode, RATE, World};

/// Halfway between two steps, so that every piece is interpolated.
pub const LAG: f32 = 0.5;

/// A million pieces in the first half second after their throw, and when all have settled.
pub fn against_a_step() {
    const COUNT: usize = 1_000_000;
    let start = World::crowded_arena(Mode::Quaternion, 1, COUNT);
    let mut view = CrowdView::new(COUNT, *SIMD);
    let mut moving_list = 0.0;
    for (threads, name) in [(1, "list_vs_step_one_thread"), (2, "list_vs_step")] {
        let mut world = start.clone();
        let mut drawn = 0;
        let [step, list] = on_threads(threads, || {
            medians(RATE as usize / 2, || {
                [
                    seconds(|| step_with(&mut world, *SIMD)),
                    seconds(|| drawn = view.list(&world, LAG)),
                ]
            })
        });
        println!(
            "{threads} threads, {drawn} drawn, {} moving; ms: step {:.2}, list {:.2}",
            world.moving_len(),
            step * 1e3,
            list * 1e3
        );
        println!("ratio {name} {:.2}", list / step);
        moving_list = list;
    }
    let mut resting = start;
    (0..4 * RATE).for_each(|_| step_with(&mut resting, *SIMD));
    let [list] = on_threads(2, || {
        medians(15, || {
            [seconds(|| {
                view.list(&resting, LAG);
            })]
        })
    });
    println!("ratio resting_list_vs_moving {:.2}", list / moving_list);
}

/// The window writes instances into the adapter's upload buffer, and the others here to a `Vec`.
pub fn against_plain_memory() {
    const COUNT: usize = 1_000_000;
    let world = World::crowded_arena(Mode::Quaternion, 1, COUNT);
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

/// The first second after 100,000 are thrown, at 60 frames a second. A frame is one step of
/// 1/60 s for the article, and two of 1/120 s for us.
pub fn against_the_article() {
    const COUNT: usize = 100_000;
    const FRAMES: u32 = RATE / 2;
    let start = World::crowded_arena(Mode::Quaternion, 1, COUNT);
    let mut view = CrowdView::new(COUNT, *SIMD);
    let frustum = view.frustum();
    let mut drawn = [0; 2];
    let [plain, ours] = on_threads(1, || {
        medians(15, || {
            let mut scalar = Scalar::new(&start);
            // Its lists have grown before the clock starts, as ours have.
            scalar.list(&frustum);
            let plain = seconds(|| {
                for _ in 0..FRAMES {
                    scalar.step(1.0 / FRAMES as f32);
                    drawn[0] = scalar.list(&frustum);
                }
            });
            let mut world = start.clone();
            let ours = seconds(|| {
                for _ in 0..FRAMES {
                    (0..2).for_each(|_| step_with(&mut world, *SIMD));
                    drawn[1] = view.list(&world, LAG);
                }
            });
            [plain, ours]
        })
    });
    let [plain_ms, ours_ms] = [plain, ours].map(|time| 1e3 * time / f64::from(FRAMES));
    println!("ms per frame, of {drawn:?} drawn: article {plain_ms:.2}, ours {ours_ms:.2}");
    println!("ratio frame_vs_article {:.2}", plain / ours);
}
