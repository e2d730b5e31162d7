//! The ways in which a runtime's bytes reach the line.

use core::ops::Deref;

use dwin_ui_protocol::t5uic1::Reply;
use dwin_ui_serial::draw::Canvases;
use dwin_ui_serial::{Cost, Link};

use super::{Design, Runtime};

impl<D: Deref<Target = Design>, M: AsRef<[u8]> + AsMut<[u8]>, C: Canvases> Runtime<D, M, C> {
    /// Sends all that has changed, and blocks until `writer` has taken it. After an error the next update paints
    /// everything.
    pub fn update<W: embedded_io::Write>(&mut self, writer: &mut W) -> Result<Cost, W::Error> {
        self.update_with(|frame| writer.write_all(frame))
    }

    /// The same for any function, which is given one frame at a time.
    pub fn update_with<E>(&mut self, mut write: impl FnMut(&[u8]) -> Result<(), E>) -> Result<Cost, E> {
        let mut outcome = Ok(());
        let cost = self.send_all(&mut |frame| {
            outcome = write(frame);
            outcome.is_ok()
        });
        outcome.map(|()| cost)
    }

    fn send_all(&mut self, write: &mut dyn FnMut(&[u8]) -> bool) -> Cost {
        let mut cost = Cost::default();
        let mut is_sound = true;
        self.begin();
        // What `poll` began must end first.
        if !self.transmitter.staged().is_empty() {
            cost.bytes = self.transmitter.staged().len() as u32;
            is_sound = write(self.transmitter.staged());
            self.transmitter.consume(usize::MAX);
            if !is_sound {
                self.transmitter.recover();
            }
        }
        while is_sound && self.transmitter.is_drawing() {
            self.with_job(&mut |transmitter, job| {
                transmitter.send(job, &mut |frame| {
                    cost.frames += 1;
                    cost.bytes += frame.len() as u32;
                    is_sound = write(frame);
                    is_sound
                });
            });
            if is_sound {
                self.begin();
            }
        }
        cost
    }

    /// Sends all that has changed. If the future is dropped or fails, the next update paints everything.
    pub async fn update_async<W: embedded_io_async::Write>(&mut self, writer: &mut W) -> Result<Cost, W::Error> {
        let mut cost = Cost::default();
        loop {
            self.begin();
            if self.transmitter.is_drawing() {
                self.with_job(&mut |transmitter, job| transmitter.stage(job, false));
            }
            let staged = self.transmitter.staged();
            if staged.is_empty() && !self.is_busy() {
                return Ok(cost);
            }
            if staged.is_empty() {
                yield_now().await;
                continue;
            }
            cost.frames += self.transmitter.profile().model.family.frames(staged).count() as u32;
            cost.bytes += staged.len() as u32;
            self.awaiting = true;
            writer.write_all(staged).await?;
            self.awaiting = false;
            self.transmitter.consume(usize::MAX);
        }
    }

    /// Fills as much of `buffer` as is due at `now` milliseconds, and returns how much. It never waits, and the
    /// next call goes on where this one stopped. It keeps to the pace of the panel, and heals when idle.
    ///
    /// Its work is [limited](Self::set_work_limit), so it may return 0 while it [is busy](Self::is_busy).
    pub fn poll(&mut self, now: u32, buffer: &mut [u8]) -> usize {
        self.tick(now);
        self.prepare();
        self.take(buffer)
    }

    /// The same, but `link` first finds the panel, and then watches it. Give the panel's bytes to
    /// [`receive`](Self::receive).
    pub fn poll_linked(&mut self, link: &mut Link, now: u32, buffer: &mut [u8]) -> usize {
        link.advance(self.tick(now));
        if link.service(&mut self.transmitter) {
            self.prepare();
        }
        self.take(buffer)
    }

    /// Takes bytes from the panel. A T5UIC1's replies that are not for `link` go to `other`, and touches wait in `link`.
    pub fn receive(&mut self, link: &mut Link, bytes: &[u8], mut other: impl FnMut(Reply<'_>)) {
        link.receive(bytes, &mut self.transmitter, &mut other);
    }

    /// Tells `link` that the port itself has gone.
    pub fn lose(&mut self, link: &mut Link) {
        link.lose(&mut self.transmitter);
    }

    /// Whether polling has yet to hand over part of a change. Healing does not count.
    pub fn is_busy(&self) -> bool {
        let transmitter = &self.transmitter;
        self.touched
            || self.ticked
            || transmitter.is_due()
            || transmitter.is_drawing()
            || !transmitter.staged().is_empty()
    }

    /// The milliseconds for which polling will have nothing to send, unless something is set.
    pub fn idle_for(&mut self) -> Option<u32> {
        if !self.transmitter.staged().is_empty() {
            return Some(0);
        }
        let line = if self.is_busy() { Some(self.transmitter.pacing_wait()) } else { self.transmitter.healing_wait() };
        line.into_iter().chain(self.next_change()).min()
    }

    fn prepare(&mut self) {
        // An update begins only when the line can take it, so that it has the newest values.
        if !self.transmitter.staged().is_empty() || self.transmitter.pacing_wait() > 0 {
            return;
        }
        self.begin();
        self.with_job(&mut |transmitter, job| {
            if transmitter.is_drawing() { transmitter.stage(job, true) } else { transmitter.heal(job) }
        });
    }

    fn take(&mut self, buffer: &mut [u8]) -> usize {
        let staged = self.transmitter.staged();
        let count = staged.len().min(buffer.len());
        buffer[..count].copy_from_slice(&staged[..count]);
        self.transmitter.consume(count);
        count
    }
}

/// Lets other tasks run.
async fn yield_now() {
    let mut has_yielded = false;
    core::future::poll_fn(|context| {
        if core::mem::replace(&mut has_yielded, true) {
            return core::task::Poll::Ready(());
        }
        context.waker().wake_by_ref();
        core::task::Poll::Pending
    })
    .await;
}
