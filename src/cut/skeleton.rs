//! A character's bones, each with the size and place of the surface that it moves.
//!
//! All measures are in the body's frame: X is forward, Z is up, and Y is 0 in the plane of symmetry.

use super::solid::{Aabb, Role, Solid};
use crate::geometry::edges_of;
use glam::{Affine3A, Vec3};
use std::collections::BTreeMap;
use std::f32::consts::{FRAC_PI_2, PI};

/// A branch (a bone with its descendants) is on one side of the body if its area on that side
/// exceeds its area on the other by this share of its whole area.
const ONE_SIDED: f32 = 0.7;
/// Hair cards lie in many layers, and count for only this share of their area.
const CARD_WEIGHT: f32 = 0.01;
/// A joint is clamped to within this distance of the bounding box of the surface that it moves, as
/// a share of the body's height.
const JOINT_MARGIN: f32 = 0.05;
/// A detached branch, such as a foot that hangs from the root, belongs to a limb if at least this
/// share of its surface's border meets limbs on the same side.
const MAIN_SEAM: f32 = 0.8;
/// If the skinned meshes in the middle of a body have less than this share of the body's area, the
/// rigid meshes are the body itself rather than accessories.
const SKINNED_SHARE: f32 = 0.05;

/// One node of a rig, at rest.
#[derive(Clone, Copy)]
pub struct RigNode {
    /// The parent's index, which is lower than this node's index.
    pub parent: Option<usize>,
    pub position: Vec3,
    /// Whether the node holds a mesh that is not skinned.
    pub has_rigid_mesh: bool,
}

/// The area, bounds and centre of a part of the surface.
#[derive(Clone, Copy, Default)]
pub struct Region {
    pub area: f32,
    pub bounds: Aabb,
    /// How much of `area` is in shells that bend.
    pub bending_area: f32,
    /// How much of `area` is in sheets, such as cloth and hair cards.
    pub sheet_area: f32,
    moment: Vec3,
    /// The area on the left, less the area on the right.
    left_excess: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Clone, Default)]
pub struct Bone {
    /// The bone that this bone is attached to in the body. The rig's parent can differ: a rig may
    /// hang the feet from the root.
    pub parent: Option<usize>,
    /// The child bones whose branches move some of the body.
    pub children: Vec<usize>,
    pub position: Vec3,
    /// The surface that this bone moves more than any other bone does.
    pub own: Region,
    /// The surface of this bone and of all its descendants.
    pub branch: Region,
    /// A rigid mesh on a skinned body, such as a helmet or a sword. An accessory counts in neither
    /// `own` nor `branch`.
    pub accessory: Option<Region>,
}

pub struct Skeleton {
    /// A bone for each node of the rig, and then an added root, from which the rig's own roots
    /// hang.
    pub bones: Vec<Bone>,
    /// From the body's frame to the frame of the solid that was measured.
    pub to_solid: Affine3A,
    /// For each ordered pair of bones, the total length of the edges that lead from the first
    /// bone's surface to the second's.
    seams: BTreeMap<[usize; 2], f32>,
}

impl Region {
    pub fn centre(&self) -> Vec3 {
        self.moment / self.area
    }

    /// The side of the body that the region is on, or `None` if the region lies across the plane of
    /// symmetry.
    pub fn side(&self) -> Option<Side> {
        let side = if self.left_excess > 0.0 { Side::Left } else { Side::Right };
        (self.left_excess.abs() > ONE_SIDED * self.area).then_some(side)
    }

    fn add(&mut self, other: Self) {
        self.area += other.area;
        self.bounds = self.bounds.union(other.bounds);
        self.bending_area += other.bending_area;
        self.sheet_area += other.sheet_area;
        self.moment += other.moment;
        self.left_excess += other.left_excess;
    }
}

