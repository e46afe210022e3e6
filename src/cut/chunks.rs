//! Cuts a whole model into pieces: a character at its joints, or a prop into shards.

use super::body_plan::BodyPlan;
use super::contact::FINE_CELL;
use super::dismember::Character;
use super::skeleton::{RigNode, Skeleton};
use super::solid::{Chunk, Part, Role, Solid};
use super::source::Source;
use super::tree::Tree;
use super::{Asset, CutDef, Error, lumps, mend, parts, shards, surface, vitals};
use glam::Vec3;
use rand::SeedableRng;
use rand_pcg::Pcg32;
use std::collections::BTreeMap;

/// Unless the user asks for a number, a character has as many pieces as its joints give, within
/// these two limits.
const FEWEST_LIMBS: usize = 8;
const MOST_LIMBS: usize = 24;
/// A creature that is mostly head has too little body to fill [`FEWEST_LIMBS`] pieces.
const FEWEST_OF_HEAD: usize = 5;
const SHARDS: usize = 24;
/// A piece of the trunk is halved before a limb that has up to this many times its area.
const TRUNK_PRIORITY: f32 = 4.0;
/// A piece with less area than this, in working units, is not cut again.
const SMALLEST_AREA: f32 = 12.0;
/// The most rounds of halving the largest pieces to reach the wanted count. A round may add no
/// piece, because a half can be merged into a neighbour.
const MAX_ROUNDS: usize = 12;
/// A large model's pieces should together have at most this many times the model's triangle count.
const MAX_GROWTH: usize = 3;
/// Smaller triangle budgets for closing the model's holes, tried in turn while the pieces exceed
/// [`MAX_GROWTH`].
const SMALLER_BUDGETS: [f32; 2] = [0.4, 0.1];

pub struct Chunks {
    pub chunks: Vec<Chunk>,
    pub tree: Tree,
    pub is_vital: Vec<bool>,
    /// The nodes that a user may choose to cut at, each with the position of its joint.
    pub joints: Vec<(usize, Vec3)>,
}

struct Cutter<'a> {
    asset: &'a Asset,
    source: &'a Source,
    rng: Pcg32,
    next_id: u32,
}

/// Cuts an asset into pieces. If a large model gains too many triangles, it is cut again with more
/// of its thin sheets left open. The gain is known only after cutting, and much of it is the long
/// caps of thickened sheets.
pub fn cut(asset: &Asset, source: &Source, def: &CutDef) -> Result<Chunks, Error> {
    let given: usize = asset.meshes.iter().map(|mesh| mesh.triangles.len()).sum();
    let mut made = cut_within(asset, source, def, mend::USUAL_BUDGET)?;
    for budget in SMALLER_BUDGETS {
        let faces = || made.chunks.iter().flat_map(|chunk| &chunk.solid.faces);
        let patches = faces().filter(|face| matches!(face.role, Role::Patch(_))).count();
        let would_close_less = patches > mend::SMALL_MODEL.max((given as f32 * budget) as usize);
        if given > mend::SMALL_MODEL && faces().count() > MAX_GROWTH * given && would_close_less {
            drop(made);
            made = cut_within(asset, source, def, budget)?;
        }
    }
    Ok(made)
}

