//! The language of this process's messages.

use std::sync::RwLock;

use mvn_source::{Locale, Text};

static CHOSEN: RwLock<Option<Locale>> = RwLock::new(None);

/// A message in the current language. Takes what `text!` takes.
macro_rules! say {
    ($($message:tt)+) => {
        mvn_source::text!($($message)+).get($crate::locale::current()).to_owned()
    };
}
pub(crate) use say;

pub(crate) fn current() -> Locale {
    let chosen = CHOSEN.read().ok().and_then(|chosen| *chosen);
    chosen.unwrap_or_else(|| choose(from_environment()))
}

pub(crate) fn choose(locale: Locale) -> Locale {
    if let Ok(mut chosen) = CHOSEN.write() {
        *chosen = Some(locale);
    }
    locale
}

/// Takes the language that an editor says it is in, unless the user chose one.
pub(crate) fn follow_editor(tag: Option<&str>) {
    if let Some(tag) = tag
        && std::env::var_os("MVN_LANG").is_none_or(|chosen| chosen.is_empty())
    {
        choose(Locale::from_tag(tag));
    }
}

/// A message in the current language.
pub(crate) fn said(text: &Text) -> &str {
    text.get(current())
}

fn from_environment() -> Locale {
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    let set = ["MVN_LANG", "LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable);
    set.or_else(sys_locale::get_locale).map_or(Locale::English, |tag| Locale::from_tag(&tag))
}
