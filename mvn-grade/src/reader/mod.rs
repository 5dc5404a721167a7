//! From a test file as it is written to one that was checked. Each mistake is reported on its line,
//! and a default goes on in its place, so that all are reported at once.

mod rows;
mod vary;

use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};

use mvn_core::{Model, Opcode};
use mvn_debug::Setup;
use mvn_driver::{Policy, Recipe};
use mvn_link::Generation;
use mvn_source::{Diagnostic, Diagnostics, SourceFile, Span, Text, text};
use toml::{Spanned, Value};

use crate::confined::leaves_folder;
use crate::spec::{Case, Rules, Spec};
use crate::syntax::{self, WrittenCase, WrittenSpec};

const DEFAULT_MAX_STEPS: u64 = 1_000_000;

/// `None` after an error.
pub(crate) fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Spec> {
    let written = syntax::parse(file).map_err(|error| diagnostics.push(error)).ok()?;
    let mut reader = Reader { file, diagnostics, refused: HashSet::new(), has_variables: false };
    let spec = reader.spec(written);
    reader.refused.is_empty().then_some(spec)
}

struct Reader<'a> {
    file: &'a SourceFile,
    diagnostics: &'a mut Diagnostics,
    /// What a case gives is read again for each of its rows, but is refused once.
    refused: HashSet<Range<usize>>,
    /// Whether the case in hand may have a compiled program, whose places are not all words.
    has_variables: bool,
}

impl Reader<'_> {
    fn spec(&mut self, mut written: WrittenSpec) -> Spec {
        if written.cases.is_empty() {
            self.refuse(text!("there is no `[[case]]`", "não há nenhum `[[case]]`"), 0..0);
        }
        if let Some(bits) = &written.int_bits
            && ![16, 32].contains(bits.get_ref())
        {
            self.refuse(
                text!("`int_bits` is 16 or 32", "`int_bits` deve ser 16 ou 32"),
                bits.span(),
            );
        }
        let mut policy = Policy::default();
        for name in &written.deny {
            if let Err(cause) = policy.deny(name.get_ref()) {
                self.refuse(cause, name.span());
            }
        }
        let model = written.machine.as_ref().and_then(|it| self.model(it)).unwrap_or_default();
        let cases = std::mem::take(&mut written.cases);
        Spec {
            cases: cases.into_iter().map(|case| self.case(case, &written, model)).collect(),
            model,
            strict: written.strict.and_then(|name| self.generation(&name)),
            link_before: written.link_before,
            link_after: written.link_after,
            base: written.base.and_then(|base| self.base(&base)),
            int_bits: written.int_bits.map(Spanned::into_inner),
            policy,
        }
    }

    fn case(&mut self, written: Spanned<WrittenCase>, spec: &WrittenSpec, model: Model) -> Case {
        let place = written.span();
        let written = written.into_inner();
        let errors = self.refused.len();
        if written.name.is_none() {
            self.refuse(text!("the key `name` is missing", "falta a chave `name`"), place.clone());
        }
        let sources = written.sources.clone().unwrap_or_else(|| spec.sources.clone());
        let mut all_files = sources.iter().chain(&spec.link_before).chain(&spec.link_after);
        self.has_variables = all_files.any(|it| Recipe::default().language_of(it).is_some());

        let mut setup = Setup::default();
        setup.model = model;
        setup.random_memory = written.random_memory.as_ref().and_then(|value| self.seed(value));
        setup.timer = written.timer;
        setup.line_feed = spec.line_feed.clone();
        let space = self.space(&written);
        // The file's reference solves the file's own exercise.
        let shares_reference = sources == spec.sources || !written.compare.is_empty();
        let usual_reference = if shares_reference { spec.reference.clone() } else { Vec::new() };
        let case = Case {
            rows: self.rows(&written, &space),
            compare: written.compare.iter().map(|it| self.compared(it)).collect(),
            rules: self.rules(&written),
            name: written.name.unwrap_or_default(),
            span: self.file.span(place.clone()),
            points: written.points.unwrap_or(1.0),
            sources,
            reference: written.reference.unwrap_or(usual_reference),
            setup,
            start: written.start,
            call: written.call,
            space,
            ignores_line_feeds: written.ignore_line_feeds,
            must_halt: written.must_halt.unwrap_or(true),
            max_steps: written.max_steps.or(spec.max_steps).unwrap_or(DEFAULT_MAX_STEPS),
        };
        if let Some(cause) = fault(&case) {
            self.refuse(cause, place);
        }
        self.check_varied_places(&case);
        if self.refused.len() == errors && case.checks_nothing() {
            self.diagnostics.push(checks_nothing(case.span));
        }
        case
    }

    fn rules(&mut self, written: &WrittenCase) -> Rules {
        let [must_execute, must_not_execute] = [&written.must_execute, &written.must_not_execute]
            .map(|names| names.iter().filter_map(|name| self.opcode(name)).collect());
        Rules {
            must_execute,
            must_not_execute,
            exports: written.exports.clone(),
            addresses: written.addresses.iter().filter_map(|it| self.addresses(it)).collect(),
            max_cycles: written.max_cycles,
            max_words: written.max_words,
        }
    }

    fn opcode(&mut self, name: &Spanned<String>) -> Option<Opcode> {
        let all = Opcode::ALL.map(Opcode::mnemonic).join(", ");
        let cause = text!("the instructions are {all}", "as instruções são {all}");
        self.accept(Opcode::from_mnemonic(name.get_ref()).ok_or(cause), name.span())
    }

    fn addresses(&mut self, written: &Spanned<String>) -> Option<RangeInclusive<u16>> {
        let cause = text!(
            "write a range of addresses, as in \"0x100..0x1FF\"",
            "escreva uma faixa de endereços, como \"0x100..0x1FF\""
        );
        let range = vary::range(written.get_ref()).filter(|&(low, high)| low >= 0 && high <= 0xFFF);
        let (low, high) = self.accept(range.ok_or(cause), written.span())?;
        Some(low as u16..=high as u16)
    }

    fn model(&mut self, name: &Spanned<String>) -> Option<Model> {
        let cause = text!(
            "the machines are standard, classic and modern",
            "as máquinas são standard, classic e modern"
        );
        self.accept(Model::from_name(name.get_ref()).ok_or(cause), name.span())
    }

    fn generation(&mut self, name: &Spanned<String>) -> Option<Generation> {
        let mut all = [Generation::Classic, Generation::Modern].into_iter();
        let cause = text!("`strict` is classic or modern", "`strict` deve ser classic ou modern");
        self.accept(all.find(|it| it.name() == name.get_ref()).ok_or(cause), name.span())
    }

    fn base(&mut self, base: &Spanned<u64>) -> Option<u16> {
        let address = u16::try_from(*base.get_ref()).ok().filter(|&it| it <= 0xFFF);
        let cause = text!("`base` is from 0 to 0xFFF", "`base` vai de 0 a 0xFFF");
        self.accept(address.ok_or(cause), base.span())
    }

    fn seed(&mut self, value: &Spanned<Value>) -> Option<u64> {
        let seed = match *value.get_ref() {
            Value::Boolean(is_on) => Ok(is_on.then_some(1)),
            Value::Integer(seed @ 0..) => Ok(Some(seed.cast_unsigned())),
            _ => Err(text!("write true, false or a seed", "escreva true, false ou uma semente")),
        };
        self.accept(seed, value.span()).flatten()
    }

    fn accept<T>(&mut self, result: Result<T, Text>, place: Range<usize>) -> Option<T> {
        result.map_err(|cause| self.refuse(cause, place)).ok()
    }

    fn refuse(&mut self, cause: Text, place: Range<usize>) {
        if self.refused.insert(place.clone()) {
            self.diagnostics.push(Diagnostic::error(cause).at(self.file.span(place)));
        }
    }
}

