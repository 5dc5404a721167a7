//! Messages in both languages.

use std::borrow::Cow;
use std::fmt;

/// A language that messages are shown in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Locale {
    /// English.
    #[default]
    English,
    /// Brazilian Portuguese.
    Portuguese,
}

impl Locale {
    /// Reads a tag such as `pt_BR.UTF-8`; all that is not Portuguese is English.
    pub fn from_tag(tag: &str) -> Self {
        match tag.get(..2) {
            Some(language) if language.eq_ignore_ascii_case("pt") => Self::Portuguese,
            _ => Self::English,
        }
    }

    /// Chooses between two forms of something.
    pub fn pick<T>(self, english: T, portuguese: T) -> T {
        match self {
            Self::English => english,
            Self::Portuguese => portuguese,
        }
    }
}

/// A message in every language. Build one with [`text!`](crate::text!).
///
/// It has no `Display`, so that no message is shown without a choice of language.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Box<[String; 2]>);

impl Text {
    /// A message from its two forms.
    pub fn new(english: impl Into<String>, portuguese: impl Into<String>) -> Self {
        Self(Box::new([english.into(), portuguese.into()]))
    }

    /// For [`text!`](crate::text!). There are a thousand of those, so each must be little code.
    #[doc(hidden)]
    #[inline(never)]
    pub fn formatted(english: fmt::Arguments, portuguese: fmt::Arguments) -> Self {
        Self::new(english.to_string(), portuguese.to_string())
    }

    /// Text that has no language: a name, a number, a piece of source.
    pub fn verbatim(text: impl Into<String>) -> Self {
        let text = text.into();
        Self::new(text.clone(), text)
    }

    /// The message in one language.
    pub fn get(&self, locale: Locale) -> &str {
        &self.0[locale.pick(0, 1)]
    }
}

/// Builds a [`Text`] from two format strings; leaving a translation out does not compile.
///
/// Variables named after the strings are `Text`s, and are inserted in the matching language.
///
/// ```
/// use mvn_source::{Locale, text};
///
/// let (name, cause) = ("a.asm", text!("it is empty", "está vazio"));
/// let message = text!("cannot run {name}: {cause}", "não é possível executar {name}: {cause}", cause);
/// assert_eq!(message.get(Locale::Portuguese), "não é possível executar a.asm: está vazio");
/// ```
///
/// ```compile_fail
/// mvn_source::text!("English alone");
/// ```
#[macro_export]
macro_rules! text {
    ($english:literal, $portuguese:literal $(, $part:ident)* $(,)?) => {
        $crate::Text::formatted(
            format_args!($english $(, $part = $part.get($crate::Locale::English))*),
            format_args!($portuguese $(, $part = $part.get($crate::Locale::Portuguese))*),
        )
    };
}

/// Replaces what a terminal would obey rather than show, one character for one.
/// Tabs and line feeds stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let reorders = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let obeyed = |c: char| (c.is_control() && c != '\t' && c != '\n') || reorders(c);
    if !text.contains(obeyed) {
        return Cow::Borrowed(text);
    }
    let picture = |c: char| match u32::from(c) {
        code @ 0..0x20 => char::from_u32(0x2400 + code).unwrap_or('\u{FFFD}'),
        _ => '\u{FFFD}',
    };
    text.chars().map(|c| if obeyed(c) { picture(c) } else { c }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locale_follows_the_language_of_a_tag() {
        assert_eq!(Locale::from_tag("pt_BR.UTF-8"), Locale::Portuguese);
        assert_eq!(Locale::from_tag("PT"), Locale::Portuguese);
        assert_eq!(Locale::from_tag("C"), Locale::English);
        assert_eq!(Locale::from_tag("ãé"), Locale::English);
    }

    #[test]
    fn escape_sequences_are_defused() {
        assert_eq!(printable("a\x1b[2J\u{9b}\tb"), "a␛[2J\u{FFFD}\tb");
    }
}
