//! Checks a model's clips a few at a time, so that the window never waits for them all.

use crate::model::Model;
use crate::model::findings::{Checker, Finding, Kind, MAX_WORK};
use std::collections::BTreeMap;

/// In the units of `Checker::work`: what one frame checks, and the most that one clip may take.
const FRAME_WORK: usize = 100_000;
const MAX_CLIP_WORK: usize = MAX_WORK / 10;
/// Looking at a clip costs about this much, however few its keys.
const CLIP_OVERHEAD: usize = 100;

#[derive(Default)]
pub struct Survey {
    checker: Option<Checker>,
    /// For each clip that has been looked at: its findings, or nothing if it has too many keys.
    by_clip: BTreeMap<usize, Option<Vec<Finding>>>,
    /// Every clip before this one has been looked at.
    next: usize,
    work_done: usize,
}

impl Survey {
    /// Does one frame's work, starting with the clip that is `shown`. Returns whether more is to come.
    pub fn advance(&mut self, model: &Model, shown: Option<usize>) -> bool {
        let limit = (self.work_done + FRAME_WORK).min(MAX_WORK);
        shown.into_iter().for_each(|clip| self.check(model, clip));
        while self.next < model.clips.len() && self.work_done < limit {
            self.check(model, self.next);
            self.next += 1;
        }
        self.next < model.clips.len() && self.work_done < MAX_WORK
    }

    /// The first clip with a visible finding of this `kind`, among as many as one long clip's work covers.
    pub fn first_clip_with(&mut self, model: &Model, kind: Kind) -> Option<usize> {
        for clip in 0..model.clips.len() {
            self.check(model, clip);
            if self.findings(Some(clip)).any(|finding| finding.kind == kind && finding.is_visible) {
                return Some(clip);
            }
            if self.work_done > MAX_CLIP_WORK {
                break;
            }
        }
        None
    }

    /// Those of one `clip`, or of all that have been checked.
    pub fn findings(&self, clip: Option<usize>) -> impl Iterator<Item = &Finding> {
        let clips = clip.map_or(0..=usize::MAX, |clip| clip..=clip);
        self.by_clip.range(clips).flat_map(|(_, findings)| findings.iter().flatten())
    }

    pub fn is_checked(&self, clip: usize) -> bool {
        matches!(self.by_clip.get(&clip), Some(Some(_)))
    }

    pub fn checked_clips(&self) -> usize {
        self.by_clip.values().flatten().count()
    }

    pub fn faulty_clips(&self) -> impl Iterator<Item = usize> {
        let is_faulty = |findings: &Option<Vec<Finding>>| {
            findings.as_ref().is_some_and(|list| !list.is_empty())
        };
        self.by_clip.iter().filter(move |(_, findings)| is_faulty(findings)).map(|(&clip, _)| clip)
    }

    fn check(&mut self, model: &Model, clip: usize) {
        if self.by_clip.contains_key(&clip) {
            return;
        }
        let checker = self.checker.get_or_insert_with(|| Checker::new(model));
        let work = checker.work(&model.clips[clip]);
        let is_affordable = work <= MAX_CLIP_WORK;
        self.work_done +=
            CLIP_OVERHEAD + model.clips[clip].channels.len() + if is_affordable { work } else { 0 };
        self.by_clip.insert(clip, is_affordable.then(|| checker.check(model, clip)));
    }
}
