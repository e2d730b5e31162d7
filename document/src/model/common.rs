//! The fields that every widget has.

use super::data::Data;
use super::format::{Accepts, Format, Reader};
use super::{Axes, Condition, Map, NameOrNumber, Scalar, TextOr, keywords, record, serde_by_format, written_out};
use crate::report::Checked;
use crate::term::{Kind, Term};

record! {
    /// The fields that every widget has.
    pub struct Common {} + layout: Layout + control: Control + style: Style
}

record! {
    /// Where a widget lies, and whether it shows.
    pub struct Layout in WithLayout {
        /// Pixels, `Fit`, `Fill` or `Fill(share)`.
        width: Option<Length>,
        /// The same for its height.
        height: Option<Length>,
        /// One length for both, or a pair.
        size: Option<Axes<Length>>,
        /// `(x, y)` inside its container.
        at: Option<(i32, i32)>,
        /// Where it lies in spare room: `Left`, `Center`, `Right`, `Top`, `Bottom`, `Stretch`, or a pair.
        place: Option<Axes<Align>>,
        /// A condition. A hidden widget keeps its room, unless it is a row of a menu or the screen alone hides it.
        visible: Option<Condition>,
        /// What the preview calls it, and the name by which the application can give it the focus.
        name: Option<String>,
        /// The name or the slot of the picture behind the page. Only a page's outermost widget has it.
        picture: Option<NameOrNumber> [0..=15],
    }
}

record! {
    /// What a press does. Any of these makes a widget a control, and they happen in this order.
    pub struct Control in WithControl {
        /// The value whose edit a press starts. The knob changes a draft, a press commits it and does the rest, and
        /// going back cancels.
        edit: Option<String>,
        /// The flag that a press flips.
        toggle: Option<String>,
        /// The numbers, flags or choices that a press sets, as in `{"speed": 100}`.
        set: Map<Scalar>,
        /// The action that a press gives the application.
        emit: Option<String>,
        /// Whether a press leaves the page or the dialog.
        back: Option<bool>,
        /// The page that a press shows.
        open: Option<String>,
        /// A condition. While it does not hold, this control cannot have the focus. A container passes it to its controls.
        enabled: Option<Condition>,
        /// Whether it has the focus at first.
        focus: bool,
    }
}

record! {
    /// How a widget looks. It is also what `styles` names.
    pub struct Style in WithStyle {
        /// A style to start from. `title`, `heading`, `display`, `caption`, `card` and `bar` are built in.
        style: Option<TextOr<Style>>,
        /// The border's pixels, 1 by default.
        border_width: Option<i32> [0..=16],
        /// The radius of its corners. They stay square over a picture.
        radius: Option<i32> [0..=32],
        /// A number, `(across, down)` or `(left, top, right, bottom)`.
        padding: Option<Padding>,
        /// Where its content lies, as for `place`.
        align: Option<Axes<Align>>,
        /// Conditions, each with the font and colours that apply while it holds. Later ones win.
        when: Map<TextOr<Appearance>>,
    }
    + appearance: Appearance
}

record! {
    /// The part of a style that can follow a condition.
    pub struct Appearance in WithAppearance {
        /// The name of one of the document's `fonts`, or the number of one of the panel's. Children inherit it.
        font: Option<NameOrNumber> [0..=9],
        /// The colour of text: `"#rrggbb"`, a name such as `"orange"`, or a colour of the theme. Children inherit it.
        color: Option<String>,
        /// The colour of the focus and of meters. Children inherit it.
        accent: Option<String>,
        /// The colour behind it.
        background: Option<String>,
        /// The colour of its border.
        border: Option<String>,
    }
}

written_out!(Style: Style);
written_out!(Appearance: Appearance);

macro_rules! holds {
    ($($holder:ty => $part:ty: $($path:ident).+,)*) => {$(
        impl AsMut<$part> for $holder {
            fn as_mut(&mut self) -> &mut $part {
                &mut self.$($path).+
            }
        }
    )*};
}

holds! {
    Common => Layout: layout,
    Common => Control: control,
    Common => Style: style,
    Common => Appearance: style.appearance,
    Style => Appearance: appearance,
}

keywords! {
    /// Where something lies in spare room.
    #[allow(missing_docs)]
    pub enum Align {
        Left,
        Right,
        Top,
        Bottom,
        Center,
        /// At the left or the top.
        #[default]
        Start,
        /// At the right or the bottom.
        End,
        /// All over it.
        Stretch,
    }
}

/// A width or a height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Length {
    /// So many pixels.
    Pixels(i32),
    /// What its content needs.
    #[default]
    Fit,
    /// The room that is left.
    Fill,
    /// So many shares of that room, written `Fill(share)`.
    Share(i32),
}

serde_by_format!(Length);

impl From<i32> for Length {
    fn from(pixels: i32) -> Self {
        Self::Pixels(pixels)
    }
}

impl Format for Length {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        let call = term.as_call();
        match (&call.kind, call.fields()) {
            (Kind::Number(..), _) => i32::read(term, reader).map(Self::Pixels),
            (_, [share]) if call.head() == Some("Fill") => share.term.whole(1..=1000).map(Self::Share),
            _ => call
                .keyword(&[("Fit", Self::Fit), ("Fill", Self::Fill)])
                .map_err(|_| term.expected("pixels, `Fit`, `Fill` or `Fill(share)`")),
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::Pixels(pixels) => pixels.write(),
            Self::Fit => Data::Word("Fit"),
            Self::Fill => Data::Word("Fill"),
            Self::Share(share) => Data::Newtype("Fill", Box::new(share.write())),
        }
    }
}

macro_rules! on_both_axes {
    ($($setting:ty: $value:ty,)*) => {$(
        impl Accepts<$value> for Axes<$setting> {
            fn accept(value: $value) -> Self {
                Self::Both(value.into())
            }
        }
    )*};
}
on_both_axes!(Align: Align, Length: Length, Length: i32,);

/// The pixels between a widget's edges and its content.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Padding {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

serde_by_format!(Padding);

impl From<i32> for Padding {
    fn from(all: i32) -> Self {
        (all, all).into()
    }
}

impl From<(i32, i32)> for Padding {
    fn from((across, down): (i32, i32)) -> Self {
        Self { left: across, top: down, right: across, bottom: down }
    }
}

impl Format for Padding {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        let terms = if matches!(term.kind, Kind::Number(..)) { vec![term] } else { term.items()? };
        let sides: Vec<i32> = terms.into_iter().map(|side| i32::read(side, reader)).collect::<Checked<_>>()?;
        match sides[..] {
            [all] => Ok(all.into()),
            [across, down] => Ok((across, down).into()),
            [left, top, right, bottom] => Ok(Self { left, top, right, bottom }),
            _ => Err(term.expected("a number, `(across, down)` or `(left, top, right, bottom)`")),
        }
    }

    fn write(&self) -> Data {
        let Self { left, top, right, bottom } = *self;
        if *self == left.into() {
            left.write()
        } else if *self == (left, top).into() {
            (left, top).write()
        } else {
            Data::Tuple([left, top, right, bottom].iter().map(i32::write).collect())
        }
    }
}
