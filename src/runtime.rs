//! The interface as it runs, with no heap, no clock and no I/O of its own. Firmware uses it directly.

mod backlight;
mod drivers;
mod values;

use core::ops::Deref;

use dwin_ui_protocol::{Finger, Rotation};
use dwin_ui_serial::draw::{Canvases, NoCanvases};
use dwin_ui_serial::{Job, Profile, Transmitter};
pub use dwin_ui_widgets::{
    ActionId, Assignable, BufferTooSmall, Choice, ControlId, Data, Design, Event, Events, Handle, PageId, Restored,
    Row, RowColor, Stored, ValueError, ValueId, kind,
};
use dwin_ui_widgets::{Change, Input, State, View};

use backlight::Backlight;

/// A [`Design`] `D` with its state in the memory `M`, and the application's canvases `C`.
///
/// Setting values sends nothing. A driver ([`update`](Self::update), [`update_async`](Self::update_async) or
/// [`poll`](Self::poll)) sends the difference between what the panel shows and the newest state. All that is set
/// between two updates counts as one change, so no state in between moves the focus or ends an edit.
///
/// ```
/// use dwin_ui::runtime::{Design, Handle, Runtime, kind};
///
/// // `Screen` in a generated module is a `Runtime`, and its `values` module has the handles.
/// fn show_speed<M: AsRef<[u8]> + AsMut<[u8]>, W: embedded_io::Write>(
///     screen: &mut Runtime<&'static Design, M>,
///     speed: Handle<kind::Number>,
///     uart: &mut W,
/// ) -> Result<u32, W::Error> {
///     screen.set(speed, 105).expect("it is in range");
///     Ok(screen.update(uart)?.bytes)
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Runtime<D, M, C = NoCanvases> {
    design: D,
    /// The state, then the view that is being sent or was sent last, then the one before that.
    memory: M,
    canvases: C,
    transmitter: Transmitter,
    backlight: Backlight,
    clock: Option<u32>,
    /// The memory is set up at its first use. Doing so in `new` would put a second copy on a small stack.
    is_started: bool,
    /// Whether the application, or else time, may have changed the state since the view that was sent last.
    touched: bool,
    ticked: bool,
    /// Whether the application has changed something, and the focus has yet to follow.
    is_unsettled: bool,
    /// Set while a write is awaited, and so still set if that future was dropped.
    awaiting: bool,
}

/// The bytes of memory that a [`Runtime`] needs for a design.
pub fn memory_len(design: &Design) -> usize {
    design.state_len() + 2 * design.view_len()
}

impl<D: Deref<Target = Design>, M: AsRef<[u8]> + AsMut<[u8]>> Runtime<D, M> {
    /// `memory` must be [`memory_len`] bytes long.
    #[doc(hidden)]
    pub fn new(design: D, memory: M, profile: Profile) -> Self {
        let rotation = Rotation::from_degrees(design.rotation).unwrap_or(Rotation::Deg0);
        let transmitter = Transmitter::new(profile, design.size, rotation);
        let canvases = NoCanvases;
        let backlight = Backlight::FULL;
        Self {
            design,
            memory,
            canvases,
            transmitter,
            backlight,
            clock: None,
            is_started: false,
            touched: true,
            ticked: false,
            is_unsettled: false,
            awaiting: false,
        }
    }

    /// Gives it what paints its canvases.
    pub fn with_canvases<C: Canvases>(self, canvases: C) -> Runtime<D, M, C> {
        let Self {
            design,
            memory,
            mut transmitter,
            backlight,
            clock,
            is_started,
            touched,
            ticked,
            is_unsettled,
            awaiting,
            ..
        } = self;
        transmitter.repaint();
        Runtime {
            design,
            memory,
            canvases,
            transmitter,
            backlight,
            clock,
            is_started,
            touched,
            ticked,
            is_unsettled,
            awaiting,
        }
    }
}

impl<D: Deref<Target = Design>, M: AsRef<[u8]> + AsMut<[u8]>, C: Canvases> Runtime<D, M, C> {
    /// What it runs.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// The application's canvases, to change what one of them shows.
    pub fn canvas_mut(&mut self, handle: Handle<kind::Canvas>) -> &mut C {
        self.state().touch_canvas(handle.id());
        if self.transmitter.is_drawing() && !self.canvases.is_buffered() {
            self.transmitter.repaint();
        }
        &mut self.canvases
    }

