//! Plain embedded-graphics programs for a screen of 272 by 480. None of them knows of DWIN.
#![allow(dead_code, reason = "each example draws only some")]

use std::f32::consts::TAU;

use embedded_graphics::image::Image;
use embedded_graphics::mono_font::ascii::{FONT_6X10, FONT_8X13, FONT_10X20};
use embedded_graphics::mono_font::{MonoTextStyle, MonoTextStyleBuilder};
use embedded_graphics::pixelcolor::{Rgb565, Rgb888};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Arc, Circle, Ellipse, Line, Polyline, PrimitiveStyle, PrimitiveStyleBuilder, Rectangle, RoundedRectangle, Triangle,
};
use embedded_graphics::text::{Alignment, Text};
use embedded_menu::interaction::{Action, Interaction, Navigation};
use embedded_menu::selection_indicator::style::rectangle::Rectangle as Bar;
use embedded_menu::{Menu, MenuStyle};
use tinybmp::Bmp;

const NIGHT: Rgb565 = Rgb565::new(2, 5, 3);
const SLATE: Rgb565 = Rgb565::new(7, 17, 10);
const SKY: Rgb565 = Rgb565::new(9, 44, 31);
const AMBER: Rgb565 = Rgb565::new(31, 44, 9);
const MINT: Rgb565 = Rgb565::new(10, 52, 17);
const CHALK: Rgb565 = Rgb565::new(30, 61, 31);

const PROSE: &str = "A serial screen keeps its own pixels and draws on command. The line to it is slow, so each byte counts: \
    a page of text sent dot by dot takes many seconds, while 42 well chosen frames can do the same in a blink. ";

pub fn shapes<D: DrawTarget<Color = Rgb565>>(target: &mut D) -> Result<(), D::Error> {
    let both = |fill, stroke, width| {
        PrimitiveStyleBuilder::new().fill_color(fill).stroke_color(stroke).stroke_width(width).build()
    };
    target.clear(NIGHT)?;
    Text::with_alignment(
        "embedded-graphics",
        Point::new(136, 36),
        MonoTextStyle::new(&FONT_10X20, CHALK),
        Alignment::Center,
    )
    .draw(target)?;
    Circle::new(Point::new(20, 64), 104).into_styled(both(SLATE, SKY, 5)).draw(target)?;
    Triangle::new(Point::new(148, 164), Point::new(252, 164), Point::new(200, 68))
        .into_styled(both(SLATE, AMBER, 3))
        .draw(target)?;
    RoundedRectangle::with_equal_corners(Rectangle::new(Point::new(20, 196), Size::new(104, 84)), Size::new(16, 16))
        .into_styled(both(SLATE, MINT, 3))
        .draw(target)?;
    Rectangle::new(Point::new(148, 196), Size::new(104, 84)).into_styled(both(SLATE, CHALK, 2)).draw(target)?;
    Ellipse::new(Point::new(20, 316), Size::new(104, 64))
        .into_styled(PrimitiveStyle::with_stroke(AMBER, 1))
        .draw(target)?;
    Arc::new(Point::new(156, 304), 88, 135.0.deg(), 220.0.deg())
        .into_styled(PrimitiveStyle::with_stroke(SKY, 8))
        .draw(target)?;
    (0..4).try_for_each(|index| {
        Line::new(Point::new(20 + 60 * index, 456), Point::new(68 + 60 * index, 412))
            .into_styled(PrimitiveStyle::with_stroke(MINT, 1 + index as u32))
            .draw(target)
    })
}

pub fn text<D: DrawTarget<Color = Rgb565>>(target: &mut D, opaque: bool) -> Result<(), D::Error> {
    let style = MonoTextStyleBuilder::new().font(&FONT_8X13).text_color(CHALK);
    let style = if opaque { style.background_color(SLATE) } else { style }.build();
    let page = PROSE.repeat(6);
    target.clear(NIGHT)?;
    (0..32).try_for_each(|row| {
        Text::new(&page[32 * row..][..32], Point::new(8, 24 + 14 * row as i32), style).draw(target).map(drop)
    })
}

pub fn plot<D: DrawTarget<Color = Rgb565>>(target: &mut D) -> Result<(), D::Error> {
    let grid = PrimitiveStyle::with_stroke(SLATE, 1);
    let small = MonoTextStyle::new(&FONT_6X10, CHALK);
    target.clear(NIGHT)?;
    for step in 0..=8 {
        let (x, y) = (32 + 28 * step, 80 + 40 * step);
        Line::new(Point::new(32, y), Point::new(256, y)).into_styled(grid).draw(target)?;
        Line::new(Point::new(x, 80), Point::new(x, 400)).into_styled(grid).draw(target)?;
        Text::with_alignment(&(240 - 30 * step).to_string(), Point::new(27, y + 3), small, Alignment::Right)
            .draw(target)?;
    }
    for (color, width, height, ripple) in [(SKY, 2, 270.0, 34.0), (AMBER, 1, 90.0, 14.0)] {
        let level =
            |time: f32| height * (1.0 - (-time / 40.0).exp()) + ripple * (time / 9.0).sin() * (-time / 120.0).exp();
        let points: Vec<Point> =
            (0..=112).map(|index| Point::new(32 + 2 * index, 400 - level(2.0 * index as f32) as i32)).collect();
        Polyline::new(&points).into_styled(PrimitiveStyle::with_stroke(color, width)).draw(target)?;
    }
    Ok(())
}

pub fn icon<D: DrawTarget<Color = Rgb565>>(target: &mut D) -> Result<(), D::Error> {
    let bmp = Bmp::<Rgb565>::from_slice(include_bytes!("nozzle.bmp")).expect("the file is a BMP");
    target.clear(NIGHT)?;
    Image::new(&bmp, Point::new(104, 208)).draw(target)
}

