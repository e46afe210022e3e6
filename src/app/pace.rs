//! Measures each frame, and keeps the window responsive when there is too much to do.

use crate::render::{DrawList, Quality};

/// Slower frames than this, in seconds, draw fewer pieces; much faster ones draw more again.
const SLOWEST_DRAW: f32 = 0.08;
/// Slower frames than this give up high quality. A screen that is held to 30 Hz stays under it.
const SLOWEST_HIGH_QUALITY_DRAW: f32 = 0.04;
/// For how many seconds frames must stay slow, or fast, before the picture changes.
const PATIENCE: f32 = 2.0;
/// Below this many, pieces are not what makes a frame slow.
const FEWEST_PIECES: usize = 1024;
/// The views get at most this many pixels for each point. A phone's three would take 2.25 times the
/// work and the memory, for a difference that can hardly be seen in a moving picture.
const MAX_PIXEL_RATIO: f32 = 2.0;

/// The steps by which the picture gives way to speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tier {
    HighQuality,
    LowQuality,
    HalfResolution,
}

/// In seconds.
#[derive(Clone, Copy, Default)]
pub struct Times {
    pub frame: f32,
    pub step: f32,
    /// Filling the draw list and sending it.
    pub upload: f32,
    pub draw: f32,
}

pub struct Pace {
    /// Averaged over about half a second.
    pub times: Times,
    /// Simulated time gained, as a share of what the timescale asked for.
    pub achieved: f32,
    /// How many frames in a row fell short of that.
    late_frames: u32,
    pub piece_limit: usize,
    /// The user's choice, which is kept however slow it is.
    pub chosen_quality: Option<Quality>,
    tier: Tier,
    /// For how many seconds another tier would have been better.
    seconds_in_wrong_tier: f32,
    /// How many frames in a row were too slow (positive) or had time to spare (negative).
    streak: i32,
}

impl Pace {
    /// An adapter that is known to be software starts low. Any other has to show what it can do.
    pub fn new(is_software: bool, chosen_quality: Option<Quality>) -> Self {
        Self {
            times: Times::default(),
            achieved: 1.0,
            late_frames: 0,
            piece_limit: if is_software { 4096 } else { 1 << 18 },
            chosen_quality,
            tier: if is_software { Tier::LowQuality } else { Tier::HighQuality },
            seconds_in_wrong_tier: 0.0,
            streak: 0,
        }
    }

    /// Whether simulated time has fallen short in several frames in a row. One can be a hiccup.
    pub fn is_behind(&self) -> bool {
        self.late_frames >= 5
    }

    pub fn quality(&self) -> Quality {
        self.chosen_quality.unwrap_or(match self.tier {
            Tier::HighQuality => Quality::High,
            Tier::LowQuality | Tier::HalfResolution => Quality::Low,
        })
    }

    /// Whether a moving picture is drawn at half the resolution, which is the last resort.
    pub fn halves_resolution(&self) -> bool {
        self.chosen_quality.is_none() && self.tier == Tier::HalfResolution
    }

    /// The views' pixels for each of the window's, which has `pixel_ratio` of them to a point.
    pub fn render_scale(&self, pixel_ratio: f32, is_moving: bool) -> f32 {
        let capped = (MAX_PIXEL_RATIO / pixel_ratio).min(1.0);
        if is_moving && self.halves_resolution() { capped / 2.0 } else { capped }
    }

    pub fn record(&mut self, times: Times, achieved: f32, list: &DrawList) {
        self.late_frames = if achieved < 0.9 { self.late_frames + 1 } else { 0 };
        let weight = if self.times.frame == 0.0 { 1.0 } else { (2.0 * times.frame).min(1.0) };
        let Times { frame: whole, step, upload, draw } = &mut self.times;
        let pairs = [
            (whole, times.frame),
            (step, times.step),
            (upload, times.upload),
            (draw, times.draw),
            (&mut self.achieved, achieved),
        ];
        for (mean, latest) in pairs {
            *mean += (latest - *mean) * weight;
        }
        let pieces_drawn = list.pieces / list.thinning() as usize;
        self.adapt_piece_limit(times, pieces_drawn, list.thinning() > 1);
        if self.chosen_quality.is_none() {
            self.adapt_tier(times, pieces_drawn);
        }
    }

    fn adapt_piece_limit(&mut self, times: Times, pieces_drawn: usize, is_thinned: bool) {
        let cost = times.upload + times.draw;
        self.streak = if cost > SLOWEST_DRAW && pieces_drawn > FEWEST_PIECES {
            self.streak.max(0) + 1
        } else if cost < 0.45 * SLOWEST_DRAW && is_thinned {
            self.streak.min(0) - 1
        } else {
            0
        };
        match self.streak {
            3 => self.piece_limit = (pieces_drawn * 3 / 4).max(FEWEST_PIECES),
            -3 => self.piece_limit *= 2,
            _ => return,
        }
        self.streak = 0;
    }

