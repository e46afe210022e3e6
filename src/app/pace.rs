//! Measures each frame, and keeps the window responsive when there is too much to do.

use crate::render::DrawList;

/// Slower frames than this, in seconds, draw fewer pieces; much faster ones draw more again.
const SLOWEST_DRAW: f32 = 0.08;
/// Below this many, pieces are not what makes a frame slow.
const FEWEST_PIECES: usize = 1024;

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
    /// Whether the picture is to be drawn at half resolution, which is the last resort.
    pub is_coarse: bool,
    is_software: bool,
    /// For how many seconds the other resolution would have been the better one.
    misfit: f32,
    /// How many frames in a row were too slow (positive) or had time to spare (negative).
    streak: i32,
}

impl Pace {
    pub fn new(is_software: bool) -> Self {
        Self {
            times: Times::default(),
            achieved: 1.0,
            late_frames: 0,
            is_coarse: false,
            is_software,
            misfit: 0.0,
            piece_limit: if is_software { 4096 } else { 1 << 18 },
            streak: 0,
        }
    }

    /// One slow frame, or a few, is as likely a pipeline being compiled.
    pub fn is_behind(&self) -> bool {
        self.late_frames >= 5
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

        let (cost, drawn) = (times.upload + times.draw, list.pieces / list.thinning() as usize);
        self.streak = match cost {
            _ if cost > SLOWEST_DRAW && drawn > FEWEST_PIECES => self.streak.max(0) + 1,
            _ if cost < 0.45 * SLOWEST_DRAW && list.thinning() > 1 => self.streak.min(0) - 1,
            _ => 0,
        };
        // Half the resolution takes a third to a half of the time.
        let is_misfit = if self.is_coarse {
            cost < 0.25 * SLOWEST_DRAW
        } else {
            self.is_software && cost > SLOWEST_DRAW && drawn <= FEWEST_PIECES
        };
        self.misfit = if is_misfit { self.misfit + times.frame.min(0.2) } else { 0.0 };
        if self.misfit > 2.0 {
            self.is_coarse ^= true;
            self.misfit = 0.0;
        }
        // One slow frame is as likely a new pipeline being compiled.
        if self.streak.abs() == 3 {
            self.piece_limit = if self.streak > 0 {
                (drawn * 3 / 4).max(FEWEST_PIECES)
            } else {
                self.piece_limit * 2
            };
            self.streak = 0;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_run_of_slow_frames_counts_as_not_keeping_up() {
        let mut pace = Pace::new(true);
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

    #[test]
    fn only_a_software_adapter_that_stays_slow_gets_half_the_resolution() {
        let is_coarse_after = |is_software, draws: &[f32]| {
            let mut pace = Pace::new(is_software);
            for &draw in draws.iter().flat_map(|draw| std::iter::repeat_n(draw, 300)) {
                pace.record(
                    Times { frame: draw, draw, ..Times::default() },
                    1.0,
                    &DrawList::default(),
                );
            }
            pace.is_coarse
        };
        assert!(is_coarse_after(true, &[0.1, 0.04]));
        assert!(
            !is_coarse_after(true, &[0.1, 0.01])
                && !is_coarse_after(true, &[0.06])
                && !is_coarse_after(false, &[0.1])
        );
    }

    #[test]
    fn the_limit_settles_where_a_frame_is_fast_enough() {
        for (seconds_per_piece, expected_thinning) in [(1e-8, 1), (1e-6, 16), (1e-5, 256)] {
            let (mut pace, mut list) = (Pace::new(seconds_per_piece > 5e-6), DrawList::default());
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
