//! Runs the passes, in order, on a file, a text or a model.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dwin_ui_serial::Profile;
use dwin_ui_widgets::CustomWidget;

use crate::artwork::Artwork;
use crate::encoding::tidy;
use crate::model::data::Data;
use crate::model::format::{Format, Reader};
use crate::model::{Ui, Widget};
use crate::report::Report;
use crate::resolve::{self, Overrides, Place};
use crate::sources::{Content, Sources};
use crate::term::Term;
use crate::{
    Diagnostic, Diagnostics, Document, expand, include, layout, limits, lower, pack, read_text, suggestion, syntax,
};

/// Reads documents, for their own panel or for another.
///
/// ```
/// use dwin_ui_document::Loader;
///
/// let loader = Loader::new().model("tjc")?.baud(230_400);
/// let document = loader.parse("hello.ron", r#"Ui(version: 2, pages: {"home": "Hello"})"#)?;
/// assert_eq!(document.panel().name, "tjc");
/// # Ok::<(), dwin_ui_document::Diagnostics>(())
/// ```
#[derive(Clone, Default)]
pub struct Loader {
    overrides: Overrides,
    widgets: BTreeMap<String, Arc<dyn CustomWidget>>,
    embedded: BTreeMap<PathBuf, &'static str>,
}

impl Loader {
    /// The pixels that a screen may have each way.
    pub const SIDES: RangeInclusive<u16> = 16..=limits::SCREEN_SIDE as u16;
    /// The baud rates that a user may ask for.
    pub const BAUD_RATES: RangeInclusive<u32> = 300..=16_000_000;

    /// Goes by what each document says.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compiles for a built-in model, whichever the document names.
    pub fn model(mut self, name: &str) -> Result<Self, Diagnostics> {
        let profile = Profile::named(name).ok_or_else(|| {
            let mut error = Diagnostic::whole_file("", format!("there is no panel model `{name}`"));
            error.help = suggestion(name, Profile::ALL.iter().map(|(name, _)| *name));
            error
        })?;
        self.overrides.panel = Some((name.to_ascii_lowercase(), profile));
        self.overrides.is_exact = false;
        Ok(self)
    }

    /// Compiles for a profile of your own.
    #[must_use]
    pub fn profile(mut self, name: &str, profile: Profile) -> Self {
        self.overrides.panel = Some((name.into(), profile));
        self.overrides.is_exact = true;
        self
    }

    /// Uses this baud rate.
    #[must_use]
    pub fn baud(mut self, baud: u32) -> Self {
        self.overrides.baud = Some(baud.max(1));
        self
    }

    /// Lays documents out for a screen of this size, from 16 to 2,048 pixels each way.
    #[must_use]
    pub fn size(mut self, width: u16, height: u16) -> Self {
        let side = |length: u16| length.clamp(*Self::SIDES.start(), *Self::SIDES.end());
        self.overrides.size = Some((side(width), side(height)));
        self
    }

    /// Keeps to the forms of command that shipped firmware sends, as `careful: true` in a document's `panel` does.
    #[must_use]
    pub fn careful(mut self) -> Self {
        self.overrides.is_careful = true;
        self
    }

    /// Puts a T5L's backgrounds in this slot, whichever the document names. It must be the one in the panel's settings.
    #[must_use]
    pub fn background_slot(mut self, slot: u8) -> Self {
        self.overrides.background_slot = Some(slot);
        self
    }

    /// Supplies the widget that documents call `Custom(kind: …)`.
    #[must_use]
    pub fn widget(mut self, kind: &str, widget: impl CustomWidget + 'static) -> Self {
        self.widgets.insert(kind.into(), Arc::new(widget));
        self
    }

    /// Supplies the text of a file that documents include, so that a program can carry all its pages.
    ///
    /// ```
    /// let loader = dwin_ui_document::Loader::new().embed("home.ron", r#"Ui(version: 2, pages: {"home": "Hi"})"#);
    /// assert!(loader.parse("main", r#"Ui(version: 2, include: ["home.ron"])"#).is_ok());
    /// ```
    #[must_use]
    pub fn embed(mut self, path: impl Into<PathBuf>, text: &'static str) -> Self {
        self.embedded.insert(path.into(), text);
        self
    }

