//! Draws the test card on a panel that paints each command as it comes.

use std::io::Write;
use std::time::Duration;

use anyhow::{Result, ensure};
use dwin_ui::assets::{Picture, SourceImage};
use dwin_ui::protocol::t5uic1::{Blend, Command, Direction, Memory, Padding, RectMode};
use dwin_ui::protocol::{Area, Areas, Capability, Family, Frame, Point, Points, Rotation, classic, ender3v3se, k600};
use dwin_ui::{Port, Profile};

use super::card::{self, BLACK, Card, Fill, HALF, INK, PAPER, Tile, area_in};
use super::checks::Check;
use super::families::await_handshake;

/// The frames between two handshakes. The shortest known queue holds so many.
const FRAMES_AT_ONCE: usize = 16;
const PATIENCE: Duration = Duration::from_secs(1);
const JPEG_PIECE: usize = 240;

struct Sender<'a> {
    port: &'a mut Port,
    profile: Profile,
    /// The frames since the last handshake, and whether they are a burst that must not wait for the next.
    unanswered: usize,
    is_bursting: bool,
}

pub fn draw(port: &mut Port, profile: Profile, rotation: Rotation, card: &Card) -> Result<()> {
    port.set_timeout(PATIENCE)?;
    let mut sender = Sender { port, profile, unanswered: 0, is_bursting: false };
    let is = |check: Check| move |tile: &&Tile| tile.check == check;
    sender.set_up(rotation, card.size)?;
    // If a second rotation clears the screen, it must cost no tile but its own.
    if let Some(tile) = card.tiles.iter().find(is(Check::RepeatedRotation)) {
        sender.fill_all(card::reference(tile.check, tile.sample))?;
        sender.show()?;
        sender.send(&Command::Rotate { rotation })?;
    }
    sender.fill_all(card.plain_parts())?;
    for tile in card.tiles.iter().filter(|tile| !matches!(tile.check, Check::RepeatedRotation | Check::Jpeg)) {
        sender.fill(area_in(tile.sample, (0, 0), HALF), PAPER)?;
        sender.sample(tile)?;
    }
    sender.show()?;
    // A SYNWIT freezes at this command, so it comes when all else is on the screen.
    if let Some(tile) = card.tiles.iter().find(is(Check::Jpeg)) {
        sender.jpeg(tile.sample).and_then(|()| sender.show()).unwrap_or_else(|_| {
            crate::warn("the panel stopped answering at the JPEG, as a SYNWIT does; switch it off and on, and pass `--panel synwit`");
        });
    }
    Ok(())
}

