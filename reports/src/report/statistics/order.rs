//! Systems ordered by inclusion of the programs that they accept.

use indexmap::IndexMap;
use workbench_kernel::Verdict;

use super::is_decided;
use crate::report::Specimen;

/// Systems that accept exactly the same programs.
pub struct Class {
    pub systems: Vec<usize>,
    /// How many programs they accept.
    pub accepted: usize,
}

/// One class accepts all that another does and more, and no class lies between them.
pub struct Cover<'a> {
    pub upper: usize,
    pub lower: usize,
    /// A program that the upper class accepts and the lower does not.
    pub witness: &'a Specimen,
}

/// A Hasse diagram.
pub struct Order<'a> {
    /// Those that accept most come first, so a class comes before all that lie under it.
    pub classes: Vec<Class>,
    pub covers: Vec<Cover<'a>>,
}

impl<'a> Order<'a> {
    /// The order of the first so many `systems` on these programs.
    pub fn of(programs: &[&'a Specimen], systems: usize) -> Self {
        let mut sets = IndexMap::<Vec<bool>, Class>::new();
        for system in 0..systems {
            let set: Vec<_> = programs.iter().map(|program| program.verdict(system) == Verdict::Accepted).collect();
            let accepted = set.iter().filter(|&&accepts| accepts).count();
            sets.entry(set).or_insert(Class { systems: Vec::new(), accepted }).systems.push(system);
        }
        sets.sort_by(|_, a, _, b| b.accepted.cmp(&a.accepted));
        let (sets, classes): (Vec<_>, Vec<_>) = sets.into_iter().unzip();
        let includes = |upper: &[bool], lower: &[bool]| upper != lower && upper.iter().zip(lower).all(|(u, l)| u >= l);
        let above: Vec<Vec<_>> =
            sets.iter().map(|upper| sets.iter().map(|lower| includes(upper, lower)).collect()).collect();

        let all = 0..classes.len();
        let pairs = all.clone().flat_map(|upper| all.clone().map(move |lower| (upper, lower)));
        let covers = pairs.filter(|&(upper, lower)| {
            above[upper][lower] && !all.clone().any(|between| above[upper][between] && above[between][lower])
        });
        let covers = covers.filter_map(|(upper, lower)| {
            let gained = (0..programs.len()).filter(|&at| sets[upper][at] && !sets[lower][at]).map(|at| programs[at]);
            // A program that the lower systems judge and refuse says more than one that they cannot read.
            let is_evaded =
                |program: &Specimen| classes[lower].systems.iter().any(|&it| !is_decided(program.verdict(it)));
            Some(Cover { upper, lower, witness: gained.min_by_key(|program| (is_evaded(program), program.size))? })
        });
        Self { covers: covers.collect(), classes }
    }

    /// The classes that no other lies above.
    pub fn maximal(&self) -> Vec<&Class> {
        let is_maximal = |class: &usize| self.covers.iter().all(|cover| cover.lower != *class);
        (0..self.classes.len()).filter(is_maximal).map(|class| &self.classes[class]).collect()
    }
}