impl Skeleton {
    /// Measures the surface that each node of the `rig` moves. `body` must have some area.
    pub fn new(body: &Solid, rig: &[RigNode]) -> Self {
        let to_body = body_frame(body, rig);
        let regions = regions(body, rig.len(), to_body);
        let area: f32 = regions.iter().map(|region| region.area).sum();
        let is_skinned_trunk =
            |(node, region): &(&RigNode, &Region)| !node.has_rigid_mesh && region.side().is_none();
        let trunk = rig.iter().zip(&regions).filter(is_skinned_trunk).map(|(_, it)| it.area);
        let is_skinned = trunk.sum::<f32>() > SKINNED_SHARE * area;
        let bone = |(node, &region): (&RigNode, &Region)| {
            // A rigid mesh in the middle of the body, on a bone that moves nothing else, may be the head.
            let is_body_part = region.side().is_none()
                && node.parent.is_some_and(|parent| regions[parent].area == 0.0);
            let is_rigid = node.has_rigid_mesh && region.area > 0.0 && region.bending_area == 0.0;
            let is_accessory = is_skinned && is_rigid && !is_body_part;
            Bone {
                parent: node.parent.or(Some(rig.len())),
                position: to_body.transform_point3(node.position),
                own: if is_accessory { Region::default() } else { region },
                accessory: is_accessory.then_some(region),
                ..Bone::default()
            }
        };
        let bones = rig.iter().zip(&regions).map(bone).chain([Bone::default()]).collect();
        let mut skeleton = Self { bones, to_solid: to_body.inverse(), seams: seams(body) };
        skeleton.sum_branches();
        let margin = JOINT_MARGIN * skeleton.height();
        for bone in &mut skeleton.bones {
            let region = bone.accessory.unwrap_or(bone.branch);
            if region.area > 0.0 {
                let Aabb { min, max } = region.bounds.grown(margin);
                bone.position = bone.position.clamp(min, max);
            }
        }
        skeleton.rehang_stray_branches();
        skeleton
    }

    pub fn root(&self) -> usize {
        self.bones.len() - 1
    }

    /// The whole body, without its accessories.
    pub fn whole(&self) -> &Region {
        &self.bones[self.root()].branch
    }

    pub fn height(&self) -> f32 {
        self.whole().bounds.size().z
    }

