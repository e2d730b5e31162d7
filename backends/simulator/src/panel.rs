use std::collections::VecDeque;
use std::fmt;

use dwin_ui_assets::{DwinSet, Picture};
use dwin_ui_protocol::t5uic1::{Memory, Reply};
use dwin_ui_protocol::{Capability, Checksum, Error, Finger, Frame, Model, Rotation, Splitter};

use crate::family::{Kernel, Persistent, Volatile, kernel};
use crate::framebuffer::{Framebuffer, upright};
use crate::pictures::Animation;
use crate::store::Store;

/// Faults and unread replies are dropped past these counts, so that a long run stays small.
const MAX_FAULTS: usize = 1000;
const MAX_REPLY_BYTES: usize = 64 * 1024;

/// The panel to act as.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Hardware {
    /// Its commands and quirks.
    pub model: Model,
    /// The width and height of its glass, before it is turned.
    pub glass: (u16, u16),
    /// How it is mounted, which is how pictures of it are turned.
    pub mounting: Rotation,
    /// How it draws after power-on.
    pub boot_rotation: Rotation,
    /// The check that it expects.
    pub checksum: Checksum,
    /// Whether it shows nothing until 0x3D. Some kernels of every model are like that.
    pub buffered: bool,
    /// Whether a DGUS panel answers each write.
    pub acknowledges: bool,
    /// The slot of a T5L's backgrounds. With none, they are looked for at 32 and then at 23.
    pub backgrounds: Option<u8>,
    /// An assumption about panels that it breaks.
    pub quirk: Option<crate::Quirk>,
}

impl Hardware {
    /// A panel of `size` as it is mounted. If a command can turn it, it starts unturned.
    pub fn new(model: Model, size: (u16, u16), mounting: Rotation) -> Self {
        // The other families are turned by their settings, pictures and all.
        let mounting = if model.family.traits().turns_by_command { mounting } else { Rotation::Deg0 };
        let buffered = model.family.traits().is_buffered;
        let boot_rotation =
            model.fixed_rotation.unwrap_or(if model.can(Capability::Rotate) { Rotation::Deg0 } else { mounting });
        let glass = mounting.turn_size((size.0.clamp(1, 2048), size.1.clamp(1, 2048)));
        Self {
            model,
            glass,
            mounting,
            boot_rotation,
            checksum: Checksum::None,
            buffered,
            acknowledges: true,
            backgrounds: None,
            quirk: None,
        }
    }
}

/// The display of a stock Ender 3 V2.
impl Default for Hardware {
    fn default() -> Self {
        Self { boot_rotation: Rotation::Deg90, ..Self::new(Model::V2_0, (272, 480), Rotation::Deg90) }
    }
}

/// A frame that is malformed, or whose effect on a real panel is not known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// Which frame, counting from 1.
    pub frame: u64,
    /// What is wrong with it.
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "frame {}: {}", self.frame, self.message)
    }
}

impl std::error::Error for Fault {}

/// A frame that the simulator has dealt with.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Executed<'a> {
    /// The whole frame.
    pub bytes: &'a [u8],
    /// The byte that names its command.
    pub opcode: u8,
    /// Whether it is meant to paint, and whether it changed any pixel.
    pub paints: bool,
    #[allow(missing_docs)]
    pub changed: bool,
    /// The bounds of what it painted.
    pub area: Option<dwin_ui_protocol::Area>,
    /// How long the guide says that it takes.
    pub micros: u32,
}

