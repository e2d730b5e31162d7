//! Reads what Moonraker sends.

use serde_json::{Value as Json, json};

use super::session::{Purpose, STATUS_LAG, Session};
use super::view::View;
use super::{ASK_AFTER, App, Klippy};
use crate::gcode::Refusal;
use crate::presets;
use crate::printer::{Printer, items};
use crate::prompt::Prompts;

const CONSOLE_LINES: u32 = 100;

fn text(value: &Json) -> &str {
    value.as_str().unwrap_or("")
}

/// The field of a reply, which is nothing if that is no object.
fn take(object: &mut Json, field: &str) -> Json {
    object.get_mut(field).map(Json::take).unwrap_or_default()
}

impl App {
    pub(super) fn greet(&mut self, session: Session) {
        self.session = Some(session);
        let version = env!("CARGO_PKG_VERSION");
        let identity = json!({"client_name": "dwin-ui", "version": version, "type": "display", "url": "about:blank"});
        self.ask(Purpose::Identify, "server.connection.identify", identity);
    }

    fn ask_about_host(&mut self) {
        self.ask(Purpose::ServerInfo, "server.info", json!({}));
        self.ask(Purpose::Devices, "machine.device_power.devices", json!({}));
        self.ask(Purpose::Network, "machine.system_info", json!({}));
        self.ask(Purpose::Roots, "server.files.roots", json!({}));
        self.ask(Purpose::Console, "server.gcode_store", json!({"count": CONSOLE_LINES}));
        self.ask_for_presets();
    }

    pub(super) fn ask_for_presets(&mut self) {
        for (namespace, key) in [("mainsail", "presets"), ("fluidd", "uiSettings.dashboard.tempPresets")] {
            self.ask(Purpose::Presets, "server.database.get_item", json!({"namespace": namespace, "key": key}));
        }
        self.presets.clear();
    }

    pub(super) fn lose(&mut self, state: Klippy, reason: String) {
        self.session = None;
        self.devices.clear();
        self.leave_ready(state, reason);
    }

    fn leave_ready(&mut self, state: Klippy, reason: String) {
        if state != Klippy::Shutdown && state != self.klippy {
            self.printer = Printer::default();
            self.session.iter_mut().for_each(Session::forget_klipper);
        }
        if (state, &reason) != (self.klippy, &self.trouble) {
            self.prompts = Prompts::default();
            self.klippy = state;
            self.trouble = reason;
            self.refresh_now();
        }
    }

    pub(super) fn read_message(&mut self, view: &mut View<'_>, mut message: Json) {
        if let Json::String(method) = take(&mut message, "method") {
            let first = take(&mut message, "params").get_mut(0).map(Json::take).unwrap_or_default();
            return self.read_notification(view, &method, first);
        }
        let now = self.clock.now;
        let Some(purpose) = self.session.as_mut().and_then(|session| session.finish(&message["id"], now)) else {
            return;
        };
        match take(&mut message, "error") {
            Json::Null => self.read_result(view, purpose, take(&mut message, "result")),
            error => self.read_error(view, purpose, text(&error["message"])),
        }
    }

    fn read_notification(&mut self, view: &mut View<'_>, method: &str, first: Json) {
        match method {
            "notify_status_update" => self.read_status(first),
            "notify_klippy_ready" | "notify_klippy_shutdown" => self.ask(Purpose::ServerInfo, "server.info", json!({})),
            "notify_klippy_disconnected" => self.leave_ready(Klippy::Disconnected, String::new()),
            "notify_gcode_response" => self.read_response(view, text(&first)),
            "notify_filelist_changed" => self.note_changed_file(view, &first),
            "notify_metadata_update" => self.read_metadata(view, text(&first["filename"]), &first),
            "notify_power_changed" => {
                let known = self.devices.iter_mut().filter(|device| device["device"] == first["device"]);
                known.for_each(|device| *device = first.clone());
                self.refresh_now();
            }
            _ => {}
        }
    }

    fn read_status(&mut self, changes: Json) {
        let was_fresh = self.is_fresh();
        self.clock.heard = self.clock.now;
        if self.klippy == Klippy::Ready {
            self.clock.heartbeat = self.clock.now + ASK_AFTER;
        }
        if self.printer.update(changes) || !was_fresh {
            self.refresh_now();
        }
        if self.printer.text("webhooks", "state") == "shutdown" {
            self.leave_ready(Klippy::Shutdown, self.printer.text("webhooks", "state_message").trim().into());
        }
    }

    fn read_response(&mut self, view: &mut View<'_>, response: &str) {
        self.console.add(response);
        let mut is_shown = view.page() == "console";
        for line in response.lines() {
            is_shown |= self.prompts.read(line);
        }
        // Klipper answers a command that it does not know as if all went well.
        let is_ours = self.session.as_ref().is_some_and(|session| session.commands_under_way() > 0);
        if response.starts_with("// Unknown command") && is_ours && !self.printer.job().is_under_way() {
            self.refuse(view, &Refusal::ByPrinter(response.trim_start_matches("// ").into()));
        }
        if is_shown {
            self.refresh_now();
        }
    }

