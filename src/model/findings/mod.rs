//! What is wrong with the rotations in a model's clips.

pub mod keys;
mod twist;

use super::Model;
use super::clip::{Channel, Clip, Interpolation, Property};
use crate::text::counted;
use serde::Serialize;
use std::cell::LazyCell;
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// How much is checked in all, in the units of [`Checker::work`]. Clips can share their keys, so a
/// small file could otherwise take hours.
pub const MAX_WORK: usize = 40_000_000;
/// How many times as long as a linear key a cubic one takes to check, and a key of a twisted joint.
const CUBIC_WORK: usize = 16;
const TWIST_WORK: usize = 16;

/// Their names in kebab case are the ids of `tumble inspect --json`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    SignFlip,
    ThroughZero,
    NotUnit,
    Twist,
}

/// A kind of finding, in plain words.
pub struct Advice {
    pub what: &'static str,
    pub effect: &'static str,
    pub cure: &'static str,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::SignFlip, Self::ThroughZero, Self::NotUnit, Self::Twist];

    pub fn advice(self) -> Advice {
        match self {
            Self::SignFlip => Advice {
                what: "Two keys in a row have opposite signs.",
                effect: "That is harmless in a player that takes the short way, as glTF asks. In any other the joint spins the long way round.",
                cure: "Negate each key whose dot product with the one before is negative. If a whole turn was meant, it is lost: add keys less than 180° apart.",
            },
            Self::ThroughZero => Advice {
                what: "The cubic curve between two keys passes close to zero length.",
                effect: "The joint stands still, and then snaps.",
                cure: "Give the two keys the same sign and export the tangents again, or bake the clip to linear keys.",
            },
            Self::NotUnit => Advice {
                what: "A key's length is not 1.",
                effect: "In a player that does not normalise it, the model is scaled or skewed.",
                cure: "Normalise the keys when you export them.",
            },
            Self::Twist => Advice {
                what: "A joint twists over 90° against its parent.",
                effect: "Linear skinning pinches the mesh there, like a sweet wrapper.",
                cure: "Spread the twist over more joints, or skin with dual quaternions.",
            },
        }
    }

    /// How bad the worst place is.
    fn describe(self, measure: f32) -> String {
        match self {
            Self::SignFlip => format!(
                "the long way is up to {measure:.0}°, and the short way {:.0}°",
                360.0 - measure
            ),
            Self::ThroughZero => format!("the length falls to {measure:.2}"),
            Self::NotUnit => format!("a key's length is {measure:.3}"),
            Self::Twist => format!("the twist reaches {measure:.0}°"),
        }
    }

    /// Larger for a worse measure.
    fn severity(self, measure: f32) -> f32 {
        match self {
            Self::SignFlip | Self::Twist => measure,
            Self::ThroughZero | Self::NotUnit => (measure - 1.0).abs(),
        }
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(formatter)
    }
}

/// One place in a track.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    /// In seconds: of the key at fault, or of the worst moment between keys.
    pub time: f32,
    /// When its effect is plainest to see.
    pub shows_at: f32,
    /// Degrees or a length, by the kind.
    pub measure: f32,
}

/// All occurrences of one kind, for one node in one clip.
#[derive(Debug)]
pub struct Finding {
    pub kind: Kind,
    pub clip: usize,
    /// Its place in the model's list.
    pub node: usize,
    /// Whether the node moves any mesh. A rig's controls do not, so their faults cannot be seen.
    pub is_visible: bool,
    /// In order of time. There is at least one.
    pub occurrences: Vec<Occurrence>,
}

impl Finding {
    pub fn worst(&self) -> Occurrence {
        let severity = |occurrence: &Occurrence| self.kind.severity(occurrence.measure);
        // The first of equals.
        let worst = self.occurrences.iter().min_by(|a, b| severity(b).total_cmp(&severity(a)));
        *worst.expect("a finding has an occurrence")
    }

    /// Sorts two of one kind: what can be seen comes first, and then the worse.
    pub fn worst_first(&self, other: &Self) -> Ordering {
        let [own, others] =
            [self, other].map(|finding| finding.kind.severity(finding.worst().measure));
        other.is_visible.cmp(&self.is_visible).then(others.total_cmp(&own))
    }

