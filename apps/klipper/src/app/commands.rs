//! Carries out what the user asks for, or says why not.

use dwin_ui::{Event, Value};
use serde_json::{Value as Json, json};

use super::session::Purpose;
use super::view::View;
use super::{App, Klippy};
use crate::gcode::{self, Refusal, Script};
use crate::printer::Job;

/// Klipper runs commands in turn, so any more would only happen long after the user asked.
const MAX_ACTIONS_UNDER_WAY: usize = 4;
/// A live edit sends one for each detent.
const MAX_SETTINGS_UNDER_WAY: usize = 64;

/// What is done only after the user has agreed.
pub enum Question {
    Cancel,
    EmergencyStop,
    Restart,
    FirmwareRestart,
    PowerOff(String),
    ShutDown,
    Reboot,
    SaveConfig,
    Exclude(String),
    Macro(String),
}

impl Question {
    /// What the pages call it, and what it is about.
    fn describe(&self) -> (&'static str, &str) {
        match self {
            Self::Cancel => ("ask_cancel", ""),
            Self::EmergencyStop => ("ask_stop", ""),
            Self::Restart => ("ask_restart", ""),
            Self::FirmwareRestart => ("ask_firmware", ""),
            Self::PowerOff(device) => ("ask_power_off", device),
            Self::ShutDown => ("ask_shutdown", ""),
            Self::Reboot => ("ask_reboot", ""),
            Self::SaveConfig => ("ask_save", ""),
            Self::Exclude(object) => ("ask_exclude", object),
            Self::Macro(name) => ("ask_macro", name),
        }
    }

    /// Whether it would end a print without saying so.
    fn spoils_a_print(&self) -> bool {
        matches!(self, Self::Restart | Self::FirmwareRestart | Self::ShutDown | Self::Reboot | Self::SaveConfig)
    }
}

impl App {
    pub(super) fn obey(&mut self, view: &mut View<'_>, event: &Event) {
        match event {
            Event::Action(name) => self.do_action(view, name),
            Event::Changed(name, Value::Number(number)) => self.change_number(view, name, *number),
            Event::Changed(name, _) if name == "sort" => self.show_entries(view),
            Event::Changed(name, _) if name == "step_size" => view.set("step", view.number("step_size")),
            Event::Selected(list, row) if list == "files" => self.choose_entry(view, *row as usize),
            Event::Selected(list, row) => self.choose_row(view, list, *row as usize),
            Event::Page(_) => self.note_page(view),
            _ => {}
        }
    }

    fn do_action(&mut self, view: &mut View<'_>, name: &str) {
        match name {
            "cancel" => self.ask_first(view, Question::Cancel),
            "emergency_stop" => self.ask_first(view, Question::EmergencyStop),
            "restart" => self.ask_first(view, Question::Restart),
            "firmware_restart" => self.ask_first(view, Question::FirmwareRestart),
            "shut_down" => self.ask_first(view, Question::ShutDown),
            "reboot" => self.ask_first(view, Question::Reboot),
            "save_config" => self.ask_first(view, Question::SaveConfig),
            "confirm" => self.question.take().into_iter().for_each(|question| self.carry_out(view, question)),
            "pause" if self.printer.job() == Job::Printing => {
                self.command_printer(view, "printer.print.pause", json!({}))
            }
            "resume" if self.printer.job() == Job::Paused => {
                self.command_printer(view, "printer.print.resume", json!({}))
            }
            "start_print" => self.start_print(view),
            "print_again" => self.open_file(view, self.job_file.path.clone()),
            "dismiss" => self.open(view, "home"),
            _ => self.script_of(view, name).into_iter().for_each(|script| self.send_gcode(view, None, script)),
        }
    }

    fn script_of(&self, view: &View<'_>, action: &str) -> Option<Script> {
        let printer = &self.printer;
        let when_homed = |script: &str| gcode::when_homed(printer, "xyz", script);
        Some(match action {
            "home" => gcode::when_idle(printer, "G28"),
            "motors_off" => gcode::when_idle(printer, "M84"),
            "cool_down" => gcode::when_idle_or_paused(printer, "TURN_OFF_HEATERS"),
            "extrude" => gcode::extrude(printer, view.number("length")),
            "retract" => gcode::extrude(printer, -view.number("length")),
            "load" => gcode::feed(printer, "LOAD_FILAMENT", view.number("load_length")),
            "unload" => gcode::feed(printer, "UNLOAD_FILAMENT", -view.number("load_length")),
            "calibrate_probe" => when_homed("PROBE_CALIBRATE"),
            "calibrate_endstop" => when_homed("Z_ENDSTOP_CALIBRATE"),
            "adjust_screws" => when_homed("BED_SCREWS_ADJUST"),
            "measure_screws" => when_homed("SCREWS_TILT_CALCULATE"),
            "measure_mesh" => when_homed("BED_MESH_CALIBRATE"),
            "probe_up" => Ok(format!("TESTZ Z={}", view.number("probe_step"))),
            "probe_down" => Ok(format!("TESTZ Z=-{}", view.number("probe_step"))),
            "accept" | "adjusted" | "abort" => Ok(action.to_uppercase()),
            "apply_offset" if printer.has_z_endstop() => Ok("Z_OFFSET_APPLY_ENDSTOP".into()),
            "apply_offset" => Ok("Z_OFFSET_APPLY_PROBE".into()),
            "tune_nozzle" => gcode::tune_heater(printer, printer.extruder(), view.number("pid_nozzle")),
            "tune_bed" => gcode::tune_heater(printer, "heater_bed", view.number("pid_bed")),
            // Changed pages can have a button for any macro.
            _ => gcode::run_macro(action.strip_prefix("macro:")?),
        })
    }

