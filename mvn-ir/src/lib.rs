//! One typed IR for every language and target: three-address code over variables, in basic blocks.
//!
//! Variables may be assigned many times and have no address. Whatever needs one is an [`Object`]
//! in a byte-addressed, big-endian memory. Every operation has one meaning on every target.
//!
//! ```
//! use mvn_ir::{Binary, Builder, Exit, Program, Type, Value};
//!
//! let mut main = Builder::new("main", &[]);
//! let product = main.binary(Binary::Multiply, Value::i16(6), Value::i16(7));
//! main.put_decimal(product);
//! main.exit(Exit::Halt(Value::i16(0)));
//! let mut program = Program::new(Type::I16);
//! program.define(Program::MAIN, main.finish());
//!
//! program.check().unwrap();
//! program.optimize();
//! assert!(program.to_string().contains(r#"put_text "42""#));
//! let mut output = Vec::new();
//! program.interpret(&mut &b""[..], &mut output, 100).unwrap();
//! assert_eq!(output, b"42");
//! ```

mod analysis;
mod budget;
mod builder;
mod check;
mod checked;
mod declaration;
mod evaluate;
mod flatten;
mod format;
mod input;
mod instruction;
mod interpret;
mod keep;
mod language;
mod marks;
mod passes;
mod paused;
mod places;
mod probe;
mod program;
mod service;
mod text;
mod value;

pub use analysis::calls::CallGraph;
pub use analysis::facts::{Facts, Range};
pub use analysis::liveness::Liveness;
pub use analysis::ranges::Ranges;
pub use budget::Budget;
pub use builder::Builder;
pub use checked::Checked;
pub use declaration::Declaration;
pub use flatten::Flat;
pub use format::Format;
pub use instruction::{Binary, Block, BlockId, Exit, Instruction, Op, Relation, Width};
pub use interpret::Ending;
pub use language::{Language, Widths};
pub use marks::Mark;
pub use paused::Paused;
pub use probe::Probe;
pub use program::{Function, FunctionId, Home, Object, ObjectId, Program, Symbol, Variable};
pub use service::Service;
pub use value::{Base, Type, Value, Var};
