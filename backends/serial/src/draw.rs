//! Targets for embedded-graphics.
//!
//! [`Streaming`] needs about 1 KiB and sends as it goes. [`Buffered`] keeps the picture and sends only what changed.

mod batch;
mod buffered;
mod canvas;
mod cover;
mod native;
#[cfg(feature = "photo")]
mod photo;
mod scroll;
mod streaming;
mod surface;

use dwin_ui_protocol::Rotation;
use dwin_ui_scene::Rect;
use embedded_graphics_core::geometry::Size;
use embedded_graphics_core::primitives::Rectangle;

pub use buffered::Buffered;
pub(crate) use canvas::Purpose;
pub use canvas::{CanvasTarget, Canvases, NoCanvases, Patch};
pub use dwin_ui_scene::{BmpError, BmpImage};
pub use native::Native;
#[cfg(feature = "photo")]
pub use photo::encode_jpeg;
pub use streaming::Streaming;

use crate::Profile;

/// The panel that a target draws on.
///
/// ```
/// use dwin_ui_protocol::Rotation;
/// use dwin_ui_serial::Profile;
/// use dwin_ui_serial::draw::{Screen, Streaming};
///
/// let landscape = Screen::new(Profile::TJC, (480, 272), Rotation::Deg0);
/// let mut buffer = [0; 64];
/// let target = Streaming::new(&mut buffer[..], landscape);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Screen {
    /// What it can do.
    pub profile: Profile,
    /// Its width and height as it is mounted, each up to 2,048.
    pub size: (u16, u16),
    /// How it is turned.
    pub rotation: Rotation,
}

impl Screen {
    /// The display of a stock Ender 3 V2: 272 by 480, upright.
    pub const ENDER_3_V2: Self = Self::new(Profile::T5UIC1, (272, 480), Rotation::Deg90);

    /// Any other.
    pub const fn new(profile: Profile, size: (u16, u16), rotation: Rotation) -> Self {
        Self { profile, size, rotation }
    }

    const fn area(&self) -> Rect {
        const fn side(length: u16) -> i16 {
            if length > 2048 { 2048 } else { length as i16 }
        }
        Rect::new(0, 0, side(self.size.0), side(self.size.1))
    }
}

fn size_of(area: Rect) -> Size {
    Size::new(area.width() as u32, area.height() as u32)
}

/// The part of a rectangle that lies in `bounds`, however far away or large it is.
fn clip(rectangle: &Rectangle, bounds: Rect) -> Rect {
    let edge = |start: i32, length: u32| (i64::from(start) + i64::from(length)).clamp(-1, 4096) as i16;
    let corner = rectangle.top_left;
    let size = rectangle.size;
    let (left, top, right, bottom) =
        (edge(corner.x, 0), edge(corner.y, 0), edge(corner.x, size.width), edge(corner.y, size.height));
    Rect { left, top, right, bottom }.intersection(&bounds)
}

/// Calls `pixel` for those of the `colors` of `area` that lie in `bounds`.
fn each_visible<C>(
    area: &Rectangle,
    bounds: Rect,
    colors: impl IntoIterator<Item = C>,
    mut pixel: impl FnMut(i16, i16, C),
) {
    let visible = clip(area, bounds);
    let mut colors = colors.into_iter();
    if visible.is_empty() {
        return;
    }
    let (width, from) =
        (u64::from(area.size.width), |edge: i16, start: i32| (i64::from(edge) - i64::from(start)) as u64);
    let mut skip = from(visible.top, area.top_left.y) * width + from(visible.left, area.top_left.x);
    for y in visible.top..visible.bottom {
        for x in visible.left..visible.right {
            let next =
                if skip == 0 { colors.next() } else { usize::try_from(skip).ok().and_then(|skip| colors.nth(skip)) };
            let Some(color) = next else { return };
            pixel(x, y, color);
            skip = 0;
        }
        skip = width - visible.width() as u64;
    }
}
