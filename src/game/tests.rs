//! Bullets and the blade, on the soldier and the props of the range.

use super::damage::TRUNK_HITS;
use super::loose::MAX_LOOSE;
use super::*;
use crate::gibbing::{self, Figure, Posture};
use crate::sim::{Fragment, RATE};
use glam::{Quat, Vec3};

const CRATE: usize = 3;

pub struct Range {
    pub game: Game,
}

/// The soldier's piece that turns with this node.
pub fn piece_at(node: &str) -> usize {
    let anatomy = &FigureModel::soldier().anatomy;
    anatomy.pieces.iter().position(|&(own, _)| anatomy.name_of(own) == node).unwrap()
}

impl Range {
    pub fn new() -> Self {
        Self::in_mode(Mode::Quaternion)
    }

    fn in_mode(mode: Mode) -> Self {
        let (figure, props) = (FigureModel::soldier(), gibbing::range_props().clone());
        Self {
            game: Game::new(GameDef {
                figure: Some(figure),
                props: Some(props),
                mode,
                ..GameDef::default()
            }),
        }
    }

    fn body(&self, index: usize) -> &Body {
        &self.game.targets()[index].body
    }

    fn posture(&self, index: usize) -> Posture {
        let (target, time) = (&self.game.targets()[index], self.game.time(0.0));
        target.body.posture(target.stance(time).frame, time)
    }

    fn pieces(&self, index: usize) -> Vec<usize> {
        self.body(index).pieces(self.game.time(0.0)).collect()
    }

    pub fn shoot(&mut self, index: usize, piece: usize) {
        let model = self.body(index).model.clone();
        self.shoot_among(&model, &self.pieces(index), &self.posture(index), piece, |_| true);
    }

    /// Fires at a `piece` from a direction in which none of the other `pieces` covers it, with a
    /// trigger that `is_allowed` accepts.
    fn shoot_among(
        &mut self,
        model: &FigureModel,
        pieces: &[usize],
        posture: &Posture,
        piece: usize,
        is_allowed: impl Fn(&Trigger) -> bool,
    ) {
        let target = model.piece_pose(piece, posture).position;
        let triggers = crate::geometry::spiral(200)
            .filter(|way| way.z > 0.0)
            .map(|way| Trigger::new(Weapon::Machinegun, target + way * 30.0, -way, Vec3::ZERO));
        let is_clear = |trigger: &Trigger| {
            let hit = model.cast_ray(
                pieces.iter().copied(),
                posture,
                trigger.eye,
                trigger.pose().orientation * Vec3::X,
            );
            hit.is_some_and(|(_, hit)| hit == piece)
        };
        self.game.fire(&triggers.filter(is_clear).filter(is_allowed).last().unwrap());
    }

    fn shoot_loose(&mut self, nth: usize, piece: usize) {
        let (pose, _) =
            loose::state_of(self.game.world(), &self.fragment(&self.game.loose()[nth])).unwrap();
        let remnant = self.game.loose()[nth].remnant.clone();
        // A bullet goes on through a remnant, so choose a line of fire that misses the figure.
        let (model, standing, posture) =
            (self.body(0).model.clone(), self.pieces(0), self.posture(0));
        let misses_the_figure = |trigger: &Trigger| {
            let direction = trigger.pose().orientation * Vec3::X;
            model.cast_ray(standing.iter().copied(), &posture, trigger.eye, direction).is_none()
        };
        self.shoot_among(
            &remnant.model,
            remnant.pieces(),
            &remnant.posture.moved(pose.affine()),
            piece,
            misses_the_figure,
        );
    }

    /// Draws the blade through a `point`, from this far along −X, with its plane rolled by `roll` radians.
    fn slice(&mut self, point: Vec3, distance: f32, roll: f32) {
        let ends =
            [0.2, -0.2].map(|aside| Quat::from_rotation_x(roll) * Vec3::new(1.0, aside, 0.0));
        self.game.slice(&Stroke::new(point - Vec3::X * distance, ends));
    }

    fn wait(&mut self, seconds: f32) {
        (0..(seconds * RATE as f32) as u32).for_each(|_| self.game.step());
    }

    fn fragment(&self, loose: &Loose) -> Fragment {
        self.game.world().fragments_of(loose.shape).next().unwrap()
    }

    /// How many whole pieces each loose remnant has, in rising order.
    fn sizes(&self) -> Vec<usize> {
        let mut sizes =
            Vec::from_iter(self.game.loose().iter().map(|it| it.remnant.pieces().len()));
        sizes.sort();
        sizes
    }

    fn loose_volume(&self) -> f32 {
        self.game.loose().iter().map(|loose| loose.remnant.shape.volume()).sum()
    }
}

