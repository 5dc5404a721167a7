//! What the debugger shows of the code: the position, source and disassembly.

use std::fmt;

use mvn_core::{Instruction, LAST_WORD};
use mvn_source::{Span, text};

use super::{Monitor, Reply};
use crate::locale::say;

const LINES_AROUND: usize = 5;
const WORDS_AROUND: u16 = 5;

impl Monitor {
    /// The next instruction with its source line, AC, and what is on display.
    pub(super) fn show_position(&mut self) -> Reply {
        self.show_next_instruction(self.source_line(self.selected_frame().and_then(|it| it.span)))
    }

    /// The position of a program that was just loaded. A compiled one is not yet at a line: some
    /// instructions come before its first.
    pub(super) fn show_opening(&mut self) -> Reply {
        let build = self.debugger.build();
        if !build.has_statements() {
            return self.show_position();
        }
        let span = self.selected_frame().and_then(|frame| frame.span);
        let file = span.and_then(|span| build.sources.get(span.file()));
        let (Some(span), Some(file)) = (span, file) else {
            return self.show_position();
        };
        let number = file.line_of(span);
        let name = file.name();
        let line = self.quote(span);
        self.show_next_instruction(say!(
            "It starts at line {number} of {name}: {line}\n",
            "O programa começa na linha {number} de {name}: {line}\n"
        ))
    }

    fn show_next_instruction(&mut self, source: String) -> Reply {
        self.terminal().start_line()?;
        let registers = self.debugger.machine().registers();
        let next = self.word_line(registers.ic);
        self.line(&format!("{source}=> {next:40} AC={:04X}", registers.ac))?;
        self.show_displays()
    }

    /// The line that a span is on, after its place; nothing for no span.
    pub(super) fn source_line(&self, span: Option<Span>) -> String {
        let Some(span) = span else { return String::new() };
        format!("{}: {}\n", self.debugger.build().sources.place(span), self.quote(span))
    }

    fn quote(&self, span: Span) -> &str {
        let file = self.debugger.build().sources.get(span.file());
        let line = file.and_then(|file| file.line(file.line_of(span))).unwrap_or_default();
        line[..line.floor_char_boundary(200)].trim()
    }

    fn word_line(&self, address: u16) -> String {
        let build = self.debugger.build();
        let Some(word) = self.debugger.machine().memory().word(address) else {
            return format!("{address:03X}");
        };
        let is_data = build.has_data_at(address);
        let shown = if is_data && address != self.debugger.machine().registers().ic {
            format!("K /{word:04X}")
        } else {
            build.disassemble_at(address, Instruction(word))
        };
        format!(
            "{address:03X}  {word:04X}  {:10} {shown}",
            build.program.label_at(address).unwrap_or_default()
        )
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
        let build = self.debugger.build();
        let frame = self.selected_frame();
        let here = frame.as_ref().and_then(|frame| frame.span);
        let centre = self.centre(target, frame.map_or(0, |frame| frame.address))?;
        let next_statement = || {
            let mut later = build.program.words().skip_while(|it| it.address.value < centre);
            later.find_map(|it| it.statement)
        };
        let span = match here {
            Some(here) if target.is_empty() => Some(here),
            _ => build.span_at(centre).or_else(next_statement),
        };
        let (file, span) = span
            .and_then(|span| Some((build.sources.get(span.file())?, span)))
            .ok_or_else(|| {
                text!(
                    "there is no source for {centre:03X}; try `disassemble`",
                    "não há código-fonte para {centre:03X}; tente `disassemble`"
                )
            })?;
        let line_of = |span: Option<Span>| {
            span.filter(|it| it.file() == file.id()).map(|it| file.line_of(it))
        };
        let points = self.debugger.points().iter().filter(|point| point.access.is_none());
        let stops: Vec<_> = points
            .flat_map(|point| &point.addresses)
            .filter_map(|&address| line_of(build.span_at(address)))
            .collect();
        let middle = file.line_of(span);
        let mut shown = format!("{}\n", file.name());
        for number in middle.saturating_sub(LINES_AROUND)..=middle + LINES_AROUND {
            if let Some(line) =
                file.line(number).filter(|line| !line.is_empty() || file.line(number + 1).is_some())
            {
                let margin = Margin {
                    has_breakpoint: stops.contains(&number),
                    is_current: line_of(here) == Some(number),
                };
                shown += format!("{margin} {number:4}  {}", &line[..line.floor_char_boundary(200)])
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
        let mut shown = String::new();
        for address in (first..=LAST_WORD.min(centre + 2 * WORDS_AROUND)).step_by(2) {
            let margin =
                Margin { has_breakpoint: self.has_breakpoint(address), is_current: address == ic };
            shown += &format!("{margin} {}\n", self.word_line(address));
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

/// What stands before a line of source or of disassembly: `*=>` at most.
struct Margin {
    has_breakpoint: bool,
    is_current: bool,
}

impl fmt::Display for Margin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(if self.has_breakpoint { "*" } else { " " })?;
        formatter.write_str(if self.is_current { "=>" } else { "  " })
    }
}
