//! The generics of the emitted impls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, Type, TypeParam, WherePredicate, parse_quote};

use crate::check::{Checked, Filling};
use crate::parse::{Input, Sort, borrowing_for, fresh_lifetime, mentions};

/// How the token type is generic.
pub struct Signature {
    /// The lifetime of the source: one of the enum's, or else `'s` if that name is free.
    pub source: Lifetime,
    /// The generics of the `Lexer` impl, with the bounds that filling the fields needs.
    pub generics: Generics,
    /// The token type for the lifetime `'__buffer`, if it can be lexed from a stream.
    pub streamed: Option<TokenStream>,
}

impl Signature {
    pub fn new(
        input: &Input,
        checked: Option<&Checked>,
        token: &TokenStream,
        rt: &TokenStream,
    ) -> Self {
        let own = &input.item.generics;
        let declared = input.source_lifetime();
        let source: Lifetime = match declared {
            Some(param) => param.lifetime.clone(),
            None => fresh_lifetime(input.item),
        };
        let mut generics = own.clone();
        if declared.is_none() {
            generics.params.insert(
                0,
                GenericParam::Lifetime(syn::LifetimeParam::new(source.clone())),
            );
        }
        let fillings = checked.iter().flat_map(|checked| &checked.fillings);
        let filled: Vec<&Type> = fillings.flat_map(Filling::converted).collect();
        let predicates = &mut generics.make_where_clause().predicates;
        let mut outlives = declared.is_some_and(|param| !param.bounds.is_empty());
        let lifetimes = own.lifetimes().map(|param| &param.lifetime);
        for other in lifetimes.filter(|&other| *other != source) {
            if filled
                .iter()
                .any(|item| mentions(item.to_token_stream(), &other.ident, Sort::Lifetime))
            {
                predicates.push(parse_quote!(#source: #other));
                outlives = true;
            }
        }
        for item in &filled {
            let is_generic =
                |param: &TypeParam| mentions(item.to_token_stream(), &param.ident, Sort::Type);
            if own.type_params().any(is_generic) && !is_made_from_text(own, item) {
                // A type that cannot have a bound is reported where the field is filled.
                predicates.extend(syn::parse2::<WherePredicate>(
                    quote!(#item: #rt::FromStrOrGivenByTheTypeOption),
                ));
            }
        }

        let (extras, error) = (&input.options.extras, &input.options.error);
        let where_clause = &own.where_clause;
        let streamed = match declared {
            _ if outlives
                || mentions(
                    quote!(#extras #error #where_clause),
                    &source.ident,
                    Sort::Lifetime,
                ) =>
            {
                None
            }
            None => Some(quote!(Self)),
            Some(_) => {
                (own.params.len() == 1).then(|| borrowing_for(token.clone(), &source, "'__buffer"))
            }
        };
        Self {
            source,
            generics,
            streamed,
        }
    }
}

/// Whether the enum bounds `item` by `From<&str>`. No one impl can take both `&str` and every `FromStr`, since the
/// standard library is free to make them overlap, so it is the enum that has to choose.
fn is_made_from_text(generics: &Generics, item: &Type) -> bool {
    let item = item.to_token_stream().to_string();
    let params = generics.type_params().filter(|param| param.ident == item);
    let predicates = generics.where_clause.iter().flat_map(|it| &it.predicates);
    let predicates = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(it) if it.bounded_ty.to_token_stream().to_string() == item => {
            Some(&it.bounds)
        }
        _ => None,
    });
    let mut bounds = params
        .map(|param| &param.bounds)
        .chain(predicates)
        .flatten();
    bounds.any(|bound| {
        let text = bound.to_token_stream().to_string();
        let words = Vec::from_iter(
            text.split(|c: char| !c.is_alphanumeric() && !"&'_".contains(c))
                .filter(|word| !word.is_empty()),
        );
        matches!(
            words[..],
            [.., "From", "&", _, "str"] | [.., "From", _, "str"]
        )
    })
}
