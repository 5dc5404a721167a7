//! What a debugger must show: the state of the IR's interpreter, on the literal translation, at the
//! start of each statement. It shares no code with the debugger.

use std::path::Path;

use mvn_driver::{FrontEnd, Level, Policy, Recipe, Target, Workspace};
use mvn_ir::{Declaration, Ending, Home, Paused, Program, Symbol, Value, Var};
use mvn_source::{Lifetime, Shape, SourceFile, Span};

use super::INPUT;

/// In instructions of the IR. Only a run that a `set` has derailed comes near it.
const MOST_STEPS: u64 = 300_000;
const MOST_POINTERS_FOLLOWED: usize = 2;

pub(super) struct Oracle {
    program: Program,
    file: std::sync::Arc<SourceFile>,
}

/// The start of a statement.
#[derive(Debug)]
pub(super) struct Moment {
    /// Stepping by lines stops here.
    pub enters_line: bool,
    /// The innermost first.
    pub calls: Vec<Call>,
    pub data_stack: Option<String>,
}

#[derive(Debug)]
pub(super) struct Call {
    pub routine: String,
    pub line: usize,
    /// The index of the moment at which it began.
    pub began: usize,
    pub parts: Vec<Part>,
    /// Those of the variables in scope.
    pub names: Vec<String>,
}

/// A number that a variable holds or leads to, or a whole stack.
#[derive(Debug)]
pub(super) struct Part {
    pub expression: String,
    pub shown: String,
    pub symbol: usize,
    /// An inner variable has its variable's name.
    pub is_hidden: bool,
    /// `None` for what the test does not set.
    pub cell: Option<Cell>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    Variable(usize, Var),
    Memory { address: usize, bytes: u32, is_float: bool },
}

impl Oracle {
    pub(super) fn new(name: &str, source: &str) -> Self {
        let mut recipe = Recipe::default();
        recipe.target = Target::Ir;
        recipe.level = Level::Literal;
        recipe.is_debugged = true;
        let mut workspace = Workspace::new(Policy::default());
        let file = workspace.sources.add(name, source);
        let front_end: &FrontEnd = recipe.language_of(Path::new(name)).unwrap();
        let program = recipe.to_ir(front_end, &file, &mut workspace);
        let errors = workspace.diagnostics.render(&workspace.sources, Default::default());
        Self { program: program.unwrap_or_else(|| panic!("{source}\n{errors}")), file }
    }

    fn run(&self, pause: &mut dyn FnMut(&mut Paused)) -> (Ending, Vec<u8>) {
        let mut output = Vec::new();
        let ending =
            self.program.interpret_pausing(&mut INPUT.as_bytes(), &mut output, MOST_STEPS, pause);
        (ending.unwrap(), output)
    }

    /// Every moment of the run, and how it ends.
    pub(super) fn trace(&self) -> (Vec<Moment>, Ending) {
        let mut moments: Vec<Moment> = Vec::new();
        let (ending, _) = self.run(&mut |paused| {
            let moment = self.moment(paused, &moments);
            moments.push(moment);
        });
        (moments, ending)
    }

    /// The end and the output of a run in which `cell` is given `number` at a moment.
    pub(super) fn run_setting(&self, moment: usize, cell: Cell, number: i64) -> (Ending, Vec<u8>) {
        let mut count = 0;
        self.run(&mut |paused| {
            match cell {
                _ if count != moment => {}
                Cell::Variable(call, var) => {
                    *paused.variable(call, var) = Value::number(var.ty, number)
                }
                Cell::Memory { address, bytes, is_float } => {
                    let all = if is_float { (number as f32).to_bits().into() } else { number };
                    let bytes = bytes as usize;
                    paused.memory()[address..][..bytes]
                        .copy_from_slice(&all.to_be_bytes()[8 - bytes..]);
                }
            }
            count += 1;
        })
    }

