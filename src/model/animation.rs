//! Chooses among a model's clips, and poses it by them.

use super::clip::{Blend, Clip, Property, SLERP};
use super::{Model, Pose};
use crate::text::printable;
use anyhow::{Result, bail};
use std::collections::HashMap;

/// A time in one clip, or with none in all of them at once.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub clip: Option<usize>,
    pub seconds: f64,
}

impl Clip {
    /// The time within the clip, which repeats.
    pub fn time_at(&self, seconds: f64) -> f32 {
        if self.duration > 0.0 { seconds.rem_euclid(self.duration.into()) as f32 } else { 0.0 }
    }

    pub fn apply(&self, seconds: f64, blend: Blend, pose: &mut Pose) {
        let time = self.time_at(seconds);
        for channel in &self.channels {
            let transform = &mut pose.transforms[channel.node];
            match channel.property {
                Property::Translation => transform.translation = channel.sample(time, 0).truncate(),
                Property::Rotation => transform.rotation = channel.rotation(time, blend),
                Property::Scale => transform.scale = channel.sample(time, 0).truncate(),
                Property::Weights(count) => {
                    let weights = (0..count).map(|target| channel.sample(time, target).x);
                    pose.weights.insert(channel.node, weights.collect());
                }
            }
        }
    }
}

impl Model {
    /// With no `moment`, the pose at rest.
    pub fn pose(&self, moment: Option<Moment>) -> Pose {
        self.pose_by(SLERP, moment)
    }

    /// The same, with another way of blending rotation keys.
    pub fn pose_by(&self, blend: Blend, moment: Option<Moment>) -> Pose {
        let transforms = self.nodes.iter().map(|node| node.rest).collect();
        let mut pose = Pose { transforms, weights: HashMap::new() };
        if let Some(Moment { clip, seconds }) = moment {
            for clip in self.playing(clip) {
                clip.apply(seconds, blend, &mut pose);
            }
        }
        pose
    }

    /// The clips that play: the one given, or all.
    pub fn playing(&self, clip: Option<usize>) -> &[Clip] {
        clip.map_or(&self.clips, |clip| &self.clips[clip..=clip])
    }

    pub fn duration(&self, clip: Option<usize>) -> f64 {
        self.playing(clip).iter().map(|clip| f64::from(clip.duration)).fold(0.0, f64::max)
    }

    /// Just short of its duration, since a clip's very end is its start again.
    pub fn last_moment(&self, clip: Option<usize>) -> f64 {
        0.9999 * self.duration(clip)
    }

    /// Whether two clips move the same node, so that playing all at once makes no sense.
    pub fn clips_compete(&self) -> bool {
        let mut movers = HashMap::new();
        let mut channels = self.clips.iter().enumerate().flat_map(|(index, clip)| {
            clip.channels.iter().map(move |channel| (channel.node, index))
        });
        channels.any(|(node, clip)| *movers.entry(node).or_insert(clip) != clip)
    }

    /// The clip to play unless the user chooses one. `None` plays all clips at once.
    pub fn default_clip(&self) -> Option<usize> {
        if self.clips_compete() { Some(0) } else { None }
    }

    /// Its index and name, safe to print on one line.
    pub fn clip_label(&self, clip: usize) -> String {
        format!("{clip} {}", self.clips[clip].name.as_deref().map_or("(no name)".into(), printable))
    }

    /// By its name, else by its index, else by its name in any letter case.
    pub fn find_clip(&self, wanted: &str) -> Result<usize> {
        let named = |matches: &dyn Fn(&str) -> bool| {
            (0..self.clips.len())
                .filter(|&clip| self.clips[clip].name.as_deref().is_some_and(matches))
                .collect::<Vec<_>>()
        };
        let mut found = named(&|name| name == wanted);
        found.extend(
            wanted
                .parse::<usize>()
                .ok()
                .filter(|index| *index < self.clips.len() && !found.contains(index)),
        );
        if found.is_empty() {
            found = named(&|name| name.to_lowercase() == wanted.to_lowercase());
        }
        let labels = |clips: &[usize]| {
            clips.iter().map(|&clip| self.clip_label(clip)).collect::<Vec<_>>().join(", ")
        };
        match found[..] {
            [] if self.clips.is_empty() => {
                bail!("{} has no clips, so none is {wanted:?}", self.name)
            }
            [] => bail!(
                "{} has no clip {wanted:?}; its clips are {}",
                self.name,
                labels(&Vec::from_iter(0..self.clips.len()))
            ),
            [clip] => Ok(clip),
            [clip, ..] => {
                log::warn!(
                    "{wanted:?} could be the clips {}; playing the first of those",
                    labels(&found)
                );
                Ok(clip)
            }
        }
    }
}
