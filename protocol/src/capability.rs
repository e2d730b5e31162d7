use crate::{Model, Opcodes};

macro_rules! capabilities {
    ($($(#[$doc:meta])* $name:ident = $opcodes:expr,)*) => {
        /// Something that a panel may be able to do, whichever command its family has for it.
        ///
        /// ```
        /// use dwin_ui_protocol::{Capability, Model};
        ///
        /// let plain = Model::V2_0.without(Capability::MoveArea);
        /// assert!(Model::V2_0.can(Capability::MoveArea) && !plain.can(Capability::MoveArea));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Capability {
            $($(#[$doc])* $name,)*
        }

        impl Capability {
            /// Each capability and its name.
            pub const ALL: &[(&str, Self)] = &[$((stringify!($name), Self::$name),)*];

            /// The T5UIC1 commands that give it, which is how [`Model::commands`] records it.
            const fn opcodes(self) -> &'static [u8] {
                match self {
                    $(Self::$name => &$opcodes,)*
                }
            }
        }
    };
}

capabilities! {
    /// Fills the whole screen with a short command.
    Clear = [0x01],
    /// Draws many points in one frame.
    Points = [0x02],
    /// Draws lines.
    Lines = [0x03],
    /// Moves an area of the screen, for scrolling.
    MoveArea = [0x09],
    /// Formats a number itself.
    Numbers = [0x14],
    /// Encodes a QR code itself.
    QrCodes = [0x21],
    /// Shows a stored full-screen picture.
    ShowPicture = [0x22],
    /// Draws icons from libraries in its flash.
    StoredIcons = [0x23],
    /// Draws a JPEG file from its RAM.
    Jpeg = [0x24],
    /// Copies parts of a stored picture.
    Atlas = [0x25, 0x26],
    /// Copies with black left out, and from a second picture.
    TransparentCopy = [0x27],
    /// Runs animations of stored icons.
    Animation = [0x28, 0x29],
    /// Sets its brightness.
    Backlight = [0x30],
    /// Takes data into its RAM.
    WriteRam = [0x31],
    /// Reads its RAM back.
    ReadRam = [0x32],
    /// Stores its RAM as a picture in flash.
    StorePicture = [0x33],
    /// Turns the screen by a command.
    Rotate = [0x34],
    /// Has a command that shows what was drawn.
    Refresh = [0x3D],
}

/// A DACAI draws a JPEG with this command instead.
const OTHER_JPEG: u8 = 0x70;
/// Every panel can greet, fill and write text.
const ESSENTIAL: [u8; 3] = [0x00, 0x05, 0x11];

impl Capability {
    /// The name that documents use for it.
    pub const fn name(self) -> &'static str {
        Self::ALL[self as usize].0
    }
}

impl Opcodes {
    /// The set of a panel that can do these things, besides what every panel can.
    pub const fn of(mut capabilities: &[Capability]) -> Self {
        let mut set = Self::NONE.with(&ESSENTIAL);
        while let [capability, rest @ ..] = capabilities {
            set = set.with(capability.opcodes());
            capabilities = rest;
        }
        set
    }

    /// Whether no panel can do without the command with this opcode.
    pub fn is_essential(opcode: u8) -> bool {
        ESSENTIAL.contains(&opcode)
    }
}

impl Model {
    /// Whether it has a capability.
    // Inlined, so that a known capability becomes the test of one bit.
    #[inline(always)]
    pub const fn can(&self, capability: Capability) -> bool {
        match *capability.opcodes() {
            [only] => self.has(only) || (matches!(capability, Capability::Jpeg) && self.has(OTHER_JPEG)),
            [first, second] => self.has(first) && self.has(second),
            _ => false,
        }
    }

    /// The same panel with a capability.
    #[must_use]
    pub const fn with(mut self, capability: Capability) -> Self {
        self.commands = self.commands.with(capability.opcodes());
        self
    }

    /// The same panel without a capability.
    #[must_use]
    pub const fn without(mut self, capability: Capability) -> Self {
        self.commands = self.commands.without(capability.opcodes());
        if matches!(capability, Capability::Jpeg) {
            self.commands = self.commands.without(&[OTHER_JPEG]);
        }
        self
    }
}
