//! What each pass does by itself, and what it must leave, in the IR's text.

use super::*;

#[track_caller]
fn check(pass: impl Fn(&mut Program), before: &str, after: &str) {
    let mut program = Program::parse(before).unwrap();
    pass(&mut program);
    assert_eq!(program.check(), Ok(()));
    assert_eq!(program.to_string(), Program::parse(after).unwrap().to_string());
}

/// Checks a pass on the body of a main function, in a program with the globals `@x` and `@y`.
#[track_caller]
fn check_main(pass: impl Fn(&mut Function, &CallGraph), before: &str, after: &str) {
    let whole = |body| format!("global @x = 0\nglobal @y = 0\nfunction main()\n{body}");
    let on_main = |program: &mut Program| {
        let calls = CallGraph::of(program);
        pass(&mut program.functions[Program::MAIN], &calls);
    };
    check(on_main, &whole(before), &whole(after));
}

#[test]
fn constant_parameters_and_unread_results_go() {
    check(
        arguments::run,
        "function main()
             %a: i16 = call f 1, 7
             %b: i16 = call f 2, 7
             halt 0
         library f(%p: i16, %q: i16) -> i16
             put_char %p
             return %q",
        "function main()
             call f 1
             call f 2
             halt 0
         library f(%p: i16)
             %q: i16 = copy 7
             put_char %p
             return",
    );
}

#[test]
fn empty_blocks_are_skipped_and_chains_joined() {
    check_main(
        |main, _| branches::run(main),
        "if @x < 0 then empty else next
         empty:
             jump next
         unreached:
             put_char 1
         next:
             halt @x",
        "halt @x",
    );
}

#[test]
fn a_result_is_computed_where_it_is_copied_to() {
    let pass = |main: &mut Function, calls: &CallGraph| {
        coalesce::run(main, calls, &mut Budget::default());
    };
    check_main(pass, "%t: i16 = add @x, 1\n @y = copy %t\n halt 0", "@y = add @x, 1\n halt 0");
    // The two differ after the second `get_char`, and so cannot be one.
    let both_needed = "%a: i16 = get_char
                       put_char 1
                       %b: i16 = copy %a
                       %a = get_char
                       put_char %b
                       halt %a";
    check_main(pass, both_needed, both_needed);
}

#[test]
fn unread_temporaries_go_unless_they_do_something() {
    check_main(
        |main, _| dead_code::run(main, &mut Budget::default()),
        "%a: i16 = add @x, 1
         %b: i16 = mul %a, 2
         %c: i16 = div 1, @x
         %d: i16 = get_char
         @y = copy 3
         halt 0",
        "%c: i16 = div 1, @x
         %d: i16 = get_char
         @y = copy 3
         halt 0",
    );
}

#[test]
fn a_function_that_nothing_calls_loses_its_code() {
    let text = "function main()\n call f\n halt 0\nfunction f()\n return\nfunction g()\n return";
    let mut program = Program::parse(text).unwrap();
    dead_routines::run(&mut program);
    let names: Vec<_> = program.functions.iter().map(|function| &function.name).collect();
    assert_eq!(names, ["main", "f", ""]);
}

#[test]
fn ranges_fold_operations_and_decide_branches() {
    let pass = |program: &mut Program| {
        let calls = CallGraph::of(program);
        let ranges = Ranges::of(program, &calls);
        let at_entry = |block| ranges.at_entry(Program::MAIN, block);
        fold::run(&mut program.functions[Program::MAIN], at_entry, &calls, &mut Budget::default());
        program.functions[Program::MAIN].keep_reachable(0..3);
    };
    check(
        pass,
        "function main()
             %c: i16 = get_char
             %six: i16 = mul 2, 3
             %same: i16 = add 0, %c
             if %c < 255 then yes else no
         yes:
             halt %six
         no:
             halt 1",
        "function main()
             %c: i16 = get_char
             %six: i16 = copy 6
             %same: i16 = copy %c
         yes:
             halt 6",
    );
}

#[test]
fn a_library_routine_called_once_is_inlined_and_a_users_is_not() {
    let calling = |kind| {
        format!("function main()\n call f 65\n halt 0\n{kind} f(%c: i16)\n put_char %c\n return")
    };
    let inlined = "function main()
                       %c: i16 = copy 65
                   body:
                       put_char %c
                   after:
                       halt 0";
    check(inline::run, &calling("library"), inlined);
    check(inline::run, &calling("function"), &calling("function"));
}

#[test]
fn constants_are_printed_as_one_text() {
    check_main(
        |main, _| output::run(main),
        r#"put_char 110
           put_char 0
           put_number "%d", 42, 4
           put_char @x
           put_text "!"
           halt 0"#,
        r#"put_text "n  42"
           put_char @x
           put_text "!"
           halt 0"#,
    );
}

#[test]
fn a_result_is_reused_until_its_operands_change() {
    check_main(
        |main, calls| propagate::run(main, Program::MAIN, calls),
        "%a: i16 = mul @x, @x
         %b: i16 = mul @x, @x
         @x = copy %b
         %c: i16 = mul @x, @x
         halt %c",
        "%a: i16 = mul @x, @x
         %b: i16 = copy %a
         @x = copy %a
         %c: i16 = mul %a, %a
         halt %c",
    );
}
