//! The whole idea in one file: the CPU turns one quaternion per piece, and the vertex shader turns
//! each vertex by it. Copy this and `shaders/quaternion.wgsl` into your own game.
//!
//! Run it with `cargo run --release --example minimal`. Tab switches between Euler angles and
//! quaternions, and T slows time. Z is up.

use glam::camera::rh::{proj::directx, view};
use glam::{EulerRot, Mat4, Quat, Vec3};
use rand::{RngExt, SeedableRng, rngs::SmallRng};
use std::{error::Error, sync::Arc, time::Instant};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::window::{Window, WindowId};

const COUNT: usize = 24;
/// In seconds. A fixed step gives the same run at any frame rate.
const STEP: f32 = 1.0 / 120.0;
const GRAVITY: f32 = 800.0;
const BOUNCE: f32 = 0.6;
/// A piece collides as a ball of this radius.
const RADIUS: f32 = 12.0;
const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

#[derive(Clone, Copy)]
struct Piece {
    position: Vec3,
    velocity: Vec3,
    orientation: Quat,
    /// An axis times a speed in rad/s. Euler mode takes it as the rates of roll, pitch and yaw.
    spin: Vec3,
    /// Roll, pitch and yaw, for Euler mode.
    angles: Vec3,
}

impl Piece {
    fn thrown(rng: &mut SmallRng) -> Self {
        let mut within = |limit: f32| rng.random_range(-limit..limit);
        Self {
            position: Vec3::Z * RADIUS,
            velocity: Vec3::new(within(90.0), within(130.0), 520.0 + within(110.0)),
            orientation: Quat::IDENTITY,
            spin: Vec3::new(within(8.0), within(8.0), within(8.0)),
            angles: Vec3::ZERO,
        }
    }

    fn step(&mut self, uses_euler: bool, rng: &mut SmallRng) {
        if uses_euler {
            // Each angle grows steadily, but the outer turns carry the inner axes along.
            self.angles += self.spin * STEP;
            let [roll, pitch, yaw] = self.angles.to_array();
            self.orientation = Quat::from_euler(EulerRot::ZYX, yaw, pitch, roll);
        } else {
            // q ← dq · q: a steady turn about one world axis. Rounding would change its length.
            let step_rotation = Quat::from_scaled_axis(self.spin * STEP);
            self.orientation = (step_rotation * self.orientation).normalize();
        }
        self.velocity.z -= GRAVITY * STEP;
        self.position += self.velocity * STEP;
        if self.position.z < RADIUS && self.velocity.z < 0.0 {
            // It keeps its orientation, and rolls the way it travels.
            self.spin = Vec3::Z.cross(self.velocity) / RADIUS;
            self.velocity = self.velocity.reflect(Vec3::Z) * BOUNCE;
            if self.velocity.z < 60.0 {
                *self = Self::thrown(rng);
            }
        }
    }
}

/// All that the shader knows of a piece. There is no matrix.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Instance {
    rotation: [f32; 4],
    position: [f32; 4],
    half_size: [f32; 4],
}

fn instance(rotation: Quat, position: Vec3, half_size: Vec3) -> Instance {
    let [position, half_size] = [position, half_size].map(|v| v.extend(0.0).into());
    Instance { rotation: rotation.into(), position, half_size }
}

/// `rotate(q, v)` comes from the first file.
const SHADER: &str = concat!(
    include_str!("../shaders/quaternion.wgsl"),
    "
struct Instance { rotation: vec4f, position: vec3f, half_size: vec3f }
struct Scene { to_clip: mat4x4f, instances: array<Instance, 256> }
@group(0) @binding(0) var<uniform> scene: Scene;

struct Surface { @builtin(position) clip: vec4f, @location(0) colour: vec3f }

@vertex
fn vertex(@builtin(vertex_index) i: u32, @builtin(instance_index) piece: u32) -> Surface {
    // A box needs no vertex buffer: six faces of two triangles each.
    let face = i / 6u;
    let axis = vec3f(vec3u(face % 3u) == vec3u(0u, 1u, 2u));
    let normal = axis * select(1.0, -1.0, face >= 3u);
    let corner = vec2f((vec2u(0x32u, 0x2cu) >> vec2u(i % 6u)) & vec2u(1u)) * 2.0 - 1.0;
    let local = normal + axis.yzx * corner.x + axis.zxy * corner.y;

    // Scale, rotate, translate. The normal turns by the same quaternion.
    let instance = scene.instances[piece];
    let world = rotate(instance.rotation, local * instance.half_size) + instance.position;
    let light = 0.55 + 0.45 * dot(rotate(instance.rotation, normal), vec3f(-0.48, 0.36, 0.8));

    let paint = select(mix(vec3f(0.06, 0.1, 0.06), vec3f(0.9), axis), vec3f(0.1), piece == 0u);
    return Surface(scene.to_clip * vec4f(world, 1.0), paint * light);
}

@fragment
fn fragment(surface: Surface) -> @location(0) vec4f {
    return vec4f(surface.colour, 1.0);
}"
);

struct Renderer {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    uniform: wgpu::Buffer,
    bind_group: wgpu::BindGroup,
    /// Nothing until the surface is configured.
    depth: Option<wgpu::Texture>,
}

