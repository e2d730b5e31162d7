//! Puts the printer's state into the pages' values.

use dwin_ui::Value;
use serde_json::Value as Json;

use super::view::View;
use super::{App, Klippy, SAMPLE_EVERY};
use crate::files::split;
use crate::outputs::{Kind, Output, max_temperature};
use crate::printer::{items, short_name};

pub const SENSORS: [&str; 2] = ["filament_switch_sensor ", "filament_motion_sensor "];
/// As many samples as the chart holds.
const HISTORY: usize = 53;
/// A larger mesh is thinned, so that it fits its value.
const MAX_MESH_SIDE: usize = 24;
const MAX_SPEED_PERCENT: f64 = 300.0;
const MAX_FLOW_PERCENT: f64 = 200.0;
const MAX_Z_OFFSET: f64 = 5.0;

impl App {
    pub(super) fn show_status(&self, view: &mut View<'_>) {
        self.show_state(view);
        self.show_features(view);
        self.show_heaters(view);
        self.show_motion(view);
        self.show_job(view);
        self.show_calibration(view);
    }

    fn show_reading(&self, view: &mut View<'_>, name: &str, reading: Option<f64>) {
        view.set(name, reading.filter(|_| self.is_fresh()));
    }

    /// Shows a number that the user can edit, unless they have just changed it.
    fn show_setting(&self, view: &mut View<'_>, name: &str, number: Option<f64>, least: f64) {
        if !self.session.as_ref().is_some_and(|session| session.is_changing(name, self.clock.now)) {
            view.set_within(name, number, least, f64::MAX);
        }
    }

    /// The same for one that has the printer's limit as its `max`.
    fn show_limited(&self, view: &mut View<'_>, name: &str, number: Option<f64>, (least, most): (f64, f64)) {
        view.set_max(name, most, number);
        self.show_setting(view, name, number, least);
    }

    fn show_state(&self, view: &mut View<'_>) {
        let state = match self.klippy {
            Klippy::Searching => "searching",
            Klippy::Unauthorized => "unauthorized",
            Klippy::Disconnected => "disconnected",
            Klippy::Startup => "startup",
            Klippy::Shutdown => "shutdown",
            Klippy::Error => "config_error",
            Klippy::Ready => "ready",
        };
        view.set("klippy", state);
        view.set_text("trouble", &self.trouble);
        view.set_text("hostname", &self.hostname);
        let by_name = (!self.hostname.is_empty()).then(|| format!("{}.local", self.hostname));
        view.set_text(
            "address",
            &self.web_host.clone().or(by_name).map_or(String::new(), |host| format!("http://{host}/")),
        );
        view.set_text("message", self.printer.text("display_status", "message"));
        view.set("busy", self.session.as_ref().is_some_and(|session| session.commands_under_way() > 0));
    }

    fn show_features(&self, view: &mut View<'_>) {
        let printer = &self.printer;
        view.set("has_devices", !self.devices.is_empty());
        // With no Klipper the last layout stays, and its readings are missing.
        if printer.objects.is_empty() {
            return;
        }
        for (name, is_there) in [
            ("has_nozzle", printer.has("extruder")),
            ("has_bed", printer.has("heater_bed")),
            ("has_fan", printer.has("fan")),
            ("has_files", printer.has("virtual_sdcard")),
            ("has_objects", items(printer.get("exclude_object", "objects")).next().is_some()),
            ("has_probe", printer.has_probe()),
            ("has_z_endstop", printer.has_z_endstop()),
            ("has_screws_tilt", printer.has("screws_tilt_adjust")),
            ("has_bed_screws", printer.has("bed_screws")),
            ("has_mesh", printer.has("bed_mesh")),
            ("has_sensors", printer.all(&SENSORS).next().is_some()),
            ("has_load_macros", printer.has_macro("LOAD_FILAMENT") && printer.has_macro("UNLOAD_FILAMENT")),
        ] {
            view.set(name, is_there);
        }
    }

