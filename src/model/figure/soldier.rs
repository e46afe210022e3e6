//! The built-in figure: the gibs, put together and set marching.

use super::{Anatomy, FigureModel, Inside, Look};
use crate::geometry::Mesh;
use crate::geometry::shapes::gibs;
use crate::model::Figure;
use crate::model::clip::{Channel, Clip, Interpolation, Property};
use crate::model::skin::Skin;
use crate::model::{Lods, Model, Node, Transform};
use crate::rotation::Convention;
use crate::sim::{METRES_PER_UNIT, Pose, RATE, Shape};
use glam::{Affine3A, Mat3, Quat, Vec3, Vec4};
use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::sync::{Arc, LazyLock};

/// For two paces.
const STRIDE_TICKS: u32 = RATE * 9 / 10;
const TICKS_PER_KEY: usize = 4;
/// The joints follow the node that they all hang from.
const FIRST_JOINT: usize = 1;
/// How far a leg and an arm swing each way, in radians.
const LEG_SWING: f32 = 0.55;
const ARM_SWING: f32 = 0.5;

/// In the order of [`poses`].
const PIECES: [fn() -> Mesh; 12] = {
    use gibs::*;
    [abdomen, chest, intestine, skull, brain, helmet, leg, leg, arm, arm, forearm, fist]
};

const NAMES: &str =
    "abdomen chest intestine skull brain helmet left_leg right_leg left_arm right_arm forearm fist";

/// For each piece after the abdomen, the one that it hangs from.
const PARENTS: [usize; 11] = [0, 1, 1, 3, 3, 0, 0, 1, 1, 8, 9];

impl FigureModel {
    pub fn soldier() -> Arc<Self> {
        static SOLDIER: LazyLock<Arc<FigureModel>> = LazyLock::new(|| Arc::new(build()));
        SOLDIER.clone()
    }
}

fn build() -> FigureModel {
    let mut shapes = Vec::new();
    let mut looks = [Vec::new(), Vec::new()];
    for mut mesh in PIECES.map(|piece| piece()) {
        let shape = Shape::of_solid(&mesh);
        mesh.recentre(shape.centre(), 1.0);
        let lods = Lods::new(mesh, shape.outer_radius());
        looks[0].push(vec![Look::Rigid(lods.map(gibs::bloodless))]);
        looks[1].push(vec![Look::Rigid(lods)]);
        shapes.push(Arc::new(shape));
    }
    let stride: Vec<Vec<Pose>> = (0..STRIDE_TICKS)
        .map(|tick| on_the_floor(&shapes, poses(TAU * tick as f32 / STRIDE_TICKS as f32)))
        .collect();
    // As a glTF asset it is in metres, and faces +Z.
    let axes =
        Affine3A::from_mat3(Convention::QUAKE.axis_map(&Convention::THREEJS) * METRES_PER_UNIT);
    let to_model = Affine3A::from_rotation_y(PI) * axes;
    let model = rig(&stride, to_model);
    let anatomy = Anatomy {
        joints: Vec::new(),
        nodes: model.place_nodes(&model.pose(None)),
        model,
        meshes: Vec::new(),
        clip: Some(0),
        to_model,
        pieces: (FIRST_JOINT..).zip(stride[0].iter().copied()).collect(),
    };
    let is_vital = NAMES.split(' ').map(|name| name == "skull" || name.ends_with("leg")).collect();
    let parents = [None].into_iter().chain(PARENTS.map(Some)).collect();
    FigureModel {
        name: "soldier".into(),
        anatomy: anatomy.into(),
        figure: Arc::new(Figure { shapes, parents, is_vital, stride, walks: true }),
        looks,
        inside: Inside::Flesh,
        insides: vec![Inside::Flesh; NAMES.split(' ').count()],
        bones: Vec::new(),
    }
}

