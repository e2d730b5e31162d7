//! Events as C sees them.

use dwin_ui::runtime::{Event, Events};

use crate::instance::{Instance, with};
use crate::pointers::Out;
use crate::screen::{FIRST_ACTION, FIRST_PAGE, FIRST_VALUE};
use crate::status::{Error, OK, Status};

#[repr(i32)]
#[derive(Clone, Copy)]
enum Kind {
    Action = 1,
    Changed,
    Page,
    Selected,
    Cancelled,
    Woke,
}

#[repr(C)]
#[derive(Clone, Copy)]
struct CEvent {
    kind: Kind,
    id: i32,
    row: u32,
}

impl From<Event> for CEvent {
    fn from(event: Event) -> Self {
        let (kind, first, index) = match event {
            Event::Action(action) => (Kind::Action, FIRST_ACTION, action.0),
            Event::Changed(value) => (Kind::Changed, FIRST_VALUE, value.0),
            Event::Page(page) => (Kind::Page, FIRST_PAGE, page.0),
            Event::Selected(list, _) => (Kind::Selected, FIRST_VALUE, list.0),
            Event::Cancelled(value) => (Kind::Cancelled, FIRST_VALUE, value.0),
            _ => (Kind::Woke, 0, 0),
        };
        let row = if let Event::Selected(_, row) = event { row } else { 0 };
        Self { kind, id: first + i32::from(index), row }
    }
}

impl Instance {
    pub fn keep(&mut self, mut events: Events) -> Status {
        let are_kept = events.all(|event| self.events.try_push(event));
        if are_kept { Ok(OK) } else { Err(Error::EventsLost) }
    }
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_next_event(out: Out<'_, CEvent>) -> i32 {
    with(|ui| {
        let out = out.ok_or(Error::Null)?;
        let Some(event) = ui.events.next().or_else(|| ui.screen.take_event()) else { return Ok(0) };
        out.write(event.into());
        Ok(1)
    })
}
