//! Takes all the bitcoded derivatives of a rule ahead of time, so that the derive can emit them as tables.

use alloc::{sync::Arc, vec, vec::Vec};

use hashbrown::HashMap;
use posix_lex_core::automaton::{Classifier, Packed};
use posix_lex_core::limits::STAGING_BUDGET;
use posix_lex_core::staged::{Columns, Staged};
use posix_lex_core::support::id::{ClassId, RuleId, StateId};
use posix_lex_core::symbol::Kind;

use super::cache::Cache;
use super::empty::EmptyMatch;
use super::inert::{Inert, Move};
use super::spine::{Bits, Note};
use super::{Detail, Mark};
use crate::automaton::Program;
use crate::tree::{ByteSet, Context, Node, NodeId, SetId, Tree};

/// The tables of a [`Staged`].
#[derive(Clone, Debug)]
pub struct Staging {
    /// The marks of each list that a walk can report, in order. List 0 is empty.
    pub lists: Vec<Vec<Mark>>,
    /// The bytes that a scan may pass over.
    pub inert: Vec<Inert>,
    bytes: [u8; 256],
    classes: Vec<u8>,
    has_assertions: bool,
    starts: Vec<[u8; 2]>,
    edges: Vec<[u8; 2]>,
    origins: Vec<[u8; 2]>,
}

impl Staging {
    /// The tables, for a grammar with this `classifier`.
    pub fn staged<'a>(&'a self, classifier: &'a Classifier<'a>) -> Staged<'a> {
        Staged {
            classifier,
            bytes: &self.bytes,
            classes: &self.classes,
            has_assertions: self.has_assertions,
            starts: Packed(&self.starts),
            edges: Packed(&self.edges),
            origins: &self.origins,
        }
    }
}

/// Stages the rules of one grammar.
#[derive(Debug)]
pub struct Stager(Cache);

impl Stager {
    /// A stager for the rules of `program`.
    pub fn new(program: Arc<Program>) -> Self {
        Self(Cache::new(program, Detail::Fields))
    }

    /// The tables that find the named groups of `rule`, if they fit [`STAGING_BUDGET`].
    pub fn stage(&mut self, rule: RuleId) -> Option<Staging> {
        let program = self.0.program.clone();
        let body = program.rules.get(rule).pattern.body;
        let facts = program.rules.tree.facts(body);
        // One derivative of such a pattern could take the whole budget.
        if facts.width > STAGING_BUDGET {
            return None;
        }
        self.0.clear();
        self.0.has_assertions = facts.has_assertions;
        let alphabet = RuleAlphabet::new(&program, body)?;
        let mut builder = Builder {
            limit: self.0.work() + STAGING_BUDGET,
            cache: &mut self.0,
            spent: 0,
            lists: vec![Vec::new()],
            origins: vec![[0, 0]],
            known: HashMap::new(),
        };
        let kinds: &[Kind] = if facts.has_assertions {
            &Kind::ALL
        } else {
            &[Kind::Other]
        };
        let width = Columns::endings(facts.has_assertions) + 1 + alphabet.examples.len();
        // The dead state is never reached, since the token is known to match, so it has no row.
        let row = |state: StateId| u16::try_from(state.index().saturating_sub(1) * width).ok();
        let (mut starts, mut edges, mut moves) = (Vec::new(), Vec::new(), Vec::new());
        for &before in kinds {
            starts.push(row(builder.cache.start(rule, body, before))?.to_le_bytes());
        }
        let mut state = StateId::new(1);
        while state.index() <= builder.cache.len() {
            let mut add = |next: u16, origins: u16| {
                edges.extend([next.to_le_bytes(), origins.to_le_bytes()]);
            };
            for &after in kinds {
                add(0, builder.ending(state, after)?);
            }
            add(row(state)?, 0);
            for &class in &alphabet.examples {
                let (taken, origins) = builder.edge(state, class)?;
                add(row(taken.next)?, origins);
                moves.push(taken);
            }
            state = StateId::new(state.index() + 1);
        }
        let mut columns = vec![ByteSet::default(); alphabet.examples.len()];
        for byte in 0..0x80 {
            let column = usize::from(alphabet.bytes[usize::from(byte)]);
            columns[column + alphabet.examples.len() - width].insert(byte);
        }
        Some(Staging {
            inert: Inert::find(&moves, &columns),
            lists: builder.lists,
            origins: builder.origins,
            bytes: alphabet.bytes,
            classes: alphabet.classes,
            has_assertions: facts.has_assertions,
            starts,
            edges,
        })
    }
}

/// The classes of a grammar, merged where one rule cannot tell them apart.
struct RuleAlphabet {
    /// A class for each column of symbols.
    examples: Vec<ClassId>,
    /// As in [`Staged`].
    bytes: [u8; 256],
    classes: Vec<u8>,
}

