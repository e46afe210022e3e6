//! Finds an adapter and opens it.

use super::limits::{MAX_RANGE_BYTES, RANGE_BYTES};
use anyhow::{Context, Result, bail};
#[cfg(not(target_family = "wasm"))]
use pollster::block_on as spawn;
use std::sync::{Arc, OnceLock};
#[cfg(target_family = "wasm")]
use wasm_bindgen_futures::spawn_local as spawn;

/// The features that time a frame on the adapter. They are asked for where there are any.
pub(super) const TIMESTAMPS: wgpu::Features =
    wgpu::Features::TIMESTAMP_QUERY.union(wgpu::Features::TIMESTAMP_QUERY_INSIDE_ENCODERS);

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Quality {
    /// No MSAA, and small hard-edged shadow maps
    Low,
    /// 4× MSAA where the adapter has it, metallic-roughness shading, reflections, soft shadows and bloom
    High,
}

impl Quality {
    /// Pieces get the detail they would need if they were this many times as large.
    pub(super) fn detail(self) -> f32 {
        match self {
            Self::Low => 1.0,
            Self::High => 2.5,
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "no graphics adapter was found; install a Vulkan, Metal, Direct3D 12 or OpenGL driver \
     (on Debian or Ubuntu: mesa-vulkan-drivers), and check WGPU_BACKEND if it is set"
)]
pub struct NoAdapter;

#[derive(Clone)]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// How many bytes of instances are bound at a time.
    pub range_bytes: usize,
    /// Why the device was lost, if it was.
    loss: Arc<OnceLock<String>>,
    /// The first error that it reported. wgpu would otherwise panic.
    error: Arc<OnceLock<String>>,
}