impl Sender<'_> {
    fn is_t5uic1(&self) -> bool {
        self.profile.model.family == Family::T5uic1
    }

    fn write(&mut self, frame: &[u8]) -> Result<()> {
        self.port.write_all(frame)?;
        self.unanswered += 1;
        if self.unanswered >= FRAMES_AT_ONCE && !self.is_bursting {
            self.wait()?;
        }
        Ok(())
    }

    fn wait(&mut self) -> Result<()> {
        self.unanswered = 0;
        ensure!(
            await_handshake(self.port, self.profile.checksum)?,
            "the panel stopped answering while the test card was drawn"
        );
        if let Some((_, rest)) = self.profile.model.burst {
            std::thread::sleep(Duration::from_millis(rest.into()));
        }
        Ok(())
    }

    fn send(&mut self, command: &Command<'_>) -> Result<()> {
        self.write(command.encode(self.profile.checksum, &mut Frame::new())?)
    }

    fn send_classic(&mut self, command: &classic::Command<'_>) -> Result<()> {
        self.write(command.encode(self.profile.checksum, &mut Frame::new())?)
    }

    fn set_color(&mut self, color: u16) -> Result<()> {
        self.send_classic(&classic::Command::Palette { foreground: color, background: BLACK })
    }

    fn set_up(&mut self, rotation: Rotation, size: (u16, u16)) -> Result<()> {
        let level = self.profile.model.backlight_level(u8::MAX);
        if self.profile.model.can(Capability::Rotate) {
            self.send(&Command::Rotate { rotation })?;
        }
        if self.is_t5uic1() {
            self.send(&Command::Backlight { level })?
        } else {
            self.send_classic(&classic::Command::Backlight { level })?
        }
        if self.profile.model.can(Capability::Animation) {
            self.send(&Command::RunAnimations { groups: 0 })?;
        }
        self.fill(area_in(Point::new(0, 0), (0, 0), size), BLACK)
    }

    fn show(&mut self) -> Result<()> {
        match self.profile.model.family {
            Family::K600 => self.write(k600::Command::Refresh.encode(self.profile.checksum, &mut Frame::new())?)?,
            _ if self.profile.model.can(Capability::Refresh) => self.send(&Command::Update)?,
            _ => {}
        }
        self.wait()
    }

    fn fill(&mut self, area: Area, color: u16) -> Result<()> {
        if self.is_t5uic1() {
            return self.send(&Command::Rect { mode: RectMode::Fill, color, area });
        }
        self.set_color(color)?;
        self.send_classic(&classic::Command::Fill { areas: Areas(&[area.to_bytes()]) })
    }

    fn fill_all(&mut self, fills: Vec<Fill>) -> Result<()> {
        fills.into_iter().try_for_each(|fill| self.fill(fill.area, fill.color))
    }

    fn sample(&mut self, tile: &Tile) -> Result<()> {
        let at = |x: u16, y: u16| Point::new(tile.sample.x + x, tile.sample.y + y);
        let area = |corner, size| area_in(tile.sample, corner, size);
        match tile.check {
            Check::LargePoints => self.points((15, 7), &[at(16, 12).to_bytes()]),
            Check::ManyPoints => self
                .points((1, 1), &Vec::from_iter((0..48).map(|index| at(18 + index % 12, 14 + index / 12).to_bytes()))),
            Check::LineEnds => {
                self.fill(area((24, 12), (20, 8)), INK)?;
                (12..20).try_for_each(|y| self.line(at(4, y), at(23, y)))
            }
            Check::MoveFills => {
                self.fill(area((0, 0), (48, 8)), INK)?;
                self.send(&Command::Move {
                    direction: Direction::Down,
                    distance: 12,
                    wrap: false,
                    color: PAPER,
                    area: area((0, 0), HALF),
                })
            }
            Check::LongMove => {
                self.fill(area((0, 0), (12, 32)), INK)?;
                self.send(&Command::Move {
                    direction: Direction::Right,
                    distance: 30,
                    wrap: false,
                    color: PAPER,
                    area: area((0, 0), HALF),
                })
            }
            Check::SmallFont => self.spaces(at(0, 8), 0, 8),
            Check::TextCells => self.spaces(at(0, 8), 1, 6),
            Check::PaddedNumber => self.send(&Command::Number {
                at: at(0, 8),
                font: 1,
                color: INK,
                background: INK,
                opaque: true,
                signed: false,
                padding: Padding::Spaces,
                digits: 6,
                decimals: 0,
                value: &[0, 0, 0, 7],
            }),
            Check::Burst => {
                self.wait()?;
                self.is_bursting = true;
                (0..96).try_for_each(|index| self.fill(area((index / 2, index % 2 * 16), (1, 16)), INK))?;
                self.is_bursting = false;
                self.wait()
            }
            _ => Ok(()),
        }
    }

    fn points(&mut self, (width, height): (u8, u8), corners: &[[u8; 4]]) -> Result<()> {
        if self.is_t5uic1() {
            return self.send(&Command::Points { color: INK, width, height, points: Points(corners) });
        }
        self.set_color(INK)?;
        self.send_classic(&classic::Command::Points { points: Points(corners) })
    }

    fn line(&mut self, from: Point, to: Point) -> Result<()> {
        let points = Points(&[from.to_bytes(), to.to_bytes()]);
        if self.is_t5uic1() {
            return self.send(&Command::Line { color: INK, points });
        }
        self.set_color(INK)?;
        self.send_classic(&classic::Command::Line { points })
    }

    /// Glyphs differ from panel to panel, but the background of a space is a plain fill on all.
    fn spaces(&mut self, at: Point, font: u8, count: usize) -> Result<()> {
        let text = &b"        "[..count];
        let color = INK;
        let background = INK;
        let mode = match self.profile.model.family {
            Family::T5uic1 => {
                return self.send(&Command::Text {
                    at,
                    font,
                    color,
                    background,
                    opaque: true,
                    proportional: false,
                    text,
                });
            }
            Family::K600 => classic::TEXT_FOREGROUND | classic::GB2312,
            Family::Ender3V3Se => classic::GBK,
            _ => classic::GB2312,
        };
        let mode = mode | classic::TEXT_BACKGROUND;
        self.send_classic(&classic::Command::Text { at, library: 0, mode, size: font, color, background, text })
    }

    fn jpeg(&mut self, at: Point) -> Result<()> {
        let picture = Picture::from_fn(HALF, |x, _| if (16..32).contains(&x) { INK } else { BLACK });
        let mut file = SourceImage::from(&picture).to_jpeg(100)?;
        file.resize(file.len().next_multiple_of(2), 0);
        for (address, data) in (0..).step_by(JPEG_PIECE).zip(file.chunks(JPEG_PIECE)) {
            if self.is_t5uic1() {
                self.send(&Command::Write { memory: Memory::Sram, address, data })?;
            } else {
                self.send_classic(&classic::Command::WriteBuffer { address: address / 2, words: data.as_chunks().0 })?;
            }
        }
        match self.profile.model.family {
            Family::T5uic1 if self.profile.model.has(0x24) => {
                self.send(&Command::SramPicture { at, blend: Blend::OPAQUE, address: 0 })
            }
            Family::T5uic1 => self.send(&Command::DacaiPicture { at, address: 0 }),
            _ => self.write(
                ender3v3se::Command::ShowJpeg { at, mode: 0, address: 0 }
                    .encode(self.profile.checksum, &mut Frame::new())?,
            ),
        }
    }
}
