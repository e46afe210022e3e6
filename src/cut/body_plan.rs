//! Finds a skeleton's limbs, neck, waist and tail from its shape alone.
//!
//! Bone names are no help, since every rig has its own. Nor is surface area, since hair and clothes
//! can have most of the area. So the rules go by which branches mirror each other, and by lengths,
//! which are given as shares of the body's height.

use super::face;
use super::skeleton::{Bone, Side, Skeleton};
use glam::Vec3;

/// A leg reaches within `FOOT_HEIGHT` of the body's lowest point, and starts below `HIGHEST_HIP`.
/// Both are shares of the body's height.
const FOOT_HEIGHT: f32 = 0.12;
const HIGHEST_HIP: f32 = 0.85;
/// The shortest arm, leg and tail, as shares of the body's height. Shorter branches of the skeleton
/// are shoulder pads, ears and the like.
const SHORTEST_ARM: f32 = 0.14;
const SHORTEST_LEG: f32 = 0.07;
const SHORTEST_TAIL: f32 = 0.08;
/// A branch of the skeleton is cloth or hair if thin sheets make up more than this share of its
/// surface area.
const CLOTH_SHARE: f32 = 0.85;
/// Where a knee or an elbow is looked for, as a share of the limb's length.
const MID_LIMB: f32 = 0.38;
/// Where a waist is looked for, as a share of the way from the hips to the shoulders.
const WAIST: f32 = 0.33;
/// The neck and the tail of an animal start at least this share of its height beyond its legs.
const CLEARANCE: f32 = 0.06;
/// The squared length of the seam where a head meets the body is at most this many times the head's
/// area. For a hemisphere the ratio is 2π.
const WIDEST_NECK: f32 = 6.0;
/// A branch is an eye or a nose, and not a head, if its area is less than this share of the area
/// that one of its ancestor bones moves.
const LARGEST_EYE: f32 = 0.04;
/// An insect has at least this many pairs of limbs on one bone, its thorax.
const INSECT_PAIRS: usize = 3;
/// In a body with no limbs, the head and each other piece have at least these shares of the area.
const SMALLEST_HEAD: f32 = 0.12;
const SMALLEST_SEGMENT: f32 = 0.04;
/// An accessory whose bounding box has a diagonal under this share of the body's height is not a
/// piece of its own, and stays on the piece that wears it.
const SMALLEST_ACCESSORY: f32 = 0.15;

pub struct BodyPlan {
    /// The bones to cut at, the most important first. The bones in a group are cut together or not
    /// at all.
    pub cuts: Vec<Vec<usize>>,
    pub neck: Option<usize>,
    /// The bone that moves the skull.
    pub head: Option<usize>,
    /// For a creature with no neck, whose face is on its trunk: the unit direction that the face
    /// looks in, in the body's frame.
    pub face: Option<Vec3>,
    /// The first bone of each arm, leg, wing or tail.
    pub limbs: Vec<usize>,
    /// Every bone from a hip to a toe.
    pub leg_bones: Vec<usize>,
}

/// Two limbs that mirror each other, or a single limb that has no twin.
struct LimbPair {
    /// For each limb, its bones from the shoulder or the hip to the tip.
    chains: Vec<Vec<usize>>,
    /// The index of the knee or the elbow in each chain.
    middle: Option<usize>,
    /// For each limb, the top bone of its branch, which may be a collar bone above the shoulder.
    tops: Vec<usize>,
    /// The point midway between the shoulders or the hips.
    socket: Vec3,
    length: f32,
    is_leg: bool,
}

