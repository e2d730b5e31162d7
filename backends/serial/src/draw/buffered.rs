use core::convert::Infallible;

use dwin_ui_protocol::MAX_FRAME;
use dwin_ui_scene::{Rect, Shift};
use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::batch::each_inside;
use super::cover::Cover;
use super::surface::Surface;
use super::{Native, Screen, scroll};
use crate::wire::{Held, Op, Sink, Wire};

/// A foreign pixel's shown colour means nothing, so it tells whether the pixel has been drawn over.
const LEFT_ALONE: u16 = 0;
const DRAWN_OVER: u16 = 1;

/// A `DrawTarget` that keeps the picture, and on [`Self::flush`] sends only what changed. It starts black.
///
/// ```
/// use dwin_ui_serial::draw::{Buffered, Screen};
/// use embedded_graphics_core::{pixelcolor::Rgb565, prelude::*};
///
/// let screen = Screen::ENDER_3_V2;
/// let storage = vec![0; Buffered::storage_len(screen.size)];
/// let mut display = Buffered::with_storage(storage, screen).expect("enough storage");
/// let mut uart = &mut [0; 64][..];
/// display.clear(Rgb565::BLUE);
/// assert_eq!(display.flush(&mut uart)?, 23);
/// display.clear(Rgb565::BLUE);
/// assert_eq!(display.flush(&mut uart)?, 0);
/// # Ok::<(), embedded_io::SliceWriteError>(())
/// ```
#[derive(Debug)]
pub struct Buffered<S> {
    /// The wanted pixels, the shown ones, and a bit for each that the panel painted by itself.
    storage: S,
    screen: Screen,
    held: Held,
    /// The bounds of what was drawn since the last flush, and of the foreign pixels.
    drawn: Rect,
    foreign: Rect,
    health: Health,
    unshown: bool,
    /// Whether this flush sends the whole picture.
    is_whole: bool,
    #[cfg(feature = "photo")]
    quality: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Health {
    InStep,
    Unknown,
    /// A flush failed or was cancelled, perhaps in the middle of a frame.
    Broken,
}

/// How far a flush has got.
enum Stage {
    Start,
    /// Looks for scrolling in what is left of an area.
    Scroll(Rect),
    #[cfg(feature = "photo")]
    Photo(usize),
    Cover,
    Done,
}

impl Buffered<()> {
    /// How many `u16`s of storage a screen of `size` needs.
    pub const fn storage_len((width, height): (u16, u16)) -> usize {
        let pixels = width as usize * height as usize;
        2 * pixels + pixels.div_ceil(16)
    }
}

#[cfg(feature = "alloc")]
impl Buffered<alloc::vec::Vec<u16>> {
    /// A target with its storage on the heap.
    pub fn new(screen: Screen) -> Self {
        let size = (screen.area().width() as u16, screen.area().height() as u16);
        Self::over(alloc::vec![0; Buffered::storage_len(size)], screen)
    }
}

impl<S: AsMut<[u16]>> Buffered<S> {
    /// A target in the caller's storage, unless that is shorter than [`Buffered::storage_len`].
    pub fn with_storage(mut storage: S, screen: Screen) -> Option<Self> {
        storage.as_mut().get_mut(..Buffered::storage_len(screen.size))?.fill(0);
        Some(Self::over(storage, screen))
    }

    fn over(storage: S, screen: Screen) -> Self {
        Self {
            storage,
            screen,
            held: Held::NOTHING,
            drawn: Rect::EMPTY,
            foreign: Rect::EMPTY,
            health: Health::Unknown,
            unshown: false,
            is_whole: false,
            #[cfg(feature = "photo")]
            quality: None,
        }
    }

    /// Lets busy regions go as JPEG of a quality from 1 to 100, or with `None` keeps every pixel exact.
    #[cfg(feature = "photo")]
    pub fn allow_loss(&mut self, quality: Option<u8>) {
        self.quality = quality;
    }

    /// Makes the next flush set the panel up and send the whole picture, as after its reset.
    pub fn invalidate(&mut self) {
        if self.health == Health::InStep {
            self.health = Health::Unknown;
        }
    }

    /// Whether the picture takes more fills than a DGUS panel's list holds, so that the last flush left some out.
    pub fn is_full(&self) -> bool {
        self.held.is_full
    }

    /// Brings the panel up to date, and returns the bytes that took. After an error the next flush sends everything.
    pub fn flush<W: embedded_io::Write>(&mut self, writer: &mut W) -> Result<usize, W::Error> {
        let mut sent = 0;
        self.run(None, &mut |frame| writer.write_all(frame).map(|()| sent += frame.len()))?;
        writer.flush().map(|()| sent)
    }

    /// Sends what was drawn so far and then one of the panel's own commands, for the next flush to show. What the
    /// command paints stays until it is drawn over. Returns false if it was left out.
    pub fn command<W: embedded_io::Write>(&mut self, writer: &mut W, command: Native<'_>) -> Result<bool, W::Error> {
        self.run(Some(command), &mut |frame| writer.write_all(frame))
    }

