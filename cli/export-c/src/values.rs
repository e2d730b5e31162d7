//! Setting, reading and saving values.

use dwin_ui::Decimal;
use dwin_ui::runtime::{Data, Handle, kind};

use crate::instance::with;
use crate::pointers::{Buffer, Bytes, Out, Text};
use crate::screen::Screen;
use crate::status::{Error, OK, stored, value_id};

/// It cannot be a text or a list, so firmware that sets neither links nothing for them.
enum Scalar {
    Number(Decimal),
    Missing,
    Flag(bool),
    Choice(u16),
}

fn set_scalar(value: i32, scalar: Scalar) -> i32 {
    with(|ui| {
        let id = value_id(value)?;
        let data = match scalar {
            Scalar::Number(number) => Data::Number(number),
            Scalar::Missing => Data::Missing,
            Scalar::Flag(is_on) => Data::Flag(is_on),
            Scalar::Choice(option) => Data::Choice(option),
        };
        stored(ui.screen.set_data(id, data))
    })
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_number(value: i32, units: i32, decimals: u8) -> i32 {
    set_scalar(value, Scalar::Number(Decimal::new(units, decimals)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_float(value: i32, number: f64) -> i32 {
    with(|ui| stored(ui.screen.set(Handle::<kind::Number>::new(value_id(value)?.0), number)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_missing(value: i32) -> i32 {
    set_scalar(value, Scalar::Missing)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_flag(value: i32, is_on: bool) -> i32 {
    set_scalar(value, Scalar::Flag(is_on))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_choice(value: i32, option: i32) -> i32 {
    set_scalar(value, Scalar::Choice(option.try_into().unwrap_or(u16::MAX)))
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_set_text(value: i32, text: Text) -> i32 {
    with(|ui| stored(ui.screen.set(Handle::<kind::Text>::new(value_id(value)?.0), text.read()?)))
}

fn get(screen: &Screen, value: i32) -> Result<Data<'_>, Error> {
    screen.data(value_id(value)?).filter(|data| !matches!(data, Data::Missing)).ok_or(Error::Missing)
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_number(value: i32, decimals: u8, units: Out<'_, i32>) -> i32 {
    with(|ui| {
        let Data::Number(number) = get(&ui.screen, value)? else { return Err(Error::Kind) };
        units.ok_or(Error::Null)?.write(number.rescale(decimals).ok_or(Error::Range)?);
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
