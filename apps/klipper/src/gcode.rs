//! The G-code that the screen sends, and the rules for when it may.

use crate::printer::{Job, Printer, short_name};

/// In millimetres a minute.
const TRAVEL_FEED: u32 = 3000;
const Z_FEED: u32 = 600;
const EXTRUDE_FEED: u32 = 300;
/// Klipper's default `max_extrude_only_distance`.
const USUAL_LONGEST_EXTRUSION: f64 = 50.0;

/// Why a command was not carried out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    InPrint,
    NotHomed,
    TooCold,
    NoPrinter,
    TooBusy,
    BadName,
    /// In the printer's own words.
    ByPrinter(String),
}

impl Refusal {
    /// What the pages call it, and any words that go with it.
    pub fn describe(&self) -> (&'static str, &str) {
        match self {
            Self::InPrint => ("in_print", ""),
            Self::NotHomed => ("not_homed", ""),
            Self::TooCold => ("too_cold", ""),
            Self::NoPrinter => ("no_printer", ""),
            Self::TooBusy => ("too_busy", ""),
            Self::BadName => ("bad_name", ""),
            Self::ByPrinter(reason) => ("refused", reason),
        }
    }
}

pub type Script = Result<String, Refusal>;

/// A name as the value of a parameter, which Klipper splits as a shell does.
pub fn quoted(name: &str) -> Script {
    if name.is_empty() || name.chars().any(char::is_control) {
        return Err(Refusal::BadName);
    }
    let is_plain = name.chars().all(|character| character.is_ascii_alphanumeric() || "_-.".contains(character));
    Ok(if is_plain { name.into() } else { format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")) })
}

/// A macro's name is a command, which cannot be quoted.
pub fn run_macro(name: &str) -> Script {
    let is_word =
        !name.is_empty() && name.chars().all(|character| character.is_alphanumeric() || "_.".contains(character));
    if is_word { Ok(name.into()) } else { Err(Refusal::BadName) }
}

pub fn ensure_idle(printer: &Printer) -> Result<(), Refusal> {
    if printer.job().is_under_way() { Err(Refusal::InPrint) } else { Ok(()) }
}

pub fn when_idle(printer: &Printer, script: &str) -> Script {
    ensure_idle(printer).map(|()| script.into())
}

pub fn when_idle_or_paused(printer: &Printer, script: &str) -> Script {
    if printer.job() == Job::Printing { Err(Refusal::InPrint) } else { Ok(script.into()) }
}

pub fn when_homed(printer: &Printer, axes: &str, script: &str) -> Script {
    ensure_idle(printer)?;
    if printer.is_homed(axes) { Ok(script.into()) } else { Err(Refusal::NotHomed) }
}

/// Leaves the modes and the feed rate as they were.
fn keeping_state(moves: &str) -> String {
    format!("SAVE_GCODE_STATE NAME=dwin_ui\n{moves}\nRESTORE_GCODE_STATE NAME=dwin_ui")
}

pub fn move_to(printer: &Printer, axis: &str, position: f64) -> Script {
    let feed = if axis == "z" { Z_FEED } else { TRAVEL_FEED };
    when_homed(printer, axis, &keeping_state(&format!("G90\nG1 {}{position} F{feed}", axis.to_uppercase())))
}

/// Filament can be changed in a pause.
fn ensure_can_extrude(printer: &Printer) -> Result<(), Refusal> {
    match printer.job() {
        Job::Printing => Err(Refusal::InPrint),
        _ if !printer.flag(printer.extruder(), "can_extrude") => Err(Refusal::TooCold),
        _ => Ok(()),
    }
}

pub fn extrude(printer: &Printer, length: f64) -> Script {
    ensure_can_extrude(printer)?;
    let longest = printer.setting(printer.extruder(), "max_extrude_only_distance").unwrap_or(USUAL_LONGEST_EXTRUSION);
    let count = (length.abs() / longest.max(1.0)).ceil().max(1.0);
    let moves = format!("\nG1 E{:.3} F{EXTRUDE_FEED}", length / count).repeat(count as usize);
    Ok(keeping_state(&format!("M83{moves}")))
}

/// The user's own macro if there is one, and otherwise a plain extrusion.
pub fn feed(printer: &Printer, own_macro: &str, length: f64) -> Script {
    ensure_can_extrude(printer)?;
    if printer.has_macro(own_macro) { Ok(own_macro.into()) } else { extrude(printer, length) }
}

/// Sets a heater's or a temperature fan's target, or a fan's speed in percent.
pub fn set_output(object: &str, target: f64) -> Script {
    let name = quoted(short_name(object))?;
    Ok(match object.split(' ').next() {
        Some("fan") => format!("M106 S{}", (target * 2.55).round()),
        Some("fan_generic") => format!("SET_FAN_SPEED FAN={name} SPEED={}", target / 100.0),
        Some("temperature_fan") => format!("SET_TEMPERATURE_FAN_TARGET TEMPERATURE_FAN={name} TARGET={target}"),
        _ => format!("SET_HEATER_TEMPERATURE HEATER={name} TARGET={target}"),
    })
}

pub fn set_z_offset(printer: &Printer, offset: f64) -> String {
    format!("SET_GCODE_OFFSET Z={offset} MOVE={}", u8::from(printer.is_homed("xyz")))
}

pub fn tune_heater(printer: &Printer, heater: &str, target: f64) -> Script {
    when_idle(printer, &format!("PID_CALIBRATE HEATER={} TARGET={target}", quoted(heater)?))
}