/// A panel in memory. It is also a writer and a reader, for `std::io` and `embedded-io`.
///
/// The [crate](crate) has an example.
#[derive(Clone, Debug)]
pub struct Simulator {
    pub(crate) hardware: Hardware,
    pub(crate) framebuffer: Framebuffer,
    /// What a buffered panel shows.
    pub(crate) shown: Picture,
    pub(crate) store: Store,
    /// Off-screen areas 0 and 1, once something is loaded into them.
    pub(crate) caches: [Option<Picture>; 2],
    pub(crate) animations: [Option<Animation>; 16],
    pub(crate) clock_ms: u64,
    pub(crate) sram: Vec<u8>,
    pub(crate) data_flash: Vec<u8>,
    pub(crate) backlight: u8,
    pub(crate) aux_sent: Vec<u8>,
    pub(crate) hung: bool,
    /// The frames since the last handshake.
    pub(crate) burst: u32,
    /// The size of the picture that the current frame drew, for its time.
    pub(crate) picture_pixels: u32,
    pub(crate) replies: VecDeque<u8>,
    pub(crate) ram: Volatile,
    pub(crate) persistent: Persistent,
    /// The frames that wait, on a panel that is made to queue them.
    pub(crate) queue: Option<VecDeque<Vec<u8>>>,
    splitter: Splitter,
    in_garbage: bool,
    frames: u64,
    faults: Vec<Fault>,
}

impl Simulator {
    /// A panel that has just been switched on, with nothing in its flash.
    pub fn new(hardware: Hardware) -> Self {
        let mut panel = Self {
            hardware,
            framebuffer: Framebuffer::new(hardware.glass, hardware.boot_rotation),
            shown: Picture::new(hardware.glass, 0),
            store: Store::default(),
            caches: [None, None],
            animations: [None; 16],
            clock_ms: 0,
            sram: vec![0; Memory::Sram.size()],
            data_flash: vec![0xFF; Memory::Flash.size()],
            backlight: u8::MAX,
            aux_sent: Vec::new(),
            hung: false,
            burst: 0,
            picture_pixels: 0,
            replies: VecDeque::new(),
            ram: Volatile::default(),
            persistent: Persistent::default(),
            queue: None,
            splitter: Splitter::default(),
            in_garbage: false,
            frames: 0,
            faults: Vec::new(),
        };
        panel.start();
        panel
    }

    fn start(&mut self) {
        (self.kernel().start)(self);
    }