    /// Reads a file. The files that it names are found from its folder.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Document, Diagnostics> {
        self.run(open(path.as_ref())?, &Report::default())
    }

    /// Reads text, which messages call `name`. The files that it names are found from the current folder.
    pub fn parse(&self, name: &str, source: &str) -> Result<Document, Diagnostics> {
        self.run(from_text(name, source, Path::new(""))?, &Report::default())
    }

    /// Checks and compiles a [model](crate::model). The files that it names are found from the current folder.
    pub fn compile(&self, model: &Ui) -> Result<Document, Diagnostics> {
        self.compile_in(model, "")
    }

    /// The same for a model whose files are found from `folder`.
    pub fn compile_in(&self, model: &Ui, folder: impl AsRef<Path>) -> Result<Document, Diagnostics> {
        self.compile_data("model", &model.write(), folder.as_ref())
    }

    /// Reads a file as far as its model, with its includes and components expanded. Names are not looked up yet.
    pub fn load_model(&self, path: impl AsRef<Path>) -> Result<Ui, Diagnostics> {
        model_of(Sources { embedded: self.embedded.clone(), ..open(path.as_ref())? })
    }

    /// The same for text.
    pub fn parse_model(&self, name: &str, source: &str) -> Result<Ui, Diagnostics> {
        model_of(Sources { embedded: self.embedded.clone(), ..from_text(name, source, Path::new(""))? })
    }

    /// Data goes through the same checks as text.
    pub(crate) fn compile_data(&self, name: &str, data: &Data, folder: &Path) -> Result<Document, Diagnostics> {
        let report = Report::default();
        self.run(Sources::new(name, folder, Content::Tree(data.to_term(&report))), &report)
    }

    pub(crate) fn run(&self, mut sources: Sources, report: &Report) -> Result<Document, Diagnostics> {
        sources.embedded = self.embedded.clone();
        let document = read(&mut sources, report).map(|read| self.build(&read, &mut sources, report));
        let warnings = sources.diagnostics(report);
        match document.filter(|_| !report.has_errors()) {
            Some(document) => Ok(Document { warnings, ..document }),
            None => Err(warnings),
        }
    }

    /// The passes from the model on.
    fn build(&self, read: &Read, sources: &mut Sources, report: &Report) -> Document {
        let place = Place::of(&read.expanded);
        let panel = resolve::panel(&read.model, place, &self.overrides, report);
        let mut artwork = Artwork::new(&sources.folder, &panel);
        artwork.keep_stored(&read.written, &panel);
        // Version 1 did not see slots that were passed to a component, and its documents keep their slots.
        if panel.version > 1 {
            artwork.keep_stored(&read.expanded, &panel);
        }
        let draft = resolve::resolve(&read.model, place, &panel, artwork, &self.widgets, report);
        let draft = layout::lay_out(draft, panel.screen());
        let lowered = lower::lower(draft, &panel, report);
        let assets = (!report.has_errors()).then(|| pack::pack(&lowered.artwork, &lowered.usage, &panel, report));
        sources.files.extend(lowered.artwork.files.iter().cloned());
        Document::new(lowered, assets.unwrap_or_default(), panel, sources)
    }
}

/// A model, and its terms before and after components were expanded.
struct Read {
    model: Ui,
    written: Term,
    expanded: Term,
}

/// The passes up to the model.
fn read(sources: &mut Sources, report: &Report) -> Option<Read> {
    let parsed = match &sources.list[0].content {
        Content::Text(text) => report.check(syntax::parse(text, 0))?,
        Content::Tree(root) => syntax::Parsed { root: root.clone(), odd_blanks: Vec::new() },
    };
    let version = report.check(syntax::version(&parsed.root))?;
    if version > 1 {
        syntax::check_strict(&parsed, report);
    }
    let written = include::include(parsed.root, version, sources, report);
    let expanded = expand::expand(&written, version, Widget::KINDS, report);
    let model = Reader::new(report, &sources.folders()).read(&expanded);
    (!report.is_stopped()).then_some(Read { model, written, expanded })
}

fn model_of(mut sources: Sources) -> Result<Ui, Diagnostics> {
    let report = Report::default();
    let read = read(&mut sources, &report).filter(|_| !report.has_errors());
    read.map(|read| read.model).ok_or_else(|| sources.diagnostics(&report))
}

fn open(path: &Path) -> Result<Sources, Diagnostics> {
    let text = read_text(path).map_err(|error| Diagnostic::whole_file(path.display(), error))?;
    Ok(from_file(path, text))
}

pub(crate) fn from_file(path: &Path, text: String) -> Sources {
    let folder = path.parent().unwrap_or(Path::new(""));
    Sources { files: vec![path.into()], ..Sources::new(&path.display().to_string(), folder, Content::Text(text)) }
}

fn from_text(name: &str, source: &str, folder: &Path) -> Result<Sources, Diagnostics> {
    if source.len() > limits::FILE_BYTES {
        let message = format!("{name}: is over the limit of {} KiB", limits::FILE_BYTES / 1024);
        return Err(Diagnostic::whole_file(name, message).into());
    }
    Ok(Sources::new(name, folder, Content::Text(tidy(source))))
}
