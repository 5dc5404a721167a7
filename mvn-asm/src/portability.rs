//! What an original assembler would refuse or read differently.
//!
//! Both passes tell a [`Checker`] of each [`Feature`] that they meet, whoever refuses it. At the
//! end the table in [`describe`] picks those that matter to the generation that was asked for.

use mvn_core::{LAST_WORD, Opcode};
use mvn_link::Generation::{self, Classic, Modern};
use mvn_source::{Diagnostic, Diagnostics, Encoding, SourceFile, Span, Text, text};

use crate::Portability;
use crate::fields::Fields;
use crate::statement::{Operation, Statement};
use crate::symbols::{Meaning, Symbol};

#[derive(Clone, Copy)]
pub(crate) enum Feature {
    LabelAlone,
    NoOperand,
    GluedOperand,
    BlankAfterPrefix,
    Negative,
    CHexadecimal,
    QuotedString,
    LoneCharacter,
    Expression,
    UnusualSpace,
    ByteOrderMark,
    Utf16,
    ReserveInBytes,
    UndefinedExport,
    Spelling(&'static str),
    ModernConstant,
    GluedComment,
    ImportArrowFirst,
    InexactUse,
    DuplicateLabel,
    ExportAfterDefinition,
    ConstantImport,
    InstructionInLastWord,
    NoEndMark,
    ArrowLast,
    LabelOnSymbolLine,
    OctalOrBinary,
    ClassicConstant,
    LowerCaseConstant,
    FreeFormLabel,
    LabelsDifferInCase,
    UndefinedEndLabel,
    StatementPastMemory,
    NotUtf8,
    BareCarriageReturn,
    UnfinishedLastLine,
    NoStatements,
}

const BOTH: &[Generation] = &[Classic, Modern];
const CLASSIC: &[Generation] = &[Classic];
const MODERN: &[Generation] = &[Modern];

/// Who cannot take a feature, what it is, and what to write instead.
#[rustfmt::skip]
fn describe(feature: Feature) -> (&'static [Generation], Text, Text) {
    use Feature::*;
    let save_again = || text!("save the file as UTF-8 without a byte-order mark", "salve o arquivo em UTF-8 sem BOM");
    match feature {
        LabelAlone => (BOTH, text!("a label alone on its line", "um rótulo sozinho na linha"),
            text!("put it on the line of the next statement", "ponha o rótulo na linha do comando seguinte")),
        NoOperand => (BOTH, text!("an operation with no operand", "uma operação sem operando"),
            text!("add one, such as `/0`", "acrescente um operando, como `/0`")),
        GluedOperand => (BOTH, text!("fields with no blank between them", "campos sem espaço entre eles"),
            text!("separate label, operation and operand with blanks", "separe rótulo, operação e operando com espaços")),
        BlankAfterPrefix => (BOTH, text!("a blank after a number's prefix", "um espaço depois do prefixo de um número"),
            text!("remove the blank", "remova o espaço")),
        Negative => (BOTH, text!("a negative number", "um número negativo"),
            text!("write its two's complement: -1 is `/FFFF`", "escreva o complemento de dois: -1 é `/FFFF`")),
        CHexadecimal => (BOTH, text!("a number with `0x`", "um número com `0x`"),
            text!("write `/` in place of `0x`", "escreva `/` no lugar de `0x`")),
        QuotedString => (BOTH, text!("a string with a closing quote", "um texto com aspas de fechamento"),
            text!("write each word in hexadecimal: \"Hi\" is `/4869`", "escreva cada palavra em hexadecimal: \"Oi\" é `/4F69`")),
        LoneCharacter => (BOTH, text!("a single character after `\"`", "um só caractere depois de `\"`"),
            text!("write its code: A is `/41`", "escreva o código dele: A é `/41`")),
        Expression => (BOTH, text!("an expression", "uma expressão"),
            text!("give that address a label of its own", "dê um rótulo próprio a esse endereço")),
        UnusualSpace => (BOTH, text!("a no-break or invisible space", "um espaço não separável ou invisível"),
            text!("retype the blanks on this line", "apague os espaços desta linha e digite de novo")),
        ByteOrderMark => (BOTH, text!("a byte-order mark", "uma marca de ordem de bytes (BOM)"), save_again()),
        Utf16 => (BOTH, text!("a file in UTF-16", "um arquivo em UTF-16"), save_again()),
        ReserveInBytes => (BOTH, text!("a `$` that counts bytes", "um `$` que conta bytes"),
            text!("count words, and drop `--reserve-unit bytes`", "conte palavras, e tire `--reserve-unit bytes`")),
        UndefinedExport => (BOTH, text!("the export of a name that is not defined", "a exportação de um nome não definido"),
            text!("define it or remove the export", "defina o nome ou remova a exportação")),
        Spelling(theirs) => (BOTH, text!("this spelling of the operation", "esta grafia da operação"),
            text!("write `{theirs}`", "escreva `{theirs}`")),
        ModernConstant => (CLASSIC, text!("a constant that starts with `\"`", "uma constante iniciada por `\"`"),
            text!("start it with `'`", "comece a constante com `'`")),
        GluedComment => (CLASSIC, text!("a `;` that touches the operand", "um `;` colado no operando"),
            text!("put a blank before the `;`", "ponha um espaço antes do `;`")),
        ImportArrowFirst => (CLASSIC, text!("`<` before the name", "`<` antes do nome"),
            text!("write the name first, as in `X <`", "escreva o nome primeiro, como `X <`")),
        InexactUse => (CLASSIC, text!("a label spelled otherwise than where it is defined", "um rótulo com grafia diferente da usada na definição"),
            text!("use the same letter case, and no colon on either", "use as mesmas maiúsculas e minúsculas, sem dois-pontos")),
        DuplicateLabel => (CLASSIC, text!("a label defined twice", "um rótulo definido duas vezes"),
            text!("rename one of them", "renomeie um deles")),
        ExportAfterDefinition => (CLASSIC, text!("an export after the label's definition", "uma exportação depois da definição do rótulo"),
            text!("move the export to the top of the file", "mova a exportação para o início do arquivo")),
        ConstantImport => (CLASSIC, text!("`K` of an imported name", "`K` de um nome importado"),
            text!("write `JP` in place of `K`: it makes the same word", "escreva `JP` no lugar de `K`: a palavra é a mesma")),
        InstructionInLastWord => (CLASSIC, text!("an instruction at FFE", "uma instrução em FFE"),
            text!("use a lower origin", "use uma origem mais baixa")),
        NoEndMark => (CLASSIC, text!("a file with no `#` line", "um arquivo sem a linha `#`"),
            text!("end it with `#` and the first label", "termine o arquivo com `#` e o primeiro rótulo")),
        ArrowLast => (MODERN, text!("`<` or `>` after the name", "`<` ou `>` depois do nome"),
            text!("write the arrow first, as in `< X`", "escreva a seta primeiro, como `< X`")),
        LabelOnSymbolLine => (BOTH, text!("a label on an import or export", "um rótulo em uma importação ou exportação"),
            text!("move the label to another line", "mova o rótulo para outra linha")),
        OctalOrBinary => (MODERN, text!("an octal or binary number", "um número octal ou binário"),
            text!("write it with `/` or `=`", "escreva o número com `/` ou `=`")),
        ClassicConstant => (MODERN, text!("a constant that starts with `'`", "uma constante iniciada por `'`"),
            text!("write its code: A is `/41`", "escreva o código dela: A é `/41`")),
        LowerCaseConstant => (MODERN, text!("lower case in a constant, which it turns into upper case", "minúsculas em uma constante, pois troca todas por maiúsculas"),
            text!("write the codes: \"ok\" is `/6F6B`", "escreva os códigos: \"ok\" é `/6F6B`")),
        FreeFormLabel => (MODERN, text!("this label", "este rótulo"),
            text!("use a letter or `_`, then unaccented letters, digits and `_`; no colon, and no mnemonic",
                "use uma letra ou `_`, seguida de letras sem acento, dígitos e `_`; o nome não pode ter dois-pontos nem ser um mnemônico")),
        LabelsDifferInCase => (MODERN, text!("labels that differ only in case", "rótulos que só diferem em maiúsculas e minúsculas"),
            text!("rename one of them", "renomeie um deles")),
        UndefinedEndLabel => (MODERN, text!("an undefined name after `#`", "um nome não definido depois de `#`"),
            text!("remove the line", "remova a linha")),
        StatementPastMemory => (MODERN, text!("a directive after the last word of memory", "uma diretiva depois da última palavra da memória"),
            text!("move it before that word", "mova a diretiva para antes dessa palavra")),
        NotUtf8 => (MODERN, text!("a file that is not in UTF-8", "um arquivo que não está em UTF-8"), save_again()),
        BareCarriageReturn => (MODERN, text!("lines that end in CR alone", "linhas terminadas só por CR"),
            text!("save the file with LF or CRLF line ends", "salve o arquivo com quebras de linha LF ou CRLF")),
        UnfinishedLastLine => (MODERN, text!("a last line with no statement and no line end", "uma última linha sem comando e sem quebra de linha"),
            text!("press Enter at the end of the file", "tecle Enter no fim do arquivo")),
        NoStatements => (MODERN, text!("a file with no statements", "um arquivo sem comandos"),
            text!("add the program", "acrescente o programa")),
    }
}

impl Portability {
    /// The assembler that the text is meant for, if any.
    pub(crate) fn generation(self) -> Option<Generation> {
        match self {
            Self::Ignore => None,
            Self::Warn(generation) | Self::Require(generation) => Some(generation),
        }
    }

