//! The screen's own settings.

use dwin_ui::Ui;

use super::App;
use super::view::View;

/// The brightness when dimmed, from 0 to 255.
const USUAL_DIMMED: u8 = 32;

impl App {
    /// Sets the backlight and the dimming from the values of the settings page. Call it once they are restored.
    pub fn apply_settings(&mut self, ui: &mut Ui, dimmed: Option<u8>) {
        self.dimmed = dimmed;
        self.with_view(ui, |app, view| app.light(view));
    }

    pub(super) fn light(&self, view: &mut View<'_>) {
        // Pages with no such setting get all the light.
        let percent = Some(view.number("brightness")).filter(|&percent| percent > 0.0).unwrap_or(100.0);
        view.ui.set_backlight((percent * 2.55).round() as u8);
        view.ui.dim_after((view.number("dim_minutes") * 60_000.0) as u32, self.dimmed.unwrap_or(USUAL_DIMMED));
    }
}