impl BodyPlan {
    pub fn new(skeleton: &Skeleton) -> Self {
        let Skeleton { bones, .. } = skeleton;
        let height = skeleton.height();
        let (twins, singles) = pair_up(skeleton);
        let is_central = |bone: usize| {
            let mut tops = twins.iter().flatten();
            match bones[bone].branch.side() {
                None => !tops.any(|&top| top == bone),
                Some(_) => !tops.any(|&top| skeleton.is_under(top, bone)),
            }
        };
        let spine = path_towards(skeleton, Vec3::new(1.0, 0.0, 1.0), is_central);
        let rear = path_towards(skeleton, Vec3::NEG_X, is_central);
        let lone_limbs = singles.into_iter().filter(|top| {
            !spine.contains(top) && !rear.contains(top) && chain_from(skeleton, *top).len() >= 3
        });
        let branches = twins.iter().map(|pair| pair.to_vec()).chain(lone_limbs.map(|it| vec![it]));
        let pairs = limbs_among(skeleton, &spine, branches.collect());
        if pairs.is_empty() {
            return Self::without_limbs(skeleton, &spine);
        }

        let (legs, arms): (Vec<&LimbPair>, Vec<&LimbPair>) = pairs.iter().partition(|it| it.is_leg);
        let is_free = |&bone: &usize| {
            !pairs.iter().flat_map(|pair| &pair.tops).any(|&top| skeleton.is_under(top, bone))
        };
        let front = bones[*spine.iter().find(|bone| is_free(bone)).unwrap_or(&spine[0])].branch;
        let is_person = matches!(legs[..], [hips] if {
            let trunk = arms.first().map_or(front.centre(), |arms| arms.socket) - hips.socket;
            trunk.z > trunk.x.abs() && thorax(skeleton, &pairs).is_none()
        });
        let is_insect = thorax(skeleton, &pairs).is_some();
        let along = match legs.len() {
            _ if is_insect => Vec3::X,
            0 => (front.centre() - skeleton.whole().centre()).normalize_or(Vec3::Z),
            _ if is_person => Vec3::Z,
            _ => Vec3::X,
        };
        let foremost = pairs.iter().map(|pair| pair.socket.dot(along)).fold(f32::MIN, f32::max);
        let necks: Vec<usize> = spine.iter().copied().filter(is_free).collect();
        let first_beyond = |margin: f32| {
            let is_beyond = |bone: &Bone| {
                bone.position.dot(along) > foremost + margin * height
                    && bone.branch.centre().dot(along) > foremost
            };
            necks.iter().copied().find(|&bone| is_beyond(&bones[bone]))
        };
        let clear = first_beyond(CLEARANCE).filter(|_| !is_person);
        let neck = clear.or_else(|| first_beyond(-CLEARANCE)).filter(|&neck| {
            let seam: f32 = skeleton.seams_of(neck).map(|(_, length)| length / 2.0).sum();
            let head = bones[neck].branch.area;
            let limbs: f32 =
                pairs.iter().flat_map(|it| &it.tops).map(|&it| bones[it].branch.area).sum();
            // A neck must leave a trunk behind it. Otherwise the whole body of a ball with legs
            // would be taken for its head.
            let has_trunk = skeleton.whole().area - limbs - head > 0.05 * head
                || skeleton.lineage(neck).skip(1).any(|above| bones[above].own.area > 0.0);
            // On a round creature, a branch that stops short of the front is a crest or a pair of horns.
            let setback = skeleton.whole().bounds.max.x - bones[neck].branch.bounds.max.x;
            let is_crest = face::is_round(skeleton) && setback > CLEARANCE * height;
            // A spider has no neck, and the small branch at its front is a fang.
            let is_fang =
                is_insect && legs.is_empty() && head < SMALLEST_HEAD * skeleton.whole().area;
            has_trunk
                && !is_fang
                && skeleton.lineage(neck).all(|above| head > LARGEST_EYE * bones[above].own.area)
                && (!legs.is_empty()
                    || is_insect
                    || (seam * seam < WIDEST_NECK * head && !is_crest))
        });

        let hindmost = pairs.iter().map(|pair| pair.socket.x).fold(f32::MAX, f32::min);
        let is_tail = |&bone: &usize| {
            let Bone { position, own, branch, .. } = bones[bone];
            let is_behind = if is_person {
                // A person's tail starts near the hips and sticks out well behind. A pony tail or a
                // cape starts higher up, and a coat does not stick out so far.
                position.z < legs[0].socket.z + 0.12 * height
                    && branch.bounds.min.x < position.x - 0.15 * height
                    && branch.sheet_area < CLOTH_SHARE * branch.area
                    && position.x < hindmost
            } else {
                position.x < hindmost - CLEARANCE * height
            };
            let has_face_on_trunk = neck.is_none() && legs.is_empty();
            is_behind
                && (!has_face_on_trunk || face::is_spared_by(skeleton, bone, Vec3::X))
                && own.area > 0.0
                && own.centre().x < position.x
                && reach(&bones[bone], position) > SHORTEST_TAIL * height
                && neck.is_none_or(|neck| !skeleton.is_under(bone, neck))
                && neck.is_none_or(|neck| !skeleton.is_under(neck, bone))
        };
        let tail = rear.iter().copied().filter(is_free).find(is_tail);

        let joints = |pair: &LimbPair, place| pair.chains.iter().map(|it| it[place]).collect();
        let mut cuts: Vec<Vec<usize>> = Vec::from_iter(neck.map(|neck| vec![neck]));
        cuts.extend(legs.iter().chain(&arms).map(|pair| joints(pair, 0)));
        cuts.extend(tail.map(|tail| vec![tail]));
        let limbs = cuts.iter().flatten().copied().filter(|&bone| Some(bone) != neck).collect();
        if is_person {
            let shoulders = arms.first().map(|arms| arms.socket.z);
            let top = shoulders.or(neck.map(|neck| bones[neck].position.z));
            let waist = top.and_then(|top| waist(skeleton, &spine, legs[0], top, &cuts.concat()));
            cuts.extend(waist.map(|waist| vec![waist]));
            cuts.extend(legs.iter().chain(&arms).filter_map(|it| Some(joints(it, it.middle?))));
        }
        cuts.extend(accessories(skeleton));
        Self {
            cuts,
            neck,
            head: neck.map(|neck| skull(skeleton, &spine, neck)),
            face: neck.is_none().then_some(Vec3::X),
            limbs,
            leg_bones: legs.iter().flat_map(|pair| pair.chains.concat()).collect(),
        }
    }