    /// The warning of portability, which is an error where that is required.
    pub(crate) fn refusal(self, cause: Text, fix: Text) -> Diagnostic {
        let warning = Diagnostic::warning("portability", cause).help(fix);
        if matches!(self, Self::Require(_)) { warning.denied() } else { warning }
    }
}

pub(crate) fn is_modern_label(name: &str) -> bool {
    name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !name.starts_with(char::is_numeric)
        && Operation::named(name).is_none()
}

pub(crate) struct Checker<'a> {
    pub file: &'a SourceFile,
    portability: Portability,
    /// All that was found, however much: which findings count is not decided here.
    found: Vec<(Feature, Span)>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(file: &'a SourceFile, portability: Portability) -> Self {
        Self { file, portability, found: Vec::new() }
    }

    pub(crate) fn found(&mut self, feature: Feature, at: &str) {
        if self.portability.generation().is_some() {
            self.found.push((feature, self.file.span_of(at)));
        }
    }

    /// The warning for a feature, if that generation refuses it.
    fn warning(&self, feature: Feature, generation: Generation) -> Option<Diagnostic> {
        let (refused_by, what, fix) = describe(feature);
        if !refused_by.contains(&generation) {
            return None;
        }
        let cause = if generation == Classic {
            text!(
                "the classic assembler cannot take {what}",
                "o montador clássico não aceita {what}",
                what
            )
        } else {
            text!(
                "the modern assembler cannot take {what}",
                "o montador moderno não aceita {what}",
                what
            )
        };
        Some(self.portability.refusal(cause, fix))
    }