    fn change_number(&mut self, view: &mut View<'_>, name: &str, number: f64) {
        let printer = &self.printer;
        let script = match name {
            "brightness" | "dim_minutes" => return self.light(view),
            "nozzle_target" => gcode::set_output(printer.extruder(), number),
            "bed_target" => gcode::set_output("heater_bed", number),
            "fan_target" => gcode::set_output("fan", number),
            "output_target" => gcode::set_output(&self.output, number),
            "speed" => Ok(format!("M220 S{number}")),
            "flow" => Ok(format!("M221 S{number}")),
            "z_offset" => Ok(gcode::set_z_offset(printer, number)),
            "x_target" | "y_target" | "z_target" => gcode::move_to(printer, &name[..1], number),
            "velocity" => Ok(format!("SET_VELOCITY_LIMIT VELOCITY={number}")),
            "acceleration" => Ok(format!("SET_VELOCITY_LIMIT ACCEL={number}")),
            "corner_velocity" => Ok(format!("SET_VELOCITY_LIMIT SQUARE_CORNER_VELOCITY={number}")),
            _ => return,
        };
        self.send_gcode(view, Some(name), script);
    }

    pub(super) fn ask_first(&mut self, view: &mut View<'_>, question: Question) {
        if question.spoils_a_print() && self.is_printing() {
            return self.refuse(view, &Refusal::InPrint);
        }
        let (name, subject) = question.describe();
        view.set("question", name);
        view.set("subject", subject);
        view.set("asking", true);
        self.question = Some(question);
    }

    pub(super) fn withdraw_question(&mut self, view: &mut View<'_>) {
        view.set("asking", false);
        self.question = None;
    }

    fn is_printing(&self) -> bool {
        self.klippy == Klippy::Ready && self.printer.job().is_under_way()
    }

    fn carry_out(&mut self, view: &mut View<'_>, question: Question) {
        match question {
            _ if question.spoils_a_print() && self.is_printing() => self.refuse(view, &Refusal::InPrint),
            Question::Cancel => self.command_printer(view, "printer.print.cancel", json!({})),
            Question::EmergencyStop => self.command_host(view, "printer.emergency_stop", json!({})),
            Question::Restart => self.command_host(view, "printer.restart", json!({})),
            Question::FirmwareRestart => self.command_host(view, "printer.firmware_restart", json!({})),
            Question::PowerOff(device) => {
                self.command_host(view, "machine.device_power.post_device", json!({"device": device, "action": "off"}));
            }
            Question::ShutDown => self.command_host(view, "machine.shutdown", json!({})),
            Question::Reboot => self.command_host(view, "machine.reboot", json!({})),
            Question::SaveConfig => self.send_gcode(view, None, Ok("SAVE_CONFIG".into())),
            Question::Exclude(object) => {
                self.send_gcode(view, None, gcode::quoted(&object).map(|name| format!("EXCLUDE_OBJECT NAME={name}")));
            }
            Question::Macro(name) => self.send_gcode(view, None, gcode::run_macro(&name)),
        }
    }

    fn is_listening(&self) -> bool {
        self.klippy == Klippy::Ready && self.is_fresh()
    }

    /// `value` is the one that the user changed, if they did.
    pub(super) fn send_gcode(&mut self, view: &mut View<'_>, value: Option<&str>, script: Script) {
        let under_way = self.session.as_ref().map_or(0, |session| session.commands_under_way());
        let most = if value.is_some() { MAX_SETTINGS_UNDER_WAY } else { MAX_ACTIONS_UNDER_WAY };
        match script {
            _ if !self.is_listening() => self.refuse(view, &Refusal::NoPrinter),
            Err(refusal) => self.refuse(view, &refusal),
            Ok(_) if under_way >= most => self.refuse(view, &Refusal::TooBusy),
            Ok(script) => {
                self.ask(Purpose::Command(value.map(String::from)), "printer.gcode.script", json!({"script": script}))
            }
        }
        self.refresh_now();
    }

    /// A second press while the first waits behind a long command must not send it again.
    pub(super) fn command_printer(&mut self, view: &mut View<'_>, method: &str, params: Json) {
        if self.is_listening() {
            self.ask_once(Purpose::Command(Some(method.into())), method, params);
            self.refresh_now();
        } else {
            self.refuse(view, &Refusal::NoPrinter);
        }
    }

    /// It is sent whatever Klipper's state is.
    pub(super) fn command_host(&mut self, view: &mut View<'_>, method: &str, params: Json) {
        if self.session.is_some() {
            self.ask(Purpose::Command(None), method, params);
            self.refresh_now();
        } else {
            self.refuse(view, &Refusal::NoPrinter);
        }
    }

    pub(super) fn refuse(&self, view: &mut View<'_>, refusal: &Refusal) {
        let (name, reason) = refusal.describe();
        view.set("refusal", name);
        view.set("reason", reason);
        view.set("refusing", true);
    }
}
