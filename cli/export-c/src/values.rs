//! Setting, reading and saving values.

use dwin_ui::Decimal;
use dwin_ui::runtime::{Data, Handle, kind};

use crate::instance::with;
use crate::pointers::{Buffer, Bytes, Out, Text};
use crate::screen::Screen;
use crate::status::{Error, OK, stored, value_id};

fn set(value: i32, data: Data<'_>) -> i32 {
    with(|ui| stored(ui.screen.set_data(value_id(value)?, data)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_number(value: i32, units: i32, decimals: u8) -> i32 {
    set(value, Data::Number(Decimal::new(units, decimals)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_float(value: i32, number: f64) -> i32 {
    with(|ui| stored(ui.screen.set(Handle::<kind::Number>::new(value_id(value)?.0), number)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_missing(value: i32) -> i32 {
    set(value, Data::Missing)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_flag(value: i32, is_on: bool) -> i32 {
    set(value, Data::Flag(is_on))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_choice(value: i32, option: i32) -> i32 {
    u16::try_from(option).map_or(Error::Range as i32, |option| set(value, Data::Choice(option)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_text(value: i32, text: Text) -> i32 {
    text.read().map_or_else(|error| error as i32, |text| set(value, Data::Text(text)))
}

fn get(screen: &Screen, value: i32) -> Result<Data<'_>, Error> {
    screen.data(value_id(value)?).filter(|data| !matches!(data, Data::Missing)).ok_or(Error::Missing)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_number(value: i32, decimals: u8, mut units: Out<'_, i32>) -> i32 {
    with(|ui| {
        let Data::Number(number) = get(&ui.screen, value)? else { return Err(Error::Kind) };
        units.take().ok_or(Error::Null)?.write(number.rescale(decimals).ok_or(Error::Range)?);
        Ok(OK)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_flag(value: i32) -> i32 {
    with(|ui| if let Data::Flag(is_on) = get(&ui.screen, value)? { Ok(is_on.into()) } else { Err(Error::Kind) })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_choice(value: i32) -> i32 {
    with(|ui| if let Data::Choice(option) = get(&ui.screen, value)? { Ok(option.into()) } else { Err(Error::Kind) })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_text(value: i32, mut buffer: Buffer, capacity: usize) -> i32 {
    with(|ui| {
        let Data::Text(text) = get(&ui.screen, value)? else { return Err(Error::Kind) };
        let Some([room @ .., end]) = buffer.room(capacity)?.get_mut(..=text.len()) else {
            return Err(Error::ShortBuffer);
        };
        room.copy_from_slice(text.as_bytes());
        *end = 0;
        Ok(text.len() as i32)
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_save(mut buffer: Buffer, capacity: usize) -> i32 {
    with(|ui| ui.screen.save(buffer.room(capacity)?).map(|length| length as i32).map_err(|_| Error::ShortBuffer))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_restore(saved: Bytes, length: usize) -> i32 {
    with(|ui| Ok(ui.screen.restore(saved.read(length)?).values as i32))
}
