//! What the benchmarks need of the arena. The program itself uses none of it.

use super::instance::instance_of;
use super::{Eye, crowd};
use crate::game::{Game, GameDef};
use crate::model::{DebrisModel, Disk};
use crate::render::{
    Allocation, Camera, Canvas, DrawList, Frustum, Gpu, Quality, RUN_LENGTH, Renderer, Run, Sky,
    View,
};
use crate::scenes::shared::{Orbit, OwnLevel};
use crate::sim::{Level, Mode, World};
use anyhow::Result;
use egui::{Pos2, Rect, pos2};
use glam::Vec3;
use std::path::Path;

const PANE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1280.0, 720.0));

/// A level's triangles, and the crowd that `--level PATH --count COUNT` throws over its floors.
pub fn open_level(path: &Path, mode: Mode, count: usize) -> Result<(Vec<[Vec3; 3]>, World)> {
    let level = OwnLevel::open(&Disk, &[path.into()], 1.0, &mut Vec::new())?;
    let mut triangles = Vec::new();
    for mesh in level.meshes.iter() {
        triangles.extend(
            mesh.triangles
                .iter()
                .map(|corners| corners.map(|at| mesh.vertices[at as usize].position)),
        );
    }
    let game =
        Game::new(GameDef { layout: level.layout, mode, crowd: Some(count), ..GameDef::default() });
    Ok((triangles, game.world().clone()))
}

/// A crowd's instances alone, from the camera that the arena gives a crowd.
pub struct CrowdView {
    camera: Camera,
    /// The lowest height that a shadow can fall on.
    floor: f32,
    simd: fearless_simd::Level,
    list: DrawList,
}

impl CrowdView {
    pub fn new(count: usize, simd: fearless_simd::Level) -> Self {
        let camera = Eye::new(false, Some(count)).camera(PANE, None, None);
        Self { camera, floor: 0.0, simd, list: DrawList::default() }
    }

    /// From far enough above a level to have all of it in view.
    pub fn over(level: &Level, simd: fearless_simd::Level) -> Self {
        let (min, max) = level.bounds();
        let radius = 0.5 * min.distance(max);
        let camera = Orbit::new(min.midpoint(max), radius, 2.5 * radius, 20.0, 25.0).camera();
        Self { camera, floor: min.z, simd, list: DrawList::default() }
    }

    /// Returns how many instances there are.
    pub fn list(&mut self, world: &World, lag: f32) -> usize {
        let simd = self.simd;
        crowd::draw(self.view(), &DebrisModel::standard().looks(true), world, lag, 1, simd);
        self.list.crowd_len()
    }

    pub fn frustum(&mut self) -> Frustum {
        self.view().frustum()
    }

    fn view(&mut self) -> &mut View {
        self.list.clear(1.0);
        let view = self.list.view(PANE, self.camera, Sky::NONE);
        view.floor = self.floor;
        view
    }
}

/// The same, but written straight into the upload buffer of an adapter, as in the window.
pub struct StagedCrowdView {
    pub view: CrowdView,
    gpu: Gpu,
    renderer: Renderer,
    target: wgpu::TextureView,
}

impl StagedCrowdView {
    pub fn new(count: usize, simd: fearless_simd::Level) -> Result<Self> {
        let format = wgpu::TextureFormat::Rgba8Unorm;
        let Canvas { gpu, list, renderer, .. } =
            Canvas::new(Gpu::headless()?, format, Quality::Low);
        let target = gpu.texture("benchmark", [1280, 720], format, 1, wgpu::TextureUsages::empty());
        Ok(Self { view: CrowdView { list, ..CrowdView::new(count, simd) }, gpu, renderer, target })
    }

    /// Uploads what was listed, and waits for that.
    pub fn upload(&mut self) -> Result<()> {
        self.view.list.views_mut()[0].cast_shadows(Vec3::ZERO, 400.0);
        self.renderer.upload(&self.gpu, &mut self.view.list)?;
        self.gpu.finish()
    }

    /// Records the commands that would draw it and its shadows, but does not submit them.
    pub fn record(&mut self) {
        let mut encoder = self.gpu.encoder("benchmark");
        self.renderer.draw(&self.gpu, &mut encoder, &self.target, &self.view.list);
        encoder.finish();
    }
}

/// Replaces the debris of the first view with that of `world`, drawn the naive way: culled, but with
/// a uniform and a draw call for each piece, at full detail.
pub fn draw_debris_one_by_one(list: &mut DrawList, world: &World) {
    /// In instances: 256 bytes, at which every adapter can bind a uniform.
    const SPACING: usize = 8;
    let view = &mut list.views_mut()[0];
    let frustum = view.frustum();
    let debris = DebrisModel::standard();
    let shapes: Vec<_> = debris.debris.shapes.iter().map(|(id, _)| *id).collect();
    let sizes: Vec<usize> = shapes.iter().map(|&id| SPACING * world.members(id).count()).collect();
    let write = |(&id, mut allocation): (&_, Allocation)| {
        let seen = world.members(id).filter_map(|member| instance_of(&frustum, member, 0.0));
        let seen: Vec<_> = seen.map(|(_, instance)| instance).collect();
        let mut runs = Vec::new();
        for instances in seen.chunks(RUN_LENGTH / SPACING) {
            let (start, mut slots) = allocation.next_run().expect("there is room for every piece");
            for (place, instance) in (0..).step_by(SPACING).zip(instances) {
                let bytes = bytemuck::bytes_of(instance);
                slots.slice(place * bytes.len()..(place + 1) * bytes.len()).copy_from_slice(bytes);
                runs.push(Run { level: 0, start: start + place, count: 1 });
            }
        }
        runs
    };
    let runs =
        view.crowd.write(&sizes, |allocations| shapes.iter().zip(allocations).map(write).collect());
    for (id, runs) in shapes.iter().zip(runs) {
        for lods in debris.look(id.index(), world.settings().blood) {
            view.crowd.draw(lods, &runs);
        }
    }
}
