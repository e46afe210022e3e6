//! Cuts a character at its joints.

use super::body_plan::BodyPlan;
use super::limb::{self, LimbAxis};
use super::skeleton::{Bone, Skeleton};
use super::solid::{Chunk, Part, Solid};
use super::source::Source;
use super::wound;
use glam::Vec3;
use std::collections::{BTreeMap, BTreeSet};

/// A joint is offered to the user if the joint's branch is longer than this share of the body's
/// height.
const SMALLEST_CHOICE: f32 = 0.07;

/// A character's skeleton, and the limbs that were found in the skeleton.
pub struct Character {
    pub skeleton: Skeleton,
    pub plan: BodyPlan,
}

impl Character {
    /// The bones that are flagged in `is_kept_whole` and whose parents are not.
    pub fn whole_bones(&self, is_kept_whole: &[bool]) -> BTreeSet<usize> {
        let is_kept = |bone: usize| is_kept_whole.get(bone).is_some_and(|&is_kept| is_kept);
        let is_top = |&bone: &usize| !self.skeleton.bones[bone].parent.is_some_and(is_kept);
        (0..self.skeleton.root()).filter(|&bone| is_kept(bone)).filter(is_top).collect()
    }

    /// The joints to cut at by default: the `whole` bones, and then the plan's cuts in order of
    /// importance, as long as they make at most `most` pieces.
    pub fn usual_joints(&self, most: usize, whole: &BTreeSet<usize>) -> BTreeSet<usize> {
        let mut joints = whole.clone();
        for group in &self.plan.cuts {
            let is_free =
                |bone: &usize| !self.skeleton.lineage(*bone).any(|it| whole.contains(&it));
            let new: Vec<usize> = group.iter().copied().filter(is_free).collect();
            if joints.len() + new.len() < most {
                joints.extend(new);
            }
        }
        joints
    }

    /// Whether a cut at `bone` would have some of the body on each side.
    pub fn can_cut_at(&self, bone: usize) -> bool {
        let own = &self.skeleton.bones[bone];
        own.accessory.is_some()
            || (own.branch.area > 0.0 && own.branch.area < 0.999 * self.skeleton.whole().area)
    }

    /// Cuts the `body` at the `joints` and at the `whole` bones, but nowhere below a `whole` bone.
    /// The id of each cut is the index of its bone.
    pub fn dismember(
        &self,
        body: Solid,
        source: &Source,
        joints: &BTreeSet<usize>,
        whole: &BTreeSet<usize>,
    ) -> Vec<Chunk> {
        let skeleton = &self.skeleton;
        let is_free = |bone: &usize| !skeleton.lineage(*bone).skip(1).any(|it| whole.contains(&it));
        let mut joints: Vec<usize> = joints.union(whole).copied().filter(is_free).collect();
        joints.retain(|&bone| self.can_cut_at(bone));
        // Accessories go first, so that they take no part in choosing the other cuts' planes.
        let is_body = |bone: usize| skeleton.bones[bone].accessory.is_none();
        joints.sort_by_key(|&bone| (is_body(bone), skeleton.lineage(bone).count()));

        let triangles = body.faces.len();
        let mut segments = BTreeMap::from([(skeleton.root(), body)]);
        for bone in joints {
            let owner = skeleton.lineage(bone).find(|above| segments.contains_key(above));
            let owner = owner.expect("every bone hangs from the root");
            let is_of_limb =
                Vec::from_iter((0..skeleton.root()).map(|it| skeleton.is_under(it, bone)));
            let (joint, id) = (self.joint(bone), bone as u32);
            let body = segments.remove(&owner).unwrap_or_default();
            let [limb, rest] = limb::sever(&body, source, &joint, &is_of_limb, triangles, id);
            segments.insert(owner, rest);
            if !limb.faces.is_empty() {
                segments.insert(bone, limb);
            }
        }
        segments.retain(|_, solid| !solid.faces.is_empty());
        let starts: BTreeSet<usize> = segments.keys().copied().collect();
        for &bone in starts.iter().filter(|&&bone| is_body(bone) && !whole.contains(&bone)) {
            let owner = skeleton.lineage(bone).skip(1).find(|above| starts.contains(above));
            let mut limb = segments.remove(&bone).unwrap_or_default();
            if let Some(body) = owner.and_then(|owner| segments.get_mut(&owner)) {
                wound::open(&mut limb, body, &self.joint(bone), bone as u32);
            }
            segments.insert(bone, limb);
        }
        let largest_bone = |start: usize| {
            let is_own = |bone: &usize| {
                skeleton.lineage(*bone).find(|it| starts.contains(it)) == Some(start)
            };
            let area = |bone: &usize| skeleton.bones[*bone].own.area;
            let own = (0..skeleton.root()).filter(|bone| area(bone) > 0.0).filter(is_own);
            own.max_by_key(|bone| {
                (skeleton.bones[*bone].branch.side().is_none(), area(bone).to_bits())
            })
        };
        let piece = |(bone, solid): (usize, Solid)| Chunk {
            node: (self.mover(bone).or_else(|| largest_bone(bone)))
                .map_or_else(|| solid.heaviest_node(), |node| node as u32),
            solid,
            segment: Some(bone),
            part: self.part(bone),
            is_kept_whole: whole.contains(&bone),
        };
        // The root bone has the highest index and so comes out last. Move its piece to the front.
        let mut pieces: Vec<Chunk> = segments.into_iter().map(piece).collect();
        pieces.sort_by_key(|piece| piece.segment != Some(skeleton.root()));
        pieces
    }

