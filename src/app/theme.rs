//! The look of the panel and the labels.

use egui::Context;

/// An egui context in Tumble's style.
pub fn new_context() -> Context {
    let context = Context::default();
    context.set_theme(egui::Theme::Dark);
    context.global_style_mut(|style| {
        style.visuals.panel_fill = egui::Color32::TRANSPARENT;
        style.visuals.widgets.noninteractive.fg_stroke.color = egui::Color32::from_gray(195);
        style.visuals.error_fg_color = egui::Color32::from_rgb(0xff, 0x8a, 0x80);
        style.spacing.slider_width = 120.0;
        style.spacing.item_spacing.y = 4.0;
    });
    context
}
