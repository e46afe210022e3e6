//! The level's bounding volume hierarchy. parry3d builds a binary tree, and that is folded into nodes
//! of eight boxes and leaves of eight triangles, so that one SIMD register tests a whole node or leaf.

use super::{BoundingBox, Triangle};
use crate::sim::wide::{LANES, Row, read, vector, write};
use glam::Vec3;
use parry3d::bounding_volume::{Aabb, BoundingVolume};
use parry3d::partitioning::{self, BvhBuildStrategy, BvhNodeIndex, TraversalAction};
use smallvec::SmallVec;

/// While parry3d builds the tree, each box is grown by this many units, which is about a piece's
/// radius. parry3d compares boxes by volume, and a flat floor's box would have none.
const BUILD_MARGIN: f32 = 6.0;
/// A node's boxes are grown by this many units, to cover rounding.
const NODE_MARGIN: f32 = 0.05;
/// Clustering from the bottom up (PLOC) keeps a room's walls apart from what stands in the room, which
/// binning does not. It takes quadratic time on some meshes, so it is used only up to this many triangles.
const FEW_FOR_PLOC: usize = 1024;
/// The coordinate of the boxes and triangles in unused lanes, which is too far for any query to find them.
const NOWHERE: f32 = 1e15;
/// A child index with this bit set refers to a leaf.
const LEAF_BIT: u32 = 1 << 31;

#[derive(Debug)]
pub struct Bvh {
    /// The inner nodes. The root comes first.
    nodes: Vec<Node>,
    leaves: Vec<Leaf>,
    /// The box around the triangles, if there are any.
    pub bounds: Option<BoundingBox>,
}

/// An inner node, with one child's box in each SIMD lane.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct Node {
    pub min: [Row; 3],
    pub max: [Row; 3],
    children: [u32; LANES],
}

/// A leaf, with one [`Triangle`] in each SIMD lane.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Leaf {
    pub first_corner: [Row; 3],
    pub normal: [Row; 3],
    pub inward: [[Row; 3]; 3],
    pub insets: [Row; 3],
    other_corners: [[Row; 3]; 2],
}

/// What a traversal is looking for.
pub trait Query<'a> {
    /// A bit for each of a node's boxes that is worth a visit.
    fn test_node(&self, node: &Node) -> u64;

    fn visit_leaf(&mut self, leaf: &'a Leaf);
}

impl Node {
    const EMPTY: Self =
        Self { min: [[NOWHERE; LANES]; 3], max: [[-NOWHERE; LANES]; 3], children: [0; LANES] };
}

impl Leaf {
    const EMPTY: Self = Self {
        first_corner: [[0.0; LANES], [0.0; LANES], [-NOWHERE; LANES]],
        normal: [[0.0; LANES], [0.0; LANES], [1.0; LANES]],
        inward: [[[0.0; LANES]; 3]; 3],
        insets: [[-NOWHERE; LANES]; 3],
        other_corners: [[[0.0; LANES]; 3]; 2],
    };

    fn new(triangles: impl Iterator<Item = Triangle>) -> Self {
        let mut leaf = Self::EMPTY;
        for (lane, Triangle { corners: [a, b, c], normal, inward, insets }) in triangles.enumerate()
        {
            write(&mut leaf.first_corner, lane, a.into());
            write(&mut leaf.other_corners[0], lane, b.into());
            write(&mut leaf.other_corners[1], lane, c.into());
            write(&mut leaf.normal, lane, normal.into());
            write(&mut leaf.insets, lane, insets);
            for (rows, inward) in leaf.inward.iter_mut().zip(inward) {
                write(rows, lane, inward.into());
            }
        }
        leaf
    }

    #[inline]
    pub fn triangle(&self, lane: usize) -> Triangle {
        let vector = |rows: &[Row; 3]| vector(rows, lane);
        let Self { first_corner, other_corners: [second, third], inward: [ab, bc, ca], .. } = self;
        Triangle {
            corners: [vector(first_corner), vector(second), vector(third)],
            normal: vector(&self.normal),
            inward: [vector(ab), vector(bc), vector(ca)],
            insets: read(&self.insets, lane),
        }
    }
}

