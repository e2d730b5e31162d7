//! A print of 24 hours on a line that harms one byte in 100,000, with healing and without.

#[path = "support/bad_line.rs"]
mod bad_line;

use bad_line::BadLine;
use dwin_ui::{Error, Simulation, Ui};

const SECONDS: u32 = 24 * 3600;

fn main() -> Result<(), Error> {
    for healing in [0, 5] {
        let ui = Ui::load("screens/ender3v2.ron")?;
        let mut line = BadLine::new(ui.clone(), healing, 1);
        let mut sound = Simulation::new(ui)?;
        let mut dice = fastrand::Rng::with_seed(1);
        line.set_harm(1e-5);
        let mut wrong = 0;
        let mut run = 0;
        let mut longest = 0;
        for second in 0..SECONDS {
            let values = [
                ("hotend", f64::from(dice.u8(209..=211))),
                ("bed", f64::from(dice.u8(59..=60))),
                ("x", 220.0 * dice.f64()),
                ("y", 220.0 * dice.f64()),
                ("z", f64::from(second / 90) * 0.2),
                ("progress", f64::from(100 * second / SECONDS)),
                ("elapsed", f64::from(second / 60)),
                ("remaining", f64::from((SECONDS - second) / 60)),
            ];
            for ui in [&mut line.ui, sound.ui_mut()] {
                ui.show("printing")?;
                values.iter().try_for_each(|&(name, value)| ui.set(name, value))?;
            }
            sound.update()?;
            line.run(1000);
            run = if line.is_right(&sound.picture()) { 0 } else { run + 1 };
            wrong += u32::from(run > 0);
            longest = longest.max(run);
        }
        assert!(sound.picture() == line.wanted());
        let share = 100.0 * f64::from(wrong) / f64::from(SECONDS);
        println!(
            "healing {healing}%: {} bytes, {} harmed, {} link events; wrong {share:.2}% of the time, at most {longest} s in a row",
            line.sent,
            line.noise.count,
            line.events.len()
        );
    }
    Ok(())
}
