//! Settles the panel from the document's `panel` and from what the caller asks for.

use dwin_ui_protocol::{Capability, Checksum, Opcodes, Rotation};
use dwin_ui_serial::Profile;

use super::Place;
use crate::Panel;
use crate::model::{self, NameOrNumber, Ui};
use crate::report::{Checked, Report};

/// What the caller wants, whatever the document says.
#[derive(Clone, Default)]
pub struct Overrides {
    pub panel: Option<(String, Profile)>,
    /// Whether that profile is the caller's own, and so wins even over a document that names the same model.
    pub is_exact: bool,
    pub baud: Option<u32>,
    pub size: Option<(u16, u16)>,
    pub is_careful: bool,
    pub background_slot: Option<u8>,
}

pub fn panel(ui: &Ui, at: Place<'_>, overrides: &Overrides, report: &Report) -> Panel {
    let at = at.field("panel");
    let fields = ui.panel.clone().unwrap_or_default();
    let mut panel = written(&fields, at, ui.version.unwrap_or(1), report);
    if overrides.panel.is_none() && panel.profile.checksum != Checksum::None && !panel.profile.model.crc {
        let error = at.span.fault(format!("`{}` has no CRC", panel.name));
        report.error(error.help("kernel 2.3 has: use `model: \"t5uic1-v2.3\"`"));
    }
    if let Some((name, profile)) = &overrides.panel
        && (*name != panel.name || overrides.is_exact)
    {
        replace_model(&mut panel, name, *profile, overrides.is_exact);
    }
    panel.profile.baud = overrides.baud.unwrap_or(panel.profile.baud);
    panel.size = overrides.size.unwrap_or(panel.size);
    panel.background_slot = overrides.background_slot.unwrap_or(panel.background_slot);
    if overrides.is_careful || fields.careful {
        panel.profile = panel.profile.careful();
    }
    // A released document with no backgrounds of its own still runs.
    if let Some(message) = panel.background_slot_error() {
        report.error_since_version_2(panel.version, at.span.fault(message));
    }
    if let Some(fixed) = panel.profile.model.fixed_rotation.filter(|&fixed| fixed != panel.rotation) {
        let message = format!("`{}` cannot be turned, so the screen is laid out for {}°", panel.name, fixed.degrees());
        report.warn(at.span.fault(message));
        panel.size = fixed.turn_size(panel.rotation.turn_size(panel.size));
        panel.rotation = fixed;
    }
    panel
}

fn written(fields: &model::Panel, at: Place<'_>, version: i32, report: &Report) -> Panel {
    let named = fields.model.as_ref().and_then(|name| {
        let known = Profile::ALL.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        report.check(known.ok_or_else(|| {
            at.field("model").span.unknown("panel model", name, Profile::ALL.iter().map(|(name, _)| *name))
        }))
    });
    let &(name, mut profile) = named.unwrap_or(&Profile::ALL[0]);
    adjust(&mut profile, fields, at, report);
    let traits = profile.model.family.traits();
    let size = fields.size.map(|(width, height)| (width as u16, height as u16));
    // The 480×272 glass is the only one that lies on its side.
    let natural = if size.unwrap_or(traits.usual_size) == (272, 480) { Rotation::Deg90 } else { Rotation::Deg0 };
    let rotation = fields.rotation.and_then(|degrees| {
        let rotation = u16::try_from(degrees).ok().filter(|&degrees| degrees < 360).and_then(Rotation::from_degrees);
        report.check(rotation.ok_or_else(|| at.field("rotation").expected("0, 90, 180 or 270")))
    });
    let rotation = rotation.unwrap_or(natural);
    Panel {
        name: name.into(),
        profile,
        size: size.unwrap_or(rotation.turn_size(traits.usual_rotation.turn_size(traits.usual_size))),
        rotation,
        background_slot: fields.background_slot.unwrap_or(32) as u8,
        icon_slot: fields.icon_slot.unwrap_or(29) as u8,
        keep_slots: fields.keep_slots.clone(),
        version,
    }
}

fn adjust(profile: &mut Profile, fields: &model::Panel, at: Place<'_>, report: &Report) {
    let traits = profile.model.family.traits();
    profile.baud = fields.baud.map_or(profile.baud, |baud| baud as u32);
    profile.touch = fields.touch.unwrap_or(profile.touch);
    profile.checksum = match fields.crc {
        None => profile.checksum,
        Some(model::Checksum::Off) => Checksum::None,
        Some(model::Checksum::On) => traits.checksum,
        Some(model::Checksum::HighFirst) => {
            let other = traits.other_checksum.ok_or_else(|| at.field("crc").expected("`false` or `true`"));
            report.check(other).unwrap_or(profile.checksum)
        }
    };
    for (lack, at) in at.field("lacks").items(&fields.lacks) {
        report.check(remove_capability(profile, lack, at));
    }
    if let Some(fonts) = &fields.fonts {
        profile.model.fonts = fonts.iter().fold(0, |all, font| all | 1 << font);
    }
}

fn remove_capability(profile: &mut Profile, lack: &NameOrNumber, at: Place<'_>) -> Checked<()> {
    match *lack {
        NameOrNumber::Name(ref name) => {
            let known = Capability::ALL.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
            let unknown = || at.span.unknown("capability", name, Capability::ALL.iter().map(|(name, _)| *name));
            profile.model = profile.model.without(known.ok_or_else(unknown)?.1);
        }
        NameOrNumber::Number(opcode) if Opcodes::is_essential(opcode as u8) => {
            return Err(at.span.fault("no panel can do without this command"));
        }
        NameOrNumber::Number(opcode) => profile.model.commands = profile.model.commands.without(&[opcode as u8]),
    }
    Ok(())
}

fn replace_model(panel: &mut Panel, name: &str, profile: Profile, is_exact: bool) {
    let own = std::mem::replace(&mut panel.profile, profile);
    let traits = profile.model.family.traits();
    panel.name = name.into();
    if !is_exact {
        panel.profile.baud = own.baud;
        if own.checksum != Checksum::None && profile.model.crc {
            panel.profile.checksum = traits.checksum;
        }
    }
    // Another family has other glass. A landscape document stays so where that glass is.
    if profile.model.family != own.model.family {
        let is_landscape = panel.size.0 > panel.size.1;
        panel.rotation = if is_landscape { Rotation::Deg0 } else { traits.usual_rotation };
        panel.size = panel.rotation.turn_size(traits.usual_rotation.turn_size(traits.usual_size));
    }
}
