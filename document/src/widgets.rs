//! The built-in widgets. Each has a file with its fields and how it is arranged, and a line in the list below.

mod button;
mod canvas;
mod chart;
mod container;
mod custom;
mod dialog;
mod entry;
mod gauge;
mod heatmap;
mod icon;
mod keyboard;
mod label;
mod list;
mod menu;
mod meter;
mod number;
mod options;
mod qr;
mod spacer;
mod spinner;
mod switch;
mod text_entry;
mod toast;

use crate::model::{Common, variants};
use crate::resolve::Arrange;
use crate::term::Term;

macro_rules! widgets {
    ($($name:ident $(or $alias:ident)? = $module:ident::$type:ident $(with $($extra:ident)+)?,)*) => {
        variants! {
            /// Any widget. Each converts into it, and so does a text, which is a label.
            pub enum Widget("widget", "a widget such as `Label(\"Hello\")`", Term::as_widget) {
                $($name $(or $alias)?($module::$type),)*
            }
        }

        impl Widget {
            /// The fields that every widget has.
            pub fn common(&self) -> &Common {
                match self {
                    $(Self::$name(widget) => &widget.common,)*
                }
            }

            pub(crate) fn kind(&self) -> (&'static str, &dyn Arrange) {
                match self {
                    $(Self::$name(widget) => (stringify!($name), widget),)*
                }
            }
        }

        $(impl<T> AsMut<T> for $module::$type where Common: AsMut<T> {
            fn as_mut(&mut self) -> &mut T {
                self.common.as_mut()
            }
        })*

        /// The widgets. The [module above](crate::model) has an example.
        pub mod types {
            $(pub use super::$module::{$type $($(, $extra)+)?};)*
        }
    };
}

// The names in documents, the type, and any other types of its fields.
widgets! {
    Label = label::Label with Overflow,
    Column = container::Column,
    Box = container::Container,
    Row = container::Row,
    Stack = container::Stack,
    Absolute = container::Absolute,
    Grid = container::Grid,
    Spacer = spacer::Spacer,
    Separator = spacer::Separator,
    Number = number::Number with Digits WithDigits,
    Icon = icon::Icon,
    Button = button::Button,
    Menu = menu::Menu,
    Open = entry::Open,
    Action = entry::Action,
    Back = entry::Back,
    Toggle = entry::Toggle,
    Choice = entry::Choice,
    Edit = entry::Edit,
    Progress = meter::Progress,
    Slider = meter::Slider,
    Gauge = gauge::Gauge,
    Switch = switch::Switch,
    Checkbox = switch::Checkbox,
    Radio = options::Radio,
    Tabs = options::Tabs,
    TextEntry = text_entry::TextEntry,
    Keyboard = keyboard::Keyboard,
    Chart = chart::Chart with Trace,
    Heatmap = heatmap::Heatmap,
    Spinner = spinner::Spinner,
    Dialog = dialog::Dialog,
    Toast = toast::Toast,
    List or Table = list::List with TableColumn,
    Qr = qr::Qr,
    Canvas = canvas::Canvas,
    Picture = canvas::Picture with Fit,
    Custom = custom::Custom,
}

impl From<&str> for Widget {
    fn from(text: &str) -> Self {
        label::Label::new(text).into()
    }
}