#[test]
fn an_arm_comes_off_as_one_piece_in_its_pose_and_only_a_later_hit_breaks_it() {
    let (mut range, upper_arm) = (Range::new(), piece_at("left_upper_arm"));
    range.wait(0.3);
    let before = range.posture(0);
    range.shoot(0, upper_arm);
    assert_eq!((range.sizes(), range.pieces(0).len()), (vec![2], 10));
    let arm = &range.game.loose()[0];
    let flying = arm.remnant.posture.moved(range.fragment(arm).pose().affine());
    assert!(flying.0.iter().zip(before.0.iter()).all(|(a, b)| a.abs_diff_eq(*b, 2e-3)));

    // The arm's spin comes from the impulse alone, so its angular momentum lies along r × J.
    let (impact, piece) = (*range.game.last_impact().unwrap(), range.fragment(arm));
    let momentum = arm.remnant.shape.inertia().momentum(piece.orientation, piece.spin);
    assert!(momentum.angle_between((impact.point - piece.position).cross(impact.velocity)) < 1e-2);

    range.wait(0.1);
    range.shoot_loose(0, upper_arm);
    assert!(range.game.divisions() == 0);
    range.wait(2.5);
    range.shoot_loose(0, upper_arm);
    let is_alone = |piece| range.game.loose().iter().any(|it| it.remnant.pieces() == [piece]);
    assert!(is_alone(upper_arm) && is_alone(piece_at("left_forearm")));
}

#[test]
fn a_trunk_takes_several_bullets_which_leave_holes_in_its_skin_before_it_parts() {
    let mut range = Range::new();
    let model = range.body(0).model.clone();
    let trunk = (0..12).filter(|&piece| model.is_trunk(piece));
    let chest = trunk.max_by_key(|&piece| model.figure.shapes[piece].centre().z.to_bits()).unwrap();
    for holes in 1..TRUNK_HITS {
        range.shoot(0, chest);
        range.wait(0.2);
        assert_eq!((range.sizes(), range.body(0).wounds.len()), (vec![], usize::from(holes)));
    }
    let posture = range.posture(0);
    let centre = model.piece_pose(chest, &posture).position;
    for (position, normal) in range.body(0).wounds.iter().map(|wound| wound.place(&posture)) {
        assert!(
            (3.0..14.0).contains(&position.distance(centre)) && normal.dot(position - centre) > 0.0
        );
    }
    range.shoot(0, chest);
    assert!(range.body(0).is_gone());
    assert_eq!(range.sizes(), [5, 7]);
}

#[test]
fn a_figure_flinches_and_recovers() {
    let head_after = |seconds: f32, is_hit: bool| {
        let mut range = Range::new();
        if is_hit {
            range.shoot(0, piece_at("left_forearm"));
        }
        range.wait(seconds);
        range.body(0).model.piece_pose(piece_at("helmet"), &range.posture(0)).position
    };
    let moved = |seconds| head_after(seconds, true).distance(head_after(seconds, false));
    assert!(moved(0.0) < 1e-3 && moved(0.13) > 2.0 && moved(0.6) < 1e-3);
}

#[test]
fn without_its_head_or_a_leg_a_figure_topples_as_one_body_in_every_mode() {
    for mode in Mode::ALL {
        for (node, sizes) in [("head", [2, 10]), ("right_thigh", [2, 10]), ("left_shin", [1, 11])] {
            let mut range = Range::in_mode(mode);
            range.shoot(0, piece_at(node));
            assert_eq!(range.sizes(), sizes);
            assert!(range.game.events().iter().any(|it| matches!(it.what, Happening::Kill { .. })));
            range.wait(2.5);
            let body = &range.game.loose()[1];
            let (pose, _) = loose::state_of(range.game.world(), &range.fragment(body)).unwrap();
            let top =
                body.remnant.shape.corners().map(|it| pose.transform(it).z).fold(0.0, f32::max);
            assert!(top < 0.55 * Figure::HEIGHT, "{mode:?} {node}: {top}");
        }
    }
}

#[test]
fn a_bullet_chips_a_prop_and_what_is_left_unsupported_falls() {
    let mut range = Range::new();
    let model = range.body(CRATE).model.clone();
    let height = |piece: usize| model.figure.shapes[piece].centre().z;
    let mut by_height = range.pieces(CRATE);
    by_height.sort_by(|&a, &b| height(a).total_cmp(&height(b)));
    range.shoot(CRATE, by_height[25]);
    assert_eq!((range.sizes(), range.pieces(CRATE).len()), (vec![1], 25));

    // With its lower shards gone, the rest cannot stay in the air.
    let lowest = |piece: usize| {
        model.figure.shapes[piece].corners().map(|it| it.z + height(piece)).fold(f32::MAX, f32::min)
    };
    let mut body = range.game.combat().cluster(CRATE);
    assert!(support::unsupported(&body).is_empty());
    body.take(|piece| lowest(piece) < 2.0);
    assert!(
        body.pieces.len() > 5 && support::unsupported(&body).concat().len() == body.pieces.len()
    );
}

