//! From IR to a target.
//!
//! ```
//! use mvn_ir::Program;
//! use mvn_source::Sources;
//!
//! let program = Program::parse("function main()\n %c: i16 = get_char\n halt %c").unwrap();
//! let output = mvn_codegen::to_mvn(&program, "echo", true, &mut Sources::new()).unwrap();
//! assert!(output.assembly.contains("SC  _GET"));
//! ```

mod c;
mod hosted;
#[cfg(feature = "jvm")]
mod jvm;
mod mvn;

pub use c::to_c;
pub use hosted::Origin;
#[cfg(feature = "jvm")]
pub use jvm::{JvmOutput, to_jvm};
pub use mvn::{MvnOutput, to_mvn};
