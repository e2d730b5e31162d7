//! Answers as Moonraker does, for a printer that has a little of everything.

use serde_json::{Value as Json, json};

pub struct Moonraker {
    pub klippy_state: &'static str,
    pub state_message: String,
    pub status: Json,
    pub settings: Json,
    /// The path, the size and the time of each file.
    pub files: Vec<(String, u64, u64)>,
    pub database: Json,
    /// The G-code and the other commands that it was sent.
    pub commands: Vec<String>,
    pub refusal: Option<&'static str>,
}

impl Moonraker {
    pub fn new() -> Self {
        let files = [
            ("benchy.gcode", 9, 3),
            ("Würfel 立方.gcode", 2, 5),
            ("parts/gear.gcode", 4, 1),
            ("empty/notes.txt", 1, 1),
            (".thumbs/benchy.png", 1, 1),
        ];
        Self {
            klippy_state: "ready",
            state_message: "Printer is ready".into(),
            status: json!({
                "webhooks": {"state": "ready"},
                "configfile": {"save_config_pending": false},
                "print_stats": {"state": "standby", "filename": ""},
                "virtual_sdcard": {"progress": 0.0},
                "display_status": {"progress": 0.0, "message": null},
                "toolhead": {"homed_axes": "", "extruder": "extruder", "axis_minimum": [0, 0, -2, 0], "axis_maximum": [235, 235, 250, 0],
                    "max_velocity": 300, "max_accel": 3000, "square_corner_velocity": 5},
                "gcode_move": {"gcode_position": [117.5, 117.5, 10, 0], "homing_origin": [0, 0, 0, 0], "speed_factor": 1, "extrude_factor": 1},
                "exclude_object": {"objects": [], "excluded_objects": []},
                "extruder": {"temperature": 24.2, "target": 0, "can_extrude": false},
                "heater_bed": {"temperature": 23.1, "target": 0},
                "heater_generic chamber": {"temperature": 22, "target": 0},
                "temperature_sensor mcu": {"temperature": 41},
                "fan": {"speed": 0},
                "fan_generic filter": {"speed": 0.5},
                "probe": {},
                "manual_probe": {"is_active": false},
                "bed_screws": {"is_active": false},
                "screws_tilt_adjust": {"results": {}},
                "bed_mesh": {"probed_matrix": [[]]},
                "filament_switch_sensor runout": {"enabled": true, "filament_detected": true},
                "gcode_macro CLEAN_NOZZLE": {}, "gcode_macro Park": {}, "gcode_macro _HIDDEN": {}, "gcode_macro PAUSE": {},
            }),
            settings: json!({
                "printer": {"max_velocity": 300, "max_accel": 3000, "square_corner_velocity": 5},
                "extruder": {"max_temp": 260, "max_extrude_only_distance": 50},
                "heater_bed": {"max_temp": 110},
                "heater_generic chamber": {"max_temp": 60},
                "screws_tilt_adjust": {"screw1_name": "front left", "screw2_name": "front right", "screw3_name": "rear"},
                "gcode_macro pause": {"rename_existing": "PAUSE_BASE"},
            }),
            files: files.map(|(path, size, time)| (path.to_owned(), size, time)).into(),
            database: json!({}),
            commands: Vec::new(),
            refusal: None,
        }
    }

    pub fn answer(&mut self, method: &str, params: &Json) -> Result<Json, &'static str> {
        let rising = |from: f64, to: f64| {
            (0..300)
                .map(|second| to - (to - from) * (-f64::from((second - 60).max(0)) / 50.0).exp())
                .collect::<Vec<_>>()
        };
        let now = |heater: &str| self.status[heater]["temperature"].as_f64().unwrap_or(0.0);
        Ok(match method {
            "server.connection.identify" => json!({"connection_id": 1}),
            "server.info" => json!({"klippy_state": self.klippy_state}),
            "printer.info" => {
                json!({"state": self.klippy_state, "state_message": self.state_message, "hostname": "ender"})
            }
            "printer.objects.list" => json!({"objects": self.status.as_object().unwrap().keys().collect::<Vec<_>>()}),
            "printer.objects.query" if params["objects"]["configfile"].is_array() => {
                json!({"status": {"configfile": {"settings": self.settings}}})
            }
            "printer.objects.query" => json!({"status": {"webhooks": self.status["webhooks"]}}),
            "printer.objects.subscribe" => json!({"status": self.status}),
            "server.temperature_store" => {
                json!({"extruder": {"temperatures": rising(24.0, now("extruder"))}, "heater_bed": {"temperatures": rising(23.0, now("heater_bed"))}})
            }
            "server.gcode_store" => {
                json!({"gcode_store": [{"message": "G28"}, {"message": "// probe: open"}, {"message": "!! Move out of range"}]})
            }
            "server.database.get_item" => {
                json!({"value": self.database.get(params["namespace"].as_str().unwrap()).ok_or("Not found")?})
            }
            "machine.device_power.devices" => {
                json!({"devices": [{"device": "printer", "status": "on"}, {"device": "light", "status": "off"}]})
            }
            "machine.system_info" => {
                json!({"system_info": {"network": {"wlan0": {"ip_addresses": [{"family": "ipv4", "address": "192.0.2.7"}]}}}})
            }
            "server.files.roots" => json!([{"name": "gcodes", "path": "/gcodes"}]),
            "server.files.get_directory" => self.listing(params["path"].as_str().unwrap())?,
            "server.files.metadata" if params["filename"] == "parts/gear.gcode" => {
                return Err("Metadata not available");
            }
            "server.files.metadata" => json!({
                "estimated_time": 5400, "filament_total": 4230.0, "filament_type": "PLA", "first_layer_extr_temp": 210,
                "first_layer_bed_temp": 60, "layer_height": 0.2, "object_height": 48.0,
                "thumbnails": [{"width": 32, "relative_path": ".thumbs/small.png"}, {"width": 300, "relative_path": ".thumbs/large.png"}],
            }),
            _ => {
                let words = params.as_object().unwrap().values().map(|value| value.as_str().unwrap());
                let name = Some(method).filter(|&method| method != "printer.gcode.script");
                self.commands.push(name.into_iter().chain(words).collect::<Vec<_>>().join(" "));
                self.refusal.take().map_or(Ok("ok".into()), Err)?
            }
        })
    }

    fn listing(&self, path: &str) -> Result<Json, &'static str> {
        let prefix = format!("{path}/").split_off("gcodes/".len());
        let inside: Vec<_> = self
            .files
            .iter()
            .filter_map(|(path, size, time)| Some((path.strip_prefix(&prefix)?, size, time)))
            .collect();
        let folders: std::collections::BTreeSet<&str> =
            inside.iter().filter_map(|(name, ..)| Some(name.split_once('/')?.0)).collect();
        let files = inside.iter().filter(|(name, ..)| !name.contains('/'));
        let files: Vec<Json> =
            files.map(|(name, size, time)| json!({"filename": name, "size": size, "modified": time})).collect();
        if inside.is_empty() && !prefix.is_empty() {
            return Err("Directory does not exist");
        }
        Ok(json!({"dirs": folders.iter().map(|name| json!({"dirname": name})).collect::<Vec<_>>(), "files": files}))
    }
}
