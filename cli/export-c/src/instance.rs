//! The one screen, in static memory, and the lock that lends it to one call at a time.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicU8, Ordering};

use dwin_ui::Link;
use dwin_ui::knob::Knob;
use dwin_ui::runtime::Event;

use crate::screen::{self, Screen};
use crate::status::{Error, OK, Status};

const MAX_EVENTS: usize = 16;

const NOT_STARTED: u8 = 0;
const FREE: u8 = 1;
const LENT: u8 = 2;

pub struct Instance {
    pub screen: Screen,
    pub link: Link,
    pub knob: Knob,
    pub events: heapless::Deque<Event, MAX_EVENTS>,
}

struct Slot(UnsafeCell<MaybeUninit<Instance>>);

// SAFETY: only the call that has set `LOCK` to `LENT` touches it.
unsafe impl Sync for Slot {}

static SLOT: Slot = Slot(UnsafeCell::new(MaybeUninit::uninit()));
static LOCK: AtomicU8 = AtomicU8::new(NOT_STARTED);

/// Takes the lock, and returns what it was.
#[cfg(target_has_atomic = "8")]
fn lock() -> u8 {
    LOCK.swap(LENT, Ordering::Acquire)
}

/// A Cortex-M0 cannot swap. This still keeps out an interrupt, which ends before what it interrupted goes on.
#[cfg(not(target_has_atomic = "8"))]
fn lock() -> u8 {
    let before = LOCK.load(Ordering::Acquire);
    LOCK.store(LENT, Ordering::Relaxed);
    core::sync::atomic::compiler_fence(Ordering::SeqCst);
    before
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_init() -> i32 {
    if lock() == LENT {
        return Error::Busy as i32;
    }
    // SAFETY: this call holds the lock.
    let slot = unsafe { &mut *SLOT.0.get() };
    slot.write(Instance {
        screen: screen::new(),
        link: Link::new(&screen::PROFILE),
        knob: Knob::new(),
        events: heapless::Deque::new(),
    });
    LOCK.store(FREE, Ordering::Release);
    OK
}

/// Lends the instance to `act`, and gives the outcome as C sees it.
pub fn with(mut act: impl FnMut(&mut Instance) -> Status) -> i32 {
    lend(&mut act)
}

/// It is not generic, so that flash holds it once.
fn lend(act: &mut dyn FnMut(&mut Instance) -> Status) -> i32 {
    let before = lock();
    let status = match before {
        LENT => return Error::Busy as i32,
        NOT_STARTED => Err(Error::NotStarted),
        // SAFETY: this call holds the lock, which is free only once the slot has been written.
        _ => act(unsafe { (*SLOT.0.get()).assume_init_mut() }),
    };
    LOCK.store(before, Ordering::Release);
    status.unwrap_or_else(|error| error as i32)
}
