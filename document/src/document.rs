use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dwin_ui_assets::{DwinSet, SLOTS};
use dwin_ui_scene::{Rect, Shift};
use dwin_ui_serial::Profile;
use dwin_ui_widgets::parts::{Expr, Scroller, Values};
use dwin_ui_widgets::{CustomWidget, Design, ValueId};

use crate::diagnostic::Report;
use crate::encoding::tidy;
use crate::font::Usage;
use crate::{Diagnostic, Diagnostics, Panel, limits, read_text, suggestion};

/// Reads documents, for their own panel or for another.
#[derive(Clone, Default)]
pub struct Loader {
    pub(crate) panel: Option<(String, Profile)>,
    /// Whether that profile is the caller's own, and so wins even over a document that names the same model.
    pub(crate) exact_panel: bool,
    pub(crate) baud: Option<u32>,
    pub(crate) size: Option<(u16, u16)>,
    pub(crate) is_careful: bool,
    pub(crate) background_slot: Option<u8>,
    pub(crate) widgets: BTreeMap<String, Arc<dyn CustomWidget>>,
}

impl Loader {
    /// Goes by what each document says.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compiles for a built-in model, whichever the document names.
    pub fn model(mut self, name: &str) -> Result<Self, Diagnostics> {
        let profile = Profile::named(name).ok_or_else(|| {
            let mut fault = Diagnostic::whole_file("", format!("there is no panel model `{name}`"));
            fault.help = suggestion(name, Profile::ALL.iter().map(|(name, _)| *name));
            fault
        })?;
        (self.panel, self.exact_panel) = (Some((name.to_ascii_lowercase(), profile)), false);
        Ok(self)
    }

    /// Compiles for a profile of your own.
    #[must_use]
    pub fn profile(mut self, name: &str, profile: Profile) -> Self {
        (self.panel, self.exact_panel) = (Some((name.into(), profile)), true);
        self
    }

    /// Uses this speed of the line.
    #[must_use]
    pub fn baud(mut self, baud: u32) -> Self {
        self.baud = Some(baud.max(1));
        self
    }

    /// Lays documents out for a screen of this size, from 16 to 2,048 pixels each way.
    #[must_use]
    pub fn size(mut self, width: u16, height: u16) -> Self {
        let side = |length: u16| length.clamp(16, limits::SCREEN_SIDE as u16);
        self.size = Some((side(width), side(height)));
        self
    }

    /// Keeps to the forms of command that shipped firmware sends, as `careful: true` in a document's `panel` does.
    #[must_use]
    pub fn careful(mut self) -> Self {
        self.is_careful = true;
        self
    }

    /// Puts a T5L's backgrounds in this slot, whichever the document names. It must be the one in the panel's settings.
    #[must_use]
    pub fn background_slot(mut self, slot: u8) -> Self {
        self.background_slot = Some(slot);
        self
    }

    /// Supplies the widget that documents call `Custom(kind: …)`.
    #[must_use]
    pub fn widget(mut self, kind: &str, widget: impl CustomWidget + 'static) -> Self {
        self.widgets.insert(kind.into(), Arc::new(widget));
        self
    }

    /// Reads a file. The pictures that it names are found from its folder.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Document, Diagnostics> {
        let path = path.as_ref();
        let source = read_text(path).map_err(|error| Diagnostic::whole_file(path.display(), error))?;
        let mut document =
            self.compile(&path.display().to_string(), &source, path.parent().unwrap_or(Path::new("")))?;
        document.files.insert(0, path.into());
        Ok(document)
    }

    /// Reads text, which messages call `name`. The pictures that it names are found from the current folder.
    pub fn parse(&self, name: &str, source: &str) -> Result<Document, Diagnostics> {
        if source.len() > limits::FILE_BYTES {
            return Err(Diagnostic::whole_file(
                name,
                format!("{name}: is over the limit of {} KiB", limits::FILE_BYTES / 1024),
            )
            .into());
        }
        self.compile(name, &tidy(source), Path::new(""))
    }

    fn compile(&self, name: &str, source: &str, folder: &Path) -> Result<Document, Diagnostics> {
        let report = Report::default();
        let document = crate::compiler::compile(self, source, folder, &report).filter(|_| report.errors() == 0);
        let warnings = report.finish(name, source);
        match document {
            Some(document) => Ok(Document { warnings, ..document }),
            None => Err(warnings),
        }
    }
}

