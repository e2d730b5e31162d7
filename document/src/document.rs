//! What compiling gives.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use dwin_ui_assets::{DwinSet, SLOTS};
use dwin_ui_scene::{Rect, Shift};
use dwin_ui_widgets::parts::Values;
use dwin_ui_widgets::{Design, ValueId};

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

    pub(crate) lists: Vec<(u16, Vec<String>)>,
    pub(crate) canvases: BTreeMap<u16, (u16, u16)>,
    pub(crate) usage: Usage,
    pub(crate) boxes: Vec<Placed>,
    pub(crate) lines: Lines,
}

impl Document {
    pub(crate) fn new(lowered: Lowered, assets: DwinSet, panel: Panel, sources: &Sources) -> Self {
        let Lowered { design, boxes, state, artwork, usage } = lowered;
        Self {
            design: Arc::new(design),
            panel,
            warnings: Diagnostics::default(),
            assets,
            files: sources.files.clone(),
            stored_icons: artwork.stored.into_iter().map(|((library, id), size)| (library, id, size)).collect(),
            kept_slots: artwork.kept,

            lists: state.lists,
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