    /// Acts on what the user did. While the backlight is off, it only turns it on again and gives [`Event::Woke`].
    // Inlined, so that firmware which never gives a touch links nothing for one.
    #[inline(always)]
    pub fn input(&mut self, input: Input) -> Events {
        let was_dark = self.backlight.level() == 0;
        self.wake();
        self.touched = true;
        let mut state = self.settled_state();
        if !was_dark {
            return state.input(input);
        }
        state.ignore(input);
        let mut events = Events::default();
        events.push(Event::Woke);
        events
    }

    /// An event that no input brought about, which is [`Event::Cancelled`]. Ask after each update. One that is not
    /// taken comes with the press that it stops.
    pub fn take_event(&mut self) -> Option<Event> {
        self.settled_state().take_event()
    }

    /// Gives the focus to the first of some controls that is enabled and on the page that is shown, and returns
    /// whether there is one. Generated code has them by name in the module `controls`.
    pub fn focus(&mut self, controls: &[ControlId]) -> bool {
        self.state().focus(controls)
    }

    /// Acts on a report of the panel's touch screen, such as `Link::finger` gives.
    pub fn touch(&mut self, finger: Finger) -> Events {
        self.input(input_of(finger))
    }

    /// How many shapes the last update left out, as a DGUS panel's lists had no room for them. It says so once.
    pub fn take_overflow(&mut self) -> usize {
        self.transmitter.take_overflow()
    }

    /// Whether the knob is changing a number, and so may be accelerated.
    pub fn is_editing_number(&mut self) -> bool {
        self.settled_state().is_editing_number()
    }

    /// Shows a page. Going back returns to the one before.
    pub fn show(&mut self, page: PageId) {
        self.state().show(page);
    }

    /// The page that is shown.
    pub fn page(&self) -> PageId {
        self.design.current_page(self.state_bytes())
    }

    /// Lets time pass, for marquees, toasts, stale readings, the guard, dimming, pacing and healing.
    pub fn advance(&mut self, milliseconds: u32) {
        if milliseconds == 0 {
            return;
        }
        self.ticked |= self.settled_state().advance(milliseconds);
        self.transmitter.advance(milliseconds);
        self.backlight.pass(milliseconds);
        self.transmitter.set_backlight(self.backlight.level());
    }

    /// The same from a millisecond clock, which may wrap. Returns the time since the last call.
    pub fn tick(&mut self, now: u32) -> u32 {
        let elapsed = self.clock.replace(now).map_or(0, |then| now.wrapping_sub(then));
        self.advance(elapsed);
        elapsed
    }

    /// The milliseconds until time next changes the screen or its brightness.
    pub fn next_change(&mut self) -> Option<u32> {
        let tick = self.untouched_state().next_tick();
        tick.into_iter().chain(self.backlight.next_change()).min()
    }

    /// Sets the brightness, from 0 (off) to 255. Input turns it on again, at the level that it had.
    pub fn set_backlight(&mut self, level: u8) {
        self.backlight.set(level);
        self.transmitter.set_backlight(self.backlight.level());
    }

    /// Dims to `level` once there has been no input for so long. 0 milliseconds turns dimming off.
    pub fn dim_after(&mut self, milliseconds: u32, level: u8) {
        self.backlight.patience = milliseconds;
        self.backlight.dimmed = level;
        self.backlight.idle = 0;
        self.transmitter.set_backlight(self.backlight.level());
    }

    /// Turns the backlight on and undoes dimming, as input does.
    pub fn wake(&mut self) {
        self.backlight.wake();
        self.transmitter.set_backlight(self.backlight.level());
    }

    /// Lets [`poll`](Self::poll) repaint the screen in up to `percent` of the line's time. It starts at 0, which is off.
    pub fn set_healing(&mut self, percent: u8) {
        self.transmitter.set_healing(percent);
    }

    /// Lets each call of [`poll`](Self::poll) compare or paint so many items of the screen. It starts at 8. With fewer
    /// each call is shorter, and an update takes more calls. The bytes are the same.
    pub fn set_work_limit(&mut self, items: u32) {
        self.transmitter.set_work_limit(items);
    }

    /// Forgets all that the panel holds, so that the next update sets it up and paints everything.
    pub fn invalidate(&mut self) {
        self.transmitter.invalidate();
    }

    /// Starts again after bytes from [`poll`](Self::poll) were lost, which may have left half a frame in the panel.
    pub fn recover(&mut self) {
        self.transmitter.recover();
    }

    /// Makes the next update clear and paint everything.
    pub fn repaint(&mut self) {
        self.transmitter.repaint();
    }

