/// A date and a time of day, for a panel's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Time {
    /// From 2000 to 2099.
    pub year: u16,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
}

impl Time {
    /// Reads its six numbers in order, with the year counted from 2000. A panel with no clock gives any.
    pub fn from_numbers([year, month, day, hour, minute, second]: [u8; 6]) -> Self {
        Self { year: 2000 + u16::from(year), month, day, hour, minute, second }
    }

    /// The other way.
    ///
    /// # Errors
    /// There is no such time.
    pub fn to_numbers(self) -> Result<[u8; 6], crate::Error> {
        let Self { year, month, day, hour, minute, second } = self;
        let days = match month {
            2 => 28 + u8::from(year % 4 == 0),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => 0,
        };
        let exists = (2000..2100).contains(&year) && (1..=days).contains(&day) && hour < 24 && minute.max(second) < 60;
        exists.then(|| [(year - 2000) as u8, month, day, hour, minute, second]).ok_or(crate::Error::OutOfRange("time"))
    }
}
