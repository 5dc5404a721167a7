//! The debugger says nothing false of seeded random programs.
//!
//! Each is stepped line by line on the MVN, to its end and then back to its start, and at every
//! stop the line, the calls and all their variables must be the [oracle's](Oracle). At random stops
//! a random variable is watched, and one is set. Optimised code may skip stops and lose values,
//! but what it shows must be so at some moment, and those moments must come in order.

use std::collections::BTreeMap;

use mvn_core::{Devices, Machine, Model, ScriptedConsole, Stop};
use mvn_debug::{Access, Build, Debugger, Ending, Motion, Pause};
use mvn_driver::{Level, Policy, Recipe, Workspace};
use mvn_source::{Locale, RunTimeError, Text};

use super::oracle::{Moment, Oracle, Part};
use super::{Dice, INPUT, birl, forth, kipple, l0, pl0, recursion, seeds};

const MOST_INSTRUCTIONS: u64 = 50_000_000;
/// For each program and level. Few variables matter at any one stop, so it takes many to find one
/// that the optimiser has assumed something of.
const SETS: usize = 16;
const WATCHES: usize = 4;

type Run = Debugger<ScriptedConsole>;
type Checked<T = ()> = Result<T, String>;

/// How much was compared, so that the test cannot pass by comparing nothing.
#[derive(Debug, Default)]
struct Tally {
    programs: u64,
    /// Builds that did not fit and runs that lacked room, at `-Og`.
    too_large: u64,
    stops: u64,
    optimised_stops: u64,
    sets: u64,
    changes: u64,
}

fn english(text: &Text) -> &str {
    text.get(Locale::English)
}

/// `None` if it does not fit at that level.
fn build(name: &str, source: &str, level: Level) -> Option<Build> {
    let mut recipe = Recipe::default();
    recipe.level = level;
    recipe.is_debugged = true;
    let files = BTreeMap::from([(name.into(), source.as_bytes().to_vec())]);
    let mut workspace = Workspace::new(Policy::default());
    let Some(build) = recipe.build(&[name.into()], &files, &mut workspace) else {
        let errors = workspace.diagnostics.render(&workspace.sources, Locale::English);
        assert!(errors.contains("does not fit"), "{source}\n{errors}");
        return None;
    };
    (build.program.source_map().unwrap().is_exact == (level != Level::Smallest)).then_some(build)
}

fn start(build: &Build) -> Run {
    let devices = Devices::new(Model::Standard, ScriptedConsole::new(INPUT.as_bytes()));
    let mut run = Debugger::new(Machine::with_random_memory(Model::Standard, 3), devices);
    run.load(build.clone());
    run
}

fn go(run: &mut Run, motion: Motion) -> Pause {
    run.proceed(&run.plan(motion), MOST_INSTRUCTIONS).expect("it does not end")
}

/// A program opens before its first statement, which stepping passes.
fn go_to_first_line(run: &mut Run) -> Pause {
    let number = run.break_at("main").unwrap().number;
    let pause = go(run, Motion::Continue);
    run.delete(number);
    if pause == Pause::Breakpoint(number) { Pause::Arrived } else { pause }
}

fn go_to_moment(build: &Build, moments: &[Moment], goal: usize) -> Run {
    let mut run = start(build);
    go_to_first_line(&mut run);
    for _ in moments[1..=goal].iter().filter(|moment| moment.enters_line) {
        assert_eq!(go(&mut run, Motion::Line), Pause::Arrived);
    }
    run
}

fn failure(run: &Run) -> Option<RunTimeError> {
    let Ending::Failed(error) = run.ending(Pause::Stopped(Stop::Halt)) else { return None };
    let is_it = |kind: &RunTimeError| kind.diagnostic().message() == error.message();
    Some(RunTimeError::ALL.iter().copied().find(is_it).unwrap())
}

/// The interpreter has far more memory.
fn lacks_room(run: &Run) -> bool {
    matches!(failure(run), Some(RunTimeError::StackOverflow | RunTimeError::OutOfMemory))
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, shown: T, expected: T) -> Checked {
    if shown == expected {
        Ok(())
    } else {
        Err(format!("{what} is {shown:?}, and not {expected:?}"))
    }
}