impl Bvh {
    /// Builds the hierarchy, leaving out triangles with no area.
    pub fn new(triangles: impl Iterator<Item = [Vec3; 3]>) -> Self {
        let triangles: Vec<[Vec3; 3]> = triangles.filter(Triangle::has_area).collect();
        let boxes = triangles.iter().map(|&corners| Aabb::from_points(corners));
        let bounds = boxes.clone().reduce(|all, one| all.merged(&one));
        let grown = boxes.map(|aabb| aabb.loosened(BUILD_MARGIN)).enumerate();
        let strategy = if triangles.len() <= FEW_FOR_PLOC {
            BvhBuildStrategy::Ploc
        } else {
            BvhBuildStrategy::Binned
        };
        let binary = partitioning::Bvh::from_iter(strategy, grown);

        let mut bvh = Self {
            nodes: vec![Node::EMPTY],
            leaves: Vec::new(),
            bounds: bounds.map(|aabb| BoundingBox { min: aabb.mins.into(), max: aabb.maxs.into() }),
        };
        let mut unfilled = vec![(0, None)];
        while let Some((index, subtree)) = unfilled.pop() {
            let mut node = Node::EMPTY;
            for (lane, branch) in widest_branches(&binary, subtree).into_iter().enumerate() {
                write(
                    &mut node.min,
                    lane,
                    (branch.aabb.mins + (BUILD_MARGIN - NODE_MARGIN)).into(),
                );
                write(
                    &mut node.max,
                    lane,
                    (branch.aabb.maxs - (BUILD_MARGIN - NODE_MARGIN)).into(),
                );
                if let Some(few) = branch.few_triangles {
                    node.children[lane] = bvh.leaves.len() as u32 | LEAF_BIT;
                    let corners = few.iter().map(|&triangle| triangles[triangle as usize]);
                    bvh.leaves.push(Leaf::new(corners.map(Triangle::new)));
                } else {
                    node.children[lane] = bvh.nodes.len() as u32;
                    unfilled.push((bvh.nodes.len(), Some(branch.index)));
                    bvh.nodes.push(Node::EMPTY);
                }
            }
            bvh.nodes[index] = node;
        }
        bvh.leaves.shrink_to_fit();
        bvh
    }

    /// The corners of every triangle.
    pub fn corners(&self) -> impl Iterator<Item = [Vec3; 3]> {
        let all = self.leaves.iter().flat_map(|leaf| (0..LANES).map(|lane| leaf.triangle(lane)));
        all.filter(|triangle| triangle.insets[0] > 0.0)
            .map(|triangle| triangle.corners.map(Vec3::from))
    }

    /// Calls the `query`'s `visit_leaf` for each leaf whose box, and every box above it, passes the
    /// query's `test_node`.
    #[inline(always)]
    pub fn traverse<'a>(&'a self, query: &mut impl Query<'a>) {
        let mut waiting = SmallVec::<[u32; 64]>::new();
        let mut node = &self.nodes[0];
        loop {
            let mut lanes = query.test_node(node);
            while lanes != 0 {
                let child = node.children[lanes.trailing_zeros() as usize % LANES];
                lanes &= lanes - 1;
                if child & LEAF_BIT == 0 {
                    waiting.push(child);
                } else {
                    query.visit_leaf(&self.leaves[(child & !LEAF_BIT) as usize]);
                }
            }
            let Some(next) = waiting.pop() else { return };
            node = &self.nodes[next as usize];
        }
    }
}

/// A node of the binary tree.
struct Branch {
    index: BvhNodeIndex,
    aabb: Aabb,
    /// The triangles under the node, if they fit in one leaf.
    few_triangles: Option<SmallVec<[u32; LANES]>>,
}

impl Branch {
    /// Whether the branch has too many triangles for a leaf, or a box that is mostly empty, such as the box of two walls.
    fn is_worth_opening(&self, binary: &partitioning::Bvh) -> bool {
        let Some(few) = &self.few_triangles else { return true };
        let leaves = few.iter().filter_map(|&triangle| binary.leaf_node(triangle));
        2.0 * leaves.map(|leaf| leaf.volume()).sum::<f32>() < self.aabb.volume()
    }
}

/// Up to eight branches that between them hold all of a `subtree`, or of the whole tree. The branch
/// with the largest box is opened first, since it is the one that most queries would enter.
fn widest_branches(binary: &partitioning::Bvh, subtree: Option<BvhNodeIndex>) -> Vec<Branch> {
    let mut branches = children(binary, subtree);
    while branches.len() < LANES {
        let area = |branch: &Branch| branch.aabb.half_area();
        let openable =
            branches.iter().enumerate().filter(|(_, branch)| branch.is_worth_opening(binary));
        let Some((largest, _)) = openable.max_by(|a, b| area(a.1).total_cmp(&area(b.1))) else {
            break;
        };
        let opened = branches.swap_remove(largest);
        branches.extend(children(binary, Some(opened.index)));
    }
    branches
}

fn children(binary: &partitioning::Bvh, parent: Option<BvhNodeIndex>) -> Vec<Branch> {
    let mut children = Vec::with_capacity(LANES);
    binary.traverse_indexed(parent, |node, index| {
        if Some(index) == parent {
            return TraversalAction::Continue;
        }
        children.push(Branch {
            index,
            aabb: node.aabb(),
            few_triangles: few_triangles(binary, index),
        });
        TraversalAction::Prune
    });
    children
}

fn few_triangles(
    binary: &partitioning::Bvh,
    subtree: BvhNodeIndex,
) -> Option<SmallVec<[u32; LANES]>> {
    let mut triangles = SmallVec::new();
    // A binary tree with n leaves has 2n − 1 nodes, so give up once the node count shows more than
    // `LANES` triangles.
    let mut nodes = 0;
    binary.traverse_indexed(Some(subtree), |node, _| {
        nodes += 1;
        if nodes >= 2 * LANES {
            return TraversalAction::EarlyExit;
        }
        triangles.extend(node.leaf_data());
        TraversalAction::Continue
    });
    (nodes < 2 * LANES).then_some(triangles)
}
