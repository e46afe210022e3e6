//! Draws egui's labels and panel over a finished picture.

use super::Gpu;

pub struct Overlay {
    renderer: egui_wgpu::Renderer,
    primitives: Vec<egui::ClippedPrimitive>,
    pixels_per_point: f32,
    /// The textures that the last output still needs, but no later one.
    retired: Vec<egui::TextureId>,
}

impl Overlay {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let renderer = egui_wgpu::Renderer::new(&gpu.device, format, options);
        Self { renderer, primitives: Vec::new(), pixels_per_point: 1.0, retired: Vec::new() }
    }

    /// Takes the shapes and textures of one egui pass, and returns the rest of its output. Every
    /// pass must come here, drawn or not, because each carries only the changes to the font atlas.
    pub fn accept(
        &mut self,
        gpu: &Gpu,
        context: &egui::Context,
        mut output: egui::FullOutput,
    ) -> egui::PlatformOutput {
        self.retired.drain(..).for_each(|id| self.renderer.free_texture(&id));
        for (id, changes) in output.textures_delta.set.drain() {
            changes.iter().for_each(|change| {
                self.renderer.update_texture(&gpu.device, &gpu.queue, id, change)
            });
        }
        self.retired.extend(output.textures_delta.free.drain());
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
        let size_in_pixels = [target.texture().width(), target.texture().height()];
        let screen =
            egui_wgpu::ScreenDescriptor { size_in_pixels, pixels_per_point: self.pixels_per_point };
        self.renderer.update_buffers(&gpu.device, &gpu.queue, encoder, &self.primitives, &screen);
        let pass = super::gpu::pass_over(encoder, target);
        self.renderer.render(&mut pass.forget_lifetime(), &self.primitives, &screen);
    }
}
