mod fingerprint;
mod lists;
mod pictures;
mod store;
mod texts;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use dwin_ui_document::{Document, Loader, WidgetBox};
use dwin_ui_widgets::parts::ValueKind;

use super::canvas::CanvasStore;
use super::{Error, Event, Value};
use crate::runtime::{self, Design, Restored, Runtime, ValueId};
use crate::{Cost, Input, Profile};
use lists::RowSource;
pub(super) use pictures::Layer;

/// In a live edit, up to so many detents of one turn each give an event. Any more go as one.
const MAX_LIVE_DETENTS: u32 = 1000;
/// The warnings that are kept until somebody takes them.
const MAX_WARNINGS: usize = 64;

/// A document as it runs on a host. Values, pages and actions go by their names.
///
/// All that is set between two updates counts as one change, so no state in between moves the focus or ends an edit.
///
/// ```
/// use dwin_ui::{Event, Input, Ui};
///
/// let mut ui = Ui::parse(r#"Ui(version: 2, pages: {"home": Button(label: "Start", emit: "start")})"#)?;
/// let mut port = Vec::new();
/// ui.update(&mut port)?;
/// assert_eq!(ui.input(Input::Press), [Event::Action("start".into())]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Ui {
    pub(super) runtime: Runtime<Arc<Design>, Vec<u8>, CanvasStore>,
    document: Arc<Document>,
    lists: BTreeMap<u16, RowSource>,
    warnings: Vec<String>,
    /// The last warning that a DGUS panel's lists are full.
    pub(super) overflow: Option<String>,
    pub(super) healing: u8,
}

