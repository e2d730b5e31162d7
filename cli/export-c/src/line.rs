//! The bytes to and from the panel, and its light.

use dwin_ui::Link;

use crate::instance::with;
use crate::pointers::{Buffer, Bytes};
use crate::screen::{PROFILE, Screen};
use crate::status::{Error, OK};

/// The link keeps only so many touches, so it is given few bytes at a time.
const RECEIVED_AT_ONCE: usize = 16;

fn room(buffer: &mut Buffer, capacity: usize) -> Result<&mut [u8], Error> {
    Some(buffer.room(capacity)?).filter(|room| !room.is_empty()).ok_or(Error::ShortBuffer)
}

fn started(link: &mut Option<Link>) -> &mut Link {
    link.get_or_insert_with(|| Link::new(&PROFILE))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_poll(now: u32, mut buffer: Buffer, capacity: usize) -> i32 {
    with(|ui| Ok(ui.screen.poll(now, room(&mut buffer, capacity)?) as i32))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_poll_linked(now: u32, mut buffer: Buffer, capacity: usize) -> i32 {
    with(|ui| Ok(ui.screen.poll_linked(started(&mut ui.link), now, room(&mut buffer, capacity)?) as i32))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_receive(bytes: Bytes, length: usize) -> i32 {
    with(|ui| {
        let mut status = Ok(OK);
        for piece in bytes.read(length)?.chunks(RECEIVED_AT_ONCE) {
            ui.screen.receive(started(&mut ui.link), piece, |_| {});
            while let Some(finger) = started(&mut ui.link).finger().filter(|_| PROFILE.touch) {
                let events = ui.screen.touch(finger);
                status = ui.keep(events).and(status);
            }
        }
        status
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_is_up() -> i32 {
    with(|ui| Ok(ui.link.as_ref().is_some_and(Link::is_up).into()))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_is_busy() -> i32 {
    with(|ui| Ok(ui.screen.is_busy().into()))
}

fn change(act: impl FnOnce(&mut Screen)) -> i32 {
    with(|ui| {
        act(&mut ui.screen);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_recover() -> i32 {
    change(Screen::recover)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_healing(percent: u8) -> i32 {
    change(|screen| screen.set_healing(percent))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_backlight(level: u8) -> i32 {
    change(|screen| screen.set_backlight(level))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_dim_after(milliseconds: u32, level: u8) -> i32 {
    change(|screen| screen.dim_after(milliseconds, level))
}