    pub fn detail(&self) -> String {
        const UNSEEN: &str = ", but this node moves no mesh, so that has no visible effect";
        let remark = if self.is_visible { "" } else { UNSEEN };
        self.kind.describe(self.worst().measure) + remark
    }

    pub fn explanation(&self) -> String {
        let Advice { what, effect, cure } = self.kind.advice();
        format!("{what} Here {}. {effect} {cure}", self.detail())
    }
}

pub struct Findings {
    /// First those that can be seen, and otherwise by clip, then by node, then by kind.
    pub list: Vec<Finding>,
    /// The first clip that was not checked, if there were too many keys.
    pub unchecked_from: Option<usize>,
}

/// Checks a model's clips one at a time.
pub struct Checker {
    joints: twist::Joints,
    moves_mesh: Vec<bool>,
}

impl Checker {
    pub fn new(model: &Model) -> Self {
        Self { joints: twist::Joints::of(model), moves_mesh: model.moves_mesh() }
    }

    /// How long a clip takes to check, counted in linear keys.
    pub fn work(&self, clip: &Clip) -> usize {
        let tracks = rotation_tracks(clip);
        let alone = tracks.values().map(|track| {
            let is_cubic = track.interpolation == Interpolation::CubicSpline;
            track.times.len() * if is_cubic { CUBIC_WORK } else { 1 }
        });
        // Many joints can hang from one node, and each looks at that node's keys again.
        let twisted = self.joints.turned_by(&tracks).flat_map(|joint| joint.tracks(&tracks));
        alone.chain(twisted.map(|track| track.times.len() * TWIST_WORK)).sum()
    }

    /// By node, and then by kind.
    pub fn check(&self, model: &Model, clip: usize) -> Vec<Finding> {
        let tracks = rotation_tracks(&model.clips[clip]);
        let mut list = Vec::new();
        let mut add = |kind, node, occurrences: Vec<Occurrence>| {
            if !occurrences.is_empty() {
                list.push(Finding {
                    kind,
                    clip,
                    node,
                    is_visible: self.moves_mesh[node],
                    occurrences,
                });
            }
        };
        for (&node, track) in &tracks {
            add(Kind::SignFlip, node, keys::sign_flips(track));
            add(Kind::ThroughZero, node, keys::dips(track));
            add(Kind::NotUnit, node, keys::wrong_lengths(track));
        }
        for joint in self.joints.turned_by(&tracks) {
            add(Kind::Twist, joint.node, joint.twists(model, &tracks));
        }
        list.sort_by_key(|finding| (finding.node, finding.kind));
        list
    }
}

/// By node. Of two channels for one node, the later one plays.
fn rotation_tracks(clip: &Clip) -> BTreeMap<usize, &Channel> {
    let rotations = clip.channels.iter().filter(|channel| channel.property == Property::Rotation);
    rotations.map(|channel| (channel.node, channel)).collect()
}

impl Findings {
    pub fn of(model: &Model) -> Self {
        let mut findings = Self { list: Vec::new(), unchecked_from: None };
        let checker = LazyCell::new(|| Checker::new(model));
        let mut work = 0;
        for (index, clip) in model.clips.iter().enumerate() {
            work += checker.work(clip);
            if work > MAX_WORK {
                findings.unchecked_from = Some(index);
                break;
            }
            findings.list.extend(checker.check(model, index));
        }
        findings.list.sort_by_key(|finding| !finding.is_visible);
        findings
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Finding> {
        self.list.iter().filter(move |finding| finding.kind == kind)
    }

    /// One sentence on all of them.
    pub fn summary(&self, model: &Model) -> String {
        let checked = self.unchecked_from.unwrap_or(model.clips.len());
        let faulty = BTreeSet::from_iter(self.list.iter().map(|finding| finding.clip)).len();
        let summary = match (self.list.len(), model.clips.len()) {
            (_, 0) => "It has no clips to check.".into(),
            (0, _) if checked == 0 => String::new(),
            (0, _) => format!("The rotations in {} are clean.", counted(checked, "clip")),
            (count, _) => format!(
                "{} in {faulty} of {}.",
                counted(count, "finding"),
                counted(checked, "clip")
            ),
        };
        match self.unchecked_from {
            Some(clip) => format!(
                "{summary} It has too many keys, so clip {clip} and those after it were not checked."
            ),
            None => summary,
        }
    }
}