    /// The bone itself, and then its ancestors.
    pub fn lineage(&self, bone: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(bone), |&below| self.bones[below].parent)
    }

    /// Whether `bone` is `top` or a descendant of `top`.
    pub fn is_under(&self, bone: usize, top: usize) -> bool {
        self.lineage(bone).any(|above| above == top)
    }

    /// The bones that are on one side of the body while their parents are in the middle. A bone
    /// that only holds several limbs together, such as a spider's legs, counts as being in the
    /// middle.
    pub fn side_branches(&self) -> Vec<usize> {
        let mut found = Vec::new();
        let mut open = self.bones[self.root()].children.clone();
        while let Some(bone) = open.pop() {
            let Bone { own, branch, children, .. } = &self.bones[bone];
            let is_large = |&&child: &&usize| {
                let Bone { branch: child, children: below, .. } = &self.bones[child];
                !below.is_empty()
                    && child.area > 0.12 * branch.area
                    && child.bounds.size().length() > 0.4 * branch.bounds.size().length()
            };
            let is_hub =
                own.area < 0.05 * branch.area && children.iter().filter(is_large).count() > 1;
            if branch.side().is_some() && !is_hub {
                found.push(bone);
            } else {
                open.extend(children);
            }
        }
        found
    }

    /// Each bone outside the branch of `top` whose surface meets that branch, with the length of
    /// their seam.
    pub fn seams_of(&self, top: usize) -> impl Iterator<Item = (usize, f32)> {
        let leaves = move |(&[from, to], &length): (&[usize; 2], &f32)| {
            (self.is_under(from, top) && !self.is_under(to, top)).then_some((to, length))
        };
        self.seams.iter().filter_map(leaves)
    }

    fn sum_branches(&mut self) {
        let mut children = vec![Vec::new(); self.bones.len()];
        for (index, bone) in self.bones.iter_mut().enumerate() {
            bone.branch = bone.own;
            bone.children.clear();
            if let Some(parent) = bone.parent {
                children[parent].push(index);
            }
        }
        let mut parents_first = vec![self.root()];
        for next in 0..self.bones.len() {
            parents_first.extend(&children[parents_first[next]]);
        }
        for index in parents_first.into_iter().rev() {
            let Bone { parent, branch, .. } = self.bones[index];
            if let Some(parent) = parent.filter(|_| branch.area > 0.0) {
                self.bones[parent].branch.add(branch);
                self.bones[parent].children.push(index);
            }
        }
    }

    /// Reparents each branch that the rig hangs from the wrong place to the bone that its surface
    /// joins. Rigs for inverse kinematics often hang a foot or a jaw from the root.
    fn rehang_stray_branches(&mut self) {
        let mut sided = self.side_branches();
        let middle = self.whole().centre();
        sided.sort_by_key(|&top| self.bones[top].position.distance(middle).to_bits());
        for &top in &sided {
            if let Some(parent) = self.limb_continued_by(top, &sided) {
                self.bones[top].parent = Some(parent);
            }
        }
        self.sum_branches();
        for top in 0..self.root() {
            if let Some(parent) = self.chain_continued_by(top) {
                self.bones[top].parent = Some(parent);
                self.sum_branches();
            }
        }
    }

    /// The bone, in another of the `sided` branches, that the branch of `top` is joined to, as a
    /// foot is to a shin.
    fn limb_continued_by(&self, top: usize, sided: &[usize]) -> Option<usize> {
        let Bone { position, branch, .. } = self.bones[top];
        let middle = self.whole().centre();
        let is_nearer_limb = |bone: usize| {
            let other = self.lineage(bone).filter(|above| sided.contains(above)).last();
            other.map(|other| &self.bones[other]).is_some_and(|other| {
                other.branch.side() == branch.side()
                    && 1.2 * other.position.distance(middle) < position.distance(middle)
            })
        };
        let seams: Vec<(usize, f32)> = self.seams_of(top).collect();
        if seams.is_empty() {
            // A branch that shares no edge with the body is joined to the surface nearest to its
            // joint.
            let others = (0..self.root())
                .filter(|&bone| self.bones[bone].own.area > 0.0 && !self.is_under(bone, top));
            let gap = |&bone: &usize| {
                let own = &self.bones[bone].own;
                (own.bounds.distance(position) + 0.1 * own.centre().distance(position)).to_bits()
            };
            // A foot is shorter than the leg that it continues. A leg that merely starts beside a
            // hand is not shorter than the arm.
            let is_short_beside = |bone: usize| {
                let other = self.lineage(bone).filter(|above| sided.contains(above)).last();
                let size = |top: usize| self.bones[top].branch.bounds.size().max_element();
                other.is_some_and(|other| size(top) < 0.8 * size(other))
            };
            return others.min_by_key(gap).filter(|&it| is_nearer_limb(it) && is_short_beside(it));
        }
        let with_limbs = || seams.iter().filter(|&&(bone, _)| is_nearer_limb(bone));
        let total: f32 = seams.iter().map(|(_, length)| length).sum();
        let is_main = with_limbs().map(|(_, length)| length).sum::<f32>() > MAIN_SEAM * total;
        with_limbs().max_by_key(|(_, length)| length.to_bits()).filter(|_| is_main).map(|it| it.0)
    }

    /// The end of the central bone chain that the branch of `top` is joined to, as a jaw is to a
    /// head. Returns `None` unless the branch is central too, and no ancestor of `top` moves any
    /// surface.
    fn chain_continued_by(&self, top: usize) -> Option<usize> {
        let is_anchored =
            |bone: usize| self.lineage(bone).skip(1).any(|above| self.bones[above].own.area > 0.0);
        let bone = &self.bones[top];
        if bone.own.area == 0.0 || bone.branch.side().is_some() || is_anchored(top) {
            return None;
        }
        let (end, _) = self.seams_of(top).max_by_key(|(_, length)| length.to_bits())?;
        let Bone { children, branch, .. } = &self.bones[end];
        (children.is_empty() && branch.side().is_none() && is_anchored(end)).then_some(end)
    }
}

/// For each node, the surface where that node has the largest skin weight.
fn regions(body: &Solid, nodes: usize, to_body: Affine3A) -> Vec<Region> {
    let mut regions = vec![Region::default(); nodes];
    for face in &body.faces {
        let weight = if matches!(face.role, Role::Card(_)) { CARD_WEIGHT } else { 1.0 };
        let area = weight * body.vector_area(face).length() / 3.0;
        let middle = to_body.transform_point3(body.middle(face));
        let sheet_area = match face.role {
            Role::Card(_) => area,
            // Count the added back of a sheet twice, since the sheet's front is not marked as a
            // sheet.
            Role::Patch(_) => 2.0 * area,
            Role::Surface(_) | Role::Outline(_) | Role::Cap(..) => 0.0,
        };
        for corner in face.corners.map(|corner| &body.corners[corner as usize]) {
            let position = to_body.transform_point3(corner.position);
            regions[corner.node as usize].add(Region {
                area,
                bounds: Aabb { min: position, max: position },
                bending_area: if face.is_worn { 0.0 } else { area },
                sheet_area,
                moment: position * area,
                left_excess: area * middle.y.signum(),
            });
        }
    }
    regions
}

