//! Preheating presets, as Mainsail and Fluidd keep them in Moonraker's database.

use serde_json::Value as Json;

use crate::gcode::{self, Script};
use crate::outputs::{self, Kind, max_temperature};
use crate::printer::{Printer, items, short_name};

/// For a printer with no presets of its own: the nozzle and the bed.
const USUAL: [(&str, f64, f64); 3] = [("PLA", 205.0, 60.0), ("PETG", 235.0, 80.0), ("ABS", 250.0, 100.0)];

#[derive(Clone)]
pub struct Preset {
    pub name: String,
    /// By the name of the object, or by its short name.
    targets: Vec<(String, f64)>,
    gcode: String,
}

/// Mainsail has a map of them under `presets`, and Fluidd a list.
pub fn read(stored: &Json) -> Vec<Preset> {
    let in_map = stored["presets"].as_object().into_iter().flat_map(|presets| presets.values());
    let mut presets: Vec<Preset> = in_map.chain(items(stored)).filter_map(Preset::read).collect();
    presets.sort_by(|one, other| one.name.cmp(&other.name));
    presets
}

pub fn usual(printer: &Printer) -> Vec<Preset> {
    let preset = |(name, nozzle, bed): (&str, f64, f64)| {
        let targets = vec![(printer.extruder().to_owned(), nozzle), ("heater_bed".to_owned(), bed)];
        let is_within_limits = targets.iter().all(|(heater, target)| *target < max_temperature(printer, heater));
        is_within_limits.then(|| Preset { name: name.into(), targets, gcode: String::new() })
    };
    USUAL.into_iter().filter_map(preset).collect()
}

impl Preset {
    fn read(stored: &Json) -> Option<Self> {
        let target = |(name, setting): (&String, &Json)| {
            let value = setting["value"].as_f64().or_else(|| setting["value"].as_str()?.trim().parse().ok())?;
            let is_used = setting["bool"] == true || setting["active"] == true;
            (is_used && value.is_finite() && value >= 0.0).then(|| (name.clone(), value))
        };
        let targets = stored["values"].as_object().into_iter().flatten().filter_map(target).collect();
        Some(Self {
            name: stored["name"].as_str()?.into(),
            targets,
            gcode: stored["gcode"].as_str().unwrap_or("").into(),
        })
    }

    /// Each heater that this printer has, and its target.
    fn targets<'a>(&'a self, printer: &'a Printer) -> impl Iterator<Item = (&'a str, f64)> {
        outputs::all(printer).into_iter().filter(|output| output.kind == Kind::Heater).filter_map(|output| {
            let (_, target) =
                self.targets.iter().find(|(name, _)| name == output.object || name == short_name(output.object))?;
            Some((output.object, *target))
        })
    }

    pub fn summary(&self, printer: &Printer) -> String {
        let targets: Vec<String> = self.targets(printer).map(|(_, target)| format!("{target:.0}")).collect();
        if targets.is_empty() { String::new() } else { targets.join("/") + "°C" }
    }

    pub fn script(&self, printer: &Printer) -> Script {
        let lines = self.targets(printer).map(|(heater, target)| gcode::set_output(heater, target));
        let own = Some(self.gcode.trim()).filter(|own| !own.is_empty()).map(|own| Ok(own.to_owned()));
        Ok(lines.chain(own).collect::<Result<Vec<_>, _>>()?.join("\n"))
    }
}
