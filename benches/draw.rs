//! A whole frame of 20,000 fragments, against one uniform and one draw per object at full detail.

#[expect(dead_code, reason = "drawing needs no thread pool or instruction set")]
mod support;

use anyhow::Result;
use support::{medians, seconds};
use tumble::internal::{Gesture, Offscreen, Options, Player, Quality};

const SIZE: [u32; 2] = [1280, 720];

fn compare(name: &str, player: &mut Player, offscreens: &mut [Offscreen; 2]) -> Result<()> {
    let pictures = [offscreens[0].picture(player)?, offscreens[1].picture(player)?];
    let [tuned, naive] = medians(5, || {
        offscreens
            .each_mut()
            .map(|offscreen| seconds(|| drop(offscreen.picture(player).expect("it drew once"))))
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
    let mut player = Player::new(Options { count: Some(20_000), ..Options::default() });
    player.scene.seek(0.6, None);
    let mut offscreens = [Offscreen::new(SIZE, Quality::Low)?, Offscreen::new(SIZE, Quality::Low)?];
    // The naive one still culls, and shares everything else.
    let naive = &mut offscreens[1].canvas;
    naive.list.detail = f32::INFINITY;
    naive.list.is_naive = true;
    println!("adapter: {}", naive.gpu.describe());
    compare("draw_vs_naive", &mut player, &mut offscreens)?;
    // From close by, few pieces are small enough for a simpler mesh.
    player.scene.gesture(Gesture::Scroll(300.0));
    compare("draw_vs_naive_close", &mut player, &mut offscreens)
}