    fn moment(&self, paused: &mut Paused, earlier: &[Moment]) -> Moment {
        let standing: Vec<_> = paused.calls().map(|(id, mark)| (id, mark.span)).collect();
        let (_, here) = paused.calls().next().unwrap();
        let enters_line = paused.previous_mark().is_none_or(|previous| {
            self.file.line_of(previous.span) != self.file.line_of(here.span)
                || here.span.range().end < previous.span.range().end
                || std::ptr::eq(previous, here)
        });
        let mut calls = Vec::new();
        for (call, &(id, statement)) in standing.iter().enumerate() {
            let from_outside = standing.len() - 1 - call;
            let same_call = earlier.last().and_then(|it| it.calls.iter().rev().nth(from_outside));
            let is_new = call == 0 && paused.previous_mark().is_none();
            let mut seen = Call {
                routine: self.program.functions[id].name.clone(),
                line: self.file.line_of(statement),
                began: if is_new { earlier.len() } else { same_call.unwrap().began },
                parts: Vec::new(),
                names: Vec::new(),
            };
            self.add_variables(&mut seen, paused, &standing, call);
            calls.push(seen);
        }
        Moment { enters_line, calls, data_stack: self.data_stack(paused) }
    }

    fn add_variables(
        &self,
        seen: &mut Call,
        paused: &mut Paused,
        standing: &[(usize, Span)],
        call: usize,
    ) {
        let statement = standing[call].1;
        let mut in_scope: Vec<(usize, &Symbol, Declaration, usize)> = Vec::new();
        for (index, (symbol, declared)) in self.program.declarations().enumerate() {
            let owner = (call..standing.len()).find(|&outer| standing[outer].0 == declared.owner);
            if let Some(owner) =
                owner.filter(|_| symbol.scope.is_none_or(|it| it.to(statement) == it))
            {
                in_scope.push((index, symbol, declared, owner));
            }
        }
        in_scope.sort_by_key(|(_, symbol, _, owner)| {
            (symbol.scope.map_or(usize::MAX, |it| it.range().len()), *owner)
        });
        for (index, symbol, declared, owner) in in_scope {
            let is_hidden = seen.names.contains(&symbol.name);
            if !is_hidden {
                seen.names.push(symbol.name.clone());
            }
            let later_call = (0..owner).rev().find(|&inner| standing[inner].0 == declared.owner);
            let cell = match (declared.home, declared.saved_in.zip(later_call)) {
                (_, Some((copy, later_call))) => Cell::Variable(later_call, copy),
                (Home::Global(var) | Home::Local(_, var), None) => Cell::Variable(owner, var),
                // Until its declaration has run, what a routine's object holds is unspecified.
                _ if declared.lifetime == Lifetime::Local
                    && symbol.scope.unwrap().range().start == statement.range().start =>
                {
                    continue;
                }
                (home, None) => memory(paused.address(owner, home).unwrap(), &declared.shape),
            };
            let mut reader = Reader {
                program: &self.program,
                paused,
                symbol: index,
                is_hidden,
                parts: &mut seen.parts,
            };
            reader.read(symbol.name.clone(), cell, &declared.shape, 0);
        }
        seen.names.sort();
    }

    fn data_stack(&self, paused: &mut Paused) -> Option<String> {
        let top = paused.variable(0, self.program.data_stack?).int().unwrap() as usize;
        let bottom = paused.heap_start();
        let in_memory = paused.memory()[bottom..top].chunks(2);
        let mut cells: Vec<_> =
            in_memory.map(|it| i16::from_be_bytes([it[0], it[1]]).into()).collect();
        let marks: Vec<_> = paused.calls().map(|(_, mark)| mark.clone()).collect();
        for (call, mark) in marks.iter().enumerate().rev() {
            let own = mark.cells.len() - if call == 0 { 0 } else { mark.passed };
            cells.extend(
                mark.cells[..own].iter().map(|&var| paused.variable(call, var).int().unwrap()),
            );
        }
        let cells: String = [format!("<{}>", cells.len())]
            .into_iter()
            .chain(cells.iter().map(|it: &i32| format!(" {it}")))
            .collect();
        Some(cells)
    }
}

