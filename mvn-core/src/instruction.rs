//! The instruction table, which the machine, the assembler, the disassembler and the manual read.

use std::fmt;

/// What one cycle does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transfer {
    /// `MAR←IC`
    IcToMar,
    /// `MDR←M[MAR]`
    MemoryToMdr,
    /// `IR←MDR`
    MdrToIr,
    /// `IR←A000`: the timer replaces the fetched word.
    InterruptToIr,
    /// `IC←OI`
    OiToIc,
    /// `IC←OI` if AC is zero.
    OiToIcIfZero,
    /// `IC←OI` if AC is negative.
    OiToIcIfNegative,
    /// `AC←OI`
    OiToAc,
    /// `MAR←OI`
    OiToMar,
    /// `AC←AC+MDR`
    Add,
    /// `AC←AC−MDR`
    Subtract,
    /// `AC←AC×MDR`
    Multiply,
    /// `AC←AC÷MDR`
    Divide,
    /// `AC←MDR`
    MdrToAc,
    /// `MDR←AC`
    AcToMdr,
    /// `M[MAR]←MDR`
    MdrToMemory,
    /// `MDR←IC+2`
    ReturnAddressToMdr,
    /// `IC←OI+2`
    EntryToIc,
    /// `IC←MDR`
    MdrToIc,
    /// The machine stops.
    Halt,
    /// `AC←D[OI]`, from a device.
    DeviceToAc,
    /// `D[OI]←AC`, to a device.
    AcToDevice,
    /// The supervisor serves a call, outside the processor.
    Supervisor,
}

impl fmt::Display for Transfer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::IcToMar => "MAR←IC",
            Self::MemoryToMdr => "MDR←M[MAR]",
            Self::MdrToIr => "IR←MDR",
            Self::InterruptToIr => "IR←A000",
            Self::OiToIc => "IC←OI",
            Self::OiToIcIfZero => "AC=0: IC←OI",
            Self::OiToIcIfNegative => "AC<0: IC←OI",
            Self::OiToAc => "AC←OI",
            Self::OiToMar => "MAR←OI",
            Self::Add => "AC←AC+MDR",
            Self::Subtract => "AC←AC−MDR",
            Self::Multiply => "AC←AC×MDR",
            Self::Divide => "AC←AC÷MDR",
            Self::MdrToAc => "AC←MDR",
            Self::AcToMdr => "MDR←AC",
            Self::MdrToMemory => "M[MAR]←MDR",
            Self::ReturnAddressToMdr => "MDR←IC+2",
            Self::EntryToIc => "IC←OI+2",
            Self::MdrToIc => "IC←MDR",
            Self::Halt => "HALT",
            Self::DeviceToAc => "AC←D[OI]",
            Self::AcToDevice => "D[OI]←AC",
            Self::Supervisor => "OS(OI)",
        })
    }
}

/// The cycles that every instruction starts with.
pub const FETCH: [Transfer; 3] = [Transfer::IcToMar, Transfer::MemoryToMdr, Transfer::MdrToIr];

struct Row {
    /// The modern spelling first, then the classic one if it differs, then any other.
    spellings: &'static [&'static str],
    execute: &'static [Transfer],
}

