//! The puffs and marks that gibs leave.

use super::RATE;
use glam::Vec3;
use std::collections::VecDeque;

/// For each shape. When a list is full, the oldest entry goes.
const MAX_PUFFS: usize = 64;
const MAX_MARKS: usize = 12;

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

#[derive(Clone, Debug, Default)]
pub struct Blood {
    pub puffs: VecDeque<Puff>,
    pub marks: VecDeque<Mark>,
}

impl Blood {
    pub fn puff(&mut self, puff: Puff) {
        push_bounded(&mut self.puffs, puff, MAX_PUFFS);
    }

    pub fn mark(&mut self, mark: Mark) {
        push_bounded(&mut self.marks, mark, MAX_MARKS);
    }

    pub fn fade(&mut self, tick: u32) {
        while self.puffs.pop_front_if(|puff| tick - puff.born >= Puff::LIFE).is_some() {}
        while self.marks.pop_front_if(|mark| tick - mark.born >= Mark::LIFE).is_some() {}
    }
}

fn push_bounded<T>(list: &mut VecDeque<T>, entry: T, limit: usize) {
    // All at once, so that later steps allocate nothing.
    list.reserve(limit - list.len());
    if list.len() == limit {
        list.pop_front();
    }
    list.push_back(entry);
}
