//! The blocking, async and polled drivers send the same, and recover.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use dwin_ui::simulator::Simulator;
use dwin_ui::{Input, Simulation, Ui};
use embedded_io::{ErrorKind, ErrorType};

use crate::random::Dice;
use crate::support::{redrawn, screen, seeds};

/// Takes so many bytes, and then fails or never answers.
struct Faltering<'a>(&'a mut Simulator, usize);

impl ErrorType for Faltering<'_> {
    type Error = ErrorKind;
}

impl embedded_io::Write for Faltering<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        self.1 = self.1.checked_sub(1).ok_or(ErrorKind::BrokenPipe)?;
        self.0.feed(&bytes[..1]);
        Ok(1)
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl embedded_io_async::Write for Faltering<'_> {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        std::future::poll_fn(|_| {
            embedded_io::Write::write(self, bytes).map_or(Poll::Pending, |count| Poll::Ready(Ok(count)))
        })
        .await
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

pub fn poll_once<T>(future: impl Future<Output = T>) -> Poll<T> {
    pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

fn ender() -> (Ui, Simulator) {
    let ui = Ui::load(screen("ender3v2.ron")).unwrap();
    let panel = Simulation::panel_for(ui.document(), &Default::default());
    (ui, panel)
}

#[test]
fn all_three_drivers_send_the_same_bytes() {
    for (size, work_limit) in [(1, 8), (7, 1), (64, 3), (64, 8), (5000, u32::MAX)] {
        let (mut blocking, _) = ender();
        let (mut polled, _) = ender();
        polled.set_work_limit(work_limit);
        let (mut awaited, _) = ender();
        let mut now = 0;
        for line in ["cw", "press", "cw 6", "set hotend=200 z=1.25", "back"] {
            let step = dwin_ui::script::Step::parse(line).unwrap().unwrap();
            [&mut blocking, &mut polled, &mut awaited].into_iter().for_each(|ui| _ = ui.apply(&step).unwrap());
            let mut wanted = Vec::new();
            let mut sent = Vec::new();
            let mut buffer = vec![0; size];
            let cost = blocking.update(&mut wanted).unwrap();
            while polled.is_busy() {
                let count = polled.poll(now, &mut buffer);
                sent.extend(&buffer[..count]);
                now += 1;
            }
            let mut room = vec![0; wanted.len()];
            assert_eq!(poll_once(awaited.update_async(&mut &mut room[..])), Poll::Ready(Ok(cost)));
            assert_eq!((&sent, &room), (&wanted, &wanted), "{line} in pieces of {size}");
        }
    }
}

#[test]
fn a_poll_may_send_nothing_and_stay_busy_while_it_chooses_a_plan() {
    let (mut ui, mut panel) = ender();
    ui.update(&mut panel).unwrap();
    ui.set_work_limit(1);
    ui.input(Input::Turn(1));
    assert_eq!((ui.poll(0, &mut [0; 64]), ui.is_busy(), ui.idle_for()), (0, true, Some(0)));
}

#[test]
fn the_bytes_do_not_depend_on_where_the_work_stops() {
    for seed in seeds(40) {
        let mut dice = Dice(fastrand::Rng::with_seed(seed + 9000));
        let model = ["t5uic1", "ender3v3se", "t5l-ta", "k600", "tjc"][seed as usize % 5];
        let mut blocking = Dice::ui(&dice.source(), model);
        let mut polled = blocking.clone();
        let mut now = 0;
        for _ in 0..8 {
            let step = dice.step();
            let mut wanted = Vec::new();
            let mut sent = Vec::<u8>::new();
            polled.apply(&step).unwrap();
            polled.poll(now, &mut []);
            // A copy that is told the same time finishes the same update in one go.
            blocking.clone_from(&polled);
            blocking.update(&mut wanted).unwrap();
            while polled.is_busy() && sent.len() < wanted.len() {
                let mut buffer = vec![0; dice.0.usize(1..80)];
                polled.set_work_limit(dice.0.u32(1..=8));
                let count = polled.poll(now, &mut buffer);
                sent.extend(&buffer[..count]);
                now += 1;
            }
            assert_eq!(sent, wanted, "seed {seed}");
            polled.update(&mut std::io::sink()).unwrap();
        }
    }
}

#[test]
fn a_failed_write_or_a_dropped_future_is_recovered_from() {
    for (taken, is_async) in (0..300).step_by(7).flat_map(|taken| [(taken, false), (taken, true)]) {
        let (mut ui, mut panel) = ender();
        ui.update(&mut panel).unwrap();
        ui.show("control").unwrap();
        if is_async {
            assert!(poll_once(ui.update_async(&mut Faltering(&mut panel, taken))).is_pending());
        } else {
            assert_eq!(ui.update_embedded(&mut Faltering(&mut panel, taken)), Err(ErrorKind::BrokenPipe));
        }
        ui.update(&mut panel).unwrap();
        assert!(panel.picture() == redrawn(&ui), "after {taken} bytes");
    }
}

#[test]
fn values_set_while_a_batch_goes_out_are_merged() {
    let (mut ui, mut panel) = ender();
    let mut sent = 0;
    for now in 0..2000 {
        (0..50).filter(|_| now < 1000).for_each(|count| ui.set("hotend", (now * 50 + count) % 997).unwrap());
        let mut buffer = [0; 11];
        let count = ui.poll(now, &mut buffer);
        panel.feed(&buffer[..count]);
        sent += if now > 1020 { count } else { 0 };
    }
    assert!(panel.picture() == redrawn(&ui));
    assert_eq!(sent, 0, "it must not work through a backlog");
}

#[test]
fn polling_with_healing_and_changes_at_any_moment_ends_exact() {
    for seed in seeds(80) {
        let mut dice = Dice(fastrand::Rng::with_seed(seed + 5000));
        let mut ui = Dice::ui(&dice.source(), "t5uic1");
        let mut now = u32::MAX - 300;
        let mut panel = Simulation::panel_for(ui.document(), &Default::default());
        let longest_buffer = [1, 3, 64, 200][seed as usize % 4];
        ui.set_healing(60);
        ui.set_work_limit(dice.0.u32(1..=12));
        for _ in 0..12 {
            ui.apply(&dice.step()).unwrap();
            dice.doodle(&mut ui);
            for _ in 0..dice.0.u32(..60 + 2000 / longest_buffer as u32) {
                let mut buffer = vec![0; dice.0.usize(..=longest_buffer)];
                now = now.wrapping_add(dice.0.u32(..30));
                let count = ui.poll(now, &mut buffer);
                panel.feed(&buffer[..count]);
            }
        }
        // Some change must follow, as a healing tile that is under way is only finished or undone by one.
        ui.set_backlight(7);
        ui.update(&mut panel).unwrap();
        assert_eq!(panel.take_faults().first().map(ToString::to_string), None, "seed {seed}");
        assert_eq!(crate::support::changed_area(&panel.picture(), &redrawn(&ui)), None, "seed {seed}");
    }
}
