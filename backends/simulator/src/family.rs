//! The list of panel families, and what the simulator needs of each.

mod classic;
mod dgus;
mod ender3v3se;
mod k600;
mod t5uic1;
mod ta;

use dwin_ui_protocol::{Checksum, Error, Family, Finger};

use crate::{Executed, Simulator};

/// How one family's panels act.
pub(crate) struct Kernel {
    /// Carries a frame out, and fills in how long that takes.
    pub execute: fn(&mut Simulator, &mut Executed<'_>) -> Result<(), Error>,
    /// A frame in words.
    pub describe: fn(&[u8], Checksum) -> Result<String, Error>,
    /// Where a frame has its opcode.
    pub opcode_at: usize,
    /// Takes one byte, for a family whose frames have no tail. It returns the frame that the byte completes.
    pub split: Option<Split>,
    /// What happens at power-on.
    pub start: fn(&mut Simulator),
    pub touch: fn(&mut Simulator, Finger),
}

type Split = fn(&mut Simulator, u8) -> Option<Result<Vec<u8>, Error>>;

pub(crate) fn kernel(family: Family) -> &'static Kernel {
    match family {
        Family::Ta => &ta::KERNEL,
        Family::K600 => &k600::KERNEL,
        Family::Ender3V3Se => &ender3v3se::KERNEL,
        Family::Dgus2 => &dgus::KERNEL,
        _ => &t5uic1::KERNEL,
    }
}

/// The RAM of each family, which a reset wipes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Volatile {
    pub classic: classic::Memory,
    pub dgus: dgus::Memory,
}

impl Volatile {
    /// How many bytes of an unfinished frame it holds.
    pub fn pending(&self) -> usize {
        self.dgus.incoming.len()
    }
}

/// What each family keeps through a reset, besides its files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Persistent {
    pub k600: k600::Storage,
}
