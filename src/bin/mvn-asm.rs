//! The assembler: `mvn asm`.

fn main() -> std::process::ExitCode {
    mvn_toolchain::assembler()
}
