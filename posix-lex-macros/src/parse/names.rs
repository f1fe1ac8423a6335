//! The generic parameters that an enum's tokens name, and so which name is free for the input's lifetime.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Generics, Ident, Lifetime};

/// A lifetime for the input that `item` does not declare: `'s`, as logos has it, if that name is free.
pub fn fresh_lifetime(item: &DeriveInput) -> Lifetime {
    let is_taken = declares_s(&item.generics) || only_binds_s(item);
    Lifetime::new(if is_taken { "'__source" } else { "'s" }, Span::call_site())
}

pub fn declares_s(generics: &Generics) -> bool {
    generics.lifetimes().any(|it| it.lifetime.ident == "s")
}

/// Whether `item` binds a lifetime `'s` with `for`, and never means the source's by that name.
fn only_binds_s(item: &DeriveInput) -> bool {
    let s = Ident::new("s", Span::call_site());
    let generics = &item.generics;
    let mut parts = vec![quote!(#generics), generics.where_clause.to_token_stream()];
    parts.extend(item.attrs.iter().map(ToTokens::to_token_stream));
    if let Data::Enum(data) = &item.data {
        for variant in &data.variants {
            parts.extend(variant.attrs.iter().map(ToTokens::to_token_stream));
            parts.extend(
                variant
                    .fields
                    .iter()
                    .map(|field| field.ty.to_token_stream()),
            );
        }
    }
    parts.retain(|part| mentions(part.clone(), &s, Sort::Lifetime));
    !parts.is_empty() && parts.into_iter().all(|part| binds(part, &s))
}

/// Whether `tokens` hold a `for<…>` with the lifetime `name`. One in braces does not count: it may belong to an item
/// of its own, which shadows nothing.
fn binds(tokens: TokenStream, name: &Ident) -> bool {
    let trees = Vec::from_iter(tokens);
    (0..trees.len()).any(|at| match &trees[at..] {
        [TokenTree::Group(group), ..] => {
            group.delimiter() != Delimiter::Brace && binds(group.stream(), name)
        }
        [TokenTree::Ident(word), open, rest @ ..] if word == "for" && is_sign(Some(open), '<') => {
            let bound = rest.iter().take_while(|tree| !is_sign(Some(tree), '>'));
            mentions(bound.cloned().collect(), name, Sort::Lifetime)
        }
        _ => false,
    })
}

/// The sort of a generic parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Lifetime,
    Type,
}

/// Whether `tokens` hold the parameter called `name`.
pub fn mentions(tokens: TokenStream, name: &Ident, sort: Sort) -> bool {
    let mut after_quote = false;
    tokens.into_iter().any(|tree| {
        let is_lifetime = std::mem::replace(&mut after_quote, is_sign(Some(&tree), '\''));
        match tree {
            TokenTree::Ident(ident) => is_lifetime == (sort == Sort::Lifetime) && ident == *name,
            TokenTree::Group(group) => mentions(group.stream(), name, sort),
            TokenTree::Punct(_) | TokenTree::Literal(_) => false,
        }
    })
}

pub fn is_sign(tree: Option<&TokenTree>, sign: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}