fn routine_of(call: &str) -> &str {
    if call == "(main program)" { "main" } else { call.split('(').next().unwrap() }
}

/// Whether all that the debugger shows is so at a moment.
fn compare(run: &mut Run, moment: &Moment) -> Checked {
    let is_exact = run.build().program.source_map().unwrap().is_exact;
    let is_lost = |shown: &str| !is_exact && shown == "<optimised away>";
    let frames = run.frames();
    let routines: Vec<_> = frames.iter().map(|frame| routine_of(english(&frame.call))).collect();
    let mut calls: Vec<_> = moment.calls.iter().collect();
    if !is_exact {
        // A function whose tail calls became a loop is there once, as its innermost call.
        let is_shown_once = |name: &str| routines.iter().filter(|&&it| it == name).count() == 1;
        calls.dedup_by(|outer, inner| {
            outer.routine == inner.routine && is_shown_once(&inner.routine)
        });
    }
    same("the depth", frames.len(), calls.len())?;
    for ((frame, &routine), call) in frames.iter().zip(&routines).zip(&calls) {
        same("the routine", routine, &call.routine)?;
        same("the line", run.build().line_of(frame.span.unwrap()).1, call.line)?;
    }
    for (number, call) in calls.iter().enumerate() {
        run.select_frame(number).unwrap();
        let mut names: Vec<_> = run.variables().into_iter().map(|it| it.name).collect();
        names.sort();
        if is_exact {
            same("the scope", &names, &call.names)?;
        }
        for Part { expression, shown: expected, .. } in call.parts.iter().filter(|it| !it.is_hidden)
        {
            // An optimised line of Forth may start after its loop has ended.
            if ["I", "J", "K"].contains(&&**expression) && !names.contains(expression) {
                continue;
            }
            let value = run.evaluate(expression).map_err(|cause| english(&cause).to_owned())?;
            if !is_lost(english(&value.shown)) {
                same(
                    &format!("`{expression}` in frame {number}"),
                    english(&value.shown),
                    expected,
                )?;
            }
        }
    }
    match run.data_stack() {
        Some(stack) if is_lost(english(&stack.shown)) => Ok(()),
        stack => same(
            "the stack",
            stack.as_ref().map(|it| english(&it.shown)),
            moment.data_stack.as_deref(),
        ),
    }
}

/// Gives `false` if the run lacks room.
fn step_both_ways(build: &Build, moments: &[Moment], tally: &mut Tally) -> Checked<bool> {
    let stops: Vec<_> = moments.iter().filter(|moment| moment.enters_line).collect();
    let mut run = start(build);
    same(
        "the opening line",
        run.build().line_of(run.frames()[0].span.unwrap()).1,
        stops[0].calls[0].line,
    )?;
    let mut pause = go_to_first_line(&mut run);
    for (count, moment) in stops.iter().enumerate() {
        if run.has_halted() && lacks_room(&run) {
            return Ok(false);
        }
        same(&format!("stop {count}"), pause, Pause::Arrived)?;
        compare(&mut run, moment)
            .map_err(|cause| format!("at stop {count}, line {}: {cause}", moment.calls[0].line))?;
        pause = go(&mut run, Motion::Line);
    }
    same("the end", pause, Pause::Stopped(Stop::Halt))?;
    let has_room = !lacks_room(&run);
    for (count, moment) in stops.iter().enumerate().rev() {
        let pause = run.proceed(&run.plan_backward(Motion::Line), MOST_INSTRUCTIONS);
        if pause == Some(Pause::HistoryStart) && run.earliest_step() > 0 {
            break;
        }
        compare(&mut run, moment).map_err(|cause| format!("back at stop {count}: {cause}"))?;
    }
    tally.stops += stops.len() as u64;
    Ok(has_room)
}

