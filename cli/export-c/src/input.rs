//! What the user does, and where the application takes the user.

use dwin_ui::Input;

use crate::instance::{Instance, with};
use crate::screen::{CONTROLS, FIRST_CONTROL, FIRST_PAGE, PROFILE};
use crate::status::{Error, OK, Status, index, page_id};

impl Instance {
    fn take_knob(&mut self, movement: Movement) -> Status {
        let events = self.screen.input(match movement {
            Movement::Turn(detents) => Input::Turn(detents),
            Movement::Press => Input::Press,
            Movement::Back => Input::Back,
        });
        self.keep(events)
    }
}

/// It cannot be a touch, so firmware with only a knob links nothing for those.
#[derive(Clone, Copy)]
enum Movement {
    Turn(i32),
    Press,
    Back,
}

fn knob(movement: Movement) -> i32 {
    with(|ui| ui.take_knob(movement))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_turn(detents: i32) -> i32 {
    knob(Movement::Turn(detents))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_press() -> i32 {
    knob(Movement::Press)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_back() -> i32 {
    knob(Movement::Back)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_sample_knob(now: u32, a: bool, b: bool, is_pressed: bool) -> i32 {
    with(|ui| {
        let knob = ui.knob.get_or_insert_default();
        knob.accelerate(ui.screen.is_editing_number());
        match knob.sample(now, a, b, is_pressed) {
            None => Ok(OK),
            Some(Input::Turn(detents)) => ui.take_knob(Movement::Turn(detents)),
            Some(Input::Press) => ui.take_knob(Movement::Press),
            Some(_long_press) => ui.take_knob(Movement::Back),
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_touch(x: u16, y: u16, is_down: bool) -> i32 {
    if !PROFILE.touch {
        return Error::Kind as i32;
    }
    with(|ui| {
        let events = ui.screen.input(if is_down { Input::Hold(x, y) } else { Input::Lift(x, y) });
        ui.keep(events)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_show(page: i32) -> i32 {
    with(|ui| {
        ui.screen.show(page_id(page)?);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_page() -> i32 {
    with(|ui| Ok(FIRST_PAGE + i32::from(ui.screen.page().0)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_focus(control: i32) -> i32 {
    with(|ui| {
        let controls = CONTROLS[usize::from(index(control, FIRST_CONTROL, CONTROLS.len())?)];
        if ui.screen.focus(controls) { Ok(OK) } else { Err(Error::NoControl) }
    })
}
