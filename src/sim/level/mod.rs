//! The level: any triangles, in a bounding volume hierarchy (BVH).

mod bvh;
mod overlap;
mod room;
mod solid;
mod sweep;
mod triangle;

pub use room::{ARENA, ARENA_FILE, Room};
pub use solid::{BoundingBox, Plane};
pub use sweep::Hit;
pub(super) use sweep::{Contact, SKIN};
pub(super) use triangle::Triangle;

use bvh::Bvh;
use glam::Vec3;
use std::sync::{Arc, LazyLock, OnceLock};

/// What pieces collide with. A clone shares the triangles, and so is cheap.
#[derive(Clone, Debug)]
pub struct Level {
    bounds: BoundingBox,
    /// The room, if the level was built as one. Its planes say which points are inside solids.
    room: Option<Arc<Room>>,
    /// A room's hierarchy is built at its first query, so that adding many solids builds it only once.
    bvh: Arc<OnceLock<Bvh>>,
}

/// Why [`Level::from_triangles`] refused its input.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LevelError {
    /// There are more than [`Level::MAX_TRIANGLES`] triangles.
    #[error("it has {0} triangles, and a level can have {max}", max = Level::MAX_TRIANGLES)]
    TooManyTriangles(usize),
    /// The vertex with this index has a coordinate that is infinite or NaN.
    #[error("vertex {0} has a coordinate that is not finite")]
    NotFinite(usize),
    /// The vertex with this index is beyond [`Level::MAX_COORDINATE`].
    #[error(
        "vertex {0} is more than 25 km from the origin, which is too far to collide with exactly"
    )]
    TooFar(usize),
    /// The triangle with this index names a vertex that is not there.
    #[error("triangle {0} names a vertex that is not there")]
    MissingVertex(usize),
    /// No triangle has any area.
    #[error("it has no triangle with any area")]
    Empty,
}

impl Level {
    /// The most triangles that [`from_triangles`](Self::from_triangles) takes.
    pub const MAX_TRIANGLES: usize = 2_000_000;
    /// How far a vertex may be from the origin along any axis, in units. That is about 25 km, where
    /// one f32 is a sixteenth of a unit from the next.
    pub const MAX_COORDINATE: f32 = 1e6;

    /// A level of any `triangles`, each of which is three indices into `vertices`.
    ///
    /// Triangles are two-sided. They may overlap, be slivers or have no area, and the mesh need not be
    /// closed: a piece that falls below the level is dropped. The input is checked before any memory
    /// is taken.
    ///
    /// ```
    /// use tumble::{rotation::Vec3, sim::Level};
    ///
    /// let vertices = [[-90.0, -90.0, 0.0], [90.0, -90.0, 0.0], [0.0, 90.0, 0.0]];
    /// let level = Level::from_triangles(&vertices, &[[0, 1, 2]])?;
    /// assert_eq!(level.clearance(Vec3::Z * 7.0), 7.0);
    /// # Ok::<(), tumble::sim::LevelError>(())
    /// ```
    pub fn from_triangles(
        vertices: &[impl Copy + Into<[f32; 3]>],
        triangles: &[[u32; 3]],
    ) -> Result<Self, LevelError> {
        Self::from_mapped_triangles(
            vertices.len(),
            |index| vertices[index].into().into(),
            triangles,
        )
    }

    /// As [`from_triangles`](Self::from_triangles), with a function that gives each `vertex`.
    pub(super) fn from_mapped_triangles(
        vertex_count: usize,
        vertex: impl Fn(usize) -> Vec3,
        triangles: &[[u32; 3]],
    ) -> Result<Self, LevelError> {
        if triangles.len() > Self::MAX_TRIANGLES {
            return Err(LevelError::TooManyTriangles(triangles.len()));
        }
        for index in 0..vertex_count {
            if !vertex(index).is_finite() {
                return Err(LevelError::NotFinite(index));
            }
            if vertex(index).abs().max_element() > Self::MAX_COORDINATE {
                return Err(LevelError::TooFar(index));
            }
        }
        let is_missing =
            |triangle: &[u32; 3]| triangle.iter().any(|&at| at as usize >= vertex_count);
        if let Some(index) = triangles.iter().position(is_missing) {
            return Err(LevelError::MissingVertex(index));
        }
        let corners = triangles.iter().map(|triangle| triangle.map(|index| vertex(index as usize)));
        Self::from_corners(corners).ok_or(LevelError::Empty)
    }

    fn from_corners(triangles: impl Iterator<Item = [Vec3; 3]>) -> Option<Self> {
        let bvh = Bvh::new(triangles);
        Some(Self { bounds: bvh.bounds?, room: None, bvh: Arc::new(bvh.into()) })
    }

    /// The arena: a room with steps, a ramp and a pillar.
    pub fn arena() -> Self {
        static LEVEL: LazyLock<Level> = LazyLock::new(|| Level::of_room(Room::arena().clone()));
        LEVEL.clone()
    }

    /// An empty room between two corners.
    pub fn room(min: Vec3, max: Vec3) -> Self {
        debug_assert!(min.cmplt(max).all());
        Self::of_room(Room::new(BoundingBox { min: min.into(), max: max.into() }))
    }

    fn of_room(room: Room) -> Self {
        Self { bounds: room.bounds, room: Some(Arc::new(room)), bvh: Arc::default() }
    }

    /// Adds the box from `min` to `max`, less what lies beyond each cut, which is a point and an
    /// outward normal. In a room, a solid should reach into any wall it touches.
    pub fn with_solid(self, min: Vec3, max: Vec3, cuts: &[(Vec3, Vec3)]) -> Self {
        let bounds = BoundingBox { min: min.into(), max: max.into() };
        let cuts: Vec<Plane> =
            cuts.iter().map(|&(through, normal)| Plane::new(through, normal)).collect();
        if let Some(room) = self.room {
            let mut room = Arc::unwrap_or_clone(room);
            room.add_solid(bounds, &cuts);
            return Self::of_room(room);
        }
        let mut around = Room::new(bounds.grown(1.0));
        around.add_solid(bounds, &cuts);
        Self::from_corners(self.bvh().corners().chain(around.solid_triangles())).unwrap_or(self)
    }

    /// The lowest and the highest corner of the box around the level.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        (self.bounds.min.into(), self.bounds.max.into())
    }

    /// The corners of each of a room's solids, as far as that solid is in the room. Some corners are
    /// listed more than once. A level that was made from triangles has no solids.
    pub fn solid_corners(&self) -> impl Iterator<Item = Vec<Vec3>> + '_ {
        self.room.iter().flat_map(|room| &room.solids).map(|solid| solid.faces.concat())
    }

    /// How far `point` is in front of the nearest face. In a room it is negative inside a solid or
    /// outside the walls. Triangles have no inside, so among them it is never negative.
    pub fn clearance(&self, point: Vec3) -> f32 {
        match &self.room {
            Some(room) => room.clearance(point.into()),
            None => self.distance_to_triangles(point.into()),
        }
    }

    /// A place near `centre` where a ball of `radius` is clear of the level, if there is room for it.
    pub fn clear_ball(&self, centre: Vec3, radius: f32) -> Vec3 {
        match &self.room {
            Some(room) => room.clear_ball(centre.into(), radius).into(),
            None => self.push_ball_out(centre.into(), radius).into(),
        }
    }

    #[inline]
    fn bvh(&self) -> &Bvh {
        self.bvh.get_or_init(|| Bvh::new(self.room.iter().flat_map(|room| room.triangles())))
    }
}