/// A widget's box, for tools.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub page: u16,
    pub area: Rect,
    pub name: String,
    pub offset: usize,
    pub shown: Expr,
    pub row: Option<(Scroller, u16)>,
}

/// A widget on the screen, and where the document defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct WidgetBox<'a> {
    pub name: &'a str,
    pub area: Rect,
    pub line: usize,
}

/// A document that has been checked and compiled.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) design: Arc<Design>,
    pub(crate) panel: Panel,
    pub(crate) warnings: Diagnostics,
    pub(crate) assets: DwinSet,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) stored_icons: Vec<(u8, u8, (u16, u16))>,
    pub(crate) kept_slots: [bool; SLOTS],
    pub(crate) lists: Vec<(u16, Vec<String>)>,
    pub(crate) canvases: BTreeMap<u16, (u16, u16)>,
    pub(crate) usage: Usage,
    pub(crate) boxes: Vec<Placed>,
    pub(crate) line_starts: Vec<usize>,
}

impl Document {
    /// What the runtime runs.
    pub fn design(&self) -> &Arc<Design> {
        &self.design
    }

    /// The panel that it was compiled for.
    pub fn panel(&self) -> &Panel {
        &self.panel
    }

    /// What will not look as meant.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Its pictures and icons, as the panel must hold them.
    pub fn assets(&self) -> &DwinSet {
        &self.assets
    }

    /// Whether its own files leave a flash slot to what is there already.
    pub fn keeps_slot(&self, slot: usize) -> bool {
        self.kept_slots.get(slot) == Some(&true)
    }

    /// Whether `character`, in a text value, may show as `??` because the panel has no Chinese glyphs of that size.
    pub fn lacks_glyph(&self, character: char) -> bool {
        let family = self.panel.profile.model.family;
        self.usage.open_sizes.iter().any(|&size| !family.has_chinese(size)) && crate::font::is_wide(character)
    }

    /// The files that it was made from.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The library, id and size of each icon that it expects the panel to hold already.
    pub fn stored_icons(&self) -> &[(u8, u8, (u16, u16))] {
        &self.stored_icons
    }

    /// Each list and the rows that it starts with.
    pub fn lists(&self) -> impl Iterator<Item = (ValueId, &[String])> {
        self.lists.iter().map(|(index, rows)| (ValueId(*index), &rows[..]))
    }

    /// Each canvas and its size.
    pub fn canvases(&self) -> impl Iterator<Item = (ValueId, (u16, u16))> {
        self.canvases.iter().map(|(&index, &size)| (ValueId(index), size))
    }

    /// The widgets that the state `bytes` shows, each after those that hold it.
    pub fn widgets<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = WidgetBox<'a>> {
        let (values, page) = (Values::new(bytes), self.design.current_page(bytes).0);
        self.boxes.iter().filter(move |placed| placed.page == page && values.holds(&placed.shown)).filter_map(
            move |placed| {
                let y = match &placed.row {
                    Some((scroller, row))
                        if scroller.present.get(usize::from(*row)).is_some_and(|present| !values.holds(present)) =>
                    {
                        return None;
                    }
                    Some((scroller, row)) => scroller.offset(&values, *row)?,
                    None => 0,
                };
                let line = self.line_starts.partition_point(|&start| start <= placed.offset) + 1;
                Some(WidgetBox { name: &placed.name, area: placed.area.shifted(Shift { x: 0, y }), line })
            },
        )
    }
}