fn step_optimised(build: &Build, mut moments: &[Moment], tally: &mut Tally) -> Checked {
    let mut run = start(build);
    let mut pause = go_to_first_line(&mut run);
    while pause == Pause::Arrived {
        let line = run.build().line_of(run.frames()[0].span.unwrap()).1;
        let mut on_the_line = moments.iter().enumerate().filter(|(_, it)| it.calls[0].line == line);
        let nearest = on_the_line.clone().next().map(|(_, moment)| compare(&mut run, moment));
        let found = on_the_line.find(|(_, moment)| compare(&mut run, moment).is_ok());
        let (at, _) =
            found.ok_or(format!("no moment is like the stop on line {line}: {nearest:?}"))?;
        moments = &moments[at + 1..];
        tally.optimised_stops += 1;
        pause = go(&mut run, Motion::Line);
    }
    Ok(())
}

/// A stop, one of its frames, and a part of a variable there; `None` if that frame has none.
fn choose<'a>(
    dice: &mut Dice,
    moments: &'a [Moment],
    is_fit: fn(&Part) -> bool,
) -> Option<(usize, usize, &'a Part)> {
    let stops: Vec<_> = (0..moments.len()).filter(|&at| moments[at].enters_line).collect();
    let at = stops[dice.below(stops.len())];
    let frame = dice.below(moments[at].calls.len());
    let parts = &moments[at].calls[frame].parts;
    let parts: Vec<_> = parts.iter().filter(|part| !part.is_hidden && is_fit(part)).collect();
    (!parts.is_empty()).then(|| (at, frame, parts[dice.below(parts.len())]))
}

fn set_a_variable(
    dice: &mut Dice,
    build: &Build,
    oracle: &Oracle,
    moments: &[Moment],
    tally: &mut Tally,
) -> Checked {
    let Some((at, frame, part)) = choose(dice, moments, |part| part.cell.is_some()) else {
        return Ok(());
    };
    let number: i64 = dice.pick("0 1 2 3 9 100").parse().unwrap();
    let (ending, output) = oracle.run_setting(at, part.cell.unwrap(), number);
    let expected = match ending {
        mvn_ir::Ending::Halted(_) => None,
        mvn_ir::Ending::Failed(error, _) => Some(error),
        _ => return Ok(()),
    };
    let mut run = go_to_moment(build, moments, at);
    run.select_frame(frame).unwrap();
    run.assign(&part.expression, &number.to_string()).unwrap();
    go(&mut run, Motion::Continue);
    if lacks_room(&run) {
        return Ok(());
    }
    tally.sets += 1;
    let what = format!(
        "after setting `{}` to {number} in frame {frame} of moment {at}, the run",
        part.expression
    );
    same(&what, (failure(&run), run.devices().console().output()), (expected, &output))
}

/// The changes that a watch reports must be those between one statement and the next.
fn watch_a_variable(
    dice: &mut Dice,
    build: &Build,
    moments: &[Moment],
    tally: &mut Tally,
) -> Checked {
    // A pointer or a stack's element may cease to lead anywhere, which is no change of value.
    let Some((at, frame, part)) = choose(dice, moments, |part| {
        !part.expression.contains(['=', '*']) && !part.expression.contains(" [")
    }) else {
        return Ok(());
    };
    let began = moments[at].calls[frame].began;
    let mut values: Vec<_> = moments[at..]
        .iter()
        .map_while(|moment| {
            let call = moment.calls.iter().find(|call| call.began == began)?;
            let is_same =
                |it: &&Part| (it.symbol, &it.expression) == (part.symbol, &part.expression);
            Some(&call.parts.iter().find(is_same)?.shown)
        })
        .collect();
    values.dedup();
    let mut run = go_to_moment(build, moments, at);
    run.select_frame(frame).unwrap();
    run.watch(&part.expression, Access::Write).unwrap();
    for pair in values.windows(2) {
        let change = loop {
            let pause = go(&mut run, Motion::Continue);
            match run.news().first().map(english) {
                Some(news) if news.contains(", which stays ") => {}
                Some(news) => {
                    break news.split_once(" changes ").map_or(news, |it| it.1).to_owned();
                }
                None => break format!("{pause:?}"),
            }
        };
        let expected = format!("{} from {} to {}.", part.expression, pair[0], pair[1]);
        same(&format!("from frame {frame} of moment {at}, a change"), change, expected)?;
        tally.changes += 1;
    }
    Ok(())
}

