use crate::Error;

const MAGIC: &[u8] = b"T5C1";
const CLOCK: u32 = 7_833_600;
/// A UART stands an error of about this many percent in its speed.
const BAUD_TOLERANCE: u64 = 2;
const COMMON_BAUD_RATES: [u32; 13] =
    [9600, 14_400, 19_200, 38_400, 57_600, 115_200, 230_400, 250_000, 256_000, 460_800, 500_000, 921_600, 1_000_000];
/// The glass that each panel code means. Of codes that share a size, the oldest comes first.
const GLASS: [(u8, (u16, u16)); 9] = [
    (0, (480, 272)),
    (1, (240, 320)),
    (2, (320, 240)),
    (3, (240, 320)),
    (4, (320, 480)),
    (5, (240, 320)),
    (6, (320, 480)),
    (7, (240, 320)),
    (8, (240, 320)),
];

/// What `T5UIC1.CFG` sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The width and height of the glass, before it is turned.
    pub glass: (u16, u16),
    /// The rotation at power-on, in degrees.
    pub rotation: u16,
    /// The speed of the line.
    pub baud: u32,
    /// Whether frames carry a CRC.
    pub crc: bool,
}

impl Settings {
    /// Reads the file.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        let Some(&[flags, panel, _, _, high, low, ..]) = file.strip_prefix(MAGIC) else {
            return Err(Error::new("is not a settings file: it must start with T5C1 and have at least 10 bytes"));
        };
        let glass = GLASS
            .iter()
            .find(|(code, _)| *code == panel)
            .ok_or_else(|| Error::new(format!("names an unknown panel, {panel}")))?;
        let baud = CLOCK.checked_div(u16::from_be_bytes([high, low]).into()).unwrap_or(115_200);
        Ok(Self { glass: glass.1, rotation: u16::from(flags & 3) * 90, baud, crc: flags & 0x20 != 0 })
    }

    /// Writes the file. The calibration bytes stay zero, as setting them ruins the baud rate.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let codes: Vec<u8> = GLASS.iter().filter(|(_, glass)| *glass == self.glass).map(|&(code, _)| code).collect();
        let [panel] = codes[..] else {
            let (width, height) = self.glass;
            return Err(Error::new(format!(
                "the size {width}×{height} does not tell one panel code, and a wrong code blanks the screen"
            )));
        };
        let [high, low] = divisor_of(self.baud).ok_or_else(|| baud_error(self.baud))?.to_be_bytes();
        let flags = 0x80 | u8::from(self.crc) << 5 | (self.rotation / 90 % 4) as u8;
        Ok([MAGIC, &[flags, panel, 0, 0, high, low, 0, 0, 0, 0, 0, 0]].concat())
    }
}

/// The divisor of the panel's clock that comes near enough to `baud`, if one does.
fn divisor_of(baud: u32) -> Option<u16> {
    let divisor = (CLOCK + baud / 2).checked_div(baud).filter(|divisor| (1..=1023).contains(divisor))?;
    let error = u64::from((CLOCK / divisor).abs_diff(baud));
    (100 * error <= BAUD_TOLERANCE * u64::from(baud)).then_some(divisor as u16)
}

fn baud_error(baud: u32) -> Error {
    let working = COMMON_BAUD_RATES.iter().filter(|&&rate| divisor_of(rate).is_some());
    let working: Vec<String> = working.map(u32::to_string).collect();
    Error::new(format!("a T5UIC1 cannot run within {BAUD_TOLERANCE}% of {baud} baud; it can at {}", working.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stock_settings_come_out_byte_for_byte() {
        let stock = Settings { glass: (480, 272), rotation: 90, baud: 115_200, crc: false };
        let file = stock.to_bytes().unwrap();
        assert_eq!(file, b"T5C1\x81\0\0\0\0\x44\0\0\0\0\0\0");
        assert_eq!(Settings::parse(&file), Ok(stock));
    }

    #[test]
    fn a_baud_rate_that_the_divisor_misses_is_refused() {
        let write = |baud| Settings { glass: (480, 272), rotation: 90, baud, crc: false }.to_bytes();
        assert_eq!(
            write(921_600).unwrap_err().to_string(),
            "a T5UIC1 cannot run within 2% of 921600 baud; it can at 9600, 14400, 19200, 38400, 57600, 115200, 230400, \
         250000, 256000, 460800"
        );
        assert_eq!(
            [870_400, 250_000, 500_000, 4800, 0].map(|baud| write(baud).is_ok()),
            [true, true, false, false, false]
        );
    }
}
