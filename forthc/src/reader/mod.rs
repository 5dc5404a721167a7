//! The outer interpreter: looks each word up, and adds its operations to the definition under way
//! or to the top level.
//!
//! A word is tried as a local, as the source's own, as one that the reader itself knows (such
//! as `IF`), as the library's, and at last as a number. Most only add operations. Those that must
//! run at once, such as `VARIABLE`, run on the shadow machine: [`compile_time`] says how.

mod colon;
mod compile_time;
mod control;
mod defining;
mod dictionary;
mod draft;
mod immediate;
mod include;
mod input;
mod library;
mod mistakes;
mod notes;
mod numbers;
mod own_source;
mod parsing_words;
mod strings;
mod tokens;
mod unsupported;

use std::collections::{BTreeSet, HashMap};

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Survey};

use crate::cells::Cells;
use crate::code::{Code, Definition, MAIN, Op, WordId};
use crate::lexer::{self, Kind};
use crate::shadow::{DATA_END, Scratch, Shadow, Stuck};
use compile_time::Progress;
use dictionary::Entry;
use draft::{Draft, Local};
pub use include::includes;
use input::{Input, MOST_BYTES_READ, Name, Origin};
#[cfg(test)]
pub(crate) use library::names as library_names;
use mistakes::Failure;

/// More operations than any target has room for.
const MOST_STEPS: usize = 500_000;

/// How deep `EVALUATE` and `INCLUDE` may nest.
const MOST_INPUTS: usize = 32;

struct Reader<'a, 'd> {
    file: &'a SourceFile,
    input: Input<'a>,
    /// How many inputs wait for this one to end.
    nesting: usize,
    /// The texts of the files that have been read.
    included: BTreeSet<Span>,
    /// The word last read.
    previous: Span,
    bytes_left: usize,
    /// A text or a comment that never ends may have taken the words that close what is open.
    is_cut: bool,
    /// A limit was passed, and reported.
    has_stopped: bool,
    diagnostics: &'d mut Diagnostics,
    /// It is taken only for an editor.
    survey: Option<&'d mut Survey>,
    code: Code,
    /// By name, in upper case.
    dictionary: HashMap<String, Entry>,
    /// For each definition in turn, its key and what that meant before.
    hidden: Vec<(String, Option<Entry>)>,
    library: HashMap<String, Entry>,
    library_texts: HashMap<&'static str, &'static str>,
    /// The top level comes first. Between `[` and `]` it is current although it is not last.
    drafts: Vec<Draft>,
    is_bracketed: bool,
    steps_left: usize,
    /// The words whose execution tokens were taken; a token is an index from 1.
    executable: Vec<WordId>,
    bodies: HashMap<i64, u16>,
    latest: Option<String>,
    /// The address of `STATE`.
    state_cell: Option<u16>,
    /// The address of `>IN`.
    position_cell: Option<u16>,
    shadow: Shadow,
    progress: Progress,
    radix: u32,
}

type Read<T = ()> = Result<T, Failure>;

/// An address is a plain number from the moment that it is given out, but the annex comes after the
/// data space, whose size is known only at the end. So a program with an annex is read twice.
pub(crate) fn read(file: &SourceFile, cells: Cells, diagnostics: &mut Diagnostics) -> Option<Code> {
    let errors = diagnostics.error_count();
    let mut code = read_once(file, cells, DATA_END, diagnostics, None);
    if diagnostics.error_count() == errors && code.data.len() > DATA_END {
        code = read_once(file, cells, code.data_end.next_multiple_of(2), diagnostics, None);
        if code.data.len() > DATA_END {
            diagnostics.push(mistakes::too_much_data(code.data.len(), DATA_END, file.span(0..0)));
        }
    }
    (diagnostics.error_count() == errors).then_some(code)
}

/// Reads past any errors, for an editor. The code must not run.
pub(crate) fn read_for_survey(
    file: &SourceFile,
    diagnostics: &mut Diagnostics,
    survey: &mut Survey,
) -> Code {
    read_once(file, Cells::Bits16, DATA_END, diagnostics, Some(survey))
}

fn read_once<'d>(
    file: &SourceFile,
    cells: Cells,
    annex_start: usize,
    diagnostics: &'d mut Diagnostics,
    survey: Option<&'d mut Survey>,
) -> Code {
    let mut code = Code { cells, uses_base: names_base(file.text()), ..Code::default() };
    let own = file.span_of(file.own_text());
    code.words = ["main", "execute"]
        .map(|name| Definition { name: name.to_owned(), ..Definition::default() })
        .into();
    let main = Draft {
        id: MAIN,
        word: Definition { span: Some(own), ..code.words[MAIN].clone() },
        ..Draft::default()
    };
    let mut reader = Reader {
        file,
        input: Input::new(file.own_text(), Origin::File, own),
        previous: file.span(0..0),
        bytes_left: MOST_BYTES_READ,
        is_cut: false,
        has_stopped: false,
        diagnostics,
        survey,
        library_texts: library::texts(cells, code.uses_base),
        code,
        dictionary: HashMap::new(),
        hidden: Vec::new(),
        library: HashMap::new(),
        drafts: vec![main],
        is_bracketed: false,
        steps_left: MOST_STEPS,
        executable: Vec::new(),
        bodies: HashMap::new(),
        latest: None,
        state_cell: None,
        position_cell: None,
        nesting: 0,
        included: BTreeSet::from([own]),
        shadow: Shadow::new(cells, annex_start),
        progress: Progress::default(),
        radix: 10,
    };
    reader.read_file();
    if !reader.has_stopped
        && let Err(failure) = reader.finish()
        && !reader.is_cut
    {
        reader.diagnostics.push(failure.into_diagnostic());
    }
    let memory = reader.shadow.memory;
    Code {
        data: memory.first_contents(),
        data_end: memory.data_end(),
        buffers: memory.buffers,
        ..reader.code
    }
}

