//! The time and the allocations of changing one value, on pages of 50 and of 500 widgets.

use std::alloc::System;
use std::hint::black_box;
use std::time::Instant;

use dwin_ui::{Loader, Ui};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const UPDATES: usize = 20_000;

/// A grid of labels and numbers, each number with a value of its own.
fn page(widgets: usize) -> String {
    let values: String = (0..widgets / 2).map(|index| format!("\"v{index}\": Number(0),")).collect();
    let cells: String =
        (0..widgets / 2).map(|index| format!("Label(\"T{index}\"), Number(\"v{index}\", digits: 4),")).collect();
    format!(
        "Ui(panel: (size: (480, 1024)), values: {{{values}}}, pages: {{\"home\": Grid(columns: 10, gap: 2, children: [{cells}])}})"
    )
}

/// The best of five runs, in microseconds for each update, and all their allocations.
fn measure(widgets: usize) -> Result<(f64, usize), dwin_ui::Error> {
    let mut ui = Ui::parse(&page(widgets))?;
    let names: Vec<String> = (0..widgets / 2).map(|index| format!("v{index}")).collect();
    ui.update(&mut std::io::sink())?;
    let region = Region::new(ALLOCATOR);
    let mut best = f64::MAX;
    for run in 0..5 {
        let start = Instant::now();
        for count in 0..UPDATES {
            ui.set(&names[count % names.len()], 1 + (run * UPDATES + count) % 9973)?;
            assert!(black_box(ui.update(&mut std::io::sink())?).bytes > 0);
        }
        best = best.min(start.elapsed().as_secs_f64() * 1e6 / UPDATES as f64);
    }
    Ok((best, region.change().allocations + region.change().reallocations))
}

fn main() -> Result<(), dwin_ui::Error> {
    for widgets in [50, 500] {
        let (micros, allocations) = measure(widgets)?;
        println!("{widgets:>4} widgets: one value takes {micros:.2} µs, with {allocations} allocations");
    }
    for widgets in [90, 900, 9000] {
        let source = page(widgets);
        let start = Instant::now();
        black_box(Loader::new().size(2048, 2048).parse("page", &source)?);
        println!("{widgets:>4} widgets: loading takes {:.1} ms", start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(())
}
