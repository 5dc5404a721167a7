//! `mvn dap` survives what no editor would send. Its work is tested in tests/adapter.

use serde_json::{Value, json};

use crate::random::Dice;
use crate::sandbox::Sandbox;
use crate::support::framing::{framed, messages};

const COMMANDS: &str = "initialize launch launch configurationDone setBreakpoints setFunctionBreakpoints \
    setInstructionBreakpoints setDataBreakpoints dataBreakpointInfo threads continue next stepIn stepOut \
    stepBack reverseContinue pause exceptionInfo stackTrace scopes variables setVariable setExpression \
    evaluate disassemble readMemory nonsense";
const KEYS: &str = "frameId variablesReference name value expression memoryReference offset count \
    instructionOffset instructionCount startFrame levels line condition dataId instructionReference";

fn odd_fields(dice: &mut Dice) -> Value {
    let values = json!([
        0,
        1,
        1,
        2,
        -1,
        u64::MAX,
        i64::MIN,
        0.5,
        "",
        "v",
        "AC",
        "0x00A",
        "9:v",
        "é[",
        null,
        []
    ]);
    KEYS.split(' ').map(|key| (key, values[dice.below(16)].clone())).collect()
}

#[test]
fn every_request_is_answered_in_any_order() {
    let sandbox = Sandbox::with(&[("a.birl", "int v[2];\nint main() {\n  for (;;) v[1]++;\n}")]);
    for seed in 0..10 {
        let dice = &mut Dice::new(seed);
        let mut script =
            "noise\r\nContent-Length: x\r\n\r\n".to_owned() + &framed("{") + &framed("[1]");
        for seq in 0..200 {
            let mut arguments = odd_fields(dice);
            arguments["program"] = "a.birl".into();
            arguments["source"] = json!({ "path": "a.birl" });
            arguments["breakpoints"] = json!([odd_fields(dice), 7]);
            let command = dice.pick(COMMANDS);
            let request = json!({ "type": "request", "seq": seq, "command": command, "arguments": arguments });
            script += &framed(&request.to_string());
        }
        let ran = sandbox.feed("mvn dap", script).exits(0).says(&["not JSON"]);
        let answered =
            messages(&ran.stdout).into_iter().filter_map(|it| it["request_seq"].as_u64());
        assert!(answered.eq(0..200), "seed {seed}");
    }
}
