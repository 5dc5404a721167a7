//! What the debugger shows: the position, values, source, disassembly and calls.

use mvn_core::{Instruction, LAST_WORD};
use mvn_debug::Place;
use mvn_source::{Span, text};

use super::{Monitor, Reply};
use crate::locale::say;

const LINES_AROUND: usize = 5;
const WORDS_AROUND: u16 = 5;
const MOST_FRAMES: usize = 40;

impl Monitor {
    /// The next instruction with its source line, and AC.
    pub(super) fn show_position(&mut self) -> Reply {
        self.terminal().start_line()?;
        let (build, registers) = (self.debugger.build(), self.debugger.machine().registers());
        let span = build.span_at(self.debugger.scope());
        let source = span.map(|span| {
            format!("{}: {}\n", build.sources.place(span), self.source_line(span).trim())
        });
        let text = format!(
            "{}=> {:40} AC={:04X}",
            source.unwrap_or_default(),
            self.word_line(registers.ic),
            registers.ac
        );
        self.line(&text)
    }

    fn source_line(&self, span: Span) -> &str {
        let file = self.debugger.build().sources.get(span.file());
        let line = file.and_then(|file| file.line(file.line_of(span))).unwrap_or_default();
        &line[..line.floor_char_boundary(200)]
    }

    fn word_line(&self, address: u16) -> String {
        let build = self.debugger.build();
        let Some(word) = self.debugger.machine().memory().word(address) else {
            return format!("{address:03X}");
        };
        let is_data = build.program.word_at(address).is_some_and(|loaded| {
            matches!(loaded.content, mvn_link::Content::Data | mvn_link::Content::Reserved)
        });
        let shown = if is_data && address != self.debugger.machine().registers().ic {
            format!("K /{word:04X}")
        } else {
            build.disassemble(Instruction(word))
        };
        format!(
            "{address:03X}  {word:04X}  {:10} {shown}",
            build.program.label_at(address).unwrap_or_default()
        )
    }

    pub(super) fn show_values(&mut self, names: &str) -> Reply {
        if names.is_empty() {
            let (build, machine) = (self.debugger.build(), self.debugger.machine());
            let variables = build.variables_at(self.debugger.scope());
            let lines = variables
                .iter()
                .map(|it| format!("{} = {}\n", it.name, Place::of(it, machine).show(machine)));
            let lines: String = lines.collect();
            return if lines.is_empty() { self.show_values("AC IC") } else { self.print(lines) };
        }
        for name in names.split_whitespace() {
            let value = self.debugger.place(name)?.show(self.debugger.machine());
            self.line(&format!("{name} = {value}"))?;
        }
        Ok(())
    }

    fn has_breakpoint(&self, address: u16) -> bool {
        self.debugger
            .points()
            .iter()
            .any(|point| point.access.is_none() && point.addresses.contains(&address))
    }

    fn centre(&self, target: &str, default: u16) -> Reply<u16> {
        if target.is_empty() {
            Ok(default)
        } else {
            Ok(self.debugger.build().instructions(target, default)?[0])
        }
    }

    pub(super) fn show_source(&mut self, target: &str) -> Reply {
        let (build, here) = (self.debugger.build(), self.debugger.scope());
        let centre = self.centre(target, here)?;
        let first_statement = || {
            build
                .program
                .words()
                .skip_while(|it| it.address.value < centre)
                .find_map(|it| it.statement)
        };
        let statement = build
            .program
            .word_over(centre)
            .and_then(|word| word.statement)
            .or_else(first_statement);
        let span = statement.or(build.span_at(centre));
        let (file, span) = span
            .and_then(|span| Some((build.sources.get(span.file())?, span)))
            .ok_or_else(|| {
                text!(
                    "there is no source for {centre:03X}; try `disassemble`",
                    "não há fonte para {centre:03X}; tente `disassemble`"
                )
            })?;
        let line_at = |address| {
            build.span_at(address).filter(|it| it.file() == file.id()).map(|it| file.line_of(it))
        };
        let points = self.debugger.points().iter().filter(|point| point.access.is_none());
        let stops: Vec<_> = points
            .flat_map(|point| &point.addresses)
            .filter_map(|&address| line_at(address))
            .collect();
        let middle = file.line_of(span);
        let mut shown = format!("{}\n", file.name());
        for number in middle.saturating_sub(LINES_AROUND)..=middle + LINES_AROUND {
            if let Some(line) =
                file.line(number).filter(|line| !line.is_empty() || file.line(number + 1).is_some())
            {
                let marks = marks(line_at(here) == Some(number), stops.contains(&number));
                shown += format!("{marks} {number:4}  {}", &line[..line.floor_char_boundary(200)])
                    .trim_end();
                shown.push('\n');
            }
        }
        self.print(shown)
    }

    pub(super) fn show_disassembly(&mut self, target: &str) -> Reply {
        let ic = self.debugger.machine().registers().ic;
        let centre = self.centre(target, ic.min(LAST_WORD))?;
        let first = centre - 2 * WORDS_AROUND.min(centre / 2);
        let line = |address| {
            format!(
                "{} {}\n",
                marks(address == ic, self.has_breakpoint(address)),
                self.word_line(address)
            )
        };
        self.print(
            (first..=LAST_WORD.min(centre + 2 * WORDS_AROUND))
                .step_by(2)
                .map(line)
                .collect::<String>(),
        )
    }

    pub(super) fn show_calls(&mut self) -> Reply {
        let (build, ic) = (self.debugger.build(), self.debugger.machine().registers().ic);
        let addresses =
            [ic].into_iter().chain(self.debugger.calls().map(|frame| frame.called_from));
        let routines = self.debugger.calls().map(|frame| {
            build
                .program
                .label_at(frame.routine)
                .map_or_else(|| format!("{:03X}", frame.routine), str::to_owned)
        });
        let mut shown = String::new();
        let frames =
            addresses.zip(routines.chain([say!("(main program)", "(programa principal)")]));
        for (depth, (address, routine)) in frames.enumerate().take(MOST_FRAMES) {
            let place =
                build.span_at(address).map(|span| build.sources.place(span)).unwrap_or_default();
            shown += format!("#{depth}  {address:03X}  {routine:20} {place}").trim_end();
            shown.push('\n');
        }
        if let Some(more @ 1..) = (self.debugger.calls().count() + 1).checked_sub(MOST_FRAMES) {
            shown += &say!("and {more} more\n", "e mais {more}\n");
        }
        self.print(shown)
    }

    pub(super) fn show_screen(&mut self) -> Reply {
        let terminal = self.terminal();
        let screen = Vec::from(terminal.screen.clone());
        terminal.print(screen)?;
        Ok(terminal.start_line()?)
    }
}

fn marks(is_current: bool, has_breakpoint: bool) -> String {
    format!("{}{}", if has_breakpoint { "*" } else { " " }, if is_current { "=>" } else { "  " })
}