/// What is wrong with the case as a whole.
fn fault(case: &Case) -> Option<Text> {
    let is_entry = |value: &Value| value.is_str() || matches!(value, Value::Integer(0..=0xFFF));
    Some(if case.sources.is_empty() {
        text!(
            "`sources` must name the files to test, as in sources = [\"main.asm\"]",
            "`sources` deve listar os arquivos a testar, como em sources = [\"main.asm\"]"
        )
    } else if case.sources.iter().any(|path| leaves_folder(path)) {
        text!(
            "`sources` lie inside each folder; the teacher's files go in `link_before` or `link_after`",
            "os arquivos de `sources` ficam dentro de cada pasta; os arquivos do professor vão em `link_before` ou `link_after`"
        )
    } else if case.start.is_some() && case.call.is_some() {
        text!(
            "a case has `start` or `call`, not both",
            "um caso tem `start` ou `call`, não os dois"
        )
    } else if !case.start.iter().chain(&case.call).all(is_entry) {
        text!(
            "`start` and `call` take a label or an address",
            "`start` e `call` recebem um rótulo ou um endereço"
        )
    } else if !(0.0..1e9).contains(&case.points) {
        text!("`points` is a number from 0 up", "`points` deve ser um número a partir de 0")
    } else if case.max_steps == 0 {
        text!("`max_steps` is at least 1", "`max_steps` deve ser pelo menos 1")
    } else if case.rows.is_empty() {
        text!("`rows` is empty", "`rows` está vazia")
    } else if case.rows.len() > 1 && !case.space.axes.is_empty() {
        text!("a case has `rows` or `vary`, not both", "um caso tem `rows` ou `vary`, não os dois")
    } else if !case.compare.is_empty() && case.reference.is_empty() {
        text!(
            "`compare` needs the teacher's solution, as in reference = [\"solution/main.asm\"]",
            "`compare` precisa da solução do professor, como em reference = [\"gabarito/main.asm\"]"
        )
    } else {
        let Rules { must_execute, must_not_execute, .. } = &case.rules;
        let both = must_execute.iter().find(|it| must_not_execute.contains(it))?.mnemonic();
        text!("`{both}` is both required and forbidden", "`{both}` é exigida e também proibida")
    })
}

fn checks_nothing(case: Span) -> Diagnostic {
    let cause = text!(
        "this case checks no result: any program that ends passes it",
        "este caso não confere nenhum resultado: qualquer programa que termine passa"
    );
    let fix = text!(
        "add `expect`, `stdout`, `expect_disks` or `compare`",
        "acrescente `expect`, `stdout`, `expect_disks` ou `compare`"
    );
    Diagnostic::warning("checks-nothing", cause).at(case).help(fix)
}
