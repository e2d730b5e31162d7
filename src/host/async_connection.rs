//! A [`Connection`] on a thread of its own, so that no serial call ever blocks an executor.

use std::fmt;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::task::{Context, Poll};

use tokio::sync::{mpsc as channel, oneshot};

use super::connection::heal_by_default;
use super::{Connection, Error, Event, Ui, Value};
use crate::{Input, LinkEvent};

/// The events that wait for a reader. Any more are counted and dropped.
const MAX_EVENTS: usize = 1024;

/// A panel on a serial port, for async programs. It owns the [`Ui`], and is a `Stream` of what happens.
///
/// ```no_run
/// use dwin_ui::{AsyncConnection, ConnectionEvent, Event, Ui};
///
/// # async fn example() -> Result<(), Box<dyn std::error::Error>> {
/// let mut panel = AsyncConnection::open("/dev/ttyUSB0", Ui::load("screens/thermostat.ron")?).await?;
/// panel.ui().set("temperature", 21.5).await?;
/// while let Some(event) = panel.next_event().await {
///     if event == ConnectionEvent::User(Event::Action("boost".into())) {
///         panel.ui().set("heating", true).await?;
///     }
/// }
/// # Ok(())
/// # }
/// ```
pub struct AsyncConnection {
    ui: UiHandle,
    events: channel::Receiver<ConnectionEvent>,
}

/// Reaches the [`Ui`] of an [`AsyncConnection`] from any task. Clone it for each.
///
/// ```
/// async fn report(ui: dwin_ui::UiHandle, celsius: Option<f64>) -> Result<(), dwin_ui::ConnectionError> {
///     ui.set("temperature", celsius).await
/// }
/// ```
#[derive(Clone)]
pub struct UiHandle(mpsc::Sender<Request>);

/// Something that happened on an [`AsyncConnection`].
///
/// [`AsyncConnection`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ConnectionEvent {
    /// The user did something, by touch or by [`UiHandle::input`].
    User(Event),
    /// The panel came, went or was reset.
    Link(LinkEvent),
    /// Something was lost, such as the end of a text.
    Warning(String),
    /// So many events were dropped here, because 1,024 were waiting.
    Lagged(u64),
}

/// Why a call on an [`AsyncConnection`] failed.
///
/// ```
/// use dwin_ui::{AsyncConnection, ConnectionError, Ui};
///
/// async fn open_or_wait(ui: Ui, spare: Ui) -> Result<AsyncConnection, ConnectionError> {
///     match AsyncConnection::open("/dev/ttyUSB0", ui).await {
///         Err(ConnectionError::NoAnswer { path, .. }) => Ok(AsyncConnection::new(path, spare)),
///         other => other,
///     }
/// }
/// ```
#[derive(Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ConnectionError {
    /// The port cannot be opened.
    Port { path: PathBuf, source: Error },
    /// No panel answered for five seconds.
    NoAnswer { path: PathBuf, source: Error },
    /// The interface refused a call.
    Ui(Error),
    /// The connection has been closed or dropped.
    Closed,
}

impl fmt::Display for ConnectionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Port { path, .. } => write!(f, "cannot use {}", path.display()),
            Self::NoAnswer { path, .. } => write!(f, "cannot reach the panel on {}", path.display()),
            Self::Ui(error) => error.fmt(f),
            Self::Closed => f.write_str("the connection is closed"),
        }
    }
}

impl std::error::Error for ConnectionError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Port { source, .. } | Self::NoAnswer { source, .. } => Some(source),
            Self::Ui(_) | Self::Closed => None,
        }
    }
}

impl AsyncConnection {
    /// Opens the port, turns healing on, and waits up to five seconds for the panel to answer.
    pub async fn open(path: impl AsRef<Path>, mut ui: Ui) -> Result<Self, ConnectionError> {
        heal_by_default(&mut ui);
        let connection = Self::new(path, ui);
        connection.ui.ask(Worker::connect).await??;
        Ok(connection)
    }

    /// Neither the port nor the panel need be there yet. It keeps looking for them.
    pub fn new(path: impl AsRef<Path>, ui: Ui) -> Self {
        let (requests, inbox) = mpsc::channel();
        let (outbox, events) = channel::channel(MAX_EVENTS);
        let path = path.as_ref().to_owned();
        let worker = Worker { connection: Connection::new(&path, &ui), path, ui, outbox, dropped: 0 };
        std::thread::spawn(move || worker.run(&inbox));
        Self { ui: UiHandle(requests), events }
    }