    pub(crate) fn state(&mut self) -> State<'_> {
        self.touched = true;
        self.is_unsettled = true;
        self.untouched_state().batching()
    }

    pub(crate) fn settled_state(&mut self) -> State<'_> {
        let was_unsettled = core::mem::take(&mut self.is_unsettled);
        let mut state = self.untouched_state();
        if was_unsettled {
            state.settle();
        }
        state
    }

    fn untouched_state(&mut self) -> State<'_> {
        let mut state = State::new(&self.design, self.memory.as_mut());
        if !core::mem::replace(&mut self.is_started, true) {
            state.reset();
        }
        state
    }

    pub(crate) fn state_bytes(&self) -> &[u8] {
        self.memory.as_ref().get(..self.design.state_len()).filter(|_| self.is_started).unwrap_or(&self.design.start)
    }

    /// Begins an update if none is under way and one is needed.
    fn begin(&mut self) {
        if core::mem::take(&mut self.awaiting) {
            self.transmitter.recover();
        }
        if self.transmitter.is_drawing() || !(self.touched || self.ticked || self.transmitter.is_due()) {
            return;
        }
        self.settled_state();
        self.touched = false;
        self.ticked = false;
        let Some((state, views)) = self.memory.as_mut().split_at_mut_checked(self.design.state_len()) else { return };
        let Some((newer, older)) = views.split_at_mut_checked(self.design.view_len()) else { return };
        if shift_views(state, newer, older) || self.transmitter.is_due() {
            self.canvases.begin();
            self.transmitter.begin();
        }
    }

    /// Gives `work` the update that is under way, or else a job that changes nothing.
    fn with_job(&mut self, work: &mut dyn FnMut(&mut Transmitter, &Job<'_>)) {
        let views = self.memory.as_ref().get(self.design.state_len()..).unwrap_or_default();
        let Some((newer, older)) = views.split_at_checked(self.design.view_len()) else { return };
        let (before, after) = (
            View::new(&self.design, if self.transmitter.is_drawing() { older } else { newer }),
            View::new(&self.design, newer),
        );
        let job = Job {
            change: &Change { before, after },
            glyphs: after.glyphs(),
            backdrop: after.backdrop(),
            canvases: &self.canvases,
        };
        work(&mut self.transmitter, &job);
    }
}

#[cfg(feature = "std")]
impl<D: Deref<Target = Design>, C: Canvases> Runtime<D, Vec<u8>, C> {
    /// What it shows once all that is set has been sent.
    pub(crate) fn view(&mut self) -> View<'_> {
        self.settled_state();
        View::new(&self.design, &self.memory)
    }

    /// On a dark screen a turn only wakes it.
    pub(crate) fn is_editing_live(&mut self) -> bool {
        self.backlight.level() > 0 && self.settled_state().is_editing_live()
    }

    pub(crate) fn roll_back(&mut self, state: &[u8]) {
        self.memory[..state.len()].copy_from_slice(state);
    }

    /// Whether the line has all that was set, though time may have moved on since.
    pub(crate) fn has_sent_what_was_set(&self) -> bool {
        !self.touched
            && !self.transmitter.is_due()
            && !self.transmitter.is_drawing()
            && self.transmitter.staged().is_empty()
    }

    pub(crate) fn may_have_changed(&self) -> bool {
        self.touched || self.ticked
    }

    pub(crate) fn canvases(&self) -> &C {
        &self.canvases
    }

    /// Takes over what it can from a runtime of another design, and that one's place on the line.
    pub(crate) fn succeed(&mut self, old: &mut Self) {
        old.settled_state();
        self.state().inherit(&old.design, &old.memory);
        self.backlight = old.backlight;
        self.clock = old.clock;
        self.transmitter.set_backlight(self.backlight.level());
        if !old.transmitter.staged().is_empty() {
            self.transmitter.recover();
        }
    }
}

pub(crate) fn input_of(finger: Finger) -> Input {
    match finger {
        Finger::Down(at) => Input::Hold(at.x, at.y),
        Finger::Up(at) => Input::Lift(at.x, at.y),
    }
}

/// Moves each view down one place, and returns whether the newest two differ.
fn shift_views(state: &[u8], newer: &mut [u8], older: &mut [u8]) -> bool {
    let mut differences = 0;
    for ((state, newer), older) in
        state.as_chunks::<4>().0.iter().zip(newer.as_chunks_mut::<4>().0).zip(older.as_chunks_mut().0)
    {
        *older = core::mem::replace(newer, *state);
        differences |= u32::from_ne_bytes(*older) ^ u32::from_ne_bytes(*state);
    }
    differences != 0
}
