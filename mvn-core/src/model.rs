//! The three machines, as settings of one core.

/// Which machine is emulated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The most useful behaviour of each generation.
    #[default]
    Standard,
    /// The Java simulator 4.5.
    Classic,
    /// The Python simulator 1.3.
    Modern,
}

/// Every way in which the processors and devices of the three machines differ.
pub(crate) struct Settings {
    pub shows_only_the_fetch: bool,
    pub halt_jumps: bool,
    /// Supervisor calls, and the stack pointer at FFE that they use.
    pub has_supervisor: bool,
    pub keyboard_by_lines: bool,
    pub screen_drops_zeros: bool,
    pub line_feed: &'static [u8],
    pub ignores_absent_output: bool,
}

impl Model {
    /// All of them.
    pub const ALL: &'static [Self] = &[Self::Standard, Self::Classic, Self::Modern];

    /// The name that users choose it by.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Classic => "classic",
            Self::Modern => "modern",
        }
    }

    /// The machine with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|model| model.name().eq_ignore_ascii_case(name))
    }

    pub(crate) const fn settings(self) -> Settings {
        let standard = Settings {
            shows_only_the_fetch: false,
            halt_jumps: true,
            has_supervisor: true,
            keyboard_by_lines: false,
            screen_drops_zeros: true,
            line_feed: b"",
            ignores_absent_output: false,
        };
        match self {
            Self::Standard => standard,
            Self::Classic => Settings {
                shows_only_the_fetch: true,
                has_supervisor: false,
                screen_drops_zeros: false,
                ..standard
            },
            Self::Modern => Settings {
                halt_jumps: false,
                keyboard_by_lines: true,
                screen_drops_zeros: false,
                line_feed: b"\n",
                ignores_absent_output: true,
                ..standard
            },
        }
    }
}
