use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use dwin_ui_protocol::{Checksum, Family, MAX_FRAME};

use super::{Error, Event, Port, Ui};
use crate::{Input, Link, LinkEvent};

/// How long a panel has to answer at first. One that was just powered takes about two seconds.
const PATIENCE: Duration = Duration::from_secs(5);
const REOPEN_EVERY: Duration = Duration::from_millis(500);
/// Replies are looked for this often.
const LISTEN_EVERY: Duration = Duration::from_millis(20);
/// The share of the line that healing gets, in percent, unless the interface has its own.
const HEALING: u8 = 5;

const MAX_TOUCHES: usize = 1024;

type Tap = Box<dyn FnMut(bool, &[u8]) + Send>;

/// What a link is made for: the baud rate, the family, the check and whether there is touch.
type LinkSettings = (u32, Family, Checksum, bool);

fn settings_of(ui: &Ui) -> LinkSettings {
    let profile = ui.profile();
    (profile.baud, profile.model.family, profile.checksum, profile.touch)
}

pub(super) fn heal_by_default(ui: &mut Ui) {
    if ui.healing == 0 {
        ui.set_healing(HEALING);
    }
}

/// A panel on a serial port. It paces what it sends, heals the picture, and outlives resets and unplugged adapters.
///
/// ```no_run
/// use std::time::Duration;
/// use dwin_ui::{Connection, Ui};
///
/// let mut ui = Ui::load("screens/thermostat.ron")?;
/// let mut panel = Connection::open("/dev/ttyUSB0", &mut ui)?;
/// for tenths in 200..220 {
///     ui.set("temperature", f64::from(tenths) / 10.0)?;
///     panel.run_for(&mut ui, Duration::from_secs(1));
/// }
/// # Ok::<(), dwin_ui::Error>(())
/// ```
pub struct Connection {
    path: PathBuf,
    /// The port, and what it was opened for.
    port: Option<(Port, LinkSettings)>,
    link: Link,
    born: Instant,
    next_attempt: Instant,
    events: Vec<LinkEvent>,
    touches: VecDeque<(Input, Vec<Event>)>,
    tap: Option<Tap>,
}

impl Connection {
    /// Opens the port, turns healing on, and waits up to five seconds for the panel to answer.
    pub fn open(path: impl AsRef<Path>, ui: &mut Ui) -> Result<Self, Error> {
        heal_by_default(ui);
        let mut connection = Self::new(path, ui);
        connection.connect(ui)?;
        Ok(connection)
    }

    /// Neither the port nor the panel need be there yet. [`service`](Self::service) keeps looking for them.
    pub fn new(path: impl AsRef<Path>, ui: &Ui) -> Self {
        let now = Instant::now();
        Self {
            path: path.as_ref().into(),
            port: None,
            link: Link::new(ui.profile()),
            born: now,
            next_attempt: now,
            events: Vec::new(),
            touches: VecDeque::new(),
            tap: None,
        }
    }

    /// Opens the port if need be, and waits up to five seconds for the panel to answer.
    pub fn connect(&mut self, ui: &mut Ui) -> Result<(), Error> {
        self.ensure_port(ui)?;
        let deadline = Instant::now() + PATIENCE;
        loop {
            let pause = self.service(ui);
            if self.is_up() || Instant::now() >= deadline {
                return self.ensure_up(ui);
            }
            std::thread::sleep(pause);
        }
    }

    /// Fails, and names the likely causes, unless the panel is answering. It does not wait.
    pub fn ensure_up(&self, ui: &Ui) -> Result<(), Error> {
        if self.is_up() {
            return Ok(());
        }
        Err(Error::Link(format!(
            "no panel answers on {} at {} baud; the likely causes are swapped TX and RX, no 5 V power or common ground, \
             another baud rate, a CRC mismatch (`crc` in `panel` must agree with the panel's settings), or another kind of \
             panel; `dwin-ui doctor` can tell more",
            self.path.display(),
            ui.profile().baud
        )))
    }

    /// Shows `tap` all that is sent (with true) and received (with false).
    pub fn set_tap(&mut self, tap: impl FnMut(bool, &[u8]) + Send + 'static) {
        self.tap = Some(Box::new(tap));
    }

    /// Whether the panel is answering.
    pub fn is_up(&self) -> bool {
        self.link.is_up()
    }

    /// How the link has changed since the last call. The latest 16 changes are kept.
    pub fn take_events(&mut self) -> Vec<LinkEvent> {
        std::mem::take(&mut self.events)
    }

