//! The window's surface, and all that can go wrong with it.

use crate::render::Gpu;
use anyhow::{Context, Result, bail};
use std::pin::pin;
use std::sync::Arc;
use std::task::{self, Poll, Waker};
use wgpu::{CurrentSurfaceTexture as Acquired, TextureFormat};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

/// After this many frames in a row without a picture to draw on, the surface is not coming back.
const MAX_FAILURES: u32 = 100;

/// What to do after asking the surface for a picture.
#[derive(Debug, PartialEq, Eq)]
enum Remedy {
    None,
    /// The window is hidden or the compositor is busy, for as long as it likes.
    Wait,
    Configure,
    Recreate,
}

fn remedy(acquired: &Acquired) -> Remedy {
    match acquired {
        Acquired::Success(_) => Remedy::None,
        Acquired::Timeout | Acquired::Occluded => Remedy::Wait,
        Acquired::Suboptimal(_) | Acquired::Outdated | Acquired::Validation => Remedy::Configure,
        Acquired::Lost => Remedy::Recreate,
    }
}

/// A plain 8-bit format if there is one: the shaders encode sRGB much faster than a software adapter
/// does, and egui's text is made to be blended in it. Of two, the first offered needs no copy.
fn choose_format(offered: &[TextureFormat]) -> Option<TextureFormat> {
    use TextureFormat::{Bgra8Unorm, Bgra8UnormSrgb, Rgb10a2Unorm, Rgba8Unorm, Rgba8UnormSrgb};
    offered.iter().copied().min_by_key(|format| match format {
        Bgra8Unorm | Rgba8Unorm => 0,
        Bgra8UnormSrgb | Rgba8UnormSrgb => 1,
        Rgb10a2Unorm => 2,
        _ => 3,
    })
}

/// The window's size, or for one over the adapter's `limit` the largest size of the same shape.
fn fit(size: [u32; 2], limit: u32) -> [u32; 2] {
    let longest = u64::from(size[0].max(size[1]).max(limit));
    size.map(|side| (u64::from(side) * u64::from(limit)).div_ceil(longest) as u32)
}

pub struct Screen {
    /// Nothing between losing a surface and making the next.
    surface: Option<wgpu::Surface<'static>>,
    instance: wgpu::Instance,
    pub window: Arc<Window>,
    pub format: TextureFormat,
    /// The size that the surface is set up for, if it is.
    configured: Option<[u32; 2]>,
    failures: u32,
}

impl Screen {
    pub async fn open(
        window: Window,
        display: OwnedDisplayHandle,
        avoids_webgpu: bool,
    ) -> Result<(Self, Gpu)> {
        let window = Arc::new(window);
        // OpenGL needs the display before it can find an adapter, above all on Wayland.
        let mut descriptor =
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(Box::new(display));
        if avoids_webgpu {
            descriptor.backends.remove(wgpu::Backends::BROWSER_WEBGPU);
        }
        let instance = wgpu::util::new_instance_with_webgpu_detection(descriptor).await;
        let surface = instance.create_surface(window.clone()).map_err(Gpu::no_adapter)?;
        let gpu = Gpu::new(&instance, Some(&surface)).await?;
        let format = choose_format(&surface.get_capabilities(&gpu.adapter).formats);
        let format = format.context("the graphics adapter cannot draw to this window")?;
        Ok((
            Self {
                surface: Some(surface),
                instance,
                window,
                format,
                configured: None,
                failures: 0,
            },
            gpu,
        ))
    }

    /// In pixels. Nothing while the window has no area or is minimised.
    pub fn size(&self, gpu: &Gpu) -> Option<[u32; 2]> {
        let size: [u32; 2] = self.window.inner_size().into();
        (!size.contains(&0) && self.window.is_minimized() != Some(true))
            .then(|| fit(size, gpu.max_side()))
    }

    /// A picture of `size` to draw on, or nothing if this frame must be skipped.
    pub fn acquire(&mut self, gpu: &Gpu, size: [u32; 2]) -> Result<Option<wgpu::SurfaceTexture>> {
        let surface = match self.surface.take() {
            Some(surface) => surface,
            None => self
                .instance
                .create_surface(self.window.clone())
                .context("the window's surface was lost")?,
        };
        // Resizes are applied here, once per frame, however many events there were.
        if self.configured.replace(size) != Some(size) {
            let config = surface
                .get_default_config(&gpu.adapter, size[0], size[1])
                .context("the window's surface was lost")?;
            // Copying the panel in pays only on a software adapter, and can slow a real one.
            let copying = if gpu.is_software() {
                surface.get_capabilities(&gpu.adapter).usages & wgpu::TextureUsages::COPY_DST
            } else {
                wgpu::TextureUsages::empty()
            };
            let config = wgpu::SurfaceConfiguration {
                format: self.format,
                present_mode: wgpu::PresentMode::Fifo,
                usage: config.usage | copying,
                ..config
            };
            // The window may have changed again since it was measured. That is mended next frame.
            let scope = gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
            surface.configure(&gpu.device, &config);
            // WebGPU alone answers later, and there a canvas takes any size.
            let answer = pin!(scope.pop()).poll(&mut task::Context::from_waker(Waker::noop()));
            if let Poll::Ready(Some(error)) = answer {
                log::info!("{error}");
                return self.recover(Remedy::Recreate, surface).map(|()| None);
            }
        }
        let acquired = surface.get_current_texture();
        let remedy = remedy(&acquired);
        let picture = match acquired {
            Acquired::Success(picture) | Acquired::Suboptimal(picture) => Some(picture),
            _ => None,
        };
        if picture.is_some() {
            self.failures = 0;
        }
        self.recover(remedy, surface)?;
        gpu.check().map(|()| picture)
    }

    fn recover(&mut self, remedy: Remedy, surface: wgpu::Surface<'static>) -> Result<()> {
        if matches!(remedy, Remedy::Configure | Remedy::Recreate) {
            log::debug!("the surface needs a remedy: {remedy:?}");
            self.configured = None;
            self.failures += 1;
        }
        self.surface = (remedy != Remedy::Recreate).then_some(surface);
        if self.failures > MAX_FAILURES {
            bail!("the window's surface was lost and could not be restored; start tumble again");
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_fault_of_a_surface_has_its_remedy() {
        let remedies = [Acquired::Timeout, Acquired::Occluded, Acquired::Outdated, Acquired::Lost]
            .map(|fault| remedy(&fault));
        assert_eq!(remedies, [Remedy::Wait, Remedy::Wait, Remedy::Configure, Remedy::Recreate]);
    }

    #[test]
    fn a_plain_format_is_preferred_but_not_needed() {
        use TextureFormat::{Bgra8Unorm, Rgba8UnormSrgb, Rgba16Float};
        assert_eq!(choose_format(&[Rgba8UnormSrgb, Bgra8Unorm]), Some(Bgra8Unorm));
        assert_eq!(choose_format(&[Rgba16Float, Rgba8UnormSrgb]), Some(Rgba8UnormSrgb));
    }

    #[test]
    fn an_oversized_window_keeps_its_shape() {
        assert_eq!(
            [[1280, 720], [4096, 1000], [9000, 1]].map(|size| fit(size, 2048)),
            [[1280, 720], [2048, 500], [2048, 1]]
        );
    }
}
