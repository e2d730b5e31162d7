//! Keeps a connection to Moonraker, on threads of its own.

mod address;
mod thumbnail;
mod transport;

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use dwin_ui::assets::SourceImage;
use serde_json::Value as Json;

pub use address::{Address, ApiKey};
use transport::{Reader, Writer};

const RETRY_EVERY: Duration = Duration::from_secs(1);

/// What a [`Client`] has heard.
pub enum Notice {
    /// There is a new connection. What is sent to it goes over that one or not at all.
    Connected {
        /// Takes the requests.
        requests: Sender<Request>,
        /// The host, if Moonraker is on another machine.
        remote_host: Option<String>,
    },
    /// There is none, for this reason.
    Lost(String),
    /// Moonraker would not let us in, for this reason.
    Denied(String),
    /// A JSON-RPC reply or notification.
    Message(Json),
    /// The thumbnail at this path.
    Thumbnail(String, SourceImage),
}

/// What can be asked of a connection.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// A JSON-RPC call.
    Call(Json),
    /// A picture among the G-code files.
    Thumbnail {
        /// Its path from the folder of all G-code.
        path: String,
        /// That folder, on Moonraker's machine.
        root: Option<String>,
    },
}

type Listener = Arc<dyn Fn(Notice) + Send + Sync>;

/// Where Moonraker may be, and how to get in.
pub struct Client {
    /// They are tried in turn.
    pub addresses: Vec<Address>,
    /// Needed unless Moonraker trusts this machine.
    pub api_key: Option<ApiKey>,
}

impl Client {
    /// Connects, and connects again whenever that fails or ends, for as long as the program runs.
    pub fn spawn(self, listener: impl Fn(Notice) + Send + Sync + 'static) {
        let listener: Listener = Arc::new(listener);
        std::thread::spawn(move || {
            loop {
                listener(self.converse(&listener));
                std::thread::sleep(RETRY_EVERY);
            }
        });
    }

    /// Returns why there is no connection any more.
    fn converse(&self, listener: &Listener) -> Notice {
        let mut failures = Vec::new();
        for address in &self.addresses {
            match transport::connect(address, self.api_key.as_ref()) {
                Ok(halves) => return Notice::Lost(format!("{address}: {}", self.attend(address, halves, listener))),
                Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                    return Notice::Denied(format!("{address}: {error}"));
                }
                Err(error) => failures.push(format!("{address}: {error}")),
            }
        }
        Notice::Lost(failures.join("\n"))
    }

    fn attend(&self, address: &Address, (mut reader, writer): (Reader, Writer), listener: &Listener) -> io::Error {
        let (requests, queue) = mpsc::channel();
        let thumbnails = thumbnail::spawn(address.clone(), self.api_key.clone(), listener.clone());
        let api_key = self.api_key.clone();
        std::thread::spawn(move || send_all(&queue, writer, &thumbnails, api_key.as_ref()));
        listener(Notice::Connected { requests, remote_host: address.remote_host().map(String::from) });
        loop {
            match reader.next().map(|bytes| serde_json::from_slice::<Json>(&bytes)) {
                // This comes every second, and is of no use here.
                Ok(Ok(message)) if message["method"] == "notify_proc_stat_update" => {}
                Ok(Ok(message)) => listener(Notice::Message(message)),
                Ok(Err(_)) => {}
                Err(error) => return error,
            }
        }
    }
}

/// It ends with its connection, and what is still queued then is dropped.
fn send_all(
    queue: &Receiver<Request>,
    mut writer: Writer,
    thumbnails: &Sender<thumbnail::Wanted>,
    api_key: Option<&ApiKey>,
) {
    for request in queue {
        match request {
            Request::Thumbnail { path, root } => _ = thumbnails.send(thumbnail::Wanted { path, root }),
            Request::Call(mut call) => {
                if let Some(key) = api_key.filter(|_| call["method"] == "server.connection.identify") {
                    call["params"]["api_key"] = key.secret().into();
                }
                if writer.send(call.to_string()).is_err() {
                    return;
                }
            }
        }
    }
}
