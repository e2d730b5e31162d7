//! The T5UIC1 and its clones.

mod device;
mod dialect;

use dwin_ui_protocol::t5uic1::{Command, Memory, Reply, ReplyParser, Timing};
use dwin_ui_protocol::{Checksum, Error, Family, Frame, Model};

use super::interface::SENTINEL;
use super::{Call, Driver, Heard, Listener, Unclaimed};
use crate::Profile;
use crate::pace::{USUAL_ICON_PIXELS, USUAL_JPEG_PIXELS};
use crate::paint::pictures::Pictures;
use crate::wire::{Op, SENTINEL_ADDRESS, Wire};
pub use device::Device;

impl Profile {
    /// Kernel 2.0, as on a stock Ender 3 V2.
    pub const T5UIC1: Self = Self {
        model: Model::V2_0,
        timing: Timing::GUIDE,
        checksum: Checksum::None,
        baud: 115_200,
        micros_per_byte: 1000,
        touch: false,
        dialect: T5uic1::send,
        pictures: Some(&Pictures::ALL),
        planning: Some(&crate::plan::Planning::ALL),
    };
    /// Kernel 1.2.
    pub const T5UIC1_V1_2: Self = Self::of::<T5uic1>(Model::V1_2);
    /// Kernel 2.3, without its optional CRC.
    pub const T5UIC1_V2_3: Self = Self::of::<T5uic1>(Model::V2_3);
    /// The DACAI clone.
    pub const DACAI: Self = Self::of::<T5uic1>(Model::DACAI);
    /// The TJC clone.
    pub const TJC: Self = Self::of::<T5uic1>(Model::TJC);
    /// The SYNWIT or VIEWE clone.
    pub const SYNWIT: Self = Self::of::<T5uic1>(Model::SYNWIT);

    /// The profile of another model, with the same speeds and costs as the stock Ender's.
    pub(super) const fn of<D: Driver>(model: Model) -> Self {
        Self { model, dialect: D::send, touch: model.family.has_touch(), ..Self::T5UIC1 }
    }

    /// The same without the code for stored pictures, animations, QR codes and canvases. Generated code uses it for
    /// a design that has none.
    #[doc(hidden)]
    #[must_use]
    pub const fn without_pictures(mut self) -> Self {
        if matches!(self.model.family, Family::T5uic1) {
            self.dialect =
                if self.planning.is_some() { dialect::send::<false, true> } else { dialect::send::<false, false> };
        }
        self.pictures = None;
        self
    }
}

pub(crate) struct T5uic1;

impl Driver for T5uic1 {
    type Listener = Replies;

    fn send(wire: &mut Wire<'_>, op: &Op<'_>) {
        dialect::send::<true, true>(wire, op);
    }

    fn encode_call(call: Call, checksum: Checksum, frame: &mut Frame) -> Result<&[u8], Error> {
        let memory = Memory::Sram;
        let address = SENTINEL_ADDRESS;
        // Each command is encoded where it is known, so that firmware links no encoder for the others.
        match call {
            Call::WriteSentinel => Command::Write { memory, address, data: SENTINEL }.encode(checksum, frame),
            Call::ReadSentinel => {
                Command::Read { memory, address, length: SENTINEL.len() as u8 }.encode(checksum, frame)
            }
            _ => Command::Handshake.encode(checksum, frame),
        }
    }

    fn micros(profile: &Profile, frame: &[u8]) -> u32 {
        let Ok(command) = Command::decode(frame, profile.checksum) else { return 0 };
        let pixels = if matches!(command, Command::Icons { .. }) { USUAL_ICON_PIXELS } else { USUAL_JPEG_PIXELS };
        profile.timing.micros(&command, pixels)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Replies(ReplyParser);

impl Replies {
    pub const fn new(profile: &Profile) -> Self {
        Self(ReplyParser::new(profile.checksum))
    }
}

impl Listener for Replies {
    fn next(&mut self, input: &mut &[u8], unclaimed: Unclaimed<'_>) -> Option<Heard> {
        Some(match self.0.next(input)? {
            Reply::Handshake => Heard::Greeting,
            Reply::Data { address: SENTINEL_ADDRESS, data, .. } => Heard::Sentinel { is_right: data == SENTINEL },
            Reply::CrcFailed => Heard::ChecksumFailed,
            Reply::Rotated => Heard::Rotated,
            Reply::BareWritten(_) => Heard::Other,
            reply => {
                unclaimed(reply);
                Heard::Other
            }
        })
    }

    fn give_up(&mut self) -> bool {
        self.0.give_up()
    }
}
