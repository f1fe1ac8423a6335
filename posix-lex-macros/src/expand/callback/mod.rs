//! Emits the call of a callback, placed so that the compiler reports a wrong type on the callback.

pub mod logos;

use posix_lex_derivatives::syntax::Dialect;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Variant};

use super::variant::construct;
use super::{blaming, local};
use crate::parse::{Input, Options};

/// The `Step` that comes of `callback`, for a rule of `variant` or a skip.
pub fn step(
    callback: &Expr,
    variant: Option<&Variant>,
    options: &Options,
    rt: &TokenStream,
) -> TokenStream {
    if options.dialect == Dialect::Logos {
        return logos::step(callback, variant, rt);
    }
    let fields = variant.iter().flat_map(|variant| &variant.fields);
    let types: Vec<_> = fields.map(|field| &field.ty).collect();
    let values: Vec<TokenStream> = (0..types.len())
        .map(|index| local(&format!("field{index}")).into_token_stream())
        .collect();
    let (pattern, ty) = match (&*values, &*types) {
        ([value], [ty]) => (quote!(#value), quote!(#ty)),
        _ => (quote!((#(#values),*)), quote!((#(#types),*))),
    };
    let made = variant
        .map(|variant| construct(variant, values))
        .map_or_else(|| quote!(Skip), |token| quote!(Emit(#token)));

    // One span cannot cover several tokens on stable Rust, but an expression can begin at the first
    // and end at the last.
    let mut places = callback
        .to_token_stream()
        .into_iter()
        .map(|tree| blaming(tree.span()));
    let first = places.next().unwrap_or_else(Span::call_site);
    let last = places.last().unwrap_or(first);
    let (scanner, returned, step) = (local("scanner"), local("returned"), local("step"));
    let form = local("form");
    let argument = quote_spanned!(last=> (#returned));
    let blamed_rt = moved(rt, first);
    let finish = quote_spanned!(first=> #blamed_rt::finish::<_, #ty, _, _>);
    let arguments = quote_spanned! {first=>
        #scanner, ::core::convert::identity #argument, |#pattern| #rt::Step::#made, #form
    };
    let located = match options.error {
        Some(_) => quote!(#step),
        None => quote!(#rt::located(#scanner, #step)),
    };
    quote_spanned! {first=>
        {
            let #returned = #blamed_rt::call(#scanner, #callback);
            let #form = #rt::expect::<#ty, _>(&#returned).settle();
            #rt::expect_failure(#scanner, &#returned).settle();
            let #step = #finish(#arguments);
            #located
        }
    }
}

/// The body of `fn __cause` for the callback of `error(T, f)`.
pub fn error(callback: &Expr, rt: &TokenStream) -> TokenStream {
    let (scanner, error, place) = (local("scanner"), local("error"), blaming(callback.span()));
    let rt = moved(rt, place);
    quote_spanned!(place=> #rt::make_error(#error, #scanner, #callback))
}

/// The body of `fn __act` for a lexer with mistakes. It calls the callbacks, so that their mistakes are
/// reported with the rest and the names that they import are not unused.
pub fn stub(input: &Input, rt: &TokenStream) -> TokenStream {
    let options = &input.options;
    let of_rules = input
        .rules
        .iter()
        .map(|owned| (&owned.rule.callback, owned.variant));
    let at_end = input
        .eof
        .iter()
        .map(|eof| (&eof.callback, Some(eof.variant)));
    let steps = of_rules
        .chain(at_end)
        .filter(|_| !options.is_incomplete)
        .filter_map(|(callback, variant)| Some(step(callback.as_ref()?, variant, options, rt)));
    quote!(#(let _ = #steps;)* #rt::Step::Skip)
}

/// `path`, with the same meaning, at another place in errors.
pub fn moved(path: &TokenStream, place: Span) -> TokenStream {
    let moved = |mut tree: TokenTree| {
        tree.set_span(tree.span().located_at(place));
        tree
    };
    path.clone().into_iter().map(moved).collect()
}
