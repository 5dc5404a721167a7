//! Works an expression out in a scene. It changes nothing, and notes which memory it depends on.

use std::ops::Range;

use mvn_core::MEMORY_SIZE;
use mvn_link::Storage;
use mvn_source::{Constant, Shape, Text, did_you_mean, text};

use super::arithmetic::{self, Number, int};
use super::{Expression, Operator};
use crate::Place;
use crate::scene::Scene;
use crate::scope::{Found, Meaning, Viewpoint};
use crate::value::{scalar, show_scalar, stack_cells};

/// Constants may be defined by others, and even by themselves.
const MOST_CONSTANTS: usize = 16;

#[derive(Clone, Debug)]
pub(crate) enum Operand {
    Place(Place),
    Number(f64, Shape),
}

#[derive(Clone, Debug)]
pub(crate) enum Trouble {
    /// A variable has no value at this point of the code.
    Unavailable,
    Mistake(Text),
}

impl From<Text> for Trouble {
    fn from(cause: Text) -> Self {
        Self::Mistake(cause)
    }
}

impl Trouble {
    pub(crate) fn cause(&self, scene: &Scene) -> Text {
        match self {
            Self::Mistake(cause) => cause.clone(),
            Self::Unavailable if scene.map.is_exact => {
                text!("not available at this instruction", "indisponível nesta instrução")
            }
            Self::Unavailable => text!("optimised away", "eliminado pela otimização"),
        }
    }

    pub(crate) fn in_place_of_value(&self, scene: &Scene) -> Text {
        let cause = self.cause(scene);
        text!("<{cause}>", "<{cause}>", cause)
    }
}

pub(crate) fn not_in_memory() -> Text {
    text!(
        "optimised code does not have this value in memory now; at `-Og` it does",
        "o código otimizado não tem esse valor na memória agora; com `-Og`, ele tem"
    )
}

type Worked<T> = Result<T, Trouble>;

