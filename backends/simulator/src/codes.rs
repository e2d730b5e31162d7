//! The panel's own QR and bar codes. The guide gives their size, and the rest is the standards'.

use dwin_ui_protocol::Point;
use qrcodegen::{QrCode, QrCodeEcc, QrSegment, Version};

use crate::Simulator;

/// The seven bars of each digit in the left half of an EAN-13 code with odd parity.
const DIGITS: [u8; 10] = [0x0D, 0x19, 0x13, 0x3D, 0x23, 0x31, 0x2F, 0x3B, 0x37, 0x0B];
/// For each first digit, which of the next six have even parity.
const PARITY: [u8; 10] = [0x00, 0x0B, 0x0D, 0x0E, 0x13, 0x19, 0x1C, 0x15, 0x16, 0x1A];

impl Simulator {
    pub(crate) fn qr(&mut self, at: Point, scale: u8, data: &[u8]) {
        let version = Version::new(7);
        let code = QrCode::encode_segments_advanced(
            &[QrSegment::make_bytes(data)],
            QrCodeEcc::Low,
            version,
            version,
            None,
            false,
        );
        let (Ok(code), scale) = (code, u16::from(scale)) else { return };
        let module = |at: u16| (i32::from(at) - i32::from(scale / 2)).div_euclid(scale.into());
        self.blit(at, (46 * scale, 46 * scale), "the QR code", |x, y| {
            Some(if code.get_module(module(x), module(y)) { 0 } else { 0xFFFF })
        });
    }

    pub(crate) fn barcode(&mut self, at: Point, digits: [u8; 12]) {
        let sum: u32 =
            digits.iter().zip([1, 3].into_iter().cycle()).map(|(&digit, weight)| u32::from(digit) * weight).sum();
        let rest = digits[1..].iter().copied().chain([((10 - sum % 10) % 10) as u8]);
        let mut bars = vec![true, false, true];
        for (index, digit) in rest.enumerate() {
            let odd = DIGITS[usize::from(digit)];
            let pattern = match index {
                6.. => !odd,
                _ if PARITY[usize::from(digits[0])] >> (5 - index) & 1 != 0 => (!odd).reverse_bits() >> 1,
                _ => odd,
            };
            bars.extend([false, true, false, true, false].into_iter().filter(|_| index == 6));
            bars.extend((0..7).rev().map(|bit| pattern >> bit & 1 != 0));
        }
        bars.extend([true, false, true]);
        let dark = |x: u16, y: u16| (4..90).contains(&y) && bars.get(usize::from(x / 2).wrapping_sub(8)) == Some(&true);
        self.blit(at, (222, 94), "the bar code", |x, y| Some(if dark(x, y) { 0 } else { 0xFFFF }));
    }
}
