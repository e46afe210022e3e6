//! From a model's shells to its pieces: at the joints of a character, or the shards of a prop.

use super::body_plan::BodyPlan;
use super::dismember::Character;
use super::options::{CutOptions, chosen_above};
use super::skeleton::{RigNode, Skeleton};
use super::solid::{Part, Piece, Solid};
use super::tree::Tree;
use super::{lumps, parts, shards, surface, vitals};
use crate::model::{Model, Placed, Progress};
use anyhow::{Result, ensure};
use glam::{Affine3A, Quat, Vec3};
use rand::SeedableRng;
use rand_pcg::Pcg32;
use std::collections::BTreeMap;

/// Unless the user asks for a number, a character has as many pieces as its joints give, within these.
const FEWEST_LIMBS: usize = 8;
const MOST_LIMBS: usize = 24;
const SHARDS: usize = 24;
/// A piece of the trunk is halved before a limb that has up to this many times its area.
const TRUNK_PRIORITY: f32 = 4.0;
/// A piece with less area than this, in the figure's units, is not cut again.
const SMALLEST_AREA: f32 = 12.0;
/// Halving can leave the count where it was, when a half falls to a neighbour.
const MAX_ROUNDS: usize = 12;

/// A model at rest.
pub struct Subject<'a> {
    pub model: &'a Model,
    pub meshes: &'a [Placed],
    /// From each node's frame to the model's.
    pub nodes: &'a [Affine3A],
    /// From the model's frame to the figure's.
    pub fit: Affine3A,
    /// It stands the rest pose up, for a model that lies down until a clip is played.
    pub upright: Quat,
    pub is_prop: bool,
    /// For each of the meshes.
    pub is_glass: Vec<bool>,
    /// Whether the caps take their colours from the surface, so that its textures must be decoded.
    pub needs_albedo: bool,
}

#[derive(Default)]
pub struct Pieces {
    pub pieces: Vec<Piece>,
    pub tree: Tree,
    pub is_vital: Vec<bool>,
    /// The nodes that a user may choose to cut at, each with the place of its joint.
    pub joints: Vec<(usize, Vec3)>,
}

struct Cutter<'a> {
    subject: &'a Subject<'a>,
    rng: Pcg32,
    next_id: u32,
}

/// There are no pieces if the model has no area.
pub fn cut(subject: &Subject, options: &CutOptions, progress: &Progress) -> Result<Pieces> {
    progress.report("closing its holes", 0.1);
    let (mut whole, shells) = subject.shells(options);
    // The cuts at joints have the numbers of their nodes.
    let next_id = subject.nodes.len() as u32;
    let mut cutter = Cutter { subject, rng: Pcg32::seed_from_u64(options.seed), next_id };
    let name = &subject.model.name;
    let usual = match options.cut_at.len() {
        0 if subject.is_prop => [SHARDS; 2],
        0 => [FEWEST_LIMBS, MOST_LIMBS],
        cuts => {
            ensure!(!subject.is_prop, "{name} has no joints to cut at: no skin or clip bends it");
            [1, MOST_LIMBS.max(cuts + 1)]
        }
    };
    let [fewest, most] = options.pieces.map_or(usual, |count| [count; 2]);
    let room = most.saturating_sub(whole.len()).max(1);

    progress.report("cutting", 0.25);
    let mut character = None;
    let (mut pieces, loose) = if shells.is_empty() {
        Default::default()
    } else if subject.is_prop {
        cutter.shatter(shells, room)
    } else {
        let body: Solid = shells.into_iter().collect();
        let skeleton = Skeleton::new(&body, &subject.rig(), subject.upright);
        let character = character.insert(Character { plan: BodyPlan::new(&skeleton), skeleton });
        let keepers = chosen_above(subject.model, &options.keep_whole);
        let kept = character.whole_bones(&Vec::from_iter(keepers.iter().map(Option::is_some)));
        for &node in &options.cut_at {
            ensure!(
                character.can_cut_at(node) || keepers[node].is_some(),
                "{name} cannot be cut at {}, which moves either all of it or none of it",
                subject.model.nodes[node].label()
            );
        }
        let usual = character.usual_joints(room, &kept);
        let joints = if options.cut_at.is_empty() { &usual } else { &options.cut_at };
        (character.dismember(body, joints, &kept), Vec::new())
    };
    pieces.append(&mut whole);

    progress.report("gathering stray parts", 0.5);
    pieces = lumps::gather(pieces, loose);
    for _ in 0..MAX_ROUNDS {
        if pieces.len() >= fewest || !cutter.halve_largest(&mut pieces, fewest) {
            break;
        }
        pieces = lumps::gather(pieces, Vec::new());
    }
    // What floats clear of a character is better as an extra piece than tied to something.
    let pieces = lumps::merge_down(pieces, options.pieces.unwrap_or(2 * most));
    if pieces.is_empty() {
        return Ok(Pieces::default());
    }
    let tree = Tree::new(&pieces, character.as_ref().map(|character| &character.skeleton));
    let is_vital = match &character {
        _ if !options.vital.is_empty() => {
            vitals::chosen(&pieces, character.as_ref(), subject, &options.vital)
        }
        Some(character) => vitals::guess(&pieces, character),
        // A prop has nothing to spare.
        None => vec![true; pieces.len()],
    };
    let joints = character.map(|it| it.choosable_joints(&pieces)).unwrap_or_default();
    Ok(Pieces { pieces, tree, is_vital, joints })
}

