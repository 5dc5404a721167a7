//! The BIRL++ compiler: `mvn build`.

fn main() -> std::process::ExitCode {
    mvn_toolchain::main("birlc", Some("build"))
}
