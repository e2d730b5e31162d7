//! The commands that draw stored pictures and icons.

use dwin_ui_assets::{Picture, SourceImage, rgb888};
use dwin_ui_protocol::jpeg::PanelJpeg;
use dwin_ui_protocol::t5uic1::{Blend, Command};
use dwin_ui_protocol::{Area, Point};

use crate::{Quirk, Simulator};

/// No source gives the level up to which a colour counts as black, so these are guesses.
const BLACK: u8 = 8;
const TOLERANT_BLACK: u8 = 32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Animation {
    at: Point,
    running: bool,
    library: u8,
    first: u8,
    last: u8,
    interval: u8,
}

impl Simulator {
    pub(crate) fn show_picture(&mut self, id: u8) {
        let picture = self.store.picture(id, self.hardware.glass);
        self.framebuffer.changed |= picture != self.framebuffer.picture;
        let (width, height) = self.framebuffer.size();
        self.framebuffer.note(dwin_ui_protocol::Area::new(0, 0, width.saturating_sub(1), height.saturating_sub(1)));
        self.framebuffer.picture.clone_from(&picture);
        self.caches[0] = Some(picture);
    }

    pub(crate) fn icons(&mut self, mut at: Point, blend: Blend, library: u8, ids: &[u8]) {
        if ids.len() > 1 {
            self.doubt("how several icons in one frame are spaced is not known");
        }
        for &id in ids {
            let icon = self.store.icon(library, id.into());
            self.lay(at, &icon, blend, "the icon");
            at.x = at.x.saturating_add(icon.size().0);
        }
    }

    pub(crate) fn sram_picture(&mut self, at: Point, blend: Blend, address: u16) {
        let file = &self.sram[address.into()..];
        let file = file[..file.len().min(usize::from(self.hardware.model.max_jpeg) + 1)].to_vec();
        if let Some(image) = self.decode_sent_jpeg(&file, "in SRAM") {
            self.lay(at, &image.to_picture(), blend, "the picture");
        }
    }

    /// Decodes a JPEG that came down the line and lies at `place`.
    pub(crate) fn decode_sent_jpeg(&mut self, file: &[u8], place: &str) -> Option<SourceImage> {
        if PanelJpeg::new(file).is_some_and(|jpeg| !jpeg.is_unchanged()) {
            self.doubt(format!("the JPEG {place} lacks component ids 1, 2, 3 or has its SOF before a DQT"));
        }
        let image =
            SourceImage::decode_as_panel(file).inspect_err(|error| self.doubt(format!("what lies {place} {error}")));
        image.ok().filter(|_| !self.has_quirk(Quirk::NoJpeg))
    }

    pub(crate) fn copy(&mut self, cache: u8, blend: Blend, from: Area, to: Point) {
        let Area { start, end } = self.tidy(from);
        let Some(source) = &self.caches[usize::from(cache & 1)] else {
            return self.doubt(format!("it copies from off-screen area {cache}, into which nothing was loaded"));
        };
        let size = ((end.x - start.x).min(2047) + 1, (end.y - start.y).min(2047) + 1);
        let part = Picture::from_fn(size, |x, y| {
            self.framebuffer.read(source, (start.x + x).into(), (start.y + y).into()).unwrap_or(0)
        });
        self.lay(to, &part, blend, "the copy");
    }

    fn lay(&mut self, at: Point, picture: &Picture, blend: Blend, what: &str) {
        self.picture_pixels += picture.pixels().len() as u32;
        let behind = self.caches[0].as_ref().filter(|_| blend.restore && !blend.opaque).map(|backdrop| {
            let place = |start: u16, offset: u16| u32::from(start) + u32::from(offset);
            Picture::from_fn(picture.size(), |x, y| {
                self.framebuffer.read(backdrop, place(at.x, x), place(at.y, y)).unwrap_or(0)
            })
        });
        let black = if blend.tolerant { TOLERANT_BLACK } else { BLACK };
        let shows = |color: &u16| blend.opaque || rgb888(*color).iter().any(|&level| level > black);
        self.blit(at, picture.size(), what, |x, y| {
            picture.get(x, y).filter(shows).or_else(|| behind.as_ref()?.get(x, y))
        });
    }

    pub(crate) fn control_animations(&mut self, command: &Command<'_>) {
        match *command {
            Command::Animate { at, group, running, restart, library, first, last, interval } => {
                if self.hardware.model.is_careful && !restart {
                    self.doubt("shipped firmware starts an animation only with its restart bit set");
                }
                self.animations[usize::from(group % 16)] =
                    Some(Animation { at, running, library, first, last, interval });
                self.animate(usize::from(group % 16));
            }
            Command::RunAnimations { groups } => {
                for (group, animation) in self.animations.iter_mut().enumerate() {
                    animation.iter_mut().for_each(|animation| animation.running = groups >> group & 1 != 0);
                }
            }
            _ => {}
        }
    }

    /// The icon goes by the clock alone, so that a picture does not depend on when the animation was last set up.
    /// It shows at once, with no 0x3D.
    pub(crate) fn animate(&mut self, group: usize) {
        let Some(Animation { at, running: true, library, first, last, interval }) = self.animations[group] else {
            return;
        };
        let step = self.clock_ms / (10 * u64::from(interval.max(1))) % (u64::from(last.saturating_sub(first)) + 1);
        let icon = self.store.icon(library, u16::from(first) + step as u16);
        self.lay(at, &icon, Blend::OPAQUE, "the animation");
        std::mem::swap(&mut self.framebuffer.picture, &mut self.shown);
        self.lay(at, &icon, Blend::OPAQUE, "the animation");
        std::mem::swap(&mut self.framebuffer.picture, &mut self.shown);
    }
}
