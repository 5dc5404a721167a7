//! The reference: each instruction, directive, register, device and warning, with an example.
//!
//! The text is in the files beside this one. An entry starts with `## NAME`, and its other lines
//! are `key: value`, or `|` and a line of the latest `file`. What the machine's table and the table
//! of warnings already say is taken from them.

use std::sync::LazyLock;

use mvn_core::{DeviceId, Opcode};
use mvn_driver::Warning;
use mvn_source::{Locale, Text, text};

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let files = [
        (Topic::Instruction, include_str!("instructions.txt")),
        (Topic::Directive, include_str!("directives.txt")),
        (Topic::Register, include_str!("registers.txt")),
        (Topic::Device, include_str!("devices.txt")),
        (Topic::Warning, include_str!("warnings.txt")),
    ];
    let entries = |(topic, text): (Topic, &'static str)| {
        text.split("## ").skip(1).map(move |entry| Entry::read(topic, entry))
    };
    files.into_iter().flat_map(entries).collect()
});

/// What sort of thing an entry explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// One of the machine's sixteen.
    Instruction,
    /// An order to the assembler.
    Directive,
    /// A register, or a field of one.
    Register,
    /// A type of device.
    Device,
    /// A warning, which is known by its name.
    Warning,
}

/// The explanation of one thing.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Its name.
    pub name: &'static str,
    /// What it is.
    pub topic: Topic,
    /// How it is written. It is empty for a warning.
    pub form: &'static str,
    /// A small program that shows it at work.
    pub example: Example,
    other_names: &'static str,
    english: &'static str,
    portuguese: &'static str,
}

/// Some files, and what a command makes of them. A test runs each.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Example {
    /// The name and the text of each file.
    pub files: Vec<(&'static str, String)>,
    /// The command.
    pub command: &'static str,
    /// A piece of what it shows, which is the same in every language.
    pub shows: String,
}

impl Topic {
    /// The heading over all its entries.
    pub fn heading(self) -> Text {
        match self {
            Self::Instruction => text!("Instructions", "Instruções"),
            Self::Directive => text!("Directives", "Pseudoinstruções"),
            Self::Register => text!("Registers", "Registradores"),
            Self::Device => text!("Devices", "Dispositivos"),
            Self::Warning => text!("Warnings", "Avisos"),
        }
    }
}

impl Entry {
    /// Every entry, topic by topic.
    pub fn all() -> &'static [Self] {
        &ENTRIES
    }

    /// The entry with this name, in any letter case. An instruction is found by either mnemonic,
    /// and a device by its operand too, such as `/100`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = Opcode::from_mnemonic(name).map_or(name, |opcode| opcode.mnemonic());
        if let Some(Ok(operand)) = name.strip_prefix('/').map(|it| u16::from_str_radix(it, 16)) {
            return Self::device(operand);
        }
        Self::all().iter().find(|entry| entry.names().any(|it| it.eq_ignore_ascii_case(name)))
    }

    /// Its name, and the others that it is found by.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.other_names.split_whitespace())
    }

    /// What it is or does, in paragraphs of Markdown.
    pub fn description(&self) -> Text {
        let own = Text::new(self.english, self.portuguese);
        if let Some(warning) = Warning::named(self.name) {
            let cause =
                Text::new(warning.cause(Locale::English), warning.cause(Locale::Portuguese));
            return text!("Drawn by {cause}.\n\n{own}", "Causa: {cause}.\n\n{own}", cause, own);
        }
        match Opcode::from_mnemonic(self.name) {
            Some(opcode) => {
                let facts = facts(opcode);
                text!("{own}\n\n{facts}", "{own}\n\n{facts}", own, facts)
            }
            None => own,
        }
    }

    /// Every entry with its example, as one text of Markdown.
    pub fn all_as_markdown() -> Text {
        let whole = |locale| {
            let mut text = String::new();
            for entries in Self::all().chunk_by(|one, other| one.topic == other.topic) {
                text += &format!("## {}\n\n", entries[0].topic.heading().get(locale));
                text.extend(entries.iter().map(|entry| entry.as_markdown(locale)));
            }
            text
        };
        Text::new(whole(Locale::English), whole(Locale::Portuguese))
    }

    fn as_markdown(&self, locale: Locale) -> String {
        let title = if self.form.is_empty() { self.name } else { self.form };
        let description = self.description();
        let Example { files, command, shows } = &self.example;
        let files: String = files.iter().map(|(name, text)| format!("{name}:\n{text}\n")).collect();
        let description = description.get(locale);
        format!("### {title}\n\n{description}\n\n```\n{files}$ {command}\n… {shows} …\n```\n\n")
    }

    /// The type of device that an operand of `GD` or `PD` names, by custom.
    pub(crate) fn device(operand: u16) -> Option<&'static Self> {
        let mut devices = Self::all().iter().filter(|entry| entry.topic == Topic::Device);
        devices.nth(DeviceId(operand).device_type().into())
    }

    fn read(topic: Topic, text: &'static str) -> Self {
        let name = text.lines().next().unwrap_or_default();
        let mut entry = Self {
            name,
            topic,
            form: "",
            example: Example { shows: format!("[{name}]"), ..Example::default() },
            other_names: "",
            english: "",
            portuguese: "",
        };
        for line in text.lines().skip(1) {
            match line.split_once(' ').unwrap_or((line, "")) {
                ("also:", names) => entry.other_names = names,
                ("form:", form) => entry.form = form,
                ("en:", text) => entry.english = text,
                ("pt:", text) => entry.portuguese = text,
                ("file:", name) => entry.example.files.push((name, String::new())),
                ("run:", command) => entry.example.command = command,
                ("shows:", piece) => entry.example.shows = piece.to_owned(),
                ("|", line) => {
                    if let Some((_, file)) = entry.example.files.last_mut() {
                        *file += &format!("{line}\n");
                    }
                }
                _ => {}
            }
        }
        entry
    }
}

/// The instructions and the directives.
pub(crate) fn operations() -> impl Iterator<Item = &'static Entry> {
    Entry::all().iter().filter(|entry| matches!(entry.topic, Topic::Instruction | Topic::Directive))
}

fn facts(opcode: Opcode) -> Text {
    let code = opcode as u8;
    let cycles = opcode.cycles();
    let transfers: Vec<_> = opcode.transfers().iter().map(|it| format!("`{it}`")).collect();
    let transfers = transfers.join(", ");
    let classic = opcode.classic_mnemonic();
    let also = if classic == opcode.mnemonic() {
        Text::default()
    } else {
        text!(" It is also written `{classic}`.", " Também se escreve `{classic}`.")
    };
    text!(
        "Opcode {code:X}. {cycles} cycles: the three of the fetch, then {transfers}.{also}",
        "Código de operação {code:X}. {cycles} ciclos: os três da busca, e depois {transfers}.{also}",
        also
    )
}