    /// The same as [`Self::flush`]. It is safe to cancel.
    pub async fn flush_async<W: embedded_io_async::Write>(&mut self, writer: &mut W) -> Result<usize, W::Error> {
        let (sent, _) = self.run_async(None, writer).await?;
        writer.flush().await.map(|()| sent)
    }

    /// The same as [`Self::command`]. It is safe to cancel.
    pub async fn command_async<W: embedded_io_async::Write>(
        &mut self,
        writer: &mut W,
        command: Native<'_>,
    ) -> Result<bool, W::Error> {
        Ok(self.run_async(Some(command), writer).await?.1)
    }

    fn run<E>(
        &mut self,
        command: Option<Native<'_>>,
        write: &mut dyn FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<bool, E> {
        let mut stage = Stage::Start;
        let mut cover = None;
        let mut accepted = false;
        while !matches!(stage, Stage::Done) {
            let mut result = Ok(());
            accepted = self.step(&mut stage, &mut cover, command, &mut |frame, _| {
                result = write(frame);
                result.is_ok()
            });
            result?;
        }
        self.health = Health::InStep;
        Ok(accepted)
    }

    async fn run_async<W: embedded_io_async::Write>(
        &mut self,
        command: Option<Native<'_>>,
        writer: &mut W,
    ) -> Result<(usize, bool), W::Error> {
        let mut stage = Stage::Start;
        let mut cover = None;
        let mut accepted = false;
        let mut sent = 0;
        while !matches!(stage, Stage::Done) {
            let mut frames = Frames::default();
            accepted = self.step(&mut stage, &mut cover, command, &mut |frame, _| frames.push(frame));
            writer.write_all(frames.as_slice()).await?;
            sent += frames.as_slice().len();
        }
        self.health = Health::InStep;
        Ok((sent, accepted))
    }

    /// Sends the next op or two of a flush. The last step returns whether `command` was sent.
    fn step(
        &mut self,
        stage: &mut Stage,
        cover: &mut Option<Cover>,
        command: Option<Native<'_>>,
        sink: Sink<'_>,
    ) -> bool {
        let Screen { profile, rotation, .. } = self.screen;
        let mut accepted = false;
        let mut wire = Wire::new(&profile, self.screen.area(), self.held, sink);
        let drawn = self.drawn;
        match *stage {
            Stage::Start => {
                let health = core::mem::replace(&mut self.health, Health::Broken);
                if health == Health::Broken {
                    wire.send(&Op::Resync);
                }
                self.is_whole = health != Health::InStep;
                self.reclaim(self.is_whole);
                *stage = if health == Health::InStep {
                    let mut surface = self.surface();
                    let changed = surface.stale_bounds(drawn);
                    let whole = scroll::next_band(&surface, changed) != changed
                        && scroll::try_move(&mut surface, changed, &mut wire);
                    self.drawn = changed;
                    Stage::Scroll(if whole { Rect::EMPTY } else { changed })
                } else {
                    wire.held = Held::NOTHING;
                    wire.send(&Op::Rotate(rotation));
                    Stage::Scroll(Rect::EMPTY)
                };
            }
            Stage::Scroll(rest) if !rest.is_empty() => {
                let mut surface = self.surface();
                let band = scroll::next_band(&surface, rest);
                scroll::try_move(&mut surface, band, &mut wire);
                *stage = Stage::Scroll(if band.is_empty() { band } else { Rect { top: band.bottom, ..rest } });
            }
            #[cfg(feature = "photo")]
            Stage::Scroll(_) => *stage = Stage::Photo(0),
            #[cfg(not(feature = "photo"))]
            Stage::Scroll(_) => *stage = Stage::Cover,
            #[cfg(feature = "photo")]
            Stage::Photo(index) => {
                let tile = self.quality.zip(super::photo::tiles(drawn).nth(index));
                tile.inspect(|&(quality, tile)| super::photo::send_tile(&mut self.surface(), tile, quality, &mut wire));
                *stage = if tile.is_some() { Stage::Photo(index + 1) } else { Stage::Cover };
            }
            Stage::Cover => {
                let mut surface = self.surface();
                if !cover.get_or_insert_with(|| Cover::new(&surface, drawn)).send_next(
                    &mut surface,
                    Shift::NONE,
                    &mut wire,
                ) {
                    if self.is_full() && !self.is_whole {
                        *stage = Stage::Start;
                        *cover = None;
                        self.health = Health::Unknown;
                        return false;
                    }
                    *stage = Stage::Done;
                    self.drawn = Rect::EMPTY;
                    match command {
                        Some(command) => accepted = self.send_native(command, &mut wire),
                        None if self.unshown => wire.send(&Op::Update),
                        None => {}
                    }
                }
            }
            Stage::Done => {}
        }
        self.held = wire.held;
        self.unshown = (self.unshown || wire.frames > 0) && !(matches!(stage, Stage::Done) && command.is_none());
        accepted
    }

    fn send_native(&mut self, command: Native<'_>, wire: &mut Wire<'_>) -> bool {
        let mut cells = Native::scratch();
        let Some((op, area)) = command.op(wire.profile, wire.screen, &mut cells) else { return false };
        wire.send(&op);
        if wire.frames > 0 {
            self.foreign = self.foreign.union(&area);
            let (width, _, shown, bits) = self.planes();
            for index in indices(area, width) {
                shown[index] = LEFT_ALONE;
                bits[index / 16] |= 1 << (index % 16);
            }
        }
        wire.frames > 0
    }

    /// Makes stale the foreign pixels that were drawn over, or all pixels.
    fn reclaim(&mut self, all: bool) {
        let area = if all { self.screen.area() } else { self.foreign };
        let mut left = false;
        if all {
            self.drawn = area;
            let (_, wanted, shown, bits) = self.planes();
            shown.iter_mut().zip(wanted).for_each(|(shown, wanted)| *shown = !*wanted);
            bits.fill(0);
        } else {
            let (width, wanted, shown, bits) = self.planes();
            for index in indices(area, width) {
                let is_foreign = bits[index / 16] >> (index % 16) & 1 != 0;
                if is_foreign && shown[index] == DRAWN_OVER {
                    shown[index] = !wanted[index];
                    bits[index / 16] &= !(1 << (index % 16));
                } else {
                    left |= is_foreign;
                }
            }
        }
        if !left {
            self.foreign = Rect::EMPTY;
        }
    }

    fn planes(&mut self) -> (usize, &mut [u16], &mut [u16], &mut [u16]) {
        let width = self.screen.area().width() as usize;
        let pixels = self.screen.area().pixels() as usize;
        let (wanted, rest) = self.storage.as_mut().split_at_mut(pixels);
        let (shown, bits) = rest.split_at_mut(pixels);
        (width, wanted, shown, &mut bits[..pixels.div_ceil(16)])
    }

    fn surface(&mut self) -> Surface<'_> {
        let has_foreign = !self.foreign.is_empty();
        let (width, wanted, shown, bits) = self.planes();
        Surface { width, wanted, shown, foreign: if has_foreign { bits } else { &[] } }
    }

