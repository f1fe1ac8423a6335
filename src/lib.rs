//! Compiles and runs the Rust code in the README and the manual.

macro_rules! pages {
    ($($name:ident = $path:literal;)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme = "../README.md";
    architecture = "../docs/architecture.md";
    attributes = "../docs/attributes.md";
    errors_and_limits = "../docs/errors-and-limits.md";
    fields_and_values = "../docs/fields-and-values.md";
    from_logos = "../docs/from-logos.md";
    modes_and_streams = "../docs/modes-and-streams.md";
    patterns = "../docs/patterns.md";
    performance = "../docs/performance.md";
    steering = "../docs/steering.md";
    tokens = "../docs/tokens.md";
}
