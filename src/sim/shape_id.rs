//! The name of a shape in a world.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering};

/// Names one of a world's shapes.
///
/// It is good for the world that gave it out and for that world's clones. The ids of the built-in
/// debris are good for every arena. Ids compare by the order in which their world was given them, so that two
/// runs of the same steps give equal [`Fragment`](super::Fragment)s.
#[derive(Clone, Copy)]
pub struct ShapeId {
    /// Its slot in its world, which another shape can take once this one is dropped.
    index: u32,
    /// How many shapes its world had been given before it.
    number: u32,
    /// Differs for every shape added to any world.
    serial: u32,
}

impl ShapeId {
    pub(super) fn new(index: usize, number: u32) -> Self {
        static NEXT_SERIAL: AtomicU32 = AtomicU32::new(0);
        Self { index: index as u32, number, serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed) }
    }

    pub(crate) fn index(self) -> usize {
        self.index as usize
    }

    pub(super) fn is_same_shape(self, other: Self) -> bool {
        self.serial == other.serial
    }
}

impl PartialEq for ShapeId {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for ShapeId {}

impl Hash for ShapeId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

impl fmt::Debug for ShapeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ShapeId").field(&self.number).finish()
    }
}
