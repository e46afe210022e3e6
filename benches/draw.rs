//! A whole frame of 20,000 fragments, against one uniform and one draw per object at full detail.

#[expect(dead_code, reason = "drawing needs no thread pool")]
mod support;

use support::{medians, seconds};
use tumble::internal::{Options, Quality, Stage, Studio};

const SIZE: [u32; 2] = [1280, 720];

fn main() -> anyhow::Result<()> {
    let mut stage = Stage::new(Options { count: Some(20_000), ..Options::default() });
    stage.scene.seek(0.6, None);
    let [mut tuned, mut naive] =
        [Studio::new(SIZE, Quality::Low)?, Studio::new(SIZE, Quality::Low)?];
    // It still culls, and shares everything else.
    (naive.canvas.frame.detail, naive.canvas.renderer.one_by_one) = (f32::INFINITY, true);
    let pictures = [tuned.shoot(&mut stage)?, naive.shoot(&mut stage)?];

    let [tuned_time, naive_time] = medians(5, || {
        [&mut tuned, &mut naive]
            .map(|studio| seconds(|| drop(studio.shoot(&mut stage).expect("it drew once"))))
    });
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    pictures[0].save(folder.join("draw-tuned.png"))?;
    pictures[1].save(folder.join("draw-naive.png"))?;
    let likeness = image_compare::rgb_hybrid_compare(&pictures[0], &pictures[1])?.score;
    println!("adapter: {}", tuned.canvas.gpu.describe());
    println!("ms per frame: tuned {:.0}, naive {:.0}", tuned_time * 1e3, naive_time * 1e3);
    println!(
        "likeness of the two pictures, 0 to 1: {likeness:.3} (both are in {})",
        folder.display()
    );
    println!("ratio draw_vs_naive {:.2}", naive_time / tuned_time);
    Ok(())
}
