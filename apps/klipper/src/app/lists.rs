//! Fills the list of the page that is shown, and acts on the row that is chosen.

use dwin_ui::ListRow;
use serde_json::{Value as Json, json};

use super::App;
use super::commands::Question;
use super::status::SENSORS;
use super::view::View;
use crate::console::one_line;
use crate::gcode::{self, Refusal};
use crate::outputs::{self, Kind};
use crate::presets::{self, Preset};
use crate::printer::{items, short_name};

/// Each row, and the name of what it stands for.
type Rows = Vec<(String, ListRow)>;

fn named(name: &str) -> ListRow {
    ListRow::new(one_line(name))
}

impl App {
    pub(super) fn show_list(&mut self, view: &mut View<'_>) {
        let (list, rows) = match view.page() {
            "objects" => ("objects", self.object_rows()),
            "preheat" => ("presets", self.preset_rows()),
            "outputs" => ("outputs", self.output_rows()),
            "screws" => ("screws", self.screw_rows()),
            "macros" => ("macros", self.macro_rows()),
            "power" => ("devices", self.device_rows()),
            "sensors" => ("sensors", self.sensor_rows()),
            "prompt" => ("prompt_buttons", self.prompt_rows(view)),
            "console" => ("console", self.console_rows()),
            _ => return,
        };
        let (keys, rows): (Vec<String>, Vec<ListRow>) = rows.into_iter().unzip();
        let cursor = view.ui.cursor(list).ok().flatten();
        let was_at_end = self.row_keys.is_empty() || cursor.is_none_or(|row| row as usize + 1 >= self.row_keys.len());
        // Setting the same rows again would restart the marquee.
        if keys != self.row_keys || !matches!(list, "macros" | "console") {
            view.set_rows(list, rows);
        }
        match list {
            "console" if was_at_end => view.set_cursor(list, keys.len().saturating_sub(1)),
            "prompt_buttons" if keys != self.row_keys => view.set_cursor(list, 0),
            "objects" | "presets" | "macros" | "devices" | "sensors" if self.row_keys.is_empty() => {
                view.set_cursor(list, 0)
            }
            _ => {}
        }
        self.row_keys = keys;
    }

    /// The row is looked up as it was shown, since the printer may have changed since.
    pub(super) fn choose_row(&mut self, view: &mut View<'_>, list: &str, row: usize) {
        let Some(key) = self.row_keys.get(row).cloned() else { return };
        match list {
            "objects" => self.ask_first(view, Question::Exclude(key)),
            "presets" => self.send_gcode(view, None, gcode::when_idle_or_paused(&self.printer, &key)),
            "outputs" => {
                self.output = key;
                self.open(view, "output");
            }
            "macros" if self.printer.job().is_under_way() => self.ask_first(view, Question::Macro(key)),
            "macros" => self.send_gcode(view, None, gcode::run_macro(&key)),
            "prompt_buttons" => self.send_gcode(view, None, Ok(key)),
            "devices" if self.devices.iter().any(|device| device["device"] == *key && device["status"] == "on") => {
                self.ask_first(view, Question::PowerOff(key));
            }
            "devices" => {
                self.command_host(view, "machine.device_power.post_device", json!({"device": key, "action": "on"}))
            }
            "sensors" => self.send_gcode(view, None, self.toggle_sensor(&key)),
            _ => {}
        }
    }

    fn toggle_sensor(&self, sensor: &str) -> Result<String, Refusal> {
        let enable = u8::from(!self.printer.flag(sensor, "enabled"));
        Ok(format!("SET_FILAMENT_SENSOR SENSOR={} ENABLE={enable}", gcode::quoted(short_name(sensor))?))
    }

    fn object_rows(&self) -> Rows {
        let get = |field: &str| self.printer.get("exclude_object", field);
        let row = |name: &str| match named(name) {
            row if items(get("excluded_objects")).any(|excluded| excluded == name) => {
                row.icon("excluded").enabled(false)
            }
            row if get("current_object") == name => row.icon("current"),
            row => row,
        };
        items(get("objects"))
            .filter_map(|object| object["name"].as_str())
            .map(|name| (name.into(), row(name)))
            .collect()
    }

