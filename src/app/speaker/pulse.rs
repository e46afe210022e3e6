//! The device on Linux: a PulseAudio server, or PipeWire in its place.

use super::SharedMixer;
use anyhow::{Context, Result};
use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{self, ChannelMap, ChannelVolume, SampleFormat, SampleSpec};
use pulseaudio::{AsPlaybackSource, Client, ClientError, PlaybackStream};
use std::net::Shutdown;
use std::os::unix::net::UnixStream;

const COOKIE_BYTES: usize = 256;
const SAMPLE_RATE: u32 = 48_000;
const FRAME_BYTES: usize = size_of::<[f32; 2]>();
/// The server is asked to stay this many frames ahead: 40 ms.
const LATENCY: usize = 1920;

pub struct Stream {
    playback: PlaybackStream,
    _connection: Connection,
}

impl Stream {
    pub fn open(mixer: SharedMixer) -> Result<Self> {
        let path = pulseaudio::socket_path_from_env();
        let socket = path.and_then(|path| UnixStream::connect(path).ok());
        let socket = socket.context("no PulseAudio or PipeWire answered")?;
        let connection = Connection(socket.try_clone()?);
        Ok(Self { playback: play(socket, mixer)?, _connection: connection })
    }

    /// Whether the server has gone, or has ended the stream because its device has. The client
    /// library reports neither, so this asks the server about the stream and waits for the answer.
    pub fn is_lost(&self) -> bool {
        // An answer that cannot be parsed still shows that the stream exists.
        let answer = pollster::block_on(self.playback.timing_info());
        !matches!(answer, Ok(_) | Err(ClientError::Protocol(_)))
    }
}

/// Closes the socket when dropped. A dropped client leaves its thread waiting on the socket, so each
/// try would otherwise use up one of the 64 connections that a server allows.
struct Connection(UnixStream);

impl Drop for Connection {
    fn drop(&mut self) {
        self.0.shutdown(Shutdown::Both).ok();
    }
}

fn play(socket: UnixStream, mixer: SharedMixer) -> Result<PlaybackStream> {
    // A user may have no cookie file, and a server that needs none still refuses an empty cookie.
    let cookie = pulseaudio::cookie_path_from_env().and_then(|path| std::fs::read(path).ok());
    let cookie = cookie.unwrap_or_else(|| vec![0; COOKIE_BYTES]);
    let client =
        Client::new_unix(c"Tumble", socket, Some(cookie)).context("the sound server refused")?;
    let mut frames = Vec::new();
    let fill = move |bytes: &mut [u8]| {
        frames.resize(bytes.len() / FRAME_BYTES, [0.0; 2]);
        mixer.lock().fill(&mut frames, SAMPLE_RATE);
        for (bytes, sample) in bytes.chunks_exact_mut(4).zip(frames.as_flattened()) {
            bytes.copy_from_slice(&sample.to_le_bytes());
        }
        frames.len() * FRAME_BYTES
    };
    let parameters = protocol::PlaybackStreamParams {
        sample_spec: SampleSpec {
            format: SampleFormat::Float32Le,
            channels: 2,
            sample_rate: SAMPLE_RATE,
        },
        channel_map: ChannelMap::stereo(),
        cvolume: Some(ChannelVolume::norm(2)),
        sink_name: Some(protocol::DEFAULT_SINK.to_owned()),
        buffer_attr: BufferAttr {
            target_length: (LATENCY * FRAME_BYTES) as u32,
            ..BufferAttr::default()
        },
        flags: StreamFlags { adjust_latency: true, ..StreamFlags::default() },
        ..Default::default()
    };
    let stream =
        pollster::block_on(client.create_playback_stream(parameters, fill.as_playback_source()));
    stream.context("the sound server has no device to play on")
}
