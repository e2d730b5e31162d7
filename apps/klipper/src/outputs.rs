//! The printer's heaters, fans and thermometers.

use crate::printer::{Printer, is_extruder, short_name};

/// For a heater whose configuration could not be read.
const USUAL_MAX_TEMPERATURE: f64 = 300.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Heater,
    Fan,
    Thermometer,
}

pub struct Output<'a> {
    pub object: &'a str,
    pub kind: Kind,
}

pub fn all(printer: &Printer) -> Vec<Output<'_>> {
    let mut outputs: Vec<Output<'_>> = printer.objects.iter().filter_map(|object| Output::of(object)).collect();
    outputs.sort_by_key(|output| (output.kind, output.object));
    outputs
}

pub fn max_temperature(printer: &Printer, object: &str) -> f64 {
    printer.setting(object, "max_temp").unwrap_or(USUAL_MAX_TEMPERATURE)
}

impl<'a> Output<'a> {
    pub fn of(object: &'a str) -> Option<Self> {
        let kind = match object.split(' ').next()? {
            "heater_bed" | "heater_generic" | "temperature_fan" => Kind::Heater,
            "fan" | "fan_generic" => Kind::Fan,
            "temperature_sensor" => Kind::Thermometer,
            _ if is_extruder(object) => Kind::Heater,
            _ => return None,
        };
        Some(Self { object, kind })
    }

    /// In degrees, or for a fan in percent.
    pub fn target(&self, printer: &Printer) -> Option<f64> {
        if self.kind != Kind::Fan {
            return printer.number(self.object, "target");
        }
        // Klipper reports the speed after `max_power` has scaled it.
        let most = printer.setting(self.object, "max_power").filter(|&most| most > 0.0).unwrap_or(1.0);
        printer.number(self.object, "speed").map(|speed| (100.0 * speed / most).min(100.0))
    }

    pub fn max_target(&self, printer: &Printer) -> f64 {
        if self.kind == Kind::Fan { 100.0 } else { max_temperature(printer, self.object) }
    }

    /// Its name and its readings, as the columns of a list.
    pub fn row(&self, printer: &Printer, is_fresh: bool) -> String {
        let whole =
            |number: Option<f64>| number.filter(|_| is_fresh).map_or("--".into(), |number| format!("{number:.0}"));
        let temperature = whole(printer.number(self.object, "temperature"));
        let target = whole(self.target(printer));
        let readings = match self.kind {
            Kind::Heater => format!("{temperature}/{target}°C"),
            Kind::Fan => format!("{target}%"),
            Kind::Thermometer => format!("{temperature}°C"),
        };
        format!("{}\t{readings}", crate::console::one_line(short_name(self.object)))
    }
}
