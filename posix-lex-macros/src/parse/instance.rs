//! The instance of a generic enum that gets the impl, after `type P = …` and `lifetime = …`.
//!
//! Unless `lifetime` names it, logos calls the input's lifetime `'s`, and users' attributes rely on that.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parse;
use syn::{Data, DeriveInput, GenericParam, Ident, Lifetime, LifetimeParam};

use super::names::{declares_s, fresh_lifetime, is_sign};
use super::{Input, Options, SourceLifetime};
use crate::errors::{Errors, unknown};

/// How the parameters of an enum are filled in.
pub struct Instance {
    /// The lifetime of the input.
    source: Lifetime,
    /// The enum's own name for it, if that is another.
    renamed: Option<Ident>,
    fixed: Vec<Fixed>,
}

/// A type parameter, and the type that it is given.
struct Fixed {
    parameter: Ident,
    ty: TokenStream,
}

/// The type `token`, with `lifetime` in place of the lifetime `source`.
pub fn borrowing_for(token: TokenStream, source: &Lifetime, lifetime: &str) -> TokenStream {
    let instance = Instance {
        source: Lifetime::new(lifetime, Span::call_site()),
        renamed: Some(source.ident.clone()),
        fixed: Vec::new(),
    };
    instance.fill(token)
}

impl Instance {
    /// The instance in our own dialect, if `item` fixes a type. Lifetimes keep their names there.
    pub fn own(item: &DeriveInput, errors: &mut Errors) -> Option<Self> {
        let is_keyword = |tree| matches!(tree, TokenTree::Ident(word) if word == "type");
        let lists = item
            .attrs
            .iter()
            .filter_map(|it| it.meta.require_list().ok());
        let mut options = lists
            .filter(|list| list.path.is_ident("lexer"))
            .flat_map(|list| list.tokens.clone());
        let mut options = options
            .any(is_keyword)
            .then(|| Input::new(item, &mut Errors::default()).options)?;
        let first = item
            .generics
            .lifetimes()
            .next()
            .map(|it| it.lifetime.clone());
        let usual = first.map_or(SourceLifetime::Unrelated, SourceLifetime::Named);
        options.lifetime.get_or_insert(usual);
        Some(Self::new(item, &options, errors))
    }

    pub fn new(item: &DeriveInput, options: &Options, errors: &mut Errors) -> Self {
        let generics = &item.generics;
        let lifetimes: Vec<&Lifetime> = generics.lifetimes().map(|param| &param.lifetime).collect();
        let fresh = fresh_lifetime(item);
        let (source, renamed) = match (&options.lifetime, lifetimes.first()) {
            (Some(SourceLifetime::Named(named)), _) if lifetimes.contains(&named) => {
                (named.clone(), None)
            }
            (Some(SourceLifetime::Named(named)), _) => {
                errors.at(named, SourceLifetime::unknown(named));
                (named.clone(), None)
            }
            (None, Some(&first)) if declares_s(generics) => (first.clone(), None),
            (None, Some(first)) => (fresh, Some(first.ident.clone())),
            (Some(SourceLifetime::Unrelated), _) | (None, None) => (fresh, None),
        };
        let parameters: Vec<String> = generics
            .type_params()
            .map(|param| param.ident.to_string())
            .collect();
        let mut fixed = Vec::new();
        for given in &options.logos.types {
            let name = given.parameter.to_string();
            if !parameters.contains(&name) {
                let known = parameters.iter().map(String::as_str);
                errors.at(&given.parameter, unknown("type parameter", &name, known));
            }
            let keeps_names = options.lifetime.is_some();
            fixed.push(Fixed {
                parameter: given.parameter.clone(),
                ty: borrowing(given.ty.to_token_stream(), &source, keeps_names),
            });
        }
        Self {
            source,
            renamed,
            fixed,
        }
    }

