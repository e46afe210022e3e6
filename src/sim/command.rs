//! What a user can do to a world.

use super::debris::Debris;
use super::{Blast, Launch, Settings, ShapeId, Shot};
use glam::Vec3;

/// One of the arena's guns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gun {
    /// Fires a burst, and ejects one case per round.
    Machinegun,
    /// Ejects two shells.
    Shotgun,
}

impl Gun {
    /// Both guns, in the order of [`Throws::shooters`](super::Throws::shooters).
    pub const ALL: [Self; 2] = [Self::Machinegun, Self::Shotgun];

    /// The index of this gun's shell case among the debris's shapes.
    pub(super) fn ejects(self) -> usize {
        match self {
            Self::Machinegun => Debris::BRASS,
            Self::Shotgun => Debris::SHELL,
        }
    }
}

/// Something a user does to a world. The same commands at the same ticks give the same run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Command {
    /// Throws ten gibs from a finite point. Only an arena has gibs.
    Explode(Vec3),
    /// Pulls the trigger of a gun. Only an arena has guns.
    Fire(Gun),
    /// Replaces the settings.
    Configure(Settings),
    /// Launches one piece of any of the world's shapes, from exactly the pose given unless that
    /// overlaps the level. It panics as [`World::launch`](super::World::launch) does.
    Launch(ShapeId, Launch),
    /// Kicks the first piece in the way of a bullet.
    Shoot(Shot),
    /// Throws the pieces that are near a point.
    Blast(Blast),
}
