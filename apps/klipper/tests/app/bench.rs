//! Joins the application to the simulator and the mock.

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use dwin_ui::assets::{Picture, SourceImage};
use dwin_ui::script::Step;
use dwin_ui::{Input, Loader, Simulation, Ui, Value};
use dwin_ui_klipper::{App, Notice, Request, screens};
use serde_json::{Value as Json, json};

use crate::mock::Moonraker;

/// Longer than the pages' `guard`.
const MOMENT_MS: u32 = 350;

/// Changes the answer to a method, or withholds it.
type Tamper = Box<dyn FnMut(&str, Json) -> Option<Json>>;

pub struct Bench {
    pub screen: Simulation,
    pub app: App,
    pub moonraker: Moonraker,
    pub tamper: Tamper,
    pub thumbnails: Vec<String>,
    now: Instant,
    requests: Receiver<Request>,
}

fn thumbnail() -> SourceImage {
    let shade = |x: u16, y: u16| {
        let (x, y) = (f64::from(x) - 80.0, f64::from(y) - 80.0);
        let teeth = 60.0 + 10.0 * (y.atan2(x) * 12.0).cos().clamp(-0.6, 0.6);
        if (20.0..teeth).contains(&x.hypot(y)) { 0xFCA8 } else { 0x10A3 }
    };
    SourceImage::from(&Picture::from_fn((160, 160), shade))
}

impl Bench {
    pub fn unconnected(model: &str, moonraker: Moonraker) -> Self {
        let mut ui = Ui::new(screens::load(Loader::new().model(model).unwrap()).unwrap());
        let now = Instant::now();
        let app = App::new(&mut ui, now);
        let screen = Simulation::new(ui).unwrap();
        Self {
            screen,
            app,
            moonraker,
            tamper: Box::new(|_, answer| Some(answer)),
            thumbnails: Vec::new(),
            now,
            requests: mpsc::channel().1,
        }
    }

    pub fn with(model: &str, moonraker: Moonraker) -> Self {
        let mut bench = Self::unconnected(model, moonraker);
        bench.connect();
        bench
    }

    pub fn new() -> Self {
        Self::with("t5uic1", Moonraker::new())
    }

    pub fn connect(&mut self) {
        let (requests, receiver) = mpsc::channel();
        self.requests = receiver;
        self.hear(Notice::Connected { requests, remote_host: None });
    }

    /// No time passes.
    pub fn hear(&mut self, notice: Notice) {
        self.app.hear(self.screen.ui_mut(), notice, self.now);
        self.settle();
    }

    pub fn notify(&mut self, method: &str, first: Json) {
        self.hear(Notice::Message(json!({"method": method, "params": [first]})));
    }

    pub fn change(&mut self, changes: Json) {
        for (object, fields) in changes.as_object().unwrap() {
            fields
                .as_object()
                .unwrap()
                .iter()
                .for_each(|(field, value)| self.moonraker.status[object][field] = value.clone());
        }
        self.notify("notify_status_update", changes);
    }

    pub fn start_job(&mut self) {
        self.change(json!({
            "print_stats": {"state": "printing", "filename": "benchy.gcode", "total_duration": 2345, "print_duration": 2200, "filament_used": 1780},
            "display_status": {"progress": 0.42},
            "toolhead": {"homed_axes": "xyz"},
            "extruder": {"temperature": 209.8, "target": 210, "can_extrude": true},
            "heater_bed": {"temperature": 60.1, "target": 60},
            "fan": {"speed": 1},
            "exclude_object": {"objects": [{"name": "HULL"}, {"name": "A \"B\" C;D"}, {"name": "X\nM112"}], "current_object": "HULL"},
        }));
    }

    fn settle(&mut self) {
        self.app.tick(self.screen.ui_mut(), self.now);
        while let Ok(request) = self.requests.try_recv() {
            if let Some(notice) = self.answer(request) {
                self.app.hear(self.screen.ui_mut(), notice, self.now);
            }
            self.app.tick(self.screen.ui_mut(), self.now);
        }
        self.screen.update().unwrap();
    }

    fn answer(&mut self, request: Request) -> Option<Notice> {
        let call = match request {
            Request::Call(call) => call,
            Request::Thumbnail { path, .. } => {
                self.thumbnails.push(path.clone());
                return Some(Notice::Thumbnail(path, thumbnail()));
            }
        };
        let method = call["method"].as_str().unwrap();
        let answer = match self.moonraker.answer(method, &call["params"]) {
            Ok(result) => json!({"id": call["id"], "result": result}),
            Err(message) => json!({"id": call["id"], "error": {"code": 400, "message": message}}),
        };
        (self.tamper)(method, answer).map(Notice::Message)
    }

    pub fn wait(&mut self, milliseconds: u32) {
        for _ in 0..milliseconds.div_ceil(50) {
            self.now += Duration::from_millis(50);
            self.screen.ui_mut().advance(50);
            self.settle();
        }
    }

    pub fn input(&mut self, input: Input) {
        if !matches!(input, Input::Turn(_)) {
            self.wait(MOMENT_MS);
        }
        self.screen.step(&Step::Input(input)).unwrap();
        let events = self.screen.take_events();
        self.app.act(self.screen.ui_mut(), &events, self.now);
        self.settle();
    }

    fn holds(&mut self, kind: &str, text: &str) -> bool {
        self.screen.run(&format!("expect {kind} {}", Json::from(text))).is_ok()
    }

    /// Turns the knob to each control in turn, and presses it.
    #[track_caller]
    pub fn choose(&mut self, labels: &[&str]) {
        for label in labels {
            self.input(Input::Turn(-100));
            let is_found = (0..30).any(|_| self.holds("focus", label) || (self.input(Input::Turn(1)), false).1);
            assert!(is_found, "no control says {label:?} on {}", self.page());
            self.input(Input::Press);
        }
    }

    #[track_caller]
    pub fn edit(&mut self, label: &str, detents: i32) {
        self.choose(&[label]);
        self.input(Input::Turn(detents));
        self.input(Input::Press);
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) {
        self.screen.run(&format!("expect text {}", Json::from(text))).unwrap();
    }

    pub fn lacks(&mut self, text: &str) -> bool {
        !self.holds("text", text)
    }

    pub fn has_focus(&mut self, text: &str) -> bool {
        self.holds("focus", text)
    }

    pub fn page(&self) -> &str {
        self.screen.ui().page()
    }

    pub fn get(&self, name: &str) -> Value {
        self.screen.ui().get(name).unwrap()
    }

    /// The commands since the last call.
    pub fn sent(&mut self) -> Vec<String> {
        std::mem::take(&mut self.moonraker.commands)
    }

    #[track_caller]
    pub fn is_refused(&mut self, words: &str) {
        self.shows(words);
        assert_eq!(self.sent(), [""; 0]);
        self.choose(&["OK"]);
    }

    pub fn go_home(&mut self) {
        while self.page() != "home" {
            self.input(Input::Back);
        }
    }
}