    /// The touches that the interface has acted on since the last call, each with its events. The latest 1,024 are kept.
    pub fn take_touches(&mut self) -> Vec<(Input, Vec<Event>)> {
        self.touches.drain(..).collect()
    }

    /// Reads what has come and sends what is due. Returns how long it can be left alone, unless something is set.
    pub fn service(&mut self, ui: &mut Ui) -> Duration {
        if self.port.as_ref().is_some_and(|&(_, settings)| settings != settings_of(ui)) {
            self.port = None;
        }
        if self.port.is_none() && Instant::now() >= self.next_attempt {
            self.next_attempt = Instant::now() + REOPEN_EVERY;
            _ = self.open_port(ui).inspect_err(|error| log::debug!("{error}"));
        }
        if let Err(error) = self.exchange(ui) {
            log::warn!("{}: {error}", self.path.display());
            self.port = None;
            ui.runtime.lose(&mut self.link);
        }
        self.note_event();
        self.rest(ui).min(LISTEN_EVERY)
    }

    /// The longest that it can be left alone, unless something is set. That is up to a second while nothing can come
    /// from the panel, so a program that sleeps this long, and not what `service` returns, uses less CPU time.
    pub fn rest(&self, ui: &mut Ui) -> Duration {
        let idle = ui.idle_for().filter(|_| self.is_up()).unwrap_or(u32::MAX);
        let due = Duration::from_millis(idle.min(self.link.wait()).max(1).into());
        let may_hear = !self.is_up() || self.link.is_waiting() || ui.profile().touch;
        if may_hear { due.min(LISTEN_EVERY) } else { due }
    }

    /// Services the panel for so long.
    pub fn run_for(&mut self, ui: &mut Ui, duration: Duration) {
        let start = Instant::now();
        loop {
            let pause = self.service(ui);
            let Some(left) = duration.checked_sub(start.elapsed()) else { return };
            std::thread::sleep(pause.min(left));
        }
    }

    /// Waits until all that has changed has left the port. It fails if the panel is gone for five seconds.
    pub fn finish(&mut self, ui: &mut Ui) -> Result<(), Error> {
        loop {
            if !self.is_up() {
                self.connect(ui)?;
            }
            let pause = self.service(ui);
            if self.try_finish(ui)? {
                return Ok(());
            }
            std::thread::sleep(pause);
        }
    }

    /// Whether all that has changed has left the port, for a program that calls [`service`](Self::service) itself.
    pub fn try_finish(&mut self, ui: &Ui) -> Result<bool, Error> {
        let is_sent = self.is_up() && ui.runtime.has_sent_what_was_set();
        if let (Some((port, _)), true) = (&mut self.port, is_sent) {
            port.flush()?;
        }
        Ok(is_sent)
    }

    /// Opens the port unless it is open. It does not wait for the panel.
    pub fn ensure_port(&mut self, ui: &Ui) -> Result<(), Error> {
        if self.port.is_none() { self.open_port(ui) } else { Ok(()) }
    }

    fn open_port(&mut self, ui: &Ui) -> Result<(), Error> {
        let mut port = Port::open(&self.path, ui.profile().baud)?;
        port.set_timeout(Duration::ZERO)?;
        self.port = Some((port, settings_of(ui)));
        self.link = Link::new(ui.profile());
        Ok(())
    }

    fn note_event(&mut self) {
        self.events.extend(self.link.event());
        self.events.drain(..self.events.len().saturating_sub(16));
    }

    fn exchange(&mut self, ui: &mut Ui) -> io::Result<()> {
        let Self { port: Some((port, _)), link, tap, born, touches, .. } = self else { return Ok(()) };
        let mut buffer = [0; 4 * MAX_FRAME];
        let was_up = link.is_up();
        match port.read(&mut buffer) {
            Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
            Ok(count) => {
                tap.iter_mut().for_each(|tap| tap(false, &buffer[..count]));
                touches.extend(ui.receive(link, &buffer[..count]));
                touches.drain(..touches.len().saturating_sub(MAX_TOUCHES));
            }
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {}
            Err(error) => return Err(error),
        }
        // No frame is under way while a panel is being looked for.
        if let Some(request) = (link.is_up() && !was_up).then(|| ui.fingerprint_request()).flatten() {
            port.write_all(&request)?;
            tap.iter_mut().for_each(|tap| tap(true, &request));
        }
        // The time stands still here, so pacing ends the loop.
        let now = born.elapsed().as_millis() as u32;
        while let count @ 1.. = ui.poll_linked(link, now, &mut buffer) {
            port.write_all(&buffer[..count])?;
            tap.iter_mut().for_each(|tap| tap(true, &buffer[..count]));
        }
        Ok(())
    }
}