    /// Its interface.
    pub fn ui(&self) -> &UiHandle {
        &self.ui
    }

    /// The next event. It can be cancelled, as in `select!`, without losing one.
    pub async fn next_event(&mut self) -> Option<ConnectionEvent> {
        self.events.recv().await
    }

    /// Waits until all that has changed has left the port. It fails if the panel is gone for five seconds.
    pub async fn finish(&self) -> Result<(), ConnectionError> {
        self.ui.ask(Worker::finish).await?
    }
}

impl futures_core::Stream for AsyncConnection {
    type Item = ConnectionEvent;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<ConnectionEvent>> {
        self.events.poll_recv(context)
    }
}

impl UiHandle {
    /// Sets a value, or adds a sample to a series.
    pub async fn set(&self, name: impl Into<String>, value: impl Into<Value>) -> Result<(), ConnectionError> {
        let name = name.into();
        let value = value.into();
        self.with(move |ui| ui.set(&name, value)).await?.map_err(ConnectionError::Ui)
    }

    /// Acts on the knob. Its events come in the connection's stream.
    pub async fn input(&self, input: Input) -> Result<(), ConnectionError> {
        self.ask(move |worker| {
            for event in worker.ui.input(input) {
                worker.report(ConnectionEvent::User(event));
            }
        })
        .await
    }

    /// Makes any calls on the interface. What they change is sent as one update.
    pub async fn with<T: Send + 'static>(
        &self,
        act: impl FnOnce(&mut Ui) -> T + Send + 'static,
    ) -> Result<T, ConnectionError> {
        self.ask(|worker| act(&mut worker.ui)).await
    }

    async fn ask<T: Send + 'static>(
        &self,
        act: impl FnOnce(&mut Worker) -> T + Send + 'static,
    ) -> Result<T, ConnectionError> {
        let (reply, answer) = oneshot::channel();
        // The caller may have stopped waiting.
        let request: Request = Box::new(move |worker| _ = reply.send(act(worker)));
        self.0.send(request).map_err(|_| ConnectionError::Closed)?;
        answer.await.map_err(|_| ConnectionError::Closed)
    }
}

type Request = Box<dyn FnOnce(&mut Worker) + Send>;

struct Worker {
    path: PathBuf,
    connection: Connection,
    ui: Ui,
    outbox: channel::Sender<ConnectionEvent>,
    dropped: u64,
}

impl Worker {
    fn run(mut self, inbox: &mpsc::Receiver<Request>) {
        loop {
            let pause = self.connection.service(&mut self.ui);
            self.report_news();
            match inbox.recv_timeout(pause) {
                _ if self.outbox.is_closed() => return,
                Ok(request) => request(&mut self),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn connect(&mut self) -> Result<(), ConnectionError> {
        self.connection
            .ensure_port(&self.ui)
            .map_err(|source| ConnectionError::Port { path: self.path.clone(), source })?;
        self.connection
            .connect(&mut self.ui)
            .map_err(|source| ConnectionError::NoAnswer { path: self.path.clone(), source })
    }

    fn finish(&mut self) -> Result<(), ConnectionError> {
        self.connection
            .finish(&mut self.ui)
            .map_err(|source| ConnectionError::NoAnswer { path: self.path.clone(), source })
    }

    fn report_news(&mut self) {
        self.report_lag();
        let link = self.connection.take_events().into_iter().map(ConnectionEvent::Link);
        let user = self
            .connection
            .take_touches()
            .into_iter()
            .flat_map(|(_, events)| events)
            .chain(self.ui.take_events())
            .map(ConnectionEvent::User);
        let warnings = self.ui.take_warnings().into_iter().map(ConnectionEvent::Warning);
        for event in link.chain(user).chain(warnings) {
            self.report(event);
        }
    }

    fn report_lag(&mut self) {
        if self.dropped > 0 && self.outbox.try_send(ConnectionEvent::Lagged(self.dropped)).is_ok() {
            self.dropped = 0;
        }
    }

    fn report(&mut self, event: ConnectionEvent) {
        self.report_lag();
        if self.dropped > 0 || self.outbox.try_send(event).is_err() {
            self.dropped += 1;
        }
    }
}
