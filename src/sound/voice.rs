//! What each thing sounds like: a few decaying partials and bands of noise, as a function of its age.

use crate::gibbing::Inside;
use glam::DVec2;
use std::f64::consts::TAU;

/// Partials fade out below this frequency in Hz, where they cannot be heard and would only use up headroom.
const LOWEST: f64 = 16.0;
/// A voice ends when its slowest part has decayed for this many time constants, to −60 dB.
const DECAYS: f64 = 6.9;
/// Noise fades in over `ATTACK` seconds. `GLIDE` is the time constant of a glide in pitch, in seconds.
const ATTACK: f64 = 0.0004;
const GLIDE: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timbre {
    Machinegun,
    Shotgun,
    Launch,
    Swish,
    Blast,
    Flesh,
    Brass,
    Plastic,
    Metal,
    Wood,
    Stone,
    Glass,
}

/// A partial or a band of noise: its frequency in Hz, its amplitude, and the seconds in which the
/// amplitude falls to 1/e.
type Part = (f64, f64, f64);

struct Recipe {
    partials: &'static [Part],
    /// Bands of noise. Each band has most of its power under half its stated frequency.
    noises: &'static [Part],
    /// How much higher the partials start, as a share of their frequency.
    glide: f64,
    /// How far the pitch differs from one piece to the next, as a share.
    variety: f64,
}

impl Timbre {
    pub fn of_piece(inside: Inside) -> Self {
        match inside {
            Inside::Flesh => Self::Flesh,
            Inside::Metal => Self::Metal,
            Inside::Wood | Inside::Plain => Self::Wood,
            Inside::Stone => Self::Stone,
            Inside::Glass => Self::Glass,
        }
    }

    #[rustfmt::skip]
    fn recipe(self) -> Recipe {
        let (partials, noises, glide, variety): (&[Part], &[Part], _, _) = match self {
            Self::Machinegun => (&[(105.0, 0.4, 0.035)], &[(14_000.0, 0.35, 0.01), (2600.0, 0.45, 0.035), (700.0, 0.12, 0.11)], 1.5, 0.05),
            Self::Shotgun => (&[(62.0, 0.6, 0.08)], &[(11_000.0, 0.4, 0.025), (1700.0, 0.6, 0.08), (450.0, 0.25, 0.22)], 1.8, 0.04),
            Self::Launch => (&[(80.0, 0.4, 0.06)], &[(7000.0, 0.14, 0.2), (1100.0, 0.3, 0.14)], 1.0, 0.04),
            Self::Swish => (&[(2900.0, 0.04, 0.09)], &[(9000.0, 0.16, 0.05), (2200.0, 0.22, 0.07)], 0.6, 0.1),
            Self::Blast => (&[(42.0, 0.9, 0.22)], &[(6000.0, 0.45, 0.04), (1000.0, 0.8, 0.16), (240.0, 0.9, 0.42)], 2.0, 0.1),
            Self::Flesh => (&[(85.0, 0.5, 0.04), (310.0, 0.14, 0.022)], &[(900.0, 0.3, 0.03), (4200.0, 0.07, 0.045)], 1.3, 0.22),
            // The first modes of a free tube are about as 1 : 2.76 : 5.4. A dent splits the first, which then beats.
            Self::Brass => (&[(3100.0, 0.11, 0.1), (3160.0, 0.07, 0.12), (8560.0, 0.09, 0.06), (16_700.0, 0.04, 0.025)], &[(16_000.0, 0.08, 0.002)], 0.0, 0.12),
            Self::Plastic => (&[(760.0, 0.18, 0.016), (1930.0, 0.1, 0.01), (5200.0, 0.03, 0.03)], &[(6000.0, 0.1, 0.004)], 0.0, 0.1),
            Self::Metal => (&[(410.0, 0.18, 0.11), (1130.0, 0.13, 0.08), (2210.0, 0.09, 0.05)], &[(8000.0, 0.14, 0.005)], 0.0, 0.3),
            Self::Wood => (&[(240.0, 0.3, 0.025), (660.0, 0.2, 0.016), (1300.0, 0.1, 0.01)], &[(4000.0, 0.14, 0.008)], 0.0, 0.3),
            Self::Stone => (&[(170.0, 0.2, 0.014), (1500.0, 0.08, 0.007)], &[(7000.0, 0.24, 0.011)], 0.0, 0.3),
            Self::Glass => (&[(2700.0, 0.12, 0.05), (4650.0, 0.1, 0.04), (7300.0, 0.07, 0.025)], &[(15_000.0, 0.12, 0.004)], 0.0, 0.35),
        };
        Recipe { partials, noises, glide, variety }
    }

