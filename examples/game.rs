//! Tumble's cutter and physics in another engine, macroquad: a click takes a limb off a walking
//! character, and it bounces down the stairs. A right click slices the character in two.
//!
//!     cargo run --release --no-default-features --features macroquad --example game -- CHARACTER.glb [LEVEL.glb X Y Z]
//!
//! The character stands at X, Y, Z in the level, in metres, or else on a flight of stairs.

use macroquad::prelude::*;
use std::collections::HashMap;
use std::error::Error;
use tumble::cut::{Body, CutDef, Gib, GibMesh, Gltf, Role, Tissue};
use tumble::sim::Mode;
use tumble::sim::native::{Gibs, Space, Toss};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Every character is scaled to this, in metres.
const HEIGHT: f32 = 1.8;
/// macroquad draws at most 5,000 indices in one call.
const BATCH: usize = 1500;

/// A glTF file, with the texture of each of its meshes.
struct Model {
    gltf: Gltf,
    textures: Vec<Option<Texture2D>>,
}

impl Model {
    fn load(path: &str) -> Result<Self> {
        let gltf = Gltf::load(path)?;
        let texture = |mesh| {
            let it = gltf.texture(mesh)?;
            Some(Texture2D::from_rgba8(it.width as u16, it.height as u16, &it.rgba))
        };
        Ok(Self { textures: (0..gltf.asset().meshes.len()).map(texture).collect(), gltf })
    }

    /// Draws a piece of this model, moved by `transform`.
    fn draw(&self, mesh: &GibMesh, transform: Mat4) {
        for submesh in &mesh.submeshes {
            let vertex = |&index: &u32| {
                let (index, origin) = (index as usize, mesh.origins[index as usize]);
                let colour = match submesh.role {
                    Role::Cap(_, Tissue::Muscle) => vec3(0.5, 0.01, 0.02),
                    Role::Cap(_, Tissue::Skin) => vec3(0.8, 0.4, 0.3),
                    Role::Cap(_, Tissue::Bone) => vec3(0.9, 0.85, 0.7),
                    _ => origin.blend(|it| Vec3::from(self.gltf.colour(origin.mesh as usize, it))),
                };
                let position = transform.transform_point3(mesh.positions[index].into());
                let normal = transform.transform_vector3(mesh.normals[index].into());
                lit(position, normal, mesh.uvs[index].into(), colour)
            };
            let corners = mesh.triangles[submesh.triangles.clone()].as_flattened();
            let texture = submesh.role.mesh().and_then(|mesh| self.textures[mesh].as_ref());
            draw_triangles(&Vec::from_iter(corners.iter().map(vertex)), texture);
        }
    }
}

/// A vertex with the sun's light in its colour, which is given in linear light.
fn lit(position: Vec3, normal: Vec3, uv: Vec2, colour: Vec3) -> Vertex {
    let light = 0.6 + 0.4 * normal.normalize_or_zero().dot(vec3(0.1, 0.85, 0.5));
    Vertex::new2(position, uv, Color::from_vec((colour * light).powf(1.0 / 2.2).extend(1.0)))
}

fn draw_triangles(corners: &[Vertex], texture: Option<&Texture2D>) {
    for batch in corners.chunks(3 * BATCH) {
        let indices = (0..batch.len() as u16).collect();
        draw_mesh(&Mesh { vertices: batch.to_vec(), indices, texture: texture.cloned() });
    }
}

/// The corners of the triangles of a level's file.
fn level_corners(path: &str) -> Result<Vec<Vec3>> {
    let gltf = Gltf::load(path)?;
    let meshes = gltf.asset().meshes.iter();
    Ok(meshes
        .flat_map(|it| it.triangles.as_flattened().iter().map(|&i| it.positions[i as usize].into()))
        .collect())
}

/// The same for a landing at the origin, from which stairs go down along X.
fn stairs() -> Vec<Vec3> {
    let mut profile = vec![vec2(-3.0, 0.0)];
    for step in 0..10 {
        let edge = vec2(0.6, 0.0) + vec2(0.3, -0.2) * step as f32;
        profile.extend([edge, edge - vec2(0.0, 0.2)]);
    }
    profile.push(vec2(20.0, -2.0));
    let quad = |ends: &[Vec2]| {
        let [a, b] = [ends[0], ends[1]].map(|end| [end.extend(4.0), end.extend(-12.0)]);
        [a[0], b[0], b[1], a[0], b[1], a[1]]
    };
    profile.windows(2).flat_map(quad).collect()
}

struct Game {
    model: Model,
    /// From the character's frame to the world's.
    placement: Mat4,
    walk: Option<usize>,
    /// The character with all of its pieces, and as it is now.
    whole: Body,
    body: Body,
    /// What `body` has left, at rest. It is made again only when a limb comes off.
    remaining: Option<Gib>,
    gibs: Gibs,
    /// The mesh of each piece in `gibs`, by its id.
    meshes: HashMap<u64, GibMesh>,
}

impl Game {
    fn new(model: Model, level: &[Vec3], stand: Vec3) -> Result<Self> {
        let meshes = model.gltf.asset().meshes.iter();
        let heights = meshes.flat_map(|mesh| &mesh.positions).map(|position| position[1]);
        let [low, high] = [f32::min, f32::max].map(|end| heights.clone().fold(f32::NAN, end));
        let scale = HEIGHT / (high - low);
        let feet = stand - Vec3::Y * low * scale;

        // Cutting takes some milliseconds, so it is done once, while loading.
        let whole = Body::dismember(model.gltf.asset(), &CutDef::default())?;
        let triangles =
            Vec::from_iter((0..level.len() as u32 / 3).map(|it| [0, 1, 2].map(|c| 3 * it + c)));
        let gibs = Gibs::new(level, &triangles, Space::METRES_Y_UP, Mode::Rigid)?;
        let walk = model.gltf.clips().position(|name| name.to_lowercase().contains("walk"));
        Ok(Self {
            placement: Mat4::from_translation(feet) * Mat4::from_scale(Vec3::splat(scale)),
            walk,
            model,
            remaining: whole.remaining(),
            body: whole.clone(),
            whole,
            gibs,
            meshes: HashMap::new(),
        })
    }

