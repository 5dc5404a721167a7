//! The types of the language, and their sizes on one target.

use std::collections::HashMap;
use std::rc::Rc;

use mvn_ir::{Type, Width, Widths};
use mvn_source::{Shape, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Rank {
    Bool,
    Char,
    Short,
    Int,
    Long,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ty {
    Void,
    /// With whether it is signed.
    Integer(Rank, bool),
    Float,
    Double,
    Pointer(Rc<Ty>),
    Array(Rc<Ty>, u32),
    /// An index into [`Types::records`].
    Record(usize),
}

impl Ty {
    pub(crate) const INT: Self = Self::Integer(Rank::Int, true);
    pub(crate) const CHAR: Self = Self::Integer(Rank::Char, true);

    pub(crate) fn pointer(&self) -> Self {
        Self::Pointer(Rc::new(self.clone()))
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

    pub(crate) fn is_signed(&self) -> bool {
        !matches!(self, Self::Integer(_, false) | Self::Pointer(_))
    }

    pub(crate) fn is_character(&self) -> bool {
        matches!(self, Self::Integer(Rank::Char, _))
    }

    /// What a pointer points at, or an array holds.
    pub(crate) fn element(&self) -> Option<&Self> {
        match self {
            Self::Pointer(element) | Self::Array(element, _) => Some(element),
            _ => None,
        }
    }

    pub(crate) fn width(&self) -> Width {
        match self {
            Self::Integer(Rank::Char, true) => Width::SignedByte,
            Self::Integer(Rank::Char | Rank::Bool, _) => Width::Byte,
            _ => Width::Whole,
        }
    }
}

pub(crate) struct Field {
    pub name: String,
    pub ty: Ty,
    pub offset: u32,
    pub place: Span,
}

#[derive(Default)]
pub(crate) struct Record {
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
    /// How a value is held; for an array or record, its address.
    pub(crate) fn ir(&self, ty: &Ty) -> Type {
        match ty {
            Ty::Integer(Rank::Int, _) => self.widths.int,
            Ty::Integer(Rank::Long, _) => Type::I32,
            Ty::Integer(..) | Ty::Void => Type::I16,
            Ty::Float => Type::F32,
            Ty::Double => Type::F64,
            Ty::Pointer(_) | Ty::Array(..) | Ty::Record(_) => self.widths.address,
        }
    }

    /// 0 for a type whose size is not known.
    pub(crate) fn size(&self, ty: &Ty) -> u32 {
        match ty {
            Ty::Void => 0,
            Ty::Integer(Rank::Bool | Rank::Char, _) => 1,
            Ty::Array(element, length) => self.size(element).saturating_mul(*length),
            Ty::Record(index) => self.records[*index].size,
            _ => self.ir(ty).bytes(),
        }
    }

    /// How many types deep it is.
    pub(crate) fn depth(&self, ty: &Ty) -> usize {
        let own = |ty: &Ty| if let Ty::Record(index) = ty { self.records[*index].depth } else { 1 };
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
                Ty::Integer(
                    left_rank.max(right_rank),
                    [left, right].iter().all(|ty| ty.is_signed() || self.size(ty) < widest),
                )
            }
            _ => Ty::Float,
        }
    }

    /// As a message shows it.
    pub(crate) fn name(&self, ty: &Ty) -> String {
        match ty {
            Ty::Void => "void".to_owned(),
            Ty::Integer(Rank::Bool, _) => "bool".to_owned(),
            Ty::Integer(rank, signed) => {
                format!(
                    "{}{}",
                    if *signed { "" } else { "BICEPS " },
                    ["FRANGO", "MONSTRINHO", "MONSTRO", "MONSTRAO"][*rank as usize - 1]
                )
            }
            Ty::Float => "TRAPEZIO".to_owned(),
            Ty::Double => "TRAPEZIO DESCENDENTE".to_owned(),
            Ty::Pointer(element) => format!("{} *", self.name(element)),
            Ty::Array(..) => self.declaration(ty, ""),
            Ty::Record(index) => format!("struct {}", self.records[*index].name),
        }
    }

    /// As the source would declare `name`: the outermost array's length comes first.
    pub(crate) fn declaration(&self, mut ty: &Ty, name: &str) -> String {
        let mut lengths = String::new();
        while let Ty::Array(element, length) = ty {
            lengths += &format!("[{length}]");
            ty = element;
        }
        let blank = if name.is_empty() || matches!(ty, Ty::Pointer(_)) { "" } else { " " };
        format!("{}{blank}{name}{lengths}", self.name(ty))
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
