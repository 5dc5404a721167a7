//! The BIRL++ compiler: `mvn build`.

fn main() -> std::process::ExitCode {
    mvn_toolchain::compiler()
}