    fn kernel(&self) -> &'static Kernel {
        kernel(self.hardware.model.family)
    }

    /// The panel that it acts as.
    pub fn hardware(&self) -> &Hardware {
        &self.hardware
    }

    /// Installs a set's pictures, icons and font, as its SD card would.
    pub fn install(&mut self, set: &DwinSet) {
        set.files.iter().for_each(|file| self.store.install(file));
        set.font.iter().for_each(|font| self.store.set_font(font.clone()));
        self.hardware.backgrounds = self.hardware.backgrounds.or(set.t5l_settings.map(|settings| settings.backgrounds));
        self.start();
    }

    /// Gives the size of the placeholder that stands in if it lacks this icon.
    pub fn expect_icon(&mut self, library: u8, id: u8, size: (u16, u16)) {
        self.store.expect_icon(library, id, size);
    }

    /// Switches it off and on. Only flash survives.
    pub fn reset(&mut self) {
        let old = std::mem::replace(self, Self::new(self.hardware));
        self.store = old.store;
        self.data_flash = old.data_flash;
        self.clock_ms = old.clock_ms;
        self.frames = old.frames;
        self.faults = old.faults;
        self.persistent = old.persistent;
        self.queue = old.queue.map(|_| VecDeque::new());
        self.start();
    }

    /// Takes bytes from the host, in any chunks.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.feed_with(bytes, |_| {});
    }

    /// The same, and tells `observe` of each frame.
    pub fn feed_with(&mut self, bytes: &[u8], mut observe: impl FnMut(Executed<'_>)) {
        let mut splitter = std::mem::take(&mut self.splitter);
        for &byte in bytes {
            let counted = self.kernel().split.map(|split| split(self, byte));
            let cut = match &counted {
                Some(cut) => cut.as_ref().map(|frame| frame.as_deref().map_err(|&error| error)),
                None => splitter.push(byte),
            };
            match cut {
                None => self.in_garbage = false,
                Some(Ok(frame)) => {
                    let is_queued = self.enqueue(frame);
                    if !is_queued {
                        observe(self.take_frame(frame));
                    }
                }
                Some(Err(_)) if self.in_garbage => {}
                Some(Err(error)) => {
                    self.in_garbage = true;
                    let what = if error == Error::TooLong { "a frame with no tail comes" } else { "stray bytes come" };
                    self.doubt(format!(
                        "{what} {}",
                        if self.frames == 0 { "before the first frame" } else { "after it" }
                    ));
                }
            }
        }
        self.splitter = splitter;
    }

    pub(crate) fn take_frame<'a>(&mut self, bytes: &'a [u8]) -> Executed<'a> {
        self.frames += 1;
        self.framebuffer.changed = false;
        self.picture_pixels = 0;
        let opcode = bytes.get(self.kernel().opcode_at).copied().unwrap_or(0);
        let mut executed = Executed { bytes, opcode, paints: false, changed: false, area: None, micros: 0 };
        self.framebuffer.painted = None;
        if self.loses_frame(opcode) {
            return executed;
        }
        if let Err(error) = (self.kernel().execute)(self, &mut executed) {
            self.doubt(format!("command 0x{opcode:02X} is malformed: {error}"));
        }
        let area = self.framebuffer.painted;
        Executed { paints: executed.paints || area.is_some(), changed: self.framebuffer.changed, area, ..executed }
    }

    pub(crate) fn doubt(&mut self, message: impl Into<String>) {
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(Fault { frame: self.frames, message: message.into() });
        }
    }

    pub(crate) fn reply(&mut self, reply: Reply<'_>) {
        self.say(reply.encode(self.hardware.checksum, &mut Frame::new()).unwrap_or_default());
    }

    pub(crate) fn say(&mut self, bytes: &[u8]) {
        if self.replies.len() < MAX_REPLY_BYTES {
            self.replies.extend(bytes);
        }
    }

    /// Acts as if a finger were on its glass or had left it, if it has a touch screen.
    pub fn touch(&mut self, finger: Finger) {
        (self.kernel().touch)(self, finger);
    }

    /// Shows each command as it comes and does not wait for 0x3D, if its model can.
    pub fn show_at_once(&mut self) {
        self.hardware.buffered = false;
    }

    /// Says whether it answers each write, if it is a DGUS panel.
    pub fn set_acknowledging(&mut self, on: bool) {
        self.hardware.acknowledges = on;
    }

    pub(crate) fn is_buffered(&self) -> bool {
        self.hardware.buffered || self.hardware.model.needs_update
    }

    /// Lets time pass, for animations.
    pub fn advance(&mut self, milliseconds: u32) {
        self.clock_ms += u64::from(milliseconds);
        (0..self.animations.len()).for_each(|group| self.animate(group));
    }

    /// What it shows, upright.
    pub fn picture(&self) -> Picture {
        upright(self.glass_picture(), self.hardware.mounting)
    }

    /// What it shows, as the glass lies. This is quicker to compare.
    pub fn glass_picture(&self) -> &Picture {
        if self.is_buffered() { &self.shown } else { &self.framebuffer.picture }
    }

    /// How commands are turned now.
    pub fn rotation(&self) -> Rotation {
        self.framebuffer.rotation
    }

    /// Changes how pictures of it are turned.
    pub fn mount(&mut self, mounting: Rotation) {
        if self.hardware.model.family.traits().turns_by_command {
            self.hardware.mounting = mounting;
        }
    }

    /// The last brightness that it was given, on its own scale.
    pub fn backlight(&self) -> u8 {
        self.backlight
    }

    /// How many bytes of an unfinished frame it holds.
    pub fn pending(&self) -> usize {
        self.splitter.pending() + self.ram.pending()
    }

    /// The faults since the last call, up to 1,000.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        std::mem::take(&mut self.faults)
    }

    /// What it has sent to the host since the last call.
    pub fn take_replies(&mut self) -> Vec<u8> {
        self.replies.drain(..).collect()
    }

    /// What it has sent from its second serial port since the last call.
    pub fn take_aux(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.aux_sent)
    }

    /// Acts as if `bytes` reached its second serial port.
    pub fn receive_aux(&mut self, bytes: &[u8]) {
        bytes.chunks(240).for_each(|piece| self.reply(Reply::AuxReceived(piece)));
    }
}
