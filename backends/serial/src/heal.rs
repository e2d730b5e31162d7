//! Repaints the screen a tile at a time, since damage on the line cannot be seen.

use dwin_ui_protocol::Rotation;
use dwin_ui_scene::{Dirty, Query, Rect, Scene, Shape};

use crate::Job;
use crate::paint::{Overdraw, Painter};
use crate::wire::{Op, Wire};

/// Tiles lie in bands of about this height.
const BAND: i16 = 48;
/// The bytes that a tile aims to stay under.
const TILE_BYTES: u32 = 200;
/// How often the rotation and the backlight are sent again. No tile heals while the rotation is wrong.
const SETTINGS_EVERY_MS: u32 = 2000;
/// How often what may make the screen blink is sent again: a rotation that is trusted, and the backdrop.
const RARELY_MS: u32 = 60_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Healer {
    /// The share of the line that it may use, or 0.
    pub percent: u8,
    /// The microseconds that must pass before it has paid for what it sent.
    pub debt: u32,
    since_settings: u32,
    since_rotation: u32,
    since_backdrop: u32,
    /// Whether the panel has confirmed its rotation to a link that would see it reset.
    pub trusts_rotation: bool,
    /// The last tile that was finished.
    done: Rect,
    /// Each time in a row that an update cuts a tile short, the next is half the size.
    interruptions: u8,
}

/// One piece of healing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tile {
    area: Rect,
    settings: bool,
    rotation: bool,
    /// What may be wrong if it is cut short.
    pub overdrawn: Rect,
    /// Whether it loads the atlas, and SRAM. What it loads is not known if it is cut short.
    pub loads_atlas: bool,
    pub loads_jpeg: bool,
    /// A pointer, so that firmware which never heals does not link it.
    pub send: fn(&Self, &Job<'_>, &mut Wire<'_>, Rotation, u8),
}

impl Healer {
    pub const OFF: Self = Self {
        percent: 0,
        debt: 0,
        since_settings: 0,
        since_rotation: 0,
        since_backdrop: 0,
        trusts_rotation: false,
        done: Rect::EMPTY,
        interruptions: 0,
    };
    pub fn pass(&mut self, milliseconds: u32) {
        self.debt = self.debt.saturating_sub(milliseconds.saturating_mul(1000));
        for since in [&mut self.since_settings, &mut self.since_rotation, &mut self.since_backdrop] {
            *since = since.saturating_add(milliseconds);
        }
    }

    /// Notes that an update is sending the rotation.
    pub fn rotation_sent(&mut self) {
        self.since_rotation = 0;
    }

    /// Whether to load the page's backdrop again. Only a command that paints the whole screen can, so it is rare.
    pub fn take_backdrop_turn(&mut self, has_backdrop: bool) -> bool {
        let is_due = has_backdrop && self.since_backdrop >= RARELY_MS;
        if is_due || !has_backdrop {
            self.since_backdrop = 0;
        }
        is_due
    }

    pub fn charge(&mut self, line_micros: u32) {
        self.debt = self.debt.saturating_add(line_micros.saturating_mul(100u32.div_ceil(self.percent.max(1).into())));
    }

    pub fn finished(&mut self, tile: &Tile) {
        self.done = tile.area;
        self.interruptions = 0;
        if tile.settings {
            self.since_settings = 0;
        }
        if tile.rotation {
            self.rotation_sent();
        }
    }

    pub fn interrupted(&mut self) {
        self.interruptions = (self.interruptions + 1).min(3);
    }

    /// The tile after the last. Its edges keep clear of text and icons, which would be sent once for each side.
    pub fn next_tile(&self, job: &Job<'_>, wire: &Wire<'_>) -> Tile {
        let scene = job.change.after();
        let screen = wire.screen;
        let done = self.done;
        let mut area = Rect { left: done.right, right: screen.right, ..done };
        if area.is_empty() {
            let top = if done.bottom < screen.bottom { done.bottom } else { 0 };
            area = Rect { top, bottom: (top + BAND).min(screen.bottom), ..screen };
            for _ in 0..4 {
                area.bottom = straddling(scene, Rect { top: area.bottom - 1, ..area }).bottom;
            }
        }
        loop {
            let mut bytes = 0;
            let mut count = |frame: &[u8], _| {
                bytes += frame.len() as u32;
                true
            };
            let mut trial = Wire::new(wire.profile, screen, wire.held, &mut count);
            let (overdrawn, crowded) = paint(area, job, &mut trial);
            let loads_atlas = trial.loaded_atlas || (area.left, area.top) == (0, 0);
            let loads_jpeg = trial.loaded_jpeg;
            let middle = area.left + area.width() / 2;
            let across = straddling(scene, Rect { left: middle, right: middle + 1, ..area });
            let cut = [across.left, across.right].into_iter().find(|&x| x > area.left && x < area.right);
            // A fill that is too crowded would flicker, so it is split even through text.
            let cut = cut.or(Some(middle).filter(|_| crowded && area.width() > 1));
            match cut.filter(|_| crowded || bytes > TILE_BYTES >> self.interruptions) {
                Some(right) => area.right = right,
                None => {
                    let settings = self.since_settings >= SETTINGS_EVERY_MS;
                    let rotation = settings && (!self.trusts_rotation || self.since_rotation >= RARELY_MS);
                    return Tile { area, settings, rotation, overdrawn, loads_atlas, loads_jpeg, send: Tile::paint };
                }
            }
        }
    }
}

/// `line`, widened to the text and icons that it crosses.
fn straddling(scene: &dyn Scene, line: Rect) -> Rect {
    let mut all = line;
    scene.visit(&Query::all(line), &mut |item| {
        if matches!(item.shape, Shape::Text { .. } | Shape::Icon { .. }) {
            all = all.union(&item.area);
        }
    });
    all
}

fn paint(area: Rect, job: &Job<'_>, wire: &mut Wire<'_>) -> (Rect, bool) {
    let mut painter = Painter::new(wire, job, Overdraw::Avoided);
    painter.repair(&Dirty::all(area));
    painter.flush();
    (painter.overdrawn, painter.crowded)
}

impl Tile {
    fn paint(&self, job: &Job<'_>, wire: &mut Wire<'_>, rotation: Rotation, backlight: u8) {
        wire.held.doubt_palette();
        if self.rotation {
            wire.send(&Op::Rotate(rotation));
        }
        if self.settings {
            wire.send(&Op::Backlight(backlight));
            wire.send(&Op::KeepAnimations(wire.held.animations));
        }
        if (self.area.left, self.area.top) == (0, 0) {
            // The next copy loads the atlas again.
            wire.held.atlas = None;
        }
        if let Some(pictures) = wire.profile.pictures
            && wire.held.jpeg != 0
        {
            (pictures.rewrite_jpeg)(job, wire);
        }
        paint(self.area, job, wire);
    }
}