    /// Rewrites `item` to have the generics of the impl, the input's lifetime first, and the types that its
    /// fields have there. Returns the type that the impl is for.
    pub fn apply(&self, item: &mut DeriveInput) -> TokenStream {
        let (name, (_, arguments, _)) = (&item.ident, item.generics.split_for_impl());
        let arguments = self.fill(arguments.to_token_stream());
        let instance = quote!(#name #arguments);

        let mut source = LifetimeParam::new(self.source.clone());
        let mut params = Vec::new();
        for mut param in std::mem::take(&mut item.generics.params) {
            if matches!(&param, GenericParam::Type(param) if self.type_of(&param.ident).is_some()) {
                continue;
            }
            self.fill_in(&mut param);
            match param {
                GenericParam::Lifetime(param) if param.lifetime == self.source => source = param,
                other => params.push(other),
            }
        }
        item.generics.params.push(GenericParam::Lifetime(source));
        item.generics.params.extend(params);
        self.fill_in(&mut item.generics.where_clause);
        if let Data::Enum(data) = &mut item.data {
            let fields = data
                .variants
                .iter_mut()
                .flat_map(|variant| &mut variant.fields);
            fields.for_each(|field| self.fill_in(&mut field.ty));
        }
        instance
    }

    /// Fills in the types that the options of our own dialect name.
    pub fn fill_options(&self, options: &mut Options) {
        let types = options.extras.iter_mut().chain(&mut options.error);
        types.for_each(|ty| self.fill_in(ty));
        // `apply` has put the input's lifetime first.
        options.lifetime = None;
    }

    fn type_of(&self, name: &Ident) -> Option<&TokenStream> {
        let fixed = self.fixed.iter().find(|fixed| fixed.parameter == *name);
        fixed.map(|fixed| &fixed.ty)
    }

    /// Where the result would be no Rust, `syntax` stays as it is, for the compiler to complain about.
    fn fill_in<T: Parse + ToTokens>(&self, syntax: &mut T) {
        if let Ok(filled) = syn::parse2(self.fill(syntax.to_token_stream())) {
            *syntax = filled;
        }
    }

    /// `tokens` with the enum's parameters filled in.
    pub fn fill(&self, tokens: TokenStream) -> TokenStream {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        let follows = |index: usize, distance, sign| {
            is_sign(
                index.checked_sub(distance).map(|before| &trees[before]),
                sign,
            )
        };
        let filled = |(index, tree): (usize, &TokenTree)| match tree {
            TokenTree::Group(group) => regrouped(group, self.fill(group.stream())),
            TokenTree::Ident(name) if follows(index, 1, '\'') => match &self.renamed {
                Some(renamed) if renamed == name => self.source.ident.to_token_stream(),
                _ => name.to_token_stream(),
            },
            TokenTree::Ident(name) if !(follows(index, 1, ':') && follows(index, 2, ':')) => self
                .type_of(name)
                .cloned()
                .unwrap_or_else(|| name.to_token_stream()),
            _ => tree.to_token_stream(),
        };
        trees.iter().enumerate().map(filled).collect()
    }
}

/// The type `tokens`, with `source` for each lifetime that is left out, and unless it `keeps_names` for every
/// other as well.
fn borrowing(tokens: TokenStream, source: &Lifetime, keeps_names: bool) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let changed = |(index, tree): (usize, &TokenTree)| {
        let before = index.checked_sub(1).map(|before| &trees[before]);
        let is_function = matches!(before, Some(TokenTree::Ident(name)) if name == "fn" || name.to_string().starts_with("Fn"));
        match tree {
            // The parameters of a function have lifetimes of their own.
            TokenTree::Group(group)
                if !(is_function && group.delimiter() == Delimiter::Parenthesis) =>
            {
                regrouped(group, borrowing(group.stream(), source, keeps_names))
            }
            TokenTree::Ident(name) if is_sign(before, '\'') && (name == "_" || !keeps_names) => {
                source.ident.to_token_stream()
            }
            _ if is_sign(Some(tree), '&') && !is_sign(trees.get(index + 1), '\'') => {
                quote!(&#source)
            }
            _ => tree.to_token_stream(),
        }
    };
    trees.iter().enumerate().map(changed).collect()
}

fn regrouped(group: &Group, content: TokenStream) -> TokenStream {
    let mut new = Group::new(group.delimiter(), content);
    new.set_span(group.span());
    new.into_token_stream()
}
