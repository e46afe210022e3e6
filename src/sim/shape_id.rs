//! The handle of a shape in a world.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering};

/// A handle to one of a world's shapes.
///
/// It is valid in the world that gave it out and in that world's clones. The ids of the built-in
/// debris are valid in every arena. Ids compare by the order in which their shapes were added, so that two
/// runs of the same steps give equal [`Fragment`](super::Fragment)s.
#[derive(Clone, Copy)]
pub struct ShapeId {
    /// The shape's slot in its world, which another shape can take once this shape is dropped.
    index: u32,
    /// How many shapes had been added to the world before this shape.
    number: u32,
    /// A number that is unique among the shapes of all worlds.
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