/// The soldier as a glTF model has it, but for its triangles: a joint for each piece, and the clip `walk`.
fn rig(stride: &[Vec<Pose>], to_model: Affine3A) -> Model {
    let axes = to_model.to_scale_rotation_translation().1;
    let place = |pose: &Pose| to_model.transform_point3(pose.position);
    let mut nodes = vec![Node::named(0, "tumble_skeleton")];
    let mut skin = Skin::default();
    let mut channels = Vec::new();
    let ticks = || (0..=STRIDE_TICKS).step_by(TICKS_PER_KEY);
    let times: Arc<Vec<Vec4>> =
        Arc::new(ticks().map(|tick| Vec4::X * tick as f32 / RATE as f32).collect());
    for (piece, name) in NAMES.split(' ').enumerate() {
        let node = FIRST_JOINT + piece;
        let first = &stride[0][piece];
        let rest = Transform { translation: place(first), ..Transform::IDENTITY };
        nodes.push(Node { parent: Some(0), depth: 1, rest, ..Node::named(node, name) });
        skin.joints.push(node);
        skin.inverse_binds.push(rest.affine().inverse());

        let poses = || ticks().map(|tick| &stride[(tick % STRIDE_TICKS) as usize][piece]);
        let turn =
            |pose: &Pose| axes * pose.orientation * first.orientation.inverse() * axes.inverse();
        let translations = poses().map(|pose| place(pose).extend(0.0)).collect();
        let rotations = poses().map(|pose| Vec4::from(turn(pose))).collect();
        for (property, values) in
            [(Property::Translation, translations), (Property::Rotation, rotations)]
        {
            let interpolation = Interpolation::Linear;
            channels.push(Channel {
                node,
                property,
                interpolation,
                times: times.clone(),
                values: Arc::new(values),
            });
        }
    }
    nodes.push(Node { mesh: Some(0), skin: Some(0), ..Node::named(nodes.len(), "tumble_body") });
    let walk =
        Clip { name: Some("walk".into()), channels, duration: STRIDE_TICKS as f32 / RATE as f32 };
    Model {
        nodes,
        meshes: vec![Vec::new()],
        skins: vec![skin],
        clips: vec![walk],
        ..Model::default()
    }
}

/// The pose of each mesh, with the hips at the origin, at a `phase` of the stride in radians.
fn poses(phase: f32) -> [Pose; 12] {
    // The trunk's meshes have X up and Z in front. A limb's have X down and Y in front.
    let trunk = Quat::from_mat3(&Mat3::from_cols(Vec3::Z, Vec3::NEG_Y, Vec3::X));
    let limb = Quat::from_mat3(&Mat3::from_cols(Vec3::NEG_Z, Vec3::X, Vec3::NEG_Y));
    let forwards = |angle: f32| Quat::from_rotation_y(-angle);
    let swing = phase.sin();

    let abdomen = joined(Vec3::ZERO, Quat::from_rotation_z(-0.1 * swing) * trunk, [-5.0, 0.0, 0.0]);
    let twist = Quat::from_rotation_z(0.16 * swing) * forwards(-0.06);
    let chest = joined(Vec3::Z * 9.5, twist * trunk, [-8.0, 0.0, 0.0]);
    let intestine = chest.carry(joined(Vec3::X * -4.0, Quat::IDENTITY, [0.0; 3]));
    let nod = forwards(0.06 * (2.0 * phase).cos());
    let skull = joined(chest.transform(Vec3::X * 9.5), nod, [-1.0, 0.0, -7.0]);
    let brain = skull.carry(joined(Vec3::new(-1.6, 0.0, 5.6), Quat::IDENTITY, [0.0; 3]));

    let [left_leg, right_leg] = [1.0, -1.0].map(|side| {
        joined(
            Vec3::Y * 5.0 * side,
            forwards(0.1 + LEG_SWING * swing * side) * limb,
            [-11.0, -0.6, 0.0],
        )
    });
    let [left_arm, right_arm] = [1.0, -1.0].map(|side| {
        let turn = Quat::from_rotation_x(0.2 * side) * forwards(-0.15 - ARM_SWING * swing * side);
        joined(
            chest.transform(Vec3::new(4.5, -12.0 * side, 0.0)),
            twist * turn * limb,
            [-7.0, 0.0, 0.0],
        )
    });
    // An arm ends bent towards its Y.
    let elbow = Vec3::new(9.2, 4.0, 0.0);
    let forearm = left_arm.carry(joined(elbow, Quat::from_rotation_z(1.15), [-7.0, 0.0, 0.0]));
    let thumb_up = Quat::from_rotation_z(FRAC_PI_2) * Quat::from_rotation_x(0.1 * PI);
    let fist = right_arm.carry(joined(elbow, thumb_up, [-7.0, 0.0, 0.0]));
    [
        abdomen, chest, intestine, skull, brain, skull, left_leg, right_leg, left_arm, right_arm,
        forearm, fist,
    ]
}

/// The pose that puts the point `socket` of a mesh at `joint`.
fn joined(joint: Vec3, orientation: Quat, socket: [f32; 3]) -> Pose {
    Pose { position: joint - orientation * Vec3::from(socket), orientation }
}

/// The poses of the centres of mass, raised until the lower boot just stands on the floor. That
/// gives the walk its bob.
fn on_the_floor(shapes: &[Arc<Shape>], poses: [Pose; 12]) -> Vec<Pose> {
    let centred = || {
        shapes
            .iter()
            .zip(poses)
            .map(|(shape, pose)| (shape, Pose { position: pose.transform(shape.centre()), ..pose }))
    };
    let corners = centred()
        .flat_map(|(shape, pose)| shape.corners().map(move |corner| pose.transform(corner).z));
    let lift = Vec3::Z * (0.1 - corners.fold(f32::INFINITY, f32::min));
    centred().map(|(_, pose)| Pose { position: pose.position + lift, ..pose }).collect()
}
