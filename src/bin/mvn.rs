//! The toolchain's main command.

fn main() -> std::process::ExitCode {
    mvn_toolchain::main("mvn", None)
}
