use dwin_ui_protocol::{FileFormat, Rotation};
use dwin_ui_serial::Profile;

/// The panel that a document is compiled for.
///
/// ```
/// let loader = dwin_ui_document::Loader::new().model("t5l-ta")?;
/// let document = loader.parse("hello.ron", r#"Ui(version: 2, pages: {"home": "Hello"})"#)?;
/// assert_eq!(document.panel().size, (800, 480));
/// # Ok::<(), dwin_ui_document::Diagnostics>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Panel {
    /// The name of its model.
    pub name: String,
    /// What it can do.
    pub profile: Profile,
    /// Its width and height, as it is mounted.
    pub size: (u16, u16),
    /// How it is turned.
    pub rotation: Rotation,
    /// The flash slot of a T5L's backgrounds, which its settings name.
    pub background_slot: u8,
    /// The flash slot of the document's icons on a T5L.
    pub icon_slot: u8,
    /// The flash slots that the document's own files must leave alone, if it names them.
    pub(crate) keep_slots: Option<Vec<i32>>,
    /// The version of the document's format, which decides the slots that are kept by default.
    pub(crate) version: i32,
}

impl Panel {
    /// Whether it is a T5L, which has its own kinds of file.
    pub fn is_t5l(&self) -> bool {
        matches!(self.traits().files, FileFormat::Libraries { .. })
    }

    /// Why its kernel cannot take backgrounds from `background_slot`, if it cannot.
    pub fn background_slot_error(&self) -> Option<String> {
        let FileFormat::Libraries { backgrounds, .. } = &self.traits().files else { return None };
        let (first, last) = backgrounds.clone().into_inner();
        (!backgrounds.contains(&self.background_slot)).then(|| {
            format!("`{}` takes its backgrounds from slots {first} to {last}, not {}", self.name, self.background_slot)
        })
    }

    pub(crate) fn traits(&self) -> &'static dwin_ui_protocol::Traits {
        self.profile.model.family.traits()
    }

    pub(crate) fn can(&self, capability: dwin_ui_protocol::Capability) -> bool {
        self.profile.model.can(capability)
    }

    pub(crate) fn screen(&self) -> dwin_ui_scene::Rect {
        dwin_ui_scene::Rect::new(0, 0, self.size.0 as i16, self.size.1 as i16)
    }
}
