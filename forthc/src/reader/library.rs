//! The standard words. A few are operations; the rest are written in Forth, one a line, and each
//! is read the first time that it is named.

use std::collections::HashMap;

use mvn_ir::{Binary, Relation};
use mvn_source::{RunTimeError, Span};

use super::input::{Input, Origin};
use super::{Entry, Reader};
use crate::cells::Cells;
use crate::code::{Defining, Definition, EXECUTE, InputWord, Op, Primitive, WordId};
use crate::shadow::DATA_END;

const CORE: &str = include_str!("core.fs");
/// These come before the core: with no `BASE` in sight, on the EWVM, and with 32-bit cells.
const DECIMAL_ONLY: &str = include_str!("decimal.fs");
const WIDE: &str = include_str!("wide.fs");
const EWVM: &str = include_str!("ewvm.fs");

/// The words that the reader carries out where it meets them. To a program they are immediate.
const BUILT_IN: &str = "\\ ( .( .\" S\" C\" ABORT\" ; DOES> RECURSE EXIT { {: LOCALS| [ LITERAL [CHAR] ['] TO IS \
    ACTION-OF S\\\" \
    POSTPONE [COMPILE] IF ELSE THEN ENDIF BEGIN UNTIL WHILE REPEAT AGAIN DO ?DO LOOP +LOOP \
    +DO U+DO -DO U-DO -LOOP LEAVE CASE OF ENDOF ENDCASE";

/// A straight definition up to this long is put in place of its uses.
const LONGEST_SPLICED: usize = 6;

fn operation(name: &str, cells: Cells) -> Option<Op> {
    use Primitive::{Binary as Single, Compare, Double};
    let primitive = match name {
        "DROP" => Primitive::Drop,
        "+" => Single(Binary::Add),
        "-" => Single(Binary::Subtract),
        "*" => Single(Binary::Multiply),
        "(/)" => Single(Binary::Divide),
        "(U/)" => Single(Binary::DivideUnsigned),
        "(MOD)" => Single(Binary::Remainder),
        "AND" => Single(Binary::And),
        "OR" => Single(Binary::Or),
        "XOR" => Single(Binary::Xor),
        "LSHIFT" => Single(Binary::ShiftLeft),
        "RSHIFT" => Single(Binary::ShiftRightUnsigned),
        "ARSHIFT" => Single(Binary::ShiftRight),
        "D+" => Double(Binary::Add),
        "D-" => Double(Binary::Subtract),
        "(D*)" => Double(Binary::Multiply),
        "(D/)" => Double(Binary::Divide),
        "(UD/)" => Double(Binary::DivideUnsigned),
        "=" => Compare(Relation::Equal),
        "<" => Compare(Relation::Less),
        "U<" => Compare(Relation::Below),
        "@" => Primitive::Fetch,
        "!" => Primitive::Store,
        "C@" => Primitive::FetchByte,
        "C!" => Primitive::StoreByte,
        "EMIT" => Primitive::Emit,
        "KEY" => Primitive::Key,
        "(.R)" => Primitive::PrintNumber { signed: true },
        "(U.R)" => Primitive::PrintNumber { signed: false },

        "DEPTH" => Primitive::Depth,
        "(CELL@)" => Primitive::FetchCell,
        "(CELL!)" => Primitive::StoreCell,
        _ => return other_operation(name, cells),
    };
    Some(Op::Primitive(primitive))
}