/// A program that does not name these prints in decimal, which takes less room.
fn names_base(text: &str) -> bool {
    const NAMES: [&str; 3] = ["BASE", "HEX", "<#"];
    let mut is_in_a_string = false;
    let mut evaluates = false;
    for kind in lexer::kinds(text) {
        match kind {
            Kind::Text(_, string) => {
                is_in_a_string |=
                    string.split_whitespace().any(|word| Kind::Word(word).is_one_of(&NAMES))
            }
            _ if kind.is_one_of(&NAMES) => return true,
            _ => evaluates |= kind.is_one_of(&["EVALUATE"]),
        }
    }
    is_in_a_string && evaluates
}

impl<'a> Reader<'a, '_> {
    /// Reads the input to its end, past any mistakes.
    fn read_file(&mut self) {
        while !self.has_stopped
            && !self.diagnostics.is_full()
            && let Some(word) = self.next_word()
        {
            let is_explained = matches!(&*word.text, ":" | ";") && std::mem::take(&mut self.is_cut);
            match self.interpret(&word) {
                Ok(()) => {}
                Err(_) if is_explained && !self.has_stopped => self.lose_track(),
                Err(failure) => self.fail(failure),
            }
        }
    }

    /// Does `work` with another input, and goes back to the present one.
    fn with_input<T>(&mut self, input: Input<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.input, input);
        let previous = self.previous;
        let result = work(self);
        self.input = outer;
        self.previous = previous;
        result
    }

    /// Reads an input that the word at `span` asked for.
    fn read_nested(&mut self, input: Input<'a>, span: Span, read: fn(&mut Self) -> Read) -> Read {
        if self.nesting == MOST_INPUTS {
            return self.stop(mistakes::too_deep(MOST_INPUTS, span));
        }
        self.nesting += 1;
        let outcome = self.with_input(input, read);
        self.nesting -= 1;
        outcome
    }

    fn interpret(&mut self, word: &Name) -> Read {
        if self.steps_left == 0 {
            return self.stop(mistakes::too_many_steps(MOST_STEPS, word.span));
        }
        if self.bytes_left == 0 {
            return self.stop(mistakes::too_much_read(word.span));
        }
        self.compile(word)?;
        self.end_phrase()
    }

    /// Past a limit there is no use in reading on.
    fn stop(&mut self, error: Diagnostic) -> Read {
        self.has_stopped = true;
        Err(error.into())
    }

    /// After an error the stack is anyone's guess, and nothing that follows from that is reported.
    fn fail(&mut self, failure: Failure) {
        let follows = matches!(failure, Failure::Stuck(Stuck::Unknown, _))
            && self.shadow.is_bottomless
            && self.diagnostics.has_errors();
        if !follows {
            self.diagnostics.push(failure.into_diagnostic());
        }
        self.lose_track();
    }

    fn lose_track(&mut self) {
        self.shadow.give_up();
        self.skip_to_the_end();
    }

    fn finish(&mut self) -> Read {
        if self.steps_left == 0 {
            return Err(mistakes::too_many_steps(MOST_STEPS, self.previous).into());
        }
        if let Some(draft) = self.drafts.get(1) {
            return Err(mistakes::endless_definition(draft.word.span).into());
        }
        // Only by following the program can its stores past `HERE` be given room.
        // The same goes for finding a defining word behind `EXECUTE`.
        let has_defining_token = self.executable.iter().any(|&id| self.code.words[id].defines);
        if self.shadow.memory.scratch != Scratch::Unseen || has_defining_token {
            self.catch_up();
        }
        self.emit(Op::Halt, self.previous);
        self.complete()?;
        self.define_execute();
        Ok(())
    }

    /// Adds one word to the current draft.
    fn compile(&mut self, word: &Name) -> Read {
        let name = word.key();
        let span = word.span;
        self.note_use(&name, span);
        if let Some(&Local { index, .. }) = self.draft().locals.get(&name) {
            self.emit(Op::Local(index), span);
            return Ok(());
        }
        if !self.is_own(&name) && self.built_in(&name, span)? {
            return Ok(());
        }
        let ops = match self.find(&name, word)? {
            Some(entry) if entry.is_immediate && !self.is_at_top_level() => {
                self.run_immediately(entry.ops, span);
                return Ok(());
            }
            Some(entry) => entry.ops,
            None => {
                let ops = self.number(&word.text, span)?.ok_or_else(|| self.undefined(word))?;
                self.note_number(&ops, span);
                ops
            }
        };
        self.emit_all(ops, span);
        Ok(())
    }

    /// Carries out a word that the reader itself knows, and says whether `name` is one.
    fn built_in(&mut self, name: &str, span: Span) -> Read<bool> {
        Ok(self.skip_comment(name, span)?
            || self.text_word(name, span)?
            || self.including_word(name, span)?
            || self.control_word(name, span)?
            || self.parsing_word(name, span)?)
    }
}
