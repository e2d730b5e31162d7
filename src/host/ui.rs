mod store;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use dwin_ui_assets::SourceImage;
use dwin_ui_document::{Document, Loader, WidgetBox, is_drawable, normalize};
use dwin_ui_widgets::parts::ValueKind;

use super::canvas::CanvasStore;
use super::{Canvas, Error, Event, Value};
use crate::runtime::{self, Data, Design, Handle, Runtime, Stored, ValueError, ValueId};
use crate::{Cost, Decimal, Input, Profile};

/// What SRAM holds below the link's own mark.
const MAX_JPEG: usize = 0x7FF0;
/// The warnings that are kept until somebody takes them.
const MAX_WARNINGS: usize = 64;

type RowSource = Arc<dyn Fn(u32) -> String + Send + Sync>;

/// A document as it runs on a host. Values, pages and actions go by their names.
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
        runtime.state();
        let document = Arc::new(document);
        Self { runtime, document, lists: BTreeMap::new(), warnings: Vec::new(), overflow: None, healing: 0 }
    }

    /// Goes on with another document. Values, lists, canvases, the page and the focus stay, as far as names and
    /// kinds agree.
    pub fn reload(&mut self, document: Document) {
        let old = std::mem::replace(self, Self::new(document));
        self.runtime.succeed(&old.runtime);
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
        let before = (values.len() > 1).then(|| (self.runtime.state_bytes().to_vec(), self.lists.clone()));
        let outcome = values.iter().try_for_each(|(name, value)| self.store(self.id(name.as_ref())?, value));
        if let Some((state, lists)) = before.filter(|_| outcome.is_err()) {
            self.runtime.restore(&state);
            self.lists = lists;
        }
        outcome
    }

    /// Gives a list `count` rows. `row` is asked for the text of each as it comes into view.
    pub fn set_list(
        &mut self,
        name: &str,
        count: u32,
        row: impl Fn(u32) -> String + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let id = self.id(name)?;
        self.runtime
            .set_data(id, Data::Rows(count))
            .map_err(|cause| self.refusal(id, &Value::Rows(Vec::new()), cause))?;
        self.lists.insert(id.0, Arc::new(row));
        Ok(())
    }

    /// What a value holds: for a series its newest sample, and for a list how many rows it has.
    pub fn get(&self, name: &str) -> Result<Value, Error> {
        self.value(self.id(name)?).ok_or_else(|| Error::Refused(format!("`{name}` holds nothing that can be read")))
    }

    /// The pixels of a `Canvas` or a `Picture`, to draw on.
    pub fn canvas(&mut self, name: &str) -> Result<&mut Canvas, Error> {
        let id = self.id(name)?;
        self.runtime
            .canvas_mut(Handle::new(id.0))
            .get_mut(id.0)
            .ok_or_else(|| Error::Refused(format!("`{name}` is not a canvas")))
    }

    /// Fills a `Picture` or a `Canvas` with an image, scaled to cover it. It goes as a JPEG through SRAM where the
    /// panel can draw one.
    pub fn set_picture(&mut self, name: &str, image: &SourceImage) -> Result<(), Error> {
        let most = MAX_JPEG.min(self.profile().model.max_jpeg.into()).max(2048);
        let canvas = self.canvas(name)?;
        let mut flat = SourceImage::new(canvas.picture.size(), 0);
        flat.overlay(&image.covering(flat.size()), 0, 0);
        // More than about three bits a pixel would take longer than it is worth.
        let budget = (canvas.picture.pixels().len() * 3 / 8).clamp(2048, most);
        let jpeg = flat.to_jpeg_within(budget, 90).or_else(|_| flat.to_jpeg_within(most, 50)).ok();
        *canvas = Canvas { picture: flat.to_picture(), jpeg: jpeg.map(Arc::from) };
        if let Some(warning) = image.crop_warning(flat.size()) {
            self.warn(format!("the image for `{name}` {warning}"));
        }
        Ok(())
    }

    /// Acts on what the user did.
    pub fn input(&mut self, input: Input) -> Vec<Event> {
        let events = self.runtime.input(input);
        let design = self.runtime.design();
        let named = |event| {
            Some(match event {
                runtime::Event::Action(id) => Event::Action(design.action_name(id).into()),
                runtime::Event::Changed(id) => Event::Changed(design.value_name(id).into(), self.value(id)?),
                runtime::Event::Page(id) => Event::Page(design.page_name(id).into()),
                runtime::Event::Selected(id, row) => Event::Selected(design.value_name(id).into(), row),
                _ => return None,
            })
        };
        events.filter_map(named).collect()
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
        self.fill_lists();
        let outcome = self.runtime.update_with(write).inspect(|cost| self.log(cost));
        self.after(outcome)
    }

    /// The same for an async writer. If the future is dropped, the next update paints everything.
    pub async fn update_async<W: embedded_io_async::Write>(&mut self, writer: &mut W) -> Result<Cost, W::Error> {
        self.fill_lists();
        let outcome = self.runtime.update_async(writer).await.inspect(|cost| self.log(cost));
        self.after(outcome)
    }

    /// See [`Runtime::poll`].
    pub fn poll(&mut self, now: u32, buffer: &mut [u8]) -> usize {
        self.fill_lists();
        let count = self.runtime.poll(now, buffer);
        self.after(count)
    }

    /// See [`Runtime::poll_linked`].
    pub fn poll_linked(&mut self, link: &mut crate::Link, now: u32, buffer: &mut [u8]) -> usize {
        self.fill_lists();
        let count = self.runtime.poll_linked(link, now, buffer);
        self.after(count)
    }

    /// Takes bytes from the panel, for `link`. It acts on the touches among them, and returns each with its events.
    pub fn receive(&mut self, link: &mut crate::Link, bytes: &[u8]) -> Vec<(Input, Vec<Event>)> {
        let mut touches = Vec::new();
        // The link keeps only so many.
        for piece in bytes.chunks(16) {
            self.runtime.receive(link, piece, |reply| log::debug!("the panel said {reply:?}"));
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

    fn warn(&mut self, warning: String) {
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

    fn fill_lists(&mut self) {
        // Rows come into view only through a change.
        if !self.runtime.is_touched() {
            return;
        }
        for (&id, source) in &self.lists {
            self.runtime.fill_rows(Handle::new(id), |index, put| put(&normalize(&source(index))));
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
