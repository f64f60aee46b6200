//! Makes the types of [`settings`](crate::settings) from one list.

/// Each group becomes a struct with a field for each setting, and each setting a variant of
/// `Setting`. Those `elsewhere` can be spoken of, but have no field.
macro_rules! catalog {
    (
        $(
            #[doc = $group_doc:literal]
            $Group:ident $group:ident: $Struct:ident {
                $(
                    $(#[doc = $doc:literal])+
                    $number:literal $Variant:ident $field:ident: $Type:ty = $placeholder:literal,
                )+
            }
        )+
        ; elsewhere { $(#[doc = $other_doc:literal] $other_number:literal $Other:ident $other:ident,)+ }
    ) => {
        /// Everything that decides a plan, but for the files. Start from the default, and set the
        /// fields or [apply](Settings::apply) changes. It is serialised as one flat map, by
        /// [key](Setting::key), without what is not set.
        #[derive(Debug, Clone, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Settings {
            $(#[doc = $group_doc] pub $group: $Struct,)+
        }

        $(
            #[doc = $group_doc]
            #[derive(Debug, Clone, Default, PartialEq)]
            #[non_exhaustive]
            pub struct $Struct {
                $($(#[doc = $doc])+ pub $field: $Type,)+
            }
        )+

        /// One part of the [`Settings`].
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Group {
            $(#[doc = $group_doc] $Group,)+
        }

        /// One field of the [`Settings`], or an input that a message may speak of.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $($($(#[doc = $doc])+ $Variant = $number,)+)+
            $(#[doc = $other_doc] $Other = $other_number,)+
        }

        impl Group {
            /// All of them.
            pub const ALL: &'static [Self] = &[$(Self::$Group,)+];

            /// A heading for its settings.
            pub fn title(self) -> &'static str {
                match self {
                    $(Self::$Group => $group_doc.trim(),)+
                }
            }

            /// Its settings.
            pub fn settings(self) -> &'static [Setting] {
                match self {
                    $(Self::$Group => &[$(Setting::$Variant,)+],)+
                }
            }
        }

        impl Setting {
            /// Its name in JSON, such as `empty_as_zero`.
            pub fn key(self) -> &'static str {
                match self {
                    $($(Self::$Variant => stringify!($field),)+)+
                    $(Self::$Other => stringify!($other),)+
                }
            }

            /// What it means.
            pub fn help(self) -> &'static str {
                match self {
                    $($(Self::$Variant => concat!($($doc),+).trim(),)+)+
                    $(Self::$Other => $other_doc.trim(),)+
                }
            }

            /// A word that stands for its value, such as `COLUMN`.
            pub fn placeholder(self) -> &'static str {
                match self {
                    $($(Self::$Variant => $placeholder,)+)+
                    $(Self::$Other => "FILE",)+
                }
            }

            /// How many values it takes, and of what kind.
            pub fn takes(self) -> (Arity, Form) {
                match self {
                    $($(Self::$Variant => <$Type>::TAKES,)+)+
                    $(Self::$Other => (Arity::One, Form::Text),)+
                }
            }
        }

        impl Settings {
            /// The values of a setting as [`Settings::set`] takes them; none if it is not set.
            pub fn get(&self, setting: Setting) -> Vec<String> {
                match setting {
                    $($(Setting::$Variant => self.$group.$field.texts(),)+)+
                    $(Setting::$Other => Vec::new(),)+
                }
            }

            pub(crate) fn put(&mut self, setting: Setting, text: &str) -> Result<(), String> {
                match setting {
                    $($(Setting::$Variant => self.$group.$field.put(text, $placeholder),)+)+
                    $(Setting::$Other => Err("it is an input, and not a setting".into()),)+
                }
            }
        }
    };
}

pub(crate) use catalog;
