//! What the checks find out about where a variant's fields come from.

use posix_lex_core::support::id::GroupId;
use posix_lex_derivatives::fields::Occurrences;
use syn::Type;

use super::types::{Wrapper, unwrapped};

/// A field that the pattern fills, or a member of a tuple in one.
pub struct Binding<'a> {
    /// Its name in errors at run time.
    pub name: String,
    /// The name of its groups.
    pub group_name: String,
    /// Its type, as written.
    pub ty: &'a Type,
    pub wrapper: Wrapper,
    /// The type that one occurrence gives.
    pub item: &'a Type,
    pub form: Form<'a>,
    pub groups: Vec<GroupId>,
    /// For a member, the groups of its tuple.
    pub parents: Vec<GroupId>,
    /// How often its groups occur in a token, or for a member in one occurrence of its tuple.
    pub count: Occurrences,
}

/// What a binding makes of an occurrence.
pub enum Form<'a> {
    /// Converts its text.
    Text,
    /// Notes that there was one.
    Flag,
    /// Gathers the groups inside it.
    Tuple(Vec<Binding<'a>>),
}

impl<'a> Binding<'a> {
    /// A binding that converts one text, and has no groups yet.
    pub fn new(name: String, ty: &'a Type) -> Self {
        let (wrapper, item) = unwrapped(ty);
        Self {
            name,
            group_name: String::new(),
            ty,
            wrapper,
            item,
            form: Form::Text,
            groups: Vec::new(),
            parents: Vec::new(),
            count: Occurrences {
                always: true,
                most: 1,
            },
        }
    }

    pub fn members(&self) -> &[Self] {
        match &self.form {
            Form::Tuple(members) => members,
            Form::Text | Form::Flag => &[],
        }
    }
}

/// Where the fields of a rule's variant come from.
pub enum Filling<'a> {
    /// From its callback, or there are none.
    Nothing,
    /// Its one field takes the whole match.
    Whole(Binding<'a>),
    /// Each field takes named groups.
    Groups(Vec<Binding<'a>>),
}

impl<'a> Filling<'a> {
    /// The bindings of the fields.
    pub fn bindings(&self) -> &[Binding<'a>] {
        match self {
            Self::Nothing => &[],
            Self::Whole(binding) => std::slice::from_ref(binding),
            Self::Groups(bindings) => bindings,
        }
    }

    /// The same, each followed by those of its members.
    pub fn all(&self) -> Vec<&Binding<'a>> {
        let (mut all, mut todo) = (Vec::new(), Vec::from_iter(self.bindings().iter().rev()));
        while let Some(binding) = todo.pop() {
            all.push(binding);
            todo.extend(binding.members().iter().rev());
        }
        all
    }

    /// The types that text is converted to.
    pub fn converted(&self) -> impl Iterator<Item = &'a Type> {
        let all = self.all().into_iter();
        all.filter(|binding| matches!(binding.form, Form::Text))
            .map(|binding| binding.item)
    }
}
