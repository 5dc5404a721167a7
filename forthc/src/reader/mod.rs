//! The outer interpreter: looks each word up, and adds its operations to the definition under way
//! or to the top level.

mod colon;
mod compile_time;
mod control;
mod defining;
mod dictionary;
mod draft;
mod library;
mod mistakes;
mod notes;
mod numbers;
mod parsing_words;
mod strings;
mod tokens;

use std::collections::HashMap;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Survey, Tokens, text};

use crate::cells::Cells;
use crate::code::{Code, Definition, MAIN, Op, WordId};
use crate::lexer::{self, Kind};
use crate::shadow::{DATA_END, Scratch, Shadow, Stuck};
use compile_time::Progress;
use dictionary::Entry;
use draft::{Draft, Local};
#[cfg(test)]
pub(crate) use library::names as library_names;
use mistakes::Failure;

/// More operations than any target has room for.
const MOST_STEPS: usize = 500_000;

struct Reader<'a, 'd> {
    tokens: Tokens<'a, Kind<'a>>,
    diagnostics: &'d mut Diagnostics,
    /// It is taken only for an editor.
    survey: Option<&'d mut Survey>,
    /// How many words of the library are being read, one within another.
    library_depth: usize,
    code: Code,
    /// By name, in upper case.
    dictionary: HashMap<String, Entry>,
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
    let tokens = lexer::scan(file, diagnostics);
    let names_base = |kind: &Kind| matches!(kind, Kind::Word(word) if ["BASE", "HEX", "<#"].iter().any(|it| it.eq_ignore_ascii_case(word)));
    let mut code = Code {
        cells,
        uses_base: tokens.list.iter().any(|token| names_base(&token.kind)),
        ..Code::default()
    };
    code.words = ["main", "execute"]
        .map(|name| Definition { name: name.to_owned(), ..Definition::default() })
        .into();
    let main = Draft {
        id: MAIN,
        word: Definition {
            span: Some(file.span(0..file.text().len())),
            ..code.words[MAIN].clone()
        },
        ..Draft::default()
    };
    let mut reader = Reader {
        tokens,
        diagnostics,
        survey,
        library_depth: 0,
        library_texts: library::texts(cells, code.uses_base),
        code,
        dictionary: HashMap::new(),
        library: HashMap::new(),
        drafts: vec![main],
        is_bracketed: false,
        steps_left: MOST_STEPS,
        executable: Vec::new(),
        bodies: HashMap::new(),
        latest: None,
        shadow: Shadow::new(cells, annex_start),
        progress: Progress::default(),
        radix: 10,
    };
    reader.read_all();
    let memory = reader.shadow.memory;
    Code {
        data: memory.first_contents(),
        data_end: memory.data_end(),
        buffers: memory.buffers,
        ..reader.code
    }
}

impl<'a> Reader<'a, '_> {
    fn read_all(&mut self) {
        let mut previous = self.tokens.previous();
        while let Some(token) = self.tokens.take() {
            if self.diagnostics.is_full() || self.steps_left == 0 {
                break;
            }
            let span = self.tokens.previous();
            if self.tokens.is_damaged(previous.to(span)) {
                self.lose_track();
            }
            previous = span;
            let is_end = matches!(token, Kind::Word(":" | ";"));
            let is_explained = is_end && self.is_cut_by_damage(span);
            match self.token(token, span).and_then(|()| self.end_phrase()) {
                Ok(()) => {}
                Err(_) if is_explained => self.lose_track(),
                Err(error) => self.fail(error),
            }
        }
        let was_cut = self.is_cut_by_damage(self.tokens.file.span(usize::MAX..usize::MAX));
        if let Err(error) = self.finish()
            && !was_cut
        {
            self.diagnostics.push(error.into_diagnostic());
        }
    }

    /// Whether a text or a comment that never ends may have taken with it the words that close
    /// what is open at `here`.
    fn is_cut_by_damage(&self, here: Span) -> bool {
        let definition = self.drafts.get(1).and_then(|draft| draft.word.span);
        let opening = definition.or(self.drafts[0].open.first().map(|(_, span)| *span));
        opening.is_some_and(|opening| self.tokens.is_damaged(opening.to(here)))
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
        let end = self.tokens.previous();
        if self.steps_left == 0 {
            return Err(Diagnostic::error(text!(
                "the program is past the limit of {MOST_STEPS} operations",
                "o programa passa do limite de {MOST_STEPS} operações"
            ))
            .at(end)
            .into());
        }
        if let Some(draft) = self.drafts.get(1) {
            let error = Diagnostic::error(text!(
                "this definition never ends",
                "esta definição não termina"
            ))
            .at(draft.word.span);
            return Err(error
                .help(text!(
                    "end it with `;`, after a blank",
                    "termine-a com `;`, depois de um espaço"
                ))
                .into());
        }
        // Only by following the program can its stores past `HERE` be given room.
        if self.shadow.memory.scratch != Scratch::Unseen {
            self.catch_up();
        }
        self.emit(Op::Halt, end);
        self.complete()?;
        self.define_execute();
        Ok(())
    }

    fn token(&mut self, token: Kind<'a>, span: Span) -> Read {
        let word = match token {
            Kind::Text(taker, text) => {
                let start = span.range().start;
                self.note_use(taker, self.tokens.file.span(start..start + taker.len()));
                return self.text(taker, text, span);
            }
            Kind::Word(word) => word,
        };
        let name = word.to_uppercase();
        self.note_use(&name, span);
        if let Some(&Local { index, .. }) = self.draft().locals.get(&name) {
            self.emit(Op::Local(index), span);
            return Ok(());
        }
        let is_own = !self.is_in_library() && self.dictionary.contains_key(&name);
        if !is_own && (self.control_word(&name, span)? || self.parsing_word(&name, span)?) {
            return Ok(());
        }
        let ops = match self.find(&name) {
            Some(entry) => entry.ops,
            None => {
                let ops = self.number(word, span)?.ok_or_else(|| self.undefined(word, span))?;
                self.note_number(&ops, span);
                ops
            }
        };
        if self.code.cells == Cells::Ewvm
            && !self.is_in_library()
            && !is_own
            && ops.iter().any(|op| self.is_beyond_ewvm(op))
        {
            return Err(mistakes::beyond_the_ewvm(word, span).into());
        }
        ops.into_iter().for_each(|op| self.emit(op, span));
        Ok(())
    }
}