    /// Plans the cuts of a body with no limbs. A snake or a tentacle is cut at each joint that has
    /// enough of the body on both sides. A slime or a fish is cut only at the joints that are clear
    /// of its face.
    fn without_limbs(skeleton: &Skeleton, spine: &[usize]) -> Self {
        let Skeleton { bones, .. } = skeleton;
        let share = |bone: usize| bones[bone].branch.area / skeleton.whole().area;
        let is_joint = |bone: usize| bones[bone].own.area > 0.0 && share(bone) < 0.95;
        let face = face::direction(skeleton, spine);
        let is_neck = |&bone: &usize| is_joint(bone) && share(bone) > SMALLEST_HEAD;
        let neck = spine.iter().copied().rfind(is_neck).filter(|_| face.is_none());
        let is_segment = |&bone: &usize| {
            is_joint(bone)
                && bones[bone].own.area > SMALLEST_SEGMENT * skeleton.whole().area
                && skeleton.lineage(bone).skip(1).any(|above| bones[above].own.area > 0.0)
                && neck.is_none_or(|neck| !skeleton.is_under(bone, neck))
                && face.is_none_or(|direction| face::is_spared_by(skeleton, bone, direction))
        };
        let joints = neck.into_iter().chain((0..skeleton.root()).filter(is_segment));
        let cuts = joints.map(|bone| vec![bone]).chain(accessories(skeleton)).collect();
        Self { cuts, neck, head: neck, face, limbs: Vec::new(), leg_bones: Vec::new() }
    }
}

