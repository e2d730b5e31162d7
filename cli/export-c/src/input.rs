//! What the user does, the events that follow, and where the application takes the user.

use dwin_ui::runtime::{Event, Events, ValueId};
use dwin_ui::{Input, LinkEvent};

use crate::instance::{Instance, with};
use crate::pointers::Out;
use crate::screen::{CONTROLS, FIRST_ACTION, FIRST_CONTROL, FIRST_PAGE, FIRST_VALUE};
use crate::status::{Error, OK, Status, index, page_id};

#[repr(i32)]
enum EventKind {
    Action = 1,
    Changed,
    Page,
    Selected,
    Cancelled,
    Woke,
    LinkUp,
    LinkDown,
    LinkReset,
}

#[repr(C)]
struct CEvent {
    kind: EventKind,
    id: i32,
    row: u32,
}

impl CEvent {
    fn of_user(event: Event) -> Self {
        let value = |id: ValueId| FIRST_VALUE + i32::from(id.0);
        let (kind, id, row) = match event {
            Event::Action(action) => (EventKind::Action, FIRST_ACTION + i32::from(action.0), 0),
            Event::Changed(id) => (EventKind::Changed, value(id), 0),
            Event::Page(page) => (EventKind::Page, FIRST_PAGE + i32::from(page.0), 0),
            Event::Selected(id, row) => (EventKind::Selected, value(id), row),
            Event::Cancelled(id) => (EventKind::Cancelled, value(id), 0),
            _ => (EventKind::Woke, 0, 0),
        };
        Self { kind, id, row }
    }

    fn of_link(event: LinkEvent) -> Self {
        let kind = match event {
            LinkEvent::Up => EventKind::LinkUp,
            LinkEvent::Reset => EventKind::LinkReset,
            _ => EventKind::LinkDown,
        };
        Self { kind, id: 0, row: 0 }
    }
}

impl Instance {
    pub fn keep(&mut self, mut events: Events) -> Status {
        events.try_for_each(|event| self.events.push_back(event)).map(|()| OK).map_err(|_| Error::EventsLost)
    }

    /// Apart from touches, so that firmware with only a knob links nothing for them.
    fn take_knob(&mut self, input: Input) -> Status {
        let (Input::Turn(_) | Input::Press | Input::LongPress | Input::Back) = input else { return Ok(OK) };
        let events = self.screen.input(input);
        self.keep(events)
    }
}

fn knob(input: Input) -> i32 {
    with(|ui| ui.take_knob(input))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_turn(detents: i32) -> i32 {
    knob(Input::Turn(detents))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_press() -> i32 {
    knob(Input::Press)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_long_press() -> i32 {
    knob(Input::LongPress)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_back() -> i32 {
    knob(Input::Back)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_sample_knob(now: u32, a: bool, b: bool, is_pressed: bool) -> i32 {
    with(|ui| {
        ui.knob.accelerate(ui.screen.is_editing_number());
        ui.knob.sample(now, a, b, is_pressed).map_or(Ok(OK), |input| ui.take_knob(input))
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_touch(x: u16, y: u16, is_down: bool) -> i32 {
    with(|ui| {
        let events = ui.screen.input(if is_down { Input::Hold(x, y) } else { Input::Lift(x, y) });
        ui.keep(events)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_next_event(mut out: Out<'_, CEvent>) -> i32 {
    with(|ui| {
        let out = out.take().ok_or(Error::Null)?;
        let user = ui.events.pop_front().or_else(|| ui.screen.take_event()).map(CEvent::of_user);
        let event = user.or_else(|| ui.link.event().map(CEvent::of_link));
        Ok(event.map(|event| out.write(event)).is_some().into())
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
