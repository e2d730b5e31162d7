//! What `upload` leaves in a T5UIC1's data flash, because no slot can be read back.

use crc::{CRC_32_ISO_HDLC, Crc};

use crate::AssetFile;

const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
const PREFIX: &str = "dwin-ui:";

/// A short text that stands for a set of files. It is ASCII, so no frame's tail can be in it.
///
/// ```
/// use dwin_ui_assets::Fingerprint;
///
/// assert!(Fingerprint::may_replace(&[0xFF; 16]) && Fingerprint::may_replace(Fingerprint::of(&[]).bytes()));
/// assert!(!Fingerprint::may_replace(b"printer settings"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fingerprint(String);

impl Fingerprint {
    /// Where it lies. The flash's very last byte cannot be read.
    pub const ADDRESS: u16 = 0x3FE0;
    /// Its bytes.
    pub const LENGTH: usize = PREFIX.len() + 8;

    /// That of some files and their slots.
    pub fn of(files: &[AssetFile]) -> Self {
        let mut sorted: Vec<&AssetFile> = files.iter().collect();
        sorted.sort_by_key(|file| file.slot);
        let mut digest = CRC.digest();
        for file in sorted {
            digest.update(&[file.slot]);
            digest.update(&file.bytes);
        }
        Self(format!("{PREFIX}{:08x}", digest.finalize()))
    }

    /// That of an upload which has not finished.
    pub fn unfinished() -> Self {
        Self(format!("{PREFIX}--------"))
    }

    /// What the panel stores.
    pub fn bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    /// Whether what a panel holds there is blank or a fingerprint, and so nobody else's.
    pub fn may_replace(stored: &[u8]) -> bool {
        stored.starts_with(PREFIX.as_bytes()) || stored.iter().all(|&byte| byte == 0xFF)
    }

    /// Whether what a panel holds there is the fingerprint of other files.
    pub fn is_contradicted_by(&self, stored: &[u8]) -> bool {
        stored.starts_with(PREFIX.as_bytes()) && stored != self.bytes()
    }
}
