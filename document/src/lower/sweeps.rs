//! Chooses the plan for each change of page from the pages' first states. A host does so when it first needs each,
//! and firmware gets them all as a table, so both send the same bytes.

use std::fmt;
use std::sync::{Arc, OnceLock};

use dwin_ui_scene::Rect;
use dwin_ui_serial::draw::NoCanvases;
use dwin_ui_serial::{Job, Profile, cheapest_sweep};
use dwin_ui_widgets::parts::{Design, PAGE, PageSweeps, Ref, SweepTable};
use dwin_ui_widgets::source::{Budget, Source, ToSource};
use dwin_ui_widgets::{Change, View};

/// The table takes two bytes for each pair. With more pages, firmware compares plans as it does for other changes.
const MAX_PAGES: usize = 32;

struct LazySweeps {
    design: Design,
    profile: Profile,
    known: Vec<OnceLock<Option<Rect>>>,
}

pub fn of(design: &Design, profile: Profile) -> Option<Ref<dyn PageSweeps>> {
    let pages = design.pages.len();
    let is_useful = (2..=MAX_PAGES).contains(&pages) && !profile.model.family.traits().is_retained;
    let sweeps = || LazySweeps { design: design.clone(), profile, known: vec![OnceLock::new(); pages * pages] };
    is_useful.then(|| Ref::Shared(Arc::new(sweeps()) as Arc<dyn PageSweeps>))
}

impl LazySweeps {
    fn work_out(&self, from: usize, to: usize) -> Option<Rect> {
        let [before, after] = [from, to].map(|page| {
            let mut state = self.design.start.to_vec();
            state[PAGE.into()..][..4].copy_from_slice(&(page as i32).to_le_bytes());
            state
        });
        let change = Change { before: View::new(&self.design, &before), after: View::new(&self.design, &after) };
        let job = Job { change: &change, glyphs: change.after.glyphs(), backdrop: None, canvases: &NoCanvases };
        Some(cheapest_sweep(&job, &self.profile, self.design.screen())).filter(|area| !area.is_empty())
    }
}

impl PageSweeps for LazySweeps {
    fn between(&self, from: usize, to: usize) -> Option<Rect> {
        *self.known.get(from * self.design.pages.len() + to)?.get_or_init(|| self.work_out(from, to))
    }
}

impl ToSource for LazySweeps {
    fn to_source(&self, budget: &mut Budget) -> Source {
        let pages = self.design.pages.len();
        let mut areas = Vec::new();
        let mut index_of = |area: Rect| {
            let index = areas.iter().position(|known| *known == area).unwrap_or(areas.len());
            if index == areas.len() {
                areas.push(area);
            }
            index as u16
        };
        let pairs = (0..pages).flat_map(|from| (0..pages).map(move |to| (from, to)));
        let choices: Vec<u16> =
            pairs.map(|(from, to)| self.between(from, to).map_or(u16::MAX, &mut index_of)).collect();
        SweepTable { pages: pages as u16, choices: choices.into(), areas: areas.into() }.to_source(budget)
    }
}

impl fmt::Debug for LazySweeps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("LazySweeps")
    }
}
