//! The types of the language, and their sizes on one target.

use std::collections::HashMap;
use std::rc::Rc;

use mvn_ir::{Type, Var, Width, Widths};
use mvn_source::{Shape, Span};

use crate::ast::RecordKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Rank {
    Bool,
    /// `char`, which is signed, or `unsigned char`.
    Char,
    /// To C `signed char` is a third type.
    SignedChar,
    Short,
    Int,
    Long,
    /// It has 64 bits, which no type of the IR has.
    LongLong,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ty {
    Void,
    /// An integer's rank, and whether it is signed.
    Integer(Rank, bool),
    Float,
    Double,
    Pointer(Rc<Qualified>),
    /// Its length is 0 while that is not known.
    Array(Rc<Ty>, u32),
    /// An array whose size only a run knows. Its length is in a temporary of the function that
    /// declares it, and nowhere if it is only part of a prototype.
    VariableArray(Rc<Ty>, Option<Var>),
    Function(Rc<FunctionType>),
    /// An index into [`Types::records`].
    Record(usize),
}

/// The type of a place. An array is `const` if its elements are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Qualified {
    pub ty: Ty,
    pub is_const: bool,
}

impl Qualified {
    pub(crate) fn pointer(self) -> Ty {
        Ty::Pointer(Rc::new(self))
    }
}

impl From<Ty> for Qualified {
    fn from(ty: Ty) -> Self {
        Self { ty, is_const: false }
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct FunctionType {
    pub result: Ty,
    pub parameters: Vec<Qualified>,
    /// It was declared with `()`, which says nothing of its parameters.
    pub is_open: bool,
    /// How many types it is made of, counting each as often as it occurs.
    pub weight: usize,
}

impl Ty {
    /// `size_t`.
    pub(crate) const SIZE: Self = Self::Integer(Rank::Int, false);
    pub(crate) const INT: Self = Self::Integer(Rank::Int, true);
    pub(crate) const SHORT: Self = Self::Integer(Rank::Short, true);
    pub(crate) const LONG: Self = Self::Integer(Rank::Long, true);
    pub(crate) const CHAR: Self = Self::Integer(Rank::Char, true);

    pub(crate) fn pointer(&self) -> Self {
        Qualified::from(self.clone()).pointer()
    }

    pub(crate) fn is_integer(&self) -> bool {
        matches!(self, Self::Integer(..))
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Integer(..) | Self::Float | Self::Double)
    }

    pub(crate) fn is_scalar(&self) -> bool {
        self.is_number() || matches!(self, Self::Pointer(_))
    }

    pub(crate) fn is_long_long(&self) -> bool {
        matches!(self, Self::Integer(Rank::LongLong, _))
    }

    /// Whether a variable of the IR can hold it. Any other value is known by its address.
    pub(crate) fn fits_a_variable(&self) -> bool {
        self.is_scalar() && !self.is_long_long()
    }

    /// Whether it is passed and returned by copying memory.
    pub(crate) fn is_copied(&self) -> bool {
        self.is_long_long() || matches!(self, Self::Record(_))
    }

    pub(crate) fn is_signed(&self) -> bool {
        !matches!(self, Self::Integer(_, false) | Self::Pointer(_))
    }

    pub(crate) fn is_character(&self) -> bool {
        matches!(self, Self::Integer(Rank::Char | Rank::SignedChar, _))
    }

    /// What a pointer points at, or an array holds.
    pub(crate) fn element(&self) -> Option<&Self> {
        match self {
            Self::Pointer(target) => Some(&target.ty),
            Self::Array(element, _) | Self::VariableArray(element, _) => Some(element),
            _ => None,
        }
    }

    pub(crate) fn is_array(&self) -> bool {
        matches!(self, Self::Array(..) | Self::VariableArray(..))
    }

    /// Whether it is an array of variable length, or leads to one.
    pub(crate) fn is_variable(&self) -> bool {
        std::iter::successors(Some(self), |ty| ty.element())
            .any(|ty| matches!(ty, Self::VariableArray(..)))
    }

    /// What an array holds at its last dimension; any other type itself.
    pub(crate) fn innermost(&self) -> &Self {
        let mut ty = self;
        while let Self::Array(element, _) | Self::VariableArray(element, _) = ty {
            ty = element;
        }
        ty
    }

    /// Whether two declarations may mean one thing. `const` is not looked at.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Pointer(a), Self::Pointer(b)) => a.ty.agrees_with(&b.ty),
            (Self::Array(a, m), Self::Array(b, n)) => {
                (m == n || *m == 0 || *n == 0) && a.agrees_with(b)
            }
            (
                Self::Array(a, _) | Self::VariableArray(a, _),
                Self::Array(b, _) | Self::VariableArray(b, _),
            ) => a.agrees_with(b),
            (Self::Function(a), Self::Function(b)) => {
                let mut pairs = a.parameters.iter().zip(&b.parameters);
                let takes_the_same = a.parameters.len() == b.parameters.len()
                    && pairs.all(|(a, b)| a.ty.agrees_with(&b.ty));
                a.result.agrees_with(&b.result) && (a.is_open || b.is_open || takes_the_same)
            }
            _ => self == other,
        }
    }

    pub(crate) fn width(&self) -> Width {
        match self {
            Self::Integer(Rank::Char | Rank::SignedChar, true) => Width::SignedByte,
            Self::Integer(Rank::Char | Rank::Bool, _) => Width::Byte,
            _ => Width::Whole,
        }
    }
}

