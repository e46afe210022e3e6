//! A level, and where two activities take place in it: the show, in which mounted guns shoot
//! walking figures, and the player's shooting range.

mod fitting;
mod floors;

use crate::sim::{Level, Pose};
use glam::Vec3;
use serde::Deserialize;
use std::sync::{Arc, LazyLock};

#[derive(Clone, Debug, Deserialize)]
pub struct Layout {
    #[serde(skip, default = "Level::arena")]
    pub level: Level,
    /// The frame that the show is filmed in. Its origin is on the floor, and the camera looks along its X axis.
    #[serde(skip, default = "at_the_origin")]
    pub stage: Pose,
    pub parade: ParadeGround,
    pub range: RangeGround,
    /// Where the automatic explosions and guns are placed. It is `None` in the built-in room, which
    /// the defaults of [`Throws`](crate::sim::Throws) suit.
    #[serde(skip)]
    pub article: Option<ArticleGround>,
}

fn at_the_origin() -> Pose {
    Pose::IDENTITY
}

/// Where the automatic explosions, the guns and a crowd of gibs are placed in a user's level. The
/// fields are those of [`Throws`](crate::sim::Throws).
#[derive(Clone, Debug)]
pub struct ArticleGround {
    pub explosions: [Vec3; 4],
    pub shooters: [Pose; 2],
    pub crowd_origins: Arc<[Vec3]>,
}

/// Where the mounted guns stand and the figures walk in the show.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct ParadeGround {
    /// The point that each gun turns about.
    pub pivots: [Vec3; 2],
    /// Figures take these walks in turn. Each goes from where a figure appears to where it bursts.
    pub walks: [[Vec3; 2]; 2],
}

/// Where things are in the shooting range.
#[derive(Clone, Debug, Deserialize)]
pub struct RangeGround {
    /// Where the player's feet start.
    pub start: Vec3,
    /// The yaw that the player starts with, in radians.
    #[serde(default)]
    pub heading: f32,
    pub rounds: Vec<Round>,
    /// Where each prop stands.
    pub stands: [Vec3; 2],
}

/// A circle that a figure walks.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Round {
    pub centre: Vec3,
    /// The circle's radius, which is negative for a clockwise walk.
    pub radius: f32,
}

impl Layout {
    /// The built-in room.
    pub fn arena() -> Arc<Self> {
        static ARENA: LazyLock<Arc<Layout>> = LazyLock::new(|| {
            let layout = toml::from_str(include_str!("../../../assets/layout.toml"));
            Arc::new(layout.expect("the built-in layout is valid"))
        });
        ARENA.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::parade::WALK_TICKS;
    use crate::gibbing::Figure;
    use crate::sim::STEP;

    #[test]
    fn each_walk_takes_the_time_that_the_show_allows_at_a_figures_speed() {
        for [from, to] in Layout::arena().parade.walks {
            assert!((from.distance(to) - Figure::SPEED * WALK_TICKS as f32 * STEP).abs() < 0.01);
        }
    }
}
