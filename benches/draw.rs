//! A whole frame of 20,000 fragments, against one uniform and one draw per object at full detail.

#[expect(dead_code, reason = "drawing needs no thread pool")]
mod support;

use anyhow::Result;
use support::{best_of, seconds};
use tumble::internal::{Gesture, Options, Quality, Stage, Studio};

const SIZE: [u32; 2] = [1280, 720];

fn compare(name: &str, stage: &mut Stage, studios: &mut [Studio; 2]) -> Result<()> {
    let pictures = [studios[0].shoot(stage)?, studios[1].shoot(stage)?];
    let [tuned, naive] = best_of(5, || {
        studios
            .each_mut()
            .map(|studio| seconds(|| drop(studio.shoot(stage).expect("it drew once"))))
    });
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    pictures[0].save(path.with_extension("tuned.png"))?;
    pictures[1].save(path.with_extension("naive.png"))?;
    let likeness = image_compare::rgb_hybrid_compare(&pictures[0], &pictures[1])?.score;
    println!("ms per frame: tuned {:.0}, naive {:.0}", tuned * 1e3, naive * 1e3);
    println!("likeness of the pictures, 0 to 1: {likeness:.3} ({}.*.png)", path.display());
    println!("ratio {name} {:.2}", naive / tuned);
    Ok(())
}

fn main() -> Result<()> {
    let mut stage = Stage::new(Options { count: Some(20_000), ..Options::default() });
    stage.scene.seek(0.6, None);
    let mut studios = [Studio::new(SIZE, Quality::Low)?, Studio::new(SIZE, Quality::Low)?];
    // The naive one still culls, and shares everything else.
    let naive = &mut studios[1].canvas;
    (naive.frame.detail, naive.renderer.one_by_one) = (f32::INFINITY, true);
    println!("adapter: {}", naive.gpu.describe());
    compare("draw_vs_naive", &mut stage, &mut studios)?;
    // From close by, few pieces are small enough for a simpler mesh.
    stage.scene.gesture(Gesture::Scroll(300.0));
    compare("draw_vs_naive_close", &mut stage, &mut studios)
}
