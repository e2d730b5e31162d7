use dwin_ui_assets::{gb2312_character, rgb888};
use dwin_ui_protocol::t5uic1::{Command, RectMode};
use dwin_ui_protocol::{Area, Areas, Point, classic};

use crate::Hardware;

impl Hardware {
    /// A frame in words, such as `fill (0,31)-(14,82) #efc67b`. The first word names the command.
    pub fn describe(&self, frame: &[u8]) -> String {
        let words = (crate::family::kernel(self.model.family).describe)(frame, self.checksum);
        words.unwrap_or_else(|error| format!("malformed ({error})"))
    }
}

fn point(Point { x, y }: Point) -> String {
    format!("({x},{y})")
}

fn area(area: Area) -> String {
    format!("{}-{}", point(area.start), point(area.end))
}

fn color(color: u16) -> String {
    rgb888(color).iter().fold("#".to_owned(), |text, level| format!("{text}{level:02x}"))
}

fn on(opaque: bool, background: u16) -> String {
    if opaque { format!(" on {}", color(background)) } else { String::new() }
}

/// Its name and its fields.
pub(crate) fn plainly(command: impl std::fmt::Debug) -> String {
    let text = format!("{command:?}").replace("Point {", "(").replace("Area {", "(").replace(" }", ")");
    text.replacen(" { ", " (", 1).replace("( ", "(").to_lowercase()
}

pub(crate) fn describe_classic(command: classic::Command<'_>) -> String {
    use classic::Command::*;
    let shapes = |verb: &str, areas: Areas<'_>, which: &str| {
        let more = if areas.0.len() > 1 { format!(" and {} more", areas.0.len() - 1) } else { String::new() };
        format!("{verb} {}{more} in the {which} colour", areas.iter().take(1).map(area).collect::<String>())
    };
    match command {
        Palette { foreground, background } => format!("palette {}{}", color(foreground), on(true, background)),
        Fill { areas } => shapes("fill", areas, "foreground"),
        Erase { areas } => shapes("fill", areas, "background"),
        Outline { areas } => shapes("outline", areas, "foreground"),
        EraseOutline { areas } => shapes("outline", areas, "background"),
        Points { points } | ErasePoints { points } => {
            format!("points {} from {}", points.0.len(), points.iter().take(1).map(point).collect::<String>())
        }
        Text { at, mode, size, color: ink, background, text, .. } => {
            let on = on(mode & classic::TEXT_BACKGROUND != 0, background);
            format!("text {:?} at {} size {size} {}{on}", decode(text), point(at), color(ink))
        }
        WriteBuffer { address, words } => format!("write {} words at {address:#06x}", words.len()),
        other => plainly(other),
    }
}

pub(crate) fn describe_t5uic1(command: Command<'_>) -> String {
    match command {
        Command::Handshake => "handshake".into(),
        Command::Update => "update".into(),
        Command::Clear { color: fill } => format!("clear {}", color(fill)),
        Command::Points { color: ink, width, height, points } => {
            format!(
                "points {} of {width}×{height} from {} {}",
                points.0.len(),
                points.iter().take(1).map(point).collect::<String>(),
                color(ink)
            )
        }
        Command::Line { color: ink, points } => {
            format!("line {} {}", points.iter().map(point).collect::<Vec<_>>().join("-"), color(ink))
        }
        Command::Rect { mode, color: ink, area: place } => {
            let verb = match mode {
                RectMode::Outline => "outline",
                RectMode::Fill => "fill",
                RectMode::Xor => "invert",
            };
            format!("{verb} {} {}", area(place), color(ink))
        }
        Command::Bitmap { at, width, .. } => format!("bitmap {width} wide at {}", point(at)),
        Command::Move { direction, distance, area: place, .. } => {
            format!("move {} {direction:?} {distance}", area(place)).to_lowercase()
        }
        Command::Text { at, font, color: ink, background, opaque, text, .. } => {
            format!("text {:?} at {} font {font} {}{}", decode(text), point(at), color(ink), on(opaque, background))
        }
        Command::Number { at, font, color: ink, background, opaque, digits, decimals, value, .. } => {
            let value = value.iter().fold(0u64, |value, &byte| value << 8 | u64::from(byte));
            format!(
                "number {value} as {digits}.{decimals} at {} font {font} {}{}",
                point(at),
                color(ink),
                on(opaque, background)
            )
        }
        Command::Icons { at, library, ids, .. } | Command::DacaiIcons { at, library, ids, .. } => {
            format!("icon {ids:?} of library {library} at {}", point(at))
        }
        Command::Qr { at, scale, data } => format!("qr {:?} at {} scale {scale}", decode(data), point(at)),
        Command::Barcode { at, .. } => format!("barcode at {}", point(at)),
        Command::ShowPicture { id } => format!("picture {id}"),
        Command::CachePicture { id } => format!("cache picture {id}"),
        Command::SramPicture { at, address, .. } | Command::DacaiPicture { at, address } => {
            format!("jpeg from SRAM {address:#06x} at {}", point(at))
        }
        Command::Copy { from, to } => format!("copy {} of area 1 to {}", area(from), point(to)),
        Command::BlendCopy { cache, from, to, .. } => format!("copy {} of area {cache} to {}", area(from), point(to)),
        Command::Animate { at, group, first, last, .. } => {
            format!("animate icons {first} to {last} at {} as group {group}", point(at))
        }
        Command::RunAnimations { groups } => format!("animations {groups:#06x} run"),
        Command::Backlight { level } => format!("backlight {level}"),
        Command::Write { memory, address, data } => format!("write {} bytes to {memory:?} {address:#06x}", data.len()),
        Command::Read { memory, address, length } => format!("read {length} bytes of {memory:?} {address:#06x}"),
        Command::StorePicture { slot } => format!("store SRAM in slot {slot}"),
        Command::Rotate { rotation } => format!("rotate {}", rotation.degrees()),
        Command::AuxBaud { divisor } => format!("aux baud divisor {divisor}"),
        Command::AuxSend { data } => format!("aux send {} bytes", data.len()),
        other => format!("command 0x{:02X}", other.opcode()),
    }
}

fn decode(mut bytes: &[u8]) -> String {
    let next = || match *bytes.split_off_first()? {
        first @ 0x80.. => Some(
            bytes
                .split_off_first()
                .and_then(|&second| gb2312_character(u16::from_be_bytes([first, second])))
                .unwrap_or('\u{FFFD}'),
        ),
        ascii => Some(ascii.into()),
    };
    std::iter::from_fn(next).collect()
}