    pub(crate) fn found_if(&mut self, present: bool, feature: Feature, at: &str) {
        if present {
            self.found(feature, at);
        }
    }

    pub(crate) fn label_use(&mut self, written: &str, symbol: &Symbol) {
        self.found_if(written != symbol.spelling, Feature::InexactUse, written);
    }

    pub(crate) fn export(&mut self, written: &str, symbol: &Symbol) {
        self.label_use(written, symbol);
        let defined_before = symbol.spelling.as_ptr() < written.as_ptr();
        let is_label = matches!(symbol.meaning, Meaning::Address(_));
        self.found_if(is_label && defined_before, Feature::ExportAfterDefinition, written);
    }

    /// Checks the form of a statement that stands at `location`.
    pub(crate) fn statement(&mut self, statement: &Statement, location: u16) {
        let Some(generation) = self.portability.generation() else { return };
        let Statement { fields, label, action } = *statement;
        if let Some(label) = label {
            self.name(label);
        }
        let Some(action) = action else {
            return self.found_if(label.is_some(), Feature::LabelAlone, fields.code);
        };
        let is_field = |part: &str| fields.list().iter().any(|field| std::ptr::eq(*field, part));
        let separate = is_field(action.mnemonic)
            && label.is_none_or(is_field)
            && !fields.list().contains(&":");
        self.found_if(!separate, Feature::GluedOperand, fields.code);
        self.found_if(action.operand.is_empty(), Feature::NoOperand, action.mnemonic);
        self.found_if(location > 0xFFF, Feature::StatementPastMemory, action.mnemonic);
        let touches =
            fields.code.as_ptr().addr() + fields.code.len() == fields.comment.as_ptr().addr();
        self.found_if(touches && !fields.comment.is_empty(), Feature::GluedComment, fields.comment);
        match action.operation {
            Operation::Instruction(opcode) => {
                let theirs = if generation == Classic {
                    opcode.classic_mnemonic()
                } else {
                    Opcode::mnemonic(opcode)
                };
                self.found_if(
                    !action.mnemonic.eq_ignore_ascii_case(theirs),
                    Feature::Spelling(theirs),
                    action.mnemonic,
                );
                self.found_if(
                    location == LAST_WORD,
                    Feature::InstructionInLastWord,
                    action.mnemonic,
                );
            }
            Operation::Import | Operation::Export => {
                let arrow_first = action.mnemonic.as_ptr() < action.operand.as_ptr();
                let is_import = action.operation == Operation::Import;
                self.found_if(arrow_first && is_import, Feature::ImportArrowFirst, fields.code);
                self.found_if(!arrow_first, Feature::ArrowLast, fields.code);
                self.found_if(label.is_some(), Feature::LabelOnSymbolLine, fields.code);
                if is_import {
                    self.name(action.operand);
                }
            }
            _ => {}
        }
    }

