//! `cargo bench`. Each time is that of a whole process, and is shown as a ratio within this run.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const MVN: &str = env!("CARGO_BIN_EXE_mvn");
const STEPS: u64 = 200_000_000;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn mvn(line: &str) -> Command {
    let mut command = Command::new(MVN);
    command.args(line.split_whitespace());
    command
}

/// The least of some runs, in seconds. The process must end with `status`.
fn time(runs: usize, status: i32, mut command: impl FnMut() -> Command) -> f64 {
    let once = |_| {
        let (mut command, start) = (command(), Instant::now());
        assert_eq!(
            command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().code(),
            Some(status),
            "{command:?}"
        );
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(once).fold(f64::INFINITY, f64::min)
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

fn main() {
    let scratch = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&scratch).unwrap();
    // `cargo bench --bench speed inputs` runs only that one, and likewise `emulator`.
    if std::env::args().any(|word| word == "inputs") {
        return every_input();
    }
    if std::env::args().any(|word| word == "emulator") {
        emulator();
        return checks();
    }
    growth();
    optimiser();
    grading();
    every_input();
    waiting();
    twins();
    emulator();
    checks();
    std::env::set_current_dir(repository()).unwrap();
}

fn emulator() {
    assert!(
        Command::new("cc")
            .args(["-O2", "-o", "baseline"])
            .arg(repository().join("benches/baseline.c"))
            .status()
            .unwrap()
            .success()
    );
    // A breakpoint and a watchpoint that never fire, but are looked for.
    fs::write("script", "break 0xFF0\nwatch 0x800\ncontinue\n").unwrap();
    println!(
        "\nspeed against the yardstick   mvn run   debugger   (million instructions a second: ours, its)"
    );
    let (mut plain, mut debugged) = (Vec::new(), Vec::new());
    for source in files(&repository().join("benches/programs")) {
        assert!(mvn("build -o p.mvn").arg(&source).status().unwrap().success());
        let yardstick = || {
            let mut command = Command::new("./baseline");
            command.args(["p.mvn", &STEPS.to_string()]);
            command
        };
        let debugger = || {
            let mut command = mvn(&format!("monitor p.mvn --max-steps {}", STEPS / 10));
            command.stdin(fs::File::open("script").unwrap());
            command
        };
        // They take turns, so that a busy spell of the host slows both.
        let mut theirs = f64::INFINITY;
        let mut ours = f64::INFINITY;
        for _ in 0..5 {
            theirs = theirs.min(time(1, 0, yardstick));
            ours = ours.min(time(1, 4, || mvn(&format!("run p.mvn --max-steps {STEPS}"))));
        }
        let ratios = [theirs / ours, theirs / (10.0 * time(3, 0, debugger))];
        let [ours, theirs] = [ours, theirs].map(|seconds| STEPS as f64 / seconds / 1e6);
        println!(
            "  {:26} {:7.2}x {:9.2}x   ({ours:.0}, {theirs:.0})",
            source.file_name().unwrap().display(),
            ratios[0],
            ratios[1]
        );
        plain.push(ratios[0]);
        debugged.push(ratios[1]);
    }
    println!(
        "  {:26} {:7.2}x {:9.2}x",
        "geometric mean",
        geometric_mean(&plain),
        geometric_mean(&debugged)
    );
}

fn checks() {
    println!("\n`--check` against a plain run, for each instruction");
    let mut of_assembly = Vec::new();
    for source in files(&repository().join("benches/programs")) {
        let is_assembly = source.extension().unwrap() == "asm";
        let checked_steps = if is_assembly { STEPS / 4 } else { STEPS / 20 };
        let mut plain = f64::INFINITY;
        let mut checked = f64::INFINITY;
        for _ in 0..5 {
            plain = plain.min(time_of_a_step(&source, "", STEPS));
            checked = checked.min(time_of_a_step(&source, "--check", checked_steps));
        }
        println!("  {:26} {:7.1}x", source.file_name().unwrap().display(), checked / plain);
        if is_assembly {
            of_assembly.push(checked / plain);
        }
    }
    println!("  {:26} {:7.1}x", "geometric mean of assembly", geometric_mean(&of_assembly));
}

/// In seconds, less those of starting. The checks end a run early if its state repeats, so the
/// steps are taken from its report.
fn time_of_a_step(source: &Path, flags: &str, limit: u64) -> f64 {
    let [starting, whole] = [1, limit].map(|limit| {
        let mut command = mvn(&format!("run {flags} --max-steps {limit} --report r.json"));
        let start = Instant::now();
        command.arg(source).output().unwrap();
        start.elapsed().as_secs_f64()
    });
    let report: serde_json::Value = serde_json::from_slice(&fs::read("r.json").unwrap()).unwrap();
    fs::remove_file("r.json").unwrap();
    (whole - starting) / report["steps"].as_f64().unwrap()
}

fn waiting() {
    let idle = time(30, 0, || mvn("--version"));
    println!("\nbuild and run, against `mvn --version` ({:.1} ms)", idle * 1e3);
    let samples = repository().join("samples");
    let compiled = ["birl", "pl0", "kipple", "forth", "l0"]
        .into_iter()
        .flat_map(|it| files(&samples.join(it)));
    for source in
        ["fat.asm", "hello.asm", "fat.birl"].map(|it| samples.join(it)).into_iter().chain(compiled)
    {
        let taken = time(20, 0, || {
            let mut command = mvn("run");
            command.arg(&source);
            command
        });
        println!(
            "  {:26} {:7.2}x   ({:.1} ms)",
            source.file_name().unwrap().display(),
            taken / idle,
            taken * 1e3
        );
    }
}

fn growth() {
    println!("ten times a source that is longer than any real one");
    let line = |at: usize| {
        if at.is_multiple_of(10) {
            format!("L{at} JZ L0\n")
        } else {
            format!("; remark {at} on the code\n")
        }
    };
    let statement =
        |at: usize| format!("ELE QUE A GENTE QUER? (x > {at}) x = x * 3 + {at}; BIRL\n");
    let assembly = |lines| (0..lines).map(line).collect::<String>() + "HM /0\n";
    let birl = |lines| {
        format!(
            "HORA DO SHOW\nMONSTRO x = getchar();\n{}printf(x);\nBIRL",
            (0..lines).map(statement).collect::<String>()
        )
    };
    let sources: [(_, _, _, &dyn Fn(usize) -> String); 2] =
        [("a.asm", "asm", 2000, &assembly), ("a.birl", "build --target c", 200, &birl)];
    for (name, command, lines, text) in sources {
        let [small, large] = [lines, 10 * lines].map(|lines| {
            fs::write(name, text(lines)).unwrap();
            (time(5, 0, || mvn(&format!("{command} {name} -o -"))), peak_memory())
        });
        println!(
            "  {name:26} {:7.2}x the time, {:.2}x the memory   ({:.0} ms)",
            large.0 / small.0,
            large.1 / small.1,
            large.0 * 1e3
        );
    }
}

fn optimiser() {
    const FOR: &str = "for (int i = 0; i < x; i++)\n";
    println!("\nten times the work for the optimiser");
    let nested: fn(usize) -> String = |depth| FOR.repeat(depth) + "putchar(65);";
    let flat = |count| format!("{FOR}putchar(65);").repeat(count);
    let cases = |count| {
        let cases: String = (0..count).map(|at| format!("case {at}: x++;\n")).collect();
        format!("switch (x) {{ {cases} }}")
    };
    let shapes =
        [("loops, nested", 20, nested), ("loops, flat", 3000, flat), ("cases", 2000, cases)];
    for (name, count, body) in shapes {
        let [small, large] = [count, 10 * count].map(|count| {
            let source = format!("int main() {{ int x = getchar();\n{}\n}}", body(count));
            fs::write("a.birl", source).unwrap();
            time(3, 0, || mvn("build a.birl --target c -o -"))
        });
        let name = format!("{} {name}", 10 * count);
        println!("  {name:26} {:7.2}x the time   ({:.0} ms)", large / small, large * 1e3);
    }
}

/// Of the largest process so far, so sizes are measured in rising order.
#[cfg(unix)]
fn peak_memory() -> f64 {
    use nix::sys::resource::{UsageWho, getrusage};
    getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss() as f64
}

#[cfg(not(unix))]
fn peak_memory() -> f64 {
    f64::NAN
}

fn grading() {
    let assignment = repository().join("samples/assignment");
    fs::copy(assignment.join("driver.asm"), "driver.asm").unwrap();
    let case = |count| {
        format!(
            "[[case]]\nname = \"{count}\"\nset = {{ COUNT = {count}, VECTOR = [1,1,1,1,1,1,1,1,1] }}\nexpect = {{ TOTAL = {count} }}\n"
        )
    };
    fs::write(
        "t.toml",
        format!(
            "sources = [\"sum.asm\"]\nlink_before = [\"driver.asm\"]\n{}",
            (0..10).map(case).collect::<String>()
        ),
    )
    .unwrap();
    let folders: Vec<_> = (0..1000).map(|at| format!("s{at}")).collect();
    for (folder, solution) in folders.iter().zip(["right", "off_by_one"].into_iter().cycle()) {
        fs::create_dir(folder).unwrap();
        fs::copy(assignment.join(solution).join("sum.asm"), Path::new(folder).join("sum.asm"))
            .unwrap();
    }
    let class = time(3, 1, || mvn(&format!("test t.toml --csv g.csv {}", folders.join(" "))));
    let one = time(20, 1, || mvn("test t.toml s1"));
    println!(
        "\n1,000 submissions of 10 cases: {:.0}x the time of one   ({class:.2} s)",
        class / one
    );
}

/// 100 submissions, of 51 instructions for each of 10,000 inputs.
fn every_input() {
    let body = "LD X\nAD Y\nMM RES\nLD RES\nSB Y\n".repeat(10);
    let source = format!("{body}E HM E\nX K =0\nY K =0\nRES K =0\n");
    fs::write("solution.asm", &source).unwrap();
    let case = "name = 'all'\nvary = { X = '0..99', Y = '0..99' }\ncompare = ['RES']";
    fs::write(
        "t.toml",
        format!("sources = ['a.asm']\nreference = ['solution.asm']\n[[case]]\n{case}"),
    )
    .unwrap();
    let folders: Vec<_> = (0..100).map(|at| format!("every{at}")).collect();
    for (at, folder) in folders.iter().enumerate() {
        fs::create_dir(folder).unwrap();
        // Every other one is wrong on nearly all inputs.
        let own = if at % 2 == 0 { source.clone() } else { source.replace("AD Y", "SB Y") };
        fs::write(Path::new(folder).join("a.asm"), own).unwrap();
    }
    fs::write("plain.asm", source.replace("E HM E", "JP /000")).unwrap();
    let class = time(3, 1, || mvn(&format!("test t.toml {}", folders.join(" "))));
    let plain = time(5, 4, || mvn("run plain.asm --max-steps 51000000"));
    println!(
        "100 submissions of 10,000 inputs: {:.0}x a plain run of as many instructions   ({class:.2} s)",
        class / plain
    );
}

fn twins() {
    println!("\ncompiled against assembly       words     cycles");
    let measure = |source: &Path| {
        assert!(mvn("run --report r.json").arg(source).output().unwrap().status.success());
        let report: serde_json::Value =
            serde_json::from_slice(&fs::read("r.json").unwrap()).unwrap();
        ["words", "cycles"].map(|key| report[key].as_f64().unwrap())
    };
    let (mut words, mut cycles) = (Vec::new(), Vec::new());
    for pair in files(&repository().join("benches/twins")).chunks(2) {
        let [[a, b], [c, d]] = [measure(&pair[0]), measure(&pair[1])];
        println!(
            "  {:26} {:7.2}x {:9.2}x   ({c}/{a}, {d}/{b})",
            pair[0].file_stem().unwrap().display(),
            c / a,
            d / b
        );
        words.push(c / a);
        cycles.push(d / b);
    }
    println!(
        "  {:26} {:7.2}x {:9.2}x",
        "geometric mean",
        geometric_mean(&words),
        geometric_mean(&cycles)
    );
}
