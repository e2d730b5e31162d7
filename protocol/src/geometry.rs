/// A position on the panel, in pixels from the top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Point {
    pub x: u16,
    pub y: u16,
}

impl Point {
    /// The point in column `x` and row `y`.
    pub const fn new(x: u16, y: u16) -> Self {
        Self { x, y }
    }

    /// The point as it goes on the wire.
    pub const fn to_bytes(self) -> [u8; 4] {
        ((self.x as u32) << 16 | self.y as u32).to_be_bytes()
    }

    /// Reads a point as it goes on the wire.
    pub const fn from_bytes([a, b, c, d]: [u8; 4]) -> Self {
        Self::new(u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]))
    }
}

/// A rectangle that includes both of its corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    /// The top left pixel.
    pub start: Point,
    /// The bottom right pixel.
    pub end: Point,
}

impl Area {
    /// The area from `(xs, ys)` to `(xe, ye)`.
    pub const fn new(xs: u16, ys: u16, xe: u16, ye: u16) -> Self {
        Self { start: Point::new(xs, ys), end: Point::new(xe, ye) }
    }

    /// The area as it goes on the wire.
    pub const fn to_bytes(self) -> [u8; 8] {
        let [a, b, c, d] = self.start.to_bytes();
        let [e, f, g, h] = self.end.to_bytes();
        [a, b, c, d, e, f, g, h]
    }

    /// Reads an area as it goes on the wire.
    pub const fn from_bytes([a, b, c, d, e, f, g, h]: [u8; 8]) -> Self {
        Self { start: Point::from_bytes([a, b, c, d]), end: Point::from_bytes([e, f, g, h]) }
    }

    /// How many pixels it covers, whichever way round the corners are.
    pub const fn pixels(self) -> u32 {
        (self.start.x.abs_diff(self.end.x) as u32 + 1).saturating_mul(self.start.y.abs_diff(self.end.y) as u32 + 1)
    }
}

/// A list of points, each made with [`Point::to_bytes`]. The wire form lets a decoder borrow them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Points<'a>(pub &'a [[u8; 4]]);

impl<'a> Points<'a> {
    /// The points in order.
    pub fn iter(self) -> impl Iterator<Item = Point> + 'a {
        self.0.iter().copied().map(Point::from_bytes)
    }
}

/// A list of areas, each made with [`Area::to_bytes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Areas<'a>(pub &'a [[u8; 8]]);

impl<'a> Areas<'a> {
    /// The areas in order.
    pub fn iter(self) -> impl Iterator<Item = Area> + 'a {
        self.0.iter().copied().map(Area::from_bytes)
    }
}

/// How the picture is turned on the glass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Rotation {
    #[default]
    Deg0,
    Deg90,
    Deg180,
    Deg270,
}

impl Rotation {
    /// All four, in the order of their codes on the wire.
    pub const ALL: [Self; 4] = [Self::Deg0, Self::Deg90, Self::Deg180, Self::Deg270];

    /// The rotation of 0, 90, 180 or 270 degrees.
    pub fn from_degrees(degrees: u16) -> Option<Self> {
        match degrees {
            0 => Some(Self::Deg0),
            90 => Some(Self::Deg90),
            180 => Some(Self::Deg180),
            270 => Some(Self::Deg270),
            _ => None,
        }
    }

    /// The angle.
    pub const fn degrees(self) -> u16 {
        self as u16 * 90
    }

    /// Turns the size of the glass into the size that commands see, or back.
    pub const fn turn_size(self, (width, height): (u16, u16)) -> (u16, u16) {
        match self {
            Self::Deg0 | Self::Deg180 => (width, height),
            Self::Deg90 | Self::Deg270 => (height, width),
        }
    }

    /// Where the pixel that commands call `point` lies on glass of the given size. It must be on the screen.
    pub const fn to_glass(self, Point { x, y }: Point, (width, height): (u16, u16)) -> Point {
        match self {
            Self::Deg0 => Point::new(x, y),
            Self::Deg90 => Point::new(y, height - 1 - x),
            Self::Deg180 => Point::new(width - 1 - x, height - 1 - y),
            Self::Deg270 => Point::new(width - 1 - y, x),
        }
    }
}
