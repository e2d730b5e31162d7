//! Whatever the application does in between, an action comes only from the control that the user saw or touched.
//!
//! Each control has colours of its own, so the simulator's pixels say which is focused and which is under a finger.

use dwin_ui::assets::Picture;
use dwin_ui::script::Step;
use dwin_ui::{Event, Input, Simulation, Ui};
use fastrand::Rng;

use crate::support::seeds;

const CONDITIONS: [&str; 6] = ["true", "true", "a", "!a", "b || c", "n > 3"];

/// The red of a control's colours is its number, their green is full, and their blue says whether it has the focus.
fn control_at(pixel: u16) -> Option<(u16, bool)> {
    (pixel & 0x07E0 == 0x07E0 && pixel & 0x1F <= 1).then_some((pixel >> 11, pixel & 1 == 1))
}

fn focused(picture: &Picture) -> Vec<u16> {
    let mut all: Vec<u16> = picture
        .pixels()
        .iter()
        .filter_map(|&pixel| control_at(pixel))
        .filter(|found| found.1)
        .map(|found| found.0)
        .collect();
    all.dedup();
    all
}

struct Maker(Rng, u16);

impl Maker {
    fn control(&mut self) -> String {
        self.1 += 1;
        let color = |blue: u8| format!("\"#{:02x}ff{blue:02x}\"", self.1 << 3);
        let (resting, lit) = (color(0), color(8));
        let [visible, enabled] = [(); 2].map(|()| self.0.choice(CONDITIONS).unwrap());
        let does = [
            "",
            "",
            "edit: \"n\"",
            "edit: \"live\"",
            "toggle: \"a\"",
            "open: \"two\"",
            "back: true",
            "set: {\"ask\": true}",
        ];
        format!(
            "Box(emit: \"{}\", size: (150, 36), background: {resting}, when: {{\"focused || pressed\": (background: {lit})}}, \
             visible: {visible:?}, enabled: {enabled:?}, {})",
            self.1,
            self.0.choice(does).unwrap()
        )
    }

    fn controls(&mut self, count: usize) -> String {
        format!("[{}]", (0..count).map(|_| self.control()).collect::<Vec<_>>().join(", "))
    }

    fn page(&mut self) -> String {
        format!(
            "Column([Column({}), Menu({}, height: 110), Dialog(\"ask\", children: {}), Dialog(\"alarm\", children: {}, visible: \"live != 2\")])",
            self.controls(2),
            self.controls(5),
            self.controls(2),
            self.controls(1)
        )
    }

    fn step(&mut self) -> Step {
        let rng = &mut self.0;
        let (x, y) = (rng.u16(..160), rng.u16(..260));
        match rng.u8(..14) {
            0 | 1 => Step::Input(Input::Turn(rng.i32(-2..=2))),
            2..=4 => Step::Input(Input::Press),
            5 => Step::Input(rng.choice([Input::Back, Input::Touch(x, y), Input::Touch(x, y)]).unwrap()),
            6 | 7 => Step::Input(Input::Hold(x, y)),
            8 => Step::Page(rng.choice(["one", "two"]).unwrap().into()),
            9 => rng
                .choice([Step::Backlight(0), Step::Wait(300), Step::Set(vec![("n".into(), x.min(9).into())])])
                .unwrap(),
            _ => Step::Set(
                (0..2)
                    .map(|_| (rng.choice(["a", "b", "c", "ask", "alarm"]).unwrap().into(), (rng.u8(..3) == 0).into()))
                    .collect(),
            ),
        }
    }
}

/// Returns how many actions it checked.
fn try_seed(seed: u64) -> usize {
    let mut maker = Maker(Rng::with_seed(seed), 0);
    let source = format!(
        r#"Ui(panel: (size: (200, 260), touch: true), guard: {}, pages: {{"one": {}, "two": {}}},
        values: {{"a": Flag(true), "b": Flag(true), "c": Flag(), "ask": Flag(), "alarm": Flag(),
            "n": Choice(["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"], start: "5"),
            "live": Choice(["0", "1", "2"], live: true, wrap: true)}})"#,
        seed % 2 * 200,
        maker.page(),
        maker.page()
    );
    let mut screen = Simulation::new(Ui::parse(&source).unwrap()).unwrap();
    // Where the finger is, and the control that it landed on.
    let mut finger: Option<((u16, u16), Option<u16>)> = None;
    let (mut is_dark, mut has_lost_edit, mut checked) = (false, false, 0);
    for _ in 0..150 {
        let step = match (maker.step(), finger) {
            (Step::Input(Input::Hold(..)), Some(((x, y), _))) if maker.0.u8(..4) > 0 => Step::Input(Input::Lift(x, y)),
            (step, _) => step,
        };
        let seen = screen.picture();
        let under = |x, y| control_at(seen.get(x, y).unwrap()).map(|found| found.0);
        let aimed_at = match step {
            _ if is_dark || has_lost_edit => Vec::new(),
            Step::Input(Input::Press) => focused(&seen),
            Step::Input(Input::Touch(x, y)) => Vec::from_iter(under(x, y)),
            Step::Input(Input::Lift(..)) => Vec::from_iter(finger.and_then(|finger| finger.1)),
            _ => Vec::new(),
        };
        finger = match step {
            Step::Input(Input::Hold(x, y)) => Some(((x, y), finger.map_or(under(x, y), |finger| finger.1))),
            Step::Input(Input::Lift(..)) => None,
            _ => finger,
        };
        let was_covered = ["ask", "alarm"].iter().any(|flag| screen.ui().get(flag).unwrap() == true.into());
        screen.step(&step).unwrap();
        if let Step::Input(input) = step {
            has_lost_edit &= is_dark || matches!(input, Input::Turn(_));
            is_dark = false;
        }
        is_dark |= step == Step::Backlight(0);
        for event in screen.take_events() {
            has_lost_edit |= matches!(event, Event::Cancelled(_)) && !was_covered;
            if let Event::Action(name) = event {
                assert!(
                    aimed_at.contains(&name.parse().unwrap()),
                    "seed {seed}: `{step}` gave {name}, not one of {aimed_at:?}"
                );
                checked += 1;
            }
        }
    }
    checked
}

#[test]
fn an_action_comes_only_from_the_control_that_was_drawn_as_focused_or_touched() {
    assert!(seeds(60).map(try_seed).sum::<usize>() > 300);
}