    /// How long the sound lasts, in simulated seconds.
    pub fn length(self) -> f64 {
        let Recipe { partials, noises, .. } = self.recipe();
        DECAYS * partials.iter().chain(noises).map(|part| part.2).fold(0.0, f64::max)
    }

    /// The sound's approximate amplitude at an `age` in simulated seconds.
    pub fn amplitude(self, age: f64) -> f64 {
        let Recipe { partials, noises, .. } = self.recipe();
        partials
            .iter()
            .chain(noises)
            .map(|&(_, size, decay)| size * (-age.max(0.0) / decay).exp())
            .sum()
    }

    /// Adds a short run of samples to `out`. The first is at an `age` of 0 or more, and they are `step`
    /// simulated seconds apart, which is what makes a slow world sound low and long.
    pub fn add_to(self, out: &mut [f32], seed: u64, age: f64, step: f64, sample_rate: f64) {
        let Recipe { partials, noises, glide, variety } = self.recipe();
        let tuning = 1.0 + variety * random(seed, 0);
        let span = step * out.len() as f64;
        for (&(frequency, size, decay), nth) in partials.iter().zip(1..) {
            // Each partial is also detuned by itself, so that no two casings have quite the same
            // frequency ratios.
            let frequency = frequency * tuning * (1.0 + 0.05 * variety * random(seed, nth));
            let turns = |age: f64| frequency * (age + glide * GLIDE * (1.0 - (-age / GLIDE).exp()));
            let turns_each = (turns(age + span) - turns(age)) / out.len() as f64;
            // A partial near the Nyquist limit of half a cycle per sample is skipped, since it would alias.
            if turns_each > 0.45 {
                continue;
            }
            let size = size / (1.0 + (LOWEST / (turns_each * sample_rate)).powi(2));
            // A decaying phasor: its y is the damped sine.
            let mut point = DVec2::from_angle(TAU * turns(age)) * size * (-age / decay).exp();
            let turn = DVec2::from_angle(TAU * turns_each) * (-step / decay).exp();
            for sample in out.iter_mut() {
                *sample += point.y as f32;
                point = turn.rotate(point);
            }
        }
        for (&(frequency, size, decay), nth) in noises.iter().zip(1..) {
            let (mut size, fade) = (size * (-age / decay).exp(), (-step / decay).exp());
            for (sample, index) in out.iter_mut().zip(0..) {
                let age = age + step * f64::from(index);
                *sample += (size
                    * (age / ATTACK).min(1.0)
                    * noise(seed ^ nth << 48, age * frequency * tuning))
                    as f32;
                size *= fade;
            }
        }
    }
}

/// Value noise from −1 to 1: a smooth curve through a random value at each whole number.
fn noise(seed: u64, at: f64) -> f64 {
    let (whole, t) = (at as u64, at.fract());
    let (from, to) = (random(seed, whole), random(seed, whole + 1));
    from + (to - from) * t * t * (3.0 - 2.0 * t)
}

/// A hash of `seed` and `nth`, from −1 to 1. Multiplying by a large odd number and folding the halves
/// together scatters the bits.
fn random(seed: u64, nth: u64) -> f64 {
    let scatter = |bits: u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    scatter(scatter(scatter(seed.wrapping_add(1)) ^ nth)) as i64 as f64 / i64::MAX as f64
}