impl LimbPair {
    /// Measures the one or two limbs whose branches start at `tops`. Mirrored limbs are measured
    /// together, so that both are cut at the same joints.
    fn new(skeleton: &Skeleton, tops: Vec<usize>) -> Self {
        let bones = &skeleton.bones;
        let mut chains: Vec<Vec<usize>> = tops.iter().map(|&it| chain_from(skeleton, it)).collect();
        let count = chains.iter().map(Vec::len).min().unwrap_or(1);
        // One limb's collar bone can straddle the plane of symmetry, so that its chain starts a
        // bone later than its twin's. Trim the longer chain to match.
        let depth = |bone: usize| skeleton.lineage(bone).count();
        let deepest = tops.iter().map(|&top| depth(top)).max().unwrap_or(0);
        for chain in chains.iter_mut().filter(|it| it.len() == count + deepest - depth(it[0])) {
            chain.drain(..chain.len() - count);
        }
        let mean = |of: &dyn Fn(&[usize]) -> f32| {
            chains.iter().map(|chain| of(chain)).sum::<f32>() / chains.len() as f32
        };
        let distance_to = |chain: &[usize], place: usize| -> f32 {
            let links = chain[..=place].array_windows();
            links.map(|&[a, b]| bones[a].position.distance(bones[b].position)).sum()
        };
        let distances = Vec::from_iter((0..count).map(|nth| mean(&|it| distance_to(it, nth))));
        let offsets = Vec::from_iter((0..count).map(|n| mean(&|it| bones[it[n]].position.y.abs())));
        let length_of = |chain: &Vec<usize>| {
            let last = &bones[chain[chain.len() - 1]];
            let tip = 2.0 * last.position.distance(last.branch.centre());
            // A limb with a single bone can have its joint anywhere, so measure the limb's bounding
            // box too.
            let whole =
                if chain.len() == 1 { last.branch.bounds.size().max_element() } else { 0.0 };
            distance_to(chain, chain.len() - 1) + tip.max(whole)
        };
        // Take the shorter limb's length, since a held sword can make the other limb seem longer.
        let length = chains.iter().map(length_of).fold(f32::MAX, f32::min);

        // A collar bone or a pelvic bone is short, and leads out from the spine.
        let is_girdle = |place: usize| {
            let share = distances[place + 1] / length;
            let inset = offsets[place] / offsets[place + 1];
            let leads_out = offsets[place + 1] - offsets[place]
                > 0.5 * (distances[place + 1] - distances[place]);
            share < 0.08
                || (share < 0.27 && inset < 0.8 && leads_out && place + 2 < count)
                || (share < 0.36 && inset < 0.45 && place + 4 < count)
        };
        let first = (0..count - 1).find(|&place| !is_girdle(place)).unwrap_or(count - 1);
        let length = length - distances[first];
        let miss = |place: usize| ((distances[place] - distances[first]) / length - MID_LIMB).abs();
        let middle = (first + 1..count).min_by_key(|&place| miss(place).to_bits());
        let middle = middle.filter(|&place| miss(place) < 0.3).map(|place| place - first);
        chains.iter_mut().for_each(|chain| drop(chain.drain(..first)));

        let sockets: Vec3 = chains.iter().map(|chain| bones[chain[0]].position).sum();
        let socket = sockets / chains.len() as f32;
        let above_floor = |z: f32| (z - skeleton.whole().bounds.min.z) / skeleton.height();
        let is_down = |&top: &usize| above_floor(bones[top].branch.bounds.min.z) < FOOT_HEIGHT;
        let is_leg = tops.iter().any(is_down) && above_floor(socket.z) < HIGHEST_HIP;
        Self { chains, middle, tops, socket, length, is_leg }
    }
}

