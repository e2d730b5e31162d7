//! Runs the Klipper screen on a real panel. It sleeps until something happens or is due.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, SyncSender};
use std::time::{Duration, Instant};

use anyhow::Result;
use dwin_ui::script::Step;
use dwin_ui::{Connection, Event, Ui};
use dwin_ui_klipper::{App, Client, Notice};
use serde_json::json;

use super::{Klipper, Screen};
use crate::link::{Message, QUEUE, read_input};
use crate::run::{answer, emit, emit_link_events};

enum Wake {
    Input(Message),
    Moonraker(Notice),
}

impl From<Message> for Wake {
    fn from(message: Message) -> Self {
        Self::Input(message)
    }
}

pub fn serve(options: &Klipper, port: &Path, client: Client) -> Result<()> {
    let (sender, inbox) = mpsc::sync_channel(QUEUE);
    let notices = sender.clone();
    client.spawn(move |notice| _ = notices.send(Wake::Moonraker(notice)));
    let document = options.load(options.panel.loader()?)?;
    document.warnings().iter().for_each(crate::tell);
    let mut ui = Ui::new(document);
    let mut screen = options.start(&mut ui);
    let mut connection = Connection::new(port, &ui);
    let acceleration = options.link.knob.listen(sender.clone())?;
    spawn_input(sender);
    let mut page = String::new();
    loop {
        let app_rest = screen.app.tick(&mut ui, Instant::now());
        connection.service(&mut ui);
        emit_link_events(&mut connection);
        let touches = connection.take_touches().into_iter().flat_map(|(_, events)| events);
        let events: Vec<Event> = touches.chain(ui.take_events()).collect();
        act(&mut screen, &mut ui, &events);
        screen.keep_up(&ui);
        if page != ui.page() {
            page = ui.page().into();
            emit(&json!({"event": "page", "name": page}));
        }
        acceleration.store(ui.is_editing_number(), Ordering::Relaxed);
        let rest = if events.is_empty() { app_rest.min(connection.rest(&mut ui)) } else { Duration::ZERO };
        let first = inbox.recv_timeout(rest).ok();
        // Time has passed, which a guard and the dimming must know before the input is judged.
        if matches!(first, Some(Wake::Input(_))) {
            connection.service(&mut ui);
        }
        for wake in first.into_iter().chain(inbox.try_iter().take(QUEUE)) {
            take(&mut screen, &mut ui, wake);
        }
    }
}

/// A `wait` holds up only the lines that follow it, and never the printer or the knob.
fn spawn_input(sender: SyncSender<Wake>) {
    let (lines, queue) = mpsc::sync_channel::<Message>(0);
    std::thread::spawn(move || read_input(&lines));
    std::thread::spawn(move || {
        for message in queue {
            let step =
                if let Message::Line(_, Ok(line)) = &message { Step::parse(line.trim()).ok().flatten() } else { None };
            match step {
                Some(Step::Wait(milliseconds)) => std::thread::sleep(Duration::from_millis(milliseconds.into())),
                _ => _ = sender.send(message.into()),
            }
        }
    });
}

fn take(screen: &mut Screen, ui: &mut Ui, wake: Wake) {
    let (line, step) = match wake {
        Wake::Moonraker(notice) => return screen.app.hear(ui, notice, Instant::now()),
        Wake::Input(Message::End) => return,
        Wake::Input(Message::Knob(input)) => (None, Ok(Some(Step::Input(input)))),
        Wake::Input(Message::Line(number, line)) => (Some(number), line.and_then(|line| answer(ui, &line))),
    };
    // The user saw what was due before they acted.
    screen.app.tick(ui, Instant::now());
    let events = step.and_then(|step| match step {
        Some(Step::Input(input)) => Ok(ui.input(App::orient(ui, input))),
        Some(Step::Page(page)) => Ok(ui.show(&page).map(|()| vec![Event::Page(page)])?),
        Some(step) => Ok(ui.apply(&step)?),
        None => Ok(Vec::new()),
    });
    match events {
        Ok(events) => act(screen, ui, &events),
        Err(error) => emit(&json!({"event": "error", "line": line, "message": format!("{error:#}")})),
    }
}

/// The page is reported by itself, whoever changed it.
fn act(screen: &mut Screen, ui: &mut Ui, events: &[Event]) {
    events.iter().filter(|event| !matches!(event, Event::Page(_))).for_each(|event| emit(&ui.event_json(event)));
    screen.app.act(ui, events, Instant::now());
}
