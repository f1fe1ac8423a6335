//! Plans and emits the tables with which the runtime's `Masks` take blanks, words, numbers and operators.

use posix_lex_core::direct::action::Action;
use posix_lex_core::direct::entry::{Entry, FollowId, Reading, Shape};
use posix_lex_core::direct::keywords::{KEY_BYTES, Key, Keyword, Table};
use posix_lex_core::support::id::{ModeId, StateId};
use posix_lex_derivatives::tree::ByteSet;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::Ident;

use super::blanks::Blanks;
use super::bytes::{mask_test, members, set_of};
use super::edges::Edges;
use super::words::Words;
use crate::expand::number;

/// Fewer first letters than this are no names, and not worth masks.
const LEAST_STARTS: usize = 10;

/// Fewer keywords than this are rare enough in a text for a branch on them to be predicted.
const SELECTED_KEYWORDS: usize = 12;

/// The most tokens of two signs in a table. Rules that have more match no operators, but any sign.
const MAX_PAIRS: usize = 256;

/// What the masks make of a run that starts with some byte.
#[derive(Clone, Copy)]
struct Start {
    shape: Shape,
    reading: Reading,
    /// For a word, its loop.
    word: Option<StateId>,
}

/// The masks of one mode.
pub struct Masks {
    letters: ByteSet,
    pub blanks: Blanks,
    starts: [Start; 256],
    /// The bytes of each [`FollowId`].
    follows: Vec<ByteSet>,
    keywords: Option<Table>,
    folds: bool,
    selects: bool,
    pairs: Option<Table>,
    /// Whether a word that is no keyword goes on in its loop only with a single byte.
    pub differs_when_wide: bool,
}

impl Masks {
    /// The masks of `mode`, if it has something like names. Data formats have none, and are regular enough
    /// for their branches to be predicted.
    pub fn new(edges: &Edges, mode: ModeId) -> Option<Self> {
        let mut words = Words::new(edges, mode)?;
        let mut masks = Self {
            letters: words.letters,
            blanks: Blanks::new(edges, mode, words.letters),
            starts: [Start {
                shape: Shape::SIGN,
                reading: Reading::NONE,
                word: None,
            }; 256],
            follows: vec![ByteSet::ALL],
            keywords: None,
            folds: false,
            selects: false,
            pairs: None,
            differs_when_wide: false,
        };
        if masks.add_keywords(&words).is_none() {
            words.avoid_keywords();
        }
        if words.starts.len() < LEAST_STARTS {
            return None;
        }
        masks.add_words(&words, edges.actions.first_text);
        let mut pairs = Vec::new();
        for byte in members(edges.narrow(|_| true)) {
            let Some(state) = edges.first(mode, edges.class(byte)) else {
                continue;
            };
            if masks.letters.contains(byte) {
                masks.add_number(edges, byte, state);
            } else if !masks.blanks.bytes.contains(byte) {
                masks.starts[usize::from(byte)].reading =
                    masks.reading(edges, &[state], ByteSet::default());
                pairs.extend(masks.pairs_from(edges, byte, state));
            } else if masks.blanks.token == Some(state) {
                let reading = masks.reading(edges, &[state], masks.blanks.bytes);
                masks.starts[usize::from(byte)] = Start {
                    shape: Shape::BLANKS,
                    reading,
                    word: None,
                };
            }
        }
        if (1..=MAX_PAIRS).contains(&pairs.len()) {
            masks.pairs = Table::new(&pairs);
        }
        Some(masks)
    }

    /// Fails if the keywords fit no table.
    fn add_keywords(&mut self, words: &Words) -> Option<()> {
        if words.spellings() == 0 {
            return Some(());
        }
        let folded = words
            .keywords(true)
            .filter(|folded| words.spellings() > 2 * folded.len());
        self.folds = folded.is_some();
        self.keywords = Some(Table::new(&folded.or_else(|| words.keywords(false))?)?);
        Some(())
    }

    /// `first_text` is the first action that does more than name a variant.
    fn add_words(&mut self, words: &Words, first_text: Action) {
        // One set for all words spares a load, and a byte that is in it for only some is rare after the others.
        let endings = || words.starts.iter().map(|&(_, state)| words.endings(state));
        let going_on = endings().fold(ByteSet::default(), |all, endings| all.or(endings.going_on));
        let follow = self.follow(going_on);
        self.differs_when_wide = endings().any(|endings| endings.differs_when_wide);
        self.selects = words.spellings() >= SELECTED_KEYWORDS
            && endings().all(|endings| words.action(endings.word) < first_text);
        for (&(byte, _), endings) in words.starts.iter().zip(endings()) {
            let action = words.action(endings.word);
            self.starts[usize::from(byte)] = Start {
                shape: Shape::WORD,
                reading: Reading { action, follow },
                word: Some(endings.word),
            };
        }
    }

    /// Adds a letter that starts no words, with as many digits after it as leave its rule the same.
    fn add_number(&mut self, edges: &Edges, byte: u8, first: StateId) {
        if self.word(byte).is_some() {
            return;
        }
        let digits = self.letters.and(set_of(|byte| byte.is_ascii_digit()));
        let (mut states, mut len) = (vec![first], 1);
        while len < KEY_BYTES {
            let mut longer = states.clone();
            for digit in members(digits) {
                let next = |&state| edges.tables.next(state, edges.class(digit));
                longer.extend(states.iter().map(next));
            }
            longer.sort_unstable();
            longer.dedup();
            if longer
                .iter()
                .any(|&state| edges.at_end(state) != edges.at_end(first))
            {
                break;
            }
            (states, len) = (longer, len + 1);
        }
        self.starts[usize::from(byte)] = Start {
            shape: Shape::digits(len as u8),
            reading: self.reading(edges, &states, self.letters),
            word: None,
        };
    }