/// Returns the pairs of side branches that mirror each other, and the side branches that have no
/// twin.
fn pair_up(skeleton: &Skeleton) -> (Vec<[usize; 2]>, Vec<usize>) {
    let bones = &skeleton.bones;
    let mut singles = skeleton.side_branches();
    let on =
        |side| singles.iter().copied().filter(move |&it| bones[it].branch.side() == Some(side));
    let mut matches = Vec::new();
    for (left, right) in on(Side::Left).flat_map(|left| on(Side::Right).map(move |it| (left, it))) {
        let [a, b] = [&bones[left], &bones[right]];
        let miss = |a: Vec3, b: Vec3| a.distance(b.with_y(-b.y));
        let mismatch =
            miss(a.position, b.position) + 0.5 * miss(a.branch.centre(), b.branch.centre());
        let [a, b] = [a, b].map(|bone| reach(bone, bone.position));
        if mismatch < 0.8 * a.min(b) && a.max(b) < 3.0 * a.min(b) {
            matches.push((mismatch.to_bits(), [left, right]));
        }
    }
    matches.sort_unstable();
    let mut twins = Vec::new();
    for (_, pair) in matches {
        if pair.iter().all(|top| singles.contains(top)) {
            singles.retain(|top| !pair.contains(top));
            twins.push(pair);
        }
    }
    for top in singles.clone() {
        let is_taken =
            |twin: &usize| twins.iter().flatten().any(|&it| skeleton.is_under(it, *twin));
        let twin = crossing_twin(skeleton, top).filter(|twin| !is_taken(twin));
        if let Some(twin) = twin.filter(|_| singles.contains(&top)) {
            singles.retain(|&other| other != top && !skeleton.is_under(other, twin));
            twins.push([top, twin]);
        }
    }
    (twins, singles)
}

/// The twin of the side branch at `top`, if the rest pose puts that twin across the middle of the
/// body, as a stride does to a leg. The twin is a sibling with the same area and a mirrored joint.
fn crossing_twin(skeleton: &Skeleton, top: usize) -> Option<usize> {
    let bones = &skeleton.bones;
    let Bone { parent, position, branch, .. } = bones[top];
    let is_twin = |&sibling: &usize| {
        let other = &bones[sibling];
        other.branch.side().is_none()
            && (other.branch.area / branch.area - 1.0).abs() < 0.1
            && other.position.distance(position.with_y(-position.y)) < position.y.abs()
    };
    bones[parent?].children.iter().copied().find(is_twin)
}