    /// A preset goes by its G-code.
    fn preset_rows(&self) -> Rows {
        let presets = if self.presets.is_empty() { presets::usual(&self.printer) } else { self.presets.clone() };
        let row = |preset: &Preset| {
            let script = preset.script(&self.printer).ok().filter(|script| !script.is_empty())?;
            Some((script, ListRow::new(format!("{}\t{}", one_line(&preset.name), preset.summary(&self.printer)))))
        };
        let mut rows = Rows::new();
        // Whoever has both Mainsail and Fluidd may have a preset twice.
        for row in presets.iter().filter_map(row) {
            if !rows.contains(&row) {
                rows.push(row);
            }
        }
        rows
    }

    fn output_rows(&self) -> Rows {
        let row = |output: outputs::Output<'_>| {
            let row =
                ListRow::new(output.row(&self.printer, self.is_fresh())).enabled(output.kind != Kind::Thermometer);
            (output.object.into(), row)
        };
        outputs::all(&self.printer).into_iter().map(row).collect()
    }

    fn screw_rows(&self) -> Rows {
        let row = |(screw, result): (&String, &Json)| {
            let name = self.printer.settings["screws_tilt_adjust"][format!("{screw}_name")].as_str().unwrap_or(screw);
            let word = |field: &str| one_line(result[field].as_str().unwrap_or(""));
            let turns =
                if result["is_base"] == true { "--".into() } else { format!("{} {}", word("sign"), word("adjust")) };
            (screw.clone(), ListRow::new(format!("{}\t{turns}", one_line(name))))
        };
        self.printer.get("screws_tilt_adjust", "results").as_object().into_iter().flatten().map(row).collect()
    }

    /// As in Mainsail, those that start with `_` or stand in for one of Klipper's own commands are hidden.
    fn macro_rows(&self) -> Rows {
        let is_shown = |object: &&str| {
            !short_name(object).starts_with('_')
                && !self.printer.settings[object.to_lowercase()]["rename_existing"].is_string()
        };
        let mut names: Vec<&str> = self.printer.all(&["gcode_macro "]).filter(is_shown).map(short_name).collect();
        names.sort_by_key(|name| name.to_lowercase());
        names.into_iter().map(|name| (name.into(), named(name))).collect()
    }

    fn device_rows(&self) -> Rows {
        let row = |device: &Json| {
            let name = device["device"].as_str()?;
            let row = match device["status"].as_str() {
                Some("on") => named(name).icon("on").color("good"),
                Some("off") => named(name).icon("off"),
                _ => named(name).icon("unknown"),
            };
            let is_locked = device["locked_while_printing"] == true && self.printer.job().is_under_way();
            Some((name.into(), row.enabled(!is_locked)))
        };
        self.devices.iter().filter_map(row).collect()
    }

    fn sensor_rows(&self) -> Rows {
        let row = |sensor: &str| match named(short_name(sensor)) {
            row if !self.printer.flag(sensor, "enabled") => row.icon("off").color("muted"),
            row if self.printer.flag(sensor, "filament_detected") => row.icon("present").color("good"),
            row => row.icon("absent").color("warning"),
        };
        self.printer.all(&SENSORS).map(|sensor| (sensor.into(), row(sensor))).collect()
    }

    /// A button goes by its G-code.
    fn prompt_rows(&self, view: &mut View<'_>) -> Rows {
        let Some(prompt) = &self.prompts.shown else { return Rows::new() };
        view.set_text("prompt_title", &prompt.title);
        view.set_text("prompt_text", prompt.text.trim_end());
        let buttons = prompt.buttons.iter();
        buttons
            .map(|button| (button.gcode.clone(), button.color.into_iter().fold(named(&button.label), ListRow::color)))
            .collect()
    }

    fn console_rows(&self) -> Rows {
        let row = |line: &str| line.strip_prefix("!! ").map_or(named(line), |error| named(error).color("danger"));
        self.console.lines.iter().map(|line| (line.clone(), row(line))).collect()
    }
}