impl Gpu {
    pub fn headless() -> Result<Self> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        pollster::block_on(Self::new(&wgpu::Instance::new(descriptor), None))
    }

    pub async fn new(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Self> {
        Self::find(instance, surface, Self::open).await
    }

    /// Opens the adapter that wgpu prefers, or if that fails the first of the others that opens.
    async fn find(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
        open: impl AsyncFn(wgpu::Adapter) -> Result<Self>,
    ) -> Result<Self> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env()
                .unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let preferred = instance.request_adapter(&options).await.map_err(Self::no_adapter)?;
        let tried = preferred.get_info();
        let failure = match open(preferred).await {
            Ok(gpu) => return Ok(gpu),
            Err(failure) => failure,
        };
        log::warn!("{failure:#}; trying the others");
        let mut others = instance.enumerate_adapters(wgpu::Backends::all()).await;
        others.retain(|adapter| {
            adapter.get_info() != tried
                && surface.is_none_or(|surface| adapter.is_surface_supported(surface))
        });
        others.sort_by_key(|adapter| adapter.get_info().device_type == wgpu::DeviceType::Cpu);
        for adapter in others {
            match open(adapter).await {
                Ok(gpu) => return Ok(gpu),
                Err(error) => log::warn!("{error:#}"),
            }
        }
        Err(failure)
    }

    /// As if the adapter allowed no more in a uniform than every adapter does.
    #[cfg(test)]
    pub fn with_small_uniforms() -> Result<Self> {
        let adapter = Self::headless()?.adapter;
        let limits = wgpu::Limits {
            max_uniform_buffer_binding_size: RANGE_BYTES as u64,
            ..adapter.limits()
        };
        pollster::block_on(Self::open_within(adapter, limits))
    }

    async fn open(adapter: wgpu::Adapter) -> Result<Self> {
        let limits = adapter.limits();
        Self::open_within(adapter, limits).await
    }

    async fn open_within(adapter: wgpu::Adapter, limits: wgpu::Limits) -> Result<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("tumble"),
            required_limits: limits,
            required_features: adapter.features() & TIMESTAMPS,
            ..Default::default()
        };
        let wgpu::AdapterInfo { name, backend, .. } = adapter.get_info();
        // wgpu 30 writes shaders that a context of OpenGL 3.3 with compute extensions, such as NVIDIA's,
        // cannot compile. Turning off its validation of indirect draws opens the device, but uniforms
        // are then bound to the wrong slots.
        let is_desktop_opengl = backend == wgpu::Backend::Gl && !cfg!(target_family = "wasm");
        let advice = if is_desktop_opengl {
            "; install this GPU's Vulkan driver and the Vulkan loader"
        } else {
            ""
        };
        let (device, queue) = adapter.request_device(&descriptor).await.map_err(|cause| {
            anyhow::anyhow!("cannot open the graphics adapter {name} ({backend}): {cause}{advice}")
        })?;

        // Direct3D's FXC takes longer the larger a uniform array is, and browsers on Windows use it too.
        let may_use_fxc = cfg!(target_family = "wasm") || backend == wgpu::Backend::Dx12;
        let allows_most = device.limits().max_uniform_buffer_binding_size >= MAX_RANGE_BYTES as u64;
        let range_bytes = if allows_most && !may_use_fxc { MAX_RANGE_BYTES } else { RANGE_BYTES };
        let gpu = Self {
            adapter,
            device,
            queue,
            range_bytes,
            loss: Arc::default(),
            error: Arc::default(),
        };
        gpu.device.on_uncaptured_error(Arc::new(gpu.error_handler()));
        let on_loss = gpu.loss.clone();
        gpu.device.set_device_lost_callback(move |reason, message| {
            on_loss.get_or_init(|| {
                let cause = if message.is_empty() { format!("{reason:?}") } else { message };
                format!(
                    "the graphics device was lost ({}); start tumble again",
                    cause.trim_end_matches('.')
                )
            });
        });
        Ok(gpu)
    }

    /// A function that notes an error of the device, for [`check`](Self::check) to return.
    pub fn error_handler<E: std::fmt::Display>(&self) -> impl Fn(E) + Send + Sync + use<E> {
        let first = self.error.clone();
        move |error| {
            first.get_or_init(|| format!("the graphics driver reported an error: {error}"));
        }
    }

    /// Runs `create` in an error scope, whose error a later [`check`](Self::check) returns. Safari 26
    /// never calls wgpu's handler of uncaptured errors (wgpu issue 10269), but it answers a scope.
    pub(super) fn validated<T>(&self, create: impl FnOnce() -> T) -> T {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let created = create();
        let answer = scope.pop();
        let report = self.error_handler();
        spawn(async move {
            if let Some(error) = answer.await {
                report(error);
            }
        });
        created
    }

    pub fn no_adapter(cause: impl std::fmt::Display) -> anyhow::Error {
        log::info!("{cause}");
        NoAdapter.into()
    }

    /// Fails if the device was lost or has reported an error.
    pub fn check(&self) -> Result<()> {
        // A loss is only reported while polling.
        self.device.poll(wgpu::PollType::Poll).ok();
        match self.loss.get().or(self.error.get()) {
            Some(failure) => bail!("{failure}"),
            None => Ok(()),
        }
    }

    /// Waits until everything submitted has been drawn.
    pub fn finish(&self) -> Result<()> {
        self.wait_for(None)
    }

    /// Waits for one submission, or with none for all.
    pub fn wait_for(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<()> {
        let waited = self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None });
        self.check()?;
        waited.map(drop).context("the graphics device stopped responding")
    }

    /// Whether the adapter is known to draw on the CPU. Some hide it, so `false` proves nothing.
    pub fn is_software(&self) -> bool {
        let info = self.adapter.get_info();
        // Through WebGL, Windows's software adapter can be told only by its name.
        info.device_type == wgpu::DeviceType::Cpu || info.name.contains("Basic Render Driver")
    }

    pub fn max_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub fn describe(&self) -> String {
        let info = self.adapter.get_info();
        format!(
            "{}, {}{}",
            // A browser may keep it to itself.
            if info.name.is_empty() { "an unnamed adapter" } else { &info.name },
            info.backend,
            if self.is_software() { ", software" } else { "" }
        )
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    #[ignore = "needs Vulkan and OpenGL drivers"]
    fn when_the_first_adapter_fails_to_open_another_is_used() {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let first = pollster::block_on(Gpu::new(&instance, None)).unwrap().adapter.get_info();
        let open = async |adapter: wgpu::Adapter| {
            anyhow::ensure!(adapter.get_info() != first, "it is broken");
            Gpu::open(adapter).await
        };
        let gpu = pollster::block_on(Gpu::find(&instance, None, open)).unwrap();
        assert_ne!(gpu.adapter.get_info(), first);
    }

    #[test]
    #[ignore = "needs a graphics adapter"]
    fn a_scope_reports_its_error_with_no_handler_of_uncaptured_ones() {
        let gpu = Gpu::headless().unwrap();
        gpu.device.on_uncaptured_error(Arc::new(drop));
        let source = wgpu::ShaderSource::Wgsl("not WGSL".into());
        let descriptor = wgpu::ShaderModuleDescriptor { label: Some("broken"), source };
        gpu.validated(|| gpu.device.create_shader_module(descriptor));
        assert!(gpu.check().unwrap_err().to_string().contains("broken"));
    }
}
