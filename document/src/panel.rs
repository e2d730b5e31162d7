use dwin_ui_protocol::{Checksum, Rotation};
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
    /// The flash slots that the document's own files must leave alone, if it names them.
    pub(crate) keep_slots: Option<Vec<i32>>,
}

impl Panel {
    pub(crate) fn read(term: Option<&Term>, loader: &Loader, report: &Report) -> Self {
        let (name, profile) = ("t5uic1".to_owned(), Profile::T5UIC1);
        let mut panel = Self { name, profile, size: (272, 480), rotation: Rotation::Deg90, keep_slots: None };
        let mut fields = term.and_then(|term| report.check(Fields::new(term, "", report)));
        let span = fields.as_ref().map_or(Span::default(), |fields| fields.span);
        if let Some(fields) = &mut fields {
            panel.read_fields(fields, loader.panel.is_none(), report);
        }
        if let Some(_fields) = fields {
            Fields::finish(_fields)
        }
        if let Some((name, profile)) =
            loader.panel.clone().filter(|(name, _)| *name != panel.name || loader.exact_panel)
        {
            let baud = if loader.exact_panel { profile.baud } else { panel.profile.baud };
            (panel.name, panel.profile) = (name, profile);
            panel.profile.baud = baud;
        }
        panel.profile.baud = loader.baud.unwrap_or(panel.profile.baud);
        panel.size = loader.size.unwrap_or(panel.size);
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
        let natural = if size.is_none_or(|size| size == (272, 480)) { Rotation::Deg90 } else { Rotation::Deg0 };
        self.rotation = fields.get("rotation", turn).unwrap_or(natural);
        self.size = size.unwrap_or(self.rotation.turn_size((480, 272)));
        self.keep_slots = fields.get("keep_slots", |term| term.list(|slot| slot.whole(0..=15)));
        let profile = &mut self.profile;
        profile.baud = fields.get("baud", |term| term.whole(1200..=4_000_000)).map_or(profile.baud, |baud| baud as u32);
        let checks = [("false", Checksum::None), ("true", Checksum::Crc), ("HighFirst", Checksum::CrcHighFirst)];
        profile.checksum = fields.get("crc", |term| term.keyword(&checks)).unwrap_or(profile.checksum);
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
