//! Samples as a WAV file.

use hound::{SampleFormat, WavSpec, WavWriter};
use std::io::Cursor;

/// The sample rate of the WAV files that are written, in Hz.
pub const SAMPLE_RATE: u32 = 48_000;

/// Encodes a 16-bit WAV file. The `samples` are from −1 to 1, with the `channels` interleaved.
pub fn wav(channels: u16, samples: impl IntoIterator<Item = f32>) -> Vec<u8> {
    let spec = WavSpec {
        channels,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut bytes = Cursor::new(Vec::new());
    let written = WavWriter::new(&mut bytes, spec).and_then(|mut wav| {
        for sample in samples {
            wav.write_sample((sample * f32::from(i16::MAX)).round() as i16)?;
        }
        wav.finalize()
    });
    written.expect("writing to memory cannot fail");
    bytes.into_inner()
}