pub(crate) struct Field {
    pub name: String,
    pub ty: Ty,
    pub is_const: bool,
    pub offset: u32,
    pub place: Span,
}

#[derive(Default)]
pub(crate) struct Record {
    pub kind: RecordKind,
    pub name: String,
    pub fields: Vec<Field>,
    /// The index of each field, by its name.
    pub indices: HashMap<String, usize>,
    /// 0 until it is defined.
    pub size: u32,
    pub depth: usize,
    /// About how much memory the shapes of its fields take.
    pub shape_bytes: usize,
}

pub(crate) struct Types {
    pub widths: Widths,
    pub records: Vec<Record>,
}

impl Types {
    /// How a value is held; for one that [fits no variable](Ty::fits_a_variable), its address.
    pub(crate) fn ir(&self, ty: &Ty) -> Type {
        match ty {
            Ty::Integer(Rank::Int, _) => self.widths.int,
            Ty::Integer(Rank::Long, _) => Type::I32,
            Ty::Integer(Rank::LongLong, _) => self.widths.address,
            Ty::Integer(..) | Ty::Void => Type::I16,
            Ty::Float => Type::F32,
            Ty::Double => Type::F64,
            _ => self.widths.address,
        }
    }

    /// 0 for a type whose size is not known.
    pub(crate) fn size(&self, ty: &Ty) -> u32 {
        match ty {
            Ty::Void | Ty::Function(_) | Ty::VariableArray(..) => 0,
            Ty::Integer(Rank::Bool | Rank::Char | Rank::SignedChar, _) => 1,
            Ty::Integer(Rank::LongLong, _) => 8,
            Ty::Array(element, length) => self.size(element).saturating_mul(*length),
            Ty::Record(index) => self.records[*index].size,
            _ => self.ir(ty).bytes(),
        }
    }

    /// How many types deep it is. All of a function's count, which bounds the work on it too.
    pub(crate) fn depth(&self, ty: &Ty) -> usize {
        let own = |ty: &Ty| match ty {
            Ty::Record(index) => self.records[*index].depth,
            Ty::Function(function) => function.weight,
            _ => 1,
        };
        std::iter::successors(Some(ty), |ty| ty.element()).map(own).sum()
    }