    fn read_result(&mut self, view: &mut View<'_>, purpose: Purpose, mut result: Json) {
        match purpose {
            Purpose::Pulse => return self.read_status(take(&mut result, "status")),
            Purpose::ServerInfo => return self.read_klippy_state(text(&result["klippy_state"])),
            Purpose::PrinterInfo => self.read_printer_info(&result),
            Purpose::Identify => self.ask_about_host(),
            Purpose::Objects => {
                self.printer.objects = items(&result["objects"]).filter_map(Json::as_str).map(String::from).collect();
                self.ask(Purpose::Settings, "printer.objects.query", json!({"objects": {"configfile": ["settings"]}}));
            }
            Purpose::Settings => {
                self.printer.settings =
                    result.pointer_mut("/status/configfile/settings").map(Json::take).unwrap_or_default();
                self.ask(Purpose::Subscription, "printer.objects.subscribe", self.printer.subscription());
            }
            Purpose::Subscription => {
                self.klippy = Klippy::Ready;
                self.read_status(take(&mut result, "status"));
                self.ask(Purpose::Temperatures, "server.temperature_store", json!({}));
            }
            Purpose::Temperatures => self.show_history(view, &result),
            Purpose::Console => self.read_console(&result["gcode_store"]),
            Purpose::Presets => self.presets.extend(presets::read(&result["value"])),
            Purpose::Devices => {
                self.devices =
                    items(&result["devices"]).filter(|device| device["device"].is_string()).cloned().collect()
            }
            Purpose::Network => {
                self.web_host = self.web_host.take().or_else(|| first_address(&result["system_info"]["network"]))
            }
            Purpose::Roots => {
                self.gcode_root =
                    items(&result).find(|root| root["name"] == "gcodes").map(|root| text(&root["path"]).into())
            }
            Purpose::Listing(folder) => self.read_listing(view, folder, &result),
            Purpose::Metadata(path) => self.read_metadata(view, &path, &result),
            Purpose::Command(_) => {}
        }
        self.refresh_now();
    }

    fn read_error(&mut self, view: &mut View<'_>, purpose: Purpose, reason: &str) {
        match purpose {
            Purpose::Identify | Purpose::ServerInfo if is_denial(reason) => {
                self.leave_ready(Klippy::Unauthorized, reason.into())
            }
            // An old Moonraker does not know the call.
            Purpose::Identify => self.ask_about_host(),
            Purpose::Settings => self.read_result(view, purpose, Json::Null),
            Purpose::Pulse => self.ask_once(Purpose::ServerInfo, "server.info", json!({})),
            Purpose::Listing(folder) => self.lose_folder(view, &folder),
            // A restart, or saving the config, ends with this.
            Purpose::Command(_) if reason.contains("Klippy Disconnected") => self.refresh_now(),
            Purpose::Command(_) => {
                self.refuse(view, &Refusal::ByPrinter(reason.into()));
                self.refresh_by(self.clock.now + STATUS_LAG);
            }
            _ => {}
        }
    }

    fn read_klippy_state(&mut self, state: &str) {
        let is_joining = [Purpose::Objects, Purpose::Settings, Purpose::Subscription]
            .iter()
            .any(|step| self.session.as_ref().is_some_and(|session| session.awaits(step)));
        match state {
            "ready" if self.klippy == Klippy::Ready || is_joining => {}
            "ready" => {
                self.leave_ready(Klippy::Startup, String::new());
                self.ask(Purpose::PrinterInfo, "printer.info", json!({}));
                self.ask(Purpose::Objects, "printer.objects.list", json!({}));
            }
            "startup" | "shutdown" | "error" => self.ask_once(Purpose::PrinterInfo, "printer.info", json!({})),
            _ => self.leave_ready(Klippy::Disconnected, String::new()),
        }
    }

    fn read_printer_info(&mut self, info: &Json) {
        self.hostname = text(&info["hostname"]).into();
        let state = match text(&info["state"]) {
            "startup" => Klippy::Startup,
            "shutdown" => Klippy::Shutdown,
            "error" => Klippy::Error,
            _ => return,
        };
        self.leave_ready(state, text(&info["state_message"]).trim().into());
    }

    /// A prompt that was raised before we came is not shown, as Klipper may have restarted since.
    fn read_console(&mut self, store: &Json) {
        self.console.lines.clear();
        items(store).for_each(|entry| self.console.add(text(&entry["message"])));
    }
}

fn is_denial(reason: &str) -> bool {
    let reason = reason.to_lowercase();
    reason.contains("unauthorized") || reason.contains("api key")
}

/// The first IPv4 address that another machine could reach.
fn first_address(network: &Json) -> Option<String> {
    let mut addresses = network.as_object()?.values().flat_map(|interface| items(&interface["ip_addresses"]));
    let usable = addresses.find(|address| address["family"] == "ipv4" && address["is_link_local"] != true)?;
    usable["address"].as_str().map(String::from)
}
