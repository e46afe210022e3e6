//! Adds voices into stereo samples. The same cues at the same timescales give the same samples.

use super::voice::Timbre;

pub const MAX_VOICES: usize = 32;
/// Samples are made this many at a time.
const BLOCK: usize = 64;
/// Stopping and starting fade over this many real seconds, so as not to click.
const FADE: f32 = 0.004;
/// The soft clipper's limit: no output sample has a larger magnitude.
const CEILING: f32 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cue {
    /// When the sound starts, in simulated seconds.
    pub time: f64,
    pub timbre: Timbre,
    /// The same seed gives the same pitch.
    pub seed: u64,
    /// The gains of the left and right channels, from 0 to 1.
    pub gains: [f32; 2],
}

#[derive(Default)]
pub struct Mixer {
    /// The sounds that are playing, each with its age in simulated seconds. The age is negative until
    /// the sound starts.
    voices: Vec<(Cue, f64)>,
    /// The latest timescale that was positive, and whether time still runs forwards.
    timescale: f64,
    is_running: bool,
    /// The master gain, which fades between 0 and 1 as time stops and starts.
    level: f32,
}

impl Mixer {
    /// Sets the playback speed. At 0 or less the mixer fades to silence, and its voices pause.
    pub fn set_timescale(&mut self, timescale: f64) {
        self.is_running = timescale > 0.0;
        if self.is_running {
            self.timescale = timescale;
        }
    }

    /// Schedules a `cue`. `now` is the simulated time of the next sample. Beyond `MAX_VOICES`, the
    /// quietest voice is dropped.
    pub fn add(&mut self, cue: Cue, now: f64) {
        self.voices.push((cue, (now - cue.time).min(0.0)));
        if self.voices.len() > MAX_VOICES {
            let loudness = |voice: &usize| {
                let (cue, age) = self.voices[*voice];
                (cue.timbre.amplitude(age) * f64::from(cue.gains[0] + cue.gains[1])).to_bits()
            };
            let quietest = (0..self.voices.len()).min_by_key(loudness);
            self.voices.swap_remove(quietest.unwrap_or_default());
        }
    }

    /// Lets simulated `seconds` pass unheard.
    pub fn skip(&mut self, seconds: f64) {
        self.voices.retain_mut(|(cue, age)| {
            *age += seconds;
            *age < cue.timbre.length()
        });
    }

    pub fn clear(&mut self) {
        self.voices.clear();
    }

    pub fn fill(&mut self, frames: &mut [[f32; 2]], sample_rate: u32) {
        frames.fill([0.0; 2]);
        let step = self.timescale / f64::from(sample_rate);
        let fade = if self.is_running { 1.0 } else { -1.0 } / (FADE * sample_rate as f32);
        for block in frames.chunks_mut(BLOCK) {
            if !self.is_running && self.level == 0.0 {
                return;
            }
            for &(cue, age) in &self.voices {
                let start = ((-age / step).ceil() as usize).min(block.len());
                let mut samples = [0.0; BLOCK];
                let samples = &mut samples[start..block.len()];
                if !samples.is_empty() {
                    let age = (age + step * start as f64).max(0.0);
                    cue.timbre.add_to(samples, cue.seed, age, step, sample_rate.into());
                }
                for ([left, right], sample) in block[start..].iter_mut().zip(samples) {
                    *left += *sample * cue.gains[0];
                    *right += *sample * cue.gains[1];
                }
            }
            for frame in block.iter_mut() {
                self.level = (self.level + fade).clamp(0.0, 1.0);
                // Soft clipping: quiet sums pass almost unchanged, and loud sums are compressed to stay
                // under the ceiling.
                *frame = frame.map(|sum| self.level * CEILING * (sum / CEILING).tanh());
            }
            self.skip(step * block.len() as f64);
        }
    }
}
