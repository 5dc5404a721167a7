//! Forth's stack is the machine's own, and memory is its globals, one for each address.
//!
//! A routine entered by `call` cannot pop its caller's cells, so words are entered by `jump`. Each
//! has globals for its return stack, its locals and the number of the call to go back to, and
//! saves them on a stack of our own around a call that may re-enter it.

use std::collections::{BTreeMap, BTreeSet};

use mvn_ir::{Binary, Relation};
use mvn_source::{Diagnostic, Diagnostics, Locale, SourceFile, Span, text};

use crate::cells::{Cells, DATA_START};
use crate::code::{Code, EXECUTE, MAIN, Op, Primitive, WordId};
use crate::effects::{Effects, return_depths};
use crate::reader::read;

/// The globals below the data space.
const SCRATCH: usize = 0;
const SAVED_TOP: usize = 1;
const LINE: usize = 2;
const LINE_LEFT: usize = 3;
const DEPTH: usize = 4;
/// The room for the globals that recursive words save.
const SAVED_CELLS: usize = 2000;
/// The machine cuts longer strings.
const LONGEST_TEXT: usize = 100;

/// The text of an EWVM program.
pub fn to_ewvm(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<String> {
    let code = read(file, Cells::Ewvm, diagnostics)?;
    let text = Effects::of(&code).sure_underflow(&code).map_or_else(|| generate(&code), Err);
    text.map_err(|error| diagnostics.push(error)).ok()
}

/// A word's globals: the number of the call to go back to, its locals, and its return stack.
#[derive(Clone, Copy)]
struct Frame {
    first: usize,
    /// How many places call the word.
    calls: usize,
}

struct Generator<'a> {
    code: &'a Code,
    lines: Vec<String>,
    /// The frame of each word in use.
    frames: BTreeMap<WordId, Frame>,
    calls_made: BTreeMap<WordId, usize>,
    buffers: BTreeMap<&'static str, usize>,
    globals: usize,
    /// The machine cannot tell its depth, so a program that asks keeps count; this is not yet added.
    uncounted: Option<isize>,
    labels: usize,
}

fn generate(code: &Code) -> Result<String, Diagnostic> {
    let mut generator = Generator {
        code,
        lines: Vec::new(),
        frames: BTreeMap::new(),
        calls_made: BTreeMap::new(),
        buffers: code.buffers.iter().map(|(&name, &address)| (name, address.into())).collect(),
        globals: code.data.len(),
        uncounted: None,
        labels: 0,
    };
    generator.allocate()?;
    generator.emit(format!("pushn {}; start", generator.globals));
    for (address, &value) in code.data.iter().enumerate().skip(DATA_START.into()) {
        if value != 0 {
            generator.emit(format!("pushi {value}; storeg {address}"));
        }
    }
    for id in generator.frames.keys().copied().collect::<Vec<_>>() {
        generator.word(id)?;
    }
    Ok(generator.lines.join("\n") + "\n")
}

