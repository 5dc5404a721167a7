//! Looking at a paused program: its calls, its variables, and the values of expressions.

use mvn_core::{Console, Machine};
use mvn_link::{MappedVariable, Storage};
use mvn_source::{Lifetime, Shape, Span, Text, text};

use crate::expression::{
    Evaluator, Expression, Operand, Trouble, is_about_the_machine, not_in_memory,
};
use crate::scene::Scene;
use crate::scope::{Found, Viewpoint};
use crate::{Build, Debugger, Place};

/// A call that has not returned, or the main program, as the user knows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Activation {
    /// Its routine, with the arguments if that was compiled, as in `fat(n=3)`.
    pub call: Text,
    /// Its next instruction, or the call that it waits for.
    pub address: u16,
    /// The text that it is at.
    pub span: Option<Span>,
}

/// What something that the user named holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Value {
    /// What was named.
    pub name: String,
    /// The value for people, or in angle brackets, why there is none.
    pub shown: Text,
    /// Where it is, if it is anywhere.
    pub place: Option<Place>,
    /// What the user must know in order not to be misled by it.
    pub remark: Option<Text>,
}

impl Value {
    pub(crate) fn new(name: &str, shown: Text) -> Self {
        Self { name: name.to_owned(), shown, place: None, remark: None }
    }
}

/// All that names and expressions are read against.
pub(crate) struct Sight<'a> {
    pub build: &'a Build,
    pub machine: &'a Machine,
    /// Present while a compiled program is in its own code or its runtime.
    pub scene: Option<Scene<'a>>,
    /// The frame that the user chose.
    pub frame: usize,
    pub has_halted: bool,
}

impl<C: Console> Debugger<C> {
    /// The calls that have not returned, the innermost first and the main program last. Those of a
    /// compiled program's runtime are left out.
    pub fn frames(&self) -> Vec<Activation> {
        self.first_frames(usize::MAX)
    }

    /// At most `count` of the innermost [frames](Self::frames).
    pub fn first_frames(&self, count: usize) -> Vec<Activation> {
        let sight = self.sight();
        if let Some(scene) = &sight.scene {
            return (0..scene.frames.len().min(count))
                .map(|frame| scene.activation(frame))
                .collect();
        }
        let build = self.build();
        let mut frames = Vec::new();
        let mut address = self.machine().registers().ic;
        for frame in self.calls() {
            let label = build.program.label_at(frame.routine).map(str::to_owned);
            let call = Text::verbatim(label.unwrap_or_else(|| format!("{:03X}", frame.routine)));
            frames.push(Activation { call, address, span: build.span_at(address) });
            address = frame.called_from;
        }
        frames.push(Activation { call: main_program(), address, span: build.span_at(address) });
        frames.truncate(count);
        frames
    }

    /// How many [frames](Self::frames) there are.
    pub fn frame_count(&self) -> usize {
        self.sight().scene.map_or_else(|| self.calls().count() + 1, |scene| scene.frames.len())
    }

    /// The frame whose variables names mean. Every motion goes back to 0, the innermost.
    pub fn selected_frame(&self) -> usize {
        self.frame
    }

    /// Chooses one of the [frames](Self::frames).
    pub fn select_frame(&mut self, frame: usize) -> Result<(), Text> {
        let outermost = self.frame_count() - 1;
        if frame > outermost {
            return Err(text!(
                "there is no frame {frame}; the outermost is {outermost}",
                "não existe a chamada {frame}; a mais externa é a {outermost}"
            ));
        }
        self.frame = frame;
        Ok(())
    }

    /// The variables of a compiled program that are in scope in the selected frame.
    pub fn variables(&self) -> Vec<Value> {
        let Sight { scene: Some(scene), frame, .. } = self.sight() else { return Vec::new() };
        let visible = scene.variables_in_scope(scene.viewpoint(frame));
        visible.into_iter().map(|found| scene.value_of(found)).collect()
    }

    /// The value of a register, a label or an address; in a compiled program, of an expression.
    pub fn evaluate(&self, text: &str) -> Result<Value, Text> {
        self.sight().evaluate(text.trim())
    }