    /// The skinning matrices, with the character's placement in them, so that limbs are in metres.
    fn matrices(&self) -> Vec<[f32; 16]> {
        let bones = self.model.gltf.matrices(self.walk, get_time());
        bones
            .iter()
            .map(|it| (self.placement * Mat4::from_cols_array(it)).to_cols_array())
            .collect()
    }

    /// Takes off the limb that a ray meets. Without a vital limb, the rest falls too.
    fn shoot(&mut self, origin: Vec3, direction: Vec3) -> Result<()> {
        let matrices = self.matrices();
        let Some((piece, _)) = self.body.cast_ray(origin, direction, &matrices)? else {
            self.gibs.shoot(origin, direction * 4.0);
            return Ok(());
        };
        let limb = self.body.sever(piece, &matrices)?;
        let outwards = limb.stump.map_or(Vec3::ZERO, |stump| stump.normal.into());
        self.throw(&limb.gib, vec3(1.8, 1.5, 0.0) + 0.5 * outwards)?;
        self.remaining = self.body.remaining();
        if let Some(rest) = self.remaining.take_if(|_| limb.is_vital) {
            self.throw(&rest.posed(&matrices)?, vec3(1.2, 0.5, 0.0))?;
        }
        Ok(())
    }

    /// Slices the character along a slanted plane that holds a ray.
    fn slice(&mut self, origin: Vec3, direction: Vec3) -> Result<()> {
        let Some(rest) = &self.remaining else { return Ok(()) };
        let normal = vec3(1.0, 0.4, 0.0).cross(direction);
        if let [Some(first), Some(second)] = rest.posed(&self.matrices())?.slice(origin, normal)? {
            self.remaining = None;
            for (half, side) in [(first, 1.0), (second, -1.0)] {
                for lump in half.lumps() {
                    self.throw(&lump, vec3(1.8, 1.5, 0.0) + normal.normalize() * side)?;
                }
            }
        }
        Ok(())
    }

    /// The gib's mesh is already where it is in the world, so it starts with no offset.
    fn throw(&mut self, gib: &Gib, velocity: Vec3) -> Result<()> {
        let shape = self.gibs.add_shape(&gib.hull()?, 0.45, 0.4)?;
        let id = self.gibs.launch(shape, Toss::new(Vec3::ZERO, velocity, [1.0, 2.0, -5.0]));
        self.gibs.drop_shape(shape);
        self.meshes.insert(id, gib.mesh());
        Ok(())
    }

    fn draw(&self) -> Result<()> {
        // A real game would upload this mesh's joints and weights, and skin it on the GPU.
        if let Some(rest) = &self.remaining {
            self.model.draw(&rest.posed(&self.matrices())?.mesh(), Mat4::IDENTITY);
        }
        for piece in self.gibs.pieces() {
            let rotation = Quat::from_array(piece.orientation);
            let transform = Mat4::from_rotation_translation(rotation, piece.position.into());
            self.model.draw(&self.meshes[&piece.id], transform);
        }
        Ok(())
    }
}

async fn play() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (character, level, stand) = match &arguments[..] {
        [character] => (character, stairs(), Vec3::ZERO),
        [character, level, x, y, z] => {
            (character, level_corners(level)?, vec3(x.parse()?, y.parse()?, z.parse()?))
        }
        _ => return Err("usage: game CHARACTER.glb [LEVEL.glb X Y Z]".into()),
    };
    let mut game = Game::new(Model::load(character)?, &level, stand)?;
    let flat = |corners: &[Vec3]| {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
        [0, 1, 2].map(|it| lit(corners[it], normal, Vec2::ZERO, vec3(0.3, 0.3, 0.34)))
    };
    let level: Vec<Vertex> = level.chunks(3).flat_map(flat).collect();
    let (position, target) = (stand + vec3(4.4, 1.3, 4.2), stand + vec3(1.5, -0.1, 0.0));
    let camera = Camera3D { position, target, up: Vec3::Y, ..Camera3D::default() };

    while !is_key_pressed(KeyCode::Escape) {
        let pointer = mouse_position_local() * vec2(1.0, -1.0);
        let direction =
            (camera.matrix().inverse().project_point3(pointer.extend(0.0)) - position).normalize();
        if is_key_pressed(KeyCode::R) {
            game.body = game.whole.clone();
            game.remaining = game.body.remaining();
        } else if is_mouse_button_pressed(MouseButton::Left) && game.remaining.is_some() {
            game.shoot(position, direction)?;
        } else if is_mouse_button_pressed(MouseButton::Right) {
            game.slice(position, direction)?;
        }
        game.gibs.advance(get_frame_time());

        clear_background(Color::new(0.12, 0.14, 0.18, 1.0));
        set_camera(&camera);
        draw_triangles(&level, None);
        game.draw()?;
        set_default_camera();
        draw_text(
            "Click: take off a limb.  Right click: slice.  R: restore.",
            12.0,
            24.0,
            22.0,
            WHITE,
        );
        next_frame().await;
    }
    Ok(())
}

#[macroquad::main("Limbs")]
async fn main() {
    if let Err(error) = play().await {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}
