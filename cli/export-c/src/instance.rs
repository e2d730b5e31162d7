//! The one screen, in static memory, and the lock that lends it to one call at a time.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::{AtomicU8, Ordering};

use dwin_ui::Link;
use dwin_ui::knob::Knob;
use dwin_ui::runtime::Events;

use crate::screen::{self, Screen};
use crate::status::{Error, OK, Status};

const NOT_STARTED: u8 = 0;
const FREE: u8 = 1;
const LENT: u8 = 2;

pub struct Instance {
    pub screen: Screen,
    /// These two start at their first use, so that a program without them links nothing for them.
    pub link: Option<Link>,
    pub knob: Option<Knob>,
    pub events: Events,
}

struct Slot {
    lock: AtomicU8,
    instance: UnsafeCell<MaybeUninit<Instance>>,
}

// SAFETY: only the call that has set the lock to `LENT` touches the instance.
unsafe impl Sync for Slot {}

static SLOT: Slot = Slot { lock: AtomicU8::new(NOT_STARTED), instance: UnsafeCell::new(MaybeUninit::uninit()) };

/// Takes the lock if it is in the state `from`, and returns the state that it was in.
#[cfg(target_has_atomic = "8")]
fn lock(from: u8) -> u8 {
    let (Ok(before) | Err(before)) = SLOT.lock.compare_exchange(from, LENT, Ordering::Acquire, Ordering::Relaxed);
    before
}

/// A Cortex-M0 has no such instruction. This still keeps out an interrupt, which ends before what it interrupted goes on.
#[cfg(not(target_has_atomic = "8"))]
fn lock(from: u8) -> u8 {
    let before = SLOT.lock.load(Ordering::Acquire);
    if before == from {
        SLOT.lock.store(LENT, Ordering::Relaxed);
    }
    core::sync::atomic::compiler_fence(Ordering::SeqCst);
    before
}

#[unsafe(no_mangle)]
extern "C" fn dwin_ui_init() -> i32 {
    if lock(NOT_STARTED) != NOT_STARTED && lock(FREE) != FREE {
        return Error::Busy as i32;
    }
    // SAFETY: this call holds the lock.
    let slot = unsafe { &mut *SLOT.instance.get() };
    slot.write(Instance { screen: screen::new(), link: None, knob: None, events: Events::default() });
    unlock(OK)
}

/// Lends the instance to `act`, and gives the outcome as C sees it.
pub fn with(act: impl FnOnce(&mut Instance) -> Status) -> i32 {
    let refusal = lock_if_free();
    if refusal != OK {
        return refusal;
    }
    // SAFETY: this call holds the lock, which is free only once the slot has been written.
    let status = act(unsafe { (*SLOT.instance.get()).assume_init_mut() });
    unlock(status.unwrap_or_else(|error| error as i32))
}

// Measured: without this the firmware takes more flash.
#[inline(never)]
fn lock_if_free() -> i32 {
    match lock(FREE) {
        FREE => OK,
        LENT => Error::Busy as i32,
        _ => Error::NotStarted as i32,
    }
}

/// Gives `status` back.
// Measured: without this the firmware takes more flash.
#[inline(never)]
fn unlock(status: i32) -> i32 {
    SLOT.lock.store(FREE, Ordering::Release);
    status
}