/// Cuts an asset into pieces once. The `budget` limits the triangles that closing its holes adds,
/// as in [`mend::close_all`].
fn cut_within(asset: &Asset, source: &Source, def: &CutDef, budget: f32) -> Result<Chunks, Error> {
    let (mut whole, shells) = shells(asset, source, def, budget);
    if whole.is_empty() && shells.is_empty() {
        return Err(Error::NoArea);
    }
    // A cut at a joint uses its node's index as its id, so other cuts are numbered after the nodes.
    let next_id = source.nodes as u32;
    let mut cutter = Cutter { asset, source, rng: Pcg32::seed_from_u64(def.seed), next_id };
    let usual = match def.cut_at.len() {
        _ if !source.is_character => [SHARDS; 2],
        0 => [FEWEST_LIMBS, MOST_LIMBS],
        cuts => [1, MOST_LIMBS.max(cuts + 1)],
    };
    let [mut fewest, most] = def.pieces.map_or(usual, |count| [count; 2]);
    let room = most.saturating_sub(whole.len()).max(1);

    let mut character = None;
    let (mut pieces, loose) = if shells.is_empty() {
        Default::default()
    } else if source.is_character {
        let body: Solid = shells.into_iter().collect();
        let all = whole.iter().map(|chunk| &chunk.solid).chain([&body]).cloned().collect();
        let skeleton = Skeleton::new(&all, &rig(asset, source));
        let character = character.insert(Character { plan: BodyPlan::new(&skeleton), skeleton });
        let keepers = asset.chosen_above(&def.keep_whole);
        let kept = character.whole_bones(&Vec::from_iter(keepers.iter().map(Option::is_some)));
        if let Some(&node) = def.cut_at.iter().find(|&&node| !character.can_cut_at(node)) {
            return Err(Error::NotAJoint(node));
        }
        if def.pieces.is_none() && character.is_mostly_head() {
            fewest = fewest.min(FEWEST_OF_HEAD);
        }
        let usual = character.usual_joints(room, &kept);
        let joints = if def.cut_at.is_empty() { &usual } else { &def.cut_at };
        (character.dismember(body, source, joints, &kept), Vec::new())
    } else {
        cutter.shatter(shells, room)
    };
    pieces.append(&mut whole);

    pieces = lumps::gather(pieces, loose, FINE_CELL);
    let face = character.as_ref().and_then(Character::face_direction);
    if let Some(direction) = face.filter(|_| pieces.len() < fewest) {
        cutter.cut_off_face(&mut pieces, direction);
        pieces = lumps::gather(pieces, Vec::new(), FINE_CELL);
    }
    for _ in 0..MAX_ROUNDS {
        if pieces.len() >= fewest || !cutter.halve_largest(&mut pieces, fewest) {
            break;
        }
        pieces = lumps::gather(pieces, Vec::new(), FINE_CELL);
    }
    // Unless the user set a count, allow twice the usual pieces. A part that floats clear of a
    // character is better as an extra piece than merged into a piece that it does not touch.
    let chunks = lumps::merge_down(pieces, def.pieces.unwrap_or(2 * most));
    let tree = Tree::new(&chunks, character.as_ref().map(|character| &character.skeleton));
    let is_vital = match &character {
        _ if !def.vital.is_empty() => {
            vitals::chosen(&chunks, character.as_ref(), asset, &def.vital)
        }
        Some(character) => vitals::guess(&chunks, character),
        // Every piece of a prop is vital by default.
        None => vec![true; chunks.len()],
    };
    let joints = character.map(|it| it.choosable_joints(&chunks)).unwrap_or_default();
    Ok(Chunks { chunks, tree, is_vital, joints })
}

/// Returns a piece for each node whose meshes are to be kept whole, and the shells of all other
/// meshes.
fn shells(asset: &Asset, source: &Source, def: &CutDef, budget: f32) -> (Vec<Chunk>, Vec<Solid>) {
    let left_out: Vec<bool> =
        asset.chosen_above(&def.leave_out).iter().map(Option::is_some).collect();
    // A bone of a skinned mesh has no mesh of its own to set aside. `Character::dismember` keeps
    // such a bone whole, by making no cut below it.
    let bends_skin = asset.bends_skin();
    let holders =
        def.keep_whole.iter().copied().filter(|&it| !(source.is_character && bends_skin[it]));
    let keeper_of = asset.chosen_above(&holders.collect());
    let mut by_keeper: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
    for (number, mesh) in asset.meshes.iter().enumerate().filter(|(_, mesh)| !left_out[mesh.node]) {
        by_keeper.entry(keeper_of[mesh.node]).or_default().push(number);
    }
    let (mut keepers, mut shells) = (Vec::new(), Vec::new());
    for (keeper, meshes) in by_keeper {
        shells.extend(surface::shells(asset, source, &meshes, &left_out));
        keepers.resize(shells.len(), keeper);
    }
    surface::prepare(&mut shells, asset, source, budget);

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
            _ if !source.is_character => Part::Intact,
            true => Part::Accessory,
            false => Part::Limb,
        };
        let node = solid.heaviest_node();
        Chunk { is_kept_whole: true, ..Chunk::new(solid, node, part) }
    };
    (kept.into_values().map(whole).collect(), free)
}

