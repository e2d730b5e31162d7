//! `run`, `doctor` and `upload` on a pseudo-terminal, with `emulate` at its far end.

use std::io::Write;
use std::time::Duration;

use serde_json::json;

use crate::running::{Running, await_picture, link, panel};
use crate::support::Desk;

#[test]
fn steps_and_json_go_in_and_events_come_out() {
    let desk = Desk::new();
    let _panel = panel(&desk, "");
    let mut run = Running::start(&desk, "run thermostat.ron --port port --record a.trace --heal 0");
    run.say("press\n{\"cw\": 2}\n{\"press\": true}\n{\"set\": {\"room\": \"A \\\"B\\\"\", \"eco\": true}}\n");
    assert_eq!([run.hear(), run.hear()], [link("up"), json!({"event": "changed", "name": "target", "value": 22})]);
    for (number, line) in
        (5..).zip([&b"set eco=false target=99"[..], b"{\"set\":", b"\xFF", &[b'x'; 2 << 20], b"{\"page\": \"none\"}"])
    {
        run.say([line, b"\n"].concat());
        let error = run.hear();
        assert_eq!((&error["event"], &error["line"]), (&json!("error"), &json!(number)));
    }
    run.say("get eco");
    assert_eq!((run.end(), run.hear()), (Some(0), json!({"event": "value", "name": "eco", "value": true})));
    await_picture(&desk, "thermostat.ron", "set target=22 eco=true room=\"A \\\"B\\\"\"");
    desk.ok("replay a.trace --png a.png");
    assert!(desk.read("a.png") == desk.read("wanted.png"));
}

#[test]
fn a_flood_of_values_ends_with_the_last_on_screen() {
    let desk = Desk::new();
    let _panel = panel(&desk, "");
    let mut run = Running::start(&desk, "run thermostat.ron --port port");
    run.say((0..100_000).map(|count| format!("set humidity={}\n", count % 97)).collect::<String>());
    assert_eq!(run.end(), Some(0));
    await_picture(&desk, "thermostat.ron", "set humidity=89");
}

#[test]
fn a_silent_port_fails_with_the_likely_causes() {
    let desk = Desk::new();
    let _deaf = panel(&desk, "--drop 1");
    desk.fails("run thermostat.ron --port port", "swapped TX and RX");
    desk.fails("upload gallery.ron --port port --yes", "CRC mismatch");
    desk.fails("doctor --port port", "nothing answers");
}

#[test]
fn a_late_a_reset_and_a_replugged_panel_all_get_the_screen() {
    let desk = Desk::new();
    let mut run = Running::start(&desk, "run thermostat.ron --port port --wait --heal 0");
    run.say("set humidity=20\n");
    let mut first = panel(&desk, "");
    assert_eq!(run.hear(), link("up"));
    await_picture(&desk, "thermostat.ron", "set humidity=20");
    desk.fails("doctor --port port", "busy");
    first.say("reset\n");
    assert_eq!(run.hear(), link("reset"));
    drop(first);
    assert_eq!(run.hear(), link("down"));
    let _second = panel(&desk, "");
    assert_eq!(run.hear(), link("up"));
    await_picture(&desk, "thermostat.ron", "set humidity=20");
}

#[test]
fn watching_keeps_the_state_and_outlives_a_broken_edit() {
    let desk = Desk::new();
    let _panel = panel(&desk, "");
    let mut run = Running::start(&desk, "run thermostat.ron --port port --watch");
    let source = desk.text("thermostat.ron");
    run.say("page settings\ncw 3\npress\n");
    assert_eq!([run.hear()["event"].clone(), run.hear()["event"].clone()], ["link", "changed"]);
    for (text, event) in [("Ui(".into(), "error"), (source.replace("Eco mode", "Thrift"), "reloaded")] {
        desk.write("saved", text);
        std::fs::rename(desk.path("saved"), desk.path("thermostat.ron")).unwrap();
        assert_eq!(run.hear()["event"], event);
    }
    await_picture(&desk, "thermostat.ron", "page settings\ncw 3\npress");
}