impl RuleAlphabet {
    fn new(program: &Program, body: NodeId) -> Option<Self> {
        let (tree, classifier) = (&program.rules.tree, program.alphabet.classifier());
        let has_assertions = tree.facts(body).has_assertions;
        let (sets, inside) = (sets_under(tree, body), Columns::endings(has_assertions));
        let (mut examples, mut classes, mut seen) = (Vec::new(), Vec::new(), Vec::new());
        for (class, &symbol) in program.alphabet.examples.iter().enumerate() {
            let class = ClassId::new(class);
            let mut signature = vec![u8::from(has_assertions) * classifier.kind(class) as u8];
            for &set in &sets {
                signature.push(tree.set(set).contains(symbol).into());
            }
            let index = seen.iter().position(|other| *other == signature);
            let index = index.unwrap_or_else(|| {
                seen.push(signature);
                examples.push(class);
                seen.len() - 1
            });
            let column = u8::try_from(inside + 1 + index).ok();
            classes.push(column.filter(|&column| column != Columns::WIDE)?);
        }
        let wide = classifier.wide_classes();
        let mut wide = wide.iter().map(|class| classes[class.index()]);
        let lead = wide.next().filter(|&first| wide.all(|it| it == first));
        let mut bytes = [lead.unwrap_or(Columns::WIDE); 256];
        bytes[0x80..0xC0].fill(inside as u8);
        for (column, &class) in bytes.iter_mut().zip(classifier.low) {
            *column = classes[class as usize];
        }
        if !bytes.contains(&Columns::WIDE) {
            classes.clear();
        }
        Some(Self {
            examples,
            bytes,
            classes,
        })
    }
}

/// The sets that `root` tests the input against.
fn sets_under(tree: &Tree, root: NodeId) -> Vec<SetId> {
    let (mut todo, mut sets) = (vec![root], Vec::new());
    let mut is_listed = vec![false; tree.sets().len()];
    let mut list = |set: SetId| {
        if !core::mem::replace(&mut is_listed[set.index()], true) {
            sets.push(set);
        }
    };
    while let Some(node) = todo.pop() {
        match tree.node(node) {
            Node::Empty | Node::Assert(_) => {}
            Node::Set(set) => list(*set),
            Node::Seq(left, right) | Node::And(left, right) => todo.extend([left, right]),
            Node::Alt(branches) => todo.extend(branches),
            Node::Rep(body, _) | Node::Group(body, ..) | Node::Not(body) | Node::Encoded(body) => {
                todo.push(*body)
            }
            Node::Project(_, parts) => parts.iter().for_each(|part| list(part.image)),
        }
    }
    sets
}

/// Turns the edges of a cache into rows of numbers. Each method gives `None` past the budget.
struct Builder<'a> {
    cache: &'a mut Cache,
    /// The steps taken here. The cache counts those on opaque text.
    spent: u64,
    limit: u64,
    lists: Vec<Vec<Mark>>,
    origins: Vec<[u8; 2]>,
    /// Where each run of `origins` starts.
    known: HashMap<Vec<[u8; 2]>, u16>,
}

impl Builder<'_> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent += steps as u64;
        (self.spent + self.cache.work() <= self.limit).then_some(())
    }

    /// What an edge does, and where the origins of its threads start; or 0 if each only goes on as it was.
    fn edge(&mut self, state: StateId, class: ClassId) -> Option<(Move, u16)> {
        let context = Context {
            before: self.cache.before(state),
            after: self.cache.program.alphabet.classifier().kind(class),
        };
        let (edge, threads) = self.cache.learn_threads(state, class);
        self.spend(1 + self.cache.last_steps())?;
        let (mut origins, mut sources, mut steady) =
            (Vec::new(), ByteSet::default(), ByteSet::default());
        for thread in 0..threads {
            let origin = self.origin(self.cache.origin(edge.origins, thread), context)?;
            if origin == [u8::try_from(thread).ok()?, 0] {
                steady.insert(origin[0]);
            }
            sources.insert(origin[0]);
            origins.push(origin);
        }
        let taken = Move {
            next: edge.next,
            sources,
            steady,
            is_quiet: steady.count() == threads,
        };
        Some((
            taken,
            if taken.is_quiet {
                0
            } else {
                self.store(origins)?
            },
        ))
    }

    /// Where the origin of the thread that wins in `state` lies.
    fn ending(&mut self, state: StateId, after: Kind) -> Option<u16> {
        let Some(bits) = self.cache.ending(state, after) else {
            return Some(0);
        };
        let before = self.cache.before(state);
        let origin = self.origin(bits, Context { before, after })?;
        self.store(vec![origin])
    }

    /// The thread that `bits` continue, and the number of the list of their marks.
    fn origin(&mut self, mut bits: Bits, context: Context) -> Option<[u8; 2]> {
        let mut marks = Vec::new();
        let thread = loop {
            let link = match bits {
                Bits::Thread(thread) => break thread,
                Bits::Link(link) => self.cache.links[link as usize],
            };
            match link.note {
                Note::Mark(mark) => marks.push(mark),
                Note::Empty { node, done } => EmptyMatch {
                    tree: &self.cache.program.rules.tree,
                    detail: Detail::Fields,
                    context,
                    pending: &mut Vec::new(),
                }
                .report(node, done, &mut |mark| marks.push(mark)),
            }
            bits = link.before;
        };
        marks.reverse();
        let list = self.lists.iter().position(|other| *other == marks);
        self.spend(if list.is_none() { marks.len() } else { 0 })?;
        let list = list.unwrap_or_else(|| {
            self.lists.push(marks);
            self.lists.len() - 1
        });
        Some([thread.try_into().ok()?, list.try_into().ok()?])
    }

    fn store(&mut self, origins: Vec<[u8; 2]>) -> Option<u16> {
        let fresh = u16::try_from(self.origins.len()).ok()?;
        Some(*self.known.entry(origins).or_insert_with_key(|origins| {
            self.origins.extend(origins);
            fresh
        }))
    }
}