/// Clears the screen and draws all of a clock.
pub fn clock<D: DrawTarget<Color = Rgb565>>(target: &mut D, seconds: u32) -> Result<(), D::Error> {
    let centre = Point::new(136, 200);
    let towards = |turn: f32, reach: f32| {
        centre + Point::new((reach * (turn * TAU).sin()).round() as i32, (-reach * (turn * TAU).cos()).round() as i32)
    };
    target.clear(NIGHT)?;
    Circle::with_center(centre, 240).into_styled(PrimitiveStyle::with_stroke(SKY, 4)).draw(target)?;
    for hour in 0..12 {
        let turn = hour as f32 / 12.0;
        Line::new(towards(turn, 108.0), towards(turn, 114.0))
            .into_styled(PrimitiveStyle::with_stroke(CHALK, 2))
            .draw(target)?;
        let numeral = if hour == 0 { 12 } else { hour }.to_string();
        Text::with_alignment(
            &numeral,
            towards(turn, 94.0) + Point::new(0, 6),
            MonoTextStyle::new(&FONT_10X20, CHALK),
            Alignment::Center,
        )
        .draw(target)?;
    }
    for (turn, reach, color, width) in [
        ((seconds / 60) as f32 / 720.0, 52.0, CHALK, 5),
        ((seconds / 60) as f32 / 60.0, 76.0, CHALK, 3),
        (seconds as f32 / 60.0, 84.0, AMBER, 1),
    ] {
        Line::new(centre, towards(turn.fract(), reach))
            .into_styled(PrimitiveStyle::with_stroke(color, width))
            .draw(target)?;
    }
    Circle::with_center(centre, 11).into_styled(PrimitiveStyle::with_fill(AMBER)).draw(target)?;
    let time = format!("{:02}:{:02}:{:02}", seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    Text::with_alignment(&time, Point::new(136, 380), MonoTextStyle::new(&FONT_10X20, SKY), Alignment::Center)
        .draw(target)
        .map(drop)
}

#[derive(Clone, Copy)]
struct Colors;

impl embedded_menu::theme::Theme for Colors {
    type Color = Rgb565;

    fn text_color(&self) -> Rgb565 {
        CHALK
    }

    fn selected_text_color(&self) -> Rgb565 {
        NIGHT
    }

    fn selection_color(&self) -> Rgb565 {
        SKY
    }
}

/// A menu from the embedded-menu crate, after so many inputs.
pub fn menu<D: DrawTarget<Color = Rgb565>>(target: &mut D, inputs: usize) -> Result<(), D::Error> {
    let style =
        MenuStyle::new(Colors).with_font(&FONT_10X20).with_title_font(&FONT_10X20).with_selection_indicator(Bar);
    let mut menu = Menu::with_style("Printer", style)
        .add_item("Preheat", ">", |_| ())
        .add_item("Part fan", false, |_| ())
        .add_item("Level the bed", ">", |_| ())
        .add_item("Case light", true, |_| ())
        .add_item("Runout sensor", true, |_| ())
        .add_item("Power loss recovery", false, |_| ())
        .add_item("Store settings", ">", |_| ())
        .add_item("About", ">", |_| ())
        .build();
    target.clear(NIGHT)?;
    let mut area = target.cropped(&Rectangle::new(Point::new(8, 16), Size::new(256, 448)));
    menu.update(&area);
    for index in 0..inputs {
        menu.interact(if index % 3 == 1 {
            Interaction::Action(Action::Select)
        } else {
            Interaction::Navigation(Navigation::Next)
        });
        menu.update(&area);
    }
    menu.draw(&mut area)
}

/// A landscape with soft light, hard edges, fine texture and grain.
pub fn photo<D: DrawTarget<Color = Rgb565>>(target: &mut D) -> Result<(), D::Error> {
    let mut grain = fastrand::Rng::with_seed(1);
    let pixel = |index: u32| {
        let (x, y) = ((index % 272) as f32, (index / 272) as f32);
        let glow = (-(x - 180.0).hypot(y - 170.0) / 70.0).exp();
        let cloud = ((x / 37.0 + (y / 19.0).sin()).sin() * (y / 23.0 + x / 90.0).sin()).max(0.0);
        let ridge =
            |base: f32, phase: f32| y > base + 22.0 * (x / 41.0 + phase).sin() + 7.0 * (x / 11.0 + 2.0 * phase).sin();
        let texture = 14.0 * (x / 3.1 + (y / 4.3).sin() * 2.0).sin() * (y / 2.7).cos();
        let color = match () {
            () if ridge(380.0, 4.0) => [44.0 + texture, 84.0 + 1.4 * texture, 40.0 + texture / 2.0],
            () if ridge(300.0, 2.0) => [58.0 + texture / 2.0, 92.0 + texture / 2.0, 96.0 + 40.0 * glow],
            () if ridge(240.0, 0.0) => [100.0 + 90.0 * glow, 112.0 + 60.0 * glow, 150.0],
            () => [
                70.0 + y / 3.0 + 190.0 * glow + 50.0 * cloud,
                120.0 + y / 5.0 + 120.0 * glow + 40.0 * cloud,
                205.0 + 25.0 * cloud,
            ],
        };
        let noise = 8.0 * (grain.f32() - 0.5);
        let [red, green, blue] = color.map(|channel: f32| (channel + noise) as u8);
        Rgb888::new(red, green, blue).into()
    };
    target.fill_contiguous(&Rectangle::new(Point::zero(), Size::new(272, 480)), (0..272 * 480).map(pixel))
}