#[test]
fn pacing_keeps_within_a_buffer_that_a_plain_copy_overruns() {
    let desk = Desk::new();
    let _panel = panel(&desk, "--buffer 512");
    desk.write("a.ron", r#"Ui(pages: {"p": Column(picture: 1, children: Label("ääääöööö", font: 9))})"#);
    desk.ok("render a.ron --trace a.trace");
    let bytes: Vec<u8> =
        desk.text("a.trace").split_whitespace().filter_map(|byte| u8::from_str_radix(byte, 16).ok()).collect();
    dwin_ui::Port::open(desk.path("port"), 115_200).unwrap().write_all(&bytes).unwrap();
    std::thread::sleep(Duration::from_secs(1));
    assert!(desk.picture("panel.png") != desk.rendered("a.ron", ""));
    desk.ok("run a.ron --port port --heal 0");
    await_picture(&desk, "a.ron", "");
}

#[test]
fn the_doctor_finds_the_speed_the_crc_and_the_kind() {
    for (flags, advice) in [
        ("--baud 57600", "\"t5uic1\", baud: 57600)"),
        ("--panel dacai", "\"dacai\", baud: 115200)"),
        ("--panel t5uic1-v2.3 --crc", "\"t5uic1-v2.3\", baud: 115200, crc: true)"),
    ] {
        let desk = Desk::new();
        let _panel = panel(&desk, flags);
        let report = desk.ok("doctor --port port");
        assert!(report.contains(advice), "{report}");
    }
}

#[test]
fn an_upload_asks_first_survives_noise_and_an_interruption_and_gives_the_rendered_pictures() {
    let desk = Desk::new();
    let _panel = panel(&desk, "--flip 0.0001 --seed 4");
    desk.fails("upload gallery.ron --port port", "overwrites slots 3, 4, 8");
    let mut cut_short = Running::start(&desk, "upload gallery.ron --port port");
    cut_short.say("y\n");
    cut_short.1.next();
    drop(cut_short);
    assert_eq!(desk.ok("upload gallery.ron --port port --yes").lines().count(), 3);
    let mut run = Running::start(&desk, "run gallery.ron --port port --heal 50");
    run.say("page dusk\n");
    await_picture(&desk, "gallery.ron", "page dusk");
    run.say("page pictures\n");
    await_picture(&desk, "gallery.ron", "page pictures");
}

#[test]
fn run_warns_when_the_last_upload_was_of_other_files() {
    let desk = Desk::new();
    for word in ["one", "two"] {
        desk.write(
            &format!("{word}.ron"),
            format!(r#"Ui(version: 2, fonts: {{"f": (size: 20)}}, font: "f", pages: {{"p": "{word}"}})"#),
        );
    }
    let _panel = panel(&desk, "");
    let warns = |file: &str| {
        let mut run = Running::start(&desk, &format!("run {file} --port port"));
        run.say("wait 300\nget theme\n");
        let events: Vec<_> =
            std::iter::repeat_with(|| run.hear()).take_while(|event| event["event"] != "value").collect();
        events.iter().any(|event| event["message"].as_str().is_some_and(|message| message.contains("other files")))
    };
    assert!(!warns("one.ron"), "nothing is known of a panel that has had no upload");
    desk.ok("upload one.ron --port port --yes");
    assert!(!warns("one.ron") && warns("two.ron"));
}

#[test]
fn an_upload_leaves_the_data_of_others_in_flash_alone() {
    use dwin_ui::protocol::t5uic1::Memory;
    let desk = Desk::new();
    desk.write("a.ron", r#"Ui(version: 2, fonts: {"f": (size: 20)}, font: "f", pages: {"p": "a"})"#);
    let _panel = panel(&desk, "");
    let device =
        || dwin_ui::Device::new(dwin_ui::Port::open(desk.path("port"), 115_200).unwrap(), dwin_ui::Profile::T5UIC1);
    device().write(Memory::Flash, 0x3FE4, b"mine").unwrap();
    desk.ok("upload a.ron --port port --yes");
    let mut stored = [0; 8];
    device().read(Memory::Flash, 0x3FE0, &mut stored).unwrap();
    assert_eq!(&stored, b"\xFF\xFF\xFF\xFFmine");
}

#[test]
fn a_restore_puts_a_set_back_with_icons_that_cross_slots() {
    let desk = Desk::new();
    let mut dice = fastrand::Rng::with_seed(1);
    let noise = dwin_ui::assets::Picture::from_fn((60, 60), |_, _| dice.u16(..));
    let jpeg = dwin_ui::assets::SourceImage::from(&noise).to_jpeg(90).unwrap();
    // As in the stock library, the icon uses the last byte of a slot.
    let offset = 32 * 1024 - jpeg.len() as u32 / 2;
    let mut library = [&[0, 60, 0, 60][..], &offset.to_be_bytes(), &(jpeg.len() as u32).to_be_bytes()[1..]].concat();
    library.resize(offset as usize, 0);
    desk.write("DWIN_SET/9.ICO", [library, jpeg].concat());
    desk.write("a.ron", r#"Ui(pages: {"p": Icon(Stored(library: 9, id: 0, size: (60, 60)))})"#);
    let _panel = panel(&desk, "");
    desk.fails("upload --restore DWIN_SET --port port", "overwrites slots 9, 10");
    assert_eq!(desk.ok("upload --restore DWIN_SET --port port --yes").lines().count(), 2);
    let _run = Running::start(&desk, "run a.ron --port port");
    await_picture(&desk, "a.ron --assets DWIN_SET", "");
}

#[test]
fn watching_follows_an_include_in_another_folder_even_while_it_is_broken() {
    let desk = Desk::new();
    desk.write("a.ron", r#"Ui(version: 2, pages: {"p": "Own"})"#);
    desk.write("parts/b.ron", "Ui(");
    let _panel = panel(&desk, "");
    let mut run = Running::start(&desk, "run a.ron --port port --watch");
    assert_eq!(run.hear(), link("up"));
    for (file, text, event) in [
        ("a.ron", r#"Ui(version: 2, include: ["parts/b.ron"], pages: {"p": Part()})"#, "error"),
        ("parts/b.ron", r#"Ui(components: {"Part": "One"})"#, "reloaded"),
        ("parts/b.ron", r#"Ui(components: {"Part": "Two"})"#, "reloaded"),
    ] {
        desk.write("saved", text);
        std::fs::rename(desk.path("saved"), desk.path(file)).unwrap();
        assert_eq!(run.hear()["event"], event);
    }
    await_picture(&desk, "a.ron", "");
}

#[tokio::test]
async fn an_async_connection_sets_values_and_streams_events() {
    use dwin_ui::{AsyncConnection, ConnectionError, ConnectionEvent, Error, Event, Input, LinkEvent, Ui};

    let desk = Desk::new();
    let ui = Ui::load(desk.path("thermostat.ron")).unwrap();
    let missing = AsyncConnection::open(desk.path("port"), ui.clone()).await;
    assert!(matches!(missing, Err(ConnectionError::Port { .. })));

    let _panel = panel(&desk, "");
    let mut connection = AsyncConnection::open(desk.path("port"), ui).await.unwrap();
    let ui = connection.ui().clone();
    assert!(matches!(ui.set("humidty", 20).await, Err(ConnectionError::Ui(Error::Unknown(_)))));
    ui.set("humidity", 20).await.unwrap();
    for input in [Input::Turn(1), Input::Press] {
        ui.input(input).await.unwrap();
    }
    assert_eq!(connection.next_event().await, Some(ConnectionEvent::Link(LinkEvent::Up)));
    assert_eq!(connection.next_event().await, Some(ConnectionEvent::User(Event::Action("boost".into()))));
    connection.finish().await.unwrap();
    await_picture(&desk, "thermostat.ron", "set humidity=20\ncw\npress");
    drop(connection);
    assert!(matches!(ui.set("humidity", 21).await, Err(ConnectionError::Closed)));
}

#[test]
fn run_keeps_a_state_file_and_speaks_of_cursors_and_missing_readings() {
    let desk = Desk::new();
    let values = r#""n": Number(start: 1, persist: true), "t": Reading(20), "f": List(["a", "b"])"#;
    desk.write("a.ron", format!(r#"Ui(version: 2, values: {{{values}}}, pages: {{"p": List("f")}})"#));
    let _panel = panel(&desk, "");
    let session = |lines: &str| {
        let mut run = Running::start(&desk, "run a.ron --port port --state saved.bin");
        run.say(lines);
        assert_eq!(run.end(), Some(0));
        let events = run.1.by_ref().map(|line| serde_json::from_str::<serde_json::Value>(&line.unwrap()).unwrap());
        events.filter(|event| event["event"] != "link").collect::<Vec<_>>()
    };
    assert_eq!(
        session("{\"set\": {\"t\": NaN, \"n\": 7}}\nget t\ncursor f 1\n{\"cursor\": \"f\"}\npress\n"),
        [
            json!({"event": "value", "name": "t", "value": null}),
            json!({"event": "cursor", "name": "f", "row": 1, "text": "b"}),
            json!({"event": "selected", "name": "f", "row": 1, "text": "b"})
        ]
    );
    assert_eq!(session("get n\n")[0]["value"], 7);
    desk.write("saved.bin", "damage");
    let events = session("get n\n");
    assert!(events[0]["event"] == "warning" && events[1]["value"] == 1 && desk.text("saved.bin.damaged") == "damage");
    desk.fails("run a.ron --port port --state a.ron", "is one of the inputs");
}