    /// Reads a place as it would be named in the selected frame.
    pub fn place(&self, text: &str) -> Result<Place, Text> {
        Ok(self.sight().place(text.trim())?.0.plain())
    }

    pub(crate) fn sight(&self) -> Sight<'_> {
        let build = self.build();
        let machine = self.machine();
        let calls = &self.timeline.calls;
        let ic = machine.registers().ic;
        // A check that fails jumps into the runtime, which halts within a few instructions.
        let mut address = ic;
        if let Some(map) = build.program.source_map()
            && calls.statement.is_some()
        {
            let mut latest = [ic].into_iter().chain(self.timeline.history.addresses().take(32));
            address = latest.find(|it| map.spots.contains_key(it)).unwrap_or(ic);
        }
        let scene = Scene::new(build, machine.memory(), *machine.registers(), address, calls);
        let frame = scene.as_ref().map_or(self.frame, |it| self.frame.min(it.frames.len() - 1));
        Sight { build, machine, scene, frame, has_halted: self.has_halted() }
    }
}

impl Sight<'_> {
    pub(crate) fn address(&self) -> u16 {
        self.scene.as_ref().map_or(self.machine.registers().ic, |it| it.frames[self.frame].address)
    }

    pub(crate) fn evaluator<'a>(&self, scene: &'a Scene) -> Evaluator<'a> {
        // Before the run and after it, main's variables are its inputs and its results.
        let [only] = scene.frames[..] else {
            return Evaluator::new(scene, scene.viewpoint(self.frame));
        };
        let sees_every_block = only.routine == 0 && (self.has_halted || only.start.is_none());
        Evaluator::new(scene, Viewpoint { sees_every_block, ..scene.viewpoint(0) })
    }

    /// The scene, unless `text` is to be read as in assembly.
    pub(crate) fn scene_for(&self, text: &str) -> Option<&Scene<'_>> {
        self.scene.as_ref().filter(|scene| !is_about_the_machine(text, self.build, scene.map))
    }

    fn machine_place(&self, text: &str) -> Result<Place, Text> {
        self.build.place(text, self.machine, self.address())
    }

    pub(crate) fn evaluate(&self, text: &str) -> Result<Value, Text> {
        // In a compiled program `12` is that number, and `012` an address.
        let is_decimal =
            text == "0" || (!text.starts_with('0') && text.bytes().all(|it| it.is_ascii_digit()));
        let scene = match (self.scene_for(text), &self.scene) {
            (Some(scene), _) => scene,
            (None, Some(scene)) if is_decimal || self.machine_place(text).is_err() => scene,
            _ => {
                let place = self.machine_place(text)?;
                let shown = Text::verbatim(place.show(self.machine));
                return Ok(Value { place: Some(place), ..Value::new(text, shown) });
            }
        };
        let mut evaluator = self.evaluator(scene);
        let mut value = match evaluator.operand(&Expression::parse(text, self.build, scene.map)?) {
            Err(Trouble::Mistake(cause)) => return Err(in_expression(text, cause)),
            worked => scene.value(text, &evaluator, worked),
        };
        let out_of_scope = evaluator.met.iter().find(|found| found.is_out_of_scope);
        value.remark = out_of_scope.map(|found| scene.remark_on(found.variable));
        Ok(value)
    }

    /// A place to store in, and whether it is a part of a constant.
    pub(crate) fn place(&self, text: &str) -> Result<(Place, bool), Text> {
        let Some(scene) = self.scene_for(text) else {
            return Ok((self.machine_place(text)?, false));
        };
        let mut evaluator = self.evaluator(scene);
        match evaluator.operand(&Expression::parse(text, self.build, scene.map)?) {
            Ok(Operand::Place(place)) => {
                Ok((place, evaluator.met.first().is_some_and(|found| found.variable.is_constant)))
            }
            Ok(Operand::Number(..)) if evaluator.has_worked_back => {
                Err(in_expression(text, not_in_memory()))
            }
            // A sum is no place, so `v+2` can still mean the word after a label.
            Ok(Operand::Number(..))
                if text.contains('+')
                    && let Ok(word) = self.machine_place(text) =>
            {
                Ok((word, false))
            }
            Ok(Operand::Number(..)) => {
                Err(text!("`{text}` is not a variable", "`{text}` não é uma variável"))
            }
            Err(trouble) => Err(in_expression(text, trouble.cause(scene))),
        }
    }
}