fn rig(asset: &Asset, source: &Source) -> Vec<RigNode> {
    let node = |index: usize| {
        let node = asset.nodes.get(index).copied().unwrap_or_default();
        let position = source.to_working.transform_point3(node.position.into());
        RigNode { parent: node.parent, position, has_rigid_mesh: false }
    };
    let mut rig: Vec<RigNode> = (0..source.nodes).map(node).collect();
    for mesh in asset.meshes.iter().filter(|mesh| mesh.joints.is_empty()) {
        rig[mesh.node].has_rigid_mesh = true;
    }
    rig
}

impl Cutter<'_> {
    fn take_ids(&mut self, count: usize) -> u32 {
        self.next_id += count as u32;
        self.next_id - count as u32
    }

    /// Breaks the `shells` into `count` pieces. Also returns the parts that are too small to be
    /// pieces.
    fn shatter(&mut self, shells: Vec<Solid>, count: usize) -> (Vec<Chunk>, Vec<Solid>) {
        let (mut pieces, mut loose) = (Vec::new(), Vec::new());
        for (solid, share) in parts::share_out(shells, count, self.asset) {
            let node = solid.heaviest_node();
            match share {
                0 => loose.push(solid),
                1 => pieces.push(Chunk::new(solid, node, Part::Intact)),
                _ => {
                    let first_id = self.take_ids(share * share);
                    let shards = shards::shatter(&solid, share, None, &mut self.rng, first_id);
                    pieces.extend(
                        shards.into_iter().map(|shard| Chunk::new(shard, node, Part::Shard)),
                    );
                }
            }
        }
        (pieces, loose)
    }

    /// For a creature with no neck: cuts the front off the largest piece of the trunk and marks it
    /// as the head, so that the face is never halved.
    fn cut_off_face(&mut self, pieces: &mut Vec<Chunk>, direction: Vec3) {
        let area = |piece: &Chunk| shards::breakable_area(&piece.solid);
        let is_trunk = |piece: &&mut Chunk| {
            piece.part == Part::Trunk && !piece.is_kept_whole && area(piece) > SMALLEST_AREA
        };
        let largest = pieces.iter_mut().filter(is_trunk).max_by_key(|it| area(it).to_bits());
        let Some(trunk) = largest else { return };
        let [front, back] = shards::cut_behind_face(&trunk.solid, direction, self.take_ids(1));
        if !front.faces.is_empty() && !back.faces.is_empty() {
            trunk.solid = back;
            let head = Chunk { solid: front, part: Part::Head, ..*trunk };
            pieces.push(head);
        }
    }

    /// Halves the largest piece, again and again, until there are `count` pieces. Returns whether
    /// any piece was cut.
    fn halve_largest(&mut self, pieces: &mut Vec<Chunk>, count: usize) -> bool {
        let breakable = |piece: &Chunk| {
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
            let (solid, id) = (&pieces[largest].solid, self.take_ids(1));
            let [first, second] = shards::halve(solid, &mut self.rng, id, self.source.is_character);
            if first.faces.is_empty() || second.faces.is_empty() {
                areas[largest] = 0.0;
                continue;
            }
            pieces[largest].solid = first;
            pieces.push(Chunk { solid: second, ..pieces[largest] });
            areas[largest] = breakable(&pieces[largest]);
            areas.extend(pieces.last().map(breakable));
        }
        pieces.len() > before
    }
}