    fn heaters(&self) -> [(&'static str, &str); 2] {
        [("nozzle", self.printer.extruder()), ("bed", "heater_bed")]
    }

    fn show_heaters(&self, view: &mut View<'_>) {
        let printer = &self.printer;
        for (name, heater) in self.heaters() {
            let most = max_temperature(printer, heater);
            let target = printer.number(heater, "target");
            self.show_reading(view, name, printer.number(heater, "temperature"));
            view.set_max(name, most, target);
            view.set_max(&format!("pid_{name}"), most, None);
            self.show_setting(view, &format!("{name}_target"), target, 0.0);
        }
        let fan = Output::of("fan").and_then(|fan| fan.target(printer));
        self.show_reading(view, "fan", fan);
        self.show_setting(view, "fan_target", fan, 0.0);
        view.set("can_extrude", printer.flag(printer.extruder(), "can_extrude"));
        if let Some(output) = Output::of(&self.output) {
            view.set_text("output_name", short_name(output.object));
            view.set("output_is_fan", output.kind == Kind::Fan);
            self.show_limited(view, "output_target", output.target(printer), (0.0, output.max_target(printer)));
        }
    }

    pub(super) fn add_samples(&self, view: &mut View<'_>) {
        for (name, heater) in self.heaters() {
            self.show_reading(view, &format!("{name}_history"), self.printer.number(heater, "temperature"));
        }
    }

    /// Moonraker keeps a sample for each second.
    pub(super) fn show_history(&self, view: &mut View<'_>, store: &Json) {
        for (name, heater) in self.heaters() {
            let newest_first = items(&store[heater]["temperatures"]).rev().step_by(SAMPLE_EVERY.as_secs() as usize);
            // It pads the time before it started with zeros.
            let known = newest_first.map(|sample| sample.as_f64().filter(|&degrees| degrees != 0.0));
            let samples: Vec<_> = known.chain(std::iter::repeat(None)).take(HISTORY).collect();
            samples.into_iter().rev().for_each(|sample| view.set(&format!("{name}_history"), sample));
        }
    }

    fn show_motion(&self, view: &mut View<'_>) {
        let printer = &self.printer;
        view.set("is_homed", printer.is_homed("xyz"));
        for (index, axis) in ["x", "y", "z"].into_iter().enumerate() {
            let along = |object: &str, field: &str| printer.get(object, field)[index].as_f64();
            let wanted = along("gcode_move", "gcode_position");
            let position = along("motion_report", "live_position").or(wanted);
            self.show_reading(view, axis, position.filter(|_| printer.is_homed(axis)));
            let name = format!("{axis}_target");
            view.set_min(&name, along("toolhead", "axis_minimum").unwrap_or(0.0), wanted);
            self.show_limited(view, &name, wanted, (-1e6, along("toolhead", "axis_maximum").unwrap_or(0.0)));
        }
        for (name, field, least) in [
            ("velocity", "max_velocity", 1.0),
            ("acceleration", "max_accel", 1.0),
            ("corner_velocity", "square_corner_velocity", 0.0),
        ] {
            let most = printer.setting("printer", field).unwrap_or(0.0);
            self.show_limited(view, name, printer.number("toolhead", field), (least, most));
        }
    }

    fn show_job(&self, view: &mut View<'_>) {
        let printer = &self.printer;
        view.set("job", printer.job().name());
        view.set_text("job_name", split(&self.job_file.path).1.trim_end_matches(".gcode"));
        view.set_text("job_message", printer.text("print_stats", "message"));
        self.show_reading(view, "progress", printer.progress().map(|share| (100.0 * share + 1e-6).floor()));
        self.show_reading(view, "time_gone", printer.number("print_stats", "total_duration"));
        self.show_reading(view, "time_left", self.seconds_left());
        self.show_reading(
            view,
            "filament_used",
            printer.number("print_stats", "filament_used").map(|used| used / 1000.0),
        );
        let (layer, layers) = self.layers();
        self.show_reading(view, "layer", layer);
        self.show_reading(view, "layers", layers);
        for (name, field, most) in
            [("speed", "speed_factor", MAX_SPEED_PERCENT), ("flow", "extrude_factor", MAX_FLOW_PERCENT)]
        {
            let percent = printer.number("gcode_move", field).map(|factor| 100.0 * factor);
            self.show_limited(view, name, percent, (1.0, most));
        }
        let offset = printer.get("gcode_move", "homing_origin")[2].as_f64();
        view.set_min("z_offset", -MAX_Z_OFFSET, offset);
        self.show_limited(view, "z_offset", offset, (-1e6, MAX_Z_OFFSET));
    }

    /// By the slicer's estimate, or else by the pace so far.
    fn seconds_left(&self) -> Option<f64> {
        let done = self.printer.progress()?;
        let factor = self.printer.number("gcode_move", "speed_factor").filter(|&factor| factor > 0.0).unwrap_or(1.0);
        let by_slicer = self.job_file.number("estimated_time").map(|seconds| seconds / factor);
        let by_pace =
            self.printer.number("print_stats", "print_duration").filter(|_| done >= 0.01).map(|seconds| seconds / done);
        by_slicer.or(by_pace).map(|whole| whole * (1.0 - done))
    }

    fn layers(&self) -> (Option<f64>, Option<f64>) {
        let told = self.printer.get("print_stats", "info");
        let file = &self.job_file;
        let by_height = || file.layer_at(file.number("object_height")?);
        let layers = told["total_layer"].as_f64().or(file.number("layer_count")).or_else(by_height);
        let has_begun = self.printer.number("print_stats", "print_duration").is_some_and(|seconds| seconds > 0.0);
        let height = self.printer.get("gcode_move", "gcode_position")[2].as_f64().filter(|_| has_begun);
        let by_height = || Some(file.layer_at(height?)?.min(layers?));
        (told["current_layer"].as_f64().or_else(by_height), layers)
    }

    fn show_calibration(&self, view: &mut View<'_>) {
        let printer = &self.printer;
        view.set("is_unsaved", printer.flag("configfile", "save_config_pending"));
        self.show_reading(view, "probe_z", printer.number("manual_probe", "z_position"));
        self.show_reading(view, "screw", printer.number("bed_screws", "current_screw").map(|index| index + 1.0));
        view.set("screw_is_fine", printer.text("bed_screws", "state") == "fine");
        if view.page() == "mesh" {
            show_mesh(view, printer.get("bed_mesh", "probed_matrix"));
        }
    }
}

/// Klipper's first row is the front of the bed, which belongs at the bottom.
fn show_mesh(view: &mut View<'_>, matrix: &Json) {
    let stride = |list: &Json| items(list).count().div_ceil(MAX_MESH_SIDE).max(1);
    let microns = |height: &Json| height.as_f64().map_or(f64::NAN, |height| (height * 1000.0).round() / 1000.0);
    let rows = items(matrix).rev().step_by(stride(matrix)).map(|row| items(row).step_by(stride(row)).map(microns));
    view.set("mesh", Value::grid(rows));
    let heights = || items(matrix).flat_map(items).filter_map(Json::as_f64);
    view.set("mesh_range", heights().reduce(f64::max).zip(heights().reduce(f64::min)).map(|(high, low)| high - low));
}
