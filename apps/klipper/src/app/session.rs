//! The calls of one connection. They are forgotten with it, so none is ever sent again.

use std::collections::BTreeMap;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use serde_json::{Value as Json, json};

use crate::Request;

/// Klipper's status can lag this far behind its answer to a command.
pub const STATUS_LAG: Duration = Duration::from_millis(400);

/// What a call was made for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    Identify,
    ServerInfo,
    PrinterInfo,
    Objects,
    Settings,
    Subscription,
    Pulse,
    Temperatures,
    Console,
    Presets,
    Devices,
    Network,
    Roots,
    /// That of this folder.
    Listing(String),
    /// That of this file.
    Metadata(String),
    /// Something that the user asked for, and the value that it changes.
    Command(Option<String>),
}

pub struct Session {
    requests: Sender<Request>,
    last_id: u64,
    pending: BTreeMap<u64, Purpose>,
    /// Values whose command has been answered, and when Klipper's status will have caught up.
    settling: BTreeMap<String, Instant>,
}

impl Session {
    pub fn new(requests: Sender<Request>) -> Self {
        Self { requests, last_id: 0, pending: BTreeMap::new(), settling: BTreeMap::new() }
    }

    pub fn send(&self, request: Request) {
        // If the connection has ended, the notice of that is on its way.
        _ = self.requests.send(request);
    }

    pub fn call(&mut self, purpose: Purpose, method: &str, params: Json) {
        self.last_id += 1;
        self.pending.insert(self.last_id, purpose);
        self.send(Request::Call(json!({"jsonrpc": "2.0", "id": self.last_id, "method": method, "params": params})));
    }

    /// What the call with this id was for.
    pub fn finish(&mut self, id: &Json, now: Instant) -> Option<Purpose> {
        let purpose = self.pending.remove(&id.as_u64()?)?;
        if let Purpose::Command(Some(value)) = &purpose {
            self.settling.insert(value.clone(), now + STATUS_LAG);
        }
        Some(purpose)
    }

    /// Klipper has gone, and will not answer what it was asked.
    pub fn forget_klipper(&mut self) {
        use Purpose::{Command, Objects, PrinterInfo, Pulse, Settings, Subscription};
        self.pending.retain(|_, purpose| {
            !matches!(purpose, Command(_) | Objects | PrinterInfo | Pulse | Settings | Subscription)
        });
    }

    pub fn awaits(&self, purpose: &Purpose) -> bool {
        self.pending.values().any(|pending| pending == purpose)
    }

    pub fn commands_under_way(&self) -> usize {
        self.pending.values().filter(|purpose| matches!(purpose, Purpose::Command(_))).count()
    }

    /// Whether the user has set a value that Klipper's status may not have yet.
    pub fn is_changing(&self, value: &str, now: Instant) -> bool {
        let is_pending =
            self.pending.values().any(|purpose| matches!(purpose, Purpose::Command(Some(its)) if its == value));
        is_pending || self.settling.get(value).is_some_and(|&until| now < until)
    }
}
