//! A model's nodes, placed in the world by both routes.

use crate::model::{Model, Placement, Transform};
use crate::rotation::{Convention, angle_between};
use glam::{Affine3A, Quat, Vec3};

/// glTF's axes.
const FILE: Convention = Convention::THREEJS;
/// An animated model is framed to hold this many of its poses.
const FRAMED_POSES: usize = 8;

/// An exporter that writes Euler angles, and an importer that reads them.
#[derive(Clone, Copy, PartialEq)]
pub struct Route {
    pub written: Convention,
    pub read: Convention,
}

impl Route {
    /// Each end converts axes and units correctly. The only fault is that the reader takes the
    /// three numbers to be in its own order, about its own axes.
    fn carry(&self, q: Quat) -> Quat {
        let angles = self.written.exact_angles(FILE.exact_convert(q.as_dquat(), &self.written));
        let angles = angles
            .map(|angle| angle / self.written.unit().per_turn() * self.read.unit().per_turn());
        self.read.exact_convert(self.read.exact_quat(angles), &FILE).as_quat()
    }
}

pub struct Imports {
    pub pose: Vec<Transform>,
    /// In the model's frame.
    pub orientations: Vec<Quat>,
    /// By quaternions, then by Euler angles.
    pub placements: [Vec<Placement>; 2],
    /// How far each node is turned from where it should be, in degrees.
    pub errors: Vec<f32>,
    pub worst_error: f32,
}

impl Imports {
    pub fn new(model: &Model, framing: Affine3A, time: f64, route: Route) -> Self {
        let pose = model.pose(Some(time));
        let carried: Vec<_> = pose
            .iter()
            .map(|own| Transform { rotation: route.carry(own.rotation), ..*own })
            .collect();
        let place = |pose: &Vec<Transform>| {
            model.place(pose).iter().map(|placed| Placement::new(&(framing * *placed))).collect()
        };
        let orientations = model.orient(&pose);
        let errors = orientations
            .iter()
            .zip(model.orient(&carried))
            .map(|(&right, got)| angle_between(right, got).to_degrees());
        let errors: Vec<f32> = errors.collect();
        let worst_error = errors.iter().copied().fold(0.0, f32::max);
        Self { placements: [&pose, &carried].map(place), pose, orientations, errors, worst_error }
    }
}

/// From the model's frame to the world's: upright, centred, and within one unit of the origin.
pub fn framing(model: &Model) -> Affine3A {
    let period = model.channels.iter().map(|channel| f64::from(channel.period)).fold(0.0, f64::max);
    let poses = if period > 0.0 { FRAMED_POSES } else { 1 };
    let extents = (0..poses).filter_map(|i| {
        model.extent(&model.place(&model.pose(Some(period * i as f64 / poses as f64))))
    });
    let bounds =
        extents.map(|extent| (extent.min, extent.max)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (min, max) = bounds.unwrap_or((Vec3::NEG_ONE, Vec3::ONE));
    let scale = Some((2.0 / (max - min).as_dvec3().length()) as f32)
        .filter(|scale| scale.is_normal())
        .unwrap_or(1.0);
    Affine3A::from_mat3(FILE.axis_map(&Convention::QUAKE) * scale)
        * Affine3A::from_translation(-min.midpoint(max))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn erratum_only_mismatched_conventions_scramble_the_tree() {
        let model = crate::scenes::tree::cones();
        assert_eq!(model.nodes.len(), 364);
        let worst = |written, read| {
            Imports::new(&model, Affine3A::IDENTITY, 0.0, Route { written, read }).worst_error
        };
        assert!(Convention::ALL.iter().all(|&same| worst(same, same) < 0.001));
        assert!(worst(Convention::UNREAL, Convention::UNREALSCRIPT) < 0.001);
        assert!(worst(Convention::MAX, Convention::IRRLICHT) > 90.0);
    }
}
