//! Shows the page that the printer's state calls for, whoever brought that state about.

use serde_json::json;

use super::session::Purpose;
use super::view::View;
use super::{App, Klippy};
use crate::files::File;
use crate::printer::Job;

/// The pages that are of use while Klipper is not ready.
const WITHOUT_KLIPPER: [&str; 6] = ["trouble", "system", "settings", "power", "address", "console"];
/// The pages that only the printer's state can call for.
const IMPOSED: [&str; 4] = ["trouble", "prompt", "probe", "screw"];
const OF_A_JOB: [&str; 3] = ["print", "tune", "objects"];

impl App {
    pub(super) fn follow(&mut self, view: &mut View<'_>) {
        let imposed = self.page_to_impose();
        let was_imposed = std::mem::replace(&mut self.imposed, imposed);
        if was_imposed.is_none() && imposed.is_some() {
            self.covered = view.page().into();
        }
        let is_back = was_imposed == Some("trouble") && imposed != was_imposed;
        if is_back {
            self.followed_job = Job::Standby;
            self.covered = "home".into();
            self.open(view, "home");
        }
        let for_job = (self.klippy == Klippy::Ready).then(|| self.follow_job(view)).flatten();
        if let Some(page) = for_job {
            self.covered = page.into();
        }
        let page = view.page();
        let is_job_gone = OF_A_JOB.contains(&page) && !self.printer.job().is_under_way();
        match imposed {
            Some("trouble") if imposed == was_imposed && WITHOUT_KLIPPER.contains(&page) => {}
            Some(imposed) if page != imposed => self.open(view, imposed),
            Some(_) => {}
            None if for_job.is_some() || was_imposed.is_some() => self.open(view, &self.covered.clone()),
            None if IMPOSED.contains(&page) || is_job_gone => self.open(view, "home"),
            None => {}
        }
    }

    fn page_to_impose(&self) -> Option<&'static str> {
        let conditions = [
            self.klippy != Klippy::Ready,
            self.prompts.shown.is_some(),
            self.printer.flag("manual_probe", "is_active"),
            self.printer.flag("bed_screws", "is_active"),
        ];
        IMPOSED.into_iter().zip(conditions).find_map(|(page, holds)| holds.then_some(page))
    }

    /// Returns the page that a change of the job calls for.
    fn follow_job(&mut self, view: &mut View<'_>) -> Option<&'static str> {
        let job = self.printer.job();
        let before = std::mem::replace(&mut self.followed_job, job);
        let path = self.printer.text("print_stats", "filename").to_owned();
        let has_started = job.is_under_way() && !before.is_under_way();
        if !path.is_empty() && (has_started || path != self.job_file.path) {
            view.set("has_job_thumbnail", false);
            self.job_file = File { path: path.clone(), ..File::default() };
            self.ask(Purpose::Metadata(path.clone()), "server.files.metadata", json!({"filename": path}));
        }
        match job {
            _ if job == before => None,
            Job::Printing if !has_started => None,
            Job::Printing | Job::Paused => Some("print"),
            Job::Standby => before.is_under_way().then_some("home"),
            // A file that fails at its first line is never seen printing.
            Job::Failed if view.page() == "file" => Some("summary"),
            Job::Complete | Job::Cancelled | Job::Failed => before.is_under_way().then_some("summary"),
        }
    }

    /// A question belongs to the page and the state that it was asked in.
    pub(super) fn open(&mut self, view: &mut View<'_>, page: &str) {
        self.withdraw_question(view);
        if page == "trouble" {
            view.set("refusing", false);
        }
        // These two start afresh, so that going back from them leads home.
        if matches!(page, "print" | "summary") && view.page() != page {
            view.show("home");
        }
        view.show(page);
        self.enter(view);
    }

    /// Fetches what the page that has just been opened shows.
    pub(super) fn enter(&mut self, view: &mut View<'_>) {
        match view.page() {
            "files" => self.ask_for_listing(self.folder.clone()),
            "prepare" => self.ask_for_presets(),
            _ => {}
        }
        self.row_keys.clear();
        self.refresh_now();
    }

    /// The user has gone to another page.
    pub(super) fn note_page(&mut self, view: &mut View<'_>) {
        if self.imposed == Some("prompt") && self.prompts.shown.take().is_some() {
            // Other screens close it too.
            self.send_gcode(view, None, Ok("RESPOND TYPE=command MSG=action:prompt_end".into()));
        }
        self.enter(view);
    }
}
