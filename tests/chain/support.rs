use dwin_ui::assets::Picture;
use dwin_ui::{Event, Loader, Simulation, Ui, Value};

pub fn screen(name: &str) -> String {
    format!("{}/screens/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// One of our screens, compiled for a model.
pub fn screen_on(name: &str, model: &str) -> Ui {
    Ui::new(Loader::new().model(model).unwrap().load(screen(name)).unwrap())
}

pub fn changed(name: &str, value: impl Into<Value>) -> Event {
    Event::Changed(name.into(), value.into())
}

/// A page alone, with these values.
pub fn page(values: &str, root: &str) -> Simulation {
    Simulation::new(Ui::parse(&format!("Ui(values: {{{values}}}, pages: {{\"home\": {root}}})")).unwrap()).unwrap()
}

/// A whole document, from its fields.
pub fn document(fields: &str) -> Simulation {
    Simulation::new(Ui::parse(&format!("Ui({fields})")).unwrap()).unwrap()
}

/// Runs steps with `;` between them.
#[track_caller]
pub fn play(screen: &mut Simulation, steps: &str) {
    screen.run(&steps.replace(';', "\n")).unwrap();
    assert_exact(screen);
}

/// What a new panel shows once it has been sent the same state whole.
pub fn redrawn(ui: &Ui) -> Picture {
    Simulation::new(ui.clone()).unwrap().picture()
}

#[track_caller]
pub fn assert_exact(screen: &Simulation) {
    assert_eq!(screen.picture().differences(&redrawn(screen.ui())), 0, "pixels differ from a full redraw");
}

/// The left, top, right and bottom of the pixels that differ.
pub fn changed_area(one: &Picture, other: &Picture) -> Option<(u16, u16, u16, u16)> {
    if one == other {
        return None;
    }
    let (width, height) = one.size();
    let changed =
        (0..height).flat_map(|y| (0..width).map(move |x| (x, y))).filter(|&(x, y)| one.get(x, y) != other.get(x, y));
    changed.map(|(x, y)| (x, y, x, y)).reduce(|a, b| (a.0.min(b.0), a.1.min(b.1), a.2.max(b.2), a.3.max(b.3)))
}

/// How many seeds a property test tries. `DWIN_UI_SEEDS` asks for more.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("DWIN_UI_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
