//! `dwin-ui klipper` over real sockets, against a small mock of Moonraker.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::os::unix::net::UnixListener;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use serde_json::{Value, json};

use crate::running::{Running, panel};
use crate::support::Desk;

const KEY: &str = "0123456789abcdef";

/// The answer of a printer that is printing, and wants the key unless it trusts the client.
fn answer(call: &Value, is_trusted: bool) -> String {
    let stats = json!({"state": "printing", "filename": "a b/c#?.gcode"});
    let result = match call["method"].as_str().unwrap() {
        "server.connection.identify" if !is_trusted && call["params"]["api_key"] != KEY => {
            return json!({"id": call["id"], "error": {"code": -32602, "message": "Unauthorized"}}).to_string();
        }
        "server.info" => json!({"klippy_state": "ready"}),
        "printer.objects.list" => json!({"objects": ["print_stats"]}),
        "printer.objects.subscribe" => json!({"status": {"print_stats": stats}}),
        "server.files.roots" => json!([{"name": "gcodes", "path": "gcodes"}]),
        "server.files.metadata" => json!({"thumbnails": [{"width": 99, "relative_path": ".thumbs/c#?.png"}]}),
        _ => json!({}),
    };
    json!({"id": call["id"], "result": result}).to_string()
}

fn serve_web(mut stream: TcpStream, picture: &[u8], heard: &Sender<String>) {
    let mut start = [0; 14];
    while stream.peek(&mut start).unwrap() < start.len() {}
    if &start != b"GET /websocket" {
        let head: Vec<String> =
            BufReader::new(&stream).lines().map(Result::unwrap).take_while(|line| !line.is_empty()).collect();
        _ = heard.send(head.join("\n"));
        write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", picture.len()).unwrap();
        return stream.write_all(picture).unwrap();
    }
    let mut socket = tungstenite::accept(stream).unwrap();
    while let Ok(message) = socket.read() {
        let call: Value = serde_json::from_slice(&message.into_data()).unwrap();
        _ = heard.send(call["method"].as_str().unwrap().into());
        // It goes with a command unanswered.
        if call["method"] == "printer.print.pause" {
            return;
        }
        _ = socket.send("not JSON".into());
        _ = socket.send(answer(&call, false).into());
    }
}

/// Returns its port, and each method or HTTP request that it hears.
fn web_mock(desk: &Desk) -> (u16, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let (heard, hearing) = mpsc::channel();
    let picture = desk.read("gallery/sun.png");
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            let (picture, heard) = (picture.clone(), heard.clone());
            std::thread::spawn(move || serve_web(stream.unwrap(), &picture, &heard));
        }
    });
    (port, hearing)
}

#[track_caller]
fn await_value(screen: &mut Running, name: &str, wanted: Value) {
    let is_there = |_| {
        screen.say(format!("wait 50\nget {name}\n"));
        let events =
            std::iter::repeat_with(|| screen.hear()).inspect(|event| assert!(!event.to_string().contains(KEY)));
        events.into_iter().find(|event| event["event"] == "value").unwrap()["value"] == wanted
    };
    assert!((0..400).any(is_there), "{name} never became {wanted}");
}

#[test]
fn over_a_websocket_it_uses_the_key_escapes_names_and_repeats_no_command() {
    let desk = Desk::new();
    let (port, heard) = web_mock(&desk);
    let command = format!("klipper --port port --moonraker 127.0.0.1:{port}");
    await_value(&mut Running::start(&desk, &command), "trouble", "".into());
    desk.write("key", format!("{KEY}\r\n"));
    let mut screen = Running::start(&desk, &format!("{command} --api-key-file key"));
    let _late_panel = panel(&desk, "");
    await_value(&mut screen, "has_job_thumbnail", true.into());
    let request = heard.iter().find(|line| line.starts_with("GET")).unwrap();
    assert!(
        request.starts_with("GET /server/files/gcodes/a%20b/.thumbs/c%23%3F.png ") && request.contains(KEY),
        "{request}"
    );
    screen.say("wait 400\ncw\npress\n");
    heard.iter().find(|line| line == "printer.print.pause").unwrap();
    await_value(&mut screen, "klippy", "searching".into());
    await_value(&mut screen, "klippy", "ready".into());
    assert!(heard.try_iter().all(|line| line != "printer.print.pause"));
}

