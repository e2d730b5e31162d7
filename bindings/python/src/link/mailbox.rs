//! The events that wait for Python.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::event::Event;

/// Any more are counted and dropped.
const MAX_EVENTS: usize = 1024;

#[derive(Default)]
struct Queue {
    events: VecDeque<Event>,
    is_closed: bool,
}

#[derive(Default)]
pub struct Mailbox {
    queue: Mutex<Queue>,
    posted: Condvar,
}

impl Mailbox {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn post(&self, events: Vec<Event>) {
        for event in events {
            let waiting = &mut self.lock().events;
            if waiting.len() < MAX_EVENTS {
                waiting.push_back(event);
            } else if let Some(Event::Lagged { count }) = waiting.back_mut() {
                *count += 1;
            } else {
                waiting.push_back(Event::Lagged { count: 1 });
            }
            self.posted.notify_all();
        }
    }

    pub fn take(&self) -> Option<Event> {
        self.lock().events.pop_front()
    }

    /// It takes nothing, so that a wait which is given up loses no event.
    pub fn wait(&self, longest: Duration) {
        drop(self.posted.wait_timeout_while(self.lock(), longest, |queue| queue.events.is_empty() && !queue.is_closed));
    }

    pub fn close(&self) {
        self.lock().is_closed = true;
        self.posted.notify_all();
    }
}
