use crate::Error;

const MAGIC: &[u8] = b"T5LC1";
const CLOCK: u32 = 3_225_600;

/// What `T5LCFG.CFG` always sets. The parts that retime the glass, change the touch screen or erase flash are never
/// written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// 0, 90, 180 or 270.
    pub rotation: u16,
    /// It must divide 3,225,600.
    pub baud: u32,
    /// Whether frames carry a CRC.
    pub crc: bool,
    /// The slot of the library of backgrounds, from 16.
    pub backgrounds: u8,
    /// Bits 6 to 2 of the options, which mean different things to the two kernels.
    pub options: u8,
    /// The brightness at power-on: up to 64 for TA, and 100 for DGUS.
    pub brightness: u8,
}

impl Settings {
    /// Reads the file.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        let Some(&[options, _, _, backgrounds, _, high, low, brightness, ..]) = file.strip_prefix(MAGIC) else {
            return Err(Error::new("is cut short, or does not start with T5LC1"));
        };
        let rotation = 90 * u16::from(options & 3);
        let crc = options >= 0x80;
        let baud = CLOCK / u32::from(u16::from_be_bytes([high, low]).max(1));
        Ok(Self { rotation, baud, crc, backgrounds, options: options & 0x7C, brightness })
    }

    /// Writes the file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let divisor = CLOCK.checked_div(self.baud).filter(|divisor| divisor * self.baud == CLOCK && *divisor < 0x400);
        let divisor = divisor.ok_or_else(|| {
            Error::new(format!(
                "a T5L cannot run at {} baud; it can at 9600, 57600, 115200, 230400 and 460800",
                self.baud
            ))
        })?;
        let options = u8::from(self.crc) << 7 | self.options & 0x7C | (self.rotation / 90 % 4) as u8;
        let brightness = self.brightness.max(1);
        let [_, _, high, low] = divisor.to_be_bytes();
        let mut file = [MAGIC, &[options, 0, 0, self.backgrounds, 0x28, high, low, brightness]].concat();
        file.resize(0x30, 0);
        Ok(file)
    }
}
