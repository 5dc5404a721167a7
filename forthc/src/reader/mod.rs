//! The outer interpreter: looks each word up, and adds its operations to the definition under way
//! or to the top level.

mod compile_time;
mod control;
mod defining;
mod library;
mod mistakes;
mod notes;
mod numbers;
mod parsing_words;

use std::collections::HashMap;

use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Survey, Tokens, closest, text};

use crate::cells::Cells;
use crate::code::{Code, Definition, EXECUTE, MAIN, Op, Primitive, Step, WordId};
use crate::lexer::{self, Kind};
use crate::shadow::{DATA_END, Scratch, Shadow, Stuck};
use compile_time::Progress;
use control::Open;
#[cfg(test)]
pub(crate) use library::names as library_names;
use mistakes::Failure;

/// More operations than any target has room for.
const MOST_STEPS: usize = 500_000;

/// What a name stands for.
#[derive(Clone, Default)]
struct Entry {
    /// What a use of it compiles to.
    ops: Vec<Op>,
    /// Its place in the data space, if it was made by `CREATE`.
    body: Option<u16>,
    is_value: bool,
    /// Its name at its definition, if the source defines it.
    place: Option<Span>,
}

/// A definition under way, or the top level.
#[derive(Default)]
struct Draft {
    id: WordId,
    word: Definition,
    /// Where the name that it will have is written, and the word that this calls; `DOES>` starts a
    /// draft of its own.
    entry: Option<(Span, WordId)>,
    open: Vec<(Open, Span)>,
    /// By name, in upper case.
    locals: HashMap<String, Local>,
    /// No earlier operation may be merged with a later one, since something jumps here.
    fence: usize,
}

