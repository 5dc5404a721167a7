//! The checks of a compiled program's source. It is compiled again for them, with probes, the
//! first time that a run asks.

use std::sync::{Arc, OnceLock};

use mvn_ir::{Checked, Program};
use mvn_link::Module;
use mvn_source::{Diagnostics, Follower, Followers, SourceFile};

use crate::compile::keep;
use crate::{FrontEnd, Recipe};

impl Recipe {
    /// Lets the runs of `module`, which was compiled from `file`, be checked against that source.
    pub(crate) fn add_followers(
        &self,
        module: &mut Module,
        front_end: &FrontEnd,
        file: &SourceFile,
    ) {
        if !front_end.has_probes {
            return;
        }
        let address_of =
            |name: &str| module.labels.iter().find(|it| it.name == name).map(|it| it.address.value);
        let heap = address_of("_HEAP_END").zip(address_of("_FREE"));
        let heap_bytes = heap.map_or(0, |(end, start)| end.saturating_sub(start));

        let mut widths = self.target.widths();
        widths.int = self.int.unwrap_or(widths.int);
        widths.has_probes = true;
        let compile = front_end.language.compile;
        let file = file.clone();
        let kept = self.keep.clone();
        let program: OnceLock<Option<Arc<Program>>> = OnceLock::new();
        let followers = Followers::new(move || {
            let program = program.get_or_init(|| {
                let mut program = compile(&file, widths, &mut Diagnostics::new())?;
                program.move_spans(|span| file.restore(span));
                for place in &kept {
                    keep(&mut program, place);
                }
                program.check().is_ok().then(|| Arc::new(program))
            });
            Some(Box::new(Checked::new(program.clone()?, heap_bytes)) as Box<dyn Follower>)
        });
        if let Some(map) = &mut module.source_map {
            Arc::make_mut(map).followers = Some(followers);
        }
    }
}
