//! The arena's sounds, as files for a game to play.

use super::{Export, File};
use crate::sound::{Cue, Mixer, SAMPLE_RATE, Timbre, wav};

pub fn files(export: &Export) -> impl Iterator<Item = File> {
    let inside = export.figure.inside.shown(export.physics.blood);
    let sounds = [
        ("shot.wav", Timbre::Machinegun),
        ("shotgun.wav", Timbre::Shotgun),
        ("blast.wav", Timbre::Blast),
        ("gib.wav", Timbre::of_piece(inside)),
        ("brass.wav", Timbre::Brass),
        ("shell.wav", Timbre::Plastic),
    ];
    sounds.into_iter().map(|(name, timbre)| File { name, bytes: recorded(timbre) })
}

/// One sound as a WAV file. It is mono, so that an engine can position it in 3D.
fn recorded(timbre: Timbre) -> Vec<u8> {
    let mut mixer = Mixer::default();
    mixer.set_timescale(1.0);
    // The mixer fades in, which would blunt the attack.
    mixer.fill(&mut [[0.0; 2]; 1024], SAMPLE_RATE);
    mixer.add(Cue { time: 0.0, timbre, seed: 0, gains: [1.0; 2] }, 0.0);
    let mut frames = vec![[0.0; 2]; (timbre.length() * f64::from(SAMPLE_RATE)) as usize];
    mixer.fill(&mut frames, SAMPLE_RATE);
    wav(1, frames.iter().map(|[left, _]| *left))
}
