//! The puffs and marks that gibs leave, made from what a world reports.

use super::push_bounded;
use crate::sim::{Kind, RATE, ShapeId, World};
use glam::Vec3;
use std::collections::VecDeque;

/// For each shape. When a list is full, the oldest entry goes.
const MAX_PUFFS: usize = 64;
const MAX_MARKS: usize = 12;
/// Only this many of a shape's latest pieces leave puffs, which bounds their cost in a crowd.
const PUFFING: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Puff {
    pub position: Vec3,
    pub born: u32,
}

impl Puff {
    /// A flying gib leaves one every 150 ms.
    pub const INTERVAL: u32 = RATE * 150 / 1000;
    pub const LIFE: u32 = RATE * 7 / 10;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub position: Vec3,
    pub normal: Vec3,
    pub born: u32,
}

impl Mark {
    pub const LIFE: u32 = RATE * 8;
}

/// What one shape's pieces have left. Each shape has its own limits, so none crowds out the others.
#[derive(Clone, Debug, Default)]
struct Stains {
    /// Unknown until a piece has left a stain.
    shape: Option<ShapeId>,
    puffs: VecDeque<Puff>,
    marks: VecDeque<Mark>,
}

#[derive(Clone, Debug, Default)]
pub struct Blood {
    by_shape: Vec<Stains>,
}

impl Blood {
    /// Call it after each step of `world`, whether blood is shown or not.
    pub fn observe(&mut self, world: &World) {
        let tick = world.tick();
        self.by_shape.resize_with(world.moving_by_shape().count(), Stains::default);
        for Stains { puffs, marks, .. } in &mut self.by_shape {
            while puffs.pop_front_if(|puff| tick - puff.born >= Puff::LIFE).is_some() {}
            while marks.pop_front_if(|mark| tick - mark.born >= Mark::LIFE).is_some() {}
        }
        for bounce in world.bounces().filter(|bounce| bounce.is_first && bounce.kind == Kind::Gib) {
            let mark = Mark { position: bounce.point, normal: bounce.normal, born: tick };
            let stains = &mut self.by_shape[bounce.shape.index()];
            stains.shape = Some(bounce.shape);
            push_bounded(&mut stains.marks, mark, MAX_MARKS);
        }
        for (stains, pieces) in self.by_shape.iter_mut().zip(world.moving_by_shape()) {
            for piece in pieces.rev().filter(|piece| piece.born() < tick).take(PUFFING) {
                let is_due = (tick - piece.born()).is_multiple_of(Puff::INTERVAL);
                if is_due && piece.kind() == Kind::Gib && piece.flew_freely() {
                    let fragment = piece.fragment();
                    let puff = Puff { position: fragment.position, born: tick };
                    stains.shape = Some(fragment.shape);
                    push_bounded(&mut stains.puffs, puff, MAX_PUFFS);
                }
            }
        }
    }

    fn of(&self, bleeds: impl Fn(ShapeId) -> bool) -> impl Iterator<Item = &Stains> {
        self.by_shape.iter().filter(move |stains| stains.shape.is_some_and(&bleeds))
    }

    /// The puffs of the shapes that `bleeds` accepts.
    pub fn puffs(&self, bleeds: impl Fn(ShapeId) -> bool) -> impl Iterator<Item = &Puff> {
        self.of(bleeds).flat_map(|stains| &stains.puffs)
    }

    pub fn marks(&self, bleeds: impl Fn(ShapeId) -> bool) -> impl Iterator<Item = &Mark> {
        self.of(bleeds).flat_map(|stains| &stains.marks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::Mode;

    #[test]
    fn gibs_leave_one_mark_and_a_puff_every_150_ms() {
        let mut world = World::crowded_arena(Mode::Quaternion, 1, 10);
        let mut blood = Blood::default();
        for tick in 1..=418 {
            world.step();
            blood.observe(&world);
            if tick == 18 {
                assert!(
                    blood.puffs(|_| true).count() >= 8
                        && blood.puffs(|_| true).all(|puff| puff.born == 18)
                );
            }
        }
        assert_eq!(blood.marks(|_| true).count(), 10);
        for mark in blood.marks(|_| true) {
            let above = mark.position + mark.normal;
            let (distance, normal) = world.level().cast_ray(above, -mark.normal, 2.0).unwrap();
            assert!((distance - 1.0).abs() < 0.02 && normal.dot(mark.normal) > 0.0, "{mark:?}");
        }
    }
}