fn seams(body: &Solid) -> BTreeMap<[usize; 2], f32> {
    let mut seams = BTreeMap::new();
    for face in &body.faces {
        for [from, to] in edges_of(face.corners.map(|corner| &body.corners[corner as usize])) {
            let ends = [from, to].map(|corner| corner.node as usize);
            if ends[0] != ends[1] {
                *seams.entry(ends).or_default() += from.position.distance(to.position);
            }
        }
    }
    seams
}

/// The transform from the solid's frame to the body's. A body faces X, unless the body is clearly
/// more symmetrical from front to back than from side to side.
fn body_frame(body: &Solid, rig: &[RigNode]) -> Affine3A {
    let regions = regions(body, rig.len(), Affine3A::IDENTITY);
    let moving = || rig.iter().zip(&regions).filter(|(_, region)| region.area > 0.0);
    let mut joints: Vec<Vec3> =
        moving().filter(|(node, _)| !node.has_rigid_mesh).map(|(node, _)| node.position).collect();
    if 2 * joints.len() < moving().count() {
        // Most nodes hold rigid meshes, whose origins can be anywhere, so use the centres of their
        // surfaces instead.
        joints = moving().map(|(_, region)| region.centre()).collect();
    }
    let smallest_offset = 0.01 * body.bounds().size().length();
    let [ahead, sideways] = [0.0, FRAC_PI_2].map(|angle| {
        let turn = Affine3A::from_rotation_z(angle);
        let mut points: Vec<Vec3> = joints.iter().map(|&at| turn.transform_point3(at)).collect();
        let mut offsets = twin_midpoints(rig, turn, smallest_offset);
        if offsets.is_empty() {
            offsets.extend(points.iter().map(|point| point.y));
        }
        offsets.sort_by(f32::total_cmp);
        let median = offsets[(offsets.len() - 1) / 2].midpoint(offsets[offsets.len() / 2]);
        points.iter_mut().for_each(|point| point.y -= median);
        let has_twin = |point: &&Vec3| {
            let mirrored = point.with_y(-point.y);
            point.y > smallest_offset
                && points.iter().any(|other| other.distance(mirrored) < 0.3 * point.y)
        };
        let twins = points.iter().filter(has_twin).count();
        (twins, Affine3A::from_translation(Vec3::NEG_Y * median) * turn)
    });
    if sideways.0 <= 2 * ahead.0 + 1 {
        ahead.1
    } else if rises_forwards(body, rig.len(), sideways.1) {
        sideways.1
    } else {
        Affine3A::from_rotation_z(PI) * sideways.1
    }
}

/// Whether the middle of the body gets higher towards +X. Symmetry cannot tell front from back, but
/// most creatures hold the head higher than the tail.
fn rises_forwards(body: &Solid, nodes: usize, to_body: Affine3A) -> bool {
    let mut central = regions(body, nodes, to_body);
    central.retain(|region| region.area > 0.0 && region.side().is_none());
    let mut trunk = Region::default();
    central.iter().for_each(|&region| trunk.add(region));
    let covariance = |region: &Region| {
        let offset = region.centre() - trunk.centre();
        region.area * offset.x * offset.z
    };
    central.iter().map(covariance).sum::<f32>() >= 0.0
}

/// The Y midway between each two sibling joints that stand side by side and have equally many
/// descendants. Such midpoints show the plane of symmetry even in a rig whose tail or spine is off
/// to one side.
fn twin_midpoints(rig: &[RigNode], to_body: Affine3A, smallest_offset: f32) -> Vec<f32> {
    let mut descendants = vec![0; rig.len()];
    let mut alike: BTreeMap<(usize, usize), Vec<Vec3>> = BTreeMap::new();
    for (index, node) in rig.iter().enumerate().rev() {
        let Some(parent) = node.parent else { continue };
        descendants[parent] += descendants[index] + 1;
        if descendants[index] > 0 && !node.has_rigid_mesh {
            let position = to_body.transform_point3(node.position);
            alike.entry((parent, descendants[index])).or_default().push(position);
        }
    }
    let mut midpoints = Vec::new();
    for joints in alike.values() {
        for (a, b) in joints.iter().flat_map(|a| joints.iter().map(move |b| (*a, *b))) {
            if a.y - b.y > smallest_offset.max(1.5 * (a - b).with_y(0.0).length()) {
                midpoints.push(a.y.midpoint(b.y));
            }
        }
    }
    midpoints
}