#[test]
fn it_waits_for_the_socket_keeps_its_settings_and_outlives_its_input() {
    let desk = Desk::new();
    desk.write("gcodes/a b/.thumbs/c#?.png", desk.read("gallery/sun.png"));
    let command = "klipper --port port --moonraker ./moonraker.sock";
    let mut screen = Running::start(&desk, command);
    await_value(&mut screen, "klippy", "searching".into());
    let listener = UnixListener::bind(desk.path("moonraker.sock")).unwrap();
    std::thread::spawn(move || {
        for stream in listener.incoming().map(Result::unwrap) {
            for call in BufReader::new(&stream).split(3).map_while(Result::ok) {
                _ = (&stream)
                    .write_all(format!("{}\x03", answer(&serde_json::from_slice(&call).unwrap(), true)).as_bytes());
            }
        }
    });
    await_value(&mut screen, "has_job_thumbnail", true.into());
    screen.say("set language=es\n");
    while !desk.path("state/dwin-ui/klipper.state").exists() {
        std::thread::sleep(Duration::from_millis(20));
    }
    drop(screen);
    await_value(&mut Running::start(&desk, command), "language", "es".into());

    let mut alone = desk.command(command).stdout(std::process::Stdio::piped()).spawn().unwrap();
    let has_gone_on =
        BufReader::new(alone.stdout.take().unwrap()).lines().any(|line| line.unwrap().contains("\"print\""));
    assert!(has_gone_on && alone.try_wait().unwrap().is_none());
    alone.kill().unwrap();
    alone.wait().unwrap();
}

#[test]
fn exported_pages_can_be_changed_and_are_never_overwritten() {
    let desk = Desk::new();
    desk.ok("klipper --export mine");
    desk.ok("klipper --export mine");
    desk.write("mine/values.ron", desk.text("mine/values.ron").replace("Number(start: 10,", "Number(start: 25,"));
    desk.fails("klipper --export mine", "differs");
    let mut screen = Running::start(&desk, "klipper --port port --moonraker ./none.sock --screens mine");
    await_value(&mut screen, "length", 25.into());
    desk.fails("klipper --port port --moonraker ./none.sock --screens missing", "klipper.ron");
}

#[cfg(target_os = "linux")]
#[test]
fn the_commands_of_the_manual_work() {
    let desk = Desk::new();
    let _panel = panel(&desk, "");
    let page = std::fs::read_to_string(format!("{}/docs/klipper.md", crate::support::ROOT)).unwrap();
    let commands: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("dwin-ui ")?.split(" | ").next()).collect();
    assert_eq!(commands.len(), 4);
    for command in commands {
        if command.contains("--export") || command.contains("--print-service") {
            desk.ok(command);
        } else {
            let here = command.replace("/dev/serial0 --knob 19,26,13", "port --moonraker ./none.sock");
            let mut screen = Running::start(&desk, &here);
            while screen.hear()["state"] != "up" {}
        }
    }
}

#[test]
fn the_preview_serves_the_screen_with_no_panel() {
    let desk = Desk::new();
    let (port, _heard) = web_mock(&desk);
    desk.write("key", KEY);
    let flags = format!("--moonraker 127.0.0.1:{port} --api-key-file key --listen 127.0.0.1:0 --no-open");
    let mut preview = Running::start(&desk, &format!("klipper --preview {flags}"));
    let address = preview.1.next().unwrap().unwrap();
    let (mut socket, _) = tungstenite::connect(format!("{}socket", address.replace("http", "ws"))).unwrap();
    let mut messages = std::iter::repeat_with(|| socket.read().unwrap().into_data()).take(200);
    assert!(
        messages.any(|message| serde_json::from_slice::<Value>(&message).is_ok_and(|state| state["page"] == "print"))
    );
    let mut page = String::new();
    let mut stream = TcpStream::connect(&address["http://".len()..address.len() - 1]).unwrap();
    write!(stream, "GET / HTTP/1.0\r\nHost: {}\r\n\r\n", stream.peer_addr().unwrap()).unwrap();
    stream.read_to_string(&mut page).unwrap();
    assert!(page.contains("dwin-ui preview"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_service_runs_the_same_command_and_holds_no_key() {
    let desk = Desk::new();
    desk.write("100%$key\"", KEY);
    let unit = desk.ok("klipper --port /dev/serial0 --print-service --knob 19,26,13 --api-key-file 100%$key\"");
    assert!(
        unit.contains(r#" klipper --port /dev/serial0 --knob 19,26,13 --api-key-file "100%%$$key\"""#)
            && !unit.contains(KEY),
        "{unit}"
    );
    desk.write("two", "two words");
    desk.fails("klipper --port port --api-key-file two", "must hold the API key and nothing else");
    desk.fails("klipper --port port --moonraker https://printer", "TLS");
}
