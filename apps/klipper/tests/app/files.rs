//! The file browser.

use dwin_ui::Input;
use serde_json::json;

use crate::bench::Bench;

fn rows(bench: &Bench) -> Vec<String> {
    (0..).map_while(|row| bench.screen.ui().row("files", row).ok()).collect()
}

#[test]
fn folders_come_first_and_files_in_the_chosen_order() {
    let mut bench = Bench::new();
    bench.choose(&["Files"]);
    assert_eq!(rows(&bench), ["empty", "parts", "Würfel 立方", "benchy"]);
    bench.edit("Newest", 1);
    assert_eq!(rows(&bench), ["empty", "parts", "benchy", "Würfel 立方"]);
    bench.choose(&["empty"]);
    assert_eq!(rows(&bench), [".."]);
    bench.shows("No files here");
    bench.choose(&["..", "parts", "gear"]);
    assert_eq!(bench.get("has_file_thumbnail"), false.into());
    bench.choose(&["Start"]);
    assert_eq!(bench.sent(), ["printer.print.start parts/gear.gcode"]);
}

#[test]
fn changes_show_while_it_is_open_and_the_cursor_stays_on_its_file() {
    let mut bench = Bench::new();
    bench.choose(&["Files", "parts"]);
    bench.input(Input::Turn(1));
    bench.moonraker.files.push(("parts/new.gcode".into(), 1, 99));
    bench.notify("notify_filelist_changed", json!({"item": {"root": "gcodes", "path": "parts/new.gcode"}}));
    bench.wait(300);
    assert!(rows(&bench) == ["..", "new", "gear"] && bench.has_focus("gear"));
    bench.moonraker.files.retain(|(path, ..)| !path.starts_with("parts"));
    bench.notify("notify_filelist_changed", json!({"item": {"root": "gcodes", "path": "parts"}}));
    bench.wait(300);
    assert_eq!(rows(&bench), ["empty", "Würfel 立方", "benchy"]);
}

#[test]
fn a_folder_opens_before_moonraker_has_listed_it() {
    let mut bench = Bench::new();
    bench.choose(&["Files"]);
    let press_on = |bench: &mut Bench, row| {
        bench.app.act(
            bench.screen.ui_mut(),
            &[dwin_ui::Event::Selected("files".into(), row)],
            std::time::Instant::now(),
        );
        (rows(bench), bench.get("is_listing"))
    };
    assert_eq!(press_on(&mut bench, 1), (vec!["..".into()], true.into()));
    assert_eq!(press_on(&mut bench, 0).0.len(), 4);
    // The late answer does not take the user back, and is remembered.
    bench.wait(300);
    assert_eq!(rows(&bench).len(), 4);
    assert_eq!(press_on(&mut bench, 1), (vec!["..".into(), "gear".into()], false.into()));
}

#[test]
fn a_scroll_in_a_folder_of_five_thousand_is_one_move_and_one_row() {
    let mut bench = Bench::new();
    bench.moonraker.files = (0..5000).map(|number| (format!("part {number:04}.gcode"), 1, 5000 - number)).collect();
    bench.choose(&["Files"]);
    bench.input(Input::Turn(4000));
    assert!(bench.has_focus("part 4000"));
    assert!(bench.screen.turn(1).unwrap().bytes < 400);
}