/// Picks the legs, arms and wings out of the side `branches`, and drops skirts, ears and bunches of
/// hair.
fn limbs_among(skeleton: &Skeleton, spine: &[usize], branches: Vec<Vec<usize>>) -> Vec<LimbPair> {
    let (bones, height) = (&skeleton.bones, skeleton.height());
    let mut pairs = Vec::from_iter(branches.into_iter().map(|tops| LimbPair::new(skeleton, tops)));
    pairs.retain(|it| it.length > height * if it.is_leg { SHORTEST_LEG } else { SHORTEST_ARM });
    let is_solid = |pair: &LimbPair| {
        let mut regions = pair.tops.iter().map(|&top| bones[top].branch);
        regions.any(|region| region.sheet_area < CLOTH_SHARE * region.area)
    };
    if pairs.iter().any(is_solid) {
        pairs.retain(is_solid);
    }
    // Long arms can reach the floor too, but they start above the hips.
    let hips: Vec<Vec3> = pairs.iter().filter(|it| it.is_leg).map(|legs| legs.socket).collect();
    for pair in &mut pairs {
        let mut offsets = hips.iter().map(|&hips| pair.socket - hips);
        pair.is_leg &= !offsets.any(|offset| offset.z > (0.1 * height).max(1.5 * offset.x.abs()));
    }
    // Fangs and feelers can reach the floor, but are much shorter than legs.
    let longest_leg = pairs.iter().filter(|it| it.is_leg).map(|it| it.length).fold(0.0, f32::max);
    pairs.retain(|pair| !pair.is_leg || pair.length > 0.25 * longest_leg);
    // The index in `spine` of the bone that a pair hangs from.
    let level = |pair: &LimbPair| {
        spine.iter().rposition(|&bone| skeleton.is_under(pair.tops[0], bone)).unwrap_or(0)
    };
    pairs.sort_by_key(|pair| (!pair.is_leg, level(pair), std::cmp::Reverse(pair.length.to_bits())));
    let others = pairs.split_off(pairs.partition_point(|pair| pair.is_leg));
    let hips = pairs.iter().map(|legs| legs.socket).min_by(|a, b| a.x.total_cmp(&b.x));
    for pair in others {
        let is_skirt = hips.is_some_and(|hips| {
            pair.socket.z < hips.z + 0.08 * height && pair.socket.x < hips.x + 0.15 * height
        });
        let has_head_beyond = spine.get(level(&pair) + 2).is_some_and(|&bone| {
            let beyond = bones[bone].branch.centre() - pair.socket;
            beyond.x + beyond.z > CLEARANCE * height
        });
        let is_on_trunk = pairs.iter().any(|known| level(known) >= level(&pair));
        let is_below_crown = pair.socket.z < skeleton.whole().bounds.max.z - 0.15 * height;
        let is_first_arms = pairs.iter().all(|it| it.is_leg) && pairs.len() < 2 && is_below_crown;
        let is_wings = pair.tops.len() == 2
            && thorax(skeleton, &pairs).is_some_and(|legs| level(&pair) <= level(legs) + 1);
        // Bunches of hair can be as long as arms, but hang from well above the shoulders.
        let is_hair = pairs.iter().any(|arms| {
            !arms.is_leg
                && level(&pair) > level(arms)
                && pair.socket.z > arms.socket.z + 0.15 * height
        });
        let is_arms = !is_hair && (is_on_trunk || is_first_arms || has_head_beyond);
        if !is_skirt && (is_arms || is_wings) {
            pairs.push(pair);
        }
    }
    pairs
}

/// Finds a pair of legs on an insect's thorax: a bone that carries at least `INSECT_PAIRS` of the
/// `pairs`, close together. Without this test a flying wasp, which dangles one pair lower than the
/// rest, could pass for a person.
fn thorax<'a>(skeleton: &Skeleton, pairs: &'a [LimbPair]) -> Option<&'a LimbPair> {
    let parent = |pair: &LimbPair| skeleton.bones[pair.tops[0]].parent;
    let is_beside = |legs: &LimbPair, other: &LimbPair| {
        parent(other) == parent(legs) && other.socket.distance(legs.socket) < legs.length
    };
    // If an insect's abdomen hangs lower than its feet, no pair counts as legs, so try every pair.
    let has_legs = pairs.iter().any(|pair| pair.is_leg);
    let mut legs = pairs.iter().filter(|pair| pair.is_leg || !has_legs);
    legs.find(|legs| pairs.iter().filter(|other| is_beside(legs, other)).count() >= INSECT_PAIRS)
}

/// A chain of bones from the root, through only the children that `may_enter` accepts. At each fork
/// it takes the child whose branch has most of the parent branch's area, if there is such a child.
/// Otherwise it takes the child whose branch lies farthest along `direction`, weighted by size.
fn path_towards(
    skeleton: &Skeleton,
    direction: Vec3,
    may_enter: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let next = |&bone: &usize| {
        let Bone { children, branch, .. } = &skeleton.bones[bone];
        let lead = |child: usize| {
            let own = skeleton.bones[child].branch;
            (own.centre() - branch.centre()).dot(direction) * own.area.sqrt()
        };
        let open = children.iter().copied().filter(|&child| may_enter(child));
        // A child that is nearly all of its parent's branch has the same centre, so its `lead` is
        // near zero. Recognise such a child by its area instead.
        let is_main = |&child: &usize| {
            let own = skeleton.bones[child].branch;
            let is_all_that_bends = own.bending_area > 0.99 * branch.bending_area;
            own.area > branch.area * if is_all_that_bends { 0.7 } else { 0.98 }
        };
        open.clone().find(is_main).or_else(|| open.max_by(|&a, &b| lead(a).total_cmp(&lead(b))))
    };
    std::iter::successors(Some(skeleton.root()), next).collect()
}