    /// The tokens of two signs that start with `byte`, which leads to `state`.
    fn pairs_from(&mut self, edges: &Edges, byte: u8, state: StateId) -> Vec<Keyword> {
        let signs = set_of(|byte| byte.is_ascii_punctuation())
            .and(self.letters.or(self.blanks.bytes).complement());
        let seconds =
            signs.and(edges.narrow(|class| edges.tables.next(state, class) != StateId::DEAD));
        if seconds == signs {
            // This starts a string, a comment or an escape.
            return Vec::new();
        }
        let pair = |second: u8| {
            let next = edges.tables.next(state, edges.class(second));
            let reading = self.reading(edges, &[next], ByteSet::default());
            let key = Key::new([byte, second, 0, 0, 0, 0, 0, 0], 2, false);
            (reading != Reading::NONE).then_some(Keyword { key, reading })
        };
        members(seconds).filter_map(pair).collect()
    }

    /// The token of a run of `bytes` that ends in one of `states`, which all have the same rule.
    fn reading(&mut self, edges: &Edges, states: &[StateId], bytes: ByteSet) -> Reading {
        let action = edges.action(edges.at_end(states[0]));
        if action < Action::FIRST {
            return Reading::NONE;
        }
        let going_on = states.iter().fold(ByteSet::default(), |all, &state| {
            all.or(edges.going_on(state))
        });
        let follow = self.follow(going_on.and(bytes.complement()));
        Reading { action, follow }
    }

    /// A set that holds all of `bytes`. Once the sets are used up, that is the smallest.
    fn follow(&mut self, bytes: ByteSet) -> FollowId {
        if !self.follows.contains(&bytes) && self.follows.len() < FollowId::COUNT {
            self.follows.push(bytes);
        }
        let fitting = (0..)
            .zip(&self.follows)
            .filter(|(_, set)| set.and(bytes) == bytes);
        let smallest = fitting.min_by_key(|(_, set)| set.count());
        smallest.map_or(FollowId::ALL, |(index, _)| FollowId(index))
    }

    /// The loop of the words that start with `byte`, if it starts any.
    pub fn word(&self, byte: u8) -> Option<StateId> {
        self.starts[usize::from(byte)].word
    }

    /// The token of a word that is no keyword, if all first letters agree on it.
    pub fn name(&self) -> Option<Reading> {
        let words = self
            .starts
            .iter()
            .filter(|start| start.shape == Shape::WORD);
        let mut readings = words.map(|start| start.reading);
        readings
            .next()
            .filter(|&first| readings.all(|other| other == first))
    }

    /// Whether the masks take every token that starts with `byte`.
    pub fn takes_all(&self, byte: u8) -> bool {
        let Start { shape, reading, .. } = self.starts[usize::from(byte)];
        shape == Shape::SIGN && self.follows[usize::from(reading.follow.0)].count() == 0
    }

    /// Declares the runtime's `Masks` as `name`.
    pub fn constant(&self, name: &Ident, rt: &TokenStream) -> TokenStream {
        let entries = (0..=u8::MAX).zip(&self.starts).flat_map(|(byte, start)| {
            let holds = self.follows.iter().map(|set| u32::from(set.contains(byte)));
            Entry::encode(
                start.shape,
                start.reading,
                holds.rfold(0, |later, bit| later << 1 | bit),
            )
        });
        // Each codegen unit has its own copy of what a constant holds, but not of a static.
        let (mut statics, mut count) = (TokenStream::new(), 0usize);
        let mut shared = |bytes: &[u8]| {
            let (name, len) = (format_ident!("{name}_{count}"), number(bytes.len()));
            let bytes = Literal::byte_string(bytes);
            statics.extend(quote!(static #name: [::core::primitive::u8; #len] = *#bytes;));
            count += 1;
            quote!(&#name)
        };
        let entries = shared(entries.collect::<Vec<_>>().as_flattened());
        let word = option(self.name().map(|Reading { action, follow }| {
            let (action, follow) = (number(action.0), number(follow.0));
            quote!(#rt::Reading { action: #rt::Action(#action), follow: #rt::FollowId(#follow) })
        }));
        let [keywords, pairs] = [&self.keywords, &self.pairs].map(|table| option(table.as_ref().map(|table| {
            let table = table.keywords();
            let multiplier = number(table.multiplier);
            let [moves, keys, readings] = [table.moves, table.keys, table.readings].map(&mut shared);
            quote!(#rt::Keywords { multiplier: #multiplier, moves: #moves, keys: #keys, readings: #readings })
        })));
        let (folds, selects, skips_blanks) =
            (self.folds, self.selects, self.blanks.token.is_none());
        quote! {
            #statics
            const #name: &#rt::Masks<#skips_blanks> = &#rt::Masks {
                entries: #entries,
                word: #word,
                keywords: #keywords,
                folds: #folds,
                selects: #selects,
                pairs: #pairs,
            };
        }
    }

    /// The closure that finds the letters and the blanks of a vector.
    pub fn tests(&self, rt: &TokenStream) -> TokenStream {
        let [letters, blanks] = [self.letters, self.blanks.bytes].map(|bytes| mask_test(bytes, rt));
        quote!(|__chunk| [#letters, #blanks])
    }
}

/// The name of the constant for the masks of `mode`.
pub fn name(mode: ModeId) -> Ident {
    format_ident!("__POSIX_LEX_MASKS{}", mode.0)
}

fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(
        || quote!(::core::option::Option::None),
        |value| quote!(::core::option::Option::Some(#value)),
    )
}
