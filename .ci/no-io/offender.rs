//! Each function does one kind of I/O, and clippy.toml must refuse every one.

pub fn file() -> bool {
    std::fs::read("a").is_ok()
}

pub fn path() -> bool {
    std::path::Path::new("a").exists()
}

pub fn network() -> bool {
    std::net::TcpListener::bind("127.0.0.1:0").is_ok()
}

pub fn process() -> bool {
    std::process::Command::new("a").status().is_ok()
}

pub fn thread() -> bool {
    std::thread::spawn(|| ()).is_finished()
}

pub fn clock() -> bool {
    std::time::Instant::now().elapsed().is_zero()
}

pub fn environment() -> bool {
    std::env::var("A").is_ok()
}

pub fn keyboard() -> usize {
    std::io::stdin().lines().count()
}

pub fn screen() {
    println!("a");
}