#[derive(Clone, Copy)]
struct Local {
    index: usize,
    place: Span,
}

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
        let choose = |(token, &word): (i64, &WordId)| {
            let next = 7 * token as usize;
            let equal = Op::Primitive(Primitive::Compare(mvn_ir::Relation::Equal));
            [
                Op::Pick(0),
                Op::Literal(token),
                equal,
                Op::JumpIfZero(next),
                Op::Primitive(Primitive::Drop),
                Op::Call(word),
                Op::Exit,
            ]
        };
        let choices = (1..)
            .zip(&self.executable)
            .flat_map(choose)
            .chain([Op::Fail(mvn_source::RunTimeError::BadAddress)]);
        self.code.words[EXECUTE].steps = choices.map(|op| (op, None)).collect();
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

    fn find(&mut self, name: &str) -> Option<Entry> {
        self.dictionary
            .get(name)
            .filter(|_| !self.is_in_library())
            .cloned()
            .or_else(|| self.library_word(name))
    }

    fn undefined(&mut self, word: &str, span: Span) -> Diagnostic {
        let name = word.to_uppercase();
        if library::NEED_THE_INTERPRETER.split(' ').any(|it| it == name) {
            return Diagnostic::error(text!("not supported: `{word}`", "não suportado: `{word}`")).at(span).help(text!(
                "it needs Forth's interpreter or an operating system, and a compiled program has neither",
                "ela precisa do interpretador de Forth ou de um sistema operacional, e um programa compilado não os tem"
            ));
        }
        let file = self.tokens.file;
        let is_own_name =
            self.draft().entry.is_some_and(|(own, _)| file.slice(own).to_uppercase() == name);
        let cause = text!("undefined word `{word}`", "palavra não definida `{word}`");
        let error = Diagnostic::error(cause).at(span);
        let error = if is_own_name {
            error.edit(span, "RECURSE").help(text!(
                "a word calls itself with `RECURSE`",
                "uma palavra chama a si mesma com `RECURSE`"
            ))
        } else if word.contains(['"', '(', ':', ';', '\\']) {
            error.help(text!(
                "every word needs blanks around it, as in `.\" text\"` and `( note )`",
                "toda palavra precisa de espaços em volta, como em `.\" texto\"` e `( nota )`"
            ))
        } else {
            let own = self.dictionary.values().filter_map(|entry| entry.place);
            let own = own.map(|place| file.slice(place));
            error.suggest(closest(word, own.chain(library::names())))
        };
        // From here on it does nothing, so that it is reported once.
        self.dictionary.insert(name, Entry::default());
        error
    }

    fn is_in_library(&self) -> bool {
        self.drafts.last().is_some_and(|draft| draft.word.span.is_none())
    }

    fn is_at_top_level(&self) -> bool {
        !self.is_in_library() && (self.is_bracketed || self.drafts.len() == 1)
    }

    fn draft(&mut self) -> &mut Draft {
        let index = if self.is_at_top_level() { 0 } else { self.drafts.len() - 1 };
        &mut self.drafts[index]
    }

    fn defines(&self, op: &Op) -> bool {
        matches!(op, Op::Define(_))
            || matches!(op, Op::Call(word) if self.code.words[*word].defines)
    }

    fn is_beyond_ewvm(&self, op: &Op) -> bool {
        matches!(op, Op::Primitive(Primitive::Double(_)))
            || matches!(op, Op::Call(word) if self.code.words[*word].is_beyond_ewvm)
    }

    fn emit(&mut self, op: Op, span: Span) {
        let (file, span) = (self.tokens.file, Some(span).filter(|_| !self.is_in_library()));
        self.steps_left = self.steps_left.saturating_sub(1);
        let line = |span: Option<Span>| span.map(|span| file.line_of(span));
        match (self.last_step(), op) {
            (Some((Op::Print(text), earlier)), Op::Print(more)) if line(*earlier) == line(span) => {
                text.extend(more)
            }
            (_, op) => self.draft().word.steps.push((op, span)),
        }
    }

    /// The step that is sure to run just before the next, and has not yet run while compiling.
    fn last_step(&mut self) -> Option<&mut Step> {
        let shadowed = if self.is_at_top_level() { self.progress.shadowed } else { 0 };
        let draft = self.draft();
        let is_open = draft.word.steps.len() > draft.fence.max(shadowed);
        draft.word.steps.last_mut().filter(|_| is_open)
    }

    fn take_last_step(&mut self) {
        self.draft().word.steps.pop();
        let length = self.drafts[0].word.steps.len();
        self.progress.phrase_start = self.progress.phrase_start.min(length);
        if let Some(end) = self.progress.phrase_ends.last_mut() {
            *end = length.min(*end);
        }
    }

    /// Starts a definition. The library's have no span.
    fn begin(&mut self, name: &str, span: Option<Span>) -> WordId {
        let id = self.code.words.len();
        self.code.words.push(Definition::default());
        self.drafts.push(Draft {
            id,
            word: Definition { name: name.to_owned(), span, ..Definition::default() },
            ..Draft::default()
        });
        id
    }

    /// Moves the last draft into the program, and gives the name that it is to have.
    fn complete(&mut self) -> Read<Option<(Span, WordId)>> {
        let Some(Draft { id, mut word, entry, open, locals, .. }) = self.drafts.pop() else {
            return Ok(None);
        };
        self.note_end_of_locals(locals.values().map(|local| local.place));
        word.defines = word.steps.iter().any(|(op, _)| self.defines(op));
        word.is_beyond_ewvm = word.steps.iter().any(|(op, _)| self.is_beyond_ewvm(op));
        word.span = word.span.map(|span| span.to(self.tokens.previous()));
        // Unfinished jumps go nowhere, so such a word must not run.
        word.steps.retain(|_| open.is_empty());
        self.code.words[id] = word;
        self.code.order.push(id);
        let Some((open, span)) = open.last() else { return Ok(entry) };
        if let Some((place, word)) = entry {
            self.enter(place, vec![Op::Call(word)]);
        }
        Err(open.unclosed(*span).into())
    }

    /// Gives a meaning to the name that is written at `place`.
    fn enter(&mut self, place: Span, ops: Vec<Op>) -> &mut Entry {
        let name = self.tokens.file.slice(place).to_uppercase();
        let entry = Entry { ops, place: Some(place), ..Entry::default() };
        self.dictionary.entry(name).insert_entry(entry).into_mut()
    }
}
