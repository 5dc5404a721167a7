//! A picture: each submachine under its name, in as many rows as it needs.

mod layout;
mod rows;

use std::collections::BTreeSet;

use super::xml;
use crate::automaton::{Automaton, Machine};
use layout::{Drawn, LINE_HEIGHT, RADIUS, Row};

const STYLE: &str = "text{font:13px monospace;text-anchor:middle;fill:#1c2430}.rule{font:bold 16px sans-serif;text-anchor:start}\
    circle{fill:#fff;stroke:#1c2430;stroke-width:1.4}path{fill:none;stroke:#1c2430;stroke-width:1.3;marker-end:url(#head)}\
    path.call{stroke:#1558b0;stroke-dasharray:6 3}text.call{fill:#1558b0;font-style:italic}\
    circle.again{stroke:#8a94a3;fill:#eef0f3}text.again{fill:#5b6574}\
    .label{paint-order:stroke;stroke:#fff;stroke-width:4px}marker polygon{fill:#1c2430}";

impl Automaton {
    /// A picture of all the submachines. Calls are dashed, and a state that is shown again is grey.
    pub fn to_svg(&self) -> String {
        let mut body = String::new();
        let mut width = 0;
        let mut height = 0;
        for machine in &self.machines {
            let [right, bottom] = self.draw(machine, height, &mut body);
            width = width.max(right);
            height = bottom;
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<style>{STYLE}</style>\n\
             <marker id=\"head\" markerWidth=\"8\" markerHeight=\"6\" refX=\"7\" refY=\"3\" orient=\"auto\"><polygon points=\"0,0 8,3 0,6\"/></marker>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }

    /// Draws a submachine from `top` down, and gives the right and the bottom of what it drew.
    fn draw(&self, machine: &Machine, top: usize, svg: &mut String) -> [usize; 2] {
        *svg += &format!(
            "<text class=\"rule\" x=\"12\" y=\"{}\">{}</text>\n",
            top + 26,
            xml(&machine.name)
        );
        let mut right = machine.name.chars().count() * 12 + 24;
        let mut bottom = top + 34;
        let mut shown = BTreeSet::new();
        for row in rows::rows(machine.states.len(), &self.arrows(machine)) {
            let reach = |above| {
                let side = row.arrows.iter().filter(|it| it.is_above() == above);
                side.map(Drawn::reach).fold(RADIUS + 8, usize::max)
            };
            let y = bottom + reach(true);
            if shown.is_empty() {
                *svg += &format!("<path d=\"M{} {y}h26\"/>\n", row.x[0] - RADIUS - 27);
            }
            draw_arrows(&row, y, svg);
            for (&number, x) in row.states.iter().zip(&row.x) {
                let class = if shown.insert(number) { "state" } else { "again" };
                let is_final = self.states[machine.states.start + number].is_final;
                for radius in [RADIUS, RADIUS - 4].into_iter().take(1 + usize::from(is_final)) {
                    *svg += &format!(
                        "<circle class=\"{class}\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>"
                    );
                }
                *svg +=
                    &format!("<text class=\"{class}\" x=\"{x}\" y=\"{}\">{number}</text>\n", y + 5);
            }
            right = right.max(row.width());
            bottom = y + reach(false);
        }
        [right, bottom]
    }
}

fn draw_arrows(row: &Row, y: usize, svg: &mut String) {
    // The labels come last, so that no line runs over one.
    let mut labels = String::new();
    for drawn in &row.arrows {
        let (from, to) = (row.x[drawn.arrow.from], row.x[drawn.arrow.to]);
        let class = if drawn.arrow.is_call { "call" } else { "read" };
        let (edge, lane) = if drawn.is_above() {
            (y - RADIUS + 1, y - drawn.distance)
        } else {
            (y + RADIUS - 1, y + drawn.distance)
        };
        let path = if drawn.distance == 0 {
            format!("M{} {y}H{}", from + RADIUS, to - RADIUS - 1)
        } else if from == to {
            format!(
                "M{0} {edge}C{1} {3} {2} {3} {4} {edge}",
                from - 6,
                from - 24,
                from + 24,
                lane - 6,
                from + 6
            )
        } else if drawn.is_above() {
            format!(
                "M{} {}L{} {}Q{} {lane} {} {lane}H{}Q{} {lane} {} {}L{} {}",
                from + 11,
                y - 12,
                from + 16,
                lane + 10,
                from + 18,
                from + 28,
                to - 28,
                to - 18,
                to - 16,
                lane + 10,
                to - 11,
                y - 13
            )
        } else {
            format!(
                "M{} {edge}V{}q0 10 -10 10H{}q-10 0 -10 -10V{}",
                from - 6,
                lane - 10,
                to + 16,
                edge + 1
            )
        };
        *svg += &format!("<path class=\"{class}\" d=\"{path}\"/>\n");
        let first = if drawn.is_above() {
            lane - 6 - (drawn.lines.len() - 1) * LINE_HEIGHT
        } else {
            lane + LINE_HEIGHT
        };
        for (at, line) in drawn.lines.iter().enumerate() {
            labels += &format!(
                "<text class=\"label {class}\" x=\"{}\" y=\"{}\">{}</text>\n",
                (from + to) / 2,
                first + at * LINE_HEIGHT,
                xml(line)
            );
        }
    }
    *svg += &labels;
}
