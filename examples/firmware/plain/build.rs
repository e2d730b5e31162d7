//! Compiles the screens.

fn main() {
    dwin_ui::build("screens/menu.ron");
    dwin_ui::build("screens/smooth.ron");
    dwin_ui::build("../../../screens/thermostat.ron");
}