impl Subject<'_> {
    /// A piece for each node with meshes that is to be kept whole, and the shells of all the rest.
    fn shells(&self, options: &CutOptions) -> (Vec<Piece>, Vec<Solid>) {
        let left_out: Vec<bool> =
            chosen_above(self.model, &options.leave_out).iter().map(Option::is_some).collect();
        // A joint of a skin is kept whole by where the body is cut.
        let is_joint =
            |node: &usize| self.model.skins.iter().any(|skin| skin.joints.contains(node));
        let keeper_of = chosen_above(
            self.model,
            &options.keep_whole.iter().copied().filter(|node| !is_joint(node)).collect(),
        );
        let mut by_keeper: BTreeMap<Option<usize>, Vec<(u32, &Placed)>> = BTreeMap::new();
        for (placed, number) in self.meshes.iter().zip(0..) {
            by_keeper.entry(keeper_of[placed.node]).or_default().push((number, placed));
        }
        let (keepers, mut shells): (Vec<Option<usize>>, Vec<Solid>) = by_keeper
            .into_iter()
            .flat_map(|(keeper, meshes)| {
                surface::shells(self, &meshes, &left_out)
                    .into_iter()
                    .map(move |shell| (keeper, shell))
            })
            .unzip();
        surface::prepare(&mut shells, self.meshes, self.is_prop);

        let mut kept: BTreeMap<usize, Solid> = BTreeMap::new();
        let mut free = Vec::new();
        for (keeper, shell) in keepers.into_iter().zip(shells) {
            match keeper {
                Some(keeper) => kept.entry(keeper).or_default().append(shell),
                None => free.push(shell),
            }
        }
        let whole = |solid: Solid| {
            let part = match solid.faces.iter().all(|face| face.is_worn) {
                _ if self.is_prop => Part::Intact,
                true => Part::Accessory,
                false => Part::Limb,
            };
            let node = solid.heaviest_node();
            Piece { is_kept_whole: true, ..Piece::new(solid, node, part) }
        };
        (kept.into_values().map(whole).collect(), free)
    }

    fn rig(&self) -> Vec<RigNode> {
        let node = |(node, place): (&crate::model::Node, &Affine3A)| RigNode {
            parent: node.parent,
            position: self.fit.transform_point3(place.translation.into()),
            has_rigid_mesh: false,
        };
        let mut rig: Vec<RigNode> = self.model.nodes.iter().zip(self.nodes).map(node).collect();
        for placed in self.meshes.iter().filter(|placed| !placed.is_skinned) {
            rig[placed.node].has_rigid_mesh = true;
        }
        rig
    }
}

impl Cutter<'_> {
    fn take_ids(&mut self, count: usize) -> u32 {
        self.next_id += count as u32;
        self.next_id - count as u32
    }

    /// Breaks the `shells` into `count` pieces. Also gives the parts that are too small to be one.
    fn shatter(&mut self, shells: Vec<Solid>, count: usize) -> (Vec<Piece>, Vec<Solid>) {
        let (mut pieces, mut loose) = (Vec::new(), Vec::new());
        for (solid, share) in parts::share_out(shells, count, &self.subject.is_glass) {
            let node = solid.heaviest_node();
            match share {
                0 => loose.push(solid),
                1 => pieces.push(Piece::new(solid, node, Part::Intact)),
                _ => {
                    let first_id = self.take_ids(share * share);
                    let shards = shards::shatter(&solid, share, &mut self.rng, first_id);
                    pieces.extend(
                        shards.into_iter().map(|shard| Piece::new(shard, node, Part::Shard)),
                    );
                }
            }
        }
        (pieces, loose)
    }

    /// Halves the largest piece, again and again, until there are `count`. Returns whether it cut any.
    fn halve_largest(&mut self, pieces: &mut Vec<Piece>, count: usize) -> bool {
        let breakable = |piece: &Piece| {
            let is_whole =
                piece.is_kept_whole || matches!(piece.part, Part::Head | Part::Accessory);
            if is_whole { 0.0 } else { shards::breakable_area(&piece.solid) }
        };
        let mut areas: Vec<f32> = pieces.iter().map(breakable).collect();
        let before = pieces.len();
        while pieces.len() < count {
            let claim = |&piece: &usize| {
                let part = pieces[piece].part;
                let priority = if part == Part::Trunk { TRUNK_PRIORITY } else { 1.0 };
                (part == Part::Shard, (priority * areas[piece]).to_bits())
            };
            let large = (0..areas.len()).filter(|&piece| areas[piece] > SMALLEST_AREA);
            let Some(largest) = large.max_by_key(claim) else { break };
            let (solid, id) = (std::mem::take(&mut pieces[largest].solid), self.take_ids(1));
            let [first, second] = shards::halve(solid, &mut self.rng, id, !self.subject.is_prop);
            if first.faces.is_empty() || second.faces.is_empty() {
                pieces[largest].solid = [first, second].into_iter().collect();
                areas[largest] = 0.0;
                continue;
            }
            pieces[largest].solid = first;
            pieces.push(Piece { solid: second, ..pieces[largest] });
            areas[largest] = breakable(&pieces[largest]);
            areas.extend(pieces.last().map(breakable));
        }
        pieces.len() > before
    }
}
