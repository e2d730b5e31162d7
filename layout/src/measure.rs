/// A direction on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Axis {
    Horizontal = 0,
    Vertical = 1,
}

/// How long a box wants to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// So many pixels.
    Fixed(i32),
    /// As long as its content.
    Fit,
    /// As long as its content, or as its container if that stretches its children.
    Auto,
    /// A share, by this weight, of what the others leave.
    Fill(u16),
}

/// Where a box lies in more room than it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Align {
    Start,
    Center,
    End,
    /// Boxes of [`Length::Auto`] take all the room.
    Stretch,
}

impl Align {
    /// How much of the `spare` room lies before the box.
    pub fn offset(self, spare: i32) -> i32 {
        match self {
            Self::Start | Self::Stretch => 0,
            Self::Center => spare.max(0) / 2,
            Self::End => spare.max(0),
        }
    }
}

/// A stretch of one axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Span {
    pub start: i32,
    pub length: i32,
}

/// What a container needs to know of a child, along one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Child {
    /// How long it wants to be.
    pub length: Length,
    /// How long its content is.
    pub content: i32,
    /// Its distance from the start of its room, in place of alignment.
    pub at: Option<i32>,
    /// Its own alignment, in place of the container's.
    pub align: Option<Align>,
}

impl Child {
    /// A child that lies where its container puts it.
    pub const fn new(length: Length, content: i32) -> Self {
        Self { length, content, at: None, align: None }
    }

    /// Its length when nothing stretches it.
    pub const fn natural(&self) -> i32 {
        if let Length::Fixed(length) = self.length { length } else { self.content }
    }

    /// The room that it needs, offset included.
    pub(crate) fn reach(&self) -> i32 {
        self.natural().saturating_add(self.at.unwrap_or(0))
    }

    pub(crate) fn weight(&self) -> i64 {
        if let Length::Fill(weight) = self.length { weight.into() } else { 0 }
    }

    /// Where it lies when it has `room` to itself.
    pub(crate) fn within(&self, room: Span, align: Align) -> Span {
        let align = self.align.unwrap_or(align);
        let stretched = self.length == Length::Auto && align == Align::Stretch && self.at.is_none();
        let length = if stretched || self.weight() > 0 {
            room.length.saturating_sub(self.at.unwrap_or(0)).max(0)
        } else {
            self.natural()
        };
        let offset = self.at.unwrap_or_else(|| align.offset(room.length.saturating_sub(length)));
        Span { start: room.start.saturating_add(offset), length }
    }
}
