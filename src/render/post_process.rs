//! High quality's last passes. The scene is drawn in floating point, its brightest parts are blurred
//! down a chain of ever smaller pictures and added back up, and the sum is tone mapped.

use super::Gpu;
use super::fullscreen::{FullscreenPass, RenderTarget};
use super::resources::size_of_view;
use wgpu::TextureFormat;

/// The first is a quarter of the picture's width, and each is half the one before.
const BLOOM_LEVELS: u32 = 4;

pub struct PostProcess {
    layout: wgpu::BindGroupLayout,
    bright_pass: FullscreenPass,
    downsample: FullscreenPass,
    upsample: FullscreenPass,
    tone_map: FullscreenPass,
    /// The scene, then the levels of the bloom.
    targets: Vec<RenderTarget>,
}

impl PostProcess {
    pub const FORMAT: TextureFormat = TextureFormat::Rgba16Float;

    pub fn is_supported(gpu: &Gpu) -> bool {
        use wgpu::TextureFormatFeatureFlags as Flags;
        let features = gpu.adapter.get_texture_format_features(Self::FORMAT);
        features.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            && features.flags.contains(Flags::FILTERABLE | Flags::BLENDABLE)
    }

    /// `layout` is that of a texture with its sampler.
    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, screen_format: TextureFormat) -> Self {
        let add = wgpu::BlendComponent {
            dst_factor: wgpu::BlendFactor::One,
            ..wgpu::BlendComponent::REPLACE
        };
        let adding = wgpu::ColorTargetState {
            blend: Some(wgpu::BlendState { color: add, alpha: add }),
            ..Self::FORMAT.into()
        };
        Self {
            layout: layout.clone(),
            bright_pass: FullscreenPass::new(
                gpu,
                "bright_fragment",
                &[layout],
                Self::FORMAT.into(),
            ),
            downsample: FullscreenPass::new(gpu, "blur_fragment", &[layout], Self::FORMAT.into()),
            upsample: FullscreenPass::new(gpu, "blur_fragment", &[layout], adding),
            tone_map: FullscreenPass::new(
                gpu,
                "tone_map_fragment",
                &[layout; 2],
                screen_format.into(),
            ),
            targets: Vec::new(),
        }
    }

    /// What to draw the scene into.
    pub fn input(&mut self, gpu: &Gpu, size: [u32; 2]) -> wgpu::TextureView {
        if self.targets.first().is_none_or(|scene| size_of_view(&scene.view) != size) {
            let target = |halvings: u32| {
                let label = if halvings == 0 { "HDR scene" } else { "bloom" };
                let size = size.map(|side| side.div_ceil(1 << halvings));
                RenderTarget::new(gpu, label, &self.layout, size, Self::FORMAT)
            };
            self.targets = std::iter::once(0).chain(2..2 + BLOOM_LEVELS).map(target).collect();
        }
        self.targets[0].view.clone()
    }

    /// Turns what was drawn into [`input`](Self::input) into the finished picture.
    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::TextureView) {
        let scene = &self.targets[0];
        let levels = &self.targets[1..];
        self.bright_pass.draw(encoder, &[scene], &levels[0].view);
        for [larger, smaller] in levels.array_windows() {
            self.downsample.draw(encoder, &[larger], &smaller.view);
        }
        for [larger, smaller] in levels.array_windows().rev() {
            self.upsample.draw(encoder, &[smaller], &larger.view);
        }
        self.tone_map.draw(encoder, &[scene, &levels[0]], target);
    }
}