/// The chain of bones from `top` to the tip of its branch that takes, at each fork, the child that
/// reaches farthest.
fn chain_from(skeleton: &Skeleton, top: usize) -> Vec<usize> {
    let bones = &skeleton.bones;
    let mut chain = vec![top];
    loop {
        let last = &bones[chain[chain.len() - 1]];
        // A rigid mesh at the end of a skinned arm is a held object, and adds nothing to the arm's
        // length.
        let is_held = |child: usize| {
            chain.len() >= 3
                && last.own.bending_area > 0.0
                && bones[child].branch.bending_area == 0.0
        };
        let children = last.children.iter().copied().filter(|&child| !is_held(child));
        match children.max_by_key(|&child| reach(&bones[child], bones[top].position).to_bits()) {
            Some(next) => chain.push(next),
            None => return chain,
        }
    }
}

/// The distance from a `point` to the farthest corner of the bounding box of a bone's branch.
fn reach(bone: &Bone, point: Vec3) -> f32 {
    let bounds = bone.branch.bounds;
    (bounds.max - point).max(point - bounds.min).length()
}

/// The joint of the `spine` to cut at as a waist, between the `legs` and the height `top`. It must
/// divide the trunk that the other `cuts` leave.
fn waist(
    skeleton: &Skeleton,
    spine: &[usize],
    legs: &LimbPair,
    top: f32,
    cuts: &[usize],
) -> Option<usize> {
    let bones = &skeleton.bones;
    let trunk_area = |bone: usize| {
        let cut_off = cuts.iter().filter(|&&cut| skeleton.is_under(cut, bone));
        bones[bone].branch.area - cut_off.map(|&cut| bones[cut].branch.area).sum::<f32>()
    };
    let share = |bone: usize| (bones[bone].position.z - legs.socket.z) / (top - legs.socket.z);
    let divides_trunk = |&bone: &usize| {
        (0.05..0.85).contains(&share(bone))
            && (0.1..0.99).contains(&(trunk_area(bone) / trunk_area(skeleton.root())))
            && !legs.tops.iter().any(|&leg| skeleton.is_under(leg, bone))
    };
    let above_neck = spine.iter().copied().take_while(|bone| !cuts.contains(bone));
    above_neck.filter(divides_trunk).min_by_key(|&bone| (share(bone) - WAIST).abs().to_bits())
}

/// The bone that moves the most surface, among the bones of the `spine` from the `neck` on.
fn skull(skeleton: &Skeleton, spine: &[usize], neck: usize) -> usize {
    let bones = &skeleton.bones;
    let mut skull = neck;
    for &bone in spine.iter().skip_while(|&&bone| bone != neck) {
        if bones[bone].own.area > bones[skull].own.area {
            skull = bone;
        }
        // Beyond a fork there are only hair, ears and a jaw.
        if bones[bone].children.len() > 1 && bone != neck {
            break;
        }
    }
    skull
}

/// The bone of each accessory that is large enough to be a piece, the largest first. Each bone is
/// in a group of its own, as `BodyPlan::cuts` needs.
fn accessories(skeleton: &Skeleton) -> Vec<Vec<usize>> {
    let size =
        |bone: usize| skeleton.bones[bone].accessory.map_or(0.0, |it| it.bounds.size().length());
    let smallest = SMALLEST_ACCESSORY * skeleton.height();
    let mut bones: Vec<usize> = (0..skeleton.root()).filter(|&it| size(it) > smallest).collect();
    bones.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
    bones.into_iter().map(|bone| vec![bone]).collect()
}