pub(crate) struct Evaluator<'a> {
    scene: &'a Scene<'a>,
    from: Viewpoint,
    /// The bytes that were read.
    pub read: Vec<Range<u16>>,
    /// The usual places of the variables met, wherever those are now.
    pub homes: Vec<Range<u16>>,
    /// The variables met.
    pub met: Vec<Found<'a>>,
    /// One of them was in no word, and so has a value but no place.
    pub has_worked_back: bool,
    constants: usize,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(scene: &'a Scene<'a>, from: Viewpoint) -> Self {
        Self {
            scene,
            from,
            read: Vec::new(),
            homes: Vec::new(),
            met: Vec::new(),
            has_worked_back: false,
            constants: 0,
        }
    }

    pub(crate) fn operand(&mut self, expression: &Expression) -> Worked<Operand> {
        let map = self.scene.map;
        let (number, shape) = match expression {
            Expression::Name(name) => {
                return match self.scene.find(name, self.from)? {
                    Meaning::Variable(found) => self.variable(found),
                    Meaning::Constant(constant) => self.constant(constant),
                };
            }
            Expression::Register(register) => {
                return Ok(Operand::Place(Place::Register(*register)));
            }
            Expression::Word(address) => return Ok(Operand::Place(Place::Word(*address))),
            Expression::Field(record, name) => return self.field(record, name),
            Expression::Index(sides) => return self.element(&sides[0], &sides[1]),
            Expression::Follow(pointer) => {
                return self.element(pointer, &Expression::Number(0.0, Shape::Pointer));
            }
            Expression::AddressOf(operand) => return self.address_of(operand),
            Expression::Number(number, shape @ Shape::Float { .. }) => {
                (arithmetic::converted(*number, shape), shape.clone())
            }
            Expression::Number(number, shape) => (*number, shape.clone()),
            Expression::Not(operand) => int(!self.holds(operand)?, map),
            Expression::Negate(operand) => {
                arithmetic::apply(Operator::Multiply, &self.number(operand)?, &int(-1, map), map)?
            }
            Expression::Complement(operand) => {
                arithmetic::apply(Operator::BitXor, &self.number(operand)?, &int(-1, map), map)?
            }
            Expression::Binary(Operator::And, sides) => {
                int(self.holds(&sides[0])? && self.holds(&sides[1])?, map)
            }
            Expression::Binary(Operator::Or, sides) => {
                int(self.holds(&sides[0])? || self.holds(&sides[1])?, map)
            }
            Expression::Binary(operator, sides) => self.binary(*operator, &sides[0], &sides[1])?,
        };
        Ok(Operand::Number(number, shape))
    }

    pub(crate) fn holds(&mut self, expression: &Expression) -> Worked<bool> {
        Ok(self.number(expression)?.0 != 0.0)
    }

    pub(crate) fn variable(&mut self, found: Found<'a>) -> Worked<Operand> {
        self.met.push(found);
        let shape = &found.variable.shape;
        if let Storage::At(home) = found.variable.storage {
            self.homes.push(home..home.saturating_add(shape.bytes() as u16));
        }
        match self.scene.locate(found.variable, found.frame) {
            Some(address) => place(address.into(), shape),
            None => self.worked_back(found),
        }
    }

    /// A variable that is in no word, but that differs from one by a known number.
    fn worked_back(&mut self, found: Found<'a>) -> Worked<Operand> {
        let shape = &found.variable.shape;
        let frame =
            found.frame.filter(|_| !self.scene.map.is_exact && found.variable.saved_in.is_none());
        let worked = frame.and_then(|frame| self.scene.work_back(found.variable, frame));
        let (address, added) = worked.ok_or(Trouble::Unavailable)?;
        self.has_worked_back = true;
        let (number, shape) = self.number_in(place(address.into(), shape)?)?;
        Ok(Operand::Number(arithmetic::converted(number - f64::from(added), &shape), shape))
    }

    fn constant(&mut self, constant: &Constant) -> Worked<Operand> {
        self.constants += 1;
        match Expression::parse(&constant.value, self.scene.build, self.scene.map) {
            Ok(value) if self.constants <= MOST_CONSTANTS => self.operand(&value),
            _ => {
                let name = &constant.name;
                let value = &constant.value;
                Err(Trouble::Mistake(text!(
                    "`{name}` stands for `{value}`, which the debugger cannot work out",
                    "`{name}` representa `{value}`, que o depurador não sabe calcular"
                )))
            }
        }
    }

    /// An array is its address, as in C.
    pub(crate) fn number(&mut self, expression: &Expression) -> Worked<Number> {
        let operand = self.operand(expression)?;
        self.number_in(operand)
    }

    fn number_in(&mut self, operand: Operand) -> Worked<Number> {
        let word = Shape::Integer { bytes: 2, signed: true };
        let (address, shape) = match operand {
            Operand::Number(number, shape) => return Ok((number, shape)),
            Operand::Place(Place::Register(register)) => {
                return Ok((self.scene.registers.get(register).cast_signed().into(), word));
            }
            Operand::Place(Place::Word(address)) => (address, word),
            Operand::Place(Place::Variable(address, Shape::Array(element, _))) => {
                return Ok((address.into(), Shape::Array(element, 0)));
            }
            Operand::Place(Place::Variable(address, shape)) => (address, shape),
        };
        let number = scalar(self.scene.memory, address, &shape).ok_or_else(|| {
            if let Shape::Integer { bytes: 8, .. } = shape {
                return text!("a `long long` can be shown and set, but not worked with", "um `long long` pode ser mostrado e alterado, mas não entra em contas");
            }
            text!(
                "a whole struct or stack is not a number; choose a part, as in `s.x` or `a[0]`",
                "uma struct ou uma pilha inteira não é um número; escolha uma parte, como `s.x` ou `a[0]`"
            )
        })?;
        self.read.push(address..address + shape.bytes() as u16);
        Ok((number, shape))
    }

    /// What a number points to. An address that was worked out here has an array's shape, since
    /// only the program's own pointers are in its list of pointees.
    fn pointee(&self, shape: &Shape) -> Option<Shape> {
        match shape {
            Shape::PointerTo(index) => self.scene.map.names.pointees.get(*index).cloned(),
            Shape::Array(element, _) => Some((**element).clone()),
            _ => None,
        }
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
    ) -> Worked<Number> {
        let (left, right) = (self.number(left)?, self.number(right)?);
        let size = |it: &Number| self.pointee(&it.1).map(|shape| f64::from(shape.bytes().max(1)));
        let moved = |pointer: &Number, bytes: f64| {
            (arithmetic::converted(pointer.0 + bytes, &Shape::Pointer), pointer.1.clone())
        };
        let plain =
            |it: &Number| if size(it).is_some() { (it.0, Shape::Pointer) } else { it.clone() };
        Ok(match (operator, size(&left), size(&right)) {
            (Operator::Add, Some(size), None) => moved(&left, right.0 * size),
            (Operator::Add, None, Some(size)) => moved(&right, left.0 * size),
            (Operator::Subtract, Some(size), None) => moved(&left, -right.0 * size),
            (Operator::Subtract, Some(size), Some(_)) => {
                int(((left.0 - right.0) / size).trunc(), self.scene.map)
            }
            _ => arithmetic::apply(operator, &plain(&left), &plain(&right), self.scene.map)?,
        })
    }

    fn address_of(&mut self, operand: &Expression) -> Worked<Operand> {
        match self.operand(operand)? {
            Operand::Place(Place::Variable(address, shape)) => {
                Ok(Operand::Number(address.into(), Shape::Array(Box::new(shape), 0)))
            }
            _ if self.has_worked_back => Err(Trouble::Mistake(not_in_memory())),
            _ => {
                Err(text!("only a variable has an address", "só uma variável tem endereço").into())
            }
        }
    }

    fn element(&mut self, whole: &Expression, index: &Expression) -> Worked<Operand> {
        let whole = self.operand(whole)?;
        let index = self.number(index)?.0 as i64;
        let (start, element, length) = match whole {
            Operand::Place(Place::Variable(start, Shape::Array(element, length))) => {
                (start, *element, Some(length))
            }
            Operand::Place(Place::Variable(address, Shape::Stack(element))) => {
                self.read.push(address..address + 4);
                let (bottom, depth) = stack_cells(self.scene.memory, address, &element);
                (bottom, *element, Some(depth))
            }
            other => {
                let (address, shape) = self.number_in(other)?;
                let element = self.pointee(&shape).ok_or_else(not_a_pointer)?;
                if address == 0.0 {
                    return Err(text!("the pointer is null", "o ponteiro é nulo").into());
                }
                (address as u16, element, None)
            }
        };
        if let Some(length) = length
            && !(0..length.into()).contains(&index)
        {
            return Err(Trouble::Mistake(text!(
                "there is no element {index}: there are {length}, counted from 0",
                "não existe o elemento {index}: há {length}, contados a partir de 0"
            )));
        }
        place(
            i64::from(start).saturating_add(index.saturating_mul(element.bytes().into())),
            &element,
        )
    }

    fn field(&mut self, record: &Expression, name: &str) -> Worked<Operand> {
        let Operand::Place(Place::Variable(
            start,
            shape @ (Shape::Record(_) | Shape::Union { .. }),
        )) = self.operand(record)?
        else {
            return Err(Trouble::Mistake(text!(
                "only a struct has a field `{name}`; write `s.{name}` for one, and `p->{name}` for a pointer to one",
                "só uma struct pode ter o campo `{name}`; escreva `s.{name}` para uma struct, e `p->{name}` para um ponteiro"
            )));
        };
        let fields = shape.fields().unwrap_or_default();
        if let Some(&(_, offset, field)) = fields.iter().find(|it| it.0 == name) {
            return place(i64::from(start) + i64::from(offset), field);
        }
        let names = fields.iter().map(|it| it.0);
        let all = names.clone().collect::<Vec<_>>().join(", ");
        let hint = did_you_mean(name, names)
            .unwrap_or_else(|| text!("it has {all}", "os campos são {all}"));
        Err(Trouble::Mistake(text!(
            "that struct has no field `{name}`; {hint}",
            "essa struct não tem o campo `{name}`; {hint}",
            hint
        )))
    }

    /// The value for people. A pointer to characters is followed by its text.
    pub(crate) fn show(&self, operand: &Operand) -> String {
        let memory = self.scene.memory;
        let (shown, number, shape) = match operand {
            Operand::Number(number, shape) => (show_scalar(*number, shape), Some(*number), shape),
            Operand::Place(place @ Place::Variable(address, shape)) => {
                let shown = place.show_in(memory, &self.scene.registers);
                (shown, scalar(memory, *address, shape), shape)
            }
            Operand::Place(place) => return place.show_in(memory, &self.scene.registers),
        };
        match (number, self.pointee(shape)) {
            (Some(address @ 1.0..4096.0), Some(character @ Shape::Character { bytes: 1, .. })) => {
                let text = Place::Variable(address as u16, Shape::Array(Box::new(character), 200));
                format!("{shown} {}", text.show_in(memory, &self.scene.registers))
            }
            _ => shown,
        }
    }
}

fn place(address: i64, shape: &Shape) -> Worked<Operand> {
    if address < 0 || address + i64::from(shape.bytes()) > MEMORY_SIZE as i64 {
        return Err(Trouble::Mistake(text!(
            "that lies outside memory, which goes from 000 to FFF",
            "esse endereço fica fora da memória, que vai de 000 a FFF"
        )));
    }
    Ok(Operand::Place(Place::Variable(address as u16, shape.clone())))
}

fn not_a_pointer() -> Text {
    text!(
        "only an array, or a pointer that is not to `void`, can be followed or indexed",
        "`*` e `[]` só valem para um vetor, ou para um ponteiro que não seja para `void`"
    )
}
