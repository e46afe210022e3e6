//! The device on Windows and macOS, and in a browser.

use super::SharedMixer;
use anyhow::{Context, Result, anyhow};
use cpal::ErrorKind;
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub struct Stream {
    stream: cpal::Stream,
    is_lost: Arc<AtomicBool>,
}

impl Stream {
    pub fn open(mixer: SharedMixer) -> Result<Self> {
        let device = cpal::default_host()
            .default_output_device()
            .context("there is no device to play on")?;
        let config = device.default_output_config().map_err(refused)?.config();
        let (channels, sample_rate) = (usize::from(config.channels), config.sample_rate);
        let mut frames = Vec::new();
        let fill = move |out: &mut [f32], _: &cpal::OutputCallbackInfo| {
            frames.resize(out.len() / channels, [0.0; 2]);
            mixer.lock().fill(&mut frames, sample_rate);
            out.fill(0.0);
            for (out, &[left, right]) in out.chunks_exact_mut(channels).zip(&frames) {
                match out {
                    [only] => *only = left.midpoint(right),
                    _ => out[..2].copy_from_slice(&[left, right]),
                }
            }
        };
        let is_lost = Arc::new(AtomicBool::new(false));
        let flag = is_lost.clone();
        let report = move |error: cpal::Error| {
            log::info!("the sound device reports: {error}");
            // cpal documents that a stream plays on after these.
            let plays_on = [ErrorKind::DeviceChanged, ErrorKind::RealtimeDenied, ErrorKind::Xrun];
            flag.fetch_or(!plays_on.contains(&error.kind()), Relaxed);
        };
        let stream = device.build_output_stream(config, fill, report, None).map_err(refused)?;
        let stream = Self { stream, is_lost };
        stream.play()?;
        Ok(stream)
    }

    /// Starts the stream, or resumes it. Does nothing to a stream that is playing.
    pub fn play(&self) -> Result<()> {
        self.stream.play().map_err(refused)
    }

    /// Whether the stream has stopped for good, as it does when its device is unplugged.
    pub fn is_lost(&self) -> bool {
        self.is_lost.load(Relaxed)
    }
}

fn refused(error: cpal::Error) -> anyhow::Error {
    anyhow!("the device refused to play: {error}")
}
