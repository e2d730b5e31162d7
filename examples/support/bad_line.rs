//! An interface and a simulated panel, joined by a line that can do harm, on a virtual clock.

use dwin_ui::assets::Picture;
use dwin_ui::simulator::{Noise, Simulator};
use dwin_ui::{Event, Link, LinkEvent, Simulation, Ui};

pub struct BadLine {
    pub ui: Ui,
    pub panel: Simulator,
    /// Harms both directions.
    pub noise: Noise,
    pub is_plugged: bool,
    pub now: u32,
    pub sent: u64,
    /// How many frames of each opcode the panel has taken.
    pub opcodes: [u32; 256],
    pub events: Vec<LinkEvent>,
    /// What touches have done.
    pub heard: Vec<Event>,
    link: Link,
}

impl BadLine {
    pub fn new(mut ui: Ui, healing: u8, seed: u64) -> Self {
        ui.set_healing(healing);
        let panel = Simulation::panel_for(ui.document(), &Default::default());
        let link = Link::new(ui.profile());
        let noise = Noise::new(seed);
        let events = Vec::new();
        let heard = Vec::new();
        Self { ui, panel, noise, is_plugged: true, now: 0, sent: 0, opcodes: [0; 256], events, heard, link }
    }

    /// Gives each byte this chance of harm, split evenly between a flip, a loss and a stray byte.
    pub fn set_harm(&mut self, chance: f64) {
        self.noise.flip = chance / 3.0;
        self.noise.drop = chance / 3.0;
        self.noise.insert = chance / 3.0;
    }

    pub fn run(&mut self, milliseconds: u32) {
        let end = self.now + milliseconds;
        let mut buffer = [0; 256];
        while self.now < end {
            while let count @ 1.. = self.ui.poll_linked(&mut self.link, self.now, &mut buffer) {
                self.sent += count as u64;
                if self.is_plugged {
                    self.panel.feed_with(&self.noise.carry(&buffer[..count]), |frame| {
                        self.opcodes[usize::from(frame.opcode)] += 1
                    });
                    self.hear();
                }
                self.events.extend(self.link.event());
            }
            self.panel.take_faults();
            let idle = self.ui.idle_for().filter(|_| self.link.is_up()).unwrap_or(u32::MAX);
            self.now += idle.min(self.link.wait()).clamp(1, end - self.now);
        }
    }

    /// Carries what the panel has said.
    pub fn hear(&mut self) {
        let touches = self.ui.receive(&mut self.link, &self.noise.carry(&self.panel.take_replies()));
        self.heard.extend(touches.into_iter().flat_map(|(_, events)| events));
    }

    /// What the panel should show.
    pub fn wanted(&self) -> Picture {
        Simulation::new(self.ui.clone()).expect("a full redraw has no fault").picture()
    }

    pub fn is_right(&self, wanted: &Picture) -> bool {
        self.panel.backlight() == self.ui.profile().model.backlight.1 && self.panel.picture() == *wanted
    }
}
