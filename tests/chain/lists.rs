//! Cursors, the looks of rows, and what a row may lose.

use dwin_ui::runtime::ValueError;
use dwin_ui::{Error, Event, ListRow, Simulation};

use crate::support::{document, page, play};

fn has_color(screen: &Simulation, rows: std::ops::Range<u16>, color: u16) -> bool {
    let picture = screen.picture();
    rows.flat_map(|y| (0..272).map(move |x| (x, y))).any(|(x, y)| picture.get(x, y) == Some(color))
}

#[test]
fn the_application_reads_and_sets_the_cursor_and_the_focus() {
    let mut screen = page(
        r#""f": List(rows: 2)"#,
        r#"Column([Button("Go", emit: "go"), List("f", name: "files"), Button("No", emit: "no", enabled: false)])"#,
    );
    assert_eq!(screen.ui().cursor("f").unwrap(), None);
    play(&mut screen, r#"set f=["a", "b", "c\tid", "d"]; {"cursor": ["f", 2]}; focus files; expect focus "c"; press"#);
    assert_eq!(screen.ui().cursor("f").unwrap(), Some(2));
    let selected = screen.take_events().remove(0);
    assert_eq!(
        screen.ui().event_json(&selected),
        serde_json::json!({"event": "selected", "name": "f", "row": 2, "text": "c\tid"})
    );
    play(&mut screen, r#"focus go; expect focus "Go"; focus f; expect focus "c""#);
    assert!(matches!(screen.ui_mut().set_cursor("f", 4), Err(Error::List { cause: ValueError::OutOfRange, .. })));
    assert!(matches!(screen.ui_mut().focus("no"), Err(Error::NoControl(_))));
}

#[test]
fn a_cursor_follows_its_row_by_its_text_or_else_by_its_first_column() {
    let mut screen =
        page(r#""f": List(["a\t1", "b\t1", "b\t2"], follow: true, capacity: 4)"#, r#"Table("f", columns: ["", ""])"#);
    screen.turn(2).unwrap();
    for (rows, cursor) in [
        (r#"["x", "a\t1", "b\t1", "b\t2"]"#, 3),
        (r#"["b\t3", "long name 1", "long name 2"]"#, 0),
        (r#"["x", "y"]"#, 0),
        (r#"["long name 1", "long name 2"]; cw; set f=["long name 2", "long name 1"]"#, 0),
    ] {
        play(&mut screen, &format!("set f={rows}"));
        assert_eq!(screen.ui().cursor("f").unwrap(), Some(cursor), "{rows}");
    }
}

#[test]
fn a_row_has_an_icon_and_a_colour_and_can_be_disabled() {
    let mut screen = document(
        r##"icons: {"dot": Pixels(["#"], scale: 8)}, values: {"f": List(icons: ["dot"], start: [(text: "", icon: "dot", color: "lime")])},
        pages: {"p": List("f", row_height: 20)}"##,
    );
    assert!(has_color(&screen, 0..20, 0x07E0));
    play(&mut screen, r##"set f=["plain", {"text": "red", "color": "#f00"}, {"text": "off", "enabled": false}]"##);
    assert!(!has_color(&screen, 0..60, 0x07E0) && has_color(&screen, 20..40, 0xF800));
    play(&mut screen, r#"cw 2; expect focus "off"; press; touch 100 50"#);
    screen.run("ccw\npress").unwrap();
    assert_eq!(screen.take_events(), [Event::Selected("f".into(), 1)]);
    let unknown = screen.ui_mut().set("f", [ListRow::new("a").icon("dto")].into_iter().collect::<dwin_ui::Value>());
    assert!(unknown.unwrap_err().to_string().contains("did you mean `dot`?"));
}

#[test]
fn a_list_says_when_it_is_empty_and_its_scroll_bar_says_where_it_is() {
    let mut screen =
        page(r#""f": List(rows: 2)"#, r#"Column([List("f", row_height: 20, empty: "No files", scroll_bar: true)])"#);
    let bar = |screen: &Simulation| [0, 39].map(|y| screen.picture().get(270, y));
    play(&mut screen, r#"expect text "No files"; set f=["a", "b"]; expect no text "No files""#);
    assert_eq!(bar(&screen), [screen.picture().get(270, 100); 2]);
    play(&mut screen, r#"set f=["a", "b", "c", "d"]"#);
    let [thumb, track] = bar(&screen);
    play(&mut screen, "cw 3");
    assert!(thumb != track && bar(&screen) == [track, thumb]);
}

#[test]
fn no_column_is_cut_for_another_and_no_number_shows_as_another() {
    let mut screen = page(
        r#""f": List(capacity: 6)"#,
        r#"Table("f", columns: ["", (title: "", width: 24), (title: "", width: 56)])"#,
    );
    for (row, shown) in [
        (r"abcdefghij\t125\t123456", vec!["abcdef", "125", "123456"]),
        (r"ab 12345\t1250\t1234567", vec!["ab ###", "###", "######"]),
        (r"12.345 g\t-125\t1 g", vec!["12.345", "###", "1 g"]),
    ] {
        play(&mut screen, &format!(r#"set f=["{row}"]"#));
        assert_eq!(screen.texts(), shown);
    }
}

#[test]
fn a_row_warns_of_what_it_loses_as_a_text_does() {
    let mut screen = page(r#""f": List(capacity: 8)"#, r#"List("f")"#);
    play(&mut screen, r#"set f=["fine\ta column that nothing shows", "far too long 😀"]"#);
    let warnings = screen.ui_mut().take_warnings();
    assert!(
        warnings.len() == 2
            && warnings[0].contains("'😀' (U+1F600) in row 1 of `f`")
            && warnings[1].contains("its end is cut off")
    );
    screen.ui_mut().set_list("f", 9, |row| "x".repeat(2 * row as usize)).unwrap();
    assert!(screen.ui_mut().take_warnings().is_empty());
    play(&mut screen, "cw 5");
    assert!(screen.ui_mut().take_warnings()[0].contains("row 5 of `f`"));
}