fn other_operation(name: &str, cells: Cells) -> Option<Op> {
    // Room for a double in binary, a few more characters, and a cell.
    let held_bytes = 20 * cells.bytes();
    Some(match name {
        ">R" => Op::ToReturn,
        "R>" => Op::FromReturn,
        "R@" | "I" => Op::PickReturn(0),
        "I'" => Op::PickReturn(1),
        "J" => Op::PickReturn(2),
        "K" => Op::PickReturn(4),
        "CR" => Op::Print(b"\n".to_vec()),
        "EXECUTE" => Op::Call(EXECUTE),
        "BYE" | "QUIT" => Op::Halt,
        "ABORT" => Op::Fail(RunTimeError::Aborted),
        "(UNDERFLOW)" => Op::Fail(RunTimeError::StackUnderflow),
        "(OVERFLOW)" => Op::Fail(RunTimeError::OutOfMemory),
        "PAD" => Op::Buffer("pad", 84),
        "CELL" => Op::Literal(cells.bytes().into()),
        "(DATA-END)" => Op::Literal(DATA_END as i64),
        "(ALLOCATE)" => Op::Define(Defining::Allocate),
        "MARKER" => Op::Define(Defining::Marker),
        "(BASE)" => Op::Literal(cells.base_address().into()),
        "(HELD)" => Op::Buffer("held", held_bytes),
        "(HELD-BYTES)" => Op::Literal(held_bytes.into()),
        "CREATE" => Op::Define(Defining::Create),
        "CONSTANT" => Op::Define(Defining::Constant),
        "(VALUE)" => Op::Define(Defining::Value(1)),
        "(2VALUE)" => Op::Define(Defining::Value(2)),
        "HERE" => Op::Define(Defining::Here),
        "ALLOT" => Op::Define(Defining::Allot),
        "'" => Op::Define(Defining::Tick),
        ">BODY" => Op::Define(Defining::Body),
        "CHAR" => Op::Define(Defining::Char),
        "IMMEDIATE" => Op::Define(Defining::Immediate),
        "COMPILE," => Op::Define(Defining::CompileToken),
        "STATE" => Op::Define(Defining::State),
        "FIND" => Op::Define(Defining::Find),
        "EVALUATE" => Op::Define(Defining::Input(InputWord::Evaluate)),
        "SOURCE" => Op::Define(Defining::Input(InputWord::Source)),
        "SOURCE-ID" => Op::Define(Defining::Input(InputWord::SourceId)),
        ">IN" => Op::Define(Defining::Input(InputWord::Position)),
        "PARSE" => Op::Define(Defining::Input(InputWord::Parse)),
        "PARSE-NAME" => Op::Define(Defining::Input(InputWord::ParseName)),
        "WORD" => Op::Define(Defining::Input(InputWord::Word)),
        "REFILL" => Op::Define(Defining::Input(InputWord::Refill)),
        "(SAVE-INPUT)" => Op::Define(Defining::Input(InputWord::Save)),
        "(RESTORE-INPUT)" => Op::Define(Defining::Input(InputWord::Restore)),
        ":" => Op::Define(Defining::BuiltIn(":")),
        ":NONAME" => Op::Define(Defining::BuiltIn(":NONAME")),
        "]" => Op::Define(Defining::BuiltIn("]")),
        _ => return None,
    })
}

fn definitions(text: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    text.lines().filter_map(|line| line.strip_prefix(": ")?.split_once(' '))
}

/// The text of each word that is written in Forth, by name.
pub(super) fn texts(cells: Cells, uses_base: bool) -> HashMap<&'static str, &'static str> {
    let mut texts = HashMap::new();
    for (applies, file) in [
        (cells == Cells::Ewvm, EWVM),
        (cells == Cells::Bits32, WIDE),
        (!uses_base, DECIMAL_ONLY),
        (true, CORE),
    ] {
        if applies {
            for (name, text) in definitions(file) {
                texts.entry(name).or_insert(text);
            }
        }
    }
    texts
}

/// The words to suggest for a misspelt one.
pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
    let built_in = "CELL DROP EMIT KEY DEPTH EXECUTE CREATE CONSTANT HERE ALLOT CHAR THEN ELSE BEGIN UNTIL WHILE REPEAT AGAIN LOOP LEAVE RECURSE EXIT CASE ENDOF ENDCASE";
    definitions(CORE)
        .map(|(name, _)| name)
        .filter(|name| !name.starts_with('('))
        .chain(built_in.split(' '))
        .map(|name| name as &'a str)
}

/// What a use of a word compiles to.
pub(super) fn uses(id: WordId, word: &Definition) -> Vec<Op> {
    // A word that has not ended has no steps yet.
    let Some((_, body)) = word.steps.split_last() else { return vec![Op::Call(id)] };
    let is_straight = body.iter().all(|(op, _)| {
        op.target().is_none() && !matches!(op, Op::Exit | Op::Local(_) | Op::SetLocal(_))
    });
    let is_spliced = word.span.is_none() && is_straight && body.len() <= LONGEST_SPLICED;
    if is_spliced { body.iter().map(|(op, _)| op.clone()).collect() } else { vec![Op::Call(id)] }
}

impl Reader<'_, '_> {
    pub(super) fn library_word(&mut self, name: &str) -> Option<Entry> {
        if let Some(entry) = self.library.get(name) {
            return Some(entry.clone());
        }
        let mut entry = Entry::default();
        if let Some(&text) = self.library_texts.get(name) {
            let body = text.strip_suffix(" IMMEDIATE");
            entry.is_immediate = body.is_some();
            entry.ops = self.read_library_word(name, body.unwrap_or(text));
        } else if let Some(op) = operation(name, self.code.cells) {
            entry.ops = vec![op];
        } else {
            let built_in = BUILT_IN.split(' ').find(|&word| word == name)?;
            entry.is_immediate = true;
            entry.ops = vec![Op::Define(Defining::BuiltIn(built_in))];
        }
        self.library.insert(name.to_owned(), entry.clone());
        Some(entry)
    }

    pub(super) fn emit_library_word(&mut self, name: &str, span: Span) {
        let ops = self.library_word(name).unwrap_or_default().ops;
        self.emit_all(ops, span);
    }

    fn read_library_word(&mut self, name: &str, text: &'static str) -> Vec<Op> {
        let id = self.begin(&name.to_lowercase(), None);
        let input = Input::new(text, Origin::Library, self.previous);
        self.with_input(input, |reader| {
            while let Some(word) = reader.next_word() {
                if let Err(failure) = reader.compile(&word) {
                    reader.fail(failure);
                }
            }
        });
        uses(id, &self.code.words[id])
    }
}
