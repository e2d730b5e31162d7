//! Finds what is left to paint after a plan's moves and its sweep.

use dwin_ui_scene::{Difference, Moved, Query, Region, Scene, Shift, diff_item};

use super::Plan;
use crate::paint::Setting;

/// Is shown all that is found.
pub(super) trait Observer {
    fn note(&mut self, difference: &Difference<'_>);

    /// `shift` is how far the query's content seems to have scrolled.
    fn end_query(&mut self, query: &Query, shift: Shift);
}

impl Observer for () {
    fn note(&mut self, _: &Difference<'_>) {}

    fn end_query(&mut self, _: &Query, _: Shift) {}
}

/// How far that has got. Each changed area is walked twice, in the old scene and in the new.
#[derive(Clone, Copy, Debug)]
pub(super) struct Collection {
    /// How many walks are done, and how many items of the next.
    walks: u32,
    items: u32,
}

/// One call's work on a collection.
pub(super) struct Collector<'a> {
    pub plan: &'a Plan,
    pub region: &'a mut Region,
    pub observer: &'a mut dyn Observer,
    pub steps: &'a mut u32,
}

struct Walker<'a, 'c> {
    collector: &'a mut Collector<'c>,
    done: &'a mut Collection,
    /// The whole of the old scene, after the moves, and of the new.
    scenes: [&'a dyn Scene; 2],
    walks: u32,
    is_stopped: bool,
}

impl Collection {
    pub const START: Self = Self { walks: 0, items: 0 };

    /// Adds areas to the region for as long as there are steps. Returns whether it has found them all.
    pub fn advance(&mut self, setting: &Setting<'_>, collector: &mut Collector<'_>) -> bool {
        let change = setting.job.change;
        let moves = &collector.plan.moves;
        let moved = Moved { scene: change.before(), damaged: setting.damaged, moves };
        let is_disturbed = !moves.is_empty() || !setting.damaged.is_empty();
        let planning = setting.profile.planning.filter(|_| is_disturbed);
        let scenes = [planning.map_or(moved.scene, |planning| (planning.as_scene)(&moved)), change.after()];
        let mut walker = Walker { collector, done: self, scenes, walks: 0, is_stopped: false };
        // A change inside a moved area is found with that area.
        change.changed_parts(&mut |query, shift, parts| {
            if !moves.iter().any(|step| step.area.contains(&query.area)) {
                walker.compare(query, shift, if is_disturbed { scenes } else { parts });
            }
        });
        for area in moves.iter().map(|step| step.area).chain([setting.damaged]).filter(|area| !area.is_empty()) {
            walker.compare(&Query::all(area), Shift::NONE, scenes);
        }
        !walker.is_stopped
    }
}

impl Walker<'_, '_> {
    /// What lies inside the sweep has been painted.
    fn compare(&mut self, whole: &Query, shift: Shift, [old, new]: [&dyn Scene; 2]) {
        for &area in whole.area.around(&self.collector.plan.sweep).iter().filter(|area| !area.is_empty()) {
            let query = Query { area, ..*whole };
            self.walk(&query, true, old, new);
            if self.walk(&query, false, new, old) {
                self.collector.observer.end_query(&query, shift);
            }
        }
    }

    /// Returns whether this call has finished it.
    fn walk(&mut self, query: &Query, gone: bool, own: &dyn Scene, other: &dyn Scene) -> bool {
        self.walks += 1;
        if self.walks <= self.done.walks || self.is_stopped {
            return false;
        }
        let mut items = 0;
        own.visit(query, &mut |item| {
            items += 1;
            let Collector { plan, region, observer, steps } = self.collector;
            self.is_stopped |= items > self.done.items && **steps == 0;
            if items > self.done.items && !self.is_stopped {
                **steps -= 1;
                self.done.items = items;
                diff_item(item, gone, other, self.scenes, query, &mut |difference| {
                    if !plan.sweep.contains(&difference.dirty.area) {
                        region.add(difference.dirty);
                    }
                    observer.note(difference);
                });
            }
        });
        if !self.is_stopped {
            *self.done = Collection { walks: self.walks, items: 0 };
        }
        !self.is_stopped
    }
}