    /// It never goes back to high quality, since each try would stall to build its pipelines.
    fn adapt_tier(&mut self, times: Times, pieces_drawn: usize) {
        let cost = times.upload + times.draw;
        let better = match self.tier {
            Tier::HighQuality if times.draw > SLOWEST_HIGH_QUALITY_DRAW => Tier::LowQuality,
            Tier::LowQuality if cost > SLOWEST_DRAW && pieces_drawn <= FEWEST_PIECES => {
                Tier::HalfResolution
            }
            // Half the resolution takes a third to a half of the time.
            Tier::HalfResolution if cost < 0.25 * SLOWEST_DRAW => Tier::LowQuality,
            Tier::HighQuality | Tier::LowQuality | Tier::HalfResolution => {
                self.seconds_in_wrong_tier = 0.0;
                return;
            }
        };
        // However long it is, one stall must not decide.
        self.seconds_in_wrong_tier += times.frame.min(PATIENCE / 4.0);
        if self.seconds_in_wrong_tier > PATIENCE {
            self.tier = better;
            self.seconds_in_wrong_tier = 0.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_run_of_slow_frames_counts_as_not_keeping_up() {
        let mut pace = Pace::new(true, None);
        let is_behind = [0.05, 1.0, 0.5, 0.5, 0.5, 0.5, 0.5, 1.0].map(|achieved| {
            pace.record(
                Times { frame: 0.1 / achieved, ..Times::default() },
                achieved,
                &DrawList::default(),
            );
            pace.is_behind()
        });
        assert_eq!(is_behind, [false, false, false, false, false, false, true, false]);
    }

    /// `runs` has the seconds that a frame takes to draw, and how many such frames come.
    fn after(mut pace: Pace, runs: &[(f32, usize)]) -> Pace {
        for draw in runs.iter().flat_map(|&(draw, frames)| std::iter::repeat_n(draw, frames)) {
            pace.record(Times { frame: draw, draw, ..Times::default() }, 1.0, &DrawList::default());
        }
        pace
    }

    #[test]
    fn any_adapter_that_stays_slow_steps_down() {
        let tier_after = |runs: &[_]| after(Pace::new(false, None), runs).tier;
        assert_eq!(tier_after(&[(1.0 / 30.0, 900)]), Tier::HighQuality);
        assert_eq!(tier_after(&[(9.0, 3), (0.01, 1), (0.06, 20)]), Tier::HighQuality);
        assert_eq!(tier_after(&[(0.06, 300)]), Tier::LowQuality);
        assert_eq!(tier_after(&[(0.1, 300), (0.04, 300)]), Tier::HalfResolution);
        assert_eq!(tier_after(&[(0.1, 300), (0.01, 900)]), Tier::LowQuality);
        assert_eq!(Pace::new(true, None).quality(), Quality::Low);
    }

    #[test]
    fn a_chosen_quality_is_kept() {
        for quality in [Quality::Low, Quality::High] {
            let pace = after(Pace::new(true, Some(quality)), &[(0.5, 99)]);
            assert_eq!((pace.quality(), pace.render_scale(1.0, true)), (quality, 1.0));
        }
    }

    #[test]
    fn the_views_get_at_most_two_pixels_to_a_point() {
        let pixels =
            |pace: &Pace| [1.0, 2.0, 4.0].map(|ratio| ratio * pace.render_scale(ratio, true));
        assert_eq!(pixels(&Pace::new(false, None)), [1.0, 2.0, 2.0]);
        assert_eq!(pixels(&after(Pace::new(false, None), &[(0.5, 99)])), [0.5, 1.0, 1.0]);
    }

    #[test]
    fn the_limit_settles_where_a_frame_is_fast_enough() {
        for (seconds_per_piece, expected_thinning) in [(1e-8, 1), (1e-6, 16), (1e-5, 256)] {
            let (mut pace, mut list) =
                (Pace::new(seconds_per_piece > 5e-6, None), DrawList::default());
            list.pieces = 1_000_000;
            for _ in 0..99 {
                list.piece_limit = Some(pace.piece_limit);
                let draw = seconds_per_piece * 1e6 / list.thinning() as f32;
                pace.record(Times { frame: draw, draw, ..Times::default() }, 1.0, &list);
            }
            assert_eq!(list.thinning(), expected_thinning);
        }
    }
}
