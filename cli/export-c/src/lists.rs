//! Lists, whose rows are asked for as they come into view.

use core::ffi::c_void;

use dwin_ui::runtime::{Data, Handle, kind};

use crate::instance::with;
use crate::pointers::{Out, Text};
use crate::screen::Screen;
use crate::status::{Error, OK, stored, value_id};

type RowText = extern "C" fn(row: u32, context: *mut c_void) -> Text;

fn list(screen: &Screen, value: i32) -> Result<Handle<kind::List>, Error> {
    let id = value_id(value)?;
    if let Some(Data::Rows(_)) = screen.data(id) { Ok(Handle::new(id.0)) } else { Err(Error::Kind) }
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_row_count(value: i32, count: u32) -> i32 {
    with(|ui| stored(ui.screen.set_row_count(list(&ui.screen, value)?, count)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_fill_rows(value: i32, row_text: Option<RowText>, context: *mut c_void) -> i32 {
    with(|ui| {
        let row_text = row_text.ok_or(Error::Null)?;
        let mut status = Ok(OK);
        ui.screen.fill_rows(list(&ui.screen, value)?, |row, supply| {
            supply(row_text(row, context).read().inspect_err(|&error| status = Err(error)).unwrap_or(""));
        });
        status
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_cursor(value: i32, row: Out<'_, u32>) -> i32 {
    with(|ui| {
        row.ok_or(Error::Null)?.write(ui.screen.cursor(list(&ui.screen, value)?).ok_or(Error::Missing)?);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_cursor(value: i32, row: u32) -> i32 {
    with(|ui| {
        ui.screen.set_cursor(list(&ui.screen, value)?, row)?;
        Ok(OK)
    })
}
