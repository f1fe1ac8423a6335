//! Timing on a machine that is doing other things too. The clock is the thread's own, runners
//! take turns within each round, and a ratio is the median of the rounds' ratios.

use std::time::Duration;

use cpu_time::ThreadTime;

/// The number of rounds, unless the command line gives another.
pub const ROUNDS: usize = 21;

/// A sample repeats its runner until it lasts about this long.
const SAMPLE: Duration = Duration::from_millis(10);

/// One runner's time in each round.
#[derive(Clone, Default)]
pub struct Samples(Vec<Duration>);

impl Samples {
    pub fn push(&mut self, time: Duration) {
        self.0.push(time);
    }

    pub fn times(&self) -> &[Duration] {
        &self.0
    }

    pub fn median(&self) -> Duration {
        Duration::from_secs_f64(median(self.0.iter().map(Duration::as_secs_f64)))
    }

    /// How many times as fast as `other` this runner is.
    pub fn speedup_over(&self, other: &Self) -> f64 {
        median(
            self.0
                .iter()
                .zip(&other.0)
                .map(|(own, other)| other.div_duration_f64(*own)),
        )
    }
}

/// Times `run(0)` to `run(runners - 1)`, after a round that warms up and sizes the samples.
pub fn alternate(runners: usize, rounds: usize, mut run: impl FnMut(usize)) -> Vec<Samples> {
    let mut sample = |runner, passes: u32| {
        let start = ThreadTime::now();
        (0..passes).for_each(|_| run(runner));
        start.elapsed() / passes
    };
    let passes: Vec<u32> = (0..runners)
        .map(|runner| SAMPLE.div_duration_f64(sample(runner, 1)).clamp(1.0, 1e6) as u32)
        .collect();
    let mut samples = vec![Samples::default(); runners];
    for round in 0..rounds {
        for runner in (0..runners).map(|turn| (turn + round) % runners) {
            samples[runner].push(sample(runner, passes[runner]));
        }
    }
    samples
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    f64::midpoint(values[(values.len() - 1) / 2], values[values.len() / 2])
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
