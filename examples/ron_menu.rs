//! A menu in RON, and the events that it gives.

use dwin_ui::{Event, Input, Simulation, Ui};

const MENU: &str = r#"Ui(
    values: {"speed": Number(start: 100, min: 10, max: 400, step: 5), "fan": Flag(true)},
    pages: {"home": Column([
        Label("Tune", style: "title", padding: 12),
        Menu([Edit("Speed", value: "speed", unit: "%"), Toggle("Fan", value: "fan"), Action("Pause", emit: "pause")]),
    ])},
)"#;

fn main() -> Result<(), dwin_ui::Error> {
    let mut ui = Ui::parse(MENU)?;
    // Any writer will do, such as a `dwin_ui::Port`.
    let mut panel = Simulation::panel_for(ui.document(), &Default::default());
    ui.update(&mut panel)?;

    for input in [Input::Press, Input::Turn(4), Input::Press, Input::Turn(2), Input::Press] {
        for event in ui.input(input) {
            match event {
                Event::Changed(name, value) => println!("{name} is now {value}"),
                Event::Action(name) => println!("the user asks for {name}"),
                _ => {}
            }
        }
        println!("{input:?} cost {} bytes", ui.update(&mut panel)?.bytes);
    }
    Ok(panel.picture().save_png("ron_menu.png")?)
}