impl Ui {
    /// Reads and checks a document. Its warnings go to `log`.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::new(Loader::new().load(path)?))
    }

    /// The same from text.
    pub fn parse(source: &str) -> Result<Self, Error> {
        Ok(Self::new(Loader::new().parse("document", source)?))
    }

    /// Runs a document from a [`Loader`] or a [`Blueprint`](crate::blueprint::Blueprint).
    pub fn new(document: Document) -> Self {
        document.warnings().iter().for_each(|warning| log::warn!("{warning}"));
        let design = document.design().clone();
        let mut canvases = CanvasStore::default();
        document.canvases().for_each(|(id, size)| canvases.add(id.0, size));
        let memory = vec![0; runtime::memory_len(&design)];
        let mut runtime = Runtime::new(design, memory, document.panel().profile).with_canvases(canvases);
        runtime.set_work_limit(u32::MAX);
        runtime.state();
        let document = Arc::new(document);
        Self { runtime, document, lists: BTreeMap::new(), warnings: Vec::new(), overflow: None, healing: 0 }
    }

    /// Goes on with another document. Values, lists and their cursors, canvases, the page, the focus and an edit stay,
    /// as far as names and kinds agree.
    pub fn reload(&mut self, document: Document) {
        let mut old = std::mem::replace(self, Self::new(document));
        self.runtime.succeed(&mut old.runtime);
        self.set_healing(old.healing);
        for (old_id, name) in old.runtime.design().value_names() {
            let Ok(id) = self.id(name) else { continue };
            if let (Some(source), Some(ValueKind::List(_))) = (old.lists.get(&old_id.0), self.runtime.design().kind(id))
            {
                self.lists.insert(id.0, source.clone());
            }
            match (old.runtime.canvases().get(old_id.0), self.canvas(name)) {
                (Some(was), Ok(now)) if was.picture.size() == now.picture.size() => *now = was.clone(),
                _ => {}
            }
        }
    }

    /// What it runs.
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The panel that it sends to.
    pub fn profile(&self) -> &Profile {
        &self.document.panel().profile
    }

    /// Sets a value, or adds a sample to a series.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.store(self.id(name)?, &value.into())
    }

    /// Sets several values, or none if any is refused.
    pub fn set_all(&mut self, values: &[(impl AsRef<str>, Value)]) -> Result<(), Error> {
        let before =
            (values.len() > 1).then(|| (self.runtime.state_bytes().to_vec(), self.lists.clone(), self.warnings.len()));
        let outcome = self.store_all(values);
        if let Some((state, lists, warnings)) = before.filter(|_| outcome.is_err()) {
            self.runtime.roll_back(&state);
            self.lists = lists;
            self.warnings.truncate(warnings);
        }
        outcome
    }

    fn store_all(&mut self, values: &[(impl AsRef<str>, Value)]) -> Result<(), Error> {
        let mut waiting = Vec::new();
        for (name, value) in values {
            let id = self.id(name.as_ref())?;
            // Its limits may be among the values that follow it.
            if values.len() > 1
                && self.runtime.design().rules.iter().any(|(its, rule)| *its == id.0 && !rule.is_reading())
            {
                waiting.push((id, value));
            } else {
                self.store(id, value)?;
            }
        }
        waiting.into_iter().try_for_each(|(id, value)| self.store(id, value))
    }

    /// What a value holds: for a series its newest sample, and for a list how many rows it has.
    pub fn get(&self, name: &str) -> Result<Value, Error> {
        self.value(self.id(name)?).ok_or_else(|| Error::Refused(format!("`{name}` holds nothing that can be read")))
    }

    /// The values that have `persist: true`, as bytes with checksums.
    pub fn save(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.runtime.design().saved_len()];
        let length = self.runtime.save(&mut bytes).unwrap_or(0);
        bytes.truncate(length);
        bytes
    }

    /// Restores each of those values that `saved` holds whole and that still fits. Any bytes are safe to give it.
    pub fn restore(&mut self, saved: &[u8]) -> Restored {
        self.runtime.restore(saved)
    }

    /// Acts on what the user did. Any events that [`take_events`](Self::take_events) would give come first.
    pub fn input(&mut self, input: Input) -> Vec<Event> {
        self.fill_lists();
        let mut events = self.take_events();
        let mut rest = input;
        if let Input::Turn(detents) = input
            && self.runtime.is_editing_live()
        {
            let alone = detents.unsigned_abs().saturating_sub(1).min(MAX_LIVE_DETENTS) as i32;
            for _ in 0..alone {
                events.extend(self.act(Input::Turn(detents.signum())));
            }
            rest = Input::Turn(detents - alone * detents.signum());
        }
        events.extend(self.act(rest));
        events.extend(self.take_events());
        events
    }

    fn act(&mut self, input: Input) -> Vec<Event> {
        self.runtime.input(input).filter_map(|event| self.named(event)).collect()
    }

    /// The events that no input brought about: edits that the application's changes have ended. Ask after each update.
    pub fn take_events(&mut self) -> Vec<Event> {
        let mut events = Vec::new();
        while let Some(event) = self.runtime.take_event() {
            events.extend(self.named(event));
        }
        events
    }

    fn named(&self, event: runtime::Event) -> Option<Event> {
        let design = self.runtime.design();
        Some(match event {
            runtime::Event::Action(id) => Event::Action(design.action_name(id).into()),
            runtime::Event::Changed(id) => Event::Changed(design.value_name(id).into(), self.value(id)?),
            runtime::Event::Page(id) => Event::Page(design.page_name(id).into()),
            runtime::Event::Selected(id, row) => Event::Selected(design.value_name(id).into(), row),
            runtime::Event::Cancelled(id) => Event::Cancelled(design.value_name(id).into()),
            runtime::Event::Woke => Event::Woke,
            _ => return None,
        })
    }

    /// Gives the focus to a control on the page that is shown. It goes by its `name`, by the action that it emits, or
    /// by the value that it changes.
    pub fn focus(&mut self, name: &str) -> Result<(), Error> {
        let controls = self.document.controls(name);
        if controls.is_empty() {
            return Err(Error::unknown("control", name, self.document.control_names()));
        }
        if self.runtime.focus(&controls) { Ok(()) } else { Err(Error::NoControl(name.into())) }
    }

    /// Whether the knob is changing a number, and so may be accelerated.
    pub fn is_editing_number(&mut self) -> bool {
        self.runtime.is_editing_number()
    }

    /// Shows a page. Going back returns to the one before.
    pub fn show(&mut self, page: &str) -> Result<(), Error> {
        let design = self.runtime.design();
        let id =
            design.page(page).ok_or_else(|| Error::unknown("page", page, design.page_names().map(|(_, name)| name)))?;
        self.runtime.show(id);
        Ok(())
    }

    /// The name of the page that is shown.
    pub fn page(&self) -> &str {
        self.runtime.design().page_name(self.runtime.page())
    }

    /// The widgets that are shown, each after those that hold it.
    pub fn widgets(&self) -> impl Iterator<Item = WidgetBox<'_>> {
        self.document.widgets(self.runtime.state_bytes())
    }

    /// Lets time pass. A [`Connection`](crate::Connection) does this itself.
    pub fn advance(&mut self, milliseconds: u32) {
        self.runtime.advance(milliseconds);
    }

    /// The milliseconds until time next changes the screen or its brightness.
    pub fn next_change(&mut self) -> Option<u32> {
        self.runtime.next_change()
    }

    /// Sets the brightness, from 0 (off) to 255.
    pub fn set_backlight(&mut self, level: u8) {
        self.runtime.set_backlight(level);
    }

    /// Dims to `level` once there has been no input for so long. 0 milliseconds turns dimming off.
    pub fn dim_after(&mut self, milliseconds: u32, level: u8) {
        self.runtime.dim_after(milliseconds, level);
    }

    /// Lets a [`Connection`](crate::Connection) or [`poll`](Self::poll) repaint the screen in up to `percent` of the
    /// line's time. 0 is off.
    pub fn set_healing(&mut self, percent: u8) {
        self.healing = percent;
        self.runtime.set_healing(percent);
    }

    /// See [`Runtime::set_work_limit`]. A host starts with no limit.
    pub fn set_work_limit(&mut self, items: u32) {
        self.runtime.set_work_limit(items);
    }

    /// Forgets all that the panel holds, so that the next update sets it up and paints everything.
    pub fn invalidate(&mut self) {
        self.runtime.invalidate();
    }

    /// Makes the next update clear and paint everything.
    pub fn repaint(&mut self) {
        self.runtime.repaint();
    }

    /// Sends all that has changed. After an error the next update paints everything.
    pub fn update(&mut self, writer: &mut impl std::io::Write) -> std::io::Result<Cost> {
        let cost = self.update_with(|frame| writer.write_all(frame))?;
        writer.flush().inspect_err(|_| self.runtime.recover()).map(|()| cost)
    }

    /// The same for an `embedded-io` writer.
    pub fn update_embedded<W: embedded_io::Write>(&mut self, writer: &mut W) -> Result<Cost, W::Error> {
        self.update_with(|frame| writer.write_all(frame))
    }

    /// The same for any function, which is given one frame at a time.
    pub fn update_with<E>(&mut self, write: impl FnMut(&[u8]) -> Result<(), E>) -> Result<Cost, E> {
        self.prepare();
        let outcome = self.runtime.update_with(write).inspect(|cost| self.log(cost));
        self.after(outcome)
    }

    /// The same for an async writer. If the future is dropped, the next update paints everything.
    pub async fn update_async<W: embedded_io_async::Write>(&mut self, writer: &mut W) -> Result<Cost, W::Error> {
        self.prepare();
        let outcome = self.runtime.update_async(writer).await.inspect(|cost| self.log(cost));
        self.after(outcome)
    }

    /// See [`Runtime::poll`].
    pub fn poll(&mut self, now: u32, buffer: &mut [u8]) -> usize {
        self.prepare();
        let count = self.runtime.poll(now, buffer);
        self.after(count)
    }

    /// See [`Runtime::poll_linked`].
    pub fn poll_linked(&mut self, link: &mut crate::Link, now: u32, buffer: &mut [u8]) -> usize {
        self.prepare();
        let count = self.runtime.poll_linked(link, now, buffer);
        self.after(count)
    }

    /// Takes bytes from the panel, for `link`. It acts on the touches among them, and returns each with its events.
    pub fn receive(&mut self, link: &mut crate::Link, bytes: &[u8]) -> Vec<(Input, Vec<Event>)> {
        let mut touches = Vec::new();
        // The link keeps only so many.
        for piece in bytes.chunks(16) {
            let mut stored = None;
            self.runtime.receive(link, piece, |reply| {
                log::debug!("the panel said {reply:?}");
                stored = fingerprint::stored(&reply).or(stored.take());
            });
            stored.iter().for_each(|stored| self.check_fingerprint(stored));
            while let Some(input) = link.finger().map(runtime::input_of) {
                touches.push((input, self.input(input)));
            }
        }
        touches
    }

    /// Whether polling has yet to hand over part of a change.
    pub fn is_busy(&self) -> bool {
        self.runtime.is_busy()
    }

    /// The milliseconds for which polling will have nothing to send, unless something is set.
    pub fn idle_for(&mut self) -> Option<u32> {
        self.runtime.idle_for()
    }

    /// What was lost since the last call: characters that no font has, ends of texts that did not fit, and shapes that
    /// a DGUS panel had no room for. These also go to `log`.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    pub(super) fn warn(&mut self, warning: String) {
        log::warn!("{warning}");
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        }
    }

    /// Follows every attempt to send.
    fn after<T>(&mut self, outcome: T) -> T {
        self.overflow = match self.runtime.take_overflow() {
            0 => return outcome,
            count => Some(format!(
                "the panel's lists are full, so {count} or more shapes of page `{}` are left out",
                self.page()
            )),
        };
        self.overflow.clone().into_iter().for_each(|warning| self.warn(warning));
        outcome
    }

    fn log(&self, cost: &Cost) {
        if cost.bytes > 0 {
            log::debug!(
                "update: {} frames, {} bytes, {:.1} ms",
                cost.frames,
                cost.bytes,
                f64::from(self.profile().line_micros(cost.bytes)) / 1e3
            );
        }
    }

    /// Rows come into view, and backgrounds change, only through a change.
    fn prepare(&mut self) {
        if self.runtime.may_have_changed() {
            self.fill_lists();
            self.blend_again();
        }
    }

    fn id(&self, name: &str) -> Result<ValueId, Error> {
        let design = self.runtime.design();
        design.value(name).ok_or_else(|| Error::unknown("value", name, design.value_names().map(|(_, name)| name)))
    }

    fn value(&self, id: ValueId) -> Option<Value> {
        Value::of(self.runtime.data(id)?, self.runtime.design().kind(id)?)
    }
}