#[test]
fn a_stroke_halves_a_walking_figure_along_its_plane_and_each_half_again() {
    let mut range = Range::new();
    let whole: f32 = range.body(0).model.figure.shapes.iter().map(|shape| shape.volume()).sum();
    let stance = range.game.targets()[0].stance(0.0);
    let waist = stance.frame.position + Vec3::Z * 46.0;
    range.slice(waist, 2.0 * blade::REACH, 0.0);
    assert!(range.game.loose().is_empty());
    range.slice(waist, 100.0, 0.0);
    assert!(range.body(0).is_gone() && (range.loose_volume() / whole - 1.0).abs() < 0.06);
    for loose in range.game.loose() {
        let piece = range.fragment(loose);
        let side = (piece.position.z - waist.z).signum();
        assert!(
            loose
                .remnant
                .shape
                .corners()
                .all(|it| (piece.pose().transform(it).z - waist.z) * side > -0.6)
        );
        // The blade goes along −Y, and drags the foot of an upper half and the top of a lower one.
        assert!(
            piece.spin.x * side < 0.0 && (piece.velocity.x - stance.velocity.x).abs() < 15.0,
            "{piece:?}"
        );
    }
    for roll in [1.5, 0.7, 2.4] {
        range.wait(0.03);
        let (count, volume) = (range.game.loose().len(), range.loose_volume());
        let largest = range.game.loose().iter().max_by_key(|it| it.remnant.shape.volume() as u32);
        range.slice(range.fragment(largest.unwrap()).position, 100.0, roll);
        assert!(
            range.game.loose().len() > count && (range.loose_volume() / volume - 1.0).abs() < 0.02
        );
    }
}

#[test]
fn a_stroke_through_a_forearm_spares_the_figure_and_the_articles_gibs_are_sliced_too() {
    let mut range = Range::new();
    let forearm = range.body(0).model.piece_pose(piece_at("left_forearm"), &range.posture(0));
    let left = range.game.targets()[0].stance(0.0).frame.orientation * Vec3::Y;
    // Slice from above, in an upright plane that passes beside the body.
    let eye = forearm.position + left * 1.5 + Vec3::Z * 60.0;
    let ends = [-0.3, 0.3].map(|ahead| left.cross(Vec3::Z) * ahead - Vec3::Z);
    range.game.slice(&Stroke::new(eye, ends));
    assert!(
        (10..12).contains(&range.pieces(0).len()) && range.sizes().starts_with(&[0, 0]),
        "{:?}",
        range.sizes()
    );

    let mut range = Range::new();
    let origin = Vec3::new(-150.0, -60.0, 120.0);
    range.game.apply(Command::Explode(origin));
    let volume =
        |world: &World| world.fragments().map(|it| world.shape(it.shape).volume()).sum::<f32>();
    let before = volume(range.game.world());
    range.slice(origin, 60.0, 0.0);
    assert!(range.game.loose().len() >= 16, "{}", range.game.loose().len());
    assert!((volume(range.game.world()) / before - 1.0).abs() < 0.1);
}

#[test]
fn five_hundred_slices_stay_within_the_bounds_and_leave_nothing_behind() {
    let mut range = Range::new();
    let mut remnants = Vec::new();
    for stroke in 0..500 {
        let prop = range.game.targets()[CRATE].stance(0.0).frame.position + Vec3::Z * 20.0;
        let largest = range.game.loose().iter().max_by_key(|it| it.remnant.shape.volume() as u32);
        let point = largest
            .filter(|_| range.body(CRATE).is_gone())
            .map_or(prop, |it| range.fragment(it).position);
        range.slice(point + Vec3::Z * 0.1, 60.0, stroke as f32);
        range.wait(0.1);
        let loose = range.game.loose();
        assert!(loose.len() <= MAX_LOOSE && range.game.world().len() == loose.len());
        assert!(loose.iter().all(|it| it.remnant.shape.volume() >= gibbing::LEAST_VOLUME));
        remnants.extend(loose.last().map(|loose| Arc::downgrade(&loose.remnant)));
    }
    assert!(range.game.divisions() > 500, "{}", range.game.divisions());
    range.wait(LONGEST_LIFE);
    assert!(range.game.world().is_empty() && remnants.iter().all(|it| it.strong_count() == 0));
    assert!(range.game.world().batches().count() < 2 * MAX_LOOSE);
}
