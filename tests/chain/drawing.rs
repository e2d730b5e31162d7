//! The embedded-graphics targets against a plain framebuffer.

use std::task::Poll;

use dwin_ui::draw::{Buffered, Native, Screen, Streaming};
use dwin_ui::protocol::Rotation;
use dwin_ui::simulator::{Hardware, Simulator};
use dwin_ui::{Loader, Profile, Simulation, Ui};
use embedded_graphics::image::Image;
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_6X10};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::pixelcolor::raw::RawU16;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, Line as Stroke, PrimitiveStyle, Rectangle, Triangle};
use embedded_graphics::text::Text;
use fastrand::Rng;

use crate::comparison::{Baseline, Line, Scene, baseline, buffered, geometric_mean, line_seconds, psnr, streaming};
use crate::support::{page, seeds};

/// Two of the colours spell the frame's tail, and so do the coordinates 0xCC, 0x33C3 and 0x3C.
fn scribble<D: DrawTarget<Color = Rgb565, Error: std::fmt::Debug>>(target: &mut D, mut dice: Rng) {
    for _ in 0..dice.u8(1..8) {
        let color = Rgb565::from(RawU16::new(
            [0xCC33, 0xC33C, 0x33C3, 0x00CC, 0x3C00, 0xFFFF, 0, dice.u16(..)][dice.usize(..8)],
        ));
        let [a, b, c] = [(); 3].map(|()| {
            Point::from([(); 2].map(|()| {
                if dice.u8(..6) == 0 { [0xCC, 0x33, 0xC3, 0x3C][dice.usize(..4)] } else { dice.i32(-40..260) }
            }))
        });
        let far = Point::from(
            [(); 2].map(|()| [i32::MIN, i32::MAX - 70_000, -65_536, 65_540, 0x33C3, -3, 5][dice.usize(..7)]),
        );
        let style = if dice.bool() {
            PrimitiveStyle::with_fill(color)
        } else {
            PrimitiveStyle::with_stroke(color, dice.u32(1..5))
        };
        let size = Size::new(dice.u32(..70), dice.u32(..70));
        match dice.u8(..20) {
            0 => target.clear(color),
            1 | 2 => target.fill_solid(&Rectangle::new(far, Size::new(dice.u32(..70_000), dice.u32(..70_000))), color),
            3 | 4 => target.draw_iter(
                [far, a, a + Point::new(1, 0), Point::new(i32::MAX, i32::MIN), b].map(|point| Pixel(point, color)),
            ),
            5..=7 => Rectangle::new(a, size).into_styled(style).draw(target),
            8..=10 => Circle::new(a, size.width).into_styled(style).draw(target),
            11 | 12 => Triangle::new(a, b, c).into_styled(style).draw(target),
            13..=15 => Stroke::new(a, b).into_styled(style).draw(target),
            16 | 17 => Text::new("Tail 33 C3\n3C", a, MonoTextStyle::new(&FONT_6X10, color)).draw(target).map(drop),
            _ => target.fill_contiguous(
                &Rectangle::new(a, size),
                (0..dice.u32(..3000))
                    .map(|index| if index % 7 < 3 { color } else { RawU16::new((index / 5) as u16).into() }),
            ),
        }
        .unwrap();
    }
}