fn memory(address: usize, shape: &Shape) -> Cell {
    Cell::Memory { address, bytes: shape.bytes(), is_float: matches!(shape, Shape::Float { .. }) }
}

struct Reader<'a, 'b> {
    program: &'a Program,
    paused: &'a mut Paused<'b>,
    symbol: usize,
    is_hidden: bool,
    parts: &'a mut Vec<Part>,
}

impl Reader<'_, '_> {
    fn read(&mut self, expression: String, cell: Cell, shape: &Shape, pointers: usize) {
        let address = if let Cell::Memory { address, .. } = cell { address } else { 0 };
        match shape {
            Shape::Array(element, length) => {
                for index in 0..*length {
                    let cell = memory(address + (index * element.bytes()) as usize, element);
                    self.read(format!("{expression}[{index}]"), cell, element, pointers);
                }
            }
            Shape::Record(fields) => {
                let mut address = address;
                for (name, shape) in fields {
                    if !name.is_empty() {
                        self.read(
                            format!("{expression}.{name}"),
                            memory(address, shape),
                            shape,
                            pointers,
                        );
                    }
                    address += shape.bytes() as usize;
                }
            }
            // Addresses differ between the two, so a pointer is known by what it leads to.
            Shape::PointerTo(index) => {
                let target = self.bits(cell) as usize;
                self.add(format!("{expression} == NULL"), u8::from(target == 0).to_string(), None);
                let pointee = &self.program.names.pointees[*index];
                if target != 0 && pointers < MOST_POINTERS_FOLLOWED {
                    self.read(
                        format!("(*{expression})"),
                        memory(target, pointee),
                        pointee,
                        pointers + 1,
                    );
                }
            }
            Shape::Stack(element) => {
                let [bottom, top] =
                    [0, 2].map(|at| self.bits(memory(address + at, &Shape::Pointer)) as usize);
                let cells: Vec<_> =
                    (bottom..top).step_by(4).map(|at| memory(at, element)).collect();
                let shown: Vec<_> = cells.iter().map(|&cell| self.show(cell, element)).collect();
                let cut = shown.len().saturating_sub(64);
                let more = if cut > 0 { "…, " } else { "" };
                self.add(expression.clone(), format!("[{more}{}]", shown[cut..].join(", ")), None);
                if let Some(&first) = cells.first() {
                    self.read(format!("{expression} [0]"), first, element, pointers);
                }
            }
            _ => {
                let shown = self.show(cell, shape);
                self.add(expression, shown, Some(cell));
            }
        }
    }

    fn add(&mut self, expression: String, shown: String, cell: Option<Cell>) {
        self.parts.push(Part {
            expression,
            shown,
            symbol: self.symbol,
            is_hidden: self.is_hidden,
            cell,
        });
    }

    fn bits(&mut self, cell: Cell) -> u64 {
        let bytes = match cell {
            Cell::Variable(call, var) => self.paused.variable(call, var).to_bytes().unwrap(),
            Cell::Memory { address, bytes, .. } => {
                self.paused.memory()[address..][..bytes as usize].to_vec()
            }
        };
        bytes.into_iter().fold(0, |bits, byte| bits << 8 | u64::from(byte))
    }

    fn show(&mut self, cell: Cell, shape: &Shape) -> String {
        let bits = self.bits(cell);
        let unused = 64 - 8 * shape.bytes();
        let number = |signed| if signed { (bits << unused) as i64 >> unused } else { bits as i64 };
        match *shape {
            Shape::Integer { signed, .. } => number(signed).to_string(),
            Shape::Character { signed, .. } => {
                format!("{} '{}'", number(signed), (bits as u8).escape_ascii())
            }
            Shape::Float { bytes: 4 } => format!("{:?}", f32::from_bits(bits as u32)),
            _ => panic!("no generator writes a {shape:?}"),
        }
    }
}
