//! Draws egui's labels and panel over a finished picture, with egui-wgpu.

use super::Gpu;
use super::resources::{chrome_colour, colour_pass, size_of_view};
use egui::epaint::Primitive;
use egui::{ClippedPrimitive, Pos2, Rect, TextureId};
use egui_wgpu::{RendererOptions, ScreenDescriptor};

/// A panel as it was last drawn. On a software adapter, copying it costs far less than drawing it.
struct CachedPanel {
    /// In pixels.
    region: Rect,
    primitives: Vec<ClippedPrimitive>,
    picture: wgpu::TextureView,
}

pub struct Gui {
    /// Where the panels are, in points. Nothing is behind them, so each is drawn only when it changes,
    /// and otherwise copied, if the target allows that.
    pub panels: Vec<Rect>,
    /// Set for a frame in which even a changed panel need not be drawn again.
    pub lets_panel_lag: bool,
    cached: Vec<CachedPanel>,
    renderer: egui_wgpu::Renderer,
    primitives: Vec<ClippedPrimitive>,
    pixels_per_point: f32,
    /// Textures that egui is done with once the present primitives have been drawn.
    expiring: Vec<TextureId>,
}

impl Gui {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let options = RendererOptions { dithering: false, ..RendererOptions::default() };
        Self {
            panels: Vec::new(),
            lets_panel_lag: false,
            cached: Vec::new(),
            renderer: gpu.validated(|| egui_wgpu::Renderer::new(&gpu.device, format, options)),
            primitives: Vec::new(),
            pixels_per_point: 1.0,
            expiring: Vec::new(),
        }
    }

    /// Takes the shapes and textures of one egui pass, and returns the rest of its output. Every
    /// pass must come here, drawn or not, because each carries only the changes to the font atlas.
    pub fn accept(
        &mut self,
        gpu: &Gpu,
        context: &egui::Context,
        mut output: egui::FullOutput,
    ) -> egui::PlatformOutput {
        for id in self.expiring.drain(..) {
            self.renderer.free_texture(&id);
        }
        for (id, changes) in output.textures_delta.set.drain() {
            for change in &changes {
                self.renderer.update_texture(&gpu.device, &gpu.queue, id, change);
            }
        }
        self.expiring.extend(output.textures_delta.free.drain());
        self.primitives = context.tessellate(output.shapes, output.pixels_per_point);
        self.pixels_per_point = output.pixels_per_point;
        output.platform_output
    }

    pub fn draw(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
    ) {
        let regions = self.regions_to_cache(target);
        self.cached.retain(|cached| regions.contains(&cached.region));
        let mut outside = self.primitives.clone();
        for region in regions {
            let is_inside = |primitive: &mut ClippedPrimitive| {
                region.contains_rect(self.in_pixels(primitive.clip_rect))
            };
            let inside = outside.extract_if(.., is_inside).collect();
            let picture = self.panel_picture(gpu, region, inside, target.texture().format());
            let origin = wgpu::Origin3d { x: region.left() as u32, y: region.top() as u32, z: 0 };
            encoder.copy_texture_to_texture(
                picture.texture().as_image_copy(),
                wgpu::TexelCopyTextureInfo { origin, ..target.texture().as_image_copy() },
                picture.texture().size(),
            );
        }
        self.render(gpu, encoder, &outside, target, wgpu::LoadOp::Load);
    }

    /// The panels' pixels, if a picture can be copied to them.
    fn regions_to_cache(&self, target: &wgpu::TextureView) -> Vec<Rect> {
        let whole =
            Rect::from_min_size(Pos2::ZERO, size_of_view(target).map(|side| side as f32).into());
        let can_copy = target.texture().usage().contains(wgpu::TextureUsages::COPY_DST);
        let regions = self.panels.iter().map(|&panel| self.in_pixels(panel).intersect(whole));
        regions.filter(|region| can_copy && region.is_positive()).collect()
    }

    /// The cached picture of a panel, drawn again first if it is out of date.
    fn panel_picture(
        &mut self,
        gpu: &Gpu,
        region: Rect,
        primitives: Vec<ClippedPrimitive>,
        format: wgpu::TextureFormat,
    ) -> wgpu::TextureView {
        let picture = match self.cached.iter().find(|cached| cached.region == region) {
            Some(cached) if self.lets_panel_lag || is_same(&cached.primitives, &primitives) => {
                return cached.picture.clone();
            }
            Some(cached) => cached.picture.clone(),
            None => {
                let size = [region.width() as u32, region.height() as u32];
                gpu.texture("cached panel", size, format, 1, wgpu::TextureUsages::COPY_SRC)
            }
        };
        let to_corner = -region.min.to_vec2() / self.pixels_per_point;
        let mut moved = primitives.clone();
        for ClippedPrimitive { clip_rect, primitive } in &mut moved {
            *clip_rect = clip_rect.translate(to_corner);
            if let Primitive::Mesh(mesh) = primitive {
                mesh.translate(to_corner);
            }
        }
        // Submitted by itself, because the next pass overwrites egui-wgpu's one set of buffers.
        let mut encoder = gpu.encoder("cached panel");
        let clear = wgpu::LoadOp::Clear(chrome_colour(format.is_srgb()));
        self.render(gpu, &mut encoder, &moved, &picture, clear);
        gpu.submit(encoder);
        self.cached.retain(|cached| cached.region != region);
        self.cached.push(CachedPanel { region, primitives, picture: picture.clone() });
        picture
    }

    fn render(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        primitives: &[ClippedPrimitive],
        target: &wgpu::TextureView,
        load: wgpu::LoadOp<wgpu::Color>,
    ) {
        let screen = ScreenDescriptor {
            size_in_pixels: size_of_view(target),
            pixels_per_point: self.pixels_per_point,
        };
        self.renderer.update_buffers(&gpu.device, &gpu.queue, encoder, primitives, &screen);
        let mut pass = colour_pass(encoder, "egui", target, load).forget_lifetime();
        self.renderer.render(&mut pass, primitives, &screen);
    }

    fn in_pixels(&self, points: Rect) -> Rect {
        let pixels = points * self.pixels_per_point;
        Rect::from_min_max(pixels.min.round(), pixels.max.round())
    }
}

fn is_same(old: &[ClippedPrimitive], new: &[ClippedPrimitive]) -> bool {
    let is_same =
        |(old, new): (&ClippedPrimitive, &ClippedPrimitive)| match (&old.primitive, &new.primitive)
        {
            (Primitive::Mesh(a), Primitive::Mesh(b)) => old.clip_rect == new.clip_rect && a == b,
            _ => false,
        };
    old.len() == new.len() && old.iter().zip(new).all(is_same)
}
