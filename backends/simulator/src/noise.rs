/// Damages bytes on their way, the same way each time for one seed.
///
/// ```
/// let mut noise = dwin_ui_simulator::Noise::new(7);
/// noise.drop = 0.5;
/// assert!(noise.carry(&[0xAA; 100]).len() < 100);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Noise {
    /// The chance, for each byte, that one of its bits flips.
    pub flip: f64,
    /// The chance that it is lost.
    pub drop: f64,
    /// The chance that a random byte comes before it.
    pub insert: f64,
    /// How many bytes have been damaged so far.
    pub count: u64,
    random: fastrand::Rng,
}

impl Noise {
    /// A clean line, until the chances are set.
    pub fn new(seed: u64) -> Self {
        Self { flip: 0.0, drop: 0.0, insert: 0.0, count: 0, random: fastrand::Rng::with_seed(seed) }
    }

    /// What arrives when `bytes` are sent.
    pub fn carry(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut arrived = Vec::with_capacity(bytes.len());
        for &byte in bytes {
            let dice = self.random.f64();
            if dice >= self.flip + self.drop + self.insert {
                arrived.push(byte);
                continue;
            }
            self.count += 1;
            if dice < self.flip {
                arrived.push(byte ^ 1 << self.random.u8(..8));
            } else if dice < self.flip + self.insert {
                arrived.extend([self.random.u8(..), byte]);
            }
        }
        arrived
    }
}
