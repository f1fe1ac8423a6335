//! Which tests passed in one run, and which of those another run lost.

use std::collections::{BTreeMap, BTreeSet};

/// The results of each target, by the arguments that pick it for `cargo test`.
#[derive(Default)]
pub struct Outcome(BTreeMap<String, Target>);

#[derive(Default)]
struct Target {
    succeeded: bool,
    passed: BTreeSet<String>,
}

impl Outcome {
    /// Notes what the tests of `target` printed, and whether their command succeeded.
    pub fn add(&mut self, target: &str, output: &str, succeeded: bool) {
        let passed = output.lines().filter_map(|line| {
            let line = uncoloured(line);
            let name = line.strip_prefix("test ")?.strip_suffix(" ... ok")?;
            Some(name.trim_end().to_owned())
        });
        let passed = passed.collect();
        self.0
            .insert(target.to_owned(), Target { succeeded, passed });
    }

    pub fn passed(&self) -> usize {
        self.0.values().map(|target| target.passed.len()).sum()
    }

    pub fn failed_targets(&self) -> impl Iterator<Item = &str> {
        let failed = self.0.iter().filter(|(_, target)| !target.succeeded);
        failed.map(|(name, _)| name.as_str())
    }

    /// What passes here and not in `other`. A target is listed itself where no test's name tells
    /// more: it passed nothing there, or it has a harness that prints no names.
    pub fn lost_in(&self, other: &Self) -> Vec<String> {
        let (mut lost, missing) = (Vec::new(), Target::default());
        for (name, here) in &self.0 {
            let there = other.0.get(name).unwrap_or(&missing);
            let tests: Vec<_> = here.passed.difference(&there.passed).collect();
            if !tests.is_empty() && !there.passed.is_empty() {
                lost.extend(tests.iter().map(|test| format!("{name}: {test}")));
            } else if !tests.is_empty() || here.succeeded && !there.succeeded {
                lost.push(name.clone());
            }
        }
        lost
    }
}

/// Some harnesses print colours even into a pipe.
fn uncoloured(line: &str) -> String {
    let mut pieces = line.split('\x1b');
    let first = pieces.next();
    let rest = pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, text)| text));
    first.into_iter().chain(rest).collect()
}

#[cfg(test)]
mod tests {
    use super::Outcome;

    fn outcome(output: &str, succeeded: bool) -> Outcome {
        let mut outcome = Outcome::default();
        outcome.add("--lib", output, succeeded);
        outcome
    }

    #[test]
    fn only_a_test_that_passed_can_be_lost() {
        let before = outcome("test a ... ok\ntest b ... ok\ntest c ... FAILED", false);
        let after = outcome("test a ... ok\ntest b ... FAILED\ntest c ... FAILED", false);
        assert_eq!(before.lost_in(&after), ["--lib: b"]);
        assert!(after.lost_in(&before).is_empty());
    }

    #[test]
    fn a_target_that_no_longer_builds_or_succeeds_is_lost() {
        let broken = outcome("", false);
        assert_eq!(outcome("test a ... ok", false).lost_in(&broken), ["--lib"]);
        assert_eq!(outcome("all is well", true).lost_in(&broken), ["--lib"]);
        assert!(broken.lost_in(&broken).is_empty());
    }

    #[test]
    fn coloured_results_count_and_ignored_tests_do_not() {
        let output = "test a ... \x1b[32mok\x1b[39m\ntest b ... ignored\ntest result: ok";
        assert_eq!(outcome(output, true).passed(), 1);
    }
}
