//! The linker: `mvn link`.

fn main() -> std::process::ExitCode {
    mvn_toolchain::linker()
}
