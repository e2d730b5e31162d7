//! What compiling gives.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use dwin_ui_assets::{DwinSet, SLOTS, SourceImage};
use dwin_ui_scene::{Rect, Shift};
use dwin_ui_widgets::parts::{Expr, Values};
use dwin_ui_widgets::{ControlId, Design, RowColor, ValueId};

use crate::element::NamedControls;
use crate::model::widget::Fit;
use crate::report::Span;
use crate::state::ListContent;

use crate::font::Usage;
use crate::lower::{Lowered, Placed};
use crate::sources::{Lines, Sources};
use crate::{Diagnostics, Panel};

/// A widget on the screen, and where the document defines it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct WidgetBox<'a> {
    pub name: &'a str,
    pub area: Rect,
    pub line: usize,
    /// The file of that line, if it is one that the document includes.
    pub included_file: Option<&'a str>,
}

/// A document that has been checked and compiled.
///
/// ```
/// let source = r#"Ui(version: 2, values: {"files": List(["a.gcode"])}, pages: {"home": List("files")})"#;
/// let document = dwin_ui_document::Loader::new().parse("files.ron", source)?;
/// assert!(document.warnings().is_empty() && document.assets().files.is_empty());
/// assert!(document.to_rust()?.contains("pub const FILES"));
/// # Ok::<(), dwin_ui_document::Diagnostics>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) design: Arc<Design>,
    pub(crate) panel: Panel,
    pub(crate) warnings: Diagnostics,
    pub(crate) assets: DwinSet,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) stored_icons: Vec<(u8, u8, (u16, u16))>,
    pub(crate) kept_slots: [bool; SLOTS],
    pub(crate) text_room: Vec<crate::TextRoom>,

    pub(crate) lists: BTreeMap<u16, ListContent>,
    pub(crate) controls: NamedControls,
    pub(crate) palette: BTreeMap<String, Expr>,
    pub(crate) fits: BTreeMap<u16, Fit>,
    /// Its own full-screen pictures, if a canvas may have to be blended onto one.
    pub(crate) pictures: BTreeMap<u8, SourceImage>,
    pub(crate) canvases: BTreeMap<u16, (u16, u16)>,
    pub(crate) usage: Usage,
    pub(crate) boxes: Vec<Placed>,
    pub(crate) lines: Lines,
}

impl Document {
    pub(crate) fn new(lowered: Lowered, assets: DwinSet, mut panel: Panel, sources: &Sources) -> Self {
        let Lowered { design, boxes, controls, palette, state, artwork, usage } = lowered;
        // A host goes without too, so that it sends what firmware does.
        if !usage.needs_planning {
            panel.profile = panel.profile.without_planning();
        }
        let pictures = artwork.pictures.iter().filter(|_| !state.canvases.is_empty());
        let pictures = pictures.map(|(&slot, art)| (slot, (*art.image).clone())).collect();
        Self {
            design: Arc::new(design),
            panel,
            warnings: Diagnostics::default(),
            assets,
            files: sources.files.clone(),
            stored_icons: artwork.stored.into_iter().map(|((library, id), size)| (library, id, size)).collect(),
            kept_slots: artwork.kept,
            text_room: artwork.text_room,

            lists: state.lists,
            controls,
            palette,
            fits: state.fits,
            pictures,
            canvases: state.canvases,
            usage,
            boxes,
            lines: sources.lines(),
        }
    }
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

    /// The room that the text of each font takes among those.
    pub fn text_room(&self) -> &[crate::TextRoom] {
        &self.text_room
    }

    /// Whether its own files leave a flash slot to what is there already.
    pub fn keeps_slot(&self, slot: usize) -> bool {
        self.kept_slots.get(slot) == Some(&true)
    }

    /// Whether `character`, in a text value, shows as `??` in firmware because the panel has no Chinese glyphs of that size.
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
        self.lists.iter().map(|(index, list)| (ValueId(*index), &list.texts[..]))
    }

    /// The names of the icons that a list's rows can have.
    pub fn list_icons(&self, list: ValueId) -> &[String] {
        self.lists.get(&list.0).map_or(&[], |list| &list.icons)
    }

    /// The colour for a row that goes by a name, or by `#rrggbb`, in the state `bytes`.
    pub fn row_color(&self, name: &str, bytes: &[u8]) -> Option<RowColor> {
        crate::resolve::named_color(&self.palette, name, bytes, Span::default()).ok()
    }

    /// The names that controls go by: a widget's `name`, an action that it emits, or a value that it changes.
    pub fn control_names(&self) -> impl Iterator<Item = &str> {
        self.controls.keys().map(String::as_str)
    }

    /// The controls that go by a name, on all pages.
    pub fn controls(&self, name: &str) -> Vec<ControlId> {
        self.controls.get(name).into_iter().flatten().copied().map(ControlId::new).collect()
    }

    /// How images are scaled to a canvas.
    pub fn fit(&self, canvas: ValueId) -> Fit {
        self.fits.get(&canvas.0).copied().unwrap_or_default()
    }

    /// Its own picture in a slot, for blending a canvas onto it.
    #[doc(hidden)]
    pub fn picture(&self, slot: u8) -> Option<&SourceImage> {
        self.pictures.get(&slot)
    }

    /// Each canvas and its size.
    pub fn canvases(&self) -> impl Iterator<Item = (ValueId, (u16, u16))> {
        self.canvases.iter().map(|(&index, &size)| (ValueId(index), size))
    }

    /// The widgets that the state `bytes` shows, each after those that hold it.
    pub fn widgets<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = WidgetBox<'a>> {
        let values = Values::new(bytes);
        let page = self.design.current_page(bytes).0;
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
                let (file, line) = self.lines.find(placed.span);
                let included_file = (placed.span.file > 0).then_some(file);
                Some(WidgetBox {
                    name: &placed.name,
                    area: placed.area.shifted(Shift { x: 0, y }),
                    line,
                    included_file,
                })
            },
        )
    }
}
