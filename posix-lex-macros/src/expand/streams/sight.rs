//! Reads what a closure does with its scanner. Of any other callback nothing is known.

use posix_lex_core::direct::action::Action;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Expr, Ident, Pat};

use crate::expand::number;
use crate::expand::numbering::Numbering;
use crate::parse::Input;

/// The methods of a scanner that keep to the current token, and leave `extras` alone.
const OWN_TOKEN: [&str; 11] = [
    "slice",
    "span",
    "location",
    "captures",
    "value",
    "emit",
    "shorten",
    "mode",
    "push_mode",
    "pop_mode",
    "switch_mode",
];

/// As the runtime's type of this name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Sight {
    may_look: bool,
    is_seen_to_look: bool,
    may_change: bool,
    may_emit: bool,
}

/// Every callback of a lexer.
pub fn callbacks<'a>(input: &'a Input) -> impl Iterator<Item = &'a Expr> {
    let of_rules = input.rules.iter().map(|owned| &owned.rule.callback);
    let at_end = input.eof.iter().map(|eof| &eof.callback);
    (of_rules
        .chain(at_end)
        .chain([&input.options.error_callback]))
    .flatten()
}

/// The arms of `fn __sight`, for the callbacks that may look past their token or emit one.
pub fn sights(input: &Input, numbering: &Numbering, rt: &TokenStream) -> TokenStream {
    let of_rules = numbering.others().map(|(action, rule)| {
        let callback = &input.rules[rule.index()].rule.callback;
        (action, callback)
    });
    let callbacks = of_rules.chain([(Action::NONE, &input.options.error_callback)]);
    let arm = |(action, callback): (Action, &Option<Expr>)| {
        let Sight {
            may_look,
            is_seen_to_look,
            may_change,
            may_emit,
        } = Sight::of(callback.as_ref()?);
        let action = number(action.0);
        (may_look || may_emit).then(|| quote! {
            #action => #rt::Sight { may_look: #may_look, is_seen_to_look: #is_seen_to_look, may_change: #may_change, may_emit: #may_emit },
        })
    };
    callbacks.filter_map(arm).collect()
}

impl Sight {
    const UNKNOWN: Self = Self {
        may_look: true,
        is_seen_to_look: false,
        may_change: true,
        may_emit: true,
    };

    fn of(callback: &Expr) -> Self {
        let closure = match callback {
            Expr::Closure(closure) => closure,
            Expr::Group(group) => return Self::of(&group.expr),
            Expr::Paren(paren) => return Self::of(&paren.expr),
            _ => return Self::UNKNOWN,
        };
        let scanner = match closure.inputs.last() {
            Some(Pat::Type(typed)) => Some(&*typed.pat),
            other => other,
        };
        let mut sight = Self::default();
        match scanner {
            Some(Pat::Wild(_)) => {}
            Some(Pat::Ident(pattern)) if pattern.subpat.is_none() => {
                sight.read(closure.body.to_token_stream(), &pattern.ident.unraw());
            }
            _ => return Self::UNKNOWN,
        }
        sight
    }

    /// Adds each use of `scanner` in `tokens`. Another variable of that name only makes it more cautious.
    fn read(&mut self, tokens: TokenStream, scanner: &Ident) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            match (tree, &trees[index + 1..]) {
                (TokenTree::Group(group), _) => self.read(group.stream(), scanner),
                (TokenTree::Ident(name), rest) if name.unraw() == *scanner => match rest {
                    [TokenTree::Punct(dot), TokenTree::Ident(member), ..]
                        if dot.as_char() == '.' =>
                    {
                        self.add(&member.to_string());
                    }
                    _ => self.add(""),
                },
                _ => {}
            }
        }
    }

    fn add(&mut self, member: &str) {
        let reads_on = matches!(member, "remainder" | "source" | "bump");
        let lexes_on = matches!(member, "peek" | "peek_span" | "relex" | "next" | "clone");
        let is_own = OWN_TOKEN.contains(&member);
        let may_look = !is_own && member != "extras";
        self.may_emit |= member == "emit" || may_look;
        self.is_seen_to_look |= reads_on || lexes_on;
        self.may_look |= may_look;
        self.may_change |= !is_own && !reads_on && member != "end_location";
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_closure_is_trusted_only_as_far_as_it_can_be_read() {
        let flags = |callback: &str| {
            let sight = Sight::of(&syn::parse_str(callback).unwrap());
            [
                sight.may_look,
                sight.is_seen_to_look,
                sight.may_change,
                sight.may_emit,
            ]
            .map(u8::from)
        };
        assert_eq!(flags("|_| 1"), [0, 0, 0, 0]);
        assert_eq!(flags("|s: &mut S| s.slice().len()"), [0, 0, 0, 0]);
        assert_eq!(flags("|s| { f(s.span()); s.extras += 1 }"), [0, 0, 1, 0]);
        assert_eq!(flags("|s| r#s.bump(s.remainder().len())"), [1, 1, 0, 1]);
        assert_eq!(flags("|_, s| m!([s.peek()])"), [1, 1, 1, 1]);
        assert_eq!(flags("|s| s.emit(A)"), [0, 0, 0, 1]);
        for unknown in ["f", "|s| f(s)", "|s| s.helper()", "|s @ _| 1", "f(|s| 1)"] {
            assert_eq!(flags(unknown), [1, 0, 1, 1], "{unknown}");
        }
    }
}