impl Generator<'_> {
    fn allocate(&mut self) -> Result<(), Diagnostic> {
        let mut pending = vec![MAIN];
        let mut recurses = false;
        while let Some(id) = pending.pop() {
            if let Some(frame) = self.frames.get_mut(&id) {
                frame.calls += 1;
                continue;
            }
            let word = &self.code.words[id];
            let depths = return_depths(word)?;
            let size = 1 + word.locals.len() + depths.iter().flatten().max().unwrap_or(&0);
            self.frames.insert(id, Frame { first: self.globals, calls: 1 });
            self.globals += size;
            for ((op, _), _) in word.steps.iter().zip(depths).filter(|(_, depth)| depth.is_some()) {
                match *op {
                    Op::Call(callee) => {
                        pending.push(callee);
                        recurses |= self.may_reenter(id, callee);
                    }
                    Op::Buffer(name, size) if !self.buffers.contains_key(name) => {
                        self.buffers.insert(name, self.globals);
                        self.globals += usize::from(size);
                    }
                    Op::Primitive(Primitive::Depth) => self.uncounted = Some(0),
                    _ => {}
                }
            }
        }
        self.buffers.insert("saved", self.globals);
        self.globals += if recurses { SAVED_CELLS } else { 0 };
        Ok(())
    }

    /// Whether a call can lead back to its caller. Words call only earlier ones, so it takes
    /// `RECURSE` or `EXECUTE`.
    fn may_reenter(&self, caller: WordId, callee: WordId) -> bool {
        if caller == callee {
            return true;
        }
        let has_tokens = self.code.words[EXECUTE].steps.len() > 1;
        if !has_tokens || caller == MAIN {
            return false;
        }
        let mut pending = vec![callee];
        let mut seen = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            for (op, _) in &self.code.words[id].steps {
                if let Op::Call(next) = *op {
                    pending.push(next);
                }
            }
        }
        seen.contains(&caller)
    }

    /// Adds instructions and labels, separated by `;`.
    fn emit(&mut self, text: impl AsRef<str>) {
        let line =
            |part: &str| if part.ends_with(':') { part.to_owned() } else { format!("    {part}") };
        self.lines.extend(
            text.as_ref().split(';').map(str::trim).filter(|part| !part.is_empty()).map(line),
        );
    }

    fn count_depth(&mut self) {
        if let Some(change) =
            self.uncounted.as_mut().map(std::mem::take).filter(|&change| change != 0)
        {
            self.emit(format!("pushg {DEPTH}; pushi {change}; add; storeg {DEPTH}"));
        }
    }

    fn new_label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    fn word(&mut self, id: WordId) -> Result<(), Diagnostic> {
        let word = &self.code.words[id];
        let depths = return_depths(word)?;
        let labels = word.labels();
        self.lines.push(format!(
            "// {}",
            word.name.replace(|c: char| !c.is_ascii_graphic() || c == '"', "_")
        ));
        self.emit(format!("w{id}:"));
        // The word before may have stopped the program with a change not yet counted.
        self.uncounted = self.uncounted.and(Some(0));
        for (at, (op, span)) in word.steps.iter().enumerate() {
            let Some(return_depth) = depths[at] else { continue };
            if labels.contains(&at) {
                self.count_depth();
                self.emit(format!("w{id}at{at}:"));
            }
            if let Op::Define(_) = op {
                return Err(defines_while_running(*span));
            }
            let (takes, gives) = op.effect();
            if *op == Op::Primitive(Primitive::Depth) {
                self.count_depth();
            }
            let kept_if_not_zero = isize::from(matches!(op, Op::JumpIfZeroElseKeep(_)));
            self.uncounted = self
                .uncounted
                .map(|change| change + gives as isize - takes as isize - kept_if_not_zero);
            if op.target().is_some() || matches!(op, Op::Call(_) | Op::Exit) {
                self.count_depth();
            }
            self.uncounted = self.uncounted.map(|change| change + kept_if_not_zero);
            let is_only_tested = matches!(word.steps.get(at + 1), Some((Op::JumpIfZero(_), _)))
                && !labels.contains(&(at + 1));
            self.step(id, op, return_depth, is_only_tested);
        }
        let Frame { first, calls } = self.frames[&id];
        if id != MAIN {
            self.emit(format!("w{id}exit:"));
            for call in 1..calls {
                self.emit(format!("pushg {first}; pushi {call}; sub; jz w{id}back{call}"));
            }
            self.emit(format!("jump w{id}back{calls}"));
        }
        Ok(())
    }

    fn step(&mut self, id: WordId, op: &Op, return_depth: usize, is_only_tested: bool) {
        let locals = self.frames[&id].first + 1;
        let top = locals + self.code.words[id].locals.len() + return_depth;
        let target = format!("w{id}at{}", op.target().unwrap_or(0));
        let text = match *op {
            Op::Literal(number) => format!("pushi {number}"),
            Op::Buffer(name, _) => format!("pushi {}", self.buffers[name]),
            Op::Primitive(Primitive::Compare(relation)) => {
                let test = if relation == Relation::Equal { "equal" } else { "inf" };
                // The machine's true is 1, and Forth's is -1.
                if is_only_tested { test.to_owned() } else { format!("{test}; pushi -1; mul") }
            }
            Op::Primitive(primitive) => self.primitive(primitive),
            Op::Pick(0) => "dup 1".to_owned(),
            // `copy` fails if the cells are not there, where a load would read a global.
            Op::Pick(depth) => format!("copy {}; pop {depth}", depth + 1),
            Op::Roll(depth) => return self.roll(depth),
            Op::Print(ref bytes) => return self.print(&String::from_utf8_lossy(bytes)),
            Op::Call(callee) => return self.call(id, callee, top),
            Op::Jump(_) => format!("jump {target}"),
            Op::JumpIfZero(_) => format!("jz {target}"),
            Op::JumpIfZeroElseKeep(_) => {
                format!("storeg {SCRATCH}; pushg {SCRATCH}; jz {target}; pushg {SCRATCH}")
            }
            Op::Do => format!("storeg {}; storeg {top}", top + 1),
            Op::Loop { has_step, .. } => {
                let (limit, index) = (top - 2, top - 1);
                if has_step {
                    // It ends when the index changes sides of the limit.
                    format!(
                        "pushg {index}; pushg {limit}; inf; swap; pushg {index}; add; dup 1; storeg {index}; pushg {limit}; inf; sub; jz {target}"
                    )
                } else {
                    format!(
                        "pushg {index}; pushi 1; add; dup 1; storeg {index}; pushg {limit}; equal; jz {target}"
                    )
                }
            }
            Op::ToReturn => format!("storeg {top}"),
            Op::FromReturn => format!("pushg {}", top - 1),
            Op::PickReturn(below) => format!("pushg {}", top - 1 - below),
            Op::Local(index) => format!("pushg {}", locals + index),
            Op::SetLocal(index) => format!("storeg {}", locals + index),
            Op::Exit => format!("jump w{id}exit"),
            Op::Halt | Op::Define(_) => "stop".to_owned(),
            Op::Fail(error) => format!("err \"{}\"", error.message().get(Locale::English)),
        };
        self.emit(text);
    }

    fn primitive(&mut self, primitive: Primitive) -> String {
        let bottom = self.globals;
        let store = format!("storeg {SCRATCH}; pushgp; swap; pushg {SCRATCH}; storen");
        match primitive {
            Primitive::Binary(Binary::Add) => "add".to_owned(),
            Primitive::Binary(Binary::Subtract) => "sub".to_owned(),
            Primitive::Binary(Binary::Multiply) => "mul".to_owned(),
            // `div` cuts a quotient to 32 bits, so it only serves to fail on zero. Without its
            // remainder the dividend is a multiple of the divisor, and `fdiv` is exact.
            Primitive::Binary(Binary::Divide) => format!(
                "copy 2; div; pop 1; storeg {SCRATCH}; dup 1; pushg {SCRATCH}; mod; sub; pushg {SCRATCH}; fdiv"
            ),
            Primitive::Binary(_) => "mod".to_owned(),
            Primitive::Fetch | Primitive::FetchByte => "pushgp; swap; loadn".to_owned(),
            Primitive::Store => format!("swap; {store}"),
            Primitive::StoreByte => {
                format!("swap; pushi 256; mod; pushi 256; add; pushi 256; mod; {store}")
            }
            Primitive::Emit => "writechr".to_owned(),
            Primitive::PrintNumber { .. } => "pop 1; writei".to_owned(),
            Primitive::Depth => format!("pushg {DEPTH}"),
            Primitive::FetchCell => format!("pushi {bottom}; add; pushgp; swap; loadn"),
            Primitive::StoreCell => format!("pushi {bottom}; add; swap; {store}"),
            // The machine reads whole lines; LINE_LEFT counts the line feed too.
            Primitive::Key => {
                let [fill, has, end, done] = [(); 4].map(|()| self.new_label());
                format!(
                    "pushg {LINE_LEFT}; jz {fill}; jump {has}; {fill}:; read; dup 1; storeg {LINE}; strlen; pushi 1; add; storeg {LINE_LEFT}; \
                     {has}:; pushg {LINE_LEFT}; pushi 1; sub; dup 1; storeg {LINE_LEFT}; jz {end}; \
                     pushg {LINE}; dup 1; strlen; pushg {LINE_LEFT}; sub; charat; jump {done}; {end}:; pushi 10; {done}:"
                )
            }
            Primitive::Drop | Primitive::Double(_) | Primitive::Compare(_) => "pop 1".to_owned(),
        }
    }

    /// A copy of the deep cell goes on top, and those above it move down one place.
    fn roll(&mut self, depth: usize) {
        match depth {
            0 => self.emit("dup 1; pop 1"),
            1 => self.emit("swap"),
            2 => self.emit(format!("storeg {SCRATCH}; swap; pushg {SCRATCH}; swap")),
            _ => {
                self.emit(format!("copy {}; pop {depth}; storeg {SCRATCH}", depth + 1));
                for below in (1..=depth).rev() {
                    self.emit(format!("pushsp; pushsp; load -{below}; store -{below}"));
                }
                self.emit(format!("pop 1; pushg {SCRATCH}"));
            }
        }
    }

    /// A string can hold no quote, and a backslash in one might start an escape.
    fn print(&mut self, text: &str) {
        let characters: Vec<_> = text.chars().collect();
        let is_plain = |c: &char| !c.is_control() && !matches!(c, '"' | '\\' | '/');
        for run in characters
            .chunk_by(|a, b| is_plain(a) && is_plain(b))
            .flat_map(|run| run.chunks(LONGEST_TEXT / 2))
        {
            match run {
                ['\n'] => self.emit("writeln"),
                [other] if !is_plain(other) => {
                    self.emit(format!("pushi {}; writechr", u32::from(*other)))
                }
                _ => self.lines.extend([
                    format!("    pushs \"{}\"", String::from_iter(run)),
                    "    writes".to_owned(),
                ]),
            }
        }
    }

    /// `end` is just past the caller's globals that are in use.
    fn call(&mut self, caller: WordId, callee: WordId, end: usize) {
        let number = *self.calls_made.entry(callee).and_modify(|count| *count += 1).or_insert(1);
        let first = self.frames[&caller].first;
        let Frame { first: slot, calls } = self.frames[&callee];
        let area = self.buffers["saved"];
        let saved = first..if self.may_reenter(caller, callee) { end } else { first };
        let count = saved.len();
        let base = format!("pushgp; pushg {SAVED_TOP}; padd");
        for global in saved.clone() {
            self.emit(format!("{base}; pushg {global}; store {}", area + global - first));
        }
        if count > 0 {
            self.emit(format!(
                "pushg {SAVED_TOP}; pushi {count}; add; check 0, {}; storeg {SAVED_TOP}",
                SAVED_CELLS - 600
            ));
        }
        if calls > 1 {
            self.emit(format!("pushi {number}; storeg {slot}"));
        }
        self.emit(format!("jump w{callee}; w{callee}back{number}:"));
        if count > 0 {
            self.emit(format!("pushg {SAVED_TOP}; pushi {count}; sub; storeg {SAVED_TOP}"));
        }
        for global in saved {
            self.emit(format!("{base}; load {}; storeg {global}", area + global - first));
        }
    }
}

fn defines_while_running(span: Option<Span>) -> Diagnostic {
    let cause = text!(
        "not supported: defining words through `EXECUTE`",
        "recurso não suportado: chamar palavras definidoras com `EXECUTE`"
    );
    Diagnostic::error(cause).at(span)
}
