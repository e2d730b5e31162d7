//! The one interface behind which panel families differ, and the list of them.

mod interface;

#[cfg(feature = "classic")]
mod classic;
#[cfg(feature = "dgus2")]
mod dgus;
#[cfg(feature = "ender3v3se")]
mod ender3v3se;
#[cfg(feature = "k600")]
mod k600;
mod t5uic1;
#[cfg(feature = "t5l-ta")]
mod ta;

use dwin_ui_protocol::{Checksum, Error, Family, Frame};

use crate::Profile;
pub(crate) use interface::{Call, Chore, DisplayList, Driver, Heard, Knowledge, Listener, Request, Unclaimed};

/// What the families offer to users.
pub mod exports {
    #[cfg(feature = "dgus2")]
    pub use super::dgus::{DgusDevice, retained};
    #[cfg(feature = "k600")]
    pub use super::k600::{BusyLine, K600Device};
    pub use super::t5uic1::Device;
    #[cfg(feature = "t5l-ta")]
    pub use super::ta::TaDevice;
}

/// The display list of the family that keeps one.
#[cfg(feature = "dgus2")]
pub(crate) type Retained = dgus::retained::Variables;
#[cfg(not(feature = "dgus2"))]
pub(crate) type Retained = interface::NoDisplayList;

/// Dispatch is by `match` and not by pointer, so that firmware links only the parts of a driver that it calls.
macro_rules! families {
    ($($(#[$enabled:meta])* $family:ident => $driver:ty, [$($name:literal = $profile:ident),*];)*) => {
        impl Profile {
            /// The built-in profiles and their names.
            pub const ALL: &[(&str, Self)] = families!(@profiles [] $([$(#[$enabled])*] $($name $profile)*;)*);
        }

        pub(crate) fn encode_call<'f>(profile: &Profile, call: Call, frame: &'f mut Frame) -> Result<&'f [u8], Error> {
            let checksum: Checksum = profile.checksum;
            match profile.model.family {
                $($(#[$enabled])* Family::$family => <$driver>::encode_call(call, checksum, frame),)*
                _ => Ok(&[]),
            }
        }

        pub(crate) fn micros(profile: &Profile, frame: &[u8]) -> u32 {
            match profile.model.family {
                $($(#[$enabled])* Family::$family => <$driver>::micros(profile, frame),)*
                _ => 0,
            }
        }

        #[derive(Clone, Debug)]
        #[allow(clippy::large_enum_variant, reason = "there may be no heap to box a parser on")]
        pub(crate) enum AnyListener {
            $($(#[$enabled])* $family(<$driver as Driver>::Listener),)*
        }

        impl AnyListener {
            pub const fn new(profile: &Profile) -> Self {
                match profile.model.family {
                    $($(#[$enabled])* Family::$family => Self::$family(<<$driver as Driver>::Listener>::new(profile)),)*
                    // Another crate may have turned on a family in `protocol` alone.
                    _ => Self::T5uic1(t5uic1::Replies::new(profile)),
                }
            }

            pub fn get(&self) -> &dyn Listener {
                match self {
                    $($(#[$enabled])* Self::$family(listener) => listener,)*
                }
            }

            pub fn get_mut(&mut self) -> &mut dyn Listener {
                match self {
                    $($(#[$enabled])* Self::$family(listener) => listener,)*
                }
            }
        }
    };
    (@profiles [$($done:tt)*]) => { &[$($done)*] };
    (@profiles [$($done:tt)*] [$($enabled:tt)*]; $($rest:tt)*) => { families!(@profiles [$($done)*] $($rest)*) };
    (@profiles [$($done:tt)*] [$($enabled:tt)*] $name:literal $profile:ident $($rest:tt)*) => {
        families!(@profiles [$($done)* $($enabled)* ($name, Profile::$profile),] [$($enabled)*] $($rest)*)
    };
}

families! {
    T5uic1 => t5uic1::T5uic1, [
        "t5uic1" = T5UIC1, "t5uic1-v1.2" = T5UIC1_V1_2, "t5uic1-v2.3" = T5UIC1_V2_3,
        "dacai" = DACAI, "tjc" = TJC, "synwit" = SYNWIT
    ];
    #[cfg(feature = "ender3v3se")]
    Ender3V3Se => ender3v3se::Ender3V3Se, ["ender3v3se" = ENDER3V3SE];
    #[cfg(feature = "t5l-ta")]
    Ta => ta::Ta, ["t5l-ta" = T5L_TA];
    #[cfg(feature = "k600")]
    K600 => k600::K600, ["k600" = K600];
    #[cfg(feature = "dgus2")]
    Dgus2 => dgus::Dgus, ["dgus2" = DGUS2];
}
