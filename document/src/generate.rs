//! Writes a document as Rust: a `static` design, and a name for each value, page and action.

mod names;
mod size;

use std::fmt::{self, Write};

use dwin_ui_serial::Profile;
use dwin_ui_widgets::parts::{NoGlyphs, Ref, ValueKind};
use dwin_ui_widgets::source::{Budget, ToSource};
use dwin_ui_widgets::{Brush, CustomWidget, Design};

use crate::{Diagnostic, Diagnostics, Document, Loader};
pub use names::module_name;
use names::{Case, Names};

/// Far more than any flash holds. Parts that a design shares are written out each time, so this bounds the work.
const MAX_EXPRESSIONS: usize = 2_000_000;

enum Failure {
    TooLong,
    Clash(String),
}

impl From<fmt::Error> for Failure {
    fn from(_: fmt::Error) -> Self {
        Self::TooLong
    }
}

/// A widget that exists only in the firmware.
struct ByPath(String);

impl CustomWidget for ByPath {
    fn paint(&self, _: &mut Brush<'_, '_>) {}

    fn source(&self) -> &str {
        &self.0
    }
}

impl Loader {
    /// Names the constant, such as `crate::Battery`, that generated code uses for `Custom(kind: …)`.
    #[must_use]
    pub fn widget_path(self, kind: &str, path: &str) -> Self {
        self.widget(kind, ByPath(path.into()))
    }
}

impl Document {
    /// The items of a Rust module, for a crate that depends on `dwin-ui`. It fails if two names in the document
    /// come out the same in Rust.
    pub fn to_rust(&self) -> Result<String, Diagnostics> {
        let mut source = String::new();
        let message = match self.write_design(&mut source).and_then(|()| self.write_names(&mut source)) {
            Ok(()) => return Ok(source),
            Err(Failure::TooLong) => format!("the design takes more than {MAX_EXPRESSIONS} expressions of Rust"),
            Err(Failure::Clash(message)) => message,
        };
        let file = self.files.first().map_or(String::new(), |file| file.display().to_string());
        Err(Diagnostic::whole_file(&file, format!("{file}: {message}")).into())
    }

    /// The design as firmware has it: with no names, and only the glyphs that it needs.
    fn firmware_design(&self) -> Design {
        let table = self.usage.table();
        let has_glyphs = !table.cells.is_empty() || !table.glyphs.is_empty();
        Design {
            font: if has_glyphs { Ref::Shared(std::sync::Arc::new(table)) } else { Ref::Static(&NoGlyphs {}) },
            page_names: Vec::new().into(),
            value_names: Vec::new().into(),
            actions: Vec::new().into(),
            ..(*self.design).clone()
        }
    }

    /// About how many bytes of flash the design takes on a 32-bit microcontroller, without the code that runs it.
    pub fn design_bytes(&self) -> usize {
        size::estimate(&self.firmware_design().to_source(&mut Budget(MAX_EXPRESSIONS)))
    }

    fn write_design(&self, out: &mut String) -> Result<(), Failure> {
        let design = self.firmware_design();
        writeln!(out, "/// The document, in flash.\npub static DESIGN: ::dwin_ui::runtime::Design = {{")?;
        let mut budget = Budget(MAX_EXPRESSIONS);
        let source = design.to_source(&mut budget);
        if budget.0 == 0 {
            return Err(Failure::TooLong);
        }
        write!(out, "    use ::dwin_ui::parts::*;\n    const DESIGN: Design = ")?;
        source.write(4, out);
        writeln!(out, ";\n    DESIGN\n}};")?;
        self.write_profile(out)?;
        let bytes = design.state_len() + 2 * design.view_len();
        writeln!(
            out,
            "/// The bytes that are enough for `Screen::save`.\npub const SAVED_LEN: usize = {};",
            design.saved_len()
        )?;
        writeln!(out, "/// The running interface, with all the memory that it needs.")?;
        writeln!(out, "pub type Screen<C = ::dwin_ui::draw::NoCanvases> =")?;
        writeln!(out, "    ::dwin_ui::runtime::Runtime<&'static ::dwin_ui::runtime::Design, [u8; {bytes}], C>;")?;
        writeln!(out, "/// Starts on the first page. Its first update sets the panel up and paints everything.")?;
        Ok(writeln!(
            out,
            "#[inline(always)]\npub fn new() -> Screen {{ Screen::new(&DESIGN, [0; {bytes}], PROFILE) }}"
        )?)
    }

