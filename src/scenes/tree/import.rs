//! A model's nodes, placed in the world with a fault and without it.

use super::fault::Fault;
use crate::model::{Model, Moment, Placed, Pose};
use crate::rotation::{Convention, angle_between};
use glam::{Affine3A, Quat};

/// glTF's axes.
pub const FILE: Convention = Convention::THREEJS;

const MAX_VERTICES: usize = 10_000;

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
    pub fn import(&self, mut pose: Pose) -> Pose {
        for transform in &mut pose.transforms {
            transform.rotation = self.carry(transform.rotation);
        }
        pose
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
    /// With the fault, then without.
    pub sides: [Side; 2],
    /// How far each node is turned from where it should be, in degrees.
    pub errors: Vec<f32>,
    /// Of the nodes that move triangles.
    pub worst_error: f32,
}

impl Imports {
    pub fn new(
        model: &Model,
        framings: [Affine3A; 2],
        moment: Moment,
        fault: Fault,
        route: Route,
    ) -> Self {
        let pose = model.pose(Some(moment));
        let carried = fault.pose(model, moment, route);
        let orientations = model.orient(&pose);
        let pairs = orientations.iter().zip(model.orient(&carried));
        let errors: Vec<f32> =
            pairs.map(|(&right, got)| angle_between(right, got).to_degrees()).collect();
        let sides = [Side::new(model, &carried, framings[0]), Side::new(model, &pose, framings[1])];
        let bones = sides[0].meshes.iter().flat_map(|placed| &placed.bones);
        let worst_error = bones.map(|bone| errors[bone.node]).fold(0.0, f32::max);
        Self { pose, orientations, sides, errors, worst_error }
    }

    /// How far linear skinning puts a vertex from where dual quaternions do, at most, as a share of
    /// the model's size. Of a large mesh, only some vertices are looked at.
    pub fn worst_pinch(&self) -> f32 {
        let skinned = || self.sides[1].meshes.iter().filter(|placed| placed.is_skinned);
        let stride =
            skinned().map(|placed| placed.mesh.vertices.len()).sum::<usize>() / MAX_VERTICES + 1;
        let mut worst = 0_f32;
        for placed in skinned() {
            let rotations = placed.rotations();
            for vertex in (0..placed.mesh.vertices.len()).step_by(stride) {
                worst = worst.max(
                    placed.position(vertex).distance(placed.dual_position(vertex, &rotations)),
                );
            }
        }
        // The framing makes it two units across.
        worst / 2.0
    }
}
