//! A picture: each submachine's states in a row, with arrows forward above it and back below.

use super::{Arrow, xml};
use crate::automaton::{Automaton, Machine};

const RADIUS: usize = 16;
const CHARACTER_WIDTH: usize = 8;
const LINE_HEIGHT: usize = 16;
const LONGEST_LINE: usize = 36;
const STYLE: &str = "text{font:13px monospace;text-anchor:middle;fill:#1c2430}.rule{font:bold 16px sans-serif;text-anchor:start}\
    circle{fill:#fff;stroke:#1c2430;stroke-width:1.4}path{fill:none;stroke:#1c2430;stroke-width:1.3;marker-end:url(#head)}\
    path.call{stroke:#1558b0;stroke-dasharray:6 3}text.call{fill:#1558b0;font-style:italic}\
    .label{paint-order:stroke;stroke:#fff;stroke-width:4px}marker polygon{fill:#1c2430}";

/// An arrow, its label's lines, and how far from the row it runs: 0 for straight along it.
struct Drawn {
    arrow: Arrow,
    lines: Vec<String>,
    distance: usize,
}

impl Drawn {
    fn ends(&self) -> (usize, usize) {
        (self.arrow.from.min(self.arrow.to), self.arrow.from.max(self.arrow.to))
    }

    fn is_above(&self) -> bool {
        self.arrow.from <= self.arrow.to
    }

    fn label_width(&self) -> usize {
        self.lines.iter().map(|line| line.chars().count()).max().unwrap_or(0) * CHARACTER_WIDTH
    }

    fn reach(&self) -> usize {
        self.distance + self.lines.len() * LINE_HEIGHT + 10
    }
}

fn wrapped(labels: &[String]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for label in labels {
        match lines.last_mut().filter(|line| line.len() + label.len() < LONGEST_LINE) {
            Some(line) => *line += &format!(" | {label}"),
            None => lines.push(label.clone()),
        }
    }
    lines
}

impl Automaton {
    /// A picture of all the submachines. Calls are dashed.
    pub fn to_svg(&self) -> String {
        let (mut body, mut width, mut height) = (String::new(), 0, 0);
        for machine in &self.machines {
            let [right, bottom] = self.draw(machine, height, &mut body);
            (width, height) = (width.max(right), bottom);
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<style>{STYLE}</style>\n\
             <marker id=\"head\" markerWidth=\"8\" markerHeight=\"6\" refX=\"7\" refY=\"3\" orient=\"auto\"><polygon points=\"0,0 8,3 0,6\"/></marker>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }

    /// Gives each arrow its distance, the shorter ones first so that they nest, and each state its x.
    fn arrange(&self, machine: &Machine) -> (Vec<Drawn>, Vec<usize>) {
        let mut drawn: Vec<_> = self
            .arrows(machine)
            .into_iter()
            .map(|arrow| Drawn { lines: wrapped(&arrow.labels), arrow, distance: 0 })
            .collect();
        drawn.sort_by_key(|it| it.ends().1 - it.ends().0);
        let count = machine.states.len();
        // By side: what is taken over each state (even) and each gap (odd).
        let mut taken = [vec![0; 2 * count], vec![0; 2 * count]];
        let (mut gaps, mut loops) = (vec![70; count], vec![0; count + 1]);
        for it in &mut drawn {
            let ((left, right), side) = (it.ends(), &mut taken[usize::from(it.is_above())]);
            let slots =
                if left == right { 2 * left..2 * left + 1 } else { 2 * left + 1..2 * right };
            let highest = side[slots.clone()].iter().copied().max().unwrap_or(0);
            let is_straight = it.arrow.to == it.arrow.from + 1 && highest == 0;
            it.distance = if is_straight { 0 } else { highest.max(RADIUS + 20) };
            side[slots].fill(it.reach());
            if left == right {
                loops[left] = loops[left].max(it.label_width());
            } else {
                gaps[left..right].iter_mut().for_each(|gap| {
                    *gap = (*gap).max((it.label_width() + 2 * RADIUS + 24) / (right - left))
                });
            }
        }
        let mut x = vec![60.max(loops[0] / 2 + 16)];
        (0..count)
            .for_each(|at| x.push(x[at] + gaps[at].max(loops[at] / 2 + loops[at + 1] / 2 + 40)));
        (drawn, x)
    }

    /// Gives the right and the bottom of what it drew.
    fn draw(&self, machine: &Machine, top: usize, svg: &mut String) -> [usize; 2] {
        let (drawn, x) = self.arrange(machine);
        let reach = |above| {
            drawn
                .iter()
                .filter(|it| it.is_above() == above)
                .map(Drawn::reach)
                .fold(RADIUS + 8, usize::max)
        };
        let y = top + 34 + reach(true);
        *svg += &format!(
            "<text class=\"rule\" x=\"12\" y=\"{}\">{}</text>\n<path d=\"M{} {y}h26\"/>\n",
            top + 26,
            xml(&machine.name),
            x[0] - RADIUS - 27
        );
        let mut labels = String::new();
        for it in &drawn {
            let (from, to, class) =
                (x[it.arrow.from], x[it.arrow.to], if it.arrow.is_call { "call" } else { "read" });
            let (edge, lane) = if it.is_above() {
                (y - RADIUS + 1, y - it.distance)
            } else {
                (y + RADIUS - 1, y + it.distance)
            };
            let path = if it.distance == 0 {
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
            } else if it.is_above() {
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
            let first = if it.is_above() {
                lane - 6 - (it.lines.len() - 1) * LINE_HEIGHT
            } else {
                lane + LINE_HEIGHT
            };
            for (at, line) in it.lines.iter().enumerate() {
                labels += &format!(
                    "<text class=\"label {class}\" x=\"{}\" y=\"{}\">{}</text>\n",
                    (from + to) / 2,
                    first + at * LINE_HEIGHT,
                    xml(line)
                );
            }
        }
        for (number, state) in self.states[machine.states.clone()].iter().enumerate() {
            let radii = [RADIUS, RADIUS - 4].into_iter().take(1 + usize::from(state.is_final));
            svg.extend(
                radii.map(|radius| {
                    format!("<circle cx=\"{}\" cy=\"{y}\" r=\"{radius}\"/>", x[number])
                }),
            );
            *svg += &format!("<text x=\"{}\" y=\"{}\">{number}</text>\n", x[number], y + 5);
        }
        *svg += &labels;
        [x[x.len() - 1].max(machine.name.len() * 12 + 24), y + reach(false)]
    }
}
