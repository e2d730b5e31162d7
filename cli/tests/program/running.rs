use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Desk;

/// A program that runs beside the test.
pub struct Running(Child, pub Lines<BufReader<ChildStdout>>);

impl Running {
    pub fn start(desk: &Desk, line: &str) -> Self {
        let mut child =
            desk.command(line).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    pub fn say(&mut self, text: impl AsRef<[u8]>) {
        self.0.stdin.as_mut().unwrap().write_all(text.as_ref()).unwrap();
    }

    pub fn hear(&mut self) -> Value {
        serde_json::from_str(&self.1.next().unwrap().unwrap()).unwrap()
    }

    pub fn end(&mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// An emulated panel, whose terminal the desk calls `port`.
pub fn panel(desk: &Desk, flags: &str) -> Running {
    let mut panel = Running::start(desk, format!("emulate {flags}").trim());
    _ = std::fs::remove_file(desk.path("port"));
    std::os::unix::fs::symlink(panel.1.next().unwrap().unwrap(), desk.path("port")).unwrap();
    panel
}

#[track_caller]
pub fn await_picture(desk: &Desk, file: &str, script: &str) {
    let wanted = desk.rendered(file, script);
    let is_shown = |_| (std::thread::sleep(Duration::from_millis(50)), desk.picture("panel.png") == wanted).1;
    assert!((0..600).any(is_shown), "the panel never showed {file} after {script:?}");
}

pub fn link(state: &str) -> Value {
    json!({"event": "link", "state": state})
}
