//! What an assembler or a front end tells an editor of a text, however broken the text is.
//!
//! The survey is taken by the code that builds the program: where that declares a name it calls
//! [`Survey::define`], and where it looks one up, [`Survey::mention`].

use std::collections::{BTreeMap, HashMap};

use crate::{SourceFile, Span, Text, Token};

/// The names and the pieces of one text.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// A name may be written in any letter case.
    pub ignores_case: bool,
    /// The text has errors, so that some uses of names may have gone unseen.
    pub is_partial: bool,
    names: Vec<Named>,
    built_in: HashMap<String, usize>,
    /// Each place that stands for a name, its definition included, with that name's index.
    mentions: BTreeMap<Span, usize>,
    pieces: Vec<(Span, Class)>,
}

/// Something that has a name: the text's own, or the language's.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Named {
    /// As its definition spells it.
    pub name: String,
    /// What sort of thing it is.
    pub role: Role,
    /// Its name at its definition; `None` if the language defines it.
    pub place: Option<Span>,
    /// All of its definition, if that is more than the name.
    pub extent: Option<Span>,
    /// Where it can be used; `None` for everywhere.
    pub scope: Option<Span>,
    /// Its declaration in the words of its language, such as `MONSTRO n`.
    pub signature: String,
    /// What else there is to say of it, in Markdown.
    pub meaning: Option<Text>,
    /// The number of the record that a field belongs to.
    pub field_of: Option<usize>,
    /// The number of the record whose fields may follow it.
    pub leads_to: Option<usize>,
}

/// What a name is the name of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A word, a phrase or a sign of the language itself.
    Keyword,
    /// The address of an instruction.
    Label,
    /// An address that another module gives.
    Import,
    /// A value that never changes.
    Constant,
    /// A variable, a stack, or a word of data.
    Variable,
    /// A function, a procedure, a subroutine or a Forth word.
    Routine,
    /// A type.
    Type,
    /// A field of a record.
    Field,
    /// A macro of assembly.
    Macro,
}

/// What a piece of text is to the lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// A word or a phrase of the language.
    Keyword,
    /// A name.
    Name,
    /// An integer or a character, with its value.
    Integer(i64),
    /// Any other number.
    Number,
    /// A string.
    Text,
    /// An operator or a mark of punctuation.
    Operator,
    /// A comment, or other text that is in no token.
    Comment,
}

impl Named {
    /// What the text defines at `place`.
    pub fn new(name: &str, role: Role, place: Span, signature: String) -> Self {
        Self { place: Some(place), ..Self::built_in(name, role, signature) }
    }

    /// What the language defines.
    pub fn built_in(name: &str, role: Role, signature: String) -> Self {
        Self {
            name: name.to_owned(),
            role,
            place: None,
            extent: None,
            scope: None,
            signature,
            meaning: None,
            field_of: None,
            leads_to: None,
        }
    }
}

impl Survey {
    /// Adds a name. The result is there to say more of it.
    pub fn define(&mut self, named: Named) -> &mut Named {
        let fresh = self.names.len();
        // A front end may go over a definition twice.
        let index = *match named.place {
            Some(place) => self.mentions.entry(place).or_insert(fresh),
            None => self.built_in.entry(named.name.clone()).or_insert(fresh),
        };
        if index == fresh {
            self.names.push(named);
        }
        &mut self.names[index]
    }

    /// Adds the language's own names, from lines of `name | signature | English | Portuguese`.
    /// Other lines are comments.
    pub fn define_all(&mut self, role: Role, table: &str) {
        for line in table.lines() {
            let fields: Vec<_> = line.split(" | ").collect();
            if let [name, signature, english, portuguese] = fields[..] {
                let named = self.define(Named::built_in(name, role, signature.to_owned()));
                named.meaning = Some(Text::new(english, portuguese));
            }
        }
    }

    /// Says that `at` stands for what is defined, or mentioned, at `definition`.
    pub fn mention(&mut self, at: Span, definition: Span) {
        if let Some(&index) = self.mentions.get(&definition) {
            self.mentions.entry(at).or_insert(index);
        }
    }

    /// Says that `at` stands for the language's own `name`, if there is one.
    pub fn mention_built_in(&mut self, at: Span, name: &str) {
        if let Some(&index) = self.built_in.get(name) {
            self.mentions.entry(at).or_insert(index);
        }
    }

    /// What is defined or mentioned at exactly this place, to say more of it.
    pub fn named_at(&mut self, place: Span) -> Option<&mut Named> {
        self.names.get_mut(*self.mentions.get(&place)?)
    }

    /// Adds a piece. They must come in the order of the text.
    pub fn add_piece(&mut self, span: Span, class: Class) {
        if !span.range().is_empty() {
            self.pieces.push((span, class));
        }
    }

    /// Adds a piece for each token, and a comment for whatever is not blank between two.
    pub fn add_tokens<K>(
        &mut self,
        file: &SourceFile,
        tokens: &[Token<K>],
        class_of: impl Fn(&Token<K>) -> Class,
    ) {
        let mut end = 0;
        for token in tokens {
            let gap = file.slice(file.span(end..token.span.range().start));
            self.add_piece(file.span_of(gap.trim()), Class::Comment);
            self.add_piece(token.span, class_of(token));
            end = token.span.range().end;
        }
        self.add_piece(file.span_of(file.text()[end..].trim()), Class::Comment);
    }

    /// Says better what the piece at `span` is, where the lexer alone cannot tell.
    pub fn reclassify(&mut self, span: Span, class: Class) {
        if let Ok(index) = self.pieces.binary_search_by_key(&span, |(span, _)| *span) {
            self.pieces[index].1 = class;
        }
    }

    /// Forgets the places that lie in the files that `file` includes. What those define becomes
    /// like the language's own names; the result says where each of them is.
    pub fn leave_includes(&mut self, file: &SourceFile) -> BTreeMap<String, Span> {
        let is_own = |span: &Span| span.range().start <= file.own_text().len();
        self.mentions.retain(|span, _| is_own(span));
        self.pieces.retain(|(span, _)| is_own(span));
        let mut included = BTreeMap::new();
        for named in &mut self.names {
            let Some(place) = named.place.take_if(|place| !is_own(place)) else { continue };
            named.extent = None;
            // A local's scope lies in its own file, and so holds no place of this one.
            if named.scope.is_none() {
                included.insert(named.name.clone(), file.restore(place));
            }
        }
        included
    }

    /// All that has a name.
    pub fn names(&self) -> &[Named] {
        &self.names
    }

    /// Each place that stands for a name, in order, with an index into [`names`](Self::names).
    pub fn mentions(&self) -> impl Iterator<Item = (Span, usize)> {
        self.mentions.iter().map(|(&span, &index)| (span, index))
    }

    /// The pieces of the text, in order.
    pub fn pieces(&self) -> &[(Span, Class)] {
        &self.pieces
    }
}
