//! TA, K600, the Ender 3 V3 SE and DGUS: what changes cost, and what is peculiar to each.

use std::cell::RefCell;
use std::convert::Infallible;

use dwin_ui::protocol::k600::QUEUE;
use dwin_ui::script::Step;
use dwin_ui::simulator::Simulator;
use dwin_ui::{BusyLine, DeviceError, Error, Profile, Simulation, Ui};

use crate::bad_line::BadLine;
use crate::support::{assert_exact, screen, screen_on};

fn thermostat(model: &str) -> Ui {
    screen_on("thermostat.ron", model)
}

fn frames_of(panel: &mut Simulation) -> Vec<Vec<u8>> {
    let mut frames = Vec::new();
    panel.update_with(&mut |frame| frames.push(frame.to_vec())).unwrap();
    frames
}

#[test]
fn the_thermostat_fits_every_model_with_no_warning() {
    for (model, profile) in Profile::ALL {
        let panel = Simulation::new(thermostat(model)).unwrap();
        assert_eq!(panel.ui().document().warnings().to_string(), "", "{model}");
        assert_eq!(panel.picture().size(), profile.model.family.usual_size(), "{model}");
    }
}

#[test]
fn one_digit_is_one_short_frame() {
    let bytes = ["t5l-ta", "k600", "ender3v3se", "dgus2"]
        .map(|model| Simulation::new(thermostat(model)).unwrap().set("clock", 451).unwrap().bytes);
    assert_eq!(bytes, [18, 24, 24, 8]);
}

#[test]
fn a_large_digit_costs_the_same_unless_the_panel_lacks_its_font() {
    let bytes = ["t5l-ta", "k600", "ender3v3se", "dgus2"]
        .map(|model| Simulation::new(thermostat(model)).unwrap().set("temperature", 20.5).unwrap().bytes);
    assert_eq!(bytes, [18, 24, 212, 8]);
}

#[test]
fn on_dgus_new_digits_are_under_40_bytes_and_a_page_under_300_ms() {
    let mut panel = Simulation::unpainted(thermostat("dgus2"), &Default::default());
    let mut dice = fastrand::Rng::with_seed(0);
    let first = panel.update().unwrap().bytes;
    assert!(Profile::DGUS2.line_micros(first) < 300_000, "{first}");
    for _ in 0..50 {
        // A reading with fewer digits also moves, to stay in the middle of its gauge.
        assert!(panel.set("temperature", f64::from(dice.i32(100..=280)) / 10.0).unwrap().bytes < 40);
        assert!(panel.set("clock", dice.i32(0..1440)).unwrap().bytes < 40);
    }
    assert_exact(&panel);
}

#[test]
fn a_dgus_update_goes_from_the_old_picture_to_the_new_in_one_frame() {
    let mut panel = Simulation::load(screen("oven.ron")).unwrap();
    let mut several = 0;
    for step in ["set inside=250 fan=5", "touch 470 140", "touch 356 330", "back", "page recipes", "cw 9", "page cook"]
    {
        let mut twin = panel.panel().clone();
        let before = panel.picture();
        let mut frames = Vec::new();
        panel.step_with(&Step::parse(step).unwrap().unwrap(), &mut |frame| frames.push(frame.to_vec())).unwrap();
        for frame in &frames {
            assert!(twin.picture() == before, "{step}");
            twin.feed(frame);
        }
        assert!(twin.picture() == panel.picture() && twin.picture() != before, "{step}");
        several += usize::from(frames.len() > 1);
    }
    assert!(several >= 4);
}

