//! A whole frame of 20,000 fragments, against one uniform and one draw per object at full detail.

#[expect(dead_code, reason = "drawing needs no thread pool or instruction set")]
mod support;

use anyhow::Result;
use image::RgbImage;
use support::{medians, seconds};
use tumble::internal::{Gesture, Offscreen, Player, Quality, draw_debris_one_by_one, player_for};
use tumble::sim::{Mode, RATE, World};

const SIZE: [u32; 2] = [1280, 720];
const COUNT: usize = 20_000;
/// Into the first flight.
const TICKS: u32 = 72;

/// The arena's frame, with its debris listed again the naive way. All else is shared.
fn naive_picture(
    offscreen: &mut Offscreen,
    player: &mut Player,
    world: &World,
) -> Result<RgbImage> {
    let labels = offscreen.lay_out(player);
    draw_debris_one_by_one(&mut offscreen.canvas.list, world);
    offscreen.draw(labels)
}

fn compare(
    name: &str,
    offscreen: &mut Offscreen,
    player: &mut Player,
    world: &World,
) -> Result<()> {
    let pictures = [offscreen.picture(player)?, naive_picture(offscreen, player, world)?];
    let [tuned, naive] = medians(5, || {
        [
            seconds(|| drop(offscreen.picture(player).expect("it drew once"))),
            seconds(|| drop(naive_picture(offscreen, player, world).expect("it drew once"))),
        ]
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
    let mut player = player_for(&format!("--count {COUNT}"))?;
    player.scene.seek(f64::from(TICKS) / f64::from(RATE), None);
    // The same run as the player's.
    let mut world = World::crowded_arena(Mode::Quaternion, 1, COUNT);
    (0..TICKS).for_each(|_| world.step());
    let mut offscreen = Offscreen::new(SIZE, Quality::Low)?;
    println!("adapter: {}", offscreen.canvas.gpu.describe());
    compare("draw_vs_naive", &mut offscreen, &mut player, &world)?;
    // From close by, few pieces are small enough for a simpler mesh.
    player.scene.gesture(Gesture::Scroll(300.0));
    compare("draw_vs_naive_close", &mut offscreen, &mut player, &world)
}
