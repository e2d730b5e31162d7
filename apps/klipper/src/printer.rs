//! What is known of the printer. A field that is missing or of another type reads as nothing.

use serde_json::{Map, Value as Json, json};

/// The objects that are followed, and their fields. A name that ends in a space stands for all of that kind.
const FOLLOWED: &[(&str, &[&str])] = &[
    ("webhooks", &["state", "state_message"]),
    ("configfile", &["save_config_pending"]),
    ("print_stats", &["state", "filename", "message", "print_duration", "total_duration", "filament_used", "info"]),
    ("virtual_sdcard", &["progress"]),
    ("display_status", &["progress", "message"]),
    (
        "toolhead",
        &[
            "homed_axes",
            "extruder",
            "axis_minimum",
            "axis_maximum",
            "max_velocity",
            "max_accel",
            "square_corner_velocity",
        ],
    ),
    ("gcode_move", &["gcode_position", "homing_origin", "speed_factor", "extrude_factor"]),
    ("motion_report", &["live_position"]),
    ("exclude_object", &["objects", "excluded_objects", "current_object"]),
    ("manual_probe", &["is_active", "z_position"]),
    ("bed_screws", &["is_active", "state", "current_screw"]),
    ("screws_tilt_adjust", &["results"]),
    ("bed_mesh", &["probed_matrix"]),
    ("heater_bed", &["temperature", "target"]),
    ("heater_generic ", &["temperature", "target"]),
    ("temperature_fan ", &["temperature", "target"]),
    ("temperature_sensor ", &["temperature"]),
    ("fan", &["speed"]),
    ("fan_generic ", &["speed"]),
    ("filament_switch_sensor ", &["filament_detected", "enabled"]),
    ("filament_motion_sensor ", &["filament_detected", "enabled"]),
];
const EXTRUDER_FIELDS: &[&str] = &["temperature", "target", "can_extrude"];
/// A change of one of these shows at once. The others are readings, which wait for their turn.
const URGENT: [&str; 16] = [
    "state",
    "filename",
    "message",
    "target",
    "homed_axes",
    "can_extrude",
    "is_active",
    "z_position",
    "current_screw",
    "results",
    "probed_matrix",
    "excluded_objects",
    "save_config_pending",
    "filament_detected",
    "enabled",
    "extruder",
];

/// Klipper's `print_stats.state`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Job {
    #[default]
    Standby,
    Printing,
    Paused,
    Complete,
    Cancelled,
    Failed,
}

impl Job {
    pub fn is_under_way(self) -> bool {
        matches!(self, Self::Printing | Self::Paused)
    }

    /// What the pages call it.
    pub fn name(self) -> &'static str {
        ["standby", "printing", "paused", "complete", "cancelled", "failed"][self as usize]
    }
}

#[derive(Default)]
pub struct Printer {
    pub objects: Vec<String>,
    /// Its configuration, with the names of sections in lower case.
    pub settings: Json,
    status: Json,
}

pub fn is_extruder(object: &str) -> bool {
    object.strip_prefix("extruder").is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The name that G-code and the user know an object by.
pub fn short_name(object: &str) -> &str {
    object.split_once(' ').map_or(object, |(_, name)| name)
}

/// The items of a list, or none if it is something else.
pub fn items(list: &Json) -> impl DoubleEndedIterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

impl Printer {
    /// What to subscribe to.
    pub fn subscription(&self) -> Json {
        let fields = |object: &str| {
            let is_it = |name: &str| if name.ends_with(' ') { object.starts_with(name) } else { object == name };
            let followed = FOLLOWED.iter().find(|(name, _)| is_it(name)).map(|(_, fields)| *fields);
            followed.or(is_extruder(object).then_some(EXTRUDER_FIELDS))
        };
        let objects: Map<_, _> =
            self.objects.iter().filter_map(|object| Some((object.clone(), fields(object)?.into()))).collect();
        json!({"objects": objects})
    }

    /// Takes the fields that have changed. Returns whether any should show at once.
    pub fn update(&mut self, changes: Json) -> bool {
        let Json::Object(objects) = changes else { return false };
        let mut is_urgent = false;
        for (object, fields) in objects {
            let Json::Object(fields) = fields else { continue };
            for (field, value) in fields {
                let known = &mut self.status[&object][&field];
                is_urgent |= *known != value && URGENT.contains(&&*field);
                *known = value;
            }
        }
        is_urgent
    }

    pub fn has(&self, object: &str) -> bool {
        self.objects.iter().any(|known| known == object)
    }

    /// The objects whose names start with one of these.
    pub fn all<'a>(&'a self, kinds: &'a [&str]) -> impl Iterator<Item = &'a str> {
        self.objects.iter().map(String::as_str).filter(|object| kinds.iter().any(|kind| object.starts_with(kind)))
    }

    pub fn has_macro(&self, name: &str) -> bool {
        self.all(&["gcode_macro "]).any(|object| short_name(object).eq_ignore_ascii_case(name))
    }

    pub fn get(&self, object: &str, field: &str) -> &Json {
        &self.status[object][field]
    }

    pub fn number(&self, object: &str, field: &str) -> Option<f64> {
        self.get(object, field).as_f64()
    }

    pub fn text(&self, object: &str, field: &str) -> &str {
        self.get(object, field).as_str().unwrap_or("")
    }

    pub fn flag(&self, object: &str, field: &str) -> bool {
        self.get(object, field) == true
    }

    pub fn setting(&self, object: &str, name: &str) -> Option<f64> {
        self.settings[object.to_lowercase()][name].as_f64()
    }

    pub fn job(&self) -> Job {
        match self.text("print_stats", "state") {
            "printing" => Job::Printing,
            "paused" => Job::Paused,
            "complete" => Job::Complete,
            "cancelled" => Job::Cancelled,
            "error" => Job::Failed,
            _ => Job::Standby,
        }
    }

    /// The extruder that is in use.
    pub fn extruder(&self) -> &str {
        Some(self.text("toolhead", "extruder")).filter(|name| is_extruder(name)).unwrap_or("extruder")
    }

    pub fn is_homed(&self, axes: &str) -> bool {
        axes.chars().all(|axis| self.text("toolhead", "homed_axes").contains(axis))
    }

    pub fn has_probe(&self) -> bool {
        self.has("probe") || self.has("bltouch")
    }

    /// Whether Z has a switch of its own, and is not homed by a probe.
    pub fn has_z_endstop(&self) -> bool {
        self.setting("stepper_z", "position_endstop").is_some()
    }

    /// From 0 to 1. A slicer's own M73 is better than the share of the file.
    pub fn progress(&self) -> Option<f64> {
        let share = self.number("display_status", "progress").or(self.number("virtual_sdcard", "progress"));
        if self.job() == Job::Complete { Some(1.0) } else { share.map(|share| share.clamp(0.0, 1.0)) }
    }
}