macro_rules! instruction_table {
    ($($(#[$doc:meta])* $name:ident $spellings:tt => [$($transfer:ident),+];)+) => {
        /// The top four bits of an instruction.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Opcode { $($(#[$doc])* $name),+ }

        impl Opcode {
            /// All of them, in the order of their codes.
            pub const ALL: [Self; 16] = [$(Self::$name),+];
        }

        const TABLE: [Row; 16] =
            [$(Row { spellings: &$spellings, execute: &[$(Transfer::$transfer),+] }),+];
    };
}

instruction_table! {
    /// Jump.
    Jump ["JP"] => [OiToIc];
    /// Jump if AC is zero.
    JumpIfZero ["JZ"] => [OiToIcIfZero];
    /// Jump if AC is negative.
    JumpIfNegative ["JN"] => [OiToIcIfNegative];
    /// Load the operand itself.
    LoadValue ["LV"] => [OiToAc];
    /// Add a word.
    Add ["AD", "+"] => [OiToMar, MemoryToMdr, Add];
    /// Subtract a word.
    Subtract ["SB", "-"] => [OiToMar, MemoryToMdr, Subtract];
    /// Multiply by a word.
    Multiply ["ML", "*"] => [OiToMar, MemoryToMdr, Multiply];
    /// Divide by a word, signed, toward zero.
    Divide ["DV", "/"] => [OiToMar, MemoryToMdr, Divide];
    /// Load a word.
    Load ["LD"] => [OiToMar, MemoryToMdr, MdrToAc];
    /// Store AC.
    Store ["MM"] => [OiToMar, AcToMdr, MdrToMemory];
    /// Call a subroutine, leaving the return address in its first word.
    Call ["SC"] => [OiToMar, ReturnAddressToMdr, MdrToMemory, EntryToIc];
    /// Return from a subroutine.
    Return ["RS"] => [OiToMar, MemoryToMdr, MdrToIc];
    /// Halt.
    Halt ["HM"] => [Halt];
    /// Read a word from a device.
    Get ["GD"] => [DeviceToAc];
    /// Write AC to a device.
    Put ["PD"] => [AcToDevice];
    /// Call the supervisor.
    Supervisor ["OS", "OS", "SO"] => [Supervisor];
}

impl Opcode {
    /// The opcode with this mnemonic, of either generation and in any letter case.
    pub fn from_mnemonic(text: &str) -> Option<Self> {
        let spelled = |spelling: &&str| spelling.eq_ignore_ascii_case(text);
        Self::ALL.into_iter().find(|opcode| TABLE[*opcode as usize].spellings.iter().any(spelled))
    }

    /// The mnemonic of the modern tools.
    pub fn mnemonic(self) -> &'static str {
        TABLE[self as usize].spellings[0]
    }

    /// The mnemonic of the classic tools.
    pub fn classic_mnemonic(self) -> &'static str {
        TABLE[self as usize].spellings.get(1).unwrap_or(&self.mnemonic())
    }

    /// The transfers that follow the three of the fetch.
    pub const fn transfers(self) -> &'static [Transfer] {
        TABLE[self as usize].execute
    }

    /// The cycles it takes, fetch included.
    pub const fn cycles(self) -> u8 {
        (FETCH.len() + self.transfers().len()) as u8
    }

    /// Whether it reads the word at its operand.
    #[inline]
    pub fn reads_memory(self) -> bool {
        self.transfers().contains(&Transfer::MemoryToMdr)
    }

    /// Whether it writes the word at its operand.
    #[inline]
    pub fn writes_memory(self) -> bool {
        self.transfers().contains(&Transfer::MdrToMemory)
    }

    /// Whether it is `JP`, `JZ` or `JN`.
    pub fn is_jump(self) -> bool {
        matches!(self, Self::Jump | Self::JumpIfZero | Self::JumpIfNegative)
    }

    /// Whether the next word can be the next instruction executed, at once or after a call.
    pub fn continues(self) -> bool {
        !matches!(self, Self::Jump | Self::Return | Self::Halt)
    }
}

/// A word read as an instruction. Every word is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction(pub u16);

impl Instruction {
    /// Encodes an instruction; only the low 12 bits of the operand count.
    pub const fn new(opcode: Opcode, operand: u16) -> Self {
        Self((opcode as u16) << 12 | operand & 0xFFF)
    }

    /// The OP field.
    pub const fn opcode(self) -> Opcode {
        Opcode::ALL[(self.0 >> 12) as usize]
    }

    /// The OI field.
    pub const fn operand(self) -> u16 {
        self.0 & 0xFFF
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} /{:03X}", self.opcode().mnemonic(), self.operand())
    }
}
