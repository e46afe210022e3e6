//! The name of a shape in a world.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering};

/// Names one of a world's shapes.
///
/// It is good for the world that gave it out and for that world's clones. The ids of the built-in
/// debris are good for every arena. Ids compare by their place in their world alone, so that two
/// runs of the same steps give equal [`Fragment`](super::Fragment)s.
#[derive(Clone, Copy)]
pub struct ShapeId {
    index: u32,
    /// Differs for every shape added to any world.
    serial: u32,
}

impl ShapeId {
    pub(super) fn new(index: usize) -> Self {
        static NEXT_SERIAL: AtomicU32 = AtomicU32::new(0);
        Self { index: index as u32, serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed) }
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
        self.index == other.index
    }
}

impl Eq for ShapeId {}

impl Hash for ShapeId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Debug for ShapeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ShapeId").field(&self.index).finish()
    }
}