    fn fill(&mut self, area: Rect, color: Rgb565) {
        if area.is_empty() {
            return;
        }
        let over_foreign = area.intersection(&self.foreign);
        self.drawn = self.drawn.union(&area);
        let (width, wanted, shown, bits) = self.planes();
        for y in area.top..area.bottom {
            wanted[y as usize * width..][area.left as usize..area.right as usize].fill(color.into_storage());
        }
        if !over_foreign.is_empty() {
            indices(over_foreign, width)
                .filter(|index| bits[index / 16] >> (index % 16) & 1 != 0)
                .for_each(|index| shown[index] = DRAWN_OVER);
        }
    }
}

fn indices(area: Rect, width: usize) -> impl Iterator<Item = usize> {
    (area.top..area.bottom).flat_map(move |y| (area.left..area.right).map(move |x| y as usize * width + x as usize))
}

/// The frames of one step, which an async flush must hold while it waits. Only a JPEG is more than a few.
#[cfg(feature = "photo")]
#[derive(Default)]
struct Frames(alloc::vec::Vec<u8>);

#[cfg(feature = "photo")]
impl Frames {
    fn push(&mut self, frame: &[u8]) -> bool {
        self.0.reserve(MAX_FRAME);
        self.0.extend(frame);
        true
    }

    fn as_slice(&self) -> &[u8] {
        &self.0
    }
}

#[cfg(not(feature = "photo"))]
#[derive(Default)]
struct Frames(heapless::Vec<u8, STEP_BYTES>);

/// Where points have no size, one op takes up to three frames.
#[cfg(not(feature = "photo"))]
const STEP_BYTES: usize = if cfg!(feature = "families") { 3 * MAX_FRAME } else { MAX_FRAME + 64 };

#[cfg(not(feature = "photo"))]
impl Frames {
    fn push(&mut self, frame: &[u8]) -> bool {
        self.0.extend_from_slice(frame).is_ok()
    }

    fn as_slice(&self) -> &[u8] {
        &self.0
    }
}

impl<S> OriginDimensions for Buffered<S> {
    fn size(&self) -> Size {
        super::size_of(self.screen.area())
    }
}

impl<S: AsMut<[u16]>> DrawTarget for Buffered<S> {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        each_inside(pixels, self.screen.area(), |x, y, color| self.fill(Rect::new(x, y, 1, 1), color));
        Ok(())
    }

    fn fill_contiguous<I: IntoIterator<Item = Rgb565>>(
        &mut self,
        area: &Rectangle,
        colors: I,
    ) -> Result<(), Infallible> {
        super::each_visible(area, self.screen.area(), colors, |x, y, color| self.fill(Rect::new(x, y, 1, 1), color));
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), Infallible> {
        self.fill(super::clip(area, self.screen.area()), color);
        Ok(())
    }
}
