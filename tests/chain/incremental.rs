//! The picture after every update is that of a full redraw.

use dwin_ui::{Profile, Simulation};

use crate::random::Dice;
use crate::support::{changed_area, redrawn, seeds};

const STEPS: usize = 25;

/// The stock panel, which has the most ways to make a change, gets four turns.
fn model(seed: u64) -> &'static str {
    Profile::ALL[(seed as usize % (Profile::ALL.len() + 3)).saturating_sub(3)].0
}

fn first_wrong_picture(seed: u64) -> Option<String> {
    let mut dice = Dice(fastrand::Rng::with_seed(seed));
    let source = dice.source();
    let model = model(seed);
    let mut screen =
        Simulation::new(Dice::ui(&source, model)).unwrap_or_else(|error| panic!("seed {seed} on {model}: {error}"));
    let mut steps = String::new();
    for _ in 0..STEPS {
        let step = dice.step();
        steps += &format!("{step}\n");
        dice.doodle(screen.ui_mut());
        let outcome = screen.step(&step).and_then(|_| screen.update());
        // A DGUS panel's lists can be too short for a crowded page, and saying so is right.
        if outcome.as_ref().is_err_and(|error| error.to_string().contains("lists are full")) {
            return None;
        }
        let problem = outcome.err().map(|error| error.to_string()).or_else(|| {
            let shown = screen.picture();
            let wanted = redrawn(screen.ui());
            (shown != wanted).then(|| format!("pixels differ in {:?}", changed_area(&shown, &wanted)))
        });
        if let Some(problem) = problem {
            let stem = format!("{}/seed-{seed}", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(format!("{stem}.ron"), source).unwrap();
            std::fs::write(format!("{stem}.script"), steps).unwrap();
            return Some(format!("{stem}.ron on {model}, after `{step}`: {problem}"));
        }
        assert_eq!(screen.update().unwrap().bytes, 0, "seed {seed}: no change must send no byte");
    }
    None
}

#[test]
fn incremental_equals_full_redraw_for_random_designs_on_every_model() {
    let failures: Vec<String> = seeds(195).filter_map(first_wrong_picture).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
