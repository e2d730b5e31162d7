//! The file browser, and the details of a file.

use std::time::Duration;

use dwin_ui::ListRow;
use dwin_ui::assets::SourceImage;
use serde_json::{Value as Json, json};

use super::App;
use super::session::Purpose;
use super::view::View;
use crate::Request;
use crate::console::one_line;
use crate::files::{self, File, Kind, join, split};
use crate::gcode::{self, Refusal};

/// Changes come in bursts, as when a folder is copied.
const GATHER_CHANGES: Duration = Duration::from_millis(250);

/// Moonraker takes over a second to list a large folder, so the latest are remembered.
const KNOWN_FOLDERS: usize = 8;

impl App {
    pub(super) fn ask_for_listing(&mut self, folder: String) {
        let path = join("gcodes", &folder).trim_end_matches('/').to_owned();
        self.ask(Purpose::Listing(folder), "server.files.get_directory", json!({"path": path}));
    }

    pub(super) fn note_changed_file(&mut self, view: &View<'_>, change: &Json) {
        let is_near = |item: &Json| {
            let path = item["path"].as_str().unwrap_or("");
            item["root"] == "gcodes" && (split(path).0 == self.folder || self.folder.starts_with(path))
        };
        if view.page() == "files" && (is_near(&change["item"]) || is_near(&change["source_item"])) {
            self.clock.listing.get_or_insert(self.clock.now + GATHER_CHANGES);
        }
    }

    /// Shows what is known of a folder at once, and asks what it holds now.
    fn enter_folder(&mut self, view: &mut View<'_>, folder: String) {
        let known = self.known_folders.iter().find(|(known, _)| *known == folder).map(|(_, entries)| entries.clone());
        self.is_listing = known.is_none();
        self.entries = known.unwrap_or_else(|| files::read(&folder, &Json::Null).into());
        let left = std::mem::replace(&mut self.folder, folder.clone());
        self.show_entries(view);
        // Going up lands on the folder that was left.
        let is_left = |entry: &files::Entry| entry.kind == Kind::Folder && join(&folder, &entry.name) == left;
        view.set_cursor("files", self.entries.iter().position(is_left).unwrap_or(0));
        self.ask_for_listing(folder);
    }

    pub(super) fn read_listing(&mut self, view: &mut View<'_>, folder: String, listing: &Json) {
        let entries = files::read(&folder, listing).into();
        if folder != self.folder {
            return self.remember_folder(folder, entries);
        }
        self.entries = entries;
        self.is_listing = false;
        // This sorts them in place, which would copy them if they were shared already.
        self.show_entries(view);
        self.remember_folder(folder, self.entries.clone());
    }

    fn remember_folder(&mut self, folder: String, entries: std::sync::Arc<[files::Entry]>) {
        self.known_folders.retain(|(known, _)| *known != folder);
        self.known_folders.insert(0, (folder, entries));
        self.known_folders.truncate(KNOWN_FOLDERS);
    }

    /// A folder that has gone gives way to the one that held it.
    pub(super) fn lose_folder(&mut self, view: &mut View<'_>, folder: &str) {
        self.read_listing(view, folder.into(), &Json::Null);
        if folder == self.folder && !folder.is_empty() {
            self.enter_folder(view, split(folder).0.into());
        }
    }

    pub(super) fn show_entries(&mut self, view: &mut View<'_>) {
        files::sort(std::sync::Arc::make_mut(&mut self.entries), &view.text("sort"));
        let entries = self.entries.clone();
        let row = move |index: u32| {
            let entry = &entries[index as usize];
            match entry.kind {
                Kind::Parent => ListRow::new("..").icon("up"),
                Kind::Folder => ListRow::new(one_line(&entry.name)).icon("folder").color("accent"),
                Kind::File => ListRow::new(one_line(entry.name.trim_end_matches(".gcode"))).icon("file"),
            }
        };
        let outcome = view.ui.set_styled_list("files", self.entries.len() as u32, row);
        view.check(outcome);
        view.set_text("folder", &self.folder);
        view.set("is_listing", self.is_listing);
        view.set("is_folder_empty", !self.is_listing && self.entries.iter().all(|entry| entry.kind == Kind::Parent));
    }

    pub(super) fn choose_entry(&mut self, view: &mut View<'_>, row: usize) {
        let Some(entry) = self.entries.get(row) else { return };
        let path = join(&self.folder, &entry.name);
        match entry.kind {
            Kind::Parent => self.enter_folder(view, split(&self.folder).0.into()),
            Kind::Folder => self.enter_folder(view, path),
            Kind::File => self.open_file(view, path),
        }
    }

    pub(super) fn open_file(&mut self, view: &mut View<'_>, path: String) {
        self.chosen_file = File { path: path.clone(), ..File::default() };
        view.set("has_file_thumbnail", false);
        self.show_details(view);
        self.ask(Purpose::Metadata(path.clone()), "server.files.metadata", json!({"filename": path}));
        self.open(view, "file");
    }

    pub(super) fn read_metadata(&mut self, view: &mut View<'_>, path: &str, metadata: &Json) {
        let mut thumbnail = None;
        for file in [&mut self.chosen_file, &mut self.job_file].into_iter().filter(|file| file.path == path) {
            file.metadata = metadata.clone();
            thumbnail = file.thumbnail();
        }
        if let Some((path, session)) = thumbnail.zip(self.session.as_ref()) {
            session.send(Request::Thumbnail { path, root: self.gcode_root.clone() });
        }
        self.show_details(view);
    }

    fn show_details(&self, view: &mut View<'_>) {
        let file = &self.chosen_file;
        view.set_text("file_name", split(&file.path).1);
        view.set_text("file_material", file.metadata["filament_type"].as_str().unwrap_or(""));
        view.set("file_filament", file.number("filament_total").map(|millimetres| millimetres / 1000.0));
        view.set("file_time", file.number("estimated_time"));
        view.set("file_nozzle", file.number("first_layer_extr_temp"));
        view.set("file_bed", file.number("first_layer_bed_temp"));
        view.set("file_layer", file.number("layer_height"));
    }

    pub(super) fn show_thumbnail(&self, view: &mut View<'_>, path: &str, image: &SourceImage) {
        for (file, name) in [(&self.chosen_file, "file_thumbnail"), (&self.job_file, "job_thumbnail")] {
            if file.thumbnail().is_some_and(|own| own == path) {
                let outcome = view.ui.set_picture(name, image);
                view.set(&format!("has_{name}"), outcome.is_ok());
                view.check(outcome);
            }
        }
    }

    /// Moonraker puts the name into G-code, and escapes only its quotes.
    pub(super) fn start_print(&mut self, view: &mut View<'_>) {
        let path = self.chosen_file.path.clone();
        let is_safe = !path.is_empty() && !path.contains(|character: char| character.is_control() || character == '\\');
        match gcode::ensure_idle(&self.printer).and(is_safe.then_some(()).ok_or(Refusal::BadName)) {
            Ok(()) => self.command_printer(view, "printer.print.start", json!({"filename": path})),
            Err(refusal) => self.refuse(view, &refusal),
        }
    }
}
