use dwin_ui_assets::Picture;
use dwin_ui_protocol::{Area, Point, Rotation};

/// The drawing surface. It lies as the glass does, and commands see it turned.
#[derive(Clone, Debug)]
pub(crate) struct Framebuffer {
    pub picture: Picture,
    pub rotation: Rotation,
    /// Whether a pixel has changed since this was last cleared.
    pub changed: bool,
    /// The bounds of what has been painted since this was last cleared.
    pub painted: Option<Area>,
}

impl Framebuffer {
    pub fn new(size: (u16, u16), rotation: Rotation) -> Self {
        Self { picture: Picture::new(size, 0), rotation, changed: false, painted: None }
    }

    /// The size that commands see.
    pub fn size(&self) -> (u16, u16) {
        self.rotation.turn_size(self.picture.size())
    }

    pub fn holds(&self, x: u32, y: u32) -> bool {
        x < self.size().0.into() && y < self.size().1.into()
    }

    fn place(&self, x: u32, y: u32) -> Option<Point> {
        self.holds(x, y).then(|| self.rotation.to_glass(Point::new(x as u16, y as u16), self.picture.size()))
    }

    /// The pixel that commands call `x`, `y` in a picture that lies as the glass does.
    pub fn read(&self, picture: &Picture, x: u32, y: u32) -> Option<u16> {
        self.place(x, y).and_then(|place| picture.get(place.x, place.y))
    }

    pub fn get(&self, x: u32, y: u32) -> Option<u16> {
        self.read(&self.picture, x, y)
    }

    pub fn note(&mut self, area: Area) {
        let Area { start, end } = self.painted.unwrap_or(area);
        self.painted = Some(Area::new(
            start.x.min(area.start.x),
            start.y.min(area.start.y),
            end.x.max(area.end.x),
            end.y.max(area.end.y),
        ));
    }

    /// Pixels off the screen are dropped.
    pub fn set(&mut self, x: u32, y: u32, color: u16) {
        if let Some(place) = self.place(x, y) {
            self.note(Area::new(x as u16, y as u16, x as u16, y as u16));
            self.changed |= self.picture.get(place.x, place.y) != Some(color);
            self.picture.set(place.x, place.y, color);
        }
    }

    /// Changes each pixel of the part of `area` that is on the screen.
    pub fn map(&mut self, area: Area, change: impl Fn(u16) -> u16) {
        let (width, height) = self.size();
        let end = (area.end.x.min(width.saturating_sub(1)), area.end.y.min(height.saturating_sub(1)));
        let corners = self.place(area.start.x.into(), area.start.y.into()).zip(self.place(end.0.into(), end.1.into()));
        let Some((one, other)) = corners else { return };
        self.note(Area::new(
            area.start.x.min(end.0),
            area.start.y.min(end.1),
            area.start.x.max(end.0),
            area.start.y.max(end.1),
        ));
        let stride = usize::from(self.picture.size().0);
        for y in one.y.min(other.y)..=one.y.max(other.y) {
            for pixel in &mut self.picture.pixels_mut()[usize::from(y) * stride..]
                [one.x.min(other.x).into()..=one.x.max(other.x).into()]
            {
                let color = change(*pixel);
                self.changed |= core::mem::replace(pixel, color) != color;
            }
        }
    }

    pub fn fill(&mut self, area: Area, color: u16) {
        self.map(area, |_| color);
    }

    pub fn line(&mut self, from: Point, to: Point, color: u16) {
        let (across, down) = (i64::from(to.x) - i64::from(from.x), i64::from(to.y) - i64::from(from.y));
        let steps = across.abs().max(down.abs()).max(1);
        for step in 0..=steps {
            let along = |start: u16, distance: i64| {
                (i64::from(start) + (2 * distance * step + steps).div_euclid(2 * steps)) as u32
            };
            self.set(along(from.x, across), along(from.y, down), color);
        }
    }
}

/// `picture`, which lies as the glass does, as it looks on a panel that is mounted at `rotation`.
pub(crate) fn upright(picture: &Picture, rotation: Rotation) -> Picture {
    Picture::from_fn(rotation.turn_size(picture.size()), |x, y| {
        let place = rotation.to_glass(Point::new(x, y), picture.size());
        picture.get(place.x, place.y).unwrap_or(0)
    })
}