#[test]
fn a_scene_that_dgus_cannot_hold_is_reported() {
    let labels = r#""x","#.repeat(200);
    let source = format!(r#"Ui(panel: (model: "dgus2"), pages: {{"p": Grid(columns: 20, children: [{labels}])}})"#);
    let outcome = Simulation::new(Ui::parse(&source).unwrap());
    assert!(matches!(outcome, Err(Error::Refused(message)) if message.contains("lists are full")));
}

#[test]
fn the_palette_is_sent_only_when_it_lacks_a_colour() {
    for model in ["t5l-ta", "k600", "ender3v3se"] {
        let values = r#"values: {"n": Number(start: 0, min: 0, max: 100)}"#;
        let source = format!(r#"Ui(panel: (model: "{model}"), {values}, pages: {{"p": Column([Progress("n")])}})"#);
        let mut panel = Simulation::new(Ui::parse(&source).unwrap()).unwrap();
        panel.run("set n=50\nset n=40").unwrap();
        for level in [60, 30, 70] {
            panel.ui_mut().set("n", level).unwrap();
            let frames = frames_of(&mut panel);
            assert!(!frames.is_empty() && frames.iter().all(|frame| frame[1] != 0x40), "{model}");
        }
        panel.panel().reset();
        panel.ui_mut().invalidate();
        panel.update().unwrap();
        assert_exact(&panel);
    }
}

#[test]
fn each_checksum_adds_two_bytes_a_frame_and_changes_no_pixel() {
    for model in ["t5l-ta", "k600", "dgus2"] {
        let [plain, checked] = [false, true].map(|crc| {
            let source = format!(r#"Ui(panel: (model: "{model}", crc: {crc}), pages: {{"p": Button("Go")}})"#);
            let mut panel = Simulation::unpainted(Ui::parse(&source).unwrap(), &Default::default());
            (frames_of(&mut panel), panel.picture())
        });
        let [plain_end, checked_end] = [&plain, &checked].map(|(frames, _)| frames.last().unwrap().len());
        assert!(plain.1 == checked.1 && checked_end == plain_end + 2, "{model}");
    }
}

#[test]
fn dgus_panels_are_painted_whether_or_not_they_acknowledge() {
    for acknowledges in [true, false] {
        let mut line = BadLine::new(thermostat("dgus2"), 0, 0);
        line.panel.set_acknowledging(acknowledges);
        line.run(600);
        assert!(line.is_right(&line.wanted()), "{acknowledges}");
        line.ui.show("settings").unwrap();
        line.run(400);
        assert!(line.is_right(&line.wanted()) && line.events.len() == 1, "{acknowledges}");
    }
}

/// A K600 that finishes a frame only while the host waits.
#[derive(Clone, Copy)]
struct Slow<'a>(&'a RefCell<Simulator>);

impl embedded_io::ErrorType for Slow<'_> {
    type Error = Infallible;
}

impl embedded_io::Write for Slow<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

impl embedded_hal::digital::ErrorType for Slow<'_> {
    type Error = Infallible;
}

impl embedded_hal::digital::InputPin for Slow<'_> {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        self.is_low().map(|low| !low)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(self.0.borrow().is_busy())
    }
}

impl embedded_hal::delay::DelayNs for Slow<'_> {
    fn delay_ns(&mut self, _: u32) {
        self.0.borrow_mut().work();
    }
}

fn queueing_k600() -> Simulator {
    let mut panel = Simulation::panel_for(thermostat("k600").document(), &Default::default());
    panel.queue_frames();
    panel
}

#[test]
fn the_busy_line_keeps_a_k600_s_queue_from_dropping_frames() {
    let wanted = Simulation::new(thermostat("k600")).unwrap().picture();
    let [careless, careful, stuck] = [(); 3].map(|()| RefCell::new(queueing_k600()));
    thermostat("k600").update_embedded(&mut Slow(&careless)).unwrap();
    thermostat("k600").update_embedded(&mut BusyLine::new(Slow(&careful), Slow(&careful), Slow(&careful))).unwrap();
    for (panel, is_right) in [(&careless, false), (&careful, true)] {
        while panel.borrow_mut().work() {}
        assert_eq!(panel.borrow().picture() == wanted, is_right);
    }
    let outcome = thermostat("k600").update_embedded(&mut BusyLine::new(Slow(&stuck), Slow(&stuck), Slow(&careful)));
    assert_eq!(outcome.err(), Some(DeviceError::Silent));
}

#[test]
fn with_no_busy_line_the_link_keeps_within_the_queue() {
    let mut line = BadLine::new(thermostat("k600"), 0, 0);
    let mut most = 0;
    let wanted = line.wanted();
    line.panel = queueing_k600();
    for _ in 0..40 {
        line.run(300);
        most = most.max(std::iter::from_fn(|| line.panel.work().then_some(())).count());
        line.hear();
    }
    assert!((10..=QUEUE).contains(&most) && line.is_right(&wanted), "{most}");
}