    fn write_profile(&self, out: &mut String) -> fmt::Result {
        let own = &self.panel.profile;
        let kin = Profile::ALL.iter().filter(|(_, profile)| profile.model.family == own.model.family);
        let (name, base) = kin.min_by_key(|(name, _)| *name != self.panel.name).unwrap_or(&Profile::ALL[0]);
        writeln!(out, "/// The panel that it was compiled for.\npub const PROFILE: ::dwin_ui::Profile = {{")?;
        writeln!(
            out,
            "    let mut profile = ::dwin_ui::Profile::{};",
            name.to_ascii_uppercase().replace(['-', '.'], "_")
        )?;
        writeln!(out, "    profile.baud = {};\n    profile.micros_per_byte = {};", own.baud, own.micros_per_byte)?;
        writeln!(out, "    profile.checksum = ::dwin_ui::protocol::Checksum::{};", own.checksum.name())?;
        writeln!(out, "    profile.model.fonts = {};", own.model.fonts)?;
        if own.touch != base.touch && self.panel.traits().has_touch {
            writeln!(out, "    profile.touch = {};", own.touch)?;
        }
        let only = |has: &Profile, lacks: &Profile| {
            let opcodes = (0..=u8::MAX).filter(|&opcode| has.model.has(opcode) && !lacks.model.has(opcode));
            opcodes.map(|opcode| format!("{opcode:#04X}")).collect::<Vec<_>>().join(", ")
        };
        writeln!(
            out,
            "    profile.model.commands = profile.model.commands.with(&[{}]).without(&[{}]);",
            only(own, base),
            only(base, own)
        )?;
        if own.model.is_careful {
            writeln!(out, "    profile = profile.careful();")?;
        }
        if !self.usage.needs_planning {
            writeln!(out, "    profile = profile.without_planning();")?;
        }
        writeln!(out, "    profile{}\n}};", if self.usage.has_pictures { "" } else { ".without_pictures()" })
    }

    /// Of two names that are the same in Rust, the first is kept, so that no document stops building for their sake.
    fn write_controls(&self, out: &mut String) -> fmt::Result {
        let mut names = Names::new("controls", Case::Constant);
        writeln!(out, "/// The controls that go by each name, for `Screen::focus`.\npub mod controls {{")?;
        for (name, ids) in &self.controls {
            let Ok(name) = names.add(name) else { continue };
            writeln!(out, "    pub const {name}: &[::dwin_ui::runtime::ControlId] = &[")?;
            for [page, layer, index] in ids {
                writeln!(out, "        ::dwin_ui::runtime::ControlId::new([{page}, {layer}, {index}]),")?;
            }
            writeln!(out, "    ];")?;
        }
        writeln!(out, "}}")
    }

    fn write_icons(&self, out: &mut String) -> Result<(), Failure> {
        let mut names = Names::new("icons", Case::Constant);
        writeln!(out, "/// The icons of each list, for `Row::icon`.\npub mod icons {{")?;
        for (&index, list) in &self.lists {
            let value = self.design.value_name(dwin_ui_widgets::ValueId(index));
            for (place, icon) in list.icons.iter().enumerate() {
                writeln!(out, "    pub const {}: u8 = {place};", names.add(&format!("{value} {icon}"))?)?;
            }
        }
        Ok(writeln!(out, "}}")?)
    }

    fn write_names(&self, out: &mut String) -> Result<(), Failure> {
        let design = &*self.design;
        let mut constants = Names::new("values", Case::Constant);
        let mut types = Names::new("choices", Case::Type);
        writeln!(out, "/// A handle for each value, and an enum for each choice.\npub mod values {{")?;
        for (id, name) in design.value_names() {
            let kind = match design.kind(id) {
                Some(ValueKind::Options(options)) => write_choice(out, &types.add(name)?, options)?,
                _ if design.is_reading(id) => "::dwin_ui::runtime::kind::Reading".into(),
                Some(ValueKind::Flag) => "::dwin_ui::runtime::kind::Flag".into(),
                Some(ValueKind::Text(_)) => "::dwin_ui::runtime::kind::Text".into(),
                Some(ValueKind::List(_)) => "::dwin_ui::runtime::kind::List".into(),
                Some(ValueKind::Pixels) => "::dwin_ui::runtime::kind::Canvas".into(),
                _ => "::dwin_ui::runtime::kind::Number".into(),
            };
            writeln!(
                out,
                "    pub const {}: ::dwin_ui::runtime::Handle<{kind}> = ::dwin_ui::runtime::Handle::new({});",
                constants.add(name)?,
                id.0
            )?;
        }
        writeln!(out, "}}")?;
        self.write_controls(out)?;
        self.write_icons(out)?;
        write_ids(out, "pages", "PageId", design.page_names().map(|(_, name)| name))?;
        write_ids(out, "actions", "ActionId", design.actions.iter().map(|name| &**name))
    }
}

fn write_choice(out: &mut String, name: &str, options: &[Ref<str>]) -> Result<String, Failure> {
    let mut names = Names::new("options", Case::Type);
    let variants: Vec<String> = options.iter().map(|option| names.add(option)).collect::<Result<_, _>>()?;
    let all: Vec<String> = variants.iter().map(|variant| format!("{name}::{variant}")).collect();
    writeln!(
        out,
        "    #[derive(Clone, Copy, Debug, PartialEq, Eq)]\n    pub enum {name} {{ {} }}",
        variants.join(", ")
    )?;
    writeln!(
        out,
        "    impl ::dwin_ui::runtime::Choice for {name} {{\n        const ALL: &'static [Self] = &[{}];",
        all.join(", ")
    )?;
    writeln!(out, "        fn index(self) -> u16 {{ self as u16 }}\n    }}")?;
    Ok(name.into())
}

fn write_ids<'a>(
    out: &mut String,
    module: &'static str,
    kind: &str,
    all: impl Iterator<Item = &'a str>,
) -> Result<(), Failure> {
    let mut names = Names::new(module, Case::Constant);
    writeln!(out, "/// The document's {module}.\npub mod {module} {{")?;
    for (index, name) in all.enumerate() {
        writeln!(
            out,
            "    pub const {}: ::dwin_ui::runtime::{kind} = ::dwin_ui::runtime::{kind}({index});",
            names.add(name)?
        )?;
    }
    Ok(writeln!(out, "}}")?)
}