impl Renderer {
    async fn new(event_loop: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let window = Arc::new(event_loop.create_window(Window::default_attributes())?);
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let surface = instance.create_surface(window.clone())?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;
        let (device, queue) = adapter.request_device(&Default::default()).await?;
        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or("no surface format")?;
        config.present_mode = wgpu::PresentMode::Fifo;

        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let module =
            &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(config.format.into())],
            }),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH_FORMAT,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Less),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            primitive: Default::default(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        let uniform = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (size_of::<Mat4>() + 256 * size_of::<Instance>()) as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: uniform.as_entire_binding() }],
        });
        let depth = None;
        Ok(Self { window, surface, config, device, queue, pipeline, uniform, bind_group, depth })
    }

    fn draw(&mut self, instances: &[Instance]) {
        let [width, height] = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.max(1));
        self.depth.take_if(|depth| (depth.width(), depth.height()) != (width, height));
        let depth = self.depth.get_or_insert_with(|| {
            let config = wgpu::SurfaceConfiguration { width, height, ..self.config.clone() };
            self.surface.configure(&self.device, &config);
            self.device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: DEPTH_FORMAT,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
            })
        });
        use wgpu::CurrentSurfaceTexture::{Suboptimal, Success};
        let (Success(picture) | Suboptimal(picture)) = self.surface.get_current_texture() else {
            self.depth = None;
            return;
        };

        let look = view::look_at_mat4(Vec3::new(-560.0, 0.0, 210.0), Vec3::Z * 100.0, Vec3::Z);
        let to_clip = directx::perspective(0.66, width as f32 / height as f32, 10.0, 3000.0) * look;
        self.queue.write_buffer(&self.uniform, 0, bytemuck::cast_slice(&to_clip.to_cols_array()));
        self.queue.write_buffer(&self.uniform, 64, bytemuck::cast_slice(instances));

        let mut encoder = self.device.create_command_encoder(&Default::default());
        let store = wgpu::StoreOp::Store;
        let sky = wgpu::Color { r: 0.02, g: 0.03, b: 0.06, a: 1.0 };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &picture.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(sky), store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth.create_view(&Default::default()),
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bind_group, &[]);
        pass.draw(0..36, 0..instances.len() as u32);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.queue.present(picture);
    }
}

struct Game {
    renderer: Option<Renderer>,
    pieces: [Piece; COUNT],
    /// As they were one step ago.
    previous: [Piece; COUNT],
    rng: SmallRng,
    uses_euler: bool,
    timescale: f32,
    last_frame: Instant,
    /// Simulated seconds that have passed since the last step.
    unstepped: f32,
}

impl Game {
    fn press(&mut self, key: PhysicalKey) {
        if key == KeyCode::KeyT {
            self.timescale = if self.timescale == 1.0 { 0.2 } else { 1.0 };
        } else if key == KeyCode::Tab {
            self.uses_euler = !self.uses_euler;
            // The angles go on from the present orientation, so nothing jumps.
            for piece in &mut self.pieces {
                let (yaw, pitch, roll) = piece.orientation.to_euler(EulerRot::ZYX);
                piece.angles = Vec3::new(roll, pitch, yaw);
            }
        }
    }

    fn frame(&mut self) {
        let last_frame = std::mem::replace(&mut self.last_frame, Instant::now());
        self.unstepped += (self.last_frame - last_frame).as_secs_f32().min(0.1) * self.timescale;
        while self.unstepped >= STEP {
            self.unstepped -= STEP;
            self.previous = self.pieces;
            for piece in &mut self.pieces {
                piece.step(self.uses_euler, &mut self.rng);
            }
        }

        let floor = instance(Quat::IDENTITY, Vec3::NEG_Z, Vec3::new(250.0, 350.0, 1.0));
        let mut instances = vec![floor];
        // Drawing between the last two steps keeps slow motion smooth.
        let t = self.unstepped / STEP;
        for (from, to) in self.previous.iter().zip(&self.pieces) {
            let rotation = from.orientation.slerp(to.orientation, t);
            let is_new = to.position == Vec3::Z * RADIUS;
            let position = if is_new { to.position } else { from.position.lerp(to.position, t) };
            instances.push(instance(rotation, position, Vec3::new(17.0, 9.0, 4.0)));
        }

        let Some(renderer) = &mut self.renderer else { return };
        let mode = if self.uses_euler { "Euler angles" } else { "quaternions" };
        renderer.window.set_title(&format!("Tumble: {mode} (Tab), {}× (T)", self.timescale));
        renderer.draw(&instances);
        renderer.window.request_redraw();
    }
}

impl winit::application::ApplicationHandler for Game {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match pollster::block_on(Renderer::new(event_loop)) {
            Ok(renderer) => self.renderer = Some(renderer),
            Err(error) => {
                eprintln!("error: cannot draw in a window: {error}");
                std::process::exit(1);
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => self.frame(),
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. }
                if event.state.is_pressed() && !event.repeat =>
            {
                self.press(event.physical_key)
            }
            WindowEvent::CloseRequested => {
                // The surface must go before the connection to the display does.
                self.renderer = None;
                event_loop.exit();
            }
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut rng = SmallRng::seed_from_u64(1);
    let pieces = std::array::from_fn(|_| Piece::thrown(&mut rng));
    Ok(EventLoop::new()?.run_app(&mut Game {
        renderer: None,
        pieces,
        previous: pieces,
        rng,
        uses_euler: false,
        timescale: 1.0,
        last_frame: Instant::now(),
        unstepped: 0.0,
    })?)
}