    fn name(&mut self, name: &str) {
        self.found_if(!is_modern_label(name), Feature::FreeFormLabel, name);
    }

    /// Checks how the file was saved, and hands over all that was found.
    pub(crate) fn finish(mut self, has_end_mark: bool, diagnostics: &mut Diagnostics) {
        let Some(generation) = self.portability.generation() else { return };
        let file = self.file;
        let saved_as = file.saved_as();
        let text = file.text();
        let first = text.lines().next().unwrap_or(text);
        let last = text.lines().last().unwrap_or(text);
        let is_wide = saved_as.encoding == Encoding::Utf16;
        self.found_if(is_wide, Feature::Utf16, first);
        self.found_if(saved_as.byte_order_mark && !is_wide, Feature::ByteOrderMark, first);
        let accented = text.lines().find(|line| !line.is_ascii()).unwrap_or(first);
        self.found_if(saved_as.encoding == Encoding::Windows1252, Feature::NotUtf8, accented);
        self.found_if(saved_as.bare_carriage_return, Feature::BareCarriageReturn, first);
        self.found_if(!has_end_mark, Feature::NoEndMark, last);
        let mut any_statement = text.is_empty();
        for line in text.lines() {
            let fields = Fields::split(line);
            let outside_comment = &line[..line.len() - fields.comment.len()];
            self.found_if(
                file.had_unusual_space(file.span_of(outside_comment)),
                Feature::UnusualSpace,
                line,
            );
            any_statement |= !fields.code.is_empty();
        }
        let unfinished =
            !text.is_empty() && !text.ends_with('\n') && Fields::split(last).code.is_empty();
        self.found_if(unfinished, Feature::UnfinishedLastLine, last);
        self.found_if(!any_statement, Feature::NoStatements, first);
        for &(feature, span) in &self.found {
            if let Some(warning) = self.warning(feature, generation) {
                diagnostics.push(warning.at(span));
            }
        }
    }
}
