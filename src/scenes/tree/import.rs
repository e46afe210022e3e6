//! A model's nodes, placed in the world by both routes.

use crate::model::{Model, Moment, Placed, Pose};
use crate::rotation::{Convention, angle_between};
use glam::{Affine3A, Quat};

/// glTF's axes.
pub const FILE: Convention = Convention::THREEJS;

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

    /// The pose that arrives.
    pub fn import(&self, pose: &Pose) -> Pose {
        let mut carried = pose.clone();
        for transform in &mut carried.transforms {
            transform.rotation = self.carry(transform.rotation);
        }
        carried
    }
}

/// The model as one pane shows it.
pub struct Side {
    /// From each node's frame to the world's.
    pub nodes: Vec<Affine3A>,
    pub meshes: Vec<Placed>,
}

impl Side {
    /// `framing` is from the model's frame to the world's.
    pub fn new(model: &Model, pose: &Pose, framing: Affine3A) -> Self {
        let nodes: Vec<Affine3A> =
            model.place_nodes(pose).into_iter().map(|node| framing * node).collect();
        Self { meshes: model.place_meshes(pose, &nodes).collect(), nodes }
    }
}

pub struct Imports {
    pub pose: Pose,
    /// In the model's frame.
    pub orientations: Vec<Quat>,
    /// By Euler angles, then by quaternions.
    pub sides: [Side; 2],
    /// How far each node is turned from where it should be, in degrees.
    pub errors: Vec<f32>,
    /// Of the nodes that move triangles.
    pub worst_error: f32,
}

impl Imports {
    pub fn new(model: &Model, framings: [Affine3A; 2], moment: Moment, route: Route) -> Self {
        let pose = model.pose(Some(moment));
        let carried = route.import(&pose);
        let orientations = model.orient(&pose);
        let pairs = orientations.iter().zip(model.orient(&carried));
        let errors: Vec<f32> =
            pairs.map(|(&right, got)| angle_between(right, got).to_degrees()).collect();
        let sides = [Side::new(model, &carried, framings[0]), Side::new(model, &pose, framings[1])];
        let bones = sides[0].meshes.iter().flat_map(|placed| &placed.bones);
        let worst_error = bones.map(|bone| errors[bone.node]).fold(0.0, f32::max);
        Self { pose, orientations, sides, errors, worst_error }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn erratum_only_mismatched_conventions_scramble_the_tree() {
        let model = crate::scenes::tree::cones();
        assert_eq!(model.nodes.len(), 364);
        let worst = |written, read| {
            Imports::new(
                &model,
                [Affine3A::IDENTITY; 2],
                Moment { clip: None, seconds: 0.0 },
                Route { written, read },
            )
            .worst_error
        };
        assert!(Convention::ALL.iter().all(|&same| worst(same, same) < 0.001));
        assert!(worst(Convention::UNREAL, Convention::UNREALSCRIPT) < 0.001);
        assert!(worst(Convention::MAX, Convention::IRRLICHT) > 90.0);
    }

    #[test]
    fn a_node_that_moves_no_triangle_is_not_counted() {
        let mut model = crate::scenes::tree::cones();
        // The trunk is upright, and its branches are not.
        model.nodes[1..].iter_mut().for_each(|node| node.mesh = None);
        let route = Route { written: Convention::MAX, read: Convention::IRRLICHT };
        let imports = Imports::new(
            &model,
            [Affine3A::IDENTITY; 2],
            Moment { clip: None, seconds: 0.0 },
            route,
        );
        assert!(imports.worst_error < 0.001 && imports.errors.iter().any(|&error| error > 90.0));
    }
}