fn check(name: &str, source: &str, dice: &mut Dice, tally: &mut Tally) -> Checked {
    let oracle = Oracle::new(name, source);
    let (moments, ending) = oracle.trace();
    assert_ne!(ending, mvn_ir::Ending::StepLimit, "{source}");
    tally.programs += 1;
    for level in [Level::Debug, Level::Literal] {
        let at_level = |cause| format!("at {level:?}, {cause}");
        let build = build(name, source, level);
        let stepped = build.as_ref().map(|build| step_both_ways(build, &moments, tally));
        let (Some(build), Some(true)) = (build, stepped.transpose().map_err(at_level)?) else {
            tally.too_large += u64::from(level == Level::Debug);
            continue;
        };
        for _ in 0..SETS {
            set_a_variable(dice, &build, &oracle, &moments, tally).map_err(at_level)?;
        }
        for _ in 0..WATCHES {
            watch_a_variable(dice, &build, &moments, tally).map_err(at_level)?;
        }
    }
    let Some(build) = build(name, source, Level::Smallest) else { return Ok(()) };
    step_optimised(&build, &moments, tally).map_err(|cause| format!("optimised, {cause}"))
}

/// Breaks or joins lines: one in three of `old` becomes `new`.
fn lay_out(dice: &mut Dice, source: &str, old: &str, new: &str) -> String {
    let pieces = source.split(old);
    pieces
        .map(str::to_owned)
        .reduce(|text, piece| text + if dice.below(3) == 0 { new } else { old } + &piece)
        .unwrap()
}

fn tells_the_truth(name: &str, generate: fn(&mut Dice) -> String, [old, new]: [&str; 2]) -> Tally {
    let mut tally = Tally::default();
    for seed in 0..seeds(10) {
        let dice = &mut Dice::new(seed);
        let source = generate(dice);
        let source = lay_out(dice, &source, old, new);
        if let Err(cause) = check(name, &source, dice, &mut tally) {
            let numbered: String =
                (1..).zip(source.lines()).map(|(at, line)| format!("{at:3} {line}\n")).collect();
            panic!("seed {seed}: {cause}\n{numbered}");
        }
    }
    println!("{name}: {tally:?}");
    assert!(tally.too_large * 10 <= tally.programs, "{tally:?}");
    assert!(tally.stops >= tally.programs && tally.optimised_stops >= tally.programs, "{tally:?}");
    tally
}

fn has_variables(tally: Tally) {
    assert!(tally.sets >= tally.programs && tally.changes >= tally.programs / 2, "{tally:?}");
}

#[test]
fn birl() {
    has_variables(tells_the_truth("p.birl", birl::program, [";\n", "; "]));
}

/// Only the smallest code works its parameters back, and turns tail calls into loops.
#[test]
fn optimised_recursion() {
    let mut tally = Tally::default();
    for seed in 0..seeds(10) {
        let source = recursion::program(&mut Dice::new(seed)).replace("; ", ";\n");
        let (moments, _) = Oracle::new("p.birl", &source).trace();
        let build = build("p.birl", &source, Level::Smallest).unwrap();
        assert_eq!(step_optimised(&build, &moments, &mut tally), Ok(()), "seed {seed}\n{source}");
    }
    assert!(tally.optimised_stops >= 10 * seeds(10), "{tally:?}");
}

#[test]
fn pl0() {
    has_variables(tells_the_truth("p.pl0", pl0::program, [" ", "\n"]));
}

/// A block that had lost a variable fell into another block's `RS`, which did not know of that.
#[test]
fn a_shared_return_knows_what_each_path_has_lost() {
    let dice = &mut Dice::new(1034);
    let source = pl0::program(dice);
    let source = lay_out(dice, &source, " ", "\n");
    assert_eq!(check("p.pl0", &source, dice, &mut Tally::default()), Ok(()));
}

#[test]
fn kipple() {
    has_variables(tells_the_truth("p.k", kipple::program, [" ", "\n"]));
}

#[test]
fn forth() {
    has_variables(tells_the_truth("p.fs", forth::program, [" ", "\n"]));
}

#[test]
fn l0() {
    tells_the_truth("p.l0", l0::program, [" ", "\n"]);
}
