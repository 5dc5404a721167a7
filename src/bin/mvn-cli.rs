//! `mvn`, under a name that Apache Maven does not have.

fn main() -> std::process::ExitCode {
    mvn_toolchain::main("mvn-cli", None)
}