#[test]
fn random_drawing_is_exact_through_both_targets_on_every_model() {
    for seed in seeds(90) {
        let mut dice = Rng::with_seed(seed);
        let size = (210, 230);
        let profile = Profile::ALL[seed as usize % Profile::ALL.len()].1;
        // A DGUS panel needs the pages that `pack` writes for any document of its size.
        let blank =
            Loader::new().profile("any", profile).size(size.0, size.1).parse("blank", r#"Ui(pages: {"p": ""})"#);
        let screen = Screen::new(profile, size, Rotation::Deg90);
        let panel = || {
            let mut panel = Simulator::new(Hardware::new(profile.model, size, Rotation::Deg90));
            panel.install(blank.as_ref().unwrap().assets());
            panel
        };
        let mut wanted = Baseline::new(size);
        let mut streamed = Streaming::new(panel(), screen);
        let mut kept = Buffered::new(screen);
        let mut behind = panel();
        streamed.clear(Rgb565::BLACK).unwrap();
        for _ in 0..4 {
            let frame = dice.fork();
            scribble(&mut wanted, frame.clone());
            scribble(&mut streamed, frame.clone());
            scribble(&mut kept, frame);
            streamed.flush().unwrap();
            if dice.bool() {
                kept.flush(&mut behind).unwrap();
            } else {
                assert!(matches!(crate::drivers::poll_once(kept.flush_async(&mut behind)), Poll::Ready(Ok(_))));
            }
            for panel in [streamed.writer(), &mut behind] {
                assert_eq!(panel.take_faults().first().map(ToString::to_string), None, "seed {seed}");
                assert_eq!(panel.picture().differences(&wanted.picture), 0, "seed {seed}");
            }
            assert_eq!(kept.flush(&mut behind).unwrap(), 0);
        }
    }
}

#[test]
fn a_dgus_list_that_fills_up_says_so_or_starts_again() {
    let (screen, document) = (
        Screen::new(Profile::DGUS2, (800, 480), Rotation::Deg0),
        Ui::parse(r#"Ui(panel: (model: "dgus2"), pages: {"p": ""})"#),
    );
    let mut panel = Simulation::panel_for(document.unwrap().document(), &Default::default());
    let mut streamed = Streaming::new(panel.clone(), screen);
    let mut kept = Buffered::new(screen);
    let mut wanted = Baseline::new(screen.size);
    for color in [Rgb565::RED, Rgb565::GREEN, Rgb565::BLUE] {
        let dots = (0..5000).map(|index| Pixel(Point::new(index % 100 * 8, index / 100 * 9), color));
        streamed.draw_iter(dots.clone()).and_then(|()| streamed.flush()).unwrap();
        wanted.draw_iter(dots.clone()).unwrap();
        kept.draw_iter(dots).unwrap();
        kept.flush(&mut panel).unwrap();
        assert!(panel.picture() == wanted.picture && !kept.is_full());
        assert_eq!(streamed.is_full(), color == Rgb565::BLUE);
    }
    streamed.clear(Rgb565::BLACK).and_then(|()| streamed.flush()).unwrap();
    assert!(!streamed.is_full());
}

#[test]
fn the_still_scenes_are_exact_and_meet_their_goals() {
    let mut streamed = Vec::new();
    let mut kept = Vec::new();
    for scene in Scene::STILL {
        let plain = baseline(scene);
        for (gains, ours) in [(&mut streamed, streaming(scene)), (&mut kept, buffered(scene, None))] {
            assert!(ours.picture == plain.picture && ours.bytes <= plain.bytes, "{scene:?}");
            gains.push(plain.bytes as f64 / ours.bytes as f64);
        }
    }
    assert!(geometric_mean(&streamed) >= 2.0 && geometric_mean(&kept) >= 3.0, "{streamed:?} {kept:?}");
}

#[test]
fn a_clock_that_redraws_everything_pays_for_what_changed() {
    let plain = baseline(Scene::Clock);
    let ours = buffered(Scene::Clock, None);
    assert!(ours.picture == plain.picture && 20 * ours.bytes <= plain.bytes, "{} against {}", ours.bytes, plain.bytes);
}

#[test]
fn a_lossy_photo_meets_its_goals() {
    let ours = buffered(Scene::Photo, Some(85));
    assert!(line_seconds(ours.bytes) < 3.5 && psnr(&ours.picture, &baseline(Scene::Photo).picture) >= 30.0);
}

#[test]
fn scrolled_content_is_moved() {
    let mut target = Buffered::new(Screen::ENDER_3_V2);
    let mut panel = Simulator::new(Default::default());
    let mut plain = Baseline::new((272, 480));
    let sizes = [0, -14].map(|y| {
        crate::scenes::text(&mut target.translated(Point::new(0, y)), false).unwrap();
        crate::scenes::text(&mut plain.translated(Point::new(0, y)), false).unwrap();
        target.flush(&mut panel).unwrap()
    });
    assert!(panel.picture() == plain.picture && 20 * sizes[1] < sizes[0], "{sizes:?}");
}

#[test]
fn the_panel_s_own_text_stays_until_it_is_drawn_over() {
    let mut target = Buffered::new(Screen::ENDER_3_V2);
    let mut panel = Simulator::new(Default::default());
    target.clear(Rgb565::BLUE).unwrap();
    assert!(
        target
            .command(
                &mut panel,
                Native::Text { at: Point::new(8, 8), font: 3, color: Rgb565::WHITE, background: None, text: "Hi" }
            )
            .unwrap()
    );
    let mut lit = |target: &mut Buffered<_>| {
        target
            .flush(&mut panel)
            .map(|_| panel.picture().pixels().iter().filter(|&&pixel| pixel != 0x001F).count())
            .unwrap()
    };
    assert!(lit(&mut target) > 20);
    target.clear(Rgb565::BLUE).unwrap();
    assert_eq!(lit(&mut target), 0);
}

#[test]
fn a_streaming_target_is_small_and_returns_write_errors() {
    let size = size_of::<Streaming<&mut Line>>();
    assert!(size <= 1100, "{size}");
    let mut room = [0; 100];
    assert!(crate::scenes::shapes(&mut Streaming::new(&mut room[..], Screen::ENDER_3_V2)).is_err());
}

#[test]
fn bmp_files_of_every_depth_draw_exactly() {
    for depth in [1_u16, 4, 8, 16, 24, 32] {
        let mut dice = Rng::with_seed(depth.into());
        let colors = if depth <= 8 { 1_u32 << depth } else { 0 };
        let data = u32::from(depth) * 4 * 9;
        let start = 54 + 4 * colors;
        let header = [start + data, 0, start, 40, 32, 9, 1 | u32::from(depth) << 16, 0, data, 0, 0, colors, 0];
        let file: Vec<u8> = b"BM"
            .iter()
            .copied()
            .chain(header.into_iter().flat_map(u32::to_le_bytes))
            .chain((0..4 * colors + data).map(|_| dice.u8(..)))
            .collect();
        let bmp = tinybmp::Bmp::<Rgb565>::from_slice(&file).unwrap();
        let mut plain = Baseline::new((272, 480));
        let mut target = Streaming::new(Simulator::new(Default::default()), Screen::ENDER_3_V2);
        target.clear(Rgb565::BLACK).unwrap();
        Image::new(&bmp, Point::new(-3, 5)).draw(&mut plain).unwrap();
        Image::new(&bmp, Point::new(-3, 5)).draw(&mut target).unwrap();
        target.flush().unwrap();
        assert!(plain.bytes > 100 && target.writer().picture() == plain.picture, "{depth} bits");
    }
}

#[test]
fn a_canvas_is_clipped_to_its_box_and_comes_back_with_its_page() {
    let mut screen =
        page(r#""away": Flag(false)"#, r#"Absolute([Canvas("pad", at: (20, 30), size: (40, 50), visible: "!away")])"#);
    let before = screen.picture();
    Circle::new(Point::new(-50, -50), 200)
        .into_styled(PrimitiveStyle::with_fill(Rgb565::RED))
        .draw(screen.ui_mut().canvas("pad").unwrap())
        .unwrap();
    assert_eq!(screen.update().unwrap().bytes, 23);
    let painted = screen.picture();
    assert_eq!(crate::support::changed_area(&before, &painted), Some((20, 30, 59, 79)));
    screen.run("set away=true\nset away=false").unwrap();
    assert!(screen.picture() == painted);
}
