//! Emits a sieve: the arithmetic on sets of positions that finds the groups of a short token.

use posix_lex_derivatives::fields::{Inside, Language, Piece, Sieve};
use posix_lex_derivatives::tree::ByteSet;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::slots::Slots;
use crate::expand::direct::bytes::{mask_test, ranges_to_test};
use crate::expand::local;

/// The statement that finds the groups by `sieve` if the token suits it, and else by `otherwise`.
pub fn search(
    sieve: &Sieve,
    otherwise: &TokenStream,
    slots: &Slots,
    rt: &TokenStream,
) -> TokenStream {
    let [fields, window, from, to] = ["fields", "window", "from", "to"].map(local);
    // The token is known to match, so the class that is dearest to test is what the others leave.
    let mut classes = sieve.classes.clone();
    let dearest = (0..classes.len())
        .max_by_key(|&index| (ranges_to_test(classes[index]), classes[index].count()));
    let rest = classes.remove(dearest.expect("a sieve has a class"));
    let masks = classes.iter().enumerate().map(|(index, &class)| {
        let (mask, test) = (class_mask(index), mask_test(class, rt));
        quote!(let #mask = #rt::sift(#window, |__chunk| #test);)
    });
    let masks: TokenStream = masks.collect();
    let sifter = Sifter {
        classes,
        rest,
        slots,
        rt,
    };
    let (groups, has_others) = (sifter.inside(&sieve.inside), sieve.has_others);
    quote! {
        if let ::core::option::Option::Some(#window) = #fields.window::<#has_others>() {
            #masks
            let (#from, #to) = (0_usize, #fields.whole().end - #fields.at);
            #groups
        } else {
            #otherwise
        }
    }
}

/// The variable with a bit for each byte of the class at `index`.
fn class_mask(index: usize) -> Ident {
    local(&format!("class{index}"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    /// From where a text starts to where it ends.
    Forward,
    Back,
    /// Back from one position at most.
    BackFromOne,
}

impl Direction {
    /// The direction for what comes once `language` has been passed.
    fn after(self, language: &Language) -> Self {
        match (self, language) {
            (Self::BackFromOne, Language::Seq(items)) => items.iter().fold(self, Self::after),
            (Self::Forward, _) | (_, Language::Byte(_)) => self,
            _ => Self::Back,
        }
    }
}

struct Sifter<'a> {
    /// The classes that have a mask, and the one that has none.
    classes: Vec<ByteSet>,
    rest: ByteSet,
    slots: &'a Slots<'a>,
    rt: &'a TokenStream,
}

impl Sifter<'_> {
    /// The statements that find the groups between `__from` and `__to`.
    fn inside(&self, inside: &Inside) -> TokenStream {
        let [fields, from, to] = ["fields", "from", "to"].map(local);
        match inside {
            Inside::Nothing => TokenStream::new(),
            Inside::Group(group, inside) => {
                let span = quote!(#fields.at + #from..#fields.at + #to);
                let (inside, put) = (self.inside(inside), self.slots.put(*group, &span));
                quote!(#inside #put)
            }
            Inside::Seq(items) => self.sequence(items),
            Inside::Alt(branches) => {
                let mut code = TokenStream::new();
                for (index, branch) in branches.iter().enumerate() {
                    let inside = self.inside(&branch.inside);
                    code.extend(if index + 1 == branches.len() {
                        quote!({ #inside })
                    } else {
                        let ends =
                            self.step(&branch.language, Direction::Forward, quote!(1_u64 << #from));
                        quote!(if (#ends >> #to) & 1 != 0 { #inside } else)
                    });
                }
                code
            }
        }
    }

    fn sequence(&self, items: &[Piece]) -> TokenStream {
        let ([from, to, end], rt) = (["from", "to", "end"].map(local), self.rt);
        // The positions from which the items from `index` on match.
        let rest = |index: usize| local(&format!("rest{index}"));
        let all = rest(items.len());
        let mut code = quote!(let (#end, #all) = (#to, 1_u64 << #to););
        let mut direction = Direction::BackFromOne;
        for (index, item) in items.iter().enumerate().skip(1).rev() {
            let (own, next) = (rest(index), rest(index + 1));
            let starts = self.step(&item.language, direction, quote!(#next));
            direction = direction.after(&item.language);
            code.extend(quote!(let #own = #starts;));
        }
        let has_groups = |item: &Piece| !matches!(item.inside, Inside::Nothing);
        let wanted = items
            .iter()
            .rposition(has_groups)
            .map_or(0, |last| last + 1);
        for (index, item) in items[..wanted].iter().enumerate() {
            let after: Option<usize> = items[index + 1..].iter().map(|item| item.bytes).sum();
            let place = match (item.bytes, after) {
                (_, Some(after)) => quote!(#end - #after),
                (Some(bytes), _) => quote!(#from + #bytes),
                (None, None) => {
                    let ends =
                        self.step(&item.language, Direction::Forward, quote!(1_u64 << #from));
                    let rest = rest(index + 1);
                    quote!(#rt::Sieve::last(#ends & #rest))
                }
            };
            let inside = self.inside(&item.inside);
            code.extend(quote!(let #to = #place; #inside let #from = #to;));
        }
        quote!({ #code })
    }

    /// The positions that `language` leads to from `positions`, as an operand.
    fn step(
        &self,
        language: &Language,
        direction: Direction,
        positions: TokenStream,
    ) -> TokenStream {
        let (rt, here) = (self.rt, local("here"));
        let is_forward = direction == Direction::Forward;
        match language {
            Language::Byte(bytes) => match self.mask(*bytes) {
                mask if is_forward => quote!((((#positions) & #mask) << 1)),
                mask => quote!((((#positions) >> 1) & #mask)),
            },
            Language::Run(bytes) => match self.mask(*bytes) {
                mask if is_forward => quote!(#rt::Sieve::run_ends(#positions, #mask)),
                mask if direction == Direction::Back => {
                    quote!(#rt::Sieve::run_starts(#positions, #mask))
                }
                mask => quote!(#rt::Sieve::run_starts_of_one(#positions, #mask)),
            },
            Language::Seq(items) => {
                let mut direction = direction;
                let step = |positions, item| {
                    let next = direction.after(item);
                    self.step(item, std::mem::replace(&mut direction, next), positions)
                };
                match quote!((#positions)) {
                    positions if is_forward => items.iter().fold(positions, step),
                    positions => items.iter().rfold(positions, step),
                }
            }
            Language::Alt(branches) => {
                let each = branches
                    .iter()
                    .map(|it| self.step(it, direction, quote!(#here)));
                quote!(({ let #here = #positions; #(#each)|* }))
            }
            Language::Star(body) => {
                let step = self.step(body, direction.after(language), quote!(#here));
                quote!(#rt::Sieve::repeat(#positions, |#here| #step))
            }
        }
    }

    /// The positions of `bytes`, as an operand.
    fn mask(&self, bytes: ByteSet) -> TokenStream {
        let is_inverted = bytes.meets(self.rest);
        let indices =
            (0..self.classes.len()).filter(|&it| self.classes[it].meets(bytes) != is_inverted);
        let (masks, not) = (indices.map(class_mask), is_inverted.then(|| quote!(!)));
        quote!(#not(0_u64 #(| #masks)*))
    }
}
