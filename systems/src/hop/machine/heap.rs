//! The graph: cells in one arena, reclaimed by marking, and all freed with the arena.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use workbench_kernel::Literal;

use crate::hop::term::{Label, Term, Var};

#[derive(Clone, Copy, PartialEq)]
pub struct Ref(u32);

/// The empty environment, and the empty list of bindings.
pub const EMPTY: Ref = Ref(0);

pub enum Cell<'t> {
    Empty,
    /// A term that has no value yet. It is `entered` while it is being evaluated.
    Thunk {
        term: &'t Term,
        env: Ref,
        entered: bool,
    },
    /// What a thunk becomes: it has the value of that cell.
    Same(Ref),
    Constant(Literal),
    Tuple(Box<[Ref]>),
    /// An abstraction, and the names bound in it so far.
    Closure {
        abs: &'t Term,
        env: Ref,
        bound: Ref,
    },
    /// A list of bindings, the latest first.
    Bound {
        label: Label,
        value: Ref,
        earlier: Ref,
    },
    Frame(Frame<'t>),
}

/// One variable of an environment.
#[derive(Clone, Copy)]
pub struct Frame<'t> {
    pub var: Var,
    /// A definition's value, or an abstraction's list of bindings.
    pub content: Ref,
    /// The `a!` that closed the abstraction, if one did.
    pub closer: Option<&'t Term>,
    pub outer: Ref,
    /// A frame `reach` further out. The reaches are skew-binary, so a search is logarithmic.
    jump: Ref,
    reach: u32,
}

pub struct Heap<'t> {
    cells: Vec<Cell<'t>>,
    vacant: Vec<Ref>,
    /// The bytes that were live at the last collection, and those allocated since.
    pub bytes: usize,
}

impl Cell<'_> {
    fn bytes(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::Constant(Literal::String(text)) => text.len() / Arc::strong_count(text),
                Self::Tuple(parts) => size_of_val(&**parts),
                _ => 0,
            }
    }
}

impl<'t> Heap<'t> {
    pub fn new() -> Self {
        Self { cells: vec![Cell::Empty], vacant: Vec::new(), bytes: 0 }
    }

    pub fn add(&mut self, cell: Cell<'t>) -> Ref {
        self.bytes += cell.bytes();
        if let Some(place) = self.vacant.pop() {
            self[place] = cell;
            return place;
        }
        self.cells.push(cell);
        Ref(self.cells.len() as u32 - 1)
    }

    fn frame(&self, env: Ref) -> Option<&Frame<'t>> {
        if let Cell::Frame(frame) = &self[env] { Some(frame) } else { None }
    }

    /// `outer`, with one more variable.
    pub fn extend(&mut self, outer: Ref, var: Var, content: Ref, closer: Option<&'t Term>) -> Ref {
        debug_assert!(self.frame(outer).is_none_or(|frame| frame.var < var));
        let (jump, reach) = match self.frame(outer).and_then(|near| Some((near, self.frame(near.jump)?))) {
            Some((near, far)) if near.reach == far.reach => (far.jump, 2 * near.reach + 1),
            _ => (outer, 1),
        };
        self.add(Cell::Frame(Frame { var, content, closer, outer, jump, reach }))
    }

    pub fn find(&self, mut env: Ref, var: Var) -> Frame<'t> {
        loop {
            let frame = self.frame(env).expect("a translated program is closed");
            if frame.var == var {
                return *frame;
            }
            env = if self.frame(frame.jump).is_some_and(|far| far.var >= var) { frame.jump } else { frame.outer };
        }
    }

    /// Frees every cell that the roots do not lead to.
    pub fn collect(&mut self, mut roots: Vec<Ref>) {
        let mut is_live = vec![false; self.cells.len()];
        self.bytes = 0;
        while let Some(place) = roots.pop() {
            if std::mem::replace(&mut is_live[place.0 as usize], true) {
                continue;
            }
            self.bytes += self[place].bytes();
            match &self[place] {
                Cell::Empty | Cell::Constant(_) => {}
                Cell::Thunk { env: only, .. } | Cell::Same(only) => roots.push(*only),
                Cell::Tuple(parts) => roots.extend(parts),
                Cell::Closure { env: first, bound: second, .. }
                | Cell::Bound { value: first, earlier: second, .. }
                | Cell::Frame(Frame { content: first, outer: second, .. }) => roots.extend([first, second]),
            }
        }
        self.cells.truncate(is_live.iter().rposition(|&live| live).unwrap_or(0) + 1);
        self.vacant.clear();
        for index in (1..self.cells.len()).rev().filter(|&index| !is_live[index]) {
            self.cells[index] = Cell::Empty;
            self.vacant.push(Ref(index as u32));
        }
    }

    /// How many cells a collection sweeps.
    pub fn extent(&self) -> usize {
        self.cells.len()
    }
}

impl<'t> Index<Ref> for Heap<'t> {
    type Output = Cell<'t>;

    fn index(&self, place: Ref) -> &Cell<'t> {
        &self.cells[place.0 as usize]
    }
}

impl IndexMut<Ref> for Heap<'_> {
    fn index_mut(&mut self, place: Ref) -> &mut Self::Output {
        &mut self.cells[place.0 as usize]
    }
}
