//! High quality's light, read from the middle of a small picture.

use crate::geometry::{Builder, Colour, Finish, Map, Mesh, Pbr, Picture, Texture, Wrap};
use crate::render::style::SUN;
use crate::render::{Camera, Canvas, Gpu, Instance, Quality, Sky, Style, Surroundings, View};
use crate::rotation::arc;
use glam::{Affine2, Quat, Vec2, Vec3};
use std::sync::Arc;

const MATTE: Pbr = Pbr {
    metallic: 0.0,
    roughness: 1.0,
    emission: Vec3::ZERO,
    normal_scale: 1.0,
    occlusion_strength: 1.0,
    metallic_roughness_map: None,
    normal_map: None,
    occlusion_map: None,
    emission_map: None,
};
const GREY: Colour = Colour::hex(0x909090);

fn canvas() -> Canvas {
    Canvas::new(Gpu::headless().unwrap(), wgpu::TextureFormat::Rgba8UnormSrgb, Quality::High)
}

/// The linear light that reaches an `eye` from the origin.
fn seen(canvas: &mut Canvas, eye: Vec3, fill: impl FnOnce(&mut View)) -> Vec3 {
    let camera = Camera {
        position: eye,
        orientation: arc(Vec3::X, -eye),
        spread: 0.004,
        near: 1.0,
        far: 999.0,
    };
    canvas.list.clear(1.0);
    let rect = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::Vec2::splat(9.0));
    let view = canvas.list.view(rect, camera, Sky::NONE);
    view.cast_shadows(Vec3::ZERO, 400.0);
    fill(view);
    canvas.renderer.upload(&canvas.gpu, &mut canvas.list).unwrap();
    let [red, green, blue] = canvas.picture([9, 9]).unwrap().get_pixel(4, 4).0;
    Colour([red, green, blue, 0]).linear().truncate()
}

/// It faces +Z. As in glTF, u runs along +X and v runs down, along −Y.
fn square(colour: Colour, pbr: Pbr) -> Mesh {
    let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
        .map(|(x, y)| Vec3::new(x, y, 0.0) * 40.0);
    let mut mesh = Builder::default().polygon(&corners, colour).finish();
    for vertex in &mut mesh.vertices {
        vertex.uv = vertex.position.truncate() * Vec2::new(0.01, -0.01) + 0.5;
    }
    Mesh { pbr: Some(Arc::new(pbr)), ..mesh }
}

fn seen_from(canvas: &mut Canvas, eye: Vec3, mesh: Mesh, more: impl FnOnce(&mut View)) -> Vec3 {
    let mesh = Arc::new(mesh);
    seen(canvas, eye, |view| {
        view.instance(&mesh, Style::Scenery, Instance::IDENTITY);
        more(view);
    })
}

fn map_of(texel: [u8; 4]) -> Option<Map> {
    let texture = Texture::new(Picture::from_fn(1, 1, |_, _| texel), [Wrap::Repeat; 2]);
    Some(Map { texture, uses_second_uv: false, transform: Affine2::IDENTITY })
}