/// A cause with its expression in front, unless it already quotes that. Users' text is the same in
/// both languages, so either will tell.
pub(crate) fn in_expression(text: &str, cause: Text) -> Text {
    let names_it = cause.get(mvn_source::Locale::English).contains(&format!("`{text}`"));
    if names_it { cause } else { text!("`{text}`: {cause}", "`{text}`: {cause}", cause) }
}

fn main_program() -> Text {
    text!("(main program)", "(programa principal)")
}

impl<'a> Scene<'a> {
    fn value(&self, name: &str, evaluator: &Evaluator, worked: Result<Operand, Trouble>) -> Value {
        match worked {
            Ok(operand) => {
                let shown = Text::verbatim(evaluator.show(&operand));
                let place = if let Operand::Place(place) = operand { Some(place) } else { None };
                Value { place, ..Value::new(name, shown) }
            }
            Err(trouble) => Value::new(name, trouble.in_place_of_value(self)),
        }
    }

    fn remark_on(&self, variable: &MappedVariable) -> Text {
        let name = &variable.name;
        let routine = &self.map.routines[variable.routine].name;
        match variable.routine {
            0 => text!(
                "`{name}` is not in scope here; this is `main.{name}`",
                "`{name}` está fora do escopo aqui; esta é `main.{name}`"
            ),
            _ => text!(
                "`{name}` is not in scope; this is what `{routine}` last left in its memory",
                "`{name}` está fora do escopo; este é o último valor que `{routine}` deixou na memória"
            ),
        }
    }

    fn value_of(&'a self, found: Found<'a>) -> Value {
        let mut evaluator = Evaluator::new(self, self.viewpoint(0));
        let worked = evaluator.variable(found);
        self.value(&found.variable.name, &evaluator, worked)
    }

    fn activation(&self, frame: usize) -> Activation {
        let standing = &self.frames[frame];
        let mut arguments = Text::default();
        let own = self.map.variables.iter().filter(|it| it.routine == standing.routine);
        for (count, variable) in own.filter(|it| it.lifetime == Lifetime::Parameter).enumerate() {
            let shown = match variable.shape {
                Shape::Record(_) | Shape::Union { .. } => Text::verbatim("…"),
                _ => {
                    self.value_of(Found { variable, frame: Some(frame), is_out_of_scope: false })
                        .shown
                }
            };
            let comma = if count == 0 { "" } else { ", " };
            let name = &variable.name;
            arguments = text!(
                "{arguments}{comma}{name}={shown}",
                "{arguments}{comma}{name}={shown}",
                arguments,
                shown
            );
        }
        let name = &self.map.routines[standing.routine].name;
        let call = match standing.routine {
            0 => main_program(),
            _ => text!("{name}({arguments})", "{name}({arguments})", arguments),
        };
        Activation { call, address: standing.address, span: standing.statement }
    }

    /// What a routine that has only just returned gave.
    pub(crate) fn result_of(&self, routine: usize) -> Option<Text> {
        let (shape, storage) = self.map.routines[routine].result.as_ref()?;
        let address = match *storage {
            Storage::At(address) => Some(address),
            Storage::Behind { pointer, .. } => self.memory.word(pointer),
            _ => None,
        };
        let operand = match address {
            Some(address) => Operand::Place(Place::Variable(address, shape.clone())),
            None if *storage == Storage::Ac => {
                let is_signed = matches!(
                    shape,
                    Shape::Integer { signed: true, .. } | Shape::Character { signed: true, .. }
                );
                let ac = self.registers.ac;
                Operand::Number(
                    if is_signed { ac.cast_signed().into() } else { ac.into() },
                    shape.clone(),
                )
            }
            None => return Some(Trouble::Unavailable.in_place_of_value(self)),
        };
        Some(Text::verbatim(Evaluator::new(self, self.viewpoint(0)).show(&operand)))
    }
}
