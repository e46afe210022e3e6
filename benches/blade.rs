//! The CPU's work for the frame in which the soldier is sliced, as a share of a frame at 60 Hz.

#[expect(dead_code, reason = "this benchmark needs no thread pool or instruction set")]
mod support;

use anyhow::Result;
use support::{medians, seconds};
use tumble::internal::{Offscreen, Player, Quality};

/// A stroke through the nearest soldier at 0.5 s, and a stroke through its halves at 0.6 s.
const LINK: &str = "play=blade&modes=quaternion&camera=0,12,0,-175,0,0&actions=\
    t60,slice,-175,0,60,18.63,0,-12.67,15.33,t72,-175,0,60,0,-18.63,-6.41,24.07";

fn main() -> Result<()> {
    let mut offscreen = Offscreen::new([1280, 720], Quality::Low)?;
    let times = medians(21, || {
        let mut player = Player::from_link(LINK);
        [0.5, 0.6].map(|time| {
            player.scene.seek(time - 0.01, None);
            offscreen.picture(&mut player).expect("the adapter draws");
            let mut labels = None;
            let work = seconds(|| {
                player.scene.seek(time + 0.005, None);
                labels = Some(offscreen.lay_out(&mut player));
            });
            offscreen.draw(labels.expect("it was laid out")).expect("the adapter draws");
            work
        })
    });
    for (name, time) in ["whole_figure", "its_halves"].into_iter().zip(times) {
        println!(
            "ms to slice and list: {:.1}\nratio {name}_vs_frame {:.2}",
            time * 1e3,
            time * 60.0
        );
    }
    Ok(())
}