    /// C's integer promotion.
    pub(crate) fn promoted(&self, ty: &Ty) -> Ty {
        match *ty {
            Ty::Integer(rank, signed) if rank < Rank::Int => {
                Ty::Integer(Rank::Int, signed || self.size(ty) < self.widths.int.bytes())
            }
            _ => ty.clone(),
        }
    }

    /// C's usual arithmetic conversions.
    pub(crate) fn common(&self, left: &Ty, right: &Ty) -> Ty {
        match (self.promoted(left), self.promoted(right)) {
            (Ty::Double, _) | (_, Ty::Double) => Ty::Double,
            (left @ Ty::Integer(left_rank, _), right @ Ty::Integer(right_rank, _)) => {
                let widest = self.size(&left).max(self.size(&right));
                // It is unsigned if an unsigned operand is as wide as the result.
                let is_signed =
                    [left, right].iter().all(|ty| ty.is_signed() || self.size(ty) < widest);
                Ty::Integer(left_rank.max(right_rank), is_signed)
            }
            _ => Ty::Float,
        }
    }

    /// A type as a message shows it.
    pub(crate) fn name(&self, ty: &Ty) -> String {
        self.declaration(ty, "")
    }

    /// How the source would declare `name` with a type. The declarator grows outward from the name:
    /// a pointer to an array of 3 is `p`, then `*p`, then `(*p)[3]`.
    pub(crate) fn declaration(&self, mut ty: &Ty, name: &str) -> String {
        let mut declarator = name.to_owned();
        let mut is_const = false;
        let base = loop {
            if declarator.starts_with('*') && (ty.is_array() || matches!(ty, Ty::Function(_))) {
                declarator = format!("({declarator})");
            }
            match ty {
                Ty::Pointer(target) => {
                    declarator.insert_str(0, if is_const { "*const " } else { "*" });
                    is_const = target.is_const;
                    ty = &target.ty;
                }
                Ty::Array(element, length) => {
                    declarator +=
                        &if *length == 0 { "[]".to_owned() } else { format!("[{length}]") };
                    ty = element;
                }
                Ty::VariableArray(element, _) => {
                    declarator += "[*]";
                    ty = element;
                }
                Ty::Function(function) => {
                    let names: Vec<_> =
                        function.parameters.iter().map(|it| self.name(&it.ty)).collect();
                    declarator += &format!("({})", names.join(", "));
                    ty = &function.result;
                }
                Ty::Void => break "void".to_owned(),
                Ty::Integer(rank, signed) => break integer_name(*rank, *signed),
                Ty::Float => break "TRAPEZIO".to_owned(),
                Ty::Double => break "TRAPEZIO DESCENDENTE".to_owned(),
                Ty::Record(index) => {
                    let record = &self.records[*index];
                    break format!("{} {}", record.kind.word(), record.name);
                }
            }
        };
        let qualifier = if is_const { "const " } else { "" };
        let blank = if declarator.is_empty() || declarator.starts_with('[') { "" } else { " " };
        format!("{qualifier}{base}{blank}{declarator}")
    }

    /// About how much memory its shape takes, known without building it.
    pub(crate) fn shape_bytes(&self, ty: &Ty) -> usize {
        let inner = match ty {
            Ty::Array(element, _) => self.shape_bytes(element),
            Ty::Record(index) => self.records[*index].shape_bytes,
            _ => 0,
        };
        inner.saturating_add(size_of::<(String, Shape)>())
    }
}

fn integer_name(rank: Rank, signed: bool) -> String {
    let word = match rank {
        Rank::Bool => return "bool".to_owned(),
        Rank::SignedChar => return "signed char".to_owned(),
        Rank::Char => "FRANGO",
        Rank::Short => "MONSTRINHO",
        Rank::Int => "MONSTRO",
        Rank::Long => "MONSTRAO",
        Rank::LongLong => "long long",
    };
    if signed { word.to_owned() } else { format!("BICEPS {word}") }
}
