//! The machines that a source can be compiled for.

use mvn_ir::Widths;

/// Whether this build can write C, and the code of the EWVM and of V0.
pub(crate) const HAS_TEXT_TARGETS: bool = cfg!(feature = "text-targets");

/// What to compile for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The MVN.
    #[default]
    Mvn,
    /// The interpreter of the IR.
    Ir,
    /// Portable C.
    C,
    /// The Java virtual machine.
    #[cfg(feature = "jvm")]
    Jvm,
    /// The stack machine of the University of Minho.
    Ewvm,
    /// The stack machine that L0 was defined with.
    V0,
}

struct Row {
    name: &'static str,
    extension: &'static str,
    /// The widths of the IR that it takes; `None` if only a language's own back end reaches it.
    widths: Option<Widths>,
}

impl Target {
    /// All of them.
    pub const ALL: &'static [Self] = &[
        Self::Mvn,
        Self::Ir,
        Self::C,
        #[cfg(feature = "jvm")]
        Self::Jvm,
        Self::Ewvm,
        Self::V0,
    ];

    fn row(self) -> Row {
        match self {
            Self::Mvn => Row { name: "mvn", extension: "mvn", widths: Some(Widths::NARROW) },
            Self::Ir => Row { name: "ir", extension: "ir", widths: Some(Widths::NARROW) },
            Self::C => Row { name: "c", extension: "c", widths: Some(Widths::WIDE) },
            #[cfg(feature = "jvm")]
            Self::Jvm => Row { name: "jvm", extension: "jar", widths: Some(Widths::WIDE) },
            Self::Ewvm => Row { name: "ewvm", extension: "vm", widths: None },
            Self::V0 => Row { name: "v0", extension: "v0", widths: None },
        }
    }

    /// The name that users choose it by.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The target with this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|target| target.name() == name)
    }

    /// The usual extension of its files.
    pub fn extension(self) -> &'static str {
        self.row().extension
    }

    /// Whether it starts from the IR, and so serves every language.
    pub fn takes_ir(self) -> bool {
        self.row().widths.is_some()
    }

    pub(crate) fn widths(self) -> Widths {
        self.row().widths.unwrap_or(Widths::NARROW)
    }
}
