use dwin_ui_protocol::{Checksum, Family, Rotation};
use dwin_ui_serial::Profile;

use crate::Loader;
use crate::diagnostic::Report;
use crate::fields::Fields;
use crate::limits::SCREEN_SIDE;
use crate::syntax::{Span, Term};

/// The panel that a document is compiled for.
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
    /// The flash slots of a T5L's backgrounds, which its settings name, and of the document's icons.
    pub background_slot: u8,
    #[allow(missing_docs)]
    pub icon_slot: u8,
    /// The flash slots that the document's own files must leave alone, if it names them.
    pub(crate) keep_slots: Option<Vec<i32>>,
    /// The version of the document's format, which decides the slots that are kept by default.
    pub(crate) version: i32,
}

impl Panel {
    /// Whether it is a T5L, which has its own kinds of file.
    pub fn is_t5l(&self) -> bool {
        matches!(self.profile.model.family, Family::Ta | Family::Dgus2)
    }

    /// Why its kernel cannot take backgrounds from `background_slot`, if it cannot.
    pub fn background_slot_error(&self) -> Option<String> {
        let is_refused = self.profile.model.family == Family::Ta && !(16..=48).contains(&self.background_slot);
        is_refused
            .then(|| format!("a TA kernel takes its backgrounds from slots 16 to 48, not {}", self.background_slot))
    }

    pub(crate) fn read(term: Option<&Term>, version: i32, loader: &Loader, report: &Report) -> Self {
        let (name, profile) = ("t5uic1".to_owned(), Profile::T5UIC1);
        let (size, rotation, background_slot, icon_slot) = ((272, 480), Rotation::Deg90, 32, 29);
        let mut panel = Self { name, profile, size, rotation, background_slot, icon_slot, keep_slots: None, version };
        let mut fields = term.and_then(|term| report.check(Fields::new(term, "", report)));
        let span = fields.as_ref().map_or(Span::default(), |fields| fields.span);
        if let Some(fields) = &mut fields {
            panel.read_fields(fields, loader.panel.is_none(), report);
        }
        fields.into_iter().for_each(Fields::finish);
        let is_careful = loader.is_careful || panel.profile.model.is_careful;
        if let Some((name, profile)) =
            loader.panel.clone().filter(|(name, _)| *name != panel.name || loader.exact_panel)
        {
            let (own, family) = (std::mem::replace(&mut panel.profile, profile), profile.model.family);
            panel.name = name;
            if !loader.exact_panel {
                panel.profile.baud = own.baud;
                if own.checksum != Checksum::None && profile.model.crc {
                    panel.profile.checksum = family.checksum();
                }
            }
            // Another family has other glass.
            (panel.size, panel.rotation) = match family {
                _ if family == own.model.family => (panel.size, panel.rotation),
                Family::T5uic1 if panel.size.0 > panel.size.1 => ((480, 272), Rotation::Deg0),
                Family::T5uic1 => (family.usual_size(), Rotation::Deg90),
                _ => (family.usual_size(), Rotation::Deg0),
            };
        }
        panel.profile.baud = loader.baud.unwrap_or(panel.profile.baud);
        panel.size = loader.size.unwrap_or(panel.size);
        panel.background_slot = loader.background_slot.unwrap_or(panel.background_slot);
        if is_careful {
            panel.profile = panel.profile.careful();
        }
        match panel.background_slot_error() {
            // A released document with no backgrounds of its own still runs.
            Some(message) if version == 1 => report.warn(span.fault(message)),
            Some(message) => report.error(span.fault(message)),
            None => {}
        }
        if let Some(fixed) = panel.profile.model.fixed_rotation.filter(|&fixed| fixed != panel.rotation) {
            report.warn(span.fault(format!(
                "`{}` cannot be turned, so the screen is laid out for {}°",
                panel.name,
                fixed.degrees()
            )));
            (panel.size, panel.rotation) = (fixed.turn_size(panel.rotation.turn_size(panel.size)), fixed);
        }
        panel
    }

    fn read_fields(&mut self, fields: &mut Fields, own_model: bool, report: &Report) {
        let model = |term: &Term| {
            let name = term.text()?;
            let profile = Profile::named(&name)
                .ok_or_else(|| term.span.unknown("panel model", &name, Profile::ALL.iter().map(|(name, _)| *name)))?;
            Ok((name.to_ascii_lowercase(), profile))
        };
        (self.name, self.profile) = fields.get("model", model).unwrap_or((self.name.clone(), self.profile));
        let size = fields
            .get("size", |term| term.pair(|side| side.whole(16..=SCREEN_SIDE)))
            .map(|[width, height]| (width as u16, height as u16));
        let turn = |term: &Term| {
            term.whole(0..=270)
                .ok()
                .and_then(|degrees| Rotation::from_degrees(degrees as u16))
                .ok_or_else(|| term.expected("0, 90, 180 or 270"))
        };
        // The 480×272 glass is the only one that lies on its side.
        let family = self.profile.model.family;
        let natural = if size.unwrap_or(family.usual_size()) == (272, 480) { Rotation::Deg90 } else { Rotation::Deg0 };
        self.rotation = fields.get("rotation", turn).unwrap_or(natural);
        let glass = if family == Family::T5uic1 { (480, 272) } else { family.usual_size() };
        self.size = size.unwrap_or(self.rotation.turn_size(glass));
        for (name, slot) in [("background_slot", &mut self.background_slot), ("icon_slot", &mut self.icon_slot)] {
            *slot = fields.get(name, |term| term.whole(16..=63)).map_or(*slot, |slot| slot as u8);
        }
        self.keep_slots = fields.get("keep_slots", |term| term.list(|slot| slot.whole(0..=15)));
        let profile = &mut self.profile;
        profile.baud = fields.get("baud", |term| term.whole(1200..=4_000_000)).map_or(profile.baud, |baud| baud as u32);
        let checks = [("false", Checksum::None), ("true", family.checksum()), ("HighFirst", Checksum::CrcHighFirst)];
        let checks = &checks[..if family == Family::T5uic1 { 3 } else { 2 }];
        profile.model.is_careful = fields.flag("careful");
        profile.touch = fields.get("touch", Term::flag).unwrap_or(profile.touch);
        profile.checksum = fields.get("crc", |term| term.keyword(checks)).unwrap_or(profile.checksum);
        if profile.checksum != Checksum::None && !profile.model.crc && own_model {
            report.error(
                fields
                    .span
                    .fault(format!("`{}` has no CRC", self.name))
                    .help("kernel 2.3 has: use `model: \"t5uic1-v2.3\"`"),
            );
        }
        let optional = |term: &Term| match term.whole(0..=0x7F)? {
            0x00 | 0x05 | 0x11 => Err(term.span.fault("no panel can do without this command")),
            opcode => Ok(opcode as u8),
        };
        profile.model.commands =
            profile.model.commands.without(&fields.get("lacks", |term| term.list(optional)).unwrap_or_default());
        let fonts = fields.get("fonts", |term| term.list(|font| font.whole(0..=9)));
        profile.model.fonts =
            fonts.map_or(profile.model.fonts, |fonts| fonts.iter().fold(0, |all, font| all | 1 << font));
    }
}
