//! Compiles the screen.

fn main() {
    dwin_ui::build("../../screens/thermostat.ron");
}