fn room(radiance: impl Fn(Vec3) -> Vec3 + Send + Sync + 'static) -> Arc<Surroundings> {
    Arc::new(Surroundings::new((Vec3::splat(-500.0), Vec3::splat(500.0)), Vec3::ZERO, radiance))
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_metal_in_the_sun_has_the_highlight_of_the_specification() {
    let mut canvas = canvas();
    let darkness = room(|_| Vec3::ZERO);
    let parasol = Arc::new(square(GREY, MATTE));
    for (roughness, aside) in [(0.6, 0.0), (0.6, 0.5), (0.45, 0.6), (0.9, 0.2)] {
        let to_eye = Quat::from_rotation_y(aside) * Vec3::new(-SUN.x, -SUN.y, SUN.z);
        let metal = square(GREY, Pbr { metallic: 1.0, roughness, ..MATTE });
        let [lit, shaded] = [false, true].map(|is_shaded| {
            seen_from(&mut canvas, to_eye * 99.0, metal.clone(), |view| {
                view.stand_in(&darkness);
                if is_shaded {
                    view.instance(
                        &parasol,
                        Style::Solid,
                        Instance { position: SUN * 200.0, ..Instance::IDENTITY },
                    );
                }
            })
        });
        let found = lit - shaded;

        let alpha2 = f32::powi(roughness, 4);
        let halfway = (to_eye + SUN).normalize();
        let distribution = alpha2 / (halfway.z.powi(2) * (alpha2 - 1.0) + 1.0).powi(2);
        let masking = |cosine: f32| cosine + (alpha2 + (1.0 - alpha2) * cosine * cosine).sqrt();
        let fresnel =
            GREY.linear().x + (1.0 - GREY.linear().x) * (1.0 - to_eye.dot(halfway)).powi(5);
        let expected = 0.86 * SUN.z * fresnel * distribution / (masking(SUN.z) * masking(to_eye.z));
        assert!(
            (found.x / expected - 1.0).abs() < 0.04,
            "{roughness} {aside}: {found} is not {expected}"
        );
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_mirror_shows_the_room_in_every_direction() {
    let mut canvas = canvas();
    let colour_of = |direction: Vec3| direction * 0.3 + 0.35;
    let colourful = room(colour_of);
    let mirror = Arc::new(square(Colour::WHITE, Pbr { metallic: 1.0, roughness: 0.0, ..MATTE }));
    for normal in crate::geometry::spiral(24).filter(|normal| normal.dot(SUN) < 0.8) {
        let found = seen(&mut canvas, normal * 99.0, |view| {
            view.stand_in(&colourful);
            view.instance(
                &mirror,
                Style::Scenery,
                Instance { rotation: arc(Vec3::Z, normal), ..Instance::IDENTITY },
            );
        });
        assert!(found.abs_diff_eq(colour_of(normal), 0.03), "{normal}: {found}");
    }
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs Vulkan and OpenGL drivers"]
fn a_normal_map_is_turned_and_mirrored_with_its_mesh_with_or_without_tangents() {
    use crate::model::Placement;
    use crate::render::Skinning;
    use glam::{Affine3A, Vec4};

    let texel = [190, 70, 223, 255];
    let bump = (Vec3::new(190.0, 70.0, 223.0) / 127.5 - 1.0).normalize();
    let rotation = Quat::from_euler(glam::EulerRot::ZYX, 2.0, 0.4, -0.3);
    let turned = Affine3A::from_quat(rotation);
    let mirrored = turned * Affine3A::from_scale(Vec3::new(-1.0, 1.0, 1.0));
    for backends in [wgpu::Backends::VULKAN, wgpu::Backends::GL] {
        let descriptor = wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        };
        let gpu = pollster::block_on(Gpu::new(&wgpu::Instance::new(descriptor), None)).unwrap();
        let mut canvas = Canvas::new(gpu, wgpu::TextureFormat::Rgba8UnormSrgb, Quality::High);
        // As an instance, as a mirrored part, and with each kind of skinning.
        let mut each_way = |mut mesh: Mesh| {
            let weights = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
            mesh.influences = vec![crate::geometry::Influence { joints: [0; 8], weights }; 4];
            let mesh = Arc::new(mesh);
            let [turned, mirrored] =
                [turned, mirrored].map(|transform| Placement::new(&transform).into());
            let ways: [&dyn Fn(&mut View); 4] = [
                &|view| {
                    view.instance(
                        &mesh,
                        Style::Scenery,
                        Instance { rotation, ..Instance::IDENTITY },
                    )
                },
                &|view| view.part(&mesh, Style::Scenery, mirrored),
                &|view| view.skinned(&mesh, Style::Scenery, Skinning::Linear, &[turned]),
                &|view| view.skinned(&mesh, Style::Scenery, Skinning::DualQuaternion, &[mirrored]),
            ];
            Vec4::from(ways.map(|way| seen(&mut canvas, rotation * Vec3::Z * 99.0, way).x))
        };
        let flat = each_way(square(GREY, MATTE));
        for u_sign in [1.0, -1.0] {
            let mut modelled = square(GREY, MATTE);
            modelled
                .vertices
                .iter_mut()
                .for_each(|vertex| vertex.normal = bump.with_x(bump.x * u_sign));
            let expected = each_way(modelled);
            assert!((expected - flat).abs().min_element() > 0.015, "{expected} is too like {flat}");
            for tangent in [Vec4::ZERO, Vec4::new(u_sign, 0.0, 0.0, u_sign)] {
                let mut mapped = square(GREY, Pbr { normal_map: map_of(texel), ..MATTE });
                for vertex in &mut mapped.vertices {
                    vertex.uv.x *= u_sign;
                    vertex.set_tangent(tangent);
                }
                let found = each_way(mapped);
                assert!(
                    found.abs_diff_eq(expected, 0.006),
                    "{backends:?} {u_sign} {tangent}: {found} is not {expected}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn each_map_is_read_from_its_own_channels_in_its_own_colour_space() {
    let mut canvas = canvas();
    // From below, where the sun does not reach.
    let mut underside = |pbr: Pbr| {
        seen_from(
            &mut canvas,
            Vec3::new(20.0, 0.0, -99.0),
            Mesh { double_sided: true, ..square(GREY, pbr) },
            |_| {},
        )
    };
    let by_factors = underside(Pbr { metallic: 0.8, roughness: 0.4, ..MATTE });
    let by_map = underside(Pbr {
        metallic: 1.0,
        metallic_roughness_map: map_of([0, 102, 204, 255]),
        ..MATTE
    });
    let matte = underside(MATTE);
    assert!(
        by_map.abs_diff_eq(by_factors, 0.003) && !by_map.abs_diff_eq(matte, 0.01),
        "{by_map} {by_factors} {matte}"
    );

    let occluded = underside(Pbr {
        occlusion_map: map_of([51, 255, 255, 255]),
        occlusion_strength: 0.5,
        ..MATTE
    });
    assert!(occluded.abs_diff_eq(0.6 * matte, 0.003), "{occluded} {matte}");

    let glow = Colour::hex(0xc08040);
    let glowing =
        underside(Pbr { emission: Vec3::splat(0.5), emission_map: map_of(glow.0), ..MATTE });
    assert!(glowing.abs_diff_eq(matte + 0.5 * glow.linear().truncate(), 0.006), "{glowing}");
}

#[test]
#[ignore = "needs a graphics adapter"]
fn the_ground_is_lit_by_a_flash_and_darkened_by_what_lies_on_it() {
    let mut canvas = canvas();
    let plain = room(|_| Vec3::splat(0.2));
    let block =
        Arc::new(Builder::default().cuboid([0.0, 0.0, 2.0], [5.0, 5.0, 2.0], GREY).finish());
    let mut ground = |more: &dyn Fn(&mut View)| {
        let ground = Mesh { finish: Finish::Tiled, pbr: None, ..square(GREY, MATTE) };
        let dressed = |view: &mut View| {
            view.stand_in(&plain);
            more(view);
        };
        seen_from(&mut canvas, SUN * 99.0, ground, dressed).x
    };
    let bare = ground(&|_| {});
    let [near, far] = [20.0, 60.0].map(|height| {
        ground(&|view| view.light(Vec3::Z * height, 20.0, Colour::WHITE, 1.0)) - bare
    });
    // At one radius a flash gives a half, and at three a tenth.
    assert!(near > 0.05 && (near / far - 5.0).abs() < 1.0, "{near} {far}");

    // The block is on the side away from the sun, so its own shadow falls elsewhere.
    let [lying, aloft] = [0.0, 20.0].map(|height| {
        let position = Vec3::new(6.0, 0.0, height);
        ground(&|view| {
            view.instance(&block, Style::Solid, Instance { position, ..Instance::IDENTITY })
        })
    });
    assert!(lying < 0.75 * bare && aloft == bare, "{lying} {aloft} {bare}");
}
