//! Repaints the screen a tile at a time, since damage on the line cannot be seen.

use dwin_ui_protocol::Rotation;
use dwin_ui_scene::{Query, Rect, Scene, Shape};

use crate::Job;
use crate::paint::{Bookmark, Overdraw, Painter, Repairs, Setting};
use crate::wire::{Held, Op, Wire};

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
    /// The next tile, while it is being cut down to size.
    trial: Rect,
}

/// One piece of healing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tile {
    pub area: Rect,
    settings: bool,
    rotation: bool,
    /// What may be wrong if it is cut short.
    pub overdrawn: Rect,
    /// Whether it loads the atlas, and SRAM. What it loads is not known if it is cut short.
    pub loads_atlas: bool,
    pub loads_jpeg: bool,
    /// Sends what comes before its painting. It is a pointer, so that firmware which never heals does not link it.
    pub open: fn(&Self, &Job<'_>, &mut Wire<'_>, Rotation, u8),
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
        trial: Rect::EMPTY,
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

    /// The screen has changed since the next tile was tried.
    pub fn forget_trial(&mut self) {
        self.trial = Rect::EMPTY;
    }

    /// The rest of the band of the last tile, or else the next band. Its edges keep clear of text and icons, which
    /// would be sent once for each side.
    fn next_area(&self, scene: &dyn Scene, screen: Rect) -> Rect {
        let done = self.done;
        let mut area = Rect { left: done.right, right: screen.right, ..done };
        if area.is_empty() {
            let top = if done.bottom < screen.bottom { done.bottom } else { 0 };
            area = Rect { top, bottom: (top + BAND).min(screen.bottom), ..screen };
            for _ in 0..4 {
                area.bottom = straddling(scene, Rect { top: area.bottom - 1, ..area }).bottom;
            }
        }
        area
    }

    /// The tile after the last, unless the steps run out first. It is halved until a trial shows it to be small enough.
    pub fn next_tile(&mut self, setting: &Setting<'_>, held: Held, steps: &mut u32) -> Option<Tile> {
        if self.trial.is_empty() {
            self.trial = self.next_area(setting.job.change.after(), setting.screen);
        }
        while *steps > 0 {
            match self.try_tile(setting, held, steps) {
                Ok(tile) => {
                    self.forget_trial();
                    return Some(tile);
                }
                Err(right) => self.trial.right = right,
            }
        }
        None
    }

    /// Gives the tile, or else where to cut it. A trial is never left half done, but ends once the tile is too large.
    fn try_tile(&self, setting: &Setting<'_>, held: Held, steps: &mut u32) -> Result<Tile, i16> {
        let scene = setting.job.change.after();
        let area = self.trial;
        let middle = area.left + area.width() / 2;
        let across = straddling(scene, Rect { left: middle, right: middle + 1, ..area });
        let cut = [across.left, across.right].into_iter().find(|&x| x > area.left && x < area.right);
        let mut bytes = 0;
        let mut count = |frame: &[u8], _| {
            bytes += frame.len() as u32;
            cut.is_none() || bytes <= TILE_BYTES >> self.interruptions
        };
        let mut bookmark = Bookmark::new(held);
        let mut steps_left = u32::MAX;
        let mut painter = Painter::new(setting, &mut bookmark, &mut steps_left, &mut count);
        painter.overdraw = Overdraw::Avoided;
        let is_small = painter.repair(&[], &mut Repairs::of(scene, area)) && painter.step(&mut Painter::flush);
        let Painter { overdrawn, crowded, wire: Wire { loaded_atlas, loaded_jpeg, .. }, .. } = painter;
        *steps = steps.saturating_sub(u32::MAX - steps_left);
        // A fill that is too crowded would flicker, so it is split even through text.
        let cut = cut.or(Some(middle).filter(|_| area.width() > 1));
        if let Some(right) = cut.filter(|_| crowded || !is_small) {
            return Err(right);
        }
        let settings = self.since_settings >= SETTINGS_EVERY_MS;
        let rotation = settings && (!self.trusts_rotation || self.since_rotation >= RARELY_MS);
        let loads_atlas = loaded_atlas || (area.left, area.top) == (0, 0);
        Ok(Tile { area, settings, rotation, overdrawn, loads_atlas, loads_jpeg: loaded_jpeg, open: Tile::open })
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

impl Tile {
    fn open(&self, job: &Job<'_>, wire: &mut Wire<'_>, rotation: Rotation, backlight: u8) {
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
    }
}
