use dwin_ui_protocol::Point;
use dwin_ui_protocol::t5uic1::{Command, Padding, font_cell};

use crate::{Quirk, Simulator};

impl Simulator {
    pub(crate) fn text(&mut self, at: Point, font: u8, colors: (u16, Option<u16>), text: &[u8]) {
        let Some(cell) = font_cell(font) else { return };
        if font > 9 {
            self.doubt("the stock font has no glyphs for fonts 10 and 11");
        } else if !self.hardware.model.has_font(font) {
            return self.doubt(format!("this panel draws nothing in font {font}"));
        }
        self.letter(at, cell, colors, text);
    }

    /// Paints ASCII and GB2312 in cells of a size.
    pub(crate) fn letter(
        &mut self,
        mut at: Point,
        (width, height): (u16, u16),
        (color, background): (u16, Option<u16>),
        mut text: &[u8],
    ) {
        if width == 6 && self.has_quirk(Quirk::NoSmallFont) {
            return;
        }
        let width = if width > 6 && self.has_quirk(Quirk::NarrowText) { width - 2 } else { width };
        let background = background.filter(|_| !self.has_quirk(Quirk::TransparentText));
        while let Some(&first) = text.split_off_first() {
            let code = match first {
                0 | b'\r' | b'\n' => {
                    self.doubt("what NUL, CR and LF do in text is not known");
                    b' '.into()
                }
                // The next byte is swallowed whatever it is.
                0x80.. => u16::from_be_bytes([first, text.split_off_first().copied().unwrap_or(0)]),
                _ => first.into(),
            };
            if first >= 0x80 && dwin_ui_assets::gb2312_character(code).is_none() {
                self.doubt(format!("the bytes {code:04X} are no GB2312 character; is the text UTF-8?"));
            }
            let glyph = self.store.glyph(code, width as u8);
            let size = (glyph.size().0, height);
            self.blit(at, size, "the text", |x, y| if glyph.get(x, y) { Some(color) } else { background });
            at.x = at.x.saturating_add(size.0 + self.ram.classic.spacing);
        }
    }

    pub(crate) fn number(&mut self, command: &Command<'_>) {
        let Command::Number { at, font, color, background, opaque, signed, padding, digits, decimals, value } =
            *command
        else {
            return;
        };
        let digits = usize::from(digits);
        let decimals = usize::from(decimals);
        let negative = signed && value[0] >= 0x80;
        let number = value.iter().fold(-i128::from(negative), |number, &byte| number << 8 | i128::from(byte));
        // Digits that do not fit vanish from the top.
        let all = format!("{:0width$}", number.unsigned_abs(), width = digits + decimals);
        let (whole, fraction) = all[all.len() - digits - decimals..].split_at(digits);
        let significant = if all.len() > digits + decimals { whole } else { whole.trim_start_matches('0') };
        if negative && padding == Padding::Spaces && significant.len() < digits {
            self.doubt("where the sign of a padded number goes is not known");
        } else if significant.is_empty() && padding != Padding::Zeros && (decimals > 0 || padding == Padding::None) {
            self.doubt("whether a whole part of zero is drawn is not known");
        } else if !signed && value.len() >= 4 && value[0] >= 0x80 {
            self.doubt("what an unsigned number with its top bit set shows is not known");
        }
        let sign = if negative { "-" } else { "" };
        let significant = if significant.is_empty() { "0" } else { significant };
        let mut text = match padding {
            _ if self.has_quirk(Quirk::UnpaddedNumbers) => format!("{sign}{significant}"),
            Padding::None => format!("{sign}{significant}"),
            Padding::Spaces => format!("{sign}{significant:>digits$}"),
            Padding::Zeros => format!("{sign}{whole}"),
        };
        if decimals > 0 {
            text = format!("{text}.{fraction}");
        }
        self.text(at, font, (color, opaque.then_some(background)), text.as_bytes());
    }
}
