//! Finds an adapter and opens it.

use super::CHROME;
use anyhow::{Context, Result, bail};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Quality {
    /// No MSAA, and small hard-edged shadow maps
    Low,
    /// 4× MSAA where the adapter has it, large filtered shadow maps, bloom and tone mapping
    High,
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
    /// The loss of the device, and the first error. wgpu would otherwise panic.
    failures: [Arc<OnceLock<String>>; 2],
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

    async fn open(adapter: wgpu::Adapter) -> Result<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            required_features: adapter.features() & super::stopwatch::Stopwatch::FEATURES,
            ..Default::default()
        };
        let wgpu::AdapterInfo { name, backend, .. } = adapter.get_info();
        let (device, queue) = adapter
            .request_device(&descriptor)
            .await
            .with_context(|| format!("cannot open the graphics adapter {name} ({backend})"))?;

        let failures: [Arc<OnceLock<String>>; 2] = Default::default();
        let [on_loss, on_error] = failures.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| format!("the graphics driver reported an error: {error}"));
        }));
        device.set_device_lost_callback(move |reason, message| {
            on_loss.get_or_init(|| {
                let cause = if message.is_empty() { format!("{reason:?}") } else { message };
                format!(
                    "the graphics device was lost ({}); start tumble again",
                    cause.trim_end_matches('.')
                )
            });
        });
        Ok(Self { adapter, device, queue, failures })
    }

    pub fn no_adapter(cause: impl std::fmt::Display) -> anyhow::Error {
        log::info!("{cause}");
        NoAdapter.into()
    }

    /// Fails if the device was lost or has reported an error.
    pub fn check(&self) -> Result<()> {
        // A loss is only reported while polling.
        self.device.poll(wgpu::PollType::Poll).ok();
        match self.failures.iter().find_map(|failure| failure.get()) {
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

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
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

    pub(super) fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        sample_count: u32,
        usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    pub(super) fn linear_sampler(&self) -> wgpu::Sampler {
        self.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        })
    }

    pub(super) fn buffer(&self, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: size as u64,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Binds `resources` in order, from binding 0.
    pub(super) fn bind<const N: usize>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }

    /// The contents of a `MAP_READ` buffer, once everything submitted is done.
    pub(super) fn read(&self, buffer: &wgpu::Buffer) -> Result<Vec<u8>> {
        buffer.map_async(wgpu::MapMode::Read, .., drop);
        self.finish()?;
        let bytes =
            buffer.get_mapped_range(..).context("cannot read back from the adapter")?.to_vec();
        buffer.unmap();
        Ok(bytes)
    }
}

pub(super) fn size_of_view(view: &wgpu::TextureView) -> [u32; 2] {
    [view.texture().width(), view.texture().height()]
}

/// For a target that holds linear light, or else sRGB.
pub(super) fn chrome_colour(is_linear: bool) -> wgpu::Color {
    let colour =
        if is_linear { CHROME.linear() } else { glam::Vec4::from(CHROME.0.map(f32::from)) / 255.0 };
    let [r, g, b, _] = colour.as_dvec4().to_array();
    wgpu::Color { r, g, b, a: 1.0 }
}

/// A pass that draws over what `view` holds.
pub(super) fn pass_over<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    pass_on(encoder, view, wgpu::LoadOp::Load)
}

pub(super) fn pass_on<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        })],
        ..Default::default()
    })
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
}
