//! From one declaration, each type of the model gets its reader, its writer, serde, its setters and its schema.

/// Declares a struct of the model.
///
/// `Name(primary)` names the field that may be bare, and gives `new`. `[1..=8]` after a field's type bounds its whole
/// numbers, and `= required` makes a document give it. `+ name: Type` adds the fields of another record. `in Trait`
/// puts the setters in a trait, for every type that holds this one, and `then function` runs after reading.
macro_rules! record {
    (
        $(#[$meta:meta])*
        pub struct $name:ident $(($primary:ident))? $(in $setters:ident)? {
            $($(#[doc = $doc:literal])+ $field:ident: $type:ty $([$range:expr])? $(= $required:ident)?,)*
        }
        $(+ $part:ident: $part_type:ident)* $(; then $after:expr)?
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        #[must_use]
        pub struct $name {
            $($(#[doc = $doc])+ pub $field: $type,)*
            $(#[doc = concat!("The fields of [`", stringify!($part_type), "`], which a document writes beside its own.")]
            pub $part: $part_type,)*
        }

        impl $name {
            /// Its fields.
            pub const INFO: &'static $crate::schema::RecordInfo = &$crate::schema::RecordInfo {
                name: stringify!($name),
                primary: record!(@option $(stringify!($primary))?),
                fields: &[$($crate::schema::FieldInfo {
                    name: stringify!($field),
                    doc: concat!($($doc),+),
                    is_required: record!(@is $($required)?),
                    range: record!(@option $($range)?),
                    holds_widgets: <$type as $crate::model::format::Format>::HOLDS_WIDGETS,
                }),*],
                parts: &[$(<$part_type>::INFO),*],
            };
        }

        impl $crate::model::format::Record for $name {
            const INFO: &'static $crate::schema::RecordInfo = Self::INFO;

            fn read_fields(fields: &mut $crate::fields::Fields<'_>, reader: &$crate::model::format::Reader<'_>) -> Self {
                let [$($field),*] = Self::INFO.fields else { return Self::default() };
                Self {
                    $($field: reader.field(fields, $field),)*
                    $($part: $crate::model::format::Record::read_fields(fields, reader),)*
                }
            }

            fn write_fields(&self, fields: &mut Vec<(&'static str, $crate::model::data::Data)>) {
                $(if record!(@is $($required)?) || !$crate::model::format::Format::is_absent(&self.$field) {
                    fields.push((stringify!($field), $crate::model::format::Format::write(&self.$field)));
                })*
                $($crate::model::format::Record::write_fields(&self.$part, fields);)*
            }
        }

        impl $crate::model::format::Format for $name {
            fn read(term: &$crate::term::Term, reader: &$crate::model::format::Reader<'_>) -> $crate::report::Checked<Self> {
                reader.record(term)$(.map(|record| $after(record, &term.as_call())))?
            }

            fn write(&self) -> $crate::model::data::Data {
                $crate::model::data::Data::Struct(stringify!($name), $crate::model::format::fields_of(self))
            }
        }

        $crate::model::serde_by_format!($name);
        record!(@new $name $($primary)?; $($field: $type),*);
        record!(@setters $name $($setters)?; $($(#[doc = $doc])+ $field: $type,)*);
    };
    (@option) => { None };
    (@option $value:expr) => { Some($value) };
    (@is) => { false };
    (@is required) => { true };
    (@new $name:ident; $($rest:tt)*) => {};
    // The primary field is declared first.
    (@new $name:ident $primary:ident; $first:ident: $type:ty $(, $field:ident: $other:ty)*) => {
        impl $name {
            #[doc = concat!("One with this `", stringify!($primary), "`.")]
            pub fn new<V>($primary: V) -> Self where $type: $crate::model::Accepts<V> {
                Self::default().$primary($primary)
            }
        }
    };
    (@setters $name:ident; $($(#[$doc:meta])+ $field:ident: $type:ty,)*) => {
        impl $name {
            $($(#[$doc])+
            pub fn $field<V>(mut self, value: V) -> Self where $type: $crate::model::Accepts<V> {
                self.$field = $crate::model::Accepts::accept(value);
                self
            })*
        }
    };
    (@setters $name:ident $setters:ident; $($(#[$doc:meta])+ $field:ident: $type:ty,)*) => {
        #[doc = concat!("Sets the fields of [`", stringify!($name), "`] in anything that has them.")]
        pub trait $setters: AsMut<$name> + Sized {
            $($(#[$doc])+
            #[must_use]
            fn $field<V>(mut self, value: V) -> Self where $type: $crate::model::Accepts<V> {
                self.as_mut().$field = $crate::model::Accepts::accept(value);
                self
            })*
        }

        impl<T: AsMut<$name>> $setters for T {}

        impl AsMut<$name> for $name {
            fn as_mut(&mut self) -> &mut Self {
                self
            }
        }
    };
}

/// Declares an enum of records, which documents tell apart by name. The two texts are for errors.
macro_rules! variants {
    ($(#[$meta:meta])* pub enum $name:ident($noun:literal, $example:literal, $as_call:path) {
        $first:ident($first_type:ty), $($variant:ident $(or $alias:ident)?($type:ty),)*
    }) => {
        variants!(@all $(#[$meta])* $name $noun $example $as_call; $first($first_type), $($variant $(or $alias)?($type),)*);

        impl Default for $name {
            fn default() -> Self {
                Self::$first(Default::default())
            }
        }
    };
    (@all $(#[$meta:meta])* $name:ident $noun:literal $example:literal $as_call:path; $($variant:ident $(or $alias:ident)?($type:ty),)*) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each variant is its record, which has the docs")]
        pub enum $name {
            $($variant($type),)*
        }

        impl $name {
            /// The name and the fields of each kind.
            pub const KINDS: &'static [(&'static str, &'static $crate::schema::RecordInfo)] =
                &[$((stringify!($variant), <$type>::INFO), $((stringify!($alias), <$type>::INFO),)?)*];
        }

        $(impl From<$type> for $name {
            fn from(record: $type) -> Self {
                Self::$variant(record)
            }
        })*

        impl $crate::model::format::Format for $name {
            const HOLDS_WIDGETS: bool = matches!($noun.as_bytes(), b"widget");

            fn read(term: &$crate::term::Term, reader: &$crate::model::format::Reader<'_>) -> $crate::report::Checked<Self> {
                // A function for each kind keeps this frame small, as widgets nest.
                type Read = fn(&$crate::term::Term, &$crate::model::format::Reader<'_>) -> $crate::report::Checked<$name>;
                let call = $as_call(term);
                let read: Read = match call.head() {
                    $(Some(stringify!($variant) $(| stringify!($alias))?) => |call, reader| <$type>::read(call, reader).map(Self::$variant),)*
                    Some("None") if Self::HOLDS_WIDGETS => return Ok(Self::default()),
                    None | Some("") => return Err(term.expected($example)),
                    Some(head) => return Err(term.span.unknown($noun, head, Self::KINDS.iter().map(|(name, _)| *name))),
                };
                read(&call, reader)
            }

            fn write(&self) -> $crate::model::data::Data {
                let (name, fields) = match self {
                    $(Self::$variant(record) => (stringify!($variant), $crate::model::format::fields_of(record)),)*
                };
                $crate::model::data::Data::Variant(name, fields)
            }
        }

        $crate::model::serde_by_format!($name);
    };
}

/// Declares an enum of words, which documents may write bare or in quotes, in any letter case.
macro_rules! keywords {
    ($(#[$meta:meta])* pub enum $name:ident { $($(#[$variant_meta:meta])* $variant:ident,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_meta])* $variant,)*
        }

        impl $crate::model::format::Format for $name {
            fn read(term: &$crate::term::Term, _: &$crate::model::format::Reader<'_>) -> $crate::report::Checked<Self> {
                term.keyword(&[$((stringify!($variant), Self::$variant),)*])
            }

            fn write(&self) -> $crate::model::data::Data {
                $crate::model::data::Data::Word(match self { $(Self::$variant => stringify!($variant),)* })
            }
        }

        $crate::model::serde_by_format!($name);
    };
}

/// Gives a type serde, by way of its `Format`, and lets a field of it be set to whatever converts into it.
macro_rules! serde_by_format {
    ($name:ident) => {
        $crate::model::serde_by_format!(@serde $name);

        impl<V: Into<$name>> $crate::model::Accepts<V> for $name {
            fn accept(value: V) -> Self {
                value.into()
            }
        }
    };
    (@serde $name:ident $(<$item:ident>)?) => {
        impl<$($item: $crate::model::format::Format)?> serde::Serialize for $name<$($item)?> {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                $crate::model::format::Format::write(self).serialize(serializer)
            }
        }

        impl<'de, $($item: $crate::model::format::Format)?> serde::Deserialize<'de> for $name<$($item)?> {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $crate::model::data::deserialize(deserializer)
            }
        }
    };
}

pub(crate) use {keywords, record, serde_by_format, variants};