    /// The bones at which a user may want a cut, each with the position of its joint. Small
    /// branches, such as fingers, are left out.
    pub fn choosable_joints(&self, pieces: &[Chunk]) -> Vec<(usize, Vec3)> {
        let Skeleton { bones, to_solid, .. } = &self.skeleton;
        let is_choosable = |&bone: &usize| {
            let Bone { own, branch, accessory, .. } = bones[bone];
            let size = accessory.unwrap_or(branch).bounds.size().max_element();
            let moves_surface = own.area > 0.0 || accessory.is_some();
            let is_large = size > SMALLEST_CHOICE * self.skeleton.height();
            (self.can_cut_at(bone) && moves_surface && is_large)
                || pieces.iter().any(|piece| piece.segment == Some(bone))
        };
        let choices = (0..self.skeleton.root()).filter(is_choosable);
        choices.map(|bone| (bone, to_solid.transform_point3(bones[bone].position))).collect()
    }

    fn joint(&self, bone: usize) -> LimbAxis {
        let Skeleton { bones, to_solid, .. } = &self.skeleton;
        let own = &bones[self.mover(bone).unwrap_or(bone)];
        let region = own.accessory.unwrap_or(if own.own.area > 0.0 { own.own } else { own.branch });
        LimbAxis {
            position: to_solid.transform_point3(bones[bone].position),
            towards: to_solid.transform_point3(region.centre()),
        }
    }

    /// The node that turns the piece that starts at `bone`. Returns `None` if `bone` moves no
    /// surface of its own.
    fn mover(&self, bone: usize) -> Option<usize> {
        if self.plan.neck == Some(bone) {
            return self.plan.head;
        }
        let own = &self.skeleton.bones[bone];
        (own.own.area > 0.0 || own.accessory.is_some()).then_some(bone)
    }

    /// If the face is on the trunk, the unit direction that the face looks in, in the working frame.
    pub fn face_direction(&self) -> Option<Vec3> {
        self.plan.face.map(|direction| self.skeleton.to_solid.transform_vector3(direction))
    }

    /// Whether the face is on the trunk, or the head has over half of the surface area.
    pub fn is_mostly_head(&self) -> bool {
        let share =
            |neck: usize| self.skeleton.bones[neck].branch.area / self.skeleton.whole().area;
        self.plan.face.is_some() || self.plan.neck.is_some_and(|neck| share(neck) > 0.5)
    }

    fn part(&self, bone: usize) -> Part {
        let is_under = |top: &usize| self.skeleton.is_under(bone, *top);
        if self.skeleton.bones[bone].accessory.is_some() {
            Part::Accessory
        } else if self.plan.neck.as_ref().is_some_and(is_under) {
            Part::Head
        } else if self.plan.limbs.iter().any(is_under) {
            Part::Limb
        } else {
            Part::Trunk
        }
    }
}
